/** d3-scale would do, but brings colours and formats that weigh more than the first view can spare. */
import { ticks } from "d3-array";
import type { Domain } from "./domains";

/** From values to pixels. */
export interface Scale {
  (value: number): number;
  invert(pixel: number): number;
  domain: Domain;
  range: Domain;
  log: boolean;
}

export function scaleFor(domain: Domain, range: Domain, log: boolean): Scale {
  const [there, back] = log ? [Math.log, Math.exp] : [Number, Number];
  const [from, to] = [there(domain[0]), there(domain[1])];
  const [start, end] = range;
  const slope = (end - start) / (to - from || 1);
  const invert = (pixel: number): number => back(from + (pixel - start) / slope);
  return Object.assign((value: number) => start + slope * (there(value) - from), { invert, domain, range, log });
}

export function ticksOf({ domain: [from, to], log }: Scale, room: number): number[] {
  if (!log) return ticks(from, to, room - 1);
  const first = Math.floor(Math.log10(from));
  const decades = Array.from({ length: Math.ceil(Math.log10(to)) - first + 1 }, (_, i) => first + i);
  const within = (steps: number[]): number[] =>
    decades.flatMap((decade) => steps.map((step) => step * 10 ** decade)).filter((tick) => tick >= from && tick <= to);
  const fitting = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]].map(within).find((some) => some.length <= room);
  if (fitting) return fitting.length > 1 ? fitting : ticks(from, to, 2);
  return within([1]).filter((_, i, all) => i % Math.ceil(all.length / room) === 0);
}
