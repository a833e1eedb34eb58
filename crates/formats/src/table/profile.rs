//! What most rows of a table are like.

use super::cells::Row;
use super::headings::{MOST_HEADINGS, is_among};
use crate::{Error, Result};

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
        let mut sample: Vec<&Row> = all.iter().rev().filter(|row| row.numbers() > 0).take(SAMPLE_ROWS).collect();
        sample.sort_by_key(|row| row.width());
        let Some((line, width)) = sample.get(sample.len() / 2).map(|row| (row.line, row.width())) else {
            let advice = "Places need coordinates or distances, and a tour by names needs its instance";
            let line = all.first().map_or(1, |row| row.line);
            return Err(Error::at(line, format!("there are no rows of numbers. {advice}")));
        };
        if width > MOST_HEADINGS {
            let (rows, advice) = (all.len(), "Each city needs one row and one column");
            return Err(Error::at(line, format!("{rows} rows of {width} values are not a square matrix. {advice}")));
        }
        let mostly = |test: &dyn Fn(&Row) -> bool| 2 * sample.iter().filter(|row| test(row)).count() >= sample.len();
        let (numeric, mut textual): (_, Vec<_>) = (0..width).partition(|&column| mostly(&|row| row.is_number(column)));
        textual.retain(|&column| mostly(&|row| !row.text(column).is_empty()));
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

    /// Whether a row without numbers looks like a record that lacks them, rather than a remark.
    pub fn lacks_its_numbers(&self, row: &Row) -> bool {
        let says_so = self.numeric.iter().any(|&column| row.is_missing(column) && !row.is_blank(column));
        let text = row.excerpt().to_lowercase();
        let is_prose = text.contains(':')
            || text.split_whitespace().count() > MOST_WORDS_IN_A_NAME * self.textual.len()
            || text.split_whitespace().next().is_some_and(|word| is_among(word, REMARKS));
        let has_name = self.textual.iter().any(|&column| !row.is_blank(column));
        let is_full = !row.is_spaced() && row.width() >= self.width && self.width > 1;
        says_so || is_full || (has_name && !is_prose && (row.is_spaced() || row.written_width >= self.width))
    }
}

/// Whether a column holds distinct whole numbers without gaps, in any order.
pub(super) fn is_ids(rows: &[Row], column: usize) -> bool {
    let Some(mut ids) = rows.iter().map(|row| row.whole(column)).collect::<Option<Vec<usize>>>() else { return false };
    ids.sort_unstable();
    ids.windows(2).all(|pair| pair[1] - pair[0] == 1)
}

/// Whether these are 0, 1, 2, … or 1, 2, 3, ….
pub(super) fn counts_up(values: &[f64]) -> bool {
    let Some(&first @ (0.0 | 1.0)) = values.first() else { return false };
    values.iter().zip(0..).all(|(&value, offset)| value == first + f64::from(offset))
}

/// Whether a row's numbers count up, whatever words stand among them.
pub(super) fn is_numbering(row: &Row) -> bool {
    counts_up(&row.values.iter().copied().filter(|value| !value.is_nan()).collect::<Vec<f64>>())
}
