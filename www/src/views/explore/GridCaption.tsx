import type { JSX } from "preact";
import { significant } from "../../charts/format";
import { type EngineState, isTrusted } from "../../engine/state";
import { same } from "../../state/store";
import type { Published, Settings } from "../../state/types";
import { lognormalRange, upperEnd, varianceOf } from "../../wasm/engine";

interface Props {
  state: EngineState;
  settings: Settings;
  /** The kind of source, if any of its stocks is simulated. */
  simulated: string | false;
  published: { cells: Published[]; offered: boolean; shown: boolean; show(shown: boolean): void };
}

export function GridCaption({ state, settings, simulated, published }: Props): JSX.Element {
  const piled = isTrusted(state.chosen) && state.chosen.result?.snapshot.piled;
  const [cell] = published.cells;
  return (
    <div class="caption">
      <p>
        Figures and shading give the median and 95% interval.{" "}
        {state.baseline && `Dashed: the baseline, ${differences(state.baseline.settings, settings)}. `}
        {!state.baseline && state.unpooled && "Dashed: each stock fitted alone. "}
        {(state.baseline ?? state.unpooled) && "“Same” means within sampling noise. "}
        {simulated === "example" && "Simulated stocks are stand-ins, and say nothing about the real species."}
        {simulated === "simulated" && "Triangles mark the true values."}
      </p>
      {piled && <p class="warning">{piled}</p>}
      {published.offered && (
        <label>
          <input
            type="checkbox"
            disabled={!cell}
            checked={published.shown}
            onChange={(event) => published.show(event.currentTarget.checked)}
          />{" "}
          Show the published interval for the scalloped hammerhead{" "}
          {cell
            ? `(Jiao et al. 2011, Table 3: ${cell.model}, ${cell.scenario})`
            : "(there is none for this model or these priors)"}
        </label>
      )}
    </div>
  );
}

/** How the baseline's settings differ from the present ones. */
function differences(baseline: Settings, present: Settings): string {
  if (same(baseline, present)) return "which has the present settings";
  const words = ({ model, production, priors }: Settings): string[] => [
    `model ${model}`,
    Object.values(production)
      .join(" ")
      .replace(/\b[a-z]/g, (initial) => initial.toUpperCase()),
    `a ${priors.r.family} r prior`,
    `r prior variance ${significant(varianceOf(priors.r))}`,
    `K bound ${significant(upperEnd(priors.k).value, 6)}${upperEnd(priors.k).relative ? " × catch" : ""}`,
    `K ${priors.k.shape}`,
    `CV ${priors.cv.min} to ${priors.cv.max}`,
  ];
  const rest = ({ priors, ...settings }: Settings): object => ({
    ...settings,
    model: null,
    production: null,
    priors: {
      ...priors,
      r: "variance" in priors.r ? ("mean" in priors.r ? priors.r.mean : priors.r.median) : null,
      cv: null,
      k: priors.k.shape === "lognormal" ? lognormalRange(priors.k)[0].toPrecision(3) : null,
    },
  });
  const changed = words(baseline).filter((text, i) => text !== words(present)[i]);
  if (changed.length === 0 || !same(rest(baseline), rest(present))) changed.push("other settings changed");
  return `pinned with ${changed.join(", ")}`;
}
