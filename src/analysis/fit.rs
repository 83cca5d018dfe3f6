//! A fit from cold to its end, on native threads.

use std::thread;

use crate::data::Dataset;
use crate::error::{Error, Result};
use crate::model::{Assessment, Settings};
use crate::posterior::{Run, Stage, Summary};
use crate::sampler::{CHAINS, Chain};

pub(crate) const DEFAULT_ESS: u32 = 4000;
const MOST_ESS: u32 = 1_000_000;

/// How long to sample, and with what. Only the ESS has a say in the result.
pub struct Sampling<'a> {
    ess: u32,
    threads: usize,
    on_progress: Box<dyn FnMut(f64) + 'a>,
}

impl Default for Sampling<'_> {
    /// To an ESS of 4,000, on as many cores as there are chains.
    fn default() -> Self {
        let threads = thread::available_parallelism().map_or(1, usize::from);
        Self { ess: DEFAULT_ESS, threads, on_progress: Box::new(|_| {}) }
    }
}

impl<'a> Sampling<'a> {
    /// The bulk ESS that every r, K and depletion must reach. Sampling never stops under 400.
    #[must_use]
    pub fn with_ess(self, ess: u32) -> Self {
        Self { ess, ..self }
    }

    /// The most threads to use.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Reports the smallest ESS so far, now and then.
    #[must_use]
    pub fn with_progress(self, on_progress: impl FnMut(f64) + 'a) -> Self {
        Self { on_progress: Box::new(on_progress), ..self }
    }
}

/// The result of [`fit`].
#[derive(Debug)]
pub struct Fit {
    run: Run,
    summaries: Vec<Summary>,
}

/// Samples the posterior with four chains.
///
/// # Errors
/// If the settings define no model for these data. A fit that does not converge is no error: see [`Fit::converged`].
pub fn fit(data: &Dataset, settings: &Settings, mut sampling: Sampling) -> Result<Fit> {
    if sampling.ess > MOST_ESS {
        return Err(Error::new(format!(
            "An ESS of {} would not fit in memory. Ask for at most {MOST_ESS}.",
            sampling.ess
        )));
    }
    let model = Assessment::new(data, settings)?;
    let mut chains = (0..CHAINS as u32).map(|number| Chain::new(model.clone(), number)).collect::<Result<Vec<_>>>()?;
    Ok(finish(model, &mut chains, &mut sampling))
}

pub(super) fn finish(model: Assessment, chains: &mut [Chain], sampling: &mut Sampling) -> Fit {
    let batch = 1000 * model.quantities().len();
    let mut run = Run::new(model, f64::from(sampling.ess));
    while !run.is_over() {
        for (chain, draws) in advance(chains, run.values_wanted().min(batch), sampling.threads).iter().enumerate() {
            run.append(chain, draws);
        }
        (sampling.on_progress)(run.progress().ess);
    }
    Fit { summaries: run.summaries(), run }
}

/// The next `values` values of each chain.
fn advance(chains: &mut [Chain], values: usize, threads: usize) -> Vec<Vec<f64>> {
    let mut draws = vec![Vec::new(); chains.len()];
    let work = |chains: &mut [Chain], draws: &mut [Vec<f64>]| {
        for (chain, draws) in chains.iter_mut().zip(draws) {
            while draws.len() < values {
                chain.sweep(draws);
            }
        }
    };
    let share = chains.len().div_ceil(threads.max(1));
    thread::scope(|scope| {
        let mut shares = chains.chunks_mut(share).zip(draws.chunks_mut(share));
        let own = shares.next();
        shares.for_each(|(chains, draws)| drop(scope.spawn(|| work(chains, draws))));
        own.into_iter().for_each(|(chains, draws)| work(chains, draws));
    });
    draws
}

impl Fit {
    /// Whether every r, K and depletion reached the ESS asked for, with an R-hat of at most 1.05.
    pub fn converged(&self) -> bool {
        self.run.progress().stage == Stage::Finished
    }

    /// Every quantity, stock by stock, and then those of the group.
    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }

    /// The kept draws of one quantity: four chains of equal length, one after another.
    pub fn draws(&self, stock: &str, quantity: &str) -> Option<Vec<f64>> {
        let column =
            self.summaries.iter().position(|summary| summary.stock == stock && summary.quantity == quantity)?;
        Some(self.run.column(column))
    }

    /// What a reader of the summaries should know, in sentences for people.
    pub fn warnings(&self) -> Vec<String> {
        let progress = self.run.progress();
        let unconverged = (!self.converged()).then(|| {
            format!(
                "Not converged: the smallest ESS is {:.0} and the largest R-hat {:.3}. Do not rely on these numbers; try narrower priors, or check the data.",
                progress.ess, progress.rhat
            )
        });
        let piled = self.run.pile_ups().into_iter().map(|pile| {
            let owner = if pile.stock.is_empty() { String::new() } else { format!(" of {}", pile.stock) };
            let side = if pile.upper { "upper" } else { "lower" };
            format!(
                "{}{owner} is piled against its {side} bound ({}), so that bound shapes the result.",
                pile.quantity, pile.bound as f32
            )
        });
        let barren = self.summaries.iter().enumerate().filter(|(_, summary)| summary.quantity == "MSY").filter_map(
            |(column, summary)| {
                let draws = self.run.column(column);
                let percent = 100.0 * draws.iter().filter(|msy| msy.is_nan()).count() as f64 / draws.len() as f64;
                (percent > 0.0).then(|| {
                    format!(
                        "MSY of {} leaves out the {percent:.2}% of draws with r <= 0, which have no sustainable yield.",
                        summary.stock
                    )
                })
            },
        );
        unconverged.into_iter().chain(piled).chain(barren).collect()
    }
}
