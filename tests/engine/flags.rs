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

/// Returns the first word of each line of a help text that `wanted` picks.
fn listed(arguments: &[&str], wanted: fn(&str) -> Option<&str>) -> Vec<String> {
    let help = shoal(arguments).stdout;
    help.lines().filter_map(wanted).filter_map(|line| line.split([' ', '[']).next()).map(String::from).collect()
}

fn flags_of(command: &str) -> Vec<String> {
    listed(&[command, "-h"], |line| line.trim_start().strip_prefix("--"))
}

fn is_among(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|it| it == word)
}

/// Returns a valid value that is not the default. A new flag fails the test until it has one here.
fn value_of(flag: &str, command: &str) -> &'static str {
    let pairs = "combine:example=gulf-blacknose gillnet:example=simulated-lakes example=scalloped-hammerhead \
        gillnet:role=unmarked=ignore role=se=ignore combine:set=trendVariance=2 gillnet:set=shareKept=0.5 set=priors.p.cv=0.1 \
        status:table=risk grid:table=movement check:table=dic methods:table=dic gillnet:table=dic influence:table=influence \
        accept:table=findings sensitivity:table=changes advice:table=ices pooling:table=effects retro:table=mase \
        projection:table=future mle:table=profiles combine:table=band sweep:table=sweep compare:table=models drop:table=without \
        robustness:table=choices table=summary combine:without=Pots stock=Ling page=https://example.org/ project=tests/fixtures/project-v4.json \
        model=M3 scenario=S2 priors=jabba k-prior=log-uniform resilience=medium r-pooling=normal production=fox \
        decimal=point without=Line seed=5 ess=2000 threads=1 format=json for=combining vary=priors.k.cv \
        values=0.5 peels=2 combinations=3 catch-share=0.5 f=0.2 goal-years=5 goal-probability=0.9 errors=common weight=Line=3 \
        initial-depletion=0.8 bootstrap=20 zero=0.01 structure=pooled spread-prior=uniform-sd fixed-prior=flat \
        group=Ling=north unit=fish prior=r:0.4:0.2 catch-error=0.1 under-reported= shape-sd=0.3 timing=Line=0.5 \
        status-prior=depletion:1995:0.5:0.3 years=6 interim=5 from=2008 goal=not-overfished goal-year=2008 catches=10,20 \
        rule=f:0.6 limit=1 interim-f= futures=3 interval=2 lag=1 cap=0.05 implementation-error=0.2 \
        result=MSY sweep=any overlay=S2 truth=ensemble refit-run=any least-green=0.5 most-risk=0.1 \
        refit-alone= tune= title=Mine trajectories:table=draws loop:table=true-state loop:years=7 \
        process-from=1995 plim=0.25 robust=4 period=1993..2002 latest-index= fill-catch=0.3 \
        persistence=0.5 f-walk=0.3:0.4 least-length=120 share-kept=0.5 hayes= strict= all= leave-one-out= draws= save-project=";
    let under = |key: String| pairs.split_whitespace().find_map(|pair| pair.strip_prefix(&key));
    under(format!("{command}:{flag}="))
        .or(under(format!("{flag}=")))
        .unwrap_or_else(|| panic!("--{flag} needs a value"))
}

/// One command on a small file, with the flags that keep it quick.
struct Bench<'a> {
    command: &'a str,
    file: String,
    usual: Vec<(&'a str, &'a str)>,
}

impl<'a> Bench<'a> {
    fn new(command: &'a str) -> Self {
        let latest = "Ling,Line,2005,5\n".into();
        let rows = [fished("Ling", &["Trawl", "Line"]), latest, fished("Tusk", &["Trawl", "Pots", "Nets"])].concat();
        let rows = rows.lines().map(|row| format!("{row},{}\n", if row.contains("catch") { "" } else { "0.1" }));
        let table = format!("stock,series,year,value,se\n{}", rows.collect::<String>());
        let file = if command == "gillnet" { nets() } else { scratch_file(&format!("walk-{command}.csv"), table) };
        // CSV prints the least, so a flag that shows in it shows in every format.
        let usual = [
            ("ess", "400", !is_among("data link mle", command)),
            ("format", "csv", !is_among("data link report robustness", command)),
            // The search's flags act on different tables.
            ("format", "json", command == "robustness"),
            ("stock", "Tusk", command == "combine"),
            ("stock", "Ling", is_among("grid report sensitivity robustness loop", command)),
            ("rule", "f:2", command == "loop"),
            ("futures", "2", command == "loop"),
            ("years", "8", command == "loop"),
            ("vary", "priors.r.median", command == "sweep"),
            ("values", "0.3", command == "sweep"),
            ("combinations", "2", is_among("robustness report", command)),
            ("peels", "1", command == "retro"),
            ("catch-error", "0.2", command == "link"),
        ];
        Self { command, file, usual: usual.into_iter().filter(|it| it.2).map(|it| (it.0, it.1)).collect() }
    }

    /// Runs the command with these flags in place of the usual ones of their names. It must succeed.
    fn run(&self, given: &[(&str, &str)]) -> Outcome {
        let is_given = |flag: &str| given.iter().any(|(other, _)| *other == flag);
        let has_file = !is_given("example") && !is_given("project");
        let kept = self.usual.iter().filter(|(flag, _)| !is_given(flag) && (has_file || *flag != "stock"));
        let flags = kept.chain(given).map(|(flag, value)| format!("--{flag}={value}").trim_end_matches('=').to_owned());
        let line: Vec<String> =
            [self.command.into()].into_iter().chain(has_file.then(|| self.file.clone())).chain(flags).collect();
        let outcome = shoal(&line.iter().map(String::as_str).collect::<Vec<_>>());
        assert_eq!(outcome.status, 0, "{line:?}: {}", outcome.stderr);
        outcome
    }

    /// Gives each flag on its own. It must change the output or be named, and is never called idle when it acts.
    fn try_each(&self, flags: impl Iterator<Item = String>) {
        let command = self.command;
        let plain = self.run(&[]);
        assert!(!plain.stderr.contains("no effect"), "{command}: {}", plain.stderr);
        for flag in flags {
            let (flag, written) = (&*flag, scratch_file(&format!("walk-{command}.out"), ""));
            let outcome = match flag {
                "hayes" => self.run(&[("example", "scalloped-hammerhead"), (flag, "")]),
                "draws" | "save-project" => self.run(&[(flag, &written)]),
                _ => self.run(&[(flag, value_of(flag, command))]),
            };
            let acts = outcome.stdout != plain.stdout || std::fs::metadata(&written).unwrap().len() > 0;
            let is_called_idle = outcome.stderr.contains(&format!("warning: --{flag} has no effect"));
            assert!(!(acts && is_called_idle), "{command} --{flag} acts, and is said not to");
            if flag == "threads" {
                let has_one_thread =
                    is_among("fit status trajectories influence check advice projection link mle", command);
                assert!(!acts && is_called_idle == has_one_thread, "{command}: {}", outcome.stderr);
            } else {
                let is_named = is_among(&outcome.stderr, &format!("--{flag}"));
                assert!(acts || is_named, "{command} --{flag} is ignored without a word");
            }
        }
    }
}

/// `link` prints the settings without fitting them, so it stands for the commands that share its flags.
#[test]
fn every_flag_that_chooses_data_or_settings_acts_or_is_named() {
    // Each command is spared the flags that its file does not suit. Those are tried with `data`, or below.
    let spared = [("link", ""), ("mle", "role"), ("combine", ""), ("gillnet", "stock without"), ("data", "for")];
    for (command, spared) in spared {
        let flags = flags_of(command);
        assert!(flags.len() >= 8, "{command}: {flags:?}");
        Bench::new(command).try_each(flags.into_iter().filter(|flag| flag != "name" && !is_among(spared, flag)));
    }
    let wide = scratch_file("wide.csv", "year,catch,Trawl,Line\n2001,50,1.1,2.5\n2002,90,0.8,2.1\n2003,70,0.7,1.6\n");
    assert!(shoal(&["data", &wide, "--name", "Cod"]).stdout.contains("\nCod,catch,2001,50"));
    for flag in ["--stock", "--without"] {
        let refused = shoal(&["gillnet", "--example", "simulated-lakes", flag, "A"]);
        assert!(refused.status == 2 && refused.stderr.contains("Leave out --stock and --without"));
    }
    let indices = scratch_file("indices-alone.csv", "year,Trawl,Line\n2001,1.1,2.5\n2002,0.8,2.1\n2003,0.7,1.6\n");
    assert_eq!(
        [&[][..], &["--for", "combining"]].map(|more| shoal(&[&["data", &indices], more].concat()).status),
        [2, 0]
    );
}

#[test]
fn every_command_that_fits_uses_those_settings_and_its_own_flags() {
    let commands = listed(&["-h"], |line| line.strip_prefix("  ").filter(|line| line.starts_with(char::is_lowercase)));
    let others = "help life-history runs add-run chart link mle combine gillnet data";
    let commands: Vec<&String> = commands.iter().filter(|command| !is_among(others, command)).collect();
    assert!(commands.len() >= 15, "{commands:?}");
    let shared = flags_of("link");
    for command in commands {
        let bench = Bench::new(command);
        let tried_alone = if command == "report" { "ess threads format table" } else { "ess threads" };
        let is_tried = |flag: &String| !shared.contains(flag) || is_among(tried_alone, flag);
        // These need a project or change only a sentence, and `rules.rs` tries them.
        let is_spared = |flag: &String| is_among("truth refit-run least-green most-risk", flag);
        bench.try_each(flags_of(command).into_iter().filter(|flag| is_tried(flag) && !is_spared(flag)));

        let chosen = ["production", "without", "seed", "set"].map(|flag| (flag, value_of(flag, command)));
        let as_json = [&chosen[..], &[("format", "json")]].concat();
        let usual = bench.usual.iter().copied().filter(|(flag, _)| is_among("ess stock", flag)).collect();
        let fit = Bench { command: "fit", file: bench.file.clone(), usual };
        let parsed = |outcome: Outcome| serde_json::from_str::<serde_json::Value>(&outcome.stdout).unwrap();
        let settings = parsed(fit.run(&as_json))["settings"].take();
        assert!(settings["seed"] == 5 && settings["production"]["family"] == "fox");
        if command == "report" {
            assert!(bench.run(&chosen).stdout.replace("&quot;", "\"").contains(&settings.to_string()));
        } else if command != "fit" {
            let table = value_of("table", command);
            let found = parsed(bench.run(&[&as_json[..], &[("table", table)]].concat()));
            assert_eq!(found["settings"], settings, "{command}");
            assert_eq!(found["tables"].as_object().unwrap().keys().collect::<Vec<_>>(), [table]);
        }
    }
}

#[test]
fn a_chart_names_every_flag_that_is_for_other_kinds() {
    let (path, shared) = (two_stocks("kinds.csv"), flags_of("link"));
    let own: Vec<String> =
        flags_of("chart").into_iter().filter(|it| !shared.contains(it) && !is_among("kind only", it)).collect();
    assert!(own.len() >= 30, "{own:?}");
    for flag in own {
        let given = format!("--{flag}={}", value_of(&flag, "chart"));
        let outcome = shoal(&["chart", &path, "--kind=data", "--stock=Ling", "--ess=400", given.trim_end_matches('=')]);
        assert!(outcome.stderr.contains(&format!("--{flag} has no effect. It is for")), "{}", outcome.stderr);
    }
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
        ("compare --stock Ling --model M2".into(), "--model has no effect. All five models are fitted."),
        ("fit --table summary".into(), "--table has no effect. fit has no other table."),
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
    let html = shoal(&["report", "--combinations=0", &path, "--stock", "Ling", "--ess", "400", "--set", &stray]).stdout;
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
