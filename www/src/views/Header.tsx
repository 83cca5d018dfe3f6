import type { JSX } from "preact";
import type { Workspace } from "../settings/workspace";
import { useStore } from "./useStore";

export function Header({ workspace }: { workspace: Workspace }): JSX.Element {
  const { example } = useStore(workspace);
  return (
    <header>
      <h1>Shoal</h1>
      <p class="tagline">Drag a prior and watch the stock assessment move.</p>
      <label class="source">
        Data
        <select value={example.name} onChange={(event) => workspace.openExample(event.currentTarget.value)}>
          {workspace.catalogue.examples.map(({ about: { name, title } }) => (
            <option key={name} value={name}>
              {title}
            </option>
          ))}
        </select>
      </label>
    </header>
  );
}
