/** The checks that need fits of their own. */
import type { JSX } from "preact";
import { type TableCell, chance, fixed, remark } from "../../charts/cells";
import { DrawnBlock } from "../../components/Blocks";
import { Drawn, labelled } from "../../components/Drawn";
import { TableFigure } from "../../components/Figure";
import { JobBar } from "../../components/JobBar";
import { Section } from "../../components/Section";
import { Term } from "../../components/Term";
import { type Subject, of } from "../../components/usePicked";
import { useSession } from "../../hooks/session";
import { useMeasure } from "../../hooks/useMeasure";
import type { Peels } from "../../hooks/useScorecard";
import { useStore } from "../../hooks/useStore";
import { type Fitted, useJob, useStudy } from "../../hooks/useStudy";
import { study, useToolkit } from "../../hooks/useToolkit";
import { DECISIVE_DIC } from "../../state/constants";
import { caseOf } from "../../state/models";
import type { Case } from "../../state/types";
import type { Study } from "../../wasm/toolkit";

export function ModelComparison(): JSX.Element {
  const toolkit = useToolkit();
  const state = useStore(useSession().workspace);
  const cases = (made: Study): Case[] => made.models().map((one) => ({ ...one, label: one.settings.model }));
  const { job, fits, complete } = useStudy(useJob("models"), cases, { loo: true });
  const fitted = fits.filter(({ results }) => results);
  const distinct = fitted.filter(({ sameAs }) => !sameAs);
  const ranking =
    complete && toolkit.ranking(distinct.map(({ results }) => [results!.dic, results!.loo?.elpd ?? null]));
  const row = (fit: Fitted): TableCell[] => {
    const { dic, loo } = fit.results!;
    const ranked = ranking?.models[distinct.indexOf(fit)];
    const weights =
      ranked && !ranking?.noise ? [ranked.dicWeight, ranked.looWeight].map(chance) : ["–", "–"].map(remark);
    return [
      fit.label,
      fit.sameAs ? `same as ${fit.sameAs.label}` : (ranked?.verdict ?? "…"),
      ...[dic.dic, dic.mcse, dic.pD, loo?.elpd].map((value) => fixed(value, 1)),
      loo?.unreliable,
      ...weights,
    ];
  };
  const rule =
    `A model is worse only where its DIC is ${DECISIVE_DIC} above the lowest after two Monte Carlo errors are taken off. ` +
    (ranking?.noise ?? "A weight is a model’s rough share of the support among those that differ.");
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
          note={`${rule} ${study(toolkit, state, (made) => made.unpooledTitles()) ?? ""}`}
        />
      )}
    </>
  );
}

export function RetrospectiveAnalysis({ subject, peels }: { subject: Subject; peels: Peels }): JSX.Element {
  const { fits, complete, found } = peels;
  const { noun } = useMeasure();
  return (
    <Section
      title="Retrospective analysis"
      lead="The last five years, or as many as the indices allow, are peeled off one by one. If the dots all fall on one side of today’s line, the assessment keeps revising itself in one direction."
    >
      {fits.length === 0 && <p class="hint">Start it from the scorecard, at the top.</p>}
      {fits[0]?.results && (
        <Drawn
          of={{ peels: { fits: fits.flatMap(({ results }) => results ?? []), found } }}
          subject={subject}
          stale={!complete}
        />
      )}
      {found && (
        <div class="figures-grid">
          <TableFigure
            title={of("Mohn’s rho", subject)}
            columns={["Quantity", "Rho", "Peels"]}
            rows={[noun, "N/Nmsy", "F/Fmsy"].map((quantity, at) => [
              quantity,
              fixed(found.rho[at]?.value, 2),
              found.peels,
            ])}
            note={
              <>
                <Term of="Mohn’s rho" /> near 0 is good; at 0.2, earlier assessments were on average 20% too high.
              </>
            }
          />
          <TableFigure
            title={of("Hindcast skill", subject)}
            columns={["Index", "MASE", "Forecasts"]}
            rows={found.hindcasts.map(({ index, mase, forecasts }) => [index, fixed(mase?.value, 2), forecasts])}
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
        </div>
      )}
      {found && found.notes.length > 0 && <p class="hint warning">{found.notes.join(" ")}</p>}
    </Section>
  );
}

export function Hindcast({ subject, peels: { job, fits, found } }: { subject: Subject; peels: Peels }): JSX.Element {
  const toolkit = useToolkit();
  const state = useStore(useSession().workspace);
  const blocks = found && study(toolkit, state, (made) => made.hindcasts(subject.place, found));
  return (
    <Section title="Hindcast" lead="Would this model have foreseen the last years of its own indices?">
      {fits.length === 0 && <button onClick={() => job[1](true)}>Make the hindcast</button>}
      {fits.length > 0 && !blocks && <p class="hint">It follows once every peel has converged or been left out.</p>}
      {blocks?.map((block, at) => (
        <DrawnBlock key={at} block={block} />
      ))}
      {blocks?.length === 0 && <p class="hint">No index was observed in the peeled years and before them.</p>}
    </Section>
  );
}

export function DropEachIndex({ subject }: { subject: Subject }): JSX.Element {
  const { settings } = useStore(useSession().workspace);
  const { stock } = subject;
  const cases = (made: Study): Case[] => [caseOf("", settings), ...made.withoutEachIndex(stock.name)];
  const { job, fits, complete } = useStudy(useJob("without"), cases, { about: stock.name });
  const parts = fits.map((fit, at) => ({ ...fit, label: at ? `without ${fit.label}` : "all indices" }));
  return (
    <Section
      title="Dropping each index"
      lead={
        stock.indices.length > 1
          ? "A row that stands apart from the first shows an index on which the result hangs."
          : "This stock has one index, so there is none to drop."
      }
    >
      {stock.indices.length > 1 && <JobBar label="Drop each index in turn" job={job} parts={parts} />}
      <Drawn of={{ dropped: { fits: labelled(fits) } }} subject={subject} stale={!complete} />
    </Section>
  );
}
