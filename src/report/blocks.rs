//! What a view or the report says, in a form that the page and the HTML both draw.

use serde::Serialize;

use super::chart::Chart;
use super::tornado::Tornado;
use crate::assessment::acceptance::Acceptance;
use crate::data::measure::Measure;
use crate::posterior::Quantiles;
use crate::text::{decimals, grouped, percent};

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Block {
    /// What the reader came for.
    Finding {
        text: Text,
    },
    Lead {
        text: Text,
    },
    /// One for each stock, beside its colour.
    Sentences {
        items: Vec<(String, Text)>,
    },
    Figures {
        small: bool,
        figures: Vec<Figure>,
    },
    /// Text belongs in the first `words` columns alone.
    Table {
        title: String,
        columns: Vec<String>,
        words: usize,
        rows: Vec<Vec<Cell>>,
        note: Text,
        /// Whether its numbers are chances, each on a shade of its own.
        shaded: bool,
    },
    Tornado(Tornado),
    Fold {
        title: String,
        blocks: Vec<Block>,
    },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Figure {
    pub title: String,
    pub note: Text,
    pub chart: Chart,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Tone {
    Plain,
    Strong,
    /// A word of the page's glossary.
    Term,
    Warning,
    /// These stand on a line of their own.
    Doubts,
    Withheld,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Spans"))]
pub(crate) struct Text(pub Vec<(Tone, String)>);

impl Text {
    /// Terms stand in [brackets], so this is for Shoal's own words and never for a user's.
    pub(super) fn marked(text: &str) -> Self {
        let tones = [Tone::Plain, Tone::Term].into_iter().cycle();
        Self(tones.zip(text.split(['[', ']']).map(String::from)).filter(|(_, words)| !words.is_empty()).collect())
    }

    pub(super) fn of(tone: Tone, words: String) -> Self {
        Self(vec![(tone, words)])
    }

    pub(super) fn and(mut self, tone: Tone, words: impl Into<Option<String>>) -> Self {
        self.0.extend(words.into().map(|words| (tone, words)));
        self
    }

    /// For the command line, which tells doubts among its warnings.
    pub(crate) fn plain(&self) -> String {
        let words: String =
            self.0.iter().filter(|(tone, _)| *tone != Tone::Doubts).map(|(_, words)| &**words).collect();
        words.trim().into()
    }
}

/// What is saved, and what is shown.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ShownCell"))]
pub(crate) struct Cell(Saved, pub String);

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
enum Saved {
    Text(String),
    Number(f64),
    Interval {
        median: f64,
        #[serde(rename = "2.5%")]
        lower: f64,
        #[serde(rename = "97.5%")]
        upper: f64,
    },
}

impl Cell {
    /// The class that a chance has in a shaded table: from 60%, from 50%, and under that.
    pub(super) fn shade(&self) -> &'static str {
        match self.0 {
            Saved::Number(0.6..) => "high",
            Saved::Number(0.5..) => "even",
            _ => "low",
        }
    }

    pub(super) fn text(text: &str) -> Self {
        Self(Saved::Text(text.into()), text.into())
    }

    pub(super) fn shown_as(value: f64, shown: &str) -> Self {
        Self(Saved::Number(value), shown.replace('-', "−"))
    }

    pub(super) fn number(value: f64) -> Self {
        Self::shown_as(value, &grouped(value, 3))
    }

    pub(super) fn fixed(value: f64, places: usize) -> Self {
        Self::shown_as(value, &decimals(value, places))
    }

    pub(super) fn chance(share: f64) -> Self {
        Self::shown_as(share, &percent(share))
    }

    pub(super) fn interval(Quantiles { lower, median, upper, .. }: Quantiles) -> Self {
        let shown = format!("{} ({} to {})", grouped(median, 3), grouped(lower, 3), grouped(upper, 3));
        Self(Saved::Interval { median, lower, upper }, shown.replace('-', "−"))
    }
}

impl Block {
    /// `columns` are parted by `|`.
    pub(super) fn table(
        title: String,
        columns: &str,
        words: usize,
        rows: impl Iterator<Item = Vec<Cell>>,
        note: &str,
    ) -> Self {
        let columns = columns.split_terminator('|').map(String::from).collect();
        Self::Table { title, columns, words, rows: rows.collect(), note: Text::marked(note), shaded: false }
    }

    pub(super) fn shaded(mut self) -> Self {
        if let Self::Table { shaded, .. } = &mut self {
            *shaded = true;
        }
        self
    }

    /// With further columns, whose titles may hold a user's text.
    pub(super) fn and_columns(mut self, more: impl IntoIterator<Item = String>) -> Self {
        if let Self::Table { columns, .. } = &mut self {
            columns.extend(more);
        }
        self
    }
}

/// The stock that some blocks are about.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub name: &'a str,
    /// Among the stocks in the fit.
    pub place: usize,
    /// Of the catch; it may be empty.
    pub unit: &'a str,
    /// Absent for a fit without priors.
    pub acceptance: Option<&'a Acceptance>,
}

impl<'a> Subject<'a> {
    pub(crate) fn all(acceptance: &'a [Acceptance], unit: &'a str) -> Vec<Self> {
        let subject =
            |(place, one): (usize, &'a Acceptance)| Self { name: &one.stock, place, unit, acceptance: Some(one) };
        acceptance.iter().enumerate().map(subject).collect()
    }

    pub(super) fn colour(self) -> String {
        super::chart::stock_colour(self.place)
    }

    /// "Biomass" or "Abundance".
    pub(super) fn noun(self) -> &'static str {
        Measure::of(self.unit).noun()
    }

    /// So that a saved figure says whose it is, and whether that stock is simulated.
    pub(super) fn titled(self, title: &str) -> String {
        format!("{title}: {}", self.name)
    }

    pub(super) fn figure(self, title: &str, chart: Chart, note: &str) -> Figure {
        Figure { title: self.titled(title), note: Text::marked(note), chart }
    }

    pub(super) fn fails(self) -> bool {
        self.acceptance.is_some_and(Acceptance::fails)
    }

    /// A conclusion with what speaks against it; or, in the place of `what` it is, why there is none.
    pub(super) fn conclusion(self, what: &str, text: Text) -> Text {
        match self.acceptance {
            Some(one) if one.fails() => {
                let reasons: Vec<&str> = one.failures().map(|finding| &*finding.text).collect();
                Text::of(Tone::Withheld, format!("No {what} is given for {}. {}", self.name, reasons.join(" ")))
            }
            one => text
                .and(Tone::Warning, one.and_then(|one| one.basis.clone()))
                .and(Tone::Doubts, one.and_then(Acceptance::doubts)),
        }
    }

    /// Folds away what follows from a fit that fails a check.
    pub(super) fn unless_failed(self, blocks: Vec<Block>) -> Vec<Block> {
        if !self.fails() {
            return blocks;
        }
        vec![Block::Fold { title: format!("Show the numbers of {} all the same", self.name), blocks }]
    }
}
