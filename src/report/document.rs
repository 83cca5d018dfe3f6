//! The report: what it holds, and in which order. `shoal report` and the page both save this.

use super::blocks::{Block, Cell, Subject, Text, Tone};
use super::chart::{Axis, Chart, Layer, Marks};
use super::exports::Provenance;
use super::{advice, checks, data, html, methods, sensitivity, status};
use crate::assessment::projection::{Future, Plan};
use crate::assessment::{self, Fit, deviance, influence};
use crate::data::Dataset;
use crate::error::Result;
use crate::model::{Kind, Quantity};
use crate::posterior::{DensityCurve, PriorCurves, Stage, Summary, piles_in_words, prior_curves};
use crate::text::{grouped, in_unit};

/// Stock-years to simulate for the priors' curves.
const PRIOR_EFFORT: u32 = 1_200_000;

/// `unit` is that of the catch, and may be empty.
pub(crate) fn report(fit: &Fit, data: &Dataset, provenance: &Provenance, unit: &str, plan: &Plan) -> Result<String> {
    let Fit { posterior, progress, acceptance, .. } = fit;
    let settings = &provenance.settings;
    let subjects = Subject::all(acceptance, unit);
    let statuses = assessment::status::status(posterior);

    let mut results = status::summary(&subjects, &statuses);
    results.push(summary_table(fit, unit));
    results.extend(piles_in_words(&fit.pile_ups()).map(|piled| Block::Lead { text: Text::of(Tone::Warning, piled) }));
    results.push(checks::criteria(deviance::dic(posterior).0, deviance::loo(posterior)));

    let paragraph = format!(
        "{} The smallest effective sample size was {} and the largest R-hat {:.3}.",
        methods::paragraph(data, settings),
        progress.ess.floor(),
        progress.rhat
    );
    let priors =
        methods::priors(data, settings).into_iter().map(|(on, prior)| vec![Cell::text(&on), Cell::text(&prior)]);
    let methods = vec![
        Block::Lead { text: Text::of(Tone::Plain, paragraph) },
        Block::table("Priors".into(), "On|Prior", 2, priors, ""),
    ];

    let mut sections = vec![("", opening(fit, provenance)), ("Results", results), ("Methods", methods)];
    let prior_curves = prior_curves(&posterior.model, PRIOR_EFFORT);
    for (subject, stock) in subjects.into_iter().zip(settings.stocks_in_use(data)) {
        let at = subject.place;
        let projection = Future::of_posterior(posterior, at, plan)?.project(plan);
        let mut blocks = vec![
            checks::findings(subject, &acceptance[at]),
            data::figures(subject, &stock, &subject.colour()),
            densities(subject, fit, &prior_curves[at]),
        ];
        blocks.extend(status::figures(subject, &statuses[at]));
        blocks.extend(advice::blocks(subject, &projection, plan, Some(&statuses[at])));
        blocks.extend(checks::index_fits(
            subject,
            &posterior.model.stocks[at],
            &assessment::checks::checks(posterior, at),
        ));
        blocks.extend(sensitivity::blocks(subject, &influence::influence(posterior, at)));
        blocks.push(data::table(subject, &stock));
        sections.push((subject.name, blocks));
    }
    Ok(html::page(&format!("Stock assessment: {}", provenance.data), &sections, &provenance.line()))
}

/// Where it came from, and what must be known before anything else is read.
fn opening(fit: &Fit, Provenance { settings, warm_started, .. }: &Provenance) -> Vec<Block> {
    let is_simulated = fit.acceptance.iter().any(|one| one.stock.ends_with("(simulated)"));
    let origin = format!(
        "Shoal {} · {:?} · seed {} · {} start{}",
        env!("CARGO_PKG_VERSION"),
        settings.model,
        settings.seed,
        if *warm_started { "warm" } else { "cold" },
        if is_simulated { " · includes simulated stocks" } else { "" }
    );
    let unconverged = (fit.progress.stage == Stage::GaveUp)
        .then(|| "The chains did not converge. Do not rely on anything below.".into());
    let faults = fit.acceptance.iter().flat_map(|one| one.faults().map(|fault| fault.warning(&one.stock)));
    let failures =
        unconverged.into_iter().chain(faults).map(|text| Block::Finding { text: Text::of(Tone::Withheld, text) });
    let cautions = fit.cautions.iter().map(|text| Block::Lead { text: Text::of(Tone::Warning, text.clone()) });
    [Block::Lead { text: Text::of(Tone::Plain, origin) }].into_iter().chain(failures).chain(cautions).collect()
}

fn summary_table(fit: &Fit, unit: &str) -> Block {
    let row = |(_, it): (&Quantity, &Summary)| {
        let mut cells = vec![Cell::text(&it.stock), Cell::text(&it.quantity)];
        cells.extend(it.quantiles.map(Cell::number));
        cells.extend([Cell::shown_as(it.median_mcse(), &grouped(it.median_mcse(), 2)), Cell::fixed(it.rhat, 3)]);
        cells.extend([it.ess, it.tail_ess].map(|ess| Cell::shown_as(ess, &grouped(ess.floor(), 6))));
        cells
    };
    Block::table(
        format!("Posteriors, with K in {}", if unit.is_empty() { "the unit of the catch" } else { unit }),
        "Stock|Quantity|2.5%|25%|Median|75%|97.5%|MC error of median|R-hat|ESS|Tail ESS",
        2,
        fit.posterior
            .quantities
            .iter()
            .zip(fit.summaries())
            .filter(|(it, _)| it.is_main() || matches!(it, Quantity::Stock(_, Kind::Shape)))
            .map(row),
        "",
    )
}

fn densities(subject: Subject, fit: &Fit, priors: &PriorCurves) -> Block {
    let panels = [
        (Kind::R, "Growth rate", Axis::new("r, per year"), &priors.r),
        (Kind::K, "Carrying capacity", Axis { log: true, ..Axis::new(in_unit("K", subject.unit)) }, &priors.k),
        (Kind::Depletion, "Depletion", Axis::new("Share of K left"), &priors.depletion),
        (Kind::Shape, "Shape", Axis { log: true, ..Axis::new("m: 1 is Fox, and 2 Schaefer") }, &priors.shape),
    ];
    let figures = panels.into_iter().filter_map(|(kind, title, x, prior)| {
        let quantity = Quantity::Stock(subject.place, kind);
        let column = fit.posterior.position(quantity)?;
        let mut draws = fit.posterior.column(column);
        draws.iter_mut().filter(|_| quantity.is_logarithmic()).for_each(|draw| *draw = draw.ln());
        draws.sort_by(f64::total_cmp);
        let curve =
            DensityCurve::estimate(kind, &draws, fit.summaries()[column].ess, quantity.bounds(&fit.posterior.model));
        let under_prior = prior.iter().flat_map(|prior| prior.x.iter().zip(&prior.y).map(|(x, y)| [*x, 0.0, *y]));
        let layers = [
            Layer { clipped: true, ..Layer::new("", "prior", Marks::Band(under_prior.collect())) },
            Layer::line("", &subject.colour(), curve.x.into_iter().zip(curve.y).map(<[f64; 2]>::from)).wide(2.0),
        ];
        let y = Axis { bare: true, ..Axis::from_zero("Posterior, with the prior in grey") };
        Some(subject.figure(title, Chart::new(x, y, layers).tall(150.0), ""))
    });
    Block::Figures { small: true, figures: figures.collect() }
}
