//! Tables that are one list of numbers: a tour's cities, or condensed distances.

use super::arbiter::{Candidate, Evidence};
use super::cells::Row;
use super::grid::Table;
use crate::context::Context;
use crate::error::Result;
use crate::number::as_whole;
use crate::{FileKind, Found, Layout, condensed, limits, tour};

pub(super) fn candidate<'a>(table: &'a Table, context: &Context) -> Candidate<'a> {
    let body = numeric_rows(&table.rows);
    let is_tour = if is_one_list(&table.rows) {
        !condensed::recognises(&values_of(body), context)
    } else {
        !context.expects_instance() && could_be_tour(body, context) && read_numbers(body, context).is_ok()
    };
    let evidence = if is_tour { Evidence::Structure } else { Evidence::None };
    Candidate::new(&[Layout::Tour], evidence, |context| using(body, read_numbers(body, context)))
}

pub(super) fn condensed_candidate<'a>(table: &'a Table, context: &Context) -> Candidate<'a> {
    let body = numeric_rows(&table.rows);
    let is_condensed = is_one_list(&table.rows) && condensed::recognises(&values_of(body), context);
    let evidence = if is_condensed { Evidence::Structure } else { Evidence::None };
    let layouts = &[Layout::UpperTriangle, Layout::LowerTriangle];
    Candidate::new(layouts, evidence, |context| using(body, condensed::read(&values_of(body), context)))
}

fn values_of(body: &[Row]) -> Vec<f64> {
    body.iter().flat_map(|row| row.values).copied().collect()
}

fn using(body: &[Row], found: Result<Found>) -> Result<Found> {
    body.iter().for_each(Row::mark_all_used);
    found
}

/// The rows from the first to the last that is all numbers.
fn numeric_rows<'a>(rows: &'a [Row<'a>]) -> &'a [Row<'a>] {
    let is_numeric = |row: &Row| row.numbers() == row.width();
    match (rows.iter().position(is_numeric), rows.iter().rposition(is_numeric)) {
        (Some(first), Some(last)) => &rows[first..=last],
        _ => &[],
    }
}

/// One column or one row of numbers, perhaps after their count.
fn is_one_list(rows: &[Row]) -> bool {
    let body = numeric_rows(rows);
    let only_text_around = rows.iter().filter(|row| row.numbers() >= 2).count() <= body.len().min(1);
    let is_one_row = matches!(body, [row] | [Row { values: [_], .. }, row] if row.width() > 3);
    only_text_around && (is_one_row || (body.len() >= 3 && body.iter().all(|row| row.width() == 1)))
}

/// Rows of two or three could be cities that happen to use each number once, unless a count or the caller says tour.
fn could_be_tour(body: &[Row], context: &Context) -> bool {
    let is_table = body.len() > 2 && body.iter().all(|row| row.width() == body[0].width() && row.width() <= 3);
    !body.is_empty() && (!is_table || context.expect == Some(FileKind::Tour))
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
