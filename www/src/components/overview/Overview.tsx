/** Many stocks at a glance: one Kobe plot and one table. */
import type { JSX } from "preact";
import { useExamined } from "../../hooks/useTasks";
import type { Overview as Found } from "../../state/types";
import "../../styles/overview.css";
import { Spelled } from "../Blocks";
import { Figure } from "../Figure";
import { Waiting } from "../Section";
import { StockTable } from "./StockTable";

export function Overview(): JSX.Element {
  const { outcome, stale, busy, problem } = useExamined<Found>({ kind: "overview" });
  return (
    <div class="overview" data-busy={busy || undefined}>
      <h2 class="unseen">Status of all stocks</h2>
      <div class="all-stocks">
        {outcome ? (
          <>
            <p class={`finding ${stale ? "stale" : ""}`}>
              <Spelled text={outcome.finding} />
            </p>
            <Figure
              {...outcome.kobe.chart}
              title={outcome.kobe.title}
              stale={stale}
              note={<Spelled text={outcome.kobe.note} />}
            />
          </>
        ) : (
          <Waiting problem={problem} />
        )}
      </div>
      <StockTable glances={outcome?.stocks ?? []} stale={stale} />
    </div>
  );
}
