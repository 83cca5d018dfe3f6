//! Priors on status. Each is an observation of one year of the path.

use super::dynamics::{Parameters, ln_peak};
use crate::math::lanes::{self, Lanes, splat, square};
use crate::model::StockModel;
use crate::model::options::{Ratio, StatusPrior};

#[derive(Debug, Clone)]
pub(super) struct StatusTarget {
    pub year: usize,
    quantity: Ratio,
    ln_median: Lanes,
    pub precision: Lanes,
}

impl StatusTarget {
    pub(super) fn new(prior: &StatusPrior, model: &StockModel) -> Self {
        Self {
            year: model.place_of(prior.year),
            quantity: prior.quantity,
            ln_median: splat(prior.median.ln()),
            precision: splat(prior.sd.powi(-2)),
        }
    }

    /// The ln N, less the level, that would meet the median. Not finite for F/Fmsy where r is not positive.
    #[inline(never)]
    pub(super) fn ln_n_wanted(&self, parameters: &Parameters, catch: Lanes) -> Lanes {
        match self.quantity {
            Ratio::Depletion => parameters.ln_capacity() + self.ln_median,
            Ratio::NOverNmsy => parameters.ln_capacity() + self.ln_median + ln_peak(parameters.ln_m),
            Ratio::FOverFmsy => lanes::ln(catch / parameters.r) + parameters.ln_m - parameters.level - self.ln_median,
        }
    }

    pub(super) fn penalty(&self, parameters: &Parameters, ln_n: Lanes, catch: Lanes) -> Lanes {
        0.5 * self.precision * square(ln_n - self.ln_n_wanted(parameters, catch))
    }
}
