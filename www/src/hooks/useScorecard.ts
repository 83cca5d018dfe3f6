import { useMemo } from "preact/hooks";
import type { Finding, Retrospective } from "../state/types";
import { useSession } from "./session";
import { useStore } from "./useStore";
import { type Switch, useStudy } from "./useStudy";
import { type Shown, useExamined } from "./useTasks";
import { study, useToolkit } from "./useToolkit";

export const PEELS = "peels";

export interface Peels extends ReturnType<typeof useStudy> {
  found: Retrospective | null;
}

export function usePeels(job: Switch, stock: string): Peels {
  const toolkit = useToolkit();
  const { data, settings } = useStore(useSession().workspace);
  const peels = useStudy(job, (made) => made.peels());
  const whole = peels.complete && peels.fits[0]?.results;
  const found = useMemo(
    () => (whole ? study(toolkit, { data, settings }, (made) => made.retrospective(stock, peels.complete!)) : null),
    // eslint-disable-next-line hooks/exhaustive-deps -- `whole` stands for all the peels
    [whole, toolkit, data, settings, stock],
  );
  return { ...peels, found };
}

/** The eight checks, and their verdict in words. */
export function useScorecard(stock: string, { found }: Peels): Shown<[Finding[], string]> {
  return useExamined({ kind: "scorecard", stock, peeled: found });
}
