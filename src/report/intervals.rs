//! The intervals of r, K and depletion under several fits, with a row for each fit.

use super::blocks::{Figure, MAIN, Subject};
use super::chart::{Axis, Chart, Layer};
use crate::assessment::study::StockResults;
use crate::posterior::Quantiles;

pub(super) struct Row {
    /// The name in the chart's table, which has more room than the axis.
    pub name: String,
    pub label: String,
    pub colour: String,
    /// The lower end, the estimate and the upper end of each quantity, or `None` while there is no fit.
    pub intervals: Option<[[f64; 3]; 3]>,
    pub is_withheld: bool,
}

pub(super) fn ends(Quantiles { lower, median, upper, .. }: Quantiles) -> [f64; 3] {
    [lower, median, upper]
}

impl Row {
    pub(super) fn new(name: &str, colour: String, fit: Option<StockResults>) -> Self {
        Self {
            name: name.into(),
            label: name.into(),
            colour,
            intervals: fit.map(|it| it.posterior.main().map(|marginal| ends(marginal.summary.named()))),
            is_withheld: fit.is_some_and(|it| it.verdict.is_withheld()),
        }
    }
}

pub(super) fn height(rows: usize) -> f64 {
    50.0 + 24.0 * rows as f64
}

/// `ends` has the interval of each row, or `None` for a row that stays empty.
pub(super) fn figure(subject: Subject, title: &str, x: Axis, rows: &[Row], ends: &[Option<[f64; 3]>]) -> Figure {
    let fitted = || (0..).zip(rows).zip(ends).filter_map(|((y, row), ends)| Some((f64::from(y), row, (*ends)?)));
    let layers = fitted().flat_map(|(y, row, ends)| {
        let [bar, dot] = Layer::interval(&row.name, &row.colour, y, ends);
        [Layer { dashed: row.is_withheld, ..bar }, Layer { hollow: row.is_withheld, ..dot }]
    });
    let y = Axis::of_rows(rows.iter().map(|row| row.label.clone()));
    let chart = Chart::new(x, y, layers.collect::<Vec<_>>()).tall(height(rows.len()));
    let is_open = fitted().any(|(.., ends)| ends.iter().any(|end| end.is_infinite()));
    let has_failure = |is_drawn| rows.iter().zip(ends).any(|(row, ends)| row.is_withheld && ends.is_some() == is_drawn);
    let notes = [
        (true, "Estimates with 95% intervals."),
        (is_open, "One that runs off the chart is open."),
        (has_failure(true), "A hollow dot is a fit that fails a check."),
        (has_failure(false), "A fit that fails a check has none."),
    ];
    let note: Vec<&str> = notes.into_iter().filter_map(|(holds, words)| holds.then_some(words)).collect();
    subject.figure(title, chart, &note.join(" "))
}

/// The figures of r, K and depletion. Each title is the quantity followed by `under`.
pub(super) fn figures(subject: Subject, under: &str, rows: &[Row]) -> Vec<Figure> {
    let of_main = |(at, name): (usize, &str)| {
        let ends: Vec<_> = rows.iter().map(|row| Some(row.intervals?[at])).collect();
        figure(subject, &format!("{name} {under}"), subject.axis(MAIN[at]), rows, &ends)
    };
    ["r", "K", "Depletion"].into_iter().enumerate().map(of_main).collect()
}
