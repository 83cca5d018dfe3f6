//! The residual bootstrap.

use serde::{Deserialize, Serialize};

use super::likelihood::Likelihood;
use super::search::{Optimum, Search};
use crate::assessment::advice::Start;
use crate::assessment::advice::projection::{Plan, Projection};
use crate::error::Result;
use crate::math::Random;
use crate::math::simplex::Minimum;
use crate::model::Process;
use crate::posterior::diagnostics::mean;
use crate::posterior::{Quantiles, quantiles};

pub(crate) const REPLICATES: usize = 5000;
const CLOUD: usize = 400;

pub(crate) struct Bootstrap {
    search: Search,
    optima: Vec<Minimum>,
    names: [&'static str; 9],
    /// Each index has the ln of its fitted values, and its residuals times the root of its weight.
    fitted: Vec<Vec<f64>>,
    residuals: Vec<Vec<f64>>,
    random: Random,
    fits: Vec<Optimum>,
    failed: usize,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Resampled {
    pub fits: usize,
    /// Refits that did not converge. They are left out; those at a limit of the search are kept.
    pub failed: usize,
    pub at_limit: usize,
    /// Each quantity by its name in tables.
    pub values: [(String, Quantiles); 9],
    pub n: Vec<Quantiles>,
    /// N/Nmsy and F/Fmsy in the last year, of the first few fits.
    pub cloud: Vec<[f64; 2]>,
    /// r, K and the last N of every fit, for projections.
    pub starts: Vec<[f64; 3]>,
}

impl Bootstrap {
    pub(crate) fn new(mut search: Search, seed: u32) -> Result<Self> {
        let mut optima = search.optima()?;
        let best = optima[0];
        optima.retain(|optimum| optimum.value < best.value + 10.0);
        optima.truncate(3);
        let names = search.optimum(best.at).values.named().map(|(name, _)| name);
        let split = |index: &crate::classical::likelihood::WeightedIndex| {
            let ratios: Vec<f64> = search.likelihood.ratios(index).collect();
            let ln_q = mean(&ratios);
            let scale = index.weight.sqrt();
            ratios
                .iter()
                .zip(&index.ln_values)
                .map(|(ratio, ln_value)| (ln_value - ratio + ln_q, scale * (ratio - ln_q)))
                .unzip()
        };
        let (fitted, residuals) = search.likelihood.indices.iter().map(split).unzip();
        Ok(Self { search, optima, names, fitted, residuals, random: Random::new(seed, 0), fits: Vec::new(), failed: 0 })
    }

    pub(crate) fn done(&self) -> usize {
        self.fits.len() + self.failed
    }

    pub(crate) fn refit(&mut self) {
        let all = self.residuals.concat();
        let likelihood = &mut self.search.likelihood;
        for ((index, fitted), own) in likelihood.indices.iter_mut().zip(&self.fitted).zip(&self.residuals) {
            let pool = if likelihood.per_index { own } else { &all };
            for (ln_value, fitted) in index.ln_values.iter_mut().zip(fitted) {
                *ln_value = fitted + pool[self.random.below(pool.len())] / index.weight.sqrt();
            }
        }
        let found = self
            .optima
            .iter()
            .map(|start| self.search.descend(start.at, None))
            .min_by(|a, b| a.value.total_cmp(&b.value));
        match found.filter(|found| found.converged && found.value < Likelihood::COLLAPSED) {
            Some(found) => self.fits.push(self.search.optimum(found.at)),
            None => self.failed += 1,
        }
    }

    pub(crate) fn summary(&self) -> Resampled {
        let fits = &self.fits;
        let years = self.search.likelihood.catch.len();
        Resampled {
            fits: fits.len(),
            failed: self.failed,
            at_limit: fits.iter().filter(|fit| fit.at_limit).count(),
            values: std::array::from_fn(|at| {
                (self.names[at].into(), quantiles(fits.iter().map(|fit| fit.values.named()[at].1)))
            }),
            n: (0..years).map(|year| quantiles(fits.iter().map(|fit| fit.track[year].n))).collect(),
            cloud: fits.iter().take(CLOUD).map(|fit| [fit.values.n_ratio, fit.values.f_ratio]).collect(),
            starts: fits.iter().map(|fit| [fit.values.r, fit.values.k, fit.track[years - 1].n]).collect(),
        }
    }
}

/// Makes a whole bootstrap of so many refits.
pub(crate) fn resampled(search: &Search, seed: u32, refits: usize) -> Result<Resampled> {
    let mut bootstrap = Bootstrap::new(search.clone(), seed)?;
    (0..refits).for_each(|_| bootstrap.refit());
    Ok(bootstrap.summary())
}

/// `starts` are those of `Resampled`.
pub(crate) fn projection(search: &Search, starts: &[[f64; 3]], plan: &Plan) -> Result<Projection> {
    let Likelihood { curve, catch, .. } = &search.likelihood;
    let start =
        |&[r, k, n]: &[f64; 3]| Start::deterministic(Process { curve: *curve, r, k }, n, catch[catch.len() - 1]);
    Projection::of_starts(starts.iter().map(start).collect(), catch, search.first_year, plan)
}
