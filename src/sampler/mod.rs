//! An incremental Metropolis-within-Gibbs sampler. `docs/sampler.md` lists its moves.
//!
//! The larger moves are `#[inline(never)]`: as one huge function, a sweep takes a browser long to optimise.

mod blocks;
mod chain;
mod deterministic;
mod group;
mod group_moves;
mod indices;
mod newton;
mod path;
mod start;
mod stock;
mod stock_moves;
mod tuning;

pub(crate) use chain::{CHAINS, Chain, SWEEPS_PER_DRAW};
