//! A chart as SVG, for the report. The page draws the same charts itself, at the size of its window.

use super::chart::{Axis, Chart, Layer, Marks};
use super::html::escaped;
use super::labels::{self, GAP, LETTER, Label};
use crate::text::grouped;

const LINE: f64 = 13.0;
const TOP: f64 = 22.0;
const UNDER_FLOOR: f64 = 36.0;

/// From values to pixels.
#[derive(Clone, Copy)]
struct Scale<'a> {
    axis: &'a Axis,
    ends: [f64; 2],
    pixels: [f64; 2],
}

impl<'a> Scale<'a> {
    fn new(axis: &'a Axis, values: impl Iterator<Item = f64> + Clone, pixels: [f64; 2]) -> Self {
        let values = values.filter(|value| value.is_finite() && (!axis.log || *value > 0.0));
        let low = values.clone().reduce(f64::min).unwrap_or(1.0);
        let high = values.reduce(f64::max).unwrap_or(2.0);
        let margin = match 0.04 * (high - axis.from.unwrap_or(low)) {
            _ if axis.years => 0.6,
            0.0 => 0.5,
            margin => margin,
        };
        let [from, to] = if axis.log { [low / 1.15, high * 1.15] } else { [low - margin, high + margin] };
        Self { axis, ends: [axis.from.unwrap_or(from), axis.to.unwrap_or(to)], pixels }
    }

    fn at(self, value: f64) -> f64 {
        let [from, to, value] =
            [self.ends[0], self.ends[1], value].map(|x| if self.axis.log { x.max(1e-300).ln() } else { x });
        let [start, end] = self.pixels;
        (10.0 * (start + (end - start) * (value - from) / (to - from)).clamp(-5000.0, 5000.0)).round() / 10.0
    }

    /// At most so many round values, each with its text.
    fn ticks(self, most: usize) -> Vec<(f64, String)> {
        let [from, to] = self.ends;
        let in_decades = |steps: &[f64], every| -> Vec<f64> {
            let decades = (from.log10().floor() as i32..=to.log10() as i32).step_by(every);
            decades
                .flat_map(|power| steps.iter().map(move |step| step * 10_f64.powi(power)))
                .filter(|tick| (from..=to).contains(tick))
                .collect()
        };
        let rough = (to - from) / most as f64;
        let steps = [1.0, 2.0, 5.0, 10.0].map(|step| step * 10_f64.powf(rough.log10().floor()));
        let step =
            steps.into_iter().find(|step| *step >= rough).unwrap_or(rough).max(if self.axis.years { 1.0 } else { 0.0 });
        let mut ticks: Vec<f64> =
            (0..=most).map(|at| ((from / step).ceil() + at as f64) * step + 0.0).filter(|tick| *tick <= to).collect();
        if self.axis.log {
            let mut finest_first =
                [(&[1.0, 2.0, 5.0][..], 1), (&[1.0, 3.0], 1), (&[1.0], 1), (&[1.0], 2), (&[1.0], 5)].into_iter();
            ticks = finest_first
                .find_map(|(steps, every)| Some(in_decades(steps, every)).filter(|all| (2..=most).contains(&all.len())))
                .unwrap_or(ticks);
        }
        let text = |tick: f64| match tick.abs() {
            _ if self.axis.years => tick.to_string(),
            _ if self.axis.percent => format!("{:.0}%", 100.0 * tick),
            1e6..1e9 => grouped(tick / 1e6, 3) + "M",
            1e4..1e6 => grouped(tick / 1e3, 3) + "k",
            _ => grouped(tick, 3).replace('-', "−"),
        };
        ticks.into_iter().filter(|_| !self.axis.bare).map(|tick| (tick, text(tick))).collect()
    }
}

/// The points for which the axes make room.
fn extent(layer: &Layer) -> Vec<[f64; 2]> {
    match &layer.marks {
        Marks::Line(points) | Marks::Bars(points) => points.clone(),
        Marks::Points(points) => points.iter().map(|&[x, y, _]| [x, y]).collect(),
        Marks::Band(ranges) | Marks::Uprights(ranges) => {
            ranges.iter().flat_map(|&[x, low, high]| [[x, low], [x, high]]).collect()
        }
        Marks::RuleX(x) => vec![[*x, f64::NAN]],
        Marks::RuleY(y) => vec![[f64::NAN, *y]],
        Marks::Quadrant(..) | Marks::Texts(_) => Vec::new(),
    }
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    if words.is_empty() {
        String::new()
    } else {
        format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escaped(words))
    }
}

/// With whether any of its data lie above the y axis.
pub(super) fn drawn(Chart { x, y, layers, height, .. }: &Chart, title: &str, width: f64) -> (String, bool) {
    let floor = height - UNDER_FLOOR;
    let points: Vec<[f64; 2]> = layers.iter().filter(|layer| !layer.clipped).flat_map(extent).collect();
    let y = Scale::new(y, points.iter().map(|[_, y]| *y), [floor, TOP]);
    let y_ticks = y.ticks(((floor / 28.0) as usize).max(4));
    let mut ends: Vec<(&Layer, f64)> = Vec::new();
    for layer in layers.iter().filter(|layer| !layer.label.is_empty()) {
        let Marks::Line(points) = &layer.marks else { continue };
        ends.extend(points.last().map(|[_, last]| (layer, y.at(*last).clamp(TOP, floor))));
    }
    let room = |letters: Option<usize>| (10.0 + LETTER * letters.unwrap_or(0) as f64).min(0.3 * width);
    let left = room(y_ticks.iter().map(|(_, text)| text.chars().count()).max());
    let right = width - room(ends.iter().map(|(layer, _)| layer.label.chars().count()).max());
    let x = Scale::new(x, points.iter().map(|[x, _]| *x), [left, right]);

    let mut svg = format!(r#"<svg viewBox="0 0 {width} {height}" role="img" aria-label="{}">"#, escaped(title));
    for (tick, words) in &y_ticks {
        svg += &format!(r#"<path d="M{left},{}H{right}" style="stroke:var(--rule)" opacity="0.55"/>"#, y.at(*tick));
        svg += &text(left - 6.0, y.at(*tick) + 4.0, "end", words);
    }
    let mut axis = format!("M{left},{floor}H{right}");
    for (tick, words) in x.ticks(((right - left) / 48.0) as usize) {
        axis += &format!("M{},{floor}v4", x.at(tick));
        svg += &text(x.at(tick).min(width - 0.5 * LETTER * words.len() as f64), floor + 16.0, "middle", &words);
    }
    svg += &format!(r#"<path d="{axis}" style="stroke:var(--edge)"/>"#);
    svg += &text(0.0, 11.0, "start", &y.axis.label);
    svg += &text(0.5 * (left + right), height - 4.0, "middle", &x.axis.label);
    // An inner picture cuts off what lies outside it.
    let [top, across, down] = [TOP - 5.0, right - left, floor - TOP + 5.0];
    svg += &format!(
        r#"<svg x="{left}" y="{top}" width="{across}" height="{down}" viewBox="{left} {top} {across} {down}">"#
    );
    svg.extend(layers.iter().map(|layer| marks(layer, x, y)));
    svg += &names(layers, x, y);
    svg += "</svg>";
    // The names stand at the lines' ends, pushed apart from the bottom up.
    ends.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut below = f64::INFINITY;
    for (from_top, (layer, end)) in (1..=ends.len()).rev().zip(&ends) {
        below = end.min(below - LINE).max(TOP - 7.0 + LINE * from_top as f64);
        let label = text(right + 5.0, below + 4.0, "start", &layer.label);
        svg += &format!(r#"<g style="--muted:var(--{})">{label}</g>"#, layer.colour);
    }
    let runs_off =
        layers.iter().filter(|layer| !layer.name.is_empty()).flat_map(extent).any(|[_, value]| value > y.ends[1]);
    (svg + "</svg>", runs_off)
}

/// Of the quadrants, at their tops since lightly fished stocks crowd the floor, and of the points.
fn names(layers: &[Layer], x: Scale, y: Scale) -> String {
    let ([left, right], [floor, top]) = (x.pixels, y.pixels);
    let (mut all, mut points) = (Vec::new(), Vec::new());
    for Layer { marks, label, .. } in layers {
        if let &Marks::Quadrant(_, middle, is_end, is_up) = marks {
            let y = (14.0 + if is_up { top } else { y.at(middle) }).min(floor - 6.0);
            all.push(Label { x: if is_end { right } else { left }, y, words: label, is_end });
        } else if let Marks::Texts(texts) = marks {
            let known = texts.iter().filter(|(a, b, _)| !(a + b).is_nan());
            points.extend(known.map(|(a, b, words)| (x.at(*a), y.at(*b), words.as_str())));
        }
    }
    labels::place(&mut all, &points, x.pixels, y.pixels);
    let drawn = |Label { x, y, words, is_end }| {
        if is_end { text(x - GAP, y, "end", words) } else { text(x + GAP, y, "start", words) }
    };
    all.into_iter().map(drawn).collect()
}

fn marks(Layer { marks, label, colour, opacity, width, dashed, hollow, .. }: &Layer, x: Scale, y: Scale) -> String {
    let ([left, right], [floor, top]) = (x.pixels, y.pixels);
    let is_known = |values: &[f64]| !values.iter().any(|value| value.is_nan());
    let through = |points: &mut dyn Iterator<Item = [f64; 2]>| {
        let pixels: Vec<String> =
            points.filter(|point| is_known(point)).map(|[a, b]| format!("{},{}", x.at(a), y.at(b))).collect();
        if pixels.is_empty() { String::new() } else { format!("M{}", pixels.join("L")) }
    };
    let mut words = String::new();
    let outline: String = match marks {
        Marks::Line(points) => through(&mut points.iter().copied()),
        Marks::Uprights(ranges) => {
            ranges.iter().map(|&[at, low, high]| through(&mut [[at, low], [at, high]].into_iter())).collect()
        }
        Marks::Band(ranges) => through(
            &mut ranges
                .iter()
                .map(|&[at, low, _]| [at, low])
                .chain(ranges.iter().rev().map(|&[at, _, high]| [at, high])),
        ),
        Marks::Bars(bars) => {
            let half = (0.38 * (right - left) / (x.ends[1] - x.ends[0])).min(14.0);
            bars.iter()
                .map(|&[at, value]| {
                    format!("M{:.1},{floor}V{}h{:.1}V{floor}z", x.at(at) - half, y.at(value), 2.0 * half)
                })
                .collect()
        }
        Marks::Points(points) => {
            let circle = |&[a, b, radius]: &[f64; 3]| {
                format!("M{:.1},{}a{radius},{radius} 0 1 0 0,-0.01z", x.at(a) - radius, y.at(b))
            };
            points.iter().filter(|point| is_known(*point)).map(circle).collect()
        }
        Marks::RuleX(at) => format!("M{},{floor}V{top}", x.at(*at)),
        Marks::RuleY(at) => {
            words = text(right - 5.0, y.at(*at) - 4.0, "end", label);
            through(&mut x.ends.map(|end| [end, *at]).into_iter())
        }
        &Marks::Quadrant(a, b, is_right, is_up) => {
            format!(
                "M{0},{1}H{2}V{3}H{0}z",
                x.at(a),
                y.at(b),
                if is_right { right } else { left },
                if is_up { top } else { floor }
            )
        }
        Marks::Texts(_) => return String::new(),
    };
    let stroke = format!("stroke:var(--{colour});stroke-width:{width};stroke-linejoin:round");
    let style = match marks {
        Marks::Points(_) if *hollow => format!("fill:var(--paper);{stroke}"),
        Marks::Points(_) | Marks::Band(_) | Marks::Bars(_) | Marks::Quadrant(..) => format!("fill:var(--{colour})"),
        _ => format!("fill:none;{stroke}{}", if *dashed { ";stroke-dasharray:4 3" } else { "" }),
    };
    format!(r#"<path d="{outline}" style="{style}" opacity="{opacity}"/>{words}"#)
}

#[test]
fn ticks_are_round_and_a_value_lands_where_its_axis_says() {
    let ticks = |axis: Axis, values: [f64; 2]| {
        Scale::new(&axis, values.into_iter(), [0.0, 100.0])
            .ticks(5)
            .into_iter()
            .map(|(_, text)| text)
            .collect::<Vec<_>>()
    };
    assert_eq!(ticks(Axis::new(""), [-0.21, 0.5]), ["−0.2", "0", "0.2", "0.4"]);
    assert_eq!(ticks(Axis::years(), [2001.0, 2003.0]), ["2001", "2002", "2003"]);
    assert_eq!(ticks(Axis { log: true, ..Axis::new("") }, [900.0, 2e6]), ["1,000", "10k", "100k", "1M"]);
    let axis = Axis { log: true, from: Some(1.0), ..Axis::new("").to(1e4) };
    assert_eq!(Scale::new(&axis, [].into_iter(), [200.0, 0.0]).at(10.0), 150.0);
}
