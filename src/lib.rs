//! Bayesian hierarchical stock assessment with state-space surplus-production models.
//!
//! ```
//! use shoal::{Example, Model, Sampling};
//!
//! let example = Example::named("hammerhead-complex")?;
//! let settings = example.settings().clone().with_model(Model::M3);
//! let fit = shoal::fit(example.data(), &settings, Sampling::default().with_ess(400))?;
//! assert!(fit.converged());
//! for summary in fit.summaries().iter().filter(|summary| summary.quantity == "r") {
//!     println!("{}: median r {:.2}", summary.stock, summary.quantiles[2]);
//! }
//! # Ok::<(), shoal::Error>(())
//! ```
#![warn(missing_docs)]

mod error;
mod math;

// Each layer uses only those before it.
mod data;

mod model;

mod sampler;

mod posterior;

mod analysis;

mod wasm;

pub use analysis::{Example, Fit, Sampling, fit};
pub use data::Dataset;
pub use error::Error;
pub use model::{KShape, Model, PriorSet, Scenario, Settings};
pub use posterior::Summary;
