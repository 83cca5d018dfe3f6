/** Every model under every scenario: Tables 2 and 3 and Figures 3, 4 and 6 of Jiao et al. (2011). */
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { decimals, withInterval } from "../../charts/format";
import type { Layer } from "../../charts/layers";
import { YEAR, axisOf, curvePoints, inUnit } from "../../charts/plots";
import { QUANTITIES, type Quantity, stockColour } from "../../charts/quantities";
import { MODELS } from "../../settings/models";
import type { Model, Movement, StockPosterior } from "../../settings/types";
import { Figure, TableFigure } from "../Figure";
import { Choice, JobBar, Section, Tick, useSwitch } from "../Section";
import { useSession } from "../session";
import { Term } from "../Term";
import { useStore } from "../useStore";
import { type Fitted, useFits } from "../useTasks";
import { useToolkit } from "../useToolkit";
import { OwnScenarios } from "./OwnScenarios";
import { type Subject, of } from "./usePicked";

const ALL = Object.keys(MODELS) as Model[];

interface Props {
  cells: Fitted[];
  subject: Subject;
  stale: boolean;
}

export function Grid({ subject }: { subject: Subject }): JSX.Element {
  const [toolkit, { data, settings, project }] = [useToolkit(), useStore(useSession().workspace)];
  const [job, [sharp, setSharp]] = [useSwitch(), useState(false)];
  const [running] = job;
  const cases = useMemo(
    () => (running ? toolkit.gridCases(settings, project.scenarios) : []),
    [toolkit, running, settings, project.scenarios],
  );
  const cells = useFits(data, cases, sharp ? 4000 : 400);
  const props = { cells, subject, stale: false };
  return (
    <Section
      title="The sensitivity grid"
      lead="Five models under seven scenarios. S2 has five times the variance of r, S3 a uniform r, S4 ten times the K bound, S5 is S2 with S4, S6 has wider CVs and variances, and S7 a wider q."
    >
      <JobBar
        label="Run the grid"
        job={job}
        parts={cells.map((cell) => ({ ...cell, label: `${cell.settings.model}, ${cell.label}` }))}
      >
        <Tick checked={sharp} onChange={setSharp}>
          Sample ten times as long
        </Tick>
      </JobBar>
      <OwnScenarios />
      {running && (
        <>
          <Movements {...props} stale={!cells.every(({ done }) => done)} />
          <Overlays {...props} />
          <Tables {...props} />
        </>
      )}
    </Section>
  );
}

function posteriorIn({ digest }: Fitted, { stock }: Subject): StockPosterior | undefined {
  return digest?.snapshot.stocks.find((own) => own.stock === stock.name);
}

function Movements({ cells, subject, stale }: Props): JSX.Element {
  const toolkit = useToolkit();
  const spelled = (movement: Movement, key: "median" | "noise" | "upper"): string =>
    `${movement.quantity === "r" ? "" : "× "}${decimals(movement[key], 2)}`;
  const rows = ALL.map((model) => {
    const scenarios = cells
      .filter(({ settings }) => settings.model === model)
      .flatMap((cell) => posteriorIn(cell, subject) ?? []);
    const found = stale || scenarios.length < 2 ? [] : toolkit.movements(scenarios);
    const each = QUANTITIES.flatMap((_, at) =>
      found[at]
        ? [`${spelled(found[at], "median")} (${spelled(found[at], "noise")})`, spelled(found[at], "upper")]
        : ["…", "…"],
    );
    return [model === "M1" ? "M1, unpooled" : model, ...each];
  });
  return (
    <TableFigure
      title={of("How far each result moves across the scenarios", subject)}
      stale={stale}
      rows={rows}
      columns={["Model", ...QUANTITIES.flatMap(({ name }) => [`Median ${name}`, "Its 97.5%"])]}
      note={
        <>
          Largest less smallest for r, and largest over smallest for the others. In brackets is what{" "}
          <Term of="Monte Carlo error" /> alone would give. Pooling makes a result more robust where its row is smaller
          than M1’s.
        </>
      }
    />
  );
}

function Overlays({ cells, subject }: Props): JSX.Element {
  const names = [...new Set(cells.map(({ label }) => label))];
  const options = Object.fromEntries([
    ...ALL.map((model) => [`model ${model}`, `the scenarios under ${model}`]),
    ...names.map((name) => [`scenario ${name}`, `the models under ${name}`]),
  ]) as Record<string, string>;
  const [slice, setSlice] = useState("model M2");
  const shown = cells.filter(({ label, settings }) => [`model ${settings.model}`, `scenario ${label}`].includes(slice));
  const nameOf = (cell: Fitted): string => (slice.startsWith("model") ? cell.label : cell.settings.model);
  const stale = !shown.every(({ done }) => done);
  const densities = (quantity: Quantity): Layer[] =>
    shown.flatMap((cell, at) => {
      const marginal = posteriorIn(cell, subject)?.[quantity.key];
      if (!marginal) return [];
      const [line, [low, , , , high]] = [curvePoints(marginal.curve), marginal.summary.quantiles];
      // The axis ends soon after the 95% intervals do.
      return [
        { name: nameOf(cell), line, colour: stockColour(at), clipped: true },
        { line: line.filter(([x]) => x >= low && x <= high), opacity: 0 },
      ];
    });
  const paths = shown.map((cell, at): Layer => {
    const years = cell.digest?.status.find(({ stock }) => stock === subject.stock.name)?.years ?? [];
    return {
      name: nameOf(cell),
      label: nameOf(cell),
      line: years.map(({ year, n }) => [year, n[2]]),
      colour: stockColour(at),
    };
  });
  return (
    <>
      <div class="job">
        <Choice label="Overlay" value={slice} options={options} onChange={setSlice} />
      </div>
      <div class="figures-grid">
        <Figure
          title={of(`Median abundance, ${slice}`, subject)}
          stale={stale}
          x={YEAR}
          y={{ label: inUnit("Abundance", subject.unit), from: 0 }}
          layers={paths}
          note="The densities have the same colours."
        />
        {QUANTITIES.map((quantity) => (
          <Figure
            key={quantity.key}
            title={of(`${quantity.title}, ${slice}`, subject)}
            stale={stale}
            x={axisOf(quantity, subject.unit)}
            y={{ label: "Density", from: 0, bare: true }}
            layers={densities(quantity)}
          />
        ))}
      </div>
    </>
  );
}

function Tables({ cells, subject }: Props): JSX.Element {
  const rows = (text: (cell: Fitted) => string, more: (m1: Fitted) => string[] = () => []): string[][] =>
    cells
      .filter(({ settings }) => settings.model === "M1")
      .map((first) => [
        first.label,
        ...cells
          .filter(({ label }) => label === first.label)
          .map((cell) => (cell.digest ? text(cell) : cell.done ? "no fit" : "…")),
        ...more(first),
      ]);
  const ownDic = ({ digest }: Fitted): string[] => [
    decimals(digest?.dicByStock[digest.status.findIndex(({ stock }) => stock === subject.stock.name)]?.dic ?? NaN, 1),
  ];
  const noise = Math.max(0, ...cells.map(({ digest }) => digest?.dic.mcse ?? 0));
  return (
    <>
      <TableFigure
        title="DIC (pD) of each model and scenario"
        columns={["Scenario", ...ALL, `M1, ${subject.stock.name} alone`]}
        rows={rows(({ digest }) => `${decimals(digest!.dic.dic, 1)} (${decimals(digest!.dic.pD, 1)})`, ownDic)}
        note={
          <>
            A lower <Term of="DIC" /> is better, but a difference under 5 is inconclusive. The Monte Carlo error here is
            up to {decimals(noise, 1)}.
          </>
        }
      />
      {QUANTITIES.map((quantity) => (
        <TableFigure
          key={quantity.key}
          title={of(`Median and 95% interval of ${quantity.name}`, subject)}
          columns={["Scenario", ...ALL]}
          rows={rows((cell) =>
            withInterval(posteriorIn(cell, subject)?.[quantity.key].summary.quantiles ?? [], (value) =>
              quantity.format(value),
            ),
          )}
        />
      ))}
    </>
  );
}
