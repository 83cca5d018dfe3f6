//! From draws to summaries, diagnostics and curves.

mod bounds;
mod curve;
pub(crate) mod diagnostics;
mod draws;
pub(crate) mod driver;
mod joint;
mod modes;
mod monitor;
mod path_factors;
mod preview;
mod prior_curves;
pub(crate) mod psis;
mod reweighting;
mod run;
mod snapshot;
mod summary;

pub(crate) use bounds::{PILED_FROM, PINNED_FROM, PileUp, against_bounds, past_soft_bounds, pile_ups, piles_in_words};
pub(crate) use curve::DensityCurve;
pub use driver::Sampling;
pub(crate) use driver::{Driver, note_on_low_ess};
pub(crate) use joint::{Posterior, StockDraw};
pub(crate) use monitor::{Collect, Monitor, Progress, READY_ESS, ROUGH_ESS, Stage};
pub(crate) use preview::{ReferenceDraws, widest};
pub(crate) use prior_curves::{PriorCurves, prior_curves};
pub(crate) use run::{Run, may_warm_start};
pub(crate) use snapshot::{GroupPosterior, Marginal, Snapshot, StockPosterior, medians_differ};
pub use summary::{Quantiles, Summary};
pub(crate) use summary::{median, quantiles, share};
#[cfg(test)]
pub(crate) use {monitor::READY_RHAT, preview::MOST_REWEIGHTED_STOCKS};
