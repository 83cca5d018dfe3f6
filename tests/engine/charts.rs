//! Charts for other programs, and runs that the command line adds. The R package's tests draw every kind.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use crate::command_line::assert_kept;
use crate::shell::{number, shoal, table};
use crate::stocks::{file, fished, project_with_runs, recovering};

/// The fixture is frozen.
#[test]
fn charts_of_version_1_keep_their_fields_and_an_idle_flag_is_named() {
    let path = file("charts.csv", &[fished("Ling", &["Trawl", "Line"])]);
    let outcome = shoal(&["chart", &path, "--kind", "data", "--ess", "400", "--rule", "trend"]);
    let old: Value = serde_json::from_str(include_str!("../fixtures/charts-v1.json")).unwrap();
    let new: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_kept(&old, &new);
    assert_eq!(new["charts"][0]["layers"][0]["values"][2], serde_json::json!([1993.0, 170.0]));
    assert!(outcome.stderr.contains("--rule has no effect"), "{}", outcome.stderr);
    assert!(shoal(&["chart", &path, "--kind", "runs", "--ess", "400"]).stderr.contains("no runs"));
}

#[test]
fn an_added_run_is_the_fit_of_its_flags_and_leaves_the_present_settings() {
    let path = file("added.csv", &[fished("Ling", &["Trawl", "Line"])]);
    let project = project_with_runs("added", &path, &[]);
    let add = |flags: &[&str]| shoal(&[&["add-run", "--project", &project], flags].concat());
    let changes = ["--production", "fox", "--without", "Line"];
    assert_eq!(add(&[&["--run", "Fox", "--weight", "3"], &changes[..]].concat()).status, 0);
    assert_eq!(add(&["--run", "Base"]).status, 0);
    for (flags, complaint) in [(&["--run", "Fox"][..], "no other has"), (&["--run", "X", "--weight=-1"], "weight")] {
        assert!(add(flags).stderr.contains(complaint), "{flags:?}");
    }
    let runs = table(&["runs", "--project", &project, "--ess", "400"]);
    assert_eq!(runs.iter().map(|row| &*row["weight"]).collect::<Vec<_>>(), ["3", "1", ""]);
    for (row, flags) in runs.iter().zip([&changes[..], &[]]) {
        let alone = table(&[&["status", &path, "--ess", "400"], flags].concat());
        assert_eq!(number(row, "N_over_Nmsy"), number(&alone[0], "N_over_Nmsy"));
    }
}

/// Returns the charts of one kind by their titles, without the stock's name.
fn charts(path: &str, kind: &str, flags: &[&str]) -> (BTreeMap<String, Value>, String) {
    let outcome = shoal(&[&["chart", path, "--kind", kind], flags].concat());
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    let printed: Value = serde_json::from_str(&outcome.stdout).unwrap();
    let titled = |chart: &Value| (chart["title"].as_str().unwrap().replace(": Ling", ""), chart.clone());
    (printed["charts"].as_array().unwrap().iter().map(titled).collect(), outcome.stderr)
}

fn values(chart: &Value, name: &str) -> Vec<Vec<f64>> {
    let layer = chart["layers"].as_array().unwrap().iter().find(|layer| layer["name"] == name);
    serde_json::from_value(layer.unwrap_or_else(|| panic!("no {name} in {}", chart["title"]))["values"].clone())
        .unwrap()
}

/// The figure's refit starts from the first fit and the table's does not, so each has its own Monte Carlo error.
fn assert_is_median(found: f64, row: &HashMap<String, String>) {
    let error = 2.0_f64.sqrt() * number(row, "median_mcse");
    assert!((found - number(row, "q50")).abs() < 4.0 * error, "{found} against {row:?}");
}

#[test]
fn the_figures_of_refits_have_the_numbers_of_their_tables() {
    // The second index rises, so that it matters which is dropped.
    let rising: String =
        (1991..2005).map(|year| format!("Ling,Line,{year},{}\n", 1.0 + 0.02 * f64::from(year - 1990))).collect();
    let path = &file("figures.csv", &[fished("Ling", &["Trawl"]), rising]);
    let quick = ["--ess", "1000"];
    let of = |command: &str, flags: &[&str]| table(&[&[command, path], &quick[..], flags].concat());

    let dropped = charts(path, "drop", &quick).0;
    let rows = of("drop", &[]);
    assert_eq!(rows.len(), 9);
    for row in &rows {
        let title = format!("{} without each index", row["quantity"].replace("dep", "Dep"));
        let name = if row["without"].is_empty() { "all indices".into() } else { format!("without {}", row["without"]) };
        assert_is_median(values(&dropped[&title], &name)[0][0], row);
    }

    let swept = charts(path, "sweep", &["--ess", "1000", "--sweep", "r prior median", "--result", "MSY"]).0;
    assert_eq!(swept.keys().collect::<Vec<_>>(), ["Sweep of K", "Sweep of MSY", "Sweep of depletion", "Sweep of r"]);
    let step = &values(&swept["Sweep of r"], "r, median")[1];
    assert_is_median(step[1], &of("sweep", &["--vary", "priors.r.median", "--values", &step[0].to_string()])[0]);

    let methods = charts(path, "methods", &quick).0;
    let profiled = charts(path, "mle", &[]).0;
    let rows = of("methods", &[]);
    let row = rows.iter().find(|row| row["method"] == "maximum likelihood" && row["quantity"] == "K").unwrap();
    let peak = values(&profiled["Profile of K"], "K").into_iter().max_by(|a, b| a[1].total_cmp(&b[1])).unwrap();
    for found in [values(&methods["K by method"], "maximum likelihood")[0][0], peak[0]] {
        assert!((found / number(row, "estimate") - 1.0).abs() < 1e-4, "{found} against {row:?}");
    }
}

#[test]
fn the_shrinkage_figure_has_each_stock_alone_and_pooled() {
    let path = &file("shrinkage.csv", &[fished("Ling", &["Trawl"]), fished("Tusk", &["Pots", "Nets"])]);
    let (found, said) = charts(path, "pooling", &["--model", "M1"]);
    assert!(said.contains("M2 is set against it") && found["Shrinkage"]["stock"] == "", "{said}");
    for (model, name) in [("M1", "Tusk, alone"), ("M2", "Tusk, pooled")] {
        let rows = table(&["sweep", path, "--model", model, "--vary", "seed", "--values", "2"]);
        let row = rows.iter().find(|row| row["stock"] == "Tusk" && row["quantity"] == "r").unwrap();
        assert_is_median(values(&found["Shrinkage"], name)[0][0], row);
    }
}

#[test]
fn a_refit_that_fails_a_check_is_marked_and_gives_no_status() {
    // A stock that starts at K cannot grow tenfold, as this index does.
    let rows = (0..25).map(|at| format!("Ling,catch,{0},10\nLing,Trawl,{0},{1}\n", 1990 + at, 1.1_f64.powi(at)));
    let path = &file("tenfold.csv", &[rows.collect()]);
    let flags = ["--ess", "400", "--prior", "process-sd:0.15:0.1", "--prior", "r:0.05:0.1", "--prior", "p:1:0.01"];
    let (swept, said) = charts(path, "sweep", &flags);
    assert!(said.contains("fails a check") && !swept.contains_key("Sweep of B/Bmsy"), "{said}");
    assert_eq!(values(&swept["Sweep of r"], "Fails a check").len(), 7);
    assert!(charts(path, "kobe", &flags).0["Kobe plot"]["note"].as_str().unwrap().starts_with("Not to be relied on"));
    let methods = charts(path, "methods", &flags).0;
    let layers = methods["r by method"]["layers"].as_array().unwrap();
    assert!(layers.iter().any(|layer| layer["name"] == "state-space" && layer["hollow"] == true));
    assert!(methods.get("Last year’s status by method").is_none_or(|it| !it.to_string().contains("state-space")));
    // An open end of a profile has a number, and not a null.
    assert_eq!(
        values(&methods["K by method"], "least squares, 95% interval")[0][2],
        methods["K by method"]["x"]["limits"][1]
    );
}

#[test]
fn a_run_that_fails_a_check_is_dashed_and_named_so() {
    let path = &file("failing-run.csv", &[recovering("Ling")]);
    let [failing, sound] = [["--prior", "p:1:0.01"], ["--prior", "p:0.03:0.3"]];
    let project = project_with_runs("failing-run", path, &[("Near K", 1.0, &failing), ("Depleted", 1.0, &sound)]);
    let printed = shoal(&["chart", "--project", &project, "--kind=runs", "--ess=400"]).stdout;
    let first = &serde_json::from_str::<Value>(&printed).unwrap()["charts"][0];
    assert_eq!(first["legend"][0]["name"], "Near K (withheld)");
    assert_eq!([0, 1].map(|at| first["layers"][at]["dashed"] == true), [true, false]);
}

#[test]
fn the_grid_overlays_one_model_or_one_scenario_and_a_wrong_name_lists_the_right_ones() {
    let path = &file("overlay.csv", &[fished("Ling", &["Trawl"])]);
    let curves = |overlay: &str, title: &str| {
        let (found, said) = charts(path, "grid", &["--ess", "400", "--overlay", overlay]);
        (
            found[title]["legend"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it["name"].as_str().unwrap())
                .collect::<String>(),
            said,
        )
    };
    let (scenarios, said) = curves("m1", "Growth rate, model M1");
    assert!(scenarios == "S1S2S3S4S5S6" && said.contains("S7 is the same as S1"), "{scenarios} {said}");
    assert!(curves("S3", "Growth rate, scenario S3").0.starts_with("M1M2"));
    for (kind, flag, cure) in [("grid", "--overlay", "S1 to S7"), ("sweep", "--sweep", "\"K upper bound\"")] {
        let refused = shoal(&["chart", path, "--ess", "400", "--kind", kind, flag, "S9"]);
        assert!(refused.status == 2 && refused.stderr.contains(cure), "{}", refused.stderr);
    }
}

#[test]
fn only_picks_a_stock_of_the_whole_fit_and_a_value_above_the_axis_is_marked() {
    let wild =
        fished("Ling", &["Trawl"]) + "Ling,Line,1995,1\nLing,Line,1996,1\nLing,Line,1997,900\nLing,Line,1998,1\n";
    let path = &file("only.csv", &[wild, fished("Tusk", &["Pots"])]);
    let [all, own] =
        [&[][..], &["--only", "Ling"]].map(|more| charts(path, "overview", &[&["--ess", "400"], more].concat()).0);
    let figure = &own["Trajectory and indices"];
    assert_eq!((all.len(), own.len(), figure), (3, 1, &all["Trajectory and indices"]));
    let top = figure["y"]["limits"][1].as_f64().unwrap();
    let hollow = figure["layers"].as_array().unwrap().iter().filter(|layer| layer["hollow"] == true);
    let marks: Vec<&Value> = hollow.flat_map(|layer| layer["values"].as_array().unwrap()).collect();
    assert!(values(figure, "Line")[2][1] > top && marks.len() == 1 && marks[0][0] == 1997.0, "{marks:?}");
    assert!(shoal(&["chart", path, "--kind", "mle", "--only", "Cod"]).stderr.contains("There are Ling and Tusk"));
}

#[test]
fn the_methods_of_a_stock_without_an_index_do_not_stop_those_of_the_others() {
    let path = &file("methods.csv", &[fished("Ling", &[]), fished("Tusk", &["Pots"])]);
    let outcome = shoal(&["chart", path, "--kind=methods", "--ess=400", "--status-prior=Ling:depletion:2000:0.5:0.3"]);
    for text in ["r by method: Ling", "r by method: Tusk", "\"maximum likelihood\""] {
        assert!(outcome.stdout.contains(text), "{text}: {}", outcome.stderr);
    }
}
