//! An incremental Metropolis-within-Gibbs sampler. `docs/sampler.md` lists its moves.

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
