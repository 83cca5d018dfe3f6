/** How files and pasted tables come in. A failure leaves the open project as it is. */
import { Importer } from "../../engine/importer";
import { loadToolkit } from "../../engine/wasm";
import type { Session } from "../../hooks/session";
import { UNNAMED } from "../../state/identity";
import type { Purpose } from "../../state/types";

/** Opens a review for a kind of data, by default the view's, or gives the one that is open. */
export function importer(
  session: Session,
  edits = false,
  purpose: Purpose = session.route.view.of ?? "assessment",
): Importer {
  const { workspace, pageState, route } = session;
  if (!pageState.state.importers[purpose]) {
    const { id, project } = workspace.state;
    const made = new Importer(purpose, edits ? { id, project } : null, workspace.catalogue.mostBytes);
    if (purpose === "assessment") made.edit({ kind: "unnamed", name: UNNAMED });
    pageState.review(made);
  }
  if (purpose === "assessment") route.go({ view: "data", present: false });
  return pageState.state.importers[purpose]!;
}

export function editOpenData(session: Session): void {
  const isEditing = !!session.pageState.state.importers.assessment;
  const editor = importer(session, true, "assessment");
  if (!isEditing) editor.edit({ kind: "stocks", name: "The open data", stocks: session.workspace.state.data });
}

export async function takeFiles(session: Session, files: File[]): Promise<void> {
  const start = await files[0]
    ?.slice(0, 20)
    .text()
    .catch(() => "");
  const [first] = files;
  if (first && start?.trimStart().startsWith("{")) {
    const bytes = (): Promise<ArrayBuffer> => first.slice(0, session.workspace.catalogue.mostBytes + 1).arrayBuffer();
    await session.keeper.open(async () => (await loadToolkit()).openProject(first.name, new Uint8Array(await bytes())));
  } else if (first) {
    // An editor that was left unused in another view is not what these files are meant for.
    const editor = session.pageState.state.importers.assessment;
    if (editor?.isUntouched && session.route.state.view !== "data") session.pageState.close(editor);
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
