//! Turns the rows of tables whose roles are known into single values.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::cells::{Cells, Place};
use super::faults::{Fault, Remedy, Result};
use super::naming::{Naming, Numbers};
use super::notes::Notes;
use super::record::{Kind, Record};
use super::{Purpose, Role, catch_rows, errors, exports, owners, species, timings, years};
use crate::data::Series;
use crate::data::table::numbers::{self, Cell};
use crate::data::table::words::{Meaning, meaning, squashed, subject};

pub(super) fn records<'a>(
    tables: &'a [Cells<'a>],
    stocks: &[Option<String>],
    left_out: &[Series],
    purpose: Purpose,
    notes: &mut Notes,
) -> Result<Vec<Record<'a>>> {
    let titled_stocks = species::names(tables);
    let mut records = Vec::new();
    for (table, stock) in
        tables.iter().zip(stocks).filter(|(table, _)| table.roles.iter().any(|role| role.is_numeric()))
    {
        if !table.has(Role::Year) {
            return Err(table
                .refuse("no column is the year. Title one \"year\", or give it that role.")
                .cured_by(Remedy::Role));
        }
        if stock.is_none() && !table.has(Role::Stock) && titled_stocks.is_empty() {
            return Err(table
                .refuse("it is not clear which stock this belongs to. Name its stock, or add a stock column.")
                .cured_by(Remedy::Name));
        }
        let mut rows = Rows::new(table, stock.as_deref(), left_out, purpose, notes);
        rows.naming.is_one_of_several_surveys = tables.iter().filter(|other| other.has(Role::Index)).count() > 1;
        rows.give_columns_to(&titled_stocks, notes);
        let mut own = rows.records(notes);
        exports::keep_newest_assessment(table, &mut own, notes);
        exports::keep_best_series(table, &mut own, notes);
        catch_rows::prefer_totals(table, &mut own, notes);
        let own = catch_rows::without_repeats(table, own, notes);
        if records.is_empty() { records = own } else { records.extend(own) }
    }
    let (needed, title) = if purpose == Purpose::Assessment { (Kind::Catch, "catch") } else { (Kind::Index, "index") };
    if !records.iter().any(|record| record.kind == needed) {
        let files = tables.first().map_or("The input", |table| &table.table.name);
        return Err(Fault::new(format!(
            "{files}: no {title} was found. A table needs a header with a column \"year\" and a column \"{title}\"; or set the roles of its columns, or add the table that has the {title}."
        )).cured_by(Remedy::Role));
    }
    Ok(records)
}

struct Rows<'a> {
    table: &'a Cells<'a>,
    stock: Option<Rc<str>>,
    numbers: Vec<Numbers>,
    stock_columns: Vec<usize>,
    series_columns: Vec<usize>,
    naming: Naming<'a>,
    has_one_catch: bool,
    purpose: Purpose,
    timing_column: Option<usize>,
    /// The columns in which Stock Synthesis marks a row that is not to be fitted, by a negative number.
    exclusion_columns: Vec<usize>,
    /// Stocks, in small letters, each with an index or as a whole.
    left_out: HashSet<(String, Option<String>)>,
}

impl<'a> Rows<'a> {
    fn new(
        table: &'a Cells<'a>,
        stock: Option<&str>,
        left_out: &[Series],
        purpose: Purpose,
        notes: &mut Notes,
    ) -> Self {
        let observed = table.columns(|role| role.is_observed() || role == Role::Catch);
        let mut pairs = Vec::new();
        let numbers = table.columns(Role::is_numeric).into_iter().filter_map(|column| {
            let mut named_by = column;
            if table.roles[column].is_error() && !observed.is_empty() {
                named_by =
                    errors::partner(table, column).filter(|partner| observed.contains(partner)).or_else(|| {
                        notes.add(format!(
                            "{}: left out, as the error of no index: {}.",
                            table.table.name,
                            table.names(&[column])
                        ));
                        None
                    })?;
                let is_plain = table.columns(Role::is_observed).len() == 1
                    && (table.roles[column] != Role::Se || table.roles[named_by] == Role::Value);
                if !is_plain && table.roles[named_by] != Role::Catch {
                    let what = if table.roles[column] == Role::Se { "the SE of ln" } else { "the error of" };
                    pairs.push(format!("{} is {what} {}", table.names(&[column]), table.names(&[named_by])));
                }
            }
            Some(Numbers { column, year: years::year_column(table, named_by)?, named_by, stock: None })
        });
        let numbers = numbers.collect();
        if !pairs.is_empty() {
            notes.add(format!("{}: {}.", table.table.name, pairs.join("; ")));
        }
        let mut series_columns = table.with_role(Role::Series);
        series_columns.sort_by_key(|&column| table.meanings[column] == Meaning::Season);
        let names_catch =
            (0..table.table.rows.len()).any(|row| squashed(&table.label(row, &series_columns)) == "catch");
        let exclusion_columns = series_columns.iter().copied().chain(table.titled("use")).chain(table.titled("fleet"));
        Self {
            exclusion_columns: exclusion_columns.filter(|column| table.profiles[*column].texts == 0).collect(),
            table,
            stock: stock.map(Rc::from),
            numbers,
            stock_columns: owners::stock_columns(table),
            series_columns,
            naming: Naming { table, names_catch, is_one_of_several_surveys: false },
            purpose,
            timing_column: table.with_role(Role::Timing).first().copied(),
            has_one_catch: table.with_role(Role::Catch).len() <= 1,
            left_out: left_out.iter().map(|series| (series.stock.to_lowercase(), series.index.clone())).collect(),
        }
    }

    /// Where stocks have a column each, every column of a table without a stock column goes to the stock that it names.
    fn give_columns_to(&mut self, stocks: &[&str], notes: &mut Notes) {
        let table = self.table;
        if stocks.is_empty() || table.has(Role::Stock) || (table.has(Role::Catch) && table.stock_catches.is_empty()) {
            return;
        }
        self.numbers.retain_mut(|numbers| {
            let title = table.title(numbers.named_by);
            let is_named = |stock: &&&str| [squashed(title), subject(title)].contains(&squashed(stock));
            numbers.stock = stocks.iter().find(is_named).map(|stock| Rc::from(*stock));
            if numbers.stock.is_none() {
                notes.add(format!(
                    "{}: {} is left out, since no catch has that title.",
                    table.table.name,
                    table.names(&[numbers.column])
                ));
            }
            numbers.stock.is_some()
        });
        self.stock.get_or_insert_default();
    }

    fn is_excluded(&self, row: usize, notes: &mut Notes) -> bool {
        let is_negative = |place: &Place| matches!(numbers::scan(place.text()), Cell::Number(..0.0, _));
        let mark = self.exclusion_columns.iter().map(|column| self.table.at(row, *column)).find(is_negative);
        let text = "the row is left out, since a negative number here marks one that is not to be fitted.";
        mark.inspect(|place| notes.at(*place, "excluded", || text.into())).is_some()
    }

    fn is_left_out(&self, stock: &str, index: Option<&str>) -> bool {
        !self.left_out.is_empty() && self.left_out.contains(&(stock.to_lowercase(), index.map(String::from)))
    }

    /// A faulty cell goes to the notes, so that all of them are found at once.
    fn records(&self, notes: &mut Notes) -> Vec<Record<'a>> {
        let table = self.table;
        let mut records = Vec::new();
        let mut known = HashMap::new();
        let mut stock = self.stock.clone().unwrap_or_default();
        for row in 0..table.table.rows.len() {
            // Rows of one stock share its name, to spare the memory.
            if let Some(name) =
                self.stock.is_none().then(|| table.label(row, &self.stock_columns)).filter(|name| *name != *stock)
            {
                stock = name.into();
            }
            if self.is_left_out(&stock, None) || self.is_remark(row, notes) || self.is_excluded(row, notes) {
                continue;
            }
            if let Err(fault) = table.check_width(row) {
                notes.refuse_row(fault.of_stock(&stock));
                continue;
            }
            let label = table.label(row, &self.series_columns);
            for numbers in &self.numbers {
                let place = table.at(row, numbers.column);
                let stock = numbers.stock.as_ref().unwrap_or(&stock);
                if numbers.stock.is_some() && self.is_left_out(stock, None) {
                    continue;
                }
                if self.cells_of(place).is_empty() {
                    self.note_missing_catch(place, numbers, &label, notes);
                    continue;
                }
                let named = known
                    .entry((label.clone(), numbers.column))
                    .or_insert_with(|| self.naming.series(&label, numbers, place, notes));
                let Some((kind, series)) = named.clone().filter(|(_, series)| !self.is_left_out(stock, Some(series)))
                else {
                    continue;
                };
                let is_of_catch = matches!(kind, Kind::Catch | Kind::CatchError(_));
                let owned = |fault: Fault| {
                    if is_of_catch { fault.of_stock(stock) } else { fault.of_stock(stock).of_index(&series) }
                };
                // Any number holds the place of a bad one, so that the checks of whole series can go on.
                let value = self.value(place, notes).map_err(|fault| notes.refuse(owned(fault))).unwrap_or(1.0);
                let when = table.at(row, numbers.year);
                let is_timed = !is_of_catch && self.purpose == Purpose::Assessment;
                let fraction = if is_timed { numbers::fraction_of_year(when.text()) } else { 0.0 };
                let given =
                    self.timing_column.filter(|_| is_timed).map(|at| timings::read(table.at(row, at), when, notes));
                let given = given.and_then(|it| it.map_err(|fault| notes.refuse(owned(fault))).ok().flatten());
                let timing = given.unwrap_or(fraction);
                match self
                    .check_labels(row, &label)
                    .and_then(|()| year(when, if fraction > 0.0 { timing } else { 0.0 }, notes))
                {
                    Ok((year, within_year)) => {
                        let stock = stock.clone();
                        records.push(Record { stock, kind, series, year, within_year, timing, value, place })
                    }
                    Err(fault) => notes.refuse_row(owned(fault)),
                }
            }
        }
        records
    }

    /// The cell, unless it is empty; then the parts that stand in for a catch.
    fn cells_of(&self, place: Place<'a>) -> Vec<Place<'a>> {
        let is_filled = |place: &Place| numbers::scan(place.text()) != Cell::Missing;
        let parts = self.table.parts.iter().filter(|_| self.table.roles[place.column] == Role::Catch);
        if is_filled(&place) {
            vec![place]
        } else {
            parts.map(|&column| Place { column, ..place }).filter(is_filled).collect()
        }
    }

    fn note_missing_catch(&self, place: Place, numbers: &Numbers, label: &str, notes: &mut Notes) {
        let role = self.table.roles[place.column];
        let is_catch =
            role == Role::Catch || (self.naming.names_catch && !role.is_error() && squashed(label) == "catch");
        if is_catch && self.has_one_catch && !self.table.at(place.row, numbers.year).text().is_empty() {
            notes.at(place, "no catch", || {
                "the catch is missing. The series runs from the first year that has one to the last.".into()
            });
        }
    }

    fn value(&self, place: Place<'a>, notes: &mut Notes) -> Result<f64> {
        let table = self.table;
        let mut value = 0.0;
        for cell in self.cells_of(place) {
            value += match numbers::scan(cell.text()) {
                // Unallocated removals are a correction, and may be negative.
                Cell::Number(part @ ..0.0, _) if cell.column != place.column && value + part >= 0.0 => part,
                _ => cell.number(notes)?.unwrap_or_default(),
            };
            if cell.column != place.column {
                notes.at(cell, "part", || {
                    format!("counts as catch, since {} is empty in this row.", table.names(&[place.column]))
                });
            }
        }
        let in_percent = table.roles[place.column] == Role::Cv
            && table.title(place.column).contains('%')
            && !place.text().contains('%');
        Ok(if in_percent { value / 100.0 } else { value })
    }

    fn check_labels(&self, row: usize, label: &str) -> Result<()> {
        let table = self.table;
        if let Some(&column) = self.stock_columns.iter().find(|&&column| table.at(row, column).text().is_empty()) {
            return Err(table.at(row, column).refuse("the cell is empty. Name the stock in every row."));
        }
        if let Some(&column) = self.series_columns.first().filter(|_| label.is_empty() && table.has(Role::Value)) {
            return Err(table.at(row, column).refuse("the cell is empty. Name the series in every row."));
        }
        Ok(())
    }

    /// A row of units, a total or a footnote.
    fn is_remark(&self, row: usize, notes: &mut Notes) -> bool {
        let Some(first) = self.numbers.first() else { return true };
        let place = self.table.at(row, first.year);
        if self.numbers.iter().any(|numbers| numbers::year(self.table.at(row, numbers.year).text()).is_some()) {
            return false;
        }
        if place
            .text()
            .strip_prefix('-')
            .and_then(numbers::year)
            .is_some_and(|(year, _)| year == 9999 || numbers::is_recent(year))
        {
            notes.at(place, "negative", || {
                "the row is left out, since a negative year marks one that is not to be fitted.".into()
            });
            return true;
        }
        let is_figure = |numbers: &Numbers| numbers::is_number(self.table.at(row, numbers.column).text());
        let is_sum = |cell: &str| {
            meaning(cell) == Meaning::Total || ["mean", "average", "promedio", "moyenne"].contains(&&*squashed(cell))
        };
        let cells = &self.table.table.rows[row].cells;
        if self.table.check_width(row).is_err() && cells.iter().any(|cell| super::cells::holds_a_row(cell)) {
            return false;
        }
        let is_remark = !self.numbers.iter().any(is_figure) || cells.iter().any(|cell| is_sum(cell));
        if is_remark && cells.iter().any(|cell| numbers::scan(cell) != Cell::Missing) {
            notes.at(place, "remark", || "the row has no year, and is left out as a remark or a total.".into());
        }
        is_remark
    }
}

fn year(place: Place, timing: f64, notes: &mut Notes) -> Result<(i32, bool)> {
    let text = place.text();
    if text == numbers::UNCALCULATED {
        return Err(place.uncalculated());
    }
    let Some((year, exact)) = numbers::year(text) else {
        return Err(place.refuse(format_args!("\"{text:.40}\" is not a year. Write it as 1981.")));
    };
    if timing > 0.0 {
        notes.at(place, "timing", || {
            format!("\"{text}\" times the index: it counts as taken {timing} of the way through {year}.")
        });
    } else if !exact {
        notes.at(place, "year", || format!("\"{text}\" counts as {year}: the model works in whole years."));
    }
    Ok((year, !exact))
}
