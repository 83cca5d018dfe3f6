import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { drawnWhole } from "../../charts/useInSight";
import { Fold } from "../../components/Fold";
import { PictureTools } from "../../components/PictureTools";
import { StatusLine } from "../../components/StatusLine";
import { comparisonOf } from "../../engine/comparison";
import { type EngineState, isTrusted } from "../../engine/state";
import { useStore } from "../../hooks/useStore";
import { changeRun, comparedRun } from "../../state/runs";
import type { Workspace } from "../../state/workspace";
import { BaselineChange } from "./BaselineChange";
import { GridCaption } from "./GridCaption";
import { PosteriorGrid } from "./PosteriorGrid";
import { Shrinkage } from "./Shrinkage";
import { SummaryTable } from "./SummaryTable";
import { useDomains } from "./useDomains";

interface Props {
  workspace: Workspace;
  state: EngineState;
}

export function ExploreView({ workspace, state }: Props): JSX.Element {
  const { about: example, data, settings, project } = useStore(workspace);
  const scenario = workspace.hasPaperPriors && project.scenario;
  const domains = useDomains(state);
  const [showPublished, setShowPublished] = useState(false);
  const published = example.published.filter((cell) => cell.model === settings.model && cell.scenario === scenario);
  const run = comparedRun(workspace);
  const comparison = comparisonOf(state, run?.name);
  const freshness = isTrusted(state.chosen) ? "" : "provisional";
  return (
    <>
      <section class={`posteriors ${freshness}`} aria-label="Posteriors">
        <StatusLine />
        {run && (
          <BaselineChange state={state} name={run.name} onStop={() => changeRun(workspace, run, { compared: false })} />
        )}
        <PosteriorGrid
          data={data}
          settings={settings}
          unit={example.unit}
          fit={state.chosen}
          comparison={comparison}
          domains={domains}
          truths={project.source.kind === "simulated" ? example.truths : []}
          published={showPublished ? published : []}
        />
      </section>
      <div class={`below ${freshness}`}>
        <GridCaption
          state={state}
          run={run?.name}
          simulated={example.truths.length > 0 && project.source.kind}
          published={{
            cells: published,
            offered: example.published.length > 0,
            shown: showPublished,
            show: setShowPublished,
          }}
        />
        <p class="tools">
          Save the posteriors:{" "}
          <PictureTools
            name="Posteriors"
            disabled={!!freshness}
            part={() => drawnWhole(document.querySelector(".grid"))}
          />
        </p>
        <Fold title="The posteriors as a table">
          {() => <SummaryTable fit={state.chosen} comparison={comparison} unit={example.unit} />}
        </Fold>
        {domains && <Shrinkage state={state} domain={domains.r} truths={example.truths} />}
        <footer>
          Models after Jiao, Cortés, Andrews and Guo (2011).{" "}
          {project.source.kind === "example" && "Scalloped hammerhead data from Hayes, Jiao and Cortés (2009). "}
          Everything is computed in this browser.
        </footer>
      </div>
    </>
  );
}
