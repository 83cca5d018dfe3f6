import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const EASING_MS = 50;
const NEAR_ENOUGH = 1.5;
const STILL = window.matchMedia("(prefers-reduced-motion: reduce)");
/** With few cores, every frame drawn is time taken from the samplers. */
const FRAME_MS = navigator.hardwareConcurrency > 2 ? 0 : 45;

/** Paths are written in whole tenths of a pixel, which is several times faster than writing decimals. */
const PATH_UNIT = 0.1;

/** A line through x and y of each point in turn. */
export function through(points: number[]): string {
  return `M${points.map((pixel) => Math.round(pixel / PATH_UNIT) | 0).join(" ")}`;
}

export function circle(x: number, y: number, radius: number): string {
  const r = radius / PATH_UNIT;
  return `${through([x - radius, y])}a${r} ${r} 0 0 0 ${2 * r} 0a${r} ${r} 0 0 0 ${-2 * r} 0`;
}

/** Each takes the time since the last frame, and tells whether it is still moving. */
const moving = new Set<(elapsed: number) => boolean>();
let lastFrame: number | undefined;

function frame(now: number): void {
  const elapsed = now - (lastFrame ?? now);
  if (elapsed >= FRAME_MS) {
    lastFrame = now;
    for (const step of moving) if (!step(elapsed)) moving.delete(step);
  }
  if (moving.size > 0) requestAnimationFrame(frame);
  else lastFrame = undefined;
}

export interface Drawing {
  /** Lists of pixel positions, which are eased from one drawing to the next. */
  positions: number[][];
  /** The data of each path, written with `through` or `circle`. */
  paths(positions: number[][]): string[];
}

/**
 * Paths that glide to each new drawing and come to rest on it. They are written straight to the
 * document, since drawing a chart's components again for every frame would take too long.
 */
export function EasedPaths({ classes, drawing }: { classes: string[]; drawing: Drawing }): JSX.Element {
  const group = useRef<SVGGElement>(null);
  const shown = useRef<number[][]>([]);
  useLayoutEffect(() => {
    const step = (elapsed: number): boolean => {
      let gap = 0;
      const kept = Math.exp(-elapsed / EASING_MS);
      drawing.positions.forEach((goals, list) => {
        const values =
          shown.current[list]?.length === goals.length ? shown.current[list] : (shown.current[list] = [...goals]);
        for (let i = 0; i < goals.length; i++) {
          const rest = kept * (values[i]! - goals[i]!);
          values[i] = goals[i]! + rest;
          gap = Math.max(gap, Math.abs(rest));
        }
      });
      const arrived = !(gap > NEAR_ENOUGH);
      drawing.paths(arrived ? drawing.positions : shown.current).forEach((path, i) => {
        const element = group.current?.children[i];
        if (element?.getAttribute("d") !== path) element?.setAttribute("d", path);
      });
      if (arrived) shown.current = drawing.positions.map((goals) => [...goals]);
      return !arrived;
    };
    if (shown.current.length === 0 || STILL.matches) return void step(Infinity);
    moving.add(step);
    if (lastFrame === undefined) requestAnimationFrame(frame);
    lastFrame ??= performance.now() - FRAME_MS;
    return () => void moving.delete(step);
  }, [drawing]);
  return (
    <g ref={group} class="eased" transform={`scale(${PATH_UNIT})`}>
      {classes.map((name, i) => (
        <path key={i} class={name} />
      ))}
    </g>
  );
}
