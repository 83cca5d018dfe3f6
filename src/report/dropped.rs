//! A stock with each of its indices left out in turn.

use super::blocks::{Block, Subject};
use super::intervals::{self, Row};
use crate::assessment::study::LabelledFit;

/// The first fit has all the indices, and each other is labelled by the one that it lacks.
pub(crate) fn blocks(subject: Subject, fits: &[LabelledFit]) -> Vec<Block> {
    let row = |(at, (index, fit)): (usize, &LabelledFit)| {
        let own = fit.as_ref().and_then(|fit| fit.of_stock(subject.name));
        match at {
            0 => Row::new("all indices", subject.colour(), own),
            _ => Row::new(&format!("without {index}"), "ink".into(), own),
        }
    };
    let rows: Vec<Row> = fits.iter().enumerate().map(row).collect();
    let is_shown = rows.len() > 1 && rows.iter().any(|row| row.intervals.is_some());
    is_shown.then(|| intervals::figures(subject, "without each index", &rows)).into_iter().collect()
}
