//! The range of an axis, its mapping to pixels, and its ticks.

use super::Axis;
use crate::text::{compact, decimals};

/// Pixels are limited to this distance from the origin, so that an infinite value can be drawn.
const FAR: f64 = 5000.0;

/// The mapping of one axis from values to pixels.
#[derive(Clone, Copy)]
pub(super) struct Scale<'a> {
    pub axis: &'a Axis,
    pub limits: [f64; 2],
    pub pixels: [f64; 2],
}

impl Axis {
    /// The values at the two ends. An end that the axis does not set lies a little beyond the data.
    pub(super) fn limits(&self, values: &[f64]) -> [f64; 2] {
        if !self.rows.is_empty() {
            return [self.rows.len() as f64 - 0.5, -0.5];
        }
        let values = values.iter().copied().filter(|value| value.is_finite() && (!self.log || *value > 0.0));
        let low = values.clone().reduce(f64::min).unwrap_or(1.0);
        let high = values.reduce(f64::max).unwrap_or(2.0);
        let margin = match 0.04 * (high - self.from.unwrap_or(low)) {
            _ if self.years => 0.6,
            0.0 => 0.5,
            margin => margin,
        };
        let [from, to] = if self.log { [low / 1.15, high * 1.15] } else { [low - margin, high + margin] };
        [self.from.unwrap_or(from), self.to.unwrap_or(to)]
    }

    /// About `count` round values within the limits, each with its label.
    pub(crate) fn ticks(&self, limits: [f64; 2], count: usize) -> Vec<(f64, String)> {
        if !self.rows.is_empty() {
            return (0..).map(f64::from).zip(self.rows.iter().cloned()).collect();
        }
        let values = if self.log { log_ticks(limits, count) } else { linear_ticks(limits, count.max(2) - 1) };
        let label = |tick: f64| match self {
            Self { years: true, .. } => decimals(tick, 0),
            Self { percent: true, .. } => decimals(100.0 * tick, 0) + "%",
            _ => compact(tick),
        };
        let is_shown = |tick: &f64| !self.bare && (!self.years || tick.fract() == 0.0);
        values.into_iter().filter(is_shown).map(|tick| (tick, label(tick))).collect()
    }
}

impl Scale<'_> {
    /// The pixel of a value, to one decimal place.
    pub(super) fn at(self, value: f64) -> f64 {
        let [from, to, value] =
            [self.limits[0], self.limits[1], value].map(|x| if self.axis.log { x.max(1e-300).ln() } else { x });
        let [start, end] = self.pixels;
        let share = (value - from) / if to == from { 1.0 } else { to - from };
        (10.0 * (start + (end - start) * share).clamp(-FAR, FAR)).round() / 10.0
    }
}

/// Multiplies by a power of ten. It divides for a negative power, since 3 × 0.1 is not 0.3 but 3 / 10 is.
fn shifted(value: f64, power: i32) -> f64 {
    if power < 0 { value / 10_f64.powi(-power) } else { value * 10_f64.powi(power) }
}

/// The power of ten at or below a value, within the range of an f64.
fn decade(value: f64) -> i32 {
    value.log10().floor().clamp(-300.0, 300.0) as i32
}

/// The multiples of a step of 1, 2 or 5 times a power of ten. The step is the one that comes closest, on the log
/// scale, to dividing the range into so many intervals.
fn linear_ticks([from, to]: [f64; 2], intervals: usize) -> Vec<f64> {
    let wanted = (to - from) / intervals as f64;
    let power = decade(wanted);
    let step = match shifted(wanted, -power).powi(2) {
        50.0.. => 10.0,
        10.0.. => 5.0,
        2.0.. => 2.0,
        _ => 1.0,
    };
    let first = (from / shifted(step, power)).floor();
    let candidates = (0..2 * intervals + 2).map(|at| shifted((first + at as f64) * step, power));
    candidates.filter(|tick| (from..=to).contains(tick)).collect()
}

/// The finest round values in each decade of which at most `most` lie within the range.
fn log_ticks([from, to]: [f64; 2], most: usize) -> Vec<f64> {
    let within = |steps: &[f64]| -> Vec<f64> {
        let all = (decade(from)..=decade(to) + 1).flat_map(|power| steps.iter().map(move |step| shifted(*step, power)));
        all.filter(|tick| (from..=to).contains(tick)).collect()
    };
    let finest_first: [&[f64]; 4] = [&[1.0, 1.5, 2.0, 3.0, 5.0, 7.0], &[1.0, 2.0, 5.0], &[1.0, 3.0], &[1.0]];
    match finest_first.into_iter().map(within).find(|ticks| ticks.len() <= most) {
        Some(ticks) if ticks.len() > 1 => ticks,
        Some(_) => (2..5).map(|count| linear_ticks([from, to], count)).find(|it| it.len() > 1).unwrap_or_default(),
        None => {
            let decades = within(&[1.0]);
            decades.iter().copied().step_by(decades.len().div_ceil(most.max(1))).collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn labels(axis: &Axis, limits: [f64; 2]) -> Vec<String> {
        axis.ticks(limits, 5).into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_and_labelled_for_their_axis() {
        let log = Axis { log: true, ..Axis::new("") };
        assert_eq!(labels(&Axis::new(""), [-0.21, 0.6]), ["−0.2", "0", "0.2", "0.4", "0.6"]);
        assert_eq!(labels(&Axis::years(), [2000.4, 2002.6]), ["2001", "2002"]);
        assert_eq!(labels(&Axis::probability(), [0.0, 1.0]), ["0%", "20%", "40%", "60%", "80%", "100%"]);
        assert_eq!(labels(&log, [900.0, 2e6]), ["1,000", "10k", "100k", "1M"]);
        assert_eq!(labels(&log, [0.01, 0.25]), ["0.01", "0.02", "0.05", "0.1", "0.2"]);
        assert_eq!(labels(&log, [1.0, 1e9]), ["1", "100", "10k", "1M", "100M"]);
        assert_eq!(labels(&log, [104.0, 131.0]), ["110", "120", "130"]);
        assert_eq!(labels(&log, [0.21, 0.39]), ["0.25", "0.3", "0.35"]);
    }

    #[test]
    fn a_value_lands_where_its_axis_says() {
        let axis = Axis { log: true, from: Some(1.0), ..Axis::new("").to(1e4) };
        let scale = Scale { axis: &axis, limits: axis.limits(&[]), pixels: [200.0, 0.0] };
        assert_eq!([10.0, f64::INFINITY, 0.0].map(|value| scale.at(value)), [150.0, -FAR, FAR]);
    }

    proptest! {
        #[test]
        fn any_limits_give_few_ticks_and_all_within_them(from: f64, to: f64, log: bool, count in 0..12_usize) {
            let ticks = Axis { log, ..Axis::new("") }.ticks([from, to], count);
            prop_assert!(ticks.len() <= 2 * count + 6 && ticks.iter().all(|(tick, _)| (from..=to).contains(tick)));
        }
    }
}
