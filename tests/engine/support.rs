use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use shoal::{Fit, Settings, Summary};

pub fn named<T: DeserializeOwned>(name: &str) -> T {
    serde_json::from_value(json!(name)).unwrap()
}

/// Changes settings through their stored form, at JSON pointers.
pub fn edited(settings: &Settings, changes: &[(&str, Value)]) -> Settings {
    let mut stored = serde_json::to_value(settings).unwrap();
    for (pointer, value) in changes {
        *stored.pointer_mut(pointer).unwrap() = value.clone();
    }
    serde_json::from_value(stored).unwrap()
}

pub fn summary<'a>(fit: &'a Fit, stock: &str, quantity: &str) -> &'a Summary {
    let found = fit.summaries().iter().find(|summary| summary.stock == stock && summary.quantity == quantity);
    found.unwrap_or_else(|| panic!("no {quantity} of {stock}"))
}

/// The largest miss of five quantiles, as a share of the tolerance in `tests/reference/README.md`.
pub fn miss(ours: [f64; 5], can_be_negative: bool, reference: [f64; 5], reference_ess: f64) -> f64 {
    let scale = |x: f64| if can_be_negative { x } else { x.ln() };
    let (found, wanted) = (ours.map(scale), reference.map(scale));
    let (spread, slack) = (wanted[3] - wanted[1], if reference_ess < 2000.0 { 2.0 } else { 1.0 });
    let tolerance = |i: usize| match i {
        0 | 4 => (0.4 * spread).max(0.2 * (wanted[i] - wanted[2]).abs()),
        _ => 0.12 * spread,
    };
    (0..5).map(|i| (found[i] - wanted[i]).abs() / (slack * tolerance(i))).max_by(f64::total_cmp).unwrap()
}
