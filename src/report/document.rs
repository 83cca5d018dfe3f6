//! The report: what it holds, and in which order. `shoal report` and the page both save this.

use super::blocks::{Block, Cell, Subject, Text, Tone};
use super::densities::densities;
use super::exports::Provenance;
use super::refits::Refits;
use super::{
    advice, checks, closed_loop, data, hindcast, html, methods, overview, peels, rebuilding, record, residuals,
    robustness, runs, sensitivity, status,
};
use crate::assessment::advice::projection::{Plan, Projection};
use crate::assessment::advice::{Basis, Outlook, Terms};
use crate::assessment::checks::deviance;
use crate::assessment::checks::influence;
use crate::assessment::closed_loop::Tested;
use crate::assessment::sensitivity::runs::Ensemble;
use crate::assessment::sensitivity::turning::Search;
use crate::assessment::study::headlines::Headline;
use crate::assessment::validation::retrospective::retrospective;
use crate::assessment::validation::scorecard::Scorecard;
use crate::assessment::{self, Fit};
use crate::data::measure::Measure;
use crate::data::{Dataset, SIMULATED};
use crate::error::Result;
use crate::model::{Kind, Quantity};
use crate::posterior::{Stage, StockDraw, Summary, piles_in_words, prior_curves};
use crate::text::{escaped, grouped};

/// How many stock-years are simulated for the curves of the priors.
pub(crate) const PRIOR_STOCK_YEARS: u32 = 1_200_000;
const TOO_LARGE: &str = "With over 300 stock-years, the retrospective and the search for what would turn the verdict are left \
                         out. The views Checks and Sensitivity have them, as do shoal accept and shoal robustness.";

/// The inputs of a report, besides the fits.
pub(crate) struct Brief<'a> {
    pub data: &'a Dataset,
    pub provenance: &'a Provenance,
    /// The unit of the catch, which may be empty.
    pub unit: &'a str,
    pub terms: &'a Terms,
    /// The plan for the projection of Hayes et al. (2009), if that is wanted.
    pub plan: Option<Plan>,
    /// The finished search of each stock, or none.
    pub searches: &'a [Search],
    /// The finished tests of harvest rules, for the stocks that have one.
    pub rule_tests: &'a [Tested],
}

pub(crate) fn report(
    fit: &Fit,
    refits: &Refits,
    Brief { data, provenance, unit, terms, plan, searches, rule_tests }: Brief,
) -> Result<String> {
    let Fit { posterior, progress, acceptance, .. } = fit;
    let settings = &provenance.settings;
    let subjects = Subject::all(acceptance, unit);
    let statuses = assessment::status::status(posterior);

    let has_ensemble = refits.runs.iter().any(|one| one.run.weight > 0.0);
    let of_present = |subject| Subject { basis: has_ensemble.then_some(Basis::Present), ..subject };
    let mut results =
        status::summary(&subjects.iter().copied().map(of_present).collect::<Vec<_>>(), &statuses, &posterior.model);
    if subjects.len() > 1 {
        let kobe = overview::overview(&subjects, posterior).kobe;
        results.insert(1, Block::Figures { small: false, figures: kobe.into_iter().collect() });
    }
    results.push(summary_table(fit, unit));
    let warnings = fit.two_modes.iter().cloned().chain(piles_in_words(&fit.pile_ups()));
    results.extend(warnings.map(|warning| Block::Lead { text: Text::of(Tone::Warning, warning) }));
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

    let prior_curves = prior_curves(&posterior.model, PRIOR_STOCK_YEARS);
    let mut parts = Vec::new();
    let mut conclusions = Vec::new();
    let cards = Scorecard::all(data, settings, acceptance, &refits.peels);
    for ((subject, stock), card) in subjects.into_iter().zip(settings.stocks_in_use(data)).zip(cards) {
        let at = subject.place;
        let checked = assessment::checks::index_fit::checks(posterior, at);
        let ensemble = Ensemble::new(&refits.runs, subject.name);
        let present = of_present(subject);
        let advise = |draws: &[StockDraw]| Outlook::new(draws, terms).map(|outlook| outlook.advice());
        let advised = advise(&posterior.stock(at));
        // The report opens with the advice that the page shows. Years that suit one stock may not suit another.
        let mixed = ensemble.as_ref().filter(|_| terms.basis == Basis::Ensemble);
        let opening = match mixed {
            Some(it) => advise(&it.draws).map(|found| advice::sentence(it.subject(subject.name, unit), &found, terms)),
            None => advised.as_ref().map(|found| advice::sentence(present, found, terms)).map_err(Clone::clone),
        };
        let mut conclusion = opening.unwrap_or_else(|error| Text::of(Tone::Withheld, error.to_string()));
        // The scorecard describes the present settings, so it does not stand beside the advice of an ensemble.
        let checks = (Tone::Plain, format!("{}: {} ", subject.name, card.summary));
        conclusion.0.splice(..0, mixed.is_none().then_some(checks));
        conclusions.extend(mixed.map(|it| {
            let status = assessment::status::of_draws(&it.draws);
            (subject.colour(), status::sentence(it.subject(subject.name, unit), &status))
        }));
        conclusions.push((subject.colour(), conclusion));
        let search = searches.iter().find(|search| search.stock.name == subject.name);
        let turning = search.filter(|_| !subject.is_withheld());
        conclusions.extend(
            turning.map(|it| (subject.colour(), robustness::sentence(Subject { verdict: None, ..present }, it))),
        );
        let mut blocks = vec![checks::findings(subject, &card.findings)];
        blocks.extend(status::figures(subject, &statuses[at]));
        blocks.extend(record::blocks(subject, &posterior.model, &statuses[at]));
        blocks.extend(advised.iter().flat_map(|found| advice::blocks(present, found, terms)));
        let rule_test = rule_tests.iter().find(|it| it.model.stock == subject.name);
        blocks.extend(rule_test.into_iter().flat_map(|it| closed_loop::blocks(it, unit)));
        if let Some(plan) = &plan {
            let projection = Projection::of_posterior(posterior, at, plan)?;
            blocks.extend(rebuilding::blocks(subject, &projection, plan, Some(&statuses[at])));
        }
        match search {
            Some(search) => {
                blocks.push(Block::Finding { text: robustness::sentence(subject, search) });
                blocks.extend(robustness::charts(subject, Headline::NRatio, search));
                blocks.extend(robustness::charts(subject, Headline::Catch, search).into_iter().take(1));
                let peeled = retrospective(&stock, settings, &refits.peels);
                blocks.extend(peels::blocks(subject, &refits.peels, peeled.as_ref()));
                blocks.extend(peeled.iter().flat_map(|found| hindcast::blocks(subject, &stock, found)));
            }
            None => blocks.push(Block::Lead { text: Text::of(Tone::Plain, TOO_LARGE.into()) }),
        }
        blocks.extend([data::figures(subject, &stock, &subject.colour()), densities(subject, fit, &prior_curves[at])]);
        blocks.extend(checks::index_fits(subject, &posterior.model.stocks[at], &checked));
        blocks.extend(residuals::blocks(subject, posterior));
        blocks.extend(sensitivity::blocks(subject, &influence::influence(posterior, at)));
        blocks.push(data::table(subject, &stock));
        parts.push((subject.name, blocks));
    }
    results.insert(1, Block::Sentences { items: conclusions });
    let mut side_by_side = Vec::new();
    for stock in assessment::sensitivity::runs::stocks(&refits.runs) {
        side_by_side.extend(runs::comparison(data, &refits.runs, stock, unit));
        for terms in [None, Some(terms)].into_iter().filter(|_| has_ensemble) {
            side_by_side.extend(
                runs::ensemble(&refits.runs, stock, unit, terms)?.into_iter().skip(usize::from(terms.is_some())),
            );
        }
    }
    let mut sections = vec![("", opening(fit, provenance)), ("Results", results), ("Methods", methods)];
    sections.extend((!side_by_side.is_empty()).then_some(("Runs", side_by_side)).into_iter().chain(parts));
    let page = html::page(&format!("Stock assessment: {}", provenance.data), &sections, &provenance.line());
    let runs = refits.runs.iter().map(|one| &one.run.name);
    let names = settings.names_in(data).chain(runs).chain([&provenance.data]).map(|name| escaped(name));
    Ok(Measure::of(unit).symbols(&page, &names.collect::<Vec<_>>()))
}

/// The provenance of the report, and the warnings that must be read before anything else.
fn opening(fit: &Fit, Provenance { settings, warm_started, .. }: &Provenance) -> Vec<Block> {
    let is_simulated = fit.acceptance.iter().any(|one| one.stock.ends_with(SIMULATED));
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
    let row = |it: &Summary| {
        let mut cells = vec![Cell::text(&it.stock), Cell::text(&it.quantity.replace("_over_", "/"))];
        cells.extend(it.quantiles.map(Cell::number));
        cells.extend([Cell::shown_as(it.median_mcse(), &grouped(it.median_mcse(), 2)), Cell::fixed(it.rhat, 3)]);
        cells.extend([it.ess, it.tail_ess].map(|ess| Cell::shown_as(ess, &grouped(ess.floor(), 6))));
        cells
    };
    let is_shown = |it: &Quantity| it.is_main() || matches!(it, Quantity::Stock(_, Kind::Shape));
    let own = fit.posterior.quantities.iter().zip(fit.summaries()).filter(|(it, _)| is_shown(it)).map(|(_, it)| it);
    let ratios = fit.shown_ratios();
    let mut rows: Vec<&Summary> = own.chain(&ratios).collect();
    rows.sort_by_key(|it| fit.acceptance.iter().position(|one| one.stock == it.stock));
    Block::table(
        format!("Posteriors, with K in {}", if unit.is_empty() { "the unit of the catch" } else { unit }),
        "Stock|Quantity|2.5%|25%|Median|75%|97.5%|MC error of median|R-hat|ESS|Tail ESS",
        2,
        rows.into_iter().map(row),
        "",
    )
}
