/** The second step: a rename, other files, a link, Back or a reload loses no work and leaves nothing stale. */
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { box, calm, cells, drop, go, press, pull, ready, saved, type } from "./browser";
import { fixture } from "./fakes";
import { siteForTests } from "./site";
import { FISHED, stock } from "./stocks";

const site = await siteForTests();

/** A file that does not name its stock, and whose third index contradicts the others. */
function file(titles = "trawl cpue,line cpue,net cpue", r = 0.35, scale = 1) {
  const catches = FISHED.map((taken) => taken * scale);
  const rows = stock("", 0.95, catches, r).map((row, at) => `${row.slice(1)},${(scale + at / 3).toFixed(2)}`);
  const width = 2 + titles.split(",").length;
  return {
    "data.csv": [`year,catch,${titles}`, ...rows.map((row) => row.split(",").slice(0, width).join())].join("\n"),
  };
}

async function use(page: Page) {
  await press(page, "Use these data");
  await calm(page);
}

async function enter(page: Page, label: string | RegExp, text: string) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
  await calm(page);
}

/** Opens a project with a prior moved, and with a run with all indices beside one without the third. */
async function withWork() {
  const page = await site.visit("view=data");
  await drop(page, file());
  await use(page);
  await type(page, "r prior median", "0.3");
  await press(page, "Save as run");
  await page.getByRole("checkbox", { name: "net cpue" }).uncheck();
  await press(page, "Save as run");
  return page;
}

async function runs(page: Page) {
  await go(page, "Runs");
  return (await cells(page, /^Runs/)).map((row) => row.join());
}

async function link(page: Page) {
  await press(page, "Share");
  await page.getByRole("link", { name: "Open in a new tab" }).waitFor();
  const address = await page.getByLabel("Link", { exact: true }).inputValue();
  await page.keyboard.press("Escape");
  return new URL(address).hash.slice(1);
}

test("runs stay the fits that they were through renames, a link without data, and corrected files", async () => {
  const page = await withWork();
  const before = await runs(page);
  expect(before[0]).not.toBe(before[1]!.replace("Run 2", "Run 1"));
  const table = page.getByRole("group", { name: /^Runs/ });
  expect(await table.evaluate((it) => it.scrollWidth - it.clientWidth)).toBe(0);
  await go(page, "Data");
  await enter(page, "Unit of the catch", "kg");
  await page.getByText("Rename the stock or an index").click();
  await enter(page, "Name of Your stock", "Herring N/K");
  await enter(page, "Name of net cpue", "Gillnet");
  expect(await runs(page)).toEqual(before);
  await page.getByText("without Gillnet").waitFor();
  await page.getByRole("heading", { name: "B/Bmsy of each run: Herring N/K" }).waitFor();
  expect(String(await saved(page, /^Save B\/Bmsy of each run.* as SVG/))).toMatch(/● Run 1 \(doubtful\)<[^]*● Run 2</);

  const other = await site.visit(await link(page));
  await other.reload();
  await other.getByText("The link has the settings for “Herring N/K”").waitFor();
  await drop(other, file());
  expect(await other.getByText("not quite the sender’s data").count()).toBe(0);
  await use(other);
  expect(await runs(other)).toEqual(before);
  await other.getByText("without Gillnet").waitFor();
  await other.getByRole("columnheader", { name: "MSY, kg" }).waitFor();
  await other.close();

  await go(page, "Data");
  await press(page, "Edit the numbers, or add stocks");
  await go(page, "Explore");
  await drop(page, file("Trawl survey,line cpue,Net survey"));
  expect(await page.getByRole("radio", { name: /^Update the data, keep my work/ }).isChecked()).toBe(true);
  await use(page);
  expect([await runs(page), await box(page, "r prior median").inputValue()]).toEqual([before, "0.3"]);
  await drop(page, file("Trawl survey,line cpue"));
  expect(await page.getByRole("button", { name: "Use these data" }).isDisabled()).toBe(true);
  await page.getByLabel("What became of “Net survey”?").selectOption("gone");
  await use(page);
  await go(page, "Runs");
  await page.getByText("the same as the first").waitFor();
});

test("an editor keeps its edits across a reload, and stays with its project when an example is chosen", async () => {
  const page = await withWork();
  await go(page, "Data");
  await press(page, "Edit the numbers, or add stocks");
  await page.getByLabel("Find rows of The open data").fill("catch 2003");
  await page.getByText("1 of its 56 rows have that.").waitFor();
  await enter(page, "Row 14, value", "55");
  expect(await page.getByRole("button", { name: "Undo" }).isDisabled()).toBe(true);
  await page.getByLabel("Role of stock").selectOption("ignore");
  await enter(page, "Stock of The open data", "Ling");
  await page.getByLabel("Data", { exact: true }).selectOption("scalloped-hammerhead");
  await page.reload();
  await page.getByText("These are your edits of “Your stock”").waitFor();
  await use(page);
  await press(page, "Share");
  const { source, settings, runs } = JSON.parse(String(await saved(page, "Save project"))).project;
  expect([source.title, source.unit, source.items[0].catch[12], settings.priors.r.median]).toEqual([
    "Ling",
    "",
    55,
    0.3,
  ]);
  expect(runs[1].settings.switchedOff).toEqual([{ stock: "Ling", index: "net cpue" }]);
});

test("Combine follows the assessment's data, and other data leave the last project in the menu", async () => {
  const page = await withWork();
  await go(page, "Combine");
  await press(page, "Combine the indices of Your stock");
  await calm(page);
  expect(await page.getByRole("checkbox", { name: /^net cpue/ }).isChecked()).toBe(false);
  const first = await cells(page, "Index and CV");
  await go(page, "Data");
  await drop(page, file("Spring survey,Fall survey", 0.2, 0.7));
  expect(await page.getByRole("radio", { name: /^Start a new project/ }).isChecked()).toBe(true);
  await use(page);
  await go(page, "Combine");
  expect((await cells(page, "Weights")).map(([index]) => index)).toEqual(["Spring survey", "Fall survey"]);

  const menu = page.getByLabel("Data", { exact: true });
  await go(page, "Explore");
  await menu.selectOption("scalloped-hammerhead");
  await go(page, "Combine");
  await press(page, "Use it in the assessment");
  await page.getByText("now has the combined index").waitFor();
  await page.reload();
  await menu.selectOption((await menu.getByRole("option", { name: /^Your stock · 2 runs/ }).getAttribute("value"))!);
  await expect.poll(() => box(page, "r prior median").inputValue()).toBe("0.3");
  await go(page, "Combine");
  expect(await cells(page, "Index and CV")).toEqual(first);
});

test("Back and a reload keep what was done under a link, and an embedded page has a way back", async () => {
  const shared = await link(await site.open());
  for (const mode of ["", "&embed=1"]) {
    const page = await site.visit(shared + mode);
    await page.getByRole("link", { name: /^Doubts on/ }).click();
    await type(page, "r prior variance", "0.2");
    await press(page, "Save as run");
    if (mode) await page.getByRole("link", { name: "Back to Explore" }).waitFor();
    await page.goBack();
    await page.locator("main[data-view=explore]").waitFor();
    await page.reload();
    await page.getByText("Saved as Run 1").waitFor();
    expect(await box(page, "r prior variance").inputValue()).toBe("0.2");
    if (mode) expect(await page.evaluate("localStorage.length + sessionStorage.length")).toBe(0);
    await page.close();
  }
});

test("a drag with a pause is one step of undo, which shows what it changes, and the lesson has its own", async () => {
  const page = await site.open();
  const usual = await box(page, "r prior variance").inputValue();
  await pull(page, "r prior variance", [0.5, 0.3], 800);
  await page.mouse.up();
  const moved = await box(page, "r prior variance").inputValue();
  await page.setViewportSize({ width: 390, height: 664 });
  await page.goto(`${site.url}#view=lesson&step=3`);
  expect(await page.getByRole("button", { name: "Undo" }).isDisabled()).toBe(true);
  await press(page, "Next");
  await calm(page);
  const [picture, title] = await Promise.all([".picture", ".lesson h2"].map((it) => page.locator(it).boundingBox()));
  expect(title!.y).toBeGreaterThan(picture!.y + picture!.height);
  expect(await page.getByText("▲ true value").isVisible()).toBe(true);
  await type(page, "Allowed difference", "0.05");
  expect(await link(page)).toContain("step=4&value=0.05");
  await press(page, "Undo");
  expect(await box(page, "Allowed difference").inputValue()).toBe("0.25");
  await page.setViewportSize({ width: 1280, height: 720 });
  await go(page, "Explore");
  expect(await box(page, "r prior variance").inputValue()).toBe(moved);
  await go(page, "Combine");
  await press(page, "Undo");
  expect(await box(page, "r prior variance").inputValue()).toBe(usual);
});

test("the advice says whose it is, keeps that choice, and its table carries the runs' settings", async () => {
  const page = await withWork();
  await go(page, "Runs");
  for (const tick of await page.getByLabel("in the ensemble").all()) await tick.check();
  await go(page, "Projections");
  const matrix = String(await saved(page, /^Save Kobe II matrix, P\(green\).*from the ensemble/));
  expect(matrix).toMatch(/""runs"":\[\{""name"":""Run 1""[^]*""name"":""Run 2""/);
  await page.getByLabel("Advice from").selectOption("present");
  await go(page, "Sensitivity");
  await press(page, /^S2/);
  await type(page, "r prior median", "0.25");
  await page.getByText("the grid’s S1 is not the button S1").waitFor();
  await press(page, /^S1/);
  expect(await page.getByText("the grid’s S1 is not the button S1").count()).toBe(0);
  await page.reload();
  await go(page, "Projections");
  await page.getByText("From the present settings:").waitFor();
});

test("a status prior can be changed in the review, and a phone shows that a stock has only a catch", async () => {
  const page = await site.visit("view=data", { viewport: { width: 390, height: 664 } });
  const rows = ["A", "B", "C", "D", "E", "F"].flatMap((name) => stock(name, 0.95, FISHED));
  const bare = FISHED.map((taken, at) => `Tusk,${1991 + at},${taken},,`);
  await drop(page, { "own.csv": ["stock,year,catch,trawl cpue,line cpue", ...rows, ...bare].join("\n") });
  await press(page, /^Tusk/);
  await enter(page, "New prior on status, 95% from", "0.2");
  await enter(page, "New prior on status, to", "0.5");
  await press(page, "Add the prior");
  await enter(page, "Prior on share of K left, to", "0.8");
  await use(page);
  await page.getByRole("row", { name: /Tusk/ }).getByText("catch only").waitFor();
  await press(page, "Share");
  const [prior] = JSON.parse(String(await saved(page, "Save project"))).project.settings.statusPriors;
  expect([prior.stock, prior.median]).toEqual(["Tusk", 0.4]);
});

test("the last data of earlier releases, and a review that a tab had open, are still there", async () => {
  const page = await site.blank();
  await page.addInitScript(
    ([last, drafts]) => (localStorage.setItem("shoal-project", last!), sessionStorage.setItem("shoal-drafts", drafts!)),
    ["project-v3.json", "drafts-v1.json"].map((name) => JSON.stringify(fixture(name))),
  );
  await page.goto(`${site.url}#view=data`);
  await expect.poll(() => page.getByLabel("Row 3, catch").inputValue()).toBe("14");
  expect(await page.getByLabel("Unit of the catch").inputValue()).toBe("kg");
  await page.getByRole("img", { name: "Catch: Ling (simulated)" }).waitFor();
  await press(page, "Cancel");
  await press(page, /^Open /);
  await go(page, "Explore");
  await ready(page);
  await page.getByRole("heading", { name: /^Ling \(simulated\) South/ }).waitFor();
});
