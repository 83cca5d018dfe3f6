//! One stock's abundance over time, the parameters that drive it, and their density.

use std::ops::Range;

use crate::math::elementary;
use crate::model::{Curve, StockModel};

/// A change of a stock's parameters, added to the present values.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Jump {
    pub r: f64,
    pub ln_k: f64,
    /// Added to every ln N and taken from every ln q, which leaves the fit to the indices alone.
    pub level: f64,
    pub ln_variance: f64,
}

#[derive(Debug, Clone)]
pub(super) struct Path {
    pub r: f64,
    pub ln_k: f64,
    pub k: f64,
    pub ln_variance: f64,
    pub variance: f64,
    pub ln_n: Vec<f64>,
    pub n: Vec<f64>,
    /// This and the next two have an entry for each step from one year to the next.
    pub growth: Vec<f64>,
    pub expected: Vec<f64>,
    pub ln_expected: Vec<f64>,
    /// Sum of the squared innovations.
    pub squares: f64,
    /// ln density of the first year, and of all years, given the parameters; not finite for a path that collapses.
    pub ln_start: f64,
    pub ln_density: f64,
}

impl Path {
    pub(super) fn new(years: usize) -> Self {
        let steps = vec![0.0; years - 1];
        Self {
            r: 0.0,
            ln_k: 0.0,
            k: 1.0,
            ln_variance: 0.0,
            variance: 1.0,
            ln_n: vec![0.0; years],
            n: vec![1.0; years],
            growth: steps.clone(),
            expected: steps.clone(),
            ln_expected: steps,
            squares: 0.0,
            ln_start: 0.0,
            ln_density: f64::NEG_INFINITY,
        }
    }

    /// Becomes `from` after the jump, its shape unchanged. `evaluate` must follow.
    pub(super) fn jump_from(&mut self, from: &Self, jump: Jump) {
        let moved = |value: f64, ln_value: f64, by: f64| if by == 0.0 { value } else { elementary::exp(ln_value + by) };
        self.r = from.r + jump.r;
        self.ln_k = from.ln_k + jump.ln_k;
        self.k = moved(from.k, from.ln_k, jump.ln_k);
        self.ln_variance = from.ln_variance + jump.ln_variance;
        self.variance = moved(from.variance, from.ln_variance, jump.ln_variance);
        let factor = moved(1.0, 0.0, jump.level);
        self.ln_n.iter_mut().zip(&from.ln_n).for_each(|(to, from)| *to = from + jump.level);
        self.n.iter_mut().zip(&from.n).for_each(|(to, from)| *to = from * factor);
    }

    /// Becomes `from` with another process variance and the same standardised innovations, and gives the
    /// ln Jacobian. The path is rebuilt from its last year, because forwards a depleted stock is unstable.
    #[inline(never)]
    pub(super) fn rescale_from(&mut self, from: &Self, model: &StockModel, ln_factor: f64) -> f64 {
        self.jump_from(from, Jump { ln_variance: ln_factor, ..Jump::default() });
        let (steps, stretch) = (self.growth.len(), (self.variance / from.variance).sqrt());
        // `ln_expected` holds minus the innovations, and `growth` their exponentials, until the path is known.
        for (year, to) in self.ln_expected.iter_mut().enumerate() {
            *to = stretch * (from.ln_expected[year] - from.ln_n[year + 1]);
        }
        elementary::exp_into(&mut self.growth, &self.ln_expected);
        let mut n = self.n[steps];
        for year in (0..steps).rev() {
            self.expected[year] = n * self.growth[year];
            let rising = model.curve.slope(from.r, from.growth[year]) > 0.0;
            n = Curve::invert_schaefer(self.r, self.k, self.expected[year] + model.catch[year], rising);
            self.n[year] = n;
        }
        elementary::ln_into(&mut self.ln_n[..steps], &self.n[..steps]);
        model.curve.growth_into(&mut self.growth, &self.n[..steps], &self.ln_n[..steps], self.ln_k, self.k);
        self.ln_expected.iter_mut().zip(&self.ln_n[1..]).for_each(|(to, ln_n)| *to += ln_n);
        self.ln_start = model.p.ln_start_kernel(self.start(), self.variance);
        self.total(model);
        let slope_ratios = (0..steps).map(|year| {
            let slope = |path: &Self| model.curve.slope(path.r, path.growth[year]) * path.n[year];
            (slope(from) * self.expected[year] / (slope(self) * from.expected[year])).abs()
        });
        0.5 * steps as f64 * ln_factor + elementary::ln_product(slope_ratios)
    }

    /// Brings N up to date with ln N.
    pub(super) fn exponentiate(&mut self) {
        elementary::exp_into(&mut self.n, &self.ln_n);
    }

    /// Works out what each year leads one to expect of the next.
    pub(super) fn predict(&mut self, model: &StockModel) {
        let steps = self.growth.len();
        model.curve.growth_into(&mut self.growth, &self.n[..steps], &self.ln_n[..steps], self.ln_k, self.k);
        let inputs = self.n.iter().zip(&self.growth).zip(&model.catch);
        for (expected, ((n, growth), catch)) in self.expected.iter_mut().zip(inputs) {
            *expected = n * (1.0 + self.r * growth) - catch;
        }
        elementary::ln_into(&mut self.ln_expected, &self.expected);
    }

    pub(super) fn evaluate(&mut self, model: &StockModel) {
        self.predict(model);
        self.ln_start = model.p.ln_start_kernel(self.start(), self.variance);
        self.total(model);
    }

    /// Brings the density up to date with the predictions and `ln_start`.
    pub(super) fn total(&mut self, model: &StockModel) {
        // Two running sums, which the compiler can keep in SIMD lanes.
        let ((pairs, odd), (expected, odd_expected)) =
            (self.ln_n[1..].as_chunks::<2>(), self.ln_expected.as_chunks::<2>());
        let sums = pairs
            .iter()
            .zip(expected)
            .fold([0.0; 2], |sums, (a, b)| std::array::from_fn(|i| sums[i] + (a[i] - b[i]).powi(2)));
        self.squares = sums[0] + sums[1] + odd.first().zip(odd_expected.first()).map_or(0.0, |(a, b)| (a - b).powi(2));
        self.ln_density = self.ln_start + self.ln_steps_at(model, self.ln_variance, self.variance);
    }

    /// The density, but for the start's, that the path would have under some process variance.
    pub(super) fn ln_steps_at(&self, model: &StockModel, ln_variance: f64, variance: f64) -> f64 {
        let steps = -0.5 * (self.growth.len() as f64 * ln_variance + self.squares / variance);
        let sd_penalty = StockModel::SOFT_BOUND_WEIGHT * model.sd_past_soft_bound(ln_variance).powi(2);
        steps - sd_penalty - self.penalty(model, 0..self.n.len())
    }

    pub(super) fn penalty(&self, model: &StockModel, years: Range<usize>) -> f64 {
        if !model.soft_bounds {
            return 0.0;
        }
        let past = self.ln_n[years].iter().map(|ln_n| model.past_soft_bounds(ln_n - self.ln_k).powi(2));
        StockModel::SOFT_BOUND_WEIGHT * past.sum::<f64>()
    }

    pub(super) fn squared_innovations(&self) -> impl Iterator<Item = f64> {
        self.ln_n[1..].iter().zip(&self.ln_expected).map(|(ln_n, ln_expected)| (ln_n - ln_expected).powi(2))
    }

    /// ln(N[1]/K).
    pub(super) fn start(&self) -> f64 {
        self.ln_n[0] - self.ln_k
    }

    pub(super) fn ln_last(&self) -> f64 {
        self.ln_n[self.ln_n.len() - 1]
    }

    /// Takes over some years, with their predictions, from a path with the same parameters.
    pub(super) fn copy_years(&mut self, from: &Self, years: Range<usize>) {
        if years.start == 0 {
            self.ln_start = from.ln_start;
        }
        for year in years {
            self.ln_n[year] = from.ln_n[year];
            self.n[year] = from.n[year];
            if year < self.growth.len() {
                self.growth[year] = from.growth[year];
                self.expected[year] = from.expected[year];
                self.ln_expected[year] = from.ln_expected[year];
            }
        }
    }
}
