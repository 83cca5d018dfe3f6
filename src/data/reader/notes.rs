//! What was guessed or left out, with the same thing in many rows said once.

use std::collections::HashMap;

use super::cells::Place;

#[derive(Debug, Default)]
pub(super) struct Notes {
    /// Each with how many more like it there were.
    list: Vec<(String, usize)>,
    kinds: HashMap<(usize, usize, &'static str), usize>,
}

impl Notes {
    pub(super) fn add(&mut self, note: String) {
        self.list.push((note, 0));
    }

    /// One note for each `kind` in a column.
    pub(super) fn at(&mut self, place: Place, kind: &'static str, note: impl FnOnce() -> String) {
        let at = *self.kinds.entry((place.table.position, place.column, kind)).or_insert(self.list.len());
        match self.list.get_mut(at) {
            Some((_, more)) => *more += 1,
            None => self.add(format!("{place}: {}", note())),
        }
    }

    pub(super) fn into_list(self) -> Vec<String> {
        let spelled = |(note, more)| if more == 0 { note } else { format!("{note} ({more} more like this.)") };
        self.list.into_iter().map(spelled).collect()
    }
}

/// "a", "b" and "c"; of a long list only the start.
pub(super) fn listed(names: impl IntoIterator<Item = String>) -> String {
    const MOST: usize = 8;
    let mut names: Vec<String> = names.into_iter().map(|name| format!("\"{name}\"")).collect();
    if names.len() > MOST {
        let more = names.len() - MOST + 1;
        names.splice(MOST - 1.., [format!("{more} more")]);
    }
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}
