//! Settings in their stored form: `--set`, and the flags that would make a change.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::tell;
use crate::Settings;
use crate::error::{Error, Result};

/// Settings of any kind under the edits so far. Only the last need leave them valid.
pub(super) struct Edited(Value);

impl Edited {
    pub(super) fn new(settings: &impl Serialize) -> Self {
        Self(json!(settings))
    }

    /// `edit` is `PATH=VALUE`.
    pub(super) fn set(&mut self, edit: &str) -> Result<()> {
        let (path, value) = parsed(edit)?;
        let slot = self.0.pointer_mut(&pointer(path)).ok_or_else(|| {
            Error::new(format!(
                "There is no setting {path} under the present priors. --format json shows the settings."
            ))
        })?;
        *slot = value;
        Ok(())
    }

    pub(super) fn settings<Any: DeserializeOwned>(&self) -> Result<Any> {
        serde_path_to_error::deserialize(self.0.clone()).map_err(|error| {
            Error::new(format!(
                "--set gives impossible settings: {error}. A prior of another family is set whole, as JSON."
            ))
        })
    }
}

fn pointer(path: &str) -> String {
    format!("/{}", path.replace('.', "/"))
}

fn parsed(edit: &str) -> Result<(&str, Value)> {
    let (path, text) =
        edit.split_once('=').ok_or_else(|| Error::new(format!("--set {edit}: write it as PATH=VALUE.")))?;
    Ok((path, serde_json::from_str(text).unwrap_or_else(|_| Value::from(text))))
}

/// Names what an edit holds that the settings have no place for.
pub(super) fn check_keys(edit: &str, settings: &impl Serialize) {
    if let Ok((path, given)) = parsed(edit) {
        json!(settings).pointer(&pointer(path)).inspect(|parsed| name_unknown_keys("--set", path, &given, parsed));
    }
}

/// `parsed` is what became of `given`, which stands at `path`.
pub(super) fn name_unknown_keys(origin: &str, path: &str, given: &Value, parsed: &Value) {
    let within = |key: &dyn std::fmt::Display| format!("{path}{}{key}", if path.is_empty() { "" } else { "." });
    match (given, parsed) {
        (Value::Object(given), Value::Object(parsed)) => {
            for (key, value) in given {
                if let Some(parsed) = parsed.get(key) {
                    name_unknown_keys(origin, &within(key), value, parsed);
                } else {
                    let known = parsed.keys().map(String::as_str).collect::<Vec<_>>().join(", ");
                    tell(
                        "warning",
                        &format!(
                            "{origin}: {} is not a setting, and is not used. That place takes {known}.",
                            within(key)
                        ),
                    );
                }
            }
        }
        (Value::Array(given), Value::Array(parsed)) => {
            (0..)
                .zip(given)
                .zip(parsed)
                .for_each(|((at, given), parsed)| name_unknown_keys(origin, &within(&at), given, parsed));
        }
        _ => {}
    }
}

/// What to add to a command so that it has other priors, or leaves out more stocks.
pub(super) fn flags(from: &Settings, to: &Settings) -> String {
    let (old, new) = (json!(from.priors), json!(to.priors));
    let changed = new.as_object().into_iter().flatten().filter(|(key, value)| old[key] != **value);
    let edits = changed.map(|(key, value)| {
        let text = value.as_str().map_or_else(|| without_nulls(value).to_string(), String::from);
        format!("--set {}", quoted(&format!("priors.{key}={text}")))
    });
    let left_out = to.switched_off.iter().filter(|off| !from.switched_off.contains(off));
    edits.chain(left_out.map(|off| format!("--without={}", quoted(&off.stock)))).collect::<Vec<_>>().join(" ")
}

/// What is absent need not be typed.
fn without_nulls(value: &Value) -> Value {
    match value {
        Value::Object(fields) => fields
            .iter()
            .filter(|(_, value)| !value.is_null())
            .map(|(key, value)| (key.clone(), without_nulls(value)))
            .collect(),
        Value::Array(items) => items.iter().map(without_nulls).collect(),
        _ => value.clone(),
    }
}

/// As one word for a POSIX shell, in which nothing has a meaning between single quotes.
pub(super) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
