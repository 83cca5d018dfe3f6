import type { JSX } from "preact";
import { SCENARIOS } from "../../settings/models";
import type { Workspace } from "../../settings/workspace";
import { useRefusal } from "./useRefusal";

export function ScenarioButtons({ workspace }: { workspace: Workspace }): JSX.Element {
  const [exact, refusal] = [workspace.exactScenario, useRefusal()];
  return (
    <fieldset class="scenarios">
      <legend>Prior scenario</legend>
      <div class="segments">
        {workspace.catalogue.scenarios.map(([scenario]) => (
          <button
            key={scenario}
            aria-label={`${scenario}: ${SCENARIOS[scenario]}`}
            title={SCENARIOS[scenario]}
            aria-pressed={scenario === exact}
            onClick={() => refusal.report(workspace.chooseScenario(scenario))}
          >
            {scenario}
          </button>
        ))}
      </div>
      <p class="hint">
        {exact ? `${exact}: ${SCENARIOS[exact]}` : `Your own priors, starting from ${workspace.state.scenario}`}
      </p>
      {refusal.message}
    </fieldset>
  );
}
