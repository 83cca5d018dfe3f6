/** Every model under every scenario: Tables 2 and 3 and Figures 3, 4 and 6 of Jiao et al. (2011). */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { type TableCell, fixed, medianWithInterval, remark } from "../../charts/cells";
import { decimals } from "../../charts/format";
import { QUANTITIES } from "../../charts/quantities";
import { Drawn } from "../../components/Drawn";
import { TableFigure } from "../../components/Figure";
import { Choice, Tick } from "../../components/inputs";
import { JobBar } from "../../components/JobBar";
import { Section } from "../../components/Section";
import { Term } from "../../components/Term";
import { type Subject, of } from "../../components/usePicked";
import { useSession } from "../../hooks/session";
import { useStore } from "../../hooks/useStore";
import { type Fitted, useJob, useStudy } from "../../hooks/useStudy";
import { study, useToolkit } from "../../hooks/useToolkit";
import { DECISIVE_DIC, SCENARIOS_IN_WORDS } from "../../state/constants";
import { SCENARIO_NAMES, standsAlone } from "../../state/models";
import { same } from "../../state/store";
import type { Case, Model, Movement, StockPosterior } from "../../state/types";

function modelsOf(cells: Fitted[]): Model[] {
  return [...new Set(cells.map(({ settings }) => settings.model))];
}

interface Props {
  cells: Fitted[];
  subject: Subject;
  stale: boolean;
}

export function Grid({ subject }: { subject: Subject }): JSX.Element {
  const toolkit = useToolkit();
  const { workspace } = useSession();
  const state = useStore(workspace);
  const { settings, project } = state;
  const [sharp, setSharp] = useState(false);
  const isOne = standsAlone(state.data, settings);
  const cases = (): Case[] =>
    toolkit.gridCases(settings, project.runs).filter((it) => !isOne || it.settings.model === "M1");
  const { job, fits: cells } = useStudy(useJob("grid"), cases, {
    about: project.runs,
    ess: sharp ? 4000 : 400,
  });
  const [running] = job;
  const first = useMemo(() => toolkit.gridCases(settings, [])[0]?.settings.priors, [toolkit, settings]);
  const isFromPresent = !same(first, workspace.priorsOf("S1"));
  const props = { cells, subject, stale: false };
  return (
    <Section
      title="The sensitivity grid"
      lead={`${isOne ? "Seven scenarios" : "Five models under seven scenarios"}. ${SCENARIOS_IN_WORDS} A run that is ticked for the grid adds its priors and its curve as a further scenario.`}
    >
      {isFromPresent && (
        <p class="hint warning">
          Here S1 is your present priors, and the other scenarios change those. So the grid’s S1 is not the button S1, “
          {SCENARIO_NAMES.S1}”: press that button for a grid that starts from it.
        </p>
      )}
      <JobBar
        label="Run the grid"
        job={job}
        parts={cells.filter(({ sameAs }) => !sameAs).map((cell) => ({ ...cell, label: nameOf(cell) }))}
      >
        <Tick checked={sharp} onChange={setSharp}>
          Sample ten times as long
        </Tick>
      </JobBar>
      {running && (
        <>
          <p class="hint">
            {study(toolkit, state, (made) => made.idleScenarios(cells.map((cell) => [cell, cell.sameAs])))}{" "}
            {cells.some(({ sameAs }) => sameAs) && "Identical cells are fitted and counted once. "}
            {study(toolkit, state, (made) => made.unpooledTitles())}
          </p>
          <Movements {...props} stale={!cells.every(({ done }) => done)} />
          <Overlays {...props} />
          <Tables {...props} />
        </>
      )}
    </Section>
  );
}

function nameOf({ settings, label }: Case): string {
  return `${settings.model} ${label}`;
}

/** Keeps the first of each set of identical cells. */
function distinct(cells: Fitted[]): Fitted[] {
  const fitted = cells.map((cell) => nameOf(cell.sameAs ?? cell));
  return cells.filter((_, at) => fitted.indexOf(fitted[at]!) === at);
}

function posteriorIn({ results }: Fitted, { stock }: Subject): StockPosterior | undefined {
  return results?.snapshot.stocks.find((own) => own.stock === stock.name);
}

function Movements({ cells, subject, stale }: Props): JSX.Element {
  const toolkit = useToolkit();
  const formatted = (movement: Movement, key: "median" | "noise" | "upper"): string =>
    `${movement.quantity === "r" ? "" : "× "}${decimals(movement[key], 2)}`;
  const rows = modelsOf(cells).map((model): TableCell[] => {
    const own = distinct(cells.filter(({ settings }) => settings.model === model));
    const scenarios = own.flatMap((cell) => posteriorIn(cell, subject) ?? []);
    const twin = own[0]?.sameAs;
    const found = stale || scenarios.length < 2 ? [] : toolkit.movements(scenarios);
    const each = QUANTITIES.flatMap((_, at): TableCell[] => {
      const one = found[at];
      if (!one) return [remark(stale ? "…" : "–"), remark(stale ? "…" : "–")];
      return [
        [{ "": one.median, noise: one.noise }, `${formatted(one, "median")} (${formatted(one, "noise")})`],
        [one.upper, formatted(one, "upper")],
      ];
    });
    const name = twin ? `${model}, same as ${twin.settings.model}` : model === "M1" ? "M1, alone" : model;
    return [name, ...each, scenarios.length];
  });
  return (
    <TableFigure
      title={of("How far each result moves across the scenarios", subject)}
      stale={stale}
      rows={rows}
      columns={["Model", ...QUANTITIES.flatMap(({ name }) => [`Median ${name}`, `97.5% of ${name}`]), "Scenarios"]}
      note={
        <>
          Largest less smallest for r, and largest over smallest for the others. In brackets is what{" "}
          <Term of="Monte Carlo error" /> alone would give. Rows that differ by no more than that are alike.
        </>
      }
    />
  );
}

function Overlays({ cells, subject }: Props): JSX.Element {
  const names = [...new Set(cells.map(({ label }) => label))];
  const isOne = modelsOf(cells).length === 1;
  const options = Object.fromEntries<string>([
    ...modelsOf(cells).map((model): [string, string] => [`model ${model}`, `the scenarios under ${model}`]),
    ...(isOne ? [] : names).map((name): [string, string] => [`scenario ${name}`, `the models under ${name}`]),
  ]);
  const [chosen, setSlice] = useState("model M2");
  const slice = isOne ? "model M1" : chosen;
  const shown = distinct(
    cells.filter(({ label, settings }) => [`model ${settings.model}`, `scenario ${label}`].includes(slice)),
  );
  const curveOf = (cell: Fitted): string => (slice.startsWith("model") ? cell.label : cell.settings.model);
  return (
    <>
      {!isOne && (
        <div class="job">
          <Choice label="Overlay" value={slice} options={options} onChange={setSlice} />
        </div>
      )}
      <Drawn
        of={{ grid: { slice, cells: shown.map((cell) => [curveOf(cell), cell.results]) } }}
        subject={subject}
        stale={!shown.every(({ done }) => done)}
      />
    </>
  );
}

function Tables({ cells, subject }: Props): JSX.Element {
  const filled = (cell: Fitted, content: (cell: Fitted) => TableCell): TableCell => {
    if (!cell.results) return remark(cell.done ? "no fit" : "…");
    return cell.sameAs ? remark(`same as ${nameOf(cell.sameAs)}`) : content(cell);
  };
  const rows = (content: (cell: Fitted) => TableCell, last?: (m1: Fitted) => TableCell): TableCell[][] =>
    cells
      .filter(({ settings }) => settings.model === "M1")
      .map((first) => [
        first.label,
        ...cells.filter(({ label }) => label === first.label).map((cell) => filled(cell, content)),
        ...(last ? [filled(first, last)] : []),
      ]);
  const wholeDic = ({ results }: Fitted): TableCell => {
    const { dic, pD } = results!.dic;
    return [{ DIC: dic, pD }, `${decimals(dic, 1)} (${decimals(pD, 1)})`];
  };
  const ownDic = ({ results }: Fitted): TableCell =>
    fixed(results?.dicByStock[results.status.findIndex(({ stock }) => stock === subject.stock.name)]?.dic, 1);
  const models = modelsOf(cells);
  const noise = Math.max(0, ...cells.map(({ results }) => results?.dic.mcse ?? 0));
  return (
    <>
      <TableFigure
        title="DIC (pD) of each model and scenario"
        columns={["Scenario", ...models, ...(models.length > 1 ? [`M1, ${subject.stock.name} alone`] : [])]}
        rows={rows(wholeDic, models.length > 1 ? ownDic : undefined)}
        note={
          <>
            A lower <Term of="DIC" /> is better, but a difference under {DECISIVE_DIC} is inconclusive. The Monte Carlo
            error here is up to {decimals(noise, 1)}.
          </>
        }
      />
      {QUANTITIES.map((quantity) => (
        <TableFigure
          key={quantity.key}
          title={of(`Median and 95% interval of ${quantity.name}`, subject)}
          columns={["Scenario", ...models]}
          rows={rows((cell) =>
            medianWithInterval(posteriorIn(cell, subject)?.[quantity.key].summary.quantiles ?? [], (value) =>
              quantity.format(value),
            ),
          )}
        />
      ))}
    </>
  );
}
