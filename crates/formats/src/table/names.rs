//! Which column names the places. Names go out in links, so a phone number or a note must not pass for one.

use super::headings::Role;
use super::profile::SAMPLE_ROWS;
use super::records::Records;
use crate::context::Context;
use crate::error::Result;
use crate::{Hint, Question};
use std::collections::HashSet;

const PLACES: &str = "place city town village stop site location label title customer store ort stadt ville ciudad";
const PRIVATE: &str = "phone tel telephone telefon mobile email mail note notes comment comments remark remarks memo \
                       instructions contact password pin access";

/// `taken` are the columns of the coordinates, and `grouping` the one that sorts the rows into groups.
pub(super) fn column(
    records: &Records,
    taken: &[usize],
    grouping: Option<usize>,
    context: &mut Context,
) -> Result<Option<usize>> {
    let free: Vec<usize> = (0..records.profile.width).filter(|column| !taken.contains(column)).collect();
    let chosen = match &context.names {
        Some(name) => name.as_ref().map(|name| records.find_column(name)).transpose()?,
        None => guess(records, &free, grouping),
    };
    let options: Vec<Option<usize>> = free.into_iter().map(Some).chain([None]).collect();
    let answer = |column: &Option<usize>| {
        let name = column.map_or("none".into(), |column| records.table.column_names(&[column]));
        (name, vec![Hint::Names(column.map(|column| records.key_of(column)))])
    };
    if let Some(index) = options.iter().position(|&column| column == chosen).filter(|_| options.len() > 1) {
        context.questions.push(Question::new(Question::NAMES, options.iter().map(answer), index));
    }
    Ok(chosen)
}

/// The one headed Name. Else, of those that tell many rows apart, the first with the most telling heading.
fn guess(records: &Records, free: &[usize], grouping: Option<usize>) -> Option<usize> {
    let sample = &records.rows[..records.rows.len().min(SAMPLE_ROWS)];
    let distinct = |column: usize| sample.iter().map(|row| row.name(column)).collect::<HashSet<_>>().len();
    let says_name = |column: usize| records.role(column) == Some(Role::Name);
    if let Some(&column) = free.iter().find(|&&column| says_name(column) && records.is_exact(column)) {
        return Some(column);
    }
    let is_private = |column: usize| {
        let is_phone = |text: &str| text.matches(char::is_numeric).count() >= 7 && !text.contains(char::is_alphabetic);
        let is_contact = |text: &str| is_phone(text) || text.contains('@');
        records.is_headed(column, |heading| heading.has_word(PRIVATE))
            || 2 * sample.iter().filter(|row| is_contact(row.text(column))).count() > sample.len()
    };
    let is_text = |column: usize| records.profile.textual.contains(&column) && Some(column) != grouping;
    let usable = |&column: &usize| (says_name(column) || is_text(column)) && !is_private(column);
    let counted: Vec<(usize, usize)> =
        free.iter().copied().filter(usable).map(|column| (column, distinct(column))).collect();
    let most = counted.iter().map(|entry| entry.1).max()?;
    let telling = counted.iter().filter(|entry| 2 * entry.1 > most && (entry.1 > 1 || sample.len() == 1));
    let rank = |&column: &usize| (says_name(column), records.is_headed(column, |heading| heading.has_word(PLACES)));
    telling.map(|entry| entry.0).rev().max_by_key(rank)
}
