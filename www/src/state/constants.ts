// Generated from Rust: `UPDATE_TYPES=1 cargo test typescript`.

/** The name of every combined index begins with this. */
export const COMBINED = "Combined index";

/** The name of every simulated stock ends in this. */
export const SIMULATED = "(simulated)";

/** The least ESS of a converged fit. */
export const READY_ESS = 400.0;

/** The largest R-hat of a converged fit. */
export const READY_RHAT = 1.05;

/** The least difference in DIC that decides between two models. */
export const DECISIVE_DIC = 5.0;

/** What the grid's scenarios change. */
export const SCENARIOS_IN_WORDS = "S2 has five times the variance of r, S3 a uniform r, S4 ten times the upper end of K, S5 is S2 with S4, S6 has wider CVs and variances, and S7 a wider q.";

/** Fits of more stocks are not reweighted. */
export const MOST_REWEIGHTED_STOCKS = 32;

/** The stock-years simulated for the priors' curves. */
export const PRIOR_STOCK_YEARS = 1200000;

/** How many years the catch advice may look ahead. */
export const MOST_ADVICE_YEARS = 50;

/** The most rows of a Kobe II matrix. */
export const MOST_CATCHES = 40;

/** The most rules that are tested side by side. */
export const MOST_RULES = 6;

/** The highest multiple of Fmsy that tuning tries. */
export const HIGHEST_MULTIPLE = 1.55;

/** ICES's hockey stick. */
export const ICES_RULE = {"fractile":0.35,"kind":"hockey","limit":0.3,"multiple":1.0,"trigger":0.5};

/** The number of bootstrap replicates. */
export const REPLICATES = 5000;

/** The length from which a gillnet's fish count as large. */
export const LARGE_FISH_MM = 150.0;

/** How many rows of an imported table are shown at once. */
export const PAGE_ROWS = 12;

/** The usual radius of a point in a chart. */
export const DOT = 2.6;

/** The layers of a fan chart, without data. */
export const FAN = {"inner":{"band":[],"clipped":false,"colour":"","dashed":false,"hollow":false,"label":"","name":", 50% interval","opacity":0.2,"width":1.4},"median":{"clipped":false,"colour":"","dashed":false,"hollow":false,"label":"","line":[],"name":", median","opacity":1.0,"width":2.0},"outer":{"band":[],"clipped":false,"colour":"","dashed":false,"hollow":false,"label":"","name":", 95% interval","opacity":0.14,"width":1.4}};
