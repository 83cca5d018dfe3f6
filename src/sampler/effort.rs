//! Shares the sweeps among the stocks. A fit waits for its slowest stock, so one that mixes well sits some out.

use super::stock::StockState;
use super::tuning::Spread;
use crate::math::lanes::{self, LANES};

/// Once a draw.
const LEAST_SHARE: f64 = 0.25;
/// A stock sits out only while it mixes this much faster than the slowest, so that noise does not make it the slowest.
const MARGIN: f64 = 1.3;
/// Nor does it while it is slower than this, or one stock's passing excursion would starve all the others.
const SLOW: f64 = 2.5;
const ENOUGH_DRAWS: f64 = 100.0;

#[derive(Debug, Clone)]
pub(super) struct Effort {
    /// Of all sweeps. It changes only at a tuning, never with the present state.
    share: f64,
    owed: f64,
    /// Of r, ln K and ln depletion, and of their changes from one draw to the next.
    values: Spread<3>,
    changes: Spread<3>,
    last: Option<[[f64; 3]; LANES]>,
}

impl Effort {
    pub(super) fn new() -> Self {
        Self { share: 1.0, owed: 0.0, values: Spread::new([1.0; 3]), changes: Spread::new([1.0; 3]), last: None }
    }

    /// Counts a sweep, and tells whether the stock takes part in it.
    pub(super) fn is_due(&mut self) -> bool {
        self.owed = self.owed.fract() + self.share;
        self.owed >= 1.0
    }

    pub(super) fn observe(&mut self, state: &StockState) {
        let own = &state.point.parameters;
        let watched = [own.r, own.ln_k, state.shape.ln_last() - own.ln_capacity()];
        let now: [[f64; 3]; LANES] = std::array::from_fn(|lane| watched.map(|value| lanes::get(value, lane)));
        for (now, last) in now.iter().zip(self.last.replace(now).into_iter().flatten()) {
            self.values.observe(*now);
            self.changes.observe(std::array::from_fn(|i| now[i] - last[i]));
        }
    }

    /// Draws for each effective one, were the chain autoregressive. Chains that stand apart make it large.
    fn slowness(&self) -> f64 {
        let each = self.values.variances().into_iter().zip(self.changes.variances());
        each.map(|(value, change)| 4.0 * value / change.max(1e-12) - 1.0).fold(1.0, f64::max)
    }

    pub(super) fn share_out(efforts: &mut [Self]) {
        if efforts[0].values.weight() < ENOUGH_DRAWS {
            return;
        }
        let slowest = efforts.iter().map(Self::slowness).fold(1.0, f64::max);
        let goal = (slowest / MARGIN).min(SLOW);
        for effort in efforts {
            effort.share = (effort.share * effort.slowness() / goal).clamp(LEAST_SHARE, 1.0);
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
        efforts.map(|mut effort| (0..100).filter(|_| effort.is_due()).count())
    }

    #[test]
    fn only_a_stock_that_mixes_well_beside_a_slow_one_sits_out() {
        let [quick, middling, slow] = sweeps([0.0, 0.6, 0.95]);
        assert!((25..50).contains(&quick), "{quick}");
        assert_eq!([middling, slow], [100, 100]);
        assert_eq!(sweeps([0.0, 0.0]), [100, 100]);
        assert_eq!(sweeps([0.0]), [100]);
    }
}
