/** How files, pasted tables, links and stored projects come in. A failure leaves the open project as it is. */
import { Importer } from "../../engine/importer";
import { messageOf } from "../../engine/problems";
import { loadToolkit } from "../../engine/wasm";
import type { Session } from "../../hooks/session";
import { fragment } from "../../state/route";
import { store, storedText } from "../../state/storage";
import type { Project } from "../../state/types";

const STORE_AFTER_MS = 300;

export async function openText(name: string, text: string): Promise<Project> {
  return (await loadToolkit()).openProject(name, new TextEncoder().encode(text));
}

async function open({ workspace, pageState, route }: Session, load: () => Promise<Project>): Promise<boolean> {
  try {
    const project = await load();
    pageState.review(null);
    pageState.tell(workspace.open(project)?.message ?? null);
    if (project.source.kind === "withheld" && route.view.of === "assessment") route.go({ view: "data" });
    return true;
  } catch (error) {
    pageState.tell(messageOf(error));
    return false;
  }
}

/** Opens a review for the view's kind of data, or gives the one that is open. */
export function importer({ workspace, pageState, route }: Session, amends = false): Importer {
  const purpose = route.view.of ?? "assessment";
  if (pageState.state.importer?.purpose !== purpose)
    pageState.review(new Importer(purpose, amends, workspace.catalogue.mostBytes));
  if (purpose === "assessment") route.go({ view: "data", present: false });
  return pageState.state.importer!;
}

export async function takeFiles(session: Session, files: File[]): Promise<void> {
  const start = await files[0]
    ?.slice(0, 20)
    .text()
    .catch(() => "");
  const [first] = files;
  if (first && start?.trimStart().startsWith("{")) {
    const bytes = (): Promise<ArrayBuffer> => first.slice(0, session.workspace.catalogue.mostBytes + 1).arrayBuffer();
    await open(session, async () => (await loadToolkit()).openProject(first.name, new Uint8Array(await bytes())));
  } else if (first) {
    importer(session).add(files);
  }
}

let pasted = 0;

export function takeText(session: Session, text: string): void {
  void takeFiles(session, [new File([text], `Pasted table ${++pasted}`)]);
}

export function isTyping({ target }: Event): boolean {
  return (
    target instanceof Element &&
    target.matches("textarea, select, input:not([type=range], [type=radio], [type=checkbox], [type=file])")
  );
}

export function listenForFiles(session: Session): void {
  window.addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  window.addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void takeFiles(session, [...event.dataTransfer.files]);
  });
  window.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (isTyping(event)) return;
    // A spreadsheet puts a picture of the cells on the clipboard too.
    if (text.trim().includes("\n")) takeText(session, text);
    else void takeFiles(session, [...(event.clipboardData?.files ?? [])]);
  });
}

/** Opens the address's project, or else the one that this tab had, and from then on keeps it. */
export async function restore(session: Session): Promise<void> {
  const { workspace, route, pageState } = session;
  const openLink = async (): Promise<boolean> => {
    const parameter = fragment().get("p");
    return parameter !== null && open(session, async () => (await loadToolkit()).openLink(parameter));
  };
  const stored = route.state.embed ? null : storedText("tab");
  if (!(await openLink()) && stored) {
    const notice = pageState.state.notice;
    if (await open(session, () => openText("The project that this tab had", stored))) pageState.tell(notice);
  }
  workspace.history.clear();
  window.addEventListener("hashchange", () => void openLink());
  if (route.state.embed) return;

  let known = workspace.state.project;
  let timer = 0;
  let safe = true;
  function keep(): void {
    window.clearTimeout(timer);
    timer = 0;
    const wasSafe = safe;
    safe = store(workspace.state.project, workspace.catalogue.envelope);
    if (wasSafe && !safe) pageState.tell("This browser cannot keep the project across a reload. Save it under Share.");
  }
  if (fragment().has("p") && known !== workspace.catalogue.opening) keep();
  workspace.subscribe(() => {
    if (workspace.state.project === known) return;
    known = workspace.state.project;
    // The link is outdated now, and a reload must not go back to it.
    if (fragment().has("p")) history.replaceState(null, "", route.href({}));
    window.clearTimeout(timer);
    timer = window.setTimeout(keep, STORE_AFTER_MS);
  });
  window.addEventListener("pagehide", () => timer && keep());
  window.addEventListener("beforeunload", (event) => !safe && known.source.kind === "own" && event.preventDefault());
}
