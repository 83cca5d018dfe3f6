//! The long table: `stock,series,year,value`, with an optional `cv` or `se`.

use csv::StringRecord;

use super::assemble::{Place, Record, assemble};
use super::csv_text::{self, as_text, from_text};
use super::dataset::Dataset;
use crate::error::{Error, Result};

const COLUMNS: [&str; 6] = ["stock", "series", "year", "value", "se", "cv"];
const REQUIRED: usize = 4;
const CATCH: &str = "catch";
/// Far enough from the ends of a double that squares and ratios stay finite.
const MAGNITUDES: std::ops::RangeInclusive<f64> = 1e-20..=1e20;

impl Dataset {
    /// Reads a long table. `name` stands for the file in messages.
    ///
    /// # Errors
    /// If the table is malformed; the message gives the row, the column and the cure.
    pub fn from_csv(name: &str, text: &str) -> Result<Self> {
        let rows = rows(name, text)?;
        let Some(((_, header), rows)) = rows.split_first().filter(|(_, rows)| !rows.is_empty()) else {
            return Err(Error::new(format!(
                "{name} has no data. It needs the header stock,series,year,value and rows below it."
            )));
        };
        let columns = columns(name, header)?;
        let records =
            rows.iter().map(|(number, cells)| Row { file: name, number: *number, cells, columns: &columns }.record());
        let records: Vec<Record> = records.filter_map(Result::transpose).collect::<Result<_>>()?;
        if records.is_empty() {
            return Err(Error::new(format!("{name} has no number in its column \"value\". Fill it in.")));
        }
        assemble(&records)
    }

    /// The long table, with the column `se` if any observation has one.
    pub fn to_csv(&self) -> String {
        let mut rows = vec![COLUMNS[..5].iter().map(|&title| title.into()).collect::<Vec<String>>()];
        for stock in &self.stocks {
            let mut add = |series: &str, year: i32, value: f64, se: Option<f64>| {
                let se = se.map(|se| se.to_string()).unwrap_or_default();
                rows.push(vec![as_text(&stock.name), as_text(series), year.to_string(), value.to_string(), se]);
            };
            (stock.first_year..).zip(&stock.catch).for_each(|(year, catch)| add(CATCH, year, *catch, None));
            for index in &stock.indices {
                index.observations.iter().for_each(|point| add(&index.name, point.year, point.value, point.se));
            }
        }
        let width = if rows[1..].iter().any(|row| !row[4].is_empty()) { 5 } else { 4 };
        csv_text::write(rows.iter().map(|row| &row[..width]))
    }
}

/// The rows that hold anything, each with its line number.
fn rows(name: &str, text: &str) -> Result<Vec<(usize, StringRecord)>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).trim(csv::Trim::All).from_reader(text.as_bytes());
    let mut rows = Vec::new();
    for row in reader.records() {
        let row = row.map_err(|error| Error::new(format!("{name}: {error}")))?;
        if let Some(position) = row.position().filter(|_| row.iter().any(|cell| !cell.is_empty())) {
            // The reader places a row before the empty lines that it skipped.
            let skipped = text.as_bytes()[position.byte() as usize..].iter().take_while(|byte| **byte == b'\n').count();
            rows.push((position.line() as usize + skipped, row));
        }
    }
    Ok(rows)
}

/// For each column of the file, its name in `COLUMNS`; `None` where the header is empty.
fn columns(name: &str, header: &StringRecord) -> Result<Vec<Option<&'static str>>> {
    let refuse = |complaint: String| {
        Err(Error::new(format!(
            "{name} {complaint}. Its first row must be stock,series,year,value, separated by commas, with an optional cv or se."
        )))
    };
    let columns: Vec<_> =
        header.iter().map(|title| COLUMNS.into_iter().find(|known| known.eq_ignore_ascii_case(title))).collect();
    if let Some(missing) = COLUMNS[..REQUIRED].iter().find(|&&needed| !columns.contains(&Some(needed))) {
        return refuse(format!("has no column \"{missing}\""));
    }
    for (at, title) in header.iter().enumerate().filter(|(_, title)| !title.is_empty()) {
        if columns[at].is_none() || columns[..at].contains(&columns[at]) {
            return refuse(format!("has an unknown or repeated column, \"{title}\""));
        }
    }
    Ok(columns)
}

struct Row<'a> {
    file: &'a str,
    number: usize,
    cells: &'a StringRecord,
    columns: &'a [Option<&'static str>],
}

impl<'a> Row<'a> {
    /// `None` for a row whose value is missing.
    fn record(&self) -> Result<Option<Record<'a>>> {
        // An untitled first column holds R's row names; a later one is most likely a number split at its comma.
        let untitled = |at: usize| self.columns.get(at).copied().flatten().is_none();
        if self.cells.iter().enumerate().skip(1).any(|(at, cell)| untitled(at) && !cell.is_empty()) {
            let complaint =
                "the row has more cells than the header. Write numbers as 1234.5, and put names with commas in quotes.";
            return Err(self.place("value").refuse(complaint));
        }
        let Some(value) = self.number("value")? else { return Ok(None) };
        let year = self.cell("year").parse().ok().filter(|year| (0..=9999).contains(year));
        let year = year.ok_or_else(|| {
            self.place("year").refuse(format_args!("\"{}\" is not a year. Write it as 1981.", self.cell("year")))
        })?;
        let se = match (self.number("se")?, self.number("cv")?) {
            (Some(_), Some(_)) => return Err(self.place("cv").refuse("the row has both a cv and an se. Keep one.")),
            (se, cv) => se.or(cv.map(|cv| (cv * cv).ln_1p().sqrt())),
        };
        let index = Some(self.name("series")?).filter(|series| !series.eq_ignore_ascii_case(CATCH));
        Ok(Some(Record { stock: self.name("stock")?, index, year, value, se, place: self.place("value") }))
    }

    fn place(&self, column: &'static str) -> Place<'a> {
        Place { file: self.file, row: self.number, column }
    }

    fn cell(&self, column: &str) -> &'a str {
        self.columns
            .iter()
            .position(|title| *title == Some(column))
            .and_then(|at| self.cells.get(at))
            .unwrap_or_default()
    }

    fn name(&self, column: &'static str) -> Result<String> {
        match from_text(self.cell(column)) {
            "" => Err(self.place(column).refuse(format_args!("the cell is empty. Name the {column} in every row."))),
            name => Ok(name.into()),
        }
    }

    fn number(&self, column: &'static str) -> Result<Option<f64>> {
        let text = self.cell(column);
        let refuse = |complaint: &str| Err(self.place(column).refuse(format_args!("\"{text}\" {complaint}")));
        match text.parse::<f64>() {
            _ if text.is_empty() || text == "NA" => Ok(None),
            Ok(number) if number == 0.0 || MAGNITUDES.contains(&number) => Ok(Some(number)),
            Ok(number) if number < 0.0 => refuse("is negative. Correct it, or leave the cell empty if it is missing."),
            Ok(number) if number.is_finite() => refuse("is too large or too small to work with. Change its unit."),
            _ => refuse("is not a number. Write it as 1234.5, or leave the cell empty if it is missing."),
        }
    }
}

#[cfg(test)]
mod tests;
