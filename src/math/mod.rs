//! Numerical helpers that know nothing of fish.

pub(crate) mod elementary;
pub(crate) mod lanes;
pub(crate) mod normal;
mod random;
mod random_lanes;
pub(crate) mod simplex;
pub(crate) mod triangular;

pub(crate) use random::Random;
pub(crate) use random_lanes::RandomLanes;
