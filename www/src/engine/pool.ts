import type { FromWorker, Job, Slot, ToWorker } from "./protocol";
import EngineWorker from "./workers/sampler?worker&inline";

const PING_MS = 500;
const BESIDE_THE_CHOSEN: Slot[] = ["unpooled", "wide", "baseline"];

export interface PoolListener {
  onMessage(message: Exclude<FromWorker, { type: "pong" | "draws" }>): void;
  onDeath(): void;
}

/** Which worker has this slot's chains. */
export function placeOf(slot: Slot): number {
  const others = Math.min(BESIDE_THE_CHOSEN.length, (navigator.hardwareConcurrency || 2) - 1);
  return slot === "chosen" || others === 0 ? 0 : 1 + (BESIDE_THE_CHOSEN.indexOf(slot) % others);
}

/** The sampling workers: one for the chosen fit, and up to one for each other. If any dies, the whole pool is given up. */
export class Pool {
  /** Each starts when it is first needed. */
  readonly #workers = new Map<number, Worker>();
  /** Those who wait for draws, in the order in which they asked. */
  readonly #askers: ((draws: Float64Array | null) => void)[] = [];
  /** Pings that each worker has left unanswered. Counting them, not the clock, survives a sleeping laptop. */
  readonly #silence = new Map<Worker, number>();
  #watch: number | undefined;
  #patience = Infinity;
  #mostStocks = 0;

  constructor(
    private readonly wasm: Promise<WebAssembly.Module>,
    private readonly listener: PoolListener,
  ) {
    this.#workerFor("chosen");
  }

  start(job: Job): void {
    this.#mostStocks = Math.max(this.#mostStocks, job.data.length);
    this.#post(this.#workerFor(job.slot), { type: "start", job });
  }

  run(ids: number[]): void {
    for (const worker of this.#workers.values()) this.#post(worker, { type: "run", ids });
  }

  draws(id: number): Promise<Float64Array | null> {
    this.#post(this.#workerFor("chosen"), { type: "want-draws", id });
    return new Promise((resolve) => this.#askers.push(resolve));
  }

  /** A worker killed by the browser raises no error, so silence for this long counts as death. */
  watch(patienceMs: number): void {
    this.#patience = patienceMs / PING_MS;
    this.#watch ??= window.setInterval(() => this.#ping(), PING_MS);
  }

  rest(): void {
    window.clearInterval(this.#watch);
    this.#watch = undefined;
  }

  /** WASM memory never shrinks, so the workers keep what their largest fit took. */
  isOversizedFor(stocks: number): boolean {
    return this.#mostStocks > 2 * stocks;
  }

  stop(): void {
    this.rest();
    for (const worker of this.#silence.keys()) {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
    }
    for (const asker of this.#askers) asker(null);
  }

  /** Workers start up while the engine is still loading. Their messages wait for it, in order; the first is the engine. */
  #post(worker: Worker, message?: ToWorker): void {
    // A failed load is reported by whoever began it.
    this.wasm
      .then((wasm) => worker.postMessage(message ?? ({ type: "load", wasm } satisfies ToWorker)))
      .catch(() => this.rest());
  }

  #workerFor(slot: Slot): Worker {
    const worker = this.#workers.get(placeOf(slot)) ?? this.#spawn();
    this.#workers.set(placeOf(slot), worker);
    return worker;
  }

  #spawn(): Worker {
    const worker = new EngineWorker();
    this.#silence.set(worker, 0);
    worker.onmessage = ({ data: message }: MessageEvent<FromWorker>): void => {
      this.#silence.set(worker, 0);
      if (message.type === "draws") this.#askers.shift()?.(message.draws);
      else if (message.type !== "pong") this.listener.onMessage(message);
    };
    worker.onerror = (event): void => {
      event.preventDefault();
      this.#die();
    };
    this.#post(worker);
    return worker;
  }

  #ping(): void {
    for (const [worker, unanswered] of this.#silence) {
      if (unanswered >= this.#patience) return this.#die();
      this.#silence.set(worker, unanswered + 1);
      worker.postMessage({ type: "ping" } satisfies ToWorker);
    }
  }

  #die(): void {
    this.stop();
    this.listener.onDeath();
  }
}
