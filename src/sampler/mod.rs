//! An incremental Metropolis-within-Gibbs sampler. `docs/sampler.md` lists its moves.
//!
//! The larger moves are `#[inline(never)]`: as one huge function, a sweep takes a browser long to optimise.

mod blocks;
mod chain;
mod combined;
mod deterministic;
mod gillnet;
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
pub(crate) use combined::CombinedChain;
pub(crate) use gillnet::{FixedChain, HierarchicalChain};

/// A chain of any of the models. Its caller drives the loop.
pub(crate) trait Markov: Send {
    /// Makes one sweep, and appends a draw to `draws` if one is due.
    fn sweep(&mut self, draws: &mut Vec<f64>);
}
