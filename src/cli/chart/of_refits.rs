//! The figures that need further fits.

use super::printed::Charts;
use crate::Model;
use crate::assessment::advice::Terms;
use crate::assessment::pooling::shrinkage::shrinkage;
use crate::assessment::pooling::trial_fits;
use crate::assessment::sensitivity::robustness::Searcher;
use crate::assessment::sensitivity::runs::{Ensemble, GridRow, RUN_ESS, stocks};
use crate::assessment::sensitivity::sweep::{Sweep, sweeps};
use crate::assessment::sensitivity::turning::COMBINATIONS;
use crate::assessment::sensitivity::{grid, indices};
use crate::assessment::study::headlines::Headline;
use crate::assessment::study::{Case, FitResults, LabelledFit, twins};
use crate::assessment::validation::retrospective::{self, PEELS};
use crate::classical::comparison;
use crate::cli::arguments::{ChartFlags, ChartKind, Common};
use crate::cli::assessment::Fitted;
use crate::cli::cache::fitted_runs;
use crate::cli::output::counting;
use crate::cli::{closed_loop, tell};
use crate::error::{Error, Result};
use crate::model::Setup;
use crate::report::blocks::{Block, Subject};
use crate::report::{self, hindcast, method_comparison, peels, robustness};
use crate::text::list_of_at_most;

const MODELS_IN_WORDS: &str = "M1 pools nothing, M2 pools r, M3 r and K, M4 r and q, and M5 all three.";

/// A fit, and what is asked of it.
pub(super) struct FigureRequest<'a> {
    pub common: &'a Common,
    pub flags: &'a ChartFlags,
    pub fitted: &'a Fitted,
}

/// The results of some cases, to be looked up by case.
struct Refitted(Vec<(Case, FitResults)>);

impl Refitted {
    fn of(&self, case: &Case) -> Option<FitResults> {
        self.0.iter().find(|(fitted, _)| fitted == case).map(|(_, results)| results.clone())
    }

    fn labelled(&self, cases: &[Case]) -> Vec<LabelledFit> {
        cases.iter().map(|case| (case.label.clone(), self.of(case))).collect()
    }
}

impl FigureRequest<'_> {
    fn unit(&self) -> String {
        self.fitted.project.title_and_unit().1
    }

    fn wanted_stocks(&self) -> impl Iterator<Item = &str> {
        self.fitted.fit.acceptance.iter().map(|it| &*it.stock).filter(|stock| self.flags.wants(stock))
    }

    fn headline(&self) -> Headline {
        self.flags.result.unwrap_or(Headline::NRatio)
    }

    /// A case that several stocks ask for is fitted and reported once.
    fn refit(&self, charts: &mut Charts, wanted: &[Case], terms: Option<&Terms>) -> Result<Refitted> {
        let Fitted { data, fit, .. } = self.fitted;
        let cases = wanted.iter().enumerate().filter(|(at, case)| !wanted[..*at].contains(case));
        let cases = cases.map(|(_, case)| case.clone()).collect();
        let sampling = &self.common.running.quiet_sampling();
        let finished = charts.report.run(data, Some(fit), cases, terms, sampling, counting("Fitting"))?;
        Ok(Refitted(finished.into_iter().map(|it| (it.case, it.results)).collect()))
    }

    /// `blocks` gives a stock's figures, and may add to the warnings.
    fn add_each(&self, charts: &mut Charts, mut blocks: impl FnMut(Subject, &mut Vec<String>) -> Vec<Block>) {
        let unit = &self.unit();
        for subject in self.flags.subjects(&self.fitted.fit, unit) {
            let blocks = blocks(subject, &mut charts.report.notes);
            charts.add_blocks(subject, blocks);
        }
    }

    pub(super) fn peels(&self, charts: &mut Charts) -> Result<()> {
        let Fitted { data, project, .. } = self.fitted;
        let (settings, stocks) = (&project.settings, project.settings.stocks_in_use(data));
        let cases = retrospective::cases(data, settings, self.flags.peels.map_or(PEELS, usize::from));
        let fits: Vec<FitResults> = self.refit(charts, &cases, None)?.0.into_iter().map(|(_, it)| it).collect();
        self.add_each(charts, |subject, notes| {
            let stock = &stocks[subject.place];
            let Some(found) = retrospective::retrospective(stock, settings, &fits) else { return Vec::new() };
            notes.extend(found.notes.clone());
            match self.flags.kind {
                ChartKind::Retro => peels::blocks(subject, &fits, Some(&found)),
                _ => hindcast::blocks(subject, stock, &found),
            }
        });
        Ok(())
    }

    pub(super) fn search(&self, charts: &mut Charts) -> Result<()> {
        let Fitted { data, project, fit, .. } = self.fitted;
        let (ess, threads) = self.common.running.ess_and_threads()?;
        let searcher = Searcher { data, settings: &project.settings, terms: &project.advice, ess, threads };
        let combines = self.flags.kind == ChartKind::Robustness;
        let combinations = if combines { self.flags.combinations.map_or(COMBINATIONS, usize::from) } else { 0 };
        let searches = searcher.search(fit, |stock| self.flags.wants(stock), combinations, counting);
        self.add_each(charts, |subject, _| {
            let own = searches.iter().filter(|search| search.stock.name == subject.name);
            let blocks = own.flat_map(|search| robustness::charts(subject, self.headline(), search));
            blocks.filter(|block| matches!(block, Block::Wide(_)) == combines).collect()
        });
        Ok(())
    }

    pub(super) fn runs(&self, charts: &mut Charts) -> Result<()> {
        let Fitted { data, project, .. } = self.fitted;
        let (unit, overlays) = (&self.unit(), self.flags.kind == ChartKind::Runs);
        let most_ess = if overlays { RUN_ESS } else { f64::INFINITY };
        let runs = &fitted_runs(data, &project.runs, &self.common.running, most_ess)?;
        for stock in stocks(runs).into_iter().filter(|stock| self.flags.wants(stock)) {
            if overlays {
                charts.add_blocks(Subject::new(stock, 0, unit), report::runs::comparison(data, runs, stock, unit));
            } else if let Some(mixed) = Ensemble::new(runs, stock) {
                for terms in [None, Some(&project.advice)] {
                    charts.add_blocks(mixed.subject(stock, unit), report::runs::ensemble(runs, stock, unit, terms)?);
                }
            }
        }
        Ok(())
    }

    pub(super) fn rules(&self, charts: &mut Charts) -> Result<()> {
        let ChartFlags { rules, test, terms, .. } = self.flags;
        let unit = &self.unit();
        let all = closed_loop::as_asked(self.fitted, &self.common.running, rules, test, terms.years, &terms.interim)?;
        for it in all.iter().filter(|it| self.flags.wants(&it.model.stock)) {
            // This gives the figures the warnings of the table.
            charts.report.add_rule_test(it, unit);
            charts.add_blocks(report::closed_loop::subject(it, unit), report::closed_loop::blocks(it, unit));
        }
        Ok(())
    }

    pub(super) fn pooling(&self, charts: &mut Charts) -> Result<()> {
        let Fitted { project, fit, .. } = self.fitted;
        if fit.acceptance.len() < 2 {
            return Ok(());
        }
        if !project.settings.model.pools_r() {
            tell("note", "M1 pools nothing, so M2 is set against it.");
        }
        let settings = trial_fits::pooled(&project.settings);
        let cases = [settings.clone(), settings.clone().with_model(Model::M1)].map(|it| Case::new("", it));
        if let [(_, pooled), (_, alone)] = &self.refit(charts, &cases, None)?.0[..]
            && pooled.snapshot.progress.is_trusted()
        {
            let found = shrinkage(&alone.snapshot, &pooled.snapshot, &settings);
            charts.add_of_all(report::shrinkage::figures(&found, pooled, |stock| self.flags.wants(stock)));
        }
        Ok(())
    }

    pub(super) fn dropped(&self, charts: &mut Charts) -> Result<()> {
        let Fitted { data, project, .. } = self.fitted;
        let cases = |stock: &str| {
            let whole = Case::new("", project.settings.clone());
            [vec![whole], indices::without_each_index(data, &project.settings, stock)].concat()
        };
        let fits = self.refit(charts, &self.wanted_stocks().flat_map(cases).collect::<Vec<_>>(), None)?;
        self.add_each(charts, |subject, _| report::dropped::blocks(subject, &fits.labelled(&cases(subject.name))));
        Ok(())
    }

    pub(super) fn sweep(&self, charts: &mut Charts) -> Result<()> {
        let Fitted { data, project, fit, .. } = self.fitted;
        let settings = &project.settings;
        let setup = Setup { stocks: &settings.stocks_in_use(data), settings };
        let offered = |stock: &str| if self.flags.wants(stock) { sweeps(setup, stock) } else { Vec::new() };
        let offered: Vec<Vec<Sweep>> = fit.acceptance.iter().map(|it| offered(&it.stock)).collect();
        let is_wanted = |it: &&Sweep| self.flags.sweep.as_ref().is_none_or(|name| it.name.eq_ignore_ascii_case(name));
        let chosen = offered.iter().map(|own| own.iter().find(is_wanted).map(|it| (it, it.cases(data, settings))));
        let chosen: Vec<_> = chosen.collect();
        let cases: Vec<Case> = chosen.iter().flatten().flat_map(|(_, steps)| steps).map(|it| it.1.clone()).collect();
        if cases.is_empty() {
            let first = offered.iter().find(|own| !own.is_empty()).into_iter().flatten();
            let names = list_of_at_most(usize::MAX, first.map(|it| format!("\"{}\"", it.name)).collect());
            return Err(Error::new(format!("This fit has no such sweep. Choose among {names}.")));
        }
        let fits = self.refit(charts, &cases, Some(&project.advice))?;
        self.add_each(charts, |subject, notes| {
            let Some((sweep, steps)) = &chosen[subject.place] else {
                notes.push(format!("{} is left out: it is not under the prior that is swept.", subject.name));
                return Vec::new();
            };
            let steps: Vec<_> = steps.iter().map(|(value, case)| (*value, fits.of(case))).collect();
            report::sweep::blocks(subject, &sweep.label, sweep.present, self.headline(), &steps)
        });
        Ok(())
    }

    pub(super) fn grid(&self, charts: &mut Charts) -> Result<()> {
        let Fitted { data, project, .. } = self.fitted;
        let model_of = |case: &Case| format!("{:?}", case.settings.model);
        let wanted = &self.flags.overlay.clone().unwrap_or_else(|| format!("{:?}", project.settings.model));
        let all = grid::cases(&project.settings, &project.runs);
        let is_model = all.iter().any(|case| model_of(case).eq_ignore_ascii_case(wanted));
        // Each pair has what the cases of the overlay share, and what tells them apart.
        let names =
            |it: &Case| if is_model { (model_of(it), it.label.clone()) } else { (it.label.clone(), model_of(it)) };
        let cells: Vec<Case> = all.into_iter().filter(|case| names(case).0.eq_ignore_ascii_case(wanted)).collect();
        let Some((shared, _)) = cells.first().map(names) else {
            let runs = project.runs.iter().filter(|run| run.grid != GridRow::None);
            let runs: String = runs.map(|run| format!(" The run \"{}\" is a scenario too.", run.name)).collect();
            let cure = "Choose a model from M1 to M5, or a scenario from S1 to S7.";
            return Err(Error::new(format!("The grid has no \"{wanted}\". {cure}{runs}")));
        };
        let mut distinct = Vec::new();
        for (case, twin) in cells.iter().zip(twins(data, &cells)) {
            match twin.map(|twin| [names(case).1, names(&cells[twin]).1]) {
                Some([own, twin]) => {
                    tell("note", &format!("{own} is the same as {twin} here, and has no curve of its own."));
                }
                None => distinct.push(case.clone()),
            }
        }
        let fits = self.refit(charts, &distinct, None)?;
        let curves: Vec<LabelledFit> = distinct.iter().map(|case| (names(case).1, fits.of(case))).collect();
        let slice = &format!("{} {shared}", if is_model { "model" } else { "scenario" });
        let key = if is_model { grid::SCENARIOS_IN_WORDS } else { MODELS_IN_WORDS };
        self.add_each(charts, |subject, _| report::grid::blocks(subject, slice, key, &curves));
        Ok(())
    }

    pub(super) fn methods(&self, charts: &mut Charts) -> Result<()> {
        let Fitted { data, project, .. } = self.fitted;
        let cases = |stock: &str| comparison::bayesian_of(data, &project.settings, stock);
        let fits = self.refit(charts, &self.wanted_stocks().flat_map(cases).collect::<Vec<_>>(), None)?;
        self.add_each(charts, |subject, notes| {
            let classical = comparison::classical(data, &project.settings, &project.estimator, subject.name, notes);
            method_comparison::blocks(subject, &classical, &fits.labelled(&cases(subject.name)))
        });
        Ok(())
    }
}
