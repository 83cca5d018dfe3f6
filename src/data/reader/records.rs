//! Turns the rows of tables whose roles are known into single values.

use std::collections::HashMap;
use std::rc::Rc;

use super::cells::{Cells, Place};
use super::notes::Notes;
use super::{Purpose, Role, owners, pairing};
use crate::data::table::numbers::{self, Cell};
use crate::data::table::words::{Meaning, meaning, squashed, subject};
use crate::error::{Error, Result};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Catch,
    Index,
    Error(Role),
}

#[derive(Debug)]
pub(super) struct Record<'a> {
    pub stock: Rc<str>,
    pub kind: Kind,
    /// The index, or the fleet of a catch.
    pub series: Rc<str>,
    pub year: i32,
    /// Whether the year was only part of a date or a fraction.
    pub within_year: bool,
    pub value: f64,
    pub place: Place<'a>,
}

pub(super) fn of_tables<'a>(
    tables: &'a [Cells<'a>],
    stocks: &[Option<String>],
    purpose: Purpose,
    notes: &mut Notes,
) -> Result<Vec<Record<'a>>> {
    let mut records = Vec::new();
    for (table, stock) in
        tables.iter().zip(stocks).filter(|(table, _)| table.roles.iter().any(|role| role.is_numeric()))
    {
        if !table.has(Role::Year) {
            return Err(table.refuse("no column is the year. Title one \"year\", or give it that role."));
        }
        if stock.is_none() && !table.has(Role::Stock) {
            return Err(
                table.refuse("it is not clear which stock this belongs to. Name its stock, or add a stock column.")
            );
        }
        let own = Rows::new(table, stock.as_deref(), notes).records(notes)?;
        records.extend(without_repeated_catch(table, own, notes));
    }
    let (needed, title) = if purpose == Purpose::Assessment { (Kind::Catch, "catch") } else { (Kind::Index, "index") };
    if !records.iter().any(|record| record.kind == needed) {
        let files = tables.first().map_or("The input", |table| &table.table.name);
        return Err(Error::new(format!(
            "{files}: no {title} was found. A table needs a header with a column \"year\" and a column \"{title}\"; or set the roles of its columns, or add the table that has the {title}."
        )));
    }
    Ok(records)
}

/// A column of numbers, with those that it depends on.
struct Numbers {
    column: usize,
    year: usize,
    /// The column that names its series: itself, or for an error that of its index.
    named_by: usize,
}

struct Rows<'a> {
    table: &'a Cells<'a>,
    stock: Option<Rc<str>>,
    numbers: Vec<Numbers>,
    stock_columns: Vec<usize>,
    series_columns: Vec<usize>,
    /// Whether a series is called just `catch`, which makes every other one an index.
    names_catch: bool,
    has_one_catch: bool,
}

impl<'a> Rows<'a> {
    fn new(table: &'a Cells<'a>, stock: Option<&str>, notes: &mut Notes) -> Self {
        let observed = table.columns(Role::is_observed);
        let mut pairs = Vec::new();
        let numbers = table.columns(Role::is_numeric).into_iter().filter_map(|column| {
            let mut named_by = column;
            if table.roles[column].is_error() && !observed.is_empty() {
                named_by =
                    pairing::partner(table, column).filter(|partner| observed.contains(partner)).or_else(|| {
                        notes.add(format!(
                            "{}: left out, as the error of no index: {}.",
                            table.table.name,
                            table.names(&[column])
                        ));
                        None
                    })?;
                if observed.len() > 1 || (table.roles[column] == Role::Se && table.roles[named_by] != Role::Value) {
                    let what = if table.roles[column] == Role::Se { "the SE of ln" } else { "the error of" };
                    pairs.push(format!("{} is {what} {}", table.names(&[column]), table.names(&[named_by])));
                }
            }
            Some(Numbers { column, year: pairing::year_column(table, named_by)?, named_by })
        });
        let numbers = numbers.collect();
        if !pairs.is_empty() {
            notes.add(format!("{}: {}.", table.table.name, pairs.join("; ")));
        }
        let mut series_columns = table.with_role(Role::Series);
        series_columns.sort_by_key(|&column| table.meanings[column] == Meaning::Season);
        let names_catch =
            (0..table.table.rows.len()).any(|row| squashed(&table.label(row, &series_columns)) == "catch");
        Self {
            table,
            stock: stock.map(Rc::from),
            numbers,
            stock_columns: owners::stock_columns(table),
            series_columns,
            names_catch,
            has_one_catch: table.with_role(Role::Catch).len() <= 1,
        }
    }

    fn records(&self, notes: &mut Notes) -> Result<Vec<Record<'a>>> {
        let (table, mut records) = (self.table, Vec::new());
        let mut known = HashMap::new();
        for row in (0..table.table.rows.len()).filter(|&row| !self.is_remark(row, notes)).collect::<Vec<_>>() {
            table.check_width(row)?;
            let label = table.label(row, &self.series_columns);
            let stock = self.stock.clone().unwrap_or_else(|| table.label(row, &self.stock_columns).into());
            for numbers in &self.numbers {
                let place = table.at(row, numbers.column);
                let Some(value) = place.number(notes)? else {
                    let is_catch =
                        table.roles[numbers.column] == Role::Catch || (self.names_catch && squashed(&label) == "catch");
                    if is_catch
                        && !table.roles[numbers.column].is_error()
                        && !table.at(row, numbers.year).text().is_empty()
                        && self.has_one_catch
                    {
                        notes.at(place, "no catch", || {
                            "the catch is missing. The series runs from the first year that has one to the last.".into()
                        });
                    }
                    continue;
                };
                if let Some(&column) =
                    self.stock_columns.iter().find(|&&column| table.at(row, column).text().is_empty())
                {
                    return Err(table.at(row, column).refuse("the cell is empty. Name the stock in every row."));
                }
                if let Some(&column) =
                    self.series_columns.first().filter(|_| label.is_empty() && table.has(Role::Value))
                {
                    return Err(table.at(row, column).refuse("the cell is empty. Name the series in every row."));
                }
                let series = known
                    .entry((label.clone(), numbers.column))
                    .or_insert_with(|| self.series(&label, numbers, place, notes));
                let Some((kind, series)) = series.clone() else { continue };
                let (year, within_year) = year(table.at(row, numbers.year), notes)?;
                let in_percent = table.table.titles[numbers.column].contains('%') && !place.text().contains('%');
                let value = if in_percent && kind == Kind::Error(Role::Cv) { value / 100.0 } else { value };
                records.push(Record { stock: stock.clone(), kind, series, year, within_year, value, place });
            }
        }
        Ok(records)
    }

    /// A row of units, a total or a footnote.
    fn is_remark(&self, row: usize, notes: &mut Notes) -> bool {
        let Some(first) = self.numbers.first() else { return true };
        let place = self.table.at(row, first.year);
        if self.numbers.iter().any(|numbers| numbers::year(self.table.at(row, numbers.year).text()).is_some()) {
            return false;
        }
        let is_figure = |numbers: &Numbers| numbers::is_number(self.table.at(row, numbers.column).text());
        let is_sum = |cell: &String| {
            meaning(cell) == Meaning::Total || ["mean", "average", "promedio", "moyenne"].contains(&&*squashed(cell))
        };
        let cells = &self.table.table.rows[row].cells;
        let is_remark = !self.numbers.iter().any(is_figure) || cells.iter().any(is_sum);
        if is_remark && cells.iter().any(|cell| numbers::scan(cell) != Cell::Missing) {
            notes.at(place, "remark", || "the row has no year, and is left out as a remark or a total.".into());
        }
        is_remark
    }

    /// What a column holds in the rows with this label; `None` if it is of no use.
    fn series(&self, label: &str, numbers: &Numbers, place: Place, notes: &mut Notes) -> Option<(Kind, Rc<str>)> {
        let (table, role) = (self.table, self.table.roles[numbers.column]);
        let title = table.table.column_name(numbers.named_by);
        let is_catch = match table.roles[numbers.named_by] {
            Role::Value if self.names_catch => squashed(label) == "catch",
            Role::Value => meaning(label) == Meaning::Catch || squashed(label) == "discards",
            role => role == Role::Catch,
        };
        if is_catch {
            return (!role.is_error())
                .then(|| (Kind::Catch, format!("{} {title}", label.trim_end_matches('.')).into()));
        }
        if table.roles[numbers.named_by] == Role::Value && is_no_index(label) {
            notes.at(place, "series", || {
                format!("the series \"{label}\" is left out, as neither the catch nor an index.")
            });
            return None;
        }
        let like = table.columns(|other| {
            if table.roles[numbers.named_by].is_error() { other.is_error() } else { other.is_observed() }
        });
        let name = match label {
            "" if table.roles[numbers.named_by].is_error() && subject(&title).is_empty() => String::new(),
            "" => index_name(table, numbers.named_by),
            _ if like.len() == 1 => label.into(),
            _ => format!("{label} {}", index_name(table, numbers.named_by)),
        };
        // The long table must read back as it was written.
        let name = if is_no_index(&name) { name + " index" } else { name };
        Some((if role.is_error() { Kind::Error(role) } else { Kind::Index }, name.into()))
    }
}

fn is_no_index(name: &str) -> bool {
    ["catch", "landings", "discards", "effort", "esfuerzo"].contains(&&*squashed(name))
}

/// The title; in small letters if it is only a common word, and with its column's letter if it is there twice.
fn index_name(table: &Cells, column: usize) -> String {
    let title = table.table.column_name(column);
    let common = Some(squashed(&title)).filter(|word| ["cpue", "index", "survey", "bt", "value"].contains(&&**word));
    let twice = table.table.titles[..column].iter().any(|other| other.eq_ignore_ascii_case(&title));
    let name = common.unwrap_or(title);
    if twice { format!("{name} ({})", crate::data::table::letters(column)) } else { name }
}

fn year(place: Place, notes: &mut Notes) -> Result<(i32, bool)> {
    let text = place.text();
    let Some((year, exact)) = numbers::year(text) else {
        return Err(place.refuse(format_args!("\"{text:.40}\" is not a year. Write it as 1981.")));
    };
    if !exact {
        notes.at(place, "year", || format!("\"{text}\" counts as {year}: the model works in whole years."));
    }
    Ok((year, !exact))
}

/// With a row for each survey, a table repeats the year's catch; with a row for each fleet, it has parts to be summed.
fn without_repeated_catch<'a>(table: &Cells, mut records: Vec<Record<'a>>, notes: &mut Notes) -> Vec<Record<'a>> {
    let key = |record: &Record| (record.stock.clone(), record.year, record.place.column);
    let mut first: HashMap<_, (Rc<str>, f64)> = HashMap::new();
    let (mut parted, mut all_equal) = (false, true);
    for record in records.iter().filter(|record| record.kind == Kind::Catch && table.has(Role::Series)) {
        let (series, value) = first.entry(key(record)).or_insert((record.series.clone(), record.value));
        parted |= *series != record.series;
        all_equal &= *value == record.value;
    }
    let (name, series) = (&table.table.name, table.names(&table.with_role(Role::Series)));
    if parted && all_equal && table.has(Role::Index) {
        notes.add(format!("{name}: a year's catch is the same for every {series}, and is counted once."));
        records.retain(|record| record.kind != Kind::Catch || first[&key(record)].0 == record.series);
    } else if parted {
        notes.add(format!("{name}: a year's catch is the sum over every {series}."));
    }
    records
}
