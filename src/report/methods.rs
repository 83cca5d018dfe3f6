//! The paragraph of methods that a report needs, in step with the settings.

use crate::data::{Dataset, Stock};
use crate::model::in_force::idle_settings;
use crate::model::settings::{Abundance, KPrior, PPrior, Production, QPrior, RPrior, VariancePrior};
use crate::model::{KShape, Model, Settings, shared_surveys};
use crate::text::{list, significant};

fn figure(value: f64) -> String {
    significant(value, 6)
}

fn between(shape: &str, min: f64, max: f64) -> String {
    format!("{shape} from {} to {}", figure(min), figure(max))
}

fn of_r(prior: RPrior) -> String {
    match prior {
        RPrior::Normal { mean, variance } => {
            format!("normal with mean {} and variance {}", figure(mean), figure(variance))
        }
        RPrior::Uniform { min, max } => between("uniform", min, max),
        RPrior::Lognormal { median, variance } => {
            format!("lognormal with median {} and log-variance {}", figure(median), figure(variance))
        }
    }
}

fn abundance(Abundance { value, relative }: Abundance) -> String {
    figure(value) + if relative { " times the largest catch" } else { "" }
}

fn of_k(prior: KPrior, pooled: bool) -> String {
    let shape = match prior.shape {
        KShape::Uniform => "uniform".into(),
        KShape::LogUniform => "log-uniform".into(),
        KShape::Lognormal => format!("lognormal with median {} and CV {},", abundance(prior.median), figure(prior.cv)),
    };
    format!(
        "{shape} from the largest catch to {}",
        if pooled { "a pooled upper bound".into() } else { abundance(prior.max) }
    )
}

fn of_p(prior: PPrior) -> String {
    match prior {
        PPrior::Uniform { min, max } => between("uniform", min, max),
        PPrior::Lognormal { median, cv } => format!("lognormal with median {} and CV {}", figure(median), figure(cv)),
        PPrior::Fixed { value } => format!("fixed at {}", figure(value)),
    }
}

fn of_variance(prior: VariancePrior) -> String {
    match prior {
        VariancePrior::Uniform { min, max } => between("uniform", min, max),
        VariancePrior::InverseGamma { shape, scale, max } => {
            let cut = max.map(|max| format!(", truncated at {}", figure(max))).unwrap_or_default();
            format!("inverse gamma with shape {} and scale {}{cut}", figure(shape), figure(scale))
        }
        VariancePrior::Fixed { value } => format!("fixed at {}", figure(value)),
        VariancePrior::None => "none".into(),
    }
}

/// Each prior in force: what it is on, and what it is.
pub(crate) fn priors(data: &Dataset, settings: &Settings) -> Vec<(String, String)> {
    let (model, priors, stocks) = (settings.model, &settings.priors, settings.stocks_in_use(data));
    let idle = idle_settings(&stocks, settings);
    let acts = |path: &str| idle.iter().all(|idle| idle.path != path);
    let q = match priors.q {
        QPrior::Uniform { min, max } => between("uniform", min, max),
        QPrior::LogUniform { min, max } => between("log-uniform", min, max),
        QPrior::LogFlat => "flat in ln q".into(),
        QPrior::Flat => "flat in q".into(),
    };
    let least = priors.k_mean_min.map_or("the largest catch".into(), figure);
    let cv = if priors.cv.min < priors.cv.max {
        between("uniform", priors.cv.min, priors.cv.max)
    } else {
        format!("fixed at {}", figure(priors.cv.min))
    };
    let (without_se, with_se) = (priors.fixed_sd.without_se, priors.fixed_sd.with_se);
    let common = [
        (acts("priors.r"), if model.pools_r() { "the group mean of r" } else { "r" }, of_r(priors.r)),
        (model.pools_r(), "r about that mean", if settings.pools_ln_r() { "lognormal" } else { "normal" }.into()),
        (acts("priors.k.shape"), "K", of_k(priors.k, model.pools_k())),
        (
            model.pools_k(),
            "the group mean of K's upper bound",
            format!("uniform from {least} to {}", abundance(priors.k.max)),
        ),
        (model.pools_r(), "the CV among stocks", cv),
        (acts("priors.p"), "initial depletion", of_p(priors.p)),
        (true, "process variance", of_variance(priors.process_variance)),
        (true, "estimated index variance", of_variance(priors.index_variance)),
        (acts("priors.fixedSd.withoutSe") && without_se > 0.0, "fixed sd of an index without SEs", figure(without_se)),
        (acts("priors.fixedSd.withSe") && with_se > 0.0, "fixed sd beside an index's SEs", figure(with_se)),
        (true, if pools_any_q(&stocks, model) { "q, or a shared survey's mean q" } else { "q" }, q),
        (priors.soft_bounds, "soft bounds", "N/K from 0.02 to 1.3 and a process sd up to 0.2, as in JABBA".into()),
    ];
    let own = stocks.iter().filter_map(|stock| priors.own(&stock.name)).flat_map(|own| {
        let each = [
            ("r", own.r.filter(|_| !model.pools_r()).map(of_r)),
            ("K", own.k.map(|k| of_k(k, model.pools_k()))),
            ("initial depletion", own.p.map(of_p)),
        ];
        each.into_iter().filter_map(|(name, prior)| Some((format!("{name} of {}", own.stock), prior?)))
    });
    common.into_iter().filter(|row| row.0).map(|(_, name, prior)| (name.into(), prior)).chain(own).collect()
}

fn pools_any_q(stocks: &[Stock], model: Model) -> bool {
    model.pools_q() && !shared_surveys(stocks).is_empty()
}

/// Empty for one stock on its own.
fn pooling(stocks: &[Stock], settings: &Settings) -> String {
    let model = settings.model;
    let pooled = [
        (
            model.pools_r(),
            if settings.pools_ln_r() { "The logarithm of the growth rate r" } else { "The growth rate r" },
        ),
        (model.pools_k(), "the upper bound of the carrying capacity K"),
        (pools_any_q(stocks, model), "the catchability q of shared surveys"),
    ];
    let pooled: Vec<&str> = pooled.into_iter().filter_map(|(is_pooled, name)| is_pooled.then_some(name)).collect();
    let subject = match pooled.len() {
        0 if stocks.len() == 1 => return String::new(),
        0 => "Nothing was".into(),
        1 => format!("{} was", pooled[0]),
        _ => format!("{} were", list(pooled)),
    };
    let how = if stocks.len() == 1 {
        "given a hierarchical prior, with no other stock to borrow from"
    } else {
        "pooled among stocks"
    };
    let origin = if settings.pools_ln_r() { "after model" } else { "model" };
    format!("{subject} {how} ({origin} {model:?} of Jiao et al. 2011). ")
}

pub(crate) fn paragraph(data: &Dataset, settings: &Settings) -> String {
    let stocks = settings.stocks_in_use(data);
    let counted =
        |count: usize, one: &str, several: &str| format!("{count} {}", if count == 1 { one } else { several });
    let years = (stocks.iter().map(|stock| stock.first_year).min(), stocks.iter().map(|stock| stock.last_year()).max());
    let production = match settings.production {
        Production::Schaefer => "Schaefer".into(),
        Production::Fox => "Fox".into(),
        Production::PellaTomlinson { peak } => format!("Pella-Tomlinson (Nmsy/K = {})", figure(peak)),
    };
    let errors = if settings.priors.process_variance == VariancePrior::None {
        "observation error only"
    } else {
        "process and observation error"
    };
    let pooling = pooling(&stocks, settings);
    let priors: Vec<String> =
        priors(data, settings).into_iter().map(|(name, prior)| format!("{name}, {prior}")).collect();
    format!(
        "A Bayesian {production} surplus-production model with lognormal {errors} was fitted to the catches of {} ({}-{}) and {}. \
         {pooling}The priors were: {}. \
         Four Markov chains were run in Shoal {} with seed {}, and judged by the rank-normalised split R-hat and bulk effective sample size of r, K and depletion. \
         Results are posterior medians with central 95% intervals. A stock is overfished where N < Nmsy, and overfishing occurs where F = catch/N exceeds Fmsy.",
        counted(stocks.len(), "stock", "stocks"),
        years.0.unwrap_or(0),
        years.1.unwrap_or(0),
        counted(stocks.iter().map(|stock| stock.indices.len()).sum(), "abundance index", "abundance indices"),
        priors.join("; "),
        env!("CARGO_PKG_VERSION"),
        settings.seed
    )
}
