//! The named sets of priors, and the scenarios of Jiao et al. (2011).

use serde::{Deserialize, Serialize};

use super::settings::{
    Abundance, FixedSd, KPrior, KShape, Model, PPrior, Priors, Production, QPrior, RPrior, Range, Settings,
    VariancePrior,
};

/// A named set of priors.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PriorSet {
    /// Scenario S1 of Jiao et al. (2011), for abundance in thousands of sharks.
    Paper,
    /// Free of units, with the defaults known from JABBA.
    General,
    /// `General` with JABBA's flat q and soft bounds, for checking against it.
    Jabba,
}

/// The prior scenarios of Jiao et al. (2011).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub enum Scenario {
    /// The base priors.
    S1,
    /// Five times the variance of r.
    S2,
    /// A uniform prior on r.
    S3,
    /// Ten times the upper bound of K.
    S4,
    /// S2 and S4 together.
    S5,
    /// Wider ranges for the CVs and the variances.
    S6,
    /// A wider range for q.
    S7,
}

impl Scenario {
    pub(crate) const ALL: [Self; 7] = [Self::S1, Self::S2, Self::S3, Self::S4, Self::S5, Self::S6, Self::S7];

    pub(crate) fn priors(self) -> Priors {
        let variance = match self {
            Self::S6 => VariancePrior::Uniform { min: 1e-6, max: 2.0 },
            _ => VariancePrior::Uniform { min: 1e-5, max: 1.0 },
        };
        let k_max = if matches!(self, Self::S4 | Self::S5) { 356_770.0 } else { 35_677.0 };
        let general = PriorSet::General.priors();
        Priors {
            r: match self {
                Self::S2 | Self::S5 => RPrior::Normal { mean: 0.0661, variance: 0.498 },
                Self::S3 => RPrior::Uniform { min: -0.2, max: 1.0 },
                _ => RPrior::Normal { mean: 0.0661, variance: 0.0996 },
            },
            k: KPrior { shape: KShape::LogUniform, max: Abundance { value: k_max, relative: false }, ..general.k },
            k_mean_min: Some(1200.0),
            cv: match self {
                Self::S6 => Range { min: 0.1, max: 0.6 },
                _ => general.cv,
            },
            p: PPrior::Uniform { min: 0.01, max: 1.0 },
            process_variance: variance,
            index_variance: variance,
            fixed_sd: FixedSd { without_se: 0.0, with_se: 0.0 },
            q: match self {
                Self::S7 => QPrior::Uniform { min: 1e-5, max: 10.0 },
                _ => QPrior::Uniform { min: 1e-4, max: 3.0 },
            },
            ..general
        }
    }
}

impl PriorSet {
    pub(crate) fn priors(self) -> Priors {
        match self {
            Self::Paper => Scenario::S1.priors(),
            Self::Jabba => Priors { q: QPrior::Flat, soft_bounds: true, ..Self::General.priors() },
            Self::General => Priors {
                r: RPrior::Lognormal { median: 0.2, variance: 0.25 },
                k: KPrior {
                    shape: KShape::Lognormal,
                    max: Abundance { value: 1000.0, relative: true },
                    median: Abundance { value: 8.0, relative: true },
                    cv: 1.0,
                },
                k_mean_min: None,
                cv: Range { min: 0.2, max: 0.4 },
                p: PPrior::Lognormal { median: 0.9, cv: 0.25 },
                process_variance: VariancePrior::InverseGamma { shape: 4.0, scale: 0.01, max: None },
                index_variance: VariancePrior::InverseGamma { shape: 0.001, scale: 0.001, max: Some(1.0) },
                fixed_sd: FixedSd { without_se: 0.1, with_se: 0.001 },
                q: QPrior::LogFlat,
                soft_bounds: false,
                stocks: Vec::new(),
            },
        }
    }
}

impl Settings {
    /// Schaefer production under the general priors, with seed 1.
    pub fn new(model: Model) -> Self {
        Self {
            model,
            production: Production::Schaefer,
            priors: PriorSet::General.priors(),
            switched_off: Vec::new(),
            seed: 1,
        }
    }

    /// Replaces every prior, the shape of K's too.
    #[must_use]
    pub fn with_priors(self, set: PriorSet) -> Self {
        Self { priors: set.priors(), ..self }
    }

    /// Replaces every prior by those of a scenario, with K log-uniform.
    #[must_use]
    pub fn with_scenario(self, scenario: Scenario) -> Self {
        Self { priors: scenario.priors(), ..self }
    }
}
