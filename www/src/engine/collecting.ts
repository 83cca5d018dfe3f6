/** The collecting worker: gathers the draws of all chains, and sums them up for the page. */
import type { PriorCurves, Stage } from "../settings/types";
import { type CheckedModel, Collector } from "../wasm/engine";
import { checkedModel } from "./models";
import { FULL_EFFORT, type FromWorker, type Job, QUICK_EFFORT, type Slot, type ToCollector } from "./protocol";

const [FINAL_ESS, ANCHOR_ESS] = [4000, 1500];
/** Drawing takes time from sampling, so a result that changes no verdict is reported no oftener than this. */
const REPORT_EVERY_MS = 600;

interface Collection {
  job: Job;
  warmStarted: boolean;
  model: CheckedModel;
  collector: Collector;
  priors: PriorCurves[];
  reported?: { stage: Stage; time: number };
}

function showsPriors(slot: Slot): boolean {
  return slot === "chosen" || slot === "baseline";
}

/** Gives a function that hands out the draws of the chosen fit. */
export function collect(
  samplers: MessagePort[],
  reply: (message: FromWorker) => void,
): (id: number) => Float64Array | null {
  const collections = new Map<Slot, Collection>();

  function open(job: Job, warmStarted: boolean): void {
    const old = collections.get(job.slot);
    // Every sampler announces the job.
    if (old && old.job.id >= job.id) return;
    old?.model.free();
    old?.collector.free();
    const model = checkedModel(job.data, job.settings);
    const priors = showsPriors(job.slot) ? model.priorCurves(QUICK_EFFORT) : [];
    const collector = new Collector(model, job.slot === "wide" ? ANCHOR_ESS : FINAL_ESS, job.slot === "chosen");
    collections.set(job.slot, { job, warmStarted, model, collector, priors });
  }

  function report(collection: Collection): void {
    const {
      job: { id, slot, settings },
      warmStarted,
      model,
      collector,
      reported,
    } = collection;
    const [stage, time] = [collector.stage(), performance.now()];
    if (reported?.stage === stage && time - reported.time < REPORT_EVERY_MS) return;
    collection.reported = { stage, time };
    const snapshot = collector.snapshot();
    if (!snapshot) return;
    const priors = showsPriors(slot) && stage === "finished" ? model.priorCurves(FULL_EFFORT) : collection.priors;
    const isAnchor =
      reported?.stage !== stage &&
      (stage === "refining" || stage === "finished") &&
      (slot === "chosen" || slot === "wide");
    reply({
      type: "result",
      result: { id, slot, settings, warmStarted, snapshot, priors },
      anchor: isAnchor ? collector.anchor() : null,
    });
  }

  for (const port of samplers) {
    port.onmessage = ({ data: message }: MessageEvent<ToCollector>): void => {
      if (message.type === "open") return open(message.job, message.warmStarted);
      const collection = collections.get(message.slot);
      if (collection?.job.id === message.id && collection.collector.append(message.chain, message.draws)) {
        report(collection);
      }
      port.postMessage(message.draws.buffer, [message.draws.buffer]);
    };
  }
  return (id) =>
    collections.get("chosen")?.job.id === id ? (collections.get("chosen")?.collector.packed() ?? null) : null;
}
