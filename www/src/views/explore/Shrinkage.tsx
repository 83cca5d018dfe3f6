import type { JSX } from "preact";
import type { Domain } from "../../charts/domains";
import { withInterval } from "../../charts/format";
import { R } from "../../charts/quantities";
import { ShrinkagePlot, type ShrinkageRow } from "../../charts/ShrinkagePlot";
import { Fold } from "../../components/Fold";
import { PictureTools } from "../../components/PictureTools";
import { Table } from "../../components/Table";
import { posteriorOf } from "../../engine/comparison";
import { type EngineState, isTrusted, mediansDiffer } from "../../engine/state";
import type { Summary, Truth } from "../../state/types";

function interval(summary: Summary | null | undefined): string {
  return summary ? withInterval(summary.quantiles, (value) => R.format(value)) : "–";
}

export function Shrinkage({
  state,
  domain,
  truths,
}: {
  state: EngineState;
  domain: Domain;
  truths: Truth[];
}): JSX.Element {
  const snapshot = state.chosen.result?.snapshot;
  const groupMean = snapshot?.rMean ?? null;
  const rows = (snapshot?.stocks ?? []).map(({ stock, r }): ShrinkageRow => {
    const [alone, pooled] = groupMean ? [posteriorOf(state.unpooled?.result, stock)?.r, r] : [r, undefined];
    const truth = truths.find((candidate) => candidate.stock === stock)?.r;
    return {
      stock,
      alone: alone?.summary,
      pooled: pooled?.summary,
      moved: !!alone && !!pooled && mediansDiffer(alone, pooled),
      truth,
    };
  });
  const cells = ({ stock, alone, pooled, truth }: ShrinkageRow): string[] => [
    stock,
    interval(alone),
    interval(pooled),
    R.format(truth ?? NaN),
  ];
  const provisional = { alone: !isTrusted(state.unpooled ?? state.chosen), pooled: !isTrusted(state.chosen) };
  return (
    <section class="shrinkage" aria-labelledby="shrinkage-title">
      <div class="heading">
        <h2 id="shrinkage-title">Shrinkage</h2>
        <span class="tools">
          <PictureTools
            name="Shrinkage"
            disabled={provisional.alone || provisional.pooled}
            part={(button) => button.closest("section")}
          />
        </span>
      </div>
      <p class="caption">
        {!groupMean && "Nothing is pooled in M1. Choose M2 to see the stocks borrow strength from each other. "}
        {groupMean &&
          rows.length === 1 &&
          "One stock has no others to borrow from, so pooling only reshapes its prior. "}
        {groupMean && rows.length > 1 && "Pooling lets each stock’s growth rate lean on the others. "}
        Dots are medians and lines 95% intervals.
        {groupMean && " Medians are joined where they differ by more than sampling noise."}
      </p>
      <ShrinkagePlot rows={rows} groupMean={groupMean} domain={domain} provisional={provisional} />
      <Fold title="Shrinkage as a table">
        {() => (
          <Table
            caption="Growth rate r per year: median and 95% interval"
            columns={["Stock", "Alone", "Pooled", "True value"]}
            words={1}
            rows={[...rows.map(cells), ...(groupMean ? [["Group mean", "–", interval(groupMean), "–"]] : [])]}
          />
        )}
      </Fold>
    </section>
  );
}
