/** The views beside the explorer. */
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { expectAccessibleEverywhere } from "./accessible";
import { calm, cells, drop, go, press, ready, settled, type } from "./browser";
import { shoal } from "./results";
import { expectPlainTables } from "./saving";
import { siteForTests } from "./site";

const site = await siteForTests();

/** Each view, with a chart or table that shows that it has done its work. */
const VIEWS = {
  Explore: /^(Kobe plot|Growth rate of)/,
  Status: /^Kobe plot/,
  Sensitivity: /^Mass against/,
  Checks: /^Autocorrelation/,
  Projections: /^The stock under each catch/,
  Methods: /^Profile of K/,
  Data: /^Indices/,
};

async function expectSound(page: Page) {
  expect(await page.locator("main").innerText()).not.toMatch(/NaN|undefined|Infinity|fault of its own/);
  expect(await page.locator('path[d*="NaN"], main [role=alert]').count()).toBe(0);
  await expectPlainTables(page);
}

async function run(page: Page, job: string) {
  await press(page, job);
  await calm(page);
  await expectSound(page);
}

/** Opens a view of the scalloped hammerhead, without first waiting for that view of the three stocks. */
async function withOneStock(view: string) {
  const page = await site.open();
  await page.getByLabel("Data", { exact: true }).selectOption("scalloped-hammerhead");
  await go(page, view);
  return page;
}

async function expectOpens(page: Page, view: string, figure: RegExp) {
  await go(page, view);
  await page.getByLabel(figure).first().waitFor();
  await expectSound(page);
}

test("every view opens for the hammerheads, with no axe violation and no sideways scrolling", async () => {
  const page = await site.open();
  for (const fold of await page.locator("main summary").all()) await fold.click();
  // The tests below check these with their jobs run.
  const checkedBelow = ["Sensitivity", "Checks", "Methods"];
  for (const [view, figure] of Object.entries({ ...VIEWS, Pooling: /^Shrinkage/, Lesson: /^The catches of/ })) {
    await expectOpens(page, view, figure);
    if (!checkedBelow.includes(view)) await expectAccessibleEverywhere(page);
  }
  await drop(page, { "cod.csv": "year,catch,cpue,effort\n2000,5,1,2\n2001,6,2,2" });
  await expectAccessibleEverywhere(page);
  await press(page, "Share");
  await page.getByRole("dialog").waitFor();
  await expectAccessibleEverywhere(page);
});

test("every view opens for one stock with one index", async () => {
  const page = await site.open();
  await page.getByLabel("Data", { exact: true }).selectOption("simulated");
  await type(page, "Stocks", "1");
  for (const [view, figure] of Object.entries(VIEWS)) await expectOpens(page, view, figure);
});

test("status and projections agree with the command line, and follow their controls", async () => {
  const page = await site.visit("view=projections");
  const tables = JSON.parse(
    shoal("projection", "--example", "hammerhead-complex", "--ess", "2000", "--format", "json"),
  ).tables;
  const shown = (await cells(page, /^Chance of being/)).flatMap((row) =>
    row.slice(2).map((cell) => parseFloat(cell) / 100),
  );
  // The tolerance is 4.5 errors of a share among 400 effective draws.
  shown.forEach((share, at) => expect(Math.abs(share - tables.rebuilding[at].p_rebuilt)).toBeLessThan(0.12));
  await type(page, "Future catch", "0");
  await page.getByRole("figure", { name: /^Abundance under a catch of 0 / }).waitFor();
  await type(page, "With a chance of", "99");
  await page.getByRole("region", { name: "Rebuilding" }).getByText("Even with no catch").waitFor();
  await page.getByLabel("Stock", { exact: true }).selectOption({ index: 1 });
  await go(page, "Status");
  await page.getByRole("figure", { name: "Kobe plot: Great hammerhead (simulated)" }).waitFor();
  expect(await page.locator(".sentences").innerText()).toContain("Scalloped hammerhead was very likely overfished");
});

test("a job that is cancelled leaves nothing, and one whose settings change shows only the new ones", async () => {
  const page = await withOneStock("Sensitivity");
  const medians = async () => (await cells(page, /^Median and 95% interval of r/)).map((row) => parseFloat(row[1]!));
  await press(page, "Run the grid");
  await expect.poll(async () => (await medians())[0]).toBeGreaterThan(0.25);
  await press(page, /^(Cancel|Close)$/);
  expect(await page.getByRole("figure", { name: /^(Median|DIC|How far)/ }).count()).toBe(0);

  await press(page, "Save as run");
  await go(page, "Runs");
  await page.getByLabel("in the grid").check();
  await go(page, "Sensitivity");
  await press(page, "Run the grid");
  await type(page, "r prior variance", "0.001");
  expect((await medians())[0]).not.toBeGreaterThan(0.15);
  await calm(page);
  const [s1, s2, , , , , , own] = await medians();
  expect([s1! < 0.1, s2! > s1!, own! > 0.25]).toEqual([true, true, true]);
  expect((await cells(page, /^How far/)).flat().join()).not.toContain("…");
  await press(page, /^Table of Growth rate, model/);
  const peak = (await cells(page, /^Growth rate, model/))
    .filter(([series]) => series === "S1")
    .toSorted((a, b) => Number(b[2]) - Number(a[2]))[0];
  // So narrow a prior leaves a posterior of r that is nearly symmetric.
  expect(Number(peak?.[1])).toBeCloseTo(s1!, 1);
  await expectSound(page);
  await press(page, "Close");
  await run(page, "Run the sweep");
  await page.getByRole("figure", { name: /^Sweep of r/ }).waitFor();
  await expectAccessibleEverywhere(page);
});

test("the checks that refit, and the classical estimators", async () => {
  const page = await withOneStock("Checks");
  for (const job of ["Run the retrospective", "Drop each index in turn"]) await run(page, job);
  expect(await page.getByText("Compare the five models").count()).toBe(0);
  expect((await cells(page, /^Mohn/)).map(([, , peels]) => peels)).toEqual(["5", "5", "5"]);
  await page.getByText("without NCLL").first().waitFor();
  await expectAccessibleEverywhere(page);

  await go(page, "Methods");
  expect((await cells(page, /^Estimates/)).slice(0, 2).map(([, estimate]) => estimate)).toEqual(["0.317", "137"]);
  expect((await cells(page, "Eight scenarios"))[0]!.slice(0, 3)).toEqual(["BASE", "0.32 (0.29)", "137 (142)"]);
  for (const job of ["Compare the five methods", "Bootstrap 5,000 times"]) await run(page, job);
  await page.getByText("Of 5,000 refits").waitFor();
  expect(await cells(page, /^Chance of being/)).toHaveLength(5);
  expect((await cells(page, /^Status and DIC/)).map(([, , , dic]) => dic === "–")).toEqual([
    true,
    true,
    false,
    false,
    false,
  ]);
  await expectAccessibleEverywhere(page);
});

test("the combined index follows its switches, takes own data, and goes into the assessment", async () => {
  const page = await site.visit("view=combine");
  expect(Number((await cells(page, "Index and CV"))[0]![1])).toBeCloseTo(0.74, 1);
  await expectAccessibleEverywhere(page);
  await page.getByRole("checkbox", { name: "SE.BLL" }).uncheck();
  await expect.poll(() => cells(page, "Weights")).toHaveLength(6);
  await drop(page, { "surveys.csv": "year,A,B\n1990,1,2.2\n1991,0,1.9\n1992,0.6,1.1\n2010,0.5,0.9" });
  await run(page, "Use these data");
  await page.getByText("A: a zero has no logarithm").waitFor();
  expect(await page.getByRole("button", { name: "Use it in the assessment" }).isDisabled()).toBe(true);
  await page.getByLabel("as the index of").selectOption("Scalloped hammerhead");
  await press(page, "Use it in the assessment");
  await page.getByText("1 index, 3 observations").waitFor();
  await ready(page);
});

test("with few marked fish the independent gillnet curves fall apart, and own counts are checked", async () => {
  const page = await site.blank();
  // The fits under the default settings are not needed, and are not waited for.
  await page.goto(`${site.url}#view=gillnet`);
  await type(page, "Count fish from", "150");
  await type(page, "Marked fish kept", "10");
  await calm(page);
  const spread = (text: string) =>
    (([, low, high]) => high! / low!)(
      text
        .replaceAll(",", "")
        .match(/[\d.]+(e\d+)?/g)!
        .map(Number),
    );
  const [hierarchical, independent] = [1, 3].map((column) =>
    cells(page, /^Unmarked fish/).then((rows) => Math.max(...rows.map((row) => spread(row[column]!)))),
  );
  expect(await independent).toBeGreaterThan(2 * (await hierarchical!));

  const rows = ["A,1993", "A,1994", "B,1993", "B,1994"].flatMap((unit, u) =>
    [
      [6, 1],
      [10, 8 + u],
      [15, 14],
      [25, 15 - u],
    ].map(([cm, caught]) => `${unit},${cm},40,${caught},20`),
  );
  await drop(page, {
    "nets.csv": `lake,year,length_cm,marked,recaptured,unmarked\n${rows.join("\n")}\nB,1994,30,4,5,0`,
  });
  await page.getByText("5 fish were recaptured, but only 4 were marked").waitFor();
  await page.locator(".sheet [aria-invalid=true]").fill("2");
  await page.keyboard.press("Enter");
  await run(page, "Use these data");
  for (const job of ["Compare the six structures", "Run the subsamples", "Leave out each unit"]) await run(page, job);
  expect((await cells(page, "DIC by structure")).length).toBeGreaterThanOrEqual(5);
  await page.getByRole("figure", { name: "Mean squared error, all fish" }).waitFor();
  await expectAccessibleEverywhere(page);
});

test("with reduced motion a curve is drawn once, without gliding", async () => {
  const page = await withOneStock("Explore");
  // Both settings are settled, so that no new result brings a drawing of its own.
  await settled(page);
  await page.keyboard.press("4");
  // For a frame after the key, the status line is still that of the first settings.
  await calm(page);
  await settled(page);
  const paints = await page
    .locator("canvas")
    .first()
    .evaluate(async (canvas: HTMLCanvasElement) => {
      let count = 0;
      canvas.getContext("2d")!.clearRect = () => void count++;
      // Remembered curves are sampled again for their draws, and that result would be a second drawing.
      Worker.prototype.postMessage = () => undefined;
      document.querySelector<HTMLElement>(".scenarios button")!.click();
      for (let frame = 0; frame < 15; frame++) await new Promise(requestAnimationFrame);
      return count;
    });
  expect(paints).toBe(1);
});
