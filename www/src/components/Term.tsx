import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";

const GLOSSARY = {
  r: "The growth rate: how fast a small stock grows, as a share of itself each year.",
  K: "The carrying capacity: the size at which the stock settles without fishing.",
  depletion: "The share of K that is left in the last year. Small means badly depleted.",
  index: "A survey or a catch rate that rises and falls with the stock, in units of its own.",
  prior: "What is assumed about a quantity before the data are seen.",
  posterior: "What is known about a quantity once prior and data are combined.",
  "95% interval": "The range that holds the quantity with a probability of 95%, given the model.",
  pooling: "Treating the stocks as draws from one population, so that each informs the others.",
  shrinkage: "The pull of each stock’s estimate towards the group, strongest where its own data are weakest.",
  CV: "The coefficient of variation: a standard deviation as a share of the mean.",
  coverage: "How often an interval holds the true value.",
  MSY: "The maximum sustainable yield: the largest catch that the stock can replace year after year.",
  Nmsy: "The abundance at which the stock yields most. Below it the stock is overfished.",
  Bmsy: "The biomass at which the stock yields most. Below it the stock is overfished.",
  Fmsy: "The share caught each year that gives MSY. Above it there is overfishing.",
  DIC: "The deviance information criterion: misfit plus a penalty, pD, for flexibility. Lower is better.",
  LOO: "Leave-one-out cross-validation: how well each observation is predicted from the rest. A higher elpd is better.",
  "Pareto k": "Says whether reweighted draws can be trusted. Above 0.7 they cannot.",
  "Monte Carlo error": "The noise that comes from having only so many random draws. More sampling shrinks it.",
  "Mohn’s rho": "The mean relative difference between an earlier assessment’s last estimate and today’s for that year.",
  MASE: "A forecast’s error over that of repeating the last value. Under 1 the model has skill.",
  AICc: "Akaike’s criterion for small samples: misfit plus a penalty for each estimated quantity. Lower is better.",
  bootstrap: "Refitting to many new data sets, made by shuffling the fit’s residuals.",
  "profile likelihood": "The best likelihood that can be had with one quantity held at each of its values.",
  "process error": "Real variation that the model does not explain, as opposed to error in measuring.",
  "process variance":
    "How far a year’s abundance strays from what growth and catch predict. Its square root is the process sd: 0.15 means about 15% a year. “Lognormal sd” puts the prior on that sd.",
  persistence:
    "Good and bad years come in runs. ρ is the correlation of one year’s process error with the next: at 0 each year starts afresh, and near 1 a run lasts for decades.",
  "walk in F":
    "The share of the stock that is caught, F, changes gradually, so catches tend to follow abundance. The step sd is F’s usual change in a year: 0.3 means about 30%. A smaller one lets the catches say more.",
  "prior on MSY":
    "What is assumed of the maximum sustainable yield, in multiples of the largest recorded catch. MSY grows with both r and K, so this rules out a stock that is both huge and fast-growing, and narrows the prior of each.",
  "start of process error":
    "Before this year the stock follows its curve almost exactly. That keeps years with only a catch from drifting, at the price of narrower intervals. JABBA does so with proc.dev.all = FALSE.",
  "reduced recruitment":
    "Under the limit Plim, a share of K, the stock’s growth falls in proportion to its size, so a depleted stock recovers slowly. CMSY uses 0.25.",
  "robust errors":
    "With Student’s t, a wild index value counts for less than it does with normal errors. Fewer degrees of freedom forgive more; 4 is usual.",
  "prior on q":
    "q is the index over the stock’s size, in the units of your data. A survey that measures the whole stock in the catch’s unit has a q near 1, and then tells how large the stock is.",
  "empirical priors":
    "A set chosen on some 200 assessed stocks, and scored by hiding their last five years of index. It has wider priors on r and K, a prior on MSY, larger process errors that persist from year to year, and a walk in F. Each can be changed further down the rail.",
  Fractile:
    "The catch at the rule’s F is uncertain, and the rule advises this quantile of it. Under 0.5, the rule is the more cautious the less it knows. ICES uses 0.35.",
  L50: "The length at which a net reaches half its greatest efficiency.",
  plateau: "A net’s greatest efficiency, p_max: the share of the largest fish that it catches.",
};

export type TermName = keyof typeof GLOSSARY;

/** A term of art, with its definition a click or a hover away. */
export function Term({ of, children }: { of: TermName; children?: ComponentChildren }): JSX.Element {
  const id = useId();
  return (
    <>
      <button class="term" title={GLOSSARY[of]} popovertarget={id}>
        {children ?? of}
      </button>
      <span id={id} popover="auto" class="definition">
        <b>{of}.</b> {GLOSSARY[of]}
      </span>
    </>
  );
}
