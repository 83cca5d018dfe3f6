import type { JSX } from "preact";
import { useSession } from "../hooks/session";
import { PEELS, usePeels, useScorecard } from "../hooks/useScorecard";
import { useStore } from "../hooks/useStore";
import { hasRun } from "../hooks/useStudy";

/** The scorecard in one line, to stand beside status and advice. It uses peels that are there, and starts none. */
export function Verdict({ stock }: { stock: string }): JSX.Element {
  const { workspace, route } = useSession();
  const { data, settings } = useStore(workspace);
  const { outcome, stale } = useScorecard(stock, usePeels([hasRun(PEELS, data, settings), () => null], stock));
  const isSound = outcome?.[0].every(({ grade }) => grade === "pass" || grade === "not judged") ?? true;
  return (
    <p class={`verdict ${isSound ? "" : "warning"} ${stale ? "stale" : ""}`}>
      {outcome?.[1]} <a href={route.href({ view: "checks" })}>See the scorecard</a>
    </p>
  );
}
