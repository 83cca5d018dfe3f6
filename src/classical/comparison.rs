//! The five methods that "Does the method matter?" sets side by side.

use super::likelihood::{Errors, Estimator};
use super::profile::{Estimate, estimate};
use super::search::Search;
use crate::assessment::study::Case;
use crate::data::Dataset;
use crate::model::settings::VariancePrior;
use crate::model::{Model, PriorSet, Settings};

pub(crate) const CLASSICAL: [(&str, Errors); 2] =
    [("least squares", Errors::Common), ("maximum likelihood", Errors::PerIndex)];

/// Returns a stock's fit by each method of `CLASSICAL`. `notes` gets the reason for any that is missing or doubtful.
pub(crate) fn classical(
    data: &Dataset,
    settings: &Settings,
    estimator: &Estimator,
    stock: &str,
    notes: &mut Vec<String>,
) -> [Option<Estimate>; 2] {
    CLASSICAL.map(|(method, errors)| {
        let search = Search::of_stock(data, settings, &Estimator { errors, ..estimator.clone() }, stock);
        let found = search.and_then(|mut search| estimate(&mut search));
        let found = found.inspect_err(|error| notes.push(format!("{method}: {error}"))).ok()?;
        notes.extend(found.unused.iter().map(|unused| format!("{method}: {unused}")));
        notes.extend(found.warning.iter().map(|warning| format!("{method}, {stock}: {warning}")));
        Some(found)
    })
}

/// Returns the Bayesian fits under the present priors. If those have no process error, the last two take the general
/// set's.
pub(crate) fn bayesian(settings: &Settings) -> Vec<Case> {
    let under = |model, process_variance| {
        let mut settings = settings.clone().with_model(model);
        settings.priors.process_variance = process_variance;
        if process_variance == VariancePrior::None {
            settings.priors.remove_process_error();
        }
        settings
    };
    let present = Some(settings.priors.process_variance).filter(|prior| *prior != VariancePrior::None);
    let process = present.unwrap_or(PriorSet::General.priors().process_variance);
    vec![
        Case::new("Bayes, observation error only", under(Model::M1, VariancePrior::None)),
        Case::new("state-space", under(Model::M1, process)),
        Case::new("hierarchical", under(if settings.model.pools_r() { settings.model } else { Model::M2 }, process)),
    ]
}

/// Returns the same for one stock. Its unpooled fits leave out the others, of which one may take minutes to converge
/// without process error.
pub(crate) fn bayesian_of(data: &Dataset, settings: &Settings, stock: &str) -> Vec<Case> {
    let stocks = settings.stocks_in_use(data);
    let others = || stocks.iter().map(|other| &*other.name).filter(|other| *other != stock);
    let own = |case: Case| match case.settings.model {
        Model::M1 => Case { settings: others().fold(case.settings, Settings::without_stock), ..case },
        _ => case,
    };
    bayesian(settings).into_iter().map(own).collect()
}
