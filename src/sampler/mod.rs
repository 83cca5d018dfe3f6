//! The sampler of the assessment: Metropolis within Gibbs, with the four chains in the lanes of one SIMD register.
//! All make the same kind of move at once, each with its own random numbers and verdict. `docs/sampler.md` lists the moves.
//!
//! The larger moves are `#[inline(never)]`: as one huge function, a sweep takes a browser long to optimise.

mod blocks;
mod brink;
mod catch_error;
mod chains;
mod deterministic;
mod drift;
mod dynamics;
mod effort;
mod group;
mod group_chains;
mod group_moves;
mod indices;
mod leaps;
mod mixture;
mod newton;
mod pace;
mod path;
mod position;
mod priors;
mod quota;
mod ridge;
mod start;
mod status;
mod stock;
mod stock_moves;
mod target;
pub(crate) mod tuning;

pub(crate) use chains::Chains;

pub(crate) const CHAINS: usize = 4;
/// Of an assessment. More draws would cost time and tell little.
const SWEEPS_PER_DRAW: usize = 3;

/// One or more chains of any of the models, which move in step. Their caller drives the loop.
pub(crate) trait Markov: Send {
    /// Makes one sweep, and appends a draw for each chain if one is due.
    fn sweep(&mut self, draws: &mut [Vec<f64>]);
}
