/** Random use of every control, from a seed. `./build.sh soak [MINUTES] [SEED]` runs it. */
import assert from "node:assert";
import { calm, go } from "../tests/browser";
import { load, megabytes, site } from "./watch";

const [minutes = 10, seed = 1] = process.argv.slice(2).map(Number);
let state = seed;
const random = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;

/** Uses one control, picked by `a`, in a way picked by `b`. A string, since the runner rewrites functions. */
const ACT = `([a, b]) => {
  const area = b < 0.08 ? "header" : "body";
  const root = document.querySelector("dialog[open]") ?? document.querySelector(area);
  const all = [...root.querySelectorAll("button, select, summary, a[href^='#'], input:not([type=file], [readonly])")]
    .filter((control) => !control.disabled && control.checkVisibility() && !control.matches(".term") && !/^Copy/.test(control.textContent));
  const control = all[Math.floor(a * all.length)];
  const share = (b * 997) % 1;
  if (control.matches("select")) control.selectedIndex = Math.floor(share * control.length);
  else if (control.matches("[type=range]")) control.valueAsNumber = +control.min + share * (control.max - control.min);
  else if (control.matches("[type=text], [type=search]")) control.value = ["", "abc", "-1", "0", "1e9", (+control.value || 1) * 2, (+control.value || 1) / 2][Math.floor(share * 7)];
  else return control.click();
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
}`;

const page = await load();
const session = await page.context().newCDPSession(page);
const start = Date.now();
console.log("| Minute | Tab, MB | After a collection | The page's heap |");
let actions = 0;
for (let minute = 1; minute <= minutes; minute++) {
  while (Date.now() - start < 60_000 * minute - 8000) {
    await page.evaluate(`(${ACT})([${random()}, ${random()}])`);
    await page.waitForTimeout(random() < 0.85 ? 40 : 700);
    actions++;
    assert.doesNotMatch(await page.locator("main").innerText(), /NaN|undefined|fault of its own/);
  }
  // Whatever came before, a known setting must give its known answer.
  await page.keyboard.press("Escape");
  await page.evaluate("location.hash = 'view=data'");
  await page.getByLabel("Data", { exact: true }).selectOption("scalloped-hammerhead");
  await go(page, "Status");
  assert.match(
    await page.locator(".sentences").innerText(),
    /^In 2005, Scalloped hammerhead was very likely overfished[^\n]*$/,
  );
  await go(page, "Explore");
  await calm(page);
  assert(Math.abs(Number(await page.locator(".figures strong").first().innerText()) - 0.33) < 0.05);
  const raw = await megabytes();
  // Garbage that waits for collection would hide a leak, or pass for one.
  await session.send("HeapProfiler.collectGarbage");
  await page.waitForTimeout(500);
  const heap = (await session.send("Runtime.getHeapUsage")).usedSize / 2 ** 20;
  console.log(`| ${minute} | ${raw} | ${await megabytes()} | ${heap.toFixed(0)} |`);
  await page.getByLabel("Data", { exact: true }).selectOption(minute % 2 ? "hammerhead-complex" : "simulated");
  assert.deepEqual(site.faults, []);
}
console.log(`${actions} actions with no error and no stale result.`);
await site.stop();
