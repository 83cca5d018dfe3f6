//! The status by the whole fit and by each retrospective peel.

use super::blocks::{Block, Subject};
use super::chart::{Axis, Chart, DOT, Layer, Marks, stock_colour};
use crate::assessment::status::{StockStatus, YearStatus};
use crate::assessment::study::FitResults;
use crate::assessment::validation::retrospective::Retrospective;
use crate::posterior::Quantiles;
use crate::text::{decimals, with_minus_sign};

/// The first of the fits is the whole one. `found` is `None` until all the peels are fitted.
pub(crate) fn blocks(subject: Subject, fits: &[FitResults], found: Option<&Retrospective>) -> Vec<Block> {
    let mut each = fits.iter().map(|fit| fit.of_stock(subject.name).map(|it| it.status));
    let Some(whole) = each.next().flatten() else { return Vec::new() };
    let last = whole.last().year;
    // A stock that ends before the others loses no year in the first peels.
    let peels: Vec<&StockStatus> = each.flatten().filter(|peel| peel.last().year < last).collect();
    let colour = |status: &StockStatus| stock_colour(subject.place + (last - status.last().year) as usize);
    let name = |status: &StockStatus| format!("Until {}", status.last().year);
    let figure = |label: &str, of: fn(&YearStatus) -> Quantiles, is_clipped: bool, rho: Option<f64>| {
        let mut layers =
            Layer::fan(&name(whole), &colour(whole), whole.years.iter().map(|it| (it.year.into(), of(it))));
        layers[0].clipped = is_clipped;
        layers.push(Layer::rule(Marks::RuleY(1.0), ""));
        for peel in &peels {
            let medians = || peel.years.iter().map(|it| [it.year.into(), of(it).median]);
            layers.push(Layer::line(&name(peel), &colour(peel), medians()).wide(1.2));
            layers.push(Layer::points("", &colour(peel), DOT, medians().rev().take(1)));
        }
        let legend = [whole].iter().chain(&peels).map(|it| (colour(it), it.last().year.to_string())).collect();
        let chart = Chart::new(Axis::years(), Axis::from_zero(label), layers).with_legend(legend);
        let rho = rho.filter(|it| it.is_finite()).map(|it| with_minus_sign(&decimals(it, 2)));
        let rho = rho.map(|rho| format!("[Mohn’s rho] is {rho}. ")).unwrap_or_default();
        let note =
            &format!("{rho}The bands hold 50% and 95% of the whole fit, and each dot ends a fit with fewer years.");
        subject.figure(&format!("Peels of {label}"), chart, note)
    };
    let [_, n_rho, f_rho] = found.map_or([None; 3], |it| it.rho.map(|rho| Some(rho.value)));
    let figures = vec![figure("N/Nmsy", |it| it.n_ratio, false, n_rho), figure("F/Fmsy", |it| it.f_ratio, true, f_rho)];
    vec![Block::Figures { small: false, figures }]
}
