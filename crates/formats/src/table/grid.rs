//! A table's rows, without its comments and its margin.

use super::cells::{Cells, Row};
use super::notation::Marks;
use crate::{Error, Result, convert, text};
use std::cell::{Cell, RefCell};

const MOST_COLUMNS_NAMED: usize = 20;

#[derive(Default)]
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
        if let Some(row) = rows.iter().find(|row| cells.has_text() && stands_for_more_rows(row)) {
            return Err(cut_short(row.line));
        }
        // In a column of names, `#1` is a name.
        let has_names =
            2 * rows.iter().filter(|row| !row.text(0).is_empty() && row.numbers() >= 2).count() > rows.len();
        let is_comment = |row: &Row| text::is_comment(row.text(0)) && !(has_names && row.numbers() >= 2);
        let comments = rows.extract_if(.., |row| cells.has_text() && (is_comment(row) || is_decoration(row))).collect();
        let indent = |row: &Row| (0..row.width()).take_while(|&column| row.is_blank(column)).count();
        let margin = rows.iter().filter(|row| row.numbers() > 0).map(indent).min().unwrap_or(0);
        // A title may stand in the margin, but not a header.
        let margin = rows.iter().filter(|row| row.width() > margin).map(indent).min().unwrap_or(0).min(margin);
        for row in rows.iter_mut().filter(|row| margin > 0 && indent(row) >= margin) {
            *row = row.from(margin);
        }
        Ok(Self { rows, comments, margin, marks: marks.get(margin..).unwrap_or_default(), ..Self::default() })
    }

    /// For a message, by their headings or else their numbers: `column "x"`, or `columns 2, 3`.
    pub fn name_of(&self, columns: &[usize]) -> String {
        let name = |&column: &usize| match self.headings.borrow().get(column) {
            Some(heading) if !heading.is_empty() => format!("\"{heading}\""),
            _ => (self.margin + column + 1).to_string(),
        };
        let mut names: Vec<String> = columns.iter().take(MOST_COLUMNS_NAMED).map(name).collect();
        names.extend((columns.len() > names.len()).then(|| format!("and {} more", columns.len() - names.len())));
        format!("column{} {}", if names.len() == 1 { "" } else { "s" }, names.join(", "))
    }

    pub fn uncalculated_formula(&self) -> Option<Error> {
        let row = self.rows.iter().find(|row| row.texts().any(|text| text == convert::NO_VALUE))?;
        Some(Error::at(row.line, "a formula has no saved value. Open the file in a spreadsheet program, and save it"))
    }

    /// The unit that the cells of these columns were given in, if any.
    pub fn unit_of(&self, columns: impl IntoIterator<Item = usize>) -> Result<Option<&'static str>> {
        let mut units = columns.into_iter().filter_map(|column| self.marks.get(column)?.unit);
        let Some(first) = units.next() else { return Ok(None) };
        let Some(other) = units.find(|&other| other != first) else { return Ok(Some(first.name)) };
        Err(Error::new(format!("some values are {} and others {}. Use one kind of unit", first.kind, other.kind)))
    }
}

pub(crate) fn cut_short(line: usize) -> Error {
    Error::at(line, "this printout leaves out part of the data. Save the whole table instead, for example as CSV")
}

/// What pandas, polars and R print in place of the rows of a long table.
fn stands_for_more_rows(row: &Row) -> bool {
    let is_dots = |text: &str| ["..", "...", "…", "⋮", "---"].contains(&text);
    let first = row.texts().next().unwrap_or_default();
    (first != "---" && is_dots(first) && row.numbers() == 0 && row.texts().all(is_dots))
        || (first.starts_with('#') && first.contains(" more row"))
        || (first == "[" && row.text(1) == "reached")
}

/// A ruled line, or the size that pandas prints below a table.
fn is_decoration(row: &Row) -> bool {
    let is_drawn = |c: char| "-=+:_~ ".contains(c) || ('─'..='╿').contains(&c);
    let is_rule = |text: &str| text.chars().nth(2).is_some() && text.chars().all(is_drawn);
    (row.numbers() == 0 && row.texts().all(is_rule)) || (row.text(0).starts_with('[') && row.text(1) == "rows")
}
