//! One stock by least squares, by maximum likelihood and by three Bayesian models.

use super::blocks::{Block, Cell, Subject};
use super::chart::{Axis, Chart, Layer, stock_colour};
use super::intervals::{self, Row};
use crate::assessment::checks::ranking::DECISIVE;
use crate::assessment::checks::verdict::Trust;
use crate::assessment::study::LabelledFit;
use crate::classical::comparison::CLASSICAL;
use crate::classical::profile::Estimate;
use crate::classical::search::YearEstimate;
use crate::tables::name_of;

/// The names that fit beside an axis.
const LABELS: [&str; 5] = ["LS", "ML", "obs. only", "state-space", "hierarchical"];

struct Method {
    row: Row,
    track: Vec<(i32, YearEstimate)>,
    dic: f64,
    trust: Option<Trust>,
}

impl Method {
    fn classical(name: &str, fit: Option<&Estimate>) -> Self {
        let intervals = fit.map(|fit| {
            std::array::from_fn(|at| {
                let [lower, upper] = fit.profiles[at].interval();
                [lower, fit.profiles[at].estimate, upper]
            })
        });
        let is_withheld = fit.is_some_and(|it| it.warning.is_some());
        Self {
            row: Row { intervals, is_withheld, ..Row::new(name, String::new(), None) },
            track: fit.iter().flat_map(|it| (it.first_year..).zip(it.optimum.track.iter().copied())).collect(),
            dic: f64::NAN,
            trust: is_withheld.then_some(Trust::Withheld),
        }
    }

    fn bayesian((name, fit): &LabelledFit, stock: &str) -> Self {
        let fit = fit.as_ref().and_then(|fit| fit.of_stock(stock));
        let medians = fit.iter().flat_map(|fit| &fit.status.years).map(|it| {
            (it.year, YearEstimate { n: it.n.median, n_ratio: it.n_ratio.median, f_ratio: it.f_ratio.median })
        });
        Self {
            row: Row::new(name, String::new(), fit),
            track: medians.collect(),
            dic: fit.map_or(f64::NAN, |it| it.dic.dic),
            trust: fit.map(|it| it.verdict.trust),
        }
    }

    /// N/Nmsy and F/Fmsy in the last year, unless the fit fails a check.
    fn status(&self) -> Option<[f64; 2]> {
        self.track.last().filter(|_| !self.row.is_withheld).map(|(_, it)| [it.n_ratio, it.f_ratio])
    }
}

fn figures(subject: Subject, methods: &[Method]) -> Block {
    let has_failure = methods.iter().any(|it| it.row.is_withheld);
    let if_failing = |note| if has_failure { note } else { "" };
    let paths = methods.iter().map(|Method { row, track, .. }| {
        let line = Layer::line(&row.name, &row.colour, track.iter().map(|(year, it)| [f64::from(*year), it.n]));
        Layer { dashed: row.is_withheld, ..line.labelled(&row.label).wide(1.8) }
    });
    let sizes = Chart::new(Axis::years(), subject.size_axis(), paths.collect::<Vec<_>>()).tall(300.0);
    let note = if_failing("A dashed line is a fit that fails a check.");
    let mut figures = vec![subject.figure(&format!("{} by method", subject.noun()), sizes, note)];
    let (rows, points): (Vec<&Row>, Vec<[f64; 2]>) =
        methods.iter().filter_map(|it| Some((&it.row, it.status()?))).unzip();
    if !points.is_empty() {
        let legend = rows.iter().map(|row| (row.colour.clone(), row.label.clone())).collect();
        let mut kobe = Chart::kobe(&points, None).with_legend(legend);
        let dots =
            rows.iter().zip(points).map(|(row, at)| Layer::points(&row.name, &row.colour, 5.0, [at].into_iter()));
        kobe.layers.extend(dots);
        figures.push(subject.figure(
            "Last year’s status by method",
            kobe,
            if_failing("A fit that fails a check has none."),
        ));
    }
    Block::Figures { small: false, figures }
}

/// `classical` has the fits of `CLASSICAL`, and `bayesian` those of `comparison::bayesian`.
pub(crate) fn blocks(subject: Subject, classical: &[Option<Estimate>], bayesian: &[LabelledFit]) -> Vec<Block> {
    let classical = CLASSICAL.iter().zip(classical).map(|((name, _), fit)| Method::classical(name, fit.as_ref()));
    let mut methods: Vec<Method> =
        classical.chain(bayesian.iter().map(|fit| Method::bayesian(fit, subject.name))).collect();
    for (at, (method, label)) in methods.iter_mut().zip(LABELS).enumerate() {
        // The first colours are those of the stocks.
        (method.row.label, method.row.colour) = (label.into(), stock_colour(at + 3));
    }
    let rows = methods.iter().map(|it| {
        let [n_ratio, f_ratio] = it.status().unwrap_or([f64::NAN; 2]).map(|ratio| Cell::fixed(ratio, 2));
        let verdict = it.trust.map_or(Cell::shown_as(f64::NAN, "–"), |trust| Cell::text(&name_of(&trust)));
        vec![Cell::text(&it.row.name), n_ratio, f_ratio, Cell::fixed(it.dic, 1), verdict]
    });
    let note = format!(
        "Only the Bayesian fits have a [DIC] and a full check. A difference in DIC under {DECISIVE} is inconclusive."
    );
    let table =
        Block::table(subject.titled("Status and DIC by method"), "Method|N/Nmsy|F/Fmsy|DIC|Verdict", 1, rows, &note);
    let figures = figures(subject, &methods);
    let rows: Vec<Row> = methods.into_iter().map(|it| it.row).collect();
    vec![Block::Figures { small: true, figures: intervals::figures(subject, "by method", &rows) }, figures, table]
}
