import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { decimals, list, percent, significant } from "../../charts/format";
import { type Layer, fan } from "../../charts/layers";
import { axisOf } from "../../charts/plots";
import { QUANTITIES, inWords } from "../../charts/quantities";
import { varianceOf, withVariance } from "../../settings/families";
import type { Effect, Influence, Priors, Verdict } from "../../settings/types";
import { Figure, TableFigure } from "../Figure";
import { Choice, JobBar, Section, Waiting } from "../Section";
import { useSession } from "../session";
import { Term } from "../Term";
import { useStore } from "../useStore";
import { useExamined } from "../useTasks";
import { Grid } from "./Grid";
import { useStudy } from "./Refits";
import { type Subject, of, usePicked } from "./usePicked";

const VERDICTS: Record<Verdict, string> = {
  little: "little",
  some: "somewhat",
  strong: "strongly",
  conflict: "strongly, against the data",
};

export function SensitivityView(): JSX.Element {
  const subject = usePicked();
  const { outcome, stale, problem } = useExamined<Influence>({ kind: "influence", stock: subject.stock.name });
  return (
    <>
      {subject.picker}
      <Grid subject={subject} />
      <Section
        title="Which prior matters?"
        lead="Each prior is made half and twice as strong, by reweighting the present draws."
      >
        {outcome ? <InfluenceTables influence={outcome} {...{ subject, stale }} /> : <Waiting problem={problem} />}
      </Section>
      <Sweep subject={subject} />
    </>
  );
}

export function InfluenceTables({
  influence: { effects, flat, bounds },
  subject,
  stale,
}: {
  influence: Influence;
  subject: Subject;
  stale: boolean;
}): JSX.Element {
  const conflicts = [...new Set(effects.filter(({ verdict }) => verdict === "conflict").map(({ prior }) => prior))];
  const row = ({ prior, result, verdict, shift, spread, medians, paretoK }: Effect): (string | number)[] => [
    prior,
    result,
    VERDICTS[verdict],
    decimals(shift, 2),
    decimals(spread, 2),
    ...medians.map((median, at) =>
      median === null ? `unreliable (k ${decimals(paretoK[at / 2]!, 1)})` : significant(median),
    ),
  ];
  return (
    <>
      <p class={`finding ${stale ? "stale" : ""}`}>
        {conflicts.length > 0 ? (
          <span class="warning">
            The prior on {list(conflicts)} and the data pull in opposite directions. Check that prior.
          </span>
        ) : (
          "No prior is plainly at odds with the data."
        )}{" "}
        {effects[0] &&
          effects[0].verdict !== "little" &&
          `The largest effect is that of the prior on ${effects[0].prior}, on ${effects[0].result}.`}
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
          [share, percent(share)],
        ])}
        note={`Reweighting cannot see a bound${flat.length ? `, nor the flat priors on ${list(flat)}` : ""}. ${bounds.length ? "Counted are the draws within a tenth of the interquartile range of it; a flat posterior has 5%." : "No bound has draws against it."}`}
      />
    </>
  );
}

/** Each gives its values and the priors under one of them. */
const SWEEPS: Record<string, (priors: Priors) => [number[], (value: number) => Partial<Priors>]> = {
  "r prior variance": ({ r }) => [
    [1 / 30, 0.1, 0.3, 1, 2, 4, 8].map((factor) => factor * varianceOf(r)),
    (value) => ({ r: withVariance(r, value) }),
  ],
  "K upper bound": ({ k }) => [
    [0.05, 0.1, 0.3, 1, 3, 10, 30].map((factor) => factor * k.max.value),
    (value) => ({ k: { ...k, max: { ...k.max, value } } }),
  ],
  "K prior median": ({ k }) => [
    [0.25, 0.4, 0.6, 1, 1.6, 2.5, 4].map((factor) => factor * k.median.value),
    (value) => ({ k: { ...k, median: { ...k.median, value } } }),
  ],
  "CV among stocks": () => [[0.03, 0.06, 0.12, 0.2, 0.35, 0.6, 1], (value) => ({ cv: { min: value, max: value } })],
};

function Sweep({ subject }: { subject: Subject }): JSX.Element {
  const { settings } = useStore(useSession().workspace);
  const offered = Object.keys(SWEEPS).filter(
    (name) =>
      (name !== "CV among stocks" || settings.model !== "M1") &&
      (name !== "K prior median" || settings.priors.k.shape === "lognormal"),
  );
  const [chosen, choose] = useState(offered[0]!);
  const name = offered.includes(chosen) ? chosen : offered[0]!;
  const [values, under] = SWEEPS[name]!(settings.priors);
  const cases = values.map((value) => ({
    label: `${name} ${significant(value)}`,
    settings: { ...settings, priors: { ...settings.priors, ...under(value) } },
    until: null,
  }));
  const { job, fits, complete } = useStudy(() => cases, name);
  const points = fits.flatMap(
    ({ digest }, at) =>
      digest?.snapshot.stocks
        .filter(({ stock }) => stock === subject.stock.name)
        .map((posterior) => ({ value: values[at]!, posterior })) ?? [],
  );
  return (
    <Section
      title="Sweep one prior"
      lead={
        <>
          A flat line means that the setting does not matter. The short bars are twice the{" "}
          <Term of="Monte Carlo error" /> of the median, and the bands hold 50% and 95%.
        </>
      }
    >
      <JobBar label="Run the sweep" job={job} parts={fits}>
        <Choice label="Setting to sweep" value={name} options={offered} onChange={choose} />
      </JobBar>
      <div class="figures-grid small">
        {points.length > 0 &&
          QUANTITIES.map((quantity) => {
            const summaries = points.map(({ value, posterior }) => ({ value, ...posterior[quantity.key].summary }));
            const noise: Layer = {
              name: "Monte Carlo error",
              uprights: summaries.map(({ value, quantiles, quantileMcse }) => [
                value,
                quantiles[2] - 2 * quantileMcse[2],
                quantiles[2] + 2 * quantileMcse[2],
              ]),
              colour: "ink",
              width: 3,
            };
            return (
              <Figure
                key={quantity.key}
                title={of(`Sweep of ${quantity.name}`, subject)}
                stale={!complete}
                x={{ label: name, log: true, from: values[0]! / 1.2, to: values.at(-1)! * 1.2 }}
                y={axisOf(quantity, subject.unit)}
                layers={[
                  ...fan(
                    quantity.name,
                    summaries.map(({ value, quantiles }) => [value, quantiles]),
                    subject.colour,
                  ),
                  noise,
                ]}
              />
            );
          })}
      </div>
    </Section>
  );
}
