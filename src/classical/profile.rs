//! Profile likelihoods, and the intervals that they give.

use serde::{Deserialize, Serialize};

use super::search::{Optimum, Search};
use crate::error::Result;
use crate::math::Bracket;
use crate::math::simplex::{Minimum, Point, minimise};

/// 2 ln 6.82: the likelihood ratio at which a 95% interval ends.
pub(crate) const CUT: f64 = 3.839_7;
/// The curve is followed this far, so that a second optimum behind a low ridge is not missed.
const REACH: f64 = 12.0;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Profile {
    pub quantity: String,
    pub estimate: f64,
    /// Values in ascending order, each with its likelihood as a share of the greatest.
    pub points: Vec<[f64; 2]>,
    /// An end that is never reached is absent.
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

impl Profile {
    /// An open end is infinite.
    pub(crate) fn interval(&self) -> [f64; 2] {
        [self.lower.unwrap_or(f64::NEG_INFINITY), self.upper.unwrap_or(f64::INFINITY)]
    }
}

/// The ln of a held value, and the best that the other parameters can do with it.
type Held = (f64, Minimum);

#[derive(Clone, Copy)]
enum Holding {
    Coordinate(usize),
    Depletion,
}

impl Search {
    fn ln_depletion(&mut self, point: Point) -> f64 {
        self.optimum(point).values.depletion.ln()
    }

    fn hold(&mut self, holding: Holding, ln_value: f64, start: Point) -> Held {
        let Holding::Coordinate(i) = holding else {
            let steps = self.steps(Some(1));
            let deviance = |[ln_r, _, ln_p]: Point| {
                let ln_k = self.at_depletion(self.inside([ln_r, 0.0, ln_p]), 1, ln_value.exp())[1];
                let deviance = self.deviance([ln_r, ln_k, ln_p]);
                // Some depletions cannot be reached at all. A smaller miss is the rounding of K, grown over the years.
                let last = self.likelihood.n[self.likelihood.n.len() - 1].max(1e-300);
                deviance + 1e4 * ((last.ln() - ln_k - ln_value).abs() - 1e-3).max(0.0)
            };
            // With depletion held there is no ridge, so r and p need few digits.
            return (ln_value, minimise(deviance, start, steps, 1e-5));
        };
        // Moved alone, a parameter falls off the ridge. So another makes up for it, to the same depletion.
        let depletion = self.optimum(start).values.depletion;
        let mut alone = start;
        alone[i] = ln_value;
        let on_ridge = self.at_depletion(alone, if i == 1 { 0 } else { 1 }, depletion);
        let start = if self.deviance(on_ridge) < self.deviance(alone) { on_ridge } else { alone };
        (ln_value, self.descend(start, Some(i)))
    }

    /// Follows the profile outwards from an optimum, in steps that shrink where it is steep.
    fn walk(&mut self, holding: Holding, from: Held, limit: f64, best: f64) -> Vec<Held> {
        let mut last = from;
        let mut step = 0.01_f64.copysign(limit - from.0);
        let mut found = Vec::new();
        while last.0 != limit && last.1.value < best + REACH {
            let ln_value = if (limit - last.0).abs() < step.abs() { limit } else { last.0 + step };
            let next = self.hold(holding, ln_value, last.1.at);
            let change = (next.1.value - last.1.value).abs();
            if change > 1.5 && step.abs() > 2e-3 {
                step *= 0.3;
                continue;
            }
            step = (step * if change < 0.25 { 1.4 } else { 1.0 }).clamp(-0.2, 0.2);
            found.push(next);
            last = next;
        }
        found
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Estimate {
    pub optimum: Optimum,
    /// The year in which the optimum's track begins.
    pub first_year: i32,
    /// The profiles of r, K, depletion and, if it is estimated, initial depletion.
    pub profiles: Vec<Profile>,
    /// What of the data had no say.
    pub unused: Option<String>,
    /// Why the estimates are not to be relied on, if they are not.
    pub warning: Option<String>,
}

pub(crate) fn estimate(search: &mut Search) -> Result<Estimate> {
    let optima = search.optima()?;
    let optimum = search.optimum(optima[0].at);
    let at_limit = "r or K lies at an end of the search. The data do not bound it, so do not rely on the estimate.";
    Ok(Estimate {
        warning: optimum.at_limit.then(|| at_limit.into()),
        optimum,
        first_year: search.first_year,
        profiles: profiles(search, &optima),
        unused: search.unused.clone(),
    })
}

fn profiles(search: &mut Search, optima: &[Minimum]) -> Vec<Profile> {
    let mut all = vec![("r", Holding::Coordinate(0)), ("K", Holding::Coordinate(1)), ("depletion", Holding::Depletion)];
    all.extend(search.likelihood.initial_depletion.is_none().then_some(("initial_depletion", Holding::Coordinate(2))));
    all.into_iter().map(|(quantity, holding)| profile(search, optima, quantity, holding)).collect()
}

fn profile(search: &mut Search, optima: &[Minimum], quantity: &str, holding: Holding) -> Profile {
    let best = optima[0].value;
    let mut held = |optimum: &Minimum| match holding {
        Holding::Coordinate(i) => ((optimum.at[i], *optimum), search.limits[i]),
        Holding::Depletion => ((search.ln_depletion(optimum.at), *optimum), (1e-4_f64.ln(), 0.995_f64.ln())),
    };
    let starts: Vec<_> = optima.iter().take(3).filter(|optimum| optimum.value < best + CUT).map(&mut held).collect();
    let mut curve: Vec<Held> = Vec::new();
    for &(start, (low, high)) in &starts {
        // Another optimum extends the curve where the first does not reach, or does worse.
        let mut own: Vec<Held> = [low.min(start.0), high.max(start.0)]
            .into_iter()
            .flat_map(|limit| search.walk(holding, start, limit, best))
            .chain([start])
            .collect();
        own.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_beaten = |point: &Held, by: &[Held]| height(by, point.0).is_some_and(|other| other < point.1.value);
        let unbeaten: Vec<Held> = own.iter().filter(|point| !is_beaten(point, &curve)).copied().collect();
        curve.retain(|point| !is_beaten(point, &own));
        curve.extend(unbeaten);
        curve.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    let is_within = |point: &Held| point.1.value <= best + CUT;
    let mut end = |(inside, Minimum { mut at, .. }): Held, (outside, _): Held| {
        let holds = |ln_value| {
            let held = search.hold(holding, ln_value, at);
            is_within(&held).then(|| at = held.1.at).is_some()
        };
        Bracket { inside, outside }.halved(10, holds).inside.exp()
    };
    let (first, last) = (curve.iter().position(is_within), curve.iter().rposition(is_within));
    Profile {
        quantity: quantity.into(),
        estimate: starts[0].0.0.exp(),
        lower: first.filter(|first| *first > 0).map(|first| end(curve[first], curve[first - 1])),
        upper: last.filter(|last| last + 1 < curve.len()).map(|last| end(curve[last], curve[last + 1])),
        points: curve
            .iter()
            .map(|(ln_value, minimum)| [ln_value.exp(), (0.5 * (best - minimum.value)).exp()])
            .collect(),
    }
}

/// The deviance of a sorted curve at some value within it.
fn height(curve: &[Held], ln_value: f64) -> Option<f64> {
    let pair = curve.windows(2).find(|pair| (pair[0].0..=pair[1].0).contains(&ln_value))?;
    Some(pair[0].1.value + (pair[1].1.value - pair[0].1.value) * (ln_value - pair[0].0) / (pair[1].0 - pair[0].0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Estimator, Example};

    fn scalloped(estimator: &Estimator) -> Search {
        let example = Example::named("scalloped-hammerhead").unwrap();
        Search::of_stock(example.data(), example.settings(), estimator, "Scalloped hammerhead").unwrap()
    }

    #[test]
    fn the_intervals_span_what_a_fine_grid_finds_within_the_cut() {
        let mut search = scalloped(&Estimator::default());
        let found = estimate(&mut search).unwrap();
        let mut spans = [(f64::INFINITY, 0.0_f64); 3];
        for r in (1..1400).map(|i| 0.001 * f64::from(i)) {
            // At a high r the likelihood is a thin ridge just above the K at which the stock collapses.
            let alive = Bracket { inside: 1000.0, outside: 10.0 }
                .halved(50, |k| search.likelihood.run(r, k, 1.0).is_none())
                .inside;
            for k in (0..2500).map(|j| alive + 1e-8 * 1.01_f64.powi(j)) {
                if search.likelihood.deviance(r, k, 1.0) < found.optimum.deviance + 2.0 * 6.82_f64.ln() {
                    let values = [r, k, search.likelihood.n[24] / k];
                    spans = std::array::from_fn(|at| (spans[at].0.min(values[at]), spans[at].1.max(values[at])));
                }
            }
        }
        for (profile, (low, high)) in found.profiles.iter().zip(spans) {
            assert!(
                (profile.lower.unwrap() / low - 1.0).abs() < 0.015
                    && (profile.upper.unwrap() / high - 1.0).abs() < 0.015,
                "{profile:?} {low} {high}"
            );
        }
    }

    #[test]
    fn an_end_that_is_never_reached_is_open() {
        let found = estimate(&mut scalloped(&Estimator::default().with_initial_depletion(None))).unwrap();
        assert_eq!((&*found.profiles[3].quantity, found.profiles[3].upper), ("initial_depletion", None));
    }
}
