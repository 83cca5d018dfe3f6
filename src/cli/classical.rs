//! `shoal mle` and `shoal methods`.

use super::arguments::{Common, EstimatorFlags, PlanFlags};
use super::values::{check_patterns, matches};
use super::{Output, assessment, name_idle};
use crate::classical::in_use::stocks_in_use;
use crate::classical::likelihood::Errors;
use crate::classical::{comparison, tables};
use crate::error::{Error, Result};
use crate::project::{Project, examples};
use crate::tables::row;
use crate::{Dataset, Example};

const NO_PRIORS: &str = "These fits have no priors.";
const NO_BOOTSTRAP: &str = "It needs --bootstrap.";
const AS_PUBLISHED: &str = "--hayes fits the scenarios as they were published.";

/// Names the flags of `mle` that change no setting of the assessment, and have no effect.
fn name_idle_in_mle(common: &Common, flags: &EstimatorFlags, hayes: bool, plan: &PlanFlags, has_several_indices: bool) {
    let running = &common.running;
    let one_index = "A stock with one index has nothing to weigh.";
    let rules = [
        (running.ess.is_some(), "--ess", "Nothing is sampled."),
        (running.threads.is_some(), "--threads", "These fits take one thread."),
        (hayes && !common.input.stocks.is_empty(), "--stock", AS_PUBLISHED),
        (hayes && !common.input.without.is_empty(), "--without", AS_PUBLISHED),
        (!hayes && !has_several_indices && flags.errors.is_some(), "--errors", one_index),
        (!has_several_indices && !flags.weights.is_empty(), "--weight", one_index),
    ];
    rules.into_iter().filter(|(holds, ..)| *holds).for_each(|(_, flag, reason)| name_idle(flag, reason));
    for (flag, _) in plan.given().into_iter().filter(|_| flags.bootstrap.is_none()) {
        name_idle(flag, if hayes { AS_PUBLISHED } else { NO_BOOTSTRAP });
    }
}

/// Loads a project for fits without priors, with the estimator that the flags ask for.
pub(super) fn load(
    common: &Common,
    flags: &EstimatorFlags,
    hayes: bool,
    plan: &PlanFlags,
) -> Result<(Dataset, Project)> {
    let effect = |data: &Dataset, Project { settings, .. }: &Project| {
        let settings = crate::Settings { timings: Vec::new(), ..settings.clone() };
        Ok((!hayes)
            .then(|| (settings.production, stocks_in_use(data, &settings), flags.bootstrap.map(|_| settings.seed))))
    };
    let mut unused = vec![
        ("priors", NO_PRIORS),
        ("scenario", NO_PRIORS),
        ("statusPriors", NO_PRIORS),
        ("qPriors", NO_PRIORS),
        ("catchErrors", "These fits take the catch as exact."),
        ("latestIndex", "These fits end in the year of the last catch."),
        ("timings", "These fits take each index at the start of its year."),
        ("model", "Each stock is fitted alone."),
    ];
    unused.extend(hayes.then_some([("production", AS_PUBLISHED), ("seed", AS_PUBLISHED)]).into_iter().flatten());
    unused.extend(flags.bootstrap.is_none().then_some(("seed", NO_BOOTSTRAP)));
    let (data, mut project) = common.load(effect, &unused)?;
    name_idle_in_mle(
        common,
        flags,
        hayes,
        plan,
        project.settings.stocks_in_use(&data).iter().any(|stock| stock.indices.len() > 1),
    );
    let estimator = &mut project.estimator;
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
    Ok((data, project))
}

pub(super) fn mle(common: &Common, flags: &EstimatorFlags, hayes: bool, plan: &PlanFlags) -> Result<Output> {
    let (data, project) = load(common, flags, hayes, plan)?;
    let estimator = &project.estimator;
    let report = match hayes {
        true if project.source.title() == Example::NAMES[1] => {
            tables::hayes_scenarios(examples::hayes_scenarios(estimator.errors)?)
        }
        true => return Err(Error::new("These scenarios are of one stock. Use --example scalloped-hammerhead.")),
        false => tables::estimates(
            &data,
            &project.settings,
            estimator,
            flags.bootstrap.unwrap_or(0) as usize,
            &plan.applied_to(project.plan)?,
        )?,
    };
    let crate::Settings { production, switched_off, seed, .. } = &project.settings;
    let settings = serde_json::json!({"estimator": estimator, "production": production, "switchedOff": switched_off, "seed": seed});
    let mut confined = Vec::new();
    if flags.bootstrap.is_some() {
        for flag in ["--bootstrap"].into_iter().chain(common.running.seed.map(|_| "--seed")) {
            confined
                .extend(["bootstrap", "refits", "rebuilding", "largest-catch", "future"].map(|table| (flag, table)));
        }
        confined.extend(plan.given());
    }
    common.running.output(
        report,
        &project,
        &settings,
        |name| !["trajectories", "profiles", "future"].contains(&name),
        &confined,
    )
}

pub(super) fn methods(common: &Common) -> Result<Output> {
    let unused = [("model", "M1 and M2 are both fitted; M3 to M5 would take the place of M2.")];
    let (data, project) = common.load_for(|_, project| Ok(comparison::bayesian(&project.settings)), &unused)?;
    let mut report = assessment::begin_study(common, &data, &project);
    let Project { settings, estimator, .. } = project.clone();
    let columns = "method,stock,quantity,estimate,lower,upper";
    let stocks = settings.stocks_in_use(&data);
    let each = stocks.iter().map(|it| comparison::classical(&data, &settings, &estimator, &it.name, &mut report.notes));
    let found: Vec<_> = each.collect();
    for (at, (method, _)) in comparison::CLASSICAL.into_iter().enumerate() {
        for (stock, fits) in stocks.iter().zip(&found) {
            let profiles = fits[at].iter().flat_map(|fit| &fit.profiles[..3]);
            let rows = profiles.map(|it| row![method, &stock.name, &it.quantity, it.estimate, it.interval()]);
            report.add("methods", columns, rows);
        }
    }
    for fit in assessment::run(common, &mut report, &data, None, comparison::bayesian(&settings))? {
        let method = &fit.case.label;
        report.add(
            "methods",
            columns,
            fit.main()
                .map(|it| row![method, &it.stock, &it.quantity, it.named().median, it.named().lower, it.named().upper]),
        );
        let stocks = fit.results.status.iter().zip(&fit.results.dic_by_stock);
        report.add(
            "dic",
            "method,stock,DIC,pD",
            stocks.map(|(status, it)| row![method, &status.stock, it.dic, it.p_d]),
        );
    }
    common.running.output(report, &project, &settings, |_| true, &[])
}
