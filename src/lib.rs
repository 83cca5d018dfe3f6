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
// Each WebAssembly part leaves the others' code unused.
#![cfg_attr(target_arch = "wasm32", allow(dead_code, unused_imports))]

mod error;
mod math;
mod text;

// Each layer uses only those before it.
mod data;

mod model;

mod sampler;

mod posterior;

mod analysis;

#[cfg(not(target_arch = "wasm32"))]
mod cli;
mod wasm;

pub use analysis::reports::Report;
pub use analysis::reports::others::{combine, gillnet, mle};
pub use analysis::{Example, Fit, Sampling, fit};
#[cfg(not(target_arch = "wasm32"))]
pub use cli::command_line;
pub use data::{Dataset, Netting};
pub use error::Error;
pub use model::combining::Combining;
pub use model::efficiency::{Efficiency, Structure};
pub use model::estimator::Estimator;
pub use model::{KShape, Model, PriorSet, Scenario, Settings};
pub use posterior::Summary;
