//! The chains of r, K and depletion: their traces, their autocorrelation, and r against K.

use super::blocks::{Block, MAIN, Subject};
use super::chart::{Axis, Chart, Layer, Marks, stock_colour};
use crate::assessment::checks::index_fit::Trace;

fn counted_from(first: u32, values: &[f64]) -> impl Iterator<Item = [f64; 2]> {
    (first..).zip(values).map(|(at, value)| [at.into(), *value])
}

pub(crate) fn blocks(subject: Subject, traces: &[Trace; 3]) -> Vec<Block> {
    // The first colours are those of the stocks.
    let colour = |at: usize| stock_colour(at + 3);
    let trace = |(name, trace): (&str, &Trace)| {
        let chain = |(at, draws): (usize, &Vec<f64>)| {
            Layer::line(&format!("Chain {}", at + 1), &colour(at), counted_from(1, draws)).wide(0.7).faint(0.8)
        };
        let layers: Vec<Layer> = trace.chains.iter().enumerate().map(chain).collect();
        let chart = Chart::new(Axis::new("Draws, evenly spaced"), subject.axis(name), layers);
        subject.figure(&format!("Trace of {name}"), chart.tall(160.0), "")
    };
    let lags = MAIN.into_iter().zip(traces).enumerate().map(|(at, (name, trace))| {
        Layer::line(name, &colour(at), counted_from(0, &trace.autocorrelations)).labelled(name)
    });
    let lags: Vec<Layer> = [Layer::rule(Marks::RuleY(0.0), "")].into_iter().chain(lags).collect();
    let [r, k, _] = traces.each_ref().map(|trace| trace.chains.concat());
    let draws = Layer::points("Draws", &subject.colour(), 1.8, k.into_iter().zip(r).map(|(k, r)| [k, r])).faint(0.45);
    let figures = vec![
        subject.figure(
            "Autocorrelation",
            Chart::new(Axis::from_zero("Lag, in kept draws"), Axis::new("Correlation").to(1.0), lags),
            "The sooner it reaches 0, the more each draw is worth.",
        ),
        subject.figure(
            "r against K",
            Chart::new(subject.axis("K"), subject.axis("r"), [draws]),
            "A slanting ridge means that the data cannot tell a small, fast stock from a large, slow one.",
        ),
    ];
    let traces = MAIN.into_iter().zip(traces).map(trace).collect();
    vec![Block::Figures { small: true, figures: traces }, Block::Figures { small: false, figures }]
}
