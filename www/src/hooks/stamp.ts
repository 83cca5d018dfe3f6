import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Stamp } from "../export/picture";
import type { NamedRun } from "../state/types";
import { type Session, useSession } from "./session";

/** What the figures inside are made from, where that is not the live fit. */
export type Made = { data: string; settings: { seed: number } } | { runs: NamedRun[] };

export const MadeFrom = createContext<Made | null>(null);

function liveStamp({ workspace, engine }: Session, made: Made | null): Stamp {
  const { about, settings: live } = workspace.state;
  const shoal = workspace.catalogue.envelope.shoal;
  const title = about.title + (about.truths.length > 0 ? " (includes simulated stocks)" : "");
  if (made && "runs" in made) {
    const runs = made.runs.map(({ name, weight, settings }) => ({ name, weight, settings }));
    return {
      line: `Shoal ${shoal} · ${title} · ${runs.length === 1 ? "1 run" : `${runs.length} runs`} · cold start`,
      json: JSON.stringify({ shoal, data: title, start: "cold", runs }),
    };
  }
  const result = engine.state.chosen.result;
  const { data, settings } = made ?? { data: title, settings: result?.settings ?? live };
  const start = !made && result?.warmStarted ? "warm" : "cold";
  return {
    line: `Shoal ${shoal} · ${data}${made ? "" : ` · ${live.model}`} · seed ${settings.seed} · ${start} start`,
    json: JSON.stringify({ shoal, data, seed: settings.seed, start, settings }),
  };
}

export function useStamp(): () => Stamp {
  const session = useSession();
  const made = useContext(MadeFrom);
  return () => liveStamp(session, made);
}
