//! A chart as axes and layers of marks, in the units of the data. Colours are names from the style sheet.

mod labels;
mod scale;
mod svg;

use serde::{Deserialize, Serialize};
pub(crate) use svg::{RUG_HEIGHT, Size};

use crate::posterior::Quantiles;
use crate::text::percent;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ChartSpec"))]
pub(crate) struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub layers: Vec<Layer>,
    /// The height in pixels, where the text has 12 pixels.
    pub height: f64,
    /// Each colour with its meaning. A chart whose marks have no labels needs this to be understood once it is saved.
    pub legend: Vec<(String, String)>,
}

#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ChartAxis"))]
#[serde(default)]
pub(crate) struct Axis {
    pub label: String,
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub log: bool,
    pub years: bool,
    pub percent: bool,
    /// Whether the axis has no ticks, as for a density.
    pub bare: bool,
    /// For a categorical y axis, the names of the rows 0, 1, 2 and so on, from the top.
    pub rows: Vec<String>,
    /// For the x axis, named rows under it, each with a stroke at some of its values.
    pub rugs: Vec<(String, Vec<f64>)>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ChartLayer"))]
pub(crate) struct Layer {
    /// The name of the series in the chart's table. A layer without a name is decoration, and is not in the table.
    pub name: String,
    /// The text at the end of a line, beside a rule or in a quadrant.
    pub label: String,
    pub colour: String,
    pub opacity: f64,
    pub width: f64,
    pub dashed: bool,
    pub hollow: bool,
    /// Whether the limits of the axes ignore this layer, so that it may be cut off.
    pub clipped: bool,
    #[serde(flatten)]
    pub marks: Marks,
}

#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) enum Marks {
    Line(Vec<[f64; 2]>),
    /// Each point has an x, a y and a radius in pixels.
    Points(Vec<[f64; 3]>),
    Bars(Vec<[f64; 2]>),
    /// Each x comes with a lower and an upper y.
    Band(Vec<[f64; 3]>),
    /// Vertical error bars, each with an x, a lower y and an upper y.
    YIntervals(Vec<[f64; 3]>),
    /// Horizontal error bars, each with a y, a lower x and an upper x.
    XIntervals(Vec<[f64; 3]>),
    RuleX(f64),
    RuleY(f64),
    /// A quarter of the plane: the x and y of its corner, whether it extends to the right, and whether upwards.
    Quadrant(f64, f64, bool, bool),
    Texts(Vec<(f64, f64, String)>),
}

/// The usual radius of a point, in pixels.
pub(crate) const DOT: f64 = 2.6;

pub(crate) fn stock_colour(place: usize) -> String {
    format!("stock-{}", place % 8)
}

impl Chart {
    pub(crate) fn new(x: Axis, y: Axis, layers: impl Into<Vec<Layer>>) -> Self {
        Self { x, y, layers: layers.into(), height: 200.0, legend: Vec::new() }
    }

    pub(super) fn with_legend(self, legend: Vec<(String, String)>) -> Self {
        Self { legend, ..self }
    }

    pub(super) fn tall(self, height: f64) -> Self {
        Self { height, ..self }
    }

    /// An empty Kobe plot with room for these points. `shares` are the probabilities in `StockStatus::quadrants`.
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

    pub(super) fn of_rows(rows: impl IntoIterator<Item = String>) -> Self {
        Self { rows: rows.into_iter().collect(), ..Self::default() }
    }

    pub(super) fn probability() -> Self {
        Self { percent: true, ..Self::from_zero("Probability").to(1.0) }
    }
}

impl Layer {
    pub(crate) fn new(name: &str, colour: &str, marks: Marks) -> Self {
        let [name, label, colour] = [name, "", colour].map(String::from);
        Self { name, label, colour, opacity: 1.0, width: 1.4, dashed: false, hollow: false, clipped: false, marks }
    }

    pub(super) fn line(name: &str, colour: &str, points: impl Iterator<Item = [f64; 2]>) -> Self {
        Self::new(name, colour, Marks::Line(points.collect()))
    }

    pub(super) fn points(name: &str, colour: &str, radius: f64, points: impl Iterator<Item = [f64; 2]>) -> Self {
        Self::new(name, colour, Marks::Points(points.map(|[x, y]| [x, y, radius]).collect()))
    }

    pub(crate) fn rule(at: Marks, label: &str) -> Self {
        Self { dashed: true, ..Self::new("", "muted", at).labelled(label).wide(1.0) }
    }

    /// The three layers of a fan chart: the 95% band, the 50% band and the median.
    pub(crate) fn fan(name: &str, colour: &str, points: impl Iterator<Item = (f64, Quantiles)>) -> Vec<Self> {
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

    /// An estimate and its 95% interval, at the height `y` of a chart of rows. An open end is infinite.
    pub(super) fn interval(name: &str, colour: &str, y: f64, [lower, estimate, upper]: [f64; 3]) -> [Self; 2] {
        [
            Self::new(&format!("{name}, 95% interval"), colour, Marks::XIntervals(vec![[y, lower, upper]])),
            Self::points(name, colour, 4.0, [[estimate, y]].into_iter()),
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
