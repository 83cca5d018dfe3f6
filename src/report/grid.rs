//! One row or column of the sensitivity grid, overlaid as in Figures 3, 4 and 6 of Jiao et al. (2011).

use super::blocks::{Block, MAIN, Subject};
use super::chart::{Axis, Chart, Layer, stock_colour};
use crate::assessment::study::{LabelledFit, StockResults};
use crate::posterior::Marginal;

const TITLES: [&str; 3] = ["Growth rate", "Carrying capacity", "Depletion"];

/// `slice` is what the fits share, such as "model M2". `key` explains their labels, unless the reader has that nearby.
pub(crate) fn blocks(subject: Subject, slice: &str, key: &str, cells: &[LabelledFit]) -> Vec<Block> {
    let fits: Vec<(&String, String, StockResults)> = (cells.iter().enumerate())
        .filter_map(|(at, (label, fit))| Some((label, stock_colour(at), fit.as_ref()?.of_stock(subject.name)?)))
        .collect();
    if fits.is_empty() {
        return Vec::new();
    }
    let has_failure = fits.iter().any(|(.., fit)| fit.verdict.is_withheld());
    let note = if has_failure { "A dashed line is a fit that fails a check." } else { "" };
    let paths = fits.iter().map(|(label, colour, fit)| {
        let medians = fit.status.years.iter().map(|it| [it.year.into(), it.n.median]);
        Layer { dashed: fit.verdict.is_withheld(), ..Layer::line(label, colour, medians).labelled(label) }
    });
    let sizes = Chart::new(Axis::years(), subject.size_axis(), paths.collect::<Vec<_>>());
    let sizes = subject.figure(
        &format!("Median {}, {slice}", subject.noun().to_lowercase()),
        sizes,
        [key, note].join(" ").trim(),
    );
    let densities = (0..MAIN.len()).map(|at| {
        let layers = fits.iter().flat_map(|(label, colour, fit)| {
            let Marginal { summary, curve, .. } = fit.posterior.main()[at];
            let points = || curve.x.iter().zip(&curve.y).map(|(x, y)| [*x, *y]);
            let interval = summary.named().lower..=summary.named().upper;
            // The line that is not seen makes the axis end soon after the 95% intervals do.
            [
                Layer { clipped: true, dashed: fit.verdict.is_withheld(), ..Layer::line(label, colour, points()) },
                Layer::line("", colour, points().filter(|[x, _]| interval.contains(x))).faint(0.0),
            ]
        });
        let y = Axis { bare: true, ..Axis::from_zero("Density") };
        let legend = fits.iter().map(|(label, colour, _)| (colour.clone(), (*label).clone())).collect();
        let chart = Chart::new(subject.axis(MAIN[at]), y, layers.collect::<Vec<_>>()).with_legend(legend);
        subject.figure(&format!("{}, {slice}", TITLES[at]), chart, note)
    });
    vec![Block::Figures { small: false, figures: [sizes].into_iter().chain(densities).collect() }]
}
