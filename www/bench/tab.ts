/**
 * A tab whose memory is the page's own. Playwright turns on the inspector's network log and more, in the page and in
 * every worker, and what those keep would be weighed with the tab.
 */
import assert from "node:assert";
import { readFileSync } from "node:fs";
import { type CDPSession, launch } from "puppeteer-core";

/** Private memory of the tab's process (page, workers and WASM memories), as Chromium's task manager counts it. Linux only. */
export function tabMegabytes(processes: { type: string; id: number }[]) {
  const size = (id: number) => Number(/RssAnon:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))![1]) / 1024;
  return Math.max(...processes.filter(({ type }) => type === "renderer").map(({ id }) => size(id)));
}

export async function openTab(url: string) {
  const browser = await launch({
    executablePath: process.env.CHROMIUM,
    args: ["--no-sandbox"],
    downloadBehavior: { policy: "deny" },
    targetFilter: (target) => target.type() === "browser",
    waitForInitialPage: false,
  });
  const root = await browser.target().createCDPSession();
  const { targetId } = await root.send("Target.createTarget", { url: "about:blank" });
  const { targetInfo } = await root.send("Target.getTargetInfo", { targetId });
  const session = await root.connection()!.createSession(targetInfo);

  /** Console errors and uncaught exceptions. Those of workers come through the log. */
  const faults: unknown[] = [];
  session.on("Runtime.exceptionThrown", ({ exceptionDetails }) => faults.push(exceptionDetails));
  session.on("Runtime.consoleAPICalled", ({ type, args }) => {
    if (type === "error") faults.push(...args.map((arg): unknown => arg.description ?? arg.value));
  });
  session.on("Log.entryAdded", ({ entry }) => entry.level === "error" && faults.push(entry.text));
  await session.send("Runtime.enable");
  await session.send("Log.enable");
  const screen = { width: 1280, height: 720, deviceScaleFactor: 1, mobile: false };
  await session.send("Emulation.setDeviceMetricsOverride", screen);
  await session.send("Page.navigate", { url });

  async function run(expression: string): Promise<unknown> {
    const reply = await session.send("Runtime.evaluate", { expression, returnByValue: true, userGesture: true });
    assert.ifError(reply.exceptionDetails?.exception?.description);
    return reply.result.value;
  }

  async function workers() {
    return (await root.send("Target.getTargets")).targetInfos.filter(({ type }) => type === "worker");
  }

  /** The inspector stays in the workers only for as long as `visit` takes. */
  async function inEachWorker(visit: (worker: CDPSession) => Promise<unknown>) {
    const attach = (autoAttach: boolean) =>
      session.send("Target.setAutoAttach", { autoAttach, flatten: true, waitForDebuggerOnStart: false });
    const found: CDPSession[] = [];
    session.on("Target.attachedToTarget", ({ sessionId }) => found.push(root.connection()!.session(sessionId)!));
    await attach(true);
    for (const worker of found) await visit(worker);
    session.removeAllListeners("Target.attachedToTarget");
    await attach(false);
  }

  /** Each worker has heaps of its own, which a collection in the page leaves alone. */
  async function collectGarbage() {
    await session.send("Memory.simulatePressureNotification", { level: "critical" });
    await session.send("HeapProfiler.collectGarbage");
    await inEachWorker((worker) => worker.send("HeapProfiler.collectGarbage"));
  }

  return {
    browser,
    session,
    faults,
    run,
    text: async (selector: string) => String(await run(`document.querySelector("${selector}").innerText`)),
    megabytes: async () => tabMegabytes((await root.send("SystemInfo.getProcessInfo")).processInfo),
    workers,
    inEachWorker,
    collectGarbage,
  };
}
