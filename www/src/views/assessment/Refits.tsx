/** The checks that need fits of their own. */
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { decimals, percent } from "../../charts/format";
import { type Layer, fan, interval } from "../../charts/layers";
import { YEAR, axisOf } from "../../charts/plots";
import { QUANTITIES } from "../../charts/quantities";
import { MODELS } from "../../settings/models";
import type { Case, Digest, Model } from "../../settings/types";
import type { Study } from "../../wasm/toolkit";
import { Figure, TableFigure } from "../Figure";
import { JobBar, Section, type Switch, useSwitch } from "../Section";
import { useSession } from "../session";
import { Term } from "../Term";
import { useStore } from "../useStore";
import { type Fitted, useFits } from "../useTasks";
import { study, useToolkit } from "../useToolkit";
import { type Subject, of } from "./usePicked";

const ESS = 1000;
const PEELS = 5;

/** Fits that run while a job is switched on. `about` is whatever else the cases depend on. */
export function useStudy(
  cases: (study: Study) => Case[],
  about: string,
  loo = false,
): { job: Switch; fits: Fitted[]; complete: Digest[] | null } {
  const [job, toolkit, { data, settings }] = [useSwitch(), useToolkit(), useStore(useSession().workspace)];
  const [running] = job;
  const wanted = useMemo(
    () => (running ? study(toolkit, { data, settings }, cases) : []),
    // eslint-disable-next-line hooks/exhaustive-deps -- `about` stands for `cases`
    [running, toolkit, data, settings, about],
  );
  const fits = useFits(data, wanted, ESS, loo);
  return {
    job,
    fits,
    complete: running && fits.every(({ done }) => done) ? fits.flatMap(({ digest }) => digest ?? []) : null,
  };
}

export function gapInWords(gap: number): string {
  return gap === 0 ? "best" : gap < 5 ? "inconclusive" : "worse";
}

export function ModelComparison(): JSX.Element {
  const [toolkit, { settings }] = [useToolkit(), useStore(useSession().workspace)];
  const cases = (Object.keys(MODELS) as Model[]).map((model) => ({
    label: model,
    settings: { ...settings, model },
    until: null,
  }));
  const { job, fits, complete } = useStudy(() => cases, "", true);
  const [fitted, weights] = [fits.filter(({ digest }) => digest), complete ? toolkit.modelWeights(complete) : []];
  const best = Math.min(...(complete ?? []).map(({ dic }) => dic.dic));
  const row = ({ label, digest }: Fitted, at: number): (string | number)[] => {
    const [{ dic, loo }, [byDic = NaN, byLoo = NaN] = []] = [digest!, weights[at]];
    const figures = [dic.dic, dic.mcse, dic.pD, loo?.elpd ?? NaN].map((value) => decimals(value, 1));
    return [
      label,
      complete ? gapInWords(dic.dic - best) : "…",
      ...figures,
      loo?.unreliable ?? NaN,
      percent(byDic),
      percent(byLoo),
    ];
  };
  return (
    <>
      <JobBar label="Compare the five models" job={job} parts={fits} />
      {fitted.length > 0 && (
        <TableFigure
          title="The five models"
          words={2}
          stale={!complete}
          rows={fitted.map(row)}
          columns={[
            "Model",
            "By DIC",
            "DIC",
            "MC error",
            "pD",
            "LOO elpd",
            "Pareto k > 0.7",
            "DIC weight",
            "LOO weight",
          ]}
          note="A weight is a model’s share of the support among these five. A DIC within 5 of the best is inconclusive, and the weights are then rough."
        />
      )}
    </>
  );
}

export function RetrospectiveAnalysis({ subject }: { subject: Subject }): JSX.Element {
  const [toolkit, state, name] = [useToolkit(), useStore(useSession().workspace), subject.stock.name];
  const { job, fits, complete } = useStudy((made) => made.peels(PEELS), "");
  const found = complete && fits[0]?.digest && study(toolkit, state, (made) => made.retrospective(name, complete));
  const layers = (key: "nRatio" | "fRatio"): Layer[] =>
    fits.flatMap(({ label, digest }, peel): Layer[] => {
      const years = digest?.status.find(({ stock }) => stock === name)?.years ?? [];
      const line = years.map((year): [number, number] => [year.year, year[key][2]]);
      if (peel === 0)
        return fan(
          `Until ${label}`,
          years.map((year) => [year.year, year[key]]),
          subject.colour,
          true,
        );
      return [{ name: `Until ${label}`, line, width: 1 }, { points: line.slice(-1) }];
    });
  return (
    <Section
      title="Retrospective analysis"
      lead="The last five years are peeled off one by one. If the dots all fall on one side of today’s line, the assessment keeps revising itself in one direction."
    >
      <JobBar label="Run the retrospective" job={job} parts={fits} />
      {fits[0]?.digest && (
        <div class="figures-grid">
          {(
            [
              ["nRatio", "N/Nmsy"],
              ["fRatio", "F/Fmsy"],
            ] as const
          ).map(([key, label]) => (
            <Figure
              key={key}
              title={of(`Peels of ${label}`, subject)}
              stale={!complete}
              x={YEAR}
              y={{ label, from: 0 }}
              layers={layers(key)}
            />
          ))}
          {found && (
            <TableFigure
              title={of("Mohn’s rho", subject)}
              columns={["Quantity", "Rho", "Peels"]}
              rows={["N", "N/Nmsy", "F/Fmsy"].map((quantity, at) => [
                quantity,
                [found.rho[at], decimals(found.rho[at]!, 2)],
                found.peels,
              ])}
              note={
                <>
                  <Term of="Mohn’s rho" /> near 0 is good; at 0.2, earlier assessments were on average 20% too high.
                </>
              }
            />
          )}
          {found && (
            <TableFigure
              title={of("Hindcast skill", subject)}
              columns={["Index", "MASE", "Forecasts"]}
              rows={found.hindcasts.map(({ index, mase, forecasts }) => [index, [mase, decimals(mase, 2)], forecasts])}
              note={
                found.hindcasts.length ? (
                  <>
                    A <Term of="MASE" /> under 1 says that the model forecasts the next index better than its last value
                    does.
                  </>
                ) : (
                  "No index was observed in the peeled years and before them."
                )
              }
            />
          )}
        </div>
      )}
    </Section>
  );
}

export function DropEachIndex({ subject }: { subject: Subject }): JSX.Element {
  const [{ settings }, { stock, unit, colour }] = [useStore(useSession().workspace), subject];
  const without = (made: Study): Case[] =>
    made.withoutEachIndex(stock.name).map((one) => ({ ...one, label: `without ${one.label}` }));
  const { job, fits, complete } = useStudy(
    (made) => [{ label: "all indices", settings, until: null }, ...without(made)],
    stock.name,
  );
  const rows = fits.map(({ label }) => label);
  return (
    <Section
      title="Dropping each index"
      lead={
        stock.indices.length > 1
          ? "A row that stands apart from the first shows an index on which the result hangs."
          : "This stock has one index, so there is none to drop."
      }
    >
      {stock.indices.length > 1 && <JobBar label="Drop each index in turn" job={job} parts={fits} />}
      <div class="figures-grid small">
        {stock.indices.length > 1 &&
          fits.some(({ digest }) => digest) &&
          QUANTITIES.map((quantity) => (
            <Figure
              key={quantity.key}
              title={of(`${quantity.symbol || quantity.title} without each index`, subject)}
              stale={!complete}
              height={50 + 24 * rows.length}
              x={axisOf(quantity, unit)}
              y={{ label: "", rows }}
              layers={fits.flatMap(({ label, digest }, row) =>
                interval(
                  label,
                  row,
                  digest?.snapshot.stocks.find((own) => own.stock === stock.name)?.[quantity.key].summary.quantiles ??
                    [],
                  { colour: row ? "ink" : colour },
                ),
              )}
            />
          ))}
      </div>
    </Section>
  );
}
