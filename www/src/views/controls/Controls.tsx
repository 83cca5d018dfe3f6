import type { JSX } from "preact";
import type { Workspace } from "../../settings/workspace";
import { Fold } from "../Fold";
import { useStore } from "../useStore";
import { MainPriors } from "./MainPriors";
import { ModelChoice } from "./ModelChoice";
import { OtherPriors } from "./OtherPriors";
import { ScenarioButtons } from "./ScenarioButtons";
import { ShownSettings } from "./useRefusal";

export function Controls({ workspace }: { workspace: Workspace }): JSX.Element {
  useStore(workspace);
  return (
    <ShownSettings.Provider value={() => workspace.state.settings}>
      <section class="controls" aria-label="Model and priors">
        <ModelChoice workspace={workspace} />
        <ScenarioButtons workspace={workspace} />
        <MainPriors workspace={workspace} />
        <Fold title="Other priors and settings">{() => <OtherPriors workspace={workspace} />}</Fold>
      </section>
    </ShownSettings.Provider>
  );
}
