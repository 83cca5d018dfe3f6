/** Charts that several views share. */
import type { Toolkit } from "../engine/wasm";
import type { ChartProps } from "./Chart";
import { type AxisSpec, type Layer, pointsOf } from "./layers";

export const YEAR: AxisSpec = { label: "Year", years: true };

/** A Kobe plot, of F/Fmsy against N/Nmsy, with these layers on it. */
export function kobe(toolkit: Toolkit, layers: Layer[]): ChartProps {
  const shown = layers.flatMap((layer) => (layer.clipped ? [] : pointsOf(layer)));
  const frame = toolkit.kobe(shown);
  return { ...frame, layers: [...frame.layers, ...layers] };
}
