//! Writes the long table: `stock,series,year,value`, with an optional `se` and `timing`.

use super::csv_text::{self, as_text};
use super::dataset::{Dataset, Observation};

impl Dataset {
    /// The long table, with the columns `se` and `timing` if any observation has one.
    pub fn to_csv(&self) -> String {
        let points = || self.stocks.iter().flat_map(|stock| &stock.indices).flat_map(|index| &index.observations);
        let optional = [points().any(|point| point.se.is_some()), points().any(|point| point.timing > 0.0)];
        let rows = self.stocks.iter().flat_map(|stock| {
            let row = |series: &str, year: i32, value: f64, point: Option<&Observation>| {
                let [se, timing] = [point.and_then(|it| it.se), point.map(|it| it.timing)]
                    .map(|number| number.map(|number| number.to_string()).unwrap_or_default());
                [as_text(&stock.name), as_text(series), year.to_string(), value.to_string(), se, timing]
            };
            let catch =
                (stock.first_year..).zip(&stock.catch).map(move |(year, catch)| row("catch", year, *catch, None));
            catch.chain(stock.indices.iter().flat_map(move |index| {
                index.observations.iter().map(move |point| row(&index.name, point.year, point.value, Some(point)))
            }))
        });
        let header = ["stock", "series", "year", "value", "se", "timing"].map(String::from);
        let shown = |row: [String; 6]| -> Vec<String> {
            row.into_iter()
                .zip([true; 4].into_iter().chain(optional))
                .filter_map(|(cell, is_shown)| is_shown.then_some(cell))
                .collect()
        };
        csv_text::write([header].into_iter().chain(rows).map(shown))
    }
}
