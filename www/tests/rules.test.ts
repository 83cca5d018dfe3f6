/** The forecast table, and the test of harvest rules in a closed loop. */
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { expectAccessible } from "./accessible";
import { calm, cells, go, press, ready, saved } from "./browser";
import { siteForTests } from "./site";
import { FISHED, stock, withStocks } from "./stocks";

const site = await siteForTests();

const field = (page: Page, name: string) => page.getByRole("textbox", { name, exact: true });
const looped = (page: Page) => page.locator("[data-loop=done]").waitFor();
const performance = (page: Page) => cells(page, /^Performance/);

async function enter(page: Page, name: string, text: string) {
  await field(page, name).fill(text);
  await field(page, name).press("Enter");
}

test("the forecast takes further rows, a limit and an interim F", async () => {
  const page = await withStocks(site, "stock,year,catch", [stock("Ling", 0.95, FISHED)]);
  await go(page, "Projections");
  const usual = await cells(page, /^Forecast/);
  expect([usual.length, usual[0]!.slice(0, 4)]).toEqual([7, ["No fishing", "0", "−100%", "0.00"]]);
  await page.getByLabel("Add a row to the forecast").selectOption("catch");
  await enter(page, "Row 1, Catch", "75");
  await calm(page);
  expect((await cells(page, /^Forecast/))[0]!.slice(1, 3)).toEqual(["75", "+50%"]);
  await page.getByLabel("Until then", { exact: true }).selectOption("f");
  await page.getByText(/This assumes the last F in 2005/).waitFor();
  await enter(page, "Limit, B/Bmsy", "3");
  await page
    .getByRole("alert")
    .getByText(/from 0.01 to 1. Still using 0.3/)
    .waitFor();
});

test("a dragged rule is shown on the true state, then in the loop, and is tuned, kept and reported", async () => {
  const page = await withStocks(site, "stock,year,catch", [stock("Ling", 0.95, FISHED)]);
  await page.locator("header nav a", { hasText: "Rules" }).click();
  await page.getByText("Terms of the test").click();
  await enter(page, "Futures", "10");
  await enter(page, "Years ahead", "8");
  await page.getByText(/Each of 10 simulated futures/).waitFor();
  await page.getByText(/meets? the goals: .* from 2006 to 2012/).waitFor();
  await page.getByText(/^Knowing the true state, rule 1/).waitFor();
  await expectAccessible(page);
  const before = await performance(page);

  const corner = page.locator("[data-corner=trigger]");
  await corner.scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await corner.boundingBox())!;
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + 60, y + 40, { steps: 3 });
  await expect.poll(async () => (await performance(page))[0]![1]).toBe("on the true state");
  expect((await performance(page))[1]).toEqual(before[1]);
  await page.mouse.up();
  await expect.poll(async () => (await performance(page))[0]![1], { timeout: 30_000 }).toMatch(/met|missed/);
  expect(Number((await performance(page))[0]![5])).toBeLessThan(Number(before[0]![5]));
  await page.keyboard.press("Control+z");
  await expect.poll(() => performance(page)).toEqual(before);

  await enter(page, "Rule 1, Limit, B/Bmsy", "0.7");
  await page.getByText(/The limit, 0.7, is above the trigger/).waitFor();
  await field(page, "Rule 1, Limit, B/Bmsy").press("Escape");
  await enter(page, "Goal: green years, %", "30");
  await looped(page);
  // The click comes in the same frame as the last results, whose effects must not undo it.
  await page.locator("[data-loop]").evaluate((view) => {
    const observer = new MutationObserver(() => {
      if (!view.matches("[data-loop=done]") || !view.textContent.includes("at most 25% risk")) return;
      observer.disconnect();
      view.querySelector<HTMLElement>("[aria-label='Tune rule 1']")!.click();
    });
    observer.observe(view, { attributes: true, characterData: true, childList: true, subtree: true });
  });
  await enter(page, "Goal: largest risk, %", "25");
  const said = await page.getByText(/^Rule 1 is tuned to/).innerText();
  await looped(page);
  expect(said).toContain(`to ${await field(page, "Rule 1, F/Fmsy").inputValue()} Fmsy`);
  const tuned = await performance(page);
  expect(tuned[0]![1]).toMatch(/met$/);

  await page.reload();
  await ready(page);
  await looped(page);
  expect(await performance(page)).toEqual(tuned);
  await press(page, "Share");
  expect(String(await saved(page, "Save report"))).toContain(tuned[0]![0]);
});

test("a long test says how long and waits, and can be cancelled", async () => {
  // The view begins its usual test at once, and that need not finish.
  const page = await site.blank();
  await page.goto(`${site.url}#view=rules`);
  await page.getByText("Terms of the test").click();
  await enter(page, "Futures", "2000");
  await page
    .locator("[data-loop=idle]")
    .getByText(/It takes about \d+ minutes/)
    .waitFor();
  expect((await performance(page))[0]![1]).toBe("on the true state");
  await press(page, "Run the closed loop");
  await press(page, "Cancel");
  await page.locator("[data-loop=idle]").waitFor();
});
