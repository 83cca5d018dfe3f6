//! From draws to summaries, diagnostics and curves.

mod bounds;
mod curve;
mod diagnostics;
mod draws;
mod prior_curves;
mod run;
mod snapshot;
mod summary;

#[cfg(test)]
pub(crate) use prior_curves::PriorCurves;
pub(crate) use prior_curves::prior_curves;
pub(crate) use run::{Run, Stage};
#[cfg(test)]
pub(crate) use snapshot::Snapshot;
pub use summary::Summary;
