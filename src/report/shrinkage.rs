//! Each stock's growth rate, alone and pooled. The page animates the same picture while a slider moves.

use super::blocks::{Figure, Text, Tone};
use super::chart::{Axis, Chart, Layer, Marks, stock_colour};
use super::intervals::{ends, height};
use crate::assessment::pooling::shrinkage::Shrinkage;
use crate::assessment::study::FitResults;
use crate::posterior::GroupPosterior;

/// The two intervals of a stock lie this share of a row above and below its middle.
const SPLIT: f64 = 0.17;
const NOTE: &str = "Medians with 95% intervals: hollow and dashed alone, and solid pooled. They are joined where they differ \
                    by more than sampling noise.";

/// Returns a figure for each group that has a wanted stock. `all` has the stocks of the pooled fit, in its order.
pub(crate) fn figures(
    all: &[Shrinkage],
    FitResults { snapshot: pooled, acceptance, .. }: &FitResults,
    is_wanted: impl Fn(&str) -> bool,
) -> Vec<Figure> {
    let figure = |(group, GroupPosterior { name, r_mean }): (usize, &GroupPosterior)| {
        let members = || all.iter().enumerate().filter(|(place, _)| pooled.stocks[*place].group == group);
        let mean_row = members().count() as f64;
        let mut layers = vec![Layer::rule(Marks::RuleX(r_mean.named().median), "")];
        layers.extend(Layer::interval("Group mean", "muted", mean_row, ends(r_mean.named())));
        for ((place, it), y) in members().zip((0..).map(f64::from)) {
            let colour = &stock_colour(place);
            if let Some(alone) = it.alone {
                let shift = [[alone.median, y - SPLIT], [it.pooled.median, y + SPLIT]];
                layers.extend(it.is_moved.then(|| Layer::line("", colour, shift.into_iter())));
                let [bar, dot] = Layer::interval(&format!("{}, alone", it.stock), colour, y - SPLIT, ends(alone));
                layers.extend([Layer { dashed: true, ..bar }, Layer { hollow: true, ..dot }]);
            }
            let [bar, dot] = Layer::interval(&format!("{}, pooled", it.stock), colour, y + SPLIT, ends(it.pooled));
            layers.extend([bar.wide(2.4), dot]);
        }
        let y = Axis::of_rows(members().map(|(_, it)| it.stock.clone()).chain(["Group mean".into()]));
        let chart = Chart::new(Axis::new("Growth rate r, per year"), y, layers).tall(height(2 * members().count() + 2));
        let title = if name.is_empty() { "Shrinkage".into() } else { format!("Shrinkage in {name}") };
        let fails = members().any(|(place, _)| acceptance[place].verdict.is_withheld());
        let title = if fails { format!("{title}, from a pooled fit that fails a check") } else { title };
        Figure { title, note: Text::of(Tone::Plain, NOTE.into()), chart }
    };
    let has_wanted = |group| pooled.stocks.iter().any(|it| it.group == group && is_wanted(&it.stock));
    pooled.groups.iter().enumerate().filter(|(group, _)| has_wanted(*group)).map(figure).collect()
}
