//! The commands of the classical estimators, the combined index and gillnet efficiency.

use super::arguments::{CombineFlags, Common, EstimatorFlags, GillnetFlags, PlanFlags};
use super::input::{check_patterns, matches};
use super::{Output, assessment};
use crate::analysis::estimators::comparison;
use crate::analysis::project::{Project, Source};
use crate::analysis::reports::{others, row};
use crate::data::reader::Purpose;
use crate::error::{Error, Result};
use crate::model::efficiency::EfficiencyModel;
use crate::model::estimator::Errors;
use crate::{Efficiency, Estimator, Example, Report, Structure};

pub(super) fn mle(common: &Common, flags: &EstimatorFlags, plan: &PlanFlags) -> Result<Output> {
    let (data, project) = common.load()?;
    let mut estimator = project.estimator;
    for flag in &flags.weights {
        let weight = flag.rsplit_once('=').and_then(|(name, weight)| Some((name.to_owned(), weight.parse().ok()?)));
        let (name, weight) = weight.ok_or_else(|| Error::new(format!("--weight {flag}: write it as INDEX=NUMBER.")))?;
        let indices: Vec<&String> =
            data.stocks.iter().flat_map(|stock| &stock.indices).map(|index| &index.name).collect();
        check_patterns(std::slice::from_ref(&name), "index", &indices)?;
        estimator.weights.splice(
            ..0,
            indices.into_iter().filter(|index| matches(&name, index)).map(|index| (index.clone(), weight)),
        );
        estimator.errors = Errors::Common;
    }
    estimator.errors = flags.errors.unwrap_or(estimator.errors);
    if !flags.weights.is_empty() && estimator.errors != Errors::Common {
        return Err(Error::new("Weights belong to least squares. Leave out --weight, or use --errors common."));
    }
    estimator.initial_depletion = match flags.initial_depletion.as_deref() {
        None => estimator.initial_depletion,
        Some("estimate") => None,
        Some(text) => {
            Some(text.parse().map_err(|_| Error::new("--initial-depletion takes a number, or the word estimate."))?)
        }
    };
    let report = match flags.hayes {
        true if project.source.title() == Example::NAMES[1] => others::hayes_scenarios(estimator.errors)?,
        true => return Err(Error::new("These scenarios are of one stock. Use --example scalloped-hammerhead.")),
        false => others::estimates(
            &data,
            &project.settings,
            &estimator,
            flags.bootstrap.unwrap_or(0) as usize,
            &plan.applied_to(project.plan)?,
        )?,
    };
    let crate::Settings { production, switched_off, seed, .. } = project.settings;
    let settings = serde_json::json!({"estimator": estimator, "production": production, "switchedOff": switched_off, "seed": seed});
    common.running.output(report, &settings, |_, name| !["trajectories", "profiles", "future"].contains(&name))
}

pub(super) fn methods(common: &Common) -> Result<Output> {
    let ((data, Project { settings, estimator, .. }), mut report) = (common.load()?, Report::default());
    let columns = "method,stock,quantity,estimate,lower,upper";
    for (method, errors) in comparison::CLASSICAL {
        for stock in settings.stocks_in_use(&data) {
            let estimator = Estimator { errors, ..estimator.clone() };
            match comparison::classical(&data, &settings, &estimator, &stock.name) {
                Ok(found) => {
                    let ends = |it: &crate::analysis::estimators::profile::Profile| {
                        [it.lower.unwrap_or(f64::NEG_INFINITY), it.upper.unwrap_or(f64::INFINITY)]
                    };
                    report.add(
                        "methods",
                        columns,
                        found.profiles[..3]
                            .iter()
                            .map(|it| row![method, &stock.name, it.quantity, it.estimate, ends(it)]),
                    );
                }
                Err(error) => report.notes.push(format!("{method}: {error}")),
            }
        }
    }
    for fit in assessment::run(common, &mut report, &data, comparison::bayesian(&settings))? {
        let method = &fit.case.label;
        report.add(
            "methods",
            columns,
            fit.main().map(|it| row![method, &it.stock, &it.quantity, [2, 0, 4].map(|at| it.quantiles[at])]),
        );
        let stocks = fit.digest.status.iter().zip(&fit.digest.dic_by_stock);
        report.add(
            "dic",
            "method,stock,DIC,pD",
            stocks.map(|(status, it)| row![method, &status.stock, it.dic, it.p_d]),
        );
    }
    common.running.output(report, &settings, |_, _| true)
}

pub(super) fn combine(CombineFlags { zero, input, running }: &CombineFlags) -> Result<Output> {
    let project = input.project(Purpose::Combining)?;
    let (data, mut settings) = (project.indices()?, project.combining);
    let off = input.switched_off(&data, &[])?;
    let is_chosen = |name: &&String| !off.iter().any(|off| off.index.is_none() && off.stock == **name);
    match &data.stocks.iter().map(|stock| &stock.name).filter(is_chosen).collect::<Vec<_>>()[..] {
        [name] => settings.stock = Some((*name).clone()),
        _ if input.stocks.is_empty() && input.origin.project.is_some() => {}
        names => {
            return Err(Error::new(format!(
                "Indices are combined for one stock, and there are {}. Choose it with --stock NAME.",
                names.len()
            )));
        }
    }
    settings.switched_off.extend(off.into_iter().filter_map(|off| off.index));
    settings.zero = zero.or(settings.zero);
    let settings = running.edit(&settings)?;
    running.output(crate::combine(&data, &settings, running.sampling())?, &settings, |at, _| at < 2)
}

pub(super) fn gillnet(flags: &GillnetFlags) -> Result<Output> {
    let (project, running, mut report) = (flags.input.project(Purpose::Gillnet)?, &flags.running, Report::default());
    if !flags.input.stocks.is_empty() || !flags.input.without.is_empty() {
        return Err(Error::new("Gillnet data have neither stocks nor indices. Leave out --stock and --without."));
    }
    let (data, stored) = (project.netting()?, project.efficiency);
    let settings = running.edit(&Efficiency {
        spread_prior: flags.spread_prior.unwrap_or(stored.spread_prior),
        fixed_prior: flags.fixed_prior.unwrap_or(stored.fixed_prior),
        least_length: flags.least_length.unwrap_or(stored.least_length),
        share_kept: flags.share_kept.unwrap_or(stored.share_kept),
        structure: flags.structures.first().copied().unwrap_or(if data.units.len() < 3 {
            Structure::Independent
        } else {
            stored.structure
        }),
        ..stored
    })?;
    if matches!(project.gillnet_source, Source::Example { .. }) {
        report.notes.push("These lakes are simulated.".into());
    }
    let more = if flags.all { &Structure::ALL[..] } else { &flags.structures[..] };
    for structure in more.iter().copied().chain(more.is_empty().then_some(settings.structure)) {
        let settings = settings.clone().with_structure(structure);
        match EfficiencyModel::new(&data.units, &settings) {
            Err(error) if flags.all && structure != Structure::Pooled => {
                report.notes.push(format!("{structure:?} is left out. {error}"))
            }
            _ => report.add_gillnet(&data, &settings, &mut running.sampling())?,
        }
    }
    if flags.leave_one_out {
        report.add_each_unit_left_out(&data, &settings, &mut running.sampling())?;
    }
    running.output(report, &settings, |_, name| !name.ends_with("curves"))
}
