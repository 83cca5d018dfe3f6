//! The columns that name a row's stock and its series.

use std::collections::HashSet;

use super::cells::Cells;
use super::notes::{Answer, Notes};
use super::{Role, evidence};
use crate::data::table::numbers;
use crate::data::table::vocabulary::SURVEY_TITLES;
use crate::data::table::words::{self, Meaning, is_in, squashed};

pub(super) fn find(table: &mut Cells, regions_are_stocks: bool) {
    let text: Vec<usize> = table.open().into_iter().filter(|&column| !table.profiles[column].is_numeric()).collect();
    let first = |meaning| table.meant(table.open(), &[meaning]).first().copied();
    let region = table.meant(text.clone(), &[Meaning::Region]).first().copied().filter(|_| regions_are_stocks);
    let mut stock: Vec<usize> = match first(Meaning::Stock) {
        Some(stock) => vec![stock],
        None => first(Meaning::Species).into_iter().chain(region).collect(),
    };
    if stock.is_empty() {
        // A name written beside every row, under no title.
        let rows = &table.table.rows;
        let is_constant = |column: usize| rows.iter().all(|row| row.cell(column) == rows[0].cell(column));
        stock.extend(text.iter().find(|&&column| table.table.titles[column].is_empty() && is_constant(column)));
    }
    if !table.has(Role::Stock) && table.source.stock.is_none() {
        table.give(&stock, Role::Stock);
    }
    let names_survey =
        |column: &usize| table.profiles[*column].numbers == 0 && words::words(&table.table.titles[*column]).len() <= 2;
    let mut series = table.meant(text.into_iter().filter(names_survey).collect(), &[Meaning::Index]);
    series.retain(|&column| is_in(SURVEY_TITLES, &squashed(&table.table.titles[column])));
    series.extend(table.meant(table.open(), &[Meaning::Series]).into_iter().filter(|&column| is_label(table, column)));
    series.extend(coded_survey(table));
    table.give(&series, Role::Series);
}

/// `Fleet` may name each row's fleet, but `Fleet1` holds that fleet's numbers.
pub(super) fn is_label(table: &Cells, column: usize) -> bool {
    !table.profiles[column].is_numeric() || !table.table.titles[column].contains(|letter: char| letter.is_numeric())
}

/// Stock Synthesis numbers its surveys in the column `index`, beside their values in `obs`.
fn coded_survey(table: &Cells) -> Option<usize> {
    let values = table.meant(table.numeric(), &[Meaning::Value, Meaning::Index]);
    let has_value = values.iter().any(|&column| table.meanings[column] == Meaning::Value);
    let is_code = if has_value { evidence::is_code } else { evidence::is_plain_code };
    let is_coded =
        |column: &usize| is_in(SURVEY_TITLES, &squashed(table.title(*column))) && is_code(table.values(*column));
    values.iter().copied().find(is_coded).filter(|_| values.len() > 1)
}

/// Whether its series say which values are the catch.
pub(super) fn is_long(table: &Cells) -> bool {
    let series = table.with_role(Role::Series);
    let labels: HashSet<String> = (0..table.table.rows.len()).map(|row| table.label(row, &series)).collect();
    labels.iter().any(|label| words::meaning(label) == Meaning::Catch)
}

pub(super) fn is_row_names(table: &Cells, column: usize) -> bool {
    let mut rows = table.table.rows.iter().zip(1..);
    column == 0
        && (table.table.titles[0].is_empty() || rows.all(|(row, count): (_, usize)| row.cell(0) == count.to_string()))
}

/// Where years repeat, a column of text, or a code among the would-be indices, may be what tells the rows apart.
pub(super) fn tell_rows_apart(table: &mut Cells, candidates: &[usize], notes: &mut Notes) {
    let has_catch = table.has(Role::Catch) || table.has(Role::Value);
    let mut text: Vec<usize> =
        table.open().into_iter().filter(|&column| !table.profiles[column].is_numeric()).take(10).collect();
    let is_coded = |column: &usize| !has_catch && candidates.len() > 1 && evidence::is_code(table.values(*column));
    let codes: Vec<usize> = candidates.iter().copied().filter(is_coded).take(10).collect();
    let name = &table.table.name;
    for column in table.meant(text.clone(), &[Meaning::Season]) {
        text.retain(|other| *other != column);
        if !has_catch {
            table.roles[column] = Role::Series;
            notes.add(format!("{name}: each {} is taken as an index of its own.", table.names(&[column])));
        }
    }
    text.extend(codes);
    if text.is_empty() {
        return;
    }
    let keys = table.columns(|role| matches!(role, Role::Year | Role::Stock | Role::Series));
    let dated: Vec<usize> = (0..table.table.rows.len())
        .filter(|&row| keys.iter().any(|&key| numbers::is_number(table.at(row, key).text())))
        .collect();
    let distinct = |extra: Option<usize>| {
        let columns: Vec<usize> = keys.iter().copied().chain(extra).collect();
        dated.iter().map(|&row| table.label(row, &columns)).collect::<HashSet<_>>().len()
    };
    if 3 * distinct(None) > 2 * dated.len() {
        return;
    }
    if let Some(column) = text.into_iter().find(|&column| distinct(Some(column)) == dated.len()) {
        let (role, what) = if has_catch { (Role::Stock, "stock") } else { (Role::Series, "index") };
        table.roles[column] = role;
        let text =
            format!("{} is taken to name the {what}, since it tells rows of one year apart.", table.names(&[column]));
        let mut answers = vec![
            Answer::new("stocks", &[column], Role::Stock),
            Answer::new("surveys or fleets", &[column], Role::Series),
        ];
        answers.rotate_left(usize::from(!has_catch));
        notes.ask(table, text, answers);
    }
}
