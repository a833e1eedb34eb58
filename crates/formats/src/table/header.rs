//! Which row names the columns, and which heading belongs to which column.

use super::cells::{Form, Row};
use super::grid::Table;
use super::headings::{Heading, MOST_HEADINGS, Role, count_roles};
use super::profile::{Profile, counts_up, is_ids};
use crate::{Context, Error, Hint, Layout, Result};

const MOST_ROWS_ABOVE: usize = 20;

pub(super) struct Header<'a> {
    pub row: Row<'a>,
    /// The index of the first row below it.
    pub end: usize,
    cells: Vec<Heading>,
}

impl<'a> Header<'a> {
    /// `whole` is the first row with a number in each numeric column.
    pub fn find(table: &Table<'a>, whole: usize, profile: &Profile, context: &Context) -> Option<Self> {
        let Table { rows, comments, .. } = table;
        let of_row = |index: usize| {
            let (row, width) = (rows[index], rows[index].width().min(profile.width + MOST_HEADINGS));
            Self { row, end: index + 1, cells: (0..width).map(|column| Heading::new(&row.label(column))).collect() }
        };
        let of_comment = |row: &Row<'a>| {
            let words = row.texts().flat_map(|text| text.trim_start_matches(['#', '%', '/']).split_whitespace());
            let end = rows[..whole].iter().take_while(|above| above.line < row.line).count();
            Self { row: *row, end, cells: words.take(profile.width + 1).map(Heading::new).collect() }
        };
        let mut above = (0..whole).rev().take(MOST_ROWS_ABOVE);
        let commented = comments.iter().filter(|row| row.line < rows[whole].line).rev().take(MOST_ROWS_ABOVE);
        let commented = commented.map(of_comment).filter(|header| header.cells.len() == profile.width);
        let roles = |header: &Self| std::cmp::Reverse(header.cells.iter().filter(|own| own.role.is_some()).count());
        let with_roles = above.clone().map(of_row).chain(commented).filter(Self::has_roles).min_by_key(roles);

        let first_numbers = rows.iter().position(|row| row.numbers() > 0).unwrap_or(0);
        let is_numbered = context.header.unwrap_or_else(|| numbers_the_columns(&rows[first_numbers..], profile));
        let is_wide = |row: &Row| {
            let is_gap = |column: usize| row.is_missing(column) && row.text(column) != "x";
            let has_gaps = is_gap(row.width() - 1) || profile.numeric.iter().copied().all(is_gap);
            let width = row.width() + usize::from(row.is_set_off() && row.width() > 1);
            row.numbers() == 0 && !has_gaps && width >= profile.width
        };
        let other = above.find(|&index| is_wide(&rows[index])).or(is_numbered.then_some(first_numbers));
        with_roles.or_else(|| other.map(of_row))
    }

    /// Prose has a word such as "from" or "long" by chance, so words that spaces set apart must be exact.
    pub fn has_roles(&self) -> bool {
        let is_clear = |own: &Heading, role: Role| own.is_exact || !self.row.is_spaced() || role.is_coordinate();
        self.cells.iter().filter(|own| own.role.is_some_and(|role| is_clear(own, role))).count() >= 2
    }

    /// Whether it has no heading for the rows' labels, as pandas and R write it.
    pub fn is_short(&self, profile: &Profile) -> bool {
        self.cells.len() + 1 == profile.width && self.row.written_width <= self.cells.len()
    }

    /// A heading for each column, or none if it is only a title.
    pub fn align(mut self, rows: &[Row], profile: &Profile, context: &Context) -> Result<Vec<Heading>> {
        if self.is_short(profile) && context.row_labels.map_or_else(|| self.skips_labels(rows, profile), Ok)? {
            self.cells.insert(0, Heading::default());
        } else if self.row.is_spaced() && self.cells.len() > profile.width {
            let first_coordinate = self.cells.iter().position(|cell| cell.role.is_some_and(Role::is_coordinate));
            match profile.textual[..] {
                _ if !self.has_roles() => self.cells.clear(),
                // The words to spare are those of the text.
                [text] if profile.numeric.len() + 1 == profile.width && text + 1 < profile.width => {
                    self.cells.drain(text..text + self.cells.len() - profile.width);
                }
                // Where an id or nothing precedes it, no word can have shifted it.
                _ if first_coordinate.is_none_or(|at| at <= 1) => {}
                _ if context.layout.is_some() || !context.columns.is_empty() => self.cells.clear(),
                _ => {
                    let cause = "the header has more words than the rows have values. Write each heading as one word";
                    return Err(Error::at(self.row.line, cause).with_layouts(&Layout::PAIRS));
                }
            }
        }
        self.cells.resize(profile.width.max(self.cells.len()), Heading::default());
        Ok(self.cells)
    }

    /// Whether the heading that is lacking is the first, rather than the last.
    fn skips_labels(&self, rows: &[Row], profile: &Profile) -> Result<bool> {
        let fits_at = |(column, heading): (usize, &Heading)| match heading.role {
            Some(Role::Name) => !profile.numeric.contains(&column) || column == 0,
            Some(role) if role.is_coordinate() => profile.numeric.contains(&column),
            Some(Role::Length | Role::Value) => profile.numeric.contains(&column),
            _ => true,
        };
        let [fits, fits_shifted] = [0, 1].map(|shift| (shift..).zip(&self.cells).all(fits_at));
        let is_index = counts_up(&rows.iter().map(|row| row.values[0]).collect::<Vec<f64>>());
        let is_whole = rows.iter().all(|row| row.values[0].is_nan() || row.values[0].fract() == 0.0);
        let is_above_names = profile.textual.first() == Some(&1);
        Ok(match self.cells.first().and_then(|heading| heading.role) {
            _ if !fits || !fits_shifted => fits_shifted,
            _ if !is_whole => false,
            _ if self.row.is_set_off() && (self.row.is_spaced() || is_index) => true,
            first if is_above_names && (first == Some(Role::Name) || self.cells[0].has_word("city")) => true,
            Some(Role::Id | Role::Name) if !is_ids(rows, 1) => false,
            _ if is_index || !self.has_roles() => is_index,
            Some(Role::From) => false,
            _ => {
                let cause = "the header has one heading fewer than the rows have values. Add the one that is missing";
                return Err(Error::at(self.row.line, cause).with_choices([true, false].map(Hint::RowLabels)));
            }
        })
    }
}

/// Whether the first row is 0, 1, … above columns without names, in a way that no row of data would be.
fn numbers_the_columns(rows: &[Row], profile: &Profile) -> bool {
    let [first, second, ..] = rows else { return false };
    let has_corner = first.is_blank(0) && !second.is_blank(0);
    let headings = &first.values[usize::from(has_corner)..];
    if first.cells.form == Form::Structured || headings.len() < 2 || !counts_up(headings) {
        return false;
    }
    let are_ids = second.values[0] == headings[0] && is_ids(&rows[1..], 0);
    let are_labels = are_ids || !second.is_number(0) || first.is_set_off();
    let is_above_text = headings[0] == 0.0 && profile.textual.iter().any(|&column| first.is_number(column));
    has_corner || (first.width() + 1 == profile.width && are_labels) || is_above_text
}

/// A first row of 0, 1, … may be data, or the header that pandas writes for columns without names.
pub(super) fn check_first_row(rows: &[Row], noun: &str, context: &mut Context) -> Result<()> {
    let (first, row) = (rows[0], rows[0].excerpt());
    let may_be_header = first.cells.form != Form::Structured && first.values[0] == 0.0 && counts_up(first.values);
    if context.header.is_some() || !may_be_header {
        return Ok(());
    }
    let has_fractions = rows.iter().flat_map(|row| row.values).any(|value| value.fract().abs() > 0.0);
    if !first.is_spaced() || first.is_set_off() || has_fractions {
        let cause = format!("\"{row}\" could be {noun}, or a header that numbers the columns");
        return Err(Error::at(first.line, cause).with_choices([true, false].map(Hint::Header)));
    }
    context.warn_at(first.line, format!("\"{row}\" was read as {noun}; delete it if it is a header"));
    Ok(())
}

/// A second header line, of units or types.
pub(super) fn continues_header(row: &Row, profile: &Profile) -> bool {
    let is_type = |text: &str| text.starts_with('<') || ["-", "str", "i64", "f64", "i32", "f32"].contains(&text);
    let has_no_name = profile.textual.iter().all(|&column| row.is_blank(column));
    let has_gaps = profile.numeric.iter().all(|&column| row.is_missing(column));
    let is_record = has_gaps && (row.width() > 1 || !profile.textual.is_empty());
    row.numbers() == 0 && (row.texts().all(is_type) || (!is_record && (has_no_name || count_roles(row.texts()) >= 2)))
}
