//! Collects the chains' draws under one model, and decides when there are enough.

use serde::Serialize;

use super::diagnostics::{Convergence, Sample, Scores};
use super::draws::Draws;
use crate::model::{Assessment, Quantity};
use crate::sampler::{CHAINS, SWEEPS_PER_DRAW};

const READY_ESS: f64 = 400.0;
const READY_RHAT: f64 = 1.05;
const FIRST_CHECKPOINT: usize = 96;
/// A run that needs more sweeps than this for each effective draw is given up.
const PATIENCE: f64 = 1500.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Stage {
    /// Not to be trusted yet.
    Sampling,
    /// Converged, and on the way to the target ESS.
    Refining,
    Finished,
    GaveUp,
}

/// The verdict at a checkpoint, on the worst of every r, K and depletion.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Progress {
    pub stage: Stage,
    pub ess: f64,
    pub rhat: f64,
    /// Kept draws, over all chains.
    pub draws: usize,
}

/// Verdicts fall at checkpoints that depend on the draws alone. So the finished result
/// is the same however the chains are shared out, and however far one runs ahead.
#[derive(Debug)]
pub(crate) struct Run {
    pub(super) model: Assessment,
    pub(super) quantities: Vec<Quantity>,
    target_ess: f64,
    draws: Draws,
    /// Draws a chain at the last checkpoint and at the next.
    length: usize,
    checkpoint: usize,

    /// The main quantities at the last checkpoint.
    pub(super) judged: Vec<(Sample, Convergence)>,
    progress: Progress,
}

impl Run {
    pub(crate) fn new(model: Assessment, target_ess: f64) -> Self {
        let quantities = model.quantities();
        Self {
            draws: Draws::new(quantities.len()),
            model,
            quantities,
            target_ess,
            length: 0,
            checkpoint: FIRST_CHECKPOINT,

            judged: Vec::new(),
            progress: Progress { stage: Stage::Sampling, ess: 0.0, rhat: f64::INFINITY, draws: 0 },
        }
    }

    pub(crate) fn progress(&self) -> Progress {
        self.progress
    }

    pub(crate) fn is_over(&self) -> bool {
        matches!(self.progress.stage, Stage::Finished | Stage::GaveUp)
    }

    /// How many more values the slowest chain owes before the next checkpoint.
    pub(crate) fn values_wanted(&self) -> usize {
        let slowest = self.draws.received().into_iter().min().unwrap_or(0);
        self.checkpoint.saturating_sub(slowest) * self.quantities.len()
    }

    /// Takes a chain's next draws, and tells whether that brought a new verdict.
    pub(crate) fn append(&mut self, chain: usize, rows: &[f64]) -> bool {
        if self.is_over() {
            return false;
        }
        self.draws.append(chain, rows);
        let before = self.length;
        while !self.is_over() && self.values_wanted() == 0 {
            self.judge();
        }
        self.length > before
    }

    /// One quantity up to the last checkpoint, chain after chain.
    pub(crate) fn column(&self, column: usize) -> Vec<f64> {
        self.draws.column(column, self.length)
    }

    pub(super) fn scores(&self) -> Scores {
        Scores::new(CHAINS * self.draws.rows(self.length))
    }

    fn judge(&mut self) {
        self.length = self.checkpoint;
        let (scores, draws) = (self.scores(), CHAINS * self.draws.rows(self.length));
        self.judged.clear();
        let (mut ess, mut rhat) = (f64::INFINITY, 0.0_f64);
        for column in (0..self.quantities.len()).filter(|&column| self.quantities[column].is_main()) {
            let sample = Sample::new(self.draws.column(column, self.length), CHAINS);
            let convergence = sample.convergence(&scores);
            // Draws that never moved have no diagnostics, which must not pass for good ones.
            ess = ess.min(if convergence.bulk_ess.is_nan() { 0.0 } else { convergence.bulk_ess });
            rhat = rhat.max(if convergence.rhat.is_nan() { f64::INFINITY } else { convergence.rhat });
            self.judged.push((sample, convergence));
        }
        let sweeps = (CHAINS * SWEEPS_PER_DRAW * self.length) as f64;
        let converged = ess >= READY_ESS && rhat <= READY_RHAT;
        let stage = match converged {
            true if ess >= self.target_ess => Stage::Finished,
            _ if sweeps > PATIENCE * ess.min(self.target_ess).max(READY_ESS) => Stage::GaveUp,
            true => Stage::Refining,
            false => Stage::Sampling,
        };
        self.progress = Progress { stage, ess, rhat, draws };
        let goal = if converged { self.target_ess } else { READY_ESS };
        self.checkpoint =
            (self.length as f64 * (1.05 * goal / ess).clamp(1.1, if converged { 2.0 } else { 3.0 })) as usize;
        // Thinned ahead of time, so that memory never holds more than this.
        let capacity = (500_000 / self.quantities.len()).min(4096).max(self.target_ess as usize * 3 / 4).max(1000);
        while !self.is_over() && self.draws.rows(self.checkpoint) > capacity {
            self.draws.thin();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Example;
    use crate::math::Random;

    fn verdict(mut value: impl FnMut(usize) -> f64) -> Progress {
        let example = Example::named("scalloped-hammerhead").unwrap();
        let mut run = Run::new(Assessment::new(example.data(), example.settings()).unwrap(), 1000.0);
        while !run.is_over() {
            let wanted = run.values_wanted();
            for chain in 0..CHAINS {
                run.append(chain, &(0..wanted).map(|_| value(chain)).collect::<Vec<_>>());
            }
        }
        run.progress()
    }

    #[test]
    fn independent_draws_finish_soon_after_the_target() {
        let mut random = Random::new(1, 0);
        let progress = verdict(|_| random.normal());
        assert_eq!(progress.stage, Stage::Finished);
        assert!(progress.ess >= 1000.0 && progress.draws < 2000, "{progress:?}");
    }

    #[test]
    fn chains_that_disagree_or_never_move_are_given_up() {
        let mut random = Random::new(1, 0);
        assert_eq!(verdict(|chain| random.normal() + chain as f64).stage, Stage::GaveUp);
        assert_eq!(verdict(|_| 1.0).stage, Stage::GaveUp);
    }
}
