/** Charts that several views share. */
import type { DensityCurve, Stock } from "../state/types";
import type { ChartProps } from "./Chart";
import { percent } from "./format";
import type { AxisSpec, Layer, Point } from "./layers";
import { type Quantity, stockColour } from "./quantities";

export const YEAR: AxisSpec = { label: "Year", years: true };

export function inUnit(label: string, unit: string): string {
  return unit ? `${label}, ${unit}` : label;
}

export function axisOf(quantity: Quantity, unit: string): AxisSpec {
  return { label: inUnit(quantity.name, quantity.key === "k" ? unit : ""), log: quantity.key === "k" };
}

export function curvePoints({ x, y }: DensityCurve): Point[] {
  return Array.from(x, (value, at) => [value, y[at]!]);
}

/** N/Nmsy against F/Fmsy. `shares` are in the engine's order: neither, overfishing only, overfished only, both. */
export function kobe(layers: Layer[], shares: number[] = []): ChartProps {
  const fills = ["good", "caution", "caution", "error"];
  const names = ["neither", "overfishing only", "overfished only", "both"];
  const quadrants = names.map((name, at): Layer => ({
    quadrant: [1, 1, at < 2, at % 2 === 1],
    colour: fills[at]!,
    opacity: 0.11,
    label: shares[at] === undefined ? name : `${name} ${percent(shares[at])}`,
  }));
  const shown = layers.flatMap(({ clipped, line = [], points = [] }) => (clipped ? [] : [...line, ...points]));
  // A track starts at the bottom right, where the quadrant's name needs room.
  const reach = (axis: 0 | 1): number =>
    Math.max(2, ...shown.map((point) => (axis ? 1.12 : 1.3) * point[axis]).filter(Number.isFinite));
  return {
    x: { label: "N/Nmsy", from: 0, to: reach(0) },
    y: { label: "F/Fmsy", from: 0, to: reach(1) },
    layers: [...quadrants, { ruleX: 1 }, { ruleY: 1 }, ...layers],
    height: 300,
  };
}

export function catchChart({ firstYear, catch: catches }: Stock, unit: string, colour: string): ChartProps {
  const bars = catches.map((value, at): Point => [firstYear + at, value]);
  return {
    x: YEAR,
    y: { label: inUnit("Catch", unit), from: 0 },
    layers: [{ name: "Catch", bars, colour, opacity: 0.6 }],
  };
}

/** Each over its own mean, so that they share an axis. */
export function indexChart({ indices, firstYear, catch: catches }: Stock): ChartProps {
  const layers = indices.map(({ name, observations }, at): Layer => {
    const mean = observations.reduce((sum, { value }) => sum + value, 0) / observations.length;
    const line = observations.map(({ year, value }): Point => [year, value / mean]);
    return { name, label: name, line, colour: stockColour(at) };
  });
  const dots = layers.map(({ line = [], colour = "ink" }): Layer => ({ points: line, colour }));
  const span = catches.length ? { from: firstYear - 0.6, to: firstYear + catches.length - 0.4 } : {};
  return {
    x: { ...YEAR, ...span },
    y: { label: "Index over its mean", from: 0 },
    layers: [...layers, ...dots],
    height: Math.max(200, 50 + 13 * indices.length),
  };
}
