import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { decimals, percent } from "../../charts/format";
import { stockColour } from "../../charts/quantities";
import { DrawnBlock } from "../../components/Blocks";
import { useDrawn } from "../../components/Drawn";
import { Fields } from "../../components/Fields";
import { TableFigure } from "../../components/Figure";
import { editOpenData, importer } from "../../components/import/intake";
import { Choice, Tick } from "../../components/inputs";
import { SampledStatus, SourceControls, WITHHELD, isUnreliable, titleOf } from "../../components/Sampled";
import { Section, Waiting } from "../../components/Section";
import { Slider } from "../../components/Slider";
import { Term } from "../../components/Term";
import { useSession } from "../../hooks/session";
import { MadeFrom } from "../../hooks/stamp";
import { useStore } from "../../hooks/useStore";
import { useTask } from "../../hooks/useTasks";
import { study, useToolkit } from "../../hooks/useToolkit";
import { isCombined } from "../../state/combined";
import type { Combined, Combining, Stock } from "../../state/types";
import { indicesOf } from "./indices";
import { NewIndices } from "./NewIndices";
import { UseInAssessment, takeIndices } from "./UseInAssessment";

const EXAMPLES: Record<string, string> = {
  "gulf-blacknose": "Gulf blacknose shark",
  "atlantic-blacknose": "Atlantic blacknose shark",
};
const EXAMPLE_NAMES = Object.keys(EXAMPLES);
const PRIORS = [
  ["trendVariance", "Trend variance", [0.05, 10]],
  ["scaleVariance", "Scale variance", [0.01, 10]],
  ["processSdMax", "Largest process sd", [0.05, 10]],
] as const;

export default function CombineView(): JSX.Element {
  const [session, toolkit] = [useSession(), useToolkit()];
  const { workspace, pageState } = session;
  const usual = session.workspace.catalogue.opening.combining;
  const [{ project, data, about }, { combining: reviewing }] = [useStore(workspace), useStore(pageState).importers];
  const { combiningSource: source, combining: settings } = project;
  const follows = source.kind === "assessment";
  const assessed = project.settings;
  const stocks = useMemo(
    () =>
      follows ? study(toolkit, { data, settings: assessed }, (made) => made.combinable()) : indicesOf(toolkit, source),
    [follows, source, toolkit, data, assessed],
  );
  const stock = stocks.find(({ name }) => name === settings.stock) ?? stocks[0];
  const title = follows ? about.title : titleOf(source, EXAMPLES);
  const shown = useTask(
    stock ? { kind: "combine", stocks, settings: { ...settings, stock: stock.name }, ess: 4000 } : null,
    stock,
  );
  const set = (change: Partial<Combining>): ReturnType<typeof workspace.edit> =>
    workspace.edit({ combining: { ...settings, stock: stock?.name ?? null, ...change } });
  const names = stock?.indices.map(({ name }) => name) ?? [];
  const all = (follows && data.find(({ name }) => name === stock?.name)?.indices) || [];
  const unused = all.map(({ name }) => name).filter((name) => !names.includes(name) && !isCombined(name));
  const hasZero = stock?.indices.some(
    ({ name, observations }) => !settings.switchedOff.includes(name) && observations.some(({ value }) => value === 0),
  );
  const colourOf = (index: string): string => stockColour(names.indexOf(index));
  return (
    <>
      <section class="controls" aria-label="Indices and priors">
        <SourceControls
          {...{ source, title }}
          examples={EXAMPLES}
          needs="A year column and a column for each index, or a long table. CVs or SEs are used where given."
          onExample={(name) =>
            workspace.replace("combiningSource", { combiningSource: { kind: "example", name }, combining: usual })
          }
          onEdit={() =>
            follows
              ? editOpenData(session)
              : (reviewing ?? importer(session, true).edit({ kind: "stocks", name: title, stocks }))
          }
        />
        <fieldset>
          <legend>Indices</legend>
          {stock && stocks.length > 1 && (
            <Choice
              label="Of the stock"
              value={stock.name}
              options={stocks.map(({ name }) => name)}
              onChange={(stock) => set({ stock, switchedOff: [] })}
            />
          )}
          {names.map((name) => (
            <Tick
              key={name}
              checked={!settings.switchedOff.includes(name)}
              onChange={(on) =>
                set({
                  switchedOff: on
                    ? settings.switchedOff.filter((other) => other !== name)
                    : [...settings.switchedOff, name],
                })
              }
            >
              <span style={{ color: `var(--${colourOf(name)})` }}>{name}</span>
            </Tick>
          ))}
          {unused.map((name) => (
            <label key={name} class="tick hint">
              <input type="checkbox" disabled /> <span>{name}: off in the assessment</span>
            </label>
          ))}
          {follows ? (
            <p class="hint">These follow the assessment’s data.</p>
          ) : (
            <button class="link" onClick={() => takeIndices(workspace)}>
              Take the assessment’s indices
            </button>
          )}
        </fieldset>
        <fieldset class="priors">
          <legend>Priors</legend>
          {PRIORS.map(([key, label, range]) => (
            <Slider
              key={key}
              log
              label={label}
              range={[...range]}
              value={settings[key]}
              initial={usual[key]}
              onChange={(value) => set({ [key]: value })}
            />
          ))}
          <Fields
            title="An index value of zero"
            idle={hasZero ? undefined : "No index in use has a zero."}
            fields={[
              {
                label: "counts as this share of the mean",
                value: settings.zero,
                placeholder: "left out",
                onChange: (zero) => set({ zero }),
                onClear: (zero) => set({ zero }),
              },
            ]}
          />
        </fieldset>
      </section>
      <div class="view">
        {reviewing ? (
          <NewIndices importer={reviewing} />
        ) : !stock ? (
          <Waiting problem={WITHHELD} />
        ) : (
          <MadeFrom.Provider value={{ data: title, settings }}>
            <SampledStatus shown={shown} withheld={shown.outcome?.verdict.trust === "withheld"} />
            {shown.outcome && <Figures combined={shown.outcome} stale={isUnreliable(shown)} stock={stock} />}
            <footer>Method and blacknose shark data from Conn (2010).</footer>
          </MadeFrom.Provider>
        )}
      </div>
    </>
  );
}

function Figures({ combined, stock, stale }: { combined: Combined; stock: Stock; stale: boolean }): JSX.Element {
  const { years, indices, verdict } = combined;
  const isWithheld = verdict.trust === "withheld";
  const offered = stock.indices.map(({ name }) => name);
  const title = EXAMPLES[combined.stock] ?? combined.stock;
  const [trend, errors] = useDrawn({ combined: { found: combined, offered } }, title, 0, "");
  return (
    <Section
      title="One index from several"
      lead={
        <>
          Each index measures one trend with its own sampling error and its own <Term of="process error" />. The smaller
          the two together, the more it counts.
        </>
      }
    >
      {verdict.reasons.map(({ text }) => (
        <p key={text} class="finding withheld">
          {text}
        </p>
      ))}
      <DrawnBlock block={trend!} stale={stale} />
      <UseInAssessment {...{ combined, stock }} disabled={stale || isWithheld} examples={EXAMPLE_NAMES} />
      <div class="figures-grid">
        <div>
          <DrawnBlock block={errors!} stale={stale} />
          <TableFigure
            title="Weights"
            stale={stale}
            columns={["Index", "Mean process sd", "Weight"]}
            rows={indices.map(({ index, meanProcessSd, weight }) => [
              index,
              [meanProcessSd, decimals(meanProcessSd, 2)],
              [weight, percent(weight)],
            ])}
            note="A weight also depends on the index’s own CVs: a steady index with large CVs counts for little."
          />
        </div>
        <TableFigure
          title={`Index and CV${isWithheld ? ", not to be used" : ""}`}
          stale={stale}
          columns={["Year", "Index", "CV"]}
          rows={years.map(({ year, index, cv, observed }) => [
            [year, observed ? String(year) : `${year}, no data`],
            [index, decimals(index, 2)],
            [cv, decimals(cv, 2)],
          ])}
        />
      </div>
    </Section>
  );
}
