//! What a chart is made of, in the data's own units. Colours are names from the style sheet.

use serde::Serialize;

use crate::posterior::Quantiles;
use crate::text::percent;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ChartSpec"))]
pub(crate) struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub layers: Vec<Layer>,
    /// For text of 12 pixels.
    pub height: f64,
    /// Colours with what they stand for, where the marks have no labels. A saved figure has nothing else to say so.
    pub legend: Vec<(String, String)>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ChartAxis"))]
pub(crate) struct Axis {
    pub label: String,
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub log: bool,
    pub years: bool,
    pub percent: bool,
    /// No ticks: only the shape matters, as with a density.
    pub bare: bool,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ChartLayer"))]
pub(crate) struct Layer {
    /// Stands in the chart's table. A layer without one is only scenery.
    pub name: String,
    /// Printed at the end of a line, or beside a rule.
    pub label: String,
    pub colour: String,
    pub opacity: f64,
    pub width: f64,
    pub dashed: bool,
    pub hollow: bool,
    /// Has no say in the axes, and is cut off at their ends.
    pub clipped: bool,
    #[serde(flatten)]
    pub marks: Marks,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) enum Marks {
    Line(Vec<[f64; 2]>),
    /// Each with its radius.
    Points(Vec<[f64; 3]>),
    Bars(Vec<[f64; 2]>),
    /// At each x, a low and a high y.
    Band(Vec<[f64; 3]>),
    Uprights(Vec<[f64; 3]>),
    RuleX(f64),
    RuleY(f64),
    /// A quarter of the plane from a corner on, to the right or not and up or not.
    Quadrant(f64, f64, bool, bool),
    Texts(Vec<(f64, f64, String)>),
}

pub(super) const DOT: f64 = 2.6;

pub(crate) fn stock_colour(place: usize) -> String {
    format!("stock-{}", place % 8)
}

impl Chart {
    pub(super) fn new(x: Axis, y: Axis, layers: impl Into<Vec<Layer>>) -> Self {
        Self { x, y, layers: layers.into(), height: 200.0, legend: Vec::new() }
    }

    pub(super) fn with_legend(self, legend: Vec<(String, String)>) -> Self {
        Self { legend, ..self }
    }

    pub(super) fn tall(self, height: f64) -> Self {
        Self { height, ..self }
    }

    /// N/Nmsy against F/Fmsy, with room for these points. `shares` are those of `StockStatus::quadrants`.
    pub(crate) fn kobe(points: &[[f64; 2]], shares: Option<[f64; 4]>) -> Self {
        let quadrants =
            [("neither", "green"), ("overfishing only", "yellow"), ("overfished only", "yellow"), ("both", "red")];
        let quadrants = quadrants.into_iter().enumerate().map(|(at, (name, colour))| Layer {
            label: shares.map_or(name.into(), |shares| format!("{name} {}", percent(shares[at]))),
            ..Layer::new("", &format!("kobe-{colour}"), Marks::Quadrant(1.0, 1.0, at < 2, at % 2 == 1))
        });
        let layers: Vec<Layer> =
            quadrants.chain([Layer::rule(Marks::RuleX(1.0), ""), Layer::rule(Marks::RuleY(1.0), "")]).collect();
        // A track starts at the bottom right, where the quadrant's name needs room.
        let across = points.iter().map(|[n_ratio, _]| 1.3 * n_ratio).fold(2.0, f64::max);
        let up = points.iter().map(|[_, f_ratio]| 1.12 * f_ratio).fold(2.0, f64::max);
        Self::new(Axis::from_zero("N/Nmsy").to(across), Axis::from_zero("F/Fmsy").to(up), layers).tall(300.0)
    }
}

impl Axis {
    pub(super) fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub(super) fn from_zero(label: impl Into<String>) -> Self {
        Self { from: Some(0.0), ..Self::new(label) }
    }

    pub(super) fn to(self, end: f64) -> Self {
        Self { to: Some(end), ..self }
    }

    pub(super) fn years() -> Self {
        Self { years: true, ..Self::new("Year") }
    }

    pub(super) fn of_years(first: i32, count: usize) -> Self {
        Self { from: Some(f64::from(first) - 0.6), ..Self::years().to(f64::from(first) + count as f64 - 0.4) }
    }

    pub(super) fn probability() -> Self {
        Self { percent: true, ..Self::from_zero("Probability").to(1.0) }
    }
}

impl Layer {
    pub(super) fn new(name: &str, colour: &str, marks: Marks) -> Self {
        let [name, label, colour] = [name, "", colour].map(String::from);
        Self { name, label, colour, opacity: 1.0, width: 1.4, dashed: false, hollow: false, clipped: false, marks }
    }

    pub(super) fn line(name: &str, colour: &str, points: impl Iterator<Item = [f64; 2]>) -> Self {
        Self::new(name, colour, Marks::Line(points.collect()))
    }

    pub(super) fn points(name: &str, colour: &str, radius: f64, points: impl Iterator<Item = [f64; 2]>) -> Self {
        Self::new(name, colour, Marks::Points(points.map(|[x, y]| [x, y, radius]).collect()))
    }

    pub(super) fn rule(at: Marks, label: &str) -> Self {
        Self { dashed: true, ..Self::new("", "muted", at).labelled(label).wide(1.0) }
    }

    /// The 95% band, the 50% band and the median.
    pub(super) fn fan(name: &str, colour: &str, points: impl Iterator<Item = (f64, Quantiles)>) -> Vec<Self> {
        let points: Vec<(f64, Quantiles)> = points.collect();
        let band = |share: &str, ends: fn(f64, Quantiles) -> [f64; 3]| {
            let marks = Marks::Band(points.iter().map(|&(x, values)| ends(x, values)).collect());
            Self::new(&format!("{name}, {share} interval"), colour, marks)
        };
        vec![
            band("95%", |x, it| [x, it.lower, it.upper]).faint(0.14),
            band("50%", |x, it| [x, it.q25, it.q75]).faint(0.2),
            Self::line(&format!("{name}, median"), colour, points.iter().map(|(x, it)| [*x, it.median])).wide(2.0),
        ]
    }

    pub(super) fn labelled(self, label: &str) -> Self {
        Self { label: label.into(), ..self }
    }

    pub(super) fn faint(self, opacity: f64) -> Self {
        Self { opacity, ..self }
    }

    pub(super) fn wide(self, width: f64) -> Self {
        Self { width, ..self }
    }
}
