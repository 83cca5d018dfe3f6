//! The bindings for the page. They are private to the page, which is built with them, and may change at any time.
//!
//! The crate is compiled once for each `part`, so that the first view loads only the engine.
//! A native build compiles all parts, so that one run of clippy and of the tests covers them.
#![allow(missing_docs)]

#[cfg(any(part = "engine", not(target_arch = "wasm32")))]
mod display;
#[cfg(any(part = "toolkit", not(target_arch = "wasm32")))]
mod drawings;
#[cfg(any(part = "engine", not(target_arch = "wasm32")))]
mod engine;
#[cfg(any(part = "toolkit", not(target_arch = "wasm32")))]
mod import;
#[cfg(any(part = "toolkit", not(target_arch = "wasm32")))]
mod module;
#[cfg(any(part = "toolkit", not(target_arch = "wasm32")))]
mod questions;
#[cfg(any(part = "toolkit", not(target_arch = "wasm32")))]
mod rules;
#[cfg(any(part = "toolkit", not(target_arch = "wasm32")))]
mod search;
#[cfg(any(part = "toolkit", not(target_arch = "wasm32")))]
mod tasks;
#[cfg(any(part = "toolkit", not(target_arch = "wasm32")))]
mod toolkit;
#[cfg(test)]
mod typescript;

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::data::Dataset;
use crate::error::Error;

type Js = Result<JsValue, JsValue>;

fn to_js(value: &impl Serialize) -> Js {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, Error> {
    serde_wasm_bindgen::from_value(value).map_err(|error| Error::new(error.to_string()))
}

/// The page holds a data set as its stocks. The public `Dataset` has no serialised form, so that no format is promised.
fn dataset(stocks: JsValue) -> Result<Dataset, Error> {
    Dataset::checked(from_js(stocks)?)
}

/// An error is thrown as a plain `Problem` object, so that the page can tell it from a crash.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        to_js(&error).unwrap_or_else(|other| other)
    }
}

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

#[cfg(any(part = "workbook", not(target_arch = "wasm32")))]
#[wasm_bindgen(unchecked_return_type = "T.Sheet[]")]
pub fn sheets(file: &str, bytes: &[u8]) -> Js {
    to_js(&crate::data::table::workbook::sheets(file, bytes)?)
}

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type * as T from "../state/types";"#;
