//! The loop against plain simulations, against a slow loop of whole fits, and against the rule on the true state.

use std::fmt::Write;

use super::procedure::Manager;
use super::simulation::{Simulation, on_true_state};
use super::*;
use crate::assessment::advice::rule::HarvestRule;
use crate::assessment::advice::{Catches, Outlook, Terms};
use crate::assessment::sensitivity::runs::{FittedRun, GridRow, NamedRun};
use crate::math::Random;
use crate::model::options::Persistence;
use crate::model::settings::VariancePrior;
use crate::posterior::StockDraw;
use crate::posterior::diagnostics::{mean, variance};
use crate::posterior::driver::side_by_side;
use crate::{Dataset, Model, Sampling, Settings};

/// A simulated Schaefer stock with r = 0.4 and K = 1,000, which is fished down and recovers a little.
fn data(index_sd: f64) -> Dataset {
    let (random, mut n) = (&mut Random::new(3, 0), 950.0);
    let mut table = String::from("stock,series,year,value,se\n");
    for year in 1996..=2020 {
        let catch = if (2002..2013).contains(&year) { 135.0 } else { 70.0 };
        let index = 0.01 * n * (index_sd * random.normal()).exp();
        writeln!(table, "S,catch,{year},{catch},\nS,survey,{year},{index},{index_sd}").unwrap();
        n += 0.4 * n * (1.0 - n / 1000.0) - catch;
    }
    Dataset::from_csv("simulated", &table).unwrap()
}

struct Case {
    data: Dataset,
    runs: [FittedRun; 1],
    test: RuleTest,
}

impl Case {
    fn new(data: Dataset, settings: Settings, test: RuleTest) -> Self {
        let fit = crate::fit(&data, &settings, Sampling::default()).map_err(|error| error.to_string());
        let run = NamedRun { name: String::new(), settings, weight: 1.0, compared: false, grid: GridRow::None };
        Self { data, runs: [FittedRun { run, fit }], test }
    }

    fn batches(&self, rule: &str) -> Vec<Batch> {
        let Self { data, runs, test } = self;
        let models = &OperatingModel::all(data, runs, &Terms::default(), test);
        let design = Design { data, settings: &runs[0].run.settings, runs: &[], test, limit: 0.3, models };
        let rule = TestedRule { rule: rule.parse().unwrap(), assessor: Assessor::Present };
        design.batches(&rule, &data.stocks[0].name).unwrap()
    }

    fn on_true_state(&self, rule: &str) -> Tally {
        let model = OperatingModel::all(&self.data, &self.runs, &Terms::default(), &self.test).remove(0).1.unwrap();
        on_true_state(&model, rule.parse().unwrap(), &self.test, 0.3)
    }
}

fn run(batches: &[Batch]) -> Tally {
    Tally::merged(&side_by_side(batches, 2, |batch| batch.clone().finish().unwrap().remove(0)))
}

/// One future of 30 years in plain arithmetic, with a cap of 25% and an implementation error of 0.2. Returns whether
/// each year of advice is under the limit, and the scores.
fn plain_future(draw: &StockDraw, constant: Option<f64>, random: &mut Random) -> (Vec<bool>, [f64; 5]) {
    let grown = |n: f64| n + draw.r * n * (1.0 - n / draw.k);
    let (sd, rho) = (draw.process_variance.sqrt(), draw.persistence);
    let index_sd = (draw.model.indices[0].known_variance[0] + draw.index_variance(0)).sqrt();
    let mut index: Vec<f64> = draw.model.indices[0].ln_values.iter().map(|ln| ln.exp()).collect();
    let (mut n, mut taken, mut advices) = (draw.n[24], 70.0, vec![70.0]);
    let mut deviation = (n / (grown(draw.n[23]) - 70.0)).ln();
    let (mut under, mut green, mut catches) = (Vec::new(), Vec::new(), Vec::new());
    for year in 1..=30 {
        deviation = rho * deviation + sd * (1.0 - rho * rho).sqrt() * random.normal();
        n = ((grown(n) - taken) * deviation.exp()).max(1e-9 * draw.k);
        index.push(draw.q[0] * n * (index_sd * random.normal()).exp());
        if year % 3 == 2 {
            let (known, last) = (&index[year + 18..year + 23], advices[advices.len() - 1]);
            let trend = last * (known[3] + known[4]) / 2.0 / ((known[0] + known[1] + known[2]) / 3.0);
            advices.push(constant.unwrap_or(trend).clamp(0.75 * last, 1.25 * last));
        }
        let wanted = if year < 2 { 70.0 } else { advices[advices.len() - 1] * (0.2 * random.normal()).exp() };
        taken = wanted.min(0.9 * grown(n));
        if year >= 2 {
            under.push(n < 0.15 * draw.k);
            green.push(f64::from(n >= draw.k / 2.0 && taken / n <= draw.r / 2.0));
            catches.push(taken);
        }
    }
    let changes: Vec<f64> = advices[1..].windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
    let ever = f64::from(under.contains(&true));
    (under, [mean(&green), ever, mean(&catches), mean(&catches[..10]), mean(&changes) / mean(&advices[1..])])
}

#[test]
fn a_constant_catch_and_the_trend_perform_as_in_a_plain_simulation() {
    let mut settings = Settings::new(Model::M1);
    (settings.priors.persistence, settings.priors.process_variance) =
        (Persistence::USUAL, VariancePrior::USUAL_PROCESS_SD);
    let test = RuleTest { futures: 8000, cap: Some(0.25), implementation_sd: 0.2, ..RuleTest::default() };
    let case = Case::new(data(0.15), settings, test);
    let draws = case.runs[0].fit.as_ref().unwrap().posterior.stock(0);
    for (rule, constant) in [("catch:95", Some(95.0)), ("trend", None)] {
        let tally = run(&case.batches(rule));
        assert_eq!((tally.futures, tally.paths.len()), (8000, 200));
        let found = tally.performance();
        let random = &mut Random::new(9, 9);
        let plain: Vec<_> =
            draws.iter().cycle().take(3 * draws.len()).map(|it| plain_future(it, constant, random)).collect();
        let assert_close = |found: Estimate, values: Vec<f64>| {
            let error = (variance(&values) / values.len() as f64).sqrt();
            assert!(
                (found.mean - mean(&values)).abs() < 4.0 * error.hypot(found.mcse) + 1e-12,
                "{rule}: {found:?} {}",
                mean(&values)
            );
            let ratio = (found.mcse.powi(2) * 8000.0 + 1e-9) / (variance(&values) + 1e-9);
            assert!((0.7..1.4).contains(&ratio), "{rule}: {found:?} has {ratio} of the variance");
        };
        let [green, under_limit, ever, mean_catch, early_catch, catch_change, _] = found.columns();
        for (at, score) in [green, ever, mean_catch, early_catch, catch_change].into_iter().enumerate() {
            assert_close(score, plain.iter().map(|it| it.1[at]).collect());
        }
        let yearly = (0..29).map(|year| plain.iter().map(|it| f64::from(it.0[year])).collect::<Vec<_>>());
        assert_close(under_limit, yearly.max_by(|a, b| mean(a).total_cmp(&mean(b))).unwrap());
        assert!((0.05..0.95).contains(&found.ever_under_limit.mean), "{found:?}");
    }
}

#[test]
fn each_advice_is_that_of_a_whole_fit_of_the_data_that_the_future_has_given() {
    let settings = Settings::new(Model::M1);
    let case = Case::new(data(0.15), settings.clone(), RuleTest { futures: 10, years: 14, ..RuleTest::default() });
    let mut ln_ratios = Vec::new();
    for (future, batch) in case.batches("hockey:1:0.5:0.3:0.35").iter().enumerate() {
        let mut simulation = Simulation::new(Manager::new(batch.procedure.clone()), &batch.models, 0, future);
        while !simulation.step(&case.test) {}
        let (whole, advices) = (simulation.manager.data().stocks.remove(0), &simulation.manager.advices[0]);
        assert_eq!((whole.last_year(), whole.indices[0].observations.len(), advices.len()), (2032, 37, 5));
        assert_eq!(
            whole.catch[25..],
            [70.0].into_iter().chain(advices.iter().flat_map(|it| [*it; 3])).take(12).collect::<Vec<_>>()
        );
        for round in 1..5 {
            let known = Dataset { stocks: vec![whole.until(Some(2020 + 3 * round as i32))] };
            let fit = crate::fit(&known, &settings, Sampling::default().with_ess(2000)).unwrap();
            let interim = Catches { interim: Some(advices[round - 1]), ..Catches::default() };
            let terms = Terms { catches: vec![interim], ..Terms::default() };
            let slow = Outlook::new(&fit.posterior.stock(0), &terms).unwrap().advice().ices.catch;
            ln_ratios.push((advices[round] / slow).ln());
        }
    }
    // The catch's posterior has a log-sd of about 0.25, so a quantile from an ESS of 100 has an error of 0.03. The slow
    // advice is rounded down, by 0.3% on average.
    let (bias, sd) = (mean(&ln_ratios) - 0.003, variance(&ln_ratios).sqrt());
    assert!(sd < 0.04 && bias.abs() < 4.0 * sd / 40_f64.sqrt(), "{bias} {sd}");
}

#[test]
fn with_precise_and_frequent_data_the_loop_approaches_the_rule_on_the_true_state() {
    let distance = |sd: f64| {
        let mut settings = Settings::new(Model::M1);
        settings.priors.process_variance = VariancePrior::Fixed { value: (0.5 * sd).powi(2) };
        settings.priors.index_variance = VariancePrior::None;
        settings.priors.fixed_sd.with_se = 0.0;
        let case = Case::new(
            data(sd),
            settings,
            RuleTest { futures: 6, years: 8, interval: 1, lag: 1, ..RuleTest::default() },
        );
        let (closed, ideal) =
            (run(&case.batches("hockey:0.9:1.2:0.3:0.5")), case.on_true_state("hockey:0.9:1.2:0.3:0.5"));
        assert_eq!(closed.performance().failed_refits.mean, 0.0);
        let years = closed.paths.iter().zip(&ideal.paths).flat_map(|(a, b)| a.iter().zip(b).skip(2));
        mean(&years.map(|(a, b)| (a[1] / b[1]).ln().abs()).collect::<Vec<_>>())
    };
    let [noisy, precise] = [0.2, 0.01].map(distance);
    assert!(precise < 0.02 && noisy > 4.0 * precise, "{noisy} {precise}");
}

#[test]
fn all_rules_meet_the_same_futures_and_a_failed_refit_keeps_the_last_advice() {
    let case =
        Case::new(data(0.15), Settings::new(Model::M1), RuleTest { futures: 4, years: 9, ..RuleTest::default() });
    let [closed, ideal] = [run(&case.batches("catch:0")), case.on_true_state("f:0")];
    assert_eq!(closed, ideal);

    let batch = case.batches("f:1").remove(0);
    let mut procedure = batch.procedure.clone();
    procedure.settings.priors.k.max.value = 0.5;
    let mut simulation = Simulation::new(Manager::new(procedure), &batch.models, 0, 0);
    while !simulation.step(&case.test) {}
    assert_eq!((simulation.manager.failures, &*simulation.manager.advices[0]), (3, &[70.0; 3][..]));
}

/// Prints both sets of results for `docs/validation.md`: `SHOAL_OUTSIDE=… cargo test quick_refits -- --ignored --nocapture`.
#[test]
#[ignore = "takes minutes, and needs SHOAL_OUTSIDE"]
fn quick_refits_perform_as_cold_and_long_ones() {
    let file = format!("{}/polacheck/albacore.csv", std::env::var("SHOAL_OUTSIDE").unwrap());
    let data = Dataset::from_csv("albacore", &std::fs::read_to_string(file).unwrap()).unwrap();
    let case = Case::new(data, Settings::new(Model::M1), RuleTest::default());
    let mut batches = case.batches(&HarvestRule::ICES.to_string());
    let quick = run(&batches).performance();
    batches.iter_mut().for_each(|batch| batch.procedure.cold_ess = Some(2000.0));
    for (quick, long) in quick.columns().into_iter().zip(run(&batches).performance().columns()) {
        println!("{:.4} against {:.4} ± {:.4}", quick.mean, long.mean, long.mcse);
        // The futures are the same, so the two should differ by less than the error of either.
        assert!((quick.mean - long.mean).abs() <= 2.0 * long.mcse.max(quick.mcse));
    }
}
