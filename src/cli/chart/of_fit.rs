//! The figures that need only the draws of one fit.

use super::printed::Charts;
use crate::assessment::advice::Outlook;
use crate::assessment::advice::projection::Projection;
use crate::assessment::checks::index_fit;
use crate::assessment::status;
use crate::cli::arguments::{ChartFlags, ChartKind};
use crate::cli::assessment::Fitted;
use crate::cli::tell;
use crate::error::Result;
use crate::posterior::prior_curves;
use crate::report::document::PRIOR_STOCK_YEARS;
use crate::report::{self, advice, chains, checks, densities, overview, rebuilding, record, residuals};

pub(super) fn add(charts: &mut Charts, flags: &ChartFlags, Fitted { data, project, fit, .. }: &Fitted) -> Result<()> {
    let (posterior, unit) = (&fit.posterior, &project.title_and_unit().1);
    let subjects = flags.subjects(fit, unit);
    if flags.kind == ChartKind::Overview && subjects.len() > 1 {
        let kobe = overview::kobe_on_its_own(&subjects, posterior);
        if kobe.is_none() {
            tell("note", "There is no Kobe plot of these stocks, since none of them has a status.");
        }
        charts.add_of_all(kobe);
    }
    let priors = std::cell::LazyCell::new(|| prior_curves(&posterior.model, PRIOR_STOCK_YEARS));
    let stocks = project.settings.stocks_in_use(data);
    for subject in subjects {
        let at = subject.place;
        let model = &posterior.model.stocks[at];
        let status = || status::of_stock(posterior, at);
        let checked = || index_fit::checks(posterior, at);
        match flags.kind {
            ChartKind::Trajectories => {
                let status = &status();
                charts.add(subject, [report::status::size_and_catch(subject, status)]);
                charts.add(subject, report::status::ratios(subject, status));
            }
            ChartKind::Risk => charts.add(subject, [report::status::risk(subject, &status())]),
            ChartKind::Kobe => charts.add(subject, [report::status::kobe_plot(subject, &status())]),
            ChartKind::Production => charts.add(subject, [report::status::production(subject, &status())]),
            ChartKind::Overview => charts.add(subject, [overview::trajectory(subject, posterior, &status())]),
            ChartKind::Fits => charts.add(subject, checks::fits(subject, &checked())),
            ChartKind::Residuals => charts.add(subject, checks::residuals(subject, model, &checked())),
            ChartKind::Deviations => charts.add(subject, checks::deviations(subject, model, &checked())),
            ChartKind::Data => {
                charts.add_blocks(subject, [report::data::figures(subject, &stocks[at], &subject.colour())])
            }
            ChartKind::Posteriors => charts.add_blocks(subject, [densities::densities(subject, fit, &priors[at])]),
            ChartKind::Record => charts.add_blocks(subject, record::blocks(subject, &posterior.model, &status())),
            ChartKind::Osa => charts.add_blocks(subject, residuals::blocks(subject, posterior)),
            ChartKind::Trace => charts.add_blocks(subject, chains::blocks(subject, &checked().traces)),
            ChartKind::Projection => {
                let found = Outlook::new(&posterior.stock(at), &project.advice)?.advice();
                charts.add_blocks(subject, advice::blocks(subject, &found, &project.advice));
            }
            ChartKind::Rebuilding => {
                let plan = &flags.plan().applied_to(project.plan)?;
                let found = Projection::of_posterior(posterior, at, plan)?;
                charts.add_blocks(subject, rebuilding::blocks(subject, &found, plan, Some(&status())));
            }
            _ => {}
        }
    }
    Ok(())
}
