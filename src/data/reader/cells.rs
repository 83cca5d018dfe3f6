//! A table's cells as names, years and numbers, with their places for messages.

use std::fmt;

use super::notes::Notes;
use super::{Role, Source};
use crate::data::csv_text::from_text;
use crate::data::dataset::MAGNITUDES;
use crate::data::table::Table;
use crate::data::table::numbers::{self, Cell, Decimal};
use crate::data::table::words::{Meaning, meaning};
use crate::error::{Error, Result};

/// What a column holds, whatever its title says.
#[derive(Debug, Clone, Default)]
pub(super) struct Profile {
    pub numbers: usize,
    pub texts: usize,
    /// Cells that could be calendar years.
    pub years: usize,
    pub median: f64,
    /// Whether any number proves a decimal point, and a decimal comma.
    marks: [bool; 2],
    has_whole_numbers: bool,
}

impl Profile {
    fn new(table: &Table, column: usize) -> Self {
        let (mut profile, mut values) = (Self::default(), Vec::new());
        for text in table.rows.iter().map(|row| row.cell(column)) {
            match numbers::scan(text) {
                Cell::Missing => continue,
                Cell::Text => profile.texts += 1,
                Cell::Ambiguous { point, .. } => values.push(point),
                Cell::Number(value, mark) => {
                    values.push(value);
                    mark.into_iter().for_each(|mark| profile.marks[mark as usize] = true);
                    profile.has_whole_numbers |= mark.is_none() && value >= 10.0;
                }
            }
            profile.years += usize::from(numbers::year(text).is_some_and(|(year, _)| numbers::is_recent(year)));
        }
        profile.numbers = values.len();
        if !values.is_empty() {
            profile.median = *values.select_nth_unstable_by(profile.numbers / 2, f64::total_cmp).1;
        }
        profile
    }

    /// A few stray words do not make a column of numbers text: they are pointed out later.
    pub(super) fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers >= self.texts
    }

    pub(super) fn is_empty(&self) -> bool {
        self.numbers + self.texts == 0
    }
}

#[derive(Debug)]
pub(super) struct Cells<'a> {
    pub position: usize,
    pub source: &'a Source,
    pub table: &'a Table,
    pub meanings: Vec<Meaning>,
    pub profiles: Vec<Profile>,
    pub roles: Vec<Role>,
    decimal: Option<Decimal>,
}

impl<'a> Cells<'a> {
    pub(super) fn new(position: usize, source: &'a Source, decimal: Option<Decimal>) -> Self {
        let table = &source.table;
        let columns = 0..table.titles.len();
        Self {
            position,
            source,
            table,
            meanings: table.titles.iter().map(|title| meaning(title)).collect(),
            profiles: columns.clone().map(|column| Profile::new(table, column)).collect(),
            roles: columns.map(|column| source.roles.get(&column).copied().unwrap_or(Role::Ignore)).collect(),
            decimal,
        }
    }

    pub(super) fn columns(&self, wanted: impl Fn(Role) -> bool) -> Vec<usize> {
        (0..self.roles.len()).filter(|&column| wanted(self.roles[column])).collect()
    }

    pub(super) fn with_role(&self, role: Role) -> Vec<usize> {
        self.columns(|other| other == role)
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.roles.contains(&role)
    }

    /// Columns that hold anything and have no role yet, from the user or from a guess.
    pub(super) fn open(&self) -> Vec<usize> {
        let is_open = |column: &usize| !self.source.roles.contains_key(column) && !self.profiles[*column].is_empty();
        self.with_role(Role::Ignore).into_iter().filter(is_open).collect()
    }

    pub(super) fn names(&self, columns: &[usize]) -> String {
        super::notes::listed(columns.iter().map(|&column| self.table.column_name(column)))
    }

    pub(super) fn at(&self, row: usize, column: usize) -> Place<'_> {
        Place { table: self, row, column }
    }

    pub(super) fn refuse(&self, complaint: impl fmt::Display) -> Error {
        Error::new(format!("{}: {complaint}", self.table.name))
    }

    /// The cells of some columns joined into one name.
    pub(super) fn label(&self, row: usize, columns: &[usize]) -> String {
        let cells = columns.iter().map(|&column| from_text(self.table.rows[row].cell(column)));
        cells.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    }

    /// A row with too many or too few cells has its numbers under the wrong titles.
    pub(super) fn check_width(&self, row: usize) -> Result<()> {
        let (cells, width) = (&self.table.rows[row].cells, self.table.header_width);
        let sparse = |column: usize| 2 * self.profiles[column].numbers < self.table.rows.len();
        let is_stray = |column: &usize| {
            let spilled = self.table.delimiter == Some(',') && self.table.titles[*column].is_empty() && sparse(*column);
            numbers::is_number(&cells[*column]) && self.roles[*column] == Role::Ignore && (*column >= width || spilled)
        };
        match (self.table.delimiter, (1..cells.len().min(self.roles.len())).find(is_stray)) {
            _ if width == 0 => Ok(()),
            (Some(' '), _) if cells.len() != width => Err(self.at(row, 0).refuse(format_args!(
                "the row has {} cells and the header {width}. Write NA where a value is missing, and put names with spaces in quotes.",
                cells.len()
            ))),
            (Some(_), Some(column)) => Err(self.at(row, column).refuse(
                "the row has more cells than the header has titles. Write numbers as 1234.5, and put names with commas in quotes.",
            )),
            _ => Ok(()),
        }
    }

    /// The decimal mark as the user, the column or else the table has it.
    fn decimal_mark(&self, column: usize, text: &str) -> Option<Decimal> {
        let in_use = self.profiles.iter().zip(&self.roles).filter(|(_, role)| role.is_numeric());
        let own = &self.profiles[column];
        let marks = if own.marks == [false; 2] {
            in_use.fold([false; 2], |all, (profile, _)| [all[0] | profile.marks[0], all[1] | profile.marks[1]])
        } else {
            own.marks
        };
        // Beside 950, or between semicolons, 1.234 may well be a thousand and more.
        let plain = match self.table.delimiter {
            Some(',') => true,
            Some(';') => false,
            _ => !own.has_whole_numbers,
        };
        self.decimal.or(match marks {
            [true, false] => Some(Decimal::Point),
            [false, true] => Some(Decimal::Comma),
            [false, false] if plain && text.contains('.') => Some(Decimal::Point),
            _ => None,
        })
    }
}

/// Where a value stands in the user's file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place<'a> {
    pub table: &'a Cells<'a>,
    pub row: usize,
    pub column: usize,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let table = self.table.table;
        write!(f, "{}, row {}, column \"{}\"", table.name, table.rows[self.row].number, table.column_name(self.column))
    }
}

impl<'a> Place<'a> {
    pub(super) fn refuse(self, complaint: impl fmt::Display) -> Error {
        Error::in_cell([self.table.position, self.row, self.column], format!("{self}: {complaint}"))
    }

    pub(super) fn text(self) -> &'a str {
        self.table.table.rows[self.row].cell(self.column)
    }

    /// A number that is not negative; `None` where it is missing.
    pub(super) fn number(self, notes: &mut Notes) -> Result<Option<f64>> {
        let text = self.text();
        let refuse = |complaint: &str| Err(self.refuse(format_args!("\"{text:.40}\" {complaint}")));
        let number = match numbers::scan(text) {
            Cell::Missing => return Ok(None),
            Cell::Text => {
                return refuse("is not a number. Write it as 1234.5, or leave the cell empty if it is missing.");
            }
            Cell::Number(number, _) => number,
            Cell::Ambiguous { point, comma } => {
                let Some(mark) = self.table.decimal_mark(self.column, text) else {
                    return refuse(&format!(
                        "may be {point} or {comma}. Say whether the decimal mark is a point or a comma, or save the numbers without thousands separators."
                    ));
                };
                let number = if mark == Decimal::Point { point } else { comma };
                if number.abs() >= 1000.0 && self.table.decimal.is_none() {
                    notes.at(self, "thousands", || {
                        format!("\"{text}\" is read as {number}, as the table's other numbers suggest.")
                    });
                }
                number
            }
        };
        match number {
            _ if number == 0.0 || MAGNITUDES.contains(&number) => Ok(Some(number.abs())),
            ..0.0 => refuse("is negative. Correct it, or leave the cell empty if it is missing."),
            _ => refuse("is too large or too small to work with. Change its unit."),
        }
    }
}
