//! What most rows of a table are like.

use super::cells::{Form, Row};
use super::headings::{MOST_HEADINGS, is_among};
use crate::error::{Error, Result};
use crate::number::as_whole;

pub(super) const SAMPLE_ROWS: usize = 1000;
const MOST_WORDS_IN_A_NAME: usize = 4;
/// How remarks below a table begin.
const REMARKS: &str = "eof end source note notes generated exported printed created page last data";

pub(super) struct Profile {
    pub width: usize,
    /// Columns that hold numbers in most rows, and those that hold text.
    pub numeric: Vec<usize>,
    pub textual: Vec<usize>,
}

impl Profile {
    pub fn new(all: &[Row]) -> Result<Self> {
        let sample: Vec<&Row> = all.iter().rev().filter(|row| row.numbers() > 0).take(SAMPLE_ROWS).collect();
        let mut widths: Vec<usize> = sample.iter().map(|row| row.width()).collect();
        widths.sort_unstable();
        let Some(&width) = widths.get(widths.len() / 2) else {
            let cause = "there are no rows of numbers. Places need coordinates or distances, and a tour by names needs its instance";
            return Err(Error::at(all.first().map_or(1, |row| row.line), cause));
        };
        if width > MOST_HEADINGS {
            let cause = format!(
                "{} rows of {width} values are not a square matrix. Each city needs one row and one column",
                all.len()
            );
            return Err(Error::at(sample[0].line, cause));
        }
        let mostly = |test: &dyn Fn(&Row) -> bool| 2 * sample.iter().filter(|row| test(row)).count() >= sample.len();
        let numeric: Vec<usize> = (0..width).filter(|&column| mostly(&|row| row.is_number(column))).collect();
        let textual = (0..width)
            .filter(|column| !numeric.contains(column) && mostly(&|row| !row.text(*column).is_empty()))
            .collect();
        Ok(Self { width, numeric, textual })
    }

    pub fn filled(&self, row: &Row) -> usize {
        self.numeric.iter().filter(|&&column| row.is_number(column)).count()
    }

    /// A row that is partly numbers is damaged data, and must not pass for a title.
    pub fn is_data(&self, row: &Row) -> bool {
        2 * self.filled(row) >= self.numeric.len() && (row.width() == self.width || row.is_number(0))
    }

    /// Too few numbers for a record, as in a line of counts.
    pub fn is_short(&self, row: &Row) -> bool {
        row.numbers() == row.width() && row.width() < self.numeric.len().min(3)
    }

    /// Without separators, a value too many or too few moves the others into the wrong columns. Returns a warning.
    pub fn check_widths(&self, rows: &[Row], has_roles: bool) -> Result<Option<(usize, String)>> {
        let is_spaced = rows[0].form() == Form::Spaced;
        let describe = |row: &Row| format!("this row has {} values, but most have {}", row.width(), self.width);
        let is_long = |row: &&Row| (self.width..row.width()).any(|column| row.is_number(column));
        if let Some(row) = rows.iter().find(is_long).filter(|_| is_spaced || !has_roles) {
            let cause = format!("{}. Correct it, or save the table as CSV with a header", describe(row));
            return Err(Error::at(row.line, cause));
        }
        let lacks_a_number = |row: &&Row| self.numeric.last().is_some_and(|&last| row.width() <= last);
        let short = rows.iter().find(lacks_a_number).filter(|_| is_spaced);
        Ok(short.map(|row| (row.line, format!("{}; the last were taken to be the missing ones", describe(row)))))
    }

    /// Whether a row without numbers looks like a record that lacks them, rather than a remark.
    pub fn lacks_its_numbers(&self, row: &Row) -> bool {
        let says_so = self.numeric.iter().any(|&column| row.is_missing(column) && !row.is_blank(column));
        let text = row.excerpt().to_lowercase();
        let mut words = text.split_whitespace();
        let is_prose = text.contains(':')
            || words.clone().count() > MOST_WORDS_IN_A_NAME * self.textual.len()
            || words.next().is_some_and(|word| is_among(word, REMARKS));
        let has_name = self.textual.iter().any(|&column| !row.is_blank(column));
        let is_as_wide = row.form() == Form::Spaced || row.written_width() >= self.width;
        says_so
            || (row.form() != Form::Spaced && row.width() >= self.width && self.width > 1)
            || (has_name && is_as_wide && !is_prose)
    }
}

/// Whether a column holds distinct whole numbers without gaps, in any order.
pub(super) fn is_ids(rows: &[Row], column: usize) -> bool {
    let ids: Option<Vec<usize>> = rows.iter().map(|row| row.values.get(column).copied().and_then(as_whole)).collect();
    ids.is_some_and(|mut ids| {
        ids.sort_unstable();
        ids.windows(2).all(|pair| pair[1] - pair[0] == 1)
    })
}

/// Whether these are 0, 1, 2, … or 1, 2, 3, ….
pub(super) fn counts_up(mut values: impl Iterator<Item = f64>) -> bool {
    let Some(first) = values.next().filter(|&first| first == 0.0 || first == 1.0) else { return false };
    values.zip(1..).all(|(value, offset)| value == first + f64::from(offset))
}
