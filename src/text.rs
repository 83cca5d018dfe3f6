//! Numbers and lists as they stand in sentences and tables.

pub(crate) fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    match scientific.parse::<f64>() {
        Ok(rounded) if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) => rounded.to_string(),
        Ok(rounded) => format!("{rounded:e}"),
        Err(_) => scientific,
    }
}

/// The largest number of so many digits that is not above a positive value.
pub(crate) fn rounded_down(value: f64, digits: usize) -> f64 {
    // Cut as text, since a power of ten would add rounding errors of its own.
    let exact = format!("{value:.15e}");
    exact
        .split_once('e')
        .and_then(|(front, power)| format!("{}e{power}", &front[..=digits]).parse().ok())
        .unwrap_or(value)
}

/// "a, b and c", cut short after six.
pub(crate) fn list<Item: AsRef<str>>(items: impl IntoIterator<Item = Item>) -> String {
    list_of_at_most(7, items.into_iter().map(|item| item.as_ref().into()).collect())
}

/// "a", "b" and "c", each in its quotes.
pub(crate) fn quoted_list(names: impl IntoIterator<Item = String>) -> String {
    list_of_at_most(8, names.into_iter().map(|name| format!("\"{name}\"")).collect())
}

/// In a longer list, the last place counts the rest.
pub(crate) fn list_of_at_most(most: usize, mut items: Vec<String>) -> String {
    if items.len() > most {
        let more = items.drain(most - 1..).count();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

#[test]
fn rounding_down_cuts_digits_and_keeps_a_number_that_is_round() {
    assert_eq!(
        [12_999.9, 0.3, 1000.0, 0.000_123_99, 0.0].map(|value| rounded_down(value, 3)),
        [12_900.0, 0.3, 1000.0, 0.000_123, 0.0]
    );
    assert_eq!(rounded_down(39.0, 1), 30.0);
}
