//! A table's rows, without its comments and its margin.

use super::cells::{Cells, Row};
use super::notation::Marks;
use crate::error::{Error, Result};
use crate::{convert, text};
use std::cell::{Cell, RefCell};

pub(super) struct Table<'a> {
    pub rows: Vec<Row<'a>>,
    /// With the lines that are only drawn.
    pub comments: Vec<Row<'a>>,
    /// How many empty columns stand to the left of the table.
    pub margin: usize,
    pub marks: &'a [Marks],
    /// What the reader took for each column's heading.
    pub headings: RefCell<Vec<String>>,
    /// The line of a header that has no heading that we know.
    pub doubtful_header: Cell<Option<usize>>,
}

impl<'a> Table<'a> {
    pub fn new(cells: &'a Cells, marks: &'a [Marks]) -> Result<Self> {
        let mut rows = cells.rows();
        let mut comments = Vec::new();
        if cells.has_text() {
            if let Some(row) = rows.iter().find(|row| stands_for_more_rows(row)) {
                return Err(cut_short(row.line));
            }
            // In a column of names, `#1` is a name.
            let starts_with_names =
                2 * rows.iter().filter(|row| row.numbers() >= 2 && !row.text(0).is_empty()).count() > rows.len();
            let is_comment = |row: &Row| text::is_comment(row.text(0)) && !(starts_with_names && row.numbers() >= 2);
            comments = rows.extract_if(.., |row| is_comment(row) || is_decoration(row)).collect();
        }
        let indent = |row: &Row| (0..row.width()).take_while(|&column| row.is_blank(column)).count();
        let margin = rows.iter().filter(|row| row.numbers() > 0).map(indent).min().unwrap_or(0);
        // A title may stand in the margin, but not a header.
        let margin = rows.iter().filter(|row| row.width() > margin).map(indent).min().unwrap_or(0).min(margin);
        for row in rows.iter_mut().filter(|row| margin > 0 && indent(row) >= margin) {
            *row = row.from(margin);
        }
        Ok(Self {
            rows,
            comments,
            margin,
            marks: marks.get(margin..).unwrap_or_default(),
            headings: RefCell::default(),
            doubtful_header: Cell::new(None),
        })
    }

    /// For a message: its heading in quotes, or else its number.
    pub fn column_name(&self, column: usize) -> String {
        match self.headings.borrow().get(column).filter(|heading| !heading.is_empty()) {
            Some(heading) => format!("\"{heading}\""),
            None => (self.margin + column + 1).to_string(),
        }
    }

    /// As in `columns "x", "y"`.
    pub fn column_names(&self, columns: &[usize]) -> String {
        let names: Vec<String> = columns.iter().map(|&column| self.column_name(column)).collect();
        format!("column{} {}", if names.len() == 1 { "" } else { "s" }, names.join(", "))
    }

    pub fn uncalculated_formula(&self) -> Option<Error> {
        let row = self.rows.iter().find(|row| row.texts().any(|text| text == convert::NO_VALUE))?;
        let cause = "a formula has no saved value. Open the workbook in a spreadsheet program, and save it from there";
        Some(Error::at(row.line, cause))
    }

    /// The unit that the cells of these columns were given in, if any.
    pub fn unit_of(&self, columns: impl Iterator<Item = usize>) -> Result<Option<&'static str>> {
        let mut units = columns.filter_map(|column| self.marks.get(column)?.unit);
        let first = units.next();
        if let Some((one, other)) = first.zip(units.find(|&other| Some(other) != first)) {
            let (one, other) = (one.kind, other.kind);
            return Err(Error::new(format!("some values are {one} and others {other}. Use one kind of unit")));
        }
        Ok(first.map(|unit| unit.name))
    }
}

pub(crate) fn cut_short(line: usize) -> Error {
    Error::at(line, "this printout leaves out part of the data. Save the whole table instead, for example as CSV")
}

/// What pandas, polars and R print in place of the rows of a long table.
fn stands_for_more_rows(row: &Row) -> bool {
    let is_dots = |text: &str| ["..", "...", "…", "⋮", "---"].contains(&text);
    let first = row.texts().next().unwrap_or_default();
    (row.numbers() == 0 && first != "---" && is_dots(first) && row.texts().all(is_dots))
        || (first.starts_with('#') && first.contains(" more row"))
        || (first == "[" && row.text(1) == "reached")
}

/// A ruled line, or the size that pandas prints below a table.
fn is_decoration(row: &Row) -> bool {
    let is_rule = |text: &str| {
        text.chars().nth(2).is_some() && text.chars().all(|c| "-=+:_~ ".contains(c) || ('─'..='╿').contains(&c))
    };
    (row.numbers() == 0 && row.texts().all(is_rule)) || (row.text(0).starts_with('[') && row.text(1) == "rows")
}
