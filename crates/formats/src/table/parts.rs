//! A file that holds more than one problem: several tables, groups of rows, or rows that a spreadsheet hides.

use super::arbiter::Evidence;
use super::cells::{Form, Row};
use super::distances;
use super::grid::Table;
use super::records::Records;
use super::summary;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::observed::{GROUP_WORDS, MOST_PARTS};
use crate::{Hint, Question, convert};
use std::collections::HashSet;
use std::ops::Range;

const FEWEST_ROWS: usize = 3;

pub(super) fn keep_visible_rows(table: &mut Table, context: &mut Context) {
    let Some((note, hidden)) = table.comments.last().and_then(|row| Some((row, convert::hidden_rows(row.text(0))?)))
    else {
        return;
    };
    note.mark_all_used();
    let is_hidden = |row: &Row| hidden.binary_search(&row.line).is_ok();
    let lines: Vec<usize> = table.rows.iter().filter(|row| is_hidden(row)).map(|row| row.line).collect();
    match context.part_among(Question::ROWS, ["all rows", "visible rows"].map(String::from).into(), 0) {
        None => context.observed.hidden_rows = lines,
        Some(0) => {}
        Some(_) => table.rows.retain(|row| !is_hidden(row)),
    }
}

/// The stretches of rows that blank lines set apart, or with `at_titles` rows without numbers too.
fn blocks(rows: &[Row], at_titles: bool) -> Vec<Range<usize>> {
    let is_data = |row: &Row| row.width() >= 2 && row.values.iter().any(|value| !value.is_nan());
    let (mut starts, mut data_rows) = (vec![0], 0);
    for (index, [before, row]) in (1..).zip(rows.windows(2).filter_map(<[_]>::first_chunk)) {
        data_rows += usize::from(is_data(before));
        let is_apart = || row.line > before.line + 1 && !before.texts().any(|text| text.contains('\n'));
        let is_title = || !is_data(row) && (at_titles || (row.width() > 1 && row.texts().eq(rows[0].texts())));
        let goes_on = || rows[index..].iter().take(2 * FEWEST_ROWS).filter(|row| is_data(row)).count() >= FEWEST_ROWS;
        let is_double_spaced =
            || rows[index..].windows(2).take(FEWEST_ROWS).all(|pair| pair[1].line > pair[0].line + 1);
        if data_rows >= FEWEST_ROWS
            && (is_apart() || is_title())
            && goes_on()
            && !is_double_spaced()
            && summary::start_of_labels(&[*row]) == 1
        {
            starts.push(index);
            data_rows = 0;
        }
    }
    starts.iter().zip(starts[1..].iter().chain([&rows.len()])).map(|(&start, &end)| start..end).collect()
}

/// Blocks are separate tables if one is a matrix. Others are tried as one; the result is what to say if that fails.
pub(super) fn keep_one_block(table: &mut Table, context: &mut Context) -> Result<Option<Error>> {
    let rows = &table.rows[..];
    let is_matrix =
        |rows: &[Row]| distances::find(rows, context).is_some_and(|found| found.0.evidence() >= Evidence::Law);
    let titled =
        if rows.first().is_some_and(|row| row.form() != Form::Structured) { blocks(rows, true) } else { Vec::new() };
    if titled.len() < 2 || is_matrix(rows) {
        return Ok(None);
    }
    let has_matrix = titled.iter().take(MOST_PARTS).any(|block| is_matrix(&rows[block.clone()]));
    let blocks = if has_matrix { titled } else { blocks(rows, false) };
    if blocks.len() < 2 {
        return Ok(None);
    }
    let mut taken = HashSet::new();
    let name = |(number, block): (usize, &Range<usize>)| {
        let first = rows[block.start];
        let is_title =
            first.numbers() == 0 && first.texts().nth(if first.form() == Form::Spaced { 2 } else { 1 }).is_none();
        if is_title && taken.insert(first.excerpt()) { first.excerpt() } else { format!("table {number}") }
    };
    let names: Vec<String> = (1..).zip(&blocks).map(name).collect();
    let lines: Vec<usize> = blocks.iter().map(|block| rows[block.start].line).collect();
    let cause = format!("the file holds several tables, which begin on {}", context.places(&lines, MOST_PARTS));
    let question = Error::new(&cause).with_choices(names.iter().take(MOST_PARTS).cloned().map(Hint::Part));
    let are_alike = blocks.iter().all(|block| rows[block.end - 1].width() == rows[rows.len() - 1].width())
        && blocks[1..].iter().all(|block| rows[block.start].numbers() > 0);
    match context.part_among(Question::TABLE, ["all tables".into()].into_iter().chain(names).collect(), 0) {
        None if has_matrix => return Err(question),
        None => context.observed.several_tables = Some(cause),
        Some(0) => {}
        Some(index) => table.rows = rows[blocks[index - 1].clone()].to_vec(),
    }
    Ok(context.observed.several_tables.as_ref().filter(|_| !are_alike).map(|_| question))
}

/// A column whose few values sort the rows into groups, such as vehicles or days, and those values.
pub(super) fn groups(records: &Records, taken: &[usize]) -> Option<(usize, Vec<String>)> {
    let says_so =
        |&column: &usize| records.is_headed(column, |heading| heading.has_word(GROUP_WORDS) && heading.role.is_none());
    let (headed, others): (Vec<usize>, Vec<usize>) = (0..records.profile.width).partition(says_so);
    let columns =
        headed.into_iter().chain(others.into_iter().filter(|column| records.profile.textual.contains(column)));
    columns.filter(|column| !taken.contains(column)).find_map(|column| {
        let most = records.rows.len() / if says_so(&column) { 2 } else { FEWEST_ROWS };
        let mut seen = HashSet::new();
        let labels = records.rows.iter().map(|row| row.label(column)).filter(|label| !label.is_empty());
        let values: Vec<String> = labels.filter(|label| seen.insert(label.clone())).take(most + 1).collect();
        (2..=most).contains(&values.len()).then_some((column, values))
    })
}

/// The rows of the group that the user has chosen, if any.
pub(super) fn keep_group(
    rows: &mut Vec<Row>,
    (column, values): &(usize, Vec<String>),
    table: &Table,
    context: &mut Context,
) {
    match context.part_among(Question::GROUP, ["all groups".into()].into_iter().chain(values.clone()).collect(), 0) {
        None => {
            context.observed.groups =
                Some(format!("column {} splits the rows into {} groups", table.column_name(*column), values.len()))
        }
        Some(0) => {}
        Some(index) => {
            rows.extract_if(.., |row| row.label(*column) != values[index - 1]).for_each(|row| row.mark_all_used())
        }
    }
}
