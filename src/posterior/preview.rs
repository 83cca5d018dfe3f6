//! The quick answer while a slider moves: kept draws, reweighted to new priors.
//!
//! Where a bound widens, no draw lies in the new region, and perfect weights would give a wrong answer.
//! So there is an answer only for priors whose support lies within that of the draws.

use super::curve::DensityCurve;
use super::monitor::{Progress, Stage};
use super::psis::{RELIABLE_K, Weights};
use super::run::Run;
use super::snapshot::{GroupPosterior, Marginal, Snapshot, StockPosterior};
use super::summary::Summary;
use crate::math::ascending;
use crate::model::{Assessment, Kind, LogDensity, Pooled, Quantity, StockModel};

const MOST_DRAWS: usize = 6000;
const LEAST_ESS: f64 = 100.0;
/// The weighted draws are summed up by this many of their quantiles.
const POINTS: usize = 1000;

/// The quantities that the main priors touch, and those that are shown.
fn is_anchored(quantity: &Quantity) -> bool {
    quantity.is_main() || matches!(quantity, Quantity::Stock(_, Kind::Shape) | Quantity::Group(..))
}

impl Run {
    /// The ESS, and then column after column.
    pub(crate) fn anchor(&self) -> Vec<f64> {
        let Progress { ess, draws, .. } = self.monitor.progress();
        let step = draws.div_ceil(MOST_DRAWS);
        let columns = (0..self.quantities.len()).filter(|&column| is_anchored(&self.quantities[column]));
        let values = columns.flat_map(|column| self.monitor.column(column).into_iter().step_by(step));
        [ess.min((draws / step) as f64)].into_iter().chain(values).collect()
    }
}

struct Column {
    quantity: Quantity,
    /// Logarithms, where the quantity is looked at as one.
    values: Vec<f64>,
    order: Vec<usize>,
}

pub(crate) struct Anchor {
    model: Assessment,
    ess: f64,
    columns: Vec<Column>,
}

impl Anchor {
    pub(crate) fn new(model: Assessment, packed: &[f64]) -> Self {
        let quantities: Vec<Quantity> = model.quantities().into_iter().filter(is_anchored).collect();
        let column = |(&quantity, values): (&Quantity, &[f64])| {
            let values: Vec<f64> =
                values.iter().map(|value| if quantity.is_logarithmic() { value.ln() } else { *value }).collect();
            Column { quantity, order: ascending(&values), values }
        };
        let columns =
            quantities.iter().zip(packed[1..].chunks((packed.len() - 1) / quantities.len())).map(column).collect();
        Self { model, ess: packed[0], columns }
    }

    /// Whether the other model differs only in the main priors, and reaches nowhere that these draws could not.
    fn covers(&self, other: &Assessment) -> bool {
        let own = &self.model;
        let mut same = other.clone();
        (same.r_mean, same.k_mean) = (other.r_mean.and(own.r_mean), other.k_mean.and(own.k_mean));
        same.cv = if other.cv.min < other.cv.max { own.cv } else { other.cv };
        for (stock, own) in same.stocks.iter_mut().zip(&own.stocks) {
            // A pooled K's prior has a constant that depends on a parameter which is not kept.
            (stock.r, stock.k) = (own.r, if other.k_mean.is_some() { stock.k } else { own.k });
        }
        let is_within = |column: &Column| {
            let (ours, theirs) = (column.quantity.bounds(own), column.quantity.bounds(other));
            ours.0 <= theirs.0 && theirs.1 <= ours.1
        };
        same == *own && same.quantities() == other.quantities() && self.columns.iter().all(is_within)
    }

    fn ln_ratios(&self, other: &Assessment) -> Vec<f64> {
        let own = &self.model;
        let mut ln_ratios = vec![0.0; self.columns[0].values.len()];
        for Column { quantity, values, .. } in &self.columns {
            let mut add = |ratio: &dyn Fn(f64) -> f64| {
                ln_ratios.iter_mut().zip(values).for_each(|(sum, value)| *sum += ratio(*value))
            };
            let of_r = |stock: usize| move |r| other.stocks[stock].r.ln_kernel(r) - own.stocks[stock].r.ln_kernel(r);
            let of_log = |new: LogDensity, old: LogDensity| move |ln| new.ln_kernel(ln) - old.ln_kernel(ln);
            match (*quantity, other.k_mean.zip(own.k_mean)) {
                (Quantity::Group(_, Pooled::RMean), _) => add(&of_r(0)),
                (Quantity::Stock(stock, Kind::R), _) if own.r_mean.is_none() => add(&of_r(stock)),
                (Quantity::Stock(stock, Kind::K), None) => add(&of_log(other.stocks[stock].k, own.stocks[stock].k)),
                (Quantity::Group(_, Pooled::KMean), Some((new, old))) => add(&of_log(new, old)),
                (Quantity::Group(_, Pooled::RCv | Pooled::KCv | Pooled::QCv), _) => {
                    add(&|cv| if (other.cv.min..=other.cv.max).contains(&cv) { 0.0 } else { f64::NEG_INFINITY });
                }
                _ => {}
            }
        }
        ln_ratios
    }

    /// `None` where the answer could not be trusted.
    pub(crate) fn reweighted(&self, model: &Assessment) -> Option<Snapshot> {
        let ln_ratios = self.covers(model).then(|| self.ln_ratios(model))?;
        let smoothed = Weights::smoothed(&ln_ratios.iter().copied().filter(|ln| ln.is_finite()).collect::<Vec<_>>());
        let ess =
            self.ess / (ln_ratios.len() as f64 * smoothed.weights.iter().map(|weight| weight * weight).sum::<f64>());
        if smoothed.pareto_k > RELIABLE_K || ess < LEAST_ESS {
            return None;
        }
        let mut possible = smoothed.weights.into_iter();
        let weights: Vec<f64> =
            ln_ratios.iter().map(|ln| if ln.is_finite() { possible.next().unwrap_or(0.0) } else { 0.0 }).collect();
        let marginal = |column: &Column| column.marginal(model, &weights, ess);
        let of = |quantity| self.columns.iter().find(|column| column.quantity == quantity).map(marginal);
        let stock = |(at, stock): (usize, &StockModel)| {
            let [r, k, depletion, shape] =
                [Kind::R, Kind::K, Kind::Depletion, Kind::Shape].map(|kind| of(Quantity::Stock(at, kind)));
            Some(StockPosterior::new(stock, [r?, k?, depletion?], shape))
        };
        let group = |(at, name): (usize, &String)| {
            Some(GroupPosterior { name: name.clone(), r_mean: of(Quantity::Group(at, Pooled::RMean))?.summary })
        };
        Some(Snapshot {
            progress: Progress { stage: Stage::Sampling, ess, rhat: f64::NAN, draws: weights.len() },
            stocks: model.stocks.iter().enumerate().map(stock).collect::<Option<_>>()?,
            groups: model.groups.iter().enumerate().filter_map(group).collect(),
            pile_ups: Vec::new(),
            piled: None,
            piled_nuisance: None,
        })
    }
}

impl Column {
    fn marginal(&self, model: &Assessment, weights: &[f64], ess: f64) -> Marginal {
        let mut sorted = Vec::with_capacity(POINTS);
        let mut below = 0.0;
        for &at in &self.order {
            below += weights[at];
            sorted.resize(((below * POINTS as f64 + 0.5) as usize).min(POINTS), self.values[at]);
        }
        let at = |p: f64| {
            let value = super::diagnostics::quantile(&sorted, p);
            if self.quantity.is_logarithmic() { value.exp() } else { value }
        };
        let kind = if let Quantity::Stock(_, kind) = self.quantity { kind } else { Kind::R };
        let (stock, quantity) = self.quantity.label(model);
        let quantiles = super::summary::PROBABILITIES.map(at);
        let none = f64::NAN;
        let reach = 1.5 / ess.sqrt();
        Marginal {
            summary: Summary {
                stock,
                quantity,
                mean: none,
                quantiles,
                rhat: none,
                ess,
                tail_ess: none,
                mean_mcse: none,
                quantile_mcse: [none; 5],
            },
            curve: DensityCurve::estimate(kind, &sorted, ess, self.quantity.bounds(model)),
            noise_band: [at(0.5 - reach), at(0.5 + reach)],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::settings::{Priors, RPrior, Range};
    use crate::posterior::Driver;
    use crate::{Example, Model, Sampling};

    type Change = fn(&mut Priors);

    #[test]
    fn the_quick_answer_is_that_of_a_cold_fit_and_is_withheld_where_a_bound_widens() {
        let example = Example::named("hammerhead-complex").unwrap();
        for model in [Model::M2, Model::M3] {
            let run = |change: Change, ess| {
                let mut settings = example.settings().clone().with_model(model);
                change(&mut settings.priors);
                let mut driver = Driver::of_assessment(example.data(), &settings, ess).unwrap();
                driver.finish(&mut Sampling::default());
                driver.collector
            };
            let anchor = |run: Run| Anchor::new(run.model.clone(), &run.anchor());
            let present = anchor(run(|_| {}, 1000.0));
            let wide =
                anchor(run(|priors| (priors.k.max.value, priors.cv) = (1e6, Range { min: 0.01, max: 1.0 }), 4000.0));
            let changes: [(Change, bool); 4] = [
                (|priors| priors.r = RPrior::Normal { mean: 0.0661, variance: 0.02 }, true),
                (|priors| priors.k.max.value = 15_000.0, true),
                (|priors| priors.k.max.value = 600_000.0, false),
                (|priors| priors.cv = Range { min: 0.1, max: 0.9 }, false),
            ];
            for (change, is_covered) in changes {
                let cold = run(change, 1000.0);
                assert_eq!(present.reweighted(&cold.model).is_some(), is_covered);
                // A pooled bound of 35,677 leaves too few of the wide draws, and so has no answer.
                let Some(quick) = if is_covered { &present } else { &wide }.reweighted(&cold.model) else {
                    assert_eq!((model, cold.model.cv.max), (Model::M3, 0.9));
                    continue;
                };
                for (quick, cold) in quick.stocks.iter().zip(cold.snapshot().unwrap().stocks) {
                    for (quick, cold) in [(&quick.r, cold.r), (&quick.k, cold.k), (&quick.depletion, cold.depletion)] {
                        let quick = &quick.summary;
                        let cold = cold.summary;
                        let scaled = |x: f64| if cold.quantity == "r" { x } else { x.ln() };
                        // A quartile's error is about one interquartile range over the root of the ESS.
                        let error = (scaled(cold.quantiles[3]) - scaled(cold.quantiles[1]))
                            * (1.0 / quick.ess + 1.0 / cold.ess).sqrt();
                        assert!(
                            (1..4)
                                .all(|i| (scaled(quick.quantiles[i]) - scaled(cold.quantiles[i])).abs() < 5.0 * error),
                            "{quick:?} against {cold:?}"
                        );
                    }
                }
            }
            let mut far = present.model.clone();
            far.stocks.iter_mut().for_each(|stock| stock.r = RPrior::Normal { mean: -0.5, variance: 0.001 });
            assert!(present.reweighted(&far).is_none());
        }
    }
}
