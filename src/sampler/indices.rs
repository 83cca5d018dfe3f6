//! One stock's catchabilities and index variances, and what its indices say about abundance.

use super::priors::LogPrior;
use super::target::{IndexTarget, StockTarget};
use super::tuning::Step;
use crate::math::RandomLanes;
use crate::math::lanes::{self, Lanes, Mask, ONE, Product, ZERO, splat, square};

/// All indices of a year folded into one observation of the path's shape.
///
/// An index at the fraction t of a year counts as 1 - t of an observation of that year and t of one of the next. That
/// charges it t (1 - t) times the squared step between the two too much, which `slack` gives back.
#[derive(Debug, Clone)]
pub(super) struct Evidence {
    pub ln_n: Vec<Lanes>,
    /// Zero in a year without an index.
    pub precision: Vec<Lanes>,
    /// Of the step into each year. Empty where no index is timed.
    pub slack: Vec<Lanes>,
}

impl Evidence {
    /// What the ln likelihood of each year gains from one shape to another.
    #[inline(always)]
    pub(super) fn gains(&self, old: &[Lanes], new: &[Lanes]) -> impl Iterator<Item = Lanes> {
        let observed = self.ln_n.iter().zip(&self.precision);
        old.iter()
            .zip(new)
            .zip(observed)
            .map(|((&old, &new), (&seen, &weight))| weight * (new - old) * (seen - 0.5 * (old + new)))
    }

    /// What it gains besides, in the step into each year but the first.
    #[inline(always)]
    pub(super) fn step_gains(&self, old: &[Lanes], new: &[Lanes]) -> impl Iterator<Item = Lanes> {
        let squared = |ln_n: &[Lanes], year: usize| square(ln_n[year] - ln_n[year - 1]);
        (1..self.slack.len()).map(move |year| 0.5 * self.slack[year] * (squared(new, year) - squared(old, year)))
    }
}

#[derive(Debug, Clone)]
pub(super) struct Index {
    /// From the path's shape to the centred index.
    pub ln_q: Lanes,
    pub ln_variance: Lanes,
    pub variance: Lanes,
    q_step: Step,
    variance_step: Step,
    /// ln I - ln N, and the precision, of each observation.
    ratios: Vec<Lanes>,
    weights: Vec<Lanes>,
}

#[derive(Debug, Clone)]
pub(super) struct Indices {
    pub each: Vec<Index>,
    pub evidence: Evidence,
}

impl Indices {
    pub(super) fn new(target: &StockTarget) -> Self {
        let zeros = vec![ZERO; target.states()];
        Self {
            each: target.indices.iter().map(Index::new).collect(),
            evidence: Evidence { ln_n: zeros.clone(), precision: zeros, slack: Vec::new() },
        }
    }

    /// The height of the path's shape, as the indices measure it; without any, its mean.
    pub(super) fn height(&self, ln_n: &[Lanes]) -> Lanes {
        if self.each.is_empty() {
            return lanes::sum(ln_n.iter().copied()) * (1.0 / ln_n.len() as f32);
        }
        lanes::sum(self.each.iter().map(|index| index.ln_q)) * (-1.0 / self.each.len() as f32)
    }

    /// Updates each variance and each q given the path.
    #[inline(never)]
    pub(super) fn update(
        &mut self,
        target: &StockTarget,
        ln_n: &[Lanes],
        ln_q_prior: impl Fn(&IndexTarget, Lanes) -> Lanes,
        random: &mut RandomLanes,
    ) {
        for (index, data) in self.each.iter_mut().zip(&target.indices) {
            index.compare(data, ln_n);
            if let Some(prior) = &target.index_variance {
                index.update_variance(data, prior, random);
            }
            index.weigh(data);
            let (mean, sd) = index.best_ln_q();
            // The step leaves the likelihood invariant, so only the prior judges it. It is a fresh
            // draw unless tuning has found a prior sharp enough to refuse those.
            let boldness = index.q_step.size as f32;
            let persistence = (1.0 - boldness * boldness).sqrt();
            let ln_q = mean + persistence * (index.ln_q - mean) + boldness * sd * random.normal();
            let accepted = index.q_step.verdicts(ln_q_prior(data, ln_q) - ln_q_prior(data, index.ln_q), random);
            lanes::take(accepted, &mut index.ln_q, ln_q);
        }
        self.gather(target);
    }

    /// Of q and the variances. It leaves the evidence out of date.
    pub(super) fn take(&mut self, mask: Mask, new: &Self) {
        for (old, new) in self.each.iter_mut().zip(&new.each) {
            lanes::take(mask, &mut old.ln_q, new.ln_q);
            lanes::take(mask, &mut old.ln_variance, new.ln_variance);
            lanes::take(mask, &mut old.variance, new.variance);
        }
    }

    /// Brings the evidence up to date.
    #[inline(never)]
    pub(super) fn refresh(&mut self, target: &StockTarget) {
        self.each.iter_mut().zip(&target.indices).for_each(|(index, data)| index.weigh(data));
        self.gather(target);
    }

    /// The ln likelihood, with the prior of the variances. It needs the evidence up to date.
    #[inline(never)]
    pub(super) fn ln_density(&mut self, target: &StockTarget, ln_n: &[Lanes]) -> Lanes {
        let each = self.each.iter_mut().zip(&target.indices).map(|(index, data)| {
            index.compare(data, ln_n);
            let mut precision = Product::new();
            index.weights.iter().for_each(|weight| precision.times(*weight));
            let ln_prior = target.index_variance.map_or(ZERO, |prior| prior.ln_kernel(index.ln_variance));
            0.5 * (precision.ln() - index.misfit(index.ln_q)) + ln_prior
        });
        lanes::sum(each)
    }

    /// With each q integrated out, and but for what depends on the variances alone. With `random` each q is redrawn.
    #[inline(never)]
    pub(super) fn ln_likelihood_of_shape(
        &mut self,
        target: &StockTarget,
        ln_n: &[Lanes],
        mut random: Option<&mut RandomLanes>,
    ) -> Lanes {
        let each = self.each.iter_mut().zip(&target.indices).map(|(index, data)| {
            index.compare(data, ln_n);
            index.weigh(data);
            let (mean, sd) = index.best_ln_q();
            if let Some(random) = &mut random {
                index.ln_q = mean + sd * random.normal();
            }
            -0.5 * index.misfit(mean)
        });
        lanes::sum(each)
    }

    pub(super) fn tune(&mut self) {
        self.each.iter_mut().flat_map(|index| [&mut index.q_step, &mut index.variance_step]).for_each(Step::tune);
    }

    fn gather(&mut self, target: &StockTarget) {
        let Evidence { ln_n, precision, slack } = &mut self.evidence;
        slack.clear();
        ln_n.iter_mut().zip(&mut *precision).for_each(|(sum, precision)| (*sum, *precision) = (ZERO, ZERO));
        for (index, data) in self.each.iter().zip(&target.indices) {
            let mut observe = |year: usize, ln_value: Lanes, weight: Lanes| {
                ln_n[year] += weight * (ln_value - index.ln_q);
                precision[year] += weight;
            };
            let points = data.years.iter().zip(&data.ln_values).zip(&index.weights);
            if data.timings.is_empty() {
                points.for_each(|((&year, &ln_value), &weight)| observe(year, ln_value, weight));
                continue;
            }
            slack.resize(target.states(), ZERO);
            for (((&year, &ln_value), &weight), &timing) in points.zip(&data.timings) {
                let next = (year + 1).min(slack.len() - 1);
                observe(year, ln_value, weight * (1.0 - timing));
                observe(next, ln_value, weight * timing);
                slack[next] += weight * timing * (1.0 - timing);
            }
        }
        let least = Lanes::splat(f32::MIN_POSITIVE);
        ln_n.iter_mut().zip(precision).for_each(|(sum, precision)| *sum /= precision.fast_max(least));
    }
}

impl Index {
    fn new(data: &IndexTarget) -> Self {
        let zeros = vec![ZERO; data.years.len()];
        Self {
            ln_q: ZERO,
            ln_variance: ZERO,
            variance: ONE,
            q_step: Step::boldness(),
            variance_step: Step::new(1.0),
            ratios: zeros.clone(),
            weights: zeros,
        }
    }

    fn compare(&mut self, data: &IndexTarget, ln_n: &[Lanes]) {
        for ((ratio, &year), &ln_value) in self.ratios.iter_mut().zip(&data.years).zip(&data.ln_values) {
            *ratio = ln_value - ln_n[year];
        }
        for ((ratio, &year), &timing) in self.ratios.iter_mut().zip(&data.years).zip(&data.timings) {
            *ratio -= timing * (ln_n[(year + 1).min(ln_n.len() - 1)] - ln_n[year]);
        }
    }

    fn weigh(&mut self, data: &IndexTarget) {
        if let Some(known) = data.common_variance {
            return self.weights.fill(1.0 / (splat(known) + self.variance));
        }
        self.weights
            .iter_mut()
            .zip(&data.known_variance)
            .for_each(|(weight, known)| *weight = 1.0 / (*known + self.variance));
    }

    fn misfit(&self, ln_q: Lanes) -> Lanes {
        lanes::sum(self.ratios.iter().zip(&self.weights).map(|(ratio, weight)| square(*ratio - ln_q) * *weight))
    }

    /// Mean and sd of the likelihood of ln q.
    fn best_ln_q(&self) -> (Lanes, Lanes) {
        let variance = 1.0 / lanes::sum(self.weights.iter().copied());
        let sum = lanes::sum(self.ratios.iter().zip(&self.weights).map(|(ratio, weight)| *ratio * *weight));
        (sum * variance, variance.sqrt())
    }

    fn update_variance(&mut self, data: &IndexTarget, prior: &LogPrior, random: &mut RandomLanes) {
        let ln_variance = self.ln_variance + self.variance_step.strides(random);
        let old = self.variance;
        let new = lanes::exp(ln_variance);
        let squares = self.ratios.iter().map(|ratio| square(*ratio - self.ln_q));
        let count = self.ratios.len() as f32;
        let added_deviance = match data.common_variance.map(splat) {
            Some(known) => {
                let ln_ratio = if known == ZERO {
                    ln_variance - self.ln_variance
                } else {
                    lanes::ln((known + new) / (known + old))
                };
                count * ln_ratio + lanes::sum(squares) * (1.0 / (known + new) - 1.0 / (known + old))
            }
            None => {
                let mut ratio = Product::new();
                let mut misfit = ZERO;
                for (square, &known) in squares.zip(&data.known_variance) {
                    let weight = 1.0 / (known + old);
                    ratio.times((known + new) * weight);
                    misfit += square * (1.0 / (known + new) - weight);
                }
                ratio.ln() + misfit
            }
        };
        let ln_ratio = prior.ln_kernel(ln_variance) - prior.ln_kernel(self.ln_variance) - 0.5 * added_deviance;
        let accepted = self.variance_step.verdicts(ln_ratio, random);
        lanes::take(accepted, &mut self.ln_variance, ln_variance);
        lanes::take(accepted, &mut self.variance, new);
    }
}
