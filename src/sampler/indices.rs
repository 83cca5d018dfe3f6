//! One stock's catchabilities and index variances, and what its indices say about abundance.

use super::tuning::Step;
use crate::math::{Random, elementary};
use crate::model::{IndexModel, LogDensity, StockModel, Variance};

/// All indices of a year folded into one observation of ln N.
#[derive(Debug, Clone)]
pub(super) struct Evidence {
    pub ln_n: Vec<f64>,
    /// Zero in a year without an index.
    pub precision: Vec<f64>,
}

impl Evidence {
    /// -2 ln likelihood of each year of a path that was raised by `level` while ln q was lowered by it.
    pub(super) fn misfits(&self, ln_n: &[f64], level: f64) -> impl Iterator<Item = f64> {
        let observed = self.ln_n.iter().zip(&self.precision);
        ln_n.iter().zip(observed).map(move |(ln_n, (seen, weight))| weight * (ln_n - level - seen).powi(2))
    }
}

#[derive(Debug, Clone)]
pub(super) struct Index {
    pub ln_q: f64,
    pub variance: f64,
    q_step: Step,
    variance_step: Step,
    /// ln I - ln N, and the precision, of each observation.
    ratios: Vec<f64>,
    weights: Vec<f64>,
    /// SE² + fixed², where all observations have the same: the likelihood then needs only their sum of squares.
    common_variance: Option<f64>,
}

#[derive(Debug, Clone)]
pub(super) struct Indices {
    pub each: Vec<Index>,
    pub evidence: Evidence,
}

impl Indices {
    pub(super) fn new(model: &StockModel) -> Self {
        let zeros = vec![0.0; model.years()];
        Self {
            each: model.indices.iter().map(Index::new).collect(),
            evidence: Evidence { ln_n: zeros.clone(), precision: zeros },
        }
    }

    /// The common level of the stock's abundance, as its indices measure it.
    pub(super) fn level(&self) -> f64 {
        -self.each.iter().map(|index| index.ln_q).sum::<f64>() / self.each.len() as f64
    }

    pub(super) fn raise_level(&mut self, level: f64) {
        self.each.iter_mut().for_each(|index| index.ln_q -= level);
        self.evidence.ln_n.iter_mut().for_each(|ln_n| *ln_n += level);
    }

    /// Updates each variance and each q given the path.
    #[inline(never)]
    pub(super) fn update(
        &mut self,
        model: &StockModel,
        ln_n: &[f64],
        ln_q_prior: impl Fn(&IndexModel, f64) -> f64,
        random: &mut Random,
    ) {
        for (index, data) in self.each.iter_mut().zip(&model.indices) {
            index.compare(data, ln_n);
            if let Variance::Estimated(prior) = &model.index_variance {
                index.update_variance(data, prior, random);
            }
            index.weigh(data);
            let (mean, sd) = index.best_ln_q();
            // The step leaves the likelihood invariant, so only the prior judges it. It is a fresh
            // draw unless tuning has found a prior sharp enough to refuse those.
            let boldness = index.q_step.size;
            let kept = (1.0 - boldness * boldness).sqrt();
            let ln_q = mean + kept * (index.ln_q - mean) + boldness * sd * random.normal();
            if index.q_step.accepts(ln_q_prior(data, ln_q) - ln_q_prior(data, index.ln_q), random) {
                index.ln_q = ln_q;
            }
        }
        self.gather(model);
    }

    pub(super) fn tune(&mut self) {
        self.each.iter_mut().flat_map(|index| [&mut index.q_step, &mut index.variance_step]).for_each(Step::tune);
    }

    fn gather(&mut self, model: &StockModel) {
        let Evidence { ln_n, precision } = &mut self.evidence;
        ln_n.fill(0.0);
        precision.fill(0.0);
        for (index, data) in self.each.iter().zip(&model.indices) {
            for ((&year, ln_value), weight) in data.years.iter().zip(&data.ln_values).zip(&index.weights) {
                ln_n[year] += weight * (ln_value - index.ln_q);
                precision[year] += weight;
            }
        }
        ln_n.iter_mut().zip(precision).for_each(|(sum, precision)| *sum /= precision.max(f64::MIN_POSITIVE));
    }
}

impl Index {
    fn new(data: &IndexModel) -> Self {
        let (first, zeros) = (data.known_variance[0], vec![0.0; data.years.len()]);
        Self {
            ln_q: 0.0,
            variance: 0.1,
            q_step: Step::boldness(),
            variance_step: Step::new(1.0),
            ratios: zeros.clone(),
            weights: zeros,
            common_variance: data.known_variance.iter().all(|known| *known == first).then_some(first),
        }
    }

    pub(super) fn compare(&mut self, data: &IndexModel, ln_n: &[f64]) {
        for ((ratio, &year), ln_value) in self.ratios.iter_mut().zip(&data.years).zip(&data.ln_values) {
            *ratio = ln_value - ln_n[year];
        }
    }

    pub(super) fn weigh(&mut self, data: &IndexModel) {
        if let Some(known) = self.common_variance {
            return self.weights.fill(1.0 / (known + self.variance));
        }
        self.weights
            .iter_mut()
            .zip(&data.known_variance)
            .for_each(|(weight, known)| *weight = 1.0 / (known + self.variance));
    }

    /// Mean and sd of the likelihood of ln q.
    pub(super) fn best_ln_q(&self) -> (f64, f64) {
        let precision: f64 = self.weights.iter().sum();
        let sum: f64 = self.ratios.iter().zip(&self.weights).map(|(ratio, weight)| ratio * weight).sum();
        (sum / precision, precision.sqrt().recip())
    }

    fn update_variance(&mut self, data: &IndexModel, prior: &LogDensity, random: &mut Random) {
        let squares = self.ratios.iter().map(|ratio| (ratio - self.ln_q).powi(2));
        let (count, sum) = (self.ratios.len() as f64, squares.clone().sum::<f64>());
        let ln_target = |ln_variance: f64, variance: f64| {
            let deviance = match self.common_variance {
                Some(0.0) => count * ln_variance + sum / variance,
                Some(known) => count * elementary::ln(known + variance) + sum / (known + variance),
                None => {
                    let totals = data.known_variance.iter().map(|known| known + variance);
                    elementary::ln_product(totals.clone())
                        + squares.clone().zip(totals).map(|(square, total)| square / total).sum::<f64>()
                }
            };
            prior.ln_kernel(ln_variance) - 0.5 * deviance
        };
        let ln_variance = elementary::ln(self.variance);
        let proposed = ln_variance + self.variance_step.draw(random);
        let variance = elementary::exp(proposed);
        if self.variance_step.accepts(ln_target(proposed, variance) - ln_target(ln_variance, self.variance), random) {
            self.variance = variance;
        }
    }
}
