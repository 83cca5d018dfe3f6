//! Catch advice: the largest catch that meets the goal, ICES's rule, the forecast table and the Kobe II matrix.

use super::blocks::{Block, Cell, Subject, Text, Tone};
use super::chart::{Axis, Chart, Layer, Marks};
use crate::assessment::advice::{Advice, Forecast, Goal, Ices, InterimSource, KobeRow, Largest, Terms};
use crate::text::{amount, decimals, grouped, in_unit};

/// The labels of more catches than this would crowd their chart.
const MOST_LINES: usize = 7;

pub(crate) fn sentence(subject: Subject, found: &Advice, terms: &Terms) -> Text {
    let Subject { name, unit, .. } = subject;
    let state = match terms.goal {
        Goal::NoOverfishing => "free of overfishing",
        Goal::NotOverfished => "at or above Nmsy",
        Goal::Green => "green (neither overfished nor subject to overfishing)",
    };
    let goal = format!("{state} in {} with a chance of {}%", found.goal_year, grouped(100.0 * terms.probability, 6));
    let from = found.from;
    let text = match found.largest {
        Largest::Catch(catch) => {
            Text::of(Tone::Plain, format!("The largest constant catch from {from} that leaves {name} {goal} is "))
                .and(Tone::Strong, amount(catch, unit))
                .and(Tone::Plain, ". ".to_owned())
        }
        Largest::OutOfReach => Text::of(Tone::Plain, format!("Even with no catch from {from}, {name} is not {goal}. ")),
        Largest::Unaffected { is_met } => Text::of(
            Tone::Plain,
            format!(
                "No catch is advised for this goal, since none from {from} bears on the stock at the start of that year: \
                 {name} is {}{goal} whatever is caught. Choose a later year for the goal. ",
                if is_met { "" } else { "not " }
            ),
        ),
    };
    let Ices { n_ratio, multiplier, catch } = found.ices;
    let rule = match multiplier {
        0.0 => "under 0.3, so there is no fishing".into(),
        1.0 => "so F is Fmsy, and this is the 35th percentile of that catch".into(),
        _ => format!("so F is {} Fmsy, and this is the 35th percentile of that catch", decimals(multiplier, 2)),
    };
    let text = text
        .and(Tone::Plain, interim(found, unit))
        .and(Tone::Plain, "ICES’s rule, on this model, gives ".to_owned())
        .and(Tone::Strong, amount(catch, unit))
        .and(Tone::Plain, format!(" for {}: the median N/Nmsy is then {}, {rule}. ", found.from, decimals(n_ratio, 2)))
        .and(
            Tone::Plain,
            "That is not SPiCT’s advice, which comes from another model and may differ widely. ".to_owned(),
        );
    subject.conclusion("catch advice", text.and(Tone::Doubts, found.caution.clone()))
}

/// The sentence on the interim catch, or `None` if the advice begins right after the last year of data.
fn interim(found: &Advice, unit: &str) -> Option<String> {
    let years = match found.from - found.last_year {
        1 => return None,
        2 => format!("in {}", found.from - 1),
        _ => format!("in each year from {} to {}", found.last_year + 1, found.from - 1),
    };
    let catch = amount(found.interim, unit);
    Some(match found.interim_source {
        InterimSource::Given => format!("This assumes an interim catch of {catch} {years}. "),
        InterimSource::Assumed => {
            format!("This assumes an interim catch of {catch} {years}, the mean of the last three. ")
        }
        InterimSource::LastF => {
            format!("This assumes the last F {years}, which takes about {catch} in {}. ", found.last_year + 1)
        }
    })
}

fn forecast_table(subject: Subject, found: &Advice, limit: f64) -> Block {
    let row = |it: &Forecast| {
        let change = match (100.0 * it.change).round() {
            change if change.is_nan() => "–".into(),
            change if change > 0.0 => format!("+{}%", grouped(change, 9)),
            change => format!("{}%", grouped(change + 0.0, 9)),
        };
        let rule = Cell::text(&it.rule.in_words(subject.unit));
        let ratio = |ratio: f64| if ratio < 100.0 { Cell::fixed(ratio, 2) } else { Cell::shown_as(ratio, ">100") };
        vec![
            rule,
            Cell::number(it.catch),
            Cell::shown_as(it.change, &change),
            ratio(it.f_ratio),
            ratio(it.n_ratio),
            Cell::chance(it.under_limit),
        ]
    };
    let (from, after) = (found.from, found.from + 1);
    let columns = [
        in_unit(&format!("Catch in {from}"), subject.unit),
        format!("Change from {}", found.last_year),
        "F/Fmsy".into(),
        format!("N/Nmsy in {after}"),
        format!("Under {limit} Nmsy"),
    ];
    let note = "Each rule sets a catch, and the medians and the risk are those under that catch. The risk is that of being under the limit at the start of the next year, under this model.";
    let rows = found.forecasts.iter().filter(|it| !it.catch.is_nan()).map(row);
    Block::table(subject.titled("Forecast"), "Rule", 1, rows, note).and_columns(columns)
}

fn matrix(subject: Subject, found: &Advice, goal: Goal) -> Block {
    let title = match goal {
        Goal::NoOverfishing => "P(F ≤ Fmsy)",
        Goal::NotOverfished => "P(N ≥ Nmsy)",
        Goal::Green => "P(green), both at once",
    };
    let row = |it: &KobeRow| {
        let chances = it.chances.iter().map(|chances| Cell::chance_at_least(chances[goal as usize]));
        [Cell::shown_as(it.catch, &grouped(it.catch, 9))].into_iter().chain(chances).collect()
    };
    let years = (found.from..).take(found.rows[0].chances.len()).map(|year| year.to_string());
    let note = "Green from 60%, yellow from 50%; chances are rounded down. The stock’s size is that at the start of the year. A stock that has collapsed meets no goal.";
    Block::table(
        subject.titled(&format!("Kobe II matrix, {title}")),
        "",
        1,
        found.rows.iter().map(row),
        if goal == Goal::Green { note } else { "" },
    )
    .and_columns([in_unit("Catch", subject.unit)].into_iter().chain(years))
    .shaded()
}

pub(crate) fn blocks(subject: Subject, found: &Advice, terms: &Terms) -> Vec<Block> {
    let line = |it: &KobeRow| {
        let label = grouped(it.catch, 9);
        let points = (found.last_year..).zip(&it.n_ratio).map(|(year, ratio)| [year.into(), ratio.median]);
        Layer::line(&format!("Catch {label}"), &subject.colour(), points).labelled(&label)
    };
    let lines = found.rows.iter().step_by(found.rows.len().div_ceil(MOST_LINES)).map(line);
    let some = (lines.len() < found.rows.len())
        .then(|| format!(" {} of the {} catches are drawn.", lines.len(), found.rows.len()));
    let note = format!(
        "Each catch is held from {}. Under the dashed line the stock is overfished.{}",
        found.from,
        some.unwrap_or_default()
    );
    let layers: Vec<Layer> = [Layer::rule(Marks::RuleY(1.0), "")].into_iter().chain(lines).collect();
    let chart = Chart::new(Axis::years(), Axis::from_zero("Median N/Nmsy"), layers).tall(260.0);
    let figure = subject.figure("The stock under each catch", chart, &note);
    let mut numbers = vec![forecast_table(subject, found, terms.limit)];
    numbers.extend(Goal::ALL.into_iter().rev().map(|goal| matrix(subject, found, goal)));
    numbers.push(Block::Figures { small: false, figures: vec![figure] });
    [Block::Finding { text: sentence(subject, found, terms) }]
        .into_iter()
        .chain(subject.unless_withheld(numbers))
        .collect()
}
