//! Rows of cells, each of which remembers whether a reader has used it.

use super::headings::{Heading, MOST_HEADINGS, Role};
use crate::{Context, Error, Result, error::excerpt, limits, number};
use std::{cell::Cell, ops::Range};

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
    /// The lines that begin with white space or a quote, as the headers of pandas and R do; of the first few only.
    pub set_off_lines: Vec<usize>,
    /// How many cells a large matrix has, which may be more than a text could.
    room: usize,
    /// NaN where a cell is not a number.
    values: Vec<f64>,
    is_used: Vec<Cell<bool>>,
    /// The cells with text in them: the index in `values`, and the end within `text`.
    texts: Vec<(u32, u32)>,
    text: String,
    /// Each row's line, its cells, and their count with the empty ones at its end.
    rows: Vec<(usize, Range<u32>, u32)>,
    /// Columns that may stand below a heading such as Name. There, `007` is not `7`.
    name_columns: Vec<usize>,
}

/// A number or NaN, and the text if it matters.
pub(crate) struct Value<'a>(pub f64, pub &'a str);

impl Cells {
    pub fn with_room(form: Form, room: usize) -> Self {
        Self { form, room, values: Vec::with_capacity(room), is_used: Vec::with_capacity(room), ..Self::default() }
    }

    pub fn push_row<'t>(&mut self, line: usize, row: impl Iterator<Item = &'t str>, context: &Context) -> Result<()> {
        let (is_near_top, mut named) = (self.rows.len() < HEADING_ROWS, std::mem::take(&mut self.name_columns));
        let value = |(column, cell)| {
            let number = context.number(cell).unwrap_or(f64::NAN);
            if number.is_nan() && is_near_top && column < MOST_HEADINGS && Heading::new(cell).role == Some(Role::Name) {
                // The header may lack its first heading.
                named.extend([column, column + 1].into_iter().take(HEADING_ROWS.saturating_sub(named.len())));
            }
            Value(number, if number.is_nan() || named.contains(&column) { cell } else { "" })
        };
        self.push_values(line, row.enumerate().map(value)).map(|()| self.name_columns = named)
    }

    pub fn push_values<'t>(&mut self, line: usize, row: impl Iterator<Item = Value<'t>>) -> Result<()> {
        let (start, most) = (self.values.len(), (limits::BYTES / 2).max(self.room));
        let mut end = start;
        for Value(number, text) in row {
            if !text.is_empty() {
                self.text.push_str(text);
                self.texts.push((self.values.len() as u32, self.text.len() as u32));
            }
            self.values.push(number);
            end = if number.is_nan() && text.is_empty() { end } else { self.values.len() };
            let has_too_much_text = self.texts.len() > MOST_TEXT_CELLS || self.text.len() > 2 * limits::BYTES;
            let is_too_large = self.values.len() > most || self.rows.len() > limits::LINES;
            if self.values.len() - start > limits::COLUMNS || has_too_much_text || is_too_large {
                return Err(Error::at(line, "the table has more cells than any instance within the limits"));
            }
        }
        self.rows.extend((end > start).then(|| (line, start as u32..end as u32, (self.values.len() - start) as u32)));
        self.values.truncate(end);
        self.is_used.resize(end, Cell::new(false));
        Ok(())
    }

    pub(super) fn has_text(&self) -> bool {
        !self.texts.is_empty()
    }

    /// The rows that are not empty, without empty cells at their ends.
    pub fn rows(&self) -> Vec<Row<'_>> {
        let row = |&(line, Range { start, end }, written): &(usize, Range<u32>, u32)| {
            let values = &self.values[start as usize..end as usize];
            Row { line, values, start: start as usize, written_width: written as usize, cells: self }
        };
        self.rows.iter().map(row).collect()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub line: usize,
    pub values: &'a [f64],
    /// With the empty cells at its end.
    pub written_width: usize,
    pub cells: &'a Cells,
    start: usize,
}

impl<'a> Row<'a> {
    pub fn width(&self) -> usize {
        self.values.len()
    }

    pub fn is_spaced(&self) -> bool {
        self.cells.form == Form::Spaced
    }

    pub fn is_set_off(&self) -> bool {
        self.cells.set_off_lines.contains(&self.line)
    }

    pub fn is_number(&self, column: usize) -> bool {
        self.values.get(column).is_some_and(|value| !value.is_nan())
    }

    pub fn whole(&self, column: usize) -> Option<usize> {
        number::as_whole(*self.values.get(column)?)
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
        let fault = || number::not_a_number(self.line, self.text(column));
        self.is_number(column).then(|| self.values[column]).ok_or_else(fault)
    }

    /// A cell as a word to compare.
    pub fn label(&self, column: usize) -> String {
        if self.is_number(column) { number::short(self.values[column]) } else { excerpt(self.text(column)) }
    }

    /// A cell as it was written, without the apostrophe that keeps a spreadsheet from taking it for a formula.
    pub fn name(&self, column: usize) -> String {
        let text = self.value(column).1;
        let unguarded = text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']));
        if text.is_empty() { self.label(column) } else { excerpt(unguarded.unwrap_or(text)) }
    }

    /// The row's first cells, for a message.
    pub fn excerpt(&self) -> String {
        let filled = (0..self.width()).filter(|&column| !self.is_blank(column));
        excerpt(&filled.take(8).map(|column| self.label(column)).collect::<Vec<_>>().join(" "))
    }

    /// Empty for numbers and beyond the end of the row.
    pub fn text(&self, column: usize) -> &'a str {
        if self.is_number(column) { "" } else { self.value(column).1 }
    }

    /// The text of each cell that has some.
    pub fn texts(self) -> impl Iterator<Item = &'a str> {
        (0..self.width()).map(move |column| self.text(column)).filter(|text| !text.is_empty())
    }

    pub fn value(&self, column: usize) -> Value<'a> {
        let Some(&number) = self.values.get(column) else { return Value(f64::NAN, "") };
        let (texts, own) = (&self.cells.texts, (self.start + column) as u32);
        let Ok(index) = texts.binary_search_by_key(&own, |entry| entry.0) else { return Value(number, "") };
        let start = index.checked_sub(1).map_or(0, |before| texts[before].1);
        Value(number, &self.cells.text[start as usize..texts[index].1 as usize])
    }

    /// The row without its first cells.
    pub fn from(self, cut: usize) -> Self {
        Self { values: &self.values[cut..], start: self.start + cut, written_width: self.written_width - cut, ..self }
    }

    /// One flag for each cell. Whatever is not set when a reader is done, the user hears of.
    pub fn uses(&self) -> &'a [Cell<bool>] {
        &self.cells.is_used[self.start..][..self.width()]
    }

    pub fn mark_used(&self, columns: impl IntoIterator<Item = usize>) {
        for is_used in columns.into_iter().filter_map(|column| self.uses().get(column)) {
            is_used.set(true);
        }
    }

    pub fn mark_all_used(&self) {
        self.mark_used(0..self.width());
    }
}
