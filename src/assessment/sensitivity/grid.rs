//! Every model under every scenario, and how far the results move across scenarios.

use serde::Serialize;

use super::runs::{GridRow, NamedRun};
use crate::assessment::study::{Case, Finished};
use crate::assessment::validation::models::models;
use crate::data::Dataset;
use crate::model::settings::Priors;
use crate::model::{Model, PriorSet, Scenario, Settings};
use crate::posterior::{Marginal, Quantiles, StockPosterior, Summary};
use crate::tables::{Report, name_of, row};

pub(crate) const SCENARIOS_IN_WORDS: &str = "S2 has five times the variance of r, S3 a uniform r, S4 ten times the upper \
    end of K, S5 is S2 with S4, S6 has wider CVs and variances, and S7 a wider q.";

/// Returns the priors that the scenarios change: the present ones, or the paper's S1 if these are one of its scenarios.
fn base_of(present: &Priors) -> Priors {
    let mut paper = PriorSet::Paper.priors();
    paper.k.shape = present.k.shape;
    paper.catch_error = present.catch_error;
    paper.shape_sd = present.shape_sd;
    (paper.persistence, paper.f_walk, paper.msy) = (present.persistence, present.f_walk, present.msy);
    (paper.process_from, paper.plim, paper.robust) = (present.process_from, present.plim, present.robust);
    if Scenario::ALL.iter().any(|scenario| scenario.applied_to(&paper) == *present) { paper } else { present.clone() }
}

/// Returns the five models under one scenario after another, each labelled by its scenario.
pub(crate) fn cases(settings: &Settings, runs: &[NamedRun]) -> Vec<Case> {
    let base = base_of(&settings.priors);
    let usual =
        Scenario::ALL.map(|scenario| (format!("{scenario:?}"), scenario.applied_to(&base), settings.production));
    let own = runs.iter().filter(|run| run.grid != GridRow::None).map(|run| {
        let curve_of = if run.grid == GridRow::PriorsAndCurve { &run.settings } else { settings };
        (run.name.clone(), run.settings.priors.clone(), curve_of.production)
    });
    let under = |(name, priors, production): (String, _, _)| {
        models(&name, &Settings { priors, production, ..settings.clone() })
    };
    usual.into_iter().chain(own).flat_map(under).collect()
}

/// How far one result moves across the scenarios of one model: for r the largest less
/// the smallest, and for K and depletion the largest over the smallest.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Movement {
    pub quantity: String,
    pub median: f64,
    /// The expected value of `median` under Monte Carlo error alone.
    pub noise: f64,
    /// The movement of the 97.5% quantile.
    pub upper: f64,
}

/// Returns the movements of r, K and depletion, from one stock's posterior in each distinct scenario.
pub(crate) fn movements(scenarios: &[StockPosterior]) -> [Movement; 3] {
    let of = |marginal: fn(&StockPosterior) -> &Marginal, is_ratio: bool| {
        let summaries = || scenarios.iter().map(|stock| &marginal(stock).summary);
        let [scaled, unscaled]: [fn(f64) -> f64; 2] = if is_ratio { [f64::ln, f64::exp] } else { [|x| x, |x| x] };
        let range = |of: fn(Quantiles) -> f64| {
            let values = || summaries().map(|summary| scaled(of(summary.named())));
            unscaled(values().fold(f64::NEG_INFINITY, f64::max) - values().fold(f64::INFINITY, f64::min))
        };
        let error = |summary: &Summary| summary.median_mcse() / if is_ratio { summary.named().median } else { 1.0 };
        let count = scenarios.len() as f64;
        let typical_error = (summaries().map(|summary| error(summary).powi(2)).sum::<f64>() / count).sqrt();
        // Blom's formula gives the expected range of so many standard normal values.
        let spread = 2.0 * crate::math::normal::quantile((count - 0.375) / (count + 0.25));
        let quantity = summaries().next().map(|summary| summary.quantity.clone()).unwrap_or_default();
        Movement {
            quantity,
            median: range(|it| it.median),
            noise: unscaled(spread * typical_error),
            upper: range(|it| it.upper),
        }
    };
    [of(|stock| &stock.r, false), of(|stock| &stock.k, true), of(|stock| &stock.depletion, true)]
}

/// Returns a sentence for each scenario that changes nothing, given the cases of a grid with their twins.
pub(crate) fn idle_scenarios<'a>(cells: impl Iterator<Item = (&'a Case, Option<&'a Case>)> + Clone) -> Vec<String> {
    // Every prior that acts under M1 also acts under M2.
    let judge = if cells.clone().any(|(case, _)| case.settings.model == Model::M2) { Model::M2 } else { Model::M1 };
    let twins = cells
        .filter(|(case, _)| case.settings.model == judge)
        .filter_map(|(case, twin)| Some((&case.label, &twin?.label)));
    let sentence = |(scenario, twin)| {
        format!(
            "{scenario} is the same as {twin} here. It is counted once, and is no evidence that a result is robust."
        )
    };
    twins.map(sentence).collect()
}

impl Report {
    pub(crate) fn add_grid(&mut self, data: &Dataset, settings: &Settings, cells: &[Finished]) {
        for cell @ Finished { case, results, summaries, .. } in cells {
            let model = &name_of(&case.settings.model);
            let scenario = &case.label;
            let twin = &cell.twin();
            let rows = summaries.iter().map(|it| {
                row![model, scenario, &it.stock, &it.quantity, it.mean, it.quantiles, it.rhat, it.ess.round(), twin]
            });
            self.add("summary", "model,scenario,stock,quantity,mean,*,rhat,ess,same_as", rows);
            let stocks = results
                .status
                .iter()
                .map(|status| &*status.stock)
                .zip(&results.dic_by_stock)
                .filter(|_| case.settings.model == Model::M1);
            let dics = [("", &results.dic)]
                .into_iter()
                .chain(stocks)
                .map(|(stock, it)| row![model, scenario, stock, it.dic, it.p_d, it.mcse, twin]);
            self.add("dic", "model,scenario,stock,DIC,pD,mcse,same_as", dics);
            let years = results
                .status
                .iter()
                .flat_map(|it| it.years.iter().map(|year| row![model, scenario, &it.stock, year.year, year.n]));
            self.add("trajectories", "model,scenario,stock,year,*", years);
        }
        for model in Model::ALL {
            let mut own: Vec<&Finished> = Vec::new();
            for cell in cells.iter().filter(|cell| cell.case.settings.model == model) {
                let fitted = |cell: &Finished| cell.same_as.as_ref().unwrap_or(&cell.case).title();
                if cell.results.snapshot.progress.is_trusted() && own.iter().all(|other| fitted(other) != fitted(cell))
                {
                    own.push(cell);
                }
            }
            for at in 0..own.first().map_or(0, |cell| cell.results.status.len()) {
                let scenarios: Vec<StockPosterior> =
                    own.iter().map(|cell| cell.results.snapshot.stocks[at].clone()).collect();
                let model = &name_of(&model);
                let stock = &scenarios[0].stock;
                let rows = movements(&scenarios)
                    .map(|it| row![model, stock, &it.quantity, it.median, it.noise, it.upper, scenarios.len()]);
                self.add("movement", "model,stock,quantity,median,noise,upper,scenarios", rows);
            }
        }
        self.notes.extend(idle_scenarios(cells.iter().map(|cell| (&cell.case, cell.same_as.as_ref()))));
        self.note_equal_models(data, settings, cells);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn from_any_scenario_of_the_paper_the_grid_is_the_paper_s() {
        let under = |scenario| Settings::new(Model::M2).with_scenario(scenario).with_k_shape(crate::KShape::Uniform);
        let grid = cases(&under(Scenario::S5), &[]);
        assert_eq!((grid.len(), &*grid[16].label, &grid[16].settings), (35, "S4", &under(Scenario::S4)));
    }
}
