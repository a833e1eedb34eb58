//! A file that holds more than one problem: several tables, groups of rows, or rows that a spreadsheet hides.

use super::cells::{Form, Row};
use super::{arbiter::Evidence, distances, grid::Table, records::Records, summary};
use crate::observed::{GROUP_WORDS, MOST_PARTS};
use crate::{Context, Error, Hint, Question, Result, convert};
use std::collections::HashSet;

const FEWEST_ROWS: usize = 3;

pub(super) fn keep_visible_rows(table: &mut Table, context: &mut Context) {
    let Some(hidden) = table.comments.last().and_then(|note| convert::hidden_rows(note.text(0))) else { return };
    table.comments.pop();
    match context.part_among(Question::ROWS, vec!["all rows".into(), "visible rows".into()], 0) {
        None => context.observed.hidden_rows = hidden,
        Some(0) => {}
        Some(_) => table.rows.retain(|row| hidden.binary_search(&row.line).is_err()),
    }
}

/// The stretches of rows that blank lines or a repeated header set apart, or with `at_titles` any row without numbers.
fn blocks<'r, 'a>(rows: &'r [Row<'a>], at_titles: bool) -> Vec<&'r [Row<'a>]> {
    let is_data = |row: &Row| row.width() >= 2 && row.values.iter().any(|value| !value.is_nan());
    let has_gap = |pair: &[Row]| pair[1].line > pair[0].line + 1 && !pair[0].texts().any(|text| text.contains('\n'));
    let (mut blocks, mut start, mut data_rows) = (Vec::new(), 0, 0);
    for (index, row) in rows.iter().enumerate().skip(1) {
        data_rows += usize::from(is_data(&rows[index - 1]));
        let is_title = !is_data(row) && (at_titles || (row.width() > 1 && row.texts().eq(rows[0].texts())));
        let below = &rows[index..rows.len().min(index + 2 * FEWEST_ROWS)];
        let goes_on = || below.iter().filter(|row| is_data(row)).count() >= FEWEST_ROWS;
        let is_new = || goes_on() && !below.windows(2).all(has_gap) && summary::start_of_labels(&[*row]) == 1;
        if data_rows >= FEWEST_ROWS && (is_title || has_gap(&rows[index - 1..])) && is_new() {
            blocks.push(&rows[start..index]);
            (start, data_rows) = (index, 0);
        }
    }
    blocks.push(&rows[start..]);
    blocks
}

/// Blocks are separate tables if one is a matrix. Others are tried as one; the result is what to say if that fails.
pub(super) fn keep_one_block(table: &mut Table, context: &mut Context) -> Result<Option<Error>> {
    let (rows, titled) = (&table.rows[..], blocks(&table.rows, true));
    let is_matrix = |rows: &[Row]| distances::find(rows, context).is_some_and(|own| own.0.evidence() >= Evidence::Law);
    let has_matrix = titled.len() > 1 && titled.iter().take(MOST_PARTS).any(|block| is_matrix(block));
    let blocks = if has_matrix || titled.len() < 2 { titled } else { blocks(rows, false) };
    if blocks.len() < 2 || rows[0].cells.form == Form::Structured || is_matrix(rows) {
        return Ok(None);
    }
    let (mut names, mut titles) = (vec!["all tables".to_owned()], HashSet::new());
    for (number, first) in (1..).zip(blocks.iter().map(|block| block[0])) {
        let is_title = first.numbers() == 0 && first.texts().count() <= if first.is_spaced() { 2 } else { 1 };
        let title = Some(first.excerpt()).filter(|title| is_title && titles.insert(title.clone()));
        names.push(title.unwrap_or_else(|| format!("table {number}")));
    }
    let lines: Vec<usize> = blocks.iter().map(|block| block[0].line).collect();
    let cause = format!("the file holds several tables, which begin on {}", context.places(&lines, MOST_PARTS));
    let question = Error::new(&cause).with_choices(names[1..].iter().take(MOST_PARTS).cloned().map(Hint::Part));
    let width = blocks[0].last().map(Row::width);
    let are_alike = blocks[1..].iter().all(|block| block[0].numbers() > 0 && block.last().map(Row::width) == width);
    match context.part_among(Question::TABLE, names, 0) {
        None if has_matrix => return Err(question),
        None => context.observed.several_tables = Some(cause),
        Some(0) => {}
        Some(number) => table.rows = blocks[number - 1].to_vec(),
    }
    Ok((context.observed.several_tables.is_some() && !are_alike).then_some(question))
}

/// Where a free column sorts the rows into a few groups, such as vehicles or days, the user may choose one.
pub(super) fn keep_one_group(rows: &mut Vec<Row>, records: &Records, free: &[usize], context: &mut Context) {
    let says_so = |&column: &usize| records.heading(column).has_word(GROUP_WORDS) && records.role(column).is_none();
    let others = free.iter().copied().filter(|column| records.profile.textual.contains(column));
    let groups = free.iter().copied().filter(says_so).chain(others).find_map(|column| {
        let (most, mut seen) = (rows.len() / if says_so(&column) { 2 } else { FEWEST_ROWS }, HashSet::new());
        let labels = rows.iter().map(|row| row.label(column)).filter(|label| !label.is_empty());
        let values: Vec<String> = labels.filter(|label| seen.insert(label.clone())).take(most + 1).collect();
        (2..=most).contains(&values.len()).then_some((column, values))
    });
    let Some((column, values)) = groups else { return };
    for row in rows.iter() {
        row.mark_used([column]);
    }
    let remark = format!("{} splits the rows into {} groups", records.table.name_of(&[column]), values.len());
    match context.part_among(Question::GROUP, [&["all groups".into()], &values[..]].concat(), 0) {
        None => context.observed.groups = Some(remark),
        Some(0) => {}
        Some(at) => {
            for row in rows.extract_if(.., |row| row.label(column) != values[at - 1]) {
                row.mark_all_used();
            }
        }
    }
}
