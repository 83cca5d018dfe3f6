//! A stock with each of its indices left out in turn.

use super::blocks::{Block, Subject};
use super::chart::{Axis, Layer, Marks};
use super::intervals::{self, Row};
use crate::assessment::status::YearStatus;
use crate::assessment::study::LabelledFit;
use crate::posterior::Quantiles;

/// The first fit has all the indices, and each other is labelled by the one that it lacks.
pub(crate) fn blocks(subject: Subject, fits: &[LabelledFit]) -> Vec<Block> {
    let own: Vec<_> = fits.iter().map(|(_, fit)| fit.as_ref()?.of_stock(subject.name)).collect();
    if own.len() < 2 || own.iter().all(Option::is_none) {
        return Vec::new();
    }
    let row = |(at, (index, _)): (usize, &LabelledFit)| match at {
        0 => Row::new("all indices", subject.colour(), own[at]),
        _ => Row::new(&format!("without {index}"), "ink".into(), own[at]),
    };
    let rows: Vec<Row> = fits.iter().enumerate().map(row).collect();
    let ratio = |label: &str, of: fn(&YearStatus) -> Quantiles| {
        let sound = own.iter().map(|fit| fit.filter(|it| !it.verdict.is_withheld()));
        let ends: Vec<_> = sound.map(|fit| Some(intervals::ends(of(fit?.status.last())))).collect();
        ends.iter().flatten().next()?;
        // F is 0 in a year without a catch.
        let x =
            Axis { log: ends.iter().flatten().all(|[lower, ..]| *lower > 0.0), ..Axis::new(format!("Last {label}")) };
        let mut figure = intervals::figure(subject, &format!("{label} without each index"), x, &rows, &ends);
        figure.chart.layers.push(Layer::rule(Marks::RuleX(1.0), ""));
        Some(figure)
    };
    let status = [ratio("N/Nmsy", |it| it.n_ratio), ratio("F/Fmsy", |it| it.f_ratio)].into_iter().flatten();
    let figures = status.chain(intervals::figures(subject, "without each index", &rows)).collect();
    vec![Block::Figures { small: true, figures }]
}
