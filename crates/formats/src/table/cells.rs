//! Rows of cells, each of which remembers whether a reader has used it.

use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::{limits, number};
use std::cell::Cell;
use std::ops::Range;

/// Cells that are not numbers are rarer, and cost more memory.
const MOST_TEXT_CELLS: usize = 10_000_000;

/// How the cells were told apart.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Form {
    /// By white space, so none is empty and a heading or a name may have fallen apart.
    Spaced,
    Delimited,
    /// By brackets and keys, so there are no titles or remarks.
    #[default]
    Structured,
}

#[derive(Default)]
pub(crate) struct Cells {
    pub form: Form,
    /// Whether the words in each row were joined to one name.
    pub has_joined_words: bool,
    /// NaN where a cell is not a number.
    values: Vec<f64>,
    is_used: Vec<Cell<bool>>,
    /// The cells with text in them: the index in `values`, and the end within `text`.
    texts: Vec<(u32, u32)>,
    text: String,
    rows: Vec<Span>,
    /// The lines that begin with white space or a quote, as the headers of pandas and R do; of the first few only.
    pub(super) set_off_lines: Vec<usize>,
}

struct Span {
    line: usize,
    cells: Range<u32>,
    written: u32,
}

pub(super) enum Value<'a> {
    Number(f64),
    Text(&'a str),
}

impl Cells {
    pub fn push_row<'t>(&mut self, line: usize, row: impl Iterator<Item = &'t str>, context: &Context) -> Result<()> {
        self.push_values(line, row.map(|cell| context.number(cell).map_or(Value::Text(cell), Value::Number)))
    }

    pub(super) fn push_values<'t>(&mut self, line: usize, row: impl Iterator<Item = Value<'t>>) -> Result<()> {
        let start = self.values.len();
        let mut end = start;
        for value in row {
            match value {
                Value::Number(number) => {
                    self.values.push(number);
                    end = self.values.len();
                }
                Value::Text("") => self.values.push(f64::NAN),
                Value::Text(text) => {
                    self.text.push_str(text);
                    self.texts.push((self.values.len() as u32, self.text.len() as u32));
                    self.values.push(f64::NAN);
                    end = self.values.len();
                }
            }
            if self.values.len() - start > limits::COLUMNS
                || self.texts.len() > MOST_TEXT_CELLS
                || self.values.len() > limits::BYTES / 2
                || self.text.len() > 2 * limits::BYTES
                || self.rows.len() > limits::LINES
            {
                return Err(Error::at(line, "the table has more cells than any instance within the limits"));
            }
        }
        let written = (self.values.len() - start) as u32;
        self.values.truncate(end);
        self.is_used.resize(end, Cell::new(false));
        if end > start {
            self.rows.push(Span { line, cells: start as u32..end as u32, written });
        }
        Ok(())
    }

    pub(super) fn has_text(&self) -> bool {
        !self.texts.is_empty()
    }

    /// The rows that are not empty, without empty cells at their ends.
    pub(super) fn rows(&self) -> Vec<Row<'_>> {
        let row = |span: &Span| Row {
            line: span.line,
            values: &self.values[span.cells.start as usize..span.cells.end as usize],
            start: span.cells.start,
            written: span.written,
            cells: self,
        };
        self.rows.iter().map(row).collect()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub line: usize,
    pub values: &'a [f64],
    start: u32,
    written: u32,
    cells: &'a Cells,
}

impl<'a> Row<'a> {
    pub fn width(&self) -> usize {
        self.values.len()
    }

    /// With the empty cells at its end.
    pub fn written_width(&self) -> usize {
        self.written as usize
    }

    pub fn form(&self) -> Form {
        self.cells.form
    }

    pub fn has_joined_words(&self) -> bool {
        self.cells.has_joined_words
    }

    pub fn is_set_off(&self) -> bool {
        self.cells.set_off_lines.contains(&self.line)
    }

    pub fn is_number(&self, column: usize) -> bool {
        self.values.get(column).is_some_and(|value| !value.is_nan())
    }

    pub fn is_blank(&self, column: usize) -> bool {
        !self.is_number(column) && self.text(column).is_empty()
    }

    /// Whether the cell is empty, or has a word for a value that is not there.
    pub fn is_missing(&self, column: usize) -> bool {
        !self.is_number(column) && number::is_missing(self.text(column))
    }

    pub fn numbers(&self) -> usize {
        self.values.iter().filter(|value| !value.is_nan()).count()
    }

    pub fn number(&self, column: usize) -> Result<f64> {
        if self.is_number(column) {
            Ok(self.values[column])
        } else {
            Err(number::not_a_number(self.line, self.text(column)))
        }
    }

    /// A cell as a name to show.
    pub fn label(&self, column: usize) -> String {
        if self.is_number(column) { number::short(self.values[column]) } else { excerpt(self.text(column)) }
    }

    /// The row's first cells, for a message.
    pub fn excerpt(&self) -> String {
        let filled = (0..self.width()).filter(|&column| !self.is_blank(column));
        excerpt(&filled.take(8).map(|column| self.label(column)).collect::<Vec<_>>().join(" "))
    }

    /// Empty for numbers and beyond the end of the row.
    pub fn text(&self, column: usize) -> &'a str {
        if column >= self.width() || self.is_number(column) {
            return "";
        }
        let texts = &self.cells.texts;
        let Ok(index) = texts.binary_search_by_key(&(self.start + column as u32), |entry| entry.0) else { return "" };
        let start = index.checked_sub(1).map_or(0, |before| texts[before].1);
        &self.cells.text[start as usize..texts[index].1 as usize]
    }

    /// The text of each cell that has some.
    pub fn texts(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let row = *self;
        (0..row.width()).map(move |column| row.text(column)).filter(|text| !text.is_empty())
    }

    pub fn value(&self, column: usize) -> Value<'a> {
        if self.is_number(column) { Value::Number(self.values[column]) } else { Value::Text(self.text(column)) }
    }

    /// The row without its first cells.
    pub fn from(&self, column: usize) -> Self {
        let cut = column as u32;
        Self { values: &self.values[column..], start: self.start + cut, written: self.written - cut, ..*self }
    }

    /// One flag for each cell. Whatever is not set when a reader is done, the user hears of.
    pub fn uses(&self) -> &'a [Cell<bool>] {
        &self.cells.is_used[self.start as usize..][..self.width()]
    }

    pub fn mark_used(&self, columns: impl IntoIterator<Item = usize>) {
        let uses = self.uses();
        for is_used in columns.into_iter().filter_map(|column| uses.get(column)) {
            is_used.set(true);
        }
    }

    pub fn mark_all_used(&self) {
        self.mark_used(0..self.width());
    }
}
