//! Which row names the columns, and which heading belongs to which column.

use super::cells::{Form, Row};
use super::headings::{Heading, Role, count_roles};
use super::profile::{Profile, counts_up, is_ids};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Hint, Layout};

const MOST_ROWS_ABOVE: usize = 20;
const MOST_SPARE_WORDS: usize = 200;

pub(super) struct Header<'a> {
    pub row: Row<'a>,
    /// The index of the first row below it.
    pub end: usize,
    cells: Vec<Heading>,
}

impl<'a> Header<'a> {
    /// `first_whole` is the first row with a number in each numeric column.
    pub fn find(
        rows: &[Row<'a>],
        comments: &[Row<'a>],
        first_whole: usize,
        profile: &Profile,
        context: &Context,
    ) -> Option<Self> {
        let of_row = |index: usize| {
            let row = rows[index];
            let cells =
                (0..row.width().min(profile.width + MOST_SPARE_WORDS)).map(|column| Heading::new(&row.label(column)));
            Self { row, end: index + 1, cells: cells.collect() }
        };
        let of_comment = |row: &Row<'a>| {
            let words = row.texts().flat_map(|text| text.trim_start_matches(['#', '%', '/']).split_whitespace());
            let end = rows[..first_whole].iter().take_while(|above| above.line < row.line).count();
            Self { row: *row, end, cells: words.take(profile.width + 1).map(Heading::new).collect() }
        };
        let above = (0..first_whole).rev().take(MOST_ROWS_ABOVE);
        let commented = comments.iter().filter(|row| row.line < rows[first_whole].line).rev().take(MOST_ROWS_ABOVE);
        let candidates = above
            .clone()
            .map(of_row)
            .chain(commented.map(of_comment).filter(|header| header.cells.len() == profile.width));
        let with_roles = candidates.filter(Self::has_roles).min_by_key(|header| std::cmp::Reverse(header.roles()));

        let first_numbers = rows.iter().position(|row| row.numbers() > 0).unwrap_or(0);
        let is_numbered = context.header.unwrap_or_else(|| numbers_the_columns(&rows[first_numbers..], profile));
        let is_wide = |row: &Row| {
            let lacks_values = profile.numeric.iter().all(|&column| row.is_missing(column) && row.text(column) != "x");
            let ends_in_gap = row.is_missing(row.width() - 1) && row.text(row.width() - 1) != "x";
            row.numbers() == 0
                && !ends_in_gap
                && row.width() + usize::from(row.is_set_off() && row.width() > 1) >= profile.width
                && !lacks_values
        };
        let wide = || above.clone().find(|&index| is_wide(&rows[index]));
        with_roles.or_else(|| wide().or(is_numbered.then_some(first_numbers)).map(of_row))
    }

    fn roles(&self) -> usize {
        self.cells.iter().filter(|heading| heading.role.is_some()).count()
    }

    /// Prose has a word such as "from" or "long" by chance, so words that spaces set apart must be exact.
    pub fn has_roles(&self) -> bool {
        let is_clear = |heading: &&Heading| {
            heading.is_exact || self.row.form() != Form::Spaced || heading.role.is_some_and(Role::is_coordinate)
        };
        self.cells.iter().filter(|heading| heading.role.is_some()).filter(is_clear).count() >= 2
    }

    /// Whether it has no heading for the rows' labels, as pandas and R write it.
    pub fn is_short(&self, profile: &Profile) -> bool {
        self.cells.len() + 1 == profile.width && self.row.written_width() <= self.cells.len()
    }

    /// A heading for each column, or none if it is only a title.
    pub fn align(self, rows: &[Row], profile: &Profile, context: &Context) -> Result<Vec<Heading>> {
        let is_spaced = self.row.form() == Form::Spaced;
        let is_shifted = self.is_short(profile) && self.skips_labels(rows, profile, context)?;
        let has_roles = self.has_roles();
        let mut cells = self.cells;
        if is_shifted {
            cells.insert(0, Heading::default());
        } else if is_spaced && cells.len() > profile.width {
            match profile.textual[..] {
                _ if !has_roles => cells.clear(),
                // The words to spare are those of the text.
                [text] if profile.numeric.len() + 1 == profile.width && text + 1 < profile.width => {
                    cells.drain(text..text + cells.len() - profile.width);
                }
                // The first coordinate may be where an id or nothing precedes it; further right, words may have shifted it.
                _ if cells
                    .iter()
                    .position(|cell| cell.role.is_some_and(Role::is_coordinate))
                    .is_none_or(|at| at <= 1) => {}
                _ if context.layout.is_some() || !context.columns.is_empty() => cells.clear(),
                _ => {
                    let cause = "the header has more words than the rows have values, so it is unclear which column is which. Write each heading as one word";
                    return Err(Error::at(self.row.line, cause).with_choices(Layout::PAIRS.map(Hint::Layout)));
                }
            }
        }
        cells.resize(profile.width.max(cells.len()), Heading::default());
        Ok(cells)
    }

    /// Whether the heading that is lacking is the first, rather than the last.
    fn skips_labels(&self, rows: &[Row], profile: &Profile, context: &Context) -> Result<bool> {
        if let Some(has_labels) = context.row_labels {
            return Ok(has_labels);
        }
        let fits = |shift: usize| {
            (shift..).zip(&self.cells).all(|(column, heading)| match heading.role {
                Some(Role::Name) => !profile.numeric.contains(&column) || column == 0,
                Some(role) if role.is_coordinate() || role == Role::Length || role == Role::Value => {
                    profile.numeric.contains(&column)
                }
                _ => true,
            })
        };
        let is_index = counts_up(rows.iter().map(|row| row.values[0]));
        let is_whole = rows.iter().all(|row| row.values[0].is_nan() || row.values[0].fract() == 0.0);
        let first = self.cells.first().and_then(|heading| heading.role);
        let is_above_names =
            profile.textual.first() == Some(&1) && (first == Some(Role::Name) || self.cells[0].has_word("city"));
        Ok(match (fits(0), fits(1)) {
            (false, fits_shifted) => fits_shifted,
            (true, false) => false,
            _ if !is_whole => false,
            _ if self.row.is_set_off() && (self.row.form() == Form::Spaced || is_index) => true,
            _ if is_above_names => true,
            _ if matches!(first, Some(Role::Id | Role::Name)) && !is_ids(rows, 1) => false,
            _ if is_index || !self.has_roles() => is_index,
            _ if first == Some(Role::From) => false,
            _ => {
                let cause =
                    "the header has one heading fewer than the rows have values. Add the heading that is missing";
                return Err(
                    Error::at(self.row.line, cause).with_choices([Hint::RowLabels(true), Hint::RowLabels(false)])
                );
            }
        })
    }
}

/// Whether the first row is 0, 1, … above columns without names, in a way that no row of data would be.
fn numbers_the_columns(rows: &[Row], profile: &Profile) -> bool {
    let [first, data @ ..] = rows else { return false };
    let Some(second) = data.first().filter(|_| first.form() != Form::Structured && first.width() >= 2) else {
        return false;
    };
    let has_corner = first.is_blank(0) && !second.is_blank(0);
    let headings = &first.values[usize::from(has_corner)..];
    let is_above_labels = first.width() + 1 == profile.width
        && (second.values[0] == headings[0] || !second.is_number(0) || first.is_set_off())
        && (is_ids(data, 0) || !second.is_number(0) || first.is_set_off());
    let is_above_text = headings[0] == 0.0 && profile.textual.iter().any(|&column| first.is_number(column));
    headings.len() >= 2 && counts_up(headings.iter().copied()) && (has_corner || is_above_labels || is_above_text)
}

/// A first row of 0, 1, … may be data, or the header that pandas writes for columns without names.
pub(super) fn check_first_row(rows: &[Row], noun: &str, context: &mut Context) -> Result<()> {
    let Some(first) = rows.first() else { return Ok(()) };
    if context.header.is_some() || first.values[0] != 0.0 || !counts_up(first.values.iter().copied()) {
        return Ok(());
    }
    let row = first.excerpt();
    let stands_out =
        first.is_set_off() || rows.iter().flat_map(|row| row.values).any(|value| value.fract().abs() > 0.0);
    match first.form() {
        Form::Structured => {}
        Form::Spaced if !stands_out => {
            context.warn_at(first.line, format!("\"{row}\" was read as {noun}; delete it if it is a header"));
        }
        _ => {
            let cause = format!("\"{row}\" could be {noun}, or a header that numbers the columns");
            return Err(Error::at(first.line, cause).with_choices([Hint::Header(true), Hint::Header(false)]));
        }
    }
    Ok(())
}

/// A second header line, of units or types.
pub(super) fn continues_header(row: &Row, profile: &Profile) -> bool {
    let is_type = |text: &str| text.starts_with('<') || ["-", "str", "i64", "f64", "i32", "f32"].contains(&text);
    let has_no_name = profile.textual.iter().all(|&column| row.is_blank(column));
    row.numbers() == 0
        && (row.texts().all(is_type)
            || count_roles(row.texts()) >= 2 && !has_missing(row, profile)
            || has_no_name && !has_missing(row, profile))
}

fn has_missing(row: &Row, profile: &Profile) -> bool {
    profile.numeric.iter().all(|&column| row.is_missing(column)) && (row.width() > 1 || !profile.textual.is_empty())
}
