//! Whole jobs, built from the layers before this one.

pub(crate) mod acceptance;
pub(crate) mod checks;
pub(crate) mod combined;
pub(crate) mod cure;
pub(crate) mod deviance;
pub(crate) mod digest;
pub(crate) mod driver;
pub(crate) mod estimators;
pub(crate) mod examples;
pub(crate) mod exports;
mod fit;
pub(crate) mod gillnet;
pub(crate) mod grid;
pub(crate) mod influence;
pub(crate) mod link;
pub(crate) mod methods;
pub(crate) mod project;
pub(crate) mod projection;
pub(crate) mod ranking;
pub(crate) mod reports;
pub(crate) mod retrospective;
pub(crate) mod simulation;
pub(crate) mod status;
mod tables;
#[cfg(test)]
mod warm_start_tests;

pub use driver::Sampling;
pub use examples::Example;
pub use fit::{Fit, fit};
