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

async function useAtRandom(ms: number) {
  let actions = 0;
  for (const end = Date.now() + ms; Date.now() < end; actions++) {
    await page.evaluate(`(${ACT})([${random()}, ${random()}])`);
    await page.waitForTimeout(random() < 0.85 ? 40 : 700);
    assert.doesNotMatch(await page.locator("main").innerText(), /NaN|undefined|fault of its own/);
  }
  return actions;
}

/** Whatever came before, a known setting must give its known answer. */
async function checkKnownCase() {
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
}

/** Idle helpers, and garbage that waits for collection in the page or a worker, would hide a leak, or pass for one. */
async function weighAtRest() {
  await page.waitForTimeout(9000);
  await session.send("Memory.simulatePressureNotification", { level: "critical" });
  await session.send("HeapProfiler.collectGarbage");
  await page.waitForTimeout(1000);
  const heap = (await session.send("Runtime.getHeapUsage")).usedSize / 2 ** 20;
  const { nodes, jsEventListeners } = await session.send("Memory.getDOMCounters");
  return [Number(await megabytes()), Math.round(heap), nodes, jsEventListeners, page.workers().length];
}

console.log("| Minute | Tab in use, MB | At rest | The page's heap | Nodes | Listeners | Workers |");
const atRest: number[] = [];
let actions = 0;
for (let minute = 1; minute <= minutes; minute++) {
  actions += await useAtRandom(60_000);
  await checkKnownCase();
  const row = [minute, await megabytes(), ...(await weighAtRest())];
  atRest.push(Number(row[2]));
  console.log(`| ${row.join(" | ")} |`);
  await page.getByLabel("Data", { exact: true }).selectOption(minute % 2 ? "hammerhead-complex" : "simulated");
  assert.deepEqual(site.faults, []);
}
console.log(`${actions} actions with no error and no stale result.`);
await site.stop();

// In the first minutes code is loaded and the caches fill.
if (minutes >= 10) {
  const third = Math.floor(minutes / 3);
  const sum = (values: number[]) => values.reduce((a, b) => a + b);
  const growth = sum(atRest.slice(-third)) / sum(atRest.slice(-2 * third, -third)) - 1;
  console.log(`At rest, the last third is ${(100 * growth).toFixed(1)}% above the third before it.`);
  assert(growth < 0.05, "Memory is not flat.");
}
