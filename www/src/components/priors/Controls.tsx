import type { JSX } from "preact";
import { inForce } from "../../engine/models";
import { useStore } from "../../hooks/useStore";
import type { Workspace } from "../../state/workspace";
import { Fold } from "../Fold";
import { lazy } from "../Lazy";
import { MainPriors } from "./MainPriors";
import { ModelChoice } from "./ModelChoice";
import { ScenarioButtons } from "./ScenarioButtons";
import { Simulation } from "./Simulation";

const ModelOptions = lazy(async () => (await import("./ModelOptions")).ModelOptions);
const OtherPriors = lazy(async () => (await import("./OtherPriors")).OtherPriors);

export function Controls({ workspace }: { workspace: Workspace }): JSX.Element {
  const { project, data, settings } = useStore(workspace);
  const { source } = project;
  const { idle, cautions, needs, controls } = inForce(data, settings);
  const on = controls.filter(({ option, boxes }) => option && boxes.length > 0).length;
  return (
    <section class="controls" aria-label="Model and priors">
      {source.kind === "simulated" && <Simulation workspace={workspace} design={source.design} />}
      <ModelChoice workspace={workspace} cautions={needs && source.kind === "own" ? [needs, ...cautions] : cautions} />
      <ScenarioButtons workspace={workspace} />
      <MainPriors {...{ workspace, idle }} />
      <Fold title={`Catch error, timing, shape, status${on > 0 ? ` (${on} on)` : ""}`}>
        {() => <ModelOptions {...{ workspace, controls }} />}
      </Fold>
      <Fold title="Other priors and settings">{() => <OtherPriors {...{ workspace, controls }} />}</Fold>
    </section>
  );
}
