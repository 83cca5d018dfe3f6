import type { JSX } from "preact";
import { inForce } from "../../engine/models";
import { useStore } from "../../hooks/useStore";
import type { Workspace } from "../../state/workspace";
import { Fold } from "../Fold";
import { MainPriors } from "./MainPriors";
import { ModelChoice } from "./ModelChoice";
import { OtherPriors } from "./OtherPriors";
import { ScenarioButtons } from "./ScenarioButtons";
import { Simulation } from "./Simulation";

export function Controls({ workspace }: { workspace: Workspace }): JSX.Element {
  const { project, data, settings } = useStore(workspace);
  const { source } = project;
  const { idle, cautions, needs, controls } = inForce(data, settings);
  return (
    <section class="controls" aria-label="Model and priors">
      {source.kind === "simulated" && <Simulation workspace={workspace} design={source.design} />}
      <ModelChoice workspace={workspace} cautions={needs && source.kind === "own" ? [needs, ...cautions] : cautions} />
      <ScenarioButtons workspace={workspace} />
      <MainPriors {...{ workspace, idle }} />
      <Fold title="Other priors and settings">{() => <OtherPriors {...{ workspace, controls }} />}</Fold>
    </section>
  );
}
