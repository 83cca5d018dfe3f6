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
//!     let [lower, _, median, _, upper] = summary.quantiles;
//!     println!("{}: r {median:.2} ({lower:.2} to {upper:.2})", summary.stock);
//! }
//! # Ok::<(), shoal::Error>(())
//! ```
#![warn(missing_docs)]
// The command line and each WebAssembly part leave the others' code unused. Clippy sees all of it.
#![cfg_attr(not(clippy), allow(dead_code, unused_imports))]

// Each module uses only those before it, which a test checks. Blank lines keep rustfmt from sorting them.
mod error;
mod math;
mod text;

mod data;
mod model;
mod sampler;

mod posterior;
mod tables;

mod assessment;
mod classical;
mod combine;
mod gillnet;
mod project;
mod report;

#[cfg(not(target_arch = "wasm32"))]
mod cli;
#[cfg(any(target_arch = "wasm32", test, clippy))]
mod wasm;

pub use assessment::{Fit, fit};
pub use classical::{Estimator, mle};
#[cfg(not(target_arch = "wasm32"))]
pub use cli::command_line;
pub use combine::{Combining, combine};
pub use data::Dataset;
pub use error::Error;
pub use gillnet::{Efficiency, Netting, Structure, gillnet};
pub use model::{KShape, Model, PriorSet, Scenario, Settings};
pub use posterior::{Sampling, Summary};
pub use project::Example;
pub use tables::Report;
