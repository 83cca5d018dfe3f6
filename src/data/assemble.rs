//! Joins single values, from whatever table, into stocks. They are joined on the year, never by position.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use super::dataset::{Dataset, Index, Observation, Stock};
use crate::error::{Error, Result};

/// Where a value stands in the user's file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place<'a> {
    pub file: &'a str,
    pub row: usize,
    pub column: &'a str,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, row {}, column \"{}\"", self.file, self.row, self.column)
    }
}

impl Place<'_> {
    pub(super) fn refuse(self, complaint: impl fmt::Display) -> Error {
        Error::new(format!("{self}: {complaint}"))
    }
}

#[derive(Debug)]
pub(super) struct Record<'a> {
    pub stock: String,
    /// `None` for the catch.
    pub index: Option<String>,
    pub year: i32,
    pub value: f64,
    pub se: Option<f64>,
    pub place: Place<'a>,
}

type Series<'a> = BTreeMap<i32, &'a Record<'a>>;

pub(super) fn assemble(records: &[Record]) -> Result<Dataset> {
    let mut order: HashMap<&str, usize> = HashMap::new();
    let mut stocks: Vec<Vec<&Record>> = Vec::new();
    for record in records {
        let at = *order.entry(&record.stock).or_insert(stocks.len());
        stocks.resize(stocks.len().max(at + 1), Vec::new());
        stocks[at].push(record);
    }
    Ok(Dataset { stocks: stocks.iter().map(|records| stock(records)).collect::<Result<_>>()? })
}

fn stock(records: &[&Record]) -> Result<Stock> {
    let name = &records[0].stock;
    let mut all: Vec<(Option<&String>, Series)> = vec![(None, Series::new())];
    for &record in records {
        let at = all.iter().position(|(index, _)| *index == record.index.as_ref()).unwrap_or(all.len());
        all.resize(all.len().max(at + 1), (record.index.as_ref(), Series::new()));
        if let Some(first) = all[at].1.insert(record.year, record) {
            let complaint = format!(
                "{} is there twice for {name} (first in row {}). Keep one value a year.",
                record.year, first.place.row
            );
            return Err(record.place.refuse(complaint));
        }
    }
    let catch: Vec<&Record> = all[0].1.values().copied().collect();
    if !catch.iter().any(|record| record.value > 0.0) {
        return Err(records[0].place.refuse(format_args!("{name} has no catch. Add rows whose series is \"catch\".")));
    }
    if let Some(gap) = catch.windows(2).find(|pair| pair[1].year != pair[0].year + 1) {
        let complaint = format!("{name} has no catch for {}. Add it; write 0 if nothing was caught.", gap[0].year + 1);
        return Err(gap[1].place.refuse(complaint));
    }
    let (first_year, last_year) = (catch[0].year, catch[catch.len() - 1].year);
    let mut indices = Vec::new();
    for (index, series) in &all[1..] {
        if let Some(record) = series.values().find(|record| record.value == 0.0) {
            return Err(record.place.refuse("an index of 0 has no logarithm. Leave the cell empty."));
        }
        if let Some(record) = series.values().find(|record| !(first_year..=last_year).contains(&record.year)) {
            let complaint = format!(
                "{} lies outside the catch years, {first_year}-{last_year}. Add the catch or remove the row.",
                record.year
            );
            return Err(record.place.refuse(complaint));
        }
        let observations =
            series.values().map(|record| Observation { year: record.year, value: record.value, se: record.se });
        indices.push(Index { name: index.cloned().unwrap_or_default(), observations: observations.collect() });
    }
    Ok(Stock { name: name.clone(), first_year, catch: catch.iter().map(|record| record.value).collect(), indices })
}
