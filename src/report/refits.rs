//! The fits that a report needs besides its own: the peels, each prior changed, and the runs.

use crate::assessment::Fit;
use crate::assessment::advice::Terms;
use crate::assessment::changes::{Change, changes};
use crate::assessment::headlines::{Headlines, headlines};
use crate::assessment::retrospective;
use crate::assessment::runs::{FittedRun, MOST_RUNS, NamedRun};
use crate::assessment::study::{Case, FitResults};
use crate::data::Dataset;
use crate::error::Result;
use crate::model::{Assessment, Settings};
use crate::posterior::{Collect, Run};

pub(crate) const PEELS: usize = 5;
/// Some twenty fits of more stock-years would keep a report waiting for minutes.
const MOST_STOCK_YEARS: usize = 300;
const ESS: f64 = 1000.0;
pub(crate) const RUN_ESS: f64 = 2000.0;

pub(crate) enum Refit {
    Peel(Case),
    Change(Change),
    Run(NamedRun),
}

pub(crate) enum Refitted {
    Peel(Option<Box<FitResults>>),
    /// Empty for a change that has no fit.
    Change(Box<Change>, Vec<Headlines>),
    Run(Box<FittedRun>),
}

/// The first change is none, and is what the others are held against.
pub(crate) fn wanted(data: &Dataset, settings: &Settings, runs: &[NamedRun]) -> Vec<Refit> {
    let mut all: Vec<Refit> = runs.iter().take(MOST_RUNS).cloned().map(Refit::Run).collect();
    if Assessment::new(data, settings).is_ok_and(|model| model.stock_years() <= MOST_STOCK_YEARS) {
        all.extend(retrospective::cases(data, settings, PEELS).into_iter().map(Refit::Peel));
        all.extend([Change::none(settings)].into_iter().chain(changes(data, settings)).map(Refit::Change));
    }
    all
}

impl Refit {
    /// With the ESS that it needs.
    pub(crate) fn case(&self) -> (Case, f64) {
        match self {
            Self::Peel(case) => (case.clone(), ESS),
            Self::Change(change) => (Case::new("", change.settings.clone()), ESS),
            Self::Run(run) => (Case::new("", run.settings.clone()), RUN_ESS),
        }
    }

    pub(crate) fn finished(&self, sampled: Result<&Run>, terms: &Terms) -> Refitted {
        match self {
            Self::Peel(_) => Refitted::Peel(sampled.and_then(|run| FitResults::new(run, false)).ok().map(Box::new)),
            Self::Change(change) => {
                Refitted::Change(change.clone().into(), sampled.map(|run| headlines(run, terms)).unwrap_or_default())
            }
            Self::Run(run) => {
                let fit = sampled.map(|it| Fit::new(it.posterior(), it.monitor().progress(), Vec::new()));
                Refitted::Run(FittedRun { run: run.clone(), fit: fit.map_err(|error| error.to_string()) }.into())
            }
        }
    }
}

/// What came of them, by kind.
#[derive(Default)]
pub(crate) struct Refits {
    pub peels: Vec<FitResults>,
    pub changes: Vec<(Change, Vec<Headlines>)>,
    pub runs: Vec<FittedRun>,
}

impl Refits {
    pub(crate) fn add(&mut self, one: Refitted) {
        match one {
            Refitted::Peel(results) => self.peels.extend(results.map(|results| *results)),
            Refitted::Change(change, found) => self.changes.push((*change, found)),
            Refitted::Run(run) => self.runs.push(*run),
        }
    }

    /// One stock's present results, and those under each change of a prior that it is under.
    pub(crate) fn tried(&self, stock: &str) -> Option<(&Headlines, Vec<super::tornado::Tried<'_>>)> {
        let mut each = self.changes.iter().map(|(change, found)| (change, found.iter().find(|it| it.stock == stock)));
        let base = each.next()?.1?;
        Some((
            base,
            each.filter(|(change, found)| found.is_some() && change.stocks.iter().any(|it| it == stock)).collect(),
        ))
    }
}
