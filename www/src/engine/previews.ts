import { type Dataset, largestCatch, ownOf, stocksInUse, withOwn } from "../state/models";
import type { KPrior, PPrior, PriorCurves, Priors, RPrior, Settings } from "../state/types";
import { type CheckedModel, Reweighter, lognormalRange, poolsK } from "../wasm/engine";
import { checkedModel } from "./models";
import { type Job, QUICK_EFFORT, type Result } from "./protocol";

/** With more, an answer would take longer than a frame or two. */
const MOST_STOCKS = 32;

/** The slider holds the 2.5% point, so all of this follows from that. */
function wideLognormal(k: KPrior, largest: number): KPrior {
  const low = Number(lognormalRange(k)[0].toPrecision(2));
  return { ...k, median: { ...k.median, value: 12 * low }, cv: 2, max: { value: 1e7 * largest, relative: false } };
}

function wideK(k: KPrior, largest: number, isPooled: boolean): KPrior {
  const upTo = (value: number): KPrior => ({ ...k, max: { ...k.max, value } });
  if (k.shape === "lognormal") return wideLognormal(k, largest);
  // A pooled bound draws every K after it, and a flat prior puts the draws by its bound. So these widen a step at a time.
  const stepped = (decades: number): KPrior =>
    upTo(10 ** (decades * Math.ceil((Math.log10(k.max.value) + 0.3) / decades)));
  if (isPooled) return stepped(1);
  return k.shape === "uniform" ? stepped(0.5) : upTo(k.max.relative ? 1.1e4 : 2.2e4 * largest);
}

/** A flat prior has its draws up to its bounds, so it widens a step at a time. */
function wideR({ r, rPooling }: Priors): RPrior {
  if (r.family !== "uniform") return { ...r, variance: 0.3 };
  // The slider rounds the ends, which may shift the middle a little.
  const middle = Number(((r.min + r.max) / 2).toFixed(3));
  const reach = 2 ** Math.ceil(Math.log2(0.7 * (r.max - r.min) + 0.001));
  // Under 0 there is no ln r to pool.
  const least = r.min >= 0 && rPooling === "lognormal" ? 0 : -5;
  return { ...r, min: Math.max(least, middle - reach), max: Math.min(5, middle + reach) };
}

function wideDepletion(p: PPrior, hasProcessError: boolean): PPrior {
  // Without process error no other draws start at a fixed value.
  if (p.family === "lognormal" || (p.family === "fixed" && !hasProcessError)) return p;
  const [min, max] = p.family === "fixed" ? [p.value, p.value] : [p.min, p.max];
  const below = Math.floor(5 * min - 0.5) / 5;
  return { family: "uniform", min: Math.max(below, Math.min(min, 0.01)), max: Math.ceil(5 * max + 0.5) / 5 };
}

/** Settings whose draws reach wherever the sliders can go next. Only an opened stock has sliders of its own. */
export function widest(data: Dataset, settings: Settings, opened: string | null): Settings | null {
  const stocks = stocksInUse(data, settings);
  const { k, p, processVariance } = settings.priors;
  if (stocks.length > MOST_STOCKS) return null;
  const priors = {
    ...settings.priors,
    k: wideK(k, largestCatch(stocks), poolsK(settings.model)),
    cv: { min: 0.01, max: 1 },
    r: wideR(settings.priors),
  };
  const stock = stocks.length === 1 ? stocks[0]!.name : stocks.find(({ name }) => name === opened)?.name;
  if (stock !== undefined) {
    const own = ownOf(priors, stock).p;
    priors.stocks = withOwn(priors, stock, { p: wideDepletion(own ?? p, processVariance.family !== "none") });
  }
  return { ...settings, priors };
}

function quickPriors(data: Dataset, settings: Settings): PriorCurves[] {
  const model = checkedModel(data, settings);
  const curves = model.priorCurves(QUICK_EFFORT);
  model.free();
  return curves;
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
        if (!this.#practised) void this.answer({ id: 0, slot, data, settings }, model)?.priors;
        this.#practised = true;
        model.free();
      }, 30);
    }, 30);
  }

  /** `null` where no kept draws can be trusted to give it. */
  answer({ id, slot, data, settings }: Job, model: CheckedModel): Result | null {
    const snapshot =
      this.#reweighters.get("chosen")?.reweighted(model) ?? this.#reweighters.get("wide")?.reweighted(model);
    if (!snapshot) return null;
    let priors: PriorCurves[] | undefined;
    return {
      ...{ id, slot, settings, snapshot, warmStarted: true, reweighted: true },
      // A table of many stocks draws none, and they take as long as the answer.
      get priors() {
        return (priors ??= quickPriors(data, settings));
      },
    };
  }
}
