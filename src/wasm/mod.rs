//! The binding for the page. It is private to the page, which is built with it, and may change at any time.
//!
//! It compiles natively too, so that one run of clippy and of the tests covers it.
#![allow(missing_docs)]

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::analysis::{About, DEFAULT_ESS, Example};
use crate::data::{Dataset, Stock};
use crate::error::Error;
use crate::model::settings::Priors;
use crate::model::{Assessment, Scenario, Settings};
use crate::posterior::{Run, prior_curves};
use crate::sampler::Chain;

fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, Error> {
    serde_wasm_bindgen::from_value(value).map_err(|error| Error::new(error.to_string()))
}

/// Thrown as a plain `Problem`, which a crash never is.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        to_js(&error).unwrap_or_else(|other| other)
    }
}

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// The public `Dataset` and `Example` have no serialised form, so that none is promised.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Dataset"))]
struct PageData {
    stocks: Vec<Stock>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Example"))]
struct PageExample {
    about: About,
    data: PageData,
    settings: Settings,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Catalogue {
    examples: Vec<PageExample>,
    scenarios: Vec<(Scenario, Priors)>,
}

#[wasm_bindgen(unchecked_return_type = "Catalogue")]
pub fn catalogue() -> Result<JsValue, JsValue> {
    let listed = |example: Example| PageExample {
        data: PageData { stocks: example.data().stocks.clone() },
        settings: example.settings().clone(),
        about: example.about,
    };
    to_js(&Catalogue {
        examples: Example::NAMES.into_iter().map(|name| Example::named(name).map(listed)).collect::<Result<_, _>>()?,
        scenarios: Scenario::ALL.map(|scenario| (scenario, scenario.priors())).into(),
    })
}

/// A data set on this side of the binding, so that it need not cross again for every move of a slider.
#[wasm_bindgen]
pub struct HeldData(Dataset);

#[wasm_bindgen]
impl HeldData {
    #[wasm_bindgen(constructor)]
    pub fn new(#[wasm_bindgen(unchecked_param_type = "Dataset")] data: JsValue) -> Result<Self, JsValue> {
        Ok(Self(Dataset { stocks: from_js::<PageData>(data)?.stocks }))
    }
}

/// Data and settings, checked.
#[wasm_bindgen]
pub struct CheckedModel(Assessment);

#[wasm_bindgen]
impl CheckedModel {
    #[wasm_bindgen(constructor)]
    pub fn new(
        data: &HeldData,
        #[wasm_bindgen(unchecked_param_type = "Settings")] settings: JsValue,
    ) -> Result<Self, JsValue> {
        Ok(Self(Assessment::new(&data.0, &from_js(settings)?)?))
    }

    /// Whether the two have the same posterior, whatever idle settings differ.
    pub fn equals(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    #[wasm_bindgen(js_name = priorCurves, unchecked_return_type = "PriorCurves[]")]
    pub fn prior_curves(&self, effort: u32) -> Result<JsValue, JsValue> {
        to_js(&prior_curves(&self.0, effort))
    }
}

/// One chain.
#[wasm_bindgen]
pub struct Sampler {
    chain: Chain,
    draws: Vec<f64>,
}

#[wasm_bindgen]
impl Sampler {
    #[wasm_bindgen(constructor)]
    pub fn new(model: &CheckedModel, number: u32) -> Result<Self, JsValue> {
        Ok(Self { chain: Chain::new(model.0.clone(), number)?, draws: Vec::new() })
    }

    pub fn retarget(&mut self, model: &CheckedModel) -> Result<(), JsValue> {
        self.chain = self.chain.retargeted(model.0.clone())?;
        self.draws.clear();
        Ok(())
    }

    #[wasm_bindgen(js_name = isWarmStarted)]
    pub fn is_warm_started(&self) -> bool {
        self.chain.is_warm_started()
    }

    pub fn sweep(&mut self) {
        self.chain.sweep(&mut self.draws);
    }

    /// How many values wait to be taken.
    pub fn waiting(&self) -> usize {
        self.draws.len()
    }

    /// `into` must have the length that `waiting` gives.
    #[wasm_bindgen(js_name = takeDraws)]
    pub fn take_draws(&mut self, into: &js_sys::Float64Array) {
        into.copy_from(&self.draws);
        self.draws.clear();
    }
}

/// Gathers the draws of all chains.
#[wasm_bindgen]
pub struct Collector(Run);

#[wasm_bindgen]
impl Collector {
    #[wasm_bindgen(constructor)]
    pub fn new(model: &CheckedModel) -> Self {
        Self(Run::new(model.0.clone(), f64::from(DEFAULT_ESS)))
    }

    /// Tells whether there is a new snapshot to be had.
    pub fn append(&mut self, chain: usize, draws: &[f64]) -> bool {
        self.0.append(chain, draws)
    }

    #[wasm_bindgen(unchecked_return_type = "Stage")]
    pub fn stage(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0.progress().stage)
    }

    #[wasm_bindgen(unchecked_return_type = "Snapshot | null")]
    pub fn snapshot(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0.snapshot())
    }
}

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str =
    r#"import type { Catalogue, Dataset, PriorCurves, Settings, Snapshot, Stage } from "../settings/types";"#;

#[cfg(test)]
mod typescript;
