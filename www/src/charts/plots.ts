/** Charts that several views share. */
import type { Toolkit } from "../engine/wasm";
import type { DensityCurve } from "../state/types";
import type { ChartProps } from "./Chart";
import type { AxisSpec, Layer, Point } from "./layers";
import { type Quantity, isLogarithmic } from "./quantities";

export const YEAR: AxisSpec = { label: "Year", years: true };

export function inUnit(label: string, unit: string): string {
  return unit ? `${label}, ${unit}` : label;
}

export function axisOf(quantity: Quantity, unit: string): AxisSpec {
  return { label: inUnit(quantity.name, quantity.key === "k" ? unit : ""), log: isLogarithmic(quantity.key) };
}

export function curvePoints({ x, y }: DensityCurve): Point[] {
  return Array.from(x, (value, at) => [value, y[at]!]);
}

/** N/Nmsy against F/Fmsy. */
export function kobe(toolkit: Toolkit, layers: Layer[]): ChartProps {
  const shown = layers.flatMap(({ clipped, line = [], points = [] }) => (clipped ? [] : [...line, ...points]));
  const frame = toolkit.kobe(shown.map(([x, y]) => [x, y]));
  return { ...frame, layers: [...frame.layers, ...layers] };
}
