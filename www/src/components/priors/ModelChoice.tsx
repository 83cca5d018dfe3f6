import type { JSX } from "preact";
import { useRefusal } from "../../hooks/useRefusal";
import { MODELS } from "../../state/models";
import type { Model } from "../../state/types";
import type { Workspace } from "../../state/workspace";

export function ModelChoice({ workspace, cautions }: { workspace: Workspace; cautions: string[] }): JSX.Element {
  const { settings } = workspace.state;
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
      {cautions.map((caution) => (
        <p key={caution} class="hint warning">
          {caution}
        </p>
      ))}
    </fieldset>
  );
}
