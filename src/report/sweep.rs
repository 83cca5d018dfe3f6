//! A stock's results against one parameter of a prior.

use super::blocks::{Block, Figure, MAIN, Subject};
use super::chart::{Axis, Chart, Layer, Marks};
use crate::assessment::estimate::Estimate;
use crate::assessment::study::headlines::Headline;
use crate::assessment::study::{FitResults, StockResults};
use crate::text::{capitalised, in_unit};

/// One value of the parameter, with the results of its fit once there are any.
pub(crate) type Step = (f64, Option<FitResults>);

const BANDS: &str = "The bands hold 50% and 95%. ";
const BARS: &str = "The black bars are twice the [Monte Carlo error].";

fn noise(estimates: impl Iterator<Item = (f64, Estimate)>) -> Layer {
    let bars = estimates.map(|(x, Estimate { value, mcse })| [x, value - 2.0 * mcse, value + 2.0 * mcse]);
    Layer::new("Monte Carlo error", "ink", Marks::YIntervals(bars.collect())).wide(3.0)
}

/// The figure of a status or an advice, which a fit that fails a check does not have.
fn of_headline(subject: Subject, x: Axis, headline: Headline, fits: &[(f64, StockResults)]) -> Option<Figure> {
    let value = |fit: &StockResults| {
        Some(fit.headlines?.get(headline)).filter(|it| it.value.is_finite() && !fit.verdict.is_withheld())
    };
    let spread = |StockResults { status, .. }: &StockResults| match headline {
        Headline::NRatio => Some(status.last().n_ratio),
        Headline::FRatio => Some(status.last().f_ratio),
        Headline::Msy => Some(status.msy),
        _ => None,
    };
    let known = || fits.iter().filter_map(|(x, fit)| Some((*x, value(fit)?)));
    known().next()?;
    let (words, colour) = (headline.in_words(), &subject.colour());
    let mut layers: Vec<Layer> = headline.threshold().map(|at| Layer::rule(Marks::RuleY(at), "")).into_iter().collect();
    // The line and its bands break where a fit gives no result.
    for stretch in fits.split(|(_, fit)| value(fit).is_none()) {
        let bands = Layer::fan(words, colour, stretch.iter().filter_map(|(x, fit)| Some((*x, spread(fit)?))));
        // A few draws of F/Fmsy are huge, and would flatten the rest.
        layers.extend(
            bands.into_iter().zip([headline == Headline::FRatio, false]).map(|(it, clipped)| Layer { clipped, ..it }),
        );
        // A band has no width at a single value.
        if let [(x, fit)] = stretch {
            let range = spread(fit).map(|it| Marks::YIntervals(vec![[*x, it.lower, it.upper]]));
            layers.extend(range.map(|marks| Layer::new("", colour, marks).wide(6.0).faint(0.3)));
        }
        let points = stretch.iter().filter_map(|(x, fit)| Some([*x, value(fit)?.value]));
        layers.push(Layer::line("", colour, points).wide(2.0));
    }
    layers.push(Layer::points(words, colour, 3.2, known().map(|(x, it)| [x, it.value])));
    layers.push(noise(known()));
    let y = match headline {
        _ if headline.is_chance() => Axis { label: words.into(), ..Axis::probability() },
        Headline::Msy | Headline::Catch => {
            Axis::from_zero(in_unit(&capitalised(words.trim_start_matches("the ")), subject.unit))
        }
        _ => Axis::from_zero(words),
    };
    let has_gap = fits.iter().any(|(_, fit)| fit.verdict.is_withheld());
    let gap = if has_gap { " There is no dot where the fit fails a check." } else { "" };
    let note = format!("{}{BARS}{gap}", spread(&fits[0].1).map_or("", |_| BANDS));
    Some(subject.figure(&format!("Sweep of {words}"), Chart::new(x, y, layers), &note))
}

/// `label` is the title of the parameter's axis, and `present` its value in the settings.
pub(crate) fn blocks(
    subject: Subject,
    label: &str,
    present: Option<f64>,
    headline: Headline,
    steps: &[Step],
) -> Vec<Block> {
    let fits: Vec<(f64, StockResults)> =
        steps.iter().filter_map(|(x, fit)| Some((*x, fit.as_ref()?.of_stock(subject.name)?))).collect();
    if fits.is_empty() {
        return Vec::new();
    }
    // The axis spans every step, so that it holds still while the fits come in.
    let [first, last] = [steps[0].0, steps[steps.len() - 1].0];
    let x = || match first > 0.0 {
        true => Axis { log: true, from: Some(first / 1.2), ..Axis::new(label).to(last * 1.2) },
        false => Axis { from: Some(-0.03 * last), ..Axis::new(label).to(1.03 * last) },
    };
    let has_failure = fits.iter().any(|(_, fit)| fit.verdict.is_withheld());
    let of_main = |(at, quantity): (usize, &str)| {
        let summaries = || fits.iter().map(|(x, fit)| (*x, &fit.posterior.main()[at].summary));
        let mut layers = Layer::fan(quantity, &subject.colour(), summaries().map(|(x, it)| (x, it.named())));
        let medians = summaries().map(|(x, it)| (x, Estimate { value: it.named().median, mcse: it.median_mcse() }));
        layers.push(noise(medians.clone()));
        let failing = medians.zip(&fits).filter(|(_, (_, fit))| fit.verdict.is_withheld());
        let rings = Layer::points("Fails a check", "error", 4.5, failing.map(|((x, it), _)| [x, it.value]));
        layers.extend(has_failure.then_some(Layer { hollow: true, ..rings }));
        let rings =
            if has_failure { " A ring marks a fit that fails a check, and so gives no status or advice." } else { "" };
        let note = format!("{BANDS}{BARS}{rings}");
        subject.figure(&format!("Sweep of {quantity}"), Chart::new(x(), subject.axis(quantity), layers), &note)
    };
    let picked = (!MAIN.contains(&headline.in_words())).then(|| of_headline(subject, x(), headline, &fits));
    let mut figures: Vec<Figure> =
        picked.into_iter().flatten().chain(MAIN.into_iter().enumerate().map(of_main)).collect();
    for figure in &mut figures {
        figure.chart.layers.extend(present.map(|value| Layer::rule(Marks::RuleX(value), "now")));
    }
    vec![Block::Figures { small: true, figures }]
}
