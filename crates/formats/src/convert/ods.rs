//! OpenDocument's workbooks.
//!
//! A few bytes of them can repeat a cell a hundred million times, and calamine lays all those out before we could refuse.

use super::sheet::{Allowance, Content, Sheet};
use crate::error::{Error, Result};
use crate::xml::{self, Node, Tag};
use crate::{limits, number, text};

/// More of a cell's text is never used.
const LONGEST_TEXT: usize = 400;

#[derive(Default)]
struct Cell {
    repeats: usize,
    /// What the text only shows, perhaps rounded.
    value: Option<Content<'static>>,
    text: String,
}

#[derive(Default)]
struct Row {
    repeats: usize,
    is_hidden: bool,
    width: usize,
    /// The first column, the repeats and the CSV of each cell that is not empty.
    cells: Vec<(usize, usize, String)>,
}

fn repeats(tag: &Tag, attribute: &str) -> Result<usize> {
    Ok(tag.attribute(attribute)?.map_or(1, |count| count.parse::<u32>().unwrap_or(u32::MAX) as usize))
}

fn value_of(cell: &Tag) -> Result<Option<Content<'static>>> {
    let number = cell.attribute("value")?.and_then(|value| number::parse(&value, false)).map(Content::Number);
    let time = cell.attribute("time-value")?.and_then(|time| seconds(&time)).map(Content::Seconds);
    Ok(number.or(time).or(cell.attribute("date-value")?.map(|_| Content::Date)))
}

/// Of `PT01H21M00S`.
fn seconds(time: &str) -> Option<f64> {
    let (hours, rest) = time.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    let [hours, minutes, seconds] = [hours, minutes, seconds].map(|part| number::parse(part, false));
    Some(3600.0 * hours? + 60.0 * minutes? + seconds?)
}

pub(super) fn sheets(content: &str) -> Result<Vec<Sheet>> {
    let mut sheets: Vec<Sheet> = Vec::new();
    let mut allowance = Allowance::new();
    let (mut row, mut row_number) = (Row::default(), 0_usize);
    let mut cell: Option<Cell> = None;
    let mut is_in_comment = false;
    xml::walk(content, |_, node| {
        match (node, &mut cell) {
            (Node::Open(tag), None) if tag.is("table") => {
                if sheets.len() == limits::ARCHIVED_FILES {
                    return Err(Error::new(format!(
                        "the workbook has more sheets than the limit of {}",
                        limits::ARCHIVED_FILES
                    )));
                }
                sheets.push(Sheet::new(&tag.attribute("name")?.unwrap_or_default()));
                row_number = 0;
            }
            (Node::Open(tag), None) if tag.is("table-row") => {
                let is_hidden = tag.attribute("visibility")?.is_some_and(|state| state != "visible");
                row = Row { repeats: repeats(tag, "number-rows-repeated")?, is_hidden, ..Row::default() }
            }
            (Node::Open(tag), None) if tag.is("table-cell") || tag.is("covered-table-cell") => {
                let value = value_of(tag)?;
                cell = Some(Cell { repeats: repeats(tag, "number-columns-repeated")?, value, text: String::new() });
            }
            (Node::Open(tag), Some(_)) if tag.is("annotation") => is_in_comment = true,
            (Node::Close(b"annotation"), _) => is_in_comment = false,
            (Node::Text(_) | Node::Close(b"p" | b"s" | b"tab"), Some(cell))
                if is_in_comment || cell.text.len() > LONGEST_TEXT => {}
            (Node::Text(own), Some(cell)) => cell.text += text::start_of(own, LONGEST_TEXT),
            (Node::Close(b"p" | b"s" | b"tab"), Some(cell)) => cell.text.push(' '),
            (Node::Close(b"table-cell" | b"covered-table-cell"), Some(_)) => row.add(cell.take().unwrap_or_default()),
            (Node::Close(b"table-row"), None) => {
                let row = std::mem::take(&mut row);
                if let Some(sheet) = sheets.last_mut() {
                    row.write(row_number, sheet, &mut allowance)?;
                }
                row_number = row_number.saturating_add(row.repeats);
            }
            _ => {}
        }
        Ok(true)
    })
    .map_err(|error| Error { line: None, ..error })?;
    Ok(sheets)
}

impl Row {
    fn add(&mut self, cell: Cell) {
        let csv = cell.value.unwrap_or(Content::Text(&cell.text)).as_csv();
        if !csv.is_empty() && cell.repeats > 0 {
            self.cells.push((self.width, cell.repeats, csv));
        }
        self.width = self.width.saturating_add(cell.repeats);
    }

    fn write(&self, first: usize, sheet: &mut Sheet, allowance: &mut Allowance) -> Result<()> {
        for row in (first..first.saturating_add(self.repeats)).take_while(|_| !self.cells.is_empty()) {
            sheet.hidden_rows.extend(self.is_hidden.then_some(row.saturating_add(1)));
            for (start, repeats, csv) in &self.cells {
                for column in *start..start.saturating_add(*repeats) {
                    sheet.put(row, column, csv, allowance)?;
                }
            }
        }
        Ok(())
    }
}
