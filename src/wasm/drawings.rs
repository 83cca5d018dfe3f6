//! The figures of results that the page has gathered from its workers.

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::{Js, from_js, to_js};
use crate::assessment::study::headlines::Headline;
use crate::assessment::study::{FitResults, LabelledFit};
use crate::assessment::validation::retrospective::Retrospective;
use crate::classical::bootstrap::Resampled;
use crate::classical::profile::Estimate;
use crate::combine::results::Combined;
use crate::report::blocks::Subject;
use crate::report::sweep::Step;
use crate::report::{classical, combined, dropped, grid, method_comparison, peels, sweep};

/// This has no `kind` field like other requests, since serde would then copy it and refuse the curves' typed arrays.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub(super) enum Drawing {
    Sweep { label: String, present: Option<f64>, headline: Headline, steps: Vec<Step> },
    Grid { slice: String, cells: Vec<LabelledFit> },
    Dropped { fits: Vec<LabelledFit> },
    Peels { fits: Vec<FitResults>, found: Option<Retrospective> },
    Methods { classical: Vec<Option<Estimate>>, bayesian: Vec<LabelledFit> },
    Profiles { fit: Estimate },
    Paths { fit: Estimate, bootstrap: Option<Box<Resampled>> },
    Combined { found: Combined, offered: Vec<String> },
}

/// `place` is the stock's position among those in the fit.
#[wasm_bindgen(unchecked_return_type = "T.Block[]")]
pub fn drawn(
    #[wasm_bindgen(unchecked_param_type = "T.Drawing")] of: JsValue,
    stock: &str,
    place: usize,
    unit: &str,
) -> Js {
    let subject = Subject::new(stock, place, unit);
    to_js(&match from_js(of)? {
        Drawing::Sweep { label, present, headline, steps } => sweep::blocks(subject, &label, present, headline, &steps),
        Drawing::Grid { slice, cells } => grid::blocks(subject, &slice, "", &cells),
        Drawing::Dropped { fits } => dropped::blocks(subject, &fits),
        Drawing::Peels { fits, found } => peels::blocks(subject, &fits, found.as_ref()),
        Drawing::Methods { classical, bayesian } => method_comparison::blocks(subject, &classical, &bayesian),
        Drawing::Profiles { fit } => vec![classical::profiles(subject, &fit)],
        Drawing::Paths { fit, bootstrap } => vec![classical::paths(subject, &fit, bootstrap.as_deref())],
        Drawing::Combined { found, offered } => combined::blocks(subject, &found, &offered),
    })
}
