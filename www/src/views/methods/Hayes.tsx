/** The scenarios of Hayes et al. (2009), beside their published results. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { type TableCell, fixed } from "../../charts/cells";
import { decimals } from "../../charts/format";
import { type Layer, type Point, dots } from "../../charts/layers";
import { kobe } from "../../charts/plots";
import { stockColour } from "../../charts/quantities";
import { Figure, TableFigure } from "../../components/Figure";
import { Choice } from "../../components/inputs";
import { Section, Waiting } from "../../components/Section";
import { useSession } from "../../hooks/session";
import { MadeFrom } from "../../hooks/stamp";
import { useStore } from "../../hooks/useStore";
import { useTask } from "../../hooks/useTasks";
import { useToolkit } from "../../hooks/useToolkit";

export function Hayes(): JSX.Element | null {
  const {
    project: { source, estimator },
    settings,
  } = useStore(useSession().workspace);
  const toolkit = useToolkit();
  const [production, setProduction] = useState("schaefer");
  const errors = estimator.errors === "per-index" ? "per-index" : "common";
  const { outcome, stale, problem } = useTask(source.kind === "example" ? { kind: "hayes", errors } : null, "");
  if (source.kind !== "example") return null;
  const shown = outcome?.filter((one) => one.production === production) ?? [];
  const place = ([, , , , f = NaN, n = NaN]: number[]): Point => [n, f];
  const plot = kobe(
    toolkit,
    shown.flatMap((one): Layer[] => [
      { line: [place(one.published), place(one.ours)], colour: "muted", width: 0.7 },
      { name: `${one.scenario}, published`, points: dots([place(one.published)], 4), hollow: true },
      { name: one.scenario, points: dots([place(one.ours)], 4), colour: stockColour(0) },
      {
        texts: ["BASE", "INDY", "BASE-NCLL"].includes(one.scenario)
          ? [[one.optimum.values.nRatio, one.optimum.values.fRatio, one.scenario]]
          : [],
      },
    ]),
  );
  return (
    <MadeFrom.Provider
      value={{ data: "Scalloped hammerhead", settings: { ...{ errors, production }, seed: settings.seed } }}
    >
      <Section
        title="The scenarios of Hayes et al. (2009)"
        lead="The scalloped hammerhead, with the published values in brackets. r and K come close to them, but the status is mostly gloomier. INCV cannot be met, since the paper prints no CVs."
      >
        <div class="job">
          <Choice<string>
            label="Curve"
            value={production}
            options={{ schaefer: "Schaefer", fox: "Fox" }}
            onChange={setProduction}
          />
        </div>
        {outcome ? (
          <>
            <TableFigure
              title="Eight scenarios"
              stale={stale}
              columns={["Scenario", "r", "K", "MSY", "Depletion", "F/Fmsy", "N/Nmsy", "AICc"]}
              rows={shown.map((one) => [
                one.scenario,
                ...one.ours.map((value, at): TableCell => {
                  const published = one.published[at]!;
                  const places = [2, 0, 1][at] ?? 2;
                  return [{ "": value, published }, `${decimals(value, places)} (${decimals(published, places)})`];
                }),
                fixed(one.optimum.aicc, 1),
              ])}
            />
            <div class="figures-grid">
              <Figure
                title="Status in 2005 by scenario"
                stale={stale}
                {...plot}
                x={{ ...plot.x, to: 1.3 }}
                note="Each dot is joined to its published value, the circle."
              />
            </div>
          </>
        ) : (
          <Waiting problem={problem} />
        )}
      </Section>
    </MadeFrom.Provider>
  );
}
