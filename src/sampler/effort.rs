//! Shares the sweeps among the stocks. A fit waits for its slowest stock, so one that mixes well gives it some of its own.

use super::quota::Quota;
use super::stock::StockState;
use super::tuning::Spread;
use crate::math::lanes::{self, LANES, Lanes};

/// Once a draw.
const LEAST_SHARE: f64 = 0.25;
/// A stock sits out only while it mixes this much faster than the slowest, so that noise does not make it the slowest.
const MARGIN: f64 = 1.3;
/// Nor does it while it is slower than this, or one stock's passing excursion would starve all the others.
const SLOW: f64 = 2.5;
const ENOUGH_DRAWS: f64 = 100.0;

/// r, ln K and ln depletion.
pub(super) fn watched(state: &StockState) -> [Lanes; 3] {
    let own = &state.point.parameters;
    [own.r, own.ln_k, state.shape.ln_last() - own.ln_capacity()]
}

#[derive(Debug, Clone)]
pub(super) struct Effort {
    /// The stock's own, for each of the group.
    pub sweeps: Quota,
    /// Of the watched quantities, and of their changes from one draw to the next.
    values: Spread<3>,
    changes: Spread<3>,
    last: Option<[[f64; 3]; LANES]>,
}

impl Effort {
    pub(super) fn new() -> Self {
        Self { sweeps: Quota::new(1.0), values: Spread::new([1.0; 3]), changes: Spread::new([1.0; 3]), last: None }
    }

    pub(super) fn observe(&mut self, state: &StockState) {
        let watched = watched(state);
        let now: [[f64; 3]; LANES] = std::array::from_fn(|lane| watched.map(|value| lanes::get(value, lane)));
        for (now, last) in now.iter().zip(self.last.replace(now).into_iter().flatten()) {
            self.values.observe(*now);
            self.changes.observe(std::array::from_fn(|i| now[i] - last[i]));
        }
    }

    /// Draws for each effective one, were the chain autoregressive. Chains that stand apart make it large.
    fn slowness_of(&self, quantity: usize) -> f64 {
        4.0 * self.values.variances()[quantity] / self.changes.variances()[quantity].max(1e-12) - 1.0
    }

    pub(super) fn slowest_quantity(&self) -> usize {
        (0..3).max_by(|a, b| self.slowness_of(*a).total_cmp(&self.slowness_of(*b))).unwrap_or(0)
    }

    pub(super) fn slowness(&self) -> f64 {
        self.slowness_of(self.slowest_quantity()).max(1.0)
    }

    pub(super) fn share_out(efforts: &mut [Self]) {
        if efforts[0].values.weight() < ENOUGH_DRAWS {
            return;
        }
        let slowest = efforts.iter().map(Self::slowness).fold(1.0, f64::max);
        let goal = (slowest / MARGIN).min(SLOW);
        let wanted = |effort: &Self| (effort.sweeps.rate * effort.slowness() / goal - LEAST_SHARE).max(0.0);
        // A draw never costs more than if every stock made one sweep.
        let granted = ((1.0 - LEAST_SHARE) * efforts.len() as f64 / efforts.iter().map(wanted).sum::<f64>()).min(1.0);
        for effort in efforts {
            effort.sweeps.rate = LEAST_SHARE + granted * wanted(effort);
            (effort.values, effort.changes) = (Spread::new([1.0; 3]), Spread::new([1.0; 3]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Random;

    /// How many of 100 sweeps each stock takes, once draws with these autocorrelations have been seen.
    fn sweeps<const N: usize>(correlations: [f64; N]) -> [usize; N] {
        let mut random = Random::new(1, 0);
        let mut efforts = correlations.map(|correlation| {
            let mut effort = Effort::new();
            let mut value = 0.0;
            for _ in 0..5000 {
                let next = correlation * value + random.normal();
                effort.values.observe([next; 3]);
                effort.changes.observe([next - value; 3]);
                value = next;
            }
            effort
        });
        Effort::share_out(&mut efforts);
        efforts.map(|mut effort| (0..100).map(|_| effort.sweeps.due()).sum())
    }

    #[test]
    fn a_slow_stock_gets_the_sweeps_that_the_others_can_spare() {
        let [quick, middling, slow] = sweeps([0.0, 0.6, 0.95]);
        assert!(25 <= quick && quick < middling && middling < 100 && 200 < slow, "{quick} {middling} {slow}");
        assert!(quick + middling + slow <= 300);
        assert!([&sweeps([0.0, 0.0])[..], &sweeps([0.95])].concat().iter().all(|count| (95..=105).contains(count)));
    }
}
