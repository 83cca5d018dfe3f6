//! An .xlsx workbook to sheets of text cells.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::{MOST_BYTES, MOST_COLUMNS, Row, Sheet, check_size, numbers};
use crate::error::{Error, Result};

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

pub(crate) fn damaged(file: &str) -> Error {
    Error::new(format!("{file} is not a sound .xlsx workbook. Open it and save it again, as .xlsx or CSV."))
}

pub(crate) fn sheets(file: &str, bytes: &[u8]) -> Result<Vec<Sheet>> {
    check_size(file, bytes.len())?;
    check_size(&format!("{file}, unpacked,"), unpacked_size(bytes).ok_or_else(|| damaged(file))?)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|_| damaged(file))?;
    let listed = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = listed.map(|sheet| sheet.name.clone()).collect();
    let (mut sheets, mut size) = (Vec::new(), 0);
    for name in names {
        // Cell by cell: as a whole range, one stray cell in a far corner would fill the memory.
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(|_| damaged(file))?;
        let mut rows: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        while let Some(cell) = cells.next_cell().map_err(|_| damaged(file))? {
            let ((row, column), text) = (cell.get_position(), text(cell.get_value()));
            size += 1 + text.len();
            if !text.is_empty() {
                let (row, column) = (rows.entry(row).or_default(), MOST_COLUMNS.min(column as usize));
                size += column.saturating_sub(row.len());
                row.resize(row.len().max(column + 1), String::new());
                row[column] = text;
            }
            if size > MOST_BYTES {
                return check_size(&format!("{file}, unpacked,"), size).map(|()| sheets);
            }
        }
        let rows = rows.into_iter().map(|(row, cells)| Row { number: (row as usize).saturating_add(1), cells });
        sheets.push(Sheet { name, rows: rows.collect() });
    }
    Ok(sheets)
}

/// Counted while unpacking, since the sizes that an archive declares may be false. Stops past the limit.
fn unpacked_size(bytes: &[u8]) -> Option<usize> {
    let (mut archive, mut size) = (zip::ZipArchive::new(Cursor::new(bytes)).ok()?, 0);
    for part in 0..archive.len() {
        let room = (MOST_BYTES + 1 - size) as u64;
        size += io::copy(&mut archive.by_index(part).ok()?.take(room), &mut io::sink()).ok()? as usize;
    }
    Some(size)
}

fn text(value: &DataRef) -> String {
    match value {
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => numbers::unambiguous(*number),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.trim().into(),
        DataRef::SharedString(text) => text.trim().into(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(date) if (0.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        DataRef::DateTime(date) => numbers::unambiguous(date.as_f64()),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
