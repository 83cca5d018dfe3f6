// By hand rather than by Intl, whose first use blocks the page for tens of milliseconds.

/** To so many significant digits, with thousands separated and a true minus sign. */
export function significant(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  if (rounded !== 0 && (Math.abs(rounded) < 1e-5 || Math.abs(rounded) >= 1e12)) {
    return rounded.toExponential().replaceAll("-", "−");
  }
  return String(rounded)
    .replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","))
    .replace("-", "−");
}

export function decimals(value: number, places: number): string {
  if (!Number.isFinite(value)) return "–";
  return value
    .toFixed(places)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
}

/** Short enough for an axis: 10k, 1M. */
export function compact(value: number): string {
  const thousands = Math.floor(Math.log10(Math.abs(value)) / 3 + 1e-9);
  const suffix = Math.abs(value) >= 1e4 ? ["", "k", "M", "G"][thousands] : undefined;
  return suffix ? significant(value / 1000 ** thousands) + suffix : significant(value);
}

/** "a, b and c" */
export function list(items: string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join("");
}

/** Draws cannot show that anything is certain, or impossible. */
export function percent(share: number): string {
  if (!Number.isFinite(share)) return "–";
  return share > 0.99 ? ">99%" : share < 0.01 ? "<1%" : `${Math.round(100 * share)}%`;
}

/** Of five quantiles. */
export function medianOf([, , median = NaN]: number[] = []): number {
  return median;
}

/** The 95% interval, from five quantiles. */
export function intervalOf([low = NaN, , , , high = NaN]: number[]): [low: number, high: number] {
  return [low, high];
}

export function upperOf(quantiles: number[]): number {
  return intervalOf(quantiles)[1];
}

/** The median with its 95% interval, from five quantiles. */
export function withInterval(
  [low = NaN, , median = NaN, , high = NaN]: number[],
  format = (value: number): string => significant(value),
): string {
  return `${format(median)} (${format(low)} to ${format(high)})`;
}
