import { decimals, significant } from "./format";

export type QuantityKey = "r" | "k" | "depletion";

export interface Quantity {
  key: QuantityKey;
  /** As in the engine's summaries. */
  name: string;
  title: string;
  symbol: string;
  unit(catchUnit: string): string;
  /** With no more digits than sampling noise leaves meaningful. */
  format(value: number): string;
}

export const R: Quantity = {
  key: "r",
  name: "r",
  title: "Growth rate",
  symbol: "r",
  unit: () => "per year",
  format: (value) => decimals(value, 2),
};

export const QUANTITIES: Quantity[] = [
  R,
  {
    key: "k",
    name: "K",
    title: "Carrying capacity",
    symbol: "K",
    unit: (catchUnit) => `${catchUnit || "in the unit of the catch"}, log scale`,
    format: (value) => significant(value, 2),
  },
  {
    key: "depletion",
    name: "depletion",
    title: "Depletion",
    symbol: "",
    unit: () => "share of K left in the last year",
    format: (value) => (value < 0.0095 ? significant(value, 1) : decimals(value, value < 0.0995 ? 3 : 2)),
  },
];

/** The name of a stock's colour in the style sheet, by its place in the fit. */
export function stockColour(place: number): string {
  return `stock-${place % 8}`;
}

/** A quantity's name in tables, such as `index_variance[CSFOP]`, as words and the index that it concerns. */
export function inWords(quantity: string): [string, string | undefined] {
  const [, kind = "", index] = /^([^[]*)(?:\[(.*)\])?$/s.exec(quantity) ?? [];
  const words = kind.replace(/^(\w+)_mean/, "the group mean of $1").replace(/^(\w+)_cv/, "the CV of $1");
  return [words.replace("_", " "), index];
}
