import type { JSX } from "preact";
import { varianceOf, withVariance } from "../../settings/families";
import { largestCatch, poolsK, stocksInUse } from "../../settings/models";
import type { Range } from "../../settings/types";
import type { Workspace } from "../../settings/workspace";
import { KShapeSwitch } from "./KShapeSwitch";
import { Slider } from "./Slider";

interface Props {
  workspace: Workspace;
}

export function MainPriors({ workspace }: Props): JSX.Element {
  return (
    <fieldset class="priors">
      <legend>
        Priors <small>drag one, and watch the result move</small>
      </legend>
      <RVariance workspace={workspace} />
      <KBound workspace={workspace} />
      <KShapeSwitch workspace={workspace} />
      <CvRange workspace={workspace} />
      {workspace.state.settings.priors.stocks.length > 0 && (
        <p class="hint warning">Some stocks have priors of their own, which these sliders leave alone.</p>
      )}
    </fieldset>
  );
}

function RVariance({ workspace }: Props): JSX.Element {
  const [{ r }, base] = [workspace.state.settings.priors, workspace.basePriors.r];
  const reset = r.family === base.family && r.family === "uniform" ? base : withVariance(r, varianceOf(base));
  return (
    <Slider
      label="r prior variance"
      unit={{ normal: "", lognormal: "of ln r", uniform: "uniform" }[r.family]}
      value={varianceOf(r)}
      range={[0.001, r.family === "lognormal" ? 2.5 : 1]}
      log
      onChange={(variance) =>
        variance > 0
          ? workspace.changePriors({ r: withVariance(r, variance) })
          : { message: "A variance must be above 0." }
      }
      onReset={varianceOf(r) === varianceOf(base) ? undefined : () => workspace.changePriors({ r: reset })}
    />
  );
}

function KBound({ workspace }: Props): JSX.Element {
  const { data, settings } = workspace.state;
  const [{ k, kMeanMin }, base] = [settings.priors, workspace.basePriors.k.max];
  const largest = largestCatch(stocksInUse(data, settings));
  const unit = k.max.relative ? largest : 1;
  const pooledFloor = poolsK(settings.model) ? (kMeanMin ?? 0) : 0;
  const floor = Number(((1.05 * pooledFloor) / unit).toPrecision(3));
  return (
    <Slider
      label="K upper bound"
      unit={k.max.relative ? "× catch" : ""}
      value={k.max.value}
      range={[(1.2 * largest) / unit, ((k.max.relative ? 1e4 : 2e4) * largest) / unit]}
      log
      stop={{
        clamp: (value) => Math.max(value, floor),
        reason: `With K pooled, this must stay above its lower bound of ${pooledFloor}.`,
      }}
      onChange={(value) => workspace.changePriors({ k: { ...k, max: { ...k.max, value } } })}
      onReset={k.max.value === base.value ? undefined : () => workspace.changePriors({ k: { ...k, max: base } })}
    />
  );
}

function CvRange({ workspace }: Props): JSX.Element {
  const { model, priors } = workspace.state.settings;
  const [{ cv }, base] = [priors, workspace.basePriors.cv];
  const end = (key: keyof Range, label: string, clamp: (value: number) => number): JSX.Element => (
    <Slider
      label={label}
      value={cv[key]}
      range={[0.01, 1]}
      disabledBy={model === "M1" ? "cv-hint" : undefined}
      stop={{ clamp, reason: "The minimum cannot pass the maximum." }}
      onChange={(value) => workspace.changePriors({ cv: { ...cv, [key]: value } })}
      // If the other end is in the way, it goes back too.
      onReset={
        cv[key] === base[key]
          ? undefined
          : () => workspace.changePriors({ cv: clamp(base[key]) === base[key] ? { ...cv, [key]: base[key] } : base })
      }
    />
  );
  return (
    <>
      {end("min", "CV minimum", (value) => Math.min(value, cv.max))}
      {end("max", "CV maximum", (value) => Math.max(value, cv.min))}
      <p id="cv-hint" class="hint">
        {model === "M1"
          ? "The CV has no effect in M1: nothing is pooled."
          : "The CV is how much pooled stocks may differ."}
      </p>
    </>
  );
}
