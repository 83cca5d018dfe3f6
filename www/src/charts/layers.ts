/** Builds the layers of a chart, in the units of the data, and the table behind them. */
import { DOT, FAN } from "../state/constants";
import type { Layer, Plot } from "../state/types";
import type { Cell } from "./cells";
import { medianOf } from "./format";

export type { Layer };
export type AxisSpec = Plot["x"];
export type Point = [x: number, y: number];
export type Interval = [at: number, low: number, high: number];

/** Gives each point its radius. */
export function dots(points: Point[], radius = DOT): [x: number, y: number, radius: number][] {
  return points.map(([x, y]) => [x, y, radius]);
}

/** The 95% band, the 50% band and the median, from five quantiles at each x. `clipped` applies to the 95% band. */
export function fan(
  name: string,
  points: [number, number[]][],
  colour: string,
  clipped = false,
): [Layer, Layer, Layer] {
  const band = (low: number, high: number): Interval[] => points.map(([x, q]) => [x, q[low]!, q[high]!]);
  const { outer, inner, median } = FAN;
  return [
    { ...outer, name: name + outer.name, colour, band: band(0, 4), clipped },
    { ...inner, name: name + inner.name, colour, band: band(1, 3) },
    { ...median, name: name + median.name, colour, line: points.map(([x, q]) => [x, medianOf(q)]) },
  ];
}

/** The x and y of a layer's line, points or bars. */
export function pointsOf(layer: Layer): Point[] {
  if ("points" in layer) return layer.points.map(([x, y]) => [x, y]);
  return "line" in layer ? layer.line : "bars" in layer ? layer.bars : [];
}

function intervalsOf(layer: Layer): Interval[] {
  if ("band" in layer) return layer.band;
  return "yIntervals" in layer ? layer.yIntervals : "xIntervals" in layer ? layer.xIntervals : [];
}

/** The numbers behind a chart, with the header first. A chart of rows has no column for y. */
export function tableOf({ x, y, layers }: Plot): Cell[][] {
  const hasRows = !!y.rows?.length;
  const rows = layers
    .filter(({ name }) => name)
    .flatMap((layer): Cell[][] => [
      ...pointsOf(layer).map((point) => [layer.name, ...point.slice(0, hasRows ? 1 : 2), null, null]),
      ...intervalsOf(layer).map(([at, ...ends]) => [layer.name, ...(hasRows ? [] : [at]), null, ...ends]),
    ]);
  return [["Series", x.label, ...(hasRows ? [] : [y.label]), "Lower", "Upper"], ...rows];
}
