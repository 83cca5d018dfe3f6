import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Engine } from "../engine/engine";
import { readiness } from "../engine/state";
import type { Workspace } from "../settings/workspace";
import { Controls } from "./controls/Controls";
import { Header } from "./Header";
import { Results } from "./Results";
import { useStore } from "./useStore";

export function App({ workspace, engine }: { workspace: Workspace; engine: Engine }): JSX.Element {
  const state = useStore(engine);
  // These follow the workspace by themselves, and need not be drawn again for every result.
  const header = useMemo(() => <Header workspace={workspace} />, [workspace]);
  const controls = useMemo(() => <Controls workspace={workspace} />, [workspace]);
  return (
    <>
      {header}
      <main data-state={readiness(state)} class="explorer">
        {controls}
        <Results workspace={workspace} engine={engine} state={state} />
      </main>
    </>
  );
}
