//! The projection of Hayes et al. (2009): the chance of rebuilding under a share of the last catch, or an F.

use super::blocks::{Block, Cell, Subject, Text, Tone};
use super::chart::{Axis, Chart, Layer, Marks};
use crate::assessment::advice::projection::{FutureYear, Plan, Projection, Rule};
use crate::assessment::status::StockStatus;
use crate::text::{amount, grouped, in_unit};

pub(crate) fn sentence(subject: Subject, found: &Projection, plan: &Plan) -> Text {
    let Subject { name, unit, .. } = subject;
    // Neither the goal nor the catch is rounded here, so that the printed catch meets the printed goal.
    let chance = grouped(100.0 * plan.goal_probability, 6);
    let goal = format!("above Nmsy in {} with a chance of {chance}%", found.years[plan.goal_years].year);
    let text = match found.largest_catch.zip(found.largest_percent) {
        None => Text::of(Tone::Plain, format!("Even with no catch, {name} is not {goal}. ")),
        Some((catch, percent)) => {
            Text::of(Tone::Plain, format!("The largest constant catch that leaves {name} {goal} is "))
                .and(Tone::Strong, amount(catch, unit))
                .and(Tone::Plain, format!(", or {}% of the {}. ", grouped(percent, 3), found.reference))
        }
    };
    subject.conclusion("catch advice", text.and(Tone::Doubts, found.caution.clone()))
}

/// `past` is the estimated history of the stock. A fit without priors has none.
pub(crate) fn blocks(subject: Subject, found: &Projection, plan: &Plan, past: Option<&StockStatus>) -> Vec<Block> {
    let colour = &subject.colour();
    let rule = match plan.rule {
        Rule::F => format!("F = {}", grouped(plan.f, 3)),
        Rule::Catch => format!("a catch of {}", amount(plan.catch_share * found.reference_catch, subject.unit)),
    };
    let before = past.into_iter().flat_map(|past| &past.years).map(|it| (f64::from(it.year), it.n));
    let after = found.years.iter().map(|it| (f64::from(it.year), it.n));
    let tallest = before.clone().chain(after.clone()).map(|(_, n)| n.upper.min(2.0 * n.q75)).fold(0.0, f64::max);
    let mut abundance = [Layer::fan("Past", "muted", before), Layer::fan("Future", colour, after)].concat();
    abundance.extend(past.map(|past| Layer::rule(Marks::RuleY(past.n_msy.median), "median Nmsy")));
    let line = |of: fn(&FutureYear) -> f64| found.years.iter().map(move |it| [it.year.into(), of(it)]);
    let chances = [
        Layer::line("P(above Nmsy)", colour, line(|it| it.rebuilt)).labelled("above Nmsy").wide(2.0),
        Layer { dashed: true, ..Layer::line("P(collapsed)", "ink", line(|it| it.collapsed)).labelled("collapsed") },
    ];
    let y = subject.size_axis().to(1.05 * tallest);
    let what = if plan.rule == Rule::F { "F, the share caught," } else { "The catch" };
    let held = format!("{what} is held from {}, with no interim year.", found.years[1].year);
    let too_sure = past.map_or(" Without process error, this future is too sure.", |_| "");
    let figures = vec![
        subject.figure(
            &format!("{} under {rule}", subject.noun()),
            Chart::new(Axis::years(), y, abundance).tall(240.0),
            &format!("The line is the median, and the bands hold 50% and 95%. {held}"),
        ),
        subject.figure(
            "Rebuilt or collapsed",
            Chart::new(Axis::years(), Axis::probability(), chances).tall(240.0),
            &format!("A stock has collapsed once its catch, or its crowding, leaves nothing for the next year. It then stays at 0.{too_sure}"),
        ),
    ];
    let rows = found.table.iter().map(|it| {
        let catch = [Cell::shown_as(it.share, &format!("{:.0}%", 100.0 * it.share)), Cell::number(it.catch)];
        catch.into_iter().chain(it.rebuilt.map(|(_, share)| Cell::chance(share))).collect()
    });
    let table = Block::table(
        subject.titled("Chance of being above Nmsy"),
        &format!("Share of the {}", found.reference),
        1,
        rows,
        "",
    )
    .and_columns([in_unit("Catch", subject.unit)])
    .and_columns(found.table[0].rebuilt.map(|(year, _)| format!("In {year}")));
    let numbers = subject.unless_withheld(vec![Block::Figures { small: false, figures }, table]);
    [Block::Finding { text: sentence(subject, found, plan) }].into_iter().chain(numbers).collect()
}
