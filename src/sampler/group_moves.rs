//! The moves of the hyperparameters, alone and together with the stocks.

use super::group::{Group, Pool, StockPrior, ln_k_below, ln_pooled_q, ln_pooled_q_mass};
use super::path::Jump;
use super::stock::StockState;
use super::tuning::Step;
use crate::math::Random;
use crate::model::settings::RPrior;
use crate::model::{Assessment, LogDensity};

#[derive(Debug, Clone)]
pub(super) struct GroupSteps {
    r_mean: Step,
    r_cv: Step,
    r_together: Step,
    r_apart: Step,
    top: Step,
    k_mean: Step,
    k_cv: Step,
    tops_together: Step,
    k_together: [Step; 2],
    q_mean: Step,
    q_cv: Step,
    q_together: [Step; 2],
}

impl GroupSteps {
    pub(super) fn new() -> Self {
        Self {
            r_mean: Step::new(0.3),
            r_cv: Step::new(0.3),
            r_together: Step::new(0.1),
            r_apart: Step::new(0.3),
            top: Step::new(0.6),
            k_mean: Step::new(0.3),
            k_cv: Step::new(0.3),
            tops_together: Step::new(1.0),
            k_together: [0.5; 2].map(Step::new),
            q_mean: Step::new(0.4),
            q_cv: Step::new(0.3),
            q_together: [0.3; 2].map(Step::new),
        }
    }

    pub(super) fn tune(&mut self) {
        let Self {
            r_mean,
            r_cv,
            r_together,
            r_apart,
            top,
            k_mean,
            k_cv,
            tops_together,
            k_together,
            q_mean,
            q_cv,
            q_together,
        } = self;
        let single = [r_mean, r_cv, r_together, r_apart, top, k_mean, k_cv, tops_together, q_mean, q_cv];
        single.into_iter().chain(k_together).chain(q_together).for_each(Step::tune);
    }
}

/// Everything that a move of the hyperparameters touches.
pub(super) struct GroupMoves<'a> {
    pub model: &'a Assessment,
    pub group: &'a mut Group,
    /// Holds proposed hyperparameters, so that a move allocates nothing.
    pub proposed: &'a mut Group,
    pub stocks: &'a mut [StockState],
    pub random: &'a mut Random,
}

impl GroupMoves<'_> {
    #[inline(never)]
    pub(super) fn sweep(&mut self, steps: &mut GroupSteps) {
        if let Some(prior) = self.model.r_mean {
            self.update_r(prior, steps);
        }
        if let Some(prior) = &self.model.k_mean {
            self.update_k(prior, steps);
        }
        if !self.model.surveys.is_empty() {
            self.update_q(steps);
        }
    }

    fn update_r(&mut self, prior: RPrior, steps: &mut GroupSteps) {
        let count = self.stocks.len() as f64;
        let ln_level = |pool: Pool, stocks: &[StockState]| {
            prior.ln_kernel(pool.mean) - count * pool.ln_sd()
                + stocks.iter().map(|stock| pool.ln_kernel(stock.path.r)).sum::<f64>()
        };
        // On ln |r_mean|, since the stocks pin it the tighter the nearer it is to zero.
        let pool = self.group.r;
        let with_size = |ln_size: f64| Pool { mean: ln_size.exp().copysign(pool.mean), ..pool };
        let ln_target = |ln_size: f64| ln_level(with_size(ln_size), self.stocks) + ln_size;
        let pool = with_size(steps.r_mean.walk(pool.mean.abs().ln(), ln_target, self.random));
        let cv =
            walk_cv(self.model, pool.cv, &mut steps.r_cv, |cv| ln_level(Pool { cv, ..pool }, self.stocks), self.random);
        self.group.r = Pool { cv, ..pool };

        // These keep each (r - r_mean) / (cv r_mean), so they cross r_mean = 0 freely. Their
        // Jacobian, (new sd / old sd) to the number of stocks, cancels the normalising constants.
        let mean = self.group.r.mean + steps.r_together.draw(self.random);
        self.carry_r(Pool { mean, ..self.group.r }, prior, &mut steps.r_together);
        // With few stocks the CV roams its whole range without this.
        if self.model.cv.min < self.model.cv.max
            && (self.stocks.len() > 4 || self.model.cv.max > 4.0 * self.model.cv.min)
        {
            let cv = reflected_cv(self.model, self.group.r.cv, &steps.r_apart, self.random);
            self.carry_r(Pool { cv, ..self.group.r }, prior, &mut steps.r_apart);
        }
    }

    fn carry_r(&mut self, new: Pool, prior: RPrior, step: &mut Step) {
        let old = self.group.r;
        self.propose().r = new;
        let jump = |_, stock: &StockState| {
            let change =
                new.mean + (stock.path.r - old.mean) * (new.cv * new.mean) / (old.cv * old.mean) - stock.path.r;
            let [r, ln_k, level, _] = stock.spread.regress(change);
            Some(Jump { r, ln_k, level, ln_variance: 0.0 })
        };
        self.move_with_stocks(prior.ln_kernel(new.mean) - prior.ln_kernel(old.mean), jump, true, step);
    }

    fn update_k(&mut self, prior: &LogDensity, steps: &mut GroupSteps) {
        let model = self.model;
        let ln_tops = |pool: Pool, tops: &[f64]| {
            let each = tops.iter().zip(&model.stocks).map(|(top, stock)| pool.ln_top(*top, &stock.k));
            prior.ln_kernel(pool.mean.ln()) + each.sum::<f64>()
        };
        let pool = self.group.k;
        for ((ln_top, stock), state) in self.group.ln_tops.iter_mut().zip(&model.stocks).zip(&*self.stocks) {
            let ln_target = |top: f64| pool.ln_kernel(top.exp()) + top + ln_k_below(state.path.ln_k, top, &stock.k);
            *ln_top = steps.top.walk(*ln_top, ln_target, self.random);
        }
        let tops = &self.group.ln_tops;
        let mean = steps
            .k_mean
            .walk(pool.mean.ln(), |ln_mean| ln_tops(Pool { mean: ln_mean.exp(), ..pool }, tops), self.random)
            .exp();
        let cv = walk_cv(model, pool.cv, &mut steps.k_cv, |cv| ln_tops(Pool { mean, cv }, tops), self.random);
        self.group.k = Pool { mean, cv };

        // K_mean and every top are rescaled: alone, and with each K (and, half the time, its path).
        let ln_hyper = |group: &Group| {
            let masses = group.ln_tops.iter().zip(&model.stocks).map(|(top, stock)| stock.k.with_upper(*top).ln_mass());
            ln_tops(group.k, &group.ln_tops) - masses.sum::<f64>()
        };
        let with_paths = self.random.below(2);
        for (with_k, step) in [(false, &mut steps.tops_together), (true, &mut steps.k_together[with_paths])] {
            let shift = step.draw(self.random);
            let proposed = self.propose();
            proposed.k.mean *= shift.exp();
            proposed.ln_tops.iter_mut().for_each(|top| *top += shift);
            let jump = Jump { ln_k: shift, level: shift * with_paths as f64, ..Jump::default() };
            let ln_ratio = ln_hyper(self.proposed) - ln_hyper(self.group);
            self.move_with_stocks(ln_ratio, |_, _| with_k.then_some(jump), false, step);
        }
    }

    fn update_q(&mut self, steps: &mut GroupSteps) {
        let model = self.model;
        let pooled = self.stocks.iter().zip(&model.stocks).flat_map(|(state, stock)| {
            state.indices.each.iter().zip(&stock.indices).filter_map(|(index, data)| Some((data.survey?, index.ln_q)))
        });
        let cv = self.group.q_cv;
        for (survey, ln_mean) in self.group.ln_q_means.iter_mut().enumerate() {
            let members = pooled.clone().filter(|(of, _)| *of == survey);
            let ln_target = |ln_mean| {
                model.q.ln_kernel(ln_mean)
                    + members.clone().map(|(_, ln_q)| ln_pooled_q(ln_q, ln_mean, cv)).sum::<f64>()
            };
            *ln_mean = steps.q_mean.walk(*ln_mean, ln_target, self.random);
        }
        let (means, count) = (&self.group.ln_q_means, pooled.clone().count() as f64);
        let ln_target = |cv| {
            pooled.clone().map(|(survey, ln_q)| ln_pooled_q(ln_q, means[survey], cv)).sum::<f64>()
                - count * ln_pooled_q_mass(cv)
        };
        self.group.q_cv = walk_cv(model, cv, &mut steps.q_cv, ln_target, self.random);

        // Pooled q ties the stocks' levels together, so they are raised together, without K and with it.
        let ln_hyper = |group: &Group| group.ln_q_means.iter().map(|ln_mean| model.q.ln_kernel(*ln_mean)).sum::<f64>();
        for (with_k, step) in steps.q_together.iter_mut().enumerate() {
            let level = step.draw(self.random);
            self.propose().ln_q_means.iter_mut().for_each(|ln_mean| *ln_mean -= level);
            let jump = Jump { level, ln_k: level * with_k as f64, ..Jump::default() };
            let tied = |stock: usize, _: &StockState| {
                model.stocks[stock].indices.iter().any(|index| index.survey.is_some()).then_some(jump)
            };
            self.move_with_stocks(ln_hyper(self.proposed) - ln_hyper(self.group), tied, false, step);
        }
    }

    /// A copy of the hyperparameters, to be changed and then judged by `move_with_stocks`.
    fn propose(&mut self) -> &mut Group {
        let (from, to) = (&*self.group, &mut *self.proposed);
        (to.r, to.k, to.q_cv) = (from.r, from.k, from.q_cv);
        to.ln_tops.clone_from(&from.ln_tops);
        to.ln_q_means.clone_from(&from.ln_q_means);
        to
    }

    /// Takes or refuses the proposed hyperparameters together with a jump of each stock.
    /// `ln_ratio` holds the Jacobian and all of the prior that `StockPrior` leaves out.
    fn move_with_stocks(
        &mut self,
        mut ln_ratio: f64,
        jump: impl Fn(usize, &StockState) -> Option<Jump>,
        redraw: bool,
        step: &mut Step,
    ) {
        let model = self.model;
        for (stock, state) in self.stocks.iter_mut().enumerate() {
            if ln_ratio == f64::NEG_INFINITY {
                break;
            }
            let new = StockPrior { model, group: self.proposed, stock };
            ln_ratio += match jump(stock, state) {
                Some(jump) if redraw && state.smooth => {
                    state.stage_with_path(&model.stocks[stock], jump, self.random) + state.ln_staged_prior(new)
                }
                Some(jump) => state.stage(&model.stocks[stock], jump) + state.ln_staged_prior(new),
                None => state.ln_prior(new),
            } - state.ln_prior(StockPrior { group: self.group, ..new });
        }
        if step.accepts(ln_ratio, self.random) {
            std::mem::swap(self.group, self.proposed);
            for (stock, state) in self.stocks.iter_mut().enumerate() {
                if jump(stock, state).is_some() {
                    state.accept_staged();
                }
            }
        }
    }
}

/// A step in units of the CV's range, mirrored at its ends so that none is wasted.
fn reflected_cv(model: &Assessment, cv: f64, step: &Step, random: &mut Random) -> f64 {
    let width = model.cv.max - model.cv.min;
    let folded = ((cv - model.cv.min) / width + step.draw(random)).rem_euclid(2.0);
    model.cv.min + width * folded.min(2.0 - folded)
}

fn walk_cv(model: &Assessment, cv: f64, step: &mut Step, ln_target: impl Fn(f64) -> f64, random: &mut Random) -> f64 {
    if model.cv.min == model.cv.max {
        return cv;
    }
    let proposed = reflected_cv(model, cv, step, random);
    if step.accepts(ln_target(proposed) - ln_target(cv), random) { proposed } else { cv }
}
