//! Rows of cells, each of which remembers whether a reader has used it.

use super::headings::{Heading, MOST_HEADINGS, Role};
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::{limits, number};
use std::cell::Cell;
use std::ops::Range;

/// Cells that are not numbers are rarer, and cost more memory.
const MOST_TEXT_CELLS: usize = 10_000_000;
const HEADING_ROWS: usize = 20;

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
    /// How many cells a large matrix has, which may be more than a text could.
    expected: usize,
    /// NaN where a cell is not a number.
    values: Vec<f64>,
    is_used: Vec<Cell<bool>>,
    /// The cells with text in them: the index in `values`, and the end within `text`.
    texts: Vec<(u32, u32)>,
    text: String,
    rows: Vec<Span>,
    /// The lines that begin with white space or a quote, as the headers of pandas and R do; of the first few only.
    pub(super) set_off_lines: Vec<usize>,
    /// Columns that may stand below a heading such as Name. There, `007` is not `7`.
    name_columns: Vec<usize>,
}

struct Span {
    line: usize,
    cells: Range<u32>,
    written: u32,
}

pub(crate) enum Value<'a> {
    Number(f64),
    /// A number that may be a name, as it was written.
    Spelt(f64, &'a str),
    Text(&'a str),
}

impl Cells {
    pub fn with_room(form: Form, expected: usize) -> Self {
        Self {
            form,
            expected,
            values: Vec::with_capacity(expected),
            is_used: Vec::with_capacity(expected),
            ..Self::default()
        }
    }

    pub fn push_row<'t>(&mut self, line: usize, row: impl Iterator<Item = &'t str>, context: &Context) -> Result<()> {
        let (is_near_top, mut named) = (self.rows.len() < HEADING_ROWS, std::mem::take(&mut self.name_columns));
        let value = |(column, cell)| match context.number(cell) {
            Some(number) if named.contains(&column) => Value::Spelt(number, cell),
            Some(number) => Value::Number(number),
            None => {
                if is_near_top
                    && column < MOST_HEADINGS
                    && named.len() < 8
                    && Heading::new(cell).role == Some(Role::Name)
                {
                    // The header may lack its first heading.
                    named.extend([column, column + 1]);
                }
                Value::Text(cell)
            }
        };
        let outcome = self.push_values(line, row.enumerate().map(value));
        self.name_columns = named;
        outcome
    }

    pub fn push_values<'t>(&mut self, line: usize, row: impl Iterator<Item = Value<'t>>) -> Result<()> {
        let start = self.values.len();
        let mut end = start;
        for value in row {
            let (number, text) = match value {
                Value::Number(number) => (number, ""),
                Value::Spelt(number, text) => (number, text),
                Value::Text(text) => (f64::NAN, text),
            };
            if !text.is_empty() {
                self.text.push_str(text);
                self.texts.push((self.values.len() as u32, self.text.len() as u32));
            }
            self.values.push(number);
            if !number.is_nan() || !text.is_empty() {
                end = self.values.len();
            }
            if self.values.len() - start > limits::COLUMNS
                || self.texts.len() > MOST_TEXT_CELLS
                || self.values.len() > (limits::BYTES / 2).max(self.expected)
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
    pub fn rows(&self) -> Vec<Row<'_>> {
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
pub(crate) struct Row<'a> {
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

    /// A cell as a word to show or compare.
    pub fn label(&self, column: usize) -> String {
        if self.is_number(column) { number::short(self.values[column]) } else { excerpt(self.text(column)) }
    }

    /// A cell as it was written, without the apostrophe that keeps a spreadsheet from taking it for a formula.
    pub fn name(&self, column: usize) -> String {
        match self.spelling(column) {
            "" => self.label(column),
            text => {
                excerpt(text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(text))
            }
        }
    }

    /// The row's first cells, for a message.
    pub fn excerpt(&self) -> String {
        let filled = (0..self.width()).filter(|&column| !self.is_blank(column));
        excerpt(&filled.take(8).map(|column| self.label(column)).collect::<Vec<_>>().join(" "))
    }

    /// Empty for numbers and beyond the end of the row.
    pub fn text(&self, column: usize) -> &'a str {
        if self.is_number(column) { "" } else { self.spelling(column) }
    }

    fn spelling(&self, column: usize) -> &'a str {
        let texts = &self.cells.texts;
        let found = || texts.binary_search_by_key(&(self.start + column as u32), |entry| entry.0).ok();
        let Some(index) = (column < self.width()).then(found).flatten() else { return "" };
        let start = index.checked_sub(1).map_or(0, |before| texts[before].1);
        &self.cells.text[start as usize..texts[index].1 as usize]
    }

    /// The text of each cell that has some.
    pub fn texts(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let row = *self;
        (0..row.width()).map(move |column| row.text(column)).filter(|text| !text.is_empty())
    }

    pub fn value(&self, column: usize) -> Value<'a> {
        if self.is_number(column) {
            Value::Spelt(self.values[column], self.spelling(column))
        } else {
            Value::Text(self.text(column))
        }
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
