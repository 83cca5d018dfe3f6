//! Gathers the figures that are to be printed, and says why there are none.

use serde_json::Value;

use crate::Report;
use crate::cli::Output;
use crate::cli::arguments::ChartKind;
use crate::error::{Error, Result};
use crate::project::Project;
use crate::report::blocks::{Block, Figure, Subject, Tone};
use crate::report::chart_output::{self, figures_in};

pub(super) struct Charts<'a> {
    kind: ChartKind,
    project: &'a Project,
    /// It holds the warnings, and whether every fit converged.
    pub report: Report,
    described: Vec<Value>,
}

impl<'a> Charts<'a> {
    pub(super) fn new(kind: ChartKind, project: &'a Project, report: Report) -> Self {
        Self { kind, project, report, described: Vec::new() }
    }

    pub(super) fn add(&mut self, subject: Subject, figures: impl IntoIterator<Item = Figure>) {
        let worded = |text: &str| if text.contains('N') { self.project.with_symbols(text) } else { text.into() };
        // The page has these warnings above its figures, but a printed figure stands alone.
        let verdict = subject.verdict.filter(|_| shows_results(self.kind));
        let warning = verdict.and_then(|it| match it.is_withheld() {
            true => Some("Not to be relied on: the fit fails a check.".into()),
            false => it.evidence(),
        });
        for mut figure in figures {
            figure.note.0.splice(..0, warning.iter().map(|words| (Tone::Warning, format!("{words} "))));
            self.described.push(chart_output::described(subject, &figure, worded));
        }
    }

    pub(super) fn add_blocks(&mut self, subject: Subject, blocks: impl Into<Vec<Block>>) {
        self.add(subject, figures_in(blocks.into()));
    }

    /// Adds figures that are of no single stock.
    pub(super) fn add_of_all(&mut self, figures: impl IntoIterator<Item = Figure>) {
        self.add(Subject::new("", 0, ""), figures);
    }

    pub(super) fn output(self) -> Result<Output> {
        let converged = self.report.converged();
        if self.described.is_empty() {
            let why = if converged { why_absent(self.kind) } else { "The fits that it needs did not converge." };
            return Err(Error::new(format!("There is no such figure. {why}")));
        }
        Ok(Output { text: chart_output::json(&self.described, converged), converged, notes: self.report.notes })
    }
}

/// Tells whether a kind shows what one fit concludes, rather than its data, its checks or other fits.
fn shows_results(kind: ChartKind) -> bool {
    use ChartKind::{
        Ensemble, Kobe, Mle, Overview, Posteriors, Production, Projection, Rebuilding, Risk, Trajectories,
    };
    matches!(
        kind,
        Posteriors | Trajectories | Risk | Kobe | Production | Overview | Projection | Rebuilding | Ensemble | Mle
    )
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
