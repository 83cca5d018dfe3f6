//! The examples that ship with Shoal. `data/README.md` says what is real and what is simulated.

use serde::Serialize;

use crate::data::Dataset;
use crate::error::{Error, Result};
use crate::model::settings::Series;
use crate::model::{Model, Scenario, Settings};

const COMPLEX: &str = include_str!("../../data/hammerhead-complex/complex.csv");
const COMPLEX_TRUTH: &str = include_str!("../../data/hammerhead-complex/simulation-truth.csv");
const SCALLOPED: &str = include_str!("../../data/scalloped-hammerhead/scalloped.csv");
const PUBLISHED: &str = include_str!("../../data/published/jiao-2011-table3.csv");
const SCALLOPED_NAME: &str = "Scalloped hammerhead";

/// A data set with the settings that it opens on.
#[derive(Debug, Clone)]
pub struct Example {
    pub(crate) about: About,
    data: Dataset,
    settings: Settings,
}

/// What the page says of an example.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct About {
    name: &'static str,
    title: &'static str,
    unit: &'static str,
    truths: Vec<Truth>,
    published: Vec<Published>,
}

/// The values from which a stock was simulated.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Truth {
    stock: String,
    r: f64,
    k: f64,
    depletion: f64,
}

/// A cell of Table 3 in Jiao et al. (2011).
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Published {
    stock: &'static str,
    model: String,
    scenario: String,
    quantity: String,
    /// At 2.5, 50 and 97.5%.
    quantiles: [f64; 3],
}

impl Example {
    pub(crate) const NAMES: [&str; 2] = ["hammerhead-complex", "scalloped-hammerhead"];

    /// `hammerhead-complex` (one real stock and two simulated ones) or `scalloped-hammerhead` (real).
    ///
    /// # Errors
    /// For any other name.
    pub fn named(name: &str) -> Result<Self> {
        let opening = |model| Settings::new(model).with_scenario(Scenario::S1);
        let about = |name, title, truths, published| About { name, title, unit: "thousand sharks", truths, published };
        let [complex, scalloped] = Self::NAMES;
        let (about, table, settings) = if name == complex {
            (about(complex, "Hammerhead complex", truths(), published(|_| true)), COMPLEX, opening(Model::M2))
        } else if name == scalloped {
            let off =
                ["GACP", "NMFS-LL-NE"].map(|index| Series { stock: SCALLOPED_NAME.into(), index: Some(index.into()) });
            // The paper's pooled models have three stocks, so only M1 compares.
            let about = about(scalloped, SCALLOPED_NAME, Vec::new(), published(|model| model == "M1"));
            (about, SCALLOPED, Settings { switched_off: off.into(), ..opening(Model::M1) })
        } else {
            return Err(Error::new(format!("There is no example \"{name}\". Choose {complex} or {scalloped}.")));
        };
        Ok(Self { about, data: Dataset::from_csv(name, table)?, settings })
    }

    /// Its catches and indices.
    pub fn data(&self) -> &Dataset {
        &self.data
    }

    /// The settings that it opens on.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }
}

/// The rows of one of the files above, which hold no quotes.
fn rows(csv: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    csv.lines().skip(1).map(|line| line.split(',').collect())
}

fn number(text: &str) -> f64 {
    text.parse().unwrap_or(f64::NAN)
}

fn truths() -> Vec<Truth> {
    let years: Vec<Vec<&str>> = rows(COMPLEX_TRUTH).collect();
    let last_years = years.chunk_by(|a, b| a[0] == b[0]).filter_map(<[_]>::last);
    last_years
        .map(|row| Truth {
            stock: row[0].into(),
            r: number(row[2]),
            k: number(row[3]),
            depletion: number(row[4]) / number(row[3]),
        })
        .collect()
}

/// The scalloped hammerhead's only: the other two stocks here are not the paper's.
fn published(compares: impl Fn(&str) -> bool) -> Vec<Published> {
    let cell = |row: Vec<&str>| Published {
        stock: SCALLOPED_NAME,
        model: row[0].into(),
        scenario: row[1].into(),
        quantity: row[3].into(),
        quantiles: [row[4], row[5], row[6]].map(number),
    };
    rows(PUBLISHED).filter(|row| row[2] == "scalloped" && compares(row[0])).map(cell).collect()
}
