//! One fit among many, as a study asks for it and as it is summed up.

use serde::{Deserialize, Serialize};

use super::deviance::{self, Dic, Loo};
use super::driver::Driver;
use super::retrospective;
use super::status::{StockStatus, status};
use crate::data::Dataset;
use crate::error::{Error, Result};
use crate::model::Settings;
use crate::posterior::{Run, Snapshot, median, psis};

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Case {
    pub label: String,
    pub settings: Settings,
    /// The last year that the fit may see.
    pub until: Option<i32>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Digest {
    pub snapshot: Snapshot,
    pub status: Vec<StockStatus>,
    pub dic: Dic,
    pub dic_by_stock: Vec<Dic>,
    pub loo: Option<Loo>,
    /// For each stock, each index with its median in the year after the last.
    pub forecasts: Vec<Vec<(String, f64)>>,
}

impl Case {
    pub(crate) fn new(label: impl Into<String>, settings: Settings) -> Self {
        Self { label: label.into(), settings, until: None }
    }

    pub(crate) fn driver(&self, data: &Dataset, ess: f64) -> Result<Driver<Run>> {
        let Some(until) = self.until else { return Driver::of_assessment(data, &self.settings, ess) };
        let (data, settings) = retrospective::peeled(data, &self.settings, until);
        Driver::of_assessment(&data, &settings, ess)
    }
}

impl Digest {
    pub(crate) fn new(run: &Run, with_loo: bool) -> Result<Self> {
        let (snapshot, posterior) =
            (run.snapshot().ok_or_else(|| Error::new("There are no draws yet."))?, run.posterior());
        let forecasts = posterior.model.stocks.iter().enumerate().map(|(stock, model)| {
            let (draws, last) = (posterior.stock(stock), model.years() - 1);
            let next = |at: usize| median(draws.iter().map(|draw| draw.q[at] * draw.expected_after(last)));
            model.indices.iter().enumerate().map(|(at, index)| (index.name.clone(), next(at))).collect()
        });
        let (dic, dic_by_stock) = deviance::dic(&posterior);
        let loo = with_loo.then(|| deviance::loo(&posterior));
        Ok(Self { snapshot, status: status(&posterior), dic, dic_by_stock, loo, forecasts: forecasts.collect() })
    }

    pub(crate) fn position(&self, stock: &str) -> Option<usize> {
        self.status.iter().position(|status| status.stock == stock)
    }
}

/// Each fit's weight among these, by DIC and by LOO.
pub(crate) fn model_weights(digests: &[Digest]) -> Vec<[f64; 2]> {
    let by = |score: fn(&Digest) -> f64| psis::model_weights(&digests.iter().map(score).collect::<Vec<_>>());
    let (dic, loo) = (by(|digest| -0.5 * digest.dic.dic), by(|digest| digest.loo.map_or(f64::NAN, |loo| loo.elpd)));
    dic.into_iter().zip(loo).map(<[f64; 2]>::from).collect()
}
