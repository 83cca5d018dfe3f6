//! A stock's parameters, and what they lead one to expect of next year.

use super::target::StockTarget;
use crate::math::lanes::{self, Lanes, Mask, ONE, ZERO, splat};

/// A change of a stock's parameters, added to the present values.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Jump {
    pub r: Lanes,
    pub ln_k: Lanes,
    pub level: Lanes,
    pub ln_m: Lanes,
    /// Absent for no change, which spares an exponential.
    pub ln_variance: Option<Lanes>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Parameters {
    pub r: Lanes,
    pub ln_k: Lanes,
    /// ln N is this plus the path's shape, and ln q is an index's own less this. So it leaves the fit to the indices alone.
    pub level: Lanes,
    /// Of Pella and Tomlinson's m.
    pub ln_m: Lanes,
    pub ln_variance: Lanes,
    pub variance: Lanes,
}

impl Parameters {
    #[inline(always)]
    pub(super) fn after(&self, jump: Jump) -> Self {
        let ln_variance = self.ln_variance + jump.ln_variance.unwrap_or(ZERO);
        let variance = if jump.ln_variance.is_some() { lanes::exp(ln_variance) } else { self.variance };
        Self {
            r: self.r + jump.r,
            ln_k: self.ln_k + jump.ln_k,
            level: self.level + jump.level,
            ln_m: self.ln_m + jump.ln_m,
            ln_variance,
            variance,
        }
    }

    #[inline(always)]
    pub(super) fn take(&mut self, mask: Mask, new: &Self) {
        lanes::take(mask, &mut self.r, new.r);
        lanes::take(mask, &mut self.ln_k, new.ln_k);
        lanes::take(mask, &mut self.level, new.level);
        lanes::take(mask, &mut self.ln_m, new.ln_m);
        lanes::take(mask, &mut self.ln_variance, new.ln_variance);
        lanes::take(mask, &mut self.variance, new.variance);
    }

    /// ln K on the scale of the path's shape.
    #[inline(always)]
    pub(super) fn ln_capacity(&self) -> Lanes {
        self.ln_k - self.level
    }
}

/// The production model on the scale of the path's shape.
#[derive(Clone, Copy)]
pub(super) struct Dynamics {
    r: Lanes,
    ln_k: Lanes,
    per_k: Lanes,
    per_catch: Lanes,
    m: Lanes,
    formula: Formula,
}

#[derive(Clone, Copy)]
enum Formula {
    Schaefer,
    Fox,
    /// With 1 / (m - 1).
    Power(Lanes),
    /// In some lane m is so near 1 that the general formula would cancel.
    NearFox,
}

impl Dynamics {
    #[inline(always)]
    pub(super) fn new(target: &StockTarget, parameters: &Parameters) -> Self {
        let ln_k = parameters.ln_capacity();
        let (m, formula) = match (&target.m, target.model.curve.shape()) {
            (None, 2.0) => (splat(2.0), Formula::Schaefer),
            (None, 1.0) => (ONE, Formula::Fox),
            _ => power_formula(parameters.ln_m),
        };
        Self { r: parameters.r, ln_k, per_k: lanes::exp(-ln_k), per_catch: lanes::exp(-parameters.level), m, formula }
    }

    /// The g of surplus production, r N g.
    #[inline(always)]
    pub(super) fn growth(&self, n: Lanes, ln_n: Lanes) -> Lanes {
        match self.formula {
            Formula::Schaefer => 1.0 - n * self.per_k,
            Formula::Fox => self.ln_k - ln_n,
            Formula::Power(per_power) => (1.0 - lanes::exp((self.m - 1.0) * (ln_n - self.ln_k))) * per_power,
            Formula::NearFox => power_growth(self.m - 1.0, ln_n - self.ln_k),
        }
    }

    #[inline(always)]
    pub(super) fn expected(&self, n: Lanes, growth: Lanes, catch: Lanes) -> Lanes {
        n * (1.0 + self.r * growth) - catch * self.per_catch
    }

    /// d expected / dN.
    #[inline(always)]
    pub(super) fn slope(&self, growth: Lanes) -> Lanes {
        1.0 + self.r * (self.m * growth - 1.0)
    }

    /// The N that leads one to expect this under Schaefer's curve, on the side of that parabola
    /// where the slope has the sign of `side`, and the slope there. NaN if there is none.
    #[inline(always)]
    pub(super) fn invert_schaefer(&self, expected: Lanes, catch: Lanes, side: Lanes) -> (Lanes, Lanes) {
        let grown = expected + catch * self.per_catch;
        let rise = 1.0 + self.r;
        let slope = (rise * rise - 4.0 * self.r * self.per_k * grown).sqrt().copysign(side);
        (2.0 * grown / (rise + slope), slope)
    }
}

#[inline(never)]
fn power_formula(ln_m: Lanes) -> (Lanes, Formula) {
    let m = lanes::exp(ln_m);
    (m, if ln_m.abs().simd_lt(0.01).any() { Formula::NearFox } else { Formula::Power(1.0 / (m - 1.0)) })
}

/// (1 - (N/K)^power) / power, by its series where that would cancel.
#[inline(never)]
fn power_growth(power: Lanes, ln_depletion: Lanes) -> Lanes {
    let x = power * ln_depletion;
    let series = ln_depletion * (-1.0 - x * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * (1.0 / 120.0)))));
    x.abs().simd_lt(0.1).bitselect(series, (1.0 - lanes::exp(x)) / power)
}

/// ln(Nmsy/K), which is ln m / (1 - m).
pub(super) fn ln_peak(ln_m: Lanes) -> Lanes {
    1.0 / power_growth(ln_m, ONE)
}

#[test]
fn growth_and_the_peak_pass_smoothly_through_fox() {
    for m in [0.3_f64, 0.95, 0.999_99, 1.0, 1.000_01, 1.188, 2.0, 5.0] {
        let curve = crate::model::Curve::with_shape(m);
        let growth = lanes::get(power_growth(splat(m - 1.0), splat(0.3_f64.ln())), 0);
        assert!((growth / curve.growth(0.3) - 1.0).abs() < 1e-5, "{m}");
        assert!((lanes::get(ln_peak(splat(m.ln())), 0) - curve.n_msy(1.0).ln()).abs() < 1e-5, "{m}");
    }
}
