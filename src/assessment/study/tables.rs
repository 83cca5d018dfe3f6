//! Fits the cases of a study for a report, and notes each one that falls short.

use super::case::{Case, twins};
use super::results::FitResults;
use super::runner::{Refit, Study};
use crate::assessment::Fit;
use crate::assessment::advice::Terms;
use crate::data::Dataset;
use crate::error::Result;
use crate::posterior::{Driver, Sampling, Summary};
use crate::tables::{Report, row};
use crate::text::list;

/// A case with its fit.
#[derive(Clone)]
pub(crate) struct Finished {
    pub case: Case,
    pub results: FitResults,
    pub summaries: Vec<Summary>,
    /// The earlier case that is the same model, and whose fit this is.
    pub same_as: Option<Case>,
}

impl Finished {
    /// Returns the title of `same_as`, or an empty text.
    pub(crate) fn twin(&self) -> String {
        self.same_as.as_ref().map(Case::title).unwrap_or_default()
    }

    /// Returns the summaries of each stock's r, K and depletion.
    pub(crate) fn main(&self) -> impl Iterator<Item = &Summary> {
        self.results.snapshot.stocks.iter().flat_map(|stock| stock.main().map(|it| &it.summary))
    }
}

impl Report {
    /// Fits the cases. One that defines no model is noted and left out, unless it is the first, which is an error.
    /// With `terms`, the results have their headlines.
    pub(crate) fn run(
        &mut self,
        data: &Dataset,
        base: Option<&Fit>,
        cases: Vec<Case>,
        terms: Option<&Terms>,
        sampling: &Sampling,
        on_fit: impl Fn(usize) + Sync,
    ) -> Result<Vec<Finished>> {
        let ess = sampling.target_ess()?;
        // The user's mistake is reported at once, and not after all the other fits.
        cases.first().map(|case| Driver::of_model(case.model(data)?, ess)).transpose()?;
        let twins = twins(data, &cases);
        let distinct: Vec<usize> = (0..cases.len()).filter(|at| twins[*at].is_none()).collect();
        let refit = |at: &usize| {
            let terms = terms.cloned();
            Refit::new(cases[*at].clone(), ess, move |fit| {
                fit.map(|it| (FitResults::new(it, true).with_headlines(it, terms.as_ref()), it.posterior.summaries()))
            })
        };
        let outcomes = Study::new(data, base, distinct.iter().map(refit)).finish(sampling.threads, on_fit);
        let mut finished = Vec::new();
        for (at, (case, twin)) in cases.iter().zip(&twins).enumerate() {
            match outcomes[distinct.partition_point(|fitted| *fitted < twin.unwrap_or(at))].clone() {
                Ok((results, summaries)) => {
                    if twin.is_none() {
                        self.judge(&case.title(), results.snapshot.progress);
                    }
                    let same_as = twin.map(|twin| cases[twin].clone());
                    finished.push(Finished { case: case.clone(), results, summaries, same_as });
                }
                Err(error) => self.fail(&case.title(), &error.to_string()),
            }
        }
        self.warn_of_failed_checks(&finished);
        Ok(finished)
    }

    /// Adds one sentence for each stock that fails a check, however many of the fits it fails in.
    fn warn_of_failed_checks(&mut self, finished: &[Finished]) {
        let mut failures: Vec<(&str, String, Vec<String>)> = Vec::new();
        for Finished { case, results, .. } in finished.iter().filter(|one| one.same_as.is_none()) {
            for one in &results.acceptance {
                let Some(fault) = one.faults().next() else { continue };
                match failures.iter_mut().find(|(stock, ..)| *stock == one.stock) {
                    Some((.., cases)) => cases.push(case.title()),
                    None => failures.push((&one.stock, fault.warning(&one.stock), vec![case.title()])),
                }
            }
        }
        self.notes.extend(failures.into_iter().map(|(_, warning, cases)| match cases.split_first() {
            Some((first, more @ [_, ..])) => format!("{first}: {warning} It fails in {} too.", list(more)),
            _ => format!("{}: {warning}", cases.concat()),
        }));
    }

    /// Adds a table of r, K and depletion in each case. `label` is the title of the column that names the cases.
    pub(crate) fn add_cases(&mut self, name: &'static str, label: &str, cases: &[Finished], stock: Option<&str>) {
        let rows = cases.iter().flat_map(|one| {
            let wanted = one.main().filter(|summary| stock.is_none_or(|stock| stock == summary.stock));
            wanted.map(|it| row![&one.case.label, &it.stock, &it.quantity, it.quantiles, it.median_mcse()])
        });
        self.add(name, &format!("{label},stock,quantity,*,median_mcse"), rows);
    }
}
