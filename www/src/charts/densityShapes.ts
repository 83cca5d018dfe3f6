/** Turns density curves into pixels, and finds room for their labels. */
import type { DensityCurve } from "../settings/types";
import type { Scale } from "./Axis";
import { through } from "./EasedPaths";

/** x and y of each point in turn: flat, so that one shape can be eased into the next. */
export type Shape = number[];

/** Just outside the picture, so that a curve that runs on is not drawn as if it ended. */
const OFF_STAGE = 6;

/** The height to make room for. A sliver of a spike at the left end, as depletion can have, is cut off instead. */
export function peakOf(curve: DensityCurve | null | undefined, x: Scale, median = Infinity): number {
  const [left = 0, right = 0] = x.range();
  const [from, to] = [Math.min(median, x.invert(left + 4)), x.invert(right)];
  let peak = 0;
  for (let i = 0; curve && i < curve.x.length; i++) {
    if (curve.x[i]! >= from && curve.x[i]! <= to) peak = Math.max(peak, curve.y[i]!);
  }
  return peak;
}

/** Points off the axis gather just past its ends. */
export function shapeOf(curve: DensityCurve | null | undefined, x: Scale, y: Scale): Shape {
  const [left = 0, right = 0] = x.range();
  const shape: Shape = [];
  const floor = y(0);
  const perDensity = y(1) - floor;
  for (let i = 0; curve && i < curve.x.length; i++) {
    shape.push(x(curve.x[i]!) || 0, Math.max(-20, floor + perDensity * curve.y[i]! || 0));
  }
  const ends = [heightAt(shape, left, floor), heightAt(shape, right, floor)] as const;
  for (let i = 0; i < shape.length; i += 2) {
    if (shape[i]! < left) [shape[i], shape[i + 1]] = [left - OFF_STAGE, ends[0]];
    else if (shape[i]! > right) [shape[i], shape[i + 1]] = [right + OFF_STAGE, ends[1]];
  }
  return shape;
}

/** The curve between two pixels, with a sheer drop to the floor at each end: that is what a bound looks like. */
export function outline(shape: Shape, floor: number, from = shape[0], to = shape.at(-2)): string {
  if (from === undefined || to === undefined) return "";
  const points = [from, floor, from, heightAt(shape, from, floor)];
  for (let i = 0, last = from; i < shape.length && shape[i]! < to; i += 2) {
    if (shape[i]! < last + 1.5) continue;
    last = shape[i]!;
    points.push(last, shape[i + 1]!);
  }
  points.push(to, heightAt(shape, to, floor), to, floor);
  return through(points);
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
  const top = shape.reduce((highest, y, i) => (i % 2 ? Math.min(highest, y) : highest), floor);
  const level = floor - share * (floor - Math.max(0, top));
  const above = (_: number, i: number): boolean => i % 2 === 0 && shape[i + 1]! <= level;
  return [(side === "left" ? shape.find(above) : shape.findLast(above)) ?? 0, level];
}
