//! The search for the best path, and what follows from it.

use serde::{Deserialize, Serialize};

use super::likelihood::{Estimator, Likelihood};
use crate::assessment::status::Standing;
use crate::data::{Dataset, Stock};
use crate::error::{Error, Result};
use crate::math::Bracket;
use crate::math::simplex::{Minimum, Point, minimise};
use crate::model::Settings;

/// The search over ln r, ln K and ln p.
#[derive(Debug, Clone)]
pub(crate) struct Search {
    pub likelihood: Likelihood,
    pub first_year: i32,
    pub(super) unused: Option<String>,
    pub(super) limits: [(f64, f64); 3],
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Optimum {
    pub values: Estimates<f64>,
    /// -2 ln likelihood, on the log scale.
    pub deviance: f64,
    pub aicc: f64,
    pub track: Vec<YearEstimate>,
    /// Whether r or K lies at an end of the search, so that the data do not bound it.
    pub at_limit: bool,
}

/// Status is that of the last year.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Estimates<Value> {
    pub r: Value,
    pub k: Value,
    pub initial_depletion: Value,
    pub depletion: Value,
    pub msy: Value,
    pub n_msy: Value,
    pub f_msy: Value,
    pub n_ratio: Value,
    pub f_ratio: Value,
}

impl<Value> Estimates<Value> {
    /// Returns the values with their names in tables.
    pub(crate) fn named(self) -> [(&'static str, Value); 9] {
        [
            ("r", self.r),
            ("K", self.k),
            ("initial_depletion", self.initial_depletion),
            ("depletion", self.depletion),
            ("MSY", self.msy),
            ("Nmsy", self.n_msy),
            ("Fmsy", self.f_msy),
            ("N_over_Nmsy", self.n_ratio),
            ("F_over_Fmsy", self.f_ratio),
        ]
    }
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct YearEstimate {
    pub n: f64,
    pub n_ratio: f64,
    pub f_ratio: f64,
}

impl Search {
    pub(crate) fn new(stock: &Stock, settings: &Settings, estimator: &Estimator) -> Result<Self> {
        let likelihood = Likelihood::new(stock, settings.production, estimator)?;
        let largest = stock.largest_catch();
        let p = likelihood.initial_depletion.map_or((0.01, 1.0), |p| (p, p));
        // Above r = 1.5 lie chaotic false optima.
        let limits = [(1e-4, 1.5), (largest, 1e4 * largest), p].map(|(low, high): (f64, f64)| (low.ln(), high.ln()));
        let points = || stock.indices.iter().flat_map(|index| &index.observations);
        let errors = points().any(|point| point.se.is_some()).then(|| {
            format!("The standard errors (SEs or CVs) of {} are not used: these fits estimate the error from the residuals alone.", stock.name)
        });
        let timings = points().any(|point| point.timing > 0.0).then(|| {
            format!(
                "The timing of the indices of {} is not used: these fits take each at the start of its year.",
                stock.name
            )
        });
        let unused = errors.into_iter().chain(timings).reduce(|first, second| format!("{first} {second}"));
        Ok(Self { likelihood, first_year: stock.first_year, unused, limits })
    }

    pub(crate) fn of_stock(data: &Dataset, settings: &Settings, estimator: &Estimator, name: &str) -> Result<Self> {
        let stock = super::in_use::stocks_in_use(data, settings)
            .into_iter()
            .find(|stock| stock.name == name && !stock.catch.is_empty());
        Self::new(
            &stock.ok_or_else(|| Error::new(format!("{name} is not in the fit. Switch it on.")))?,
            settings,
            estimator,
        )
    }

    pub(super) fn inside(&self, point: Point) -> Point {
        std::array::from_fn(|i| point[i].clamp(self.limits[i].0, self.limits[i].1))
    }

    /// Outside the limits, that of the nearest point inside, with a slope back to it.
    pub(super) fn deviance(&mut self, point: Point) -> f64 {
        let inside = self.inside(point);
        let [r, k, p] = inside.map(crate::math::elementary::exp);
        self.likelihood.deviance(r, k, p) + (0..3).map(|i| (point[i] - inside[i]).powi(2)).sum::<f64>()
    }

    /// A first step for each coordinate that is estimated, but for the one held.
    pub(super) fn steps(&self, held: Option<usize>) -> Point {
        std::array::from_fn(|i| {
            if Some(i) == held || self.limits[i].0 == self.limits[i].1 { 0.0 } else { [0.1, 0.05, -0.1][i] }
        })
    }

    pub(super) fn descend(&mut self, start: Point, held: Option<usize>) -> Minimum {
        let steps = self.steps(held);
        // In a long series of a depleted stock, the ridge in r and K can be as thin as the rounding of ln K.
        let found = minimise(|point| self.deviance(point), start, steps, 4e-15);
        Minimum { at: self.inside(found.at), ..found }
    }

    /// The point with its r or its K changed, by bisection, so that the path ends at this depletion.
    pub(super) fn at_depletion(&mut self, mut point: Point, coordinate: usize, depletion: f64) -> Point {
        let (inside, outside) = self.limits[coordinate];
        let ends_lower = |ln_value| {
            point[coordinate] = ln_value;
            let [r, k, p] = point.map(crate::math::elementary::exp);
            self.likelihood.run(r, k, p).is_some() || self.likelihood.n[self.likelihood.n.len() - 1] < depletion * k
        };
        point[coordinate] = Bracket { inside, outside }.halved(45, ends_lower).outside;
        point
    }

    /// The local optima, the best first. Starts are spread over r and depletion, since K alone is a thin ridge.
    pub(crate) fn optima(&mut self) -> Result<Vec<Minimum>> {
        let (least_p, most_p) = self.limits[2];
        let mut found = Vec::new();
        for ln_p in [most_p, most_p - 0.7, most_p - 1.6].into_iter().filter(|ln_p| *ln_p >= least_p) {
            for ln_r in [0.01, 0.04, 0.1, 0.2, 0.35, 0.55, 0.8, 1.2].map(f64::ln) {
                let starts = [0.02, 0.06, 0.12, 0.2, 0.35, 0.5, 0.7, 0.9, 0.98].map(|depletion| {
                    let point = self.at_depletion([ln_r, 0.0, ln_p], 1, depletion);
                    (self.deviance(point), point)
                });
                found.extend(
                    starts.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, start)| self.descend(start, None)),
                );
            }
        }
        found.retain(|minimum| minimum.value < Likelihood::COLLAPSED);
        found.sort_by(|a, b| a.value.total_cmp(&b.value));
        found.dedup_by(|next, earlier| next.value - earlier.value < 1e-3);
        if found.is_empty() {
            Err(Error::new("No path survives these catches. Check them, or raise the initial depletion."))
        } else {
            Ok(found)
        }
    }

    pub(crate) fn optimum(&mut self, point: Point) -> Optimum {
        let deviance = self.deviance(point);
        let [r, k, p] = point.map(f64::exp);
        let Likelihood { curve, n, catch, .. } = &self.likelihood;
        let year = |(&n, &catch): (&f64, &f64)| {
            let Standing { n_ratio, f_ratio, .. } = Standing::new(*curve, r, k, n, catch);
            YearEstimate { n, n_ratio, f_ratio }
        };
        let track: Vec<YearEstimate> = n.iter().zip(catch).map(year).collect();
        let YearEstimate { n: last, n_ratio, f_ratio } = track[track.len() - 1];
        let parameters = self.likelihood.parameters() as f64;
        let spare = self.likelihood.observations() as f64 - parameters - 1.0;
        Optimum {
            values: Estimates {
                r,
                k,
                initial_depletion: p,
                depletion: last / k,
                msy: curve.msy(r, k),
                n_msy: curve.n_msy(k),
                f_msy: curve.f_msy(r),
                n_ratio,
                f_ratio,
            },
            deviance,
            aicc: deviance + 2.0 * parameters * (1.0 + (parameters + 1.0) / spare),
            track,
            at_limit: (0..2).any(|i| (point[i] - self.limits[i].0).min(self.limits[i].1 - point[i]) < 0.02),
        }
    }
}
