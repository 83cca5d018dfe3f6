//! The classical estimators, the combined index and gillnet efficiency, as the library offers them.

use super::{Report, name_of, row};
use crate::analysis::estimators::bootstrap::{self, Bootstrap};
use crate::analysis::estimators::{QUANTITIES, Search, estimate, hayes};
use crate::analysis::gillnet::Gillnet;
use crate::analysis::projection::Plan;
use crate::analysis::{Sampling, combined};
use crate::data::{Dataset, Netting};
use crate::error::Result;
use crate::model::Settings;
use crate::model::combining::{CombinedModel, Combining};
use crate::model::efficiency::{Efficiency, EfficiencyModel};
use crate::model::estimator::{Errors, Estimator};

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
    let mut report = Report::default();
    for stock in settings.stocks_in_use(data) {
        let (name, mut search) = (&stock.name, Search::of_stock(data, settings, estimator, &stock.name)?);
        let found = estimate(&mut search)?;
        let optimum = &found.optimum;
        let rows = QUANTITIES
            .into_iter()
            .zip(optimum.values)
            .chain([("minus_2_log_likelihood", optimum.deviance), ("AICc", optimum.aicc)]);
        let rows = rows.map(|(quantity, value)| {
            let profile = found.profiles.iter().find(|profile| profile.quantity == quantity);
            let ends = profile.map(|it| [it.lower.unwrap_or(f64::NEG_INFINITY), it.upper.unwrap_or(f64::INFINITY)]);
            row![name, quantity, value, ends.unwrap_or([f64::NAN; 2])]
        });
        report.add("estimates", "stock,quantity,estimate,lower,upper", rows);
        let years = (stock.first_year..).zip(&optimum.track).map(|(year, track)| row![name, year, *track]);
        report.add("trajectories", "stock,year,N,N_over_Nmsy,F_over_Fmsy", years);
        let points = found.profiles.iter().flat_map(|it| it.points.iter().map(|point| row![name, it.quantity, *point]));
        report.add("profiles", "stock,quantity,value,relative_likelihood", points);
        report.notes.extend(found.unused.clone());
        if optimum.at_limit {
            report.notes.push(format!(
                "{name}: r or K lies at an end of the search. The data do not bound it, so do not rely on the estimate."
            ));
        }
        if bootstrap_fits > 0 {
            let mut bootstrap = Bootstrap::new(search.clone(), settings.seed)?;
            (0..bootstrap_fits).for_each(|_| bootstrap.refit());
            let it = bootstrap.summary();
            report.add(
                "bootstrap",
                "stock,quantity,*",
                QUANTITIES.into_iter().zip(it.values).map(|(quantity, values)| row![name, quantity, values]),
            );
            report.add("refits", "stock,fits,failed,at_limit", [row![name, it.fits, it.failed, it.at_limit]]);
            if it.failed > 0 {
                report.notes.push(format!(
                    "{name}: {} of {bootstrap_fits} bootstrap refits failed, and are left out.",
                    it.failed
                ));
            }
            report.add_projection(name, &bootstrap::future(&search, &it.starts, plan)?.project(plan), plan);
        }
    }
    Ok(report)
}

pub(crate) fn hayes_scenarios(errors: Errors) -> Result<Report> {
    let (mut report, columns) = (
        Report::default(),
        "production,scenario,source,r,K,MSY,depletion,F_over_Fmsy,N_over_Nmsy,minus_2_log_likelihood,AICc",
    );
    for it in hayes::scenarios(errors)? {
        let ours = row![
            it.production,
            it.scenario,
            "shoal",
            [0, 1, 4, 3, 8, 7].map(|at| it.optimum.values[at]),
            it.optimum.deviance,
            it.optimum.aicc
        ];
        report.add(
            "scenarios",
            columns,
            [ours, row![it.production, it.scenario, "published", it.published, [f64::NAN; 2]]],
        );
    }
    report.notes.push("INCV is weighted by each index's sample variance, since the paper prints no CVs; its published figures are not met.".into());
    Ok(report)
}

/// Combines the indices of one stock into one, after Conn (2010).
///
/// # Errors
/// If the stock has fewer than two indices, or a prior is impossible.
pub fn combine(data: &Dataset, settings: &Combining, mut sampling: Sampling) -> Result<Report> {
    let model = CombinedModel::new(&data.stocks, settings)?;
    let mut driver = combined::driver(&model, sampling.target_ess()?)?;
    driver.finish(&mut sampling);
    let found = combined::combined(&model, &driver.collector);
    let mut report = Report { notes: found.notes, ..Report::default() };
    report.judge("", found.progress);
    report.add("index", "year,index,cv", found.years.iter().map(|it| row![it.year, it.index, it.cv]));
    report.add(
        "weights",
        "index,weight,process_sd,*",
        found.indices.iter().map(|it| row![&it.index, it.weight, it.mean_process_sd, it.process_sd]),
    );
    report.add("band", "year,*", found.years.iter().map(|it| row![it.year, it.band]));
    Ok(report)
}

/// Estimates gillnet efficiency by length, and abundance from it, after Askey et al. (2007).
///
/// # Errors
/// If the structure needs lakes, years or units that the data lack.
pub fn gillnet(data: &Netting, settings: &Efficiency, mut sampling: Sampling) -> Result<Report> {
    let mut report = Report::default();
    report.add_gillnet(data, settings, &mut sampling)?;
    Ok(report)
}

impl Report {
    fn fit_gillnet(&mut self, data: &Netting, settings: &Efficiency, sampling: &mut Sampling) -> Result<Gillnet> {
        let model = EfficiencyModel::new(&data.units, settings)?;
        let mut driver = crate::analysis::gillnet::driver(&model, sampling.target_ess()?)?;
        driver.finish(sampling);
        self.judge(&name_of(&settings.structure), driver.collector.progress());
        Ok(crate::analysis::gillnet::gillnet(&model, &driver.collector))
    }

    pub(crate) fn add_gillnet(&mut self, data: &Netting, settings: &Efficiency, sampling: &mut Sampling) -> Result<()> {
        let (found, structure) = (self.fit_gillnet(data, settings, sampling)?, &name_of(&settings.structure));
        let of_units = found.units.iter().flat_map(|it| {
            let each = [
                ("L50", Some(it.l50)),
                ("p_max", Some(it.p_max)),
                ("abundance", Some(it.abundance)),
                ("abundance_as_new_lake", it.as_new),
            ];
            each.into_iter().filter_map(|(name, values)| Some(row![structure, &it.unit, name, values?]))
        });
        let names = ["mu_alpha", "mu_beta", "mu_logit_p_max", "sigma_alpha", "sigma_beta", "sigma_logit_p_max"];
        let of_all = found.population.iter().flat_map(|it| names.into_iter().zip(it.means.into_iter().chain(it.sds)));
        self.add(
            "summary",
            "structure,unit,quantity,*",
            of_units.chain(of_all.map(|(name, values)| row![structure, "", name, values])),
        );
        let Gillnet { dic, progress, .. } = &found;
        self.add(
            "dic",
            "structure,DIC,pD,mcse,rhat,ess",
            [row![structure, dic.dic, dic.p_d, dic.mcse, progress.rhat, progress.ess.round()]],
        );
        let errors = [0, 150]
            .into_iter()
            .zip(found.squared_error)
            .map(|(least, values): (i32, _)| row![structure, settings.share_kept, least, values]);
        self.add("squared-error", "structure,share_kept,least_length,*", errors);
        let curves = found
            .units
            .iter()
            .map(|it| (&*it.unit, &it.curve))
            .chain(found.population.iter().map(|it| ("", &it.curve)));
        let points = curves.flat_map(|(unit, curve)| {
            found.lengths.iter().zip(curve).map(move |(length, values)| row![structure, unit, *length, *values])
        });
        self.add("curves", "structure,unit,length,*", points);
        Ok(())
    }

    pub(crate) fn add_each_unit_left_out(
        &mut self,
        data: &Netting,
        settings: &Efficiency,
        sampling: &mut Sampling,
    ) -> Result<()> {
        for (at, unit) in data.units.iter().enumerate() {
            let settings = Efficiency {
                left_out: Some(unit.name.clone()),
                structure: crate::Structure::Hierarchical,
                ..settings.clone()
            };
            let found = self.fit_gillnet(data, &settings, sampling)?;
            self.add("left-out", "unit,*", [row![&unit.name, found.units[at].abundance]]);
            let points = found.population.iter().flat_map(|it| found.lengths.iter().zip(&it.curve));
            self.add(
                "left-out-curves",
                "unit,length,*",
                points.map(|(length, values)| row![&unit.name, *length, *values]),
            );
        }
        Ok(())
    }
}
