//! Tables that are nothing but the numbers of a tour's cities.

use super::cells::Row;
use crate::context::Context;
use crate::error::Result;
use crate::number::as_whole;
use crate::{FileKind, Found, Layout, limits, tour};

/// `None` if the table is something else.
pub(super) fn find(rows: &[Row], context: &Context) -> Option<Result<Found>> {
    match context.layout {
        Some(Layout::Tour) => Some(read_tour(rows, context)),
        None if has_tour_shape(rows) => Some(read_tour(rows, context)),
        None if !context.expects_instance() && could_be_tour(rows, context) => read_tour(rows, context).ok().map(Ok),
        _ => None,
    }
}

/// The rows from the first to the last that is all numbers.
fn numeric_rows<'a>(rows: &'a [Row<'a>]) -> &'a [Row<'a>] {
    let is_numeric = |row: &Row| row.numbers() == row.width();
    match (rows.iter().position(is_numeric), rows.iter().rposition(is_numeric)) {
        (Some(first), Some(last)) => &rows[first..=last],
        _ => &[],
    }
}

/// One column or one row of numbers can be nothing else, so its faults are reported as a tour's.
fn has_tour_shape(rows: &[Row]) -> bool {
    let body = numeric_rows(rows);
    let only_text_around = rows.iter().filter(|row| row.numbers() >= 2).count() <= body.len().min(1);
    let is_one_row = matches!(body, [row] | [Row { values: [_], .. }, row] if row.width() > 3);
    only_text_around && (is_one_row || (body.len() >= 3 && body.iter().all(|row| row.width() == 1)))
}

/// Rows of two or three could be cities that happen to use each number once, unless a count or the caller says tour.
fn could_be_tour(rows: &[Row], context: &Context) -> bool {
    let body = numeric_rows(rows);
    let is_table = body.len() > 2 && body.iter().all(|row| row.width() == body[0].width() && row.width() <= 3);
    !body.is_empty() && (!is_table || context.expect == Some(FileKind::Tour))
}

fn read_tour(rows: &[Row], context: &Context) -> Result<Found> {
    let body = numeric_rows(rows);
    let found = read_numbers(body, context)?;
    for row in body {
        row.mark_all_used();
    }
    Ok(found)
}

fn read_numbers(body: &[Row], context: &Context) -> Result<Found> {
    let entries = body.iter().flat_map(|row| (0..row.width()).map(|column| Ok((row.line, row.number(column)?))));
    let mut entries: Vec<(usize, f64)> = entries.take(limits::NODES + 4).collect::<Result<_>>()?;
    // Concorde writes the number of cities first: on a line of its own, or else as one more than any city.
    let count = entries.first().and_then(|&(line, value)| Some((line, as_whole(value)?)));
    let has_count = count.is_some_and(|(_, count)| {
        let alone = body[0].width() == 1 && body.get(1).is_some_and(|row| row.width() > 1);
        let repeated = entries[1..entries.len().max(2) - 1].iter().any(|entry| entry.1 == count as f64);
        alone
            || (count + 1 == entries.len()
                && (repeated || body[0].width() == 1 && entries.iter().any(|entry| entry.1 == 0.0)))
    });
    if !has_count {
        return tour::tour(entries, None, "tour", context);
    }
    entries.remove(0);
    let is_concordes = entries.iter().any(|entry| entry.1 == 0.0);
    Ok(Found { is_concordes, ..tour::tour(entries, count, "tour after a count of its cities", context)? })
}
