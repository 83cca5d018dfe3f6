//! Plain CSV: reading the built-in files, and writing what is safe to open in a spreadsheet.

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// An apostrophe keeps a spreadsheet from running a name as a formula.
pub(crate) fn as_text(name: &str) -> String {
    if name.starts_with(FORMULA_STARTS) { format!("'{name}") } else { name.into() }
}

/// Undoes `as_text`.
pub(super) fn from_text(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|name| name.starts_with(FORMULA_STARTS)).unwrap_or(cell)
}

pub(crate) fn write<Row: AsRef<[String]>>(rows: impl Iterator<Item = Row>) -> String {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    // Writing to memory cannot fail.
    rows.for_each(|row| drop(writer.write_record(row.as_ref())));
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// The rows of one of the built-in files, which hold no quotes.
pub(crate) fn rows(csv: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    csv.lines().skip(1).map(|line| line.split(',').collect())
}
