/** Invented stocks, as a user's file. */
import { calm, drop, press, type startSite } from "./browser";

/** A Schaefer stock with K = 1,000, and two indices that wobble about it. */
export function stock(name: string, start: number, catches: number[], r = 0.35) {
  let n = 1000 * start;
  return catches.map((taken, at) => {
    const [year, before] = [1991 + at, n];
    n += r * n * (1 - n / 1000) - taken;
    return [name, year, taken, ...[1, 2].map((k) => 0.01 * before * Math.exp(0.12 * Math.sin(k * year * year)))].join();
  });
}

export const FISHED = [60, 120, 170, 160, 150, 140, 120, 100, 80, 60, 50, 50, 50, 50];

export async function withStocks(site: Awaited<ReturnType<typeof startSite>>, header: string, stocks: string[][]) {
  const page = await site.visit("view=data");
  await drop(page, { "own.csv": [`${header},trawl cpue,line cpue`, ...stocks.flat()].join("\n") });
  await press(page, "Use these data");
  await calm(page);
  return page;
}
