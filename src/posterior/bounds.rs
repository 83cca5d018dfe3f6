//! Finds posteriors that are piled against a bound of their prior.

use serde::Serialize;

use super::run::Run;
use crate::model::{Kind, Quantity};

/// Density next to the bound, as a share of that in the middle half of the draws.
/// A flat posterior has 1, and a normal one cut off a standard deviation from its mode has 0.7.
const PILED_FROM: f64 = 0.6;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct PileUp {
    /// Empty for a quantity of the whole group.
    pub stock: String,
    pub quantity: String,
    pub upper: bool,
    pub bound: f64,
}

impl Run {
    pub(crate) fn pile_ups(&self) -> Vec<PileUp> {
        let mut found = Vec::new();
        for (column, &quantity) in self.quantities.iter().enumerate() {
            // The data hardly speak of the CVs and p: they fill their ranges by design.
            let unidentified = matches!(
                quantity,
                Quantity::RCv | Quantity::KCv | Quantity::QCv | Quantity::Stock(_, Kind::InitialDepletion)
            );
            let (lower, upper) = quantity.bounds(&self.model);
            if unidentified || !(lower.is_finite() || upper.is_finite()) {
                continue;
            }
            let mut values = self.column(column);
            let [low, first, third, high] = [0.05, 0.25, 0.75, 0.95].map(|p| {
                let rank = (p * values.len() as f64) as usize;
                let value = *values.select_nth_unstable_by(rank, f64::total_cmp).1;
                if quantity.is_logarithmic() { value.ln() } else { value }
            });
            for (upper, bound, gap) in [(false, lower, low - lower), (true, upper, upper - high)] {
                if 0.05 / gap > PILED_FROM * 0.5 / (third - first) {
                    let bound = if quantity.is_logarithmic() { bound.exp() } else { bound };
                    found.push(PileUp {
                        stock: self.stock_name(quantity),
                        quantity: quantity.name(&self.model),
                        upper,
                        bound,
                    });
                }
            }
        }
        found
    }
}
