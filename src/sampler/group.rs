//! The hyperparameters, and the priors that they give the stocks.

use crate::math::{elementary, normal};
use crate::model::{Assessment, IndexModel, LogDensity};

/// Only the parts that the model pools have a meaning.
#[derive(Debug, Clone)]
pub(super) struct Group {
    pub r: Pool,
    pub k: Pool,
    /// ln of each stock's upper bound of K.
    pub ln_tops: Vec<f64>,
    pub ln_q_means: Vec<f64>,
    pub q_cv: f64,
}

/// Normal(mean, (cv mean)²).
#[derive(Debug, Clone, Copy)]
pub(super) struct Pool {
    pub mean: f64,
    pub cv: f64,
}

impl Pool {
    pub(super) fn ln_kernel(self, value: f64) -> f64 {
        -0.5 * ((value - self.mean) / (self.cv * self.mean)).powi(2)
    }

    pub(super) fn ln_sd(self) -> f64 {
        elementary::ln((self.cv * self.mean).abs())
    }

    /// ln density of ln top, the normal being truncated at the largest catch and renormalised.
    pub(super) fn ln_top(self, ln_top: f64, k: &LogDensity) -> f64 {
        if ln_top <= k.lower {
            return f64::NEG_INFINITY;
        }
        let kept = normal::ln_cdf((self.mean - elementary::exp(k.lower)) / (self.cv * self.mean));
        self.ln_kernel(elementary::exp(ln_top)) - self.ln_sd() - kept + ln_top
    }
}

/// ln density of a pooled K under its upper bound. The normalising constant depends on that bound.
pub(super) fn ln_k_below(ln_k: f64, ln_top: f64, k: &LogDensity) -> f64 {
    let prior = k.with_upper(ln_top);
    prior.ln_kernel(ln_k) - prior.ln_mass()
}

/// ln kernel of a pooled ln q.
pub(super) fn ln_pooled_q(ln_q: f64, ln_mean: f64, cv: f64) -> f64 {
    Pool { mean: 1.0, cv }.ln_kernel(elementary::exp(ln_q - ln_mean)) + ln_q - ln_mean
}

/// ln normalising constant of that kernel, the normal being truncated at zero.
pub(super) fn ln_pooled_q_mass(cv: f64) -> f64 {
    cv.ln() + normal::ln_cdf(1.0 / cv)
}

/// The priors of one stock's parameters while the hyperparameters stand still; constants are left out.
#[derive(Clone, Copy)]
pub(super) struct StockPrior<'a> {
    pub model: &'a Assessment,
    pub group: &'a Group,
    pub stock: usize,
}

impl StockPrior<'_> {
    pub(super) fn ln_r(self, r: f64) -> f64 {
        if self.model.r_mean.is_some() {
            self.group.r.ln_kernel(r)
        } else {
            self.model.stocks[self.stock].r.ln_kernel(r)
        }
    }

    pub(super) fn k(self) -> LogDensity {
        let prior = self.model.stocks[self.stock].k;
        if self.model.k_mean.is_some() { prior.with_upper(self.group.ln_tops[self.stock]) } else { prior }
    }

    pub(super) fn ln_q(self, index: &IndexModel, ln_q: f64) -> f64 {
        match index.survey {
            Some(survey) => ln_pooled_q(ln_q, self.group.ln_q_means[survey], self.group.q_cv),
            None => self.model.q.ln_kernel(ln_q),
        }
    }
}
