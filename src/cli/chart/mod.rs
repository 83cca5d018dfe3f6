//! `shoal chart`: the figures of the page and the report, one kind at a time.

mod idle;
mod of_fit;
mod of_other_models;
mod of_refits;
mod printed;

use super::Output;
use super::arguments::{ChartFlags, ChartKind, Common, PlanFlags};
use super::assessment::first_fit;
use crate::Fit;
use crate::assessment::advice::Terms;
use crate::error::{Error, Result};
use crate::report::blocks::Subject;
use crate::text::list;
use printed::Charts;

pub(super) fn chart(common: &Common, flags: &ChartFlags) -> Result<Output> {
    idle::name_each(&common.running, flags);
    match flags.kind {
        ChartKind::Mle => return of_other_models::mle(common, flags),
        ChartKind::Combined => return of_other_models::combined(common, flags),
        _ => {}
    }
    let with_terms = |terms: &Terms| match idle::uses_terms(flags) {
        true => flags.terms.applied_to(terms, &flags.catches),
        false => Ok(terms.clone()),
    };
    with_terms(&Terms::default())?;
    let mut fitted = first_fit(common)?;
    fitted.project.advice = with_terms(&fitted.project.advice)?;
    match flags.kind {
        // A run may have stocks that the present settings leave out.
        ChartKind::Runs | ChartKind::Ensemble => flags.check_only(fitted.data.stocks.iter().map(|it| &it.name))?,
        _ => flags.check_only(fitted.fit.acceptance.iter().map(|it| &it.stock))?,
    }
    let mut charts = Charts::new(flags.kind, &fitted.project, std::mem::take(&mut fitted.report));
    let request = of_refits::FigureRequest { common, flags, fitted: &fitted };
    match flags.kind {
        ChartKind::Retro | ChartKind::Hindcast => request.peels(&mut charts)?,
        ChartKind::Sensitivity | ChartKind::Robustness => request.search(&mut charts)?,
        ChartKind::Runs | ChartKind::Ensemble => request.runs(&mut charts)?,
        ChartKind::Rules => request.rules(&mut charts)?,
        ChartKind::Pooling => request.pooling(&mut charts)?,
        ChartKind::Drop => request.dropped(&mut charts)?,
        ChartKind::Sweep => request.sweep(&mut charts)?,
        ChartKind::Grid => request.grid(&mut charts)?,
        ChartKind::Methods => request.methods(&mut charts)?,
        _ => of_fit::add(&mut charts, flags, &fitted)?,
    }
    charts.output()
}

impl ChartFlags {
    fn wants(&self, stock: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|name| name == stock)
    }

    fn check_only<'a>(&self, stocks: impl Iterator<Item = &'a String>) -> Result<()> {
        let stocks: Vec<&String> = stocks.collect();
        let unknown = self.only.iter().find(|name| !stocks.contains(name));
        let complaint = |name| format!("--only {name}: no stock in use has that name. There are {}.", list(&stocks));
        unknown.map_or(Ok(()), |name| Err(Error::new(complaint(name))))
    }

    fn subjects<'a>(&self, fit: &'a Fit, unit: &'a str) -> Vec<Subject<'a>> {
        Subject::all(&fit.acceptance, unit).into_iter().filter(|it| self.wants(it.name)).collect()
    }

    fn plan(&self) -> PlanFlags {
        PlanFlags { harvest: self.harvest, goal_years: None, goal_probability: None }
    }
}
