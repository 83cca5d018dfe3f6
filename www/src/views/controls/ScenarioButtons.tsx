import type { JSX } from "preact";
import { RELATIVE_SCENARIOS, SCENARIOS } from "../../settings/models";
import type { Scenario } from "../../settings/types";
import type { Workspace } from "../../settings/workspace";
import { useRefusal } from "./useRefusal";

export function ScenarioButtons({ workspace }: { workspace: Workspace }): JSX.Element {
  const [exact, refusal] = [workspace.exactScenario, useRefusal()];
  const words = workspace.hasPaperPriors ? SCENARIOS : RELATIVE_SCENARIOS;
  return (
    <fieldset class="scenarios">
      <legend>Prior scenario</legend>
      <div class="segments">
        {(Object.keys(words) as Scenario[]).map((scenario) => (
          <button
            key={scenario}
            aria-label={`${scenario}: ${words[scenario]}`}
            title={words[scenario]}
            aria-pressed={scenario === exact}
            onClick={() => refusal.report(workspace.chooseScenario(scenario))}
          >
            {scenario}
          </button>
        ))}
      </div>
      <p class="hint">
        {exact ? `${exact}: ${words[exact]}` : `Your own priors, starting from ${workspace.state.project.scenario}`}
      </p>
      {refusal.message}
    </fieldset>
  );
}
