import type { JSX } from "preact";
import { list, significant } from "../../charts/format";
import { inWords } from "../../charts/quantities";
import { type EngineState, isTrusted } from "../../engine/state";
import { curveName, varianceOf } from "../../state/families";
import { same } from "../../state/store";
import type { PileUp, Published, Settings } from "../../state/types";
import { lognormalRange, upperEnd } from "../../wasm/engine";

interface Props {
  state: EngineState;
  settings: Settings;
  /** The kind of source, if any of its stocks is simulated. */
  simulated: string | false;
  published: { cells: Published[]; offered: boolean; shown: boolean; show(shown: boolean): void };
}

export function GridCaption({ state, settings, simulated, published }: Props): JSX.Element {
  const piles = isTrusted(state.chosen) ? (state.chosen.result?.snapshot.pileUps ?? []) : [];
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
      {piles.length > 0 && (
        <p class="warning">Piled against a prior bound, which therefore shapes the result: {describe(piles)}.</p>
      )}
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

/** One phrase for each quantity and bound, with all that it concerns. */
export function describe(piles: PileUp[]): string {
  const phrases = new Map<string, string[]>();
  for (const { stock, quantity, upper, bound } of piles) {
    const [name, index] = inWords(quantity);
    const phrase = `${name} at its ${upper ? "upper" : "lower"} bound of ${significant(bound, 6)}${index && stock ? ` in ${stock}` : ""}`;
    phrases.set(phrase, [...(phrases.get(phrase) ?? []), index ?? stock]);
  }
  return [...phrases].map(([phrase, owners]) => (owners[0] ? `${phrase}, for ${list(owners)}` : phrase)).join("; ");
}

/** How the baseline's settings differ from the present ones. */
function differences(baseline: Settings, present: Settings): string {
  if (same(baseline, present)) return "which has the present settings";
  const words = ({ model, production, priors }: Settings): string[] => [
    `model ${model}`,
    curveName(production),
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
