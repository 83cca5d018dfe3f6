/** A sampling worker: runs its share of the chains in short slices. */
import { type CheckedModel, Sampler } from "../wasm/engine";
import { checkedModel } from "./models";
import { asProblem } from "./problems";
import type { FromWorker, Job, Slot, ToCollector } from "./protocol";

const SLICE_MS = 6;

interface Chain {
  slot: Slot;
  number: number;
  sampler: Sampler;
  /** The job that it is set up for. */
  id: number;
}

export class Sampling {
  readonly #chains: Chain[] = [];
  /** Unlike a timer, a message to oneself lets other messages in without a delay. */
  readonly #wakeUp = new MessageChannel();
  /** Left to the garbage collector, tens of megabytes of used buffers would pile up. */
  readonly #spares: ArrayBuffer[] = [];
  #running: number[] = [];
  #awake = false;
  #turn = 0;

  constructor(
    private readonly numbers: number[],
    private readonly collector: MessagePort,
    private readonly reply: (message: FromWorker) => void,
  ) {
    this.#wakeUp.port1.onmessage = () => this.#slice();
    collector.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => this.#spares.push(data);
  }

  start(job: Job): void {
    const model = checkedModel(job.data, job.settings);
    try {
      const warm = this.numbers.map((number) => this.#setUp(job, number, model).isWarmStarted());
      this.#send({ type: "open", job, warmStarted: warm.includes(true) });
    } catch (error) {
      this.reply({ type: "refused", id: job.id, problem: asProblem(error) });
    } finally {
      model.free();
    }
  }

  run(ids: number[]): void {
    this.#running = ids;
    if (!this.#awake) this.#wakeUp.port2.postMessage(null);
    this.#awake = true;
  }

  #setUp({ slot, id }: Job, number: number, model: CheckedModel): Sampler {
    const chain = this.#chains.find((candidate) => candidate.slot === slot && candidate.number === number);
    if (chain) {
      chain.sampler.retarget(model);
      chain.id = id;
      return chain.sampler;
    }
    const sampler = new Sampler(model, number);
    this.#chains.push({ slot, number, sampler, id });
    return sampler;
  }

  #slice(): void {
    const active = this.#chains.filter((chain) => this.#running.includes(chain.id));
    const chain = active[this.#turn++ % active.length];
    this.#awake = chain !== undefined;
    if (!chain) return;
    const end = performance.now() + SLICE_MS;
    do chain.sampler.sweep();
    while (performance.now() < end);
    if (chain.sampler.waiting() > 0) this.#deliver(chain);
    this.#wakeUp.port2.postMessage(null);
  }

  #deliver({ sampler, slot, id, number }: Chain): void {
    const [spare, bytes] = [this.#spares.pop(), sampler.waiting() * Float64Array.BYTES_PER_ELEMENT];
    const buffer = spare && spare.byteLength >= bytes ? spare : new ArrayBuffer(2 * bytes);
    const draws = new Float64Array(buffer, 0, sampler.waiting());
    sampler.takeDraws(draws);
    this.#send({ type: "draws", slot, id, chain: number, draws }, [buffer]);
  }

  #send(message: ToCollector, transfer: Transferable[] = []): void {
    this.collector.postMessage(message, transfer);
  }
}
