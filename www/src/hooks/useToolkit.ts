import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Toolkit } from "../engine/wasm";
import type { WorkspaceState } from "../state/workspace";
import type { Study } from "../wasm/toolkit";

export const ToolkitContext = createContext<Toolkit>(null as never);

export function useToolkit(): Toolkit {
  return useContext(ToolkitContext);
}

export function study<Answer>(
  toolkit: Toolkit,
  { data, settings }: Pick<WorkspaceState, "data" | "settings">,
  ask: (study: Study) => Answer,
): Answer {
  const made = new toolkit.Study(data, settings);
  try {
    return ask(made);
  } finally {
    made.free();
  }
}
