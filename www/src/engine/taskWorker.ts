import { messageOf } from "./problems";
import type { FromTaskWorker, ToTaskWorker } from "./protocol";
import { toolkitModule } from "./wasm";

/** A worker with the toolkit. Messages wait, in order, until it has loaded. */
export class TaskWorker {
  readonly #worker: Promise<Worker>;

  /** `onDeath` gets a message if the worker could not be loaded, and none if it crashed. */
  constructor(onMessage: (message: FromTaskWorker) => void, onDeath: (message?: string) => void) {
    this.#worker = Promise.all([import("./workers/toolkit?worker&inline"), toolkitModule()]).then(([script, wasm]) => {
      const worker = new script.default();
      worker.onmessage = ({ data }: MessageEvent<FromTaskWorker>): void => onMessage(data);
      worker.onerror = (event): void => {
        event.preventDefault();
        this.stop();
        onDeath();
      };
      worker.postMessage({ type: "load", wasm } satisfies ToTaskWorker);
      return worker;
    });
    this.#worker.catch((error: unknown) => onDeath(messageOf(error)));
  }

  post(message: ToTaskWorker): void {
    this.#worker.then((worker) => worker.postMessage(message)).catch(() => {});
  }

  stop(): void {
    this.#worker.then((worker) => worker.terminate()).catch(() => {});
  }
}
