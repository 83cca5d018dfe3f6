import type { JSX } from "preact";
import { type TableCell, chance, fixed, remark } from "../../charts/cells";
import { decimals, list } from "../../charts/format";
import { inWords } from "../../charts/quantities";
import type { Effect, Influence, Verdict } from "../../state/types";
import { fails, useAcceptanceOf } from "../../hooks/useAcceptance";
import { TableFigure } from "../../components/Figure";
import { Section, Waiting } from "../../components/Section";
import { Term } from "../../components/Term";
import { useExamined } from "../../hooks/useTasks";
import { Grid } from "./Grid";
import { Sweep } from "./Sweep";
import { type Subject, of, usePicked } from "../../components/usePicked";

const VERDICTS: Record<Verdict, string> = {
  little: "little",
  some: "somewhat",
  strong: "strongly",
  conflict: "strongly, against the data",
};

export function SensitivityView(): JSX.Element {
  const subject = usePicked();
  const { outcome, stale, problem } = useExamined<Influence>({ kind: "influence", stock: subject.stock.name });
  const failed = useAcceptanceOf(stale).some((one) => one.stock === subject.stock.name && fails(one));
  return (
    <>
      {subject.picker}
      <Grid subject={subject} />
      <Section
        title="Which prior matters?"
        lead="Each prior is made half and twice as strong, by reweighting the present draws."
      >
        {outcome ? (
          <InfluenceTables influence={outcome} {...{ subject, stale, failed }} />
        ) : (
          <Waiting problem={problem} />
        )}
      </Section>
      <Sweep subject={subject} />
    </>
  );
}

export function InfluenceTables({
  influence: { effects, flat, bounds },
  subject,
  stale,
  failed,
}: {
  influence: Influence;
  subject: Subject;
  stale: boolean;
  /** Whether the fit fails a check. */
  failed: boolean;
}): JSX.Element {
  const conflicts = [...new Set(effects.filter(({ verdict }) => verdict === "conflict").map(({ prior }) => prior))];
  const row = ({ prior, result, verdict, shift, spread, medians, paretoK }: Effect): TableCell[] => [
    prior,
    result,
    VERDICTS[verdict],
    fixed(shift, 2),
    fixed(spread, 2),
    ...medians.map((median, at) => median ?? remark(`unreliable (k ${decimals(paretoK[at / 2]!, 1)})`)),
  ];
  return (
    <>
      <p class={`finding ${stale ? "stale" : ""}`}>
        {failed && (
          <span class="warning">
            This fit fails a check. Reweighting looks only near the present draws, so it can miss the prior at
            fault.{" "}
          </span>
        )}
        {conflicts.length > 0 && (
          <span class="warning">The prior on {list(conflicts)} and the data pull in opposite directions. </span>
        )}
        {conflicts.length === 0 && !failed && "No prior is plainly at odds with the data. "}
        {effects[0] &&
          effects[0].verdict !== "little" &&
          `The largest effect is that of the prior on ${effects[0].prior}, on ${effects[0].result}. `}
        {flat.length > 0 && `Flat priors (${flat.join(", ")}) are not ranked, though they may matter.`}
      </p>
      {effects.length > 0 && (
        <TableFigure
          title={of("Power-scaling", subject)}
          stale={stale}
          words={3}
          rows={effects.map(row)}
          columns={[
            "Prior on",
            "Result",
            "Depends on it",
            "Shift",
            "Spread",
            "Median at ½",
            "Median now",
            "Median at 2",
          ]}
          note={
            <>
              For a doubling of the prior’s strength, the shift is how far the mean moves, in posterior sds, and the
              spread is the change in ln sd. A median is withheld where <Term of="Pareto k" /> is above 0.7.
            </>
          }
        />
      )}
      <TableFigure
        title={of("Mass against the bounds", subject)}
        stale={stale}
        words={3}
        columns={["Quantity", "Side", "Shapes it", "Bound", "Draws against it"]}
        rows={bounds.map(({ quantity, upper, piled, bound, share }) => [
          [quantity, inWords(quantity).filter(Boolean).join(", for ").replace(/^the /, "")],
          upper ? "upper" : "lower",
          piled ? "yes" : "hardly",
          bound,
          chance(share),
        ])}
        note={`Reweighting cannot see a bound. ${bounds.length ? "Counted are the draws within a tenth of the interquartile range of it; a flat posterior has 5%." : "No bound has draws against it."}`}
      />
    </>
  );
}
