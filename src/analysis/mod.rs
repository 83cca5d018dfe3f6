//! Whole jobs, built from the layers before this one.

mod examples;
mod fit;
#[cfg(test)]
mod warm_start_tests;

pub use examples::Example;
pub(crate) use fit::DEFAULT_ESS;
pub use fit::{Fit, Sampling, fit};
