/** The one worker script. Its first message gives it a role. */
import { initSync } from "../wasm/engine";
import { collect } from "./collecting";
import type { FromWorker, ToWorker } from "./protocol";
import { Sampling } from "./sampling";

let sampling: Sampling | undefined;
let drawsOf: ((id: number) => Float64Array | null) | undefined;

function reply(message: FromWorker): void {
  self.postMessage(message);
}

self.onmessage = ({ data: message }: MessageEvent<ToWorker>): void => {
  switch (message.type) {
    case "be-sampler":
      initSync({ module: message.wasm });
      sampling = new Sampling(message.chains, message.collector, reply);
      return;
    case "be-collector":
      initSync({ module: message.wasm });
      drawsOf = collect(message.samplers, reply);
      return;
    case "want-draws": {
      const draws = drawsOf?.(message.id) ?? null;
      return self.postMessage({ type: "draws", draws } satisfies FromWorker, { transfer: draws ? [draws.buffer] : [] });
    }
    case "start":
      return sampling?.start(message.job);
    case "run":
      return sampling?.run(message.ids);
    case "ping":
      return reply({ type: "pong" });
  }
};
