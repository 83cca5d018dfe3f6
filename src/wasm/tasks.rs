//! Everything that takes long enough to need a worker, as tasks that go a step at a time.

use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::questions::Question;
use super::{Js, from_js, to_js};
use crate::assessment::acceptance::Acceptance;
use crate::assessment::cure::CureSearch;
use crate::assessment::projection::Plan;
use crate::assessment::study::{Case, FitResults};
use crate::classical::bootstrap::{self, Bootstrap, REPLICATES};
use crate::classical::likelihood::{Errors, Estimator};
use crate::classical::profile;
use crate::classical::search::Search;
use crate::combine::model::{CombinedModel, Combining};
use crate::data::{Dataset, Stock};
use crate::error::Result;
use crate::gillnet::model::{Efficiency, EfficiencyModel};
use crate::gillnet::netting::{Netting, Unit};
use crate::model::{Assessment, Settings};
use crate::posterior::{Collect, Driver, Posterior};
use crate::project::examples;
use crate::report::advice;
use crate::report::blocks::Subject;
use crate::{combine, gillnet};

/// One stock without priors.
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
#[serde(tag = "kind", rename_all = "kebab-case")]
#[expect(clippy::large_enum_variant, reason = "there is one at a time")]
pub(super) enum Task {
    Fit {
        stocks: Vec<Stock>,
        case: Case,
        ess: f64,
        loo: bool,
    },
    /// Comes with the packed draws of a live fit.
    Examine {
        stocks: Vec<Stock>,
        settings: Settings,
        /// Of the catch.
        unit: String,
        acceptance: Vec<Acceptance>,
        question: Question,
    },
    /// Gives a `Cure`, or `false` where none was found.
    Cure {
        stocks: Vec<Stock>,
        settings: Settings,
        failed: Vec<Acceptance>,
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
        /// The stock's, among those in the fit.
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

/// What a step has brought: `done`, and an `outcome` whenever there is a new one.
fn news(done: bool, outcome: Option<JsValue>) -> Js {
    Ok(js_sys::Array::of2(&done.into(), &outcome.unwrap_or(JsValue::NULL)).into())
}

type Steps = Box<dyn FnMut() -> Js>;

fn at_once(outcome: Js) -> Steps {
    Box::new(move || news(true, Some(outcome.clone()?)))
}

/// Reports when the run can first be trusted, and at its end.
fn sampled<C: Collect + 'static, Outcome: Serialize>(
    mut driver: Driver<C>,
    outcome: impl Fn(&C) -> Result<Outcome> + 'static,
) -> Steps {
    let mut reported = false;
    Box::new(move || {
        let is_due =
            driver.step() && (driver.is_over() || (!reported && driver.collector.monitor().progress().is_trusted()));
        reported |= is_due;
        news(driver.is_over(), is_due.then(|| to_js(&outcome(&driver.collector)?)).transpose()?)
    })
}

fn searched(mut search: CureSearch) -> Steps {
    Box::new(move || {
        let is_over = search.step();
        news(is_over, is_over.then(|| search.found().map_or(Ok(JsValue::FALSE), to_js)).transpose()?)
    })
}

fn resampled(mut bootstrap: Bootstrap) -> Steps {
    Box::new(move || {
        (0..25).for_each(|_| bootstrap.refit());
        let is_due = [100, 250, 500].contains(&bootstrap.done()) || bootstrap.done().is_multiple_of(1000);
        news(bootstrap.done() >= REPLICATES, is_due.then(|| to_js(&bootstrap.summary())).transpose()?)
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
            Task::Fit { stocks, case, ess, loo } => {
                sampled(case.driver(&Dataset::checked(stocks)?, ess)?, move |run| FitResults::new(run, loo))
            }
            Task::Examine { stocks, settings, unit, acceptance, question } => {
                let data = Dataset::checked(stocks)?;
                let posterior = Posterior::unpack(Assessment::new(&data, &settings)?, draws)?;
                at_once(question.answer(&posterior, &data, &Subject::all(&acceptance, &unit)))
            }
            Task::Cure { stocks, settings, failed } => {
                searched(CureSearch::new(&Dataset::checked(stocks)?, &settings, &failed)?)
            }
            Task::Estimate { of } => at_once(to_js(&profile::estimate(&mut of.search()?)?)),
            Task::Bootstrap { of } => {
                let seed = of.settings.seed;
                resampled(Bootstrap::new(of.search()?, seed)?)
            }
            Task::Rebuild { of, starts, plan, unit, place } => {
                let name = &of.stock.clone();
                let found = bootstrap::future(&of.search()?, &starts, &plan)?.project(&plan);
                at_once(to_js(&advice::blocks(
                    Subject { name, place, unit: &unit, acceptance: None },
                    &found,
                    &plan,
                    None,
                )))
            }
            Task::Hayes { errors } => at_once(to_js(&examples::hayes_scenarios(errors)?)),
            Task::Combine { stocks, settings, ess } => {
                let model = CombinedModel::new(&Dataset::checked(stocks)?.stocks, &settings)?;
                sampled(combine::results::driver(&model, ess)?, move |draws| {
                    Ok(combine::results::combined(&model, draws))
                })
            }
            Task::Gillnet { units, settings, ess } => {
                let model = EfficiencyModel::new(&Netting::checked(units)?.units, &settings)?;
                sampled(gillnet::results::driver(&model, ess)?, move |draws| {
                    Ok(gillnet::results::gillnet(&model, draws))
                })
            }
        }))
    }

    #[wasm_bindgen(unchecked_return_type = "[done: boolean, outcome: unknown]")]
    pub fn step(&mut self) -> Js {
        self.0()
    }
}
