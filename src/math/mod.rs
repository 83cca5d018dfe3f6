//! Numerical helpers that know nothing of fish.

pub(crate) mod elementary;
pub(crate) mod normal;
mod random;
pub(crate) mod simplex;
pub(crate) mod triangular;

pub(crate) use random::Random;
