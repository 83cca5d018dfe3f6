/** Keeps the project in the browser: each tab's for its reloads, and the last one with own data for later visits. */
import type { Envelope, Project } from "./types";

const KEY = "shoal-project";

/** The same text as a project file. */
export function projectText(project: Project, envelope: Envelope): string {
  return JSON.stringify({ ...envelope, project });
}

/** Storage may be full or forbidden. */
function attempt<Value>(action: () => Value): Value | null {
  try {
    return action();
  } catch {
    return null;
  }
}

/** Tells whether a reload would find it. */
export function store(project: Project, envelope: Envelope): boolean {
  const text = projectText(project, envelope);
  if (project.source.kind === "own") attempt(() => localStorage.setItem(KEY, text));
  const isStored = attempt(() => (sessionStorage.setItem(KEY, text), true)) ?? false;
  if (!isStored) attempt(() => sessionStorage.removeItem(KEY));
  return isStored;
}

export function storedText(where: "tab" | "own"): string | null {
  return attempt(() => (where === "tab" ? sessionStorage : localStorage).getItem(KEY));
}

export function forgetOwn(): void {
  attempt(() => localStorage.removeItem(KEY));
}
