//! Numbers and lists as they stand in sentences and tables.

/// Of text that Shoal itself wrote. A browser has a parser, and Rust's would be a twentieth of the page's first load.
pub(crate) fn number(text: &str) -> f64 {
    #[cfg(target_arch = "wasm32")]
    return js_sys::parse_float(text);
    #[cfg(not(target_arch = "wasm32"))]
    text.parse().unwrap_or(f64::NAN)
}

/// To so many significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    if value.is_finite() { number(&format!("{value:.*e}", digits - 1)) } else { value }
}

pub(crate) fn significant(value: f64, digits: usize) -> String {
    let value = rounded(value, digits);
    if value == 0.0 || (1e-4..1e12).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// For people: with thousands separated, and a dash where there is no figure.
pub(crate) fn grouped(value: f64, digits: usize) -> String {
    let mut text = if value.is_finite() { significant(value, digits) } else { "–".into() };
    let start = usize::from(text.starts_with('-'));
    let mut end = start + text[start..].bytes().take_while(u8::is_ascii_digit).count();
    while end > start + 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

pub(crate) fn decimals(value: f64, places: usize) -> String {
    let text = format!("{value:.places$}");
    match text.strip_prefix('-') {
        _ if !value.is_finite() => "–".into(),
        Some(zero) if zero.trim_matches(['0', '.']).is_empty() => zero.into(),
        _ => text,
    }
}

/// Draws cannot show that anything is certain, or impossible.
pub(crate) fn percent(share: f64) -> String {
    match share {
        ..0.01 => "<1%".into(),
        ..=0.99 => format!("{}%", (100.0 * share).round()),
        _ if share.is_nan() => "–".into(),
        _ => ">99%".into(),
    }
}

/// Rounded down, so that a chance that is printed as 60% meets a goal of 60%.
pub(crate) fn percent_down(share: f64) -> String {
    // 0.57 times 100 is just under 57.
    percent(if share > 0.99 { share } else { (100.0 * share + 1e-9).floor() / 100.0 })
}

/// "Catch, tonnes", or the label alone where the unit is not known.
pub(crate) fn in_unit(label: &str, unit: &str) -> String {
    if unit.is_empty() { label.into() } else { format!("{label}, {unit}") }
}

/// Of a catch, to three digits. The unit may be empty.
pub(crate) fn amount(value: f64, unit: &str) -> String {
    format!("{} {unit}", grouped(value, 3)).trim().into()
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().map(|first| first.to_ascii_uppercase()).chain(letters).collect()
}

/// The largest number of so many digits that is not above a positive value.
pub(crate) fn rounded_down(value: f64, digits: usize) -> f64 {
    // Cut as text, since a power of ten would add rounding errors of its own.
    let exact = format!("{value:.15e}");
    exact.split_once('e').map_or(value, |(front, power)| number(&format!("{}e{power}", &front[..=digits])))
}

/// "a, b and c", cut short after six.
pub(crate) fn list<Item: AsRef<str>>(items: impl IntoIterator<Item = Item>) -> String {
    list_of_at_most(7, items.into_iter().map(|item| item.as_ref().into()).collect())
}

/// So that what holds for several is said once.
pub(crate) fn file_under<'a>(groups: &mut Vec<(String, Vec<&'a str>)>, saying: String, owner: &'a str) {
    match groups.iter_mut().find(|(same, _)| *same == saying) {
        Some((_, owners)) => owners.push(owner),
        None => groups.push((saying, vec![owner])),
    }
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

#[test]
fn figures_for_people_are_grouped_and_have_no_negative_zero() {
    let figures = [1_234_567.0, -999.6, 12.345, 1.5e13, f64::NAN].map(|value| grouped(value, 3));
    assert_eq!(figures, ["1,230,000", "-1,000", "12.3", "1.5e13", "–"]);
    assert_eq!([decimals(-0.001, 2), decimals(-0.126, 2)], ["0.00", "-0.13"]);
    assert_eq!([0.0, 0.125, 0.995].map(percent), ["<1%", "13%", ">99%"]);
    assert_eq!([0.009, 0.57, 0.5999, 0.6, 0.995].map(percent_down), ["<1%", "57%", "59%", "60%", ">99%"]);
}
