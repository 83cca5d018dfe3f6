//! Studies that fit the model many times: with other priors, fewer years, fewer indices or other pooling.
//!
//! The file of a study lists its cases and turns their fits into tables. `Study` makes the fits for all of them.

mod case;
mod forecasts;
pub(crate) mod headlines;
mod results;
mod runner;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use case::{Case, twins};
pub(crate) use forecasts::Forecast;
pub(crate) use results::{FitResults, LabelledFit, StockResults};
pub(crate) use runner::{Refit, Sampled, Study};
pub(crate) use tables::Finished;
