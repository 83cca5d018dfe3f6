//! The tables of the fits without priors.

use super::hayes::HayesScenario;
use super::likelihood::Estimator;
use super::profile::Profile;
use super::stock_fit::{StockFit, fit_each};
use crate::assessment::advice::projection::Plan;
use crate::data::Dataset;
use crate::error::Result;
use crate::model::Settings;
use crate::tables::{Report, row};

/// Fits each stock alone by least squares or maximum likelihood, with profile intervals and, if
/// `bootstrap_fits` is above 0, a bootstrap. Of `settings` it uses the production curve, the seed and what is switched off.
///
/// # Errors
/// If a stock has too few observations, or no path survives its catches.
pub fn mle(data: &Dataset, settings: &Settings, estimator: &Estimator, bootstrap_fits: usize) -> Result<Report> {
    estimates(data, settings, estimator, bootstrap_fits, &Plan::default())
}

pub(crate) fn estimates(
    data: &Dataset,
    settings: &Settings,
    estimator: &Estimator,
    bootstrap_fits: usize,
    plan: &Plan,
) -> Result<Report> {
    let (fits, notes) = fit_each(data, settings, estimator, bootstrap_fits, plan)?;
    let mut report = Report { notes, ..Report::default() };
    for StockFit { stock: name, estimate: found, bootstrap } in &fits {
        let optimum = &found.optimum;
        let rows = optimum
            .values
            .named()
            .into_iter()
            .chain([("minus_2_log_likelihood", optimum.deviance), ("AICc", optimum.aicc)]);
        let rows = rows.map(|(quantity, value)| {
            let profile = found.profiles.iter().find(|profile| profile.quantity == quantity);
            row![name, quantity, value, profile.map_or([f64::NAN; 2], Profile::interval)]
        });
        report.add("estimates", "stock,quantity,estimate,lower,upper", rows);
        let years = (found.first_year..)
            .zip(&optimum.track)
            .map(|(year, track)| row![name, year, track.n, track.n_ratio, track.f_ratio]);
        report.add("trajectories", "stock,year,N,N_over_Nmsy,F_over_Fmsy", years);
        let points =
            found.profiles.iter().flat_map(|it| it.points.iter().map(|point| row![name, &it.quantity, *point]));
        report.add("profiles", "stock,quantity,value,relative_likelihood", points);
        if let Some((it, projection)) = bootstrap {
            let rows = it.values.iter().map(|(quantity, values)| row![name, quantity, *values]);
            report.add("bootstrap", "stock,quantity,*", rows);
            report.add("refits", "stock,fits,failed,at_limit", [row![name, it.fits, it.failed, it.at_limit]]);
            report.add_projection(name, None, projection, plan);
        }
    }
    Ok(report)
}

pub(crate) fn hayes_scenarios(scenarios: Vec<HayesScenario>) -> Report {
    let mut report = Report::default();
    let columns = "production,scenario,source,r,K,MSY,depletion,F_over_Fmsy,N_over_Nmsy,minus_2_log_likelihood,AICc";
    for it in scenarios {
        let ours = row![it.production, it.scenario, "shoal", it.ours, it.optimum.deviance, it.optimum.aicc];
        report.add(
            "scenarios",
            columns,
            [ours, row![it.production, it.scenario, "published", it.published, [f64::NAN; 2]]],
        );
    }
    report.notes.push("INCV is weighted by each index's sample variance, since the paper prints no CVs; its published figures are not met.".into());
    report
}
