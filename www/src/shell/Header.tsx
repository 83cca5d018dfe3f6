import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { NOT_LOADED } from "../engine/problems";
import { useSession } from "../hooks/session";
import { useStore } from "../hooks/useStore";
import { VIEWS } from "../views";
import { SourceChoice } from "./SourceChoice";
import { Tabs } from "./Tabs";
import { canStep, step } from "./undo";

export function Header(): JSX.Element {
  const session = useSession();
  const { workspace, route, pageState } = session;
  const [{ view, home, present, embed }, { notice }] = [useStore(route), useStore(pageState)];
  const [dialog, setDialog] = useState<JSX.Element | null>(null);
  const share = (): void =>
    void import("./ShareDialog").then(
      ({ ShareDialog }) => setDialog(<ShareDialog onClose={() => setDialog(null)} />),
      () => pageState.tell(NOT_LOADED),
    );
  useStore(workspace);
  const stepButton = (direction: "undo" | "redo", label: string): JSX.Element => (
    <button
      class={`reset ${direction}`}
      aria-label={label}
      title={label}
      disabled={!canStep(session, direction)}
      onClick={() => step(session, direction)}
    >
      <svg width="16" height="14" viewBox="0 0 16 14" aria-hidden="true">
        <path d="M5.5 1.5L2 5l3.5 3.5M2.5 5H10a3.75 3.75 0 0 1 0 7.5H6" />
      </svg>
    </button>
  );
  return (
    <header>
      <h1>Shoal</h1>
      {!present && !embed && (
        <>
          <Tabs />
          {route.view.of === "assessment" && <SourceChoice />}
          <span class="history">
            {stepButton("undo", "Undo")}
            {stepButton("redo", "Redo")}
          </span>
          <button onClick={share}>Share</button>
        </>
      )}
      {present && (
        <p class="tagline">
          {route.view.rail === "priors" && "Medians and 95% intervals. The keys 1 to 7 choose a scenario."}
        </p>
      )}
      {(embed || present) && view !== home && (
        <a href={route.href({ view: home })}>Back to {VIEWS.find(({ name }) => name === home)?.title}</a>
      )}
      {embed ? (
        <button class="link open-whole" onClick={share}>
          Open in full
        </button>
      ) : (
        <button class="present" onClick={() => route.go({ present: !present })}>
          {present ? "Leave" : "Present"}
        </button>
      )}
      {notice && (
        <p class="notice" role="alert">
          <span>{notice}</span> <button onClick={() => pageState.tell(null)}>Dismiss</button>
        </p>
      )}
      {dialog}
    </header>
  );
}
