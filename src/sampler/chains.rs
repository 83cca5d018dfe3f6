//! The four Markov chains of an assessment. Their caller drives the loop, and may change the priors between two sweeps.

use super::effort::Effort;
use super::group::{Group, Pool, StockPrior};
use super::group_moves::{GroupMoves, GroupSteps};
use super::start::Start;
use super::stock::StockState;
use super::stock_moves::StockMoves;
use super::target::Target;
use super::tuning::Schedule;
use super::{CHAINS, Markov};
use crate::error::Result;
use crate::math::lanes::{LANES, ZERO, get};
use crate::math::{Random, RandomLanes, elementary};
use crate::model::{Assessment, Curve, Kind, Quantity};

const COLD_WARM_UP: usize = 200;
const WARM_UP: usize = 60;
/// An effective draw takes some twenty sweeps, so more draws would cost time and tell little.
const SWEEPS_PER_DRAW: usize = 4;

const _: () = assert!(CHAINS == LANES);

#[derive(Debug, Clone)]
pub(crate) struct Chains {
    model: Assessment,
    target: Target,
    /// Each with its prior's bounds, which rounding must not pass.
    quantities: Vec<(Quantity, (f64, f64))>,
    random: RandomLanes,
    /// For what is done a chain at a time.
    each_random: [Random; CHAINS],
    group: Group,
    proposed_group: Group,
    group_steps: GroupSteps,
    stocks: Vec<StockState>,
    stock_moves: Vec<StockMoves>,
    efforts: Vec<Effort>,
    schedule: Schedule,
    warm_started: bool,
}

impl Chains {
    pub(crate) fn new(model: Assessment) -> Result<Self> {
        let target = Target::new(&model);
        let group = Group {
            r: Pool { mean: ZERO, cv: ZERO, is_lognormal: model.pools_ln_r },
            ln_k_mean: ZERO,
            k_cv: ZERO,
            ln_tops: vec![ZERO; model.stocks.len()],
            ln_q_means: vec![ZERO; model.surveys.len()],
            q_cv: ZERO,
        };
        let mut chains = Self {
            quantities: bounded_quantities(&model),
            random: RandomLanes::new(model.seed),
            each_random: std::array::from_fn(|chain| Random::new(model.seed, chain as u32)),
            proposed_group: group.clone(),
            group,
            group_steps: GroupSteps::new(),
            stocks: target.stocks.iter().map(StockState::new).collect(),
            stock_moves: vec![StockMoves::new(); model.stocks.len()],
            efforts: vec![Effort::new(); model.stocks.len()],
            schedule: Schedule::new(COLD_WARM_UP, SWEEPS_PER_DRAW),
            warm_started: false,
            model,
            target,
        };
        (0..CHAINS).try_for_each(|lane| chains.start(lane).cold())?;
        Ok(chains)
    }

    /// These chains under another model: from their present state and tuning if only priors differ, else from cold.
    pub(crate) fn retargeted(&self, model: Assessment) -> Result<Self> {
        if !model.differs_only_in_priors(&self.model) {
            return Self::new(model);
        }
        let quantities = bounded_quantities(&model);
        let target = Target::new(&model);
        let mut chains = Self { quantities, target, model, warm_started: true, ..self.clone() };
        let moved = (0..CHAINS).try_fold(false, |moved, lane| chains.start(lane).repair().map(|own| moved | own))?;
        chains.schedule = self.schedule.again(if moved { COLD_WARM_UP } else { WARM_UP });
        chains.stocks.iter_mut().for_each(|stock| stock.spread.forget_to(200.0));
        Ok(chains)
    }

    pub(crate) fn is_warm_started(&self) -> bool {
        self.warm_started
    }

    fn start(&mut self, lane: usize) -> Start<'_> {
        let Self { model, target, group, stocks, each_random, .. } = self;
        Start { model, target, group, stocks, lane, random: &mut each_random[lane] }
    }

    /// Appends one chain's draw: the quantities, and then each stock's path.
    #[inline(never)]
    fn draw(&mut self, lane: usize, draws: &mut Vec<f64>) {
        for column in 0..self.quantities.len() {
            let (quantity, (lower, upper)) = self.quantities[column];
            draws.push(self.value(quantity, lane).clamp(lower, upper));
        }
        for (state, target) in self.stocks.iter().zip(&self.target.stocks) {
            let scale = elementary::exp(get(state.point.parameters.level, lane) + target.ln_unit);
            draws.extend(state.shape.n.iter().map(|n| scale * get(*n, lane)));
            let catches = state.shape.catch.iter().take(state.catch_errors.len());
            draws.extend(catches.map(|catch| target.ln_unit.exp() * get(*catch, lane)));
        }
    }

    fn value(&mut self, quantity: Quantity, lane: usize) -> f64 {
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
            Quantity::RMean => own(group.r.mean),
            Quantity::RCv => own(group.r.cv),
            Quantity::KMean => elementary::exp(own(group.ln_k_mean)),
            Quantity::KCv => own(group.k_cv),
            Quantity::QMean { survey } => elementary::exp(own(group.ln_q_means[survey])),
            Quantity::QCv => own(group.q_cv),
        }
    }
}

impl Markov for Chains {
    fn sweep(&mut self, draws: &mut [Vec<f64>]) {
        let (target, random) = (&self.target, &mut self.random);
        for (stock, (state, moves)) in self.stocks.iter_mut().zip(&mut self.stock_moves).enumerate() {
            if self.efforts[stock].is_due() {
                moves.sweep(state, StockPrior { target, group: &self.group, stock }, random);
            }
        }
        GroupMoves {
            target,
            group: &mut self.group,
            proposed: &mut self.proposed_group,
            stocks: &mut self.stocks,
            random,
        }
        .sweep(&mut self.group_steps);

        let is_tuning_due = self.schedule.count_sweep();
        if self.schedule.ends_round() {
            for (state, target) in self.stocks.iter_mut().zip(&target.stocks) {
                state.recentre();
                state.observe(target);
            }
        }
        if is_tuning_due {
            self.stocks.iter_mut().for_each(StockState::tune);
            self.stock_moves.iter_mut().for_each(StockMoves::tune);
            self.group_steps.tune();
            Effort::share_out(&mut self.efforts);
        }
        if self.schedule.is_draw_due() {
            self.efforts.iter_mut().zip(&self.stocks).for_each(|(effort, state)| effort.observe(state));
            draws.iter_mut().enumerate().for_each(|(lane, draws)| self.draw(lane, draws));
        }
    }
}

fn bounded_quantities(model: &Assessment) -> Vec<(Quantity, (f64, f64))> {
    let bounded = |quantity: Quantity| {
        let (lower, upper) = quantity.bounds(model);
        (quantity, if quantity.is_logarithmic() { (lower.exp(), upper.exp()) } else { (lower, upper) })
    };
    model.quantities().into_iter().map(bounded).collect()
}

#[cfg(test)]
mod tests {
    use super::super::position::StockPosition;
    use super::*;
    use crate::model::options::{CatchError, Ratio, StatusPrior, Timing};
    use crate::{Dataset, Example, Model, Settings};

    #[test]
    fn some_chain_takes_a_boom_and_bust_for_the_stock_s_own_and_not_for_noise_in_the_index() {
        let row = |year: i32| format!("{year},100,{}\n", (1.6 * (0.7 * f64::from(year)).sin()).exp());
        let table = format!("year,catch,index\n{}", (1971..2021).map(row).collect::<String>());
        let data = Dataset::from_csv("cycles", &table).unwrap();
        for seed in 1..=20 {
            let model = Assessment::new(&data, &Settings::new(Model::M1).with_seed(seed)).unwrap();
            let mut chains = Chains::new(model).unwrap();
            let mut draws = vec![Vec::new(); CHAINS];
            (0..3 * COLD_WARM_UP).for_each(|_| chains.sweep(&mut draws));
            // The index's steps have a variance of 0.6, and the other mode has the prior's 0.003.
            let variances = chains.stocks[0].point.parameters.variance.to_array();
            assert!(variances.iter().any(|variance| *variance > 0.1), "seed {seed}: {variances:?}");
        }
    }

    #[test]
    fn chains_carry_on_from_any_options_to_any_others() {
        let data = Dataset::from_csv("cod", "year,catch,cpue\n2000,50,1\n2001,90,0.8\n2002,70,\n").unwrap();
        let random = &mut Random::new(1, 0);
        let mut model = || {
            let mut settings = Settings::new(Model::M2);
            let mut pick = |values: [f64; 3]| values[random.below(3)];
            settings.priors.catch_error =
                CatchError { sd: pick([0.0, 0.1, 0.9]), under_reported: pick([0.0, 0.0, 1.0]) > 0.0 };
            settings.priors.shape_sd = pick([0.0, 0.1, 0.9]);
            settings.timings = vec![Timing { stock: None, index: "cpue".into(), fraction: pick([0.0, 0.5, 1.0]) }];
            let prior = StatusPrior { stock: None, quantity: Ratio::FOverFmsy, year: 2002, median: 1.0, sd: 0.1 };
            settings.status_priors = vec![prior; pick([0.0, 1.0, 2.0]) as usize];
            Assessment::new(&data, &settings).unwrap()
        };
        let mut chains = Chains::new(model()).unwrap();
        let mut warm = 0;
        for _ in 0..150 {
            chains = chains.retargeted(model()).unwrap();
            warm += u32::from(chains.is_warm_started());
            let mut draws = vec![Vec::new(); CHAINS];
            while draws[0].is_empty() {
                chains.sweep(&mut draws);
            }
            assert_eq!(draws[0].len(), chains.model.quantities().len() + chains.model.path_width());
            assert!(draws.concat().iter().all(|value| value.is_finite()));
        }
        assert!(warm > 20);
    }

    #[test]
    fn a_path_that_rounding_has_tipped_into_collapse_finds_its_way_back() {
        let example = Example::named("scalloped-hammerhead").unwrap();
        let mut chains = Chains::new(Assessment::new(example.data(), example.settings()).unwrap()).unwrap();
        let mut draws = vec![Vec::new(); CHAINS];
        (0..COLD_WARM_UP).for_each(|_| chains.sweep(&mut draws));

        let (state, target) = (&mut chains.stocks[0], &chains.target.stocks[0]);
        let mut position = StockPosition::of(state, target, 1);
        // Schaefer's curve leaves nothing of a stock this far above K.
        position.r = 0.4;
        position.ln_n[3] = position.ln_k + (1.4_f64 / 0.4).ln() + 1e-5;
        position.put(state, target, 1);
        assert!(get(state.point.ln_density, 1).is_nan());

        (0..COLD_WARM_UP).for_each(|_| chains.sweep(&mut draws));
        let point = chains.stocks[0].point;
        assert!(get(point.ln_density, 1).is_finite());
        assert!((get(point.parameters.r, 1) - position.r).abs() > 1e-6);
    }
}
