//! Writes the long table: `stock,series,year,value`, with an optional `se`.

use super::csv_text::{self, as_text};
use super::dataset::Dataset;
use crate::text::rounded;

impl Dataset {
    /// The long table, with the column `se` if any observation has one. A timed index has decimal years.
    pub fn to_csv(&self) -> String {
        let mut points = self.stocks.iter().flat_map(|stock| &stock.indices).flat_map(|index| &index.observations);
        let width = if points.any(|point| point.se.is_some()) { 5 } else { 4 };
        let rows = self.stocks.iter().flat_map(|stock| {
            let row = |series: &str, year: f64, value: f64, se: Option<f64>| {
                let se = se.map(|se| se.to_string()).unwrap_or_default();
                [as_text(&stock.name), as_text(series), year.to_string(), value.to_string(), se]
            };
            let catch = (stock.first_year..)
                .zip(&stock.catch)
                .map(move |(year, catch)| row("catch", year.into(), *catch, None));
            catch.chain(stock.indices.iter().flat_map(move |index| {
                index.observations.iter().map(move |point| {
                    row(&index.name, rounded(f64::from(point.year) + point.timing, 10), point.value, point.se)
                })
            }))
        });
        let header = ["stock", "series", "year", "value", "se"].map(String::from);
        csv_text::write([header].into_iter().chain(rows).map(|row| row.into_iter().take(width).collect::<Vec<_>>()))
    }
}
