//! Refuses settings that define no model, naming the setting and the cure.

use super::settings::{KPrior, KShape, PPrior, Production, QPrior, RPrior, Settings, VariancePrior};
use crate::data::Stock;
use crate::error::{Error, Result};
use crate::math::ascending;

const MOST_STOCKS: usize = 50;

/// Far enough from the ends of a double that squares and ratios stay finite.
const POSITIVE: (f64, f64) = (1e-30, 1e30);
const GROWTH_RATE: (f64, f64) = (-5.0, 5.0);
const CV: (f64, f64) = (0.001, 10.0);
const DEPLETION: (f64, f64) = (1e-4, 10.0);
const VARIANCE: (f64, f64) = (1e-10, 100.0);

/// Checks the settings against the stocks that are switched on.
pub(super) fn check(stocks: &[Stock], settings: &Settings) -> Result<()> {
    check_sizes(stocks)?;
    let (model, priors) = (settings.model, &settings.priors);
    if let Production::PellaTomlinson { peak } = settings.production {
        Place::new("production", "Pella-Tomlinson").within("peak", "Nmsy/K", peak, (0.1, 0.9))?;
    }
    check_r(&Place::new("priors.r", "r prior"), priors.r)?;
    check_p(&Place::new("priors.p", "initial depletion"), priors.p)?;
    check_variance(&Place::new("priors.processVariance", "process variance"), priors.process_variance)?;
    check_variance(&Place::new("priors.indexVariance", "index variance"), priors.index_variance)?;
    check_index_error(stocks, settings)?;
    if let QPrior::Uniform { min, max } | QPrior::LogUniform { min, max } = priors.q {
        Place::new("priors.q", "q").range(min, max, POSITIVE)?;
    }
    if model.pools_r() {
        let cv = Place::new("priors.cv", "CV");
        // Equal ends fix the CV.
        if priors.cv.min == priors.cv.max {
            cv.within("min", "minimum", priors.cv.min, CV)?;
        } else {
            cv.range(priors.cv.min, priors.cv.max, CV)?;
        }
    }
    // From the largest catch down, so that the first refusal names the bound that cures all.
    let catches: Vec<f64> = stocks.iter().map(|stock| -stock.largest_catch()).collect();
    let by_catch: Vec<&Stock> = ascending(&catches).into_iter().map(|at| &stocks[at]).collect();
    if model.pools_k() {
        check_k(&Place::new("priors.k", "K"), priors.k, by_catch[0], true)?;
        check_k_mean(settings, by_catch[0].largest_catch())?;
    }
    by_catch.into_iter().try_for_each(|stock| check_stock(stock, settings))
}

fn check_sizes(stocks: &[Stock]) -> Result<()> {
    let refuse = |message: String| Err(Error::in_setting("switchedOff", message));
    if stocks.is_empty() {
        return refuse("No stock is switched on. Switch on at least one.".into());
    }
    if stocks.len() > MOST_STOCKS {
        return refuse(format!(
            "{} stocks are switched on, but a fit takes at most {MOST_STOCKS}. Choose fewer.",
            stocks.len()
        ));
    }
    for stock in stocks {
        let name = &stock.name;
        if stock.catch.is_empty() {
            return refuse(format!("{name} has no catch. Give it one, or leave the stock out."));
        }
        if stock.indices.is_empty() {
            return refuse(format!("{name} has no abundance index in use. Give it one, or leave the stock out."));
        }
    }
    Ok(())
}

fn check_stock(stock: &Stock, settings: &Settings) -> Result<()> {
    let own = settings.priors.stocks.iter().enumerate().find(|(_, own)| own.stock == stock.name);
    let mut k = (Place::new("priors.k", "K"), settings.priors.k);
    if let Some((at, own)) = own {
        let place = |key: &str, title: &str| Place {
            path: format!("priors.stocks.{at}.{key}"),
            title: format!("{}: {title}", own.stock),
        };
        own.r.map_or(Ok(()), |r| check_r(&place("r", "r prior"), r))?;
        own.p.map_or(Ok(()), |p| check_p(&place("p", "initial depletion"), p))?;
        k = own.k.map_or(k, |own| (place("k", "K"), own));
    }
    check_k(&k.0, k.1, stock, !settings.model.pools_k())
}

fn check_r(place: &Place, prior: RPrior) -> Result<()> {
    let spread = |variance| place.within("variance", "variance", variance, (1e-8, 25.0));
    match prior {
        RPrior::Normal { mean, variance } => place.within("mean", "mean", mean, GROWTH_RATE).and(spread(variance)),
        RPrior::Lognormal { median, variance } => {
            place.within("median", "median", median, (1e-4, 5.0)).and(spread(variance))
        }
        RPrior::Uniform { min, max } => place.range(min, max, GROWTH_RATE),
    }
}

fn check_k(place: &Place, prior: KPrior, stock: &Stock, uses_bound: bool) -> Result<()> {
    if prior.shape == KShape::Lognormal {
        place.within("median.value", "median", prior.median.value, POSITIVE)?;
        place.within("cv", "CV", prior.cv, (CV.0, 1e6))?;
    }
    let largest = stock.largest_catch();
    if uses_bound && prior.max.resolve(largest) <= largest {
        let cure = format!("upper bound must be above the largest catch, {largest} ({}). Raise it.", stock.name);
        return Err(place.refuse("max.value", &cure));
    }
    place.within("max.value", "upper bound", prior.max.value, POSITIVE)
}

fn check_k_mean(settings: &Settings, largest_catch: f64) -> Result<()> {
    let Some(min) = settings.priors.k_mean_min else { return Ok(()) };
    Place::new("priors", "Pooled K").within("kMeanMin", "lower bound", min, POSITIVE)?;
    if settings.priors.k.max.resolve(largest_catch) <= min {
        let cure =
            format!("upper bound must be above the lower bound of pooled K, {min}. Raise the one or lower the other.");
        return Err(Place::new("priors.k", "K").refuse("max.value", &cure));
    }
    Ok(())
}

fn check_p(place: &Place, prior: PPrior) -> Result<()> {
    match prior {
        PPrior::Uniform { min, max } => place.range(min, max, DEPLETION),
        PPrior::Lognormal { median, cv } => {
            place.within("median", "median", median, DEPLETION).and(place.within("cv", "CV", cv, CV))
        }
        PPrior::Fixed { value } => place.within("value", "value", value, DEPLETION),
    }
}

fn check_variance(place: &Place, prior: VariancePrior) -> Result<()> {
    match prior {
        VariancePrior::Uniform { min, max } => place.range(min, max, VARIANCE),
        VariancePrior::InverseGamma { shape, scale, max } => {
            place.within("shape", "shape", shape, (1e-6, 1e6))?;
            place.within("scale", "scale", scale, (1e-10, 1e6))?;
            max.map_or(Ok(()), |max| place.within("max", "maximum", max, VARIANCE))
        }
        VariancePrior::Fixed { value } => place.within("value", "value", value, VARIANCE),
        VariancePrior::None => Ok(()),
    }
}

fn check_index_error(stocks: &[Stock], settings: &Settings) -> Result<()> {
    let (place, fixed) = (Place::new("priors.fixedSd", "fixed index sd"), settings.priors.fixed_sd);
    place.within("withoutSe", "without SEs", fixed.without_se, (0.0, 10.0))?;
    place.within("withSe", "with SEs", fixed.with_se, (0.0, 10.0))?;
    if settings.priors.index_variance != VariancePrior::None {
        return Ok(());
    }
    for (stock, index) in stocks.iter().flat_map(|stock| stock.indices.iter().map(move |index| (stock, index))) {
        let errorless = |se: Option<f64>| se.map_or(fixed.without_se, |se| se.max(fixed.with_se)) < 1e-5;
        if let Some(point) = index.observations.iter().find(|point| errorless(point.se)) {
            let message = format!(
                "{} of {} would have no error at all in {}. Estimate the index variance, or set a fixed index sd above 0.",
                index.name, stock.name, point.year
            );
            return Err(Error::in_setting("priors.indexVariance.family", message));
        }
    }
    Ok(())
}

/// A group of settings: its path for the page, and its name for people.
pub(crate) struct Place {
    path: String,
    title: String,
}

impl Place {
    pub(crate) fn new(path: &str, title: &str) -> Self {
        Self { path: path.into(), title: title.into() }
    }

    fn refuse(&self, key: &str, complaint: &str) -> Error {
        Error::in_setting(&format!("{}.{key}", self.path), format!("The {} {complaint}", self.title))
    }

    pub(crate) fn within(&self, key: &str, name: &str, value: f64, (min, max): (f64, f64)) -> Result<()> {
        if (min..=max).contains(&value) {
            return Ok(());
        }
        let show = |x: f64| if x == 0.0 || (1e-4..1e6).contains(&x.abs()) { format!("{x}") } else { format!("{x:e}") };
        Err(self.refuse(key, &format!("{name} must be between {} and {}.", show(min), show(max))))
    }

    fn range(&self, min: f64, max: f64, limits: (f64, f64)) -> Result<()> {
        self.within("min", "minimum", min, limits)?;
        self.within("max", "maximum", max, limits)?;
        if min < max {
            Ok(())
        } else {
            Err(self.refuse("min", &format!("minimum ({min}) must be below the maximum ({max}).")))
        }
    }
}
