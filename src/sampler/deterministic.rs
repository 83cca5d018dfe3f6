//! Paths without process error.
//!
//! Their posterior lies on a thin ridge in (r, K, p), because a depleted stock's last abundance
//! hangs on all three. So the sampler moves r, p and the last abundance, and solves for K.

use super::path::{Jump, Path};
use crate::math::elementary;
use crate::model::StockModel;

/// Fills `path` from its r and K and the start ln(N[1]/K). Gives d N[last] / dK, or `None` on collapse.
pub(super) fn run_forward(path: &mut Path, model: &StockModel, start: f64) -> Option<f64> {
    let (mut depletion, mut sensitivity) = (start.exp(), 0.0);
    let last = path.n.len() - 1;
    for year in 0..last {
        path.n[year] = depletion * path.k;
        let (growth, taken) = (model.curve.growth(depletion), model.catch[year] / path.k);
        sensitivity = model.curve.slope(path.r, growth) * sensitivity + taken;
        depletion = depletion * (1.0 + path.r * growth) - taken;
        if !(depletion > 0.0 && depletion < 1e100) {
            return None;
        }
    }
    path.n[last] = depletion * path.k;
    Some(depletion + sensitivity)
}

/// Brings ln N and the density up to date after `run_forward`.
pub(super) fn evaluate(path: &mut Path, model: &StockModel, start: f64) {
    elementary::ln_into(&mut path.ln_n, &path.n);
    path.ln_density = model.p.ln_start_kernel(start, 0.0) - path.penalty(model, 0..path.n.len());
}

pub(super) fn start_of(path: &Path, model: &StockModel) -> f64 {
    if model.p.is_fixed() { model.p.log_moments.0 } else { path.start() }
}

/// Makes `to` the path after the jump, and gives the ln Jacobian. `jump.level` moves the last
/// abundance, and what `jump.ln_k` leaves of it moves the start.
pub(super) fn jump(to: &mut Path, from: &Path, model: &StockModel, jump: Jump) -> Option<f64> {
    let old_start = start_of(from, model);
    let start = if model.p.is_fixed() { old_start } else { old_start + jump.level - jump.ln_k };
    let old_last = from.ln_last().exp();
    let last = old_last * jump.level.exp();

    (to.variance, to.ln_variance) = (from.variance, from.ln_variance);
    (to.r, to.k) = (from.r + jump.r, from.k);
    solve(to, model, start, last)?;
    let k = to.k;
    // Where a high r gives several solutions, the move counts only if its reverse leads back.
    to.r = from.r;
    let old_slope = solve(to, model, old_start, old_last).filter(|_| (to.k / from.k - 1.0).abs() < 1e-6)?;
    (to.r, to.k, to.ln_k) = (from.r + jump.r, k, k.ln());
    let slope = run_forward(to, model, start)?;
    evaluate(to, model, start);
    Some(((old_slope * from.k / old_last) / (slope * k / last)).abs().ln())
}

/// Newton's method, kept in a bracket, for the K that ends the path at `last`.
fn solve(path: &mut Path, model: &StockModel, start: f64, last: f64) -> Option<f64> {
    let (mut too_small, mut too_large) = (0.0, f64::INFINITY);
    for _ in 0..80 {
        let mut next = f64::NAN;
        if let Some(slope) = run_forward(path, model, start) {
            let excess = path.n[path.n.len() - 1] - last;
            if excess.abs() < 1e-8 * last {
                return Some(slope);
            }
            *(if excess < 0.0 { &mut too_small } else { &mut too_large }) = path.k;
            next = path.k - excess / slope;
        } else {
            too_small = path.k;
        }
        let fallback = if too_large.is_finite() { 0.5 * (too_small + too_large) } else { 1.5 * too_small };
        path.k = if next > too_small && next < too_large { next } else { fallback };
    }
    None
}
