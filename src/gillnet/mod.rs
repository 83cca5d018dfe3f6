//! How the share of fish that a gillnet catches rises with their length, after Askey et al. (2007).
//!
//! A draw of either sampler has each unit's ogive; in the hierarchy the three means and the three sds follow.

mod fixed;
mod hierarchical;
pub(crate) mod model;
pub(crate) mod netting;
mod reader;
pub(crate) mod results;
mod tables;

use crate::data::reader::Reader;
use crate::error::{Error, Result};
pub use model::{Efficiency, Structure};
pub use netting::Netting;
pub use tables::gillnet;

pub(crate) const EXAMPLE: &str = "simulated-lakes";

pub(crate) fn example(name: &str) -> Result<Netting> {
    if name != EXAMPLE {
        return Err(Error::new(format!("There is no example \"{name}\". Choose {EXAMPLE}.")));
    }
    let reader = Reader::of_text(name, include_str!("../../data/gillnet/lakes.csv"))?;
    reader.read_netting().into_result().map(|(netting, _)| netting)
}
