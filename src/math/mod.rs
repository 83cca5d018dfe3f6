//! Numerical helpers that know nothing of fish.

pub(crate) mod normal;
mod random;
pub(crate) mod vector;

pub(crate) use random::Random;
