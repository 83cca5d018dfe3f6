import { expect, test } from "vitest";
import { shownRows } from "../src/charts/cells";
import { decimals, significant } from "../src/charts/format";
import { type Layer, dots, fan, tableOf } from "../src/charts/layers";
import { withAt } from "../src/state/store";
import { parseNumber } from "../src/state/parseNumber";
import { readCatches } from "../src/views/projections/catches";
import { chartSvg } from "../src/wasm/engine";
import "./wasm";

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

test("catches read back as they are printed, alone or in a list", () => {
  const read = {
    "14,900": [14900],
    "14,900 t": [14900],
    "1,230,000": [1230000],
    "12,500.5": [12500.5],
    "10,000, 12,500": [10000, 12500],
    "10000,12500": [10000, 12500],
    "0,60,90": [0, 60, 90],
    "100,200,300": [100, 200, 300],
    "0; 40.5 14\u202f900": [0, 40.5, 14900],
  };
  for (const [text, catches] of Object.entries(read)) expect(readCatches(text, "t", 21_000), text).toEqual(catches);
  expect(readCatches("40,5", "t", 100)).toEqual({ message: "Is 40,5 one catch or two? Write 40.5 or 40 5." });
});

test("numbers are written with a true minus and no negative zero", () => {
  expect([decimals(-0.001, 2), decimals(-0.126, 2), significant(18_432, 2), significant(NaN)]).toEqual([
    "0.00",
    "−0.13",
    "18,000",
    "–",
  ]);
});

test("a setting is changed at its path, in a copy", () => {
  const settings = { priors: { stocks: [{ r: 1 }, { r: 2 }] }, seed: 1 };
  expect(withAt(settings, "priors.stocks.1.r", 3)).toEqual({ priors: { stocks: [{ r: 1 }, { r: 3 }] }, seed: 1 });
  expect(settings.priors.stocks[1]!.r).toBe(2);
});

test("a column of numbers has its thousands separated throughout, and one of years nowhere", () => {
  const rows = [1003, 1379.6, 2006].map((value, at) => [2000 + at, value]);
  expect(shownRows(["Year", "Catch"], rows).join(" ")).toBe("2000,1,003 2001,1,380 2002,2,006");
});

test("the engine draws the layers of a view, and their table has their numbers", () => {
  const quantiles = [1, 2, 3, 4, 5];
  const [x, y] = [{ label: "Year", from: 0, to: 10 }, { label: "r" }];
  const layers = [...fan("r", [[2, quantiles]], "ink"), { ruleY: 1 }, { points: dots([[2, NaN]]), name: undefined }];
  const svg = chartSvg({ x, y, layers }, 300, 200);
  expect([svg.match(/<path/g)?.length, svg.match(/dasharray/g)?.length, svg.includes("NaN")]).toEqual([4, 1, false]);
  expect(tableOf({ x, y, layers }).map(String)).toEqual([
    "Series,Year,r,Lower,Upper",
    "r, 95% interval,2,,1,5",
    "r, 50% interval,2,,2,4",
    "r, median,2,3,,",
  ]);
  const interval: Layer = { name: "Cod, 95% interval", xIntervals: [[0, 1, 5]] };
  const rows = { x: y, y: { label: "", rows: ["Cod"] }, layers: [interval, { name: "Cod", points: dots([[3, 0]]) }] };
  expect(chartSvg(rows, 300, 200)).toContain(">Cod</text>");
  expect(tableOf(rows).map(String)).toEqual(["Series,r,Lower,Upper", "Cod, 95% interval,,1,5", "Cod,3,,"]);
});
