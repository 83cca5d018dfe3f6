//! What the assessment would have said in earlier years, and how well it would have forecast the next index.

use serde::Serialize;

use super::digest::{Case, Digest};
use super::status::YearStatus;
use crate::data::{Dataset, Index, Stock};
use crate::model::Settings;
use crate::model::settings::{Abundance, KPrior, StockPriors};
use crate::posterior::diagnostics::mean;

/// The whole series, and then one calendar year less each time.
pub(crate) fn cases(data: &Dataset, settings: &Settings, peels: usize) -> Vec<Case> {
    let last = settings.stocks_in_use(data).iter().map(Stock::last_year).max().unwrap_or(0);
    let peel = |peel: i32| Case {
        until: (peel > 0).then_some(last - peel),
        ..Case::new((last - peel).to_string(), settings.clone())
    };
    (0..=peels as i32).map(peel).collect()
}

/// Priors that are multiples of the largest catch keep the values that the whole series gives them.
pub(super) fn peeled(data: &Dataset, settings: &Settings, until: i32) -> (Dataset, Settings) {
    let (mut stocks, mut settings) = (settings.stocks_in_use(data), settings.clone());
    let pinned = |k: KPrior, largest: f64| {
        let [max, median] = [k.max, k.median].map(|bound| Abundance { value: bound.resolve(largest), relative: false });
        KPrior { max, median, ..k }
    };
    let priors = &mut settings.priors;
    let own_priors = stocks.iter().map(|stock| {
        let own = priors.stocks.iter().find(|own| own.stock == stock.name);
        let k = pinned(own.and_then(|own| own.k).unwrap_or(priors.k), stock.largest_catch());
        StockPriors {
            stock: stock.name.clone(),
            r: own.and_then(|own| own.r),
            k: Some(k),
            p: own.and_then(|own| own.p),
        }
    });
    let largest = stocks.iter().map(Stock::largest_catch).fold(0.0, f64::max);
    (priors.stocks, priors.k, priors.k_mean_min) =
        (own_priors.collect(), pinned(priors.k, largest), priors.k_mean_min.or(Some(largest)));
    for stock in &mut stocks {
        stock.catch.truncate((until + 1 - stock.first_year).max(0) as usize);
        stock.indices.iter_mut().for_each(|index| index.observations.retain(|point| point.year <= until));
        stock.indices.retain(|index| !index.observations.is_empty());
    }
    // A stock that had no data yet would not have been assessed.
    stocks.retain(|stock| !stock.indices.is_empty() && stock.largest_catch() > 0.0);
    (Dataset { stocks }, settings)
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Retrospective {
    /// Those that took a year from this stock.
    pub peels: usize,
    /// Mohn's rho of N, N/Nmsy and F/Fmsy.
    pub rho: [f64; 3],
    pub hindcasts: Vec<Hindcast>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Hindcast {
    pub index: String,
    pub forecasts: usize,
    pub mase: f64,
}

/// `digests` has the whole fit first. A peel that did not converge is left out.
pub(crate) fn retrospective(stock: &Stock, digests: &[Digest]) -> Option<Retrospective> {
    let (whole, peels) = digests.split_first()?;
    let whole = &whole.status[whole.position(&stock.name)?].years;
    let peels: Vec<(&YearStatus, &[(String, f64)])> = peels
        .iter()
        .filter(|digest| digest.snapshot.progress.is_trusted())
        .filter_map(|digest| {
            digest
                .position(&stock.name)
                .and_then(|at| Some((digest.status[at].years.last()?, &digest.forecasts[at][..])))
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
    Some(Retrospective {
        peels: peels.len(),
        rho: [rho(|year| year.n[2]), rho(|year| year.n_ratio[2]), rho(|year| year.f_ratio[2])],
        hindcasts: stock.indices.iter().filter_map(hindcast).collect(),
    })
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
        mase: mean(&ours) / mean(&naive),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Observation;
    use crate::model::{Assessment, Model};

    #[test]
    fn mohn_s_rho_is_the_mean_relative_difference() {
        assert!((mohns_rho([(120.0, 100.0), (45.0, 50.0), (0.0, 0.0), (60.0, 40.0)].into_iter()) - 0.2).abs() < 1e-12);
    }

    #[test]
    fn mase_of_a_worked_case() {
        let observations =
            [(2000, 1.0), (2002, 4.0), (2003, 2.0)].map(|(year, value)| Observation { year, value, se: None });
        let index = Index { name: "A".into(), observations: observations.into() };
        // Off by ln 2 and 0, where the last observation is off by ln 4 and ln 2. 2001 was not observed.
        let found = mase(&index, [(2001, 9.0), (2002, 2.0), (2003, 2.0)].into_iter()).unwrap();
        assert!(found.forecasts == 2 && (found.mase - 1.0 / 3.0).abs() < 1e-12);
    }

    #[test]
    fn peels_go_by_calendar_year_and_keep_the_priors() {
        let table = "stock,year,catch,cpue\nA,2000,1,1\nA,2001,2,1\nA,2002,9,1\nB,1999,1,1\nB,2000,1,1\nC,2002,1,1\n";
        let (data, settings) = (Dataset::from_csv("table", table).unwrap(), Settings::new(Model::M2));
        let (short, pinned) = peeled(&data, &settings, cases(&data, &settings, 1)[1].until.unwrap());
        assert_eq!(short.stocks.iter().map(Stock::last_year).collect::<Vec<_>>(), [2001, 2000]);
        let k = |data, settings| Assessment::new(data, settings).unwrap().stocks[0].k;
        assert_eq!(
            (k(&short, &pinned).family, k(&short, &pinned).upper),
            (k(&data, &settings).family, k(&data, &settings).upper)
        );
    }
}
