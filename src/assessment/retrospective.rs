//! What the assessment would have said in earlier years, and how well it would have forecast the next index.

use serde::{Deserialize, Serialize};

use super::status::YearStatus;
use super::study::{Case, FitResults};
use crate::data::{Dataset, Index, Stock};
use crate::model::{Scope, Settings};
use crate::posterior::diagnostics::mean;

/// The whole series, and then one calendar year less each time, as long as a stock can be fitted.
pub(crate) fn cases(data: &Dataset, settings: &Settings, peels: usize) -> Vec<Case> {
    let stocks = settings.stocks_in_use(data);
    let last = stocks.iter().map(Stock::last_year).max().unwrap_or(0);
    let is_possible =
        |peel: &i32| *peel == 0 || stocks.iter().any(|stock| settings.known_until(stock, Some(last - peel)).is_some());
    let peel = |peel: i32| Case {
        scope: Scope { until: (peel > 0).then_some(last - peel), ..Scope::default() },
        ..Case::new((last - peel).to_string(), settings.clone())
    };
    (0..=peels as i32).take_while(is_possible).map(peel).collect()
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Retrospective {
    /// Those that took a year from this stock.
    pub peels: usize,
    /// Mohn's rho of N, N/Nmsy and F/Fmsy.
    pub rho: [f64; 3],
    pub hindcasts: Vec<Hindcast>,
    /// Why a figure is missing.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Hindcast {
    pub index: String,
    pub forecasts: usize,
    /// Absent where repeating the last observation is never wrong.
    pub mase: Option<f64>,
}

/// `fits` has the whole fit first. A peel that did not converge is left out.
pub(crate) fn retrospective(stock: &Stock, fits: &[FitResults]) -> Option<Retrospective> {
    let (whole, peels) = fits.split_first()?;
    let whole = &whole.status[whole.position(&stock.name)?].years;
    let peels: Vec<(&YearStatus, &[(String, f64)])> = peels
        .iter()
        .filter(|results| results.snapshot.progress.is_trusted())
        .filter_map(|results| {
            results
                .position(&stock.name)
                .and_then(|at| Some((results.status[at].years.last()?, &results.forecasts[at][..])))
        })
        .filter(|(last, _)| last.year < stock.last_year())
        .collect();
    let rho = |of: fn(&YearStatus) -> f64| {
        mohns_rho(peels.iter().map(|(last, _)| (of(last), of(&whole[(last.year - stock.first_year) as usize]))))
    };
    let hindcast = |index: &Index| {
        let forecast = |(last, forecasts): &(&YearStatus, &[(String, f64)])| {
            forecasts.iter().find(|(name, _)| *name == index.name).map(|(_, value)| (last.year + 1, *value))
        };
        mase(index, peels.iter().filter_map(forecast))
    };
    let rho = [rho(|year| year.n.median), rho(|year| year.n_ratio.median), rho(|year| year.f_ratio.median)];
    let name = &stock.name;
    let hindcasts: Vec<Hindcast> = stock.indices.iter().filter_map(hindcast).collect();
    let flat = hindcasts.iter().filter(|hindcast| hindcast.mase.is_none()).map(|Hindcast { index, .. }| {
        format!(
            "{index} of {name} does not change in the peeled years, so it has no MASE: repeating it is never wrong."
        )
    });
    let no_rho = if peels.is_empty() {
        Some(format!("{name} has no Mohn's rho: no peel that converged took a year from it."))
    } else {
        rho[2].is_nan().then(|| format!("{name} has no Mohn's rho of F/Fmsy: the peels end in years without a catch."))
    };
    Some(Retrospective { peels: peels.len(), rho, notes: no_rho.into_iter().chain(flat).collect(), hindcasts })
}

/// From each peel's last estimate, with the whole fit's for that year. A year without catch has no F to compare.
fn mohns_rho(pairs: impl Iterator<Item = (f64, f64)>) -> f64 {
    mean(&pairs.filter(|(_, whole)| *whole > 0.0).map(|(peel, whole)| peel / whole - 1.0).collect::<Vec<_>>())
}

/// The forecasts' mean absolute error in logarithms, over that of repeating the last observation.
fn mase(index: &Index, forecasts: impl Iterator<Item = (i32, f64)>) -> Option<Hindcast> {
    let errors = forecasts.filter_map(|(year, forecast)| {
        let pair = index.observations.windows(2).find(|pair| pair[1].year == year)?;
        Some(((pair[1].value / forecast).ln().abs(), (pair[1].value / pair[0].value).ln().abs()))
    });
    let (ours, naive): (Vec<f64>, Vec<f64>) = errors.unzip();
    (!ours.is_empty()).then(|| Hindcast {
        index: index.name.clone(),
        forecasts: ours.len(),
        mase: (mean(&naive) > 0.0).then(|| mean(&ours) / mean(&naive)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Observation;
    use crate::model::Model;

    #[test]
    fn mohn_s_rho_is_the_mean_relative_difference() {
        assert!((mohns_rho([(120.0, 100.0), (45.0, 50.0), (0.0, 0.0), (60.0, 40.0)].into_iter()) - 0.2).abs() < 1e-12);
    }

    #[test]
    fn mase_of_a_worked_case() {
        let observations = [(2000, 1.0), (2002, 4.0), (2003, 2.0)].map(|(year, value)| Observation {
            year,
            value,
            se: None,
            timing: 0.0,
        });
        let index = Index { name: "A".into(), observations: observations.into() };
        // Off by ln 2 and 0, where the last observation is off by ln 4 and ln 2. 2001 was not observed.
        let found = mase(&index, [(2001, 9.0), (2002, 2.0), (2003, 2.0)].into_iter()).unwrap();
        assert!(found.forecasts == 2 && (found.mase.unwrap() - 1.0 / 3.0).abs() < 1e-12);
    }

    #[test]
    fn peels_go_by_calendar_year_and_keep_the_priors() {
        let table = "stock,year,catch,cpue\nA,2000,1,1\nA,2001,2,1\nA,2002,9,1\nB,1999,1,1\nB,2000,1,1\nC,2002,1,1\n";
        let data = Dataset::from_csv("table", table).unwrap();
        let settings = Settings::new(Model::M3);
        let [whole, peel] = [0, 1].map(|at| cases(&data, &settings, 1)[at].model(&data).unwrap());
        assert_eq!(peel.stocks.iter().map(|stock| &stock.catch[..]).collect::<Vec<_>>(), [[1.0, 2.0], [1.0, 1.0]]);
        // The peel has lost the largest catch, from which both bounds of K follow.
        assert_eq!((peel.stocks[0].k, peel.k_mean), (whole.stocks[0].k, whole.k_mean));
    }
}
