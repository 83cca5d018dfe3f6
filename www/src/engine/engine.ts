import { stocksInUse } from "../settings/models";
import { Store } from "../settings/store";
import type { Dataset, Problem, Settings } from "../settings/types";
import type { CheckedModel } from "../wasm/shoal";
import { checkedModel } from "./models";
import { Pool } from "./pool";
import type { Job, Result, Slot } from "./protocol";
import { type EngineState, type Fit, isTrusted, stageOf } from "./state";

/** How long the newest request waits for the one before it to show something. */
const LONGEST_WAIT_MS = 500;
const MOST_RESTARTS = 3;

/** The job that a slot should be working on. */
interface Wanted {
  job: Job;
  model: CheckedModel;
  sent: boolean;
  refused: boolean;
}

/** First something to show for each fit, then a reliable chosen fit, a reliable comparison, and last refinement. */
function urgency(slot: Slot, fit: Fit): number {
  if (!fit.current) return 4;
  return { sampling: slot === "chosen" ? 3 : 2, refining: 1, finished: 0, "gave-up": 0 }[stageOf(fit)];
}

/** Keeps the workers sampling the newest settings, and holds what they have found. */
export class Engine extends Store<EngineState> {
  #pool: Pool | null;
  readonly #wanted = new Map<Slot, Wanted>();
  readonly #results = new Map<Slot, Result>();
  /** Jobs sent that have shown nothing yet. Holding the next back for them keeps curves coming during a drag. */
  readonly #inFlight = new Set<number>();
  #impatience: number | undefined;
  #data: Dataset | null = null;
  #nextId = 1;
  /** Results from before this id belong to other data. */
  #firstId = 1;
  #restarts = 0;

  constructor(private readonly wasm: Promise<WebAssembly.Module>) {
    super({ chosen: { result: null, current: false }, unpooled: null, baseline: null, problem: null, workers: "fine" });
    this.#pool = this.#newPool();
  }

  request(data: Dataset, settings: Settings): void {
    const newData = data !== this.#data;
    if (newData) {
      this.#data = data;
      this.#firstId = this.#nextId;
      this.#results.clear();
      this.#inFlight.clear();
      for (const slot of this.#wanted.keys()) this.#drop(slot);
    }
    const changed = this.#want("chosen", data, settings);
    if (settings.model === "M1") this.#drop("unpooled");
    else this.#want("unpooled", data, { ...settings, model: "M1" });
    this.#advance({
      baseline: newData ? null : this.state.baseline,
      ...(changed && { problem: null, workers: this.state.workers === "lost" ? "lost" : "fine" }),
    });
  }

  /** Keeps the present result to compare later ones with. It goes on sharpening while its settings stay. */
  pin(): void {
    if (isTrusted(this.state.chosen)) this.update({ baseline: this.state.chosen.result });
  }

  unpin(): void {
    this.update({ baseline: null });
  }

  retry(): void {
    this.#restarts = 0;
    this.#advance({ workers: "restarted" });
  }

  /** Tells whether this is a new job: settings that leave the posterior as it is make none. */
  #want(slot: Slot, data: Dataset, settings: Settings): boolean {
    const model = checkedModel(data, settings);
    if (this.#wanted.get(slot)?.model.equals(model)) {
      model.free();
      return false;
    }
    this.#drop(slot);
    this.#wanted.set(slot, { job: { id: this.#nextId++, slot, data, settings }, model, sent: false, refused: false });
    return true;
  }

  #drop(slot: Slot): void {
    this.#wanted.get(slot)?.model.free();
    this.#wanted.delete(slot);
  }

  #fit(slot: Slot): Fit {
    const result = this.#results.get(slot) ?? null;
    return { result, current: result !== null && result.id === this.#wanted.get(slot)?.job.id };
  }

  /** Sends what can be sent, shares out the workers' time, and tells the page. */
  #advance(change: Partial<EngineState> = {}): void {
    if (this.#restarts <= MOST_RESTARTS && this.#inFlight.size === 0) this.#dispatch();
    this.update({
      ...change,
      chosen: this.#fit("chosen"),
      unpooled: this.#wanted.has("unpooled") ? this.#fit("unpooled") : null,
    });
  }

  #dispatch(): void {
    const pool = (this.#pool ??= this.#newPool());
    const open = [...this.#wanted.values()].filter((wanted) => !wanted.refused);
    for (const wanted of open.filter(({ sent }) => !sent)) {
      wanted.sent = true;
      this.#inFlight.add(wanted.job.id);
      const { job } = wanted;
      pool.tellSamplers({ type: "start", job: { ...job, data: { stocks: stocksInUse(job.data, job.settings) } } });
    }
    window.clearTimeout(this.#impatience);
    if (this.#inFlight.size > 0) {
      this.#impatience = window.setTimeout(() => {
        this.#inFlight.clear();
        this.#advance();
      }, LONGEST_WAIT_MS);
    }
    const ranked = open.map(({ job }) => ({ job, rank: urgency(job.slot, this.#fit(job.slot)) }));
    const highest = Math.max(1, ...ranked.map(({ rank }) => rank));
    const jobs = ranked.filter(({ rank }) => rank === highest).map(({ job }) => job);
    pool.tellSamplers({ type: "run", ids: jobs.map(({ id }) => id) });
    if (jobs[0]) pool.watch(3000 + 300 * Math.min(50, jobs[0].data.stocks.length));
    else pool.rest();
  }

  #newPool(): Pool {
    return new Pool(this.wasm, {
      onMessage: (message) =>
        message.type === "result" ? this.#receive(message.result) : this.#refuse(message.id, message.problem),
      onDeath: () => this.#restart(),
    });
  }

  #receive(result: Result): void {
    if (result.id < this.#firstId) return;
    this.#inFlight.delete(result.id);
    this.#results.set(result.slot, result);
    const fit = this.#fit(result.slot);
    if (result.slot === "chosen" && stageOf(fit) === "finished") this.#restarts = 0;
    this.#advance(this.state.baseline?.id === result.id && isTrusted(fit) ? { baseline: result } : {});
  }

  #refuse(id: number, problem: Problem): void {
    this.#inFlight.delete(id);
    const wanted = [...this.#wanted.values()].find(({ job }) => job.id === id);
    if (wanted) wanted.refused = true;
    // With no unpooled fit to be had, the chosen one stands alone.
    if (wanted?.job.slot === "unpooled") this.#drop("unpooled");
    this.#advance(wanted?.job.slot === "chosen" ? { problem } : {});
  }

  /** The chains died with their workers, so unfinished jobs start again under new ids. */
  #restart(): void {
    this.#pool = null;
    this.#inFlight.clear();
    for (const wanted of this.#wanted.values()) {
      if (stageOf(this.#fit(wanted.job.slot)) === "finished") continue;
      wanted.job = { ...wanted.job, id: this.#nextId++ };
      wanted.sent = false;
    }
    this.#restarts += 1;
    this.#advance({ workers: this.#restarts > MOST_RESTARTS ? "lost" : "restarted" });
  }
}
