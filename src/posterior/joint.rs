//! The kept draws of an assessment, with the paths of abundance: what every further analysis starts from.

use super::diagnostics::Scores;
use super::summary::Summary;
use crate::error::{Error, Result};
use crate::model::options::StatusPrior;
use crate::model::{Assessment, Curve, Kind, Quantity, StockModel, Variance};
use crate::sampler::CHAINS;

#[derive(Debug, Clone)]
pub(crate) struct Posterior {
    pub model: Assessment,
    pub quantities: Vec<Quantity>,
    /// Both are row after row, chain after chain.
    values: Vec<f64>,
    paths: Vec<f64>,
    /// Of which draws one is kept: among the values, and among the paths.
    strides: [usize; 2],
}

/// One stock in one draw.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StockDraw<'a> {
    pub r: f64,
    pub k: f64,
    pub process_variance: f64,
    pub curve: Curve,
    pub n: &'a [f64],
    /// N in the year after the last, if an index looks into it.
    pub n_after: Option<f64>,
    /// The true catches.
    pub catch: &'a [f64],
    pub q: &'a [f64],
    /// Empty where it is not estimated.
    index_variance: &'a [f64],
    pub model: &'a StockModel,
    /// Every quantity of the draw.
    pub row: &'a [f64],
}

impl StockDraw<'_> {
    /// The estimated part.
    pub(crate) fn index_variance(&self, index: usize) -> f64 {
        match self.model.index_variance {
            Variance::Estimated(_) => self.index_variance[index],
            Variance::Fixed(variance) => variance,
        }
    }

    /// What a year leads one to expect of the next.
    pub(crate) fn expected_after(&self, year: usize) -> f64 {
        self.curve.expected(self.r, self.k, self.n[year], self.catch[year])
    }

    /// What an index should read at this fraction of a year.
    pub(crate) fn fitted(&self, index: usize, (year, timing): (usize, f64)) -> f64 {
        let at_start = self.q[index] * self.n[year];
        match self.n.get(year + 1).copied().or(self.n_after) {
            Some(next) if timing > 0.0 => at_start * (next / self.n[year]).powf(timing),
            _ => at_start,
        }
    }

    /// What a status prior is on.
    pub(crate) fn status(&self, prior: &StatusPrior) -> f64 {
        let year = self.model.place_of(prior.year);
        prior.quantity.of(self.curve, self.r, self.n[year] / self.k, self.catch[year] / self.k)
    }
}

impl Posterior {
    pub(super) fn new(model: Assessment, values: Vec<f64>, paths: Vec<f64>, strides: [usize; 2]) -> Self {
        Self { quantities: model.quantities(), model, values, paths, strides }
    }

    /// As one array, to cross from one worker to another.
    pub(crate) fn pack(&self) -> Vec<f64> {
        [
            &[self.strides[0], self.strides[1], self.values.len()].map(|count| count as f64)[..],
            &self.values,
            &self.paths,
        ]
        .concat()
    }

    pub(crate) fn unpack(model: Assessment, packed: &[f64]) -> Result<Self> {
        let parts = packed
            .split_first_chunk::<3>()
            .and_then(|(head, rest)| Some((head, rest.split_at_checked(head[2] as usize)?)));
        let (head, (values, paths)) = parts.ok_or_else(|| Error::new("There are no draws yet."))?;
        Ok(Self::new(model, values.into(), paths.into(), [head[0] as usize, head[1] as usize]))
    }

    /// The draws of each chain, a row each.
    pub(crate) fn chains(&self) -> impl Iterator<Item = impl Iterator<Item = &[f64]>> {
        self.values.chunks(self.values.len() / CHAINS).map(|chain| chain.chunks(self.quantities.len()))
    }

    /// Chain after chain.
    pub(crate) fn column(&self, column: usize) -> Vec<f64> {
        self.values.iter().skip(column).step_by(self.quantities.len()).copied().collect()
    }

    pub(crate) fn position(&self, quantity: Quantity) -> Option<usize> {
        self.quantities.iter().position(|other| *other == quantity)
    }

    pub(crate) fn summaries(&self) -> Vec<Summary> {
        let scores = Scores::new(self.values.len() / self.quantities.len());
        let summary = |(column, quantity): (usize, &Quantity)| {
            Summary::of_quantity(*quantity, &self.model, self.column(column), &scores)
        };
        self.quantities.iter().enumerate().map(summary).collect()
    }

    /// The draws that have a path, chain after chain.
    pub(crate) fn stock(&self, stock: usize) -> Vec<StockDraw<'_>> {
        let model = &self.model.stocks[stock];
        let width = self.model.path_width();
        let first: usize = self.model.stocks[..stock].iter().map(StockModel::path_width).sum();
        let years = model.years();
        let states = model.states();
        let at = |quantity| self.position(quantity);
        let [r, k] = [Kind::R, Kind::K].map(|kind| at(Quantity::Stock(stock, kind)).unwrap_or(0));
        let variance = at(Quantity::Stock(stock, Kind::ProcessVariance));
        let shape = at(Quantity::Stock(stock, Kind::Shape));
        let span = |first: Option<usize>| first.map_or(0..0, |first| first..first + model.indices.len());
        let (q, index_variance) =
            (span(at(Quantity::Q { stock, index: 0 })), span(at(Quantity::IndexVariance { stock, index: 0 })));
        let paths =
            self.paths.chunks(self.paths.len() / CHAINS).map(|chain| chain.chunks(width).map(|row| &row[first..]));
        let step = self.strides[1] / self.strides[0];
        let pairs = self.chains().zip(paths).flat_map(|(rows, paths)| rows.step_by(step).zip(paths));
        pairs
            .map(|(row, path)| StockDraw {
                r: row[r],
                k: row[k],
                process_variance: match model.process_variance {
                    Variance::Fixed(variance) => variance,
                    Variance::Estimated(_) => row[variance.unwrap_or(0)],
                },
                curve: shape.map_or(model.curve, |shape| Curve::with_shape(row[shape])),
                n: &path[..years],
                n_after: (states > years).then(|| path[years]),
                catch: if model.catch_error.is_on() { &path[states..states + years] } else { &model.catch },
                q: &row[q.clone()],
                index_variance: &row[index_variance.clone()],
                model,
                row,
            })
            .collect()
    }
}
