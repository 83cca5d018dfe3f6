import type { JSX } from "preact";
import { MODELS, poolsK, poolsQ } from "../../state/models";
import type { Model } from "../../state/types";
import type { Workspace } from "../../state/workspace";
import { useRefusal } from "../../hooks/useRefusal";

export function ModelChoice({ workspace, cautions }: { workspace: Workspace; cautions: string[] }): JSX.Element {
  const { settings, project } = workspace.state;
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
      {project.source.kind === "own" && (poolsK(settings.model) || poolsQ(settings.model)) && (
        <p class="hint warning">
          This needs one catch unit for all stocks
          {poolsQ(settings.model) && ", and one unit for each survey: indices scaled to their own means will not do"}.
        </p>
      )}
      {cautions.map((caution) => (
        <p key={caution} class="hint warning">
          {caution}
        </p>
      ))}
    </fieldset>
  );
}
