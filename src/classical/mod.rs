//! Least squares and maximum likelihood, after Hayes et al. (2009) and Ballesta Artero (2013).

pub(crate) mod bootstrap;
pub(crate) mod comparison;
pub(crate) mod hayes;
pub(crate) mod in_use;
pub(crate) mod likelihood;
pub(crate) mod profile;
pub(crate) mod search;
pub(crate) mod stock_fit;
pub(crate) mod tables;

pub use likelihood::Estimator;
pub use tables::mle;
