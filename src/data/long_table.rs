//! Writes the long table: `stock,series,year,value`, with an optional `se`.

use super::csv_text::{self, as_text};
use super::dataset::Dataset;

impl Dataset {
    /// The long table, with the column `se` if any observation has one.
    pub fn to_csv(&self) -> String {
        let mut rows = vec![["stock", "series", "year", "value", "se"].map(String::from)];
        for stock in &self.stocks {
            let mut add = |series: &str, year: i32, value: f64, se: Option<f64>| {
                let se = se.map(|se| se.to_string()).unwrap_or_default();
                rows.push([as_text(&stock.name), as_text(series), year.to_string(), value.to_string(), se]);
            };
            (stock.first_year..).zip(&stock.catch).for_each(|(year, catch)| add("catch", year, *catch, None));
            for index in &stock.indices {
                index.observations.iter().for_each(|point| add(&index.name, point.year, point.value, point.se));
            }
        }
        let width = if rows[1..].iter().any(|row| !row[4].is_empty()) { 5 } else { 4 };
        csv_text::write(rows.iter().map(|row| &row[..width]))
    }
}
