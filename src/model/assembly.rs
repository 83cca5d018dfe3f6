//! Joins data and settings into one checked model.

use serde::{Deserialize, Serialize};

use super::assessment::{Assessment, StockModel, Survey, Variance, shared_surveys};
use super::density::{Family, LogDensity, log_variance};
use super::f_walk::{self, FWalk};
use super::initial_depletion::InitialDepletion;
use super::observation::{HeldOut, IndexModel};
use super::options::{CatchError, StatusPrior};
use super::production::Curve;
use super::settings::{FixedSd, KShape, QPrior, Range, Settings, VariancePrior};
use super::{check, reach};
use crate::data::table::words::is_general_title;
use crate::data::{Dataset, Index, Stock};
use crate::error::{Error, Result};

/// The restrictions that a study puts on a fit, and that are no settings.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Scope {
    /// The last year that the fit may see. The priors stay those of the whole series.
    pub until: Option<i32>,
    /// Whether to pool no q among indices that share only a general title, such as `cpue`.
    pub named_surveys_only: bool,
    /// The stock, by its place among those in use, that keeps only its last few index years.
    pub thinned: Option<usize>,
}

impl Scope {
    pub(crate) const THINNED_YEARS: usize = 4;
}

impl Assessment {
    pub(crate) fn new(data: &Dataset, settings: &Settings) -> Result<Self> {
        Self::within(data, settings, Scope::default())
    }

    pub(crate) fn within(data: &Dataset, settings: &Settings, scope: Scope) -> Result<Self> {
        let mut whole = settings.stocks_in_use(data);
        if let Some(stock) = scope.thinned.and_then(|at| whole.get_mut(at)) {
            stock.keep_last_index_years(Scope::THINNED_YEARS);
        }
        check::check_periods(data, settings)?;
        check::check(&whole, settings)?;
        let model = settings.model;
        let priors = &settings.priors;
        let largest = whole.iter().map(Stock::largest_catch).fold(0.0, f64::max);
        let seen = |stock| Some((settings.known_until(stock, scope.until)?, stock));
        let (stocks, wholes): (Vec<Stock>, Vec<&Stock>) = whole.iter().filter_map(seen).unzip();
        if stocks.is_empty() {
            return Err(Error::new("No stock has both a catch and an index that early. Peel off fewer years."));
        }
        let mut surveys = if model.pools_q() { shared_surveys(&stocks, settings) } else { Vec::new() };
        surveys.retain(|survey| !(scope.named_surveys_only && is_general_title(&survey.name)));
        let groups = settings.groups_among(&stocks);
        let k_mean =
            LogDensity::new(Family::Uniform, priors.k_mean_min.unwrap_or(largest), priors.k.max.resolve(largest));
        let assessment = Self {
            stocks: stocks
                .iter()
                .zip(wholes)
                .map(|(stock, whole)| StockModel::new(stock, whole, settings, &groups, &surveys))
                .collect(),
            groups,
            r_mean: model.pools_r().then_some(priors.r),
            pools_ln_r: settings.pools_ln_r(),
            k_mean: model.pools_k().then_some(k_mean),
            surveys,
            q: priors.q.density(),
            // Blanked where it has no effect, so that equal models compare equal.
            cv: if model.pools_r() { priors.cv } else { Range { min: 1.0, max: 1.0 } },
            seed: settings.seed,
        };
        reach::check(&assessment, settings)?;
        Ok(assessment)
    }
}

impl StockModel {
    /// `whole` still has the years that a peel removed. Its largest catch scales the prior of K.
    fn new(stock: &Stock, whole: &Stock, settings: &Settings, groups: &[String], surveys: &[Survey]) -> Self {
        let group = groups.iter().position(|group| group == settings.group_of(&stock.name)).unwrap_or(0);
        let largest = whole.largest_catch();
        let priors = &settings.priors;
        let own = settings.priors.own(&stock.name);
        let k = own.and_then(|own| own.k).unwrap_or(priors.k);
        let family = match k.shape {
            KShape::Uniform => Family::Uniform,
            KShape::LogUniform => Family::LogUniform,
            KShape::Lognormal => {
                Family::Lognormal { centre: k.median.resolve(largest).ln(), sd: log_variance(k.cv).sqrt() }
            }
        };
        let k_max = if settings.model.pools_k() { f64::INFINITY } else { k.max.resolve(largest) };
        let index = |index: &Index| {
            let all = whole.indices.iter().filter(|it| it.name == index.name).flat_map(|it| &it.observations);
            let later =
                all.filter(|point| (stock.last_year() + 1..=whole.last_year()).contains(&point.year)).map(|point| {
                    HeldOut {
                        ahead: point.year.abs_diff(stock.last_year()) as usize,
                        timing: point.timing,
                        value: point.value,
                        known_variance: priors.fixed_sd.known_variance(point.se),
                    }
                });
            let held_out = later.filter(|point| point.ahead <= HeldOut::MOST_YEARS).collect();
            let survey = surveys.iter().position(|survey| survey.group == group && survey.name == index.name);
            let q = settings.q_prior_of(&stock.name, &index.name).map(|at| settings.q_priors[at].q.density());
            let degrees_of_freedom =
                Some(own.and_then(|own| own.robust).unwrap_or(priors.robust)).filter(|nu| *nu > 0.0);
            IndexModel {
                held_out,
                survey,
                q,
                degrees_of_freedom,
                ..IndexModel::new(index, stock.first_year, priors.fixed_sd)
            }
        };
        let catch_error = own.and_then(|own| own.catch_error).unwrap_or(priors.catch_error);
        let mut own_catch_sds = settings.own_catch_sds(stock);
        if own_catch_sds.iter().flatten().all(|sd| *sd == catch_error.sd) {
            own_catch_sds.clear();
        }
        let process_from = own.and_then(|own| own.process_from).unwrap_or(priors.process_from);
        let ln_step_sd = own.and_then(|own| own.f_walk).unwrap_or(priors.f_walk).of_ln(1.0);
        let is_known = |prior: &&StatusPrior| prior.is_for(&stock.name) && prior.year <= stock.last_year();
        Self {
            name: stock.name.clone(),
            group,
            first_year: stock.first_year,
            catch: stock.catch.clone(),
            filled_years: stock.filled_years(),
            indices: stock.indices.iter().map(index).collect(),
            curve: Curve::new(settings.production).with_plim(own.and_then(|own| own.plim).unwrap_or(priors.plim)),
            shape_sd: own.and_then(|own| own.shape_sd).unwrap_or(priors.shape_sd),
            catch_error: if catch_error.is_on() || !own_catch_sds.is_empty() {
                catch_error
            } else {
                CatchError::default()
            },
            own_catch_sds,
            quiet_states: if priors.has_process_error(&stock.name) { process_from.quiet_states(whole) } else { 0 },
            status_priors: settings.status_priors.iter().filter(is_known).cloned().collect(),
            later_catches: whole.catch.iter().skip(stock.catch.len()).take(HeldOut::MOST_YEARS).copied().collect(),
            r: own.and_then(|own| own.r).filter(|_| !settings.model.pools_r()).unwrap_or(priors.r),
            k: LogDensity::new(family, largest, k_max),
            p: InitialDepletion::new(own.and_then(|own| own.p).unwrap_or(priors.p)),
            process_variance: Variance::new(
                own.and_then(|own| own.process_variance).unwrap_or(priors.process_variance),
                f64::INFINITY,
            ),
            persistence: own.and_then(|own| own.persistence).unwrap_or(priors.persistence),
            f_walk: ln_step_sd.map(|ln_sd| FWalk { ln_sd, years: f_walk::step_years(&stock.catch, largest) }),
            ln_msy: own.and_then(|own| own.msy).unwrap_or(priors.msy).of_ln(largest),
            index_variance: Variance::new(own.and_then(|own| own.index_variance).unwrap_or(priors.index_variance), 1.0),
            soft_bounds: priors.soft_bounds.then_some(priors.soft_limits),
        }
    }
}

impl QPrior {
    fn density(self) -> LogDensity {
        let unbounded = |family| LogDensity::new(family, 0.0, f64::INFINITY);
        match self {
            Self::Uniform { min, max } => LogDensity::new(Family::Uniform, min, max),
            Self::LogUniform { min, max } => LogDensity::new(Family::LogUniform, min, max),
            Self::Lognormal { median, sd } => unbounded(Family::Lognormal { centre: median.ln(), sd }),
            Self::LogFlat => unbounded(Family::LogUniform),
            Self::Flat => unbounded(Family::Uniform),
        }
    }
}

impl FixedSd {
    fn known_variance(self, se: Option<f64>) -> f64 {
        se.map_or(self.without_se.powi(2), |se| se * se + self.with_se.powi(2))
    }
}

impl IndexModel {
    fn new(index: &Index, first_year: i32, fixed: FixedSd) -> Self {
        let points = &index.observations;
        Self {
            name: index.name.clone(),
            years: points.iter().map(|point| point.year.abs_diff(first_year) as usize).collect(),
            timings: points.iter().map(|point| point.timing).collect(),
            held_out: Vec::new(),
            ln_values: points.iter().map(|point| point.value.ln()).collect(),
            known_variance: points.iter().map(|point| fixed.known_variance(point.se)).collect(),
            future_variance: fixed.known_variance(index.mean_se()),
            survey: None,
            q: None,
            degrees_of_freedom: None,
        }
    }
}

impl Variance {
    /// A lognormal prior is truncated at `most`.
    fn new(prior: VariancePrior, most: f64) -> Self {
        match prior {
            VariancePrior::Uniform { min, max } => Self::Estimated(LogDensity::new(Family::Uniform, min, max)),
            VariancePrior::InverseGamma { shape, scale, max } => Self::Estimated(LogDensity::new(
                Family::InverseGamma { shape, scale },
                0.0,
                max.unwrap_or(f64::INFINITY),
            )),
            VariancePrior::LognormalSd { median, sd } => Self::Estimated(LogDensity::new(
                Family::Lognormal { centre: 2.0 * median.ln(), sd: 2.0 * sd },
                0.0,
                most,
            )),
            VariancePrior::Fixed { value } => Self::Fixed(value),
            VariancePrior::None => Self::Fixed(0.0),
        }
    }
}
