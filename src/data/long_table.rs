//! The long table: `stock,series,year,value`, with an optional `cv` or `se`.

use super::assemble::{Place, Record, assemble};
use super::dataset::Dataset;
use crate::error::{Error, Result};

impl Dataset {
    /// Reads a long table. `name` stands for the file in messages.
    ///
    /// # Errors
    /// If the table is malformed; the message gives the row and the column.
    pub fn from_csv(name: &str, text: &str) -> Result<Self> {
        let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(text.as_bytes());
        let malformed = |error: csv::Error| Error::new(format!("{name}: {error}"));
        let header = reader.headers().map_err(malformed)?.clone();
        let find = |column: &str| header.iter().position(|title| title.eq_ignore_ascii_case(column));
        let need = |column| {
            find(column).ok_or_else(|| {
                Error::new(format!("{name} has no column \"{column}\". The header must be stock,series,year,value."))
            })
        };
        let (stock, series, year, value) = (need("stock")?, need("series")?, need("year")?, need("value")?);
        let mut records = Vec::new();
        for (at, row) in reader.records().enumerate() {
            let row = row.map_err(malformed)?;
            let place = |column: usize| Place { file: name, row: at + 2, column: &header[column] };
            let number = |column: usize| match &row[column] {
                "" | "NA" => Ok(None),
                text => text
                    .parse()
                    .ok()
                    .filter(|x: &f64| x.is_finite())
                    .map(Some)
                    .ok_or_else(|| place(column).refuse(format_args!("\"{text}\" is not a number."))),
            };
            let cv = find("cv").map_or(Ok(None), number)?.map(|cv: f64| (cv * cv).ln_1p().sqrt());
            let se = find("se").map_or(Ok(None), number)?.or(cv);
            let year = row[year].parse::<i16>().map_err(|_| place(year).refuse("a year is a whole number."))?.into();
            let index = (!row[series].eq_ignore_ascii_case("catch")).then(|| row[series].to_owned());
            records.extend(number(value)?.map(|number| Record {
                stock: row[stock].into(),
                index,
                year,
                value: number,
                se,
                place: place(value),
            }));
        }
        assemble(&records)
    }
}
