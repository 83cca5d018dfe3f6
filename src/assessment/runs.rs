//! Named cases of one data set, and the ensemble that some of them form.

use serde::{Deserialize, Serialize};

use super::acceptance::{Acceptance, Criterion, Finding, Grade};
use super::checks::checks;
use super::scorecard::scorecard;
use super::{Fit, status};
use crate::model::Settings;
use crate::posterior::StockDraw;
use crate::text::list;

/// As many as there are colours. A migrated project may hold more.
pub(crate) const MOST_RUNS: usize = 8;
const MIXED_DRAWS: f64 = 8000.0;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct NamedRun {
    pub name: String,
    pub settings: Settings,
    /// In the ensemble; 0 for a run that is not in it.
    #[serde(default)]
    pub weight: f64,
    /// Whether the live curves are drawn against it.
    #[serde(default)]
    pub compared: bool,
    #[serde(default)]
    pub grid: GridRow,
}

/// What a run brings to the grid, as one more scenario.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum GridRow {
    #[default]
    None,
    Priors,
    PriorsAndCurve,
}

pub(crate) struct FittedRun {
    pub run: NamedRun,
    /// Or why there is none.
    pub fit: Result<Fit, String>,
}

impl FittedRun {
    /// The fit, and the stock's place in it.
    pub(crate) fn of(&self, stock: &str) -> Option<(&Fit, usize)> {
        let fit = self.fit.as_ref().ok()?;
        Some((fit, fit.acceptance.iter().position(|one| one.stock == stock)?))
    }
}

/// The checks of a run, which has no peels.
pub(crate) fn scorecard_of((fit, at): (&Fit, usize)) -> Vec<Finding> {
    let mut card =
        scorecard(&fit.acceptance[at], &checks(&fit.posterior, at), &status::of_stock(&fit.posterior, at), None);
    card.retain(|finding| !matches!(finding.check, Criterion::Retrospective | Criterion::ForecastSkill));
    card
}

/// The stocks of all runs, each once.
pub(crate) fn stocks(runs: &[FittedRun]) -> Vec<&str> {
    let mut names = Vec::new();
    for one in runs.iter().flat_map(|run| &run.fit).flat_map(|fit| &fit.acceptance) {
        names.extend((!names.contains(&&*one.stock)).then_some(&*one.stock));
    }
    names
}

/// The mixture of one stock's draws. Only ratios, MSY and projections mean the same in all its runs.
pub(crate) struct Ensemble<'a> {
    pub draws: Vec<StockDraw<'a>>,
    /// Has the findings of every member that are no pass, each under its run's name.
    pub acceptance: Acceptance,
    /// Which runs it has, with what weights.
    pub members: String,
}

impl<'a> Ensemble<'a> {
    /// `None` if no run with a weight has this stock.
    pub(crate) fn new(runs: &'a [FittedRun], stock: &str) -> Option<Self> {
        let weighted = || runs.iter().filter(|one| one.run.weight > 0.0);
        let members: Vec<_> = weighted().filter_map(|one| Some((&one.run, one.of(stock)?))).collect();
        let total: f64 = members.iter().map(|(run, _)| run.weight).sum();
        let mut acceptance =
            Acceptance { stock: stock.into(), grade: Grade::Pass, findings: Vec::new(), caveat: None, basis: None };
        let mut draws = Vec::new();
        for &(run, (fit, at)) in &members {
            let own = fit.posterior.stock(at);
            let count = (MIXED_DRAWS * run.weight / total).round() as usize;
            draws.extend((0..count).map(|draw| own[draw * own.len() / count]));
            let judged = &fit.acceptance[at];
            for finding in judged.findings.iter().filter(|finding| finding.grade > Grade::Pass) {
                let mut finding = finding.clone();
                finding.text = format!("{}: {}", run.name, finding.text);
                acceptance.findings.push(finding);
            }
            acceptance.grade = acceptance.grade.max(judged.grade);
            acceptance.basis = acceptance.basis.or(judged.basis.clone());
        }
        let shares = members.iter().map(|(run, _)| format!("{} ({:.0}%)", run.name, 100.0 * run.weight / total));
        let absent = list(weighted().filter(|one| one.of(stock).is_none()).map(|one| &one.run.name));
        let absent =
            if absent.is_empty() { absent } else { format!(" It leaves out {absent}, without a fit of {stock}.") };
        let members = format!("The ensemble mixes the draws of {}.{absent}", shares.collect::<Vec<_>>().join(", "));
        (!draws.is_empty()).then_some(Self { draws, acceptance, members })
    }
}
