//! Runs the built `shoal`.

use std::path::PathBuf;
use std::process::Command;

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn shoal(arguments: &[&str]) -> Outcome {
    let output = Command::new(env!("CARGO_BIN_EXE_shoal")).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn scratch_file(name: &str, content: impl AsRef<[u8]>) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path.display().to_string()
}

/// The rows of a command's CSV, by the titles of their columns. It must exit with 0.
pub fn table(arguments: &[&str]) -> Vec<std::collections::HashMap<String, String>> {
    let outcome = shoal(&[arguments, &["--format", "csv"]].concat());
    assert_eq!(outcome.status, 0, "{arguments:?}: {}", outcome.stderr);
    csv::Reader::from_reader(outcome.stdout.as_bytes()).deserialize().map(Result::unwrap).collect()
}

pub fn number(row: &std::collections::HashMap<String, String>, column: &str) -> f64 {
    row[column].parse().unwrap_or_else(|_| panic!("no {column} in {row:?}"))
}
