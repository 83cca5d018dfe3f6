import { type ScaleContinuousNumeric, scaleLinear, scaleLog } from "d3-scale";
import type { JSX } from "preact";
import type { Domain } from "./domains";
import { compact } from "./format";

export type Scale = ScaleContinuousNumeric<number, number>;

export const AXIS_HEIGHT = 19;

export function scaleFor(domain: Domain, range: Domain, log: boolean): Scale {
  return (log ? scaleLog() : scaleLinear()).domain(domain).range(range);
}

export function isLog(scale: Scale): boolean {
  return "base" in scale;
}

export function ticksOf(scale: Scale, room: number): number[] {
  if (!isLog(scale)) return scale.ticks(room - 1);
  const [from = 1, to = 10] = scale.domain();
  const first = Math.floor(Math.log10(from));
  const decades = Array.from({ length: Math.ceil(Math.log10(to)) - first + 1 }, (_, i) => first + i);
  const within = (steps: number[]): number[] =>
    decades.flatMap((decade) => steps.map((step) => step * 10 ** decade)).filter((tick) => tick >= from && tick <= to);
  const fitting = [[1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1, 3], [1]].map(within).find((ticks) => ticks.length <= room);
  if (fitting) return fitting.length > 1 ? fitting : scaleLinear().domain([from, to]).ticks(2);
  return within([1]).filter((_, i, all) => i % Math.ceil(all.length / room) === 0);
}

/** A horizontal axis at height `y`. */
export function Axis({ scale, y }: { scale: Scale; y: number }): JSX.Element {
  const [left = 0, right = 0] = scale.range();
  return (
    <g class="axis">
      <line x1={left} x2={right} y1={y} y2={y} />
      {ticksOf(scale, Math.max(3, Math.min(10, Math.floor((right - left) / 44)))).map((tick) => {
        const [x, label] = [scale(tick), compact(tick)];
        const overhang = 3.1 * label.length;
        return (
          <g key={tick}>
            <line x1={x} x2={x} y1={y} y2={y + 4} />
            <text x={Math.min(Math.max(x, left + overhang), right - overhang)} y={y + 16} text-anchor="middle">
              {label}
            </text>
          </g>
        );
      })}
    </g>
  );
}
