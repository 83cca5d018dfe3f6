//! `shoal chart`: the figures of the page and the report, one kind at a time.

mod idle;
mod of_fit;
mod of_other_models;
mod of_refits;
mod printed;

use super::Output;
use super::arguments::{ChartFlags, ChartKind, Common};
use super::assessment::first_fit;
use crate::assessment::advice::Terms;
use crate::error::Result;
use printed::Charts;

pub(super) fn chart(common: &Common, flags: &ChartFlags) -> Result<Output> {
    idle::name_each(&common.running, flags);
    match flags.kind {
        ChartKind::Mle => return of_other_models::mle(common, flags),
        ChartKind::Combined => return of_other_models::combined(common),
        _ => {}
    }
    let with_terms = |terms: &Terms| match idle::uses_terms(flags) {
        true => flags.terms.applied_to(terms, &flags.catches),
        false => Ok(terms.clone()),
    };
    with_terms(&Terms::default())?;
    let mut fitted = first_fit(common)?;
    fitted.project.advice = with_terms(&fitted.project.advice)?;
    let mut charts = Charts::new(&fitted.project, std::mem::take(&mut fitted.report));
    let study = of_refits::Study { common, flags, fitted: &fitted };
    match flags.kind {
        ChartKind::Retro | ChartKind::Hindcast => study.peels(&mut charts)?,
        ChartKind::Sensitivity | ChartKind::Robustness => study.search(&mut charts)?,
        ChartKind::Runs | ChartKind::Ensemble => study.runs(&mut charts)?,
        ChartKind::Rules => study.rules(&mut charts)?,
        ChartKind::Pooling => study.pooling(&mut charts)?,
        ChartKind::Drop => study.dropped(&mut charts)?,
        ChartKind::Sweep => study.sweep(&mut charts)?,
        ChartKind::Grid => study.grid(&mut charts)?,
        ChartKind::Methods => study.methods(&mut charts)?,
        _ => of_fit::add(&mut charts, flags, &fitted)?,
    }
    charts.output(flags.kind)
}
