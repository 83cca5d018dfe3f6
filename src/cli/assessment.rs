//! The commands of the Bayesian assessment.

use std::path::Path;

use super::arguments::{Common, Format};
use super::input::edited;
use super::{Output, progress_bar};
use crate::analysis::digest::Case;
use crate::analysis::exports::{self, Provenance};
use crate::analysis::project::Project;
use crate::analysis::reports::studies::Finished;
use crate::analysis::{grid, retrospective};
use crate::error::{Error, Result};
use crate::{Dataset, Fit, Model, Report};

fn write(path: &Path, text: &str) -> Result<()> {
    std::fs::write(path, text).map_err(|error| Error::new(format!("{} cannot be written: {error}", path.display())))
}

pub(super) fn fit(common: &Common, draws: Option<&Path>, save_project: Option<&Path>) -> Result<Output> {
    if common.running.table.as_ref().is_some_and(|name| name != "summary") {
        return Err(Error::new("fit has only the table \"summary\". `shoal status` and `shoal check` have more."));
    }
    let (data, project) = common.load()?;
    let (settings, fit) = (&project.settings, crate::fit(&data, &project.settings, common.running.sampling())?);
    save_project.map_or(Ok(()), |path| write(path, &Project { baseline: None, ..project.clone() }.to_json()))?;
    let provenance = Provenance {
        data: project.source.title().into(),
        settings: settings.clone(),
        warm_started: false,
        progress: fit.progress,
    };
    draws.map_or(Ok(()), |path| write(path, &exports::draws(&fit.posterior, &provenance)))?;
    let json = || {
        let (version, converged) = (env!("CARGO_PKG_VERSION"), fit.converged());
        serde_json::json!({"format": "shoal-fit", "version": 1, "shoal": version, "settings": settings, "converged": converged, "warnings": fit.warnings(), "summaries": fit.summaries()})
    };
    let text = match common.running.format {
        Format::Table => fit.to_string(),
        Format::Csv => fit.to_csv(),
        Format::Json => format!("{:#}\n", json()),
    };
    Ok(Output { text, notes: fit.warnings(), converged: fit.converged() })
}

/// People are shown the first `main_tables`.
pub(super) fn of_one_fit(
    common: &Common,
    main_tables: usize,
    add: impl Fn(&mut Report, &Fit, &Project) -> Result<()>,
) -> Result<Output> {
    let (data, project) = common.load()?;
    let fit = crate::fit(&data, &project.settings, common.running.sampling())?;
    let mut report = Report::of_fit(&fit);
    add(&mut report, &fit, &project)?;
    common.running.output(report, &project.settings, |at, name| at < main_tables || name == "loo")
}

pub(super) fn run(common: &Common, report: &mut Report, data: &Dataset, cases: Vec<Case>) -> Result<Vec<Finished>> {
    let bar = progress_bar("Fitting {wide_bar} {pos}/{len} {elapsed}", cases.len() as u64);
    report.run(data, cases, &common.running.quiet_sampling(), || bar.inc(1))
}

fn of_cases(
    common: &Common,
    cases: impl Fn(&Dataset, &Project) -> Result<Vec<Case>>,
    add: impl Fn(&mut Report, &[Finished], &Dataset, &Project),
) -> Result<Output> {
    let ((data, project), mut report) = (common.load()?, Report::default());
    let finished = run(common, &mut report, &data, cases(&data, &project)?)?;
    add(&mut report, &finished, &data, &project);
    common.running.output(report, &project.settings, |_, name| !["summary", "trajectories", "peels"].contains(&name))
}

pub(super) fn grid(common: &Common) -> Result<Output> {
    of_cases(
        common,
        |_, project| Ok(grid::cases(&project.settings, &project.scenarios)),
        |report, cells, _, _| report.add_grid(cells),
    )
}

pub(super) fn sweep(common: &Common, path: &str, values: &[f64]) -> Result<Output> {
    let case = |project: &Project, value: &f64| {
        Ok(Case::new(value.to_string(), edited(&project.settings, [format!("{path}={value}")])?))
    };
    let cases = |_: &Dataset, project: &Project| values.iter().map(|value| case(project, value)).collect();
    of_cases(common, cases, |report, cases, _, _| report.add_cases("sweep", "value", cases, None))
}

pub(super) fn compare(common: &Common) -> Result<Output> {
    let cases = |_: &Dataset, project: &Project| {
        Ok(Model::ALL.map(|model| Case::new("the present priors", project.settings.clone().with_model(model))).into())
    };
    of_cases(common, cases, |report, models, _, _| report.add_comparison(models))
}

pub(super) fn retro(common: &Common, peels: usize) -> Result<Output> {
    let cases = |data: &Dataset, project: &Project| Ok(retrospective::cases(data, &project.settings, peels));
    of_cases(common, cases, |report, peels, data, project| report.add_retrospective(data, &project.settings, peels))
}

pub(super) fn drop_each(common: &Common) -> Result<Output> {
    let ((data, Project { settings, .. }), mut report) = (common.load()?, Report::default());
    let whole = run(common, &mut report, &data, vec![Case::new("", settings.clone())])?;
    report.add_cases("without", "without", &whole, None);
    for stock in settings.stocks_in_use(&data) {
        let finished = run(common, &mut report, &data, grid::without_each_index(&data, &settings, &stock.name))?;
        report.add_cases("without", "without", &finished, Some(&stock.name));
    }
    common.running.output(report, &settings, |_, _| true)
}
