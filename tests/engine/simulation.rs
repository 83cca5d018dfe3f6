//! Draws parameters and data from the priors. Written from the model's equations,
//! and sharing no code with the library, so that an error there does not cancel here.

use std::collections::HashMap;
use std::fmt::Write;

use rand::RngExt;
use rand_distr::{Gamma, StandardNormal};
use rand_pcg::Pcg64;

#[derive(Clone, Copy, Debug)]
pub enum Law {
    Normal(f64, f64),
    Uniform(f64, f64),
    LogUniform(f64, f64),
    /// Median and sd of the logarithm.
    Lognormal(f64, f64),
    InverseGamma(f64, f64),
    Fixed(f64),
}

impl Law {
    pub fn draw(self, rng: &mut Pcg64) -> f64 {
        match self {
            Law::Normal(mean, sd) => mean + sd * rng.sample::<f64, _>(StandardNormal),
            Law::Uniform(min, max) => rng.random_range(min..max),
            Law::LogUniform(min, max) => rng.random_range(min.ln()..max.ln()).exp(),
            Law::Lognormal(median, sd) => median * Law::Normal(0.0, sd).draw(rng).exp(),
            Law::InverseGamma(shape, scale) => 1.0 / rng.sample(Gamma::new(shape, 1.0 / scale).unwrap()),
            Law::Fixed(value) => value,
        }
    }

    fn between(self, min: f64, max: f64, rng: &mut Pcg64) -> f64 {
        std::iter::repeat_with(|| self.draw(rng)).find(|value| (min..max).contains(value)).unwrap()
    }
}

pub struct Design {
    pub name: String,
    pub catch: Vec<f64>,
    /// Each survey's name and its years, counted from 0.
    pub surveys: Vec<(String, Vec<usize>)>,
}

#[derive(Default)]
pub struct Options {
    /// The log-sd, and whether the catch is under-reported.
    pub catch_error: (f64, bool),
    pub shape_sd: f64,
    pub timing: f64,
    /// Each quantity with its year, counted from 0. Its median is drawn about the truth, as an observation would be.
    pub status: Vec<(&'static str, usize)>,
}

const STATUS_SD: f64 = 0.3;

/// One draw from the priors.
#[derive(Default)]
pub struct Simulated {
    /// By stock and quantity, named as in a fit's summaries.
    pub truth: Vec<(String, String, f64)>,
    pub table: String,
    /// As the settings store them.
    pub status_priors: Vec<serde_json::Value>,
}

pub struct World {
    pub options: Options,
    pub stocks: Vec<Design>,
    /// Whether r, K and q are pooled.
    pub pooled: [bool; 3],
    /// Whether a pooled r is lognormal about its group's, and not normal.
    pub pools_ln_r: bool,
    /// Pella-Tomlinson's m.
    pub shape: f64,
    pub r: Law,
    /// The shape of K, given the largest catch and the upper bound.
    pub k: fn(f64, f64) -> Law,
    pub k_max: f64,
    pub k_mean_min: f64,
    pub cv: Law,
    pub p: Law,
    pub process_variance: Law,
    pub index_variance: Law,
    pub q: Law,
    /// With this fixed sd, observations also get SEs.
    pub fixed_sd: Option<f64>,
}

impl World {
    /// Everything is drawn afresh when a path collapses.
    pub fn simulate(&self, rng: &mut Pcg64) -> Simulated {
        std::iter::repeat_with(|| self.attempt(rng)).flatten().next().unwrap()
    }

    fn attempt(&self, rng: &mut Pcg64) -> Option<Simulated> {
        let [pools_r, pools_k, pools_q] = self.pooled;
        let (r_mean, k_mean) = (self.r.draw(rng), Law::Uniform(self.k_mean_min, self.k_max).draw(rng));
        let cv = [(); 3].map(|()| self.cv.draw(rng));
        let Simulated { mut truth, mut status_priors, .. } = Simulated::default();
        let Options { catch_error: (catch_sd, is_under_reported), shape_sd, timing, .. } = self.options;
        let mut note = |stock: &str, quantity: &str, value: f64| truth.push((stock.into(), quantity.into(), value));
        for (pooled, name, value) in [
            (pools_r, "r_mean", r_mean),
            (pools_r, "r_cv", cv[0]),
            (pools_k, "K_mean", k_mean),
            (pools_k, "K_cv", cv[1]),
            (pools_q, "q_cv", cv[2]),
        ] {
            if pooled {
                note("", name, value);
            }
        }
        let mut q_means = HashMap::new();
        let mut table = String::from("stock,series,year,value,se\n");
        for stock in &self.stocks {
            let k_min = stock.catch.iter().copied().fold(0.0, f64::max);
            let r = match (pools_r, self.pools_ln_r) {
                (true, true) => Law::Lognormal(r_mean, (1.0 + cv[0] * cv[0]).ln().sqrt()),
                (true, false) => Law::Normal(r_mean, cv[0] * r_mean.abs()),
                (false, _) => self.r,
            }
            .draw(rng);
            let top = if pools_k {
                Law::Normal(k_mean, cv[1] * k_mean).between(k_min, f64::INFINITY, rng)
            } else {
                self.k_max
            };
            let k = (self.k)(k_min, top).between(k_min, top, rng);
            let (p, variance) = (self.p.draw(rng), self.process_variance.draw(rng));
            let mut error = |sd: f64| if sd > 0.0 { Law::Normal(0.0, sd).draw(rng) } else { 0.0 };
            let m = self.shape * error(shape_sd).exp();
            let sign = |error: f64| if is_under_reported { error.abs() } else { error };
            let catches: Vec<f64> = stock.catch.iter().map(|catch| catch * sign(error(catch_sd)).exp()).collect();
            let path = self.path(&catches, [r, k, m], p, variance, rng)?;
            for &(quantity, year) in &self.options.status {
                let value = match quantity {
                    "depletion" => path[year] / k,
                    "n_over_nmsy" => path[year] / k / m.powf(1.0 / (1.0 - m)),
                    _ => catches[year] / path[year] / (r / m),
                };
                let median = Law::Lognormal(value, STATUS_SD).draw(rng);
                status_priors.push(serde_json::json!(
                    {"stock": stock.name, "quantity": quantity, "year": 1981 + year, "median": median, "sd": STATUS_SD}
                ));
            }
            for (name, value) in [
                ("r", r),
                ("K", k),
                ("depletion", path[catches.len() - 1] / k),
                ("shape", m),
                ("process_variance", variance),
                ("initial_depletion", p),
            ] {
                note(&stock.name, name, value);
            }
            for (year, catch) in stock.catch.iter().enumerate() {
                writeln!(table, "{},catch,{},{catch},", stock.name, 1981 + year).unwrap();
            }
            for (survey, years) in &stock.surveys {
                let users = self.stocks.iter().filter(|other| other.surveys.iter().any(|(name, _)| name == survey));
                let q = if pools_q && users.count() > 1 {
                    let mean = *q_means.entry(survey).or_insert_with(|| {
                        let mean = self.q.draw(rng);
                        note("", &format!("q_mean[{survey}]"), mean);
                        mean
                    });
                    Law::Normal(mean, cv[2] * mean).between(0.0, f64::INFINITY, rng)
                } else {
                    self.q.draw(rng)
                };
                let variance = self.index_variance.draw(rng);
                note(&stock.name, &format!("q[{survey}]"), q);
                note(&stock.name, &format!("index_variance[{survey}]"), variance);
                for &year in years {
                    let se = self.fixed_sd.map(|_| 0.05 * (1 + year % 5) as f64);
                    let known = se.zip(self.fixed_sd).map_or(0.0, |(se, fixed)| se * se + fixed * fixed);
                    let seen = if timing > 0.0 {
                        path[year].powf(1.0 - timing) * path[year + 1].powf(timing)
                    } else {
                        path[year]
                    };
                    let value = Law::Lognormal(q * seen, (variance + known).sqrt()).draw(rng);
                    // With r < 0 a stock above K explodes. Selecting on the data alone leaves the ranks uniform.
                    if value > 1e9 {
                        return None;
                    }
                    writeln!(
                        table,
                        "{},{survey},{},{value},{}",
                        stock.name,
                        (1981 + year) as f64 + timing,
                        se.map_or(String::new(), |se| se.to_string())
                    )
                    .unwrap();
                }
            }
        }
        Some(Simulated { truth, table, status_priors })
    }

    fn path(&self, catches: &[f64], [r, k, m]: [f64; 3], p: f64, variance: f64, rng: &mut Pcg64) -> Option<Vec<f64>> {
        let mut expected = p * k;
        let step = |catch: &f64| {
            let n = (expected > 0.0 && expected.is_finite())
                .then(|| Law::Lognormal(expected, variance.sqrt()).draw(rng))?;
            let surplus =
                if m == 1.0 { r * n * (k / n).ln() } else { r / (m - 1.0) * n * (1.0 - (n / k).powf(m - 1.0)) };
            expected = n + surplus - catch;
            Some(n)
        };
        let mut path: Vec<f64> = catches.iter().map(step).collect::<Option<_>>()?;
        if expected > 0.0 && self.options.timing > 0.0 {
            path.push(Law::Lognormal(expected, variance.sqrt()).draw(rng));
        }
        (expected > 0.0).then_some(path)
    }
}

/// The catches and the survey design of the hammerhead complex.
pub fn hammerheads() -> Vec<Design> {
    let rows: Vec<Vec<&str>> = include_str!("../../data/hammerhead-complex/complex.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect())
        .collect();
    let design = |rows: &[Vec<&str>]| {
        let mut series = rows.chunk_by(|a, b| a[1] == b[1]);
        Design {
            name: rows[0][0].into(),
            catch: series.next().unwrap().iter().map(|row| row[3].parse().unwrap()).collect(),
            surveys: series
                .map(|rows| {
                    (rows[0][1].into(), rows.iter().map(|row| row[2].parse::<usize>().unwrap() - 1981).collect())
                })
                .collect(),
        }
    };
    rows.chunk_by(|a, b| a[0] == b[0]).map(design).collect()
}
