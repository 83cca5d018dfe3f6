//! The formats of numbers and lists in sentences, tables and charts, for the command line and the page alike.

/// Parses a number that Shoal itself wrote. The page uses the browser's parser, since Rust's would add a twentieth to
/// its first load.
pub(crate) fn number(text: &str) -> f64 {
    #[cfg(target_arch = "wasm32")]
    return js_sys::parse_float(text);
    #[cfg(not(target_arch = "wasm32"))]
    text.parse().unwrap_or(f64::NAN)
}

/// Rounds to so many significant digits.
pub(crate) fn rounded(value: f64, digits: usize) -> f64 {
    if value.is_finite() { number(&format!("{value:.*e}", digits - 1)) } else { value }
}

pub(crate) fn significant(value: f64, digits: usize) -> String {
    let value = rounded(value, digits);
    if value == 0.0 || (1e-4..1e12).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// Formats to so many significant digits, with the thousands separated. A value that is not finite becomes a dash.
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

/// Replaces hyphens by true minus signs, for the page and the report. A terminal and a CSV file keep the hyphen.
pub(crate) fn with_minus_sign(number: &str) -> String {
    number.replace('-', "−")
}

/// A number that is short enough for an axis, such as 10k or 1M.
pub(crate) fn compact(value: f64) -> String {
    let (unit, suffix) = match value.abs() {
        1e4..1e6 => (1e3, "k"),
        1e6..1e9 => (1e6, "M"),
        1e9..1e12 => (1e9, "G"),
        _ => (1.0, ""),
    };
    with_minus_sign(&grouped(value / unit, 3)) + suffix
}

/// A median with its interval, from numbers that are already formatted.
pub(crate) fn interval(median: &str, lower: &str, upper: &str) -> String {
    format!("{median} ({lower} to {upper})")
}

/// Escapes text for an element or a quoted attribute of HTML or SVG.
pub(crate) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Formats a probability. It is never 0% or 100%, since draws cannot show that anything is impossible or certain.
pub(crate) fn percent(share: f64) -> String {
    match share {
        ..0.01 => "<1%".into(),
        ..=0.99 => format!("{}%", (100.0 * share).round()),
        _ if share.is_nan() => "–".into(),
        _ => ">99%".into(),
    }
}

/// Formats a probability rounded down, so that one that is printed as 60% meets a goal of 60%.
pub(crate) fn percent_down(share: f64) -> String {
    // 0.57 times 100 is just under 57.
    percent(if share > 0.99 { share } else { (100.0 * share + 1e-9).floor() / 100.0 })
}

/// Formats a share of a few simulated futures. None of them is 0%, since "<1%" would claim more than they can show.
pub(crate) fn of_futures(share: f64, format: fn(f64) -> String) -> String {
    if share.fract() == 0.0 { decimals(100.0 * share, 0) + "%" } else { format(share) }
}

/// A label with its unit, as in "Catch, tonnes", or the label alone if the unit is empty.
pub(crate) fn in_unit(label: &str, unit: &str) -> String {
    if unit.is_empty() { label.into() } else { format!("{label}, {unit}") }
}

/// Formats a catch to three significant digits, followed by its unit, which may be empty.
pub(crate) fn amount(value: f64, unit: &str) -> String {
    format!("{} {unit}", grouped(value, 3)).trim().into()
}

/// A rough length of time, in the unit that suits it.
pub(crate) fn duration(seconds: f64) -> String {
    let units = [(86_400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (length, name) = units.into_iter().find(|(length, _)| seconds >= 1.5 * length).unwrap_or((1.0, "seconds"));
    format!("{} {name}", grouped((seconds / length).round().max(2.0), 2))
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().map(|first| first.to_ascii_uppercase()).chain(letters).collect()
}

/// The largest number of so many digits that is not above a positive value.
pub(crate) fn rounded_down(value: f64, digits: usize) -> f64 {
    // The digits are cut as text, since multiplying by a power of ten would add a rounding error.
    let exact = format!("{value:.15e}");
    exact.split_once('e').map_or(value, |(front, power)| number(&format!("{}e{power}", &front[..=digits])))
}

/// Joins items as "a, b and c". Of more than seven, it names six and counts the rest.
pub(crate) fn list<Item: AsRef<str>>(items: impl IntoIterator<Item = Item>) -> String {
    list_of_at_most(7, items.into_iter().map(|item| item.as_ref().into()).collect())
}

/// Groups owners by what is said of them, so that a statement that holds for several is made once.
pub(crate) fn file_under<'a>(groups: &mut Vec<(String, Vec<&'a str>)>, saying: String, owner: &'a str) {
    match groups.iter_mut().find(|(same, _)| *same == saying) {
        Some((_, owners)) => owners.push(owner),
        None => groups.push((saying, vec![owner])),
    }
}

/// Joins names as "a", "b" and "c", each in quotes.
pub(crate) fn quoted_list(names: impl IntoIterator<Item = String>) -> String {
    list_of_at_most(8, names.into_iter().map(|name| format!("\"{name}\"")).collect())
}

/// Joins items as "a, b and c". If there are more than `most`, the last item counts the rest.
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

/// Lists ascending years, with each run of them as a span such as 1990-1994.
pub(crate) fn spans_of_years(years: &[i32]) -> String {
    list(years.chunk_by(|a, b| *b == a + 1).map(|run| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    }))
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
    assert_eq!([-9000.0, 1e5, 2.5e6, 3e9, 1e12].map(compact), ["−9,000", "100k", "2.5M", "3G", "1e12"]);
    assert_eq!([0.0, 0.125, 0.995].map(percent), ["<1%", "13%", ">99%"]);
    assert_eq!([0.009, 0.57, 0.5999, 0.6, 0.995].map(percent_down), ["<1%", "57%", "59%", "60%", ">99%"]);
}
