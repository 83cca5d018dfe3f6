//! Decides what a column of numbers holds, and what its series is called.

use std::rc::Rc;

use super::cells::{Cells, Place};
use super::notes::Notes;
use super::record::Kind;
use super::{Role, errors};
use crate::data::table::vocabulary::NO_INDEX;
use crate::data::table::words::{Meaning, has_word, is_in, meaning, names_effort, squashed, stock_in, subject};

/// A column of numbers, with those that it depends on.
pub(super) struct Numbers {
    pub column: usize,
    pub year: usize,
    /// The column that names its series: itself, or for an error that of its index.
    pub named_by: usize,
    /// The stock, where its title names one.
    pub stock: Option<Rc<str>>,
}

pub(super) struct Naming<'a> {
    pub table: &'a Cells<'a>,
    /// Whether a series is called just `catch`, which makes every other one an index.
    pub names_catch: bool,
    pub is_one_of_several_surveys: bool,
}

/// What a column holds under a label, and what that series is called.
type Named = Option<(Kind, Rc<str>)>;

impl Naming<'_> {
    /// What a column holds in the rows with this label; `None` if it is of no use.
    pub(super) fn series(&self, label: &str, numbers: &Numbers, place: Place, notes: &mut Notes) -> Named {
        let table = self.table;
        let role = self.table.roles[numbers.column];
        let title = table.table.column_name(numbers.named_by);
        let exported =
            table.export.filter(|_| table.roles[numbers.named_by] == Role::Value).map(|export| export.rank(label));
        let is_catch = match table.roles[numbers.named_by] {
            _ if exported.is_some() => matches!(exported, Some(Some((Kind::Catch, _)))),
            Role::Value if self.names_catch => squashed(label) == "catch",
            Role::Value => meaning(label) == Meaning::Catch || squashed(label) == "discards",
            role => role == Role::Catch,
        };
        let fleet = format!("{} {}", label.trim_end_matches('.'), numbers.named_by);
        if is_catch {
            return Some((if role.is_error() { Kind::CatchError(role) } else { Kind::Catch }, fleet.into()));
        }
        if role.is_error() && errors::is_of_catch(table, numbers.column) {
            return Some((Kind::CatchError(role), "".into()));
        }
        let is_effort = matches!(exported, Some(Some((Kind::Effort, _)))) || (role == Role::Value && is_effort(label));
        if role == Role::Effort || (is_effort && !role.is_error()) {
            return Some((
                Kind::Effort,
                if role == Role::Effort { format!("{label} {title}").trim().into() } else { label.into() },
            ));
        }
        if table.roles[numbers.named_by] == Role::Value && (is_no_index(label) || exported == Some(None)) {
            notes.at(place, "series", || {
                format!("the series \"{label}\" is left out, as neither the catch nor an index.")
            });
            return None;
        }
        let like = table.columns(|other| {
            if table.roles[numbers.named_by].is_error() { other.is_error() } else { other.is_observed() }
        });
        let name = match label {
            "" if numbers.stock.is_some() => index_of_table(table, self.is_one_of_several_surveys),
            "" if table.indices_by_position.contains_key(&numbers.column) => {
                table.indices_by_position[&numbers.column].clone()
            }
            "" if table.roles[numbers.named_by].is_error() && subject(&title).is_empty() => String::new(),
            "" => table.index_name(numbers.named_by),
            _ if like.len() == 1 => label.into(),
            _ => format!("{label} {}", table.index_name(numbers.named_by)),
        };
        // The long table must read back as it was written.
        let name = if is_no_index(&name) || self::is_effort(&name) { name + " index" } else { name };
        Some((if role.is_error() { Kind::Error(role) } else { Kind::Index }, name.into()))
    }
}

/// Names the index of a table with a column for each stock, which its table of errors must name alike.
fn index_of_table(table: &Cells, is_one_of_several: bool) -> String {
    let survey = table.table.labels.first().filter(|_| is_one_of_several).map(|label| stock_in(label));
    survey.filter(|name| !name.is_empty()).unwrap_or_else(|| "index".into())
}

fn is_effort(series: &str) -> bool {
    meaning(series) == Meaning::Effort && names_effort(series) && !has_word(series, "index")
}

fn is_no_index(name: &str) -> bool {
    is_in(NO_INDEX, &squashed(name))
}
