//! Whether the fit is acceptable, how well it fits the indices, and its DIC and LOO.

use super::blocks::{Block, Cell, Figure, Subject, Text, Tone};
use super::chart::{Axis, Chart, DOT, Layer, Marks, stock_colour};
use crate::assessment::checks::deviance::{Dic, Loo};
use crate::assessment::checks::finding::Finding;
use crate::assessment::checks::index_fit::{Checks, FittedPoint, IndexFit};
use crate::model::StockModel;
use crate::tables::name_of;
use crate::text::{capitalised, decimals, with_minus_sign};

pub(super) fn findings(subject: Subject, scorecard: &[Finding]) -> Block {
    let rows = scorecard.iter().map(|it| {
        let cells = [capitalised(&name_of(&it.check)), name_of(&it.grade), format!("{} {}", it.text, it.advice)];
        cells.iter().map(|text| Cell::text(text)).collect()
    });
    Block::table(subject.titled("Checks"), "Check|Verdict|Finding", 3, rows, "")
}

pub(crate) fn criteria(dic: Dic, loo: Loo) -> Block {
    if loo.observations == 0 {
        return Block::Lead { text: Text::marked("Without an index there is no [DIC] and no [LOO].") };
    }
    let [dic, p_d, elpd, se] = [dic.dic, dic.p_d, loo.elpd, loo.se].map(|value| with_minus_sign(&decimals(value, 1)));
    let mut text = Text::marked(&format!(
        "Over all stocks, this model has a [DIC] of {dic} (pD {p_d}) and a [LOO] elpd of {elpd} (SE {se}). "
    ));
    if loo.unreliable > 0 {
        text = text
            .and(Tone::Warning, format!("{} of {} observations have a ", loo.unreliable, loo.observations))
            .and(Tone::Term, "Pareto k".to_owned())
            .and(Tone::Warning, " above 0.7, so that elpd may be too kind.".to_owned());
    }
    Block::Lead { text }
}

fn order_of_signs(fit: &IndexFit) -> &'static str {
    match fit.runs.p {
        Some(..0.05) if fit.runs.runs == 1 => "all on one side",
        Some(..0.05) => "not random",
        Some(_) if fit.points.len() >= 8 => "no pattern",
        _ => "too few",
    }
}

fn series(fit: &IndexFit, of: fn(&FittedPoint) -> f64) -> impl Iterator<Item = [f64; 2]> {
    fit.points.iter().map(move |it| [it.year.into(), of(it)])
}

/// Each index with its fitted values.
pub(crate) fn fits(subject: Subject, checks: &Checks) -> Vec<Figure> {
    let figure = |(at, fit): (usize, &IndexFit)| {
        let colour = &stock_colour(subject.place + at);
        let band = fit.points.iter().map(|it| [it.year.into(), it.predicted.lower, it.predicted.upper]).collect();
        let band = if fit.points.len() > 1 { Marks::Band(band) } else { Marks::YIntervals(band) };
        let layers = [
            Layer::new("95% of predictions", colour, band).faint(0.2),
            Layer::line("Fitted", colour, series(fit, |it| it.fitted.median)).wide(2.0),
            Layer::points("Observed", "ink", DOT, series(fit, |it| it.observed)),
        ];
        let [first, last] = [0, fit.points.len() - 1].map(|at| fit.points[at].year);
        let x = Axis::of_years(first, (last - first) as usize + 1);
        let chart = Chart::new(x, Axis { log: true, ..Axis::new("Index, log scale") }, layers);
        subject.figure(&fit.index, chart.tall(160.0), "")
    };
    checks.indices.iter().enumerate().map(figure).collect()
}

fn about_zero(model: &StockModel, label: &str, mut layers: Vec<Layer>) -> Chart {
    layers.push(Layer::rule(Marks::RuleY(0.0), ""));
    Chart::new(Axis::of_years(model.first_year, model.years()), Axis::new(label), layers)
}

pub(crate) fn residuals(subject: Subject, model: &StockModel, Checks { indices, .. }: &Checks) -> Option<Figure> {
    let layers = indices.iter().enumerate().map(|(at, fit)| {
        Layer::points(&fit.index, &stock_colour(subject.place + at), DOT, series(fit, |it| it.residual)).faint(0.7)
    });
    let chart = about_zero(model, "ln observed less ln fitted", layers.collect());
    let note = "They should scatter about 0, with no years in which most lie on one side.";
    indices.first().map(|_| subject.figure("Residuals", chart.with_legend(subject.legend_of_indices(model)), note))
}

pub(crate) fn deviations(subject: Subject, model: &StockModel, checks: &Checks) -> Option<Figure> {
    let years = checks.deviations.iter().map(|&(year, values)| (year.into(), values));
    let chart = about_zero(model, "ln size less ln expected", Layer::fan("Deviation", &subject.colour(), years));
    let note = "A long run on one side of 0 is growth or decline that the production curve does not explain.";
    checks.indices.first().and(checks.deviations.first()).map(|_| subject.figure("Process deviations", chart, note))
}

pub(crate) fn index_fits(subject: Subject, model: &StockModel, checks: &Checks) -> Vec<Block> {
    let indices = &checks.indices;
    if indices.is_empty() {
        return vec![Block::Lead {
            text: Text::of(Tone::Plain, format!("{} has no index to check the fit against.", subject.name)),
        }];
    }
    let figures = residuals(subject, model, checks).into_iter().chain(deviations(subject, model, checks)).collect();
    let rows = indices.iter().map(|fit| {
        let [observations, runs] = [fit.points.len(), fit.runs.runs].map(|count| Cell::fixed(count as f64, 0));
        let p = Cell::fixed(fit.runs.p.unwrap_or(f64::NAN), 3);
        vec![Cell::text(&fit.index), Cell::text(order_of_signs(fit)), observations, Cell::fixed(fit.rmse, 2), runs, p]
            .into_iter()
            .chain(fit.predictive.map(|p| Cell::fixed(p, 2)))
            .collect()
    });
    let note = "RMSE is the typical residual, on the log scale. A p under 0.05 says that residuals stay on one side for too long. \
                This runs test is exact, where JABBA’s is approximate and a little stricter. \
                The last two are posterior predictive: the share of indices simulated from the fit that scatter as widely as this one, \
                and whose residuals follow each other as closely. Under 0.05, the model does not explain the index.";
    vec![
        Block::Figures { small: true, figures: fits(subject, checks) },
        Block::Figures { small: false, figures },
        Block::table(
            subject.titled("Error and runs test"),
            "Index|Order of signs|Observations|RMSE|Runs|p|Scatter p|Pattern p",
            2,
            rows,
            note,
        ),
    ]
}
