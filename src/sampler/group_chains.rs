//! The four chains of one group of stocks. Where nothing is pooled, all stocks count as one group.

use super::CHAINS;
use super::drift::Drift;
use super::effort::{Effort, watched};
use super::group::{Group, Pool, StockPrior};
use super::group_moves::{GroupMoves, GroupSteps};
use super::leaps::{Leap, Leaps};
use super::pace::Pace;
use super::start::Start;
use super::stock::StockState;
use super::stock_moves::StockMoves;
use super::target::Target;
use crate::error::Result;
use crate::math::lanes::{ZERO, get};
use crate::math::{Random, RandomLanes, elementary};
use crate::model::{Assessment, Curve, Kind, Pooled, Quantity};

#[derive(Debug, Clone)]
pub(super) struct GroupChains {
    model: Assessment,
    pub target: Target,
    random: RandomLanes,
    /// For what is done a chain at a time.
    each_random: [Random; CHAINS],
    group: Group,
    proposed_group: Group,
    group_steps: GroupSteps,
    pub stocks: Vec<StockState>,
    stock_moves: Vec<StockMoves>,
    leaps: Vec<Leaps>,
    drifts: Vec<Drift>,
    paces: Vec<Pace>,
    efforts: Vec<Effort>,
}

impl GroupChains {
    pub(super) fn new(whole: &Assessment, place: usize) -> Result<Self> {
        let model = whole.of_group(place);
        // Far apart, so that the next seed does not give another group's numbers.
        let seed = model.seed.wrapping_add(0x9e37_79b9_u32.wrapping_mul(place as u32));
        let target = Target::new(&model);
        let group = Group {
            r: Pool { mean: ZERO, cv: ZERO, is_lognormal: model.pools_ln_r },
            ln_k_mean: ZERO,
            k_cv: ZERO,
            ln_tops: vec![ZERO; model.stocks.len()],
            ln_q_means: vec![ZERO; model.surveys.len()],
            q_cv: ZERO,
        };
        let leaps = (0..model.stocks.len())
            .map(|stock| Leaps::new(StockPrior { target: &target, group: &group, stock }))
            .collect();
        let mut chains = Self {
            random: RandomLanes::new(seed),
            each_random: std::array::from_fn(|chain| Random::new(seed, chain as u32)),
            proposed_group: group.clone(),
            group,
            group_steps: GroupSteps::new(),
            stocks: target.stocks.iter().map(StockState::new).collect(),
            stock_moves: vec![StockMoves::new(); model.stocks.len()],
            leaps,
            drifts: target.stocks.iter().map(Drift::new).collect(),
            paces: vec![Pace::new(); model.stocks.len()],
            efforts: vec![Effort::new(); model.stocks.len()],
            model,
            target,
        };
        (0..CHAINS).try_for_each(|lane| chains.start(lane).cold())?;
        Ok(chains)
    }

    /// For a model that differs only in its priors. Tells whether a chain had to move.
    pub(super) fn retarget(&mut self, model: Assessment) -> Result<bool> {
        self.target = Target::new(&model);
        self.model = model;
        for (stock, leaps) in self.leaps.iter_mut().enumerate() {
            leaps.retarget(StockPrior { target: &self.target, group: &self.group, stock });
        }
        self.stocks.iter_mut().for_each(|stock| stock.spread.forget_to(200.0));
        self.drifts.iter_mut().for_each(|drift| drift.tune(0.1));
        (0..CHAINS).try_fold(false, |moved, lane| self.start(lane).repair().map(|own| moved | own))
    }

    fn start(&mut self, lane: usize) -> Start<'_> {
        let Self { model, target, group, stocks, each_random, .. } = self;
        Start { model, target, group, stocks, lane, random: &mut each_random[lane] }
    }

    pub(super) fn sweep(&mut self) {
        let (target, random) = (&self.target, &mut self.random);
        for (stock, (state, moves)) in self.stocks.iter_mut().zip(&mut self.stock_moves).enumerate() {
            let prior = StockPrior { target, group: &self.group, stock };
            let (leaps, pace) = (&mut self.leaps[stock], &mut self.paces[stock]);
            for _ in 0..self.efforts[stock].sweeps.due() {
                let from = watched(state);
                moves.sweep(state, prior, random);
                pace.swept(from, state);
                for leap in Leap::ALL {
                    let tries = pace.tries[leap as usize].due();
                    if tries > 0 && leaps.is_ready() {
                        let from = watched(state);
                        let taken = leaps.attempt(leap, tries, state, prior, random);
                        pace.leapt(leap, (tries, taken), from, state);
                    }
                }
            }
        }
        let (mut moves, steps) = self.group_moves();
        moves.sweep(steps);
    }

    pub(super) fn group_moves(&mut self) -> (GroupMoves<'_>, &mut GroupSteps) {
        let Self { target, group, proposed_group: proposed, stocks, drifts, random, group_steps, .. } = self;
        (GroupMoves { target, group, proposed, stocks, drifts, random }, group_steps)
    }

    /// Shows the present state to what is learnt from the past.
    pub(super) fn observe(&mut self, is_drawn: bool) {
        for (stock, (state, effort)) in self.stocks.iter_mut().zip(&mut self.efforts).enumerate() {
            let prior = StockPrior { target: &self.target, group: &self.group, stock };
            state.recentre();
            state.observe(prior.own());
            self.leaps[stock].observe(state, prior);
            if is_drawn {
                effort.observe(watched(state));
            }
        }
        // In the warm-up too, since starts that still stand apart only make the pool seem slow.
        self.group_steps.carrying.observe([self.group.r.scaled(self.group.r.mean), self.group.r.cv, ZERO]);
        if is_drawn && self.target.r_mean.is_some() && self.stocks.iter().any(|state| state.smooth) {
            self.drifts.iter_mut().zip(&self.stocks).for_each(|(drift, state)| drift.observe(state, self.group.r));
        }
    }

    pub(super) fn tune(&mut self) {
        self.stocks.iter_mut().for_each(StockState::tune);
        self.stock_moves.iter_mut().for_each(StockMoves::tune);
        self.leaps.iter_mut().zip(&self.paces).for_each(|(leaps, pace)| leaps.tune(pace.is_idle()));
        self.paces.iter_mut().zip(&self.efforts).for_each(|(pace, effort)| pace.tune(effort));
        self.group_steps.tune();
        self.drifts.iter_mut().for_each(|drift| drift.tune(0.9));
        Effort::share_out(&mut self.efforts);
    }

    pub(super) fn append_path(&self, stock: usize, lane: usize, draws: &mut Vec<f64>) {
        let (state, target) = (&self.stocks[stock], &self.target.stocks[stock]);
        let scale = elementary::exp(get(state.point.parameters.level, lane) + target.ln_unit);
        draws.extend(state.shape.n.iter().map(|n| scale * get(*n, lane)));
        let catches = state.shape.catch.iter().take(state.catch_errors.len());
        draws.extend(catches.map(|catch| target.ln_unit.exp() * get(*catch, lane)));
    }

    /// `quantity` refers to this group's own stocks and surveys.
    pub(super) fn value(&mut self, quantity: Quantity, lane: usize) -> f64 {
        let group = &self.group;
        let own = |lanes| get(lanes, lane);
        match quantity {
            Quantity::Stock(stock, kind) => {
                let (StockState { point, shape, .. }, target) = (&self.stocks[stock], &self.target.stocks[stock]);
                let parameters = &point.parameters;
                let model = &target.model;
                let k = || elementary::exp(own(parameters.ln_k) + target.ln_unit);
                let m = || elementary::exp(own(parameters.ln_m));
                match kind {
                    Kind::R => own(parameters.r),
                    Kind::K => k(),
                    Kind::Depletion => {
                        own(shape.n[model.years() - 1]) * elementary::exp(own(parameters.level) - own(parameters.ln_k))
                    }
                    Kind::ProcessVariance => own(parameters.variance),
                    Kind::InitialDepletion => {
                        let start = own(shape.start(parameters));
                        let variance = own(parameters.variance);
                        model.p.draw_given_start(start, variance, &mut self.each_random[lane])
                    }
                    Kind::Msy if model.estimates_shape() => Curve::with_shape(m()).msy(own(parameters.r), k()),
                    Kind::Msy => model.curve.msy(own(parameters.r), k()),
                    Kind::Shape => m(),
                }
            }
            Quantity::Q { stock, index } => {
                let state = &self.stocks[stock];
                let unit = self.target.stocks[stock].indices[index].ln_q_unit;
                elementary::exp(own(state.indices.each[index].ln_q) - own(state.point.parameters.level) + unit)
            }
            Quantity::IndexVariance { stock, index } => own(self.stocks[stock].indices.each[index].variance),
            Quantity::Group(_, Pooled::RMean) => own(group.r.mean),
            Quantity::Group(_, Pooled::RCv) => own(group.r.cv),
            Quantity::Group(_, Pooled::KMean) => elementary::exp(own(group.ln_k_mean)),
            Quantity::Group(_, Pooled::KCv) => own(group.k_cv),
            Quantity::QMean { survey } => elementary::exp(own(group.ln_q_means[survey])),
            Quantity::Group(_, Pooled::QCv) => own(group.q_cv),
        }
    }
}
