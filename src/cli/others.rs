//! The commands of the classical estimators, the combined index and gillnet efficiency.

use super::arguments::{CombineFlags, Common, EstimatorFlags, GillnetFlags, PlanFlags};
use super::flags::Flags;
use super::input::{check_patterns, matches};
use super::{Output, assessment, name_idle};
use crate::analysis::estimators::comparison;
use crate::analysis::project::{Project, Source};
use crate::analysis::reports::{others, row};
use crate::data::reader::Purpose;
use crate::error::{Error, Result};
use crate::model::efficiency::EfficiencyModel;
use crate::model::estimator::Errors;
use crate::{Combining, Dataset, Efficiency, Estimator, Example, Report, Structure};

const NO_PRIORS: &str = "These fits have no priors.";
const NO_BOOTSTRAP: &str = "It needs --bootstrap.";
const AS_PUBLISHED: &str = "--hayes fits the scenarios as they were published.";

/// Names the flags of `mle` that change no setting of the assessment, and have no effect.
fn name_idle_in_mle(common: &Common, flags: &EstimatorFlags, plan: &PlanFlags, has_several_indices: bool) {
    let (running, one_index) = (&common.running, "A stock with one index has nothing to weigh.");
    let rules = [
        (running.ess.is_some(), "--ess", "Nothing is sampled."),
        (running.threads.is_some(), "--threads", "These fits take one thread."),
        (flags.hayes && !common.input.stocks.is_empty(), "--stock", AS_PUBLISHED),
        (flags.hayes && !common.input.without.is_empty(), "--without", AS_PUBLISHED),
        (!flags.hayes && !has_several_indices && flags.errors.is_some(), "--errors", one_index),
        (!has_several_indices && !flags.weights.is_empty(), "--weight", one_index),
    ];
    rules.into_iter().filter(|(holds, ..)| *holds).for_each(|(_, flag, reason)| name_idle(flag, reason));
    for (flag, _) in plan.given().into_iter().filter(|_| flags.bootstrap.is_none()) {
        name_idle(flag, if flags.hayes { AS_PUBLISHED } else { NO_BOOTSTRAP });
    }
}

pub(super) fn mle(common: &Common, flags: &EstimatorFlags, plan: &PlanFlags) -> Result<Output> {
    let effect = |data: &Dataset, Project { settings, .. }: &Project| {
        Ok((!flags.hayes)
            .then(|| (settings.production, settings.stocks_in_use(data), flags.bootstrap.map(|_| settings.seed))))
    };
    let mut unused = vec![("priors", NO_PRIORS), ("scenario", NO_PRIORS), ("model", "Each stock is fitted alone.")];
    unused.extend(flags.hayes.then_some([("production", AS_PUBLISHED), ("seed", AS_PUBLISHED)]).into_iter().flatten());
    unused.extend(flags.bootstrap.is_none().then_some(("seed", NO_BOOTSTRAP)));
    let (data, project) = common.load(effect, &unused)?;
    name_idle_in_mle(
        common,
        flags,
        plan,
        project.settings.stocks_in_use(&data).iter().any(|stock| stock.indices.len() > 1),
    );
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
    let mut confined = Vec::new();
    if flags.bootstrap.is_some() {
        for flag in ["--bootstrap"].into_iter().chain(common.running.seed.map(|_| "--seed")) {
            confined
                .extend(["bootstrap", "refits", "rebuilding", "largest-catch", "future"].map(|table| (flag, table)));
        }
        confined.extend(plan.given());
    }
    common.running.output(report, &settings, |name| !["trajectories", "profiles", "future"].contains(&name), &confined)
}

pub(super) fn methods(common: &Common) -> Result<Output> {
    let unused = [("model", "M1 and M2 are both fitted; M3 to M5 would take the place of M2.")];
    let (data, project) = common.load_for(|_, project| Ok(comparison::bayesian(&project.settings)), &unused)?;
    let (mut report, Project { settings, estimator, .. }) = (assessment::begin_study(common, &data, &project), project);
    let columns = "method,stock,quantity,estimate,lower,upper";
    for (method, errors) in comparison::CLASSICAL {
        for stock in settings.stocks_in_use(&data) {
            let estimator = Estimator { errors, ..estimator.clone() };
            match comparison::classical(&data, &settings, &estimator, &stock.name) {
                Ok(found) => {
                    report.notes.extend(found.unused.iter().map(|unused| format!("{method}: {unused}")));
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
    common.running.output(report, &settings, |_| true, &[])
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
    let has_zeros = |settings: &Combining| {
        let stock = data.stocks.iter().find(|stock| settings.stock.as_ref().is_none_or(|name| *name == stock.name));
        let used = stock
            .into_iter()
            .flat_map(|stock| &stock.indices)
            .filter(|index| !settings.switched_off.contains(&index.name));
        used.flat_map(|index| &index.observations).any(|point| point.value == 0.0)
    };
    let effect = |settings: &Combining| {
        let mut acting = Combining { zero: settings.zero.filter(|_| has_zeros(settings)), ..settings.clone() };
        acting
            .switched_off
            .retain(|name| data.stocks.iter().flat_map(|stock| &stock.indices).any(|index| index.name == *name));
        Ok(acting)
    };
    let settings = Flags::new(settings)
        .with("--zero", "zero", *zero, |settings, zero| settings.zero = Some(zero))
        .with_edits(running)
        .settle(effect, |settings, path| {
            (path == "zero" && !has_zeros(settings)).then(|| "No index in use has a zero.".into())
        })?;
    running.note_least_ess();
    running.output(crate::combine(&data, &settings, running.sampling())?, &settings, |name| name != "band", &[])
}

pub(super) fn gillnet(flags: &GillnetFlags) -> Result<Output> {
    let (project, running, mut report) = (flags.input.project(Purpose::Gillnet)?, &flags.running, Report::default());
    if !flags.input.stocks.is_empty() || !flags.input.without.is_empty() {
        return Err(Error::new("Gillnet data have neither stocks nor indices. Leave out --stock and --without."));
    }
    let (data, stored) = (project.netting()?, project.efficiency);
    let usual = if data.units.len() < 3 { Structure::Independent } else { stored.structure };
    let more = if flags.all { &Structure::ALL[..] } else { &flags.structures[..] };
    let structures = |settings: &Efficiency| {
        more.iter().copied().chain(more.is_empty().then_some(settings.structure)).collect::<Vec<_>>()
    };
    let is_hierarchical = |structure: &Structure| *structure == Structure::Hierarchical;
    let uses_spread = |settings: &Efficiency| flags.leave_one_out || structures(settings).iter().any(is_hierarchical);
    let uses_fixed = |settings: &Efficiency| !structures(settings).iter().all(is_hierarchical);
    let effect = |it: &Efficiency| {
        let priors = (uses_spread(it).then_some(it.spread_prior), uses_fixed(it).then_some(it.fixed_prior));
        let counted = data.units.iter().flat_map(|unit| &unit.bins).filter(|bin| bin.length >= it.least_length).count();
        Ok((structures(it), priors, counted, it.share_kept, it.left_out.clone(), it.seed))
    };
    let why_idle = |settings: &Efficiency, path: &str| match path {
        "spreadPrior" if !uses_spread(settings) => Some("Only the hierarchical structure has that prior.".into()),
        "fixedPrior" if !uses_fixed(settings) => Some("The hierarchical structure does not have that prior.".into()),
        _ => None,
    };
    let settings = Flags::new(Efficiency { structure: flags.structures.first().copied().unwrap_or(usual), ..stored })
        .with("--spread-prior", "spreadPrior", flags.spread_prior, |settings, prior| settings.spread_prior = prior)
        .with("--fixed-prior", "fixedPrior", flags.fixed_prior, |settings, prior| settings.fixed_prior = prior)
        .with("--least-length", "leastLength", flags.least_length, |settings, length| settings.least_length = length)
        .with("--share-kept", "shareKept", flags.share_kept, |settings, share| settings.share_kept = share)
        .with_edits(running)
        .settle(effect, why_idle)?;
    running.note_least_ess();
    if matches!(project.gillnet_source, Source::Example { .. }) {
        report.notes.push("These lakes are simulated.".into());
    }
    for structure in structures(&settings) {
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
    let confined = [
        (flags.leave_one_out, "--leave-one-out", "left-out"),
        (flags.leave_one_out, "--leave-one-out", "left-out-curves"),
        (flags.least_length.is_some(), "--least-length", "summary"),
        (flags.least_length.is_some(), "--least-length", "left-out"),
    ];
    let confined: Vec<_> =
        confined.into_iter().filter_map(|(is_given, flag, table)| is_given.then_some((flag, table))).collect();
    running.output(report, &settings, |name| !name.ends_with("curves"), &confined)
}
