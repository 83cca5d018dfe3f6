//! The commands of the Bayesian assessment.

use std::path::Path;

use super::arguments::{Common, Format, PlanFlags, Running};
use super::files::{Destination, Kind};
use super::output::counting;
use super::settings::{Unused, note_far_bound};
use super::{Output, cache, name_idle};
use crate::assessment::advice::projection::Projection;
use crate::assessment::checks::acceptance::Acceptance;
use crate::assessment::checks::cure::CureSearch;
use crate::assessment::checks::influence;
use crate::assessment::sensitivity::sweep::unswept;
use crate::assessment::sensitivity::{grid, indices};
use crate::assessment::study::{Case, Finished};
use crate::assessment::validation::{models, retrospective};
use crate::error::{Error, Result};
use crate::model::in_force::cautions;
use crate::project::Project;
use crate::project::edits::{Edit, Edited};
use crate::report::blocks::Subject;
use crate::report::exports::{self, Provenance};
use crate::report::fit_output::Remedy;
use crate::report::{fit_output, rebuilding, sensitivity, terminal};
use crate::{Dataset, Fit, Report, Settings};

const EVERY_MODEL: (&str, &str) = ("model", "All five models are fitted.");

/// One fit, and a report that so far has only its warnings.
pub(super) struct Fitted {
    pub data: Dataset,
    pub project: Project,
    pub fit: Fit,
    pub report: Report,
    pub remedies: Vec<Remedy>,
}

pub(super) fn provenance(project: &Project, fit: &Fit) -> Provenance {
    Provenance {
        data: project.source.title().into(),
        settings: project.settings.clone(),
        warm_started: false,
        progress: fit.progress,
        verdicts: fit.acceptance.iter().map(|one| (one.stock.clone(), one.verdict.trust)).collect(),
    }
}

pub(super) fn fit_once(common: &Common) -> Result<Fitted> {
    common.running.threads.inspect(|_| name_idle("--threads", "The four chains of one assessment share a thread."));
    first_fit(common)
}

/// Makes the base fit, for a command that may go on to further fits.
pub(super) fn first_fit(common: &Common) -> Result<Fitted> {
    let (data, project) = common.load_for(|_, project| Ok(vec![Case::new("", project.settings.clone())]), &[])?;
    common.running.note_least_ess();
    let settings = &project.settings;
    let ess = common.running.ess_and_threads()?.0;
    let (fit, cure) = if let Some(kept) = cache::kept(&data, settings, ess) {
        kept
    } else {
        let fit = crate::fit(&data, settings, common.running.sampling())?;
        let mut search = CureSearch::new(&data, settings, &fit.acceptance)?;
        while !search.step() {}
        cache::keep(&fit, settings, ess, search.found());
        (fit, search.found().cloned())
    };
    let notes = if common.running.format == Format::Table { fit.brief_warnings() } else { fit.warnings() };
    let mut report = Report { notes, unconverged: !fit.converged(), ..Report::default() };
    let remedies = fit_output::remedies(&fit, settings, cure.as_ref());
    report.notes.extend(remedies.iter().map(|it| it.warning.clone()));
    Ok(Fitted { data, project, fit, report, remedies })
}

pub(super) fn fit(common: &Common, draws: Option<&Path>, save_project: Option<&Path>) -> Result<Output> {
    if common.running.table.as_ref().is_some_and(|name| name != "summary") {
        return Err(Error::new("fit has only the table \"summary\". `shoal status` and `shoal check` have more."));
    }
    common.running.table.as_ref().inspect(|_| name_idle("--table", "fit has no other table."));
    let draws = draws.map(|path| Destination::new(path, Kind::Draws)).transpose()?;
    let save_project = save_project.map(|path| Destination::new(path, Kind::Project)).transpose()?;
    if draws.as_ref().zip(save_project.as_ref()).is_some_and(|(one, other)| one.is_same_file(other)) {
        return Err(Error::new("--draws and --save-project name the same file. Give each its own."));
    }
    let Fitted { project, fit, report: Report { notes, .. }, remedies, .. } = fit_once(common)?;
    let settings = &project.settings;
    let provenance = provenance(&project, &fit);
    save_project.map_or(Ok(()), |file| file.write(&project.to_json()))?;
    draws.map_or(Ok(()), |file| file.write(&exports::draws(&fit.posterior, &provenance)))?;
    let unit = project.title_and_unit().1;
    let text = match common.running.format {
        Format::Table => project.with_symbols(&terminal::of_fit(&fit, &unit)),
        Format::Csv => fit.to_csv(),
        Format::Json => fit_output::json(&fit, settings, &notes, &remedies),
    };
    Ok(Output { text, notes, converged: fit.converged() })
}

/// Runs a command that makes tables from one fit. People are shown the `main` tables.
fn examine(common: &Common, main: &[&str], add: impl Fn(&mut Report, &Fit)) -> Result<Output> {
    let Fitted { project, fit, mut report, .. } = fit_once(common)?;
    add(&mut report, &fit);
    report.add_acceptance(&fit);
    common.running.output(report, &project, &project.settings, |name| main.contains(&name), &[])
}

pub(super) fn status(common: &Common) -> Result<Output> {
    examine(common, &["status", "reference-points"], |report, fit| {
        report.add_status(fit, &terminal::status_sentences(fit));
        report.answers = terminal::status_with_record(fit);
    })
}

pub(super) fn trajectories(common: &Common) -> Result<Output> {
    let Fitted { project, fit, mut report, .. } = fit_once(common)?;
    report.add_trajectory_draws(&fit);
    // So many rows are of no use as a table for people.
    let format = if common.running.format == Format::Table { Format::Csv } else { common.running.format };
    Running { format, ..common.running.clone() }.output(report, &project, &project.settings, |_| true, &[])
}

pub(super) fn check(common: &Common) -> Result<Output> {
    examine(common, &["acceptance", "indices", "osa-tests", "dic", "loo"], |report, fit| {
        report.answers = fit.acceptance.iter().map(Acceptance::in_words).collect();
        report.add_checks(fit);
    })
}

pub(super) fn influence(common: &Common) -> Result<Output> {
    examine(common, &["influence", "bounds"], |report, fit| {
        for subject in Subject::all(&fit.acceptance, "") {
            let found = influence::influence(&fit.posterior, subject.place);
            report.answers.push(format!("{}: {}", subject.name, sensitivity::sentence(subject, &found).plain()));
            report.add_influence(subject.name, subject.place == 0, &found);
        }
    })
}

pub(super) fn projection(common: &Common, flags: &PlanFlags) -> Result<Output> {
    flags.applied_to(Default::default())?;
    let Fitted { project, fit, mut report, .. } = fit_once(common)?;
    let plan = flags.applied_to(project.plan)?;
    for subject in Subject::all(&fit.acceptance, &project.title_and_unit().1) {
        let found = Projection::of_posterior(&fit.posterior, subject.place, &plan)?;
        report.answers.push(rebuilding::sentence(subject, &found, &plan).plain());
        report.add_projection(subject.name, subject.verdict, &found, &plan);
    }
    common.running.output(report, &project, &project.settings, |name| name == "rebuilding", &flags.given())
}

pub(super) fn run(
    common: &Common,
    report: &mut Report,
    data: &Dataset,
    base: Option<&Fit>,
    cases: Vec<Case>,
) -> Result<Vec<Finished>> {
    report.run(data, base, cases, None, &common.running.quiet_sampling(), counting("Fitting"))
}

/// Returns a report whose only notes are on the settings that have no effect.
pub(super) fn begin_study(common: &Common, data: &Dataset, project: &Project) -> Report {
    common.running.note_least_ess();
    Report { notes: cautions(data, &project.settings), ..Report::default() }
}

/// Runs a study from its two halves: the function that lists its cases, and the one that makes tables of their fits.
fn study(
    common: &Common,
    unused: Unused,
    cases: impl Fn(&Dataset, &Project) -> Result<Vec<Case>>,
    add: impl Fn(&mut Report, &Dataset, &Settings, &[Finished]),
) -> Result<Output> {
    let (data, project) = common.load_for(&cases, unused)?;
    let mut report = begin_study(common, &data, &project);
    let finished = run(common, &mut report, &data, None, cases(&data, &project)?)?;
    add(&mut report, &data, &project.settings, &finished);
    let is_main = |name: &str| !["summary", "trajectories", "peels", "hindcast"].contains(&name);
    common.running.output(report, &project, &project.settings, is_main, &[])
}

pub(super) fn grid(common: &Common) -> Result<Output> {
    let unused = [EVERY_MODEL, ("scenario", "All seven are fitted, from the paper's priors.")];
    study(common, &unused, |_, project| Ok(grid::cases(&project.settings, &project.runs)), Report::add_grid)
}

pub(super) fn compare(common: &Common) -> Result<Output> {
    study(common, &[EVERY_MODEL], |_, project| Ok(models::models("", &project.settings).into()), Report::add_comparison)
}

pub(super) fn drop_each(common: &Common) -> Result<Output> {
    study(common, &[], |data, project| Ok(indices::cases(data, &project.settings)), Report::add_without_each_index)
}

pub(super) fn sweep(common: &Common, path: &str, values: &[f64]) -> Result<Output> {
    let case = |project: &Project, value: &f64| {
        let mut edited = Edited::new(&project.settings);
        edited.set(&Edit::parse(&format!("{path}={value}"))?)?;
        Ok(Case::new(value.to_string(), edited.settings()?))
    };
    let cases = |_: &Dataset, project: &Project| values.iter().map(|value| case(project, value)).collect();
    study(common, &[], cases, |report, data, _, fits| {
        report.add_cases("sweep", "value", fits, None);
        report.notes.extend(unswept(path, data, fits));
        let each = fits.iter().map(|one| &one.case.settings);
        let lowest = each.min_by(|a, b| a.priors.k.max.value.total_cmp(&b.priors.k.max.value));
        lowest.inspect(|settings| note_far_bound(path, data, settings));
    })
}

pub(super) fn retro(common: &Common, peels: usize) -> Result<Output> {
    let cases = |data: &Dataset, project: &Project| Ok(retrospective::cases(data, &project.settings, peels));
    study(common, &[], cases, |report, data, settings, fits| {
        let most = fits.len().saturating_sub(1);
        if most < peels {
            let possible = if most == 1 { "1 peel is".into() } else { format!("{most} peels are") };
            let note = format!("At most {possible} possible, not {peels}: one more would leave no year of any index.");
            report.notes.push(note);
        }
        report.add_retrospective(data, settings, fits);
    })
}
