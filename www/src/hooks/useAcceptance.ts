import { useRef } from "preact/hooks";
import type { Acceptance, Finding } from "../state/types";
import { useSession } from "./session";
import { useStore } from "./useStore";

export function fails({ grade }: Acceptance | Finding): boolean {
  return grade === "fail";
}

/** The checks of the chosen fit. While new settings are sampled the last ones stay, so that nothing jumps. */
export function useAcceptance(): { all: Acceptance[]; stale: boolean } {
  const { engine, workspace } = useSession();
  const [{ chosen, problem }, { data }] = [useStore(engine), useStore(workspace)];
  const last = useRef({ data, all: [] as Acceptance[] });
  const present = chosen.current ? chosen.result?.acceptance : undefined;
  if (present || problem || last.current.data !== data) last.current = { data, all: present ?? [] };
  return { all: last.current.all, stale: !present };
}
