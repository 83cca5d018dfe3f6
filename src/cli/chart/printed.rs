//! Gathers the figures that are to be printed, and says why there are none.

use serde_json::Value;

use crate::Report;
use crate::cli::Output;
use crate::cli::arguments::ChartKind;
use crate::error::{Error, Result};
use crate::project::Project;
use crate::report::blocks::{Block, Figure, Subject};
use crate::report::chart_output::{self, figures_in};

pub(super) struct Charts<'a> {
    project: &'a Project,
    /// It holds the warnings, and whether every fit converged.
    pub report: Report,
    described: Vec<Value>,
}

impl<'a> Charts<'a> {
    pub(super) fn new(project: &'a Project, report: Report) -> Self {
        Self { project, report, described: Vec::new() }
    }

    pub(super) fn add(&mut self, subject: Subject, figures: impl IntoIterator<Item = Figure>) {
        let worded = |text: &str| if text.contains('N') { self.project.with_symbols(text) } else { text.into() };
        self.described.extend(figures.into_iter().map(|figure| chart_output::described(subject, &figure, worded)));
    }

    pub(super) fn add_blocks(&mut self, subject: Subject, blocks: impl Into<Vec<Block>>) {
        self.add(subject, figures_in(blocks.into()));
    }

    /// Adds figures that are of no single stock.
    pub(super) fn add_of_all(&mut self, figures: impl IntoIterator<Item = Figure>) {
        self.add(Subject::new("", 0, ""), figures);
    }

    pub(super) fn output(self, kind: ChartKind) -> Result<Output> {
        let converged = self.report.converged();
        if self.described.is_empty() {
            let why = if converged { why_absent(kind) } else { "The fits that it needs did not converge." };
            return Err(Error::new(format!("There is no such figure. {why}")));
        }
        Ok(Output { text: chart_output::json(&self.described, converged), converged, notes: self.report.notes })
    }
}

fn why_absent(kind: ChartKind) -> &'static str {
    match kind {
        ChartKind::Record => {
            "No record covers a fit with few index years, simulated data, the paper's priors or a failed check."
        }
        ChartKind::Deviations => "It needs an index, and process error.",
        ChartKind::Runs => "The project has no runs. Add some with `shoal add-run`.",
        ChartKind::Ensemble => "The project has no run with a weight. Add some with `shoal add-run`.",
        ChartKind::Sensitivity | ChartKind::Robustness => "A fit that fails a check has no verdict to turn.",
        ChartKind::Pooling => "Pooling needs two stocks or more.",
        ChartKind::Drop | ChartKind::Combined => "It needs a stock with two indices or more.",
        _ => "It needs an index with enough values.",
    }
}
