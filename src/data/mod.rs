//! Catches and abundance indices: reading and checking.

mod assemble;
pub(crate) mod csv_text;
mod dataset;
mod long_table;

pub use dataset::Dataset;
pub(crate) use dataset::{Index, Stock};
