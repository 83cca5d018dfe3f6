//! The combined index among the indices that it comes from, and the process error of each.

use super::blocks::{Block, Subject, Tone};
use super::chart::{Axis, Chart, DOT, Layer, stock_colour};
use super::intervals::{ends, height};
use crate::combine::results::{Combined, Contribution};

/// `offered` names all of the stock's indices, so that each keeps its colour when another is switched off.
pub(crate) fn blocks(subject: Subject, found: &Combined, offered: &[String]) -> Vec<Block> {
    let Combined { years, indices, notes, verdict, .. } = found;
    let colour = |it: &Contribution| stock_colour(offered.iter().position(|name| *name == it.index).unwrap_or(0));
    let mut layers = Layer::fan("Trend", "muted", years.iter().map(|it| (it.year.into(), it.band)));
    // The combined index is a mean, and takes the place of the fan's median.
    layers.pop();
    for it in indices {
        let points = || it.scaled.iter().map(|&(year, value)| [year.into(), value]);
        let line = Layer::line("", &colour(it), points()).wide(0.6).faint(0.6);
        let dots = Layer::points(&it.index, &colour(it), DOT, points());
        layers.extend([dots, line].map(|layer| Layer { clipped: true, ..layer }));
    }
    let index = Layer::line("Combined index", "ink", years.iter().map(|it| [it.year.into(), it.index]));
    layers.push(index.labelled("combined").wide(2.4));
    let tallest = years.iter().filter(|it| it.observed).map(|it| it.band.upper).fold(0.0, f64::max);
    let chart = Chart::new(Axis::years(), Axis::from_zero("Index, with a mean of 1").to(1.25 * tallest), layers);
    let mut trend = subject.figure(
        if verdict.is_withheld() { "Combined index, not to be used" } else { "Combined index" },
        chart.tall(290.0).with_legend(indices.iter().map(|it| (colour(it), it.index.clone())).collect()),
        "The bands hold 50% and 95%. The dots are the indices, each on the trend’s scale. ",
    );
    trend.note = trend.note.and(Tone::Plain, notes.join(" "));

    let rows = indices.iter().zip(0..);
    let layers = rows.flat_map(|(it, y)| Layer::interval(&it.index, &colour(it), y.into(), ends(it.process_sd)));
    let y = Axis::of_rows(indices.iter().map(|it| it.index.clone()));
    let chart = Chart::new(Axis::from_zero("Process sd"), y, layers.collect::<Vec<_>>()).tall(height(indices.len()));
    let errors = subject.figure("Process sd of each index", chart, "");
    [trend, errors].map(|figure| Block::Wide(figure.into())).into()
}
