//! One Markov chain. Its caller drives the loop, and may change the priors between two sweeps.

use super::group::{Group, StockPrior};
use super::group_moves::{GroupMoves, GroupSteps};
use super::start;
use super::stock::StockState;
use super::stock_moves::StockMoves;
use crate::error::Result;
use crate::math::Random;
use crate::model::{Assessment, Kind, Quantity};

pub(crate) const CHAINS: usize = 4;
pub(crate) const SWEEPS_PER_DRAW: usize = 2;
const COLD_WARM_UP: usize = 200;
const WARM_UP: usize = 60;
const FIRST_TUNING: usize = 10;

#[derive(Debug, Clone)]
pub(crate) struct Chain {
    model: Assessment,
    quantities: Vec<Quantity>,
    number: u32,
    random: Random,
    group: Group,
    proposed_group: Group,
    group_steps: GroupSteps,
    stocks: Vec<StockState>,
    stock_moves: Vec<StockMoves>,
    /// Sweeps under the present priors; the first `warm_up` of them give no draws.
    sweeps: usize,
    warm_up: usize,
    next_tuning: usize,
    warm_started: bool,
}

impl Chain {
    pub(crate) fn new(model: Assessment, number: u32) -> Result<Self> {
        let mut random = Random::new(model.seed, number);
        let (group, stocks) = start::cold_start(&model, &mut random)?;
        Ok(Self {
            quantities: model.quantities(),
            model,
            number,
            random,
            proposed_group: group.clone(),
            group,
            group_steps: GroupSteps::new(),
            stock_moves: vec![StockMoves::new(); stocks.len()],
            stocks,
            sweeps: 0,
            warm_up: COLD_WARM_UP,
            next_tuning: FIRST_TUNING,
            warm_started: false,
        })
    }

    /// This chain under another model: from its present state and tuning if only priors differ, else from cold.
    pub(crate) fn retargeted(&self, model: Assessment) -> Result<Self> {
        if !model.differs_only_in_priors(&self.model) {
            return Self::new(model, self.number);
        }
        let mut chain = Self { quantities: model.quantities(), model, warm_started: true, ..self.clone() };
        let moved = start::repair(&chain.model, &mut chain.group, &mut chain.stocks, &mut chain.random)?;
        let owed = self.warm_up.saturating_sub(self.sweeps);
        chain.warm_up = owed.max(if moved { COLD_WARM_UP } else { WARM_UP });
        (chain.sweeps, chain.next_tuning) = (0, 3 * FIRST_TUNING);
        chain.stocks.iter_mut().for_each(|stock| stock.spread.forget_to(200.0));
        Ok(chain)
    }

    pub(crate) fn is_warm_started(&self) -> bool {
        self.warm_started
    }

    /// Makes one sweep, and appends a draw to `draws` if one is due.
    pub(crate) fn sweep(&mut self, draws: &mut Vec<f64>) {
        let (model, random) = (&self.model, &mut self.random);
        for (stock, (state, moves)) in self.stocks.iter_mut().zip(&mut self.stock_moves).enumerate() {
            moves.sweep(state, StockPrior { model, group: &self.group, stock }, random);
        }
        GroupMoves {
            model,
            group: &mut self.group,
            proposed: &mut self.proposed_group,
            stocks: &mut self.stocks,
            random,
        }
        .sweep(&mut self.group_steps);

        self.sweeps += 1;
        // Tuning goes on, but ever more rarely, which keeps the chain's limit (Chimisov et al., "Air MCMC").
        if self.sweeps == self.next_tuning {
            self.stocks.iter_mut().for_each(StockState::tune);
            self.stock_moves.iter_mut().for_each(StockMoves::tune);
            self.group_steps.tune();
            self.next_tuning += FIRST_TUNING.max(self.sweeps / 4);
        }
        if self.sweeps > self.warm_up && (self.sweeps - self.warm_up).is_multiple_of(SWEEPS_PER_DRAW) {
            for column in 0..self.quantities.len() {
                draws.push(self.value(self.quantities[column]));
            }
        }
    }

    fn value(&mut self, quantity: Quantity) -> f64 {
        match quantity {
            Quantity::Stock(stock, kind) => {
                let (path, model) = (&self.stocks[stock].path, &self.model.stocks[stock]);
                match kind {
                    Kind::R => path.r,
                    Kind::K => path.k,
                    Kind::Depletion => path.n[path.n.len() - 1] / path.k,
                    Kind::ProcessVariance => path.variance,
                    Kind::InitialDepletion => model.p.draw_given_start(path.start(), path.variance, &mut self.random),
                    Kind::Msy => model.curve.msy(path.r, path.k),
                }
            }
            Quantity::Q { stock, index } => self.stocks[stock].indices.each[index].ln_q.exp(),
            Quantity::IndexVariance { stock, index } => self.stocks[stock].indices.each[index].variance,
            Quantity::RMean => self.group.r.mean,
            Quantity::RCv => self.group.r.cv,
            Quantity::KMean => self.group.k.mean,
            Quantity::KCv => self.group.k.cv,
            Quantity::QMean { survey } => self.group.ln_q_means[survey].exp(),
            Quantity::QCv => self.group.q_cv,
        }
    }
}
