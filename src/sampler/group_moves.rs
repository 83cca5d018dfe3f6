//! The moves of the hyperparameters, alone and together with the stocks.

use super::drift::Drift;
use super::dynamics::Jump;
use super::effort::Effort;
use super::group::{Group, Pool, StockPrior, ln_pooled, ln_pooled_mass, ln_top_density};
use super::priors::{GrowthPrior, LogPrior};
use super::quota::Quota;
use super::ridge::Ridge;
use super::stock::StockState;
use super::target::Target;
use super::tuning::Step;
use crate::math::RandomLanes;
use crate::math::lanes::{self, Lanes, ZERO, splat};

#[derive(Debug, Clone)]
pub(super) struct GroupSteps {
    r_mean: Step,
    r_cv: Step,
    /// How often the stocks go along with those two. Many stocks that are rich in data hardly need to.
    pub carrying: Effort,
    /// With the paths kept, and with the smooth ones redrawn.
    r_together: [Step; 2],
    r_drifting: Step,
    /// Of the ways whose steps are the shorter.
    trials: Quota,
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
            carrying: Effort::new(),
            r_together: [0.1; 2].map(Step::new),
            trials: Quota::new(0.07),
            r_drifting: Step::new(0.03),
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

    /// Its direction is another than the ridges', so it is worth having even with somewhat shorter steps.
    fn is_drift_worthwhile(&self) -> bool {
        self.r_drifting.size > 0.8 * self.r_together[0].size
    }

    pub(super) fn tune(&mut self) {
        // Paths that hold the pool move slowly with it, which its own quick steps would hide.
        if self.is_drift_worthwhile() {
            self.carrying.go_on_at(1.0);
        } else {
            self.carrying.keep_up();
        }
        let Self {
            r_mean,
            r_cv,
            carrying: _,
            r_together,
            trials: _,
            r_drifting,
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
        let single = [r_mean, r_cv, r_drifting, r_apart, top, k_mean, k_cv, tops_together, q_mean, q_cv];
        single.into_iter().chain(r_together).chain(k_together).chain(q_together).for_each(Step::tune);
    }
}

/// Everything that a move of the hyperparameters touches.
pub(super) struct GroupMoves<'a> {
    pub target: &'a Target,
    pub group: &'a mut Group,
    /// Holds proposed hyperparameters, so that a move allocates nothing.
    pub proposed: &'a mut Group,
    pub stocks: &'a mut [StockState],
    pub drifts: &'a [Drift],
    pub random: &'a mut RandomLanes,
}

impl GroupMoves<'_> {
    pub(super) fn sweep(&mut self, steps: &mut GroupSteps) {
        if let Some(prior) = &self.target.r_mean {
            self.update_r(prior, steps);
        }
        if let Some(prior) = &self.target.k_mean {
            self.update_k(prior, steps);
        }
        if !self.group.ln_q_means.is_empty() {
            self.update_q(steps);
        }
    }

    #[inline(never)]
    fn update_r(&mut self, prior: &GrowthPrior, steps: &mut GroupSteps) {
        let count = self.stocks.len() as f32;
        let ln_level = |pool: Pool, stocks: &[StockState]| {
            prior.ln_kernel(pool.mean) - count * pool.ln_sd()
                + lanes::sum(stocks.iter().map(|stock| pool.ln_kernel(stock.point.parameters.r)))
        };
        // On ln |r_mean|, since the stocks pin it the tighter the nearer it is to zero.
        let mut pool = self.group.r;
        let ln_factor = steps.r_mean.strides(self.random);
        let mean = pool.mean * lanes::exp(ln_factor);
        let ln_ratio = ln_level(Pool { mean, ..pool }, self.stocks) - ln_level(pool, self.stocks) + ln_factor;
        lanes::take(steps.r_mean.verdicts(ln_ratio, self.random), &mut pool.mean, mean);
        let cv = walk_cv(
            self.target,
            pool.cv,
            &mut steps.r_cv,
            |cv| ln_level(Pool { cv, ..pool }, self.stocks),
            self.random,
        );
        self.group.r = Pool { cv, ..pool };
        for _ in 0..steps.carrying.sweeps.due() {
            self.carry_stocks(prior, steps);
        }
    }

    #[inline(never)]
    fn carry_stocks(&mut self, prior: &GrowthPrior, steps: &mut GroupSteps) {
        let (least_cv, most_cv) = self.target.cv;
        // A smooth path pins its r, so a few such stocks go farther with fresh paths. The noise of many would refuse them all.
        let has_smooth = self.stocks.iter().any(|state| state.smooth);
        let has_many = self.stocks.len() > 4;
        let [kept, redrawn] = steps.r_together.each_ref().map(|step| step.size);
        let redraws = has_smooth && redrawn > kept * if has_many { 1.7 } else { 1.2 };
        let is_trial = has_smooth && steps.trials.due() > 0;
        if is_trial {
            self.carry_mean(prior, &self.ridges(!redraws), &mut steps.r_together[usize::from(!redraws)]);
        }
        let drifts = has_smooth && steps.is_drift_worthwhile();
        for _ in 0..if drifts { 2 } else { usize::from(is_trial) } {
            self.drift(prior, &mut steps.r_drifting);
        }
        let ridges = self.ridges(redraws);
        for _ in 0..1 + usize::from(has_many && !redraws) {
            self.carry_mean(prior, &ridges, &mut steps.r_together[usize::from(redraws)]);
        }
        // With few stocks the CV roams a narrow range without this.
        if most_cv > 4.0 * least_cv || (has_many && least_cv < most_cv) {
            let cv = reflected_cv(self.target, self.group.r.cv, &steps.r_apart, self.random);
            self.carry_r(Pool { cv, ..self.group.r }, ZERO, &ridges, &mut steps.r_apart);
        }
    }

    fn ridges(&self, may_redraw: bool) -> Vec<Ridge> {
        self.stocks.iter().zip(&self.target.stocks).map(|(state, own)| Ridge::of(state, own, may_redraw)).collect()
    }

    /// The stocks go along, so a normal pool crosses r_mean = 0 freely.
    #[inline(never)]
    fn carry_mean(&mut self, prior: &GrowthPrior, ridges: &[Ridge], step: &mut Step) {
        let (new, ln_ratio) = shifted(self.group.r, prior, step.strides(self.random));
        self.carry_r(new, ln_ratio, ridges, step);
    }

    #[inline(never)]
    pub(super) fn drift(&mut self, prior: &GrowthPrior, step: &mut Step) {
        let (old, stride) = (self.group.r, step.strides(self.random));
        let (new, ln_ratio) = shifted(old, prior, stride);
        self.propose().r = new;
        let (targets, drifts) = (&self.target.stocks, self.drifts);
        let narrowing = old.ln_sd() - new.ln_sd();
        let stage = |stock: usize, state: &mut StockState, _: &mut RandomLanes| {
            drifts[stock].stage(state, &targets[stock], old, stride) + narrowing
        };
        self.move_with_stocks(ln_ratio, &stage, step);
    }

    /// Moves the pool, and each stock along its ridge.
    #[inline(never)]
    fn carry_r(&mut self, new: Pool, ln_ratio: Lanes, ridges: &[Ridge], step: &mut Step) {
        let carried = self.group.r.carrier(new);
        self.propose().r = new;
        let targets = &self.target.stocks;
        let stage = |stock: usize, state: &mut StockState, random: &mut RandomLanes| {
            let (ridge, r) = (&ridges[stock], state.point.parameters.r);
            let (new_r, of_r) = carried(r, ridge);
            ridge.stage(state, &targets[stock], new_r - r, random) + of_r
        };
        self.move_with_stocks(ln_ratio, &stage, step);
    }

    #[inline(never)]
    fn update_k(&mut self, prior: &LogPrior, steps: &mut GroupSteps) {
        let target = self.target;
        let ln_tops = |ln_mean: Lanes, cv: Lanes, tops: &[Lanes]| {
            let each = tops.iter().zip(&target.stocks).map(|(top, stock)| ln_top_density(*top, stock, ln_mean, cv));
            prior.ln_kernel(ln_mean) + lanes::sum(each)
        };
        let Group { ln_k_mean, k_cv, ln_tops: tops, .. } = &mut *self.group;
        for ((ln_top, stock), state) in tops.iter_mut().zip(&target.stocks).zip(&*self.stocks) {
            // K's normalising constant depends on its bound.
            let ln_target = |top: Lanes| {
                ln_pooled(top + splat(stock.ln_unit) - *ln_k_mean, *k_cv)
                    + stock.k.ln_kernel_below(state.point.parameters.ln_k, top)
                    - stock.k.ln_mass_below(top)
            };
            steps.top.walk_lanes(ln_top, ln_target, self.random);
        }
        steps.k_mean.walk_lanes(ln_k_mean, |ln_mean| ln_tops(ln_mean, *k_cv, tops), self.random);
        *k_cv = walk_cv(target, *k_cv, &mut steps.k_cv, |cv| ln_tops(*ln_k_mean, cv, tops), self.random);

        // K_mean and every top are rescaled: alone, and with each K (and, half the time, its path).
        let ln_hyper = |group: &Group| {
            let masses = group.ln_tops.iter().zip(&target.stocks).map(|(top, stock)| stock.k.ln_mass_below(*top));
            ln_tops(group.ln_k_mean, group.k_cv, &group.ln_tops) - lanes::sum(masses)
        };
        let with_paths = self.random.below(2);
        for (with_k, step) in [(false, &mut steps.tops_together), (true, &mut steps.k_together[with_paths])] {
            let shift = step.strides(self.random);
            let proposed = self.propose();
            proposed.ln_k_mean += shift;
            proposed.ln_tops.iter_mut().for_each(|top| *top += shift);
            let jump = Jump { ln_k: shift, level: shift * with_paths as f32, ..Jump::default() };
            let ln_ratio = ln_hyper(self.proposed) - ln_hyper(self.group);
            let stage = |stock: usize, state: &mut StockState, _: &mut RandomLanes| {
                if with_k { state.stage(&target.stocks[stock], jump) } else { state.stage_nothing() }
            };
            self.move_with_stocks(ln_ratio, &stage, step);
        }
    }

    #[inline(never)]
    fn update_q(&mut self, steps: &mut GroupSteps) {
        let target = self.target;
        let pooled = self.stocks.iter().zip(&target.stocks).flat_map(|(state, stock)| {
            let indices = state.indices.each.iter().zip(&stock.indices);
            let level = state.point.parameters.level;
            indices.filter_map(move |(index, data)| Some((data.survey?, index.ln_q - level + splat(data.ln_q_unit))))
        });
        let cv = self.group.q_cv;
        for (survey, ln_mean) in self.group.ln_q_means.iter_mut().enumerate() {
            let members = pooled.clone().filter(|(of, _)| *of == survey);
            let ln_target = |ln_mean| {
                target.q.ln_kernel(ln_mean) + lanes::sum(members.clone().map(|(_, ln_q)| ln_pooled(ln_q - ln_mean, cv)))
            };
            steps.q_mean.walk_lanes(ln_mean, ln_target, self.random);
        }
        let means = &self.group.ln_q_means;
        let count = pooled.clone().count() as f32;
        let ln_target = |cv| {
            lanes::sum(pooled.clone().map(|(survey, ln_q)| ln_pooled(ln_q - means[survey], cv)))
                - count * ln_pooled_mass(ZERO, cv)
        };
        self.group.q_cv = walk_cv(target, cv, &mut steps.q_cv, ln_target, self.random);

        // Pooled q ties the stocks' levels together, so they are raised together, without K and with it.
        let ln_hyper = |group: &Group| lanes::sum(group.ln_q_means.iter().map(|ln_mean| target.q.ln_kernel(*ln_mean)));
        for (with_k, step) in steps.q_together.iter_mut().enumerate() {
            let level = step.strides(self.random);
            self.propose().ln_q_means.iter_mut().for_each(|ln_mean| *ln_mean -= level);
            let jump = Jump { level, ln_k: level * with_k as f32, ..Jump::default() };
            let stage = |stock: usize, state: &mut StockState, _: &mut RandomLanes| {
                let own = &target.stocks[stock];
                let is_tied = own.indices.iter().any(|index| index.survey.is_some());
                if is_tied { state.stage(own, jump) } else { state.stage_nothing() }
            };
            self.move_with_stocks(ln_hyper(self.proposed) - ln_hyper(self.group), &stage, step);
        }
    }

    /// A copy of the hyperparameters, to be changed and then judged by `move_with_stocks`.
    fn propose(&mut self) -> &mut Group {
        self.proposed.take(!ZERO, self.group);
        self.proposed
    }

    /// Takes or refuses the proposed hyperparameters together with what `stage` proposes for each stock.
    /// `ln_ratio` holds their Jacobian and all of the prior that `StockPrior` leaves out.
    #[inline(never)]
    fn move_with_stocks(
        &mut self,
        mut ln_ratio: Lanes,
        stage: &dyn Fn(usize, &mut StockState, &mut RandomLanes) -> Lanes,
        step: &mut Step,
    ) {
        for (stock, state) in self.stocks.iter_mut().enumerate() {
            let old = StockPrior { target: self.target, group: self.group, stock };
            let new = StockPrior { group: self.proposed, ..old };
            ln_ratio += stage(stock, state, self.random) + state.ln_staged_prior(new) - state.ln_prior(old);
        }
        let accepted = step.verdicts(ln_ratio, self.random);
        self.group.take(accepted, self.proposed);
        self.stocks.iter_mut().for_each(|state| state.accept_staged(accepted));
    }
}

/// With the ln ratio of the centre's prior, and its Jacobian.
fn shifted(pool: Pool, prior: &GrowthPrior, stride: Lanes) -> (Pool, Lanes) {
    let (mean, ln_jacobian) = pool.shift(pool.mean, stride);
    (Pool { mean, ..pool }, prior.ln_kernel(mean) - prior.ln_kernel(pool.mean) + ln_jacobian)
}

/// A step in units of the CV's range, mirrored at its ends so that none is wasted.
fn reflected_cv(target: &Target, cv: Lanes, step: &Step, random: &mut RandomLanes) -> Lanes {
    let least = target.cv.0;
    let width = target.cv.1 - target.cv.0;
    let half = 0.5 * ((cv - least) / width + step.strides(random));
    least + 2.0 * width * (half - half.round_ties_even()).abs()
}

fn walk_cv(
    target: &Target,
    cv: Lanes,
    step: &mut Step,
    ln_target: impl Fn(Lanes) -> Lanes,
    random: &mut RandomLanes,
) -> Lanes {
    if target.cv.0 == target.cv.1 {
        return cv;
    }
    let proposed = reflected_cv(target, cv, step, random);
    step.verdicts(ln_target(proposed) - ln_target(cv), random).bitselect(proposed, cv)
}
