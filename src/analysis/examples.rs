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
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Example {
    name: &'static str,
    title: &'static str,
    unit: &'static str,
    data: Dataset,
    settings: Settings,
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
        let settings = |model| Settings::new(model).with_scenario(Scenario::S1);
        let unit = "thousand sharks";
        if name == Self::NAMES[0] {
            let data = Dataset::from_csv(name, COMPLEX)?;
            let (settings, truths, published) = (settings(Model::M2), truths(), published(|_| true));
            Ok(Self { name: Self::NAMES[0], title: "Hammerhead complex", unit, data, settings, truths, published })
        } else if name == Self::NAMES[1] {
            let data = Dataset::from_csv(name, SCALLOPED)?;
            let off =
                ["GACP", "NMFS-LL-NE"].map(|index| Series { stock: SCALLOPED_NAME.into(), index: Some(index.into()) });
            let settings = Settings { switched_off: off.into(), ..settings(Model::M1) };
            // The paper's pooled models have three stocks, so only M1 compares.
            let published = published(|model| model == "M1");
            Ok(Self {
                name: Self::NAMES[1],
                title: SCALLOPED_NAME,
                unit,
                data,
                settings,
                truths: Vec::new(),
                published,
            })
        } else {
            Err(Error::new(format!("There is no example \"{name}\". Choose {}.", Self::NAMES.join(" or "))))
        }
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
