use serde::{Deserialize, Serialize};

/// Catches and abundance indices of one or more stocks.
#[derive(Debug, Clone, PartialEq)]
pub struct Dataset {
    pub(crate) stocks: Vec<Stock>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Stock {
    pub name: String,
    pub first_year: i32,
    /// One value a year from `first_year` on.
    pub catch: Vec<f64>,
    pub indices: Vec<Index>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "AbundanceIndex"))]
pub(crate) struct Index {
    pub name: String,
    pub observations: Vec<Observation>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Observation {
    pub year: i32,
    pub value: f64,
    /// Standard error of ln `value`.
    pub se: Option<f64>,
}

impl Dataset {
    /// How many stocks it holds.
    pub fn stock_count(&self) -> usize {
        self.stocks.len()
    }
}

impl Stock {
    pub(crate) fn largest_catch(&self) -> f64 {
        self.catch.iter().copied().fold(0.0, f64::max)
    }
}
