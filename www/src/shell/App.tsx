import type { ComponentChildren, JSX } from "preact";
import { useEffect, useErrorBoundary, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { NOT_LOADED } from "../engine/problems";
import { readiness } from "../engine/state";
import { loadToolkit } from "../engine/wasm";
import { Controls } from "../components/priors/Controls";
import { ShownSettings } from "../hooks/useRefusal";
import { Results } from "../views/explore/ExploreView";
import { Waiting } from "../components/Section";
import { type Session, SessionContext, useSession } from "../hooks/session";
import { Header } from "./Header";
import { useStore } from "../hooks/useStore";

/** Drawn first without its controls, and then `whole`: at once it would be a long task. */
export function App({ session, whole }: { session: Session; whole: boolean }): JSX.Element {
  const shown = useMemo(() => () => session.workspace.state.project, [session]);
  return (
    <SessionContext.Provider value={session}>
      <ShownSettings.Provider value={shown}>
        <Header />
        <Main whole={whole} />
      </ShownSettings.Provider>
    </SessionContext.Provider>
  );
}

function Main({ whole }: { whole: boolean }): JSX.Element {
  const { workspace, engine, route } = useSession();
  const [state, { view, present, embed }] = [useStore(engine), useStore(route)];
  // These follow the workspace by themselves, and need not be drawn again for every result.
  const controls = useMemo(() => <Controls workspace={workspace} />, [workspace]);
  const other = useMemo(() => <OtherView key={view} />, [view]);
  useLayoutEffect(() => {
    document.documentElement.classList.toggle("presenting", present);
    document.documentElement.classList.toggle("embedded", embed);
  }, [present, embed]);
  useEffect(() => window.scrollTo(0, 0), [view]);
  const hasRail = !["data", "combine", "gillnet", "lesson"].includes(view);
  return (
    <main data-state={readiness(state)} data-view={view} class={view === "data" || view === "lesson" ? "" : "explorer"}>
      {hasRail && whole && controls}
      <Guarded key={view}>{view === "explore" ? <Results workspace={workspace} state={state} /> : other}</Guarded>
    </main>
  );
}

/** A fault in one view leaves the others, and the project, as they are. */
function Guarded({ children }: { children: ComponentChildren }): JSX.Element {
  const [error] = useErrorBoundary((fault) => console.error(fault)) as [unknown, unknown];
  const message = "This view met a fault of its own. Your data and settings are safe; open another view and come back.";
  return error ? (
    <div class="view">
      <Waiting problem={{ message }} />
    </div>
  ) : (
    <>{children}</>
  );
}

let loaded: JSX.Element | null = null;

/** Every view but the first is loaded when it is first opened. */
function OtherView(): JSX.Element {
  const [failed, setFailed] = useState<boolean | null>(null);
  useEffect(() => {
    if (loaded) return;
    Promise.all([import("./OtherViews"), loadToolkit()])
      .then(([{ OtherViews }, toolkit]) => (loaded = <OtherViews toolkit={toolkit} />))
      .then(
        () => setFailed(false),
        () => setFailed(true),
      );
  }, []);
  return (
    loaded ?? (
      <div class="view">
        <Waiting problem={failed ? { message: NOT_LOADED } : null} />
      </div>
    )
  );
}
