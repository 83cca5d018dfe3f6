import { type Dataset, largestCatch, poolsK, stocksInUse } from "../settings/models";
import type { Settings } from "../settings/types";
import { type CheckedModel, Reweighter } from "../wasm/engine";
import { checkedModel } from "./models";
import { type Job, QUICK_EFFORT, type Result } from "./protocol";

/** With more, the weights of all stocks together leave too few draws. */
const MOST_STOCKS = 8;

/** Settings whose draws reach wherever the K and CV sliders can, and which those sliders therefore leave alone. */
export function widest(data: Dataset, settings: Settings): Settings | null {
  const [stocks, { k, r }] = [stocksInUse(data, settings), settings.priors];
  // Flat in K, nearly all draws would lie by the bound.
  if (stocks.length > MOST_STOCKS || poolsK(settings.model) || k.shape === "uniform") return null;
  const max = { ...k.max, value: k.max.relative ? 1.1e4 : 2.2e4 * largestCatch(stocks) };
  const priors = {
    ...settings.priors,
    k: { ...k, max },
    cv: { min: 0.01, max: 1 },
    r: r.family === "uniform" ? r : { ...r, variance: 0.3 },
  };
  return { ...settings, priors };
}

interface Anchor {
  data: Dataset;
  settings: Settings;
  draws: Float64Array;
  reweighter?: Reweighter;
}

/** Quick answers from draws that are already there: the last trusted ones, or those under the widest priors. */
export class Previews {
  readonly #anchors = new Map<string, Anchor>();

  keep({ slot, data, settings }: Job, draws: Float64Array): void {
    this.#anchors.get(slot)?.reweighter?.free();
    this.#anchors.set(slot, { data, settings, draws });
  }

  /** `null` where no kept draws can be trusted to give it. */
  answer({ id, slot, settings }: Job, model: CheckedModel): Result | null {
    for (const anchor of [this.#anchors.get("chosen"), this.#anchors.get("wide")]) {
      if (!anchor) continue;
      if (!anchor.reweighter) {
        const own = checkedModel(anchor.data, anchor.settings);
        anchor.reweighter = new Reweighter(own, anchor.draws);
        own.free();
      }
      const snapshot = anchor.reweighter.reweighted(model);
      if (snapshot)
        return {
          id,
          slot,
          settings,
          snapshot,
          warmStarted: true,
          reweighted: true,
          priors: model.priorCurves(QUICK_EFFORT),
        };
    }
    return null;
  }
}
