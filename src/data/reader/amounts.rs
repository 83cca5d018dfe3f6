//! A cell as an amount, or why it is none.

use super::cells::Place;
use super::faults::{Fault, Remedy, Result};
use super::notes::Notes;
use crate::data::dataset::MAGNITUDES;
use crate::data::table::numbers::{self, Cell, Decimal, UNCALCULATED};

impl Place<'_> {
    /// A number that is not negative; `None` where it is missing.
    pub(crate) fn number(self, notes: &mut Notes) -> Result<Option<f64>> {
        let text = self.text();
        let refuse = |complaint: &str| Err(self.refuse(format_args!("\"{text:.40}\" {complaint}")));
        let number = match numbers::scan(text) {
            Cell::Missing => return Ok(None),
            Cell::Text if text == UNCALCULATED => return Err(self.uncalculated()),
            Cell::Text => {
                return refuse("is not a number. Write it as 1234.5, or leave the cell empty if it is missing.");
            }
            Cell::Number(number, _) => number,
            Cell::Ambiguous { point, comma } => {
                let Some(mark) = self.table.decimal_mark(self.column, text) else {
                    return refuse(&format!(
                        "may be {point} or {comma}. Say whether the decimal mark is a point or a comma, or save the numbers without thousands separators."
                    )).map_err(|fault: Fault| fault.cured_by(Remedy::Decimal));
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
