//! Gives each column a role, from its title, its content and its table's name. What the user has said stands.

use std::collections::HashSet;

use super::cells::Cells;
use super::notes::Notes;
use super::{Purpose, Role, pairing};
use crate::data::table::numbers::{self, Cell};
use crate::data::table::words::{self, Meaning, is_in, squashed};

/// No standard error of a logarithm is typically larger.
const LARGEST_LOG_SE: f64 = 2.0;
const ALTERNATIVES: &str = "alt alternative alternate scenario escenario sensitivity base version v s reported \
                            reconstructed adjusted corrected revised old new";

pub(super) fn assign_roles(tables: &mut [Cells], purpose: Purpose, notes: &mut Notes) {
    let names_species = |table: &&Cells| table.meanings.contains(&Meaning::Species);
    let regions_are_stocks = tables.iter().filter(names_species).all(|table| table.meanings.contains(&Meaning::Region));
    for table in tables.iter_mut().filter(|table| table.table.header_width > 0) {
        find_years(table, notes);
        find_labels(table, regions_are_stocks);
    }
    let kinds = kinds(tables, purpose, notes);
    let alone = tables.iter().filter(|table| table.has(Role::Year)).count() == 1;
    for (table, kind) in tables.iter_mut().zip(kinds) {
        let (name, first) = (&table.table.name, table.table.rows[0].number);
        if !table.has(Role::Year) && !table.roles.iter().any(|role| role.is_numeric()) {
            let lack = if table.table.header_width == 0 { "header" } else { "year column" };
            notes.add(format!(
                "{name} is left out: row {first} and those after it have no {lack}. Add one, or set the columns' roles."
            ));
            continue;
        }
        if table.table.header_width > 0 {
            let mut set_aside = find_numbers(table, kind, alone, notes);
            set_aside.extend(choose_catch(table, notes));
            tell_rows_apart(table, notes);
            note_unused(table, &set_aside, notes);
        }
    }
}

fn numeric(table: &Cells) -> Vec<usize> {
    table.open().into_iter().filter(|&column| table.profiles[column].is_numeric()).collect()
}

fn titled(table: &Cells, columns: Vec<usize>) -> Vec<usize> {
    columns.into_iter().filter(|&column| !table.table.titles[column].is_empty()).collect()
}

fn meant(table: &Cells, columns: Vec<usize>, meanings: &[Meaning]) -> Vec<usize> {
    columns.into_iter().filter(|&column| meanings.contains(&table.meanings[column])).collect()
}

fn give(table: &mut Cells, columns: &[usize], role: Role) {
    columns.iter().for_each(|&column| table.roles[column] = role);
}

fn find_years(table: &mut Cells, notes: &mut Notes) {
    let mut named = meant(table, table.open(), &[Meaning::Year]);
    // Of `year` and `date` side by side, one is enough.
    named.dedup_by(|next, kept| *next == *kept + 1 && !table.table.titles[*next].contains(['C', 'I']));
    give(table, &named, Role::Year);
    let is_dated = |column: &usize| {
        let profile = &table.profiles[*column];
        profile.years > 1 && 10 * profile.years >= 9 * (profile.numbers + profile.texts)
    };
    if let Some(column) = table.open().into_iter().find(is_dated).filter(|_| !table.has(Role::Year)) {
        table.roles[column] = Role::Year;
        notes.add(format!("{}: column {} is taken as the year.", table.table.name, table.names(&[column])));
    }
}

fn find_labels(table: &mut Cells, regions_are_stocks: bool) {
    let text: Vec<usize> = table.open().into_iter().filter(|&column| !table.profiles[column].is_numeric()).collect();
    let first = |meaning| meant(table, table.open(), &[meaning]).first().copied();
    let region = meant(table, text.clone(), &[Meaning::Region]).first().copied().filter(|_| regions_are_stocks);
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
        give(table, &stock, Role::Stock);
    }
    let names_survey =
        |column: &usize| table.profiles[*column].numbers == 0 && words::words(&table.table.titles[*column]).len() <= 2;
    let mut series = meant(table, text.into_iter().filter(names_survey).collect(), &[Meaning::Index]);
    series.retain(|&column| {
        is_in("index indice survey indexname surveyname crucero campagne", &squashed(&table.table.titles[column]))
    });
    series.extend(meant(table, table.open(), &[Meaning::Series]).into_iter().filter(|&column| is_label(table, column)));
    give(table, &series, Role::Series);
}

/// `Fleet` may name each row's fleet, but `Fleet1` holds that fleet's numbers.
fn is_label(table: &Cells, column: usize) -> bool {
    !table.profiles[column].is_numeric() || !table.table.titles[column].contains(|letter: char| letter.is_numeric())
}

/// What each table's unnamed numbers are: by the table's name, or else by how it stands to the others.
fn kinds(tables: &[Cells], purpose: Purpose, notes: &mut Notes) -> Vec<Option<Role>> {
    let has_catch = |table: &Cells| {
        table.has(Role::Catch) || !meant(table, numeric(table), &[Meaning::Catch]).is_empty() || is_long(table)
    };
    let by_name = |table: &Cells| {
        let said = table.table.labels.iter().map(|label| words::mentions(label)).find(|said| !said.is_empty())?;
        let errors = tables.len() > 1
            && !has_catch(table)
            && numeric(table).iter().all(|&column| !pairing::is_error_of_another(table, column));
        match [Meaning::Cv, Meaning::Se, Meaning::Catch, Meaning::Index].map(|meaning| said.contains(&meaning)) {
            [true, ..] if errors => Some(Role::Cv),
            [_, true, ..] if errors => Some(Role::Se),
            [.., true, false] => Some(Role::Catch),
            [.., false, true] => Some(Role::Index),
            _ => None,
        }
    };
    let mut kinds: Vec<Option<Role>> = tables.iter().map(by_name).collect();
    let titles: Vec<Vec<String>> = tables
        .iter()
        .map(|table| numeric(table).iter().map(|&column| squashed(&table.table.titles[column])).collect())
        .collect();
    let unnamed = |kinds: &[Option<Role>], at: usize| {
        kinds[at].is_none() && !titles[at].is_empty() && !has_catch(&tables[at]) && tables[at].has(Role::Year)
    };
    let size =
        |at: usize| numeric(&tables[at]).iter().map(|&column| tables[at].profiles[column].median).fold(0.0, f64::max);
    let mut guess = |kinds: &mut [Option<Role>], at: usize, role: Role, what: &str| {
        kinds[at] = Some(role);
        notes.add(format!(
            "{} is taken as the table of {what}. If it is not, set its columns' roles.",
            tables[at].table.name
        ));
    };
    for at in 0..tables.len().min(20) {
        let twins: Vec<usize> = (0..tables.len()).filter(|&other| other != at && titles[other] == titles[at]).collect();
        if let [twin] = twins[..]
            && unnamed(&kinds, at)
            && matches!(kinds[twin], None | Some(Role::Index))
            && size(at) < size(twin).min(1.0)
            && !tables[at].has(Role::Stock)
        {
            guess(&mut kinds, at, Role::Se, "standard errors");
            kinds[twin] = Some(Role::Index);
        }
    }
    let lacks_catch = !kinds.contains(&Some(Role::Catch)) && !tables.iter().any(has_catch);
    let names_index = |at: usize| tables[at].meanings.contains(&Meaning::Index);
    if lacks_catch
        && purpose == Purpose::Assessment
        && tables.len() > 1
        && let Some(at) = (0..tables.len()).find(|&at| unnamed(&kinds, at) && !names_index(at))
    {
        guess(&mut kinds, at, Role::Catch, "catches");
    }
    kinds
}

/// Whether its series say which values are the catch.
fn is_long(table: &Cells) -> bool {
    let series = table.with_role(Role::Series);
    let labels: HashSet<String> = (0..table.table.rows.len()).map(|row| table.label(row, &series)).collect();
    labels.iter().any(|label| words::meaning(label) == Meaning::Catch)
}

/// Gives the columns that it has left out with a note of their own.
fn find_numbers(table: &mut Cells, kind: Option<Role>, alone: bool, notes: &mut Notes) -> Vec<usize> {
    use Meaning::{Catch, Cv, Index, Region, Se, Sector, Series, Total, Unknown, Value};
    let open = |table: &Cells| titled(table, numeric(table));
    if let Some(role @ (Role::Se | Role::Cv)) = kind {
        open(table).into_iter().for_each(|column| give_error(table, column, role, notes));
        return Vec::new();
    }
    let errors: Vec<usize> =
        open(table).into_iter().filter(|&column| pairing::is_error_of_another(table, column)).collect();
    for &column in &errors {
        let is_cv = table.meanings[column] == Cv || squashed(&table.table.titles[column]).starts_with("cv");
        give_error(table, column, if is_cv { Role::Cv } else { Role::Se }, notes);
    }
    // A word or two among its numbers must not hide a column that is named outright.
    let named = |table: &Cells, meaning| {
        let holds_numbers = |column: &usize| table.profiles[*column].numbers > 0;
        meant(table, table.open().into_iter().filter(holds_numbers).collect(), &[meaning])
    };
    let value = match kind {
        _ if is_long(table) => Role::Value,
        Some(Role::Catch) => Role::Catch,
        _ => Role::Index,
    };
    let is_long_table = !named(table, Value).is_empty() && table.has(Role::Series);
    give(table, &named(table, Value), value);
    give(table, &named(table, Catch), Role::Catch);
    give(table, &named(table, Index), Role::Index);
    let names_catch = table.has(Role::Catch);
    if names_catch || kind == Some(Role::Catch) || (alone && table.has(Role::Index)) {
        give(table, &meant(table, open(table), &[Sector, Total]), Role::Catch);
    }
    let about_catch = |column: &usize| words::mentions(&table.table.titles[*column]).contains(&Catch);
    let unknown: Vec<usize> = meant(table, open(table), &[Unknown, Sector, Series, Region, Se])
        .into_iter()
        .filter(|column| !about_catch(column) && !is_row_names(table, *column))
        .filter(|&column| table.meanings[column] != Region || !is_label(table, column))
        .collect();
    let has_error = |column: &usize| errors.contains(&(column + 1));
    let has_index = table.roles.iter().any(|role| role.is_observed());
    let (role, taken): (Role, Vec<usize>) = match kind {
        _ if is_long_table || (has_index && table.has(Role::Series)) => (Role::Index, Vec::new()),
        _ if is_long(table) && !has_index => (Role::Value, unknown.into_iter().take(1).collect()),
        Some(Role::Catch) if !names_catch => (Role::Catch, unknown),
        Some(Role::Catch) if !alone => (Role::Index, Vec::new()),
        _ if table.has(Role::Catch) && has_index => (Role::Index, unknown.into_iter().filter(has_error).collect()),
        _ => (Role::Index, unknown),
    };
    give(table, &taken, role);
    if role != Role::Catch && kind != Some(Role::Index) && !taken.is_empty() {
        let what = if role == Role::Value { "the values" } else { "abundance indices" };
        notes.add(format!("{}: taken as {what}, though no title says so: {}.", table.table.name, table.names(&taken)));
    }
    errors.into_iter().filter(|&column| table.roles[column] == Role::Ignore).collect()
}

fn give_error(table: &mut Cells, column: usize, role: Role, notes: &mut Notes) {
    let (name, title) = (&table.table.name, &table.table.titles[column]);
    let of_catch = pairing::partner(table, column).is_some_and(|partner| table.meanings[partner] == Meaning::Catch);
    if of_catch {
        return notes.add(format!("{name}: \"{title}\" is left out, since the catch is taken as exact."));
    }
    let is_absolute = role == Role::Se && table.profiles[column].median > LARGEST_LOG_SE;
    if is_absolute {
        notes.add(format!("{name}: \"{title}\" is too large for the SE of a logarithm, and is taken to be in its index's own unit (role sd)."));
    }
    table.roles[column] = if is_absolute { Role::Sd } else { role };
}

fn is_row_names(table: &Cells, column: usize) -> bool {
    let mut rows = table.table.rows.iter().zip(1..);
    column == 0
        && (table.table.titles[0].is_empty() || rows.all(|(row, count): (_, usize)| row.cell(0) == count.to_string()))
}

/// Several catch columns are fleets, unless one is their total or they are rival histories. Gives those left out.
fn choose_catch(table: &mut Cells, notes: &mut Notes) -> Vec<usize> {
    let all = table.with_role(Role::Catch);
    let said = all.iter().any(|column| table.source.roles.contains_key(column));
    let title = |column: usize| words::words(&table.table.titles[column]);
    let amount = |row: usize, column: usize| match numbers::scan(table.at(row, column).text()) {
        Cell::Number(value, _) | Cell::Ambiguous { point: value, .. } => value,
        _ => 0.0,
    };
    let mostly = |column: usize, holds: &dyn Fn(usize, f64) -> bool| {
        let fished = (0..table.table.rows.len().min(500)).filter(|&row| amount(row, column) > 0.0);
        let (yes, no): (Vec<usize>, Vec<usize>) = fished.partition(|&row| holds(row, amount(row, column)));
        yes.len() > no.len().max(2)
    };
    let is_total = |column: &usize| {
        let is_sum = |row, own: f64| (all.iter().map(|&part| amount(row, part)).sum::<f64>() / own - 2.0).abs() < 0.01;
        words::mentions(&table.table.titles[*column]).contains(&Meaning::Total)
            || (all.len() > 2 && all.len() < 50 && mostly(*column, &is_sum))
    };
    // Plain `catch` beside `landings` is the whole of it.
    let is_plain =
        |column: &usize| title(*column).iter().all(|word| is_in("catch captura capture t kt mt kg tonnes", word));
    let rivals = || {
        all.iter().flat_map(|&column| title(column)).any(|word| is_in(ALTERNATIVES, &word))
            || mostly(all[0], &|row, own| amount(row, all[1]) == own)
    };
    let kept = match all[..] {
        [] | [_] => return Vec::new(),
        _ if said => None,
        _ => all
            .iter()
            .copied()
            .find(is_total)
            .or(all.iter().copied().find(is_plain))
            .or_else(|| rivals().then_some(all[0])),
    };
    let name = &table.table.name;
    let Some(kept) = kept else {
        notes.add(format!("{name}: the catch is the sum of {}, with an empty cell as 0.", table.names(&all)));
        return Vec::new();
    };
    let others: Vec<usize> = all.into_iter().filter(|&column| column != kept).collect();
    notes.add(format!(
        "{name}: the catch is {} alone. Left out, as its parts or as other catch histories: {}. To sum columns, give each the role catch.",
        table.names(&[kept]),
        table.names(&others)
    ));
    give(table, &others, Role::Ignore);
    others
}

/// Where years repeat, a column of text may be what tells the rows apart.
fn tell_rows_apart(table: &mut Cells, notes: &mut Notes) {
    let has_catch = table.has(Role::Catch) || table.has(Role::Value);
    let mut text: Vec<usize> =
        table.open().into_iter().filter(|&column| !table.profiles[column].is_numeric()).take(10).collect();
    let name = &table.table.name;
    for column in meant(table, text.clone(), &[Meaning::Season]) {
        text.retain(|other| *other != column);
        if !has_catch {
            table.roles[column] = Role::Series;
            notes.add(format!("{name}: each {} is taken as an index of its own.", table.names(&[column])));
        }
    }
    let keys = table.columns(|role| matches!(role, Role::Year | Role::Stock | Role::Series));
    let dated: Vec<usize> = (0..table.table.rows.len())
        .filter(|&row| keys.iter().any(|&key| numbers::is_number(table.at(row, key).text())))
        .collect();
    let distinct = |extra: Option<usize>| {
        let columns: Vec<usize> = keys.iter().copied().chain(extra).collect();
        dated.iter().map(|&row| table.label(row, &columns)).collect::<HashSet<_>>().len()
    };
    if text.is_empty() || 3 * distinct(None) > 2 * dated.len() {
        return;
    }
    if let Some(column) = text.into_iter().find(|&column| distinct(Some(column)) == dated.len()) {
        let (role, what) = if has_catch { (Role::Stock, "stock") } else { (Role::Series, "index") };
        table.roles[column] = role;
        notes.add(format!(
            "{name}: {} is taken to name the {what}, since it tells rows of one year apart.",
            table.names(&[column])
        ));
    }
}

fn note_unused(table: &Cells, set_aside: &[usize], notes: &mut Notes) {
    let reason = |column: usize| match table.meanings[column] {
        Meaning::Effort => "as effort, which is no index (catch divided by it would be)",
        Meaning::Bound => "as bounds of an interval or a range",
        Meaning::Season => "as a season",
        _ if table.table.titles[column].is_empty() => "for want of a title",
        _ => "as neither catch nor index",
    };
    let mut unused: Vec<usize> = table.open();
    unused.retain(|column| !set_aside.contains(column) && !is_row_names(table, *column));
    unused.sort_by_key(|&column| reason(column));
    for columns in unused.chunk_by(|&a, &b| reason(a) == reason(b)) {
        notes.add(format!("{}: left out {}: {}.", table.table.name, reason(columns[0]), table.names(columns)));
    }
}
