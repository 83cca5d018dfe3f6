import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useRefusal } from "../../hooks/useRefusal";
import type { KShape } from "../../state/types";
import type { Workspace } from "../../state/workspace";

const SHAPES: KShape[] = ["log-uniform", "uniform", "lognormal"];

export function KShapeSwitch({ workspace, disabled }: { workspace: Workspace; disabled: boolean }): JSX.Element {
  const { k } = workspace.state.settings.priors;
  const [explained, setExplained] = useState(false);
  const refusal = useRefusal();
  return (
    <div class="k-shape">
      <div class="segments" role="radiogroup" aria-label="Shape of the K prior">
        {SHAPES.map((shape) => (
          <label key={shape}>
            <input
              type="radio"
              name="k-shape"
              disabled={disabled}
              checked={shape === k.shape}
              onChange={() => refusal.report(workspace.changePriors({ k: { ...k, shape } }))}
            />
            {shape}
          </label>
        ))}
      </div>
      {refusal.message}
      {workspace.hasPaperPriors && (
        <p class="hint">
          Jiao et al. print a uniform prior on K, but their results are close to log-uniform ones.{" "}
          <button class="link" aria-expanded={explained} onClick={() => setExplained(!explained)}>
            why?
          </button>
        </p>
      )}
      {explained && workspace.hasPaperPriors && (
        <p class="hint explanation">
          The indices hardly limit K from above, since a stock may have started at 1% of it. So the prior decides the
          upper tail. For the scalloped hammerhead under M1 and S1, Jiao et al. (2011) give a median K of 215 thousand.
          A log-uniform prior gives about 200, and the uniform one that they print about 750. Their code was not
          available, so the cause is unknown. Scenarios leave this switch alone.
        </p>
      )}
    </div>
  );
}
