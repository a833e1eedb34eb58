//! Finding a square of distances in a table, with or without labels.

use super::cells::{Form, Row};
use super::headings::count_roles;
use super::matrix::{Matrix, Place, is_title};
use super::profile::counts_up;
use crate::listed::LEAST_SENTINEL;
use crate::number::as_whole;
use crate::observed::LEAST_BARRIER;
use std::collections::HashMap;

/// So many rows may stand between the header and the last rows that could be a matrix.
const MOST_HEADERS_TRIED: usize = 10;

/// Finds a square at the end of the rows, with nothing but titles and labels above it.
pub(super) fn find<'a>(rows: &'a [Row<'a>], forced: bool, fewest_nodes: usize) -> Option<Matrix<'a>> {
    let with_numbers = &rows[..rows.iter().rposition(|row| row.numbers() > 0)? + 1];
    // The last row is short if the diagonal is left blank, and any may be if edges are missing.
    let [before, last] = with_numbers.last_chunk()?;
    let widest = with_numbers.iter().map(Row::width).max()?;
    let mut widths = vec![before.width().max(last.width()), widest, last.written_width()];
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
    let label = |row: &Row<'a>, column: usize| (row.text(column), row.values.get(column).copied().and_then(as_whole));
    let headers = (all.len().saturating_sub(width)..all.len().saturating_sub(fewest_nodes)).take(MOST_HEADERS_TRIED);
    headers.flat_map(|header| [0, 1, width - 1].map(|column| (header, column))).find_map(|(index, label_column)| {
        let (header, rows) = (&all[index], &all[index + 1..]);
        // pandas and R write no cell above the labels.
        let shift = usize::from(
            label_column == 0 && header.written_width() == rows.len() && width == rows.len() + 1 && width > 3,
        );
        let headings = (shift..header.width() + shift).filter(|&column| column != label_column);
        let mut column_of: HashMap<_, _> = headings.map(|column| (label(header, column - shift), column)).collect();
        column_of.remove(&("", None));
        let columns: Vec<usize> =
            rows.iter().map(|row| column_of.remove(&label(row, label_column))).collect::<Option<_>>()?;
        // Without labels, the first row repeats the first column too; but then its corner is like the diagonal.
        let is_corner = shift == 1
            || !header.is_number(label_column)
                && (!rows[0].is_number(label_column)
                    || rows[0].is_number(columns[0])
                    || columns.iter().zip(1..).all(|(&c, id)| header.values[c] == f64::from(id)));
        let rest_is_text =
            column_of.into_values().all(|column| !header.is_number(column - shift)) && width <= rows.len() + 3;
        let is_above =
            |row: &Row| is_title(row) || counts_up(row.values.iter().copied().filter(|value| !value.is_nan()));
        (is_corner && rest_is_text && all[..index].iter().all(is_above)).then(|| Matrix {
            rows,
            place: Place::Square(columns),
            labels: rows.iter().map(|row| Some((*row, label_column))).collect(),
            header: Some((*header, shift)),
            is_labelled: true,
        })
    })
}

/// `offset` is 1 if each row starts with a label, and 2 if with a number and a name.
fn by_position<'a>(all: &'a [Row<'a>], width: usize, offset: usize, forced: bool) -> Option<Matrix<'a>> {
    let nodes = width - offset;
    let (above, rows) = all.split_at(all.len().checked_sub(nodes)?);
    let counts_columns = |row: &Row| counts_up(row.values[row.width().saturating_sub(nodes)..].iter().copied());
    let only_titles = above.iter().rev().enumerate().all(|(up, row)| is_title(row) || (up == 0 && counts_columns(row)));
    let starts_with_text =
        rows.iter().skip(1).all(|row| !row.is_number(0)) && !rows.iter().all(|row| row.is_missing(0));
    // Most tables end in two rows that could pass for so small a matrix.
    let is_other_table = nodes == 2 && !forced && !above.is_empty();
    if !only_titles || (offset == 0 && starts_with_text) || is_other_table || rows.iter().any(|row| row.width() > width)
    {
        return None;
    }
    // A blank diagonal tells a small or sparse matrix from as many rows of coordinates or edges.
    let is_blank = |(index, row): (usize, &Row)| {
        row.values.get(index + offset).is_none_or(|&value| value.is_nan() || value == 0.0 || value >= LEAST_SENTINEL)
    };
    // One mark all along the diagonal, such as -1 or 9999, is as good as a blank.
    let corner = rows[0].values.get(offset).filter(|&&value| value == -1.0 || value >= LEAST_BARRIER);
    let is_marked = |(index, row): (usize, &Row)| corner.is_some() && row.values.get(index + offset) == corner;
    let has_blank_diagonal = rows.iter().enumerate().all(is_blank) || rows.iter().enumerate().all(is_marked);
    let names_columns = above.last().is_some_and(|row| count_roles(row.texts()) >= 2);
    let is_full = rows[0].width() == width && rows.iter().all(|row| row.numbers() + 2 >= nodes);
    let has_gaps = |row: &Row| {
        row.written_width() >= width && (offset..width).all(|column| row.is_number(column) || row.is_missing(column))
    };
    let has_two_labels = || has_blank_diagonal && rows.iter().all(|row| row.is_number(0) != row.is_number(1));
    let has_words = |row: &&Row| (offset..width).any(|column| !row.is_number(column) && !row.is_missing(column));
    let is_of_records = || !forced && 2 * rows.iter().filter(has_words).count() > nodes;
    let fits = if (offset == 2 && (nodes < 3 || !has_two_labels())) || is_of_records() {
        false
    } else if is_full {
        forced || (nodes > 4 && !names_columns) || has_blank_diagonal
    } else {
        (forced || (has_blank_diagonal && !names_columns && nodes > 3)) && rows.iter().all(has_gaps)
    };
    let is_header = |row: &&Row| {
        let is_apart = row.form() != Form::Spaced || row.is_set_off();
        row.width() >= nodes && row.width() <= width && (counts_columns(row) || (row.numbers() == 0 && is_apart))
    };
    let header = above.last().filter(is_header);
    let label = |(index, row): (usize, &Row<'a>)| match header {
        _ if offset > 0 => Some((*row, 0)),
        Some(header) if header.numbers() == 0 => Some((*header, index)),
        _ => None,
    };
    fits.then(|| Matrix {
        rows,
        place: Place::Square((offset..width).collect()),
        labels: rows.iter().enumerate().map(label).collect(),
        header: header.map(|header| (*header, width - header.width())),
        is_labelled: false,
    })
}
