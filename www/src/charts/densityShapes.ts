/** Turns density curves into pixels, and finds room for their labels. */
import type { DensityCurve } from "../state/types";
import type { Trace } from "./marks";
import { type Scale } from "./scale";

/** x and y of each point in turn: flat, so that one shape can be eased into the next. */
export type Shape = Float64Array;

export const NO_SHAPE: Shape = new Float64Array();

/** Just outside the picture, so that a curve that runs on is not drawn as if it ended. */
const OFF_STAGE = 6;

/** The height to make room for. */
export function peakOf(curve: DensityCurve | null | undefined, { domain: [from, to] }: Scale): number {
  let peak = 0;
  for (let i = 0; curve && i < curve.x.length; i++) {
    if (curve.x[i]! >= from && curve.x[i]! <= to) peak = Math.max(peak, curve.y[i]!);
  }
  return peak;
}

/** Points off the axis gather just past its ends. `perDensity` is in pixels. */
export function shapeOf(curve: DensityCurve | null | undefined, x: Scale, floor: number, perDensity: number): Shape {
  if (!curve) return NO_SHAPE;
  // Calling the scale for each point would make most of the page's garbage.
  const [left, right] = x.range;
  const log = x.log;
  const [from = 0, to = 1] = log ? x.domain.map(Math.log) : x.domain;
  const perUnit = (right - left) / (to - from);
  const shape = new Float64Array(2 * curve.x.length);
  for (let i = 0; i < curve.x.length; i++) {
    shape[2 * i] = left + perUnit * ((log ? Math.log(curve.x[i]!) : curve.x[i]!) - from);
    shape[2 * i + 1] = Math.max(-20, floor - perDensity * curve.y[i]!);
  }
  const [atLeft, atRight] = [heightAt(shape, left, floor), heightAt(shape, right, floor)];
  for (let i = 0; i < shape.length; i += 2) {
    if (shape[i]! >= left && shape[i]! <= right) continue;
    shape[i + 1] = shape[i]! < left ? atLeft : atRight;
    shape[i] = shape[i]! < left ? left - OFF_STAGE : right + OFF_STAGE;
  }
  return shape;
}

/** The curve between two pixels, with a sheer drop to the floor at each end: that is what a bound looks like. */
export function outline(shape: Shape, floor: number, from = shape[0], to = shape.at(-2)): Trace {
  return (pen) => {
    if (from === undefined || to === undefined) return;
    pen.lineTo(from, floor);
    pen.lineTo(from, heightAt(shape, from, floor));
    for (let i = 0, last = from; i < shape.length && shape[i]! < to; i += 2) {
      if (shape[i]! < last + 1.5) continue;
      last = shape[i]!;
      pen.lineTo(last, shape[i + 1]!);
    }
    pen.lineTo(to, heightAt(shape, to, floor));
    pen.lineTo(to, floor);
  };
}

/** The height of the curve at pixel `x`. */
export function heightAt(shape: Shape, x: number, floor: number): number {
  for (let i = 2; i < shape.length && x >= shape[0]!; i += 2) {
    if (shape[i]! < x) continue;
    const share = (x - shape[i - 2]!) / (shape[i]! - shape[i - 2]!) || 0;
    return shape[i - 1]! + share * (shape[i + 1]! - shape[i - 1]!);
  }
  return floor;
}

/** Where the curve's left or right flank stands at a share of its height. */
export function flank(shape: Shape, side: "left" | "right", share: number, floor: number): [number, number] {
  let top = floor;
  for (let i = 1; i < shape.length; i += 2) top = Math.min(top, shape[i]!);
  const level = floor - share * (floor - Math.max(0, top));
  let at = side === "left" ? 0 : shape.length - 2;
  while (shape[at + 1]! > level) at += side === "left" ? 2 : -2;
  return [shape[at] ?? 0, level];
}
