import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Stamp } from "../export/picture";
import { type Session, useSession } from "./session";

/** What the figures inside are made from, where that is not the live fit. */
export const MadeFrom = createContext<{ data: string; settings: { seed: number } } | null>(null);

function liveStamp({ workspace, engine }: Session, made?: { data: string; settings: { seed: number } } | null): Stamp {
  const { about, settings: live } = workspace.state;
  const result = engine.state.chosen.result;
  const { data, settings } = made ?? { data: about.title, settings: result?.settings ?? live };
  const shoal = workspace.catalogue.envelope.shoal;
  const start = !made && result?.warmStarted ? "warm" : "cold";
  const simulated = !made && about.truths.length > 0 ? " (includes simulated stocks)" : "";
  return {
    line: `Shoal ${shoal} · ${data}${simulated}${made ? "" : ` · ${live.model}`} · seed ${settings.seed} · ${start} start`,
    json: JSON.stringify({ shoal, data: data + simulated, seed: settings.seed, start, settings }),
  };
}

export function useStamp(): () => Stamp {
  const session = useSession();
  const made = useContext(MadeFrom);
  return () => liveStamp(session, made);
}
