//! `shoal chart`: the figures of the page and the report, one kind at a time.

use super::arguments::{ChartKind, Common, Format, RuleFlags, TermFlags};
use super::assessment::{Fitted, first_fit, run};
use super::cache::fitted_runs;
use super::output::counting;
use super::{Output, closed_loop, name_idle};
use crate::assessment::advice::Outlook;
use crate::assessment::checks::index_fit;
use crate::assessment::sensitivity::robustness::Searcher;
use crate::assessment::sensitivity::runs::{RUN_ESS, stocks};
use crate::assessment::sensitivity::turning::COMBINATIONS;
use crate::assessment::status;
use crate::assessment::study::FitResults;
use crate::assessment::study::headlines::Headline;
use crate::assessment::validation::retrospective::{self, PEELS};
use crate::error::{Error, Result};
use crate::posterior::prior_curves;
use crate::report::blocks::{Block, Figure, Subject};
use crate::report::chart_output::{self, figures_in};
use crate::report::document::PRIOR_STOCK_YEARS;
use crate::report::{self, hindcast, peels, robustness};

pub(super) fn chart(
    common: &Common,
    kind: ChartKind,
    terms: &TermFlags,
    catches: &[f64],
    rules: &RuleFlags,
) -> Result<Output> {
    let mut fitted = first_fit(common)?;
    let before = TermFlags::default().applied_to(&fitted.project.advice, &[])?;
    fitted.project.advice = terms.applied_to(&fitted.project.advice, catches)?;
    let idle = [
        (common.running.format == Format::Csv, "--format", "Charts are printed as JSON."),
        (common.running.table.is_some(), "--table", "Choose the figures with --kind."),
        (
            fitted.project.advice != before && kind != ChartKind::Projection,
            "A term of the advice",
            "It is for --kind projection.",
        ),
        (!rules.rules.is_empty() && kind != ChartKind::Rules, "--rule", "It is for --kind rules."),
        (rules.limit.is_some() && kind != ChartKind::Rules, "--limit", "It is for --kind rules."),
    ];
    idle.into_iter().filter(|it| it.0).for_each(|(_, flag, reason)| name_idle(flag, reason));
    if kind != ChartKind::Projection {
        fitted.project.advice = before;
    }
    rules.add_to(&mut fitted.project)?;
    let mut report = std::mem::take(&mut fitted.report);
    let Fitted { data, project, fit, .. } = &fitted;
    let unit = &project.title_and_unit().1;
    let worded = |text: &str| if text.contains('N') { project.with_symbols(text) } else { text.into() };
    let mut charts = Vec::new();
    let mut add = |subject: Subject, figures: Vec<Figure>| {
        charts.extend(figures.iter().map(|figure| chart_output::described(subject, figure, worded)));
    };
    let subjects = Subject::all(&fit.acceptance, unit);
    let settings = &project.settings;
    match kind {
        ChartKind::Retro | ChartKind::Hindcast => {
            let fits = run(common, &mut report, data, Some(fit), retrospective::cases(data, settings, PEELS))?;
            let fits: Vec<FitResults> = fits.into_iter().map(|peel| peel.results).collect();
            for (subject, stock) in subjects.into_iter().zip(settings.stocks_in_use(data)) {
                let blocks = match retrospective::retrospective(&stock, settings, &fits) {
                    _ if kind == ChartKind::Retro => vec![peels::figures(subject, &fits)],
                    found => found.map(|found| hindcast::blocks(subject, &stock, &found)).unwrap_or_default(),
                };
                add(subject, figures_in(blocks));
            }
        }
        ChartKind::Sensitivity | ChartKind::Robustness => {
            let (ess, threads) = common.running.ess_and_threads()?;
            let searcher = Searcher { data, settings, terms: &project.advice, ess, threads };
            let combinations = if kind == ChartKind::Robustness { COMBINATIONS } else { 0 };
            for (subject, search) in subjects.into_iter().zip(searcher.search_all(fit, combinations, counting)) {
                let mut blocks = robustness::charts(subject, Headline::NRatio, &search);
                blocks.retain(|block| matches!(block, Block::Wide(_)) == (kind == ChartKind::Robustness));
                add(subject, figures_in(blocks));
            }
        }
        ChartKind::Rules if project.rule_test.rules.is_empty() => return Err(Error::new(closed_loop::NO_RULE)),
        ChartKind::Rules => {
            for tested in closed_loop::tested(&fitted, &common.running, &project.advice, &project.rule_test, false)? {
                let subject = report::closed_loop::subject(&tested, unit);
                add(subject, figures_in(report::closed_loop::blocks(&tested, unit)));
            }
        }
        ChartKind::Posteriors => {
            for (subject, priors) in subjects.into_iter().zip(&prior_curves(&fit.posterior.model, PRIOR_STOCK_YEARS)) {
                add(subject, figures_in(vec![report::densities::densities(subject, fit, priors)]));
            }
        }
        ChartKind::Runs => {
            let runs = fitted_runs(data, &project.runs, &common.running, RUN_ESS)?;
            for stock in stocks(&runs) {
                add(Subject::new(stock, 0, unit), figures_in(report::runs::comparison(data, &runs, stock, unit)));
            }
        }
        _ => {
            for subject in subjects {
                add(subject, of_one_fit(kind, &fitted, subject)?);
            }
        }
    }
    if charts.is_empty() {
        return Err(Error::new(format!("There is no such figure. {}", why_absent(kind))));
    }
    Ok(Output {
        text: chart_output::json(&charts, report.converged()),
        converged: report.converged(),
        notes: report.notes,
    })
}

fn of_one_fit(kind: ChartKind, Fitted { data, project, fit, .. }: &Fitted, subject: Subject) -> Result<Vec<Figure>> {
    let (posterior, at) = (&fit.posterior, subject.place);
    let model = &posterior.model;
    let of_status = |places: &[usize]| {
        let all = figures_in(report::status::figures(subject, &status::of_stock(posterior, at)));
        all.into_iter().enumerate().filter(|(place, _)| places.contains(place)).map(|(_, figure)| figure).collect()
    };
    let indices = model.stocks[at].indices.len();
    let of_indices = |skipped: usize, count: usize| {
        let blocks = report::checks::index_fits(subject, &model.stocks[at], &index_fit::checks(posterior, at));
        figures_in(blocks).into_iter().skip(skipped).take(count).collect()
    };
    let blocks = match kind {
        ChartKind::Trajectories => return Ok(of_status(&[0, 2, 3])),
        ChartKind::Risk => return Ok(of_status(&[1])),
        ChartKind::Kobe => return Ok(of_status(&[4])),
        ChartKind::Production => return Ok(of_status(&[5])),
        ChartKind::Fits => return Ok(of_indices(0, indices)),
        ChartKind::Residuals => return Ok(of_indices(indices, 1)),
        ChartKind::Deviations => return Ok(of_indices(indices + 1, 1)),
        ChartKind::Data => {
            vec![report::data::figures(subject, &project.settings.stocks_in_use(data)[at], &subject.colour())]
        }
        ChartKind::Record => report::record::blocks(subject, model, &status::of_stock(posterior, at)),
        ChartKind::Osa => report::residuals::blocks(subject, posterior),
        ChartKind::Trace => report::chains::blocks(subject, &index_fit::checks(posterior, at).traces),
        ChartKind::Projection => {
            let advice = Outlook::new(&posterior.stock(at), &project.advice)?.advice();
            report::advice::blocks(subject, &advice, &project.advice)
        }
        _ => Vec::new(),
    };
    Ok(figures_in(blocks))
}

fn why_absent(kind: ChartKind) -> &'static str {
    match kind {
        ChartKind::Record => {
            "No record covers a fit with few index years, simulated data, the paper's priors or a failed check."
        }
        ChartKind::Deviations => "It needs an index, and process error.",
        ChartKind::Runs => "The project has no runs. Add some with `shoal add-run`.",
        ChartKind::Sensitivity | ChartKind::Robustness => "A fit that fails a check has no verdict to turn.",
        _ => "It needs an index with enough values.",
    }
}
