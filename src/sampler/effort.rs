//! Shares the sweeps among the stocks. A fit waits for its slowest stock, so one that mixes well gives it some of its own.
//! So does a pool that follows its stocks quickly.

use super::SWEEPS_PER_DRAW;
use super::quota::Quota;
use super::stock::StockState;
use super::tuning::Spread;
use crate::math::lanes::{self, LANES, Lanes};

/// Once a draw.
const LEAST_SHARE: f64 = 1.0 / SWEEPS_PER_DRAW as f64;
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
    /// The stock's own, or the pool's, for each of the group.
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

    pub(super) fn observe(&mut self, watched: [Lanes; 3]) {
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
            effort.go_on_at(LEAST_SHARE + granted * wanted(effort));
        }
    }

    /// For a pool, which every stock waits for: as few sweeps as keep it from being slow.
    pub(super) fn keep_up(&mut self) {
        if self.values.weight() >= ENOUGH_DRAWS {
            self.go_on_at((self.sweeps.rate * self.slowness() / SLOW).clamp(LEAST_SHARE, 1.0));
        }
    }

    pub(super) fn go_on_at(&mut self, rate: f64) {
        self.sweeps.rate = rate;
        (self.values, self.changes) = (Spread::new([1.0; 3]), Spread::new([1.0; 3]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Random;

    /// Shows it draws with this autocorrelation.
    fn watch(effort: &mut Effort, correlation: f64, random: &mut Random) {
        let mut values = lanes::ZERO;
        for _ in 0..1250 {
            values = correlation as f32 * values + lanes::from_fn(|_| random.normal());
            effort.observe([values; 3]);
        }
    }

    /// How many of 100 sweeps each stock takes.
    fn sweeps<const N: usize>(correlations: [f64; N]) -> [usize; N] {
        let mut random = Random::new(1, 0);
        let mut efforts = [(); N].map(|()| Effort::new());
        efforts.iter_mut().zip(correlations).for_each(|(effort, correlation)| watch(effort, correlation, &mut random));
        Effort::share_out(&mut efforts);
        efforts.map(|mut effort| (0..100).map(|_| effort.sweeps.due()).sum())
    }

    #[test]
    fn a_pool_rests_only_for_as_long_as_it_mixes_well() {
        let (mut pool, mut random) = (Effort::new(), Random::new(1, 0));
        let rates = [0.9, 0.0, 0.0, 0.9].map(|correlation| {
            watch(&mut pool, correlation, &mut random);
            pool.keep_up();
            pool.sweeps.rate
        });
        assert!(rates[0] == 1.0 && rates[1] < 0.5 && rates[2] == LEAST_SHARE && rates[3] == 1.0, "{rates:?}");
    }

    #[test]
    fn a_slow_stock_gets_the_sweeps_that_the_others_can_spare() {
        let [quick, middling, slow] = sweeps([0.0, 0.6, 0.95]);
        assert!(33 <= quick && quick < middling && middling < 100 && 200 < slow, "{quick} {middling} {slow}");
        assert!(quick + middling + slow <= 300);
        assert!([&sweeps([0.0, 0.0])[..], &sweeps([0.95])].concat().iter().all(|count| (95..=105).contains(count)));
    }
}
