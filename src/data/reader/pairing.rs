//! Which columns belong together: an error to its index, and any number to its year.

use super::Role;
use super::cells::Cells;
use crate::data::table::words::{Meaning, squashed, subject};

/// What the title says besides "SE" or "CV", if it says either. `sef` may be the SE of `fall`.
fn error_subject(table: &Cells, column: usize) -> Option<String> {
    let title = &table.table.titles[column];
    if matches!(table.meanings[column], Meaning::Se | Meaning::Cv) {
        return Some(subject(title));
    }
    let small = table.meanings[column] != Meaning::Season && table.profiles[column].median <= 2.0;
    let squashed = squashed(title);
    ["se", "cv", "sd"].iter().find_map(|prefix| squashed.strip_prefix(prefix)).filter(|_| small).map(String::from)
}

/// Whether the letters of `short` come in `long`, in their order.
fn abbreviates(short: &str, long: &str) -> bool {
    let mut letters = long.chars();
    short.chars().all(|wanted| letters.any(|letter| letter == wanted))
}

/// Tells `se_trawl` from an index that is called `NMFS-LL-SE`.
pub(super) fn is_error_of_another(table: &Cells, column: usize) -> bool {
    let Some(subject) = error_subject(table, column) else { return false };
    let is_bare = subject.is_empty() || subject.parse::<u32>().is_ok() || ["index", "cpue", "i"].contains(&&*subject);
    let mut others = (0..table.roles.len()).filter(|&other| other != column && table.roles[other] != Role::Year);
    match table.meanings[column] {
        Meaning::Cv => true,
        Meaning::Se => is_bare || others.any(|other| abbreviates(&subject, &squashed(&table.table.titles[other]))),
        _ => others.any(|other| {
            let title = squashed(&table.table.titles[other]);
            title == subject || (other + 1 == column && abbreviates(&subject, &title))
        }),
    }
}

/// The column whose error this one holds: by name, else the one before it, else by their order.
pub(super) fn partner(table: &Cells, column: usize) -> Option<usize> {
    let subject = error_subject(table, column).unwrap_or_default();
    let is_error = |other: usize| {
        table.roles[other].is_error() || (table.roles[other] == Role::Ignore && error_subject(table, other).is_some())
    };
    let is_candidate = |other: &usize| {
        let labels = matches!(table.roles[*other], Role::Year | Role::Stock | Role::Series);
        *other != column && !labels && !is_error(*other) && table.meanings[*other] != Meaning::Bound
    };
    let candidates: Vec<usize> = (0..table.roles.len()).filter(is_candidate).collect();
    let title = |other: usize| squashed(&table.table.titles[other]);
    let before = candidates.iter().copied().rfind(|&other| other < column);
    let observed: Vec<usize> = candidates.iter().copied().filter(|&other| table.roles[other].is_observed()).collect();
    let errors = table.columns(Role::is_error);
    let in_order = errors.len() == observed.len() && errors.first() > observed.last();
    let by_order = errors.iter().position(|&error| error == column).filter(|_| in_order).map(|rank| observed[rank]);
    let named = || {
        let mut like = candidates.iter().copied().filter(|&other| abbreviates(&subject, &title(other)));
        let neighbour =
            before.filter(|&other| other + 1 == column && !in_order && abbreviates(&subject, &title(other)));
        let same = candidates.iter().copied().find(|&other| title(other) == subject);
        let plural = candidates.iter().copied().find(|&other| Some(&*title(other)) == subject.strip_suffix('s'));
        same.or(plural).or(neighbour).or(like.next().filter(|_| like.next().is_none()))
    };
    (!subject.is_empty()).then(named).flatten().or(by_order).or(before).or(observed.first().copied())
}

/// The year column of a number: the nearest before it, or after it where the table has SPiCT's order.
pub(super) fn year_column(table: &Cells, column: usize) -> Option<usize> {
    let years = table.with_role(Role::Year);
    let (before, after) = (years.iter().rfind(|&&year| year < column), years.iter().find(|&&year| year > column));
    let years_follow = table.roles.iter().position(|role| role.is_numeric()) < years.first().copied();
    if years_follow { after.or(before) } else { before.or(after) }.copied()
}
