//! The way along which a stock's r can change most while its path keeps its shape.
//!
//! Given the shape, each year's growth is a regression on r and on the weight of the catches, which is 1/K but for a
//! factor. A higher r is made up for by heavier catches, unless K is so large that they hardly count.

use super::dynamics::{Dynamics, Jump, Parameters};
use super::stock::StockState;
use super::target::StockTarget;
use crate::math::RandomLanes;
use crate::math::lanes::{self, Lanes, ZERO, splat, square};

/// A rough precision for the prior of ln K. It sets where the catches begin to count.
const K_PRECISION: f32 = 2.0;

/// All of it is the same anywhere on the ridge, so that a move along it can be undone.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Ridge {
    /// The Gaussian that stands in for the likelihood of r along the ridge.
    pub centre: Lanes,
    pub precision: Lanes,
    /// With w the weight of the catches in units of its error, w - 1/w rises by this for each unit of r.
    slope: Lanes,
    /// w at a level of zero.
    unit: Lanes,
    /// Whether the path is made anew instead. The parameters' past then shows the way.
    redraws: bool,
}

impl Ridge {
    /// A path without process error is always made anew, and a smooth one if `may_redraw`.
    #[inline(never)]
    pub(super) fn of(state: &StockState, target: &StockTarget, may_redraw: bool) -> Self {
        let (own, shape, centre) = (&state.point.parameters, &state.shape, splat(state.usual_r));
        if target.model.is_deterministic() || (may_redraw && state.smooth) {
            return Self { centre, redraws: true, ..Self::default() };
        }
        let dynamics = Dynamics::new(target, own);
        let (mut catches, mut both, mut growths) = (splat(1e-12), ZERO, ZERO);
        for (((&n, &ln_n), &next), &catch) in shape.n.iter().zip(&shape.ln_n).zip(&shape.n[1..]).zip(&shape.catch) {
            let per_next = 1.0 / next;
            let (growth, catch) = (n * dynamics.growth(n, ln_n) * per_next, catch * per_next);
            catches += catch * catch;
            both += catch * growth;
            growths += growth * growth;
        }
        let unit = (catches / (K_PRECISION * own.variance)).sqrt();
        let ridge = Self { centre, slope: unit * both / catches, unit, ..Self::default() };
        let weight = square(ridge.weights(own, centre - own.r).1);
        let made_up = both * both / catches * (weight / (1.0 + weight));
        Self { precision: (growths - made_up).fast_max(ZERO) / own.variance, ..ridge }
    }

    /// The weight of the catches, now and after this change of r.
    #[inline(always)]
    fn weights(&self, own: &Parameters, change: Lanes) -> (Lanes, Lanes) {
        let old = self.unit * lanes::exp(-own.level);
        let gap = old - 1.0 / old + self.slope * change;
        let larger = 0.5 * (gap.abs() + (gap * gap + 4.0).sqrt());
        (old, gap.simd_gt(ZERO).bitselect(larger, 1.0 / larger))
    }

    /// Proposes this change of r. Gives the ln ratio of all but the parameters' priors.
    #[inline(never)]
    pub(super) fn stage(
        &self,
        state: &mut StockState,
        target: &StockTarget,
        change: Lanes,
        random: &mut RandomLanes,
    ) -> Lanes {
        if self.redraws {
            let along = state.along(0, change / splat(state.spread.axis(0)[0]));
            return state.stage_with_path(target, Jump { r: change, ln_variance: None, ..along }, random);
        }
        let (jump, ln_jacobian) = self.jump(&state.point.parameters, change);
        state.stage(target, jump) + ln_jacobian
    }

    /// With its ln Jacobian in K.
    fn jump(&self, own: &Parameters, change: Lanes) -> (Jump, Lanes) {
        let (old, new) = self.weights(own, change);
        let level = lanes::ln(old / new);
        (Jump { r: change, ln_k: level, level, ..Jump::default() }, lanes::ln((old + 1.0 / old) / (new + 1.0 / new)))
    }
}

#[test]
fn a_jump_can_be_undone_and_has_the_jacobian_that_it_claims() {
    use super::group_chains::GroupChains;
    let example = crate::Example::named("hammerhead-complex").unwrap();
    let model = crate::model::Assessment::new(example.data(), example.settings()).unwrap();
    let mut chains = GroupChains::new(&model, 0).unwrap();
    let is_near = |a: Lanes, b: Lanes, within: f32| (a - b).abs().simd_le(within * (1.0 + b.abs())).all();
    for sweep in 0..60 {
        chains.sweep();
        let (state, target) = (&chains.stocks[sweep % 3], &chains.target.stocks[sweep % 3]);
        let after = |jump: Jump| {
            let mut moved = state.clone();
            moved.point.parameters = state.point.parameters.after(jump);
            moved
        };
        let (ridge, change) = (Ridge::of(state, target, false), Lanes::new([0.3, -0.2, 0.05, -0.01]));
        let (there, ln_jacobian) = ridge.jump(&state.point.parameters, change);
        let other = Ridge::of(&after(there), target, false);
        let (back, _) = other.jump(&after(there).point.parameters, -change);
        assert!(is_near(back.ln_k, -there.ln_k, 1e-3) && is_near(other.precision, ridge.precision, 1e-3));
        let nudged = |by: f64| {
            let from = after(Jump { ln_k: splat(by), level: splat(by), ..Jump::default() });
            ridge.jump(&from.point.parameters, change).0.ln_k
        };
        assert!(is_near(1.0 + (nudged(0.01) - nudged(-0.01)) / 0.02, lanes::exp(ln_jacobian), 0.01));
    }
}
