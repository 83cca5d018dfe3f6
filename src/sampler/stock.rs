//! One stock's state, and the proposals that moves of all kinds are built from.

use std::mem::swap;

use super::deterministic;
use super::group::StockPrior;
use super::indices::Indices;
use super::newton::Approximation;
use super::path::{Jump, Path};
use super::tuning::Spread;
use crate::math::Random;
use crate::model::StockModel;

/// Below this process variance a path is tied so closely to its parameters that they must move together.
const SMOOTH_BELOW: f64 = 0.03;

#[derive(Debug, Clone)]
pub(super) struct StockState {
    pub path: Path,
    pub indices: Indices,
    pub approximation: Approximation,
    /// The proposal that waits for its verdict, and the change of level that it brings.
    pub candidate: Path,
    candidate_level: f64,
    scratch: Path,
    /// Of r, ln K, the level and the ln process variance.
    pub spread: Spread<4>,
    /// Chooses among the moves. It changes only at a tuning, never with the present state.
    pub smooth: bool,
}

impl StockState {
    pub(super) fn new(model: &StockModel) -> Self {
        let path = Path::new(model.years());
        Self {
            candidate: path.clone(),
            scratch: path.clone(),
            path,
            candidate_level: 0.0,
            indices: Indices::new(model),
            approximation: Approximation::new(model),
            spread: Spread::new([0.1, 0.3, 0.3, 0.5]),
            smooth: false,
        }
    }

    pub(super) fn observe(&mut self, model: &StockModel) {
        let path = &self.path;
        self.spread.observe(if model.is_deterministic() {
            [path.r, path.ln_last() - path.start(), path.ln_last(), 0.0]
        } else {
            [path.r, path.ln_k, self.indices.level(), path.ln_variance]
        });
    }

    pub(super) fn tune(&mut self) {
        self.indices.tune();
        self.spread.tune();
        self.smooth = self.spread.mean()[3] < SMOOTH_BELOW.ln();
    }

    /// Proposes a jump that keeps the path's shape. Gives the ln ratio of all but the parameters' priors.
    pub(super) fn stage(&mut self, model: &StockModel, jump: Jump) -> f64 {
        self.candidate_level = jump.level;
        if model.is_deterministic() {
            let ln_jacobian = deterministic::jump(&mut self.candidate, &self.path, model, jump);
            return ln_jacobian.map_or(f64::NEG_INFINITY, |ln_jacobian| ln_jacobian + self.ln_reshaped_ratio());
        }
        self.candidate.jump_from(&self.path, jump);
        self.candidate.predict(model);
        // Most jumps leave N[1]/K as it is.
        self.candidate.ln_start = if jump.level == jump.ln_k && jump.ln_variance == 0.0 {
            self.path.ln_start
        } else {
            model.p.ln_start_kernel(self.candidate.start(), self.candidate.variance)
        };
        self.candidate.total(model);
        self.candidate.ln_density - self.path.ln_density
    }

    /// As `stage`, but with the whole path drawn afresh to suit the new parameters.
    pub(super) fn stage_with_path(&mut self, model: &StockModel, jump: Jump, random: &mut Random) -> f64 {
        if model.is_deterministic() {
            return self.stage(model, jump);
        }
        let (years, evidence) = (0..model.years(), &self.indices.evidence);
        self.candidate_level = jump.level;
        self.candidate.jump_from(&self.path, jump);
        self.candidate.predict(model);
        self.approximation.expand(model, &self.candidate, evidence, jump.level);
        let forward = self.approximation.propose(&mut self.candidate.ln_n, years.clone(), 1.0, random);
        self.candidate.exponentiate();
        self.candidate.evaluate(model);
        if !self.candidate.ln_density.is_finite() {
            return f64::NEG_INFINITY;
        }
        let back = Jump { r: -jump.r, ln_k: -jump.ln_k, level: -jump.level, ln_variance: -jump.ln_variance };
        self.scratch.jump_from(&self.candidate, back);
        self.scratch.predict(model);
        self.approximation.expand(model, &self.scratch, evidence, 0.0);
        let backward = self.approximation.ln_proposal(&self.scratch.ln_n, &self.path.ln_n, years, 1.0);
        self.ln_reshaped_ratio() + backward - forward
    }

    /// As `stage`, for a new process variance with the innovations in proportion. Schaefer only.
    pub(super) fn stage_rescaled(&mut self, model: &StockModel, ln_factor: f64) -> f64 {
        let ln_jacobian = self.candidate.rescale_from(&self.path, model, ln_factor);
        // q follows the mean change of the observed years.
        let weights = &self.indices.evidence.precision;
        let changes = self.candidate.ln_n.iter().zip(&self.path.ln_n).zip(weights);
        self.candidate_level =
            changes.map(|((new, old), weight)| weight * (new - old)).sum::<f64>() / weights.iter().sum::<f64>();
        ln_jacobian + self.ln_reshaped_ratio()
    }

    fn ln_reshaped_ratio(&self) -> f64 {
        let ln_target =
            |path: &Path, level| path.ln_density - 0.5 * self.indices.evidence.misfits(&path.ln_n, level).sum::<f64>();
        ln_target(&self.candidate, self.candidate_level) - ln_target(&self.path, 0.0)
    }

    pub(super) fn accept_staged(&mut self) {
        swap(&mut self.path, &mut self.candidate);
        self.indices.raise_level(self.candidate_level);
    }

    pub(super) fn ln_prior(&self, prior: StockPrior) -> f64 {
        self.ln_prior_of(prior, &self.path, 0.0)
    }

    pub(super) fn ln_staged_prior(&self, prior: StockPrior) -> f64 {
        self.ln_prior_of(prior, &self.candidate, self.candidate_level)
    }

    fn ln_prior_of(&self, prior: StockPrior, path: &Path, level: f64) -> f64 {
        let model = &prior.model.stocks[prior.stock];
        let q: f64 = self
            .indices
            .each
            .iter()
            .zip(&model.indices)
            .map(|(index, data)| prior.ln_q(data, index.ln_q - level))
            .sum();
        let variance = model.process_variance.prior().map_or(0.0, |variance| variance.ln_kernel(path.ln_variance));
        prior.ln_r(path.r) + prior.k().ln_kernel(path.ln_k) + q + variance
    }
}
