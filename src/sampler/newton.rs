//! Proposals for many years at once, from the Gaussian that approximates a path's
//! conditional posterior. Its precision is tridiagonal, so the cost is linear in the years.

use std::ops::Range;

use super::indices::Evidence;
use super::path::Path;
use crate::math::{Random, elementary};
use crate::model::StockModel;

/// The Gauss-Newton approximation around one path, factored as L D Lᵀ.
#[derive(Debug, Clone)]
pub(super) struct Approximation {
    /// D, once factored; before that the diagonal of the precision.
    diagonal: Vec<f64>,
    /// The band of L, once factored; before that the band of the precision.
    band: Vec<f64>,
    /// D⁻¹ L⁻¹ gradient, once factored; before that the gradient.
    pull: Vec<f64>,
}

impl Approximation {
    pub(super) fn new(model: &StockModel) -> Self {
        let zeros = vec![0.0; model.years()];
        Self { diagonal: zeros.clone(), band: zeros.clone(), pull: zeros }
    }

    /// Linearises the dynamics around `path`, whose ln q lie `level` below those of `evidence`.
    pub(super) fn expand(&mut self, model: &StockModel, path: &Path, evidence: &Evidence, level: f64) {
        let (years, precision) = (path.n.len(), 1.0 / path.variance);
        // A Gaussian stands in for the prior of ln p.
        let (start_mean, start_variance) = model.p.log_moments;
        let start_precision = 1.0 / (start_variance + path.variance);
        // What the step into a year contributes to that year.
        let (mut curvature, mut gradient) = (start_precision, start_precision * (start_mean - path.start()));
        for year in 0..years {
            let weight = evidence.precision[year];
            self.diagonal[year] = curvature + weight;
            self.pull[year] = gradient + weight * (evidence.ln_n[year] + level - path.ln_n[year]);
            if year + 1 < years {
                let slope = model.curve.slope(path.r, path.growth[year]) * path.n[year] / path.expected[year];
                let innovation = precision * (path.ln_n[year + 1] - path.ln_expected[year]);
                self.diagonal[year] += precision * slope * slope;
                self.band[year] = -precision * slope;
                self.pull[year] += slope * innovation;
                (curvature, gradient) = (precision, -innovation);
            }
        }
        if model.soft_bounds {
            for year in 0..years {
                let past = model.past_soft_bounds(path.ln_n[year] - path.ln_k);
                self.diagonal[year] += if past == 0.0 { 0.0 } else { 2.0 * StockModel::SOFT_BOUND_WEIGHT };
                self.pull[year] -= 2.0 * StockModel::SOFT_BOUND_WEIGHT * past;
            }
        }
    }

    /// Factors one block, the years around it held fixed, and gives half the ln determinant.
    fn factor(&mut self, block: Range<usize>) -> f64 {
        let (mut taken, mut carried) = (0.0, 0.0);
        for year in block.clone() {
            let (diagonal, pull, band) = (self.diagonal[year] - taken, self.pull[year] - carried, self.band[year]);
            let inverse = 1.0 / diagonal;
            (taken, carried) = (band * band * inverse, band * inverse * pull);
            (self.diagonal[year], self.pull[year], self.band[year]) = (diagonal, pull * inverse, band * inverse);
        }
        0.5 * elementary::ln_product(self.diagonal[block].iter().copied())
    }

    /// Moves a block of `ln_n` from the point of expansion, and gives the ln density of that move.
    /// A `boldness` of 1 is a fresh draw; less keeps part of the present state, as in Crank-Nicolson.
    pub(super) fn propose(&mut self, ln_n: &mut [f64], block: Range<usize>, boldness: f64, random: &mut Random) -> f64 {
        let mut ln_density = self.factor(block.clone());
        let (drift, mut next) = (drift(boldness), 0.0);
        for year in block.rev() {
            let noise = random.normal();
            next = drift * self.pull[year] + boldness * noise / self.diagonal[year].sqrt() - self.band[year] * next;
            ln_n[year] += next;
            ln_density -= 0.5 * noise * noise;
        }
        ln_density
    }

    /// The ln density with which `propose` would lead from `from`, the point of expansion, to `to`.
    pub(super) fn ln_proposal(&mut self, from: &[f64], to: &[f64], block: Range<usize>, boldness: f64) -> f64 {
        let ln_scale = self.factor(block.clone());
        let (drift, mut next, mut squares) = (drift(boldness), 0.0, 0.0);
        for year in block.rev() {
            let step = to[year] - from[year];
            squares += self.diagonal[year] * (step + self.band[year] * next - drift * self.pull[year]).powi(2);
            next = step;
        }
        ln_scale - 0.5 * squares / (boldness * boldness)
    }
}

fn drift(boldness: f64) -> f64 {
    1.0 - (1.0 - boldness * boldness).sqrt()
}
