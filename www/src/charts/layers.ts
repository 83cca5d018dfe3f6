/** What a chart is made of, in the data's own units. */
import type { Cell } from "./cells";
import { medianOf } from "./format";

export type Point = [x: number, y: number, radius?: number];
export type Stretch = [at: number, low: number, high: number];

export interface Layer {
  /** Stands in the chart's table. A layer without one is only scenery. */
  name?: string;
  /** Printed at the end of a line, or beside a rule. */
  label?: string;
  /** The name of a colour in the style sheet. */
  colour?: string;
  opacity?: number;
  width?: number;
  dashed?: boolean;
  hollow?: boolean;
  /** Has no say in the axes, and is cut off at their ends. */
  clipped?: boolean;
  line?: Point[];
  points?: Point[];
  bars?: Point[];
  band?: Stretch[];
  /** Intervals that stand upright at an x, and that lie flat at a y. */
  uprights?: Stretch[];
  flats?: Stretch[];
  ruleX?: number;
  ruleY?: number;
  /** A quarter of the plane from a corner on, named in its far corner. */
  quadrant?: [x: number, y: number, right: boolean, up: boolean];
  texts?: [x: number, y: number, text: string][];
}

export interface AxisSpec {
  label: string;
  from?: number | null;
  to?: number | null;
  log?: boolean;
  years?: boolean;
  percent?: boolean;
  /** Names of the rows 0, 1, 2 and so on, from the top. */
  rows?: string[];
  /** No ticks: only the shape matters, as with a density. */
  bare?: boolean;
}

/** The median with its 50% and 95% bands, from five quantiles at each x. */
export function fan(name: string, points: [number, number[]][], colour: string, clipped = false): Layer[] {
  const band = (low: number, high: number): Stretch[] => points.map(([x, q]) => [x, q[low]!, q[high]!]);
  return [
    { name: `${name}, 95% interval`, band: band(0, 4), colour, opacity: 0.14, clipped },
    { name: `${name}, 50% interval`, band: band(1, 3), colour, opacity: 0.2 },
    { name: `${name}, median`, line: points.map(([x, q]) => [x, medianOf(q)]), colour, width: 2 },
  ];
}

/** A median and its 95% interval in one row. */
export function interval(
  name: string,
  row: number,
  [low = NaN, , median = NaN, , high = NaN]: number[],
  style: Layer,
): Layer[] {
  return [
    { ...style, name: `${name}, 95% interval`, flats: [[row, low, high]] },
    { ...style, name, points: [[median, row, 4]] },
  ];
}

export function extent(layers: Layer[], axis: "x" | "y"): number[] {
  const stretches = (list: Stretch[] = [], along: boolean): number[] =>
    list.flatMap(([at, ...ends]) => (along ? [at] : ends));
  return layers
    .flatMap(({ line = [], points = [], bars = [], band, uprights, flats, ruleX, ruleY, clipped }) => [
      ...(clipped ? [] : [...line, ...points, ...bars].map((point) => point[axis === "x" ? 0 : 1])),
      ...(clipped
        ? []
        : [...stretches(band, axis === "x"), ...stretches(uprights, axis === "x"), ...stretches(flats, axis === "y")]),
      (axis === "x" ? ruleX : ruleY) ?? NaN,
    ])
    .filter(Number.isFinite);
}

/** The numbers behind a chart, with the header first. */
export function tableOf(layers: Layer[], x: AxisSpec, y: AxisSpec): Cell[][] {
  const rows = layers.flatMap(
    ({ name, line = [], points = [], bars = [], band = [], uprights = [], flats = [] }): Cell[][] => {
      if (!name) return [];
      if (y.rows)
        return [
          ...points.map(([value]) => [name, value, null, null]),
          ...flats.map(([, ...ends]) => [name, null, ...ends]),
        ];
      return [
        ...[...line, ...points, ...bars].map(([x, y]) => [name, x, y, null, null]),
        ...[...band, ...uprights].map(([at, ...ends]) => [name, at, null, ...ends]),
      ];
    },
  );
  return [["Series", x.label, ...(y.rows ? [] : [y.label]), "Lower", "Upper"], ...rows];
}
