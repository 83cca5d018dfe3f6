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

#[test]
fn a_file_with_the_paper_s_priors_gives_the_example_s_csv() {
    let flags =
        ["--model", "m3", "--scenario", "S2", "--k-prior", "uniform", "--seed", "5", "--ess", "400", "--format", "csv"];
    let example = shoal(&[&["fit", "--example", "hammerhead-complex"], &flags[..]].concat());
    let file = shoal(&[&["fit", "data/hammerhead-complex/complex.csv", "--threads", "1"], &flags[..]].concat());
    assert_eq!((example.status, file.status), (0, 0));
    assert_eq!(example.stdout, file.stdout);
    let mut lines = example.stdout.lines();
    assert_eq!(lines.next(), Some("stock,quantity,mean,q2.5,q25,q50,q75,q97.5,rhat,ess"));
    let quantities: Vec<&str> = lines.clone().take(4).map(|line| line.split(',').nth(1).unwrap()).collect();
    assert_eq!(quantities, ["r", "K", "depletion", "process_variance"]);
    assert!(lines.any(|line| line.starts_with(",K_mean,")));
}

#[test]
fn json_carries_settings_and_verdict() {
    let outcome =
        shoal(&["fit", "--example", "scalloped-hammerhead", "--ess", "1000", "--seed", "9", "--format", "json"]);
    let json: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(
        (&json["settings"]["model"], &json["settings"]["seed"], &json["converged"]),
        (&"M1".into(), &9.into(), &true.into())
    );
    assert!(json["summaries"][0]["ess"].as_f64().unwrap() >= 1000.0);
    assert!(outcome.stdout.contains("q[NCLL]") && !outcome.stdout.contains("q[GACP]"));
}

#[test]
fn the_table_marks_the_simulated_stocks() {
    let outcome = shoal(&["fit", "--example", "hammerhead-complex", "--ess", "400"]);
    assert!(outcome.stdout.contains("\nGreat hammerhead (simulated)\n") && outcome.stdout.contains("\nAll stocks\n"));
}

#[test]
fn bad_input_exits_with_2_and_says_where() {
    let gap =
        scratch_file("gap.csv", "stock,series,year,value\nCod,catch,2000,5\nCod,catch,2002,5\nCod,survey,2000,1\n");
    let cases: [(&[&str], &str); 6] = [
        (&["fit"], "--example"),
        (&["fit", "--example", "cod"], "Choose hammerhead-complex or scalloped-hammerhead"),
        (&["fit", "--example", "hammerhead-complex", "--model", "M6"], "M1, M2, M3, M4, M5"),
        (&["fit", "--example", "hammerhead-complex", "--scenario", "S1", "--priors", "jabba"], "Leave out"),
        (&["fit", "missing.csv"], "missing.csv cannot be read"),
        (&["fit", &gap], "gap.csv, row 3, column \"value\": Cod has no catch for 2001"),
    ];
    for (arguments, message) in cases {
        let outcome = shoal(arguments);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (2, ""), "{arguments:?}");
        assert!(outcome.stderr.contains(message), "{}", outcome.stderr);
    }
}
