//! A fit at a glance: all its stocks side by side, or one with its indices.

use serde::Serialize;

use super::blocks::{Block, Figure, Subject, Text, Tone, with_verdict};
use super::chart::{Axis, Chart, DOT, Layer, Marks, stock_colour};
use super::status as status_blocks;
use crate::assessment::checks::verdict::Verdict;
use crate::assessment::status::{self, Standing, StockStatus};
use crate::posterior::{Posterior, Quantiles, median, quantiles, share};

/// The top of the Kobe plot. A stock with a higher F/Fmsy is drawn there, since it would flatten the rest.
const MOST_F_RATIO: f64 = 4.0;
/// With more stocks than this the names would overlap, so the stocks are labelled with numbers.
const MOST_NAMES: usize = 4;
/// This many draws are enough for the medians of a sparkline.
const TRACK_DRAWS: usize = 200;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Overview {
    pub finding: Text,
    pub stocks: Vec<StockAtAGlance>,
    /// The Kobe plot, or `None` if no stock has a status.
    pub kobe: Option<Figure>,
}

/// A stock's status in its last year, and its trajectory.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct StockAtAGlance {
    stock: String,
    n_ratio: Quantiles,
    f_ratio: Quantiles,
    overfished: f64,
    overfishing: f64,
    /// The median N/Nmsy of each year.
    track: Vec<f64>,
}

fn at_a_glance(posterior: &Posterior, stock: usize) -> StockAtAGlance {
    let model = &posterior.model.stocks[stock];
    let draws = posterior.stock(stock);
    let last = || draws.iter().map(|draw| Standing::of(draw, model.years() - 1));
    let some = || draws.iter().step_by(draws.len().div_ceil(TRACK_DRAWS));
    StockAtAGlance {
        stock: model.name.clone(),
        n_ratio: quantiles(last().map(|it| it.n_ratio)),
        f_ratio: quantiles(last().map(|it| it.f_ratio)),
        overfished: share(last().map(|it| it.n_ratio < 1.0)),
        overfishing: share(last().map(|it| it.is_overfishing)),
        track: (0..model.years()).map(|year| median(some().map(|draw| Standing::of(draw, year).n_ratio))).collect(),
    }
}

pub(crate) fn overview(subjects: &[Subject], posterior: &Posterior) -> Overview {
    labelled_overview(subjects, posterior, subjects.len() <= MOST_NAMES)
}

/// The dots of the Kobe plot have names if `is_named`, and otherwise numbers.
fn labelled_overview(subjects: &[Subject], posterior: &Posterior, is_named: bool) -> Overview {
    let stocks: Vec<StockAtAGlance> = subjects.iter().map(|one| at_a_glance(posterior, one.place)).collect();
    let sound: Vec<(Subject, &StockAtAGlance)> =
        subjects.iter().copied().zip(&stocks).filter(|(subject, _)| !subject.is_withheld()).collect();
    Overview { finding: finding(&sound, subjects), kobe: (!sound.is_empty()).then(|| kobe(&sound, is_named)), stocks }
}

/// The Kobe plot of all stocks for a reader who has neither the finding nor the table of stocks beside it.
pub(crate) fn kobe_on_its_own(subjects: &[Subject], posterior: &Posterior) -> Option<Figure> {
    let Overview { finding, kobe, .. } = labelled_overview(subjects, posterior, false);
    let Figure { title, note, chart } = kobe?;
    let entry = |it: &Subject| (it.colour(), format!("{} {}", it.place + 1, with_verdict(it.name, it.verdict)));
    let legend = subjects.iter().filter(|it| !it.is_withheld()).map(entry).collect();
    let note = note.and(Tone::Plain, format!(" {}", finding.plain()));
    Some(Figure { title, note, chart: chart.with_legend(legend) })
}

fn finding(sound: &[(Subject, &StockAtAGlance)], subjects: &[Subject]) -> Text {
    let all = subjects.len();
    let failing = match all - sound.len() {
        0 => None,
        1 => Some("1 is given no status, since its fit fails a check.".to_owned()),
        count if count == all => {
            Some("No stock is given a status: each fails a check, or is pooled with one that does.".into())
        }
        count => {
            Some(format!("{count} are given no status, since they fail a check or are pooled with one that does."))
        }
    };
    let of_priors = match sound.iter().filter(|(one, _)| one.verdict.is_some_and(Verdict::rests_on_priors)).count() {
        0 => None,
        count => Some(format!("The status of {count} comes from priors, and not from data. ")),
    };
    let count = |of: fn(&StockAtAGlance) -> f64| match sound.iter().filter(|(_, it)| of(it) > 0.5).count() {
        0 => "none is".into(),
        1 => "1 is".into(),
        count => format!("{count} are"),
    };
    let counts = (!sound.is_empty()).then(|| {
        let [low, hard] = [count(|it| it.overfished), count(|it| it.overfishing)];
        format!("Of {all} stocks, {low} more likely than not overfished, and {hard} subject to overfishing, under this model. ")
    });
    Text::default().and(Tone::Plain, counts).and(Tone::Warning, of_priors).and(Tone::Withheld, failing)
}

fn kobe(sound: &[(Subject, &StockAtAGlance)], is_named: bool) -> Figure {
    let point = |it: &StockAtAGlance| [it.n_ratio.median, it.f_ratio.median.min(MOST_F_RATIO)];
    let mut chart = Chart::kobe(&sound.iter().map(|(_, it)| point(it)).collect::<Vec<_>>(), None);
    // The dot of a stock that is hardly fished, or all but gone, would be cut in half.
    chart.x.from = chart.x.to.map(|to| -0.015 * to);
    chart.y.from = chart.y.to.map(|to| -0.035 * to);
    for (subject, it) in sound {
        let colour = &subject.colour();
        let [x, y] = point(it);
        let across = Layer::line("", colour, [[it.n_ratio.q25, y], [it.n_ratio.q75, y]].into_iter());
        let up = Layer::new("", colour, Marks::YIntervals(vec![[x, it.f_ratio.q25, it.f_ratio.q75]]));
        chart.layers.extend([across, up].map(|layer| Layer { clipped: true, ..layer.faint(0.4) }));
        let is_beyond = it.f_ratio.median > MOST_F_RATIO;
        let true_point = Layer::points(&it.stock, colour, 4.0, [[x, it.f_ratio.median]].into_iter());
        chart.layers.push(Layer { clipped: true, ..true_point.faint(f64::from(!is_beyond)) });
        chart
            .layers
            .extend(is_beyond.then(|| Layer { hollow: true, ..Layer::points("", colour, 4.0, [[x, y]].into_iter()) }));
    }
    let labels = sound.iter().map(|(subject, it)| {
        let [x, y] = point(it);
        (x, y, if is_named { it.stock.clone() } else { (subject.place + 1).to_string() })
    });
    chart.layers.push(Layer::new("", "ink", Marks::Texts(labels.collect())));
    let numbers =
        if is_named { "" } else { " The numbers, where there is room for them, count the stocks in their order." };
    let hollow =
        sound.iter().any(|(_, it)| it.f_ratio.median > MOST_F_RATIO).then_some(" Hollow dots lie higher still.");
    let note = format!("Medians of the last year, with 50% intervals.{numbers}{}", hollow.unwrap_or_default());
    Figure { title: "Kobe plot of all stocks".into(), note: Text::marked(&note), chart: chart.tall(250.0) }
}

/// A stock's trajectory, with its indices on the same scale.
pub(crate) fn trajectory(subject: Subject, posterior: &Posterior, status: &StockStatus) -> Figure {
    let model = &posterior.model.stocks[subject.place];
    let draws = posterior.stock(subject.place);
    let colour = &subject.colour();
    let mut layers = Layer::fan("N/Nmsy", colour, status.years.iter().map(|it| (it.year.into(), it.n_ratio)));
    layers.push(Layer::rule(Marks::RuleY(1.0), ""));
    let top = 1.15 * status.years.iter().map(|it| it.n_ratio.upper.min(2.0 * it.n_ratio.q75)).fold(1.0, f64::max);
    let mut has_higher = false;
    for (at, index) in model.indices.iter().enumerate() {
        let at_msy = median(draws.iter().map(|draw| draw.q[at] * draw.curve.n_msy(draw.k)));
        let scaled = index.points().zip(&index.ln_values).map(|((year, timing), ln_value)| {
            [f64::from(model.first_year) + year as f64 + timing, ln_value.exp() / at_msy]
        });
        let (points, colour): (Vec<[f64; 2]>, _) = (scaled.collect(), &stock_colour(subject.place + at));
        layers.push(Layer {
            clipped: true,
            ..Layer::points(&index.name, colour, DOT, points.iter().copied()).faint(0.85)
        });
        // A value above the axis would go unseen, and the fit would look better than it is.
        let higher: Vec<[f64; 2]> = points.iter().filter(|[_, y]| *y > top).map(|[x, _]| [*x, 0.98 * top]).collect();
        has_higher |= !higher.is_empty();
        layers.push(Layer { hollow: true, ..Layer::points("", colour, DOT, higher.into_iter()) });
    }
    let x = Axis::of_years(model.first_year, model.years());
    let chart = Chart::new(x, Axis::from_zero("N/Nmsy").to(top), layers).tall(250.0);
    let dots = match has_higher {
        _ if model.indices.is_empty() => "",
        true => " The dots are the indices, scaled by their q; hollow ones lie higher.",
        false => " The dots are the indices, scaled by their q.",
    };
    subject.figure(
        if model.indices.is_empty() { "Trajectory" } else { "Trajectory and indices" },
        chart.with_legend(subject.legend_of_indices(model)),
        &format!("The median with its 50% and 95% bands; under 1 the stock is overfished.{dots}"),
    )
}

/// The charts of one stock: its trajectory with its indices, and its Kobe plot.
pub(crate) fn of_stock(subject: Subject, posterior: &Posterior) -> Vec<Block> {
    let status = &status::of_stock(posterior, subject.place);
    let kobe = status_blocks::kobe(status, &subject.colour()).tall(250.0);
    let kobe = subject.figure("Kobe plot", kobe, "The cloud and the shares are the last year’s.");
    let figures = vec![trajectory(subject, posterior, status), kobe];
    subject.unless_withheld(vec![Block::Figures { small: false, figures }])
}
