//! The `shoal` command: a thin shell around the library.

mod arguments;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use indicatif::{ProgressBar, ProgressStyle};
use shoal::{Fit, Sampling, Settings};

use arguments::{Cli, Command, FitArguments, Format};

const BAD_INPUT: u8 = 2;
const NOT_CONVERGED: u8 = 3;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Input(#[from] shoal::Error),
    #[error("{0}")]
    Usage(String),
    #[error("The result could not be written: {0}")]
    Output(#[from] io::Error),
}

fn main() -> ExitCode {
    run(Cli::parse().command).unwrap_or_else(|failure| {
        tell("error", &failure.to_string());
        if matches!(failure, Failure::Output(_)) { ExitCode::FAILURE } else { ExitCode::from(BAD_INPUT) }
    })
}

fn run(command: Command) -> Result<ExitCode, Failure> {
    match command {
        Command::Fit(arguments) => fit(&arguments),
        Command::Data(input) => Ok(print(&input.load()?.0.to_csv()).map(|()| ExitCode::SUCCESS)?),
    }
}

fn fit(arguments: &FitArguments) -> Result<ExitCode, Failure> {
    let (data, settings) = arguments.load()?;
    let style = ProgressStyle::with_template("Sampling {wide_bar} ESS {pos}/{len} {elapsed}");
    let bar = ProgressBar::new(arguments.ess.max(400).into())
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let mut sampling = Sampling::default().with_ess(arguments.ess).with_progress(|ess| bar.set_position(ess as u64));
    if let Some(threads) = arguments.threads {
        sampling = sampling.with_threads(threads.get());
    }
    let fit = shoal::fit(&data, &settings, sampling);
    bar.finish_and_clear();
    let fit = fit?;
    print(&match arguments.format {
        Format::Table => fit.to_string(),
        Format::Csv => fit.to_csv(),
        Format::Json => json(&fit, &settings),
    })?;
    fit.warnings().iter().for_each(|warning| tell("note", warning));
    Ok(if fit.converged() { ExitCode::SUCCESS } else { ExitCode::from(NOT_CONVERGED) })
}

fn json(fit: &Fit, settings: &Settings) -> String {
    let value = serde_json::json!({
        "format": "shoal-fit",
        "version": 1,
        "shoal": env!("CARGO_PKG_VERSION"),
        "settings": settings,
        "converged": fit.converged(),
        "warnings": fit.warnings(),
        "summaries": fit.summaries(),
    });
    format!("{value:#}\n")
}

/// A reader that stops early, such as `head`, is no failure.
fn print(text: &str) -> io::Result<()> {
    io::stdout()
        .write_all(text.as_bytes())
        .or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

/// Unlike `eprintln!`, this does not panic when stderr is closed.
fn tell(kind: &str, message: &str) {
    let _ = writeln!(io::stderr(), "{kind}: {message}");
}
