//! Finding a square of distances in a table, with or without labels.

use super::matrix::{Matrix, Place, is_title};
use super::profile::{counts_up, is_numbering};
use super::{cells::Row, headings::count_roles};
use crate::{listed::LEAST_SENTINEL, observed::LEAST_BARRIER};
use std::collections::HashMap;

/// So many rows may stand between the header and the last rows that could be a matrix.
const MOST_HEADERS_TRIED: usize = 10;

/// Finds a square at the end of the rows, with nothing but titles and labels above it.
pub(super) fn find<'a>(rows: &'a [Row<'a>], forced: bool, fewest_nodes: usize) -> Option<Matrix<'a>> {
    let with_numbers = &rows[..rows.iter().rposition(|row| row.numbers() > 0)? + 1];
    // The last row is short if the diagonal is left blank, and any may be if edges are missing.
    let [before, last] = with_numbers.last_chunk()?;
    let widest = with_numbers.iter().map(Row::width).max()?;
    let mut widths = vec![before.width().max(last.width()), widest, last.written_width];
    widths.dedup();
    // A city without any edge has a label and nothing else.
    let with_last_label = &rows[..rows.len().min(with_numbers.len() + 1)];
    let labelled = |&width: &usize| {
        by_labels(with_last_label, width, fewest_nodes).or_else(|| by_labels(with_numbers, width, fewest_nodes))
    };
    let unlabelled = |&width: &usize| {
        let mut offsets = (0..=2).filter(|offset| width >= offset + fewest_nodes);
        offsets.find_map(|offset| by_position(with_numbers, width, offset, forced))
    };
    widths.iter().find_map(labelled).or_else(|| widths.iter().find_map(unlabelled))
}

/// A header that repeats the rows' labels says which column is whose.
fn by_labels<'a>(all: &'a [Row<'a>], width: usize, fewest_nodes: usize) -> Option<Matrix<'a>> {
    let label = |row: &Row<'a>, column: usize| (row.text(column), row.whole(column));
    let headers = (all.len().saturating_sub(width)..all.len().saturating_sub(fewest_nodes)).take(MOST_HEADERS_TRIED);
    headers.flat_map(|header| [0, 1, width - 1].map(|column| (header, column))).find_map(|(index, label_column)| {
        let (header, rows) = (&all[index], &all[index + 1..]);
        // pandas and R write no cell above the labels.
        let is_short = header.written_width == rows.len() && width == rows.len() + 1 && width > 3;
        let shift = usize::from(label_column == 0 && is_short);
        let headings = (shift..header.width() + shift).filter(|&column| column != label_column);
        let mut column_of: HashMap<_, _> = headings.map(|column| (label(header, column - shift), column)).collect();
        column_of.remove(&("", None));
        let columns: Vec<usize> =
            rows.iter().map(|row| column_of.remove(&label(row, label_column))).collect::<Option<_>>()?;
        // Without labels, the first row repeats the first column too; but then its corner is like the diagonal.
        let counts = || columns.iter().zip(1..).all(|(&column, id)| header.values[column] == f64::from(id));
        let is_unlike_diagonal = || !rows[0].is_number(label_column) || rows[0].is_number(columns[0]) || counts();
        let is_corner = shift == 1 || (!header.is_number(label_column) && is_unlike_diagonal());
        let rest_is_text = width <= rows.len() + 3 && column_of.into_values().all(|at| !header.is_number(at - shift));
        let fits = is_corner && rest_is_text && all[..index].iter().all(|row| is_title(row) || is_numbering(row));
        let (labels, header) = (rows.iter().map(|row| Some((*row, label_column))).collect(), Some((*header, shift)));
        fits.then_some(Matrix { rows, place: Place::Square(columns), labels, header, is_labelled: true })
    })
}

/// `offset` is 1 if each row starts with a label, and 2 if with a number and a name.
fn by_position<'a>(all: &'a [Row<'a>], width: usize, offset: usize, forced: bool) -> Option<Matrix<'a>> {
    let nodes = width - offset;
    let (above, rows) = all.split_at(all.len().checked_sub(nodes)?);
    let counts_columns = |row: &Row| counts_up(&row.values[row.width().saturating_sub(nodes)..]);
    let only_titles = above.iter().rev().enumerate().all(|(up, row)| is_title(row) || (up == 0 && counts_columns(row)));
    let has_labels = rows.iter().skip(1).all(|row| !row.is_number(0)) && !rows.iter().all(|row| row.is_missing(0));
    let has_words = |row: &Row| (offset..width).any(|column| !row.is_number(column) && !row.is_missing(column));
    let wordy_rows = rows.iter().filter(|row| has_words(row)).count();
    // Most tables end in two rows that could pass for so small a matrix.
    let is_other_table = (nodes == 2 && !above.is_empty()) || 2 * wordy_rows > nodes;
    let is_misplaced = (offset == 0 && has_labels) || rows.iter().any(|row| row.width() > width);
    if !only_titles || is_misplaced || (is_other_table && !forced) {
        return None;
    }
    // A diagonal of blanks, -1 or 9999 tells a small or sparse matrix from as many rows of coordinates or edges.
    let diagonal = || (offset..).zip(rows).map(|(column, row)| row.values.get(column).copied().unwrap_or(f64::NAN));
    let mark = diagonal().next().filter(|&value| value == -1.0 || value >= LEAST_BARRIER);
    let has_blank_diagonal = diagonal().all(|value| value.is_nan() || value == 0.0 || value >= LEAST_SENTINEL)
        || diagonal().all(|value| Some(value) == mark);
    let names_columns = above.last().is_some_and(|row| count_roles(row.texts()) >= 2);
    let has_two_labels = || nodes > 2 && rows.iter().all(|row| row.is_number(0) != row.is_number(1));
    let fits = if offset == 2 && !(has_blank_diagonal && has_two_labels()) {
        false
    } else if rows[0].width() == width && rows.iter().all(|row| row.numbers() + 2 >= nodes) {
        forced || (nodes > 4 && !names_columns) || has_blank_diagonal
    } else {
        let has_only_gaps = rows.iter().all(|row| row.written_width >= width && !has_words(row));
        has_only_gaps && (forced || (has_blank_diagonal && !names_columns && nodes > 3))
    };
    let is_header = |row: &&Row| {
        let is_apart = !row.is_spaced() || row.is_set_off();
        row.width() >= nodes && row.width() <= width && (counts_columns(row) || (row.numbers() == 0 && is_apart))
    };
    let header = above.last().filter(is_header);
    let label = |(index, row): (usize, &Row<'a>)| match header {
        _ if offset > 0 => Some((*row, 0)),
        Some(header) if header.numbers() == 0 => Some((*header, index)),
        _ => None,
    };
    let labels = rows.iter().enumerate().map(label).collect();
    let header = header.map(|header| (*header, width - header.width()));
    fits.then(|| Matrix { rows, place: Place::Square((offset..width).collect()), labels, header, is_labelled: false })
}
