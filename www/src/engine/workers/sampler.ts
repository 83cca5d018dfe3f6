/** The script of a sampling worker. */
import { initSync } from "../../wasm/engine";
import type { FromWorker, ToWorker } from "../protocol";
import { Sampling } from "./sampling";

function reply(message: FromWorker, transfer: Transferable[] = []): void {
  self.postMessage(message, { transfer });
}

const sampling = new Sampling(reply);

self.onmessage = ({ data: message }: MessageEvent<ToWorker>): void => {
  switch (message.type) {
    case "load":
      return void initSync({ module: message.wasm });
    case "want-draws": {
      const draws = sampling.draws(message.id);
      return reply({ type: "draws", draws }, draws ? [draws.buffer] : []);
    }
    case "start":
      return sampling.start(message.job);
    case "run":
      return sampling.run(message.ids);
    case "ping":
      return reply({ type: "pong" });
  }
};
