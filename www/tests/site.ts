import type { BrowserContextOptions } from "playwright-core";
import { afterAll, afterEach, expect } from "vitest";
import { startSite } from "./browser";

/**
 * One browser for a test file. Any console error or request to another origin fails the test that caused it.
 * Gliding curves would take the cores from the samplers, so only the tests of them have motion.
 */
export async function siteForTests(usual: BrowserContextOptions = { reducedMotion: "reduce" }) {
  const site = await startSite(usual);
  afterAll(() => site.stop());
  afterEach(async () => {
    await Promise.all(site.browser.contexts().map((context) => context.close()));
    expect(site.faults.splice(0)).toEqual([]);
  });
  return site;
}
