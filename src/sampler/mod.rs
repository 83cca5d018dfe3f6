//! Incremental samplers. `docs/sampler.md` lists their moves.

mod assessment;
mod combined;
mod gillnet;
mod tuning;

pub(crate) use assessment::Chains;
pub(crate) use combined::CombinedChain;
pub(crate) use gillnet::{FixedChain, HierarchicalChain};

pub(crate) const CHAINS: usize = 4;

/// One or more chains of any of the models, which move in step. Their caller drives the loop.
pub(crate) trait Markov: Send {
    /// Makes one sweep, and appends a draw for each chain if one is due.
    fn sweep(&mut self, draws: &mut [Vec<f64>]);
}
