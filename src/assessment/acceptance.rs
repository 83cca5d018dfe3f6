//! Whether a fit can be believed: the four checks that every fit gets. A fit that converged can still be absurd.

use serde::{Deserialize, Serialize};

use super::influence;
use crate::model::{Kind, Pooled, Quantity, StockModel, in_words};
use crate::posterior::diagnostics::{Sample, Scores, ess, mean};
use crate::posterior::{Posterior, Progress, READY_ESS, Stage, StockDraw, against_bounds, median, share};
use crate::sampler::CHAINS;
use crate::text::{file_under, list, rounded_down, significant};

/// Past the first a stock is doubtful, and past the second it fails.
const MOST_DEPLETION: [f64; 2] = [1.3, 2.0];
const MOST_UNPRODUCTIVE: [f64; 2] = [0.1, 0.5];
const LEAST_ESS: f64 = 100.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Grade {
    /// The data or the refits for it are lacking.
    #[serde(rename = "not judged")]
    NotJudged,
    Pass,
    Doubtful,
    Fail,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) enum Criterion {
    #[serde(rename = "converged")]
    Converged,
    #[serde(rename = "plausible abundance")]
    PlausibleAbundance,
    #[serde(rename = "productive")]
    Productive,
    #[serde(rename = "priors and data agree")]
    PriorsAgree,
    #[serde(rename = "residuals")]
    Residuals,
    #[serde(rename = "precision")]
    Precision,
    #[serde(rename = "retrospective")]
    Retrospective,
    #[serde(rename = "forecast skill")]
    ForecastSkill,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Finding {
    pub check: Criterion,
    pub grade: Grade,
    /// An ESS; the largest median N/K; the share of draws with r <= 0; the number of priors and bounds at fault.
    pub figure: f64,
    /// What was found.
    pub text: String,
    /// The likely cause, and what to do. Empty for a pass, and where the fault is another stock's.
    pub advice: String,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Acceptance {
    pub stock: String,
    /// The worst of the findings.
    pub grade: Grade,
    pub findings: Vec<Finding>,
    /// For a stock that is pooled with one that fails.
    pub caveat: Option<String>,
    /// For a stock without an index. It stands wherever the status does.
    pub basis: Option<String>,
}

impl Acceptance {
    pub(crate) fn fails(&self) -> bool {
        self.grade == Grade::Fail
    }

    pub(crate) fn failures(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.grade == Grade::Fail)
    }

    /// The failures that are this stock's own.
    pub(crate) fn faults(&self) -> impl Iterator<Item = &Finding> {
        self.failures().filter(|finding| !finding.advice.is_empty())
    }

    pub(crate) fn verdict(&self) -> String {
        match self.grade {
            Grade::Pass | Grade::NotJudged => format!("{} passes the checks that need no refit.", self.stock),
            Grade::Doubtful => format!("{} fails no check, but there are doubts.", self.stock),
            Grade::Fail => format!("{} fails a check. Do not rely on its fit.", self.stock),
        }
    }

    /// What speaks against a result that is shown all the same.
    pub(crate) fn doubts(&self) -> Option<String> {
        let found =
            self.findings.iter().filter(|finding| finding.grade == Grade::Doubtful).map(|finding| &*finding.text);
        let doubts = self.caveat.clone().unwrap_or_else(|| found.collect::<Vec<_>>().join(" "));
        (!doubts.is_empty()).then(|| format!("Doubtful: {doubts}"))
    }
}

impl Finding {
    pub(super) fn new(check: Criterion, grade: Grade, figure: f64, text: String, advice: String) -> Self {
        Self { check, grade, figure, text, advice: if grade <= Grade::Pass { String::new() } else { advice } }
    }

    /// For a failure.
    pub(crate) fn warning(&self, stock: &str) -> String {
        format!("{stock} fails a check. {} {}", self.text, self.advice)
    }
}

/// The failures, and then the doubts of the other stocks. What holds for several stocks is said once.
pub(crate) fn warnings(all: &[Acceptance]) -> Vec<String> {
    let failures = all.iter().flat_map(|one| one.faults().map(|fault| fault.warning(&one.stock)));
    let mut doubts: Vec<(String, Vec<&str>)> = Vec::new();
    for one in all.iter().filter(|one| !one.fails()) {
        let found = one.findings.iter().filter(|finding| finding.grade == Grade::Doubtful);
        for doubt in one.caveat.clone().into_iter().chain(found.map(|it| format!("{} {}", it.text, it.advice))) {
            file_under(&mut doubts, doubt, &one.stock);
        }
    }
    failures
        .chain(all.iter().filter_map(|one| one.basis.clone()))
        .chain(doubts.into_iter().map(|(doubt, stocks)| format!("Doubtful for {}: {doubt}", list(stocks))))
        .collect()
}

pub(crate) fn acceptance(posterior: &Posterior, progress: Progress) -> Vec<Acceptance> {
    let count = if progress.stage == Stage::GaveUp { posterior.model.stocks.len() } else { 0 };
    let of_stock = |stock| slowest(posterior, |it| it.is_main() && it.stock() == Some(stock), f64::INFINITY);
    let slowest_of_each: Vec<(Quantity, f64)> = (0..count).filter_map(of_stock).collect();
    let least = slowest_of_each.iter().map(|(_, ess)| *ess).fold(f64::INFINITY, f64::min);
    let judge = |(stock, model): (usize, &StockModel)| {
        let draws = posterior.stock(stock);
        // A stock that nothing ties to the slow one has converged all the same.
        let is_tied = |it: &&(Quantity, f64)| it.0.stock().is_some_and(|other| posterior.model.ties(stock, other));
        let findings = vec![
            match slowest_of_each.iter().filter(is_tied).min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some(&(quantity, ess)) if ess < READY_ESS || ess == least => {
                    not_converged(posterior, stock, (quantity, ess))
                }
                tied => converged(posterior, stock, tied.map_or(progress.ess, |(_, ess)| *ess)),
            },
            plausible_abundance(posterior, model, &draws),
            productive(posterior, &draws),
            priors_agree(posterior, stock, &draws),
        ];
        let grade = findings.iter().map(|finding| finding.grade).max().unwrap_or(Grade::Pass);
        let basis = model.indices.is_empty().then(|| {
            format!("{} has no index, so its status comes from its status prior, and not from data.", model.name)
        });
        Acceptance { stock: model.name.clone(), grade, findings, caveat: None, basis }
    };
    let mut all: Vec<Acceptance> = posterior.model.stocks.iter().enumerate().map(judge).collect();
    for stock in 0..all.len() {
        let tied = (0..all.len()).filter(|other| posterior.model.ties(stock, *other)).map(|other| &all[other]);
        let failing = list(tied.filter(|one| one.fails()).map(|one| &one.stock));
        all[stock].caveat = (!all[stock].fails() && !failing.is_empty()).then(|| {
            format!("Its r is pooled with that of {failing}, where the fit fails, so this result may be distorted too.")
        });
    }
    all
}

fn graded(figure: f64, [doubtful, failing]: [f64; 2]) -> Grade {
    if figure > failing {
        Grade::Fail
    } else if figure > doubtful {
        Grade::Doubtful
    } else {
        Grade::Pass
    }
}

/// The wanted quantity with the smallest bulk ESS, if that is under a limit.
fn slowest(posterior: &Posterior, wanted: impl Fn(Quantity) -> bool, limit: f64) -> Option<(Quantity, f64)> {
    let columns = posterior.quantities.iter().enumerate().filter(|(_, quantity)| wanted(**quantity));
    let each = columns.filter_map(|(column, quantity)| {
        let values = posterior.column(column);
        let count = values.len();
        let scaled = |value: &f64| if quantity.is_logarithmic() { value.ln() } else { *value };
        // Ranking the draws takes long, and is spared where the plain ESS leaves no doubt.
        if ess(values.iter().map(scaled).collect(), count / (2 * CHAINS)) > 3.0 * limit {
            return None;
        }
        // Draws that never moved have no ESS, and count as 0.
        Some((*quantity, Sample::new(values, CHAINS).convergence(&Scores::new(count)).bulk_ess.max(0.0)))
    });
    each.filter(|(_, ess)| *ess < limit).min_by(|a, b| a.1.total_cmp(&b.1))
}

fn not_converged(posterior: &Posterior, stock: usize, (quantity, ess): (Quantity, f64)) -> Finding {
    let (owner, name) = quantity.label(&posterior.model);
    let (text, advice) = if quantity.stock() == Some(stock) {
        (
            format!("The chains did not converge: its {name} has an ESS of {ess:.0}."),
            "Its data likely allow two accounts, such as a noisy index or a stock that swings: narrow the priors to one.",
        )
    } else {
        (format!("The fit did not converge, mostly because of {owner}."), "")
    };
    Finding::new(Criterion::Converged, Grade::Fail, ess, text, advice.into())
}

fn converged(posterior: &Posterior, stock: usize, ess: f64) -> Finding {
    let is_nuisance = |quantity: Quantity| {
        let is_wanted = matches!(
            quantity,
            Quantity::Stock(_, Kind::ProcessVariance | Kind::Shape)
                | Quantity::Q { .. }
                | Quantity::IndexVariance { .. }
        );
        is_wanted && quantity.stock() == Some(stock)
    };
    let (grade, figure, text) = match slowest(posterior, is_nuisance, LEAST_ESS) {
        Some((quantity, ess)) => {
            let name = quantity.name(&posterior.model).replacen(
                '_',
                " ",
                usize::from(!matches!(quantity, Quantity::Q { .. })),
            );
            (Grade::Doubtful, ess, format!("r, K and depletion converged, but {name} has an ESS of only {ess:.0}."))
        }
        None => (Grade::Pass, ess, format!("r, K and depletion have an ESS of {:.0} or more.", ess.floor())),
    };
    Finding::new(Criterion::Converged, grade, figure, text, "Sample for longer, or narrow its prior.".into())
}

/// How many times an index that begins early rises over its start. Both ends are means of three years, to spare it noise.
pub(super) fn rise(model: &StockModel) -> Option<(&str, f64)> {
    let early = model.indices.iter().filter(|index| index.years[0] <= 5);
    let rises = early.filter_map(|index| {
        let mut levels = index.ln_values.windows(3).map(mean);
        let start = levels.next()?;
        Some((&*index.name, (levels.fold(start, f64::max) - start).exp()))
    });
    rises.filter(|(_, rise)| *rise > 1.5).max_by(|a, b| a.1.total_cmp(&b.1))
}

/// Whether the prior says that the stock started near K.
pub(super) fn starts_near_k(model: &StockModel) -> bool {
    let (centre, variance) = model.p.log_moments;
    (centre - 2.0 * variance.sqrt()).exp() > 0.1
}

fn plausible_abundance(posterior: &Posterior, model: &StockModel, draws: &[StockDraw]) -> Finding {
    let medians = (0..model.years()).map(|year| median(draws.iter().map(|draw| draw.n[year] / draw.k)));
    let (peak, year) = medians.zip(model.first_year..).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let (grade, times) = (graded(peak, MOST_DEPLETION), significant(peak, 3));
    let text = match grade {
        Grade::Pass | Grade::NotJudged => format!("The stock's median size is at most {times} times K."),
        Grade::Doubtful => {
            format!("The stock's size may be implausible: its median reaches {times} times K in {year}.")
        }
        Grade::Fail => format!("The stock's size is implausible: its median reaches {times} times K in {year}."),
    };
    let advice = match rise(model).filter(|_| starts_near_k(model)) {
        Some((index, rise)) => {
            let index = if model.indices.len() > 1 { index } else { "The index" };
            let fold = if rise < 10.0 { rounded_down(rise, 2) } else { 5.0 * (rise / 5.0).floor() };
            // A smaller rise may be noise in the index.
            let start = if rise >= 3.0 { "cannot have started near K" } else { "may have started well below K" };
            format!("{index} rises {fold}-fold, so the stock {start}: widen the prior on initial depletion.")
        }
        None if allows_no_growth(posterior, draws) => {
            "With r near 0 or under it, nothing draws the stock back to K: choose a lognormal prior on r, and pool ln r.".into()
        }
        None => "The indices swing more than catch and growth explain, and the fit puts that down to the stock: \
                 check the indices of those years, or allow less process variance."
            .into(),
    };
    Finding::new(Criterion::PlausibleAbundance, grade, peak, text, advice)
}

fn allows_no_growth(posterior: &Posterior, draws: &[StockDraw]) -> bool {
    !posterior.model.pools_ln_r && share(draws.iter().map(|draw| draw.r <= 0.0)) > MOST_UNPRODUCTIVE[0]
}

fn productive(posterior: &Posterior, draws: &[StockDraw]) -> Finding {
    let unproductive = share(draws.iter().map(|draw| draw.r <= 0.0));
    let text = match unproductive {
        0.0 => "Every draw has r above 0.".into(),
        ..0.01 => "Under 1% of the draws have r of 0 or less.".into(),
        _ => format!("{:.0}% of the draws have r of 0 or less, and so no sustainable yield.", 100.0 * unproductive),
    };
    let pooling = if posterior.model.r_mean.is_some() { ", and pool ln r" } else { "" };
    let advice = format!(
        "The data do not show that the stock can grow, and the priors allow that it cannot: choose a lognormal prior on r{pooling}."
    );
    Finding::new(Criterion::Productive, graded(unproductive, MOST_UNPRODUCTIVE), unproductive, text, advice)
}

fn priors_agree(posterior: &Posterior, stock: usize, draws: &[StockDraw]) -> Finding {
    let conflicts: Vec<&str> =
        influence::conflicts(posterior, stock, draws).into_iter().map(|(prior, _)| prior).collect();
    let is_watched = |quantity| {
        quantity == Quantity::Group(posterior.model.stocks[stock].group, Pooled::RMean)
            || [Kind::R, Kind::K, Kind::InitialDepletion].map(|kind| Quantity::Stock(stock, kind)).contains(&quantity)
    };
    let mut piles = against_bounds(&posterior.model, is_watched, |column| posterior.column(column));
    piles.retain(|pile| pile.piled);
    let (mut texts, mut advice) = (Vec::new(), Vec::new());
    if !conflicts.is_empty() {
        texts.push(format!("The data pull against the prior on {}.", list(&conflicts)));
        advice.push("Check where that prior came from, or widen it.");
    }
    if !piles.is_empty() {
        let bounds = piles.iter().map(|pile| {
            let name = in_words(&pile.quantity).0;
            format!("the {} bound of {name} ({})", pile.side(), significant(pile.bound, 6))
        });
        texts.push(format!("Draws are piled against {}.", list(bounds)));
        advice.push("The data do not rule out what lies beyond, so make sure that something else does.");
    }
    let mut faults = conflicts.len() + piles.len();
    for prior in &posterior.model.stocks[stock].status_priors {
        let found = median(draws.iter().map(|draw| draw.status(prior)));
        if prior.distance(found).abs() > 2.0 {
            let [asked, found] = [prior.median, found].map(|value| significant(value, 3));
            texts.push(format!("The prior on {} has its median at {asked}, and the fit at {found}.", prior.subject()));
            advice.push("The catches and the other priors hardly allow that status: check it, or widen it.");
            advice.dedup();
            faults += 1;
        }
    }
    let text = if faults == 0 {
        "No prior is in conflict with the data, and no bound cuts off r, K or initial depletion.".into()
    } else {
        texts.join(" ")
    };
    let grade = if faults == 0 { Grade::Pass } else { Grade::Doubtful };
    Finding::new(Criterion::PriorsAgree, grade, faults as f64, text, advice.join(" "))
}
