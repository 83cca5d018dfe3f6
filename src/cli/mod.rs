//! The `shoal` command: a thin shell around the library.

mod arguments;
mod assessment;
mod html;
mod input;
mod others;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::data::reader::Purpose;
use crate::error::{Error, Result};
use crate::{Report, Sampling};
use arguments::{Cli, Command, Format, Input, Running};

const BAD_INPUT: u8 = 2;
const NOT_CONVERGED: u8 = 3;

/// What a command has to say.
struct Output {
    text: String,
    notes: Vec<String>,
    converged: bool,
}

/// The program behind `shoal`. No part of the library's interface.
#[doc(hidden)]
pub fn command_line() -> ExitCode {
    std::panic::set_hook(Box::new(|_| {}));
    let outcome = std::panic::catch_unwind(|| run(Cli::parse().command));
    let Ok(outcome) = outcome else {
        tell("error", "Shoal met a fault of its own. Please report the command and the data that led to it.");
        return ExitCode::FAILURE;
    };
    let output = match outcome {
        Ok(output) => output,
        Err(error) => {
            tell("error", &error.to_string());
            return ExitCode::from(BAD_INPUT);
        }
    };
    // A reader that stops early, such as `head`, is no failure.
    if let Some(error) =
        io::stdout().write_all(output.text.as_bytes()).err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
    {
        tell("error", &format!("The result could not be written: {error}"));
        return ExitCode::FAILURE;
    }
    output.notes.iter().for_each(|note| tell("note", note));
    if output.converged { ExitCode::SUCCESS } else { ExitCode::from(NOT_CONVERGED) }
}

fn run(command: Command) -> Result<Output> {
    use assessment::of_one_fit;
    let tables = |common, main_tables, add: fn(&mut Report, &crate::Fit)| {
        of_one_fit(&common, main_tables, |report, fit, _| {
            add(report, fit);
            Ok(())
        })
    };
    match command {
        Command::Fit { common, draws, save_project } => {
            assessment::fit(&common, draws.as_deref(), save_project.as_deref())
        }
        Command::Data { input, purpose } => data(&input, purpose),
        Command::Status(common) => tables(common, 3, Report::add_status),
        Command::Check(common) => tables(common, 2, Report::add_checks),
        Command::Influence(common) => tables(common, 2, Report::add_influence),
        Command::Projection { common, plan } => {
            plan.applied_to(Default::default())?;
            of_one_fit(&common, 2, |report, fit, project| report.add_projections(fit, &plan.applied_to(project.plan)?))
        }
        Command::Grid(common) => assessment::grid(&common),
        Command::Sweep { common, vary, values } => assessment::sweep(&common, &vary, &values),
        Command::Compare(common) => assessment::compare(&common),
        Command::Retro { common, peels } => assessment::retro(&common, peels.into()),
        Command::Drop(common) => assessment::drop_each(&common),
        Command::Report(common) => html::report(&common),
        Command::Mle { common, estimator, plan } => others::mle(&common, &estimator, &plan),
        Command::Methods(common) => others::methods(&common),
        Command::Combine(flags) => others::combine(&flags),
        Command::Gillnet(flags) => others::gillnet(&flags),
    }
}

fn data(input: &Input, purpose: Purpose) -> Result<Output> {
    let project = input.project(purpose)?;
    let text = if purpose == Purpose::Gillnet {
        project.netting()?.to_csv()
    } else {
        let data = if purpose == Purpose::Combining { project.indices()? } else { project.data()? };
        let chosen = crate::Settings { switched_off: input.switched_off(&data, &[])?, ..project.settings };
        crate::Dataset { stocks: chosen.stocks_in_use(&data) }.to_csv()
    };
    Ok(Output { text, notes: Vec::new(), converged: true })
}

fn progress_bar(template: &str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear)
}

impl Running {
    fn quiet_sampling(&self) -> Sampling<'static> {
        self.threads
            .into_iter()
            .fold(Sampling::default().with_ess(self.ess), |sampling, threads| sampling.with_threads(threads.get()))
    }

    fn sampling(&self) -> Sampling<'static> {
        let bar = progress_bar("Sampling {wide_bar} ESS {pos}/{len} {elapsed}", self.ess.max(400).into());
        self.quiet_sampling().with_progress(move |ess| bar.set_position(ess as u64))
    }

    /// For people, only the tables that `is_main` picks by position and name.
    fn output(
        &self,
        mut report: Report,
        settings: &impl serde::Serialize,
        is_main: impl Fn(usize, &str) -> bool,
    ) -> Result<Output> {
        let names: Vec<&str> = report.tables.iter().map(|table| table.name).collect();
        if let Some(wanted) = self.table.as_ref().filter(|wanted| !names.contains(&wanted.as_str())) {
            return Err(Error::new(format!("There is no table \"{wanted}\". Choose among {}.", names.join(", "))));
        }
        let is_shown = |at: usize, name: &str| {
            self.table.as_ref().map_or(self.format != Format::Table || is_main(at, name), |wanted| wanted == name)
        };
        let (shown, hidden): (Vec<_>, Vec<_>) =
            names.into_iter().enumerate().partition(|(at, name)| is_shown(*at, name));
        report.tables.retain(|table| shown.iter().any(|(_, name)| *name == table.name));
        let more = hidden.into_iter().map(|(_, name)| name).collect::<Vec<_>>().join(", ");
        let text = match self.format {
            Format::Table if self.table.is_none() && !more.is_empty() => format!("{report}With --table: {more}\n"),
            Format::Table => report.to_string(),
            Format::Csv => shown.first().and_then(|(_, name)| report.to_csv(name)).unwrap_or_default(),
            Format::Json => report.to_json(&serde_json::json!(settings)),
        };
        Ok(Output { text, converged: report.converged(), notes: report.notes })
    }
}

/// Unlike `eprintln!`, this does not panic when stderr is closed.
fn tell(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}
