//! The one reader behind the page and the command line: tables to data, with a note for every guess.

mod assemble;
mod cells;
mod guess;
mod netting;
mod notes;
mod owners;
mod pairing;
mod records;
mod roles;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::table::numbers::Decimal;
use super::table::{self, Table, workbook};
use super::{Dataset, Netting};
use crate::error::Result;
use cells::Cells;
use notes::Notes;
pub(crate) use roles::Role;

/// What the tables are read for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Purpose {
    Assessment,
    /// Indices alone, zeros included.
    Combining,
    Gillnet,
}

/// A table with what the user has said about it.
#[derive(Debug, Clone)]
pub(crate) struct Source {
    pub table: Table,
    pub roles: BTreeMap<usize, Role>,
    /// The stock of a table that has no column for it.
    pub stock: Option<String>,
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Reader {
    pub sources: Vec<Source>,
    /// Settles numbers such as `1,234`.
    pub decimal: Option<Decimal>,
}

/// What was understood, as far as the reader got.
#[derive(Debug)]
pub(crate) struct Reading<Data> {
    pub roles: Vec<Vec<Role>>,
    /// For each table without a stock column, its stock.
    pub stocks: Vec<Option<String>>,
    pub notes: Vec<String>,
    pub data: Result<Data>,
}

impl<Data> Reading<Data> {
    fn into_result(self) -> Result<(Data, Vec<String>)> {
        Ok((self.data?, self.notes))
    }
}

impl Reader {
    pub(crate) fn add_tables(&mut self, tables: Vec<Table>) {
        self.sources.extend(tables.into_iter().map(|table| Source { table, roles: BTreeMap::new(), stock: None }));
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

    fn cells(&self, notes: &mut Notes) -> Vec<Cells<'_>> {
        self.sources.iter().flat_map(|source| &source.table.notes).for_each(|note| notes.add(note.clone()));
        self.sources.iter().enumerate().map(|(at, source)| Cells::new(at, source, self.decimal)).collect()
    }

    pub(crate) fn read(&self, purpose: Purpose) -> Reading<Dataset> {
        let mut notes = Notes::default();
        let mut tables = self.cells(&mut notes);
        guess::assign_roles(&mut tables, purpose, &mut notes);
        let stocks = owners::stocks(&tables);
        let data = records::of_tables(&tables, &stocks, purpose, &mut notes)
            .and_then(|records| assemble::assemble(&records, purpose, &mut notes));
        Reading { roles: tables.into_iter().map(|table| table.roles).collect(), stocks, notes: notes.into_list(), data }
    }

    pub(crate) fn read_netting(&self) -> Reading<Netting> {
        let mut notes = Notes::default();
        let mut tables = self.cells(&mut notes);
        tables.iter_mut().for_each(|table| netting::assign_roles(table, &mut notes));
        let data = netting::read(&tables, &mut notes);
        let roles: Vec<_> = tables.into_iter().map(|table| table.roles).collect();
        Reading { stocks: vec![None; roles.len()], roles, notes: notes.into_list(), data }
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

    /// Reads CSV, TSV, text and xlsx files, given by name and content. The notes say what was guessed or left out.
    ///
    /// # Errors
    /// If a table is malformed; the message gives the file, the row, the column and the cure.
    pub fn from_files<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Result<(Self, Vec<String>)> {
        Reader::of_files(files)?.read(Purpose::Assessment).into_result()
    }

    /// As [`Dataset::from_files`], for indices to be combined: no catch is needed, and zeros are kept.
    ///
    /// # Errors
    /// As there.
    pub fn indices_from_files<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Result<(Self, Vec<String>)> {
        Reader::of_files(files)?.read(Purpose::Combining).into_result()
    }
}

impl Netting {
    /// As [`Dataset::from_files`], for tables with the columns `unit,lake,year,length,marked,recaptured,unmarked`.
    ///
    /// # Errors
    /// As there, and if more fish are recaptured than were marked.
    pub fn from_files<'a>(files: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Result<(Self, Vec<String>)> {
        Reader::of_files(files)?.read_netting().into_result()
    }
}
