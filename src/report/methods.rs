//! The paragraph of methods that a report needs, in step with the settings.

use crate::data::{Dataset, Stock};
use crate::model::laws::Law;
use crate::model::settings::VariancePrior;
use crate::model::{Settings, Setup};
use crate::text::list;

/// Each prior in force: what it is on, and what it is.
pub(crate) fn priors(data: &Dataset, settings: &Settings) -> Vec<(String, String)> {
    let setup = Setup { stocks: &settings.stocks_in_use(data), settings };
    let lines = setup.priors().into_iter().filter_map(|set| {
        let is_told = match set.law {
            // The paragraph opens with it.
            Law::Production(_) => false,
            // It is in force even where it cannot be chosen.
            Law::RPooling(_) => settings.model.pools_r(),
            _ => set.idle.is_none(),
        };
        let subject = match set.stock {
            Some(stock) => format!("{} of {stock}", set.prior.name),
            None => (set.prior.subject)(setup).unwrap_or(set.prior.name).into(),
        };
        Some((subject, set.law.in_words())).filter(|(_, words)| is_told && !words.is_empty())
    });
    lines.collect()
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
        (Setup { stocks, settings }.pools_any_q(), "the catchability q of shared surveys"),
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
    let production = Law::Production(settings.production).in_words();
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
