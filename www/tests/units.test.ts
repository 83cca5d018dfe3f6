import { expect, test } from "vitest";
import { placeLabels } from "../src/charts/labels";
import { shownRows } from "../src/charts/cells";
import { compact, decimals, significant } from "../src/charts/format";
import { withAt } from "../src/state/store";
import { parseNumber } from "../src/state/parseNumber";
import { readCatches } from "../src/views/projections/catches";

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
  expect([
    decimals(-0.001, 2),
    decimals(-0.126, 2),
    significant(18_432, 2),
    compact(100_000),
    significant(NaN),
  ]).toEqual(["0.00", "−0.13", "18,000", "100k", "–"]);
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

test("the names of points in one place take its four corners, and stay inside the chart", () => {
  const frame = { left: 0, right: 200, top: 0, floor: 100 };
  const at = (x: number) =>
    placeLabels(Array(6).fill({ x, y: 50, text: "12" }) as Parameters<typeof placeLabels>[0], frame);
  expect(new Set(at(100).map(({ y, isEnd }) => `${y} ${isEnd}`)).size).toBe(4);
  expect([at(100).length, at(198).map(({ isEnd }) => isEnd)]).toEqual([4, [true, true]]);
});

test("a name keeps clear of a caption, and two numbers do not run together", () => {
  const frame = { left: 0, right: 200, top: 0, floor: 100 };
  const caption = { x: 0, y: 94, text: "overfished only", isEnd: false };
  expect(placeLabels([{ x: 30, y: 85, text: "7" }], frame, [caption]).map(({ y }) => y)).toEqual([80]);
  expect(placeLabels([{ x: 30, y: 98, text: "7" }], frame, [caption])).toEqual([]);
  const [five, two] = placeLabels(
    [
      { x: 50, y: 50, text: "5" },
      { x: 59, y: 50, text: "2" },
    ],
    frame,
  );
  expect(five!.y).not.toBe(two!.y);
});

test("a name does not cover another point", () => {
  const points = [
    { x: 50, y: 50, text: "5" },
    { x: 58, y: 41, text: "2" },
  ];
  expect(placeLabels(points, { left: 0, right: 200, top: 0, floor: 100 })[0]).toMatchObject({ y: 45, isEnd: true });
});
