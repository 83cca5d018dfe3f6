//! One Markov chain. Its caller drives the loop, and may change the priors between two sweeps.

use super::group::{Group, StockPrior};
use super::group_moves::{GroupMoves, GroupSteps};
use super::stock::StockState;
use super::stock_moves::StockMoves;
use super::tuning::Schedule;
use super::{Markov, start};
use crate::error::Result;
use crate::math::Random;
use crate::model::{Assessment, Kind, Quantity};

pub(crate) const CHAINS: usize = 4;
pub(crate) const SWEEPS_PER_DRAW: usize = 2;
const COLD_WARM_UP: usize = 200;
const WARM_UP: usize = 60;

impl Markov for Chain {
    fn sweep(&mut self, draws: &mut Vec<f64>) {
        Chain::sweep(self, draws);
    }
}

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
    schedule: Schedule,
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
            schedule: Schedule::new(COLD_WARM_UP),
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
        chain.schedule = self.schedule.again(if moved { COLD_WARM_UP } else { WARM_UP });
        chain.stocks.iter_mut().for_each(|stock| stock.spread.forget_to(200.0));
        Ok(chain)
    }

    pub(crate) fn is_warm_started(&self) -> bool {
        self.warm_started
    }

    /// Makes one sweep, and appends a draw to `draws` if one is due: the quantities, and then each stock's path.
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

        if self.schedule.count_sweep() {
            self.stocks.iter_mut().for_each(StockState::tune);
            self.stock_moves.iter_mut().for_each(StockMoves::tune);
            self.group_steps.tune();
        }
        if self.schedule.is_draw_due() {
            for column in 0..self.quantities.len() {
                draws.push(self.value(self.quantities[column]));
            }
            self.stocks.iter().for_each(|stock| draws.extend_from_slice(&stock.path.n));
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
