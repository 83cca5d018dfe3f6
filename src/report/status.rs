//! Stock status: its sentences, reference points and figures.

use super::blocks::{Block, Cell, Figure, Subject, Text, Tone};
use super::chart::{Axis, Chart, DOT, Layer, Marks};
use super::data::{catch_bars, filled_note};
use super::record;
use crate::assessment::checks::verdict::Verdict;
use crate::assessment::status::{StockStatus, YearStatus};
use crate::model::Assessment;
use crate::posterior::Quantiles;
use crate::text::{in_unit, percent};

pub(crate) fn sentence(subject: Subject, status: &StockStatus) -> Text {
    subject.conclusion("status", Text::of(Tone::Plain, format!("{} ", status.sentence)))
}

pub(crate) fn summary(subjects: &[Subject], all: &[StockStatus], model: &Assessment) -> Vec<Block> {
    let (records, lacking) = record::sentences(subjects, all, model);
    let item = |((subject, status), record): ((&Subject, _), Option<String>)| {
        let mut text = sentence(*subject, status);
        // The record qualifies the probabilities, so it follows them at once, before any doubts.
        let at = text.0.iter().position(|(tone, _)| *tone == Tone::Doubts).unwrap_or(text.0.len());
        text.0.splice(at..at, record.map(|record| (Tone::Record, record)));
        (subject.colour(), text)
    };
    let items = subjects.iter().zip(all).zip(records).map(item).collect();
    let lacking = lacking.into_iter().map(|words| Block::Lead { text: Text::of(Tone::Plain, words) });
    let sound: Vec<&StockStatus> =
        subjects.iter().zip(all).filter(|(one, _)| !one.is_withheld()).map(|(_, it)| it).collect();
    let basis = subjects[0].basis_in_words().map(|basis| format!(", from {basis}")).unwrap_or_default();
    let table =
        (!sound.is_empty()).then(|| reference_points(&format!("Reference points{basis}"), &sound, subjects[0].unit));
    [Block::Sentences { items }].into_iter().chain(lacking).chain(table).collect()
}

fn reference_points(title: &str, all: &[&StockStatus], unit: &str) -> Block {
    let rows = all.iter().map(|it| {
        let share = if it.unproductive > 0.0 { percent(it.unproductive) } else { "none".into() };
        let [n_ratio, f_ratio, msy, n_msy, f_msy] =
            [it.last().n_ratio, it.last().f_ratio, it.msy, it.n_msy, it.f_msy].map(Cell::interval);
        vec![Cell::text(&it.stock), msy, n_msy, f_msy, Cell::shown_as(it.unproductive, &share), n_ratio, f_ratio]
    });
    let note = "Medians with 95% intervals. Draws with r ≤ 0 have no sustainable yield: they are left out of [MSY] and [Fmsy], and count as overfishing.";
    let columns = [
        in_unit("MSY", unit),
        in_unit("Nmsy", unit),
        "Fmsy".into(),
        "Draws with r ≤ 0".into(),
        "Last N/Nmsy".into(),
        "Last F/Fmsy".into(),
    ];
    Block::table(title.into(), "Stock", 1, rows, note).and_columns(columns)
}

pub(crate) fn size_and_catch(subject: Subject, StockStatus { years, .. }: &StockStatus) -> Figure {
    let mut layers = Layer::fan(subject.noun(), &subject.colour(), years.iter().map(|it| (it.year.into(), it.n)));
    layers[0].clipped = true;
    let filled: Vec<i32> = years.iter().filter(|it| it.is_filled).map(|it| it.year).collect();
    layers.extend(catch_bars(years.iter().map(|it| (it.year, it.catch)), &filled, "ink"));
    let bars = if years[0].true_catch.is_some() {
        let ranges =
            years.iter().filter_map(|it| it.true_catch.map(|catch| [it.year.into(), catch.lower, catch.upper]));
        layers.push(Layer::new("True catch, 95%", "ink", Marks::YIntervals(ranges.collect())));
        "The line is the median, and the bands hold 50% and 95%. The bars are the recorded catch, and the strokes hold 95% of the true one."
    } else {
        "The line is the median, the bands hold 50% and 95%, and the bars are the catch."
    };
    let tallest = years.iter().map(|it| it.n.upper.min(2.5 * it.n.q75)).fold(0.0, f64::max);
    let chart = Chart::new(Axis::years(), subject.size_axis().to(1.05 * tallest), layers);
    subject.figure(&format!("{} and catch", subject.noun()), chart, [bars, &filled_note(&filled)].join(" ").trim_end())
}

pub(crate) fn risk(subject: Subject, StockStatus { years, .. }: &StockStatus) -> Figure {
    let line = |of: fn(&YearStatus) -> f64| years.iter().map(move |it| [it.year.into(), of(it)]);
    let overfishing = Layer::line("P(overfishing)", "ink", line(|it| it.overfishing)).labelled("overfishing");
    let layers = [
        Layer::line("P(overfished)", &subject.colour(), line(|it| it.overfished)).labelled("overfished").wide(2.0),
        Layer { dashed: true, ..overfishing },
    ];
    let note = "Overfished: the stock is under [Nmsy]. Overfishing: the share caught, F, is over Fmsy.";
    subject.figure("Risk by year", Chart::new(Axis::years(), Axis::probability(), layers), note)
}

/// N/Nmsy and F/Fmsy by year.
pub(crate) fn ratios(subject: Subject, StockStatus { years, .. }: &StockStatus) -> [Figure; 2] {
    let ratio = |name, of: fn(&YearStatus) -> Quantiles, is_clipped, rule| {
        let mut layers = Layer::fan(name, &subject.colour(), years.iter().map(|it| (it.year.into(), of(it))));
        layers[0].clipped = is_clipped;
        layers.push(Layer::rule(Marks::RuleY(1.0), rule));
        subject.figure(name, Chart::new(Axis::years(), Axis::from_zero(name), layers), "")
    };
    [
        ratio("N/Nmsy", |it| it.n_ratio, false, "overfished below"),
        ratio("F/Fmsy", |it| it.f_ratio, true, "overfishing above"),
    ]
}

pub(crate) fn kobe_plot(subject: Subject, status: &StockStatus) -> Figure {
    let note = "The line is the track of the medians. The cloud and the shares are those of the last year. \
                The chance of being overfished is that of the two left quarters together.";
    subject.figure("Kobe plot", kobe(status, &subject.colour()), note)
}

pub(crate) fn production(subject: Subject, StockStatus { years, msy, production, .. }: &StockStatus) -> Figure {
    let mut layers = Layer::fan("Surplus production", &subject.colour(), production.iter().copied());
    let catches = Layer::points("Catch", "ink", DOT, years.iter().map(|it| [it.n.median, it.catch]));
    layers.push(Layer { hollow: true, ..catches });
    let most = years.iter().map(|it| it.catch).fold(1.5 * msy.q75, f64::max);
    let y = Axis::from_zero(in_unit("Yearly surplus", subject.unit)).to(1.1 * most);
    let note = "Each circle is a year’s catch. Above the curve the stock shrinks, and below it the stock grows.";
    subject.figure("Production curve", Chart::new(subject.size_axis(), y, layers).tall(300.0), note)
}

pub(crate) fn figures(subject: Subject, status: &StockStatus) -> Vec<Block> {
    let mut figures = vec![size_and_catch(subject, status), risk(subject, status)];
    figures.extend(ratios(subject, status));
    figures.extend([kobe_plot(subject, status), production(subject, status)]);
    let withheld = subject
        .is_withheld()
        .then(|| reference_points("Reference points, not to be relied on", &[status], subject.unit));
    let basis = subject.verdict.and_then(Verdict::evidence).map(|it| Block::Lead { text: Text::of(Tone::Warning, it) });
    subject
        .unless_withheld(withheld.into_iter().chain(basis).chain([Block::Figures { small: false, figures }]).collect())
}

/// The status of an ensemble. It shows only the quantities that mean the same in every run.
pub(super) fn of_ensemble(subject: Subject, status: &StockStatus) -> Vec<Block> {
    let last = status.last();
    let row = [last.n_ratio, last.f_ratio, status.msy].map(Cell::interval);
    let table = Block::table(subject.titled("Status"), "N/Nmsy|F/Fmsy", 0, [row.into()].into_iter(), "");
    let figures = vec![subject.figure("Kobe plot", kobe(status, "muted"), "")];
    let numbers = vec![table.and_columns([in_unit("MSY", subject.unit)]), Block::Figures { small: false, figures }];
    [Block::Finding { text: sentence(subject, status) }].into_iter().chain(subject.unless_withheld(numbers)).collect()
}

pub(super) fn kobe(status: &StockStatus, colour: &str) -> Chart {
    let point = |it: &YearStatus| [it.n_ratio.median, it.f_ratio.median];
    let track: Vec<[f64; 2]> = status.years.iter().map(point).collect();
    let [first, last] = [&status.years[0], status.last()];
    let circle = |year, radius| Layer { hollow: true, ..Layer::points("", "ink", radius, [point(year)].into_iter()) };
    let mut chart = Chart::kobe(&track, Some(status.quadrants));
    chart.layers.extend([
        Layer {
            clipped: true,
            ..Layer::points("Draws of the last year", colour, 1.6, status.cloud.iter().copied()).faint(0.4)
        },
        Layer::line("Median track", "ink", track.into_iter()).wide(0.9),
        circle(first, DOT),
        circle(last, 5.5),
        Layer::new(
            "",
            "ink",
            Marks::Texts([first, last].map(|it| (it.n_ratio.median, it.f_ratio.median, it.year.to_string())).into()),
        ),
    ]);
    chart
}
