//! Gillnet efficiency. A draw has each unit's ogive; in the hierarchy the three means and the three sds follow.

mod fixed;
mod hierarchical;

pub(crate) use fixed::FixedChain;
pub(crate) use hierarchical::HierarchicalChain;
