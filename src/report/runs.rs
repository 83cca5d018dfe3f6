//! Runs side by side: one table, the overlays, how each differs from the first, and their ensemble.

use super::blocks::{Block, Cell, Subject, Text, Tone, with_verdict};
use super::chart::{Axis, Chart, Layer, Marks, stock_colour};
use super::densities::density;
use super::{advice, methods, status as status_blocks};
use crate::assessment::Fit;
use crate::assessment::advice::{Basis, Outlook, Terms};
use crate::assessment::checks::verdict::{Trust, Verdict};
use crate::assessment::sensitivity::runs::{Ensemble, FittedRun, MOST_OVERLAID};
use crate::assessment::status::{self, StockStatus, YearStatus};
use crate::assessment::validation::scorecard::in_words;
use crate::data::{Dataset, Series};
use crate::error::Result;
use crate::model::in_force::cautions;
use crate::model::laws::Law;
use crate::model::{Kind, Settings};
use crate::posterior::{Quantiles, StockDraw, quantiles};
use crate::tables::name_of;
use crate::text::{in_unit, list};

/// How some settings differ from those of the first run.
pub(crate) fn differences(data: &Dataset, first: &Settings, other: &Settings) -> String {
    let facts = |settings: &Settings| {
        let mut facts = vec![
            ("model".to_owned(), format!("{:?}", settings.model)),
            ("production".into(), Law::Production(settings.production).in_words()),
            ("seed".into(), settings.seed.to_string()),
        ];
        facts.extend(methods::priors(data, settings));
        let stocks = settings.stocks_in_use(data);
        let groups = settings.groups_among(&stocks);
        let members =
            |group: &String| list(stocks.iter().map(|it| &it.name).filter(|it| settings.group_of(it) == group));
        let named = groups.iter().filter(|group| groups.len() > 1 && !group.is_empty());
        facts.extend(named.map(|group| (format!("the group {group}"), members(group))));
        for timing in &settings.timings {
            let of = timing.stock.as_ref().map(|stock| format!(" of {stock}")).unwrap_or_default();
            facts.push((format!("timing of {}{of}", timing.index), timing.fraction.to_string()));
        }
        facts
    };
    let [before, after] = [first, other].map(facts);
    let mut found: Vec<String> =
        after.iter().filter(|fact| !before.contains(fact)).map(|(on, what)| format!("{on}: {what}")).collect();
    let lost = before.iter().filter(|(on, _)| after.iter().all(|(other, _)| other != on));
    found.extend(lost.map(|(on, _)| format!("nothing set on {on}")));
    let name = |off: &Series| methods::name_of_series(data, off);
    for (word, ours, theirs) in [("without", other, first), ("with", first, other)] {
        let names = list(ours.left_out(data).iter().filter(|off| !theirs.switched_off.contains(off)).map(name));
        found.extend((!names.is_empty()).then(|| format!("{word} {names}")));
    }
    if found.is_empty() { "the same as the first".into() } else { found.join("; ") }
}

/// The quantiles of r and of K.
pub(crate) fn parameters(draws: &[StockDraw]) -> [Quantiles; 2] {
    [quantiles(draws.iter().map(|draw| draw.r)), quantiles(draws.iter().map(|draw| draw.k))]
}

fn row(name: &str, parameters: Option<[Quantiles; 2]>, status: &StockStatus, verdict: &Verdict) -> Vec<Cell> {
    let last = status.last();
    let parameters =
        [0, 1].map(|at| parameters.map_or(Cell::shown_as(f64::NAN, "–"), |both| Cell::interval(both[at])));
    let estimates = [status.msy, last.n_ratio, last.f_ratio].map(Cell::interval).into_iter();
    let results = estimates.chain([last.overfished, last.overfishing].map(Cell::chance));
    let results = results.map(|cell| if verdict.is_withheld() { Cell::shown_as(f64::NAN, "–") } else { cell });
    [Cell::text(name)]
        .into_iter()
        .chain(parameters)
        .chain(results)
        .chain([Cell::text(&name_of(&verdict.trust))])
        .collect()
}

/// A run's name and colour, its fit, the stock's position in that fit, and the stock's status.
type Overlaid<'a> = (&'a str, String, &'a Fit, usize, StockStatus);

fn legend(runs: &[Overlaid]) -> Vec<(String, String)> {
    let entry = |(name, colour, fit, place, _): &Overlaid| {
        (colour.clone(), with_verdict(name, Some(&fit.acceptance[*place].verdict)))
    };
    runs.iter().map(entry).collect()
}

pub(crate) fn comparison(data: &Dataset, runs: &[FittedRun], stock: &str, unit: &str) -> Vec<Block> {
    let subject = Subject::new(stock, 0, unit);
    let line = |(at, one): (usize, &FittedRun)| {
        let words =
            if at == 0 { "the first run".into() } else { differences(data, &runs[0].run.settings, &one.run.settings) };
        let judged = one.of(stock).map(|(fit, place)| &fit.acceptance[place]);
        let flaw = match (&one.fit, judged) {
            (Err(why), _) => Some(why.clone()),
            (_, None) => Some(format!("{stock} is not in this run.")),
            (_, Some(judged)) => judged.verdict.why_withheld().map(|why| format!("It gives no status. {why} ")),
        };
        let unused = cautions(data, &one.run.settings).join(" ");
        let is_sound = judged.is_none_or(|judged| judged.verdict.trust == Trust::Sound);
        let text = Text::of(Tone::Strong, one.run.name.clone())
            .and(Tone::Plain, format!(" · {words}. "))
            .and(Tone::Withheld, flaw)
            .and(Tone::Warning, (!unused.is_empty()).then(|| unused + " "))
            .and(Tone::Warning, judged.and_then(|judged| judged.verdict.evidence()))
            .and(if is_sound { Tone::Plain } else { Tone::Doubts }, judged.map(|judged| in_words(&judged.findings)));
        (stock_colour(at), text)
    };
    let mut fitted: Vec<Overlaid> = runs
        .iter()
        .enumerate()
        .filter_map(|(at, one)| {
            let (fit, place) = one.of(stock)?;
            Some((&*one.run.name, stock_colour(at), fit, place, status::of_stock(&fit.posterior, place)))
        })
        .collect();
    let mut blocks = vec![Block::Sentences { items: runs.iter().enumerate().map(line).collect() }];
    if fitted.is_empty() {
        return blocks;
    }
    let rows = fitted.iter().map(|(name, _, fit, place, status)| {
        row(name, Some(parameters(&fit.posterior.stock(*place))), status, &fit.acceptance[*place].verdict)
    });
    let mixed = Ensemble::new(runs, stock).map(|it| row("Ensemble", None, &status::of_draws(&it.draws), &it.verdict));
    let note = "Medians with 95% intervals, and the status of the last year.";
    let columns = [in_unit("K", unit), in_unit("MSY", unit)]
        .into_iter()
        .chain(["N/Nmsy", "F/Fmsy", "Overfished", "Overfishing", "Verdict"].map(String::from));
    blocks.push(Block::table(subject.titled("Runs"), "Run|r", 1, rows.chain(mixed), note).and_columns(columns));

    if fitted.len() > MOST_OVERLAID {
        let text = format!("The charts have the first {MOST_OVERLAID} runs. The table and the ensemble have all.");
        blocks.push(Block::Lead { text: Text::of(Tone::Plain, text) });
        fitted.truncate(MOST_OVERLAID);
    }
    let has_failure = fitted.iter().any(|(_, _, fit, place, _)| fit.acceptance[*place].verdict.is_withheld());
    let dashes = if has_failure { "A dashed run fails a check, and is not in the charts of status." } else { "" };
    let densities = [(Kind::R, "r"), (Kind::K, "K"), (Kind::Depletion, "depletion")].map(|(kind, name)| {
        let curves = fitted.iter().filter_map(|(name, colour, fit, place, _)| {
            let dashed = fit.acceptance[*place].verdict.is_withheld();
            Some(Layer { dashed, ..Layer::line(name, colour, density(fit, *place, kind)?).wide(1.8) })
        });
        let chart = Chart::new(
            Axis { log: kind != Kind::R, ..Axis::new(name) },
            Axis { bare: true, ..Axis::from_zero("Density") },
            curves.collect::<Vec<_>>(),
        );
        subject.figure(&format!("Posteriors of {name}"), chart.tall(170.0).with_legend(legend(&fitted)), dashes)
    });
    blocks.push(Block::Figures { small: true, figures: densities.into() });
    fitted.retain(|(_, _, fit, place, _)| !fit.acceptance[*place].verdict.is_withheld());
    if fitted.is_empty() {
        return blocks;
    }
    let trajectories = |label: &str, of: fn(&YearStatus) -> Quantiles| {
        let mut layers = vec![Layer::rule(Marks::RuleY(1.0), "")];
        for (name, colour, .., status) in &fitted {
            let band = status.years.iter().map(|it| [it.year.into(), of(it).lower, of(it).upper]).collect();
            layers.push(Layer {
                clipped: status.last().f_ratio.upper > 5.0,
                ..Layer::new("", colour, Marks::Band(band)).faint(0.07)
            });
            layers.push(
                Layer::line(name, colour, status.years.iter().map(|it| [it.year.into(), of(it).median])).wide(1.8),
            );
        }
        let chart = Chart::new(Axis::years(), Axis::from_zero(label), layers).tall(240.0).with_legend(legend(&fitted));
        subject.figure(&format!("{label} of each run"), chart, "The lines are medians, and the bands hold 95%.")
    };
    let point = |it: &YearStatus| [it.n_ratio.median, it.f_ratio.median];
    let mut kobe =
        Chart::kobe(&fitted.iter().flat_map(|(.., status)| status.years.iter().map(point)).collect::<Vec<_>>(), None);
    for (_, colour, .., status) in &fitted {
        kobe.layers.push(Layer::line("", colour, status.years.iter().map(point)).wide(0.8).faint(0.5));
        kobe.layers.push(Layer {
            clipped: true,
            ..Layer::points("", colour, 1.4, status.cloud.iter().copied().step_by(3)).faint(0.35)
        });
    }
    kobe.layers.extend(
        fitted
            .iter()
            .map(|(name, colour, .., status)| Layer::points(name, colour, 6.0, [point(status.last())].into_iter())),
    );
    let figures = vec![
        trajectories("N/Nmsy", |it| it.n_ratio),
        trajectories("F/Fmsy", |it| it.f_ratio),
        subject.figure(
            "Kobe plot of the runs",
            kobe.with_legend(legend(&fitted)),
            "The large dots are the last year’s medians, and the small ones its draws.",
        ),
    ];
    blocks.push(Block::Figures { small: false, figures });
    blocks
}

impl Ensemble<'_> {
    pub(crate) fn subject<'a>(&'a self, stock: &'a str, unit: &'a str) -> Subject<'a> {
        Subject { verdict: Some(&self.verdict), basis: Some(Basis::Ensemble), ..Subject::new(stock, 0, unit) }
    }
}

/// The ensemble's status, or its advice if `terms` are given.
pub(crate) fn ensemble(runs: &[FittedRun], stock: &str, unit: &str, terms: Option<&Terms>) -> Result<Vec<Block>> {
    let lead = |text| Block::Lead { text: Text::of(Tone::Plain, text) };
    let Some(mixed) = &Ensemble::new(runs, stock) else {
        return Ok(vec![lead(format!("No run of the ensemble has a fit of {stock}."))]);
    };
    let subject = mixed.subject(stock, unit);
    let blocks = match terms {
        Some(terms) => advice::blocks(subject, &Outlook::new(&mixed.draws, terms)?.advice(), terms),
        None => status_blocks::of_ensemble(subject, &status::of_draws(&mixed.draws)),
    };
    Ok([lead(mixed.members.clone())].into_iter().chain(blocks).collect())
}
