//! Tests harvest rules in a closed loop, in which the assessment is repeated on simulated data.
//!
//! `operating_model` is the truth, and `procedure` is the rule with its refits. Neither imports the other: `simulation`
//! passes a `YearOfData` one way and a catch the other, so a rule cannot see the truth.

mod batch;
mod operating_model;
mod performance;
mod procedure;
mod simulation;
mod terms;
mod tested;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use batch::{Batch, Design};
pub(crate) use operating_model::{OperatingModel, StockTruths};
pub(crate) use performance::{Estimate, Performance, Share, Tally};
#[cfg(test)]
pub(crate) use terms::MOST_RULES;
pub(crate) use terms::{Assessor, RuleTest, TestedRule};
pub(crate) use tested::Tested;
pub(crate) use tuning::{HIGHEST_MULTIPLE, Tuning};
