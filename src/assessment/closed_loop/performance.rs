//! How a rule performs, from running sums over the futures. Their size does not depend on how many there are.

use serde::{Deserialize, Serialize};

use super::operating_model::TrueYear;
use super::terms::RuleTest;
use crate::posterior::diagnostics::mean;
use crate::posterior::share;

/// The charts draw on the paths of so many futures.
const KEPT_PATHS: usize = 200;
const EARLY_YEARS: usize = 10;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Tally {
    pub futures: usize,
    /// The sum and the sum of squares of each score, in the order in which `add` lists them.
    sums: [[f64; 2]; 6],
    /// The number of futures under the limit, in each year from the first of advice on.
    under_limit: Vec<usize>,
    /// N/Nmsy and the catch of the first futures, in each year from the last of the real data on.
    pub paths: Vec<Vec<[f64; 2]>>,
}

/// A mean over the futures, with its Monte Carlo error.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Estimate {
    pub mean: f64,
    pub mcse: f64,
}

/// The mean of a score from 0 to 1, with a 95% interval for its value over endless futures.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Share {
    pub mean: f64,
    pub mcse: f64,
    pub lower: f64,
    pub upper: f64,
}

impl Share {
    /// Futures that all agree have no sample variance, however few they are. So the error and the interval are Agresti
    /// and Coull's, which add two scores of 0 and two of 1. The interval also has a continuity correction.
    fn new([sum, squares]: [f64; 2], count: f64) -> Self {
        let centre = (sum + 2.0) / (count + 4.0);
        let mcse = (((squares + 2.0) / (count + 4.0) - centre * centre) / (count + 4.0)).sqrt();
        let reach = 2.0 * mcse + 0.5 / (count + 4.0);
        let [lower, upper] = [centre - reach, centre + reach].map(|end| end.clamp(0.0, 1.0));
        Self { mean: sum / count, mcse, lower, upper }
    }
}

impl From<Share> for Estimate {
    fn from(Share { mean, mcse, .. }: Share) -> Self {
        Self { mean, mcse }
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Performance {
    /// The share of the years that are green.
    pub green: Share,
    /// The largest share of the futures that are under the limit in one year.
    pub under_limit: Share,
    pub ever_under_limit: Share,
    pub mean_catch: Estimate,
    pub early_catch: Estimate,
    /// The mean absolute change from one advice to the next, as a share of the mean advice.
    pub catch_change: Estimate,
    pub failed_refits: Estimate,
    /// The share of the futures that are under the limit before any rule has acted.
    pub under_limit_at_first: f64,
}

impl Tally {
    /// `from` is the position of the first year of advice among `years`.
    pub(super) fn add(
        &mut self,
        future: usize,
        years: &[TrueYear],
        from: usize,
        advices: &[f64],
        failed: f64,
        limit: f64,
    ) {
        let scored = &years[from..];
        let catches: Vec<f64> = scored.iter().map(|year| year.recorded_catch).collect();
        let changes: Vec<f64> = advices.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
        let scores = [
            share(scored.iter().map(|year| year.is_green)),
            f64::from(u8::from(scored.iter().any(|year| year.n_ratio < limit))),
            mean(&catches),
            mean(&catches[..EARLY_YEARS.min(catches.len())]),
            if changes.iter().any(|change| *change > 0.0) { mean(&changes) / mean(advices) } else { 0.0 },
            failed,
        ];
        let path = years.iter().map(|year| [year.n_ratio, year.recorded_catch]);
        self.merge(&Self {
            futures: 1,
            sums: scores.map(|score| [score, score * score]),
            under_limit: scored.iter().map(|year| usize::from(year.n_ratio < limit)).collect(),
            paths: (future < KEPT_PATHS).then(|| path.collect()).into_iter().collect(),
        });
    }

    fn merge(&mut self, other: &Self) {
        self.futures += other.futures;
        self.sums.as_flattened_mut().iter_mut().zip(other.sums.as_flattened()).for_each(|(sum, more)| *sum += more);
        self.under_limit.resize(other.under_limit.len(), 0);
        self.under_limit.iter_mut().zip(&other.under_limit).for_each(|(count, more)| *count += more);
        self.paths.extend_from_slice(&other.paths);
    }

    pub(crate) fn merged<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut whole = Self::default();
        parts.into_iter().for_each(|part| whole.merge(part));
        whole
    }

    pub(crate) fn performance(&self) -> Performance {
        let count = self.futures as f64;
        let estimate = |[sum, squares]: [f64; 2]| {
            let mean = sum / count;
            // What is left of a constant after rounding is no variance.
            let variance = Some(squares / count - mean * mean).filter(|it| *it > 1e-12 * mean * mean).unwrap_or(0.0);
            Estimate { mean, mcse: (variance / (count - 1.0).max(1.0)).sqrt() }
        };
        let [green, ever_under_limit, others @ ..] = self.sums;
        let [mean_catch, early_catch, catch_change, failed_refits] = others.map(estimate);
        let worst = self.under_limit.iter().copied().max().unwrap_or(0) as f64;
        Performance {
            green: Share::new(green, count),
            under_limit: Share::new([worst, worst], count),
            ever_under_limit: Share::new(ever_under_limit, count),
            mean_catch,
            early_catch,
            catch_change,
            failed_refits,
            under_limit_at_first: self.under_limit.first().map_or(0.0, |first| *first as f64 / count),
        }
    }
}

impl Performance {
    pub(crate) fn meets(&self, test: &RuleTest) -> bool {
        self.green.mean >= test.least_green && self.ever_under_limit.mean <= test.most_risk
    }

    /// Tells whether more futures could turn the verdict.
    pub(crate) fn is_close(&self, test: &RuleTest) -> bool {
        let meets_with = |green: f64, risk: f64| green >= test.least_green && risk <= test.most_risk;
        let (green, risk) = (self.green, self.ever_under_limit);
        meets_with(green.upper, risk.lower) != meets_with(green.lower, risk.upper)
    }

    /// Returns the estimates in the order of the columns of `shoal loop`.
    pub(crate) fn columns(&self) -> [Estimate; 7] {
        let Self { green, under_limit, ever_under_limit, mean_catch, early_catch, catch_change, failed_refits, .. } =
            *self;
        let [green, under_limit, ever_under_limit] = [green, under_limit, ever_under_limit].map(Estimate::from);
        [green, under_limit, ever_under_limit, mean_catch, early_catch, catch_change, failed_refits]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_futures_that_all_go_well_leave_the_verdict_open() {
        let is_close = |futures: usize| {
            let mut tally = Tally { futures, ..Tally::default() };
            tally.sums[0] = [futures as f64; 2];
            let found = tally.performance();
            assert!(found.meets(&RuleTest::default()));
            found.is_close(&RuleTest::default())
        };
        // A risk of 15% spares all of 12 futures one time in seven, and all of 40 one time in 700.
        assert_eq!([1, 4, 12, 40, 100].map(is_close), [true, true, true, false, false]);
    }

    #[test]
    fn the_interval_of_a_risk_holds_the_truth_at_least_95_times_in_100() {
        for futures in [4, 20, 100] {
            for risk in (1..50).map(|step| f64::from(step) / 100.0) {
                // The coverage is summed exactly over the binomial distribution.
                let (mut chance, mut coverage) = ((1.0 - risk).powi(futures), 0.0);
                for under in (0..=futures).map(f64::from) {
                    let Share { lower, upper, .. } = Share::new([under; 2], futures.into());
                    coverage += chance * f64::from((lower..=upper).contains(&risk));
                    chance *= (f64::from(futures) - under) / (under + 1.0) * risk / (1.0 - risk);
                }
                assert!(coverage >= 0.95, "{futures} futures, a risk of {risk}: {coverage}");
            }
        }
    }
}
