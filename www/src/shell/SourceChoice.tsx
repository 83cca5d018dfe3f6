import type { JSX } from "preact";
import { keptLabel } from "../components/keptLabel";
import { useSession } from "../hooks/session";
import { useStore } from "../hooks/useStore";

/** The examples, the open data, and the projects that the browser has kept. */
export function SourceChoice(): JSX.Element {
  const { workspace, route, keeper, pageState } = useSession();
  const { source } = useStore(workspace).project;
  const { examples, design, designSettings } = workspace.catalogue;
  const earlier = useStore(keeper.shelf).kept.filter(({ key }) => key !== keeper.openKey);
  const value = source.kind === "example" ? source.name : source.kind;
  function choose(select: HTMLSelectElement): void {
    const name = select.value;
    const example = examples.find(({ about }) => about.name === name);
    select.value = value;
    pageState.tell(null);
    if (example) workspace.start({ kind: "example", name }, example.settings);
    else if (name === "simulated") workspace.start({ kind: "simulated", design }, designSettings);
    else if (name === "load") route.go({ view: "data" });
    else if (name !== "own") void keeper.openKept(name);
  }
  return (
    <select class="source" aria-label="Data" value={value} onChange={(event) => choose(event.currentTarget)}>
      {examples.map(({ about: { name, title } }) => (
        <option key={name} value={name}>
          {title}
        </option>
      ))}
      <option value="simulated">Simulated stocks</option>
      {source.kind === "own" && <option value="own">{source.title}</option>}
      <option value="load">Load your own…</option>
      {earlier.length > 0 && (
        <optgroup label="Your last projects">
          {earlier.map((kept) => (
            <option key={kept.key} value={kept.key}>
              {keptLabel(kept, workspace.catalogue)}
            </option>
          ))}
        </optgroup>
      )}
    </select>
  );
}
