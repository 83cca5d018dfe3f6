/** How views ask for work. What they get back is for their present settings, or says that it is stale. */
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Result } from "../engine/protocol";
import { type Order, type Progress, orderKey } from "../engine/tasks";
import type { Problem, Question, Task } from "../state/types";
import { type Session, useSession } from "./session";
import { useStore } from "./useStore";

/** While a slider moves, a task gets this long to show something before the newest takes its place. */
const PATIENCE_MS = 300;

export function useOrders<Outcome>(orders: Order[]): Progress<Outcome>[] {
  const { tasks } = useSession();
  const keys = orders.map(orderKey);
  const all = keys.join();
  const latest = useRef(orders);
  latest.current = orders;
  useStore(tasks);
  useLayoutEffect(() => tasks.order(latest.current), [tasks, all]);
  return keys.map((key) => tasks.progress(key));
}

export interface Shown<Outcome> {
  /** The newest there is, kept on show until the next arrives. */
  outcome: Outcome | null;
  stale: boolean;
  /** Whether a newer one is on its way. */
  busy: boolean;
  done: boolean;
  problem: Problem | null;
}

/** The last outcome is dropped when `subject` changes, since it is then about something else. */
export function useOrder<Outcome>(order: Order | null, subject: unknown): Shown<Outcome> {
  const wanted = order && orderKey(order);
  const now = performance.now();
  const held = useRef({ order, since: now, subject, outcome: null as Outcome | null, waiting: false }).current;
  const [, wake] = useState(0);
  if (held.subject !== subject) Object.assign(held, { subject, outcome: null, waiting: false });
  const isOther = (): boolean => (held.order && orderKey(held.order)) !== wanted;
  if (isOther() && (!held.waiting || !order || now - held.since >= PATIENCE_MS))
    Object.assign(held, { order, since: now });
  const [progress] = useOrders<Outcome>(held.order ? [held.order] : []);
  held.waiting = !!progress && !progress.done && progress.outcome === null;
  held.outcome = progress?.problem ? null : (progress?.outcome ?? held.outcome);
  const behind = isOther();
  const delay = held.waiting ? PATIENCE_MS : 0;
  useEffect(() => {
    const timer = behind ? window.setTimeout(() => wake(performance.now()), delay) : undefined;
    return () => window.clearTimeout(timer);
  }, [behind, delay, held.since]);
  const stale = behind || !progress?.outcome;
  return {
    outcome: held.outcome,
    stale,
    busy: stale && !!order && (behind || !progress?.done),
    done: !behind && !!progress?.done,
    problem: behind ? null : (progress?.problem ?? null),
  };
}

export function useTask<Outcome>(task: Task | null, subject: unknown): Shown<Outcome> {
  return useOrder(task && { task }, subject);
}

export function examination({ engine, workspace }: Session, result: Result, question: Question): Order {
  const { id, settings, snapshot, acceptance = [] } = result;
  const { data: stocks, about } = workspace.state;
  return {
    task: { kind: "examine", stocks, settings, unit: about.unit, acceptance, question },
    draws: { name: `${id} ${snapshot.progress.stage}`, fetch: () => engine.draws(id) },
  };
}

/** Asks about the live fit's draws: when they can first be trusted, and again when they are complete. */
export function useExamined<Outcome>(question: Question): Shown<Outcome> {
  const session = useSession();
  const { engine, workspace } = session;
  const [{ drawn, problem }, { id, data }] = [useStore(engine), useStore(workspace)];
  useEffect(() => engine.needDraws(), [engine]);
  const subject = [id, data.map(({ name }) => name), "stock" in question && question.stock, problem?.message].join();
  const shown = useOrder<Outcome>(drawn && examination(session, drawn, question), subject);
  // Sharper draws under the same settings do not make the last answer stale.
  const asked = JSON.stringify([drawn?.id, question]);
  const answered = useRef("");
  if (!shown.stale) answered.current = asked;
  return {
    ...shown,
    stale: answered.current !== asked || drawn?.snapshot.progress.stage === "gave-up",
    busy: answered.current !== asked && !(problem ?? shown.problem),
    problem: problem ?? shown.problem,
  };
}
