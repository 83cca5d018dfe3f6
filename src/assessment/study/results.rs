//! The summary that a study keeps of one fit, once its draws are dropped.

use serde::{Deserialize, Serialize};

use super::forecasts::{Forecast, forecasts};
use super::headlines::{Headlines, headlines};
use super::runner::Sampled;
use crate::assessment::advice::Terms;
use crate::assessment::checks::acceptance::{Acceptance, acceptance};
use crate::assessment::checks::deviance::{self, Dic, Loo};
use crate::assessment::checks::verdict::Verdict;
use crate::assessment::status::{StockStatus, status};
use crate::posterior::{Snapshot, StockPosterior};

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct FitResults {
    pub snapshot: Snapshot,
    pub status: Vec<StockStatus>,
    pub acceptance: Vec<Acceptance>,
    pub dic: Dic,
    pub dic_by_stock: Vec<Dic>,
    pub loo: Option<Loo>,
    /// Each stock's forecasts, if this is a peel.
    pub forecasts: Vec<Vec<Forecast>>,
    /// The list is empty unless the headlines were asked for.
    pub headlines: Vec<Headlines>,
}

/// The label of a case, with its results once it has any.
pub(crate) type LabelledFit = (String, Option<FitResults>);

/// What one fit says of one stock.
#[derive(Clone, Copy)]
pub(crate) struct StockResults<'a> {
    pub posterior: &'a StockPosterior,
    pub status: &'a StockStatus,
    pub verdict: &'a Verdict,
    pub dic: Dic,
    pub headlines: Option<&'a Headlines>,
}

impl FitResults {
    pub(crate) fn new(Sampled { posterior, progress }: Sampled, with_loo: bool) -> Self {
        let forecasts = (0..posterior.model.stocks.len()).map(|stock| forecasts(&posterior.stock(stock)));
        let (dic, dic_by_stock) = deviance::dic(posterior);
        let loo = with_loo.then(|| deviance::loo(posterior));
        let acceptance = acceptance(posterior, progress);
        Self {
            snapshot: posterior.snapshot(progress),
            status: status(posterior),
            acceptance,
            dic,
            dic_by_stock,
            loo,
            forecasts: forecasts.collect(),
            headlines: Vec::new(),
        }
    }

    /// Adds the headlines, if there are terms for their advice.
    pub(crate) fn with_headlines(self, Sampled { posterior, progress }: Sampled, terms: Option<&Terms>) -> Self {
        Self { headlines: terms.map(|terms| headlines(posterior, progress, terms)).unwrap_or_default(), ..self }
    }

    /// Returns `None` if the fit lacks the stock, or did not converge.
    pub(crate) fn of_stock(&self, stock: &str) -> Option<StockResults<'_>> {
        let at = self.position(stock).filter(|_| self.snapshot.progress.is_trusted())?;
        Some(StockResults {
            posterior: &self.snapshot.stocks[at],
            status: &self.status[at],
            verdict: &self.acceptance[at].verdict,
            dic: self.dic_by_stock[at],
            headlines: self.headlines.get(at),
        })
    }

    pub(crate) fn position(&self, stock: &str) -> Option<usize> {
        self.status.iter().position(|status| status.stock == stock)
    }
}
