//! Catches, abundance indices and gillnet counts: reading and checking.

pub(crate) mod csv_text;
mod dataset;
mod long_table;
mod netting;
pub(crate) mod reader;
pub(crate) mod table;

pub use dataset::Dataset;
pub(crate) use dataset::{Index, MOST_INDICES, MOST_YEARS, Observation, Stock, cv_of, se_of};
pub use netting::Netting;
pub(crate) use netting::{Bin, Unit};
