//! Density curves for drawing.

use serde::{Deserialize, Serialize};

use super::diagnostics::{quantile, variance};
use crate::model::Kind;

/// Every curve has this many points, so that the page can ease one into the next.
const POINTS: usize = 128;

/// `x` is in the quantity's own unit. `y` is the density of r, and for the rest that of ln `x`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct DensityCurve {
    #[serde(serialize_with = "typed_array")]
    #[cfg_attr(test, ts(type = "Float64Array"))]
    pub x: Vec<f64>,
    #[serde(serialize_with = "typed_array")]
    #[cfg_attr(test, ts(type = "Float64Array"))]
    pub y: Vec<f64>,
}

/// Only the page takes curves. As plain arrays they would be most of its garbage.
fn typed_array<S: serde::Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    serde_wasm_bindgen::preserve::serialize(&js_sys::Float64Array::from(values), serializer)
}

pub(super) fn grid(lower: f64, upper: f64) -> impl Iterator<Item = f64> {
    (0..POINTS).map(move |i| (lower + (upper - lower) * i as f64 / (POINTS - 1) as f64).min(upper))
}

impl DensityCurve {
    /// A kernel estimate from sorted draws worth `ess` independent ones. For all but r
    /// the draws and bounds are logarithms.
    pub(crate) fn estimate(kind: Kind, sorted: &[f64], ess: f64, (lower, upper): (f64, f64)) -> Self {
        let at = |p| quantile(sorted, p);
        let spread = variance(sorted).sqrt().min((at(0.75) - at(0.25)) / 1.34);
        let bandwidth = (1.06 * spread * ess.max(10.0).powf(-0.2)).max(1e-9);
        let from = (at(0.001) - 2.0 * bandwidth).max(lower);
        let to = (at(0.999) + 2.0 * bandwidth).min(upper);
        // Under a negative r a few paths explode, and would leave no points for the rest.
        let to = if kind == Kind::Depletion { to.min(at(0.5).max(0.0) + 2.0) } else { to };
        let curve = Self { x: grid(from, to).collect(), y: smooth(sorted, from, to, bandwidth) };
        curve.for_axis(kind)
    }

    /// Brings `x` back from logarithms, where the kind has them.
    pub(super) fn for_axis(mut self, kind: Kind) -> Self {
        if kind != Kind::R {
            self.x.iter_mut().for_each(|x| *x = x.exp());
        }
        self
    }
}

/// A binned Gaussian kernel estimate with the boundary correction of Jones and Foster (1996):
/// no mass leaks past an end, and a density that slopes into one keeps its slope.
fn smooth(draws: &[f64], from: f64, to: f64, bandwidth: f64) -> Vec<f64> {
    let spacing = (to - from) / (POINTS - 1) as f64;
    let mut shares = [0.0; POINTS + 1];
    for draw in draws.iter().filter(|draw| (from..=to).contains(draw)) {
        let position = (draw - from) / spacing;
        let bin = (position as usize).min(POINTS - 1);
        let part = position.fract();
        shares[bin] += (1.0 - part) / draws.len() as f64;
        shares[bin + 1] += part / draws.len() as f64;
    }
    let width = (bandwidth / spacing).max(1.0);
    let kernel: Vec<f64> = (0..POINTS).map(|lag| (-0.5 * (lag as f64 / width).powi(2)).exp()).collect();
    let reach = (4.0 * width) as usize + 1;
    let density = |at: usize| {
        let (mut a0, mut a1, mut a2, mut s0, mut s1) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for bin in at.saturating_sub(reach)..(at + reach + 1).min(POINTS) {
            let weight = kernel[bin.abs_diff(at)];
            let offset = bin as f64 - at as f64;
            let area = weight * spacing * if bin == 0 || bin == POINTS - 1 { 0.5 } else { 1.0 };
            (a0, a1, a2) = (a0 + area, a1 + area * offset, a2 + area * offset * offset);
            (s0, s1) = (s0 + weight * shares[bin], s1 + weight * shares[bin] * offset);
        }
        let level = s0 / a0;
        let linear = (a2 * s0 - a1 * s1) / (a0 * a2 - a1 * a1);
        if level > 0.0 { level * (linear / level - 1.0).min(1.0).exp() } else { 0.0 }
    };
    (0..POINTS).map(density).collect()
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::math::normal;

    fn ideal_draws(quantile: impl Fn(f64) -> f64) -> Vec<f64> {
        (0..8000).map(|i| quantile((f64::from(i) + 0.5) / 8000.0)).collect()
    }

    pub(in crate::posterior) fn area(curve: &DensityCurve, scale: fn(f64) -> f64) -> f64 {
        (1..POINTS).map(|i| (scale(curve.x[i]) - scale(curve.x[i - 1])) * 0.5 * (curve.y[i] + curve.y[i - 1])).sum()
    }

    #[test]
    fn a_flat_density_stays_flat_up_to_its_bounds() {
        let curve = DensityCurve::estimate(Kind::R, &ideal_draws(|p| 2.0 * p - 0.5), 4000.0, (-0.5, 1.5));
        assert_eq!((curve.x[0], curve.x[POINTS - 1]), (-0.5, 1.5));
        assert!(curve.y.iter().all(|y| (y - 0.5).abs() < 0.005));
    }

    #[test]
    fn a_density_that_rises_into_a_bound_keeps_its_height_there() {
        let curve = DensityCurve::estimate(
            Kind::K,
            &ideal_draws(|p| (1000.0 * p).ln()),
            4000.0,
            (f64::NEG_INFINITY, 1000_f64.ln()),
        );
        assert!((curve.x[POINTS - 1] - 1000.0).abs() < 1e-9);
        assert!((curve.y[POINTS - 1] - 1.0).abs() < 0.03, "{}", curve.y[POINTS - 1]);
        assert!((area(&curve, f64::ln) - 1.0).abs() < 0.02);
    }

    #[test]
    fn depletion_has_the_density_of_its_logarithm() {
        let unbounded = (f64::NEG_INFINITY, f64::INFINITY);
        let curve =
            DensityCurve::estimate(Kind::Depletion, &ideal_draws(|p| normal::quantile(p) - 3.0), 4000.0, unbounded);
        for (x, y) in curve.x.iter().zip(&curve.y).filter(|(x, _)| (0.01..0.3).contains(*x)) {
            let lognormal = (-0.5 * (x.ln() + 3.0).powi(2) - normal::LN_SQRT_TAU).exp();
            assert!((y / lognormal - 1.0).abs() < 0.06, "{x}");
        }
    }
}
