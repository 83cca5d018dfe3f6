//! Generates the page's types and constants from the Rust ones. `UPDATE_TYPES=1 cargo test typescript` rewrites them.

use std::collections::BTreeMap;

use serde_json::json;
use ts_rs::{Config, TS, TypeVisitor};

use super::{display, drawings, engine, import, search, tasks};
use crate::assessment::advice::rule::HarvestRule;
use crate::assessment::checks::ranking;
use crate::assessment::sensitivity::{grid, sweep};
use crate::assessment::study::headlines;
use crate::assessment::{advice, closed_loop};
use crate::classical::bootstrap;
use crate::data::{reader, table};
use crate::model::life_history;
use crate::posterior::{self, PriorCurves};
use crate::project::simulation;
use crate::report::chart::{DOT, Layer};
use crate::report::document;
use crate::{combine, gillnet};

/// Fails if a file in www/src is out of date, or rewrites it if `UPDATE_TYPES` is set.
fn assert_current(name: &str, body: &str) {
    let file = format!("{}/www/src/{name}", env!("CARGO_MANIFEST_DIR"));
    let text = format!("// Generated from Rust: `UPDATE_TYPES=1 cargo test typescript`.\n\n{body}");
    if std::env::var_os("UPDATE_TYPES").is_some() {
        std::fs::write(&file, &text).unwrap();
    }
    let stored = std::fs::read_to_string(&file).unwrap().replace("\r\n", "\n");
    assert!(stored == text, "{file} is out of date; run `UPDATE_TYPES=1 cargo test typescript`");
}

#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let config = Config::default();
        if T::output_path().is_none() {
            return;
        }
        let name = T::ident(&config);
        let declaration = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&config));
        match self.0.insert(name.clone(), declaration.clone()) {
            Some(known) => assert!(known == declaration, "two types are called {name}; give one `ts(rename)`"),
            None => T::visit_dependencies(self),
        }
    }
}

#[test]
fn the_page_has_the_present_types() {
    let mut all = Declarations::default();
    macro_rules! visit {
        ($($type:ty),*) => { $(all.visit::<$type>();)* };
    }
    // These are the types that the bindings name. The types that they contain are visited with them.
    visit!(engine::Catalogue, engine::InForce, PriorCurves, crate::Error, tasks::Task, tasks::Outcome);
    visit!(engine::LiveAcceptance, display::Plot, import::Edit, import::Review, reader::Purpose, table::Sheet);
    visit!(grid::Movement, sweep::Sweep, search::Robustness, headlines::Headline, ranking::Ranking);
    visit!(simulation::Trial, simulation::Score, life_history::LifeHistory, life_history::GrowthRates);
    visit!(closed_loop::Tuning, drawings::Drawing);
    assert_current("state/types.ts", &all.0.into_values().collect::<Vec<_>>().join("\n"));
}

#[test]
fn the_page_has_the_present_constants() {
    let [outer, inner, median] = &Layer::fan("", "", std::iter::empty())[..] else { panic!("a fan has three layers") };
    let constants = [
        ("COMBINED", json!(combine::NAME), "The name of every combined index begins with this."),
        ("SIMULATED", json!(crate::data::SIMULATED), "The name of every simulated stock ends in this."),
        ("READY_ESS", json!(posterior::READY_ESS), "The least ESS of a converged fit."),
        ("READY_RHAT", json!(posterior::READY_RHAT), "The largest R-hat of a converged fit."),
        ("DECISIVE_DIC", json!(ranking::DECISIVE), "The least difference in DIC that decides between two models."),
        ("SCENARIOS_IN_WORDS", json!(grid::SCENARIOS_IN_WORDS), "What the grid's scenarios change."),
        ("MOST_REWEIGHTED_STOCKS", json!(posterior::MOST_REWEIGHTED_STOCKS), "Fits of more stocks are not reweighted."),
        ("PRIOR_STOCK_YEARS", json!(document::PRIOR_STOCK_YEARS), "The stock-years simulated for the priors' curves."),
        ("MOST_ADVICE_YEARS", json!(advice::MOST_YEARS), "How many years the catch advice may look ahead."),
        ("MOST_CATCHES", json!(advice::MOST_CATCHES), "The most rows of a Kobe II matrix."),
        ("MOST_RULES", json!(closed_loop::MOST_RULES), "The most rules that are tested side by side."),
        ("HIGHEST_MULTIPLE", json!(closed_loop::HIGHEST_MULTIPLE), "The highest multiple of Fmsy that tuning tries."),
        ("ICES_RULE", json!(HarvestRule::ICES), "ICES's hockey stick."),
        ("REPLICATES", json!(bootstrap::REPLICATES), "The number of bootstrap replicates."),
        ("LARGE_FISH_MM", json!(gillnet::results::LARGE_MM), "The length from which a gillnet's fish count as large."),
        ("PAGE_ROWS", json!(import::PAGE_ROWS), "How many rows of an imported table are shown at once."),
        ("DOT", json!(DOT), "The usual radius of a point in a chart."),
        ("FAN", json!({"outer": outer, "inner": inner, "median": median}), "The layers of a fan chart, without data."),
    ];
    let lines = constants.map(|(name, value, meaning)| format!("/** {meaning} */\nexport const {name} = {value};\n"));
    assert_current("state/constants.ts", &lines.join("\n"));
}

#[test]
fn the_javascript_module_has_the_present_types() {
    let mut all = Declarations::default();
    all.visit::<crate::report::fit_output::FitOutput>();
    assert_current("module/types.ts", &all.0.into_values().collect::<Vec<_>>().join("\n"));
}
