//! What is quick enough for the page's own thread, but not needed by its first view.

use wasm_bindgen::prelude::*;

use super::{Js, dataset, from_js, to_js};
use crate::assessment::study::{FitResults, twins};
use crate::assessment::{grid, ranking, retrospective};
use crate::classical::comparison;
use crate::model::Settings;
use crate::project::{Project, link, simulation};
use crate::report::methods;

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
    #[wasm_bindgen(unchecked_param_type = "T.NamedPriors[]")] own: JsValue,
) -> Js {
    to_js(&grid::cases(&from_js(settings)?, &from_js::<Vec<_>>(own)?))
}

#[wasm_bindgen(unchecked_return_type = "T.Movement[]")]
pub fn movements(#[wasm_bindgen(unchecked_param_type = "T.StockPosterior[]")] scenarios: JsValue) -> Js {
    to_js(&grid::movements(&from_js::<Vec<_>>(scenarios)?))
}

#[wasm_bindgen(unchecked_return_type = "T.Ranking")]
pub fn ranking(#[wasm_bindgen(unchecked_param_type = "[T.Dic, number | null][]")] scores: JsValue) -> Js {
    to_js(&ranking::ranking(&from_js::<Vec<_>>(scores)?))
}

/// Checked data and settings, for the questions that need both.
#[wasm_bindgen]
pub struct Study(crate::Dataset, Settings);

#[wasm_bindgen]
impl Study {
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "T.Stock[]")] stocks: JsValue,
        #[wasm_bindgen(unchecked_param_type = "T.Settings")] settings: JsValue,
    ) -> Result<Self, JsValue> {
        Ok(Self(dataset(stocks)?, from_js(settings)?))
    }

    #[wasm_bindgen(unchecked_return_type = "(number | null)[]")]
    pub fn twins(&self, #[wasm_bindgen(unchecked_param_type = "T.Case[]")] cases: JsValue) -> Js {
        to_js(&twins(&self.0, &from_js::<Vec<_>>(cases)?))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Case[]")]
    pub fn models(&self) -> Js {
        to_js(&Vec::from(grid::models("", &self.1)))
    }

    #[wasm_bindgen(js_name = unpooledTitles)]
    pub fn unpooled_titles(&self) -> Option<String> {
        grid::unpooled_titles(&self.0, &self.1)
    }

    #[wasm_bindgen(unchecked_return_type = "T.Case[]")]
    pub fn peels(&self, count: usize) -> Js {
        to_js(&retrospective::cases(&self.0, &self.1, count))
    }

    #[wasm_bindgen(unchecked_return_type = "T.Retrospective | null")]
    pub fn retrospective(
        &self,
        stock: &str,
        #[wasm_bindgen(unchecked_param_type = "T.FitResults[]")] fits: JsValue,
    ) -> Js {
        let (fits, stocks) = (from_js::<Vec<FitResults>>(fits)?, self.1.stocks_in_use(&self.0));
        to_js(&stocks.iter().find(|own| own.name == stock).and_then(|stock| retrospective::retrospective(stock, &fits)))
    }

    #[wasm_bindgen(js_name = withoutEachIndex, unchecked_return_type = "T.Case[]")]
    pub fn without_each_index(&self, stock: &str) -> Js {
        to_js(&grid::without_each_index(&self.0, &self.1, stock))
    }

    #[wasm_bindgen(js_name = bayesianMethods, unchecked_return_type = "T.Case[]")]
    pub fn bayesian_methods(&self) -> Js {
        to_js(&comparison::bayesian(&self.1))
    }

    #[wasm_bindgen(unchecked_return_type = "[string, string][]")]
    pub fn priors(&self) -> Js {
        to_js(&methods::priors(&self.0, &self.1))
    }

    pub fn paragraph(&self) -> String {
        methods::paragraph(&self.0, &self.1)
    }
}

#[wasm_bindgen(unchecked_return_type = "T.Trial")]
pub fn trial(seed: u32) -> Js {
    to_js(&simulation::trial(seed))
}

#[wasm_bindgen(unchecked_return_type = "T.Score")]
pub fn score(#[wasm_bindgen(unchecked_param_type = "[number, number[]][]")] estimates: JsValue) -> Js {
    to_js(&simulation::score(&from_js::<Vec<_>>(estimates)?))
}

#[wasm_bindgen]
pub fn fished(r: f64, k: f64, removed: f64, years: usize) -> Vec<f64> {
    simulation::fished(r, k, removed, years)
}
