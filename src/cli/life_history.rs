//! `shoal life-history`.

use super::arguments::{Format, LifeHistoryFlags};
use super::settings::production_named;
use super::{Output, tell};
use crate::error::{Error, Result};
use crate::model::life_history::LifeHistory;
use crate::model::settings::{Production, RPrior, Range};
use crate::model::within;
use crate::tables::{Report, row};
use crate::text::rounded;

fn range(flag: &str, text: &str) -> Result<Range> {
    let (min, max) = text.split_once(':').or(text.split_once("..")).unwrap_or((text, text));
    let (Ok(min), Ok(max)) = (min.trim().parse(), max.trim().parse()) else {
        return Err(Error::new(format!("{flag} {text}: write a number, or a range as LOW:HIGH.")));
    };
    Ok(Range { min, max })
}

pub(super) fn life_history(flags: &LifeHistoryFlags) -> Result<Output> {
    let survival = flags.first_year_survival.as_ref().map(|text| range("--first-year-survival", text));
    let life = LifeHistory {
        maturity: range("--maturity", &flags.maturity)?,
        max_age: range("--max-age", &flags.max_age)?,
        mortality: range("--mortality", &flags.mortality)?,
        daughters: range("--daughters", &flags.daughters)?,
        first_year_survival: survival.transpose()?,
    };
    flags.peak.map_or(Ok(()), |peak| within("", "value of", "--peak", peak, (0.1, 0.9)))?;
    let production = flags.peak.map(|peak| Production::PellaTomlinson { peak });
    let production = production.or(flags.production.as_deref().map(production_named)).unwrap_or(Production::Schaefer);
    let found = life.growth_rates(production)?;
    if let Some(prior @ RPrior::Lognormal { median, .. }) = found.prior {
        tell("note", &format!("To use it, add --prior r:{median}:{}", rounded(prior.variance().sqrt(), 3)));
    }
    let mut report = Report { notes: found.notes, ..Report::default() };
    report.add("r-prior", "quantity,*,log_sd", [row!["r", found.quantiles, found.log_sd]]);
    let text = match flags.format {
        Format::Table => report.to_string(),
        Format::Csv => report.to_csv("r-prior").unwrap_or_default(),
        Format::Json => report.to_json(&serde_json::json!({"production": production})),
    };
    Ok(Output { text, notes: report.notes, converged: true })
}
