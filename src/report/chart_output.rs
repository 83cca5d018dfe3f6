//! What `shoal chart` prints: figures as axes and layers, for another program to draw.

use serde_json::{Value, json};

use super::blocks::{Block, Figure, Subject, Text, Tone, Tornado};
use super::chart::{Axis, Chart, Layer, Marks};

const STYLE: &str = include_str!("report.css");

/// Returns the figures among some blocks, folded or not. Each is a plain chart, so that one function can draw them all.
pub(crate) fn figures_in(blocks: Vec<Block>) -> Vec<Figure> {
    let of_block = |block| match block {
        Block::Figures { figures, .. } => figures,
        Block::Wide(figure) => with_rugs_apart(*figure),
        Block::Tornado(tornado) => vec![as_chart(tornado)],
        Block::Fold { blocks, .. } => figures_in(blocks),
        _ => Vec::new(),
    };
    blocks.into_iter().flat_map(of_block).collect()
}

fn with_rugs_apart(mut figure: Figure) -> Vec<Figure> {
    let rugs = std::mem::take(&mut figure.chart.x.rugs);
    if rugs.is_empty() {
        return vec![figure];
    }
    let points = rugs.iter().zip(0..).flat_map(|((_, places), row)| places.iter().map(move |x| [*x, row.into()]));
    let layer = Layer::points("In the fit", "ink", 1.2, points);
    let Axis { label, from, to, bare, .. } = &figure.chart.x;
    let x = Axis { from: *from, to: *to, bare: *bare, ..Axis::new(label) };
    let y = Axis::of_rows(rugs.into_iter().map(|(name, _)| name));
    let below =
        Figure { title: "The choices of each fit".into(), note: Text::default(), chart: Chart::new(x, y, [layer]) };
    vec![figure, below]
}

/// A tornado's positions are fractions of its width, so its axis is bare and each bar has its value.
fn as_chart(Tornado { title, base: (now, base), threshold, rows, note, .. }: Tornado) -> Figure {
    let bars = || rows.iter().flat_map(|(choice, bars)| bars.iter().map(move |bar| (choice, bar))).zip(0..);
    let spans = bars().map(|((_, bar), row)| [f64::from(row), base.min(bar.end), base.max(bar.end)]).collect();
    let errors = bars().map(|((_, bar), row)| [f64::from(row), bar.noise[0], bar.noise[1]]).collect();
    let values = bars().map(|((_, bar), row)| (1.08, f64::from(row), bar.value.clone())).collect();
    let mut layers = vec![
        Layer::new("Change", "stock-0", Marks::XIntervals(spans)).wide(7.0).faint(0.7),
        Layer::new("Two Monte Carlo errors", "ink", Marks::XIntervals(errors)).wide(0.8),
        Layer::new("", "ink", Marks::Texts(values)),
        Layer { dashed: false, ..Layer::rule(Marks::RuleX(base), &now) },
    ];
    layers.extend(threshold.map(|(value, place)| Layer::rule(Marks::RuleX(place), &value)));
    let y = Axis::of_rows(bars().map(|((choice, bar), _)| format!("{choice}: {}", bar.words)));
    let chart = Chart::new(Axis { bare: true, ..Axis::from_zero("").to(1.15) }, y, layers);
    Figure {
        title,
        note: Text::of(Tone::Plain, note.replace(" and the grey band", "").replace("the band", "the line")),
        chart,
    }
}

fn colour(name: &str) -> &'static str {
    let value = STYLE.split_once(&format!("--{name}: ")).and_then(|(_, rest)| rest.split(';').next());
    value.unwrap_or("#000000")
}

/// JSON has no infinity, so an open interval ends where the axis does.
fn with_finite_ends(marks: &Marks, [from, to]: [f64; 2]) -> Marks {
    let Marks::XIntervals(all) = marks else { return marks.clone() };
    let finite = |end: f64| if end.is_infinite() { end.clamp(from, to) } else { end };
    Marks::XIntervals(all.iter().map(|&[y, lower, upper]| [y, finite(lower), finite(upper)]).collect())
}

/// `worded` puts B in the place of N, where the catch is a weight.
pub(crate) fn described(subject: Subject, figure: &Figure, worded: impl Fn(&str) -> String) -> Value {
    let Figure { title, note, chart } = figure;
    let note = format!("{} {}", note.plain(), chart.overflow_note().unwrap_or_default());
    let note = note.trim();
    let axis = |axis: &Axis, limits: [f64; 2]| {
        let ticks: Vec<Value> =
            axis.ticks(limits, 5).into_iter().map(|(at, label)| json!({"at": at, "label": label})).collect();
        let ticks = if axis.bare || !axis.rows.is_empty() { Vec::new() } else { ticks };
        json!({"label": worded(&axis.label), "limits": limits, "log": axis.log, "ticks": ticks, "rows": axis.rows})
    };
    let [x, y] = chart.limits();
    let layer = |layer: &Layer| {
        let (mark, values) = json!(with_finite_ends(&layer.marks, x))
            .as_object()
            .and_then(|it| it.clone().into_iter().next())
            .unwrap_or_default();
        json!({
            "mark": mark, "values": values, "name": worded(&layer.name), "label": worded(&layer.label),
            "colour": colour(&layer.colour), "opacity": layer.opacity, "width": layer.width, "dashed": layer.dashed,
            "hollow": layer.hollow,
        })
    };
    let legend: Vec<Value> =
        chart.legend.iter().map(|(own, name)| json!({"name": name, "colour": colour(own)})).collect();
    json!({
        "stock": subject.name, "verdict": subject.verdict.map(|it| it.trust), "title": worded(title),
        "note": worded(note), "x": axis(&chart.x, x), "y": axis(&chart.y, y),
        "layers": chart.layers.iter().map(layer).collect::<Vec<_>>(), "legend": legend,
    })
}

pub(crate) fn json(charts: &[Value], converged: bool) -> String {
    let version = env!("CARGO_PKG_VERSION");
    format!(
        "{}\n",
        json!({"format": "shoal-charts", "version": 1, "shoal": version, "converged": converged, "charts": charts})
    )
}
