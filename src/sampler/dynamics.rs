//! A stock's parameters, and what they lead one to expect of next year.

use super::target::StockTarget;
use crate::math::lanes::{self, Lanes, Mask, ZERO, splat};

/// A change of a stock's parameters, added to the present values.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Jump {
    pub r: Lanes,
    pub ln_k: Lanes,
    pub level: Lanes,
    /// Absent for no change, which spares an exponential.
    pub ln_variance: Option<Lanes>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Parameters {
    pub r: Lanes,
    pub ln_k: Lanes,
    /// ln N is this plus the path's shape, and ln q is an index's own less this. So it leaves the fit to the indices alone.
    pub level: Lanes,
    pub ln_variance: Lanes,
    pub variance: Lanes,
}

impl Parameters {
    #[inline(always)]
    pub(super) fn after(&self, jump: Jump) -> Self {
        let ln_variance = self.ln_variance + jump.ln_variance.unwrap_or(ZERO);
        let variance = if jump.ln_variance.is_some() { lanes::exp(ln_variance) } else { self.variance };
        Self { r: self.r + jump.r, ln_k: self.ln_k + jump.ln_k, level: self.level + jump.level, ln_variance, variance }
    }

    #[inline(always)]
    pub(super) fn take(&mut self, mask: Mask, new: &Self) {
        lanes::take(mask, &mut self.r, new.r);
        lanes::take(mask, &mut self.ln_k, new.ln_k);
        lanes::take(mask, &mut self.level, new.level);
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
    /// Pella and Tomlinson's m.
    m: f32,
}

impl Dynamics {
    #[inline(always)]
    pub(super) fn new(target: &StockTarget, parameters: &Parameters) -> Self {
        let ln_k = parameters.ln_capacity();
        let m = target.model.curve.shape() as f32;
        Self { r: parameters.r, ln_k, per_k: lanes::exp(-ln_k), per_catch: lanes::exp(-parameters.level), m }
    }

    /// The g of surplus production, r N g.
    #[inline(always)]
    pub(super) fn growth(&self, n: Lanes, ln_n: Lanes) -> Lanes {
        if self.m == 2.0 {
            1.0 - n * self.per_k
        } else if self.m == 1.0 {
            self.ln_k - ln_n
        } else {
            power_growth(self.m - 1.0, ln_n - self.ln_k)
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

/// (1 - (N/K)^power) / power, by its series where that would cancel.
#[inline(never)]
fn power_growth(power: f32, ln_depletion: Lanes) -> Lanes {
    let x = power * ln_depletion;
    let series = x * (1.0 + x * (0.5 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x * (1.0 / 120.0)))));
    x.abs().simd_lt(0.1).bitselect(series, lanes::exp(x) - 1.0) * splat(-1.0 / f64::from(power))
}
