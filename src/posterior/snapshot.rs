//! What the page shows of a run at one checkpoint.

use serde::{Deserialize, Serialize};

use super::bounds::{PileUp, pile_ups, piles_in_words};
use super::curve::DensityCurve;
use super::diagnostics::{Convergence, Sample};
use super::monitor::Progress;
use super::run::Run;
use super::summary::Summary;
use crate::model::{Kind, Quantity};
use crate::sampler::CHAINS;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Snapshot {
    pub progress: Progress,
    pub stocks: Vec<StockPosterior>,
    pub r_mean: Option<Summary>,
    pub pile_ups: Vec<PileUp>,
    /// Those in a sentence.
    pub piled: Option<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct StockPosterior {
    pub stock: String,
    pub r: Marginal,
    pub k: Marginal,
    pub depletion: Marginal,
    /// Where it is estimated.
    pub shape: Option<Marginal>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Marginal {
    pub summary: Summary,
    pub curve: DensityCurve,
    /// Where Monte Carlo error could have put the median. Two fits differ only if these do not overlap.
    pub noise_band: [f64; 2],
}

impl Run {
    /// `None` before the first checkpoint.
    pub(crate) fn snapshot(&self) -> Option<Snapshot> {
        let stock = |(stock, _)| {
            let [r, k, depletion] = std::array::from_fn(|at| {
                let (sample, convergence) = &self.monitor.judged[stock * Kind::MAIN.len() + at];
                self.marginal(stock, Kind::MAIN[at], sample, *convergence)
            });
            let column = self.quantities.iter().position(|quantity| *quantity == Quantity::Stock(stock, Kind::Shape));
            let shape = column.map(|column| {
                let sample = Sample::new(self.monitor.column(column), CHAINS);
                self.marginal(stock, Kind::Shape, &sample, sample.convergence(&self.monitor.scores()))
            });
            StockPosterior { stock: self.model.stocks[stock].name.clone(), r, k, depletion, shape }
        };
        self.monitor.judged.first()?;
        let pile_ups = pile_ups(&self.model, |column| self.monitor.column(column));
        Some(Snapshot {
            progress: self.monitor.progress(),
            stocks: self.model.stocks.iter().enumerate().map(stock).collect(),
            r_mean: self.quantities.iter().position(|quantity| *quantity == Quantity::RMean).map(|column| {
                Summary::of_quantity(Quantity::RMean, &self.model, self.monitor.column(column), &self.monitor.scores())
            }),
            piled: piles_in_words(&pile_ups),
            pile_ups,
        })
    }

    fn marginal(&self, stock: usize, kind: Kind, sample: &Sample, convergence: Convergence) -> Marginal {
        let quantity = Quantity::Stock(stock, kind);
        let summary = Summary::of_sample(quantity.label(&self.model), sample, convergence);
        let scaled: Vec<f64> =
            sample.sorted().iter().map(|value| if quantity.is_logarithmic() { value.ln() } else { *value }).collect();
        Marginal {
            curve: DensityCurve::estimate(kind, &scaled, summary.ess, quantity.bounds(&self.model)),
            noise_band: sample.noise_band(0.5),
            summary,
        }
    }
}
