import type { JSX } from "preact";
import { MODELS, poolsQ, sharesASurvey, stocksInUse } from "../../settings/models";
import type { Model } from "../../settings/types";
import type { Workspace } from "../../settings/workspace";
import { useRefusal } from "./useRefusal";

export function ModelChoice({ workspace }: { workspace: Workspace }): JSX.Element {
  const { data, settings } = workspace.state;
  const refusal = useRefusal();
  return (
    <fieldset class="models">
      <legend>What the stocks pool</legend>
      {(Object.keys(MODELS) as Model[]).map((model) => (
        <label key={model}>
          <input
            type="radio"
            name="model"
            checked={model === settings.model}
            onChange={() => refusal.report(workspace.change({ model }))}
          />
          <b>{model}</b> {MODELS[model]}
        </label>
      ))}
      {refusal.message}
      {poolsQ(settings.model) && !sharesASurvey(stocksInUse(data, settings)) && (
        <p class="hint">No two stocks share a survey by name, so no q is pooled.</p>
      )}
    </fieldset>
  );
}
