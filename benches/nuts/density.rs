//! The posterior and its gradient, by hand.
//!
//! The coordinates are r_mean and the CV, and for each stock its standardised r, K, p, the process variance, the
//! path as ln(N / pK), and each index's ln(q pK) and variance. Bounded ones go through a logistic curve.

use std::collections::HashMap;

use nuts_rs::{CpuLogpFunc, CpuMathError, HasDims, LogpError};

const K_MAX: f64 = 35_677.0;
const VARIANCE: (f64, f64) = (1e-5, 1.0);
const LN_Q: (f64, f64) = (-9.210_340_371_976_182, 1.098_612_288_668_109_8); // 1e-4 and 3

#[derive(Debug, Clone)]
pub struct Stock {
    pub catch: Vec<f64>,
    /// Years since the first, with ln of the index.
    pub indices: Vec<Vec<(usize, f64)>>,
}

#[derive(Debug, Clone)]
pub struct Model(pub Vec<Stock>);

#[derive(Debug, thiserror::Error)]
#[error("outside the support")]
pub struct Impossible;

impl LogpError for Impossible {
    fn is_recoverable(&self) -> bool {
        true
    }
}

/// A value that is uniform between two bounds.
struct Bounded {
    value: f64,
    share: f64,
    slope: f64,
}

impl Bounded {
    fn new(x: f64, (min, max): (f64, f64)) -> Self {
        let share = 1.0 / (1.0 + (-x).exp());
        Self { value: min + share * (max - min), share, slope: share * (1.0 - share) * (max - min) }
    }

    /// Writes the coordinate's gradient from that of the value, and gives the ln Jacobian.
    fn finish(&self, by_value: f64, gradient: &mut f64) -> f64 {
        *gradient = by_value * self.slope + 1.0 - 2.0 * self.share;
        self.slope.ln()
    }
}

impl Stock {
    fn size(&self) -> usize {
        4 + self.catch.len() + 2 * self.indices.len()
    }

    fn ln_k_and_p(&self, x: &[f64]) -> (Bounded, Bounded) {
        (
            Bounded::new(x[1], (self.catch.iter().copied().fold(0.0, f64::max).ln(), K_MAX.ln())),
            Bounded::new(x[2], (0.01, 1.0)),
        )
    }

    /// The ln density, and its derivative by r.
    fn ln_density(&self, r: f64, x: &[f64], gradient: &mut [f64]) -> Result<(f64, f64), Impossible> {
        let (years, (ln_k, p), variance) = (self.catch.len(), self.ln_k_and_p(x), Bounded::new(x[3], VARIANCE));
        let (ln_level, z, precision) = (ln_k.value + p.value.ln(), &x[4..4 + years], 1.0 / variance.value);
        let (head, rest) = gradient.split_at_mut(4);
        let (by_z, by_indices) = rest.split_at_mut(years);
        let (mut squares, mut by_r, mut by_p, mut by_level, per_level) =
            (z[0] * z[0], 0.0, 0.0, 0.0, (-ln_level).exp());
        by_z[0] = -precision * z[0];
        for year in 1..years {
            let (n, taken) = (z[year - 1].exp(), self.catch[year - 1] * per_level);
            let expected = n * (1.0 + r * (1.0 - p.value * n)) - taken;
            if expected <= 0.0 {
                return Err(Impossible);
            }
            let innovation = z[year] - expected.ln();
            let pull = precision * innovation / expected;
            squares += innovation * innovation;
            by_z[year] = -precision * innovation;
            by_z[year - 1] += pull * n * (1.0 + r * (1.0 - 2.0 * p.value * n));
            (by_r, by_p, by_level) =
                (by_r + pull * n * (1.0 - p.value * n), by_p - pull * r * n * n, by_level + pull * taken);
        }
        let normal = |count: usize, squares: f64, variance: &Bounded, gradient: &mut f64| {
            let (count, v) = (count as f64, variance.value);
            -0.5 * (count * v.ln() + squares / v) + variance.finish(0.5 * (squares / v - count) / v, gradient)
        };
        let mut sum = normal(years, squares, &variance, &mut head[3]);
        for ((points, own), by_own) in self.indices.iter().zip(x[4 + years..].chunks(2)).zip(by_indices.chunks_mut(2)) {
            let (ln_q, variance, mut squares) = (own[0] - ln_level, Bounded::new(own[1], VARIANCE), 0.0);
            if !(LN_Q.0..LN_Q.1).contains(&ln_q) {
                return Err(Impossible);
            }
            (by_own[0], by_level) = (1.0, by_level - 1.0);
            for &(year, ln_value) in points {
                let residual = ln_value - own[0] - z[year];
                squares += residual * residual;
                by_own[0] += residual / variance.value;
                by_z[year] += residual / variance.value;
            }
            sum += ln_q + normal(points.len(), squares, &variance, &mut by_own[1]);
        }
        Ok((sum + ln_k.finish(by_level, &mut head[1]) + p.finish(by_p + by_level / p.value, &mut head[2]), by_r))
    }
}

impl Model {
    pub fn start(&self) -> Vec<f64> {
        let stock = |stock: &Stock| {
            let indices = stock.indices.iter().flat_map(|points| [points[0].1.max(0.0), 0.0]);
            [0.1, -0.5, 0.5, -2.0]
                .into_iter()
                .chain(stock.catch.iter().map(|_| 0.01))
                .chain(indices)
                .collect::<Vec<_>>()
        };
        [0.2, 0.1].into_iter().chain(self.0.iter().flat_map(stock)).collect()
    }

    /// r, K and depletion of each stock.
    pub fn results(&self, x: &[f64]) -> Vec<f64> {
        let (cv, mut rest) = (Bounded::new(x[1], (0.2, 0.4)).value, &x[2..]);
        let stock = |stock: &Stock| {
            let own = rest.split_off(..stock.size()).expect("a whole position");
            let (ln_k, p) = stock.ln_k_and_p(own);
            [x[0] * (1.0 + cv * own[0]), ln_k.value.exp(), p.value * own[3 + stock.catch.len()].exp()]
        };
        self.0.iter().flat_map(stock).collect()
    }

    /// Against central differences, so that the rival is not slowed by a mistake of ours.
    pub fn check_gradient(&self) {
        let (mut model, start) = (self.clone(), self.start());
        let (mut gradient, mut unused) = (start.clone(), start.clone());
        model.logp(&start, &mut gradient).expect("a possible start");
        for (at, slope) in gradient.iter().enumerate() {
            let [up, down] = [1e-6, -1e-6].map(|step| {
                let moved: Vec<f64> =
                    start.iter().enumerate().map(|(i, x)| if i == at { x + step } else { *x }).collect();
                model.logp(&moved, &mut unused).expect("a possible start")
            });
            assert!(((up - down) / 2e-6 - slope).abs() < 1e-3 * (1.0 + slope.abs()), "coordinate {at}");
        }
    }
}

impl HasDims for Model {
    fn dim_sizes(&self) -> HashMap<String, u64> {
        [("unconstrained_parameter".into(), self.dim() as u64)].into()
    }
}

impl CpuLogpFunc for Model {
    type LogpError = Impossible;
    type ExpandedVector = Vec<f64>;
    type FlowParameters = ();

    fn dim(&self) -> usize {
        2 + self.0.iter().map(Stock::size).sum::<usize>()
    }

    fn logp(&mut self, x: &[f64], gradient: &mut [f64]) -> Result<f64, Impossible> {
        let (mean, cv, mut at) = (x[0], Bounded::new(x[1], (0.2, 0.4)), 2);
        let (mut sum, mut by_mean, mut by_cv) =
            (-0.5 * (mean - 0.0661).powi(2) / 0.0996, -(mean - 0.0661) / 0.0996, 0.0);
        for stock in &self.0 {
            let (own, u) = (at..at + stock.size(), x[at]);
            let (ln_density, by_r) =
                stock.ln_density(mean * (1.0 + cv.value * u), &x[own.clone()], &mut gradient[own])?;
            gradient[at] = by_r * mean * cv.value - u;
            (sum, by_mean, by_cv) =
                (sum + ln_density - 0.5 * u * u, by_mean + by_r * (1.0 + cv.value * u), by_cv + by_r * mean * u);
            at += stock.size();
        }
        gradient[0] = by_mean;
        Some(sum + cv.finish(by_cv, &mut gradient[1])).filter(|sum| sum.is_finite()).ok_or(Impossible)
    }

    fn expand_vector<R: nuts_rs::rand::Rng + ?Sized>(
        &mut self,
        _: &mut R,
        position: &[f64],
    ) -> Result<Vec<f64>, CpuMathError> {
        Ok(position.to_vec())
    }
}
