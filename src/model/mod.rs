//! Settings, priors, and the state-space surplus-production model that they define.

mod assessment;
mod check;
mod density;
pub(crate) mod in_force;
mod initial_depletion;
mod k_prior;
mod presets;
mod prior_draws;
mod production;
mod quantity;
pub(crate) mod settings;

pub(crate) use assessment::{Assessment, IndexModel, Scope, StockModel, Variance, shared_surveys};
pub(crate) use check::Place;
pub(crate) use density::{Family, LogDensity};
pub(crate) use initial_depletion::InitialDepletion;
pub(crate) use presets::resiliences;
pub use presets::{PriorSet, Scenario};
pub(crate) use prior_draws::draw_priors;
pub(crate) use production::Curve;
pub(crate) use quantity::{Kind, Quantity};
pub use settings::{KShape, Model, Settings};
