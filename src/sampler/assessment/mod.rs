//! The sampler of the surplus-production models: Metropolis within Gibbs, with the four chains in the lanes
//! of one SIMD register. All make the same kind of move at once, each with its own random numbers and verdict.
//!
//! The larger moves are `#[inline(never)]`: as one huge function, a sweep takes a browser long to optimise.

mod blocks;
mod chains;
mod deterministic;
mod dynamics;
mod effort;
mod group;
mod group_moves;
mod indices;
mod newton;
mod path;
mod position;
mod priors;
mod start;
mod stock;
mod stock_moves;
mod target;

pub(crate) use chains::Chains;
