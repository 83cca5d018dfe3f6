/** Every message between the page, the sampling workers and the collecting worker. */
import type { Dataset, PriorCurves, Problem, Settings, Snapshot } from "../settings/types";

export const CHAINS = 4;

/** The chosen model, and the same priors with nothing pooled. Each slot keeps its own chains. */
export type Slot = "chosen" | "unpooled";

/** Ids only grow, so a message about an older job is known as such. */
export interface Job {
  id: number;
  slot: Slot;
  data: Dataset;
  settings: Settings;
}

export type ToWorker =
  | { type: "be-sampler"; wasm: WebAssembly.Module; chains: number[]; collector: MessagePort }
  | { type: "be-collector"; wasm: WebAssembly.Module; samplers: MessagePort[] }
  | { type: "start"; job: Job }
  /** The jobs to spend time on. With none, a sampler rests. */
  | { type: "run"; ids: number[] }
  | { type: "ping" };

/** The collector answers draws with their buffer, to be used again. */
export type ToCollector =
  | { type: "open"; job: Job; warmStarted: boolean }
  | { type: "draws"; slot: Slot; id: number; chain: number; draws: Float64Array<ArrayBuffer> };

export interface Result {
  id: number;
  slot: Slot;
  settings: Settings;
  warmStarted: boolean;
  snapshot: Snapshot;
  /** Empty for the unpooled slot. */
  priors: PriorCurves[];
}

export type FromWorker =
  { type: "result"; result: Result } | { type: "refused"; id: number; problem: Problem } | { type: "pong" };
