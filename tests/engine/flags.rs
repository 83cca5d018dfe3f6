//! Every flag acts, or a message names it.

use crate::shell::{Outcome, scratch_file, shoal, table};
use crate::stocks::{file, fished};

fn two_stocks(name: &str) -> String {
    file(name, &[fished("Ling", &["Trawl", "Line"]), fished("Tusk", &["Trawl", "Pots", "Nets"])])
}

fn nets() -> String {
    let rows = ["A,1993", "A,1994", "B,1993", "B,1994"].into_iter().zip(0..).flat_map(|(unit, at)| {
        [(60, 5), (100, 80 + 9 * at), (150, 140), (250, 150 - 7 * at)]
            .map(|(mm, caught)| format!("{unit},{mm},400,{caught},20\n"))
    });
    scratch_file("nets.csv", format!("lake,year,length_mm,marked,recaptured,unmarked\n{}", rows.collect::<String>()))
}

/// The first words of the lines of a help text, under one heading or all.
fn listed(arguments: &[&str], wanted: fn(&str) -> Option<&str>) -> Vec<String> {
    shoal(arguments)
        .stdout
        .lines()
        .filter_map(wanted)
        .filter_map(|line| line.split([' ', '[']).next())
        .map(String::from)
        .collect()
}

/// A value that is not the default. A new flag fails the test until it has one here.
fn value_of(flag: &str, command: &str) -> &'static str {
    match (flag, command) {
        ("example", "combine") => "gulf-blacknose",
        ("example", "gillnet") => "simulated-lakes",
        ("example", _) => "scalloped-hammerhead",
        ("role", "gillnet") => "unmarked=ignore",
        ("role", _) => "stock=ignore",
        ("set", "combine") => "trendVariance=2",
        ("set", "gillnet") => "shareKept=0.5",
        ("set", _) => "priors.p.cv=0.1",
        ("page", _) => "https://example.org/",
        ("table", "status") => "risk",
        ("table", "grid" | "check" | "methods" | "gillnet") => "dic",
        ("table", "influence") => "bounds",
        ("table", "accept") => "findings",
        ("table", "sensitivity") => "changes",
        ("table", "advice") => "ices",
        ("table", "pooling") => "effects",
        ("table", "retro") => "mase",
        ("table", "projection") => "future",
        ("table", "mle") => "profiles",
        ("table", "combine") => "band",
        ("table", "sweep") => "sweep",
        ("table", "compare") => "models",
        ("table", "drop") => "without",
        ("table", _) => "summary",
        ("stock", "combine" | "grid") => "Tusk",
        ("stock", _) => "Ling",
        _ => {
            let pairs = "model=M3 scenario=S2 priors=jabba k-prior=log-uniform resilience=medium r-pooling=normal production=fox \
                name=Cod decimal=point without=Line seed=5 ess=900 threads=2 format=json for=gillnet vary=priors.k.cv \
                values=0.5 peels=2 catch-share=0.5 f=0.2 goal-years=5 goal-probability=0.9 errors=common weight=Line=3 \
                initial-depletion=0.8 bootstrap=20 zero=0.01 structure=pooled spread-prior=uniform-sd fixed-prior=flat \
                group=Ling=north unit=fish prior=r:0.4:0.2 catch-error=0.1 under-reported= shape-sd=0.3 timing=Line=0.5 \
                status-prior=depletion:1995:0.5:0.3 years=6 interim=5 from=2008 goal=not-overfished goal-year=2008 catches=10,20 \
                least-length=120 share-kept=0.5 hayes= strict= all= leave-one-out= project= draws= save-project=";
            let value = pairs.split_whitespace().find_map(|pair| pair.strip_prefix(flag)?.strip_prefix('='));
            value.unwrap_or_else(|| panic!("--{flag} needs a value to be tried with"))
        }
    }
}

fn walk(command: &str) {
    let data = if command == "gillnet" { nets() } else { two_stocks(&format!("walk-{command}.csv")) };
    let flags = listed(&[command, "-h"], |line| line.trim_start().strip_prefix("--"));
    assert!(flags.len() >= 8, "{command}: {flags:?}");
    // CSV prints the least, so a flag that shows in it shows in every format.
    let usual = [("ess", "400"), ("format", "csv"), ("vary", "priors.r.median"), ("values", "0.3"), ("peels", "1")];
    let mut usual: Vec<_> = usual.into_iter().filter(|(flag, _)| flags.iter().any(|own| own == flag)).collect();
    usual.retain(|pair| command != "link" && ![("mle", "ess"), ("report", "format")].contains(&(command, pair.0)));
    // The grid of a complex has five times as many fits.
    usual.extend(["combine", "grid"].contains(&command).then_some(("stock", "Ling")));
    let run = |origin: &[&str], changed: Option<(&str, &str)>| -> Outcome {
        let kept = usual.iter().copied().filter(|(flag, _)| changed.is_none_or(|(other, _)| other != *flag));
        let kept = kept.filter(|(flag, _)| *flag != "stock" || origin.len() == 1);
        let spelled =
            |(flag, value): (&str, &str)| format!("--{flag}{}{value}", if value.is_empty() { "" } else { "=" });
        let flags: Vec<String> = kept.chain(changed).map(spelled).collect();
        shoal(&[command].iter().chain(origin).copied().chain(flags.iter().map(String::as_str)).collect::<Vec<_>>())
    };
    let plain = run(&[&data], None);
    assert!(plain.status == 0 && !plain.stderr.contains("no effect"), "{command}: {}", plain.stderr);
    // The later commands, and the options, go the same way as in `fit`. Here each try would take many fits.
    let shared = listed(&["fit", "-h"], |line| line.trim_start().strip_prefix("--"));
    let is_among = |words: &str, word: &str| words.split(' ').any(|it| it == word);
    let is_spared = |flag: &&String| match command {
        "accept" | "sensitivity" | "advice" | "report" | "pooling" | "link" => {
            shared.contains(flag) && !is_among("ess threads format table model", flag)
        }
        "fit" | "mle" => false,
        _ => is_among("group unit prior catch-error under-reported shape-sd timing status-prior", flag),
    };
    for flag in flags.iter().filter(|flag| !is_spared(flag)) {
        let (value, written) = (value_of(flag, command), scratch_file(&format!("walk-{command}.out"), ""));
        let outcome = match flag.as_str() {
            "example" => run(&["--example", value], None),
            "project" => run(&["--project", "tests/fixtures/project-v1.json"], None),
            "hayes" => run(&["--example", "scalloped-hammerhead"], Some((flag, value))),
            "draws" | "save-project" => run(&[&data], Some((flag, &written))),
            _ => run(&[&data], Some((flag, value))),
        };
        let acts = outcome.stdout != plain.stdout || std::fs::metadata(&written).unwrap().len() > 0;
        let is_named = outcome
            .stderr
            .split(|letter: char| letter.is_whitespace())
            .any(|word| word.strip_prefix("--") == Some(flag));
        // These must not change the output: the threads, where they are used, and the name of the only table.
        let is_in_force = (flag == "threads"
            && "grid sweep compare retro drop methods combine gillnet accept sensitivity report pooling"
                .split(' ')
                .any(|it| it == command))
            || (flag == "table" && ["sweep", "compare", "drop"].contains(&command));
        assert!(acts || is_named || is_in_force, "{command} --{flag} {value} is ignored without a word");
        let is_called_idle = outcome.stderr.contains(&format!("warning: --{flag} has no effect"));
        assert!(!(acts && is_called_idle), "{command} --{flag} acts, and is said not to");
        assert!([0, 2, 3].contains(&outcome.status), "{command} --{flag}: {}", outcome.stderr);
    }
}

#[test]
fn every_flag_of_every_command_changes_the_output_or_is_named() {
    let commands = listed(&["-h"], |line| line.strip_prefix("  ").filter(|line| line.starts_with(char::is_lowercase)));
    assert!(commands.len() > 15);
    commands
        .iter()
        .filter(|command| !["help", "life-history", "runs"].contains(&command.as_str()))
        .for_each(|command| walk(command));
}

#[test]
fn what_has_no_effect_is_named_with_the_reason_and_the_command_still_runs() {
    let path = two_stocks("idle.csv");
    let own_k = r#"priors.stocks=[{"stock":"Ling","k":{"shape":"uniform","max":{"value":5000,"relative":false},"median":{"value":1,"relative":true},"cv":1}}]"#;
    let cases = [
        (
            r#"fit --set priors.stocks=[{"stock":"Lng","p":{"family":"fixed","value":0.5}}]"#.into(),
            "\"Lng\" are not used: no stock has that name",
        ),
        (
            r#"fit --set priors.stocks=[{"stock":"Ling","r":{"family":"uniform","min":0.1,"max":0.2}}]"#.into(),
            "given for Ling is not used",
        ),
        (r#"fit --set priors.stocks=[{"stock":"Ling","psi":0.5}]"#.into(), "priors.stocks.0.psi is not a setting"),
        (
            r#"fit --set priors.r={"family":"lognormal","median":0.3,"variance":0.2,"cv":3}"#.into(),
            "priors.r.cv is not a setting",
        ),
        (
            r#"fit --set switchedOff=[{"stock":"Ling","index":"Lime"}]"#.into(),
            "\"Lime\" of \"Ling\" is switched off, but",
        ),
        ("fit --model M1 --r-pooling normal".into(), "--r-pooling has no effect. Nothing is pooled in M1."),
        ("fit --set priors.kMeanMin=500".into(), "--set priors.kMeanMin has no effect. Only M3 and M5"),
        ("fit --set priors.fixedSd.withSe=0.2".into(), "No index in use has SEs."),
        ("fit --set priors.k.max.value=5000".into(), "priors.k.max.value has next to no effect"),
        ("fit --model M1 --set model=M3".into(), "--model has no effect. --set model takes its place."),
        ("fit --model M4 --without Trawl".into(), "M4 is the same as M2"),
        ("fit --scenario S3 --resilience low".into(), "--resilience at most sets its range"),
        (
            format!("fit --stock Ling --set {own_k} --set priors.k.cv=2"),
            "--set priors.k.cv has no effect. Every stock has its own",
        ),
        (
            format!("sweep --stock Ling --set {own_k} --vary priors.k.cv --values 1,2"),
            "--vary priors.k.cv has no effect",
        ),
        (format!("sweep --set {own_k} --vary priors.k.cv --values 1,2"), "does not change the priors of Ling"),
        ("projection --f 0.2 --format csv".into(), "--f has no effect. It changes the table \"future\""),
        ("mle --priors general".into(), "--priors has no effect. These fits have no priors."),
    ];
    for (line, message) in cases {
        let line: String = line;
        let (command, flags) = line.split_once(' ').unwrap();
        let outcome = shoal(&[command, &path, "--ess", "400"].into_iter().chain(flags.split(' ')).collect::<Vec<_>>());
        assert!(outcome.status == 0 && outcome.stderr.contains(message), "{line}: {}", outcome.stderr);
    }
    assert!(shoal(&["projection", &path, "--ess", "400", "--f", "0.2"]).stdout.contains("\nBiomass ahead"));
    let with_errors = fished("Ling", &["Trawl"])
        .lines()
        .map(|row| format!("{row},{}\n", if row.contains("catch") { "" } else { "0.2" }))
        .collect::<String>();
    let with_errors = scratch_file("errors.csv", format!("stock,series,year,value,se\n{with_errors}"));
    assert!(shoal(&["mle", &with_errors]).stderr.contains("The standard errors (SEs or CVs) of Ling are not used"));

    let stray = own_k.replace("}}]", r#"}},{"stock":"Lng","p":{"family":"fixed","value":0.5}}]"#);
    let html = shoal(&["report", &path, "--stock", "Ling", "--ess", "400", "--set", &stray]).stdout;
    assert!(
        html.contains("<td>K of Ling</td>")
            && !html.contains("times the largest catch")
            && !html.contains("depletion of Lng")
    );
}

#[test]
fn a_scenario_changes_the_prior_that_resilience_gives_and_ln_r_is_pooled_where_r_is_lognormal() {
    let path = two_stocks("pooling.csv");
    let priors = |arguments: &[&str]| {
        let outcome = shoal(&[&["fit", "--ess", "400", "--format", "json"], arguments].concat());
        serde_json::from_str::<serde_json::Value>(&outcome.stdout).unwrap()["settings"]["priors"].take()
    };
    let (low, wider) =
        (priors(&[&path, "--resilience", "low"]), priors(&[&path, "--resilience", "low", "--scenario", "S2"]));
    assert_eq!(wider["r"]["median"], low["r"]["median"]);
    assert!((wider["r"]["variance"].as_f64().unwrap() / low["r"]["variance"].as_f64().unwrap() - 5.0).abs() < 1e-9);
    assert_eq!(priors(&[&path, "--resilience", "low", "--scenario", "S3"])["r"]["family"], "uniform");

    // As the first release stored it.
    let saved = scratch_file("pooling.json", "");
    let normal = table(&["fit", &path, "--ess", "400", "--r-pooling", "normal", "--save-project", &saved]);
    let old = scratch_file(
        "old.json",
        std::fs::read_to_string(&saved)
            .unwrap()
            .replace(r#""rPooling":"normal","#, "")
            .replace(r#""rPooling":"lognormal","#, ""),
    );
    assert_eq!(table(&["fit", "--project", &old, "--ess", "400"]), normal);
    assert_ne!(table(&["fit", &path, "--ess", "400"]), normal);

    let normal_prior = r#"priors.r={"family":"normal","mean":0.3,"variance":0.01}"#;
    assert_eq!([&low["rPooling"], &priors(&[&path, "--set", normal_prior])["rPooling"]], ["lognormal", "normal"]);
    let refused = shoal(&["fit", &path, "--set", normal_prior, "--r-pooling", "lognormal"]);
    assert!(refused.status == 2 && refused.stderr.contains("keeps r positive"));
}
