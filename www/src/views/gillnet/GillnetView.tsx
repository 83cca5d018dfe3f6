import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { TableFigure } from "../../components/Figure";
import { ImportReview } from "../../components/import/ImportReview";
import { importer } from "../../components/import/intake";
import { Choice } from "../../components/inputs";
import { SampledStatus, SourceControls, WITHHELD, titleOf } from "../../components/Sampled";
import { Waiting } from "../../components/Section";
import { Slider } from "../../components/Slider";
import type { Importer } from "../../engine/importer";
import { useSession } from "../../hooks/session";
import { MadeFrom } from "../../hooks/stamp";
import { useStore } from "../../hooks/useStore";
import { type Shown, useTask } from "../../hooks/useTasks";
import { useToolkit } from "../../hooks/useToolkit";
import type { Efficiency, Gillnet, Structure, Unit } from "../../state/types";
import { Abundance, Curves, NewLake, STRUCTURES } from "./GillnetFigures";
import { LeaveOneOut, Structures, Subsampling } from "./GillnetStudies";

const EXAMPLES = { "simulated-lakes": "21 lake-years (simulated)" };

export default function GillnetView(): JSX.Element {
  const [session, toolkit] = [useSession(), useToolkit()];
  const { workspace, pageState } = session;
  const usual = session.workspace.catalogue.opening.efficiency;
  const [
    {
      project: { gillnetSource: source, efficiency: settings },
    },
    { gillnet: reviewing },
  ] = [useStore(workspace), useStore(pageState).importers];
  const units = useMemo(
    () => (source.kind === "example" ? toolkit.exampleNetting(source.name) : source.kind === "own" ? source.items : []),
    [source, toolkit],
  );
  const set = (change: Partial<Efficiency>): ReturnType<typeof workspace.edit> =>
    workspace.edit({ efficiency: { ...settings, ...change } });
  const title = titleOf(source, EXAMPLES);
  return (
    <>
      <section class="controls" aria-label="Structure and priors">
        <SourceControls
          {...{ source, title }}
          examples={EXAMPLES}
          needs="The columns unit, lake, year, length, marked, recaptured and unmarked. Title the length length_mm, length_cm or length_in."
          onExample={(name) =>
            workspace.replace("gillnetSource", { gillnetSource: { kind: "example", name }, efficiency: usual })
          }
          onEdit={() => reviewing ?? importer(session, true).edit({ kind: "units", name: title, units })}
        />
        <fieldset class="priors">
          <legend>The fish</legend>
          <Slider
            label="Marked fish kept"
            unit="%"
            range={[10, 100]}
            step={5}
            value={Math.round(100 * settings.shareKept)}
            initial={100}
            onChange={(share) => set({ shareKept: share / 100 })}
          />
          <p class="hint">Slide it down: the independent curves fall apart, and the hierarchical ones hold.</p>
          <Slider
            label="Count fish from"
            unit="mm"
            range={[0, 400]}
            step={10}
            value={settings.leastLength}
            initial={0}
            onChange={(leastLength) => set({ leastLength })}
          />
        </fieldset>
        <fieldset class="stacked">
          <legend>Model</legend>
          <Choice
            label="Structure"
            value={settings.structure}
            options={STRUCTURES}
            onChange={(structure) => set({ structure })}
          />
          <Choice
            label="Prior on the spread among units"
            value={settings.spreadPrior}
            onChange={(spreadPrior) => set({ spreadPrior })}
            options={{
              gamma: "precision Gamma(0.001, 0.001)",
              "uniform-sd": "sd uniform to 100",
              "uniform-log-variance": "ln variance uniform",
            }}
          />
          <Choice
            label="Prior without a hierarchy"
            value={settings.fixedPrior}
            onChange={(fixedPrior) => set({ fixedPrior })}
            options={{ normal: "wide normal", flat: "Beta(1, 1)", falling: "Beta(1, 2)" }}
          />
        </fieldset>
      </section>
      <div class="view">
        {reviewing ? (
          <NewCounts importer={reviewing} />
        ) : units.length === 0 ? (
          <Waiting problem={WITHHELD} />
        ) : (
          <MadeFrom.Provider value={{ data: title, settings }}>
            <Fits {...{ units, settings, title }} />
            <footer>
              Method from Askey et al. (2007).
              {source.kind === "example" && " The paper prints no counts, so these are simulated in its design."}
            </footer>
          </MadeFrom.Provider>
        )}
      </div>
    </>
  );
}

function useStructure(units: Unit[], settings: Efficiency, structure: Structure): Shown<Gillnet> {
  const subject = useMemo(() => [units, structure], [units, structure]);
  return useTask({ kind: "gillnet", units, settings: { ...settings, structure }, ess: 1000 }, subject);
}

function Fits({ units, settings, title }: { units: Unit[]; settings: Efficiency; title: string }): JSX.Element {
  const chosen = useStructure(units, settings, settings.structure);
  const fits = {
    hierarchical: useStructure(units, settings, "hierarchical"),
    pooled: useStructure(units, settings, "pooled"),
    independent: useStructure(units, settings, "independent"),
    [settings.structure]: chosen,
  };
  const props = { units, settings, fits };
  return (
    <>
      <SampledStatus
        shown={chosen}
        othersPending={Object.values(fits).some(({ done }) => !done)}
        unsettled={chosen.outcome?.unsettled}
      />
      <Curves {...props} title={title} />
      <Abundance {...props} />
      {!fits.hierarchical.problem && <NewLake {...props} />}
      <Structures {...props} />
      <Subsampling {...props} />
      {units.length > 3 && <LeaveOneOut {...props} />}
    </>
  );
}

function NewCounts({ importer }: { importer: Importer }): JSX.Element {
  const { workspace } = useSession();
  const items = useStore(importer).review?.units ?? [];
  const { gillnetSource: source, efficiency } = importer.edited?.project ?? workspace.state.project;
  const usual = {
    ...workspace.catalogue.opening.efficiency,
    ...(items.length < 3 && { structure: "independent" as const }),
  };
  const known = source.kind === "own" ? source.items.filter((old) => items.some(({ name }) => name === old.name)) : [];
  const keepsWork = !!importer.edited || source.kind === "withheld" || 2 * known.length > items.length;
  function accept(title: string): ReturnType<typeof workspace.edit> {
    const gillnetSource = { kind: "own" as const, title, unit: "", items };
    return keepsWork
      ? workspace.edit({ gillnetSource, efficiency })
      : workspace.replace("gillnetSource", { gillnetSource, efficiency: usual });
  }
  const totals = ({ name, lake, year, bins }: Unit): (string | number)[] => [
    name,
    lake,
    year,
    bins[0]!.length,
    bins.at(-1)!.length,
    ...(["marked", "recaptured", "unmarked"] as const).map((key) => bins.reduce((sum, bin) => sum + bin[key], 0)),
  ];
  return (
    <ImportReview importer={importer} onAccept={accept}>
      {items.length > 0 && (
        <TableFigure
          title="Units"
          words={3}
          columns={["Unit", "Lake", "Year", "From, mm", "To, mm", "Marked", "Recaptured", "Unmarked"]}
          rows={items.map(totals)}
        />
      )}
    </ImportReview>
  );
}
