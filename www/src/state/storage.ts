/** Keeps the project in the browser: each tab's for its reloads, and the last one with own data for later visits. */
import { loadToolkit } from "../engine/wasm";
import type { Project } from "./types";

const KEY = "shoal-project";

/** The same text as a project file. */
export function projectText(project: Project, shoal: string): string {
  return JSON.stringify({ format: "shoal-project", version: 1, shoal, project });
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
export function store(project: Project, version: string): boolean {
  const text = projectText(project, version);
  if (project.source.kind === "own") attempt(() => localStorage.setItem(KEY, text));
  const kept = attempt(() => (sessionStorage.setItem(KEY, text), true)) ?? false;
  if (!kept) attempt(() => sessionStorage.removeItem(KEY));
  return kept;
}

export function storedText(where: "tab" | "own"): string | null {
  return attempt(() => (where === "tab" ? sessionStorage : localStorage).getItem(KEY));
}

export function forgetOwn(): void {
  attempt(() => localStorage.removeItem(KEY));
}

export async function openText(name: string, text: string): Promise<Project> {
  return (await loadToolkit()).openProject(name, new TextEncoder().encode(text));
}
