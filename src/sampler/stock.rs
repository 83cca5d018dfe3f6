//! One stock's state, and the proposals that moves of all kinds are built from.

use super::deterministic::Trajectories;
use super::dynamics::{Jump, Parameters};
use super::group::StockPrior;
use super::indices::Indices;
use super::newton::{Approximation, Around};
use super::path::{Point, Prediction, Shape};
use super::target::StockTarget;
use super::tuning::Spread;
use crate::math::RandomLanes;
use crate::math::lanes::{self, LANES, Lanes, Mask, ZERO};

/// Below this process variance a path is tied so closely to its parameters that they must move together.
const SMOOTH_BELOW: f64 = 0.03;

#[derive(Debug, Clone)]
pub(super) struct StockState {
    pub point: Point,
    pub shape: Shape,
    /// Made afresh by the moves of the path, and out of date after those of the parameters.
    pub prediction: Prediction,
    pub indices: Indices,
    /// Standard normal; empty without catch error.
    pub catch_errors: Vec<Lanes>,
    pub approximation: Approximation,
    pub staged: Staged,
    pub trajectories: Trajectories,
    /// Of r, ln K, the level and the ln process variance.
    pub spread: Spread<4>,
    /// Of ln m, r, ln K and the level, where the shape is estimated.
    pub m_spread: Spread<4>,
    /// These two steer the moves. They change only at a tuning, never with the present state.
    pub smooth: bool,
    pub usual_r: f64,
}

/// The proposal that waits for its verdict.
#[derive(Debug, Clone)]
pub(super) struct Staged {
    pub point: Point,
    /// Whether `shape` is part of it.
    reshaped: bool,
    /// Its catches are the present ones, unless the move is of them.
    pub shape: Shape,
    pub prediction: Prediction,
}

impl StockState {
    pub(super) fn new(target: &StockTarget) -> Self {
        let years = target.states();
        let point = Point::default();
        Self {
            point,
            shape: Shape::new(target),
            prediction: Prediction::new(years),
            indices: Indices::new(target),
            catch_errors: vec![ZERO; if target.model.catch_error.is_on() { target.model.years() } else { 0 }],
            approximation: Approximation::new(years),
            staged: Staged { point, reshaped: false, shape: Shape::new(target), prediction: Prediction::new(years) },
            trajectories: Trajectories::new(&target.model),
            spread: Spread::new([0.1, 0.3, 0.3, 0.5]),
            m_spread: Spread::new([0.3, 0.1, 0.3, 0.3]),
            smooth: false,
            usual_r: 0.2,
        }
    }

    /// Only the sum of level and shape has a meaning, so left alone they would drift apart and lose their digits.
    pub(super) fn recentre(&mut self) {
        // By whole numbers, so that a path which stands still gathers no rounding errors.
        let first = self.shape.ln_n[0].round_ties_even();
        self.shape.ln_n.iter_mut().for_each(|ln_n| *ln_n -= first);
        self.indices.each.iter_mut().for_each(|index| index.ln_q += first);
        self.point.parameters.level += first;
        self.shape.exponentiate();
    }

    pub(super) fn observe(&mut self, target: &StockTarget) {
        let parameters @ Parameters { r, ln_k, level, ln_m, ln_variance, .. } = self.point.parameters;
        let point = if target.model.is_deterministic() {
            let ln_last = level + self.shape.ln_last();
            [r, ln_last - self.shape.start(&parameters), ln_last, ZERO]
        } else {
            [r, ln_k, level + self.indices.height(&self.shape.ln_n), ln_variance]
        };
        for lane in 0..LANES {
            let point @ [r, ln_k, level, _] = point.map(|value| lanes::get(value, lane));
            self.spread.observe(point);
            target.m.inspect(|_| self.m_spread.observe([lanes::get(ln_m, lane), r, ln_k, level]));
        }
    }

    pub(super) fn tune(&mut self) {
        self.indices.tune();
        self.spread.tune();
        self.m_spread.tune();
        self.smooth = self.spread.mean()[3] < SMOOTH_BELOW.ln();
        self.usual_r = self.spread.mean()[0];
    }

    /// A jump along one axis of the parameters' marginal posterior. The first is r, with the rest as they go with it.
    #[inline(always)]
    pub(super) fn along(&self, axis: usize, size: Lanes) -> Jump {
        let [r, ln_k, level, ln_variance] = self.spread.axis(axis).map(|slope| lanes::splat(slope) * size);
        Jump { r, ln_k, level, ln_m: ZERO, ln_variance: Some(ln_variance) }
    }

    /// A jump of the shape, with the rest as they go with it.
    pub(super) fn along_m(&self, size: Lanes) -> Jump {
        let [ln_m, r, ln_k, level] = self.m_spread.axis(0).map(|slope| lanes::splat(slope) * size);
        Jump { r, ln_k, level, ln_m, ln_variance: None }
    }

    /// Proposes a jump that keeps the path's shape. Gives the ln ratio of all but the parameters' priors.
    #[inline(never)]
    pub(super) fn stage(&mut self, target: &StockTarget, jump: Jump) -> Lanes {
        self.staged.reshaped = target.model.is_deterministic();
        if self.staged.reshaped {
            let Staged { point, shape, .. } = &mut self.staged;
            let ln_jacobian = self.trajectories.jump(target, (&self.point, &self.shape), jump, (point, shape));
            return ln_jacobian + self.ln_reshaped_ratio();
        }
        self.staged.point = Point::of(&self.shape, target, self.point.parameters.after(jump));
        self.staged.point.ln_density - self.point.ln_density
    }

    /// Proposes to stay, while something else moves.
    pub(super) fn stage_nothing(&mut self) -> Lanes {
        (self.staged.point, self.staged.reshaped) = (self.point, false);
        ZERO
    }

    /// As `stage`, but with the whole path drawn afresh to suit the new parameters.
    #[inline(never)]
    pub(super) fn stage_with_path(&mut self, target: &StockTarget, jump: Jump, random: &mut RandomLanes) -> Lanes {
        if target.model.is_deterministic() {
            return self.stage(target, jump);
        }
        let Staged { point, reshaped, shape, prediction } = &mut self.staged;
        let (old, new) = (&self.point.parameters, &self.point.parameters.after(jump));
        let years = 0..target.states();
        let evidence = &self.indices.evidence;
        prediction.make(&self.shape, &shape.catch, target, new);
        let around = Around { target, parameters: new, shape: &self.shape, prediction, evidence };
        let forward = self.approximation.propose(around, &mut shape.ln_n, years.clone(), 1.0, random);
        shape.exponentiate();
        (*point, *reshaped) = (Point::of(shape, target, *new), true);
        prediction.make(shape, &self.shape.catch, target, old);
        let around = Around { target, parameters: old, shape, prediction, evidence };
        let backward = self.approximation.ln_proposal(around, &self.shape.ln_n, years, 1.0);
        self.ln_reshaped_ratio() + backward - forward
    }

    /// As `stage`, with each year's ln N shifted too. It needs process error.
    pub(super) fn stage_shifted(
        &mut self,
        target: &StockTarget,
        jump: Jump,
        shifts: impl Iterator<Item = Lanes>,
    ) -> Lanes {
        let Staged { point, reshaped, shape, .. } = &mut self.staged;
        shape.ln_n.iter_mut().zip(&self.shape.ln_n).zip(shifts).for_each(|((new, old), shift)| *new = *old + shift);
        shape.exponentiate();
        (*point, *reshaped) = (Point::of(shape, target, self.point.parameters.after(jump)), true);
        self.ln_reshaped_ratio()
    }

    /// As `stage`, for a new process variance with the innovations in proportion. It needs `prediction` up to date.
    #[inline(never)]
    pub(super) fn stage_stretched(&mut self, target: &StockTarget, ln_factor: Lanes) -> Lanes {
        let Staged { point, reshaped, shape, .. } = &mut self.staged;
        let old = &self.point.parameters;
        let ln_jacobian = shape.stretch_from(&self.shape, &self.prediction, target, old, 0.5 * ln_factor);
        // q follows the mean change of the observed years, which therefore passes from the shape to the level.
        let weights = self.indices.evidence.precision.iter().copied();
        let changes = shape.ln_n.iter().zip(&self.shape.ln_n).zip(weights.clone());
        let total = lanes::sum(weights).fast_max(Lanes::splat(f32::MIN_POSITIVE));
        let level = lanes::sum(changes.map(|((&new, &old), weight)| weight * (new - old))) / total;
        let factor = lanes::exp(-level);
        shape.ln_n.iter_mut().zip(&mut shape.n).for_each(|(ln_n, n)| (*ln_n, *n) = (*ln_n - level, *n * factor));
        let new = old.after(Jump { level, ln_variance: Some(ln_factor), ..Jump::default() });
        let squares = self.point.squares * (new.variance / old.variance);
        (*point, *reshaped) = (Point::new(shape, target, new, squares, shape.ln_start(target, &new)), true);
        ln_jacobian + self.ln_reshaped_ratio()
    }

    fn ln_reshaped_ratio(&self) -> Lanes {
        let (evidence, old, new) = (&self.indices.evidence, &self.shape.ln_n, &self.staged.shape.ln_n);
        let gain = lanes::sum(evidence.gains(old, new)) + lanes::sum(evidence.step_gains(old, new));
        self.staged.point.ln_density - self.point.ln_density + gain
    }

    #[inline(always)]
    pub(super) fn accept_staged(&mut self, accepted: Mask) {
        self.point.take(accepted, &self.staged.point);
        if self.staged.reshaped {
            self.shape.take(accepted, &self.staged.shape, 0..self.staged.shape.n.len());
        }
    }

    pub(super) fn ln_prior(&self, prior: StockPrior) -> Lanes {
        self.ln_prior_of(prior, &self.point.parameters)
    }

    pub(super) fn ln_staged_prior(&self, prior: StockPrior) -> Lanes {
        self.ln_prior_of(prior, &self.staged.point.parameters)
    }

    #[inline(never)]
    fn ln_prior_of(&self, prior: StockPrior, parameters: &Parameters) -> Lanes {
        let target = prior.own();
        let indices = self.indices.each.iter().zip(&target.indices);
        let q = lanes::sum(indices.map(|(index, data)| prior.ln_q(data, index.ln_q - parameters.level)));
        let variance =
            target.process_variance.as_ref().map_or(ZERO, |variance| variance.ln_kernel(parameters.ln_variance));
        let m = target.m.as_ref().map_or(ZERO, |m| m.ln_kernel(parameters.ln_m));
        prior.ln_r(parameters.r) + prior.ln_k(parameters.ln_k) + q + variance + m
    }
}
