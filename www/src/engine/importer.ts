import { Store } from "../state/store";
import type { Edit, Problem, Purpose, Review, Row } from "../state/types";
import { messageOf, problem } from "./problems";
import type { ImportRequest } from "./protocol";
import { TaskWorker } from "./taskWorker";
import { workbookModule } from "./wasm";

/** Of .xlsx and .ods, and of .xls. */
const WORKBOOK_STARTS = ["80,75,3,4", "208,207,17,224"];

export interface ImporterState {
  review: Review | null;
  busy: boolean;
  /** Why files could not be added. */
  refusals: string[];
}

/** Files on their way in. Nothing here touches the open project. */
export class Importer extends Store<ImporterState> {
  readonly #waiting = new Map<number, [(outcome: unknown) => void, (problem: Problem) => void]>();
  /** What has gone in so far, to be done again if a damaged file takes the worker down. */
  readonly #done: ImportRequest[] = [];
  #worker: TaskWorker | undefined;
  #nextId = 1;
  #queue = Promise.resolve();
  #pending = 0;

  /** `amends` says that these tables add to the open data, or edit them. */
  constructor(
    readonly purpose: Purpose,
    readonly amends: boolean,
    private readonly mostBytes: number,
  ) {
    super({ review: null, busy: true, refusals: [] });
  }

  add(files: File[]): void {
    this.update({ refusals: [] });
    for (const file of files) {
      this.#change(`${file.name} could not be read. Save it again, as CSV or .xlsx.`, async () => {
        // One byte past the limit is enough for the reader to refuse it.
        const bytes = new Uint8Array(await file.slice(0, this.mostBytes + 1).arrayBuffer());
        const isWorkbook = WORKBOOK_STARTS.includes(bytes.subarray(0, 4).join());
        return { type: "file", name: file.name, bytes, workbook: isWorkbook ? await workbookModule() : null };
      });
    }
  }

  edit(edit: Edit): void {
    this.#change("That change could not be made.", () => Promise.resolve({ type: "edit", edit }));
  }

  rows(table: number, from: number): Promise<Row[]> {
    return this.#ask({ type: "rows", table, from });
  }

  close(): void {
    this.#worker?.stop();
  }

  #change(failure: string, prepare: () => Promise<ImportRequest>): void {
    const refuse = (error: unknown): void =>
      this.update({ refusals: [...this.state.refusals, messageOf(error, failure) || failure] });
    this.#pending += 1;
    this.update({ busy: true });
    this.#queue = this.#queue.then(async () => {
      await prepare()
        .then((request) => this.#ask(request).then(() => this.#done.push(request)))
        .catch(refuse);
      if (--this.#pending > 0) return;
      await this.#ask<Review>({ type: "review", purpose: this.purpose }).then(
        (review) => this.update({ review }),
        refuse,
      );
      this.update({ busy: this.#pending > 0 });
    });
  }

  #ask<Outcome>(request: ImportRequest): Promise<Outcome> {
    const worker = (this.#worker ??= this.#spawn());
    const id = this.#nextId++;
    worker.post({ type: "import", id, request });
    return new Promise((resolve, reject) => this.#waiting.set(id, [resolve as (outcome: unknown) => void, reject]));
  }

  #spawn(): TaskWorker {
    const worker = new TaskWorker(
      ({ id, outcome, problem }) => {
        const [resolve, reject] = this.#waiting.get(id) ?? [];
        this.#waiting.delete(id);
        if (problem) reject?.(problem);
        else resolve?.(outcome);
      },
      (message = "") => {
        this.#worker = undefined;
        for (const [, reject] of this.#waiting.values()) reject(problem(message));
        this.#waiting.clear();
      },
    );
    for (const request of this.#done) worker.post({ type: "import", id: 0, request });
    return worker;
  }
}
