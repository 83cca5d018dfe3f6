//! Moves that forget where a stock stood. Its parameters are drawn afresh from the likeness of its posterior, and
//! its path to suit them. These cross between modes, and come back at once from a long excursion.

use super::group::StockPrior;
use super::mixture::{Mixture, Visit};
use super::newton::Around;
use super::path::Point;
use super::stock::StockState;
use super::target::StockTarget;
use crate::math::RandomLanes;
use crate::math::lanes::{self, LANES, Lanes, ZERO};

const MOST_VISITS: usize = 640;
/// About a cold warm-up's, so that each chain has settled in the mode that its start leads to.
const LEAST_VISITS: usize = 220;
/// The starts themselves say little about the posterior.
const FIRST_SEEN: usize = 5;

/// Where a leap's path comes from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Leap {
    /// The Gaussian that approximates the path's posterior. It suits a path that is smooth or well observed.
    Fitted,
    /// Forwards, as the prior has it. It suits a path that the indices hardly see.
    Simulated,
}

impl Leap {
    pub(super) const ALL: [Self; 2] = [Self::Fitted, Self::Simulated];

    /// Of so many tries in a row, in sweeps of the stock's other moves. The present state is weighed like a try.
    pub(super) fn cost(self, tries: usize) -> f64 {
        (1 + tries) as f64 * if self == Self::Fitted { 0.12 } else { 0.08 }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Leaps {
    layout: [bool; 4],
    /// Spread evenly over the past: one in every `stride` of the states seen.
    visits: Vec<Visit>,
    stride: usize,
    seen: usize,
    learnt_at: usize,
    mixture: Option<Mixture>,
    candidate: StockState,
    coordinates: Vec<Lanes>,
}

/// What decides the meaning of the coordinates.
fn layout(prior: StockPrior) -> [bool; 4] {
    let target = prior.own();
    [is_in_logs(prior), target.process_variance.is_some(), target.m.is_some(), target.index_variance.is_some()]
}

/// r is moved as a logarithm where it cannot be negative.
fn is_in_logs(prior: StockPrior) -> bool {
    if prior.target.r_mean.is_some() { prior.group.r.is_lognormal } else { prior.own().model.r.is_positive() }
}

/// Those of the dynamics come first, and their number is given. Each q is that of N itself, whatever the level.
fn read(state: &StockState, prior: StockPrior, coordinates: &mut Vec<Lanes>) -> usize {
    let (own, target) = (&state.point.parameters, prior.own());
    coordinates.clear();
    coordinates.extend([if is_in_logs(prior) { lanes::ln(own.r) } else { own.r }, own.ln_k]);
    coordinates.extend(target.process_variance.map(|_| own.ln_variance));
    coordinates.extend(target.m.map(|_| own.ln_m));
    let of_dynamics = coordinates.len();
    for index in &state.indices.each {
        coordinates.push(index.ln_q - own.level);
        coordinates.extend(target.index_variance.map(|_| index.ln_variance));
    }
    of_dynamics
}

/// What has no coordinate among these stays as it is.
fn write(state: &mut StockState, prior: StockPrior, coordinates: &[Lanes]) {
    let (own, target) = (&mut state.point.parameters, prior.own());
    own.r = if is_in_logs(prior) { lanes::exp(coordinates[0]) } else { coordinates[0] };
    own.ln_k = coordinates[1];
    let mut rest = coordinates[2..].iter().copied();
    if let Some(ln_variance) = target.process_variance.and_then(|_| rest.next()) {
        (own.ln_variance, own.variance) = (ln_variance, lanes::exp(ln_variance));
    }
    own.ln_m = target.m.and_then(|_| rest.next()).unwrap_or(own.ln_m);
    for index in &mut state.indices.each {
        index.ln_q = rest.next().map_or(index.ln_q, |ln_q| ln_q + own.level);
        if let Some(ln_variance) = target.index_variance.and_then(|_| rest.next()) {
            (index.ln_variance, index.variance) = (ln_variance, lanes::exp(ln_variance));
        }
    }
}

impl Leaps {
    pub(super) fn new(prior: StockPrior) -> Self {
        Self {
            layout: layout(prior),
            visits: Vec::new(),
            stride: 1,
            seen: 0,
            learnt_at: 0,
            mixture: None,
            candidate: StockState::new(prior.own()),
            coordinates: Vec::new(),
        }
    }

    /// Under new priors some of the past is kept, since it knows the modes.
    pub(super) fn retarget(&mut self, prior: StockPrior) {
        if self.layout != layout(prior) {
            *self = Self::new(prior);
        }
        while self.visits.len() > MOST_VISITS / 4 {
            self.thin();
        }
        (self.stride, self.seen, self.learnt_at) = (1, 0, LEAST_VISITS / LANES);
    }

    fn thin(&mut self) {
        let mut is_kept = (0..).map(|count: usize| (count / LANES).is_multiple_of(2));
        self.visits.retain(|_| is_kept.next() == Some(true));
        self.stride *= 2;
    }

    pub(super) fn observe(&mut self, state: &StockState, prior: StockPrior) {
        self.seen += 1;
        if self.seen < FIRST_SEEN || !self.seen.is_multiple_of(self.stride) || prior.own().model.is_deterministic() {
            return;
        }
        read(state, prior, &mut self.coordinates);
        let level = state.point.parameters.level;
        self.visits.extend((0..LANES).map(|lane| Visit {
            coordinates: self.coordinates.iter().map(|value| value.as_array()[lane]).collect(),
            path: state.shape.ln_n.iter().map(|ln_n| (*ln_n + level).as_array()[lane]).collect(),
        }));
        if self.visits.len() > MOST_VISITS {
            self.thin();
        }
    }

    /// Leaps that are hardly tried are not worth learning often.
    pub(super) fn tune(&mut self, are_idle: bool) {
        if self.visits.len() >= LEAST_VISITS && 2 * self.seen >= self.learnt_at * if are_idle { 8 } else { 3 } {
            self.mixture = Some(Mixture::new(&self.visits));
            self.learnt_at = self.seen;
        }
    }

    pub(super) fn is_ready(&self) -> bool {
        self.mixture.is_some()
    }

    /// Tells how many of the tries were taken, on average over the chains.
    #[inline(never)]
    pub(super) fn attempt(
        &mut self,
        leap: Leap,
        tries: usize,
        state: &mut StockState,
        prior: StockPrior,
        random: &mut RandomLanes,
    ) -> f64 {
        let Self { mixture: Some(mixture), candidate, coordinates, .. } = self else { return 0.0 };
        let mut taken = 0;
        let of_dynamics = read(state, prior, coordinates);
        let coordinates = if leap == Leap::Fitted { &mut coordinates[..] } else { &mut coordinates[..of_dynamics] };
        let mut present = weigh(leap, state, prior, coordinates, mixture, None);
        candidate.point = state.point;
        candidate.shape.catch.copy_from_slice(&state.shape.catch);
        candidate.indices.take(!ZERO, &state.indices);
        for _ in 0..tries {
            mixture.draw(coordinates, random);
            write(candidate, prior, coordinates);
            let proposed = weigh(leap, candidate, prior, coordinates, mixture, Some(random));
            let accepted = random.accepts(proposed - present);
            taken += accepted.to_bitmask().count_ones();
            lanes::take(accepted, &mut present, proposed);
            state.point.take(accepted, &candidate.point);
            state.shape.take(accepted, &candidate.shape, 0..candidate.shape.n.len());
            state.indices.take(accepted, &candidate.indices);
        }
        state.indices.refresh(prior.own());
        f64::from(taken) / LANES as f64
    }
}

/// The ln posterior density of a state, over that of proposing it. With `random` its path is first drawn.
fn weigh(
    leap: Leap,
    state: &mut StockState,
    prior: StockPrior,
    coordinates: &[Lanes],
    mixture: &mut Mixture,
    random: Option<&mut RandomLanes>,
) -> Lanes {
    let ln_likeness = mixture.locate(coordinates);
    let of_path = match leap {
        Leap::Fitted => fitted(state, prior.own(), mixture, random),
        Leap::Simulated => simulated(state, prior.own(), random),
    };
    let ln_jacobian = if is_in_logs(prior) { coordinates[0] } else { ZERO };
    of_path + state.ln_prior(prior) + ln_jacobian - ln_likeness
}

/// The ln density of the path and the indices, over that of proposing the path.
#[inline(never)]
fn fitted(
    state: &mut StockState,
    target: &StockTarget,
    mixture: &mut Mixture,
    random: Option<&mut RandomLanes>,
) -> Lanes {
    let StockState { point, shape, staged, approximation, indices, .. } = state;
    let parameters = &{ point.parameters };
    let years = 0..target.states();
    indices.refresh(target);
    staged.shape.ln_n.fill(-parameters.level);
    mixture.add_path(&mut staged.shape.ln_n);
    staged.shape.exponentiate();
    staged.prediction.make(&staged.shape, &shape.catch, target, parameters);
    let around = Around {
        target,
        parameters,
        shape: &staged.shape,
        prediction: &staged.prediction,
        evidence: &indices.evidence,
    };
    let ln_proposal = match random {
        Some(random) => {
            let ln_proposal = approximation.propose(around, &mut shape.ln_n, years, 1.0, random);
            shape.exponentiate();
            *point = Point::of(shape, target, *parameters);
            ln_proposal
        }
        None => approximation.ln_proposal(around, &shape.ln_n, years, 1.0),
    };
    point.ln_density + indices.ln_density(target, &shape.ln_n) - ln_proposal
}

/// The same, for a path from the prior and each q from its likelihood.
#[inline(never)]
fn simulated(state: &mut StockState, target: &StockTarget, mut random: Option<&mut RandomLanes>) -> Lanes {
    let StockState { point, shape, indices, .. } = state;
    let parameters = &{ point.parameters };
    let spread = target.start.variance + parameters.variance;
    if let Some(random) = &mut random {
        let start = target.start.mean + spread.sqrt() * random.normal();
        let squares = shape.simulate(target, parameters, start, random);
        *point = Point::new(shape, target, *parameters, squares, shape.ln_start(target, parameters));
    }
    let ln_start = -0.5 * (lanes::square(shape.start(parameters) - target.start.mean) / spread + lanes::ln(spread));
    let ln_steps = -0.5 * ((target.states() - 1) as f32 * parameters.ln_variance + point.squares / parameters.variance);
    point.ln_density - ln_start - ln_steps + indices.ln_likelihood_of_shape(target, &shape.ln_n, random)
}
