import type { JSX } from "preact";
import type { Workspace } from "../../settings/workspace";
import { Fold } from "../Fold";
import { useStore } from "../useStore";
import { MainPriors } from "./MainPriors";
import { ModelChoice } from "./ModelChoice";
import { OtherPriors } from "./OtherPriors";
import { ScenarioButtons } from "./ScenarioButtons";
import { Simulation } from "./Simulation";

export function Controls({ workspace }: { workspace: Workspace }): JSX.Element {
  const { source } = useStore(workspace).project;
  return (
    <section class="controls" aria-label="Model and priors">
      {source.kind === "simulated" && <Simulation workspace={workspace} design={source.design} />}
      <ModelChoice workspace={workspace} />
      <ScenarioButtons workspace={workspace} />
      <MainPriors workspace={workspace} />
      <Fold title="Other priors and settings">{() => <OtherPriors workspace={workspace} />}</Fold>
    </section>
  );
}
