import type { JSX } from "preact";
import { fixed } from "../../charts/cells";
import { decimals } from "../../charts/format";
import { type Layer, type Point, fan } from "../../charts/layers";
import { YEAR, axisOf } from "../../charts/plots";
import { QUANTITIES, stockColour } from "../../charts/quantities";
import type { Checks, Dic, IndexFit, Loo } from "../../state/types";
import { Findings } from "./Findings";
import { useAcceptance } from "../../hooks/useAcceptance";
import { Figure, TableFigure } from "../../components/Figure";
import { Section, Waiting } from "../../components/Section";
import { Term } from "../../components/Term";
import { useExamined } from "../../hooks/useTasks";
import { DropEachIndex, ModelComparison, RetrospectiveAnalysis } from "./Refits";
import { type Subject, of, usePicked } from "../../components/usePicked";

interface Props {
  checks: Checks;
  subject: Subject;
  stale: boolean;
}

export function ChecksView(): JSX.Element {
  const subject = usePicked();
  const { outcome: checks, stale, problem } = useExamined<Checks>({ kind: "checks", stock: subject.stock.name });
  const criteria = useExamined<[Dic, Loo]>({ kind: "criteria" });
  const acceptance = useAcceptance();
  const own = acceptance.all.find(({ stock }) => stock === subject.stock.name);
  const others = acceptance.all.filter((one) => one !== own && one.grade !== "pass");
  return (
    <>
      {subject.picker}
      <Section title="Is the fit acceptable?">
        {own ? <Findings of={own} stale={acceptance.stale} /> : <Waiting problem={problem} />}
        {others.length > 0 && (
          <p class="hint">Other stocks: {others.map(({ stock, grade }) => `${stock} (${grade})`).join(", ")}.</p>
        )}
      </Section>
      <Section
        title="Fit to the indices"
        lead="Dots are observed and the line is fitted. About 19 dots in 20 should lie in the band, which predicts a new observation."
      >
        {checks ? <FitFigures {...{ checks, subject, stale }} /> : <Waiting problem={problem} />}
      </Section>
      <Section
        title="The chains"
        lead="Four chains that have converged overlap without a trend, and their autocorrelation falls quickly to 0."
      >
        {checks && <ChainFigures {...{ checks, subject, stale }} />}
      </Section>
      <Section title="Comparing models">
        {criteria.outcome && <Criteria criteria={criteria.outcome} stale={criteria.stale} />}
        <ModelComparison />
      </Section>
      <RetrospectiveAnalysis subject={subject} />
      <DropEachIndex subject={subject} />
    </>
  );
}

export function Criteria({ criteria: [dic, loo], stale }: { criteria: [Dic, Loo]; stale: boolean }): JSX.Element {
  return (
    <p class={`lead ${stale ? "stale" : ""}`}>
      Over all stocks, this model has a <Term of="DIC" /> of {decimals(dic.dic, 1)} (pD {decimals(dic.pD, 1)}) and a{" "}
      <Term of="LOO" /> elpd of {decimals(loo.elpd, 1)} (SE {decimals(loo.se, 1)}).{" "}
      {loo.unreliable > 0 && (
        <span class="warning">
          {loo.unreliable} of {loo.observations} observations have a <Term of="Pareto k" /> above 0.7, so that elpd may
          be too kind.
        </span>
      )}
    </p>
  );
}

function verdict({ runs: { p }, points }: IndexFit): string {
  if (p === null) return points.length > 5 ? "all on one side" : "too few";
  return p < 0.05 ? "not random" : points.length < 8 ? "too few" : "no pattern";
}

export function FitFigures({ checks: { indices, deviations }, subject, stale }: Props): JSX.Element {
  const { colour, stock } = subject;
  const x = { ...YEAR, from: stock.firstYear - 0.6, to: stock.firstYear + stock.catch.length - 0.4 };
  const fitted = ({ points }: IndexFit): Layer[] => [
    {
      name: "95% of predictions",
      [points.length > 1 ? "band" : "uprights"]: points.map(({ year, predicted }) => [
        year,
        predicted[0],
        predicted[4],
      ]),
      colour,
      opacity: 0.2,
    },
    { name: "Fitted", line: points.map(({ year, fitted }) => [year, fitted[2]]), colour, width: 2 },
    { name: "Observed", points: points.map(({ year, observed }) => [year, observed]) },
  ];
  const residuals = indices.map(({ index, points }): Layer => ({
    name: index,
    points: points.map(({ year, residual }) => [year, residual]),
    colour,
    opacity: 0.7,
  }));
  return (
    <>
      <div class="figures-grid small">
        {indices.map((fit) => (
          <Figure
            key={fit.index}
            title={of(fit.index, subject)}
            stale={stale}
            height={160}
            x={x}
            y={{ label: "Index, log scale", log: true }}
            layers={fitted(fit)}
          />
        ))}
      </div>
      <div class="figures-grid">
        <Figure
          title={of("Residuals", subject)}
          stale={stale}
          x={x}
          y={{ label: "ln observed less ln fitted" }}
          layers={[{ ruleY: 0 }, ...residuals]}
          note="They should scatter about 0, with no years in which most lie on one side."
        />
        {deviations.length > 0 && (
          <Figure
            title={of("Process deviations", subject)}
            stale={stale}
            x={x}
            y={{ label: "ln N less ln expected" }}
            layers={[...fan("Deviation", deviations, colour), { ruleY: 0 }]}
            note="A long run on one side of 0 is growth or decline that the production curve does not explain."
          />
        )}
      </div>
      <TableFigure
        title={of("Error and runs test", subject)}
        stale={stale}
        words={2}
        columns={["Index", "Order of signs", "Observations", "RMSE", "Runs", "p"]}
        rows={indices.map((fit) => [
          fit.index,
          verdict(fit),
          fit.points.length,
          fixed(fit.rmse, 2),
          fit.runs.runs,
          fixed(fit.runs.p, 3),
        ])}
        note="RMSE is the typical residual, on the log scale. A p under 0.05 says that residuals stay on one side for too long."
      />
    </>
  );
}

function ChainFigures({ checks: { traces }, subject, stale }: Props): JSX.Element {
  const { colour, unit } = subject;
  const [rs = [], ks = []] = traces.map(({ chains }) => chains.flat());
  return (
    <>
      <div class="figures-grid small">
        {QUANTITIES.map((quantity, at) => (
          <Figure
            key={quantity.key}
            title={of(`Trace of ${quantity.name}`, subject)}
            stale={stale}
            height={160}
            x={{ label: "Draws, evenly spaced" }}
            y={axisOf(quantity, unit)}
            layers={traces[at]!.chains.map((chain, number) => ({
              name: `Chain ${number + 1}`,
              line: chain.map((value, draw): Point => [draw + 1, value]),
              colour: stockColour(number + 3),
              width: 0.7,
              opacity: 0.8,
            }))}
          />
        ))}
      </div>
      <div class="figures-grid">
        <Figure
          title={of("Autocorrelation", subject)}
          stale={stale}
          x={{ label: "Lag, in kept draws", from: 0 }}
          y={{ label: "Correlation", to: 1 }}
          layers={[
            { ruleY: 0 },
            ...QUANTITIES.map(({ name }, at): Layer => ({
              name,
              label: name,
              line: traces[at]!.autocorrelations.map((value, lag) => [lag, value]),
              colour: stockColour(at + 3),
            })),
          ]}
          note="The sooner it reaches 0, the more each draw is worth."
        />
        <Figure
          title={of("r against K", subject)}
          stale={stale}
          x={axisOf(QUANTITIES[1]!, unit)}
          y={{ label: "r" }}
          layers={[{ name: "Draws", points: ks.map((k, at) => [k, rs[at]!, 1.8]), colour, opacity: 0.45 }]}
          note="A slanting ridge means that the data cannot tell a small, fast stock from a large, slow one."
        />
      </div>
    </>
  );
}
