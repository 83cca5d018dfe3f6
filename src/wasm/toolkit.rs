//! The functions that are quick enough for the page's main thread, but that its first view does not need.

use wasm_bindgen::prelude::*;

use super::{Js, dataset, from_js, to_js};
use crate::assessment::checks::ranking;
use crate::assessment::pooling::shrinkage::shrinkage;
use crate::assessment::pooling::trial;
use crate::assessment::sensitivity::sweep::{Sweep, sweeps};
use crate::assessment::sensitivity::{grid, indices};
use crate::assessment::study::headlines::Headline;
use crate::assessment::study::{Case, FitResults, twins};
use crate::assessment::validation::models;
use crate::assessment::validation::retrospective;
use crate::classical::comparison;
use crate::data::{Dataset, Stock};
use crate::model::life_history::LifeHistory;
use crate::model::{Model, Settings, Setup};
use crate::project::command::{Origin, fit_command};
use crate::project::{Project, link, simulation};
use crate::report::blocks::Subject;
use crate::report::chart::{Chart, stock_colour};
use crate::report::{data, hindcast, pooling};

#[wasm_bindgen(js_name = openProject, unchecked_return_type = "T.Project")]
pub fn open_project(name: &str, bytes: &[u8]) -> Js {
    to_js(&Project::from_json(name, bytes)?)
}

#[wasm_bindgen(js_name = openLink, unchecked_return_type = "T.Project")]
pub fn open_link(parameter: &str) -> Js {
    to_js(&link::decode(parameter)?)
}

#[wasm_bindgen(js_name = linkParameter)]
pub fn link_parameter(#[wasm_bindgen(unchecked_param_type = "T.Project")] project: JsValue) -> Result<String, JsValue> {
    Ok(link::encode(&from_js(project)?)?)
}

#[wasm_bindgen(js_name = exampleIndices, unchecked_return_type = "T.Stock[]")]
pub fn example_indices(name: &str) -> Js {
    to_js(&crate::combine::example(name)?.stocks)
}

#[wasm_bindgen(js_name = exampleNetting, unchecked_return_type = "T.Unit[]")]
pub fn example_netting(name: &str) -> Js {
    to_js(&crate::gillnet::example(name)?.units)
}

#[wasm_bindgen(js_name = gridCases, unchecked_return_type = "T.Case[]")]
pub fn grid_cases(
    #[wasm_bindgen(unchecked_param_type = "T.Settings")] settings: JsValue,
    #[wasm_bindgen(unchecked_param_type = "T.NamedRun[]")] runs: JsValue,
) -> Js {
    to_js(&grid::cases(&from_js(settings)?, &from_js::<Vec<_>>(runs)?))
}

#[wasm_bindgen(unchecked_return_type = "T.Movement[]")]
pub fn movements(#[wasm_bindgen(unchecked_param_type = "T.StockPosterior[]")] scenarios: JsValue) -> Js {
    to_js(&grid::movements(&from_js::<Vec<_>>(scenarios)?))
}

#[wasm_bindgen(unchecked_return_type = "T.Ranking")]
pub fn ranking(#[wasm_bindgen(unchecked_param_type = "[T.Dic, number | null][]")] scores: JsValue) -> Js {
    to_js(&ranking::ranking(&from_js::<Vec<_>>(scores)?))
}

/// The charts of a stock's catch and indices. `place` is its position in the fit, if it is in the fit.
#[wasm_bindgen(js_name = dataFigures, unchecked_return_type = "T.Block")]
pub fn data_figures(
    #[wasm_bindgen(unchecked_param_type = "T.Stock")] stock: JsValue,
    unit: &str,
    place: Option<usize>,
) -> Js {
    let stock: Stock = from_js(stock)?;
    let subject = Subject::new(&stock.name, 0, unit);
    to_js(&data::figures(subject, &stock, &place.map_or("muted".into(), stock_colour)))
}

/// An empty Kobe plot with room for these points.
#[wasm_bindgen(unchecked_return_type = "T.ChartSpec")]
pub fn kobe(#[wasm_bindgen(unchecked_param_type = "[number, number][]")] points: JsValue) -> Js {
    to_js(&Chart::kobe(&from_js::<Vec<_>>(points)?, None))
}

/// The settings that these stocks of a user's own open on.
#[wasm_bindgen(js_name = settingsFor, unchecked_return_type = "T.Settings")]
pub fn settings_for(#[wasm_bindgen(unchecked_param_type = "T.Stock[]")] stocks: JsValue) -> Js {
    let data = Dataset { stocks: from_js(stocks)? };
    to_js(&Settings::recommended_for(&data).with_model(Model::usual_for(data.stocks.len())))
}

#[wasm_bindgen(unchecked_return_type = "[T.Headline, string][]")]
pub fn headlines() -> Js {
    to_js(&Headline::ALL)
}

/// The interim catch that the advice assumes where the user gives none.
#[wasm_bindgen(js_name = defaultInterimCatch)]
pub fn default_interim_catch(catches: &[f64]) -> f64 {
    crate::assessment::advice::default_interim_catch(catches)
}

#[wasm_bindgen(js_name = growthRates, unchecked_return_type = "T.GrowthRates")]
pub fn growth_rates(
    #[wasm_bindgen(unchecked_param_type = "T.LifeHistory")] life: JsValue,
    #[wasm_bindgen(unchecked_param_type = "T.Production")] production: JsValue,
) -> Js {
    to_js(&from_js::<LifeHistory>(life)?.growth_rates(from_js(production)?)?)
}

#[wasm_bindgen(js_name = classicalMethods, unchecked_return_type = "[string, T.Errors][]")]
pub fn classical_methods() -> Js {
    to_js(&comparison::CLASSICAL)
}

/// Checked data with settings, for the functions that need both.
#[wasm_bindgen]
pub struct Study {
    pub(super) data: Dataset,
    pub(super) settings: Settings,
}

#[wasm_bindgen]
impl Study {
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "T.Stock[]")] stocks: JsValue,
        #[wasm_bindgen(unchecked_param_type = "T.Settings")] settings: JsValue,
    ) -> Result<Self, JsValue> {
        Ok(Self { data: dataset(stocks)?, settings: from_js(settings)? })
    }

    #[wasm_bindgen(unchecked_return_type = "(number | null)[]")]
    pub fn twins(&self, #[wasm_bindgen(unchecked_param_type = "T.Case[]")] cases: JsValue) -> Js {
        to_js(&twins(&self.data, &from_js::<Vec<_>>(cases)?))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Case[]")]
    pub fn models(&self) -> Js {
        to_js(&Vec::from(models::models("", &self.settings)))
    }

    /// The command line that repeats the fit, from an example or else from a file that holds `long_table`.
    pub fn command(&self, example: Option<String>, file: &str, unit: &str) -> Result<String, JsValue> {
        let origin = example.as_deref().map_or(Origin::File(file, unit), Origin::Example);
        Ok(fit_command(origin, &self.data, &self.settings)?)
    }

    /// The data as a table, unless it would be read back as other data, as when two names differ only in letter case.
    #[wasm_bindgen(js_name = longTable)]
    pub fn long_table(&self) -> Option<String> {
        Some(self.data.to_csv()).filter(|table| Dataset::from_csv("data", table).is_ok_and(|read| read == self.data))
    }

    #[wasm_bindgen(js_name = unpooledTitles)]
    pub fn unpooled_titles(&self) -> Option<String> {
        models::unpooled_titles(&self.data, &self.settings)
    }

    #[wasm_bindgen(unchecked_return_type = "T.Case[]")]
    pub fn peels(&self) -> Js {
        to_js(&retrospective::cases(&self.data, &self.settings, retrospective::PEELS))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Retrospective | null")]
    pub fn retrospective(
        &self,
        stock: &str,
        #[wasm_bindgen(unchecked_param_type = "T.FitResults[]")] fits: JsValue,
    ) -> Js {
        let fits = from_js::<Vec<FitResults>>(fits)?;
        let stocks = self.settings.stocks_in_use(&self.data);
        to_js(
            &stocks
                .iter()
                .find(|own| own.name == stock)
                .and_then(|stock| retrospective::retrospective(stock, &self.settings, &fits)),
        )
    }

    /// The figures of the peels' forecasts. `place` is the stock's position in the fit.
    #[wasm_bindgen(unchecked_return_type = "T.Block[]")]
    pub fn hindcasts(
        &self,
        place: usize,
        #[wasm_bindgen(unchecked_param_type = "T.Retrospective")] found: JsValue,
    ) -> Js {
        let found = from_js(found)?;
        let stocks = self.settings.stocks_in_use(&self.data);
        let blocks = |stock: &Stock| hindcast::blocks(Subject::new(&stock.name, place, ""), stock, &found);
        to_js(&stocks.get(place).map(blocks).unwrap_or_default())
    }

    #[wasm_bindgen(js_name = withoutEachIndex, unchecked_return_type = "T.Case[]")]
    pub fn without_each_index(&self, stock: &str) -> Js {
        to_js(&indices::without_each_index(&self.data, &self.settings, stock))
    }

    /// The indices that can be combined into one.
    #[wasm_bindgen(unchecked_return_type = "T.Stock[]")]
    pub fn combinable(&self) -> Js {
        to_js(&crate::combine::of_assessment(&self.data, &self.settings).stocks)
    }

    #[wasm_bindgen(js_name = bayesianMethods, unchecked_return_type = "T.Case[]")]
    pub fn bayesian_methods(&self, stock: &str) -> Js {
        to_js(&comparison::bayesian_of(&self.data, &self.settings, stock))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Block[]")]
    pub fn shrinkage(
        &self,
        #[wasm_bindgen(unchecked_param_type = "T.Snapshot")] alone: JsValue,
        #[wasm_bindgen(unchecked_param_type = "T.Snapshot")] pooled: JsValue,
    ) -> Js {
        to_js(&pooling::effects(&shrinkage(&from_js(alone)?, &from_js(pooled)?, &self.settings)))
    }

    #[wasm_bindgen(js_name = trialVerdict, unchecked_return_type = "T.Block[]")]
    pub fn trial_verdict(&self, #[wasm_bindgen(unchecked_param_type = "(T.TrialFit | null)[][]")] fits: JsValue) -> Js {
        to_js(&pooling::trial(&trial::outcomes(&self.data, &self.settings, &from_js::<Vec<_>>(fits)?)))
    }

    /// Sentences that explain why some cells of the grid are identical.
    #[wasm_bindgen(js_name = idleScenarios)]
    pub fn idle_scenarios(
        &self,
        #[wasm_bindgen(unchecked_param_type = "[T.Case, T.Case | null][]")] cells: JsValue,
    ) -> Result<String, JsValue> {
        let cells: Vec<(Case, Option<Case>)> = from_js(cells)?;
        Ok(grid::idle_scenarios(cells.iter().map(|(case, twin)| (case, twin.as_ref()))).join(" "))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Sweep[]")]
    pub fn sweeps(&self, stock: &str) -> Js {
        to_js(&self.sweeps_of(stock))
    }

    #[wasm_bindgen(js_name = sweepCases, unchecked_return_type = "[number, T.Case][]")]
    pub fn sweep_cases(&self, stock: &str, name: &str) -> Js {
        let sweep = self.sweeps_of(stock).into_iter().find(|sweep| sweep.name == name);
        to_js(&sweep.map(|sweep| sweep.cases(&self.data, &self.settings)).unwrap_or_default())
    }

    fn sweeps_of(&self, stock: &str) -> Vec<Sweep> {
        sweeps(Setup { stocks: &self.settings.stocks_in_use(&self.data), settings: &self.settings }, stock)
    }
}

#[wasm_bindgen(unchecked_return_type = "T.Trial")]
pub fn trial(number: u32) -> Js {
    to_js(&simulation::trial(number))
}

#[wasm_bindgen(unchecked_return_type = "T.Score")]
pub fn score(#[wasm_bindgen(unchecked_param_type = "[number, number[]][]")] estimates: JsValue) -> Js {
    to_js(&simulation::score(&from_js::<Vec<_>>(estimates)?))
}

#[wasm_bindgen]
pub fn fished(r: f64, k: f64, removed: f64, years: usize) -> Vec<f64> {
    simulation::fished(r, k, removed, years)
}
