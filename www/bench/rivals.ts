/** Shoal against JAGS and nuts-rs, in turn, on one core. `./build.sh rivals` runs it; docs/performance.md has the method. */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { ROOT, startSite } from "../tests/browser";
import { catalogue, initSync, simulate } from "../src/wasm/engine.js";

initSync({ module: readFileSync(`${ROOT}www/src/wasm/engine_bg.wasm`) });
const { design, examples, opening } = catalogue();
const complex = examples[0]!.stocks;
const simulated = (change: object) => simulate({ ...design, years: 25, ...change })[0];
const CASES = [
  ["hammerheads", "M2", complex],
  ["hammerheads", "M1", complex],
  ["hammerheads", "M5", complex],
  ["1 stock, 66 years", "M1", simulated({ stocks: 1, years: 66 })],
  ["3 stocks, 25 years", "M2", simulated({})],
  ["10 stocks, 25 years", "M2", simulated({ stocks: 10 })],
  ["30 stocks, 25 years", "M2", simulated({ stocks: 30 })],
  ["3 stocks, 200 years", "M2", simulated({ years: 200 })],
] as const;
const TABLE = `${ROOT}target/benchmark.csv`;
const MAIN = /^(r|K|depletion)(\[|$)/;

function run(command: string, flags: string[], input?: string) {
  const start = performance.now();
  const { stdout, stderr, error } = spawnSync(command, flags, { cwd: ROOT, encoding: "utf8", input, maxBuffer: 1e9 });
  if (error ?? !stdout) throw error ?? new Error(stderr);
  return {
    stdout,
    stderr,
    seconds: (performance.now() - start) / 1000,
    rows: stdout
      .trim()
      .split("\n")
      .map((line) => line.split(",")),
  };
}

// A string, because the TypeScript runner rewrites functions in ways that a page cannot run.
const IN_CHROMIUM = `async ([stocks, settings, goal]) => {
  const engine = await import("./engine.js");
  await engine.default({ module_or_path: await (await fetch("./engine_bg.wasm")).arrayBuffer() });
  const start = performance.now();
  const model = new engine.CheckedModel(new engine.HeldData(stocks), settings);
  const fit = new engine.LiveFit(model, 4000, true);
  while (!fit.sweep() || ![goal, "finished", "gave-up"].includes(fit.stage()));
  const { ess } = fit.snapshot().progress;
  return ess / ((performance.now() - start) / 1000);
}`;

const site = await startSite();
console.log(`Chromium ${site.browser.version()} on one core of ${cpus()[0]?.model}. Bulk ESS a second:`);
console.log(
  "| Case | Model | Chromium | Native | JAGS | nuts-rs | Chromium over JAGS | over nuts-rs | WASM time over native |",
);
for (const [name, model, stocks] of CASES) {
  const [isComplex, years] = [stocks === complex, stocks.reduce((sum, stock) => sum + stock.catch.length, 0)];
  const project = {
    ...opening,
    source: { kind: "own", title: name, unit: "", items: stocks },
    settings: { ...opening.settings, model },
  };
  writeFileSync(`${TABLE}.json`, JSON.stringify({ format: "shoal-project", version: 1, project }));
  writeFileSync(TABLE, run("target/release/shoal", ["data", "--project", `${TABLE}.json`]).stdout);

  const page = await site.blank();
  await page.route(/engine(_bg)?\.(js|wasm)$/, (route) =>
    route.fulfill({ path: `${ROOT}www/src/wasm/${route.request().url().split("/").at(-1)}` }),
  );
  await page.route(site.url, (route) => route.fulfill({ body: "", contentType: "text/html" }));
  await page.goto(site.url);
  const chromium = await page.evaluate<number>(
    `(${IN_CHROMIUM})(${JSON.stringify([stocks, project.settings, isComplex ? "finished" : "refining"])})`,
  );
  await page.close();

  const fit = run("target/release/shoal", [
    "fit",
    "--project",
    `${TABLE}.json`,
    "--threads",
    "1",
    "--ess",
    isComplex ? "4000" : "400",
    "--format",
    "csv",
  ]);
  const native = Math.min(...fit.rows.filter((row) => MAIN.test(row[1]!)).map((row) => Number(row[9]))) / fit.seconds;

  const jagsRows = run("Rscript", [
    "benches/jags.R",
    TABLE,
    model,
    "S1",
    "log-uniform",
    String(Math.round((isComplex && model === "M2" ? 750_000 : 300_000) / years)),
  ]).rows.filter((row) => MAIN.test(row[3]!));
  const jags = jagsRows.map((row) => Number(row[10]) / Number(row[11])).sort((a, b) => a - b)[
    Math.floor(jagsRows.length / 2)
  ]!;

  let nuts = NaN;
  if (model === "M2") {
    const { stdout, stderr } = run("target/nuts/release/shoal-nuts-benchmark", [
      TABLE,
      String(Math.round((isComplex ? 400_000 : 75_000) / years)),
    ]);
    const slowest =
      "cat(min(sapply(read.csv(file('stdin'), header = FALSE), function(x) posterior::ess_bulk(matrix(x, ncol = 4)))))";
    nuts = Number(run("Rscript", ["-e", slowest], stdout).stdout) / Number(stderr);
  }
  const figures = [chromium, native, jags, nuts, chromium / jags, chromium / nuts, native / chromium];
  console.log(
    `| ${[name, model, ...figures.map((figure) => (figure ? Number(figure.toPrecision(3)) : "–"))].join(" | ")} |`,
  );
}
await site.stop();
