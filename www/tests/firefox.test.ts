/** Playwright cannot drive a stock Firefox, so this one test uses Puppeteer. */
import { launch } from "puppeteer-core";
import { expect, test } from "vitest";
import { siteForTests } from "./site";

const site = await siteForTests();

test("in Firefox the page gets ready, follows a slider and gives the stock status", async () => {
  const firefox = await launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX,
    extraPrefsFirefox: { "network.dns.disabled": true },
  });
  try {
    const [page, faults] = [await firefox.newPage(), [] as unknown[]];
    page.on("pageerror", (error) => faults.push(error));
    const medianR = async () => {
      await page.waitForSelector("main[data-state=ready]");
      return Number(await page.$eval(".figures strong", (median) => median.textContent));
    };
    await page.goto(site.url);
    expect(Math.abs((await medianR()) - 0.25)).toBeLessThan(0.04);
    await page.focus("input[type=range]");
    await page.keyboard.press("Home");
    expect(await medianR()).toBeLessThan(0.12);
    await page.click('a[href="#view=status"]');
    await page.waitForSelector("figure svg path");
    expect(await page.$eval(".sentences", (list) => list.textContent)).toContain("overfished");
    expect(faults).toEqual([]);
  } finally {
    await firefox.close();
  }
});
