//! The invariant of the table reader: every row, and every number in a row, is used or named to the user.
//!
//! A reader only marks the cells that it uses. Whatever it overlooks, for whatever reason, is found here.

use super::cells::{Form, Row};
use super::grid::Table;
use crate::context::Context;
use std::collections::BTreeMap;

const MOST_QUOTED: usize = 5;
const MOST_RANGES: usize = 20;
const MOST_COLUMNS_NAMED: usize = 20;

/// Warns of what could be data. Returns a remark on titles and comments, for the line that says what was understood.
pub(super) fn settle(table: &Table, context: &mut Context) -> String {
    let is_used = |row: &Row| row.uses().iter().any(|is_used| is_used.get());
    let first_used = table.rows.iter().position(is_used).unwrap_or(0);
    let mut harmless: Vec<usize> = table.comments.iter().filter(|row| !is_used(row)).map(|row| row.line).collect();
    let mut doubtful: Vec<&Row> = Vec::new();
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
            doubtful.push(row);
        }
    }
    warn_of_rows(&doubtful, context);
    warn_of_columns(table, &unused, context);
    harmless.sort_unstable();
    let remark = |what: &str, lines: &[usize]| {
        if lines.is_empty() { String::new() } else { format!("; {what}: {}", context.places(lines, MOST_RANGES)) }
    };
    remark("header", table.doubtful_header.get().as_slice()) + &remark("titles or comments", &harmless)
}

fn is_title(row: &Row) -> bool {
    if row.form() == Form::Spaced {
        row.numbers() <= 1 && 2 * row.numbers() < row.width()
    } else {
        row.numbers() == 0 && row.texts().nth(1).is_none()
    }
}

fn warn_of_rows(rows: &[&Row], context: &mut Context) {
    let (quoted, others) = rows.split_at(rows.len().min(MOST_QUOTED));
    for row in quoted {
        context.warn_at(row.line, format!("the row \"{}\" was left out", row.excerpt()));
    }
    if !others.is_empty() {
        let lines: Vec<usize> = others.iter().map(|row| row.line).collect();
        context.warn(format!("also left out: {}", context.places(&lines, MOST_RANGES)));
    }
}

fn warn_of_columns(table: &Table, unused: &BTreeMap<usize, (usize, &Row)>, context: &mut Context) {
    let mut names = Vec::new();
    for (&column, &(count, row)) in unused.iter().take(MOST_COLUMNS_NAMED) {
        let name = table.column_name(column);
        if count == 1 {
            context.warn_at(row.line, format!("the number {} in column {name} was not used", row.label(column)));
        } else {
            names.push(name);
        }
    }
    if let Some((&last, _)) = unused.last_key_value().filter(|_| unused.len() > MOST_COLUMNS_NAMED) {
        names.push(format!("{} more up to {}", unused.len() - MOST_COLUMNS_NAMED, table.column_name(last)));
    }
    match &names[..] {
        [] => {}
        [name] => context.warn(format!("the numbers in column {name} were not used")),
        _ => context.warn(format!("the numbers in columns {} were not used", names.join(", "))),
    }
}
