//! The one reader behind the page and the command line: tables to data, with a note for every guess.

mod amounts;
mod assemble;
mod catch_rows;
mod catch_series;
mod catches;
pub(crate) mod cells;
mod effort;
mod errors;
mod evidence;
mod exports;
pub(crate) mod faults;
mod filling;
mod guess;
mod indices;
mod kinds;
mod labels;
mod naming;
pub(crate) mod notes;
mod owners;
mod record;
mod remarks;
mod roles;
mod rows;
mod series;
mod source;
mod species;
#[cfg(test)]
mod tests;
mod timings;
mod twins;
mod years;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::table::numbers::Decimal;
use super::table::{self, Table, workbook};
use super::{Dataset, Series};
use crate::error::{Error, Result};
use cells::Cells;
pub(crate) use faults::{Fault, Remedy};
pub(crate) use filling::Filling;
use notes::Notes;
pub(crate) use notes::{Answer, Note};
pub(crate) use remarks::Remarks;
pub(crate) use roles::Role;
pub(crate) use source::{Purpose, Source};

#[derive(Debug, Clone, Default)]
pub(crate) struct Reader {
    pub sources: Vec<Source>,
    /// Settles numbers such as `1,234`.
    pub decimal: Option<Decimal>,
    /// Stocks and indices that are neither read nor checked.
    pub left_out: Vec<Series>,
    /// What to call a stock that nothing names, if not "Stock".
    pub unnamed: Option<String>,
    pub filling: Filling,
    /// The only years that are read.
    pub period: Option<RangeInclusive<i32>>,
}

/// What was understood, as far as the reader got.
#[derive(Debug)]
pub(crate) struct Reading<Data> {
    pub roles: Vec<Vec<Role>>,
    /// The stock of each table without a stock column.
    pub stocks: Vec<Option<String>>,
    /// Whether leaving out one stock would leave any.
    pub has_several_stocks: bool,
    /// Whether any stock lacks a catch in a year between two others, or in one that an index needs.
    pub lacks_catches: bool,
    pub notes: Vec<Note>,
    pub remarks: Remarks,
    /// The data, or at least one fault.
    pub data: std::result::Result<Data, Vec<Fault>>,
}

impl<Data> Reading<Data> {
    pub(crate) fn new(
        tables: Vec<Cells>,
        stocks: Vec<Option<String>>,
        notes: Notes,
        data: faults::Result<Data>,
    ) -> Self {
        let lacks_catches = notes.lacks_catches;
        let (notes, faults) = notes.into_lists();
        // A fault of the whole may only follow from those of its cells.
        let data = if faults.is_empty() { data.map_err(|fault| vec![fault]) } else { Err(faults) };
        let has_several_stocks = owners::are_several(&tables, &stocks) || species::names(&tables).len() > 1;
        let shown = |mut table: Cells| {
            table.give(&table.stock_catches.clone(), Role::StockCatch);
            table.roles
        };
        let roles = tables.into_iter().map(shown).collect();
        Self { roles, stocks, has_several_stocks, lacks_catches, notes, remarks: Remarks::default(), data }
    }

    pub(crate) fn into_result(self) -> Result<(Data, Vec<String>)> {
        let data = self.data.map_err(|mut faults| Error::from(faults.swap_remove(0)))?;
        Ok((data, self.notes.into_iter().map(|note| note.text).collect()))
    }
}

impl Reader {
    pub(crate) fn add_tables(&mut self, tables: Vec<Table>) {
        self.sources.extend(tables.into_iter().map(|table| Source {
            stock: table.stock.clone(),
            table,
            roles: BTreeMap::new(),
        }));
    }

    pub(crate) fn add_file(&mut self, file: &str, bytes: &[u8]) -> Result<()> {
        let tables = if workbook::is_workbook(bytes) {
            let sheets = std::panic::catch_unwind(|| workbook::sheets(file, bytes));
            table::from_sheets(file, sheets.unwrap_or_else(|_| Err(workbook::damaged(file)))?)?
        } else {
            table::from_text(file, bytes)?
        };
        self.add_tables(tables);
        Ok(())
    }

    pub(crate) fn of_files<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Result<Self> {
        let mut reader = Self::default();
        files.into_iter().try_for_each(|(name, bytes)| reader.add_file(name, bytes))?;
        Ok(reader)
    }

    /// Reads text alone, so that the page need not load the workbook reader.
    pub(crate) fn of_text(name: &str, text: &str) -> Result<Self> {
        let mut reader = Self::default();
        reader.add_tables(table::from_text(name, text.as_bytes())?);
        Ok(reader)
    }

    pub(crate) fn cells(&self, notes: &mut Notes) -> Vec<Cells<'_>> {
        self.sources.iter().flat_map(|source| &source.table.notes).for_each(|note| notes.add(note.clone()));
        self.sources.iter().flat_map(|source| &source.table.guess).for_each(|guess| notes.warn(guess.clone()));
        self.sources.iter().enumerate().map(|(at, source)| Cells::new(at, source, self.decimal)).collect()
    }

    pub(crate) fn read(&self, purpose: Purpose) -> Reading<Dataset> {
        let mut notes = Notes::default();
        let mut tables = self.cells(&mut notes);
        guess::assign_roles(&mut tables, purpose, &mut notes);
        let stocks = owners::stocks(&tables, self.unnamed.as_deref().unwrap_or("Stock"));
        let data = rows::records(&tables, &stocks, &self.left_out, purpose, &mut notes).and_then(|mut records| {
            if let Some(period) =
                self.period.as_ref().filter(|it| records.iter().any(|record| it.contains(&record.year)))
            {
                records.retain(|record| period.contains(&record.year));
            }
            twins::join(&mut records, &mut notes);
            assemble::assemble(&records, purpose, &self.filling, &mut notes)
        });
        let remarks = data.as_ref().map(|data| Remarks::new(&tables, &stocks, &data.stocks)).unwrap_or_default();
        Reading { remarks, ..Reading::new(tables, stocks, notes, data) }
    }
}

impl Dataset {
    /// Reads one table of text, in any layout that [`Dataset::from_files`] knows, and drops the notes.
    ///
    /// # Errors
    /// If the table is malformed; the message gives the row, the column and the cure.
    pub fn from_csv(name: &str, text: &str) -> Result<Self> {
        Ok(Self::from_files([(name, text.as_bytes())])?.0)
    }

    /// Reads CSV, TSV, text, xlsx, xls and ods files, given by name and content. The notes say what was guessed or left out.
    ///
    /// # Errors
    /// If a table is malformed; the message gives the file, the row, the column and the cure.
    pub fn from_files<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Result<(Self, Vec<String>)> {
        Reader::of_files(files)?.read(Purpose::Assessment).into_result()
    }

    /// Reads indices to be combined, as [`Dataset::from_files`] does. No catch is needed, and zeros are kept.
    ///
    /// # Errors
    /// If a table is malformed; the message gives the file, the row, the column and the cure.
    pub fn indices_from_files<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Result<(Self, Vec<String>)> {
        Reader::of_files(files)?.read(Purpose::Combining).into_result()
    }
}
