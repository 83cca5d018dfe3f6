//! The status by the whole fit and by each retrospective peel.

use super::blocks::{Block, Subject};
use super::chart::{Axis, Chart, DOT, Layer, Marks, stock_colour};
use crate::assessment::status::{StockStatus, YearStatus};
use crate::assessment::study::FitResults;
use crate::posterior::Quantiles;

/// The first of the fits is the whole one.
pub(crate) fn blocks(subject: Subject, fits: &[FitResults]) -> Vec<Block> {
    let mut each = fits.iter().map(|fit| fit.of_stock(subject.name).map(|it| it.status));
    let Some(whole) = each.next().flatten() else { return Vec::new() };
    let last = whole.last().year;
    // A stock that ends before the others loses no year in the first peels.
    let peels: Vec<&StockStatus> = each.flatten().filter(|peel| peel.last().year < last).collect();
    let colour = |status: &StockStatus| stock_colour(subject.place + (last - status.last().year) as usize);
    let name = |status: &StockStatus| format!("Until {}", status.last().year);
    let figure = |label: &str, of: fn(&YearStatus) -> Quantiles, is_clipped: bool| {
        let mut layers =
            Layer::fan(&name(whole), &colour(whole), whole.years.iter().map(|it| (it.year.into(), of(it))));
        layers[0].clipped = is_clipped;
        layers.push(Layer::rule(Marks::RuleY(1.0), ""));
        for peel in &peels {
            let medians = || peel.years.iter().map(|it| [it.year.into(), of(it).median]);
            layers.push(Layer::line(&name(peel), &colour(peel), medians()).wide(1.2));
            layers.push(Layer::points("", &colour(peel), DOT, medians().rev().take(1)));
        }
        let legend = [whole].iter().chain(&peels).map(|it| (colour(it), it.last().year.to_string())).collect();
        let chart = Chart::new(Axis::years(), Axis::from_zero(label), layers).with_legend(legend);
        let note = "The bands hold 50% and 95% of the whole fit, and each dot ends a fit with fewer years.";
        subject.figure(&format!("Peels of {label}"), chart, note)
    };
    let figures = vec![figure("N/Nmsy", |it| it.n_ratio, false), figure("F/Fmsy", |it| it.f_ratio, true)];
    vec![Block::Figures { small: false, figures }]
}
