//! The figures of the fits without priors and of the combined index, which need no Bayesian assessment.

use super::printed::Charts;
use crate::assessment::checks::verdict::{Trust, Verdict};
use crate::classical::stock_fit::{StockFit, fit_each};
use crate::cli::arguments::{ChartFlags, Common};
use crate::cli::{Output, classical};
use crate::error::Result;
use crate::project::Project;
use crate::report::blocks::Subject;
use crate::report::{self, rebuilding};
use crate::{Combining, Dataset, Report, Settings, combine};

pub(super) fn mle(common: &Common, flags: &ChartFlags) -> Result<Output> {
    let (data, project) = classical::load(common, &flags.estimator, false, &flags.plan())?;
    let plan = &flags.plan().applied_to(project.plan)?;
    let refits = flags.estimator.bootstrap.unwrap_or(0) as usize;
    let stocks = project.settings.stocks_in_use(&data);
    flags.check_only(stocks.iter().map(|it| &it.name))?;
    let unwanted = stocks.iter().map(|it| &*it.name).filter(|stock| !flags.wants(stock));
    let settings = unwanted.fold(project.settings.clone(), Settings::without_stock);
    let (fits, notes) = fit_each(&data, &settings, &project.estimator, refits, plan)?;
    let mut charts = Charts::new(flags.kind, &project, Report { notes, ..Report::default() });
    let unit = &project.title_and_unit().1;
    let unbounded = Verdict { trust: Trust::Withheld, reasons: Vec::new() };
    for StockFit { stock, estimate, bootstrap } in &fits {
        let place = stocks.iter().position(|it| it.name == *stock).unwrap_or(0);
        let subject =
            Subject { verdict: estimate.warning.as_ref().map(|_| &unbounded), ..Subject::new(stock, place, unit) };
        let paths = report::classical::paths(subject, estimate, bootstrap.as_ref().map(|(resampled, _)| resampled));
        charts.add_blocks(subject, [report::classical::profiles(subject, estimate), paths]);
        if let Some((_, future)) = bootstrap {
            charts.add_blocks(subject, rebuilding::blocks(subject, future, plan, None));
        }
    }
    charts.output()
}

pub(super) fn combined(common: &Common, flags: &ChartFlags) -> Result<Output> {
    let in_use = |data: &Dataset, Project { settings, .. }: &Project| {
        let mut stocks = combine::of_assessment(data, settings).stocks;
        stocks.retain(|stock| flags.wants(&stock.name) && stock.indices.len() > 1 && settings.is_on(&stock.name, None));
        Dataset { stocks }
    };
    let reason = "The indices are combined without an assessment.";
    let unused = ["priors", "scenario", "model", "production"].map(|path| (path, reason));
    let (data, project) = common.load(|data, project| Ok((in_use(data, project), project.settings.seed)), &unused)?;
    common.running.note_least_ess();
    flags.check_only(project.settings.stocks_in_use(&data).iter().map(|it| &it.name))?;
    let data = in_use(&data, &project);
    let mut charts = Charts::new(flags.kind, &project, Report::default());
    for (place, stock) in data.stocks.iter().enumerate() {
        let settings = Combining {
            stock: Some(stock.name.clone()),
            // The page's Combine view may have switched off indices of other data.
            switched_off: Vec::new(),
            seed: project.settings.seed,
            ..project.combining.clone()
        };
        let found = combine::sampled(&data, &settings, common.running.sampling())?;
        charts.report.judge(&stock.name, found.progress);
        charts.report.notes.extend(found.verdict.why_withheld().map(|why| format!("{}: {why}", stock.name)));
        let subject = Subject::new(&stock.name, place, "");
        let offered: Vec<String> = stock.indices.iter().map(|index| index.name.clone()).collect();
        charts.add_blocks(subject, report::combined::blocks(subject, &found, &offered));
    }
    charts.output()
}
