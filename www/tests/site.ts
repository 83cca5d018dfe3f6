import { afterAll, afterEach, expect } from "vitest";
import { startSite } from "./browser";

/** One browser for a test file. Any console error or request to another origin fails the test that caused it. */
export async function siteForTests() {
  const site = await startSite();
  afterAll(() => site.stop());
  afterEach(async () => {
    await Promise.all(site.browser.contexts().map((context) => context.close()));
    expect(site.faults.splice(0)).toEqual([]);
  });
  return site;
}
