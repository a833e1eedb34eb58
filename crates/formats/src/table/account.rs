//! The invariant of the table reader: every row, and every number in a row, is used or named to the user.
//!
//! A reader only marks the cells that it uses. Whatever it overlooks, for whatever reason, is found here.

use super::{cells::Row, grid::Table};
use crate::Context;
use std::collections::BTreeMap;

const MOST_QUOTED: usize = 5;
const MOST_NAMED: usize = 20;

/// Warns of what could be data. Returns a remark on titles and comments, for the line that says what was understood.
pub(super) fn settle(table: &Table, context: &mut Context) -> String {
    let is_used = |row: &Row| row.uses().iter().any(|is_used| is_used.get());
    let first_used = table.rows.iter().position(is_used).unwrap_or(0);
    let mut harmless: Vec<usize> = table.comments.iter().filter(|row| !is_used(row)).map(|row| row.line).collect();
    let mut left_out = Vec::new();
    // For each column: how many numbers were not used, and the first row with one.
    let mut unused: BTreeMap<usize, (usize, &Row)> = BTreeMap::new();
    for (index, row) in table.rows.iter().enumerate() {
        if is_used(row) {
            for column in (0..row.width()).filter(|&column| row.is_number(column) && !row.uses()[column].get()) {
                unused.entry(column).or_insert((0, row)).0 += 1;
            }
        } else if (index < first_used && is_title(row)) || row.text(0).eq_ignore_ascii_case("EOF") {
            harmless.push(row.line);
        } else {
            left_out.push(row.line);
            if left_out.len() <= MOST_QUOTED {
                context.warn_at(row.line, format!("the row \"{}\" was left out", row.excerpt()));
            }
        }
    }
    if left_out.len() > MOST_QUOTED {
        context.warn(format!("also left out: {}", context.places(&left_out[MOST_QUOTED..], MOST_NAMED)));
    }
    for (column, (_, row)) in unused.iter().filter(|(_, (count, _))| *count == 1).take(MOST_NAMED) {
        let (number, column) = (row.label(*column), table.name_of(&[*column]));
        context.warn_at(row.line, format!("the number {number} in {column} was not used"));
    }
    let is_left =
        |(&column, &(count, _)): (&usize, &(usize, _))| (count > 1 || unused.len() > MOST_NAMED).then_some(column);
    let columns: Vec<usize> = unused.iter().filter_map(is_left).collect();
    if !columns.is_empty() {
        context.warn(format!("the numbers in {} were not used", table.name_of(&columns)));
    }
    harmless.sort_unstable();
    let remarks = [("header", table.doubtful_header.get().into_iter().collect()), ("titles or comments", harmless)];
    let remarks = remarks.iter().filter(|(_, lines)| !lines.is_empty());
    remarks.map(|(what, lines)| format!("; {what}: {}", context.places(lines, MOST_NAMED))).collect()
}

fn is_title(row: &Row) -> bool {
    let is_prose = row.numbers() <= 1 && 2 * row.numbers() < row.width();
    if row.is_spaced() { is_prose } else { row.numbers() == 0 && row.texts().nth(1).is_none() }
}
