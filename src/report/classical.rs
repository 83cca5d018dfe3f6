//! A fit by least squares or maximum likelihood: its profiles, its path and its bootstrap.

use super::blocks::{Block, Subject};
use super::chart::{Axis, Chart, Layer, Marks};
use crate::classical::bootstrap::Resampled;
use crate::classical::profile::{CUT, Estimate, Profile};

pub(crate) fn profiles(subject: Subject, fit: &Estimate) -> Block {
    let figure = |Profile { quantity, points, .. }: &Profile| {
        let name = quantity.replace('_', " ");
        let layers = [
            Layer::line(quantity, &subject.colour(), points.iter().copied()).wide(2.0),
            Layer::rule(Marks::RuleY((-0.5 * CUT).exp()), "95%"),
        ];
        let x = Axis { log: name == "K", ..subject.axis(&name) };
        let chart = Chart::new(x, Axis::from_zero("Relative likelihood").to(1.05), layers);
        subject.figure(&format!("Profile of {name}"), chart.tall(160.0), "")
    };
    Block::Figures { small: true, figures: fit.profiles.iter().map(figure).collect() }
}

/// The fitted size by year, and the phase plot.
pub(crate) fn paths(subject: Subject, fit: &Estimate, bootstrap: Option<&Resampled>) -> Block {
    let (colour, track) = (&subject.colour(), &fit.optimum.track);
    let years = || (fit.first_year..).map(f64::from);
    let ratios: Vec<[f64; 2]> = track.iter().map(|it| [it.n_ratio, it.f_ratio]).collect();
    let (mut sizes, mut kobe) = (Vec::new(), Chart::kobe(&ratios, None));
    if let Some(Resampled { n, cloud, .. }) = bootstrap {
        sizes.extend(Layer::fan("Bootstrap", colour, years().zip(n.iter().copied())).into_iter().take(2));
        let cloud = Layer::points("Bootstrap", colour, 1.6, cloud.iter().copied()).faint(0.4);
        kobe.layers.push(Layer { clipped: true, ..cloud });
    }
    sizes.push(Layer::line("Estimate", colour, years().zip(track).map(|(year, it)| [year, it.n])).wide(2.0));
    kobe.layers.push(Layer::line("Track", "ink", ratios.iter().copied()));
    kobe.layers.push(Layer::points("", "ink", 4.5, ratios.last().copied().into_iter()));
    let [bands, cloud] = match bootstrap {
        Some(_) => {
            ["The bands hold 50% and 95% of the bootstrap.", "The dot and the bootstrap’s cloud are the last year’s."]
        }
        None => ["", "The dot is the last year."],
    };
    let sizes = Chart::new(Axis::years(), subject.size_axis(), sizes).tall(300.0);
    let figures = vec![
        subject.figure(&format!("Fitted {}", subject.noun().to_lowercase()), sizes, bands),
        subject.figure("Phase plot", kobe, cloud),
    ];
    Block::Figures { small: false, figures }
}
