//! Whole jobs, built from the layers before this one.

mod examples;
mod fit;
mod tables;
#[cfg(test)]
mod warm_start_tests;

pub(crate) use examples::About;
pub use examples::Example;
pub(crate) use fit::DEFAULT_ESS;
pub use fit::{Fit, Sampling, fit};
