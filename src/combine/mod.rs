//! Several indices of one stock as noisy measures of one trend, after Conn (2010).

pub(crate) mod model;
pub(crate) mod results;
mod sampler;

use crate::data::reader::{Purpose, Reader};
use crate::data::{Dataset, Stock};
use crate::error::{Error, Result};
use crate::model::Settings;
use crate::posterior::Sampling;
use crate::tables::{Report, row};
use model::CombinedModel;
pub use model::Combining;

/// What the combined index is called in an assessment, or how its name begins.
pub(crate) const NAME: &str = "Combined index";

/// Combines the indices of one stock into one, after Conn (2010).
///
/// # Errors
/// If the stock has fewer than two indices, or a prior is impossible.
pub fn combine(data: &Dataset, settings: &Combining, sampling: Sampling) -> Result<Report> {
    let found = sampled(data, settings, sampling)?;
    let answers: Vec<String> = found.verdict.why_withheld().into_iter().collect();
    let mut report = Report { notes: [answers.clone(), found.notes].concat(), answers, ..Report::default() };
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

pub(crate) fn sampled(data: &Dataset, settings: &Combining, mut sampling: Sampling) -> Result<results::Combined> {
    let model = CombinedModel::new(&data.stocks, settings)?;
    let mut driver = results::driver(&model, sampling.target_ess()?)?;
    driver.finish(&mut sampling);
    Ok(results::combined(&model, &driver.collector))
}

/// The indices that an assessment uses, with the stocks that can be combined first. Where it uses a combined index, all
/// the others are off, and are offered all the same.
pub(crate) fn of_assessment(data: &Dataset, settings: &Settings) -> Dataset {
    let mut stocks = data.stocks.clone();
    for stock in &mut stocks {
        settings.period_of(&stock.name).inspect(|at| stock.keep_years(settings.periods[*at].years()));
        if !settings.latest_index {
            stock.keep_years(i32::MIN..=stock.last_year());
        }
        let Stock { name, indices, .. } = stock;
        let is_on = |index: &str| settings.is_on(name, Some(index));
        let is_combined = indices.iter().any(|index| index.name.starts_with(NAME) && is_on(&index.name));
        indices.retain(|index| !index.name.starts_with(NAME) && (is_combined || is_on(&index.name)));
    }
    stocks.sort_by_key(|stock| (stock.indices.len() < 2, !settings.is_on(&stock.name, None)));
    Dataset { stocks }
}

/// The indices of `gulf-blacknose` or `atlantic-blacknose`.
pub(crate) fn example(name: &str) -> Result<Dataset> {
    let table = match name {
        "gulf-blacknose" => include_str!("../../data/shark-indices/gulf-blacknose.csv"),
        "atlantic-blacknose" => include_str!("../../data/shark-indices/atlantic-blacknose.csv"),
        _ => {
            return Err(Error::new(format!(
                "There is no example \"{name}\". Choose gulf-blacknose or atlantic-blacknose."
            )));
        }
    };
    Reader::of_text(name, table)?.read(Purpose::Combining).into_result().map(|(data, _)| data)
}
