//! The true catches, where they differ from the recorded ones.
//!
//! Both moves keep part of each error and draw the rest afresh (Crank-Nicolson), so the errors' prior is in no verdict.

use super::dynamics::{Dynamics, Jump};
use super::path::Point;
use super::stock::StockState;
use super::target::StockTarget;
use super::tuning::Step;
use crate::math::RandomLanes;
use crate::math::lanes::{self, IMPOSSIBLE, Lanes, ONE, ZERO, splat, square};

pub(super) fn true_catch(target: &StockTarget, year: usize, error: Lanes) -> Lanes {
    let law = target.model.catch_error;
    target.catch[year] * lanes::exp(splat(law.sd) * if law.under_reported { error.abs() } else { error })
}

#[derive(Debug, Clone)]
pub(super) struct CatchMoves {
    boldness: Step,
    proposed: Vec<Lanes>,
}

impl CatchMoves {
    pub(super) fn new() -> Self {
        Self { boldness: Step::redrawing_boldness(), proposed: Vec::new() }
    }

    pub(super) fn tune(&mut self) {
        self.boldness.tune();
    }

    fn draw_noise(&mut self, state: &StockState, random: &mut RandomLanes) {
        self.proposed.resize(state.catch_errors.len(), ZERO);
        random.fill_normal(&mut self.proposed);
    }

    /// Given the path, the years are independent, and each has its own verdict. It keeps the innovations up to date.
    #[inline(never)]
    pub(super) fn update_each(&mut self, state: &mut StockState, target: &StockTarget, random: &mut RandomLanes) {
        self.draw_noise(state, random);
        let StockState { point, shape, prediction, catch_errors, staged, .. } = state;
        let parameters = point.parameters;
        let dynamics = Dynamics::new(target, &parameters);
        let weight = 0.5 / parameters.variance;
        // A step that moves the innovation by two process sds, for a catch that is all of next year's N.
        let reach =
            2.0 * parameters.variance.sqrt() * lanes::exp(parameters.level) / splat(target.model.catch_error.sd);
        for (year, (error, noise)) in catch_errors.iter_mut().zip(&self.proposed).enumerate() {
            let (n, ln_n) = (shape.n[year], shape.ln_n[year]);
            let next = shape.n.get(year + 1);
            let boldness = next.map_or(ONE, |next| (reach * *next / target.catch[year]).fast_min(ONE));
            let new_error = (1.0 - square(boldness)).sqrt() * *error + boldness * *noise;
            let catch = true_catch(target, year, new_error);
            let expected = dynamics.expected(n, dynamics.growth(n, ln_n), catch);
            let innovation = shape.ln_n.get(year + 1).map(|ln_next| *ln_next - lanes::ln(expected));
            let mut gain = match innovation {
                Some(new) => weight * (square(prediction.innovations[year + 1]) - square(new)),
                None => expected.simd_gt(ZERO).bitselect(ZERO, IMPOSSIBLE),
            };
            for prior in target.status.iter().filter(|prior| prior.year == year) {
                gain += prior.penalty(&parameters, ln_n, shape.catch[year]) - prior.penalty(&parameters, ln_n, catch);
            }
            let accepted = random.accepts(gain);
            lanes::take(accepted, error, new_error);
            lanes::take(accepted, &mut shape.catch[year], catch);
            innovation.inspect(|new| lanes::take(accepted, &mut prediction.innovations[year + 1], *new));
        }
        staged.shape.catch.copy_from_slice(&shape.catch);
        *point = Point::new(shape, target, parameters, prediction.squares(), point.ln_start);
    }

    /// A smooth path pins the catches, so they also move all at once, with a path to suit.
    /// `ln_prior_ratio` is that of the staged parameters: without process error, K follows the catches.
    #[inline(never)]
    pub(super) fn update_with_path(
        &mut self,
        state: &mut StockState,
        target: &StockTarget,
        ln_prior_ratio: impl Fn(&StockState) -> Lanes,
        random: &mut RandomLanes,
    ) {
        self.draw_noise(state, random);
        let boldness = self.boldness.size as f32;
        let persistence = (1.0 - boldness * boldness).sqrt();
        for (year, (new, old)) in self.proposed.iter_mut().zip(&state.catch_errors).enumerate() {
            *new = persistence * *old + boldness * *new;
            state.staged.shape.catch[year] = true_catch(target, year, *new);
        }
        let ln_ratio = state.stage_with_path(target, Jump::default(), random) + ln_prior_ratio(state);
        let accepted = self.boldness.verdicts(ln_ratio, random);
        state.accept_staged(accepted);
        lanes::take_all(accepted, &mut state.catch_errors, &self.proposed);
        lanes::take_all(accepted, &mut state.shape.catch, &state.staged.shape.catch);
        state.staged.shape.catch.copy_from_slice(&state.shape.catch);
    }
}
