//! Proposal sizes and shapes, learnt from the chain's own past.

use crate::math::lanes::{self, LANES, Lanes, Mask};
use crate::math::{Random, RandomLanes};

/// The size of one kind of move, steered towards an acceptance rate.
#[derive(Debug, Clone)]
pub(crate) struct Step {
    pub size: f64,
    limits: (f64, f64),
    target: f64,
    tried: u32,
    accepted: u32,
}

impl Step {
    /// For a random walk.
    pub(crate) fn new(size: f64) -> Self {
        Self { size, limits: (1e-7, 20.0), target: 0.3, tried: 0, accepted: 0 }
    }

    /// For a move that is a fresh draw at size 1.
    pub(crate) fn boldness() -> Self {
        Self { limits: (1e-3, 1.0), target: 0.5, ..Self::new(1.0) }
    }

    /// For a move that redraws the path. Even its smallest step may be refused often, so it gets a floor.
    pub(crate) fn redrawing(size: f64) -> Self {
        Self { limits: (0.1 * size, 4.0 * size), target: 0.25, ..Self::new(size) }
    }

    /// For a move that is both of those.
    pub(crate) fn redrawing_boldness() -> Self {
        Self { limits: (0.02, 1.0), target: 0.25, ..Self::new(0.3) }
    }

    pub(crate) fn draw(&self, random: &mut Random) -> f64 {
        self.size * random.stride()
    }

    /// The Metropolis-Hastings test, with its outcome counted.
    pub(crate) fn accepts(&mut self, ln_ratio: f64, random: &mut Random) -> bool {
        let accepted = random.accepts(ln_ratio);
        self.tried += 1;
        self.accepted += u32::from(accepted);
        accepted
    }

    /// One random-walk update of `value`.
    pub(crate) fn walk(&mut self, value: f64, ln_target: impl Fn(f64) -> f64, random: &mut Random) -> f64 {
        let proposed = value + self.draw(random);
        if self.accepts(ln_target(proposed) - ln_target(value), random) { proposed } else { value }
    }

    #[inline(always)]
    pub(crate) fn strides(&self, random: &mut RandomLanes) -> Lanes {
        self.size as f32 * random.stride()
    }

    /// `accepts` for chains in lanes, which learn their steps together.
    #[inline(always)]
    pub(crate) fn verdicts(&mut self, ln_ratio: Lanes, random: &mut RandomLanes) -> Mask {
        let accepted = random.accepts(ln_ratio);
        self.tried += LANES as u32;
        self.accepted += accepted.to_bitmask().count_ones();
        accepted
    }

    pub(crate) fn walk_lanes(
        &mut self,
        value: &mut Lanes,
        ln_target: impl Fn(Lanes) -> Lanes,
        random: &mut RandomLanes,
    ) {
        let proposed = *value + self.strides(random);
        lanes::take(self.verdicts(ln_target(proposed) - ln_target(*value), random), value, proposed);
    }

    pub(crate) fn tune(&mut self) {
        if self.tried > 0 {
            let change = (2.0 * (f64::from(self.accepted) / f64::from(self.tried) - self.target)).exp();
            self.size = (self.size * change).clamp(self.limits.0, self.limits.1);
        }
        (self.tried, self.accepted) = (0, 0);
    }
}

/// The covariance of `N` parameters over the chain's recent past.
#[derive(Debug, Clone)]
pub(crate) struct Spread<const N: usize> {
    weight: f64,
    mean: [f64; N],
    scatter: [[f64; N]; N],
    /// Cholesky factor of the covariance as it was at the last tuning.
    factor: [[f64; N]; N],
}

impl<const N: usize> Spread<N> {
    pub(crate) fn new(sd: [f64; N]) -> Self {
        let factor = std::array::from_fn(|i| std::array::from_fn(|j| if i == j { sd[i] } else { 0.0 }));
        Self { weight: 0.0, mean: [0.0; N], scatter: [[0.0; N]; N], factor }
    }

    pub(crate) fn observe(&mut self, point: [f64; N]) {
        self.weight += 1.0;
        let before: [f64; N] = std::array::from_fn(|i| point[i] - self.mean[i]);
        for i in 0..N {
            self.mean[i] += before[i] / self.weight;
            for (entry, before) in self.scatter[i][..=i].iter_mut().zip(before) {
                *entry += before * (point[i] - self.mean[i]);
            }
        }
    }

    pub(crate) fn mean(&self) -> [f64; N] {
        self.mean
    }

    pub(crate) fn weight(&self) -> f64 {
        self.weight
    }

    pub(crate) fn variances(&self) -> [f64; N] {
        std::array::from_fn(|i| self.scatter[i][i] / self.weight)
    }

    /// Lets the past count as no more than `weight` points.
    pub(crate) fn forget_to(&mut self, weight: f64) {
        if self.weight > weight {
            self.scatter.iter_mut().flatten().for_each(|entry| *entry *= weight / self.weight);
            self.weight = weight;
        }
    }

    pub(crate) fn tune(&mut self) {
        // The last estimate counts as a few points, so that a short stretch of refusals cannot collapse it.
        const INERTIA: f64 = 20.0;
        let old = self.factor;
        for i in 0..N {
            for j in 0..=i {
                let previous: f64 = (0..N).map(|k| old[i][k] * old[j][k]).sum();
                let covariance = (self.scatter[i][j] + INERTIA * previous) / (self.weight + INERTIA);
                let rest = covariance - (0..j).map(|k| self.factor[i][k] * self.factor[j][k]).sum::<f64>();
                self.factor[i][j] = if i == j { rest.max(1e-12).sqrt() } else { rest / self.factor[j][j] };
            }
        }
        self.forget_to(0.8 * self.weight);
    }

    /// Turns standardised coordinates into a change of the parameters.
    pub(crate) fn colour(&self, white: [f64; N]) -> [f64; N] {
        self.factor.map(|row| row.iter().zip(white).map(|(entry, white)| entry * white).sum())
    }

    /// The change for one standardised coordinate.
    pub(crate) fn axis(&self, axis: usize) -> [f64; N] {
        self.factor.map(|row| row[axis])
    }
}

/// Counts a chain's sweeps, and says when to tune and when to keep a draw.
#[derive(Debug, Clone)]
pub(crate) struct Schedule {
    sweeps: usize,
    warm_up: usize,
    sweeps_per_draw: usize,
    next_tuning: usize,
}

impl Schedule {
    const FIRST_TUNING: usize = 10;

    pub(crate) fn new(warm_up: usize, sweeps_per_draw: usize) -> Self {
        Self { sweeps: 0, warm_up, sweeps_per_draw, next_tuning: Self::FIRST_TUNING }
    }

    /// For a chain that carries on under new priors, already tuned.
    pub(crate) fn again(&self, warm_up: usize) -> Self {
        let owed = self.warm_up.saturating_sub(self.sweeps);
        Self { sweeps: 0, warm_up: warm_up.max(owed), next_tuning: 3 * Self::FIRST_TUNING, ..*self }
    }

    /// Counts a sweep, and tells whether to tune. Tuning goes on, but ever more
    /// rarely, which keeps the chain's limit (Chimisov et al., "Air MCMC").
    pub(crate) fn count_sweep(&mut self) -> bool {
        self.sweeps += 1;
        let due = self.sweeps == self.next_tuning;
        if due {
            self.next_tuning += Self::FIRST_TUNING.max(self.sweeps / 4);
        }
        due
    }

    /// Whether this sweep would give a draw, warm-up aside.
    pub(crate) fn ends_round(&self) -> bool {
        self.sweeps.is_multiple_of(self.sweeps_per_draw)
    }

    pub(crate) fn is_draw_due(&self) -> bool {
        self.sweeps > self.warm_up && self.ends_round()
    }
}
