//! Splitting text into rows of cells: which separator, and which decimal mark.

use super::cells::{Cells, Form};
use super::words::{self, Words};
use crate::Context;
use crate::error::{Error, Result};
use crate::{limits, number, text};
use std::borrow::Cow;

const SAMPLE_LINES: usize = 200;
const LONGEST_SAMPLED_LINE: usize = 2000;
const CELLS_OF_EVIDENCE: usize = 100_000;
/// What terminals draw between the columns of a table.
const UPRIGHTS: [char; 4] = ['│', '┆', '┃', '║'];

enum Separator {
    Byte(u8),
    Spaces(Words),
}

/// How the rows of one table are written. A large table is split piece by piece.
pub(crate) struct Splitter(Separator);

fn with_plain_bars(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.replace(UPRIGHTS, "|").into() }
}

impl Splitter {
    pub fn new(sample: &str, context: &mut Context) -> Result<Self> {
        let sample = with_plain_bars(sample);
        let separator = separator(&sample);
        if context.decimal_comma.is_none() {
            context.decimal_comma = Some(has_decimal_comma(&sample, &separator)?);
            if context.decimal_comma == Some(false) && matches!(separator, Separator::Byte(b';' | b'\t')) {
                context.observed.may_be_thousands = number::like_thousands(sample.split([';', '\t', '\n']));
            }
        }
        Ok(Self(separator))
    }

    pub fn split(&self, text: &str, context: &mut Context) -> Result<Cells> {
        let text = with_plain_bars(text);
        let form = if matches!(self.0, Separator::Byte(_)) { Form::Delimited } else { Form::Spaced };
        let mut cells = Cells::with_room(form, 0);
        let is_set_off = |line: &str| line.starts_with('"') || (form == Form::Spaced && line.starts_with([' ', '\t']));
        let first_lines = (1..).zip(text.lines()).take(SAMPLE_LINES);
        cells.set_off_lines = first_lines.filter(|(_, line)| is_set_off(line)).map(|(at, _)| at).collect();
        for_each_row(&text, &self.0, |line, row| cells.push_row(line, row, context).map(|()| true))?;
        if let Separator::Spaces(words) = &self.0 {
            cells.has_joined_words = words.joins_names();
            words.warn_of_numbers_in_names(context);
        }
        Ok(cells)
    }
}

fn has_decimal_comma(text: &str, separator: &Separator) -> Result<bool> {
    if !text.contains(',') || (matches!(separator, Separator::Byte(b',')) && !text.contains('"')) {
        return Ok(false);
    }
    let mut evidence: Vec<(usize, String)> = Vec::new();
    for_each_row(text, separator, |line, row| {
        let marked = row.filter(|cell| cell.contains([',', '.']) && cell.len() < 40);
        let numbers = marked.map(|cell| (line, super::quantity::without_unit(cell).to_owned()));
        evidence.extend(numbers.take(CELLS_OF_EVIDENCE - evidence.len()));
        Ok(evidence.len() < CELLS_OF_EVIDENCE)
    })?;
    let if_unclear = matches!(separator, Separator::Byte(b';')).then_some(true);
    number::has_decimal_comma(evidence.iter().map(|(line, cell)| (*line, cell.as_str())), if_unclear)
}

/// Calls `visit` with each row's line and cells, until it returns false.
fn for_each_row(
    text: &str,
    separator: &Separator,
    mut visit: impl FnMut(usize, &mut dyn Iterator<Item = &str>) -> Result<bool>,
) -> Result<()> {
    let separator = match separator {
        Separator::Byte(byte) => *byte,
        Separator::Spaces(words) => {
            for (at, line) in text::lines(text) {
                let more = if words::is_plain(line) {
                    visit(at, &mut line.split_ascii_whitespace())?
                } else {
                    visit(at, &mut words.split(at, line).into_iter())?
                };
                if !more {
                    break;
                }
            }
            return Ok(());
        }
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
        if record.iter().any(|cell| swallows_rows(cell, separator as char)) {
            return Err(Error::at(
                line,
                "a quotation mark is not closed, and takes in the rows below. Close or delete it",
            ));
        }
        if !visit(line, &mut record.iter().map(without_stray_quotes))? {
            break;
        }
    }
    Ok(())
}

/// Quotes after a space are left to us. Those around a part of a name belong to it.
fn without_stray_quotes(cell: &str) -> &str {
    let (cell, bare) = (cell.trim(), cell.trim().trim_matches('"'));
    if bare.len() < cell.len() && bare.contains('"') && cell.matches('"').count() % 2 == 0 { cell } else { bare }
}

/// A cell may hold an address of several lines, but not lines that end in two numbers.
fn swallows_rows(cell: &str, separator: char) -> bool {
    let ends_in_numbers =
        |line: &str| line.rsplit(separator).take(2).filter(|end| number::is_number(end.trim())).count() == 2;
    cell.contains('\n') && cell.lines().any(ends_in_numbers)
}

/// The separator that most lines with digits use.
fn separator(text: &str) -> Separator {
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', declared, b'\n', ..] = text.as_bytes()
        && declared.is_ascii()
    {
        return Separator::Byte(*declared);
    }
    let with_digits =
        text.rsplit('\n').filter(|line| line.contains(char::is_numeric) && !text::is_comment(line.trim()));
    let sample: Vec<&str> =
        with_digits.take(SAMPLE_LINES).map(|line| text::start_of(line, LONGEST_SAMPLED_LINE)).collect();
    let unquoted: Vec<String> = sample.iter().map(|line| without_quoted(line)).collect();
    let most =
        |test: &dyn Fn(&str) -> bool| 2 * unquoted.iter().filter(|line| test(line)).count() >= sample.len().max(1);
    let is_spaced = |line: &str| {
        let mut words = line.split_ascii_whitespace().take(50);
        words.clone().nth(1).is_some() && words.all(|word| number::is_number(word) && !word.ends_with(','))
    };
    let has_spaces_in_numbers = sample.iter().any(|line| line.contains('\t') && line.contains(['\u{a0}', '\u{202f}']));
    if most(&|line| line.contains(';')) {
        Separator::Byte(b';')
    } else if most(&|line| line.contains('|')) {
        Separator::Byte(b'|')
    } else if most(&is_spaced) && !has_spaces_in_numbers && !has_empty_tabbed_cells(&sample) {
        Separator::Spaces(Words::new(&sample, false))
    } else if most(&|line| line.trim_matches(' ').contains('\t') && !line.contains(",\t")) && !is_one_column(&sample) {
        Separator::Byte(b'\t')
    } else if most(&words::ends_in_pair) {
        Separator::Spaces(Words::new(&sample, true))
    } else if most(&|line| {
        has_comma_outside_brackets(line) && !words::has_label_of_r(line) && !has_only_decimal_commas(line)
    }) {
        Separator::Byte(b',')
    } else {
        Separator::Spaces(Words::new(&sample, false))
    }
}

/// Each quoted cell becomes one letter.
fn without_quoted(line: &str) -> String {
    let mut plain = String::new();
    let mut rest = line;
    while let Some((before, after)) = rest.split_once('"') {
        plain += before;
        // After a number it is a mark for seconds or inches.
        let opens = !before.ends_with(char::is_alphanumeric);
        rest = after.split_once('"').filter(|_| opens).map_or(after, |(_, beyond)| beyond);
        plain.push('q');
    }
    plain + rest
}

/// Tabs that only line numbers up come in varying counts; a spreadsheet writes as many in each row.
fn has_empty_tabbed_cells(sample: &[&str]) -> bool {
    let tabs = |line: &str| line.matches('\t').count();
    let words = |line: &str| line.split_ascii_whitespace().count();
    sample.iter().all(|line| tabs(line) == tabs(sample[0]) && words(line) <= tabs(line) + 1)
        && sample.iter().any(|line| words(line) != words(sample[0]))
}

/// Lines that are merely indented with tabs.
fn is_one_column(sample: &[&str]) -> bool {
    2 * sample.iter().filter(|line| line.trim().contains('\t')).count() < sample.len()
        && !has_empty_tabbed_cells(sample)
}

/// Those in a name such as `x[3,7]` separate nothing.
fn has_comma_outside_brackets(line: &str) -> bool {
    let mut outside = line.split(['(', '[']).enumerate().map(|(index, part)| match part.split_once([')', ']']) {
        Some((_, after)) if index > 0 => after,
        _ => part,
    });
    outside.any(|part| part.contains(','))
}

/// As in `Ash 12,5 7,25`.
fn has_only_decimal_commas(line: &str) -> bool {
    let mut with_commas = line.split_whitespace().filter(|word| word.contains(','));
    with_commas.clone().nth(1).is_some() && with_commas.all(|word| number::is_number(word) && !word.ends_with(','))
}
