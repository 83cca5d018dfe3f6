import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { openText } from "../components/import/intake";
import { NOT_LOADED, messageOf } from "../engine/problems";
import { useSession } from "../hooks/session";
import { useStore } from "../hooks/useStore";
import { storedText } from "../state/storage";
import { Tabs } from "./Tabs";

export function Header(): JSX.Element {
  const { workspace, route, pageState } = useSession();
  const [{ present, embed }, { notice }] = [useStore(route), useStore(pageState)];
  const [dialog, setDialog] = useState<JSX.Element | null>(null);
  const share = (): void =>
    void import("./ShareDialog").then(
      ({ ShareDialog }) => setDialog(<ShareDialog onClose={() => setDialog(null)} />),
      () => pageState.tell(NOT_LOADED),
    );
  useStore(workspace);
  const step = (direction: "undo" | "redo", label: string): JSX.Element => (
    <button
      class={`reset ${direction}`}
      aria-label={label}
      title={label}
      disabled={!workspace.history.can(direction)}
      onClick={() => workspace.step(direction)}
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
            {step("undo", "Undo")}
            {step("redo", "Redo")}
          </span>
          <button onClick={share}>Share</button>
        </>
      )}
      {present && (
        <p class="tagline">
          {route.view.rail === "priors" && "Medians and 95% intervals. The keys 1 to 7 choose a scenario."}
        </p>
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

function SourceChoice(): JSX.Element {
  const { workspace, route, pageState } = useSession();
  const { source } = workspace.state.project;
  const { examples, design, designSettings } = workspace.catalogue;
  const [hadOwn, setHadOwn] = useState(() => storedText("own") !== null);
  const value = source.kind === "example" ? source.name : source.kind;
  function choose(select: HTMLSelectElement): void {
    const name = select.value;
    const example = examples.find(({ about }) => about.name === select.value);
    select.value = value;
    setHadOwn(hadOwn || source.kind === "own");
    if (example) workspace.start({ kind: "example", name }, example.settings);
    else if (name === "simulated") workspace.start({ kind: "simulated", design }, designSettings);
    else if (name === "load") route.go({ view: "data" });
    else
      openText("The stored project", storedText("own") ?? "").then(
        (project) => workspace.open(project),
        (error: unknown) =>
          pageState.tell(
            storedText("own") ? messageOf(error) : "This browser no longer has those data. Undo may bring them back.",
          ),
      );
  }
  return (
    <select class="source" aria-label="Data" value={value} onChange={(event) => choose(event.currentTarget)}>
      {examples.map(({ about: { name, title } }) => (
        <option key={name} value={name}>
          {title}
        </option>
      ))}
      <option value="simulated">Simulated stocks</option>
      {(source.kind === "own" || hadOwn) && (
        <option value="own">{source.kind === "own" ? source.title : "Your last data"}</option>
      )}
      <option value="load">Load your own…</option>
    </select>
  );
}
