//! A sweep, which refits the model with one parameter of a prior at several values.

use serde::Serialize;
use serde_json::{Value, json};

use crate::assessment::study::{Case, Finished};
use crate::data::Dataset;
use crate::model::in_force::SetPrior;
use crate::model::laws::Law;
use crate::model::paths::why_idle;
use crate::model::settings::Range;
use crate::model::{KShape, Settings, Setup};
use crate::text::{grouped, list};

const FACTORS: [f64; 7] = [0.25, 0.4, 0.6, 1.0, 1.6, 2.5, 4.0];

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Sweep {
    pub name: String,
    /// The title of the axis.
    pub label: String,
    /// The value that the settings have now. A range of CVs has no single one.
    pub present: Option<f64>,
    #[serde(skip)]
    path: String,
    /// Each value on the axis, with the stored setting that it puts at `path`.
    #[serde(skip)]
    steps: Vec<(f64, Value)>,
}

impl Sweep {
    /// Returns each value with its case. A value that defines no model is left out.
    pub(crate) fn cases(&self, data: &Dataset, settings: &Settings) -> Vec<(f64, Case)> {
        let case = |(value, stored): &(f64, Value)| {
            let settings = with_value(settings, &self.path, stored.clone())?;
            let case = Case::new(format!("{} {}", self.name, grouped(*value, 3)), settings);
            case.model(data).is_ok().then_some((*value, case))
        };
        self.steps.iter().filter_map(case).collect()
    }
}

/// Returns the settings with a new value at a path, which is written as for `--set`.
pub(super) fn with_value(settings: &Settings, path: &str, value: Value) -> Option<Settings> {
    let mut all = json!(settings);
    *all.pointer_mut(&format!("/{}", path.replace('.', "/")))? = value;
    // Projects are read by the same call, so the deserialiser of settings is compiled only once.
    serde_path_to_error::deserialize(all).ok()
}

/// Returns the sweeps of the priors that apply to a stock. The sweeps of the main sliders come first.
pub(crate) fn sweeps(setup: Setup, stock: &str) -> Vec<Sweep> {
    let all = setup.priors();
    let in_force = || all.iter().filter(|set| set.is_in_force_for(stock, &all));
    in_force().filter_map(of_slider).chain(in_force().flat_map(of_fields)).collect()
}

fn axis(set: &SetPrior, name: &str, relative: bool) -> String {
    [name, if set.stock.is_some() { ", its own" } else { "" }, if relative { ", × largest catch" } else { "" }].concat()
}

/// Returns the sweep of a main slider, which may move several parameters at once.
fn of_slider(set: &SetPrior) -> Option<Sweep> {
    let (name, label, present, steps) = match set.law {
        Law::R(r) => {
            let values = [1.0 / 30.0, 0.1, 0.3, 1.0, 2.0, 4.0, 8.0].map(|factor| factor * r.variance());
            let steps = values.map(|value| (value, json!(r.with_variance(value))));
            ("r prior variance", axis(set, "r prior variance", false), Some(r.variance()), steps.into())
        }
        Law::PooledK(k) if k.shape != KShape::Lognormal => return None,
        Law::K(k) | Law::PooledK(k) => {
            let end = k.upper_end();
            let (label, lower) = if k.shape == KShape::Lognormal {
                ("97.5% point of K", [0.15, 0.3, 0.6])
            } else {
                ("K upper bound", [0.05, 0.1, 0.3])
            };
            let values = lower.into_iter().chain([1.0, 3.0, 10.0, 30.0]).map(|factor| factor * end.value);
            let steps = values.filter_map(|value| Some((value, json!(k.with_upper_end(value).ok()?))));
            ("K upper bound", axis(set, label, end.relative), Some(end.value), steps.collect())
        }
        Law::Cv(_) => {
            let steps = [0.03, 0.06, 0.12, 0.2, 0.35, 0.6, 1.0].map(|cv| (cv, json!(Range { min: cv, max: cv })));
            ("CV among stocks", "CV among stocks".into(), None, steps.into())
        }
        _ => return None,
    };
    Some(Sweep { name: name.into(), label, present, path: set.path.clone(), steps })
}

fn of_fields(set: &SetPrior) -> Vec<Sweep> {
    let fields = set.law.form().fields.into_iter();
    let without_slider = fields.filter(|field| {
        !matches!((set.law, field.key), (Law::R(_), "variance") | (Law::K(_), "max.value") | (Law::Cv(_), _))
    });
    let sweeps = without_slider.filter_map(|field| {
        let values = match set.law {
            Law::Timing(_) => [0.0, 0.15, 0.3, 0.5, 0.7, 0.85, 1.0],
            _ => field.value.filter(|value| *value > 0.0).map(|present| FACTORS.map(|factor| factor * present))?,
        };
        let name = format!("{} {}", set.called(), field.label);
        let steps = values.map(|value| (value, json!(value))).into();
        Some(Sweep {
            label: axis(set, &name, field.relative),
            name,
            present: field.value,
            path: field.path(&set.path),
            steps,
        })
    });
    sweeps.collect()
}

/// Names the stocks whose model the swept setting does not reach, so that their flat line is not taken for a finding.
pub(crate) fn unswept(path: &str, data: &Dataset, cases: &[Finished]) -> Option<String> {
    let models: Vec<_> = cases.iter().filter_map(|one| one.case.model(data).ok()).collect();
    let (first, rest) =
        models.split_first().filter(|_| cases.iter().any(|one| one.case.settings != cases[0].case.settings))?;
    if rest.iter().all(|model| model == first) {
        let reason = why_idle(data, &cases[0].case.settings, path).unwrap_or("Every value gives the same model.");
        return Some(format!(
            "--vary {path} has no effect, so the sweep is no evidence that the result is robust. {reason}"
        ));
    }
    let is_reached = |at: usize| rest.iter().any(|model| model.stocks.get(at) != first.stocks.get(at));
    let missed: Vec<&String> =
        first.stocks.iter().enumerate().filter(|(at, _)| !is_reached(*at)).map(|(_, stock)| &stock.name).collect();
    (!missed.is_empty() && missed.len() < first.stocks.len()).then(|| {
        format!(
            "--vary {path} does not change the priors of {}, so a flat line there says nothing of them.",
            list(missed)
        )
    })
}

#[test]
fn every_sweep_changes_the_model_of_its_stock() {
    let example = crate::Example::named("hammerhead-complex").unwrap();
    let data = example.data();
    let stock = "Scalloped hammerhead";
    let mut own = Settings::new(crate::Model::M1);
    own.priors.own_mut(stock).k = Some(own.priors.k);
    for settings in [example.settings().clone(), Settings::new(crate::Model::M5), own] {
        let all = sweeps(Setup { stocks: &data.stocks, settings: &settings }, stock);
        assert!(all.len() > 8 && all[0].name == "r prior variance");
        for sweep in all {
            let models: Vec<_> =
                sweep.cases(data, &settings).iter().map(|(_, case)| case.model(data).unwrap()).collect();
            let seen = |at: usize| (&models[at].stocks[0], models[at].k_mean, models[at].cv, models[at].q);
            assert!(models.len() > 3 && (1..models.len()).all(|at| seen(at) != seen(at - 1)), "{}", sweep.name);
        }
    }
}
