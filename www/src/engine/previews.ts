import { type Dataset, largestCatch, stocksInUse } from "../state/models";
import type { KPrior, Settings } from "../state/types";
import { type CheckedModel, Reweighter, lognormalRange, poolsK } from "../wasm/engine";
import { checkedModel } from "./models";
import { type Job, QUICK_EFFORT, type Result } from "./protocol";

/** With more, the weights of all stocks together leave too few draws. */
const MOST_STOCKS = 8;

/** The slider holds the 2.5% point, so all of this follows from that. */
function wideLognormal(k: KPrior, largest: number): KPrior {
  const low = Number(lognormalRange(k)[0].toPrecision(2));
  return { ...k, median: { ...k.median, value: 12 * low }, cv: 2, max: { value: 1e7 * largest, relative: false } };
}

/** Settings whose draws reach wherever the K and CV sliders can, and which those sliders therefore leave alone. */
export function widest(data: Dataset, settings: Settings): Settings | null {
  const stocks = stocksInUse(data, settings);
  const { k, r } = settings.priors;
  // Flat in K, nearly all draws would lie by the bound.
  if (stocks.length > MOST_STOCKS || poolsK(settings.model) || k.shape === "uniform") return null;
  const largest = largestCatch(stocks);
  const priors = {
    ...settings.priors,
    k:
      k.shape === "lognormal"
        ? wideLognormal(k, largest)
        : { ...k, max: { ...k.max, value: k.max.relative ? 1.1e4 : 2.2e4 * largest } },
    cv: { min: 0.01, max: 1 },
    r: r.family === "uniform" ? r : { ...r, variance: 0.3 },
  };
  return { ...settings, priors };
}

/** Quick answers from draws that are already there: the last trusted ones, or those under the widest priors. */
export class Previews {
  readonly #reweighters = new Map<string, Reweighter>();
  #practised = false;

  /** In tasks of their own, so that the first move of a slider finds everything sorted and compiled. */
  keep({ slot, data, settings }: Job, draws: Float64Array): void {
    if (stocksInUse(data, settings).length > MOST_STOCKS) return;
    setTimeout(() => {
      const model = checkedModel(data, settings);
      this.#reweighters.get(slot)?.free();
      this.#reweighters.set(slot, new Reweighter(model, draws));
      setTimeout(() => {
        if (!this.#practised) this.answer({ id: 0, slot, data, settings }, model);
        this.#practised = true;
        model.free();
      }, 30);
    }, 30);
  }

  /** `null` where no kept draws can be trusted to give it. */
  answer({ id, slot, settings }: Job, model: CheckedModel): Result | null {
    const snapshot =
      this.#reweighters.get("chosen")?.reweighted(model) ?? this.#reweighters.get("wide")?.reweighted(model);
    return snapshot
      ? { id, slot, settings, snapshot, warmStarted: true, reweighted: true, priors: model.priorCurves(QUICK_EFFORT) }
      : null;
  }
}
