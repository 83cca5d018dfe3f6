//! A start at which a stock has only just survived its catches.

use super::position::StockPosition;
use crate::math::Bracket;
use crate::model::{LogDensity, StockModel};

/// The least depletion along the path.
const LOWS: [f64; 2] = [0.01, 0.05];
/// Of the r that the chain would have started with. A stock that grows fast does not stay down.
const SLOWER: [f64; 4] = [1.0, 0.5, 0.25, 0.125];

/// Moves r, K and the path to the brink that suits the indices best, if the priors allow any.
pub(super) fn fish_down(
    model: &StockModel,
    k: LogDensity,
    is_allowed: &dyn Fn(f64) -> bool,
    position: &mut StockPosition,
) {
    let (curve, catches) = (position.curve(model), position.catches(model));
    let first = (position.ln_n[0] - position.ln_k).exp();
    let path = |r: f64, ln_k: f64| {
        let k = ln_k.exp();
        catches.iter().scan(first * k, move |n, catch| Some(std::mem::replace(n, curve.expected(r, k, *n, *catch))))
    };
    let most = k.upper.min(k.lower + 6.0);
    let mut least_misfit = f64::INFINITY;
    for r in SLOWER.map(|factor| factor * position.r).into_iter().filter(|r| is_allowed(*r)) {
        for low in LOWS {
            let survives = |ln_k: f64| {
                let least = low * ln_k.exp();
                path(r, ln_k).all(|n| n > least)
            };
            let ln_k = Bracket { inside: most, outside: k.lower }.halved(14, survives).inside;
            let ln_n: Vec<f64> = path(r, ln_k).map(f64::ln).collect();
            let misfit = misfit(model, &ln_n);
            if ln_k < most && misfit < least_misfit {
                least_misfit = misfit;
                (position.r, position.ln_k, position.ln_n) = (r, ln_k, ln_n);
            }
        }
    }
}

/// The indices' sum of squares, each with its best q.
fn misfit(model: &StockModel, ln_n: &[f64]) -> f64 {
    let each = model.indices.iter().map(|index| {
        let ln_q = index.mean_ln_ratio(ln_n);
        index.ln_ratios(ln_n).map(|ratio| (ratio - ln_q).powi(2)).sum::<f64>()
    });
    each.sum()
}
