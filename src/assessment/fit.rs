//! An assessment from cold to its end.

use super::acceptance::{self, Acceptance, acceptance};
use crate::data::Dataset;
use crate::error::Result;
use crate::model::Settings;
use crate::model::in_force::cautions;
use crate::posterior::{Collect, Driver, Posterior, Progress, Run, Sampling, Stage, Summary, pile_ups};

/// The result of [`fit`].
#[derive(Debug)]
pub struct Fit {
    pub(crate) posterior: Posterior,
    pub(crate) progress: Progress,
    pub(crate) acceptance: Vec<Acceptance>,
    summaries: Vec<Summary>,
    /// What the settings asked for and the fit does not do.
    cautions: Vec<String>,
}

/// Samples the posterior with four chains.
///
/// # Errors
/// If the settings define no model for these data. A fit that does not converge is no error: see [`Fit::converged`].
pub fn fit(data: &Dataset, settings: &Settings, mut sampling: Sampling) -> Result<Fit> {
    let mut driver = Driver::of_assessment(data, settings, sampling.target_ess()?)?;
    driver.finish(&mut sampling);
    Ok(Fit { cautions: cautions(data, settings), ..Fit::of(&driver.collector) })
}

impl Fit {
    pub(crate) fn of(run: &Run) -> Self {
        let (posterior, progress) = (run.posterior(), run.monitor().progress());
        let acceptance = acceptance(&posterior, progress);
        Self { summaries: posterior.summaries(), posterior, progress, acceptance, cautions: Vec::new() }
    }

    /// Whether every r, K and depletion reached the ESS asked for, with an R-hat of at most 1.05.
    pub fn converged(&self) -> bool {
        self.progress.stage == Stage::Finished
    }

    /// Every quantity, stock by stock, and then those of the group.
    pub fn summaries(&self) -> &[Summary] {
        &self.summaries
    }

    /// The kept draws of one quantity: four chains of equal length, one after another.
    pub fn draws(&self, stock: &str, quantity: &str) -> Option<Vec<f64>> {
        let column =
            self.summaries.iter().position(|summary| summary.stock == stock && summary.quantity == quantity)?;
        Some(self.posterior.column(column))
    }

    /// What a reader of the summaries should know, in sentences for people. A fit that converged may still fail a check.
    pub fn warnings(&self) -> Vec<String> {
        let piles = pile_ups(&self.posterior.model, |column| self.posterior.column(column));
        let piled = piles.into_iter().map(|pile| {
            let owner = if pile.stock.is_empty() { String::new() } else { format!(" of {}", pile.stock) };
            let side = if pile.upper { "upper" } else { "lower" };
            format!(
                "{}{owner} is piled against its {side} bound ({}), so that bound shapes the result.",
                pile.quantity, pile.bound as f32
            )
        });
        let unproductive =
            self.summaries.iter().enumerate().filter(|(_, summary)| summary.quantity == "MSY").filter_map(
                |(column, summary)| {
                    let draws = self.posterior.column(column);
                    let percent = 100.0 * draws.iter().filter(|msy| msy.is_nan()).count() as f64 / draws.len() as f64;
                    (percent > 0.0).then(|| {
                    format!(
                        "MSY of {} leaves out the {percent:.2}% of draws with r <= 0, which have no sustainable yield.",
                        summary.stock
                    )
                })
                },
            );
        let checks = acceptance::warnings(&self.acceptance);
        self.cautions
            .iter()
            .cloned()
            .chain(self.progress.warning())
            .chain(checks)
            .chain(piled)
            .chain(unproductive)
            .collect()
    }
}
