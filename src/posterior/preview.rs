//! The quick answer while a slider moves: kept draws, reweighted to new priors.
//!
//! Where a bound widens, no draw lies in the new region, and perfect weights would give a wrong answer.
//! So there is an answer only for priors whose support lies within that of the draws.

use super::curve::DensityCurve;
use super::monitor::{Progress, Stage};
use super::reweighting::{Pooling, Weighted};
use super::run::Run;
use super::snapshot::{GroupPosterior, Marginal, Snapshot, StockPosterior};
use super::summary::Summary;
use crate::math::ascending;
use crate::model::{Assessment, Kind, Pooled, Quantity, StockModel};

const MOST_DRAWS: usize = 6000;
/// Over all stocks, so that many are still answered within a frame or two.
const MOST_STOCK_DRAWS: usize = 120_000;
/// The weighted draws are summed up by this many of their quantiles.
const POINTS: usize = 1000;

/// The quantities that the main priors touch, and those that are shown.
fn is_anchored(quantity: &Quantity) -> bool {
    quantity.is_main()
        || matches!(quantity, Quantity::Stock(_, Kind::Shape | Kind::InitialDepletion) | Quantity::Group(..))
}

impl Run {
    /// The ESS and the number of draws, and then column after column.
    pub(crate) fn anchor(&self) -> Vec<f64> {
        let stocks = &self.model.stocks;
        let posterior = self.posterior();
        // What a status prior is on is known only for the draws that have a path.
        let has_statuses = self.keeps_paths && stocks.iter().any(|stock| !stock.status_priors.is_empty());
        let rows: Vec<&[f64]> = match has_statuses {
            true => posterior.stock(0).iter().map(|draw| draw.row).collect(),
            false => posterior.chains().flatten().collect(),
        };
        let step = rows.len().div_ceil(MOST_DRAWS.min(MOST_STOCK_DRAWS / stocks.len()).max(1));
        let count = rows.len().div_ceil(step) as f64;
        let mut packed = vec![self.monitor.progress().ess.min(count), count];
        for column in (0..self.quantities.len()).filter(|&column| is_anchored(&self.quantities[column])) {
            packed.extend(rows.iter().step_by(step).map(|row| row[column]));
        }
        for (stock, model) in stocks.iter().enumerate().filter(|_| has_statuses) {
            let draws = posterior.stock(stock);
            for prior in &model.status_priors {
                packed.extend(draws.iter().step_by(step).map(|draw| draw.status(prior)));
            }
        }
        packed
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
    /// For each stock, the draws of what each of its status priors is on; none from a run without paths.
    statuses: Vec<Vec<Vec<f64>>>,
}

impl Anchor {
    pub(crate) fn new(model: Assessment, packed: &[f64]) -> Self {
        let column = |(quantity, values): (Quantity, &[f64])| {
            let values: Vec<f64> =
                values.iter().map(|value| if quantity.is_logarithmic() { value.ln() } else { *value }).collect();
            Column { quantity, order: ascending(&values), values }
        };
        let all = &mut packed[2..].chunks(packed[1] as usize);
        let columns = model.quantities().into_iter().filter(is_anchored).zip(&mut *all).map(column).collect();
        let of_stock = |stock: &StockModel| all.take(stock.status_priors.len()).map(<[f64]>::to_vec).collect();
        Self { statuses: model.stocks.iter().map(of_stock).collect(), model, ess: packed[0], columns }
    }

    /// Whether the other model differs only in the main priors, and reaches nowhere that these draws could not.
    fn covers(&self, other: &Assessment) -> bool {
        let own = &self.model;
        let mut same = other.clone();
        (same.r_mean, same.k_mean) = (other.r_mean.and(own.r_mean), other.k_mean.and(own.k_mean));
        same.cv = if other.cv.min < other.cv.max { own.cv } else { other.cv };
        for ((stock, own), statuses) in same.stocks.iter_mut().zip(&own.stocks).zip(&self.statuses) {
            for (prior, own) in stock.status_priors.iter_mut().zip(&own.status_priors).take(statuses.len()) {
                (prior.median, prior.sd) = (own.median, own.sd);
            }
            // A pooled K's prior has a constant that depends on a parameter which is not kept.
            (stock.r, stock.k) = (own.r, if other.k_mean.is_some() { stock.k } else { own.k });
            if !stock.p.is_fixed() && !own.p.is_fixed() {
                stock.p = own.p;
            }
            if stock.estimates_shape() && own.estimates_shape() {
                (stock.curve, stock.shape_sd) = (own.curve, own.shape_sd);
            }
        }
        let is_within = |column: &Column| {
            let (ours, theirs) = (column.quantity.bounds(own), column.quantity.bounds(other));
            ours.0 <= theirs.0 && theirs.1 <= ours.1
        };
        same == *own && same.quantities() == other.quantities() && self.columns.iter().all(is_within)
    }

    fn column(&self, quantity: Quantity) -> Option<&Column> {
        self.columns.iter().find(|column| column.quantity == quantity)
    }

    /// Of the other model's prior over this one's, for the wanted quantities together.
    fn ln_ratios(&self, other: &Assessment, is_wanted: &dyn Fn(Quantity) -> bool) -> Vec<f64> {
        let own = &self.model;
        let mut ln_ratios = vec![0.0; self.columns[0].values.len()];
        for Column { quantity, values, .. } in self.columns.iter().filter(|column| is_wanted(column.quantity)) {
            let mut add = |ratio: &dyn Fn(f64) -> f64| {
                ln_ratios.iter_mut().zip(values).for_each(|(sum, value)| *sum += ratio(*value))
            };
            let stock = quantity.stock().unwrap_or(0);
            let (new, old) = (&other.stocks[stock], &own.stocks[stock]);
            let of_r = |r| new.r.ln_kernel(r) - old.r.ln_kernel(r);
            let logarithmic = match quantity {
                Quantity::Stock(_, Kind::K) => Some((new.k, old.k)),
                Quantity::Stock(_, Kind::Shape) => new.shape_prior().zip(old.shape_prior()),
                Quantity::Group(_, Pooled::KMean) => other.k_mean.zip(own.k_mean),
                _ => None,
            };
            match (quantity, logarithmic) {
                (_, Some((new, old))) if new != old => add(&|ln| new.ln_kernel(ln) - old.ln_kernel(ln)),
                (Quantity::Group(_, Pooled::RMean), _) => add(&of_r),
                (Quantity::Stock(_, Kind::R), _) if own.r_mean.is_none() && new.r != old.r => add(&of_r),
                (Quantity::Stock(_, Kind::InitialDepletion), _) if new.p != old.p => {
                    add(&|p| new.p.ln_kernel(p) - old.p.ln_kernel(p));
                }
                (Quantity::Group(_, Pooled::RCv | Pooled::KCv | Pooled::QCv), _) => {
                    add(&|cv| if (other.cv.min..=other.cv.max).contains(&cv) { 0.0 } else { f64::NEG_INFINITY });
                }
                _ => {}
            }
        }
        ln_ratios
    }

    fn ln_ratios_of_stock(&self, other: &Assessment, stock: usize) -> Vec<f64> {
        let mut ln_ratios = self.ln_ratios(other, &|quantity| quantity.stock() == Some(stock));
        let priors = other.stocks[stock].status_priors.iter().zip(&self.model.stocks[stock].status_priors);
        for ((new, old), values) in priors.zip(&self.statuses[stock]).filter(|((new, old), _)| new != old) {
            for (sum, value) in ln_ratios.iter_mut().zip(values) {
                *sum += 0.5 * (old.distance(*value).powi(2) - new.distance(*value).powi(2));
            }
        }
        ln_ratios
    }

    fn pooling(&self, other: &Assessment, group: usize, members: &[usize]) -> Pooling<'_> {
        let values = |quantity| self.column(quantity).map(|column| &column.values[..]);
        let of_group = |pooled| values(Quantity::Group(group, pooled));
        let centre = of_group(Pooled::RMean).filter(|_| other.k_mean.is_none() && other.surveys.is_empty());
        Pooling {
            ess: self.ess,
            of_pool: self.ln_ratios(other, &|quantity| matches!(quantity, Quantity::Group(of, _) if of == group)),
            of_stocks: members.iter().map(|stock| self.ln_ratios_of_stock(other, *stock)).collect(),
            r: members.iter().filter_map(|stock| values(Quantity::Stock(*stock, Kind::R))).collect(),
            // A fixed CV has no draws, and the centre again adds nothing.
            pool: centre.map(|centre| [centre, of_group(Pooled::RCv).unwrap_or(centre)]),
        }
    }

    /// `None` where the answer could not be trusted.
    pub(crate) fn reweighted(&self, model: &Assessment) -> Option<Snapshot> {
        self.covers(model).then_some(())?;
        let of = |quantity, weighted: &Weighted| self.column(quantity).map(|column| column.marginal(model, weighted));
        let mut stocks = vec![None; model.stocks.len()];
        let mut groups = Vec::new();
        let mut ess = self.ess;
        while let Some(first) = stocks.iter().position(Option::is_none) {
            let members: Vec<usize> = (first..stocks.len()).filter(|stock| model.ties(first, *stock)).collect();
            let group = model.stocks[first].group;
            let weighting = self.pooling(model, group, &members).weighting()?;
            for (place, &stock) in members.iter().enumerate() {
                let weighted = weighting.of_stock(place);
                let [r, k, depletion, shape] = [Kind::R, Kind::K, Kind::Depletion, Kind::Shape]
                    .map(|kind| of(Quantity::Stock(stock, kind), weighted));
                stocks[stock] = Some(StockPosterior::new(&model.stocks[stock], [r?, k?, depletion?], shape));
                ess = ess.min(weighted.ess);
            }
            let r_mean = of(Quantity::Group(group, Pooled::RMean), weighting.of_pool());
            groups.extend(r_mean.map(|it| GroupPosterior { name: model.groups[group].clone(), r_mean: it.summary }));
        }
        Some(Snapshot {
            progress: Progress { stage: Stage::Sampling, ess, rhat: f64::NAN, draws: self.columns[0].values.len() },
            stocks: stocks.into_iter().flatten().collect(),
            groups,
            pile_ups: Vec::new(),
            piled: None,
            piled_nuisance: None,
        })
    }
}

impl Column {
    fn marginal(&self, model: &Assessment, &Weighted { ref weights, ess }: &Weighted) -> Marginal {
        // Each draw writes to the first point that is still open, which spares a branch that cannot be foreseen.
        let mut sorted = vec![f64::NAN; POINTS + 1];
        let mut below = 0.5;
        for &at in &self.order {
            sorted[(below as usize).min(POINTS)] = self.values[at];
            below += weights[at] * POINTS as f64;
        }
        sorted.truncate(POINTS);
        // A heavy draw has passed over some.
        (1..POINTS).for_each(|at| sorted[at] = sorted[at].max(sorted[at - 1]));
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
    use crate::math::Random;
    use crate::model::options::{Ratio, StatusPrior};
    use crate::model::settings::{PPrior, Priors, RPrior, Range};
    use crate::posterior::Driver;
    use crate::{Dataset, Example, KShape, Model, Sampling, Settings};

    type Change = fn(&mut Priors);

    fn run(data: &Dataset, settings: &Settings, change: Change, ess: f64) -> Run {
        let mut settings = settings.clone();
        change(&mut settings.priors);
        let mut driver = Driver::of_assessment(data, &settings, ess).unwrap();
        driver.finish(&mut Sampling::default());
        driver.collector
    }

    fn anchor(run: Run) -> Anchor {
        Anchor::new(run.model.clone(), &run.anchor())
    }

    fn assert_agrees(quick: &Snapshot, cold: &Run) {
        for (quick, cold) in quick.stocks.iter().zip(cold.snapshot().unwrap().stocks) {
            for (quick, cold) in [(&quick.r, cold.r), (&quick.k, cold.k), (&quick.depletion, cold.depletion)] {
                let (quick, cold) = (&quick.summary, cold.summary);
                let scaled = |x: f64| if cold.quantity == "r" { x } else { x.ln() };
                // A quartile's error is about one interquartile range over the root of the ESS.
                let error =
                    (scaled(cold.quantiles[3]) - scaled(cold.quantiles[1])) * (1.0 / quick.ess + 1.0 / cold.ess).sqrt();
                assert!(
                    (1..4).all(|i| (scaled(quick.quantiles[i]) - scaled(cold.quantiles[i])).abs() < 5.0 * error),
                    "{quick:?} against {cold:?}"
                );
            }
        }
    }

    #[test]
    fn many_stocks_get_a_quick_answer_for_each_prior_that_they_all_have() {
        let mut random = Random::new(1, 0);
        let row = |at: i32| {
            format!(
                "S{},{},100,{}\n",
                at / 12,
                2000 + at % 12,
                (0.2 * random.normal() - 0.04 * f64::from(at % 12)).exp()
            )
        };
        let table = format!("stock,year,catch,index\n{}", (0..20 * 12).map(row).collect::<String>());
        let data = Dataset::from_csv("many", &table).unwrap();
        // Under a uniform K all twenty pull the pool one way, and so beyond its draws.
        let changes: [(Change, &[Model]); 4] = [
            (|priors| priors.p = PPrior::Lognormal { median: 0.75, cv: 0.2 }, &[Model::M1, Model::M2]),
            (|priors| priors.k.cv = 0.6, &[Model::M1, Model::M2]),
            (|priors| (priors.k.shape, priors.k.max.value) = (KShape::Uniform, 25.0), &[Model::M1]),
            (|priors| priors.p = PPrior::Lognormal { median: 0.2, cv: 0.2 }, &[]),
        ];
        for model in [Model::M1, Model::M2] {
            let present = anchor(run(&data, &Settings::new(model), |_| {}, 2000.0));
            for (case, (change, answered)) in changes.into_iter().enumerate() {
                let mut settings = Settings::new(model);
                change(&mut settings.priors);
                let quick = present.reweighted(&Assessment::new(&data, &settings).unwrap());
                assert_eq!(quick.is_some(), answered.contains(&model), "{model:?}, case {case}");
                quick.inspect(|quick| assert_agrees(quick, &run(&data, &settings, |_| {}, 400.0)));
            }
        }
    }

    #[test]
    fn a_status_prior_is_reweighted_both_ways_but_not_far_nor_to_another_year() {
        let example = Example::named("scalloped-hammerhead").unwrap();
        let with = |(year, median, sd)| {
            let prior = StatusPrior { stock: None, quantity: Ratio::Depletion, year, median, sd };
            Settings { status_priors: vec![prior], ..example.settings().clone() }
        };
        let present = anchor(run(example.data(), &with((2005, 0.2, 0.3)), |_| {}, 2000.0));
        let quick = |prior| present.reweighted(&Assessment::new(example.data(), &with(prior)).unwrap());
        for prior in [(2005, 0.27, 0.3), (2005, 0.14, 0.3), (2005, 0.2, 0.1), (2005, 0.2, 0.36)] {
            assert_agrees(&quick(prior).unwrap(), &run(example.data(), &with(prior), |_| {}, 1000.0));
        }
        assert!(quick((2005, 0.9, 0.1)).is_none() && quick((2000, 0.2, 0.3)).is_none());
    }

    #[test]
    fn the_quick_answer_is_that_of_a_cold_fit_and_is_withheld_where_a_bound_widens() {
        let example = Example::named("hammerhead-complex").unwrap();
        for model in [Model::M2, Model::M3] {
            let run =
                |change: Change, ess| run(example.data(), &example.settings().clone().with_model(model), change, ess);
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
                assert_agrees(&quick, &cold);
            }
            let mut far = present.model.clone();
            far.stocks.iter_mut().for_each(|stock| stock.r = RPrior::Normal { mean: -0.5, variance: 0.001 });
            assert!(present.reweighted(&far).is_none());
        }
    }
}
