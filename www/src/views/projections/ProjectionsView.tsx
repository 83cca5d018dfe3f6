import type { JSX } from "preact";
import { chance } from "../../charts/cells";
import { significant } from "../../charts/format";
import { fan } from "../../charts/layers";
import { YEAR, inUnit } from "../../charts/plots";
import type { Acceptance, Plan, Projection, StockStatus } from "../../state/types";
import { Doubts, UnlessFailed, Withheld } from "../checks/Findings";
import { fails, useAcceptanceOf } from "../../hooks/useAcceptance";
import { Slider } from "../../components/Slider";
import type { Attempt } from "../../hooks/useRefusal";
import { Figure, TableFigure } from "../../components/Figure";
import { Choice, Section, Waiting } from "../../components/Section";
import { useSession } from "../../hooks/session";
import { useStore } from "../../hooks/useStore";
import { useExamined } from "../../hooks/useTasks";
import { type Subject, of, usePicked } from "../../components/usePicked";

export function ProjectionView(): JSX.Element {
  const [subject, { plan }] = [usePicked(), useStore(useSession().workspace).project];
  const { outcome, stale, problem } = useExamined<Projection>({ kind: "projection", stock: subject.stock.name, plan });
  const past = useExamined<StockStatus[]>({ kind: "status" });
  const acceptance = useAcceptanceOf(stale).find(({ stock }) => stock === subject.stock.name);
  return (
    <Section
      title="Projections"
      lead="Each posterior draw is run forward, with its process error, under the fishing that you choose."
    >
      {subject.picker}
      <PlanControls />
      {outcome ? (
        <ProjectionFigures
          {...{ subject, plan, acceptance }}
          stale={stale || past.stale}
          projection={outcome}
          past={past.outcome?.find(({ stock }) => stock === subject.stock.name)}
        />
      ) : (
        <Waiting problem={problem} />
      )}
    </Section>
  );
}

export function PlanControls(): JSX.Element {
  const { workspace } = useSession();
  const [{ plan }, usual] = [useStore(workspace).project, workspace.catalogue.opening.plan];
  /** In percent, or in whole years. */
  function slider(
    key: Exclude<keyof Plan, "rule">,
    label: string,
    unit: string,
    range: [number, number],
    [least, most]: [number, number],
  ): JSX.Element {
    const per = key === "goalYears" ? 1 : 100;
    const onChange: Attempt<number> = (value) =>
      value >= least && value <= most
        ? workspace.edit({ plan: { ...plan, [key]: per === 1 ? Math.round(value) : value / per } })
        : { message: `This must be from ${least} to ${most}.` };
    return (
      <Slider
        key={key}
        {...{ label, unit, range, onChange }}
        step={1}
        value={Number((per * plan[key]).toPrecision(6))}
        initial={per * usual[key]}
      />
    );
  }
  return (
    <div class="knobs">
      <Choice
        label="Hold constant"
        value={plan.rule}
        options={{ catch: "the catch", f: "F, the share caught" }}
        onChange={(rule) => workspace.edit({ plan: { ...plan, rule } })}
      />
      {plan.rule === "catch"
        ? slider("catchShare", "Future catch", "% of last", [0, 300], [0, 10_000])
        : slider("f", "Future F", "% a year", [0, 60], [0, 100])}
      {slider("goalYears", "Rebuild within", "years", [2, 50], [2, 100])}
      {slider("goalProbability", "With a chance of", "%", [5, 95], [1, 99])}
    </div>
  );
}

interface Props {
  projection: Projection;
  plan: Plan;
  subject: Subject;
  stale: boolean;
  past?: StockStatus | undefined;
  /** Absent for a fit without priors. */
  acceptance?: Acceptance | undefined;
  printed?: boolean;
}

function referenceOf({ stock }: Subject): string {
  return stock.catch.at(-1) ? "last catch" : "mean catch";
}

function Advice({ projection, plan, subject, acceptance }: Props): JSX.Element {
  const [{ years, largestCatch, largestPercent, caution }, { unit, stock }] = [projection, subject];
  // Neither the goal nor the catch is rounded here, so that the one meets the other.
  const goal = `above Nmsy in ${years[0]!.year + plan.goalYears} with a chance of ${significant(100 * plan.goalProbability, 6)}%`;
  if (acceptance && fails(acceptance)) return <Withheld of={acceptance} what="catch advice" />;
  return (
    <>
      {largestCatch === null ? (
        `Even with no catch, ${stock.name} is not ${goal}.`
      ) : (
        <>
          The largest constant catch that leaves {stock.name} {goal} is{" "}
          <b>{`${significant(largestCatch)} ${unit}`.trim()}</b>, or {significant(largestPercent ?? NaN)}% of the{" "}
          {referenceOf(subject)}.
        </>
      )}{" "}
      {caution && <span class="doubts">{caution}</span>}
      <Doubts of={acceptance} />
    </>
  );
}

export function ProjectionFigures(props: Props): JSX.Element {
  return (
    <>
      <p class={`finding ${props.stale ? "stale" : ""}`}>
        <Advice {...props} />
      </p>
      <UnlessFailed of={props.acceptance} printed={props.printed}>
        <Futures {...props} />
      </UnlessFailed>
    </>
  );
}

function Futures({ projection, plan, subject, stale, past }: Props): JSX.Element {
  const [{ years, table, referenceCatch }, { colour, unit }] = [projection, subject];
  const rule =
    plan.rule === "f"
      ? `F = ${significant(plan.f)}`
      : `a catch of ${significant(plan.catchShare * referenceCatch)} ${unit}`.trim();
  const before = past?.years ?? [];
  const tallest = Math.max(...[...before, ...years].map(({ n }) => Math.min(n[4], 2 * n[3])));
  return (
    <>
      <div class="figures-grid">
        <Figure
          title={of(`Abundance under ${rule}`, subject)}
          stale={stale}
          height={240}
          x={YEAR}
          y={{ label: inUnit("Abundance", unit), from: 0, to: 1.05 * tallest }}
          layers={[
            ...fan(
              "Past",
              before.map(({ year, n }) => [year, n]),
              "muted",
            ),
            ...fan(
              "Future",
              years.map(({ year, n }) => [year, n]),
              colour,
            ),
            ...(past ? [{ ruleY: past.nMsy[2], label: "median Nmsy" }] : []),
          ]}
          note="The line is the median, and the bands hold 50% and 95%. The first step takes the recorded last catch."
        />
        <Figure
          title={of("Rebuilt or collapsed", subject)}
          stale={stale}
          height={240}
          x={YEAR}
          y={{ label: "Probability", from: 0, to: 1, percent: true }}
          layers={[
            {
              name: "P(N > Nmsy)",
              label: "above Nmsy",
              line: years.map(({ year, rebuilt }) => [year, rebuilt]),
              colour,
              width: 2,
            },
            {
              name: "P(collapsed)",
              label: "collapsed",
              line: years.map(({ year, collapsed }) => [year, collapsed]),
              dashed: true,
            },
          ]}
          note="A stock has collapsed once its catch, or its crowding, leaves nothing for the next year. It then stays at 0."
        />
      </div>
      <TableFigure
        title={of("Chance of being above Nmsy", subject)}
        stale={stale}
        columns={[
          `Share of the ${referenceOf(subject)}`,
          inUnit("Catch", unit),
          ...table[0]!.rebuilt.map(([year]) => `In ${year}`),
        ]}
        rows={table.map((row) => [
          [row.share, `${Math.round(100 * row.share)}%`],
          row.catch,
          ...row.rebuilt.map(([, p]) => chance(p)),
        ])}
      />
    </>
  );
}
