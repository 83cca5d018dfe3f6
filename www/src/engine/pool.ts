import { CHAINS, type FromWorker, type ToWorker } from "./protocol";
import EngineWorker from "./worker?worker&inline";

const PING_MS = 500;

export interface PoolListener {
  onMessage(message: Exclude<FromWorker, { type: "pong" | "draws" }>): void;
  onDeath(): void;
}

/** The sampling workers and the one that collects their draws. If any dies, the whole pool is given up. */
export class Pool {
  readonly #samplers: Worker[];
  readonly #collector: Worker;
  /** Those who wait for draws, in the order in which they asked. */
  readonly #askers: ((draws: Float64Array | null) => void)[] = [];
  /** Pings that each worker has left unanswered. Counting them, not the clock, survives a sleeping laptop. */
  readonly #silence = new Map<Worker, number>();
  #watch: number | undefined;
  #patience = Infinity;

  constructor(
    private readonly wasm: Promise<WebAssembly.Module>,
    private readonly listener: PoolListener,
  ) {
    // Each worker gets equally many chains, since the slowest chain sets the pace.
    const count = [4, 2].find((workers) => workers <= navigator.hardwareConcurrency) ?? 1;
    const channels = Array.from({ length: count }, () => new MessageChannel());
    this.#samplers = channels.map(({ port1 }, worker) => {
      const chains = Array.from({ length: CHAINS / count }, (_, turn) => worker + turn * count);
      return this.#spawn((wasm) => ({ type: "be-sampler", wasm, chains, collector: port1 }), [port1]);
    });
    const samplers = channels.map(({ port2 }) => port2);
    this.#collector = this.#spawn((wasm) => ({ type: "be-collector", wasm, samplers }), samplers);
  }

  tellSamplers(message: ToWorker): void {
    for (const worker of this.#samplers) this.#post(worker, () => message);
  }

  draws(id: number): Promise<Float64Array | null> {
    this.#post(this.#collector, () => ({ type: "want-draws", id }));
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

  /** Workers start up while the engine is still loading. Their messages wait for it, in order. */
  #post(worker: Worker, message: (wasm: WebAssembly.Module) => ToWorker, ports: MessagePort[] = []): void {
    // A failed load is reported by whoever began it.
    this.wasm.then((wasm) => worker.postMessage(message(wasm), ports)).catch(() => this.rest());
  }

  #spawn(role: (wasm: WebAssembly.Module) => ToWorker, ports: MessagePort[]): Worker {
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
    this.#post(worker, role, ports);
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
    this.rest();
    for (const worker of this.#silence.keys()) {
      worker.onmessage = worker.onerror = null;
      worker.terminate();
    }
    this.listener.onDeath();
    for (const asker of this.#askers) asker(null);
  }
}
