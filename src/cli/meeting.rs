//! The commands of an assessment meeting: acceptance, sensitivity, advice, runs and the report.

use std::path::Path;

use super::arguments::{Common, Format, RuleFlags, Running, TermFlags};
use super::assessment::{Fitted, first_fit, fit_once, provenance, run};
use super::cache::fitted_runs;
use super::closed_loop;
use super::input::project_in;
use super::output::counting;
use super::{Output, name_idle, tell};
use crate::assessment::advice::projection::Plan;
use crate::assessment::advice::{Basis, Largest, Outlook, Terms};
use crate::assessment::sensitivity::robustness::Searcher;
use crate::assessment::sensitivity::runs::RUN_ESS;
use crate::assessment::sensitivity::single_changes;
use crate::assessment::study::headlines::headlines;
use crate::assessment::study::{FitResults, Study};
use crate::assessment::validation::retrospective::{self, PEELS};
use crate::assessment::validation::scorecard::Scorecard;
use crate::error::{Error, Result};
use crate::project::Source;
use crate::project::command::fit_flags;
use crate::report::blocks::Subject;
use crate::report::document::{self, Brief};
use crate::report::exports::Provenance;
use crate::report::refits::Refits;
use crate::report::{advice, refits, robustness, terminal};
use crate::{Fit, Report};

impl TermFlags {
    pub(super) fn applied_to(&self, terms: &Terms, rows: &[f64]) -> Result<Terms> {
        let mut terms = self.interim.applied_to(terms);
        for own in terms.catches.iter_mut().filter(|_| !rows.is_empty()) {
            own.rows = rows.into();
        }
        let terms = Terms {
            years: self.years.unwrap_or(terms.years),
            goal: self.goal.unwrap_or(terms.goal),
            goal_year: self.goal_year.or(terms.goal_year),
            probability: self.goal_probability.unwrap_or(terms.probability),
            ..terms
        };
        terms.check().map(|()| terms)
    }

    /// Returns the goal's flags that were given, each with the table that it changes.
    fn confined(&self) -> Vec<(&'static str, &'static str)> {
        let all = [
            (self.goal.is_some(), "--goal"),
            (self.goal_year.is_some(), "--goal-year"),
            (self.goal_probability.is_some(), "--goal-probability"),
        ];
        all.into_iter().filter_map(|(is_given, flag)| is_given.then_some((flag, "largest-catch"))).collect()
    }
}

pub(super) fn accept(common: &Common) -> Result<Output> {
    let Fitted { data, project, fit, mut report, .. } = first_fit(common)?;
    let settings = &project.settings;
    let peels = run(common, &mut report, &data, Some(&fit), retrospective::cases(&data, settings, PEELS))?;
    let peels: Vec<FitResults> = peels.into_iter().map(|peel| peel.results).collect();
    for (acceptance, card) in fit.acceptance.iter().zip(Scorecard::all(&data, settings, &fit.acceptance, &peels)) {
        report.add_scorecard(acceptance, &card);
    }
    common.running.output(report, &project, settings, |name| name == "findings", &[])
}

pub(super) fn sensitivity(common: &Common, flags: &TermFlags) -> Result<Output> {
    flags.applied_to(&Terms::default(), &[])?;
    let Fitted { data, project, fit, mut report, .. } = first_fit(common)?;
    let settings = &project.settings;
    let terms = flags.applied_to(&project.advice, &[])?;
    (0..fit.acceptance.len()).try_for_each(|at| Outlook::new(&fit.posterior.stock(at), &terms).map(drop))?;
    let (ess, threads) = common.running.ess_and_threads()?;
    let study = Study::new(&data, Some(&fit), single_changes::refits(&data, settings, &terms, ess));
    let fits = study.finish(threads, counting("Fitting"));
    report.judge_changes(&fits);
    for (subject, base) in
        Subject::all(&fit.acceptance, "").into_iter().zip(&headlines(&fit.posterior, fit.progress, &terms))
    {
        let tried = single_changes::tried(&fits, subject.name);
        let sentence = robustness::of_priors(subject, base, &tried).plain();
        if tried.iter().any(|(_, found)| found.withheld) {
            report.notes.push(format!("{}: {sentence}", subject.name));
        }
        report.answers.push(sentence);
        report.add_changes(subject.verdict, base, &tried);
    }
    common.running.output(report, &project, settings, |name| name == "changes", &[])
}

pub(super) fn robustness(common: &Common, combinations: usize) -> Result<Output> {
    let Fitted { data, project, fit, mut report, .. } = first_fit(common)?;
    let settings = &project.settings;
    let (ess, threads) = common.running.ess_and_threads()?;
    let searcher = Searcher { data: &data, settings, terms: &project.advice, ess, threads };
    let searches = searcher.search_all(&fit, combinations, counting);
    let opening = common.opening_settings.get().unwrap_or(settings);
    for (subject, search) in Subject::all(&fit.acceptance, "").into_iter().zip(&searches) {
        report.answers.push(robustness::sentence(subject, search).plain());
        let flags = |choices: &[usize]| fit_flags(opening, &data, &search.settings_with(settings, choices));
        report.add_search(search, |choices| flags(choices).unwrap_or_default());
    }
    common.running.output(report, &project, settings, |name| name == "turning", &[])
}

/// Warns where "14,900" was likely meant as one catch. Commas separate the catches, and scripts rely on that.
fn note_thousands(catches: &[f64], fit: &Fit) {
    let largest = fit.posterior.model.stocks.iter().flat_map(|stock| &stock.catch).copied().fold(0.0, f64::max);
    let is_group = |value: f64| value.fract() == 0.0 && value < 1000.0;
    let joined = catches.windows(2).filter(|pair| pair[0] > 0.0 && is_group(pair[0]) && is_group(pair[1]));
    let mut likely = joined.filter(|pair| pair[0].max(pair[1]) < 0.2 * largest && 1000.0 * pair[0] < 5.0 * largest);
    if let Some([thousands, rest]) = likely.next() {
        tell(
            "warning",
            &format!(
                "--catches is parted at every comma, so it has {thousands} and {rest} as two catches. For one, write {}.",
                1000.0 * thousands + rest
            ),
        );
    }
}

pub(super) fn advice(common: &Common, flags: &TermFlags, catches: &[f64], rules: &RuleFlags) -> Result<Output> {
    flags.applied_to(&rules.applied_to(&Terms::default()), catches)?;
    let Fitted { project, fit, mut report, .. } = fit_once(common)?;
    let terms = flags.applied_to(&rules.applied_to(&project.advice), catches)?;
    let unit = project.title_and_unit().1;
    let has_ensemble = project.runs.iter().any(|run| run.weight > 0.0);
    if has_ensemble {
        tell("note", "This advice is from the project's present settings. `shoal runs` gives that of its ensemble.");
    }
    note_thousands(catches, &fit);
    let (mut matrices, mut has_catch) = (Vec::new(), false);
    for subject in Subject::all(&fit.acceptance, &unit) {
        let subject = Subject { basis: has_ensemble.then_some(Basis::Present), ..subject };
        let found = Outlook::new(&fit.posterior.stock(subject.place), &terms)?.advice();
        flags.interim.note_idle(subject.name, (found.from - found.last_year) as usize);
        report.answers.push(advice::sentence(subject, &found, &terms).plain());
        has_catch |= matches!(found.largest, Largest::Catch(_));
        report.add_advice(subject.name, subject.verdict, &found, &terms);
        matrices.extend((!subject.is_withheld()).then(|| terminal::of_matrix(subject.name, &found, &unit)));
    }
    report.answers.extend(matrices);
    let of_forecast = [(!rules.rules.is_empty(), "--rule"), (rules.limit.is_some(), "--limit")];
    let mut confined = flags.confined();
    confined.extend(of_forecast.into_iter().filter_map(|(is_given, flag)| is_given.then_some((flag, "forecast"))));
    common.running.output(
        report,
        &project,
        &project.settings,
        |name| name == "forecast" || (name == "largest-catch" && has_catch),
        &confined,
    )
}

pub(super) fn runs(path: &Path, running: &Running) -> Result<Output> {
    let project = project_in(path)?;
    let data = project.data()?;
    if project.runs.is_empty() {
        return Err(Error::new(format!(
            "{} has no runs. Save some in the page, or add them with `shoal add-run`.",
            path.display()
        )));
    }
    for (is_given, flag) in [(running.seed.is_some(), "--seed"), (!running.edits.is_empty(), "--set")] {
        is_given.then(|| name_idle(flag, "Each run has settings of its own."));
    }
    running.note_least_ess();
    let mut report = Report::default();
    let runs = fitted_runs(&data, &project.runs, running, f64::INFINITY)?;
    report.add_runs(&data, &runs, &project.title_and_unit().1, &project.advice)?;
    running.output(report, &project, &project.runs, |name| name == "runs", &[])
}

pub(super) fn report(
    common: &Common,
    combinations: Option<usize>,
    given_title: Option<&str>,
    rules: &RuleFlags,
) -> Result<Output> {
    let running = &common.running;
    for (is_given, flag) in [(running.format != Format::Table, "--format"), (running.table.is_some(), "--table")] {
        is_given.then(|| name_idle(flag, "A report is one page of HTML."));
    }
    let mut fitted = first_fit(common)?;
    rules.add_to(&mut fitted.project)?;
    let rule_tests = closed_loop::of_project(&fitted, running);
    let Fitted { data, project, fit, report, .. } = fitted;
    let (mut title, unit) = project.title_and_unit();
    // The page also titles the report of one stock by its name.
    if let ([only], [_, ..]) = (&data.stocks[..], &common.input.origin.files[..]) {
        title.clone_from(&only.name);
    }
    let (ess, threads) = running.ess_and_threads()?;
    let title = given_title.map_or(title, String::from);
    let study = refits::study(&data, &project.settings, &fit, &[], ess);
    let runs = fitted_runs(&data, &project.runs, running, RUN_ESS)?;
    let refits = Refits { runs, ..study.finish(threads, counting("Fitting")).into() };
    let searcher = Searcher { data: &data, settings: &project.settings, terms: &project.advice, ess, threads };
    let usual = refits::combinations(&fit.posterior.model);
    if usual.is_none() && combinations.is_some() {
        name_idle("--combinations", "The report of so large a fit has no search. Use `shoal robustness`.");
    }
    let searches = usual.map(|usual| searcher.search_all(&fit, combinations.unwrap_or(usual), counting));
    let brief = Brief {
        searches: &searches.unwrap_or_default(),
        rule_tests: &rule_tests,
        data: &data,
        provenance: &Provenance { data: title, ..provenance(&project, &fit) },
        unit: &unit,
        terms: &project.advice,
        plan: Some(project.plan)
            .filter(|plan| matches!(project.source, Source::Example { .. }) || *plan != Plan::default()),
    };
    Ok(Output { text: document::report(&fit, &refits, brief)?, converged: fit.converged(), notes: report.notes })
}
