//! Makes the searches of several stocks on native threads, and turns them into tables.

use std::collections::HashMap;

use serde_json::json;

use super::turning::{Search, Variant};
use crate::assessment::Fit;
use crate::assessment::advice::Terms;
use crate::assessment::study::headlines::{Headline, Headlines, headlines};
use crate::assessment::study::{Case, Refit, Study};
use crate::data::Dataset;
use crate::model::Settings;
use crate::tables::{Report, name_of, row};

/// Returns a refit that keeps the headlines of each stock, or none if there is no fit.
pub(crate) fn refit(settings: Settings, ess: f64, terms: &Terms) -> Refit<Vec<Headlines>> {
    let terms = terms.clone();
    let refit = Refit::new(Case::new("", settings), ess, move |fit| {
        fit.map(|it| headlines(it.posterior, it.progress, &terms)).unwrap_or_default()
    });
    // Warm starts would keep the flags of a result from repeating its digits.
    refit.cold().rough_if_asked()
}

/// What the searches of all stocks have in common.
pub(crate) struct Searcher<'a> {
    pub data: &'a Dataset,
    pub settings: &'a Settings,
    pub terms: &'a Terms,
    /// The ESS of a full fit.
    pub ess: f64,
    pub threads: usize,
}

impl Searcher<'_> {
    /// Searches each stock of a fit. One whose status is withheld has no verdict to turn, and gets no combinations.
    /// `progress` makes the counter of one round of a stock's fits.
    pub(crate) fn search_all<Counter: Fn(usize) + Sync>(
        &self,
        fit: &Fit,
        combinations: usize,
        progress: impl Fn(&str) -> Counter,
    ) -> Vec<Search> {
        self.search(fit, |_| true, combinations, progress)
    }

    /// Does the same for the stocks that `is_wanted` picks by name.
    pub(crate) fn search<Counter: Fn(usize) + Sync>(
        &self,
        fit: &Fit,
        is_wanted: impl Fn(&str) -> bool,
        combinations: usize,
        progress: impl Fn(&str) -> Counter,
    ) -> Vec<Search> {
        // Pooled stocks often want the same fits, so each is made once.
        let key = |settings: &Settings, ess: f64| json!([settings, ess]).to_string();
        let base = headlines(&fit.posterior, fit.progress, self.terms);
        let mut known: HashMap<String, Vec<Headlines>> = HashMap::new();
        let mut searches = Vec::new();
        for base in base.into_iter().filter(|it| is_wanted(&it.stock)) {
            let count = if base.withheld { 0 } else { combinations };
            let Some(mut search) = Search::new(self.data, self.settings, &base.stock, count) else { continue };
            search.fits.push((Variant { choices: Vec::new(), is_full: true }, Some(base)));
            while let wanted @ [_, ..] = &search.wanted()[..] {
                let case =
                    |it: &Variant| (search.settings_to_fit(self.data, self.settings, &it.choices), it.ess(self.ess));
                let cases: Vec<(Settings, f64)> = wanted.iter().map(case).collect();
                let new: Vec<_> =
                    cases.iter().filter(|(settings, ess)| !known.contains_key(&key(settings, *ess))).collect();
                let refits = new.iter().map(|(settings, ess)| refit(settings.clone(), *ess, self.terms));
                let found = Study::new(self.data, None, refits).finish(self.threads, progress(&search.stock.name));
                known.extend(new.iter().map(|(settings, ess)| key(settings, *ess)).zip(found));
                for (variant, (settings, ess)) in wanted.iter().zip(&cases) {
                    let own = known[&key(settings, *ess)].iter().find(|it| it.stock == search.stock.name);
                    search.fits.push((variant.clone(), own.cloned()));
                }
            }
            searches.push(search);
        }
        searches
    }
}

impl Report {
    /// Adds the tables of one stock's search. `flags` gives the flags that repeat the fit with some choices.
    pub(crate) fn add_search(&mut self, search: &Search, flags: impl Fn(&[usize]) -> String) {
        let stock = &search.stock.name;
        let turning = search.turning().map(|(choices, found)| {
            let chances = [Headline::Overfished, Headline::Overfishing].map(|it| found.get(it).value);
            row![stock, choices.len(), &flags(choices), chances]
        });
        self.add("turning", "stock,changes,flags,p_overfished,p_overfishing", turning);
        let quantities = Headline::ALL.map(|(it, _)| name_of(&it)).join(",");
        let calls = search.calls();
        let singles: Vec<Vec<usize>> = (0..search.choices.len()).map(|at| vec![at]).collect();
        for (name, sets) in [("combinations", &search.combinations), ("choices", &singles)] {
            let rows = sets.iter().filter_map(|set| {
                let found = search.results(set)?;
                let outcome = match calls.iter().any(|call| call.margin(found) > 0.0) {
                    _ if found.withheld => "fails a check",
                    true => "turned",
                    false => "not turned",
                };
                let values = Headline::ALL.map(|(it, _)| found.get(it).value);
                Some(row![stock, set.len(), &search.names(set).join("; "), values, outcome])
            });
            self.add(name, &format!("stock,changes,choices,{quantities},outcome"), rows);
        }
    }
}
