//! The combined index, from its draws.

use serde::{Deserialize, Serialize};

use super::model::CombinedModel;
use super::sampler::CombinedChain;
use crate::assessment::checks::verdict::{Cause, Reason, Trust, Verdict};
use crate::data::{Index, Observation, se_of};
use crate::error::Result;
use crate::posterior::diagnostics::mean;
use crate::posterior::{Driver, Monitor, Progress, Quantiles, quantiles};
use crate::text::list;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Combined {
    pub stock: String,
    pub progress: Progress,
    pub years: Vec<CombinedYear>,
    pub indices: Vec<Contribution>,
    /// The years that have data, as an index for an assessment.
    pub as_index: Index,
    pub notes: Vec<String>,
    pub verdict: Verdict,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct CombinedYear {
    pub year: i32,
    /// The posterior mean, scaled to average 1 over the years, as is the band.
    pub index: f64,
    pub cv: f64,
    pub band: Quantiles,
    pub observed: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Contribution {
    pub index: String,
    pub mean_process_sd: f64,
    pub process_sd: Quantiles,
    pub weight: f64,
    /// The index's years and values, on the scale of the combined index.
    pub scaled: Vec<(i32, f64)>,
}

pub(crate) fn driver(model: &CombinedModel, ess: f64) -> Result<Driver<Monitor>> {
    let watched = (0..2 * model.indices.len() + model.years).collect();
    Driver::new(Monitor::new(CombinedChain::width(model), watched, ess), |number| {
        Ok(Box::new(CombinedChain::new(model, number)))
    })
}

/// Only shared years tell one index's scale from another's. Without them the priors give each the same mean level.
fn verdict(model: &CombinedModel) -> Verdict {
    let sets = model.linked_sets();
    let names: Vec<String> = sets.iter().map(|set| list(set.iter().map(|index| &model.indices[*index]))).collect();
    let unlinked = (sets.len() > 1).then(|| Reason {
        cause: Cause::NoOverlap,
        trust: Trust::Withheld,
        text: format!(
            "Do not use this index. No year links {}, so each is scaled to about the same level, and a rise or a fall \
             between them is lost. Add an index that spans the gap, or give the assessment the indices apart.",
            names.join(" with ")
        ),
    });
    Verdict::new(unlinked.into_iter().collect())
}

pub(crate) fn combined(model: &CombinedModel, draws: &Monitor) -> Combined {
    let (count, trend) = (model.indices.len(), 2 * model.indices.len());
    // These are Rao-Blackwellised, from each draw's conditional mean and variance, which leaves far less noise.
    let moment = |year: usize, power: f64| {
        let [means, variances] = [1, 2].map(|block| draws.column(trend + block * model.years + year));
        mean(
            &means
                .iter()
                .zip(variances)
                .map(|(mean, variance)| (power * mean + 0.5 * power * power * variance).exp())
                .collect::<Vec<_>>(),
        )
    };
    let levels: Vec<f64> = (0..model.years).map(|year| moment(year, 1.0)).collect();
    let unit = mean(&levels);
    let year = |(year, level): (usize, &f64)| CombinedYear {
        year: model.first_year + year as i32,
        index: level / unit,
        cv: (moment(year, 2.0) / (level * level) - 1.0).sqrt(),
        band: <[f64; 5]>::from(quantiles(draws.column(trend + year).into_iter())).map(|ln| ln.exp() / unit).into(),
        observed: model.measures.iter().any(|measure| measure.year == year),
    };
    let years: Vec<CombinedYear> = levels.iter().enumerate().map(year).collect();
    let contribution = |(index, name): (usize, &String)| {
        let measures = model.measures.iter().filter(|measure| measure.index == index);
        let sds = draws.column(count + index);
        let scale = mean(&draws.column(index));
        let sampling = mean(&measures.clone().map(|measure| measure.sampling_variance).collect::<Vec<_>>());
        Contribution {
            index: name.clone(),
            mean_process_sd: mean(&sds),
            weight: 1.0 / (sampling + mean(&sds).powi(2)),
            process_sd: quantiles(sds.into_iter()),
            scaled: measures
                .map(|measure| (years[measure.year].year, (measure.ln_value - scale).exp() / unit))
                .collect(),
        }
    };
    let mut indices: Vec<Contribution> = model.indices.iter().enumerate().map(contribution).collect();
    let total: f64 = indices.iter().map(|index| index.weight).sum();
    indices.iter_mut().for_each(|index| index.weight /= total);
    let observations = years.iter().filter(|year| year.observed).map(|year| Observation {
        timing: 0.0,
        year: year.year,
        value: year.index,
        se: Some(se_of(year.cv)),
    });
    let as_index = Index { name: super::NAME.into(), observations: observations.collect() };
    Combined {
        stock: model.stock.clone(),
        progress: draws.progress(),
        years,
        indices,
        as_index,
        notes: model.notes.clone(),
        verdict: verdict(model),
    }
}
