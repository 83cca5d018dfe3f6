//! One sweep over a stock, given the hyperparameters.

use super::blocks::BlockMoves;
use super::group::StockPrior;
use super::path::Jump;
use super::stock::StockState;
use super::tuning::Step;
use crate::math::{Random, elementary};
use crate::model::{LogDensity, StockModel};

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

    fn jump(self, size: f64, state: &StockState) -> Jump {
        let (r, ln_k, level) = match self {
            Self::R => (0.2 * size, 0.0, 0.0),
            Self::RUnderCeiling => {
                let (old, new) = (state.path.r, state.path.r + 0.2 * size);
                (0.2 * size, elementary::ln((new * (1.0 + old) / (old * (1.0 + new))).abs()), 0.0)
            }
            Self::RWithTheRest => {
                let [r, ln_k, level, _] = state.spread.colour([size, 0.0, 0.0, 0.0]);
                (r, ln_k, level)
            }
            Self::K => (0.0, size, 0.0),
            Self::Level => (0.0, 0.0, size),
            Self::KWithLevel => (0.0, size, size),
        };
        Jump { r, ln_k, level, ln_variance: 0.0 }
    }
}

#[derive(Debug, Clone)]
pub(super) struct StockMoves {
    blocks: BlockMoves,
    variance: Step,
    rescaling: Step,
    rigid: [Step; Direction::ALL.len()],
    joint: [Step; 4],
}

impl StockMoves {
    pub(super) fn new() -> Self {
        Self {
            blocks: BlockMoves::new(),
            variance: Step::new(0.6),
            rescaling: Step::new(0.6),
            rigid: [0.6; Direction::ALL.len()].map(Step::new),
            joint: [1.0; 4].map(Step::redrawing),
        }
    }

    pub(super) fn tune(&mut self) {
        self.blocks.tune();
        [&mut self.variance, &mut self.rescaling]
            .into_iter()
            .chain(&mut self.rigid)
            .chain(&mut self.joint)
            .for_each(Step::tune);
    }

    #[inline(never)]
    pub(super) fn sweep(&mut self, state: &mut StockState, prior: StockPrior, random: &mut Random) {
        let model = &prior.model.stocks[prior.stock];
        state.indices.update(model, &state.path.ln_n, |index, ln_q| prior.ln_q(index, ln_q), random);
        if !model.is_deterministic() {
            self.update_path(state, prior, random);
        }
        for (direction, step) in Direction::ALL.into_iter().zip(&mut self.rigid) {
            let ln_ratio = state.stage(model, direction.jump(step.draw(random), state));
            settle(state, prior, ln_ratio, step, random);
        }
        state.observe(model);
    }

    fn update_path(&mut self, state: &mut StockState, prior: StockPrior, random: &mut Random) {
        let model = &prior.model.stocks[prior.stock];
        self.blocks.redraw(state, model, random);
        self.blocks.tilt(state, model, random);
        if state.smooth {
            (0..3).for_each(|axis| self.jump_jointly(state, prior, axis, random));
        } else {
            self.blocks.tilt(state, model, random);
        }
        let Some(variance) = model.process_variance.prior() else { return };
        self.update_variance(state, model, variance, random);
        // A small variance pins the path and the path pins the variance, so they also move together.
        if state.smooth || !model.curve.is_schaefer() {
            self.jump_jointly(state, prior, 3, random);
        } else {
            let ln_ratio = state.stage_rescaled(model, self.rescaling.draw(random));
            settle(state, prior, ln_ratio, &mut self.rescaling, random);
        }
    }

    /// Moves the parameters along one axis of their marginal posterior, and redraws the path to suit.
    fn jump_jointly(&mut self, state: &mut StockState, prior: StockPrior, axis: usize, random: &mut Random) {
        let model = &prior.model.stocks[prior.stock];
        let mut white = [0.0; 4];
        white[axis] = self.joint[axis].draw(random);
        let [r, ln_k, level, ln_variance] = state.spread.colour(white);
        let ln_variance = model.process_variance.prior().map_or(0.0, |_| ln_variance);
        let ln_ratio = state.stage_with_path(model, Jump { r, ln_k, level, ln_variance }, random);
        settle(state, prior, ln_ratio, &mut self.joint[axis], random);
    }

    fn update_variance(&mut self, state: &mut StockState, model: &StockModel, prior: &LogDensity, random: &mut Random) {
        let path = &mut state.path;
        let ln_variance = path.ln_variance + self.variance.draw(random);
        let variance = elementary::exp(ln_variance);
        let ln_start = model.p.ln_start_kernel(path.start(), variance);
        let ln_density = ln_start + path.ln_steps_at(model, ln_variance, variance);
        let ln_ratio = ln_density - path.ln_density + prior.ln_kernel(ln_variance) - prior.ln_kernel(path.ln_variance);
        if self.variance.accepts(ln_ratio, random) {
            (path.ln_variance, path.variance, path.ln_start, path.ln_density) =
                (ln_variance, variance, ln_start, ln_density);
        }
    }
}

/// Takes or refuses the staged proposal.
fn settle(state: &mut StockState, prior: StockPrior, ln_ratio: f64, step: &mut Step, random: &mut Random) {
    if step.accepts(ln_ratio + state.ln_staged_prior(prior) - state.ln_prior(prior), random) {
        state.accept_staged();
    }
}
