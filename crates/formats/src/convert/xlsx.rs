//! Excel's workbooks. Cells are read one by one, since a whole range is as large as its corners say.

use super::sheet::{self, Allowance, Content, Sheet};
use super::{Converted, NO_VALUE};
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::limits;
use crate::xml::{self, Node};
use calamine::{DataRef, Reader, Xlsx, XlsxError};
use std::collections::HashMap;
use std::io::Cursor;

/// The text of a file within the workbook, by its path.
type Files<'a> = dyn FnMut(&str) -> Option<String> + 'a;

fn damaged(error: XlsxError) -> Error {
    Error::new(format!(
        "this is no xlsx workbook, or a damaged one ({}). Save it again, or as CSV",
        excerpt(&error.to_string())
    ))
}

/// `largest_part` is the size of the largest file within it.
pub(super) fn convert(bytes: &[u8], largest_part: u64, files: &mut Files, context: &Context) -> Result<Converted> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut names = workbook.sheet_names();
    if let Some(asked) = context.chosen_part(&names.iter().map(|name| excerpt(name)).collect::<Vec<_>>()) {
        names = vec![names.swap_remove(asked)];
    }
    // Any number of sheets can name the same large file.
    if names.len() > limits::ARCHIVED_FILES || names.len() as u64 * largest_part > limits::BYTES as u64 {
        return Err(sheet::ask_among(names.iter().map(|name| excerpt(name))));
    }
    let mut allowance = Allowance::new();
    let mut sheets = Vec::new();
    let ids = attributes(files("xl/workbook.xml"), "sheet", ["name", "id"]);
    let paths = attributes(files("xl/_rels/workbook.xml.rels"), "Relationship", ["Id", "Target"]);
    for name in &names {
        let mut cells = match workbook.worksheet_cells_reader(name) {
            Err(XlsxError::NotAWorksheet(_)) => continue,
            cells => cells.map_err(damaged)?,
        };
        let mut sheet = Sheet::new(name);
        let (mut formulas, mut empty, mut zeros) = (0, 0, 0);
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
            let is_formula = cell.formula.is_some();
            let has_no_value = is_formula && cell.value == DataRef::Empty;
            formulas += usize::from(is_formula);
            empty += usize::from(has_no_value);
            zeros += usize::from(is_formula && cell.value == DataRef::Float(0.0));
            let csv = if has_no_value { NO_VALUE.into() } else { as_csv(&cell.value) };
            sheet.put(cell.pos.0 as usize, cell.pos.1 as usize, &csv, &mut allowance)?;
        }
        // Libraries that write workbooks calculate nothing, and some put 0 in place of each value.
        if empty > 0 || (formulas > 0 && zeros == formulas) {
            let advice = "If they matter, open the workbook in a spreadsheet program, recalculate it and save it";
            sheet.warnings.push(format!("the sheet's formulas seem never to have been calculated. {advice}"));
        }
        let path = ids.get(name).and_then(|id| paths.get(id));
        let path = path.map(|path| path.strip_prefix('/').map_or_else(|| format!("xl/{path}"), String::from));
        sheet.hidden_rows = hidden_rows(&path.and_then(|path| files(&path)).unwrap_or_default())?;
        sheets.push(sheet);
    }
    sheet::choose(sheets, context)
}

/// For each tag of this name, from the value of one attribute to that of another. calamine has judged the file before.
fn attributes(text: Option<String>, name: &str, [key, value]: [&str; 2]) -> HashMap<String, String> {
    let mut found = HashMap::new();
    let _ = xml::walk(&text.unwrap_or_default(), |_, node| {
        if let Node::Open(tag) = node
            && tag.is(name)
        {
            found.extend(tag.attribute(key)?.zip(tag.attribute(value)?));
        }
        Ok(true)
    });
    found
}

/// calamine does not tell of them.
fn hidden_rows(sheet: &str) -> Result<Vec<usize>> {
    let (mut hidden, mut number) = (Vec::new(), 0_usize);
    if sheet.contains("hidden") {
        xml::walk(sheet, |_, node| {
            if let Node::Open(tag) = node
                && tag.is("row")
            {
                number = tag.attribute("r")?.and_then(|own| own.parse().ok()).unwrap_or(number.saturating_add(1));
                hidden.extend(
                    tag.attribute("hidden")?.filter(|answer| answer == "1" || answer == "true").map(|_| number),
                );
            }
            Ok(true)
        })
        .map_err(|error| Error { line: None, ..error })?;
    }
    Ok(hidden)
}

fn as_csv(value: &DataRef) -> String {
    const SECONDS_PER_DAY: f64 = 86_400.0;
    match value {
        DataRef::Int(number) => Content::Number(*number as f64).as_csv(),
        DataRef::Float(number) => Content::Number(*number).as_csv(),
        DataRef::SharedString(text) => Content::Text(text).as_csv(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Content::Text(text).as_csv(),
        DataRef::DateTime(time) if time.is_duration() || (0.0..1.0).contains(&time.as_f64()) => {
            Content::Seconds(time.as_f64() * SECONDS_PER_DAY).as_csv()
        }
        DataRef::DateTime(_) => Content::Date.as_csv(),
        DataRef::Bool(value) => Content::Text(&value.to_string()).as_csv(),
        DataRef::Error(error) => Content::Text(&error.to_string()).as_csv(),
        DataRef::Empty => String::new(),
    }
}
