//! A table of records: where the data starts and ends, and what its columns hold.

use super::cells::{Form, Row};
use super::grid::Table;
use super::header::{Header, continues_header};
use super::headings::{Heading, Role};
use super::profile::{Profile, is_ids};
use super::summary;
use crate::Hint;
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::number::as_whole;
use std::borrow::Cow;

pub(super) struct Records<'a> {
    pub table: &'a Table<'a>,
    pub rows: &'a [Row<'a>],
    pub profile: Profile,
    /// One for each column, or none without a header.
    pub headings: Vec<Heading>,
    /// A line of one or two counts above the data, and the counts.
    pub counts: Option<(Row<'a>, Vec<usize>)>,
    /// The header, and whether we know any of its headings.
    header: Option<(Row<'a>, bool)>,
    summaries: Vec<Row<'a>>,
    /// A row without numbers just above the data, which may have been meant as a record.
    doubtful_title: Option<Row<'a>>,
    short_row_warning: Option<(usize, String)>,
}

impl<'a> Records<'a> {
    pub fn new(table: &'a Table<'a>, context: &Context) -> Result<Self> {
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
        let (mut rows, summaries) = without_footer(&all[start..], &profile);
        let mut summaries = summaries.to_vec();
        if let [first, others @ ..] = rows
            && summary::sums_up(first, others)
        {
            rows = others;
            summaries.insert(0, *first);
        }
        let counts = counts_among(&short_rows, &mut rows);
        if rows.is_empty() {
            return Err(Error::at(all[all.len() - 1].line, "there are no rows of data below the header"));
        }
        let short_row_warning = profile.check_widths(rows, has_roles)?;

        let header_row = header.as_ref().map(|header| (header.row, has_roles));
        let headings = header.map_or(Ok(Vec::new()), |header| header.align(rows, &profile, context))?;
        let header = header_row.filter(|_| !headings.is_empty());
        let is_doubtful =
            |row: &Row| row.line + 1 == rows[0].line && row.numbers() == 0 && profile.lacks_its_numbers(row);
        let doubtful_title = all[..start].last().copied().filter(|row| header.is_none() && is_doubtful(row));
        Ok(Self { table, rows, profile, headings, counts, header, summaries, doubtful_title, short_row_warning })
    }

    /// Accounts for the rows around the data, once it is settled that the table is one of records.
    pub fn claim(&self, context: &mut Context) {
        self.table.headings.replace(self.headings.iter().map(|heading| heading.text.clone()).collect());
        summary::leave_out(&self.summaries, context);
        if let Some((row, counts)) = &self.counts {
            row.mark_used(0..counts.len());
        }
        if let Some((row, has_roles)) = self.header {
            row.mark_all_used();
            self.table.doubtful_header.set((!has_roles).then_some(row.line));
        }
        if let Some(title) = self.doubtful_title {
            title.mark_all_used();
            context.warn_at(title.line, format!("\"{}\" has no numbers, and was left out as a title", title.excerpt()));
        }
        if let Some((line, warning)) = &self.short_row_warning {
            context.warn_at(*line, warning);
        }
    }

    /// Whether a column has a heading, and that passes the test.
    pub fn is_headed(&self, column: usize, test: impl Fn(&Heading) -> bool) -> bool {
        self.headings.get(column).is_some_and(test)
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

    /// By its heading or its number.
    pub fn find_column(&self, name: &str) -> Result<usize> {
        let by_heading =
            self.headings.iter().position(|heading| heading.text.to_lowercase() == name.trim().to_lowercase());
        let by_number = name.parse::<usize>().ok().and_then(|number| number.checked_sub(1 + self.table.margin));
        (by_heading.or(by_number.filter(|&column| column < self.profile.width)))
            .ok_or_else(|| self.fault(&format!("no column has the heading or the number \"{}\"", excerpt(name))))
    }

    pub fn chosen_columns(&self, context: &Context) -> Result<Vec<usize>> {
        context.columns.iter().map(|name| self.find_column(name)).collect()
    }

    /// What [`Self::find_column`] finds it by.
    pub fn key_of(&self, column: usize) -> String {
        let text = self.headings.get(column).map_or("", |heading| &heading.text);
        let is_unique = self.headings.iter().filter(|heading| heading.text.eq_ignore_ascii_case(text)).count() == 1;
        let is_usable = is_unique && !text.is_empty() && !text.contains(',') && text != "none";
        if is_usable { text.into() } else { (self.table.margin + column + 1).to_string() }
    }

    /// The hint that chooses these columns.
    pub fn choice_of(&self, columns: &[usize]) -> Hint {
        Hint::Columns(columns.iter().map(|&column| self.key_of(column)).collect())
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

/// The data without the remarks below it, and its summaries.
fn without_footer<'a>(rows: &'a [Row<'a>], profile: &Profile) -> (&'a [Row<'a>], &'a [Row<'a>]) {
    let with_numbers = rows.iter().rposition(|row| row.numbers() > 0).map_or(0, |last| last + 1);
    let (data, summaries) = rows[..with_numbers].split_at(summary::start(&rows[..with_numbers]));
    if !summaries.is_empty() {
        return (data, summaries);
    }
    // A blank line ends the data, unless the records have such lines between them too.
    let spacing = data.last_chunk().map_or(1, |[before, last]| last.line - before.line);
    let follows = |index: usize| index > 0 && rows[index].line <= rows[index - 1].line + spacing;
    let is_record = |index: usize| {
        let row = &rows[index];
        row.form() == Form::Structured
            || (follows(index) && profile.lacks_its_numbers(row) && !summary::is_labelled(row))
    };
    (&rows[..(with_numbers..rows.len()).find(|&index| !is_record(index)).unwrap_or(rows.len())], &[])
}

/// The line that counts the records. Other lone numbers, such as an optimum, may stand beside it or below the data.
fn counts_among<'a>(short_rows: &[&Row<'a>], rows: &mut &[Row]) -> Option<(Row<'a>, Vec<usize>)> {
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
    Some((**row, counts[..if has_optimum { 1 } else { counts.len() }].to_vec()))
}
