//! A table of records: where the data starts and ends, and what its columns hold.

use super::cells::{Form, Row};
use super::header::{Header, continues_header};
use super::headings::{Heading, Role};
use super::{Table, summary};
use crate::Hint;
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::number::as_whole;
use std::borrow::Cow;
use std::collections::HashSet;

const SAMPLE_ROWS: usize = 1000;
const MOST_COLUMNS: usize = 200;
const MOST_WORDS_IN_A_NAME: usize = 4;
/// How remarks below a table begin.
const REMARKS: [&str; 12] =
    ["eof", "end", "source", "note", "notes", "generated", "exported", "printed", "created", "page", "last", "data"];

/// What most rows are like.
pub(super) struct Profile {
    pub width: usize,
    /// Columns that hold numbers in most rows, and those that hold text.
    pub numeric: Vec<usize>,
    pub textual: Vec<usize>,
}

pub(super) struct Records<'a> {
    pub table: &'a Table<'a>,
    pub rows: &'a [Row<'a>],
    pub profile: Profile,
    /// One for each column, or none without a header.
    pub headings: Vec<Heading>,
    /// A line of one or two counts above the data: its number, and the counts.
    pub counts: Option<(usize, Vec<usize>)>,
}

impl Profile {
    fn new(all: &[Row]) -> Result<Self> {
        let sample: Vec<&Row> = all.iter().rev().filter(|row| row.numbers() > 0).take(SAMPLE_ROWS).collect();
        let mut widths: Vec<usize> = sample.iter().map(|row| row.width()).collect();
        widths.sort_unstable();
        let Some(&width) = widths.get(widths.len() / 2) else {
            let cause = "there are no rows of numbers. Places need coordinates or distances, and a tour by names needs its instance";
            return Err(Error::at(all.first().map_or(1, |row| row.line), cause));
        };
        if width > MOST_COLUMNS {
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

    fn filled(&self, row: &Row) -> usize {
        self.numeric.iter().filter(|&&column| row.is_number(column)).count()
    }

    /// A row that is partly numbers is damaged data, and must not pass for a title.
    fn is_data(&self, row: &Row) -> bool {
        2 * self.filled(row) >= self.numeric.len() && (row.width() == self.width || row.is_number(0))
    }

    /// Too few numbers for a record, as in a line of counts.
    fn is_short(&self, row: &Row) -> bool {
        row.numbers() == row.width() && row.width() < self.numeric.len().min(3)
    }

    /// Without separators, a value too many or too few moves the others into the wrong columns.
    fn check_widths(&self, rows: &[Row], has_roles: bool, context: &mut Context) -> Result<()> {
        let is_spaced = rows[0].form() == Form::Spaced;
        let describe = |row: &Row| format!("this row has {} values, but most have {}", row.width(), self.width);
        let is_long = |row: &&Row| (self.width..row.width()).any(|column| row.is_number(column));
        if let Some(row) = rows.iter().find(is_long).filter(|_| is_spaced || !has_roles) {
            let cause = format!("{}. Correct it, or save the table as CSV with a header", describe(row));
            return Err(Error::at(row.line, cause));
        }
        let lacks_a_number = |row: &&Row| self.numeric.last().is_some_and(|&last| row.width() <= last);
        if let Some(row) = rows.iter().find(lacks_a_number).filter(|_| is_spaced) {
            context.warn_at(row.line, format!("{}; the last were taken to be the missing ones", describe(row)));
        }
        Ok(())
    }

    /// Whether a row without numbers looks like a record that lacks them, rather than a remark.
    fn lacks_its_numbers(&self, row: &Row) -> bool {
        let says_so = self.numeric.iter().any(|&column| row.is_missing(column) && !row.is_blank(column));
        let text = row.excerpt().to_lowercase();
        let mut words = text.split_whitespace();
        let is_prose = text.contains(':')
            || words.clone().count() > MOST_WORDS_IN_A_NAME * self.textual.len()
            || words.next().is_some_and(|word| REMARKS.contains(&word));
        let has_name = self.textual.iter().any(|&column| !row.is_blank(column));
        let is_as_wide = row.form() == Form::Spaced || row.written_width() >= self.width;
        says_so
            || (row.form() != Form::Spaced && row.width() >= self.width && self.width > 1)
            || (has_name && is_as_wide && !is_prose)
    }
}

impl<'a> Records<'a> {
    pub fn new(table: &'a Table<'a>, context: &mut Context) -> Result<Self> {
        let all = &table.rows[..];
        let profile = Profile::new(all)?;
        let first_whole = all.iter().position(|row| profile.filled(row) == profile.numeric.len()).unwrap_or(0);
        let header = Header::find(all, &table.comments, first_whole, &profile, context);
        let has_roles = header.as_ref().is_some_and(Header::has_roles);
        let mut start = first_record(all, header.as_ref(), first_whole, &profile);

        let mut short_rows: Vec<&Row> = all[..start].iter().filter(|row| profile.is_short(row)).collect();
        short_rows.retain(|row| header.as_ref().is_none_or(|header| header.row.line != row.line));
        let data_start = start;
        while start < first_whole
            && profile.is_short(&all[start])
            && (all[start].written_width() == 1 || (!has_roles && start == data_start))
        {
            short_rows.push(&all[start]);
            start += 1;
        }
        let mut rows = without_footer(&all[start..], &profile, context);
        if let [first, others @ ..] = rows
            && summary::leads(first, others)
        {
            rows = others;
        }
        let counts = counts_among(&short_rows, &mut rows);
        if rows.is_empty() {
            return Err(Error::at(all[all.len() - 1].line, "there are no rows of data below the header"));
        }
        profile.check_widths(rows, has_roles, context)?;

        let header_row = header.as_ref().map(|header| header.row);
        let headings = header.map_or(Ok(Vec::new()), |header| header.align(rows, &profile, context))?;
        if let Some(row) = header_row.filter(|_| !headings.is_empty()) {
            row.mark_all_used();
            table.doubtful_header.set((!has_roles).then_some(row.line));
        } else if let Some(above) = all[..start]
            .last()
            .filter(|row| row.line + 1 == rows[0].line && row.numbers() == 0 && profile.lacks_its_numbers(row))
        {
            above.mark_all_used();
            context.warn_at(above.line, format!("\"{}\" has no numbers, and was left out as a title", above.excerpt()));
        }
        table.headings.get_or_init(|| headings.iter().map(|heading| heading.text.clone()).collect());
        Ok(Self { table, rows, profile, headings, counts })
    }

    /// An error about the whole table, at its first row.
    pub fn fault(&self, cause: &str) -> Error {
        Error::at(self.rows.first().map_or(1, |row| row.line), cause)
    }

    /// What the cells say overrides the heading.
    pub fn role(&self, column: usize) -> Option<Role> {
        let marked = self.table.marks.get(column).and_then(|marks| marks.role);
        marked.or_else(|| self.headings.get(column)?.role)
    }

    /// Those whose headings are the role's very name, or else all that have the role. A vague heading needs numbers below it.
    pub fn columns(&self, role: Role) -> Vec<usize> {
        let all = (0..self.profile.width.max(self.headings.len())).filter(|&column| self.role(column) == Some(role));
        let exact: Vec<usize> = all.clone().filter(|&column| self.is_exact(column)).collect();
        let may_be_text = matches!(role, Role::From | Role::To | Role::Name);
        if exact.is_empty() {
            all.filter(|column| may_be_text || self.profile.numeric.contains(column)).collect()
        } else {
            exact
        }
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns(role).first().copied()
    }

    pub fn is_exact(&self, column: usize) -> bool {
        self.headings.get(column).is_some_and(|heading| heading.is_exact && heading.role == self.role(column))
    }

    /// The columns that the user has chosen, by their headings or their numbers.
    pub fn chosen_columns(&self, context: &Context) -> Result<Vec<usize>> {
        let find = |name: &String| {
            let by_heading =
                self.headings.iter().position(|heading| heading.text.to_lowercase() == name.trim().to_lowercase());
            let by_number = || {
                name.parse::<usize>()
                    .ok()?
                    .checked_sub(1 + self.table.margin)
                    .filter(|&column| column < self.profile.width)
            };
            by_heading
                .or_else(by_number)
                .ok_or_else(|| self.fault(&format!("no column has the heading or the number \"{}\"", excerpt(name))))
        };
        context.columns.iter().map(find).collect()
    }

    /// The hint that chooses these columns.
    pub fn choice_of(&self, columns: &[usize]) -> Hint {
        let name = |&column: &usize| {
            let text = self.headings.get(column).map_or("", |heading| &heading.text);
            let is_unique = self.headings.iter().filter(|heading| heading.text.eq_ignore_ascii_case(text)).count() == 1;
            if is_unique && !text.is_empty() && !text.contains(',') {
                text.into()
            } else {
                (self.table.margin + column + 1).to_string()
            }
        };
        Hint::Columns(columns.iter().map(name).collect())
    }

    /// The column of text that tells the most rows apart; of equals, the first.
    pub fn name_column(&self, taken: &[usize]) -> Option<usize> {
        let distinct = |column: usize| {
            self.rows.iter().take(SAMPLE_ROWS).map(|row| row.text(column)).collect::<HashSet<_>>().len()
        };
        let free = self.profile.textual.iter().copied().filter(|column| !taken.contains(column));
        free.rev().max_by_key(|&column| distinct(column))
    }

    /// The rows with something in each of these columns. `fault` describes another, unless the user lets those go.
    pub fn complete_rows(
        &self,
        columns: &[usize],
        fault: impl Fn(&Row) -> String,
        context: &Context,
    ) -> Result<Cow<'a, [Row<'a>]>> {
        let is_complete = |row: &Row| columns.iter().all(|&column| !row.is_missing(column));
        match self.rows.iter().find(|row| !is_complete(row)) {
            None => Ok(self.rows.into()),
            Some(_) if context.skips_incomplete_rows => Ok(self.rows.iter().copied().filter(is_complete).collect()),
            Some(row) => Err(Error::at(row.line, fault(row)).with_choices([Hint::SkipIncompleteRows])),
        }
    }
}

/// Below a real header every row is data; elsewhere, titles may stand between.
fn first_record(all: &[Row], header: Option<&Header>, first_whole: usize, profile: &Profile) -> usize {
    let mut start = header.map_or(0, |header| header.end);
    let is_strict = header.is_some_and(|header| header.has_roles() || header.row.form() != Form::Spaced);
    // pandas prints the heading of the rows' labels on a line of its own.
    if header.is_some_and(|header| header.is_short(profile) && header.row.form() == Form::Spaced)
        && all.get(start).is_some_and(|row| row.width() == 1 && start < first_whole)
    {
        start += usize::from(!all[start].is_number(0));
    }
    let is_first = |row: &Row| {
        if is_strict { !continues_header(row, profile) } else { profile.is_data(row) || profile.is_short(row) }
    };
    (start..first_whole).find(|&index| is_first(&all[index])).unwrap_or(first_whole.max(start))
}

/// Leaves out remarks and summaries below the data.
fn without_footer<'r, 'a>(rows: &'r [Row<'a>], profile: &Profile, context: &mut Context) -> &'r [Row<'a>] {
    let with_numbers = rows.iter().rposition(|row| row.numbers() > 0).map_or(0, |last| last + 1);
    let data = summary::without_summaries(&rows[..with_numbers], context);
    if data.len() < with_numbers {
        return data;
    }
    // A blank line ends the data, unless the records have such lines between them too.
    let spacing = data.last_chunk().map_or(1, |[before, last]| last.line - before.line);
    let follows = |index: usize| index > 0 && rows[index].line <= rows[index - 1].line + spacing;
    let is_record = |index: usize| {
        let row = &rows[index];
        row.form() == Form::Structured
            || (follows(index) && profile.lacks_its_numbers(row) && !summary::is_labelled(row))
    };
    &rows[..(with_numbers..rows.len()).find(|&index| !is_record(index)).unwrap_or(rows.len())]
}

/// The line that counts the records. Other lone numbers, such as an optimum, may stand beside it or below the data.
fn counts_among(short_rows: &[&Row], rows: &mut &[Row]) -> Option<(usize, Vec<usize>)> {
    let wholes = |row: &Row| row.values.iter().map(|&value| as_whole(value)).collect::<Option<Vec<usize>>>();
    let all: Vec<(&Row, Vec<usize>)> = short_rows.iter().filter_map(|&row| Some((row, wholes(row)?))).collect();
    if let [data @ .., last] = *rows
        && last.written_width() == 1
        && all.iter().any(|(_, counts)| counts[..] == [data.len()])
    {
        *rows = data;
    }
    let (row, counts) = all.iter().find(|(_, counts)| counts.last() == Some(&rows.len())).or(all.first())?;
    let has_optimum = counts[0] == rows.len()
        && counts.get(1).is_some_and(|&second| second != rows.len())
        && is_ids(rows, 0)
        && rows.iter().any(|row| row.values.get(1).is_some_and(|&value| value > counts[0] as f64));
    let counts = counts[..if has_optimum { 1 } else { counts.len() }].to_vec();
    row.mark_used(0..counts.len());
    Some((row.line, counts))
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
