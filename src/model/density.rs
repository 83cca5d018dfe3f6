//! Densities and draws of the priors.

use super::settings::{PPrior, RPrior};
use crate::math::Random;
use crate::math::normal::{self, LN_SQRT_TAU};

/// Variance of the logarithm of a lognormal with this CV.
pub(super) fn log_variance(cv: f64) -> f64 {
    (cv * cv).ln_1p()
}

/// The prior of a positive quantity, as a density of its logarithm, on which the sampler moves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct LogDensity {
    pub family: Family,
    /// The bounds, as logarithms; infinite where there is none.
    pub lower: f64,
    pub upper: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Family {
    Uniform,
    LogUniform,
    Lognormal { centre: f64, sd: f64 },
    InverseGamma { shape: f64, scale: f64 },
}

impl LogDensity {
    pub(super) fn new(family: Family, min: f64, max: f64) -> Self {
        Self { family, lower: min.ln(), upper: max.ln() }
    }

    /// ln density of `ln_value`, Jacobian included, up to a constant.
    pub(crate) fn ln_kernel(&self, ln_value: f64) -> f64 {
        if !(self.lower..=self.upper).contains(&ln_value) {
            return f64::NEG_INFINITY;
        }
        match self.family {
            Family::Uniform => ln_value,
            Family::LogUniform => 0.0,
            Family::Lognormal { centre, sd } => -0.5 * ((ln_value - centre) / sd).powi(2),
            Family::InverseGamma { shape, scale } => -shape * ln_value - scale * (-ln_value).exp(),
        }
    }

    /// ln of the kernel's integral. Only K needs it, and K is never inverse gamma.
    pub(crate) fn ln_mass(&self) -> f64 {
        match self.family {
            Family::Uniform => self.upper + (-(self.lower - self.upper).exp_m1()).ln(),
            Family::LogUniform => (self.upper - self.lower).ln(),
            Family::Lognormal { centre, sd } => {
                normal::ln_mass((self.lower - centre) / sd, (self.upper - centre) / sd) + sd.ln() + LN_SQRT_TAU
            }
            Family::InverseGamma { .. } => f64::NAN,
        }
    }

    pub(crate) fn with_upper(self, upper: f64) -> Self {
        Self { upper, ..self }
    }

    /// The logarithm of a draw.
    pub(crate) fn draw(&self, random: &mut Random) -> f64 {
        match self.family {
            Family::Uniform => random.between(self.lower.exp(), self.upper.exp()).ln(),
            Family::LogUniform => random.between(self.lower, self.upper),
            Family::Lognormal { centre, sd } => {
                let (lower, upper) = ((self.lower - centre) / sd, (self.upper - centre) / sd);
                centre + sd * normal::truncated_quantile(random.uniform(), lower, upper)
            }
            // Gives up on a bound that cuts off nearly everything: what remains lies against it.
            Family::InverseGamma { shape, scale } => (0..2000)
                .map(|_| (scale / random.gamma(shape)).ln())
                .find(|ln_value| *ln_value <= self.upper)
                .unwrap_or(self.upper),
        }
    }

    /// `ln_value` if the prior allows it, else a point a little inside the bound that it broke.
    pub(crate) fn inside(&self, ln_value: f64, random: &mut Random) -> f64 {
        if (self.lower..=self.upper).contains(&ln_value) {
            return ln_value;
        }
        let margin = random.between(0.05, 0.5) * (self.upper - self.lower).min(1.0);
        if ln_value > self.upper { self.upper - margin } else { self.lower + margin }
    }
}

impl RPrior {
    /// ln density up to a constant.
    pub(crate) fn ln_kernel(self, r: f64) -> f64 {
        match self {
            Self::Normal { mean, variance } => -0.5 * (r - mean).powi(2) / variance,
            Self::Uniform { min, max } if (min..=max).contains(&r) => 0.0,
            Self::Lognormal { median, variance } if r > 0.0 => {
                let ln_ratio = (r / median).ln();
                -0.5 * ln_ratio * ln_ratio / variance - ln_ratio
            }
            _ => f64::NEG_INFINITY,
        }
    }

    pub(crate) fn quantile(self, p: f64) -> f64 {
        match self {
            Self::Normal { mean, variance } => mean + variance.sqrt() * normal::quantile(p),
            Self::Uniform { min, max } => min + p * (max - min),
            Self::Lognormal { median, variance } => median * (variance.sqrt() * normal::quantile(p)).exp(),
        }
    }

    pub(crate) fn support(self) -> (f64, f64) {
        match self {
            Self::Normal { .. } => (f64::NEG_INFINITY, f64::INFINITY),
            Self::Uniform { min, max } => (min, max),
            Self::Lognormal { .. } => (0.0, f64::INFINITY),
        }
    }
}

/// p is integrated out of the sampler: what is left is a density of `start` = ln(N[1]/K).
impl PPrior {
    /// ln density of `start` given the process variance, up to a constant.
    pub(crate) fn ln_start_kernel(self, start: f64, variance: f64) -> f64 {
        if let Self::Uniform { min, max } = self {
            let (centre, sd) = (start + variance, variance.sqrt());
            return start + 0.5 * variance + normal::ln_mass((min.ln() - centre) / sd, (max.ln() - centre) / sd);
        }
        let (mean, own) = self.log_moments();
        -0.5 * ((start - mean).powi(2) / (own + variance) + (own + variance).ln())
    }

    /// A draw of p given `start`.
    pub(crate) fn draw_given_start(self, start: f64, variance: f64, random: &mut Random) -> f64 {
        match self {
            Self::Fixed { value } => value,
            _ if variance == 0.0 => start.exp(),
            Self::Uniform { min, max } => {
                let family = Family::Lognormal { centre: start + variance, sd: variance.sqrt() };
                LogDensity::new(family, min, max).draw(random).exp()
            }
            Self::Lognormal { .. } => {
                let (mean, own) = self.log_moments();
                let weight = own / (own + variance);
                (mean + weight * (start - mean) + (weight * variance).sqrt() * random.normal()).exp()
            }
        }
    }

    pub(crate) fn draw(self, random: &mut Random) -> f64 {
        match self {
            Self::Uniform { min, max } => random.between(min, max),
            Self::Lognormal { median, cv } => median * (log_variance(cv).sqrt() * random.normal()).exp(),
            Self::Fixed { value } => value,
        }
    }

    /// Mean and variance of ln p.
    pub(crate) fn log_moments(self) -> (f64, f64) {
        match self {
            Self::Uniform { min, max } => {
                let mean = (max * max.ln() - min * min.ln()) / (max - min) - 1.0;
                (mean, (1.0 - min * max * ((max / min).ln() / (max - min)).powi(2)).max(0.0))
            }
            Self::Lognormal { median, cv } => (median.ln(), log_variance(cv)),
            Self::Fixed { value } => (value.ln(), 0.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn integral(lower: f64, upper: f64, f: impl Fn(f64) -> f64) -> f64 {
        let width = (upper - lower) / 20_000.0;
        (0..20_000).map(|i| f(lower + (f64::from(i) + 0.5) * width) * width).sum()
    }

    #[test]
    fn the_mass_of_each_k_shape_is_the_integral_of_its_kernel() {
        for family in [Family::Uniform, Family::LogUniform, Family::Lognormal { centre: 5.0, sd: 0.8 }] {
            let prior = LogDensity::new(family, 40.0, 900.0);
            let mass = integral(prior.lower, prior.upper, |u| prior.ln_kernel(u).exp());
            assert!((mass.ln() - prior.ln_mass()).abs() < 1e-6, "{family:?}");
        }
    }

    #[test]
    fn integrating_out_p_matches_quadrature() {
        let normal = |x: f64, mean: f64, variance: f64| (-0.5 * (x - mean).powi(2) / variance).exp() / variance.sqrt();
        let uniform = PPrior::Uniform { min: 0.01, max: 1.0 };
        let lognormal = PPrior::Lognormal { median: 0.9, cv: 0.25 };
        let errors = |start: f64, variance: f64| {
            let flat = integral(0.01, 1.0, |p| normal(start, p.ln(), variance));
            let bell = integral(-4.0, 4.0, |u| normal(start, u, variance) * normal(u, 0.9_f64.ln(), 1.0625_f64.ln()));
            [
                flat.ln() - uniform.ln_start_kernel(start, variance),
                bell.ln() - lognormal.ln_start_kernel(start, variance),
            ]
        };
        let constants = errors(-1.0, 0.2);
        for (start, variance) in [(0.3, 0.01), (-3.0, 0.9), (1.5, 0.4), (-0.2, 0.001)] {
            for (error, constant) in errors(start, variance).into_iter().zip(constants) {
                assert!((error - constant).abs() < 1e-4, "{start} {variance}");
            }
        }
    }
}
