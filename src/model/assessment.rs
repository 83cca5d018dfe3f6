//! Data and settings joined into one checked model, in the form that the sampler reads.

use serde::{Deserialize, Serialize};

use super::density::{Family, LogDensity, log_variance};
use super::initial_depletion::InitialDepletion;
use super::options::{CatchError, StatusPrior};
use super::settings::{FixedSd, KShape, QPrior, RPrior, Range, Settings, VariancePrior};
use super::{Curve, check, reach};
use crate::data::table::words::is_general_title;
use crate::data::{Dataset, Index, Stock};
use crate::error::{Error, Result};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Assessment {
    pub stocks: Vec<StockModel>,
    /// Their names; at least one. All have the same priors, and hyperparameters of their own.
    pub groups: Vec<String>,
    /// The prior of r_mean, where r is pooled.
    pub r_mean: Option<RPrior>,
    /// Whether what is pooled is ln r.
    pub pools_ln_r: bool,
    /// The prior of K_mean, where K is pooled.
    pub k_mean: Option<LogDensity>,
    /// The surveys whose q is pooled.
    pub surveys: Vec<Survey>,
    /// The prior of a separate q, and of a survey's mean q.
    pub q: LogDensity,
    /// The prior of each CV, where anything is pooled.
    pub cv: Range,
    pub seed: u32,
}

/// An index that several stocks of one group have.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Survey {
    pub group: usize,
    pub name: String,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct StockModel {
    pub name: String,
    /// Position in `Assessment::groups`.
    pub group: usize,
    pub first_year: i32,
    pub catch: Vec<f64>,
    pub indices: Vec<IndexModel>,
    /// Where the shape is estimated, the centre of its prior.
    pub curve: Curve,
    /// Of ln m; 0 for a shape that is not estimated.
    pub shape_sd: f64,
    pub catch_error: CatchError,
    pub status_priors: Vec<StatusPrior>,
    /// That of the first year that a peel has lost, for its forecasts.
    pub next_catch: f64,
    /// Where r is pooled, the prior of r_mean.
    pub r: RPrior,
    /// Without an upper bound where K is pooled: that bound is then a parameter.
    pub k: LogDensity,
    pub p: InitialDepletion,
    pub process_variance: Variance,
    pub index_variance: Variance,
    pub soft_bounds: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct IndexModel {
    pub name: String,
    /// Years since the stock's first.
    pub years: Vec<usize>,
    /// The fraction of the year at which each was taken.
    pub timings: Vec<f64>,
    /// That of the first year that a peel has lost.
    pub next_timing: f64,
    pub ln_values: Vec<f64>,
    /// SE² + fixed² of each observation.
    pub known_variance: Vec<f64>,
    /// Position in `Assessment::surveys`, where this q is pooled.
    pub survey: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Variance {
    Estimated(LogDensity),
    Fixed(f64),
}

impl Variance {
    fn new(prior: VariancePrior) -> Self {
        match prior {
            VariancePrior::Uniform { min, max } => Self::Estimated(LogDensity::new(Family::Uniform, min, max)),
            VariancePrior::InverseGamma { shape, scale, max } => Self::Estimated(LogDensity::new(
                Family::InverseGamma { shape, scale },
                0.0,
                max.unwrap_or(f64::INFINITY),
            )),
            VariancePrior::Fixed { value } => Self::Fixed(value),
            VariancePrior::None => Self::Fixed(0.0),
        }
    }

    pub(crate) fn prior(&self) -> Option<&LogDensity> {
        match self {
            Self::Estimated(prior) => Some(prior),
            Self::Fixed(_) => None,
        }
    }
}

/// How a study narrows a fit, where the settings have no word for it.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Scope {
    /// The last year that the fit may see. The priors stay those of the whole series.
    pub until: Option<i32>,
    /// Pools no q among indices that share only a general title, such as `cpue`.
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
        let unbounded = |family| LogDensity::new(family, 0.0, f64::INFINITY);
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
            q: match priors.q {
                QPrior::Uniform { min, max } => LogDensity::new(Family::Uniform, min, max),
                QPrior::LogUniform { min, max } => LogDensity::new(Family::LogUniform, min, max),
                QPrior::LogFlat => unbounded(Family::LogUniform),
                QPrior::Flat => unbounded(Family::Uniform),
            },
            // Blanked where it has no effect, so that equal models compare equal.
            cv: if model.pools_r() { priors.cv } else { Range { min: 1.0, max: 1.0 } },
            seed: settings.seed,
        };
        reach::check(&assessment, settings)?;
        Ok(assessment)
    }

    /// One group as an assessment of its own. It shares nothing with the others.
    pub(crate) fn of_group(&self, group: usize) -> Self {
        let mut own = self.clone();
        own.stocks.retain(|stock| stock.group == group);
        own.surveys.retain(|survey| survey.group == group);
        for index in own.stocks.iter_mut().flat_map(|stock| &mut stock.indices) {
            index.survey = index.survey.map(|survey| self.survey_in_group(survey));
        }
        own
    }

    /// A survey's place among those of its group.
    pub(crate) fn survey_in_group(&self, survey: usize) -> usize {
        self.surveys[..survey].iter().filter(|other| other.group == self.surveys[survey].group).count()
    }

    /// Whether the two stocks have a bearing on each other, or are one.
    pub(crate) fn ties(&self, stock: usize, other: usize) -> bool {
        stock == other || (self.r_mean.is_some() && self.stocks[stock].group == self.stocks[other].group)
    }

    /// The years of all stocks together.
    pub(crate) fn stock_years(&self) -> usize {
        self.stocks.iter().map(StockModel::years).sum()
    }

    /// How many numbers the paths of one draw take.
    pub(crate) fn path_width(&self) -> usize {
        self.stocks.iter().map(StockModel::path_width).sum()
    }

    /// Whether a chain of `other` can carry on here: the same data, pooling and seed.
    pub(crate) fn differs_only_in_priors(&self, other: &Self) -> bool {
        let kind =
            |it: &StockModel| (it.curve, it.is_deterministic(), it.estimates_shape(), it.path_width(), it.states());
        let same_index = |(a, b): (&IndexModel, &IndexModel)| {
            (&a.years, &a.ln_values, &a.known_variance, a.survey)
                == (&b.years, &b.ln_values, &b.known_variance, b.survey)
        };
        let same_stock = |(a, b): (&StockModel, &StockModel)| {
            (&a.catch, a.group, a.indices.len(), kind(a)) == (&b.catch, b.group, b.indices.len(), kind(b))
                && a.indices.iter().zip(&b.indices).all(same_index)
        };
        let outline = |model: &Self| {
            (model.stocks.len(), model.r_mean.is_some(), model.pools_ln_r, model.k_mean.is_some(), model.seed)
        };
        outline(self) == outline(other) && self.stocks.iter().zip(&other.stocks).all(same_stock)
    }
}

impl StockModel {
    /// `whole` has the years that a peel has lost. Its largest catch scales the prior of K.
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
            let next_timing = all.filter(|point| point.year == stock.last_year() + 1).map(|point| point.timing).sum();
            let survey = surveys.iter().position(|survey| survey.group == group && survey.name == index.name);
            IndexModel { next_timing, survey, ..IndexModel::new(index, stock.first_year, priors.fixed_sd) }
        };
        let catch_error = own.and_then(|own| own.catch_error).unwrap_or(priors.catch_error);
        let is_known = |prior: &&StatusPrior| prior.is_for(&stock.name) && prior.year <= stock.last_year();
        Self {
            name: stock.name.clone(),
            group,
            first_year: stock.first_year,
            catch: stock.catch.clone(),
            indices: stock.indices.iter().map(index).collect(),
            curve: Curve::new(settings.production),
            shape_sd: own.and_then(|own| own.shape_sd).unwrap_or(priors.shape_sd),
            catch_error: if catch_error.is_on() { catch_error } else { CatchError::default() },
            status_priors: settings.status_priors.iter().filter(is_known).cloned().collect(),
            next_catch: whole.catch.get(stock.catch.len()).copied().unwrap_or(0.0),
            r: own.and_then(|own| own.r).filter(|_| !settings.model.pools_r()).unwrap_or(priors.r),
            k: LogDensity::new(family, largest, k_max),
            p: InitialDepletion::new(own.and_then(|own| own.p).unwrap_or(priors.p)),
            process_variance: Variance::new(priors.process_variance),
            index_variance: Variance::new(priors.index_variance),
            soft_bounds: priors.soft_bounds,
        }
    }

    pub(crate) fn years(&self) -> usize {
        self.catch.len()
    }

    /// The years, and the one after them if an index looks into it.
    pub(crate) fn states(&self) -> usize {
        let looks_on =
            |index: &IndexModel| index.points().any(|(year, timing)| year + 1 == self.years() && timing > 0.0);
        self.years() + usize::from(self.indices.iter().any(looks_on))
    }

    /// A draw's path has the states, and then the true catches if they differ from the recorded ones.
    pub(crate) fn path_width(&self) -> usize {
        self.states() + if self.catch_error.is_on() { self.years() } else { 0 }
    }

    /// A calendar year's place in the path.
    pub(crate) fn place_of(&self, year: i32) -> usize {
        (year - self.first_year) as usize
    }

    pub(crate) fn estimates_shape(&self) -> bool {
        self.shape_sd != 0.0
    }

    /// Of ln m, where that is estimated.
    pub(crate) fn shape_prior(&self) -> Option<LogDensity> {
        let family = Family::Lognormal { centre: self.curve.shape().ln(), sd: self.shape_sd };
        self.estimates_shape().then(|| LogDensity::new(family, 0.0, f64::INFINITY))
    }

    /// Whether there is observation error only.
    pub(crate) fn is_deterministic(&self) -> bool {
        self.process_variance == Variance::Fixed(0.0)
    }

    /// How far ln(N/K) lies past JABBA's soft bounds, with the sign of the side.
    pub(crate) fn past_soft_bounds(&self, ln_depletion: f64) -> f64 {
        let (lower, upper) = Self::LN_SOFT_BOUNDS;
        if self.soft_bounds { ln_depletion - ln_depletion.clamp(lower, upper) } else { 0.0 }
    }

    /// How far the ln of the process sd lies past its soft bound.
    pub(crate) fn sd_past_soft_bound(&self, ln_variance: f64) -> f64 {
        if self.soft_bounds { (0.5 * ln_variance - Self::LN_SOFT_SD).max(0.0) } else { 0.0 }
    }

    /// 0.02 and 1.3 for N/K, and 0.2 for the process sd.
    pub(crate) const LN_SOFT_BOUNDS: (f64, f64) = (-3.912_023_005_428_146, 0.262_364_264_467_491);
    pub(crate) const LN_SOFT_SD: f64 = -1.609_437_912_434_100_3;
    /// The penalty is this times the squared distance past a soft bound.
    pub(crate) const SOFT_BOUND_WEIGHT: f64 = 500.0;
}

impl IndexModel {
    /// The year and the timing of each observation.
    pub(crate) fn points(&self) -> impl Iterator<Item = (usize, f64)> {
        self.years.iter().copied().zip(self.timings.iter().copied())
    }

    /// ln I - ln N of each observation, its timing aside.
    pub(crate) fn ln_ratios(&self, ln_n: &[f64]) -> impl Iterator<Item = f64> {
        self.years.iter().zip(&self.ln_values).map(|(year, ln_value)| ln_value - ln_n[*year])
    }

    /// The ln q that suits a path.
    pub(crate) fn mean_ln_ratio(&self, ln_n: &[f64]) -> f64 {
        self.ln_ratios(ln_n).sum::<f64>() / self.years.len() as f64
    }

    fn new(index: &Index, first_year: i32, fixed: FixedSd) -> Self {
        let points = &index.observations;
        let known = |se: Option<f64>| se.map_or(fixed.without_se.powi(2), |se| se * se + fixed.with_se.powi(2));
        Self {
            name: index.name.clone(),
            years: points.iter().map(|point| point.year.abs_diff(first_year) as usize).collect(),
            timings: points.iter().map(|point| point.timing).collect(),
            next_timing: 0.0,
            ln_values: points.iter().map(|point| point.value.ln()).collect(),
            known_variance: points.iter().map(|point| known(point.se)).collect(),
            survey: None,
        }
    }
}

pub(crate) fn shared_surveys(stocks: &[Stock], settings: &Settings) -> Vec<Survey> {
    let mut shared = Vec::new();
    for (group, title) in settings.groups_among(stocks).iter().enumerate() {
        let members = stocks.iter().filter(|stock| settings.group_of(&stock.name) == title);
        let names: Vec<&String> = members.flat_map(|stock| &stock.indices).map(|index| &index.name).collect();
        for (at, name) in names.iter().enumerate() {
            if !names[..at].contains(name) && names[at + 1..].contains(name) {
                shared.push(Survey { group, name: (*name).clone() });
            }
        }
    }
    shared
}
