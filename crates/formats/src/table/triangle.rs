//! Finding a triangle of distances in a table: lower or upper, with or without its diagonal, labels or a header.

use super::cells::Row;
use super::matrix::{Matrix, Place, Triangle, is_title};
use super::profile::{counts_up, is_numbering};
use crate::observed::LEAST_BARRIER;
use std::{collections::HashMap, ops::Range};

/// The columns of a row's numbers, if they stand together. `skip` is 1 where a number is the row's label.
fn run_of(row: &Row, skip: usize) -> Option<Range<usize>> {
    let is_distance = |&column: &usize| row.values[column].is_finite();
    let start = (skip..row.width()).find(is_distance)?;
    let end = (start..row.width()).find(|column| !is_distance(column)).unwrap_or(row.width());
    (skip..start).chain(end..row.width()).all(|column| !row.is_number(column)).then_some(start..end)
}

pub(super) fn find<'a>(rows: &'a [Row<'a>], forced: bool) -> Option<Matrix<'a>> {
    [1, 0].into_iter().find_map(|skip| with_labels(rows, skip, if forced { 2 } else { 3 }))
}

/// The last rows whose numbers grow or shrink by one from row to row, and whether they grow.
fn steps(all: &[Row], skip: usize) -> Option<(Range<usize>, bool)> {
    let end = all.iter().rposition(|row| row.numbers() > skip)? + 1;
    let length = |index: usize| run_of(&all[index], skip).map(|run| run.len());
    let last = length(end - 1)?;
    let is_lower = last > 1;
    let is_next = |&(up, index): &(usize, usize)| {
        let is_labelled = skip == 0 || all[index].values[0] + up as f64 == all[end - 1].values[0];
        is_labelled && length(index) == if is_lower { last.checked_sub(up) } else { Some(up + 1) }
    };
    let mut count = Some((0..end).rev().enumerate().take_while(is_next).count()).filter(|&count| count > 0)?;
    // A header 0, 1, 2, … fits on top of an upper triangle, but has no diagonal of zeros below it.
    let (top, ends_in_zero) = (all[end - count].values, all[end - 1].values.last() == Some(&0.0));
    count -= usize::from(!is_lower && skip == 0 && top[0] == 0.0 && counts_up(top) && !ends_in_zero);
    (!is_lower || count == last).then_some((end - count..end, is_lower))
}

/// Whether the slanted side is all zeros, or all one number that is larger than any distance.
fn has_diagonal(rows: &[Row], runs: &[Range<usize>], is_lower: bool) -> bool {
    let numbers = || rows.iter().zip(runs).map(|(row, run)| &row.values[run.clone()]);
    let corner = |numbers: &[f64]| numbers[if is_lower { numbers.len() - 1 } else { 0 }];
    let first = numbers().next().map_or(f64::NAN, corner);
    let is_alone = |numbers: &[f64]| numbers.iter().filter(|&&value| value >= first).count() == 1;
    numbers().all(|numbers| corner(numbers) == first)
        && (first == 0.0 || (first >= LEAST_BARRIER && numbers().all(is_alone)))
}

fn with_labels<'a>(all: &'a [Row<'a>], skip: usize, fewest_rows: usize) -> Option<Matrix<'a>> {
    let (Range { start, end }, is_lower) = steps(all, skip).filter(|(rows, _)| rows.len() >= fewest_rows)?;
    let (above, rows, count) = (&all[..start], &all[start..end], end - start);
    let runs: Vec<_> = rows.iter().filter_map(|row| run_of(row, skip)).collect();
    let is_aligned = runs.iter().all(|run| run.start == runs[0].start)
        || (!is_lower && runs.iter().all(|run| run.end == runs[0].end));
    let has_diagonal = has_diagonal(rows, &runs, is_lower);

    // The city that has no distances of its own may still have a row.
    let is_bare = |row: &&Row| (1..row.width()).all(|column| row.is_missing(column)) && row.is_number(0) == (skip == 1);
    let is_lone_label = |row: &&Row| !has_diagonal && label_of(&rows[0], skip).is_some() && is_bare(row);
    let lone = if is_lower { above.last() } else { all.get(end) }.filter(is_lone_label);
    let above = &above[..above.len() - usize::from(is_lower && lone.is_some())];
    let is_numbered = |row: &Row| row.numbers() + 1 >= count && is_numbering(row);
    let header = above.last().filter(|row| is_numbered(row) || (row.numbers() == 0 && row.width() >= count));
    // A first column that counts up may be distances as well, unless something else shows that it holds labels.
    let is_counted = above.last().is_some_and(|row| row.values == [(count + usize::from(!has_diagonal)) as f64]);
    let has_lone_number = lone.is_some_and(|row| row.values[0] != 0.0)
        || above.last().is_some_and(|row| row.width() == 1 && row.is_number(0));
    let is_doubtful = skip == 1 && has_lone_number && !is_counted && !header.is_some_and(is_numbered);
    if !is_aligned || is_doubtful || !above[..above.len() - usize::from(header.is_some())].iter().all(is_title) {
        return None;
    }

    let mut labels: Vec<_> = rows.iter().map(|row| Some((*row, label_of(row, skip)?))).collect();
    let columns = header.map_or(Some(Vec::new()), |header| columns_in(header, &labels))?;
    if !has_diagonal {
        let before = columns.first().and_then(|first| first.checked_sub(1));
        let beside = if is_lower { before } else { columns.last().map(|last| last + 1) };
        let in_header = header.copied().zip(beside).filter(|(header, column)| !header.is_blank(*column));
        labels.insert(if is_lower { 0 } else { count }, lone.map(|row| (*row, 0)).or(in_header));
    }
    let starts = runs.iter().map(|run| run.start).collect();
    let place = Place::Triangle(Triangle { is_lower, has_diagonal, starts });
    Some(Matrix { rows, place, labels, header: header.map(|header| (*header, 0)), is_labelled: false })
}

/// A name stands before the distances or, in a road atlas, on the diagonal.
fn label_of(row: &Row, skip: usize) -> Option<usize> {
    if skip == 1 { Some(0) } else { (0..row.width()).find(|&column| !row.is_number(column) && !row.is_missing(column)) }
}

/// Where the header has the rows' labels. `None` if it has them in another order.
fn columns_in(header: &Row, labels: &[Option<(Row, usize)>]) -> Option<Vec<usize>> {
    let column_of: HashMap<String, usize> = (0..header.width()).map(|column| (header.label(column), column)).collect();
    let columns: Vec<usize> =
        labels.iter().flatten().filter_map(|(row, column)| column_of.get(&row.label(*column)).copied()).collect();
    columns.is_sorted().then_some(columns)
}
