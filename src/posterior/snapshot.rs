//! What the page shows of a run at one checkpoint.

use serde::{Deserialize, Serialize};

use super::bounds::{PileUp, pile_ups, piles_in_words};
use super::curve::DensityCurve;
use super::diagnostics::{Convergence, Sample, Scores};
use super::joint::Posterior;
use super::modes::two_modes;
use super::monitor::{Progress, has_converged};
use super::run::Run;
use super::summary::Summary;
use crate::model::{Assessment, Kind, Pooled, Quantity, StockModel};
use crate::sampler::CHAINS;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Snapshot {
    pub progress: Progress,
    pub stocks: Vec<StockPosterior>,
    /// There are no groups where nothing is pooled.
    pub groups: Vec<GroupPosterior>,
    pub pile_ups: Vec<PileUp>,
    /// A sentence on the pile-ups of r and K. The other quantities have the next one.
    pub piled: Option<String>,
    pub piled_nuisance: Option<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct GroupPosterior {
    pub name: String,
    pub r_mean: Summary,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct StockPosterior {
    pub stock: String,
    /// The position of the stock's group.
    pub group: usize,
    /// Nmsy/K; that of the median shape where the shape is estimated.
    pub overfished_below: f64,
    /// Whether this stock's own draws have converged. A fit as a whole converges when every stock has.
    pub converged: bool,
    /// A sentence, where its r, K or depletion has two.
    pub two_modes: Option<String>,
    pub r: Marginal,
    pub k: Marginal,
    pub depletion: Marginal,
    /// The posterior of the shape m, where that is estimated.
    pub shape: Option<Marginal>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Marginal {
    pub summary: Summary,
    pub curve: DensityCurve,
    /// The Monte Carlo interval of the median. Two fits differ only if these do not overlap.
    pub noise_band: [f64; 2],
}

/// Whether two medians lie further apart than Monte Carlo error explains, given their noise bands.
pub(crate) fn medians_differ([low, high]: [f64; 2], [other_low, other_high]: [f64; 2]) -> bool {
    high < other_low || other_high < low
}

impl StockPosterior {
    /// The marginals of r, K and depletion.
    pub(crate) fn main(&self) -> [&Marginal; 3] {
        [&self.r, &self.k, &self.depletion]
    }

    pub(super) fn new(model: &StockModel, [r, k, depletion]: [Marginal; 3], shape: Option<Marginal>) -> Self {
        let curve = shape.as_ref().map_or(model.curve, |shape| model.curve.reshaped(shape.summary.named().median));
        let converged = [&r, &k, &depletion].iter().all(|it| has_converged(it.summary.ess, it.summary.rhat));
        Self {
            stock: model.name.clone(),
            group: model.group,
            overfished_below: curve.n_msy(1.0),
            converged,
            two_modes: None,
            r,
            k,
            depletion,
            shape,
        }
    }
}

impl Run {
    /// Returns `None` before the first checkpoint.
    pub(crate) fn snapshot(&self) -> Option<Snapshot> {
        let Self { model, monitor, .. } = self;
        monitor.judged.first()?;
        let main = |stock: usize, at: usize| {
            let (sample, convergence) = &monitor.judged[stock * Kind::MAIN.len() + at];
            Marginal::new(model, stock, Kind::MAIN[at], sample, *convergence)
        };
        Some(Snapshot::new(model, monitor.progress(), &|column| monitor.column(column), &main))
    }
}

impl Posterior {
    /// Returns the snapshot of the run that these draws came from.
    pub(crate) fn snapshot(&self, progress: Progress) -> Snapshot {
        let scores = Scores::new(self.column(0).len());
        let main = |stock: usize, at: usize| {
            let column = self.position(Quantity::Stock(stock, Kind::MAIN[at])).unwrap_or_default();
            let sample = Sample::new(self.column(column), CHAINS);
            Marginal::new(&self.model, stock, Kind::MAIN[at], &sample, sample.convergence(&scores))
        };
        Snapshot::new(&self.model, progress, &|column| self.column(column), &main)
    }
}

impl Snapshot {
    /// `main` gives the marginal posterior of a stock's quantity, by its position in `Kind::MAIN`.
    fn new(
        model: &Assessment,
        progress: Progress,
        draws_of: &dyn Fn(usize) -> Vec<f64>,
        main: &dyn Fn(usize, usize) -> Marginal,
    ) -> Self {
        let quantities = model.quantities();
        let stock = |(stock, own): (usize, &StockModel)| {
            let main = std::array::from_fn(|at| main(stock, at));
            let column = quantities.iter().position(|quantity| *quantity == Quantity::Stock(stock, Kind::Shape));
            let shape = column.map(|column| {
                let sample = Sample::new(draws_of(column), CHAINS);
                Marginal::new(
                    model,
                    stock,
                    Kind::Shape,
                    &sample,
                    sample.convergence(&Scores::new(sample.sorted().len())),
                )
            });
            let two_modes = two_modes(&own.name, main.each_ref().map(|marginal: &Marginal| &marginal.curve));
            StockPosterior { two_modes, ..StockPosterior::new(own, main, shape) }
        };
        let pile_ups = pile_ups(model, draws_of);
        let (nuisance, shown): (Vec<PileUp>, _) = pile_ups.iter().cloned().partition(PileUp::is_nuisance);
        let group = |(column, quantity): (usize, &Quantity)| {
            let Quantity::Group(group, Pooled::RMean) = *quantity else { return None };
            let draws = draws_of(column);
            let scores = Scores::new(draws.len());
            let r_mean = Summary::of_quantity(*quantity, model, draws, &scores);
            Some(GroupPosterior { name: model.groups[group].clone(), r_mean })
        };
        Self {
            progress,
            stocks: model.stocks.iter().enumerate().map(stock).collect(),
            groups: quantities.iter().enumerate().filter_map(group).collect(),
            piled: piles_in_words(&shown),
            piled_nuisance: piles_in_words(&nuisance),
            pile_ups,
        }
    }
}

impl Marginal {
    fn new(model: &Assessment, stock: usize, kind: Kind, sample: &Sample, convergence: Convergence) -> Self {
        let quantity = Quantity::Stock(stock, kind);
        let summary = Summary::of_sample(quantity.label(model), sample, convergence);
        let scaled: Vec<f64> =
            sample.sorted().iter().map(|value| if quantity.is_logarithmic() { value.ln() } else { *value }).collect();
        Self {
            curve: DensityCurve::estimate(kind, &scaled, summary.ess, quantity.bounds(model)),
            noise_band: sample.noise_band(0.5),
            summary,
        }
    }
}
