//! A workbook's sheets as CSV, and the choice among them.

use super::{Converted, HIDDEN_ROWS};
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::{Hint, limits, number};

const MOST_CHOICES: usize = 12;

#[derive(Default)]
pub(super) struct Sheet {
    pub name: String,
    /// Counted from 1, rising.
    pub hidden_rows: Vec<usize>,
    pub warnings: Vec<String>,
    csv: String,
    /// Where the last cell went.
    row: usize,
    column: usize,
    rows_with_digits: usize,
    has_digits_in_row: bool,
}

pub(super) enum Content<'a> {
    Number(f64),
    Text(&'a str),
    Seconds(f64),
    /// Spreadsheets make dates of numbers such as 12.5, and the number cannot be had back.
    Date,
}

/// How many bytes of CSV all sheets together may still grow by. Cells can be repeated, or far apart, at no cost in a file.
pub(super) struct Allowance(usize);

impl Allowance {
    pub fn new() -> Self {
        Self(limits::BYTES / 2)
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        let cause =
            || format!("the sheets hold more than the limit of {} MiB. Save the one table as CSV", limits::BYTES >> 21);
        self.0 = self.0.checked_sub(bytes).ok_or_else(|| Error::new(cause()))?;
        Ok(())
    }
}

impl Content<'_> {
    pub fn as_csv(&self) -> String {
        match self {
            Self::Number(value) => number::short(*value),
            Self::Seconds(seconds) if *seconds < 0.0 => format!("{} min", seconds / 60.0),
            Self::Seconds(seconds) => {
                // A time is kept as a share of a day, which leaves noise far below a millisecond.
                let milliseconds = (seconds * 1000.0).round() as u64;
                let (minutes, rest) = (milliseconds / 60_000, milliseconds % 60_000);
                format!("{}:{:02}:{:02}", minutes / 60, minutes % 60, rest as f64 / 1000.0)
            }
            Self::Date => "a date".into(),
            Self::Text(text) if text.trim().is_empty() => String::new(),
            Self::Text(text) => format!("\"{}\"", excerpt(text).replace('"', "\"\"")),
        }
    }
}

impl Sheet {
    pub fn new(name: &str) -> Self {
        Self { name: excerpt(name), ..Self::default() }
    }

    /// Cells must come row by row, from left to right.
    pub fn put(&mut self, row: usize, column: usize, csv: &str, allowance: &mut Allowance) -> Result<()> {
        if csv.is_empty() {
            return Ok(());
        }
        if !self.csv.is_empty() && (row, column) <= (self.row, self.column) {
            return Err(Error::at(
                row.saturating_add(1),
                "the sheet's cells are out of order. Save it again, or as CSV",
            ));
        }
        if row > self.row {
            allowance.spend(row - self.row)?;
            self.csv.extend(std::iter::repeat_n('\n', row - self.row));
            self.row = row;
            self.column = 0;
            self.has_digits_in_row = false;
        }
        allowance.spend((column - self.column).saturating_add(csv.len()))?;
        self.csv.extend(std::iter::repeat_n(',', column - self.column));
        self.csv += csv;
        self.column = column;
        if !self.has_digits_in_row && csv.contains(|c: char| c.is_ascii_digit()) {
            self.has_digits_in_row = true;
            self.rows_with_digits += 1;
        }
        Ok(())
    }

    /// With rows of one width, as a spreadsheet would save them, since empty cells at their ends mean something.
    fn into_csv(self) -> Result<String> {
        let commas = |line: &str| line.split('"').step_by(2).map(|outside| outside.matches(',').count()).sum::<usize>();
        let widest = self.csv.lines().map(commas).max().unwrap_or(0);
        let mut allowance = Allowance::new();
        let (mut padded, mut hidden) = (String::new(), String::new());
        for (number, line) in (1..).zip(self.csv.lines()) {
            if !line.is_empty() && self.hidden_rows.binary_search(&number).is_ok() {
                hidden += &format!(" {number}");
            }
            let padding = if line.is_empty() { 0 } else { widest - commas(line) };
            allowance.spend(padding)?;
            padded += line;
            padded.extend(std::iter::repeat_n(',', padding));
            padded.push('\n');
        }
        Ok(if hidden.is_empty() { padded } else { format!("{padded}{HIDDEN_ROWS}{hidden}\n") })
    }
}

pub(super) fn ask_among(names: impl Iterator<Item = String>) -> Error {
    Error::new("the workbook has several sheets").with_choices(names.take(MOST_CHOICES).map(Hint::Part))
}

/// The sheet that is asked for, or the only one with rows of numbers.
pub(super) fn choose(mut sheets: Vec<Sheet>, context: &Context) -> Result<Converted> {
    const FEWEST_ROWS_OF_DATA: usize = 3;
    sheets.retain(|sheet| !sheet.csv.is_empty());
    let names = |indices: &[usize]| indices.iter().map(|&index| sheets[index].name.clone()).collect::<Vec<_>>();
    let all: Vec<usize> = (0..sheets.len()).collect();
    let with_data: Vec<usize> =
        all.iter().copied().filter(|&index| sheets[index].rows_with_digits >= FEWEST_ROWS_OF_DATA).collect();
    let asked = context.chosen_part(&names(&all));
    // A part may also be something within a sheet: a table, a group of rows, or the rows that are visible.
    let is_within = |part: &str| {
        ["table ", "all ", "visible "].iter().any(|start| part.starts_with(start))
            || sheets.iter().any(|sheet| sheet.csv.contains(part))
    };
    let part = context.parts.iter().rev().find(|part| !is_within(part));
    let chosen = match (asked, part, &with_data[..], &all[..]) {
        (Some(chosen), ..) | (_, None, &[chosen], _) | (_, None, _, &[chosen]) => chosen,
        (.., []) => return Err(Error::new("the workbook is empty")),
        (_, Some(part), ..) => {
            let error = ask_among(names(&all).into_iter());
            return Err(Error { cause: format!("no sheet with cells is called \"{}\"", excerpt(part)), ..error });
        }
        (.., [], _) => return Err(ask_among(names(&all).into_iter())),
        _ => return Err(ask_among(names(&with_data).into_iter())),
    };
    let mut sheet = sheets.remove(chosen);
    let mut warnings = std::mem::take(&mut sheet.warnings);
    let others = sheets.iter().filter(|_| asked.is_none()).take(MOST_CHOICES);
    warnings.extend(others.map(|other| format!("the sheet \"{}\" was not read", other.name)));
    Ok(Converted { origin: format!("sheet \"{}\" of a workbook", sheet.name), text: sheet.into_csv()?, warnings })
}
