//! Results for people: sentences, figures, the HTML report, the terminal's tables and the exports.

pub(crate) mod exports;
pub(crate) mod methods;
mod terminal;
