//! The content of a view or of the report, as blocks that the page and the HTML report both draw.

use serde::Serialize;

use super::chart::{Axis, Chart};
use crate::assessment::advice::Basis;
use crate::assessment::checks::acceptance::Acceptance;
use crate::assessment::checks::verdict::{Trust, Verdict};
use crate::data::measure::Measure;
use crate::model::StockModel;
use crate::posterior::Quantiles;
use crate::tables::name_of;
use crate::text::{decimals, grouped, in_unit, interval, percent, percent_down, with_minus_sign};

/// The names of the quantities that every study shows, in the order of `StockPosterior::main`.
pub(super) const MAIN: [&str; 3] = ["r", "K", "depletion"];

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Block {
    /// The main conclusion, which stands first.
    Finding {
        text: Text,
    },
    /// A paragraph of explanation.
    Lead {
        text: Text,
    },
    /// A sentence for each stock or run, with its colour.
    Sentences {
        items: Vec<(String, Text)>,
    },
    Figures {
        small: bool,
        figures: Vec<Figure>,
    },
    /// A figure that takes the whole width.
    Wide(Box<Figure>),
    /// A table whose first `words` columns hold text, and whose other columns hold numbers.
    Table {
        title: String,
        columns: Vec<String>,
        words: usize,
        rows: Vec<Vec<Cell>>,
        note: Text,
        /// The class of each cell's background, row by row. It is empty for a plain table.
        shades: Vec<Vec<&'static str>>,
    },
    Tornado(Tornado),
    /// Blocks that are hidden until the reader opens them.
    Fold {
        title: String,
        blocks: Vec<Block>,
    },
}

/// All positions in the chart are fractions of its width.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Tornado {
    pub title: String,
    /// The label and the position of the present value.
    pub base: (String, f64),
    /// The range of two Monte Carlo errors about the present value.
    pub noise: [f64; 2],
    /// The label and the position of the value at which the verdict turns, if that is within the chart.
    pub threshold: Option<(String, f64)>,
    pub rows: Vec<(String, Vec<Bar>)>,
    pub note: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Bar {
    /// The position of the bar's change in the list of all changes.
    pub change: usize,
    pub words: String,
    pub value: String,
    pub end: f64,
    pub noise: [f64; 2],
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
    /// Doubts about a result, which stand on a line of their own.
    Doubts,
    Withheld,
    /// How such results have fared on assessed stocks, which stands on a line of its own.
    Record,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Spans"))]
pub(crate) struct Text(pub Vec<(Tone, String)>);

impl Text {
    /// Reads words in [brackets] as terms of the glossary. It must never be given a user's text.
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

    /// The text without its doubts, since the command line prints those among its warnings.
    pub(crate) fn plain(&self) -> String {
        let words: String =
            self.0.iter().filter(|(tone, _)| *tone != Tone::Doubts).map(|(_, words)| &**words).collect();
        words.trim().into()
    }
}

/// A cell of a table: the value that is saved as CSV, and the text that is shown.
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
    /// The class of a probability in a shaded table: at least 60%, at least 50%, or less.
    fn shade(&self) -> &'static str {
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
        Self(Saved::Number(value), with_minus_sign(shown))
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

    /// A probability that is compared with a goal, and is therefore rounded down.
    pub(super) fn chance_at_least(share: f64) -> Self {
        Self::shown_as(share, &percent_down(share))
    }

    pub(super) fn interval(Quantiles { lower, median, upper, .. }: Quantiles) -> Self {
        let shown = interval(&grouped(median, 3), &grouped(lower, 3), &grouped(upper, 3));
        Self(Saved::Interval { median, lower, upper }, with_minus_sign(&shown))
    }
}

impl Block {
    /// The titles in `columns` are separated by `|`.
    pub(super) fn table(
        title: String,
        columns: &str,
        words: usize,
        rows: impl Iterator<Item = Vec<Cell>>,
        note: &str,
    ) -> Self {
        let columns = columns.split_terminator('|').map(String::from).collect();
        Self::Table { title, columns, words, rows: rows.collect(), note: Text::marked(note), shades: Vec::new() }
    }

    /// Colours each cell by the probability that it holds.
    pub(super) fn shaded(mut self) -> Self {
        if let Self::Table { rows, shades, .. } = &mut self {
            *shades = rows.iter().map(|row| row.iter().map(Cell::shade).collect()).collect();
        }
        self
    }

    /// Adds columns, whose titles may hold a user's text.
    pub(super) fn and_columns(mut self, more: impl IntoIterator<Item = String>) -> Self {
        if let Self::Table { columns, .. } = &mut self {
            columns.extend(more);
        }
        self
    }
}

/// A name for a legend, followed by its verdict unless that is sound.
pub(super) fn with_verdict(name: &str, verdict: Option<&Verdict>) -> String {
    let trust = verdict.map(|it| it.trust).filter(|trust| *trust != Trust::Sound);
    trust.map_or(name.into(), |trust| format!("{name} ({})", name_of(&trust)))
}

/// The stock that some blocks are about.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub name: &'a str,
    /// The stock's position among the stocks in the fit.
    pub place: usize,
    /// The unit of the catch, which may be empty.
    pub unit: &'a str,
    /// The verdict on the fit. A fit without priors has none.
    pub verdict: Option<&'a Verdict>,
    /// Where the results come from. It is set only if there are results of both an ensemble and the present settings.
    pub basis: Option<Basis>,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(name: &'a str, place: usize, unit: &'a str) -> Self {
        Self { name, place, unit, verdict: None, basis: None }
    }

    pub(crate) fn all(acceptance: &'a [Acceptance], unit: &'a str) -> Vec<Self> {
        let subject = |(place, one): (usize, &'a Acceptance)| Self {
            verdict: Some(&one.verdict),
            ..Self::new(&one.stock, place, unit)
        };
        acceptance.iter().enumerate().map(subject).collect()
    }

    pub(crate) fn colour(self) -> String {
        super::chart::stock_colour(self.place)
    }

    /// The colour and name of each index. A single index needs no legend.
    pub(super) fn legend_of_indices(self, model: &StockModel) -> Vec<(String, String)> {
        let indices = model.indices.iter().enumerate().filter(|_| model.indices.len() > 1);
        indices.map(|(at, index)| (super::chart::stock_colour(self.place + at), index.name.clone())).collect()
    }

    /// Returns "Biomass" or "Abundance", according to the unit of the catch.
    pub(super) fn noun(self) -> &'static str {
        Measure::of(self.unit).noun()
    }

    /// The axis of the stock's size.
    pub(super) fn size_axis(self) -> Axis {
        Axis::from_zero(in_unit(self.noun(), self.unit))
    }

    /// The axis of one of the quantities in `MAIN`.
    pub(super) fn axis(self, quantity: &str) -> Axis {
        Axis { log: quantity != "r", ..Axis::new(in_unit(quantity, if quantity == "K" { self.unit } else { "" })) }
    }

    /// Adds the stock's name to a title, so that a saved figure says which stock it shows, and whether that is simulated.
    pub(super) fn titled(self, title: &str) -> String {
        let basis = self.basis_in_words().map(|basis| format!(", from {basis}"));
        format!("{title}: {}{}", self.name, basis.unwrap_or_default())
    }

    pub(super) fn basis_in_words(self) -> Option<&'static str> {
        self.basis.map(|basis| match basis {
            Basis::Ensemble => "the ensemble",
            Basis::Present => "the present settings",
        })
    }

    pub(super) fn figure(self, title: &str, chart: Chart, note: &str) -> Figure {
        Figure { title: self.titled(title), note: Text::marked(note), chart }
    }

    pub(crate) fn is_withheld(self) -> bool {
        self.verdict.is_some_and(Verdict::is_withheld)
    }

    /// A conclusion with its caveats. If the result is withheld, the text says instead why no `what` is given.
    pub(super) fn conclusion(self, what: &str, text: Text) -> Text {
        let mut told = match self.verdict.and_then(Verdict::why_withheld) {
            Some(why) => Text::of(Tone::Withheld, format!("No {what} is given for {}. {why}", self.name)),
            None => text
                .and(Tone::Warning, self.verdict.and_then(Verdict::evidence))
                .and(Tone::Doubts, self.verdict.and_then(Verdict::doubts)),
        };
        told.0.splice(..0, self.basis_in_words().map(|basis| (Tone::Plain, format!("From {basis}: "))));
        told
    }

    /// Folds away the numbers of a result that is withheld.
    pub(super) fn unless_withheld(self, blocks: Vec<Block>) -> Vec<Block> {
        if !self.is_withheld() {
            return blocks;
        }
        vec![Block::Fold { title: format!("Show the numbers of {} all the same", self.name), blocks }]
    }
}
