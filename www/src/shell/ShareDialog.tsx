import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../engine/problems";
import { loadToolkit } from "../engine/wasm";
import { ASSESSMENT_VIEWS } from "../state/route";
import type { Project, Source } from "../state/types";
import { delimited, save, saveCsv } from "../export/files";
import { projectText } from "../state/storage";
import { Tick } from "../components/Section";
import { useSession } from "../hooks/session";
import { useStore } from "../hooks/useStore";
import { examination } from "../hooks/useTasks";

/** Mail and chat programs often cut longer ones. */
const SAFE_LINK = 8000;

function withoutOwnData(project: Project): Project {
  const withheld = <Item,>(source: Source<Item>): Source<Item> =>
    source.kind === "own" ? { kind: "withheld", title: source.title } : source;
  return {
    ...project,
    source: withheld(project.source),
    combiningSource: withheld(project.combiningSource),
    gillnetSource: withheld(project.gillnetSource),
  };
}

export function ShareDialog({ onClose }: { onClose(this: void): void }): JSX.Element {
  const session = useSession();
  const dialog = useRef<HTMLDialogElement>(null);
  const { workspace, engine, tasks, route } = session;
  const [{ project, about, data }, { drawn }] = [useStore(workspace), useStore(engine)];
  const [withData, setWithData] = useState(route.state.embed);
  const [parameter, setParameter] = useState("");
  const [said, say] = useState("");
  useLayoutEffect(() => dialog.current?.showModal(), []);
  useEffect(() => engine.needDraws(), [engine]);
  useEffect(() => {
    setParameter("");
    loadToolkit()
      .then((toolkit) => setParameter(toolkit.linkParameter(withData ? project : withoutOwnData(project))))
      .catch((error: unknown) => say(messageOf(error)));
  }, [project, withData]);

  const address = (embed: boolean): string =>
    parameter && location.href.replace(/#.*/, "") + route.href({ embed }, parameter);
  const act = (label: string, action: () => Promise<void> | void, enabled: boolean): JSX.Element => (
    <button
      disabled={!enabled}
      onClick={() => {
        say("Working…");
        Promise.resolve()
          .then(action)
          .then(
            () => say(label.startsWith("Copy") ? "Copied." : "Saved."),
            (error: unknown) =>
              say(messageOf(error, label.startsWith("Copy") ? "The browser did not allow copying." : undefined)),
          );
      }}
    >
      {label}
    </button>
  );
  function ask<Outcome>(kind: "summary" | "draws"): Promise<Outcome> {
    const { settings, warmStarted, snapshot } = drawn!;
    const provenance = { data: about.title, settings, warmStarted, progress: snapshot.progress };
    return tasks.ask(examination(engine, data, drawn!, { kind, provenance }));
  }
  const copy = (text: string): Promise<void> => navigator.clipboard.writeText(text);
  const hasOwn = [project.source, project.combiningSource, project.gillnetSource].some(({ kind }) => kind === "own");
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby="share-title">
      <div class="heading">
        <h2 id="share-title">Share and save</h2>
        <button onClick={onClose}>Close</button>
      </div>
      <h3>Link</h3>
      <p class="hint">It holds this view and every setting. No server sees any of it.</p>
      <input
        type="text"
        readOnly
        aria-label="Link"
        value={address(false)}
        onFocus={(event) => event.currentTarget.select()}
      />
      {hasOwn && (
        <Tick checked={withData} onChange={setWithData}>
          Put my data in the link. Anyone who has it can then read them.
        </Tick>
      )}
      {parameter.length > SAFE_LINK && (
        <p class="hint warning">A link this long may be cut short on its way. A project file is safer.</p>
      )}
      <div class="job">
        {act("Copy link", () => copy(address(false)), !!parameter)}
        {act(
          "Copy code for a course page",
          () =>
            copy(
              `<iframe src="${address(true).replaceAll("&", "&amp;")}" title="Shoal" width="100%" height="720"></iframe>`,
            ),
          !!parameter,
        )}
        {parameter && (
          <a href={address(false)} target="_blank" rel="noreferrer">
            Open in a new tab
          </a>
        )}
      </div>
      <h3>Project</h3>
      <p class="hint">
        Data and settings in one file. Drop it on this page, or give it to <code>shoal fit --project</code>.
      </p>
      <div class="job">
        {act(
          "Save project",
          () => save(`${about.title}.json`, projectText(project, workspace.catalogue.version), "application/json"),
          true,
        )}
      </div>
      {route.state.view in ASSESSMENT_VIEWS && (
        <>
          <h3>Results</h3>
          <p class="hint">
            Each carries the settings, the seed and the version. Every chart has its own links for SVG, PNG and CSV.
          </p>
          <div class="job">
            {act("Save report", async () => (await import("./Report")).saveReport(session), !!drawn)}
            {act("Save summary", async () => saveCsv(`${about.title} summary`, await ask("summary")), !!drawn)}
            {act("Copy summary", async () => copy(delimited(await ask("summary"), "\t")), !!drawn)}
            {act(
              "Save draws",
              async () => save(`${about.title} draws.csv`, await ask<string>("draws"), "text/csv"),
              !!drawn,
            )}
          </div>
        </>
      )}
      <p class="said" aria-live="polite">
        {said}
      </p>
    </dialog>
  );
}
