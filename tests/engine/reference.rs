//! Posteriors against those of other samplers.

use shoal::{Example, Sampling, Settings, fit};

use crate::support::{miss, named, summary};

/// The tolerance asks for 4,000 or more, and the process variance mixes more slowly than what the ESS is judged on.
const ESS: u32 = 5000;

fn check_model(model: &str, cells: usize) {
    let example = Example::named("hammerhead-complex").unwrap();
    let rows: Vec<Vec<&str>> =
        include_str!("../reference/complex-posteriors.csv").lines().map(|line| line.split(',').collect()).collect();
    let mut checked = 0;
    for cell in rows.chunk_by(|a, b| a[..3] == b[..3]).filter(|cell| cell[0][0] == model) {
        let settings = example
            .settings()
            .clone()
            .with_model(named(model))
            .with_scenario(named(cell[0][1]))
            .with_k_shape(named(cell[0][2]));
        let fit = fit(example.data(), &settings, Sampling::default().with_ess(ESS)).unwrap();
        assert!(fit.converged(), "{:?}", &cell[0][..3]);
        let mut worst: f64 = 0.0;
        for row in cell {
            let ours = summary(&fit, row[3], row[4]);
            let miss = miss(
                ours.quantiles,
                row[4] == "r",
                std::array::from_fn(|i| row[5 + i].parse().unwrap()),
                row[11].parse().unwrap(),
            );
            assert!(miss <= 1.0, "{row:?}\nagainst {ours:?}");
            worst = worst.max(miss);
        }
        println!("{:?}: the worst quantile uses {:.0}% of its tolerance", &cell[0][..3], 100.0 * worst);
        checked += 1;
    }
    assert_eq!(checked, cells);
}

#[test]
fn m1_meets_every_cell() {
    check_model("M1", 8);
}

#[test]
fn m2_meets_every_cell() {
    check_model("M2", 2);
}

#[test]
fn m3_meets_every_cell() {
    check_model("M3", 2);
}

#[test]
fn m4_meets_every_cell() {
    check_model("M4", 2);
}

#[test]
fn m5_meets_every_cell() {
    check_model("M5", 8);
}

/// M2, S4 with K uniform: r_mean lingers near zero, where the stocks' r are pinched together.
#[test]
fn every_chain_crosses_r_mean_zero_freely() {
    let example = Example::named("hammerhead-complex").unwrap();
    let settings = example.settings().clone().with_scenario(named("S4")).with_k_shape(named("uniform"));
    let fit = fit(example.data(), &settings, Sampling::default()).unwrap();
    let draws = fit.draws("", "r_mean").unwrap();
    for chain in draws.chunks(draws.len() / 4) {
        let crossings = chain.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
        assert!(crossings > 200, "{crossings}");
    }
    assert!(summary(&fit, "", "r_mean").rhat < 1.01);
}

#[test]
fn pooled_ln_r_meets_the_reference() {
    let example = Example::named("hammerhead-complex").unwrap();
    let fit = fit(example.data(), &Settings::for_data(example.data()), Sampling::default()).unwrap();
    let rows: Vec<Vec<&str>> =
        include_str!("../reference/pooled-ln-r.csv").lines().skip(1).map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 7);
    for row in rows {
        let (ours, wanted) = (summary(&fit, row[1], row[2]), std::array::from_fn(|i| row[3 + i].parse().unwrap()));
        assert!(miss(ours.quantiles, false, wanted, row[8].parse().unwrap()) <= 1.0, "{row:?}\nagainst {ours:?}");
    }
}
