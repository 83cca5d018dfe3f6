//! What must hold for any settings and any data.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;
use shoal::{Dataset, Example, KShape, Model, Sampling, Scenario, Settings, fit};

use crate::shell::shoal;
use crate::support::{edited, summary};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..ProptestConfig::default()
    }
}

fn quick() -> Sampling<'static> {
    Sampling::default().with_ess(400)
}

#[test]
fn the_seed_decides_the_result() {
    let example = Example::named("hammerhead-complex").unwrap();
    let run = |seed| {
        let settings = example.settings().clone().with_model(Model::M5).with_seed(seed);
        fit(example.data(), &settings, quick()).unwrap().draws("Scalloped hammerhead", "K")
    };
    assert_eq!(run(7), run(7));
    assert_ne!(run(8), run(7));
}

/// One assessment always takes one thread. These share out their chains, or their fits.
#[test]
fn the_threads_have_no_say_in_the_result() {
    for command in [
        "combine --example gulf-blacknose",
        "gillnet --example simulated-lakes --structure pooled",
        "retro --example scalloped-hammerhead --peels 3",
    ] {
        let run = |threads| {
            shoal(
                &command
                    .split(' ')
                    .chain(["--ess", "400", "--format", "json", "--threads", threads])
                    .collect::<Vec<_>>(),
            )
        };
        let alone = run("1");
        assert_eq!(alone.status, 0);
        assert!(["2", "3"].into_iter().all(|threads| run(threads).stdout == alone.stdout), "{command}");
    }
}

#[test]
fn impossible_settings_are_refused_with_their_cure() {
    let example = Example::named("hammerhead-complex").unwrap();
    let cases = [
        ("/priors/cv/min", json!(0.5), "CV minimum (0.5) must be below the maximum (0.4)"),
        ("/priors/k/max/value", json!(20.0), "above the largest catch, 139.442 (Great hammerhead (simulated))"),
        ("/priors/k/max/value", json!(1000.0), "above the lower bound of pooled K, 1200"),
        ("/priors/r/variance", json!(-1.0), "r prior variance must be between"),
        ("/priors/q/min", json!(0.0), "q minimum must be between"),
        ("/priors/indexVariance", json!({"family": "none"}), "CSFOP of Scalloped hammerhead would have no error"),
    ];
    for (pointer, value, message) in cases {
        let settings = edited(&example.settings().clone().with_model(Model::M3), &[(pointer, value)]);
        let error = fit(example.data(), &settings, quick()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn a_posterior_piled_against_a_bound_is_pointed_out() {
    let example = Example::named("hammerhead-complex").unwrap();
    let piled = |shape| {
        let fit = fit(example.data(), &example.settings().clone().with_k_shape(shape), quick()).unwrap();
        fit.warnings().iter().any(|warning| {
            warning.starts_with("K of Great hammerhead (simulated) is piled against its upper bound (35677)")
        })
    };
    assert!(piled(KShape::Uniform));
    assert!(!piled(KShape::LogUniform));
}

#[test]
fn monte_carlo_errors_match_the_spread_over_seeds() {
    let example = Example::named("scalloped-hammerhead").unwrap();
    let fits: Vec<_> = (0..60)
        .map(|seed| fit(example.data(), &example.settings().clone().with_seed(seed), quick()).unwrap())
        .collect();
    for quantity in ["r", "K", "depletion"] {
        let rows = fits.iter().map(|fit| summary(fit, "Scalloped hammerhead", quantity));
        let mean = rows.clone().map(|row| row.quantiles[2]).sum::<f64>() / 60.0;
        let spread = rows.clone().map(|row| (row.quantiles[2] - mean).powi(2)).sum::<f64>() / 59.0;
        let claimed = rows.map(|row| row.quantile_mcse[2].powi(2)).sum::<f64>() / 60.0;
        // The sd of 60 values is itself uncertain by 9%.
        assert!(((spread / claimed).sqrt() - 1.0).abs() < 0.32, "{quantity}: {spread} against {claimed}");
    }
}

/// The scalloped hammerhead's medians under the general priors, with its catch and one index in other units.
fn medians_in_units(catch: f64, index: f64, seed: u32) -> Vec<shoal::Summary> {
    let rescaled = include_str!("../../data/scalloped-hammerhead/scalloped.csv").lines().skip(1).map(|line| {
        let (labels, value) = line.rsplit_once(',').unwrap();
        let factor = [(",catch,", catch), (",NCLL,", index)]
            .iter()
            .find(|(series, _)| labels.contains(series))
            .map_or(1.0, |pair| pair.1);
        format!("{labels},{}\n", value.parse::<f64>().unwrap() * factor)
    });
    let data =
        Dataset::from_csv("rescaled", &format!("stock,series,year,value\n{}", rescaled.collect::<String>())).unwrap();
    let fit = fit(&data, &Settings::for_data(&data).with_seed(seed), Sampling::default()).unwrap();
    ["r", "depletion", "K", "MSY"].map(|quantity| summary(&fit, "Scalloped hammerhead", quantity).clone()).into()
}

#[test]
fn units_scale_k_and_msy_and_change_nothing_else() {
    let plain = medians_in_units(1.0, 1.0, 1);
    for (catch, index, seed) in [(1000.0, 1.0, 2), (1.0, 1e-4, 3)] {
        for ((plain, other), factor) in
            plain.iter().zip(medians_in_units(catch, index, seed)).zip([1.0, 1.0, catch, catch])
        {
            for i in 0..5 {
                let error = plain.quantile_mcse[i].hypot(other.quantile_mcse[i] / factor);
                assert!(
                    (other.quantiles[i] / factor - plain.quantiles[i]).abs() < 4.5 * error,
                    "{other:?} against {plain:?}"
                );
            }
        }
    }
}

/// Stocks of unequal spans, each with one or two indices that have gaps.
fn tables() -> impl Strategy<Value = String> {
    let year = (0.0..50.0, proptest::option::of(0.5..2.0), proptest::option::of(5.0..20.0));
    proptest::collection::vec((1950..2000, proptest::collection::vec(year, 0..14)), 1..4).prop_map(|stocks| {
        let mut table = String::from("stock,series,year,value\n");
        for (stock, (first, years)) in stocks.iter().enumerate() {
            table += &format!("s{stock},catch,{first},10\ns{stock},A,{first},1\n");
            for (year, (catch, a, b)) in (first + 1..).zip(years) {
                for (series, value) in [("catch", Some(*catch)), ("A", *a), ("B", *b)] {
                    table += &value.map_or(String::new(), |value: f64| format!("s{stock},{series},{year},{value}\n"));
                }
            }
        }
        table
    })
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn draws_are_finite_and_within_their_bounds(
        table in tables(),
        model in proptest::sample::select(&[Model::M1, Model::M2, Model::M3, Model::M4, Model::M5][..]),
        shape in proptest::sample::select(&[KShape::Uniform, KShape::LogUniform, KShape::Lognormal][..]),
        k_max in 1300.0..1e5,
    ) {
        let base = Settings::new(model).with_scenario(Scenario::S3).with_k_shape(shape);
        let settings = edited(&base, &[("/priors/k/max/value", json!(k_max))]);
        let fit = fit(&Dataset::from_csv("table", &table).unwrap(), &settings, quick()).unwrap();
        for row in fit.summaries().iter().filter(|row| row.quantity != "MSY") {
            let (min, max) = match row.quantity.split('[').next().unwrap() {
                "r" if model != Model::M1 => (f64::MIN, f64::MAX),
                "r" | "r_mean" => (-0.2, 1.0),
                "K" if matches!(model, Model::M3 | Model::M5) => (10.0, f64::MAX),
                "K" => (10.0, k_max),
                "K_mean" => (1200.0, k_max),
                "process_variance" | "index_variance" => (1e-5, 1.0),
                "initial_depletion" => (0.01, 1.0),
                "r_cv" | "K_cv" | "q_cv" => (0.2, 0.4),
                "q_mean" => (1e-4, 3.0),
                _ => (0.0, f64::MAX),
            };
            let draws = fit.draws(&row.stock, &row.quantity).unwrap();
            prop_assert!(draws.iter().all(|draw| (min..=max).contains(draw)), "{row:?}");
            prop_assert!(row.quantiles.is_sorted());
        }
    }
}
