//! One sweep over a stock, given the hyperparameters.

use super::blocks::BlockMoves;
use super::catch_error::CatchMoves;
use super::dynamics::Jump;
use super::group::StockPrior;
use super::priors::LogPrior;
use super::stock::StockState;
use super::target::StockTarget;
use super::tuning::Step;
use crate::math::RandomLanes;
use crate::math::lanes::{self, Lanes, ZERO};

/// The directions in which the parameters move while the path keeps its shape.
#[derive(Debug, Clone, Copy)]
enum Direction {
    R,
    /// r, with the K that keeps Schaefer's collapse from above, at N = K (1 + r) / r, in place.
    RUnderCeiling,
    /// r, with K and the level as they go with it in the posterior.
    RWithTheRest,
    K,
    Level,
    KWithLevel,
}

impl Direction {
    const ALL: [Self; 6] = [Self::R, Self::K, Self::KWithLevel, Self::Level, Self::RWithTheRest, Self::RUnderCeiling];

    #[inline(always)]
    fn jump(self, size: Lanes, state: &StockState) -> Jump {
        let (r, ln_k, level) = match self {
            Self::R => (0.2 * size, ZERO, ZERO),
            Self::RUnderCeiling => {
                let (old, new) = (state.point.parameters.r, state.point.parameters.r + 0.2 * size);
                (0.2 * size, lanes::ln((new * (1.0 + old) / (old * (1.0 + new))).abs()), ZERO)
            }
            Self::RWithTheRest => return Jump { ln_variance: None, ..state.along(0, size) },
            Self::K => (ZERO, size, ZERO),
            Self::Level => (ZERO, ZERO, size),
            Self::KWithLevel => (ZERO, size, size),
        };
        Jump { r, ln_k, level, ..Jump::default() }
    }
}

#[derive(Debug, Clone)]
pub(super) struct StockMoves {
    blocks: BlockMoves,
    variance: Step,
    stretching: Step,
    rigid: [Step; Direction::ALL.len()],
    joint: [Step; 4],
    m: Step,
    catches: CatchMoves,
    /// Counts the sweeps, for the moves that take turns.
    turn: u8,
}

impl StockMoves {
    pub(super) fn new() -> Self {
        Self {
            blocks: BlockMoves::new(),
            variance: Step::new(0.6),
            stretching: Step::new(0.6),
            rigid: [0.6; Direction::ALL.len()].map(Step::new),
            joint: [1.0; 4].map(Step::redrawing),
            m: Step::redrawing(1.0),
            catches: CatchMoves::new(),
            turn: 0,
        }
    }

    pub(super) fn tune(&mut self) {
        self.blocks.tune();
        self.catches.tune();
        [&mut self.variance, &mut self.stretching, &mut self.m]
            .into_iter()
            .chain(&mut self.rigid)
            .chain(&mut self.joint)
            .for_each(Step::tune);
    }

    #[inline(never)]
    pub(super) fn sweep(&mut self, state: &mut StockState, prior: StockPrior, random: &mut RandomLanes) {
        let target = prior.own();
        let level = state.point.parameters.level;
        state.indices.update(target, &state.shape.ln_n, |index, ln_q| prior.ln_q(index, ln_q - level), random);
        if !target.model.is_deterministic() {
            self.update_path(state, prior, random);
        }
        for (direction, step) in Direction::ALL.into_iter().zip(&mut self.rigid) {
            let ln_ratio = state.stage(target, direction.jump(step.strides(random), state));
            settle(state, prior, ln_ratio, step, random);
        }
        if target.m.is_some() {
            let jump = state.along_m(self.m.strides(random));
            let ln_ratio =
                if state.smooth { state.stage_with_path(target, jump, random) } else { state.stage(target, jump) };
            settle(state, prior, ln_ratio, &mut self.m, random);
        }
        if target.model.catch_error.is_on() && (state.smooth || target.model.is_deterministic()) {
            let ln_prior_ratio = |state: &StockState| state.ln_staged_prior(prior) - state.ln_prior(prior);
            self.catches.update_with_path(state, target, ln_prior_ratio, random);
        }
    }

    fn update_path(&mut self, state: &mut StockState, prior: StockPrior, random: &mut RandomLanes) {
        let target = prior.own();
        // The leaps do most of what these moves do for a smooth path, so there they take turns.
        self.turn = (self.turn + 1) % 6;
        let is_even = self.turn.is_multiple_of(2);
        self.blocks.redraw(state, target, random);
        if is_even || !state.smooth {
            self.blocks.tilt(state, target, random);
        }
        if target.model.catch_error.is_on() {
            self.catches.update_each(state, target, random);
        }
        if state.smooth {
            self.jump_jointly(state, prior, usize::from(self.turn % 3), random);
        } else {
            self.blocks.tilt(state, target, random);
        }
        let Some(variance) = &target.process_variance else { return };
        self.update_variance(state, target, variance, random);
        if is_even && state.smooth {
            return;
        }
        // A small variance pins the path and the path pins the variance, so they also move together.
        if state.smooth || target.m.is_some() || !target.model.curve.is_schaefer() {
            self.jump_jointly(state, prior, 3, random);
        } else {
            let ln_ratio = state.stage_stretched(target, self.stretching.strides(random));
            settle(state, prior, ln_ratio, &mut self.stretching, random);
        }
    }

    /// Moves the parameters along one axis of their marginal posterior, and redraws the path to suit.
    fn jump_jointly(&mut self, state: &mut StockState, prior: StockPrior, axis: usize, random: &mut RandomLanes) {
        let jump = state.along(axis, self.joint[axis].strides(random));
        let ln_variance = prior.own().process_variance.and(jump.ln_variance);
        let ln_ratio = state.stage_with_path(prior.own(), Jump { ln_variance, ..jump }, random);
        settle(state, prior, ln_ratio, &mut self.joint[axis], random);
    }

    fn update_variance(
        &mut self,
        state: &mut StockState,
        target: &StockTarget,
        prior: &LogPrior,
        random: &mut RandomLanes,
    ) {
        let old = &mut state.point;
        let new = old.with_variance(&state.shape, target, self.variance.strides(random));
        let ln_prior_ratio = prior.ln_kernel(new.parameters.ln_variance) - prior.ln_kernel(old.parameters.ln_variance);
        old.take(self.variance.verdicts(new.ln_density - old.ln_density + ln_prior_ratio, random), &new);
    }
}

/// Takes or refuses the staged proposal.
#[inline(never)]
fn settle(state: &mut StockState, prior: StockPrior, ln_ratio: Lanes, step: &mut Step, random: &mut RandomLanes) {
    let accepted = step.verdicts(ln_ratio + (state.ln_staged_prior(prior) - state.ln_prior(prior)), random);
    state.accept_staged(accepted);
}
