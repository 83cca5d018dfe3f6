import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Engine } from "../engine/engine";
import { type EngineState, isTrusted } from "../engine/state";
import type { Workspace } from "../settings/workspace";
import { comparisonOf } from "./comparison";
import { Fold } from "./Fold";
import { GridCaption } from "./GridCaption";
import { PosteriorGrid } from "./PosteriorGrid";
import { Shrinkage } from "./Shrinkage";
import { StatusLine } from "./StatusLine";
import { SummaryTable } from "./SummaryTable";
import { useDomains } from "./useDomains";
import { useStore } from "./useStore";

interface Props {
  workspace: Workspace;
  engine: Engine;
  state: EngineState;
}

export function Results({ workspace, engine, state }: Props): JSX.Element {
  const { example, data, settings, scenario } = useStore(workspace);
  const domains = useDomains(state);
  const [showPublished, setShowPublished] = useState(false);
  const published = example.published.filter((cell) => cell.model === settings.model && cell.scenario === scenario);
  const comparison = comparisonOf(state);
  const freshness = isTrusted(state.chosen) ? "" : "provisional";
  return (
    <>
      <section class={`posteriors ${freshness}`} aria-label="Posteriors">
        <StatusLine engine={engine} state={state} />
        <PosteriorGrid
          data={data}
          settings={settings}
          unit={example.unit}
          fit={state.chosen}
          comparison={comparison}
          domains={domains}
          published={showPublished ? published : []}
        />
      </section>
      <div class={`below ${freshness}`}>
        <GridCaption
          state={state}
          settings={settings}
          simulated={example.truths.length > 0}
          published={{
            cells: published,
            offered: example.published.length > 0,
            shown: showPublished,
            show: setShowPublished,
          }}
        />
        <Fold title="The posteriors as a table">
          {() => <SummaryTable fit={state.chosen} comparison={comparison} unit={example.unit} />}
        </Fold>
        {domains && <Shrinkage state={state} domain={domains.r} truths={example.truths} />}
        <footer>
          Models after Jiao, Cortés, Andrews and Guo (2011). Scalloped hammerhead data from Hayes, Jiao and Cortés
          (2009). Everything is computed in this browser.
        </footer>
      </div>
    </>
  );
}
