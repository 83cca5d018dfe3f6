//! Each stock's fit without priors, with its bootstrap and the future that follows from that.

use super::bootstrap::{self, Resampled};
use super::in_use::stocks_in_use;
use super::likelihood::Estimator;
use super::profile::{Estimate, estimate};
use super::search::Search;
use crate::assessment::advice::projection::{Plan, Projection};
use crate::data::Dataset;
use crate::error::Result;
use crate::model::Settings;

pub(crate) struct StockFit {
    pub stock: String,
    pub estimate: Estimate,
    pub bootstrap: Option<(Resampled, Projection)>,
}

/// Returns the fits, and the warnings about them. There is no bootstrap if `refits` is 0.
pub(crate) fn fit_each(
    data: &Dataset,
    settings: &Settings,
    estimator: &Estimator,
    refits: usize,
    plan: &Plan,
) -> Result<(Vec<StockFit>, Vec<String>)> {
    let (mut fits, mut notes) = (Vec::new(), Vec::new());
    let stocks = stocks_in_use(data, settings);
    for stock in &stocks {
        let name = &stock.name;
        if stock.indices.is_empty() && stocks.iter().any(|other| !other.indices.is_empty()) {
            notes.push(format!("{name} is left out: these fits need an index."));
            continue;
        }
        let mut search = Search::of_stock(data, settings, estimator, name)?;
        let mut fit = StockFit { stock: name.clone(), estimate: estimate(&mut search)?, bootstrap: None };
        notes.extend(fit.estimate.unused.clone());
        notes.extend(fit.estimate.warning.iter().map(|warning| format!("{name}: {warning}")));
        if refits > 0 {
            let resampled = bootstrap::resampled(&search, settings.seed, refits)?;
            if resampled.failed > 0 {
                notes.push(format!(
                    "{name}: {} of {refits} bootstrap refits failed, and are left out.",
                    resampled.failed
                ));
            }
            let projection = bootstrap::projection(&search, &resampled.starts, plan)?;
            fit.bootstrap = Some((resampled, projection));
        }
        fits.push(fit);
    }
    Ok((fits, notes))
}
