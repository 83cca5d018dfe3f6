// Generated from Rust: `UPDATE_TYPES=1 cargo test typescript`.

/**
 * What the page says of an example.
 */
export type About = { name: string, title: string, unit: string, truths: Array<Truth>, published: Array<Published>, };

export type AboutRuns = "comparison" | "status" | { "advice": Terms };

export type Abundance = { value: number, 
/**
 * Whether `value` is a multiple of the largest catch, rather than in the catch's unit.
 */
relative: boolean, };

export type AbundanceIndex = { name: string, observations: Array<Observation>, };

export type Acceptance = { stock: string, 
/**
 * The six checks that need no refit.
 */
findings: Array<Finding>, 
/**
 * The verdict on the stock's status and advice.
 */
verdict: Verdict, };

/**
 * A way to read some columns of a table.
 */
export type Answer = { label: string, roles: Array<[number, Role]>, };

/**
 * The settings with which a rule refits.
 */
export type Assessor = { "kind": "present" } | { "kind": "alone" } | { "kind": "run", name: string, };

export type Bar = { 
/**
 * The position of the bar's change in the list of all changes.
 */
change: number, words: string, value: string, end: number, noise: [number, number], };

/**
 * The source of the draws behind the advice, where some runs form an ensemble.
 */
export type Basis = "ensemble" | "present";

/**
 * Some futures of one rule, for the stocks that its refits tie together.
 */
export type Batch = { procedure: unknown, models: Array<OperatingModel>, test: RuleTest, limit: number, first: number, count: number, 
/**
 * A guess at how long it takes on one core.
 */
seconds: number, };

export type Bin = { 
/**
 * The midpoint, in mm.
 */
length: number, marked: number, recaptured: number, unmarked: number, };

export type Block = { "kind": "finding", text: Spans, } | { "kind": "lead", text: Spans, } | { "kind": "sentences", items: Array<[string, Spans]>, } | { "kind": "figures", small: boolean, figures: Array<Figure>, } | { "kind": "wide" } & Figure | { "kind": "table", title: string, columns: Array<string>, words: number, rows: Array<Array<ShownCell>>, note: Spans, 
/**
 * The class of each cell's background, row by row. It is empty for a plain table.
 */
shades: Array<Array<string>>, } | { "kind": "tornado" } & Tornado | { "kind": "fold", title: string, blocks: Array<Block>, };

/**
 * A stock of the trial.
 */
export type Candidate = { stock: string, predictive: Predictive | null, };

export type Case = { label: string, settings: Settings, scope: Scope, };

export type Catalogue = { 
/**
 * The format and version with which a project is stored.
 */
envelope: Envelope, mostStocks: number, mostBytes: number, mostRuns: number, opening: Project, examples: Array<Example>, priorSets: Array<[PriorSet, Priors]>, jabbaDefaults: Priors, resiliences: Array<[string, RPrior]>, design: Design, designSettings: Settings, };

/**
 * The true catch is the recorded one times exp(sd e), with e standard normal.
 */
export type CatchError = { 
/**
 * The sd of the ln catch, or 0 for a catch without error.
 */
sd: number, 
/**
 * Whether e is never negative.
 */
underReported: boolean, };

export type Catches = { 
/**
 * The stock that these catches are for. `None` stands for every stock.
 */
stock: string | null, 
/**
 * The catches of the Kobe II matrix.
 */
rows: Array<number>, 
/**
 * The catch of each year before the first year of advice.
 */
interim: number | null, };

export type Cause = { "kind": "check", check: Criterion, } | { "kind": "pooled", stocks: Array<string>, } | { "kind": "no-data" } | { "kind": "few-data" } | { "kind": "stale-index", year: number, } | { "kind": "no-fit" } | { "kind": "no-overlap" };

/**
 * One change of the settings. Several can be applied one after another.
 */
export type Change = { 
/**
 * What is changed, such as "r, centre".
 */
prior: string, 
/**
 * The change in words, such as "median ÷ 1.5".
 */
change: string, 
/**
 * Both together, as a sentence names them.
 */
name: string, 
/**
 * The stocks to which the change applies.
 */
stocks: Array<string>, action: ChangeAction, };

export type ChangeAction = { "set": [string, string] } | { "leave-out": Series };

export type ChartAxis = { label: string, from: number | null, to: number | null, log: boolean, years: boolean, percent: boolean, 
/**
 * Whether the axis has no ticks, as for a density.
 */
bare: boolean, 
/**
 * For a categorical y axis, the names of the rows 0, 1, 2 and so on, from the top.
 */
rows: Array<string>, 
/**
 * For the x axis, named rows under it, each with a stroke at some of its values.
 */
rugs: Array<[string, Array<number>]>, };

export type ChartLayer = { 
/**
 * The name of the series in the chart's table. A layer without a name is decoration, and is not in the table.
 */
name: string, 
/**
 * The text at the end of a line, beside a rule or in a quadrant.
 */
label: string, colour: string, opacity: number, width: number, dashed: boolean, hollow: boolean, 
/**
 * Whether the limits of the axes ignore this layer, so that it may be cut off.
 */
clipped: boolean, } & ({ "line": Array<[number, number]> } | { "points": Array<[number, number, number]> } | { "bars": Array<[number, number]> } | { "band": Array<[number, number, number]> } | { "yIntervals": Array<[number, number, number]> } | { "xIntervals": Array<[number, number, number]> } | { "ruleX": number } | { "ruleY": number } | { "quadrant": [number, number, boolean, boolean] } | { "texts": Array<[number, number, string]> });

export type ChartSpec = { x: ChartAxis, y: ChartAxis, layers: Array<ChartLayer>, 
/**
 * The height in pixels, where the text has 12 pixels.
 */
height: number, 
/**
 * Each colour with its meaning. A chart whose marks have no labels needs this to be understood once it is saved.
 */
legend: Array<[string, string]>, };

/**
 * The inputs of a classical fit of one stock.
 */
export type Classical = { stocks: Array<Stock>, settings: Settings, estimator: Estimator, stock: string, };

export type Combined = { stock: string, progress: Progress, years: Array<CombinedYear>, indices: Array<Contribution>, 
/**
 * The years that have data, as an index for an assessment.
 */
asIndex: AbundanceIndex, notes: Array<string>, verdict: Verdict, };

export type CombinedYear = { year: number, 
/**
 * The posterior mean, scaled to average 1 over the years, as is the band.
 */
index: number, cv: number, band: Quantiles, observed: boolean, };

/**
 * How indices are combined. The default has Conn's priors, and leaves zeros out.
 */
export type Combining = { 
/**
 * The stock whose indices are combined. The default is the first.
 */
stock: string | null, switchedOff: Array<string>, 
/**
 * Takes the place of a zero, as a share of the index's mean.
 */
zero: number | null, trendVariance: number, scaleVariance: number, processSdMax: number, seed: number, };

export type Contribution = { index: string, meanProcessSd: number, processSd: Quantiles, weight: number, 
/**
 * The index's years and values, on the scale of the combined index.
 */
scaled: Array<[number, number]>, };

export type Control = { path: string, title: string, 
/**
 * The stock whose own prior this is. A common prior has none.
 */
stock: string | null, 
/**
 * What it is on, if that is a mean among stocks.
 */
subject: string | null, idle: string | null, 
/**
 * Whether it is off unless it is set.
 */
option: boolean, family: string, 
/**
 * Each family, with what choosing it puts at `path`.
 */
choices: [string, unknown][], boxes: Array<NumberControl>, };

/**
 * What a check looks at. The manual gives the figure and the limits of each.
 */
export type Criterion = "converged" | "plausible abundance" | "productive" | "priors and data agree" | "residuals" | "precision" | "retrospective" | "forecast skill";

export type Cure = { 
/**
 * What to do, in the imperative and without a full stop.
 */
action: string, settings: Settings, };

/**
 * The mark between a number's whole part and its fraction.
 */
export type Decimal = "point" | "comma";

/**
 * `x` is in the quantity's own unit. `y` is the density of r, and for the rest that of ln `x`.
 */
export type DensityCurve = { x: Float64Array, y: Float64Array, };

/**
 * The design of simulated stocks. In turn, one has an index every year, one every third year, and one in the last
 * four.
 */
export type Design = { stocks: number, 
/**
 * The true CV of r among stocks.
 */
spread: number, years: number, 
/**
 * The sd of the observation error in ln index. `process_sd` is that of the process error in ln N.
 */
noise: number, processSd: number, seed: number, 
/**
 * If it is given, the first stock has an index only in its last so many years.
 */
firstStockYears: number | null, 
/**
 * If it is given, the second stock has this r, whatever the others have.
 */
secondStockR: number | null, };

export type Dic = { dic: number, pD: number, mcse: number, };

/**
 * This has no `kind` field like other requests, since serde would then copy it and refuse the curves' typed arrays.
 */
export type Drawing = { "sweep": { label: string, present: number | null, headline: Headline, steps: Array<[number, FitResults | null]>, } } | { "grid": { slice: string, cells: Array<[string, FitResults | null]>, } } | { "dropped": { fits: Array<[string, FitResults | null]>, } } | { "peels": { fits: Array<FitResults>, found: Retrospective | null, } } | { "methods": { classical: Array<Estimate | null>, bayesian: Array<[string, FitResults | null]>, } } | { "profiles": { fit: Estimate, } } | { "paths": { fit: Estimate, bootstrap: Resampled | null, } } | { "combined": { found: Combined, offered: Array<string>, } };

export type Edit = { "kind": "role", table: number, column: number, role: Role, } | { "kind": "title", table: number, column: number, text: string, } | { "kind": "cell", table: number, row: number, column: number, text: string, } | { "kind": "insert", table: number, } | { "kind": "stock", table: number, name: string, } | { "kind": "decimal", mark: Decimal | null, } | { "kind": "fill", sd: number | null, } | { "kind": "leave-out", series: Array<Series>, } | { "kind": "unnamed", name: string, } | { "kind": "remove", table: number, } | { "kind": "stocks", name: string, stocks: Array<Stock>, } | { "kind": "units", name: string, units: Array<Unit>, };

/**
 * How gillnet efficiency is modelled. The default is hierarchical, with the priors of Askey et al. (2007).
 */
export type Efficiency = { structure: Structure, spreadPrior: SpreadPrior, fixedPrior: FixedPrior, 
/**
 * Abundance counts the fish of this length in mm, and longer.
 */
leastLength: number, 
/**
 * The share of the marked fish that the fit may see.
 */
shareKept: number, 
/**
 * A unit whose marked fish the fit may not see.
 */
leftOut: string | null, seed: number, };

/**
 * The fields that stand beside the project in its stored form.
 */
export type Envelope = { format: string, version: number, 
/**
 * The release that wrote it.
 */
shoal: string, };

export type Errors = "per-index" | "common" | "inverse-variance";

export type Estimate = { optimum: Optimum, 
/**
 * The year in which the optimum's track begins.
 */
firstYear: number, 
/**
 * The profiles of r, K, depletion and, if it is estimated, initial depletion.
 */
profiles: Array<Profile>, 
/**
 * What of the data had no say.
 */
unused: string | null, 
/**
 * Why the estimates are not to be relied on, if they are not.
 */
warning: string | null, };

/**
 * Status is that of the last year.
 */
export type Estimates<Value> = { r: Value, k: Value, initialDepletion: Value, depletion: Value, msy: Value, nMsy: Value, fMsy: Value, nRatio: Value, fRatio: Value, };

/**
 * How a stock is fitted without priors. The default is a variance for each index, from an unfished start.
 */
export type Estimator = { errors: Errors, 
/**
 * The weights of the named indices under least squares. Any other index has a weight of 1.
 */
weights: Array<[string, number]>, 
/**
 * The initial depletion is estimated unless it is given here.
 */
initialDepletion: number | null, };

export type Example = { about: About, stocks: Array<Stock>, settings: Settings, };

export type Fault = { 
/**
 * Names the place and the cure.
 */
message: string, 
/**
 * Positions of the table, the row and the column.
 */
cell: [number, number, number] | null, remedy: Remedy | null, 
/**
 * The only stock that it touches.
 */
stock: string | null, 
/**
 * The only indices of that stock that it touches. Empty if it is in the catch.
 */
indices: Array<string>, };

export type Figure = { title: string, note: Spans, chart: ChartSpec, };

/**
 * The result of one check of one stock.
 */
export type Finding = { 
/**
 * The check that was made.
 */
check: Criterion, 
/**
 * Its outcome.
 */
grade: Grade, 
/**
 * The number that was judged. The manual says which it is for each check.
 */
figure: number, 
/**
 * What was found.
 */
text: string, 
/**
 * The likely cause, and what to do. It is empty for a pass, and where the fault is another stock's.
 */
advice: string, };

export type FitResults = { snapshot: Snapshot, status: Array<StockStatus>, acceptance: Array<Acceptance>, dic: Dic, dicByStock: Array<Dic>, loo: Loo | null, 
/**
 * Each stock's forecasts, if this is a peel.
 */
forecasts: Array<Array<Forecast>>, 
/**
 * The list is empty unless the headlines were asked for.
 */
headlines: Array<Headlines>, };

/**
 * The prior of a curve's parameters where they have no hierarchy.
 */
export type FixedPrior = "normal" | "flat" | "falling";

/**
 * The fixed part of an index's error, as an sd.
 */
export type FixedSd = { withoutSe: number, withSe: number, };

/**
 * The forecast of one observation.
 */
export type Forecast = { index: string, 
/**
 * The last year that the peel has seen.
 */
until: number, year: number, observed: number, 
/**
 * The 2.5%, 50% and 97.5% quantiles of the predictive distribution, which has the index's own error too. They are 0
 * if no draw survives the catches.
 */
predicted: [number, number, number], 
/**
 * For the first year, the median with each process error at its conditional mean. The MASE uses it, since it has
 * less Monte Carlo error.
 */
point: number | null, };

export type Gillnet = { progress: Progress, dic: Dic, 
/**
 * The lengths at which the curves are given, in mm.
 */
lengths: Array<number>, units: Array<UnitEfficiency>, 
/**
 * Only the hierarchical structure has a population.
 */
population: Population | null, 
/**
 * The squared error of the estimated number of marked fish, over the units: for all fish, and for those from 150 mm.
 */
squaredError: [Quantiles, Quantiles], 
/**
 * A sentence on the units whose L50 the data do not settle.
 */
unsettled: string | null, };

/**
 * What a catch must bring about.
 */
export type Goal = "no-overfishing" | "not-overfished" | "green";

/**
 * The outcome of one check.
 */
export type Grade = "not judged" | "pass" | "doubtful" | "fail";

/**
 * What a run brings to the grid, as one more scenario.
 */
export type GridRow = "none" | "priors" | "priors-and-curve";

export type GroupPosterior = { name: string, rMean: Summary, };

/**
 * A column of the user's files that sorts the stocks into groups, such as their region.
 */
export type Grouping = { title: string, members: Array<Membership>, };

/**
 * A summary of the draws with a positive r, on the scale of the production curve's r.
 */
export type GrowthRates = { 
/**
 * The quantiles at 2.5, 25, 50, 75 and 97.5%.
 */
quantiles: [number, number, number, number, number], logSd: number, 
/**
 * The lognormal prior that fits the draws, unless they are all the same.
 */
prior: RPrior | null, notes: Array<string>, };

export type HarvestRule = { "kind": "catch", catch: number, } | { "kind": "f", multiple: number, } | { "kind": "last-f" } | { "kind": "hockey", multiple: number, trigger: number, limit: number, fractile: number, } | { "kind": "trend" };

export type HayesScenario = { production: string, scenario: string, optimum: Optimum, 
/**
 * Both rows have the paper's columns: r, K, MSY, depletion, F/Fmsy and N/Nmsy.
 */
ours: [number, number, number, number, number, number], published: [number, number, number, number, number, number], };

export type Headline = "p_overfished" | "p_overfishing" | "N_over_Nmsy" | "F_over_Fmsy" | "MSY" | "advised_catch" | "r" | "K" | "depletion";

export type HeadlineValue = { value: number, mcse: number, };

export type Headlines = { stock: string, 
/**
 * The estimates, in the order of `Headline::ALL`.
 */
estimates: Array<HeadlineValue>, 
/**
 * Whether this fit gives the stock no status.
 */
withheld: boolean, };

export type Hindcast = { index: string, forecasts: number, 
/**
 * The mean absolute scaled error. It is `None` where the naive forecast, the last observation, is never wrong.
 */
mase: HeadlineValue | null, };

/**
 * A setting without effect.
 */
export type Idle = { 
/**
 * The setting's path, as `--set` takes it.
 */
path: string, reason: string, };

/**
 * Which settings have an effect on the data, and the controls for them.
 */
export type InForce = { idle: Array<Idle>, 
/**
 * Sentences on what the settings ask for and the fit does not do.
 */
cautions: Array<string>, 
/**
 * A sentence on what the model requires of the units of a user's own data.
 */
needs: string | null, controls: Array<Control>, };

/**
 * The prior of one index's q. It takes the place of the common one, and is a further factor where q is pooled.
 */
export type IndexPrior = { 
/**
 * The stock, or none for every stock that has this index.
 */
stock: string | null, index: string, q: QPrior, };

export type KPrior = { shape: KShape, max: Abundance, 
/**
 * The median and the CV apply only to the lognormal shape.
 */
median: Abundance, cv: number, };

/**
 * The shape of K's prior between its bounds.
 */
export type KShape = "uniform" | "log-uniform" | "lognormal";

/**
 * A `ChartLayer` in which everything but the marks is optional.
 */
export type Layer = { name?: string, label?: string, colour?: string, opacity?: number, width?: number, dashed?: boolean, hollow?: boolean, clipped?: boolean, } & ({ "line": Array<[number, number]> } | { "points": Array<[number, number, number]> } | { "bars": Array<[number, number]> } | { "band": Array<[number, number, number]> } | { "yIntervals": Array<[number, number, number]> } | { "xIntervals": Array<[number, number, number]> } | { "ruleX": number } | { "ruleY": number } | { "quadrant": [number, number, boolean, boolean] } | { "texts": Array<[number, number, string]> });

/**
 * Each is drawn uniformly from its range, and ages in whole years.
 */
export type LifeHistory = { maturity: Range, maxAge: Range, 
/**
 * Natural mortality M, a year.
 */
mortality: Range, 
/**
 * The daughters that a mature female has in a year.
 */
daughters: Range, 
/**
 * Takes the place of that year's exp(-M).
 */
firstYearSurvival: Range | null, };

/**
 * The checks of one stock in a live fit.
 */
export type LiveAcceptance = { 
/**
 * The reasons which say that the status rests on few data or none. They are shown wherever the status is.
 */
weakEvidence: Array<Reason>, stock: string, 
/**
 * The six checks that need no refit.
 */
findings: Array<Finding>, 
/**
 * The verdict on the stock's status and advice.
 */
verdict: Verdict, };

/**
 * A lognormal prior. Where it belongs to an option, a median of 0 switches that option off.
 */
export type Lognormal = { median: number, 
/**
 * The sd of the logarithm.
 */
sd: number, };

export type Loo = { elpd: number, se: number, pLoo: number, observations: number, 
/**
 * The number of observations with a Pareto k above 0.7.
 */
unreliable: number, };

export type Marginal = { summary: Summary, curve: DensityCurve, 
/**
 * The Monte Carlo interval of the median. Two fits differ only if these do not overlap.
 */
noiseBand: [number, number], };

export type Membership = { stock: string, group: string, };

/**
 * What the stocks share.
 */
export type Model = "M1" | "M2" | "M3" | "M4" | "M5";

/**
 * How far one result moves across the scenarios of one model: for r the largest less
 * the smallest, and for K and depletion the largest over the smallest.
 */
export type Movement = { quantity: string, median: number, 
/**
 * The expected value of `median` under Monte Carlo error alone.
 */
noise: number, 
/**
 * The movement of the 97.5% quantile.
 */
upper: number, };

export type NamedRun = { name: string, settings: Settings, 
/**
 * The run's weight in the ensemble, which is 0 for a run that is not in it.
 */
weight: number, 
/**
 * Whether the live curves are drawn against it.
 */
compared: boolean, grid: GridRow, };

export type Note = { text: string, 
/**
 * Whether the reader is unsure, which makes a question of the note.
 */
isGuess: boolean, 
/**
 * The position of the table that the answers are about.
 */
table: number, 
/**
 * Other ways to read it. A guess has its own way first.
 */
answers: Array<Answer>, };

export type NumberControl = { path: string, label: string, value: number | null, 
/**
 * What it means to leave it blank, if that is allowed.
 */
blank: string | null, idle: string | null, 
/**
 * The ends of its slider, if it has one.
 */
slider: [number, number] | null, };

export type Observation = { year: number, value: number, 
/**
 * Standard error of ln `value`.
 */
se: number | null, 
/**
 * The fraction of the year at which it was taken.
 */
timing?: number, };

/**
 * One stock's truths, with what a reader must know of them.
 */
export type OperatingModel = { stock: string, 
/**
 * The seed of its random numbers, which are the same under every rule.
 */
seed: number, timeline: Timeline, verdict: Verdict, 
/**
 * A sentence on the runs, where the truth is an ensemble.
 */
members: string | null, 
/**
 * Whether any truth has autocorrelated process errors.
 */
isPersistent: boolean, 
/**
 * The indices that go on in every truth.
 */
indices: Array<string>, truths: unknown[], };

export type Optimum = { values: Estimates<number>, 
/**
 * -2 ln likelihood, on the log scale.
 */
deviance: number, aicc: number, track: Array<YearEstimate>, 
/**
 * Whether r or K lies at an end of the search, so that the data do not bound it.
 */
atLimit: boolean, };

/**
 * The result of the `Task` of the same name. The page takes the type of a result from here.
 */
export type Outcome = { "kind": "fit", "value": FitResults } | { "kind": "headlines", "value": Array<Array<Headlines>> } | { "kind": "candidates", "value": Array<Candidate> } | { "kind": "trial", "value": Array<TrialFit | null> } | { "kind": "run", "value": { progress: Progress, 
/**
 * The draws, as `Posterior::pack` gives them.
 */
draws: Float64Array<ArrayBuffer>, } } | { "kind": "runs", "value": Array<Block> } | { "kind": "truths", "value": Array<[string, { Ok : OperatingModel } | { Err : string }]> } | { "kind": "loop", "value": Array<Tally> } | { "kind": "report", "value": string } | { "kind": "examine", "value": QuestionAnswer } | { "kind": "cure", "value": { cure: Cure | null, } } | { "kind": "without-failing", "value": { cure: Cure | null, } } | { "kind": "estimate", "value": Estimate } | { "kind": "bootstrap", "value": Resampled } | { "kind": "rebuild", "value": Array<Block> } | { "kind": "hayes", "value": Array<HayesScenario> } | { "kind": "combine", "value": Combined } | { "kind": "gillnet", "value": Gillnet };

/**
 * A stock without its numbers. The page knows it again by the checksums, whatever it is then called.
 */
export type Outline = { name: string, firstYear: number, 
/**
 * The checksum of the catch.
 */
checksum: number, 
/**
 * The name and the checksum of each index.
 */
indices: Array<[string, number]>, };

export type Overview = { finding: Spans, stocks: Array<StockAtAGlance>, 
/**
 * The Kobe plot, or `None` if no stock has a status.
 */
kobe: Figure | null, };

/**
 * The prior of initial depletion.
 */
export type PPrior = { "family": "uniform", min: number, max: number, } | { "family": "lognormal", median: number, cv: number, } | { "family": "beta", mean: number, cv: number, } | { "family": "fixed", value: number, };

/**
 * The years to which the data are shortened. An end that is absent stays where it is.
 */
export type Period = { 
/**
 * The stock, or none for every stock.
 */
stock: string | null, from: number | null, to: number | null, };

/**
 * The autocorrelation ρ of the process errors: fixed, or with atanh ρ ~ Normal(atanh `rho`, `sd`²).
 */
export type Persistence = { rho: number, 
/**
 * The prior sd of atanh ρ, or 0 for a ρ that is fixed.
 */
sd: number, };

export type PileUp = { 
/**
 * The stock, which is empty for a quantity of the whole group.
 */
stock: string, quantity: string, upper: boolean, bound: number, 
/**
 * The share of the draws within a tenth of their interquartile range from the bound, or past a soft one.
 */
share: number, piled: boolean, };

export type Plan = { rule: Rule, 
/**
 * The catch, as a share of `Projection::reference_catch`.
 */
catchShare: number, 
/**
 * The share of the stock that is caught each year.
 */
f: number, 
/**
 * The goal is to be above Nmsy this many years after the last, with `goal_probability`.
 */
goalYears: number, goalProbability: number, };

/**
 * A chart as a view of the page states it.
 */
export type Plot = { x: { label: string } & Partial<ChartAxis>, y: { label: string } & Partial<ChartAxis>, layers: Array<Layer>, };

export type Population = { 
/**
 * The population's means of alpha, beta and logit p_max.
 */
means: [Quantiles, Quantiles, Quantiles], sds: [Quantiles, Quantiles, Quantiles], 
/**
 * The predictive curve of a new lake.
 */
curve: Array<Quantiles>, };

/**
 * The predictive distribution h of one stock's r. It is on the scale that is pooled, which is r or ln r.
 */
export type Predictive = { inLogs: boolean, 
/**
 * The mean and sd of a normal proposal that is close to h.
 */
mean: number, sd: number, 
/**
 * ln(h / proposal) at each step.
 */
lnRatios: Array<number>, 
/**
 * The mean of h has the Monte Carlo error of so many independent draws from it.
 */
ess: number, };

/**
 * A curve is absent where too few simulated paths survive the catches to draw it.
 */
export type PriorCurves = { stock: string, r: DensityCurve | null, k: DensityCurve | null, depletion: DensityCurve | null, 
/**
 * The prior of the shape m, where that is estimated.
 */
shape: DensityCurve | null, };

/**
 * A named set of priors.
 */
export type PriorSet = "paper" | "general" | "jabba" | "empirical";

export type Priors = { 
/**
 * The prior of each stock's r, or of their mean where r is pooled.
 */
r: RPrior, 
/**
 * Projects of format version 1 do not have this field.
 */
rPooling: RPooling, k: KPrior, 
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
softBounds: boolean, stocks: Array<StockPriors>, catchError: CatchError, 
/**
 * The sd of ln m about that of the production curve; 0 for a shape that is not estimated.
 */
shapeSd: number, persistence: Persistence, 
/**
 * The prior of the sd of the yearly steps of a random walk in ln F.
 */
fWalk: Lognormal, 
/**
 * The prior of MSY, in multiples of the stock's largest catch.
 */
msy: Lognormal, processFrom: ProcessStart, 
/**
 * The N/K under which production is reduced in proportion, or 0 for none.
 */
plim: number, 
/**
 * The degrees of freedom of Student's t for the index errors, or 0 for normal ones.
 */
robust: number, softLimits: SoftLimits, };

/**
 * Input that cannot be used. The message names the place and the cure.
 */
export type Problem = { message: string, 
/**
 * Path of the setting at fault, such as `priors.k.max`, so that the page can answer at its control.
 */
setting: string | null, };

/**
 * The first state that has the full process error. Earlier ones have next to none.
 */
export type ProcessStart = { "family": "first" } | { "family": "index" } | { "family": "year", year: number, };

/**
 * The curve of surplus production against abundance.
 */
export type Production = { "family": "schaefer" } | { "family": "fox" } | { "family": "pella-tomlinson", 
/**
 * Nmsy/K.
 */
peak: number, };

export type Profile = { quantity: string, estimate: number, 
/**
 * Values in ascending order, each with its likelihood as a share of the greatest.
 */
points: Array<[number, number]>, 
/**
 * An end that is never reached is absent.
 */
lower: number | null, upper: number | null, };

/**
 * The diagnosis at a checkpoint, from the worst of the watched quantities.
 */
export type Progress = { stage: Stage, ess: number, rhat: number, 
/**
 * Kept draws, over all chains.
 */
draws: number, };

export type Project = { source: Source<Stock>, settings: Settings, 
/**
 * The priors that the scenarios change, and the scenario chosen last. Resets lead back to these.
 */
base: Priors, scenario: Scenario, runs: Array<NamedRun>, 
/**
 * The columns of the user's files that can give `Settings::groups`.
 */
groupings: Array<Grouping>, advice: Terms, ruleTest: RuleTest, 
/**
 * The plan of the projection of Hayes et al. (2009).
 */
plan: Plan, estimator: Estimator, combiningSource: Source<Stock>, combining: Combining, gillnetSource: Source<Unit>, efficiency: Efficiency, };

export type Provenance = { data: string, settings: Settings, 
/**
 * Whether the chains carried on from other settings. Only a fit with a cold start can be repeated to the digit.
 */
warmStarted: boolean, progress: Progress, 
/**
 * Each stock with the verdict on its status.
 */
verdicts: Array<[string, Trust]>, };

/**
 * A cell of Table 3 in Jiao et al. (2011).
 */
export type Published = { stock: string, model: string, scenario: string, quantity: string, 
/**
 * The quantiles at 2.5, 50 and 97.5%.
 */
quantiles: [number, number, number], };

/**
 * What the tables are read for.
 */
export type Purpose = "assessment" | "combining" | "gillnet";

export type QPrior = { "family": "uniform", min: number, max: number, } | { "family": "log-uniform", min: number, max: number, } | { "family": "lognormal", median: number, sd: number, } | { "family": "log-flat" } | { "family": "flat" };

/**
 * The median, the quartiles and the ends of the central 95% interval of a posterior.
 */
export type Quantiles = [number, number, number, number, number];

/**
 * A question about the draws. Its answer is the `Answer` of the same name.
 */
export type Question = { "kind": "status" } | { "kind": "overview" } | { "kind": "status-of", stock: string, } | { "kind": "glance", stock: string, } | { "kind": "status-figures", stock: string, } | { "kind": "record", stock: string, } | { "kind": "residuals", stock: string, } | { "kind": "criteria" } | { "kind": "checks", stock: string, } | { "kind": "influence", stock: string, } | { "kind": "projection", stock: string, plan: Plan, } | { "kind": "summary", provenance: Provenance, } | { "kind": "draws", provenance: Provenance, } | { "kind": "advice", stock: string, terms: Terms, } | { "kind": "scorecard", stock: string, peeled: Retrospective | null, };

/**
 * The answer to the `Question` of the same name. The page takes the type of an answer from here.
 */
export type QuestionAnswer = { "kind": "status", "value": Array<Block> } | { "kind": "overview", "value": Overview } | { "kind": "status-of", "value": Array<Block> } | { "kind": "glance", "value": Array<Block> } | { "kind": "status-figures", "value": Array<Block> } | { "kind": "record", "value": Array<Block> } | { "kind": "residuals", "value": Array<Block> } | { "kind": "criteria", "value": Array<Block> } | { "kind": "checks", "value": [Array<Block>, Array<Block>] } | { "kind": "influence", "value": Array<Block> } | { "kind": "projection", "value": Array<Block> } | { "kind": "summary", "value": Array<Array<string>> } | { "kind": "draws", "value": string } | { "kind": "advice", "value": Array<Block> } | { "kind": "scorecard", "value": [Array<Finding>, string] };

/**
 * How pooled stocks' r spread about the group's.
 */
export type RPooling = "normal" | "lognormal";

export type RPrior = { "family": "normal", mean: number, variance: number, } | { "family": "uniform", min: number, max: number, } | { "family": "lognormal", median: number, variance: number, };

export type Range = { min: number, max: number, };

export type Ranked = { 
/**
 * The verdict, which is "best", "inconclusive" or "worse".
 */
verdict: string, dicWeight: number, looWeight: number, };

export type Ranking = { models: Array<Ranked>, 
/**
 * A sentence for the case that Monte Carlo error makes the weights meaningless.
 */
noise: string | null, };

/**
 * A measure of status.
 */
export type Ratio = "depletion" | "n_over_nmsy" | "f_over_fmsy";

export type Reason = { cause: Cause, trust: Trust, text: string, };

export type Remarks = { 
/**
 * The unit of the catch, which is empty unless every column of catches names the same one.
 */
unit: string, groupings: Array<Grouping>, };

/**
 * What the user can tell the reader, to get past a fault without changing the file.
 */
export type Remedy = "role" | "decimal" | "name" | "fill";

export type Resampled = { fits: number, 
/**
 * Refits that did not converge. They are left out; those at a limit of the search are kept.
 */
failed: number, atLimit: number, 
/**
 * Each quantity by its name in tables.
 */
values: [[string, Quantiles], [string, Quantiles], [string, Quantiles], [string, Quantiles], [string, Quantiles], [string, Quantiles], [string, Quantiles], [string, Quantiles], [string, Quantiles]], n: Array<Quantiles>, 
/**
 * N/Nmsy and F/Fmsy in the last year, of the first few fits.
 */
cloud: Array<[number, number]>, 
/**
 * r, K and the last N of every fit, for projections.
 */
starts: Array<[number, number, number]>, };

export type Retrospective = { 
/**
 * The number of peels that removed a year from this stock.
 */
peels: number, 
/**
 * Mohn's rho of N, N/Nmsy and F/Fmsy.
 */
rho: [HeadlineValue, HeadlineValue, HeadlineValue], 
/**
 * A sentence for the case that the peels lack a status prior which the whole fit has.
 */
lostPriors: string | null, hindcasts: Array<Hindcast>, 
/**
 * The forecasts of all peels, up to five years ahead.
 */
forecasts: Array<Forecast>, 
/**
 * The reasons why any figure is missing.
 */
notes: Array<string>, };

export type Review = { tables: Array<ReviewedTable>, decimal: Decimal | null, notes: Array<Note>, faults: Array<Fault>, hasSeveralStocks: boolean, lacksCatches: boolean, fillSd: number | null, leftOut: Array<Series>, stocks: Array<Stock>, units: Array<Unit>, remarks: Remarks, };

export type ReviewedTable = { name: string, 
/**
 * The name of the table's stock, or `None` if a column names the stocks.
 */
stock: string | null, titles: Array<string>, roles: Array<Role>, rows: number, 
/**
 * For each column, the position of its first row that holds anything.
 */
starts: Array<number | null>, };

/**
 * What the page shows of a search.
 */
export type Robustness = { sentence: Spans, 
/**
 * The fewest choices that turn the verdict, once the search is over.
 */
turning: Array<number> | null, charts: Array<Block>, };

/**
 * What a column holds.
 */
export type Role = "ignore" | "year" | "stock" | "series" | "value" | "catch" | "stock-catch" | "index" | "effort" | "se" | "cv" | "sd" | "timing" | "filled" | "unit" | "lake" | "length-mm" | "length-cm" | "length-in" | "marked" | "recaptured" | "unmarked";

/**
 * A row that holds anything. Its cells are trimmed.
 */
export type Row = { 
/**
 * The row's number, as an editor or a spreadsheet counts.
 */
number: number, cells: Array<string>, };

export type Rule = "catch" | "f";

export type RuleTest = { rules: Array<TestedRule>, truth: Basis, futures: number, 
/**
 * The test ends so many years after the last.
 */
years: number, 
/**
 * The years from one advice to the next.
 */
interval: number, 
/**
 * An advice has the data up to so many years before it.
 */
lag: number, 
/**
 * The largest change from one advice to the next, as a share.
 */
cap: number | null, 
/**
 * The sd of the ln of the catch over the advice.
 */
implementationSd: number, 
/**
 * The goals: the least share of years that are green, and the largest share of futures ever under the limit.
 */
leastGreen: number, mostRisk: number, };

export type SampledRun = { run: NamedRun, 
/**
 * The progress of the run's fit and the length of its packed draws. If there is no fit, `problem` says why.
 */
sampled: [Progress, number] | null, problem: string, };

export type Saved = string | number | { median: number, "2.5%": number, "97.5%": number, };

/**
 * The prior scenarios of Jiao et al. (2011).
 */
export type Scenario = "S1" | "S2" | "S3" | "S4" | "S5" | "S6" | "S7";

/**
 * The restrictions that a study puts on a fit, and that are no settings.
 */
export type Scope = { 
/**
 * The last year that the fit may see. The priors stay those of the whole series.
 */
until: number | null, 
/**
 * Whether to pool no q among indices that share only a general title, such as `cpue`.
 */
namedSurveysOnly: boolean, 
/**
 * The stock, by its place among those in use, that keeps only its last few index years.
 */
thinned: number | null, };

/**
 * How estimates have fared against the truth.
 */
export type Score = { 
/**
 * The root mean square error of the medians.
 */
rmse: number, 
/**
 * The share of 95% intervals that hold the truth.
 */
coverage: number, };

export type Search = { stock: Stock, choices: Array<Change>, 
/**
 * The random combinations.
 */
combinations: Array<Array<number>>, 
/**
 * The fits so far, each with the stock's results. Choices that define no model have none.
 */
fits: Array<[Variant, Headlines | null]>, };

/**
 * One index of a stock, or the whole stock.
 */
export type Series = { stock: string, index: string | null, };

/**
 * Everything but the data that decides a fit.
 */
export type Settings = { model: Model, production: Production, priors: Priors, switchedOff: Array<Series>, seed: number, 
/**
 * These and the rest belong to the data, so that a change of the set of priors leaves them alone.
 */
timings: Array<Timing>, statusPriors: Array<StatusPrior>, 
/**
 * Stocks are pooled only within their group. Those that have none are pooled with each other.
 */
groups: Array<Membership>, 
/**
 * Where several hold in one year, the last counts.
 */
catchErrors: Array<YearlyCatchError>, qPriors: Array<IndexPrior>, periods: Array<Period>, 
/**
 * Whether index values of the year after the last catch are used.
 */
latestIndex: boolean, };

/**
 * A text file, or one sheet of a workbook.
 */
export type Sheet = { 
/**
 * The sheet's name, which is empty for a text file.
 */
name: string, hidden: boolean, rows: Array<Row>, };

/**
 * A cell of a table: the value that is saved as CSV, and the text that is shown.
 */
export type ShownCell = [Saved, string];

export type Snapshot = { progress: Progress, stocks: Array<StockPosterior>, 
/**
 * There are no groups where nothing is pooled.
 */
groups: Array<GroupPosterior>, pileUps: Array<PileUp>, 
/**
 * A sentence on the pile-ups of r and K. The other quantities have the next one.
 */
piled: string | null, piledNuisance: string | null, };

export type SoftLimits = { 
/**
 * The bounds on N/K.
 */
min: number, max: number, 
/**
 * The upper bound on the process sd.
 */
processSd: number, };

export type Source<Item> = { "kind": "example", name: string, } | { "kind": "simulated", design: Design, } | { "kind": "own", title: string, unit: string, items: Array<Item>, } | { "kind": "withheld", title: string, unit: string, outlines: Array<Outline>, } | { "kind": "assessment" };

export type Spans = Array<[Tone, string]>;

/**
 * The prior of the spread among units.
 */
export type SpreadPrior = "gamma" | "uniform-sd" | "uniform-log-variance";

export type Stage = "sampling" | "refining" | "finished" | "gave-up";

/**
 * A lognormal prior on the status in one year.
 */
export type StatusPrior = { 
/**
 * The stock, or none for every stock.
 */
stock: string | null, quantity: Ratio, year: number, median: number, 
/**
 * The sd of the logarithm.
 */
sd: number, };

export type Stock = { name: string, firstYear: number, 
/**
 * The catch of each year from `first_year` on. It is empty where indices are only to be combined.
 */
catch: Array<number>, 
/**
 * An index may reach one year past the catch.
 */
indices: Array<AbundanceIndex>, 
/**
 * The catches that came with an error of their own, in the order of their years.
 */
uncertainCatches?: Array<UncertainCatch>, };

/**
 * A stock's status in its last year, and its trajectory.
 */
export type StockAtAGlance = { stock: string, nRatio: Quantiles, fRatio: Quantiles, overfished: number, overfishing: number, 
/**
 * The median N/Nmsy of each year.
 */
track: Array<number>, };

export type StockPosterior = { stock: string, 
/**
 * The position of the stock's group.
 */
group: number, 
/**
 * Nmsy/K; that of the median shape where the shape is estimated.
 */
overfishedBelow: number, 
/**
 * Whether this stock's own draws have converged. A fit as a whole converges when every stock has.
 */
converged: boolean, 
/**
 * A sentence, where its r, K or depletion has two.
 */
twoModes: string | null, r: Marginal, k: Marginal, depletion: Marginal, 
/**
 * The posterior of the shape m, where that is estimated.
 */
shape: Marginal | null, };

/**
 * Priors of one stock that take the place of the common ones.
 */
export type StockPriors = { stock: string, 
/**
 * A stock's own prior on r has no effect where r is pooled.
 */
r: RPrior | null, k: KPrior | null, p: PPrior | null, catchError: CatchError | null, shapeSd: number | null, processVariance: VariancePrior | null, persistence: Persistence | null, fWalk: Lognormal | null, msy: Lognormal | null, indexVariance: VariancePrior | null, processFrom: ProcessStart | null, plim: number | null, robust: number | null, };

/**
 * The status of one stock. MSY, Fmsy, F/Fmsy and `cloud` leave out the draws with r <= 0, and the rest use all draws.
 */
export type StockStatus = { stock: string, years: Array<YearStatus>, msy: Quantiles, nMsy: Quantiles, fMsy: Quantiles, 
/**
 * The share of draws with r <= 0, which have no sustainable yield.
 */
unproductive: number, 
/**
 * The probabilities of the last year's Kobe quadrants: neither, overfishing only, overfished only, and both.
 */
quadrants: [number, number, number, number], 
/**
 * Some draws of the last year's N/Nmsy and F/Fmsy.
 */
cloud: Array<[number, number]>, 
/**
 * Surplus production against abundance.
 */
production: Array<[number, Quantiles]>, sentence: string, };

/**
 * Which lake-years share a curve of gillnet efficiency.
 */
export type Structure = "pooled" | "by-year" | "by-lake" | "independent" | "p-max-by-unit" | "hierarchical";

/**
 * The posterior of one quantity. A figure that cannot be had is NaN.
 */
export type Summary = { 
/**
 * The stock, which is empty for a quantity of the whole group, such as `r_mean`.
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
 * The quantiles at 2.5, 25, 50, 75 and 97.5%.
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

export type Sweep = { name: string, 
/**
 * The title of the axis.
 */
label: string, 
/**
 * The value that the settings have now. A range of CVs has no single one.
 */
present: number | null, };

export type Tally = { futures: number, 
/**
 * The sum and the sum of squares of each score, in the order in which `add` lists them.
 */
sums: [[number, number], [number, number], [number, number], [number, number], [number, number], [number, number]], 
/**
 * The number of futures under the limit, in each year from the first of advice on.
 */
underLimit: Array<number>, 
/**
 * N/Nmsy and the catch of the first futures, in each year from the last of the real data on.
 */
paths: Array<Array<[number, number]>>, };

/**
 * A piece of work for a task worker. Its result is the `Outcome` of the same name.
 */
export type Task = { "kind": "fit", stocks: Array<Stock>, case: Case, ess: number, loo: boolean, 
/**
 * If terms of advice are given, the results have their headlines.
 */
terms: Terms | null, } | { "kind": "headlines", stocks: Array<Stock>, fits: Array<[Settings, number]>, terms: Terms, } | { "kind": "candidates", stocks: Array<Stock>, settings: Settings, ess: number, } | { "kind": "trial", stocks: Array<Stock>, settings: Settings, candidate: Candidate, ess: number, } | { "kind": "run", stocks: Array<Stock>, settings: Settings, } | { "kind": "runs", stocks: Array<Stock>, runs: Array<SampledRun>, stock: string, unit: string, about: AboutRuns, } | { "kind": "truths", stocks: Array<Stock>, runs: Array<SampledRun>, terms: Terms, test: RuleTest, } | { "kind": "loop", batch: Batch, } | { "kind": "report", stocks: Array<Stock>, provenance: Provenance, unit: string, terms: Terms, plan: Plan | null, runs: Array<NamedRun>, searches: Array<Search>, tests: Array<Tested>, } | { "kind": "examine", stocks: Array<Stock>, settings: Settings, 
/**
 * The unit of the catch.
 */
unit: string, acceptance: Array<Acceptance>, question: Question, } | { "kind": "cure", stocks: Array<Stock>, settings: Settings, failed: Array<Acceptance>, } | { "kind": "without-failing", settings: Settings, all: Array<Acceptance>, } | { "kind": "estimate", of: Classical, } | { "kind": "bootstrap", of: Classical, } | { "kind": "rebuild", of: Classical, starts: Array<[number, number, number]>, plan: Plan, unit: string, 
/**
 * The stock's position among those in the fit.
 */
place: number, } | { "kind": "hayes", errors: Errors, } | { "kind": "combine", stocks: Array<Stock>, settings: Combining, ess: number, } | { "kind": "gillnet", units: Array<Unit>, settings: Efficiency, ess: number, };

/**
 * The terms of the advice. A field that is not given takes a default from the stock.
 */
export type Terms = { 
/**
 * The matrix ends so many years after the last, or with the goal's year if that is later.
 */
years: number, 
/**
 * The first year of advice.
 */
from: number | null, goal: Goal, goalYear: number | null, probability: number, catches: Array<Catches>, basis: Basis, 
/**
 * Whether the years before the advice have the last F, for every stock that has no interim catch.
 */
interimHoldsF: boolean, 
/**
 * Nlim, as a share of Nmsy.
 */
limit: number, 
/**
 * The rows that the user has added to the forecast table.
 */
rules: Array<HarvestRule>, };

export type Tested = { model: OperatingModel, test: RuleTest, 
/**
 * Nlim, as a share of Nmsy.
 */
limit: number, 
/**
 * For each rule of the test, the tallies of the batches that are done.
 */
tallies: Array<Array<Tally>>, };

export type TestedRule = { rule: HarvestRule, assessor: Assessor, };

/**
 * Where one stock stands before the first advice. All its other years are counted from `last_year`.
 */
export type Timeline = { lastYear: number, lastCatch: number, 
/**
 * The first year of advice.
 */
from: number, 
/**
 * The catch of each year before that. `None` holds the last F.
 */
interim: number | null, };

/**
 * When in the year an index is taken. It takes the place of what the file's years say.
 */
export type Timing = { 
/**
 * The stock, or none for every stock that has this index.
 */
stock: string | null, index: string, 
/**
 * 0 is the start of the year, and 1 its end.
 */
fraction: number, };

export type Tone = "plain" | "strong" | "term" | "warning" | "doubts" | "withheld" | "record";

/**
 * All positions in the chart are fractions of its width.
 */
export type Tornado = { title: string, 
/**
 * The label and the position of the present value.
 */
base: [string, number], 
/**
 * The range of two Monte Carlo errors about the present value.
 */
noise: [number, number], 
/**
 * The label and the position of the value at which the verdict turns, if that is within the chart.
 */
threshold: [string, number] | null, rows: Array<[string, Array<Bar>]>, note: string, };

/**
 * Three stocks drawn from the priors under which they are then fitted.
 */
export type Trial = { stocks: Array<Stock>, truths: Array<Truth>, settings: Settings, };

/**
 * What one fit says about the stock on trial.
 */
export type TrialFit = { r: TrialPosterior, depletion: TrialPosterior, converged: boolean, 
/**
 * Only the fit on all the data is checked.
 */
fails: boolean, };

/**
 * The posterior of r or of depletion in one fit.
 */
export type TrialPosterior = { quantiles: Quantiles, medianMcse: number, };

/**
 * How far a result can be relied on.
 */
export type Trust = "sound" | "doubtful" | "withheld";

/**
 * The values from which a stock was simulated.
 */
export type Truth = { stock: string, r: number, k: number, depletion: number, };

export type Tuning = { "kind": "try", multiple: number, } | { "kind": "found", multiple: number, } | { "kind": "out-of-reach" };

export type UncertainCatch = { year: number, 
/**
 * The sd of the ln true catch.
 */
sd: number, 
/**
 * Whether no catch was recorded, and this one was filled in from its neighbours.
 */
filled: boolean, };

/**
 * One lake in one year.
 */
export type Unit = { name: string, 
/**
 * The lake and the year are empty where the table does not give them.
 */
lake: string, year: string, bins: Array<Bin>, };

export type UnitEfficiency = { unit: string, curve: Array<Quantiles>, 
/**
 * Each bin that the fit saw: its length, the share recaptured, and how many were marked.
 */
seen: Array<[number, number, number]>, l50: Quantiles, pMax: Quantiles, 
/**
 * The abundance of the unmarked fish.
 */
abundance: Quantiles, 
/**
 * The same from its catch alone, as if it were a new lake. Only in the hierarchy.
 */
asNew: Quantiles | null, };

export type VariancePrior = { "family": "uniform", min: number, max: number, } | { "family": "inverse-gamma", shape: number, scale: number, max: number | null, } | { "family": "lognormal-sd", median: number, sd: number, } | { "family": "fixed", value: number, } | { "family": "none" };

/**
 * One fit of a search.
 */
export type Variant = { 
/**
 * Ascending positions in `Search::choices`.
 */
choices: Array<number>, 
/**
 * Whether it is sampled in full. Otherwise it is only screened, and a combination only roughly.
 */
isFull: boolean, };

export type Verdict = { 
/**
 * The worst level among the reasons.
 */
trust: Trust, reasons: Array<Reason>, };

export type YearEstimate = { n: number, nRatio: number, fRatio: number, };

export type YearStatus = { year: number, 
/**
 * The recorded catch.
 */
catch: number, 
/**
 * Whether that catch was filled in, for want of a record.
 */
isFilled: boolean, 
/**
 * The true catch, where the catch has an error.
 */
trueCatch: Quantiles | null, n: Quantiles, nRatio: Quantiles, fRatio: Quantiles, overfished: number, overfishing: number, };

/**
 * A catch error for some years. It takes the place of the general one, and of what the data give.
 */
export type YearlyCatchError = { 
/**
 * The stock, or none for every stock.
 */
stock: string | null, from: number, to: number, sd: number, };
