import { expect, test } from "vitest";
import { compact, decimals, significant } from "../src/charts/format";
import { varianceOf, withVariance } from "../src/state/families";
import { parseNumber } from "../src/state/parseNumber";

test("numbers are read as people type them", () => {
  const read = {
    "0.5": 0.5,
    " 0,5 ": 0.5,
    "35,677": 35677,
    "1 200": 1200,
    "0,125": 0.125,
    "−0.2": -0.2,
    "1e-5": 1e-5,
    ".5": 0.5,
  };
  for (const [text, number] of Object.entries(read)) expect(parseNumber(text)).toBe(number);
  for (const text of ["", "abc", "0x10", "Infinity", "1e999", "1,2,3", "1.2.3", "5%"])
    expect(parseNumber(text)).toBeNaN();
});

test("numbers are written with a true minus and no negative zero", () => {
  expect([
    decimals(-0.001, 2),
    decimals(-0.126, 2),
    significant(18_432, 2),
    compact(100_000),
    significant(NaN),
  ]).toEqual(["0.00", "−0.13", "18,000", "100k", "–"]);
});

test("the variance slider widens a uniform prior about its middle", () => {
  const wider = withVariance({ family: "uniform", min: -0.2, max: 1 }, 0.48);
  expect(wider).toEqual({ family: "uniform", min: -0.8, max: 1.6 });
  expect(varianceOf(wider)).toBe(0.48);
});
