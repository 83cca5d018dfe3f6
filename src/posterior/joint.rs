//! The kept draws of an assessment, with the paths of abundance: what every further analysis starts from.

use super::diagnostics::Scores;
use super::summary::Summary;
use crate::error::{Error, Result};
use crate::model::{Assessment, Kind, Quantity, StockModel, Variance};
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
    pub n: &'a [f64],
    pub q: &'a [f64],
    /// Empty where it is not estimated.
    index_variance: &'a [f64],
    model: &'a StockModel,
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
        self.model.curve.expected(self.r, self.k, self.n[year], self.model.catch[year])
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
        let years = self.model.stock_years();
        let first_year: usize = self.model.stocks[..stock].iter().map(StockModel::years).sum();
        let at = |quantity| self.position(quantity);
        let [r, k] = [Kind::R, Kind::K].map(|kind| at(Quantity::Stock(stock, kind)).unwrap_or(0));
        let variance = at(Quantity::Stock(stock, Kind::ProcessVariance));
        let span = |first: Option<usize>| first.map_or(0..0, |first| first..first + model.indices.len());
        let (q, index_variance) =
            (span(at(Quantity::Q { stock, index: 0 })), span(at(Quantity::IndexVariance { stock, index: 0 })));
        let paths = self.paths.chunks(self.paths.len() / CHAINS).map(|chain| chain.chunks(years));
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
                n: &path[first_year..first_year + model.years()],
                q: &row[q.clone()],
                index_variance: &row[index_variance.clone()],
                model,
                row,
            })
            .collect()
    }
}
