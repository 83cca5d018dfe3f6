//! An .xlsx, .xls or .ods workbook to sheets of text cells.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use calamine::{Data, Ods, Reader, SheetType, SheetVisible, Xls, Xlsx};
use compact_str::CompactString;

use super::numbers::{self, UNCALCULATED};
use super::{MOST_BYTES, MOST_COLUMNS, Row, Sheet, check_size};
use crate::error::{Error, Result};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = &[0xD0, 0xCF, 0x11, 0xE0];

type Bytes<'a> = Cursor<&'a [u8]>;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub(crate) fn damaged(file: &str) -> Error {
    Error::new(format!(
        "{file} is a damaged or a locked workbook. Open it and save it again without a password, as .xlsx or CSV."
    ))
}

pub(crate) fn sheets(file: &str, bytes: &[u8]) -> Result<Vec<Sheet>> {
    check_size(file, bytes.len())?;
    let mut cells = Gathered { file, rows: BTreeMap::new(), size: 0 };
    if bytes.starts_with(COMPOUND_FILE) {
        return cells.sheets(Xls::new(Cursor::new(bytes)).map_err(|_| damaged(file))?, Gathered::add_range);
    }
    check_size(&format!("{file}, unpacked,"), unpacked_size(bytes).ok_or_else(|| damaged(file))?)?;
    match Xlsx::new(Cursor::new(bytes)) {
        Ok(workbook) => cells.sheets(workbook, Gathered::add_each),
        Err(_) => cells.sheets(Ods::new(Cursor::new(bytes)).map_err(|_| damaged(file))?, Gathered::add_range),
    }
}

/// The cells of the sheet that is being read, and the size of all so far.
struct Gathered<'a> {
    file: &'a str,
    rows: BTreeMap<usize, Vec<CompactString>>,
    size: usize,
}

impl<'a> Gathered<'a> {
    fn sheets<Book: Reader<Bytes<'a>>>(
        &mut self,
        mut workbook: Book,
        add: fn(&mut Self, &mut Book, &str) -> Result<()>,
    ) -> Result<Vec<Sheet>> {
        let mut sheets = Vec::new();
        for sheet in workbook.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
            add(self, &mut workbook, &sheet.name)?;
            let rows = std::mem::take(&mut self.rows)
                .into_iter()
                .map(|(row, cells)| Row { number: row.saturating_add(1), cells });
            sheets.push(Sheet {
                name: sheet.name,
                hidden: sheet.visible != SheetVisible::Visible,
                rows: rows.collect(),
            });
        }
        Ok(sheets)
    }

    fn add(&mut self, (row, column): (usize, usize), text: &str) -> Result<()> {
        self.size += 1 + text.len();
        if !text.is_empty() {
            let row = self.rows.entry(row).or_default();
            let column = MOST_COLUMNS.min(column);
            self.size += column.saturating_sub(row.len());
            row.resize(row.len().max(column + 1), CompactString::default());
            row[column] = text.into();
        }
        if self.size > MOST_BYTES { check_size(&format!("{}, unpacked,", self.file), self.size) } else { Ok(()) }
    }

    /// Cell by cell: as a whole range, one stray cell in a far corner would fill the memory.
    fn add_each(&mut self, workbook: &mut Xlsx<Bytes>, sheet: &str) -> Result<()> {
        let mut cells = workbook.worksheet_cells_reader(sheet).map_err(|_| damaged(self.file))?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(|_| damaged(self.file))? {
            let value = Data::from(cell.value);
            let text = if cell.formula.is_some() && value == Data::Empty { UNCALCULATED.into() } else { text(&value) };
            self.add((cell.pos.0 as usize, cell.pos.1 as usize), &text)?;
        }
        Ok(())
    }

    fn add_range(&mut self, workbook: &mut impl Reader<Bytes<'a>>, sheet: &str) -> Result<()> {
        let range = workbook.worksheet_range(sheet).map_err(|_| damaged(self.file))?;
        let (top, left) = range.start().unwrap_or_default();
        range
            .used_cells()
            .try_for_each(|(row, column, value)| self.add((top as usize + row, left as usize + column), &text(value)))
    }
}

/// Counted while unpacking, since the sizes that an archive declares may be false. Stops past the limit.
fn unpacked_size(bytes: &[u8]) -> Option<usize> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut size = 0;
    for part in 0..archive.len() {
        let room = (MOST_BYTES + 1 - size) as u64;
        size += io::copy(&mut archive.by_index(part).ok()?.take(room), &mut io::sink()).ok()? as usize;
    }
    Some(size)
}

fn text(value: &Data) -> String {
    match value {
        Data::Int(number) => number.to_string(),
        Data::Float(number) => numbers::unambiguous(*number),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text.trim().into(),
        Data::Bool(truth) => truth.to_string(),
        Data::DateTime(date) if (0.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        Data::DateTime(date) => numbers::unambiguous(date.as_f64()),
        Data::Error(error) => error.to_string(),
        Data::Empty => String::new(),
    }
}
