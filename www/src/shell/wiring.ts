/** What ties the parts of a session together outside any one view. */
import { readiness } from "../engine/state";
import { ASSESSMENT_VIEWS } from "../state/route";
import type { Scenario } from "../state/types";
import type { Session } from "../hooks/session";
import { isTyping } from "../components/import/intake";

/** Tasks stand back for a slider's answer, but not for a fit that takes long. */
const LONGEST_HOLD_MS = 1200;

/** The lesson has the engine to itself while it is open. */
export function follow({ workspace, engine, tasks, route }: Session): void {
  let timer: number | undefined;
  function request(): void {
    const { data, settings, project } = workspace.state;
    if (route.state.view !== "lesson") engine.request(data, settings, project.baseline);
    window.clearTimeout(timer);
    tasks.hold(readiness(engine.state) === "sampling" && route.state.view in ASSESSMENT_VIEWS);
    timer = window.setTimeout(() => tasks.hold(false), LONGEST_HOLD_MS);
  }
  workspace.subscribe(request);
  route.subscribe(request);
  engine.subscribe(() => readiness(engine.state) !== "sampling" && tasks.hold(false));
  tasks.subscribe(() => engine.yield(tasks.state.busy));
  window.addEventListener("pointerup", () => engine.resume());
  request();
}

export function listenForKeys({ workspace, route, pageState }: Session): void {
  window.addEventListener("keydown", (event) => {
    const [{ view, present }, key] = [route.state, event.key.toLowerCase()];
    if (isTyping(event) || event.altKey || document.querySelector("dialog[open]")) return;
    if (event.ctrlKey || event.metaKey) {
      if (key !== "z" && key !== "y") return;
      event.preventDefault();
      workspace.step(key === "y" || event.shiftKey ? "redo" : "undo");
    } else if (key === "escape" && present) {
      route.go({ present: false });
    } else if (/^[1-7]$/.test(key) && view in ASSESSMENT_VIEWS && view !== "data") {
      pageState.tell(workspace.chooseScenario(`S${key}` as Scenario)?.message ?? null);
    }
  });
}
