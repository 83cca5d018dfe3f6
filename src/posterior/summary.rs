//! One row of numbers for each quantity.

use serde::Serialize;

use super::diagnostics::{Convergence, Sample, Scores, mean, quantile};
use super::run::Run;
use crate::model::Quantity;
use crate::sampler::CHAINS;

const PROBABILITIES: [f64; 5] = [0.025, 0.25, 0.5, 0.75, 0.975];

/// The posterior of one quantity. A figure that cannot be had is NaN.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Summary {
    /// Empty for a quantity of the whole group, such as `r_mean`.
    pub stock: String,
    /// `r`, `K`, `depletion`, `process_variance` and others; the manual lists them.
    pub quantity: String,
    /// The posterior mean.
    pub mean: f64,
    /// At 2.5, 25, 50, 75 and 97.5%.
    pub quantiles: [f64; 5],
    /// Rank-normalised split R-hat.
    pub rhat: f64,
    /// Bulk effective sample size.
    pub ess: f64,
    /// The smaller effective sample size of the 5% and 95% quantiles.
    pub tail_ess: f64,
    /// Monte Carlo standard error of the mean.
    pub mean_mcse: f64,
    /// Monte Carlo standard error of each quantile.
    pub quantile_mcse: [f64; 5],
}

impl Run {
    pub(crate) fn summaries(&self) -> Vec<Summary> {
        let scores = self.scores();
        (0..self.quantities.len()).map(|column| self.summary(column, &scores)).collect()
    }

    pub(super) fn summary(&self, column: usize, scores: &Scores) -> Summary {
        let (quantity, values) = (self.quantities[column], self.column(column));
        // MSY is NaN where r <= 0. Such draws count as no yield for the diagnostics, which need whole chains.
        let undefined = values.iter().filter(|value| value.is_nan()).count();
        let sample =
            Sample::new(values.into_iter().map(|value| if value.is_nan() { 0.0 } else { value }).collect(), CHAINS);
        let whole = self.describe(quantity, &sample, sample.convergence(scores));
        if undefined == 0 {
            return whole;
        }
        let (defined, share) = (&sample.sorted()[undefined..], undefined as f64 / sample.sorted().len() as f64);
        Summary {
            mean: mean(defined),
            mean_mcse: f64::NAN,
            quantiles: PROBABILITIES.map(|p| quantile(defined, p)),
            quantile_mcse: PROBABILITIES.map(|p| sample.quantile_mcse(share + p * (1.0 - share))),
            ..whole
        }
    }

    pub(super) fn describe(&self, quantity: Quantity, sample: &Sample, convergence: Convergence) -> Summary {
        Summary {
            stock: self.stock_name(quantity),
            quantity: quantity.name(&self.model),
            mean: sample.mean(),
            quantiles: PROBABILITIES.map(|p| sample.quantile(p)),
            rhat: convergence.rhat,
            ess: convergence.bulk_ess,
            tail_ess: sample.tail_ess(),
            mean_mcse: sample.mean_mcse(),
            quantile_mcse: PROBABILITIES.map(|p| sample.quantile_mcse(p)),
        }
    }

    pub(super) fn stock_name(&self, quantity: Quantity) -> String {
        quantity.stock().map(|stock| self.model.stocks[stock].name.clone()).unwrap_or_default()
    }
}
