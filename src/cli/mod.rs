//! The `shoal` command: a thin shell around the library.

mod add_run;
mod arguments;
mod assessment;
mod cache;
mod chart;
mod classical;
mod closed_loop;
mod combine;
#[cfg(all(test, unix))]
mod command_tests;
mod files;
mod flags;
mod gillnet;
mod groups;
mod input;
mod life_history;
mod link;
mod meeting;
mod options;
mod output;
mod pooling;
mod reading;
mod settings;
mod values;

use std::io::{self, Write};
use std::panic::{self, UnwindSafe};
use std::process::ExitCode;
use std::sync::{Mutex, OnceLock, PoisonError};

use clap::Parser;

use crate::data::reader::Purpose;
use crate::error::Result;
use crate::model::in_force;
use crate::model::paths::why_idle;
use arguments::{Cli, Command, Common, Input};

const BAD_INPUT: u8 = 2;
const NOT_CONVERGED: u8 = 3;

/// What a command has to say.
struct Output {
    text: String,
    notes: Vec<String>,
    converged: bool,
}

/// Runs the `shoal` program. It is no part of the library's interface.
#[doc(hidden)]
pub fn command_line() -> ExitCode {
    let status = match guarded(|| run(Cli::parse().command)) {
        Ok(Ok(output)) => print(output),
        Ok(Err(error)) => failure(&error.to_string(), BAD_INPUT.into()),
        Err(fault) => failure(&fault, ExitCode::FAILURE),
    };
    // Unlike `eprint!`, this does not panic when stderr is closed.
    let _ = io::stderr().write_all(TOLD.lock().unwrap_or_else(PoisonError::into_inner).as_bytes());
    status
}

/// Turns a panic into a message that says what went wrong and where, which is what a report of it needs.
fn guarded<Outcome>(work: impl FnOnce() -> Outcome + UnwindSafe) -> std::result::Result<Outcome, String> {
    // The first panic is kept, since a thread's panic causes a vaguer one where it is joined.
    static FIRST: OnceLock<String> = OnceLock::new();
    let usual = panic::take_hook();
    panic::set_hook(Box::new(|info| _ = FIRST.set(info.to_string().replace('\n', " "))));
    let outcome = panic::catch_unwind(work);
    panic::set_hook(usual);
    outcome.map_err(|_| {
        format!(
            "Shoal {} met a fault of its own: it {}. Please report this message, with the command and the data that led to it.",
            env!("CARGO_PKG_VERSION"),
            FIRST.get().map_or("panicked", String::as_str)
        )
    })
}

fn print(output: Output) -> ExitCode {
    let written = io::stdout().write_all(output.text.as_bytes()).and_then(|()| io::stdout().flush());
    // A reader that stops early, such as `head`, is no failure.
    if let Some(error) = written.err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
        return failure(&format!("The result could not be written: {error}"), ExitCode::FAILURE);
    }
    output.notes.iter().for_each(|note| tell("warning", note));
    if output.converged { ExitCode::SUCCESS } else { NOT_CONVERGED.into() }
}

fn failure(message: &str, status: ExitCode) -> ExitCode {
    tell("error", message);
    status
}

fn run(command: Command) -> Result<Output> {
    match command {
        Command::Fit { common, draws, save_project } => {
            let common = Common { saves_project: save_project.is_some(), ..common };
            assessment::fit(&common, draws.as_deref(), save_project.as_deref())
        }
        Command::Data { input, purpose } => data(&input, purpose),
        Command::Status(common) => assessment::status(&common),
        Command::Pooling(common) => pooling::pooling(&common),
        Command::Check(common) => assessment::check(&common),
        Command::Influence(common) => assessment::influence(&common),
        Command::Projection { common, plan } => assessment::projection(&common, &plan),
        Command::Grid(common) => assessment::grid(&common),
        Command::Sweep { common, vary, values } => assessment::sweep(&common, &vary, &values),
        Command::Compare(common) => assessment::compare(&common),
        Command::Retro { common, peels } => assessment::retro(&common, peels.into()),
        Command::Drop(common) => assessment::drop_each(&common),
        Command::Accept(common) => meeting::accept(&common),
        Command::Sensitivity { common, terms } => meeting::sensitivity(&common, &terms),
        Command::Robustness { common, combinations } => meeting::robustness(&common, combinations.into()),
        Command::Advice { common, terms, catches, rules } => meeting::advice(&common, &terms, &catches, &rules),
        Command::Loop { common, rules, test } => closed_loop::test_rules(&common, &rules, &test),
        Command::Runs { project, running } => meeting::runs(&project, &running),
        Command::AddRun { common, run, weight, of } => add_run::add_run(&common, &run, weight, of.as_deref()),
        Command::Trajectories(common) => assessment::trajectories(&common),
        Command::Chart { common, flags } => chart::chart(&common, &flags),
        Command::Report { common, combinations, title, rules } => {
            meeting::report(&common, combinations.map(usize::from), title.as_deref(), &rules)
        }
        Command::Link { common, page } => link::link(&common, &page),
        Command::Mle { common, estimator, hayes, plan } => classical::mle(&common, &estimator, hayes, &plan),
        Command::Methods(common) => classical::methods(&common),
        Command::LifeHistory(flags) => life_history::life_history(&flags),
        Command::Combine(flags) => combine::combine(&flags),
        Command::Gillnet(flags) => gillnet::gillnet(&flags),
    }
}

fn data(input: &Input, purpose: Purpose) -> Result<Output> {
    let project = input.project(purpose)?;
    let text = if purpose == Purpose::Gillnet {
        for (patterns, flag) in [(&input.stocks, "--stock"), (&input.without, "--without")] {
            patterns.first().inspect(|_| name_idle(flag, "Gillnet data have neither stocks nor indices."));
        }
        project.netting()?.to_csv()
    } else {
        let data = if purpose == Purpose::Combining { project.indices()? } else { project.data()? };
        let mut chosen = crate::Settings {
            switched_off: input.switched_off(&data, &[], |_| true)?,
            timings: Vec::new(),
            latest_index: input.latest_index || project.settings.latest_index,
            ..project.settings
        };
        input.stated_periods(&data)?.iter().for_each(|period| period.apply(&mut chosen));
        let mut stocks = chosen.stocks_with_latest_values(&data);
        if !chosen.latest_index {
            in_force::of_latest_values(&data, &chosen).iter().for_each(|note| tell("note", note));
            stocks.iter_mut().for_each(|stock| stock.keep_years(i32::MIN..=stock.last_year()));
        } else if input.latest_index && stocks.iter().all(|stock| stock.latest_values().next().is_none()) {
            why_idle(&data, &chosen, "latestIndex").inspect(|reason| name_idle("--latest-index", reason));
        }
        if !input.periods.is_empty()
            && stocks == (crate::Settings { periods: Vec::new(), ..chosen }).stocks_in_use(&data)
        {
            name_idle("--period", "The data have no year outside it.");
        }
        crate::Dataset { stocks }.to_csv()
    };
    Ok(Output { text, notes: Vec::new(), converged: true })
}

/// Warns that a flag has no effect. It is no error, so that a script that ran before still runs.
fn name_idle(flag: &str, reason: &str) {
    tell("warning", &format!("{flag} has no effect. {reason}"));
}

/// Notes wait here, so that the answer comes first.
static TOLD: Mutex<String> = Mutex::new(String::new());

fn tell(kind: &str, message: &str) {
    *TOLD.lock().unwrap_or_else(PoisonError::into_inner) += &message_line(kind, message);
}

/// A program can ask for messages as JSON, in which no text of the user's can pass for another message.
fn message_line(kind: &str, message: &str) -> String {
    if std::env::var_os("SHOAL_MESSAGES").is_some_and(|format| format == "json") {
        return format!("{}\n", serde_json::json!({"kind": kind, "text": message}));
    }
    format!("{kind}: {message}\n")
}

#[test]
fn a_panic_is_reported_with_its_message_and_its_place() {
    let fault = guarded(|| std::thread::scope(|scope| _ = scope.spawn(|| panic!("no year 2031")))).unwrap_err();
    assert!(fault.contains("no year 2031") && fault.contains("mod.rs:") && fault.contains("Please report"), "{fault}");
}
