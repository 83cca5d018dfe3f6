//! Everything that takes long enough to need a worker, as tasks that go a step at a time.

use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::questions::{Answer, Question};
use super::{Js, from_js, to_js};
use crate::assessment::Fit;
use crate::assessment::advice::Terms;
use crate::assessment::advice::projection::Plan;
use crate::assessment::checks::acceptance::Acceptance;
use crate::assessment::checks::cure::{Cure, CureSearch, without_failing};
use crate::assessment::closed_loop::{Batch, OperatingModel, RuleTest, StockTruths, Tally, Tested};
use crate::assessment::pooling::trial_fits::{self, Candidate, StockTrial, TrialFit};
use crate::assessment::sensitivity::runs::{FittedRun, NamedRun, RUN_ESS};
use crate::assessment::sensitivity::{robustness, turning};
use crate::assessment::study::headlines::Headlines;
use crate::assessment::study::{Case, FitResults, Refit, Sampled, Study};
use crate::classical::bootstrap::{self, Bootstrap, REPLICATES, Resampled};
use crate::classical::hayes::HayesScenario;
use crate::classical::likelihood::{Errors, Estimator};
use crate::classical::profile;
use crate::classical::search::Search;
use crate::combine::model::{CombinedModel, Combining};
use crate::data::{Dataset, Stock};
use crate::error::{Error, Result};
use crate::gillnet::model::{Efficiency, EfficiencyModel};
use crate::gillnet::netting::{Netting, Unit};
use crate::model::in_force::cautions;
use crate::model::{Assessment, Settings};
use crate::posterior::{Collect, Driver, Posterior, Progress};
use crate::project::examples;
use crate::report::blocks::{Block, Subject};
use crate::report::document::{self, Brief};
use crate::report::exports::Provenance;
use crate::report::refits;
use crate::report::{self, rebuilding};
use crate::sampler::Markov;
use crate::{combine, gillnet};

/// The inputs of a classical fit of one stock.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Classical {
    stocks: Vec<Stock>,
    settings: Settings,
    estimator: Estimator,
    stock: String,
}

impl Classical {
    fn search(self) -> Result<Search> {
        Search::of_stock(&Dataset::checked(self.stocks)?, &self.settings, &self.estimator, &self.stock)
    }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct SampledRun {
    run: NamedRun,
    /// The progress of the run's fit and the length of its packed draws. If there is no fit, `problem` says why.
    sampled: Option<(Progress, usize)>,
    problem: String,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub(super) enum AboutRuns {
    Comparison,
    Status,
    Advice(Terms),
}

fn unpacked(data: &Dataset, runs: Vec<SampledRun>, mut draws: &[f64]) -> Vec<FittedRun> {
    let fitted = |SampledRun { run, sampled, problem }| {
        let fit = sampled.ok_or(Error::new(problem)).and_then(|(progress, length)| {
            let posterior = Posterior::unpack(
                Assessment::new(data, &run.settings)?,
                draws.split_off(..length).unwrap_or_default(),
            )?;
            Ok(Fit::new(posterior, progress, Vec::new()))
        });
        FittedRun { run, fit: fit.map_err(|error| error.to_string()) }
    };
    runs.into_iter().map(fitted).collect()
}

/// A piece of work for a task worker. Its result is the `Outcome` of the same name.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[expect(clippy::large_enum_variant, reason = "there is one at a time")]
pub(super) enum Task {
    Fit {
        stocks: Vec<Stock>,
        case: Case,
        ess: f64,
        loo: bool,
        /// If terms of advice are given, the results have their headlines.
        terms: Option<Terms>,
    },
    /// Makes some fits of a search, each with its settings and its ESS, for their headlines alone.
    Headlines {
        stocks: Vec<Stock>,
        fits: Vec<(Settings, f64)>,
        terms: Terms,
    },
    /// Prepares the pooling trial, which takes a pooled fit if a group is large.
    Candidates {
        stocks: Vec<Stock>,
        settings: Settings,
        ess: f64,
    },
    /// Makes the fits of one stock in the pooling trial.
    Trial {
        stocks: Vec<Stock>,
        settings: Settings,
        candidate: Candidate,
        ess: f64,
    },
    Run {
        stocks: Vec<Stock>,
        settings: Settings,
    },
    /// Describes the runs. The task comes with the packed draws of all of them, end to end.
    Runs {
        stocks: Vec<Stock>,
        runs: Vec<SampledRun>,
        stock: String,
        unit: String,
        about: AboutRuns,
    },
    /// Draws the truths of a test of rules from some runs. The task comes with their packed draws, end to end.
    Truths {
        stocks: Vec<Stock>,
        runs: Vec<SampledRun>,
        terms: Terms,
        test: RuleTest,
    },
    Loop {
        batch: Batch,
    },
    /// This task comes with the packed draws of a live fit.
    Report {
        stocks: Vec<Stock>,
        provenance: Provenance,
        unit: String,
        terms: Terms,
        plan: Option<Plan>,
        runs: Vec<NamedRun>,
        searches: Vec<turning::Search>,
        tests: Vec<Tested>,
    },
    /// This task comes with the packed draws of a live fit.
    Examine {
        stocks: Vec<Stock>,
        settings: Settings,
        /// The unit of the catch.
        unit: String,
        acceptance: Vec<Acceptance>,
        question: Question,
    },
    Cure {
        stocks: Vec<Stock>,
        settings: Settings,
        failed: Vec<Acceptance>,
    },
    /// Looks for the cure of leaving out the stocks that fail.
    WithoutFailing {
        settings: Settings,
        all: Vec<Acceptance>,
    },
    Estimate {
        of: Classical,
    },
    Bootstrap {
        of: Classical,
    },
    Rebuild {
        of: Classical,
        starts: Vec<[f64; 3]>,
        plan: Plan,
        unit: String,
        /// The stock's position among those in the fit.
        place: usize,
    },
    Hayes {
        errors: Errors,
    },
    Combine {
        stocks: Vec<Stock>,
        settings: Combining,
        ess: f64,
    },
    Gillnet {
        units: Vec<Unit>,
        settings: Efficiency,
        ess: f64,
    },
}

/// The result of the `Task` of the same name. The page takes the type of a result from here.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", content = "value", rename_all = "kebab-case")]
pub(super) enum Outcome {
    Fit(FitResults),
    /// The headlines of each stock in each fit. Settings that define no model have none.
    Headlines(Vec<Vec<Headlines>>),
    Candidates(Vec<Candidate>),
    Trial(Vec<Option<TrialFit>>),
    Run {
        progress: Progress,
        /// The draws, as `Posterior::pack` gives them.
        #[serde(with = "serde_wasm_bindgen::preserve")]
        #[cfg_attr(test, ts(type = "Float64Array<ArrayBuffer>"))]
        draws: js_sys::Float64Array,
    },
    Runs(Vec<Block>),
    Truths(Vec<StockTruths>),
    /// The tally of each stock of the batch.
    Loop(Vec<Tally>),
    /// The report, as HTML.
    Report(String),
    Examine(Answer),
    /// `cure` is `None` if no cure worked.
    Cure {
        cure: Option<Cure>,
    },
    /// `cure` is `None` if the failing stocks hold up no others.
    WithoutFailing {
        cure: Option<Cure>,
    },
    Estimate(profile::Estimate),
    Bootstrap(Resampled),
    Rebuild(Vec<Block>),
    Hayes(Vec<HayesScenario>),
    Combine(combine::results::Combined),
    Gillnet(gillnet::results::Gillnet),
}

/// Each call takes one step of a task. It tells whether the task is done, and gives an outcome if there is a new one.
type Steps = Box<dyn FnMut() -> Result<(bool, Option<Outcome>)>>;

fn at_once(outcome: Outcome) -> Steps {
    let mut outcome = Some(outcome);
    Box::new(move || Ok((true, outcome.take())))
}

/// Reports when the run can first be trusted, and at its end.
fn sampled<C: Collect + 'static, S: Markov + ?Sized + 'static>(
    mut driver: Driver<C, S>,
    outcome: impl Fn(&C) -> Result<Outcome> + 'static,
) -> Steps {
    let mut reported = false;
    Box::new(move || {
        let is_due =
            driver.step() && (driver.is_over() || (!reported && driver.collector.monitor().progress().is_trusted()));
        reported |= is_due;
        Ok((driver.is_over(), is_due.then(|| outcome(&driver.collector)).transpose()?))
    })
}

/// Reports only when the last refit of the study is made.
fn studied<Found: Send + 'static>(
    mut study: Study<Found>,
    outcome: impl Fn(Vec<Found>) -> Result<Outcome> + 'static,
) -> Steps {
    Box::new(move || {
        let outcome = study.step().map(&outcome).transpose()?;
        Ok((outcome.is_some(), outcome))
    })
}

fn searched(mut search: CureSearch) -> Steps {
    Box::new(move || {
        let is_over = search.step();
        Ok((is_over, is_over.then(|| Outcome::Cure { cure: search.found().cloned() })))
    })
}

fn resampled(mut bootstrap: Bootstrap) -> Steps {
    Box::new(move || {
        (0..25).for_each(|_| bootstrap.refit());
        let is_due = [100, 250, 500].contains(&bootstrap.done()) || bootstrap.done().is_multiple_of(1000);
        Ok((bootstrap.done() >= REPLICATES, is_due.then(|| Outcome::Bootstrap(bootstrap.summary()))))
    })
}

#[wasm_bindgen]
pub struct Work(Steps);

#[wasm_bindgen]
impl Work {
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "T.Task")] task: JsValue,
        draws: &[f64],
    ) -> std::result::Result<Self, JsValue> {
        Ok(Self(match from_js(task)? {
            Task::Fit { stocks, case, ess, loo, terms } => {
                sampled(Driver::of_model(case.model(&Dataset::checked(stocks)?)?, ess)?, move |run| {
                    let fit = Sampled { posterior: &run.posterior(), progress: run.monitor().progress() };
                    Ok(Outcome::Fit(FitResults::new(fit, loo).with_headlines(fit, terms.as_ref())))
                })
            }
            Task::Headlines { stocks, fits, terms } => {
                let refits = fits.into_iter().map(|(settings, ess)| robustness::refit(settings, ess, &terms));
                studied(Study::new(&Dataset::checked(stocks)?, None, refits), |found| Ok(Outcome::Headlines(found)))
            }
            Task::Candidates { stocks, settings, ess } => {
                let data = Dataset::checked(stocks)?;
                studied(Study::new(&data, None, trial_fits::first_refit(&data, &settings, ess)), move |mut found| {
                    Ok(Outcome::Candidates(
                        found.pop().unwrap_or_else(|| trial_fits::candidates(&data, &settings, None)),
                    ))
                })
            }
            Task::Trial { stocks, settings, candidate, ess } => {
                let mut trial = StockTrial::new(&Dataset::checked(stocks)?, &settings, &candidate, ess);
                Box::new(move || {
                    let outcome = trial.step().map(Outcome::Trial);
                    Ok((outcome.is_some(), outcome))
                })
            }
            Task::Run { stocks, settings } => {
                let refit = Refit::new(Case::new("", settings), RUN_ESS, |fit| {
                    fit.map(|it| (it.progress, it.posterior.pack()))
                });
                studied(Study::new(&Dataset::checked(stocks)?, None, [refit]), |mut found| {
                    found.remove(0).map(|(progress, draws)| Outcome::Run { progress, draws: draws[..].into() })
                })
            }
            Task::Runs { stocks, runs, stock, unit, about } => {
                let data = Dataset::checked(stocks)?;
                let runs = unpacked(&data, runs, draws);
                at_once(Outcome::Runs(match about {
                    AboutRuns::Comparison => report::runs::comparison(&data, &runs, &stock, &unit),
                    AboutRuns::Status => report::runs::ensemble(&runs, &stock, &unit, None)?,
                    AboutRuns::Advice(terms) => report::runs::ensemble(&runs, &stock, &unit, Some(&terms))?,
                }))
            }
            Task::Truths { stocks, runs, terms, test } => {
                let data = Dataset::checked(stocks)?;
                test.check()?;
                at_once(Outcome::Truths(OperatingModel::all(&data, &unpacked(&data, runs, draws), &terms, &test)))
            }
            Task::Loop { batch } => {
                let mut running = batch.start()?;
                Box::new(move || running.step().map(|tallies| (tallies.is_some(), tallies.map(Outcome::Loop))))
            }
            Task::Report { stocks, provenance, unit, terms, plan, runs, searches, tests } => {
                let data = Dataset::checked(stocks)?;
                let settings = &provenance.settings;
                let posterior = Posterior::unpack(Assessment::new(&data, settings)?, draws)?;
                let fit = Fit::new(posterior, provenance.progress, cautions(&data, settings));
                studied(refits::study(&data, settings, &fit, &runs, f64::INFINITY), move |found| {
                    let brief = Brief {
                        data: &data,
                        provenance: &provenance,
                        unit: &unit,
                        terms: &terms,
                        plan,
                        searches: &searches,
                        rule_tests: &tests,
                    };
                    document::report(&fit, &found.into(), brief).map(Outcome::Report)
                })
            }
            Task::Examine { stocks, settings, unit, acceptance, question } => {
                let data = Dataset::checked(stocks)?;
                let posterior = Posterior::unpack(Assessment::new(&data, &settings)?, draws)?;
                at_once(Outcome::Examine(question.answer(&posterior, &acceptance, &unit)?))
            }
            Task::Cure { stocks, settings, failed } => {
                searched(CureSearch::new(&Dataset::checked(stocks)?, &settings, &failed)?)
            }
            Task::WithoutFailing { settings, all } => {
                at_once(Outcome::WithoutFailing { cure: without_failing(&settings, &all) })
            }
            Task::Estimate { of } => at_once(Outcome::Estimate(profile::estimate(&mut of.search()?)?)),
            Task::Bootstrap { of } => {
                let seed = of.settings.seed;
                resampled(Bootstrap::new(of.search()?, seed)?)
            }
            Task::Rebuild { of, starts, plan, unit, place } => {
                let name = &of.stock.clone();
                let found = bootstrap::projection(&of.search()?, &starts, &plan)?;
                at_once(Outcome::Rebuild(rebuilding::blocks(Subject::new(name, place, &unit), &found, &plan, None)))
            }
            Task::Hayes { errors } => at_once(Outcome::Hayes(examples::hayes_scenarios(errors)?)),
            Task::Combine { stocks, settings, ess } => {
                let model = CombinedModel::new(&Dataset::checked(stocks)?.stocks, &settings)?;
                sampled(combine::results::driver(&model, ess)?, move |draws| {
                    Ok(Outcome::Combine(combine::results::combined(&model, draws)))
                })
            }
            Task::Gillnet { units, settings, ess } => {
                let model = EfficiencyModel::new(&Netting::checked(units)?.units, &settings)?;
                sampled(gillnet::results::driver(&model, ess)?, move |draws| {
                    Ok(Outcome::Gillnet(gillnet::results::gillnet(&model, draws)))
                })
            }
        }))
    }

    #[wasm_bindgen(unchecked_return_type = "[done: boolean, outcome: T.Outcome | null]")]
    pub fn step(&mut self) -> Js {
        to_js(&self.0()?)
    }
}
