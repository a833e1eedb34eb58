//! Excel's workbooks. Cells are read one by one, since a whole range is as large as its corners say.

use super::Converted;
use super::sheet::{self, Allowance, Content, Sheet};
use crate::error::{Error, Result, excerpt};
use crate::limits;
use calamine::{DataRef, Reader, Xlsx, XlsxError};
use std::io::Cursor;

fn damaged(error: XlsxError) -> Error {
    Error::new(format!(
        "this is no xlsx workbook, or a damaged one ({}). Save it again, or as CSV",
        excerpt(&error.to_string())
    ))
}

/// `largest_part` is the size of the largest file within it.
pub(super) fn convert(bytes: &[u8], largest_part: u64, part: Option<&str>) -> Result<Converted> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut names = workbook.sheet_names();
    if let Some(asked) = names.iter().position(|name| Some(excerpt(name).as_str()) == part) {
        names = vec![names.swap_remove(asked)];
    }
    // Any number of sheets can name the same large file.
    if names.len() > limits::ARCHIVED_FILES || names.len() as u64 * largest_part > limits::BYTES as u64 {
        return Err(sheet::ask_among(names.iter().map(|name| excerpt(name))));
    }
    let mut allowance = Allowance::new();
    let mut sheets = Vec::new();
    for name in &names {
        let mut cells = match workbook.worksheet_cells_reader(name) {
            Err(XlsxError::NotAWorksheet(_)) => continue,
            cells => cells.map_err(damaged)?,
        };
        let mut sheet = Sheet::new(name);
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            sheet.put(row as usize, column as usize, &as_csv(cell.get_value()), &mut allowance)?;
        }
        sheets.push(sheet);
    }
    sheet::choose(sheets, part)
}

fn as_csv(value: &DataRef) -> String {
    const MINUTES_PER_DAY: f64 = 1440.0;
    match value {
        DataRef::Int(number) => Content::Number(*number as f64).as_csv(),
        DataRef::Float(number) => Content::Number(*number).as_csv(),
        DataRef::SharedString(text) => Content::Text(text).as_csv(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Content::Text(text).as_csv(),
        DataRef::DateTime(time) if time.is_duration() => {
            Content::Text(&format!("{} min", time.as_f64() * MINUTES_PER_DAY)).as_csv()
        }
        // Excel makes dates of numbers such as 12.5, and the number cannot be had back.
        DataRef::DateTime(_) => Content::Text("a date").as_csv(),
        DataRef::Bool(value) => Content::Text(&value.to_string()).as_csv(),
        DataRef::Error(error) => Content::Text(&error.to_string()).as_csv(),
        DataRef::Empty => String::new(),
    }
}
