/// Input that cannot be used. The message names the place and the cure.
#[derive(Debug, Clone, PartialEq, thiserror::Error, serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Problem"))]
#[error("{message}")]
pub struct Error {
    message: String,
    /// Path of the setting at fault, such as `priors.k.max`, so that the page can answer at its control.
    setting: Option<String>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), setting: None }
    }

    pub(crate) fn in_setting(setting: &str, message: impl Into<String>) -> Self {
        Self { setting: Some(setting.to_owned()), ..Self::new(message) }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
