/** Times the long jobs and a page of 30 stocks. docs/performance.md has the method. */
import type { Page } from "playwright-core";
import { press, pull, steps, type } from "../tests/browser";
import { close, load, longTasks, megabytes, rested, site } from "./watch";

/** From the click, or from `start`, until the selector matches. */
async function time(page: Page, what: string, selector: string, start: () => Promise<unknown>) {
  await page.evaluate(`
    seen.start = seen.end = undefined;
    addEventListener("click", () => (seen.start ??= performance.now()), { capture: true, once: true });
    addEventListener("change", () => (seen.start ??= performance.now()), { capture: true, once: true });
    new MutationObserver((_, observer) => {
      if (!seen.start || !document.querySelector(${JSON.stringify(selector)})) return;
      seen.end = performance.now();
      observer.disconnect();
    }).observe(document, { subtree: true, childList: true, attributes: true });`);
  await start();
  await page.waitForFunction("seen.end", null, { polling: 300, timeout: 300_000 });
  console.log(`${what}: ${((await page.evaluate<number>("seen.end - seen.start")) / 1000).toFixed(2)} s`);
}

const open = (page: Page, view: string) => () => page.getByRole("link", { name: view, exact: true }).click();

let page = await load();
await rested(page);
await time(page, "Combined index to an ESS of 400, with loading its code", "[data-fit=ready]", open(page, "Combine"));
await open(page, "Sensitivity")();
await page.getByRole("table").first().waitFor();
await time(page, "The 35-cell grid", "[data-job=done]", () => press(page, "Run the grid"));
await open(page, "Methods")();
await page.getByRole("table", { name: "Eight scenarios" }).waitFor();
await time(page, "5,000 bootstrap fits", "[data-job=done]", () => press(page, "Bootstrap 5,000 times"));
await time(page, "Gillnet hierarchy to an ESS of 400", "[data-fit=ready]", open(page, "Gillnet"));
await page.close();

for (const [name, sizes] of [
  ["Stocks", [3, 10, 30]],
  ["Years", [25, 200]],
] as const) {
  page = await load();
  await page.getByLabel("Data", { exact: true }).selectOption("simulated");
  await type(page, "Stocks", "2");
  for (const size of sizes) {
    if (name === "Years" && size === sizes[0]) await type(page, "Stocks", "3");
    await page.waitForSelector("main[data-state=ready]");
    await time(page, `${name}: ${size}, to ready`, "main[data-state=ready]", () => type(page, name, String(size)));
  }
  if (name === "Stocks") {
    await page.evaluate("seen.longTasks.length = 0");
    await pull(page, "r prior variance", steps(0.7, 0.4, 60), 15);
    await page.mouse.up();
    await page.waitForTimeout(15_000);
    const drawn = await page.locator(".panel canvas").count();
    console.log(`30 stocks: ${await megabytes()} MB, ${drawn} of 90 panels drawn`);
    await close(page);
    console.log(
      `30 stocks: ${longTasks.length} tasks over 50 ms in a drag and after it, the longest ${Math.max(0, ...longTasks)} ms`,
    );
  } else {
    await page.close();
  }
}
await site.stop();
