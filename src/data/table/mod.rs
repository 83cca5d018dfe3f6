//! From a file's bytes to tables of text cells, whatever their meaning.

mod blocks;
mod decode;
mod delimited;
pub(crate) mod numbers;
pub(crate) mod words;
pub(crate) mod workbook;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};

/// Of a file, and of what a workbook or a link unpacks to.
pub(crate) const MOST_BYTES: usize = 20_000_000;
const MOST_COLUMNS: usize = 1000;

/// A row that holds anything. Its cells are trimmed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Row {
    /// As an editor or a spreadsheet counts.
    pub number: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub(crate) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }
}

/// A text file, or one sheet of a workbook.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Sheet {
    /// Empty for a text file.
    pub name: String,
    pub rows: Vec<Row>,
}

/// Rows under one header. A sheet may hold several.
#[derive(Debug, Clone)]
pub(crate) struct Table {
    /// Stands for the table in messages.
    pub name: String,
    /// What may tell its stock and its kind, the nearest first: a caption, the sheet's name, the file's.
    pub labels: Vec<String>,
    /// `None` in a workbook; a space stands for any run of white space.
    pub delimiter: Option<char>,
    /// One for each column; empty where the header is.
    pub titles: Vec<String>,
    /// How many cells the header has; 0 where there is none.
    pub header_width: usize,
    pub rows: Vec<Row>,
    pub notes: Vec<String>,
}

impl Table {
    /// The title, or the spreadsheet's letter for an untitled column.
    pub(crate) fn column_name(&self, column: usize) -> String {
        if self.titles[column].is_empty() { letters(column) } else { self.titles[column].clone() }
    }
}

pub(crate) fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.into() } else { format!("{}{last}", letters(column / 26 - 1)) }
}

pub(crate) fn check_size(file: &str, bytes: usize) -> Result<()> {
    if bytes > MOST_BYTES {
        return Err(Error::new(format!("{file} holds more than 20 MB. Save only the tables that the fit needs.")));
    }
    Ok(())
}

pub(crate) fn from_text(file: &str, bytes: &[u8]) -> Result<Vec<Table>> {
    check_size(file, bytes.len())?;
    let (text, note) = decode::decode(file, bytes)?;
    let (delimiter, rows) = delimited::split(file, &text)?;
    let mut tables = tables(file, Some(delimiter), vec![Sheet { name: String::new(), rows }])?;
    tables[0].notes.extend(note);
    Ok(tables)
}

pub(crate) fn from_sheets(file: &str, sheets: Vec<Sheet>) -> Result<Vec<Table>> {
    tables(file, None, sheets)
}

/// At least one table.
fn tables(file: &str, delimiter: Option<char>, mut sheets: Vec<Sheet>) -> Result<Vec<Table>> {
    const MOST_TABLES: usize = 500;
    let base = file.rsplit(['/', '\\']).next().unwrap_or(file);
    let stem = base.rsplit_once('.').map_or(base, |(stem, _)| stem);
    sheets.retain(|sheet| !sheet.rows.is_empty());
    let (several, mut tables) = (sheets.len() > 1, Vec::new());
    for Sheet { name, rows } in sheets {
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        if width > MOST_COLUMNS || width * rows.len() > MOST_BYTES {
            return Err(Error::new(format!("{file} has too many columns. Save only those that the fit needs.")));
        }
        let blank = Table {
            name: if several { format!("{file} [{name}]") } else { file.into() },
            labels: several.then_some(name).into_iter().chain([stem.into()]).collect(),
            delimiter,
            titles: Vec::new(),
            header_width: 0,
            rows: Vec::new(),
            notes: Vec::new(),
        };
        tables.extend(blocks::split(&blank, rows)?);
    }
    match tables.len() {
        0 => Err(Error::new(format!(
            "{file} has no data. It needs a header, such as year,catch,cpue, and rows of numbers below it."
        ))),
        1..=MOST_TABLES => Ok(tables),
        _ => Err(Error::new(format!("{file} holds over {MOST_TABLES} tables. Join them in one, with a stock column."))),
    }
}
