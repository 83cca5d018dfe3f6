/** What ties the parts of a session together outside any one view. */
import { isTyping } from "../components/import/intake";
import { readiness } from "../engine/state";
import type { Session } from "../hooks/session";
import { comparedRun } from "../state/runs";
import type { Scenario } from "../state/types";
import { step } from "./undo";

/** Tasks stand back for a slider's answer, but not for a fit that takes long. */
const LONGEST_HOLD_MS = 1200;

const TURNS: Record<string, number> = { arrowright: 1, pagedown: 1, arrowleft: -1, pageup: -1 };

/** The lesson has the engine to itself while it is open. */
export function follow({ workspace, engine, tasks, route, pageState }: Session): void {
  let timer: number | undefined;
  function request(): void {
    const { id, data, settings } = workspace.state;
    if (route.state.view !== "lesson")
      engine.request(data, settings, comparedRun(workspace)?.settings, route.state.stock, id);
    window.clearTimeout(timer);
    tasks.hold(readiness(engine.state) === "sampling" && route.view.of === "assessment");
    timer = window.setTimeout(() => tasks.hold(false), LONGEST_HOLD_MS);
  }
  workspace.subscribe(request);
  route.subscribe(request);
  // A stock that was opened is the one that the other views then show.
  route.subscribe(() => route.state.stock && pageState.pick(route.state.stock));
  if (route.state.stock) pageState.pick(route.state.stock);
  engine.subscribe(() => readiness(engine.state) !== "sampling" && tasks.hold(false));
  tasks.subscribe(() => engine.yield(tasks.state.busy));
  window.addEventListener("pointerup", () => engine.resume());
  request();
}

export function listenForKeys(session: Session): void {
  const { workspace, route, pageState } = session;
  window.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (isTyping(event) || event.altKey || document.querySelector("dialog[open]")) return;
    if (event.ctrlKey || event.metaKey) {
      if (key !== "z" && key !== "y") return;
      event.preventDefault();
      step(session, key === "y" || event.shiftKey ? "redo" : "undo");
    } else if (key === "escape" && route.state.present) {
      route.go({ present: false });
    } else if (route.state.view === "lesson" && key in TURNS) {
      // The arrows belong to a slider that has the focus, and the Page keys are a clicker's.
      if (key.startsWith("arrow") && event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      route.go({ step: route.state.step + TURNS[key]! });
    } else if (/^[1-7]$/.test(key) && route.view.rail === "priors") {
      pageState.tell(workspace.chooseScenario(`S${key}` as Scenario)?.message ?? null);
    }
  });
}
