/** Times the built page in Chromium. `./build.sh bench` runs it; docs/performance.md has the method. */
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import type { Page } from "playwright-core";
import { pull, slider, startSite, steps } from "../tests/browser";

const SLIDERS = { "r prior variance": [-2, -0.3], "K upper bound": [3.5, 5.6], "CV maximum": [0.25, 0.9] };

// A string, because the TypeScript runner rewrites functions in ways that a page cannot run.
const WATCH = `
  window.seen = { ready: [], longTasks: [], results: 0 };
  new PerformanceObserver((list) => seen.longTasks.push(...list.getEntries().map((task) => task.duration)))
    .observe({ type: "longtask", buffered: true });
  new MutationObserver(() => document.querySelector("main[data-state=ready]") && seen.ready.push(performance.now()))
    .observe(document, { subtree: true, attributeFilter: ["data-state"] });
  window.Worker = class extends Worker {
    constructor(...given) {
      super(...given);
      this.addEventListener("message", ({ data }) => {
        seen.results += data.result?.slot === "chosen";
        if (data.result) seen.lastResult = performance.now();
      });
    }
  };`;

function spread(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (p: number) => sorted[Math.ceil(p * sorted.length) - 1]!.toFixed(0);
  return `median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, worst ${at(1)} ms (${values.length} runs)`;
}

const site = await startSite();
const longTasks: number[] = [];

async function load() {
  const page = await site.blank();
  await page.addInitScript(WATCH);
  // A new tab in an open browser, not the start of the browser itself.
  await page.waitForTimeout(1000);
  await page.goto(site.url);
  await page.waitForFunction("seen.ready.length > 0", null, { polling: 200 });
  return page;
}

/** Polls lightly: Playwright's own waits would be work on the main thread that is being measured. */
async function rested(page: Page) {
  await page.waitForFunction(`document.querySelector(".status").textContent.includes("Settled")`, null, {
    polling: 300,
  });
}

async function close(page: Page) {
  longTasks.push(...(await page.evaluate<number[]>("seen.longTasks")));
  await page.close();
}

async function timeLoads() {
  const [times, settling] = [[], []] as number[][];
  for (let run = 0; run < 30; run++) {
    const page = await load();
    times!.push(await page.evaluate<number>("seen.ready[0]"));
    if (run < 3) await rested(page).then(async () => settling!.push(await page.evaluate("seen.lastResult")));
    await close(page);
  }
  console.log(`Load to ready: ${spread(times!)}\nLoad to an ESS of 4,000: ${spread(settling!)}`);
}

async function timeMoves(page: Page) {
  const times = [];
  for (const [name, [from, to]] of Object.entries(SLIDERS)) {
    const input = slider(page, name);
    const home = Number(await input.inputValue());
    for (const value of [...steps(0, 18, 19).map((i) => from! + ((to! - from!) * ((i * 7) % 19)) / 18), home]) {
      const start = await input.evaluate((input: HTMLInputElement, value) => {
        input.valueAsNumber = value;
        const now = performance.now();
        input.dispatchEvent(new Event("input", { bubbles: true }));
        return now;
      }, value);
      await page.waitForFunction(`seen.ready.at(-1) > ${start}`, null, { polling: 200 });
      times.push((await page.evaluate<number>(`seen.ready.find((time) => time > ${start})`)) - start);
    }
  }
  console.log(`Slider move to ready: ${spread(times)}`);
}

async function timeDrag(page: Page) {
  await page.evaluate(`
    seen.results = seen.frames = seen.moved = 0;
    seen.paints = 0;
    const context = document.querySelector("canvas").getContext("2d");
    context.clearRect = (...area) => (seen.paints++, CanvasRenderingContext2D.prototype.clearRect.apply(context, area));
    seen.start = performance.now();
    seen.dragging = true;
    (function frame(before) {
      const shape = seen.paints;
      seen.frames++;
      seen.moved += shape !== before;
      if (seen.dragging) requestAnimationFrame(() => frame(shape));
    })();`);
  await pull(page, "r prior variance", [...steps(0.66, 0.1, 75), ...steps(0.1, 0.9, 75)], 10);
  const { results, frames, moved, seconds } = await page.evaluate<Record<string, number>>(
    "seen.dragging = false, { ...seen, seconds: (performance.now() - seen.start) / 1000 }",
  );
  await page.mouse.up();
  const rate = (count?: number) => (count! / seconds!).toFixed(0);
  console.log(
    `During a drag, a second: ${rate(results)} new posteriors, ${rate(frames)} frames, ${rate(moved)} with the curves redrawn`,
  );
}

/** Private memory of the tab's process (page, workers and WASM memories), as Chromium's task manager counts it. Linux only. */
async function megabytes() {
  const session = await site.browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const size = (id: number) => Number(/RssAnon:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))![1]) / 1024;
  return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(({ id }) => size(id))).toFixed(0);
}

async function watchMemory(page: Page) {
  await rested(page);
  const sizes = [await megabytes()];
  for (let round = 0; round < 5; round++) {
    for (const name of ["r prior variance", "K upper bound"]) {
      await pull(page, name, [...steps(0.3, 0.8, 50), ...steps(0.8, 0.3, 50)], 10);
      await page.mouse.up();
    }
    await rested(page);
    sizes.push(await megabytes());
  }
  console.log(`Memory after 0, 200, ... 1,000 moves: ${sizes.join(", ")} MB`);
}

console.log(`Chromium ${site.browser.version()} on ${cpus().length} cores of ${cpus()[0]?.model}`);
await timeLoads();
const page = await load();
await timeMoves(page);
await timeDrag(page);
await close(page);
if (process.platform === "linux") {
  const fresh = await load();
  await watchMemory(fresh);
  await close(fresh);
}
console.log(
  `Main-thread tasks over 50 ms: ${longTasks.length}${longTasks.length ? `, the longest ${Math.max(...longTasks)} ms` : ""}`,
);
await site.stop();
