//! `shoal loop`, and the flags that it shares with `shoal advice`.

use std::io::{self, Write};

use super::arguments::{Common, InterimFlags, LoopFlags, RuleFlags, Running, TestFlags};
use super::assessment::{Fitted, first_fit};
use super::cache::fitted_runs;
use super::output::counting;
use super::{Output, message_line, name_idle, tell};
use crate::Fit;
use crate::assessment::advice::{Basis, Catches, Terms};
use crate::assessment::closed_loop::{
    Assessor, Batch, Design, HIGHEST_MULTIPLE, OperatingModel, RuleTest, Tally, Tested, TestedRule, Tuning,
};
use crate::assessment::sensitivity::runs::{FittedRun, GridRow, NamedRun};
use crate::error::{Error, Result};
use crate::posterior::driver::side_by_side;
use crate::project::Project;
use crate::text::{duration, list};

/// A test that takes longer than this many seconds says so before it begins.
const LONG: f64 = 60.0;
const NO_RULE: &str = "There is no rule to test. Give one, such as --rule hockey:1:0.5:0.3:0.35.";

impl InterimFlags {
    /// The terms that it returns have an entry of catches for all stocks.
    pub(super) fn applied_to(&self, terms: &Terms) -> Terms {
        let mut terms = Terms { from: self.from.or(terms.from), ..terms.clone() };
        terms.interim_holds_f |= self.holds_f;
        if terms.catches.iter().all(|it| it.stock.is_some()) {
            terms.catches.push(Catches::default());
        }
        for own in &mut terms.catches {
            own.interim = self.catch.or(own.interim).filter(|_| !self.holds_f);
        }
        terms
    }

    /// `from` is the first year of advice, counted from the stock's last.
    pub(super) fn note_idle(&self, stock: &str, from: usize) {
        if from == 1 && (self.holds_f || self.catch.is_some()) {
            let flag = if self.holds_f { "--interim-f" } else { "--interim" };
            name_idle(flag, &format!("No year lies between the last catch of {stock} and the advice."));
        }
    }
}

impl RuleFlags {
    pub(super) fn applied_to(&self, terms: &Terms) -> Terms {
        let rules = if self.rules.is_empty() { &terms.rules } else { &self.rules };
        Terms { rules: rules.clone(), limit: self.limit.unwrap_or(terms.limit), ..terms.clone() }
    }

    fn tested(&self, otherwise: &[TestedRule]) -> Vec<TestedRule> {
        let given = self.rules.iter().map(|&rule| TestedRule { rule, assessor: Assessor::Present });
        if self.rules.is_empty() { otherwise.into() } else { given.collect() }
    }

    /// Puts the rules into both the forecast and the test of a project.
    pub(super) fn add_to(&self, project: &mut Project) -> Result<()> {
        project.advice = self.applied_to(&project.advice);
        project.rule_test.rules = self.tested(&project.rule_test.rules);
        project.advice.check().and_then(|()| project.rule_test.check())
    }
}

impl TestFlags {
    fn applied_to(
        &self,
        test: &RuleTest,
        years: Option<usize>,
        given: &RuleFlags,
        is_pooled: bool,
    ) -> Result<RuleTest> {
        let mut rules = given.tested(&test.rules);
        let assessor = self.refit_run.clone().map(|name| Assessor::Run { name });
        if let Some(assessor) = assessor.or((self.refit_alone && is_pooled).then_some(Assessor::Alone)) {
            rules.iter_mut().for_each(|it| it.assessor = assessor.clone());
        }
        let test = RuleTest {
            rules,
            truth: self.truth.unwrap_or(test.truth),
            futures: self.futures.unwrap_or(test.futures),
            years: years.unwrap_or(test.years),
            interval: self.interval.unwrap_or(test.interval),
            lag: self.lag.unwrap_or(test.lag),
            cap: self.cap.or(test.cap),
            implementation_sd: self.implementation_error.unwrap_or(test.implementation_sd),
            least_green: self.least_green.unwrap_or(test.least_green),
            most_risk: self.most_risk.unwrap_or(test.most_risk),
        };
        test.check().map(|()| test)
    }

    fn note_idle(&self, test: &RuleTest, is_pooled: bool) {
        let refits = test.rules.iter().any(|it| it.rule.needs_fit());
        let is_tunable = test.rules.iter().any(|it| it.rule.with_multiple(1.0).is_some());
        let all = [
            (self.refit_run.is_some() && !refits, "--refit-run", "No rule refits."),
            (self.refit_alone && !(refits && is_pooled), "--refit-alone", "No rule refits a pooled model."),
            (self.tune && !is_tunable, "--tune", "No rule has a multiple of Fmsy."),
        ];
        all.into_iter().filter(|it| it.0).for_each(|(_, flag, reason)| name_idle(flag, reason));
    }
}

pub(super) fn test_rules(common: &Common, rules: &RuleFlags, flags: &LoopFlags) -> Result<Output> {
    let LoopFlags { years, interim, test } = flags;
    rules.applied_to(&interim.applied_to(&Terms::default())).check()?;
    test.applied_to(&RuleTest::default(), *years, rules, false)?;
    let fitted = first_fit(common)?;
    let all = as_asked(&fitted, &common.running, rules, test, *years, interim)?;
    let Fitted { project, mut report, .. } = fitted;
    for one in &all {
        report.add_rule_test(one, &project.title_and_unit().1);
    }
    common.running.output(report, &project, &project.settings, |name| name == "performance", &[])
}

/// Makes the project's test as the flags change it.
pub(super) fn as_asked(
    fitted: &Fitted,
    running: &Running,
    rules: &RuleFlags,
    flags: &TestFlags,
    years: Option<usize>,
    interim: &InterimFlags,
) -> Result<Vec<Tested>> {
    let Project { settings, rule_test, advice, .. } = &fitted.project;
    let terms = rules.applied_to(&interim.applied_to(advice));
    terms.check()?;
    let test = flags.applied_to(rule_test, years, rules, settings.model.pools_r())?;
    if test.rules.is_empty() {
        return Err(Error::new(NO_RULE));
    }
    flags.note_idle(&test, settings.model.pools_r());
    let all = tested(fitted, running, &terms, &test, flags.tune)?;
    for Tested { model, .. } in &all {
        interim.note_idle(&model.stock, model.timeline.from);
    }
    Ok(all)
}

/// Tests the rules of a project for its report. If they cannot be tested, the report goes on without them.
pub(super) fn of_project(fitted: &Fitted, running: &Running) -> Vec<Tested> {
    let test = &fitted.project.rule_test;
    if test.rules.is_empty() {
        return Vec::new();
    }
    let all = tested(fitted, running, &fitted.project.advice, test, false);
    all.inspect_err(|error| tell("warning", &format!("The report has no test of rules. {error}"))).unwrap_or_default()
}

fn truths(Fitted { data, project, fit, .. }: &Fitted, running: &Running, truth: Basis) -> Result<Vec<FittedRun>> {
    if truth == Basis::Present {
        let settings = project.settings.clone();
        let run = NamedRun { name: String::new(), settings, weight: 1.0, compared: false, grid: GridRow::None };
        return Ok(vec![FittedRun { run, fit: Ok(Fit::new(fit.posterior.clone(), fit.progress, Vec::new())) }]);
    }
    let members: Vec<NamedRun> = project.runs.iter().filter(|run| run.weight > 0.0).cloned().collect();
    if members.is_empty() {
        return Err(Error::new(
            "There is no ensemble to be the truth. Give a project in which some runs have a weight.",
        ));
    }
    fitted_runs(data, &members, running, f64::INFINITY)
}

/// A stock whose rules cannot be tested is left out with a warning, unless no other is left.
fn tested(fitted: &Fitted, running: &Running, terms: &Terms, test: &RuleTest, tunes: bool) -> Result<Vec<Tested>> {
    let Fitted { data, project, .. } = fitted;
    let models = OperatingModel::all(data, &truths(fitted, running, test.truth)?, terms, test);
    let design =
        Design { data, settings: &project.settings, runs: &project.runs, test, limit: terms.limit, models: &models };
    let (mut all, mut refusals) = (Vec::new(), Vec::new());
    let mut seconds = 0.0;
    for stock in fitted.fit.acceptance.iter().map(|it| &it.stock) {
        match test.rules.iter().map(|rule| design.batches(rule, stock)).collect::<Result<Vec<_>>>() {
            Ok(batches) => {
                seconds += batches.iter().flatten().map(|it| it.seconds / it.models.len() as f64).sum::<f64>();
                let model = design.model(stock)?.clone();
                all.push(Tested {
                    model,
                    test: test.clone(),
                    limit: terms.limit,
                    tallies: vec![Vec::new(); test.rules.len()],
                });
            }
            Err(error) => refusals.push((stock, error)),
        }
    }
    if let Some((_, error)) = refusals.first().filter(|_| all.is_empty()) {
        // An error takes the place of the fit's warnings, but the user still needs its cure.
        fitted.remedies.iter().for_each(|remedy| tell("note", &remedy.warning));
        return Err(error.clone());
    }
    refusals.iter().for_each(|(stock, error)| tell("warning", &format!("{stock} is left out. {error}")));
    let threads = running.ess_and_threads()?.1;
    announce(seconds * if tunes { 5.0 } else { 1.0 } / threads as f64);
    for (at, rule) in test.rules.iter().enumerate() {
        // One loop serves all the stocks that are pooled together.
        while let Some(stock) = all.iter().find(|it| it.tallies[at].is_empty()).map(|it| it.model.stock.clone()) {
            let run = |rule: &TestedRule| run(&design.batches(rule, &stock)?, threads);
            let (rule, found) = if tunes { tuned(rule, test, run)? } else { (rule.clone(), run(rule)?) };
            for (stock, tallies) in found {
                if let Some(one) = all.iter_mut().find(|it| it.model.stock == stock) {
                    (one.test.rules[at], one.tallies[at]) = (rule.clone(), tallies);
                }
            }
        }
    }
    Ok(all)
}

/// Other notes wait for the answer, but this one is of no use by then.
fn announce(seconds: f64) {
    if seconds > LONG {
        let note = format!("This will take about {}. Fewer futures take less.", duration(seconds));
        let _ = io::stderr().write_all(message_line("note", &note).as_bytes());
    }
}

/// Each stock with the tallies of its batches.
type Found = Vec<(String, Vec<Tally>)>;

fn run(batches: &[Batch], threads: usize) -> Result<Found> {
    let count = counting("Simulating");
    let outcomes = side_by_side(batches, threads, |batch| batch.clone().finish().inspect(|_| count(batches.len())));
    let outcomes: Vec<Vec<Tally>> = outcomes.into_iter().collect::<Result<_>>()?;
    let of_stock = |(at, model): (usize, &OperatingModel)| {
        (model.stock.clone(), outcomes.iter().map(|it| it[at].clone()).collect())
    };
    Ok(batches[0].models.iter().enumerate().map(of_stock).collect())
}

/// Stocks that are pooled together share one multiple, at which all of them must meet the goals.
fn tuned(
    tested: &TestedRule,
    test: &RuleTest,
    run: impl Fn(&TestedRule) -> Result<Found>,
) -> Result<(TestedRule, Found)> {
    let (mut tried, mut best) = (Vec::new(), None);
    while let Tuning::Try { multiple } = Tuning::after(&tried)
        && let Some(rule) = tested.rule.with_multiple(multiple)
    {
        let candidate = TestedRule { rule, ..tested.clone() };
        let found = run(&candidate)?;
        let meets = found.iter().all(|(_, tallies)| Tally::merged(tallies).performance().meets(test));
        tried.push((multiple, meets));
        if meets {
            best = Some((candidate, found));
        }
    }
    let best = best.map_or_else(|| run(tested).map(|found| (tested.clone(), found)), Ok)?;
    let (rule, stocks) = (tested.rule, list(best.1.iter().map(|(stock, _)| stock)));
    match Tuning::after(&tried) {
        Tuning::OutOfReach => tell(
            "warning",
            &format!("No multiple of Fmsy makes {rule} meet the goals for {stocks}, so it is not tuned."),
        ),
        Tuning::Found { multiple: HIGHEST_MULTIPLE } => tell(
            "note",
            &format!(
                "For {stocks}, {rule} meets the goals at {HIGHEST_MULTIPLE} Fmsy, and no higher multiple is tried."
            ),
        ),
        _ => {}
    }
    Ok(best)
}
