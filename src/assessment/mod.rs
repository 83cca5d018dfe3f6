//! What follows from fits of the state-space model: status, acceptance, checks, sensitivity and advice.

pub(crate) mod acceptance;
pub(crate) mod advice;
pub(crate) mod changes;
pub(crate) mod checks;
mod convergence;
mod criteria;
pub(crate) mod cure;
pub(crate) mod deviance;
pub(crate) mod estimate;
mod evidence;
mod fit;
mod fit_tables;
pub(crate) mod grid;
pub(crate) mod headlines;
pub(crate) mod influence;
pub(crate) mod pooling_trial;
pub(crate) mod projection;
pub(crate) mod ranking;
pub(crate) mod retrospective;
pub(crate) mod runs;
pub(crate) mod scorecard;
pub(crate) mod shrinkage;
pub(crate) mod status;
pub(crate) mod study;
pub(crate) mod study_tables;
pub(crate) mod sweep;
pub(crate) mod verdict;
#[cfg(test)]
mod warm_start_tests;

pub use fit::{Fit, fit};
