// Generated from the Rust types: `UPDATE_TYPES=1 cargo test typescript`.

/**
 * What the page says of an example.
 */
export type About = { name: string, title: string, unit: string, truths: Array<Truth>, published: Array<Published>, };

export type Abundance = { value: number, 
/**
 * Whether `value` is a multiple of the largest catch, rather than in the catch's unit.
 */
relative: boolean, };

export type AbundanceIndex = { name: string, observations: Array<Observation>, };

export type Catalogue = { examples: Array<Example>, scenarios: Array<[Scenario, Priors]>, };

/**
 * The public `Dataset` and `Example` have no serialised form, so that none is promised.
 */
export type Dataset = { stocks: Array<Stock>, };

/**
 * `x` is in the quantity's own unit. `y` is the density of `x`, or for K of ln `x`.
 */
export type DensityCurve = { x: ArrayLike<number>, y: ArrayLike<number>, };

export type Example = { about: About, data: Dataset, settings: Settings, };

/**
 * The fixed part of an index's error, as an sd.
 */
export type FixedSd = { withoutSe: number, withSe: number, };

export type KPrior = { shape: KShape, max: Abundance, 
/**
 * Of the lognormal shape, as is `cv`.
 */
median: Abundance, cv: number, };

/**
 * The shape of K's prior between its bounds.
 */
export type KShape = "uniform" | "log-uniform" | "lognormal";

export type Marginal = { summary: Summary, curve: DensityCurve, 
/**
 * Where Monte Carlo error could have put each quantile. Two fits differ only if these do not overlap.
 */
noiseBands: [[number, number], [number, number], [number, number], [number, number], [number, number]], };

/**
 * What the stocks share.
 */
export type Model = "M1" | "M2" | "M3" | "M4" | "M5";

export type Observation = { year: number, value: number, 
/**
 * Standard error of ln `value`.
 */
se: number | null, };

/**
 * The prior of initial depletion.
 */
export type PPrior = { "family": "uniform", min: number, max: number, } | { "family": "lognormal", median: number, cv: number, } | { "family": "fixed", value: number, };

export type PileUp = { 
/**
 * Empty for a quantity of the whole group.
 */
stock: string, quantity: string, upper: boolean, bound: number, };

/**
 * A curve is absent where too few simulated paths survive the catches to draw it.
 */
export type PriorCurves = { stock: string, r: DensityCurve | null, k: DensityCurve | null, depletion: DensityCurve | null, };

export type Priors = { 
/**
 * For each stock's r, or for their mean where r is pooled.
 */
r: RPrior, k: KPrior, 
/**
 * Lower bound of K_mean; the largest catch of all if absent.
 */
kMeanMin: number | null, 
/**
 * Range of the CV among stocks of whatever is pooled.
 */
cv: Range, p: PPrior, processVariance: VariancePrior, indexVariance: VariancePrior, fixedSd: FixedSd, q: QPrior, 
/**
 * JABBA's penalties on N/K and on the process sd.
 */
softBounds: boolean, stocks: Array<StockPriors>, };

/**
 * Input that cannot be used. The message names the place and the cure.
 */
export type Problem = { message: string, 
/**
 * Path of the setting at fault, such as `priors.k.max`, so that the page can answer at its control.
 */
setting: string | null, };

export type Production = { "family": "schaefer" } | { "family": "fox" } | { "family": "pella-tomlinson", peak: number, };

/**
 * The verdict at a checkpoint, on the worst of every r, K and depletion.
 */
export type Progress = { stage: Stage, ess: number, rhat: number, 
/**
 * Kept draws, over all chains.
 */
draws: number, };

/**
 * A cell of Table 3 in Jiao et al. (2011).
 */
export type Published = { stock: string, model: string, scenario: string, quantity: string, 
/**
 * At 2.5, 50 and 97.5%.
 */
quantiles: [number, number, number], };

export type QPrior = { "family": "uniform", min: number, max: number, } | { "family": "log-uniform", min: number, max: number, } | { "family": "log-flat" } | { "family": "flat" };

export type RPrior = { "family": "normal", mean: number, variance: number, } | { "family": "uniform", min: number, max: number, } | { "family": "lognormal", median: number, variance: number, };

export type Range = { min: number, max: number, };

/**
 * The prior scenarios of Jiao et al. (2011).
 */
export type Scenario = "S1" | "S2" | "S3" | "S4" | "S5" | "S6" | "S7";

/**
 * One index of a stock, or the whole stock.
 */
export type Series = { stock: string, index: string | null, };

/**
 * Everything but the data that decides a fit.
 */
export type Settings = { model: Model, production: Production, priors: Priors, switchedOff: Array<Series>, seed: number, };

export type Snapshot = { progress: Progress, stocks: Array<StockPosterior>, rMean: Summary | null, pileUps: Array<PileUp>, };

export type Stage = "sampling" | "refining" | "finished" | "gave-up";

export type Stock = { name: string, firstYear: number, 
/**
 * One value a year from `first_year` on.
 */
catch: Array<number>, indices: Array<AbundanceIndex>, };

export type StockPosterior = { stock: string, r: Marginal, k: Marginal, depletion: Marginal, };

/**
 * Priors of one stock that take the place of the common ones.
 */
export type StockPriors = { stock: string, 
/**
 * Has no effect where r is pooled.
 */
r: RPrior | null, k: KPrior | null, p: PPrior | null, };

/**
 * The posterior of one quantity. A figure that cannot be had is NaN.
 */
export type Summary = { 
/**
 * Empty for a quantity of the whole group, such as `r_mean`.
 */
stock: string, 
/**
 * `r`, `K`, `depletion`, `process_variance` and others; the manual lists them.
 */
quantity: string, 
/**
 * The posterior mean.
 */
mean: number, 
/**
 * At 2.5, 25, 50, 75 and 97.5%.
 */
quantiles: [number, number, number, number, number], 
/**
 * Rank-normalised split R-hat.
 */
rhat: number, 
/**
 * Bulk effective sample size.
 */
ess: number, 
/**
 * The smaller effective sample size of the 5% and 95% quantiles.
 */
tailEss: number, 
/**
 * Monte Carlo standard error of the mean.
 */
meanMcse: number, 
/**
 * Monte Carlo standard error of each quantile.
 */
quantileMcse: [number, number, number, number, number], };

/**
 * The values from which a stock was simulated.
 */
export type Truth = { stock: string, r: number, k: number, depletion: number, };

export type VariancePrior = { "family": "uniform", min: number, max: number, } | { "family": "inverse-gamma", shape: number, scale: number, max: number | null, } | { "family": "fixed", value: number, } | { "family": "none" };
