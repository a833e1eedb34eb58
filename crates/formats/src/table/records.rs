//! A table of records: where the data starts and ends, and what its columns hold.

use super::cells::{Form, Row};
use super::header::{Header, continues_header};
use super::headings::{Heading, NO_HEADING, Role};
use super::profile::{Profile, is_ids};
use super::{grid::Table, summary};
use crate::{Context, Error, Hint, Result, error::excerpt};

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
    /// The last row above the data.
    above: Option<&'a Row<'a>>,
    summaries: Vec<Row<'a>>,
}

impl<'a> Records<'a> {
    pub fn new(table: &'a Table<'a>, context: &Context) -> Result<Self> {
        let (all, profile) = (&table.rows[..], Profile::new(&table.rows)?);
        let first_whole = all.iter().position(|row| profile.filled(row) == profile.numeric.len()).unwrap_or(0);
        let header = Header::find(table, first_whole, &profile, context);
        let has_roles = header.as_ref().is_some_and(Header::has_roles);
        let header_row = header.as_ref().map(|header| (header.row, has_roles));
        let first = first_record(all, header.as_ref(), first_whole, &profile);
        let may_count = |index: usize| all[index].written_width == 1 || (!has_roles && index == first);
        let start = first + (first..first_whole).take_while(|&at| profile.is_short(&all[at]) && may_count(at)).count();
        let is_count = |row: &&Row| profile.is_short(row) && header_row.is_none_or(|own| own.0.line != row.line);

        let (mut rows, mut summaries) = without_footer(&all[start..], &profile);
        if rows.first().is_some_and(|first| summary::sums_up(first, &rows[1..])) {
            summaries.extend(rows.split_off_first());
        }
        let counts = counts_among(all[..start].iter().filter(is_count), &mut rows);
        if rows.is_empty() {
            return Err(Error::at(all[all.len() - 1].line, "there are no rows of data below the header"));
        }
        // Without separators, a value too many moves the others into the wrong columns.
        let is_long = |row: &&Row| (profile.width..row.width()).any(|column| row.is_number(column));
        if let Some(row) = rows.iter().find(is_long).filter(|row| row.is_spaced() || !has_roles) {
            let advice = "Correct it, or save the table as CSV with a header";
            return Err(Error::at(row.line, format!("{}. {advice}", odd_width(row, &profile))));
        }
        let headings = header.map_or(Ok(Vec::new()), |header| header.align(rows, &profile, context))?;
        let header = header_row.filter(|_| !headings.is_empty());
        Ok(Self { table, rows, profile, headings, counts, header, above: all[..start].last(), summaries })
    }

    /// Accounts for the rows around the data, once it is settled that the table is one of records.
    pub fn claim(&self, context: &mut Context) {
        self.table.headings.replace(self.headings.iter().map(|heading| heading.text.clone()).collect());
        summary::leave_out(&self.summaries, context);
        if let Some((row, counts)) = &self.counts {
            row.mark_used(0..counts.len());
        }
        let is_short = |row: &&Row| self.profile.numeric.last().is_some_and(|&last| row.width() <= last);
        if let Some(row) = self.rows.iter().find(is_short).filter(|row| row.is_spaced()) {
            let fault = odd_width(row, &self.profile);
            context.warn_at(row.line, format!("{fault}; the last were taken to be the missing ones"));
        }
        let may_be_record = |row: &&Row| row.numbers() == 0 && self.profile.lacks_its_numbers(row);
        if let Some((row, has_roles)) = self.header {
            row.mark_all_used();
            self.table.doubtful_header.set((!has_roles).then_some(row.line));
        } else if let Some(row) = self.above.filter(may_be_record).filter(|row| row.line + 1 == self.rows[0].line) {
            row.mark_all_used();
            context.warn_at(row.line, format!("\"{}\" has no numbers, and was left out as a title", row.excerpt()));
        }
    }

    /// An error about the whole table, at its first row.
    pub fn fault(&self, cause: impl Into<String>) -> Error {
        Error::at(self.rows[0].line, cause)
    }

    pub fn heading(&self, column: usize) -> &Heading {
        self.headings.get(column).unwrap_or(&NO_HEADING)
    }

    /// What the cells say overrides the heading.
    pub fn role(&self, column: usize) -> Option<Role> {
        self.table.marks.get(column).and_then(|marks| marks.role).or(self.heading(column).role)
    }

    pub fn is_exact(&self, column: usize) -> bool {
        self.heading(column).is_exact && self.heading(column).role == self.role(column)
    }

    /// Those whose headings are the role's very name, or else all that have it. A vague heading needs numbers below it.
    pub fn columns(&self, role: Role) -> Vec<usize> {
        let all = (0..self.profile.width.max(self.headings.len())).filter(|&column| self.role(column) == Some(role));
        let (exact, mut vague): (Vec<usize>, Vec<usize>) = all.partition(|&column| self.is_exact(column));
        vague.retain(|column| matches!(role, Role::From | Role::To) || self.profile.numeric.contains(column));
        if exact.is_empty() { vague } else { exact }
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.columns(role).first().copied()
    }

    /// The first column of numbers, if it numbers the rows.
    pub fn index(&self) -> Option<usize> {
        self.profile.numeric.first().copied().filter(|&first| is_ids(self.rows, first))
    }

    /// By its heading or its number.
    pub fn find_column(&self, name: &str) -> Result<usize> {
        let by_heading = self.headings.iter().position(|own| own.text.to_lowercase() == name.trim().to_lowercase());
        let by_number = name.parse::<usize>().ok().and_then(|number| number.checked_sub(1 + self.table.margin));
        let found = by_heading.or(by_number.filter(|&column| column < self.profile.width));
        found.ok_or_else(|| self.fault(format!("no column has the heading or the number \"{}\"", excerpt(name))))
    }

    /// What [`Self::find_column`] finds it by.
    pub fn key_of(&self, column: usize) -> String {
        let text = &self.heading(column).text;
        let is_usable =
            !text.is_empty() && !text.contains(',') && text != "none" && self.find_column(text) == Ok(column);
        if is_usable { text.clone() } else { (self.table.margin + column + 1).to_string() }
    }

    /// The hint that chooses these columns.
    pub fn choice_of(&self, columns: &[usize]) -> Hint {
        Hint::Columns(columns.iter().map(|&column| self.key_of(column)).collect())
    }

    /// Refuses a row with nothing in one of these columns, unless the user lets those go.
    pub fn check_gaps(&self, columns: &[usize], fault: impl Fn(&Row) -> String, context: &Context) -> Result<()> {
        let gap = self.rows.iter().find(|row| !context.skips_incomplete_rows && !is_complete(row, columns));
        gap.map_or(Ok(()), |row| Err(Error::at(row.line, fault(row)).with_choices([Hint::SkipIncompleteRows])))
    }
}

pub(super) fn is_complete(row: &Row, columns: &[usize]) -> bool {
    columns.iter().all(|&column| !row.is_missing(column))
}

fn odd_width(row: &Row, profile: &Profile) -> String {
    format!("this row has {} values, but most have {}", row.width(), profile.width)
}

/// Below a real header every row is data; elsewhere, titles may stand between.
fn first_record(all: &[Row], header: Option<&Header>, first_whole: usize, profile: &Profile) -> usize {
    let mut start = header.map_or(0, |header| header.end);
    // pandas prints the heading of the rows' labels on a line of its own.
    let is_printed = header.is_some_and(|header| header.is_short(profile) && header.row.is_spaced());
    start += usize::from(is_printed && start < first_whole && all[start].width() == 1 && !all[start].is_number(0));
    let is_strict = header.is_some_and(|header| header.has_roles() || !header.row.is_spaced());
    let may_be_first = |row: &Row| profile.is_data(row) || profile.is_short(row);
    let is_first = |row: &Row| if is_strict { !continues_header(row, profile) } else { may_be_first(row) };
    (start..first_whole).find(|&index| is_first(&all[index])).unwrap_or(first_whole.max(start))
}

/// The data without the remarks below it, and its summaries.
fn without_footer<'a>(rows: &'a [Row<'a>], profile: &Profile) -> (&'a [Row<'a>], Vec<Row<'a>>) {
    let with_numbers = rows.iter().rposition(|row| row.numbers() > 0).map_or(0, |last| last + 1);
    let (data, summaries) = rows[..with_numbers].split_at(summary::start(&rows[..with_numbers]));
    // A blank line ends the data, unless the records have such lines between them too.
    let spacing = data.last_chunk().map_or(1, |[before, last]| last.line - before.line);
    let follows = |index: usize| index > 0 && rows[index].line <= rows[index - 1].line + spacing;
    let is_like_record = |row: &Row| profile.lacks_its_numbers(row) && !summary::is_labelled(row);
    let is_record = |&at: &usize| rows[at].cells.form == Form::Structured || (follows(at) && is_like_record(&rows[at]));
    let more = if summaries.is_empty() { (with_numbers..rows.len()).take_while(is_record).count() } else { 0 };
    (&rows[..data.len() + more], summaries.to_vec())
}

/// The line that counts the records. Other lone numbers, such as an optimum, may stand beside it or below the data.
fn counts_among<'a>(short: impl Iterator<Item = &'a Row<'a>>, rows: &mut &[Row]) -> Option<(Row<'a>, Vec<usize>)> {
    let wholes = |row: &Row| (0..row.width()).map(|column| row.whole(column)).collect::<Option<Vec<usize>>>();
    let all: Vec<(Row, Vec<usize>)> = short.filter_map(|row| Some((*row, wholes(row)?))).collect();
    if rows.last()?.written_width == 1 && all.iter().any(|(_, counts)| counts[..] == [rows.len() - 1]) {
        rows.split_off_last();
    }
    let (row, counts) = all.iter().find(|(_, counts)| counts.last() == Some(&rows.len())).or(all.first())?;
    let is_no_node = |row: &Row| row.values.get(1).is_some_and(|&value| value > counts[0] as f64);
    let has_optimum = matches!(counts[..], [first, second] if first == rows.len() && second != first)
        && (is_ids(rows, 0) && rows.iter().any(is_no_node));
    Some((*row, counts[..counts.len() - usize::from(has_optimum)].to_vec()))
}
