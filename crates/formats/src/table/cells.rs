//! Splitting text into rows of cells: which separator, and which decimal mark.

use crate::error::{Error, Result, excerpt};
use crate::hints::Context;
use crate::{limits, number, text};
use std::ops::Range;

/// Cells that are not numbers are rarer, and cost more memory.
const MOST_TEXT_CELLS: usize = 10_000_000;
const SAMPLE_LINES: usize = 200;

#[derive(Default)]
pub(super) struct Cells {
    /// NaN where a cell is not a number.
    values: Vec<f64>,
    /// The cells with text in them: the index in `values`, and the end within `text`.
    texts: Vec<(u32, u32)>,
    text: String,
    rows: Vec<(usize, Range<usize>)>,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub line: usize,
    pub values: &'a [f64],
    start: usize,
    cells: &'a Cells,
}

impl<'a> Row<'a> {
    pub fn width(&self) -> usize {
        self.values.len()
    }

    pub fn is_number(&self, column: usize) -> bool {
        self.values.get(column).is_some_and(|value| !value.is_nan())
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

    /// Empty for numbers and beyond the end of the row.
    pub fn text(&self, column: usize) -> &'a str {
        let texts = &self.cells.texts;
        match texts.binary_search_by_key(&((self.start + column) as u32), |entry| entry.0) {
            Ok(index) if column < self.width() => {
                let start = index.checked_sub(1).map_or(0, |before| texts[before].1);
                &self.cells.text[start as usize..texts[index].1 as usize]
            }
            _ => "",
        }
    }
}

impl Cells {
    pub fn split(text: &str, context: &mut Context) -> Result<Self> {
        let separator = separator(text);
        let mut cells = Self::default();
        let decimal_comma = match context.decimal_comma {
            Some(decimal_comma) => decimal_comma,
            None if !text.contains(',') || (separator == Some(b',') && !text.contains('"')) => false,
            None => {
                let mut evidence: Vec<(usize, String)> = Vec::new();
                for_each_row(text, separator, |line, row| {
                    let marked = row.filter(|cell| cell.contains([',', '.']) && cell.len() < 40);
                    evidence.extend(marked.take(100_000 - evidence.len()).map(|cell| (line, cell.to_owned())));
                    Ok(evidence.len() < 100_000)
                })?;
                let if_unclear = (separator == Some(b';')).then_some(true);
                number::has_decimal_comma(evidence.iter().map(|(line, cell)| (*line, cell.as_str())), if_unclear)?
            }
        };
        context.decimal_comma = Some(decimal_comma);
        for_each_row(text, separator, |line, row| cells.push_row(line, row, context).map(|()| true))?;
        Ok(cells)
    }

    fn push_row(&mut self, line: usize, row: &mut dyn Iterator<Item = &str>, context: &Context) -> Result<()> {
        let start = self.values.len();
        let mut end = start;
        for cell in row {
            let value = context.number(cell);
            if value.is_none() && !cell.is_empty() {
                self.text.push_str(cell);
                self.texts.push((self.values.len() as u32, self.text.len() as u32));
            }
            self.values.push(value.unwrap_or(f64::NAN));
            if !cell.is_empty() {
                end = self.values.len();
            }
            if self.values.len() - start > limits::COLUMNS
                || self.texts.len() > MOST_TEXT_CELLS
                || self.values.len() > limits::BYTES / 2
            {
                return Err(Error::at(line, "the table has more cells than any instance within the limits"));
            }
        }
        self.values.truncate(end);
        if end > start {
            self.rows.push((line, start..end));
        }
        Ok(())
    }

    /// The rows that are not empty, without empty cells at their ends.
    pub fn rows(&self) -> Vec<Row<'_>> {
        let row = |(line, range): &(usize, Range<usize>)| Row {
            line: *line,
            values: &self.values[range.clone()],
            start: range.start,
            cells: self,
        };
        self.rows.iter().map(row).collect()
    }
}

/// Calls `visit` with each row's line and cells, until it returns false.
fn for_each_row(
    text: &str,
    separator: Option<u8>,
    mut visit: impl FnMut(usize, &mut dyn Iterator<Item = &str>) -> Result<bool>,
) -> Result<()> {
    let Some(separator) = separator else {
        for (at, line) in text::lines(text) {
            // A comment above the data may name the columns, so it stays as one cell.
            let more = if text::is_comment(line) {
                visit(at, &mut [line].into_iter())?
            } else {
                visit(at, &mut text::words(line))?
            };
            if !more {
                break;
            }
        }
        return Ok(());
    };
    if let Some((line, _)) = text::lines(text)
        .find(|(_, line)| line.len() > limits::COLUMNS && line.matches(separator as char).count() > limits::COLUMNS)
    {
        return Err(Error::at(line, format!("the row has more than the limit of {} values", limits::COLUMNS)));
    }
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(|error| Error::new(error.to_string()))? {
        // A record's position is that of the blank lines before it.
        let (line, byte) =
            record.position().map_or((1, 0), |position| (position.line() as usize, position.byte() as usize));
        let line = line + text.as_bytes()[byte.min(text.len())..].iter().take_while(|&&byte| byte == b'\n').count();
        if !visit(line, &mut record.iter().map(|cell| cell.trim().trim_matches('"')))? {
            break;
        }
    }
    Ok(())
}

/// The separator that most lines with digits use, or `None` for runs of white space.
fn separator(text: &str) -> Option<u8> {
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', declared, b'\n', ..] = text.as_bytes() {
        return declared.is_ascii().then_some(*declared);
    }
    let with_digits =
        text.rsplit('\n').filter(|line| line.contains(char::is_numeric) && !text::is_comment(line.trim()));
    let sample: Vec<&str> = with_digits.take(SAMPLE_LINES).map(|line| line.get(..2000).unwrap_or(line)).collect();
    let most = |test: &dyn Fn(&str) -> bool| 2 * sample.iter().filter(|line| test(line)).count() >= sample.len().max(1);
    let is_number = |word: &str| number::parse(word, false).or(number::parse(word, true)).is_some();
    let is_spaced = |line: &str| {
        let mut words = line.split_ascii_whitespace().take(50);
        words.clone().nth(1).is_some() && words.all(|word| is_number(word) && !word.ends_with(','))
    };
    if most(&|line| line.contains(';')) {
        Some(b';')
    } else if most(&|line| line.contains('|')) {
        Some(b'|')
    } else if most(&is_spaced)
        && !sample.iter().any(|line| line.contains('\t') && line.contains(['\u{a0}', '\u{202f}']))
    {
        None
    } else if most(&|line| line.trim().contains('\t') && !line.contains(",\t")) {
        Some(b'\t')
    } else if most(&|line| line.contains(',')) {
        Some(b',')
    } else {
        None
    }
}
