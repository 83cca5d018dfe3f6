//! Which settings act on these data, and why the others do not.

use serde::Serialize;

use super::assessment::shared_surveys;
use super::settings::{KShape, RPooling, Settings, StockPriors};
use crate::data::table::words::is_general_title;
use crate::data::{Dataset, Stock};
use crate::text::list;

/// A setting without effect.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Idle {
    /// As for `--set`.
    pub path: &'static str,
    pub reason: &'static str,
}

/// `stocks` are those in use.
pub(crate) fn idle_settings(stocks: &[Stock], settings: &Settings) -> Vec<Idle> {
    let (model, priors) = (settings.model, &settings.priors);
    let all_own = |has: fn(&StockPriors) -> bool| stocks.iter().all(|stock| priors.own(&stock.name).is_some_and(has));
    let (own_k, is_flat) = (all_own(|own| own.k.is_some()), priors.k.shape != KShape::Lognormal);
    let points = || stocks.iter().flat_map(|stock| &stock.indices).flat_map(|index| &index.observations);
    const OWN_K: &str = "Every stock has its own prior on K.";
    const UNPOOLED: &str = "Nothing is pooled in M1.";
    const FLAT_K: &str = "Only a lognormal prior on K has a median and a CV.";
    let rules = [
        (!model.pools_r() && all_own(|own| own.r.is_some()), "priors.r", "Every stock has its own prior on r."),
        (!model.pools_r(), "priors.rPooling", UNPOOLED),
        (!priors.r.is_positive(), "priors.rPooling", "The prior on r allows values under 0, which have no logarithm."),
        (!model.pools_r(), "priors.cv", UNPOOLED),
        (own_k, "priors.k.shape", OWN_K),
        (own_k, "priors.k.median", OWN_K),
        (own_k, "priors.k.cv", OWN_K),
        (own_k && !model.pools_k(), "priors.k.max", OWN_K),
        (is_flat, "priors.k.median", FLAT_K),
        (is_flat, "priors.k.cv", FLAT_K),
        (!model.pools_k(), "priors.kMeanMin", "Only M3 and M5 pool K."),
        (all_own(|own| own.p.is_some()), "priors.p", "Every stock has its own prior on initial depletion."),
        (points().all(|point| point.se.is_none()), "priors.fixedSd.withSe", "No index in use has SEs."),
        (points().all(|point| point.se.is_some()), "priors.fixedSd.withoutSe", "Every index in use has SEs."),
    ];
    rules.into_iter().filter(|(holds, ..)| *holds).map(|(_, path, reason)| Idle { path, reason }).collect()
}

/// Titles that several stocks' indices have, but that name no survey.
pub(crate) fn shared_general_titles(stocks: &[Stock]) -> Vec<String> {
    shared_surveys(stocks).into_iter().filter(|name| is_general_title(name)).collect()
}

/// What the settings ask for and the fit does not do, in sentences.
pub(crate) fn cautions(data: &Dataset, settings: &Settings) -> Vec<String> {
    [of_names(data, settings), of_pooling(&settings.stocks_in_use(data), settings)].concat()
}

fn of_names(data: &Dataset, settings: &Settings) -> Vec<String> {
    let (mut found, own_priors) = (Vec::new(), &settings.priors.stocks);
    let named = |name: &str| data.stocks.iter().find(|stock| stock.name == name);
    for (at, StockPriors { stock, .. }) in own_priors.iter().enumerate() {
        if named(stock).is_none() {
            let names = list(settings.stocks_in_use(data).iter().map(|stock| &stock.name));
            found.push(format!(
                "The priors given for \"{stock}\" are not used: no stock has that name. The fit has {names}."
            ));
        } else if own_priors[..at].iter().any(|earlier| earlier.stock == *stock) {
            found.push(format!("{stock} is given priors twice, and only the first are used. Join the two."));
        }
    }
    for off in &settings.switched_off {
        let has_index =
            |stock: &Stock| off.index.as_ref().is_none_or(|name| stock.indices.iter().any(|index| index.name == *name));
        if !named(&off.stock).is_some_and(has_index) {
            let index = off.index.as_ref().map(|index| format!("\"{index}\" of ")).unwrap_or_default();
            found.push(format!("{index}\"{}\" is switched off, but the data have nothing of that name.", off.stock));
        }
    }
    found
}

fn of_pooling(stocks: &[Stock], settings: &Settings) -> Vec<String> {
    let (model, priors, mut found) = (settings.model, &settings.priors, Vec::new());
    let with_own_r = stocks.iter().filter(|stock| priors.own(&stock.name).is_some_and(|own| own.r.is_some()));
    let with_own_r = list(with_own_r.map(|stock| &stock.name));
    if model.pools_r() && !with_own_r.is_empty() {
        found.push(format!("r is pooled, so the prior on r given for {with_own_r} is not used. M1 uses it."));
    }
    if model.pools_r() && priors.r_pooling == RPooling::Lognormal && !priors.r.is_positive() {
        found.push("The prior on r allows values under 0, so r itself is pooled, and not ln r.".into());
    }
    if model.pools_q() && shared_surveys(stocks).is_empty() {
        let (same, twin) = (format!("{model:?}"), if model.pools_k() { "M3" } else { "M2" });
        found.push(format!(
            "No two stocks share a survey by name, so no q is pooled, and {same} is the same as {twin}."
        ));
    }
    let general = list(shared_general_titles(stocks).iter().map(|title| format!("\"{title}\"")));
    if model.pools_q() && !general.is_empty() {
        found.push(format!(
            "q is pooled among the indices called {general}. That is right only if they are one survey in one unit; if not, rename them."
        ));
    }
    found
}
