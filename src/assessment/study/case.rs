//! One of the models that a study fits.

use serde::{Deserialize, Serialize};

use crate::data::Dataset;
use crate::error::Result;
use crate::model::{Assessment, Scope, Settings};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Case {
    pub label: String,
    pub settings: Settings,
    pub scope: Scope,
}

impl Case {
    pub(crate) fn new(label: impl Into<String>, settings: Settings) -> Self {
        Self { label: label.into(), settings, scope: Scope::default() }
    }

    pub(crate) fn model(&self, data: &Dataset) -> Result<Assessment> {
        Assessment::within(data, &self.settings, self.scope)
    }

    /// Returns the name of the case in messages, such as "M2 S4".
    pub(crate) fn title(&self) -> String {
        format!("{:?} {}", self.settings.model, self.label).trim_end().into()
    }
}

/// Returns for each case the first earlier one that has the very same model. Such a twin is no further evidence.
pub(crate) fn twins(data: &Dataset, cases: &[Case]) -> Vec<Option<usize>> {
    let models: Vec<Option<Assessment>> = cases.iter().map(|case| case.model(data).ok()).collect();
    let twin = |(at, model): (usize, &Option<Assessment>)| {
        models[..at].iter().position(|earlier| earlier.is_some() && earlier == model)
    };
    models.iter().enumerate().map(twin).collect()
}
