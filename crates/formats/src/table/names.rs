//! Which column names the places. Names go out in links, so a phone number or a note must not pass for one.

use super::{headings::Role, profile::SAMPLE_ROWS, records::Records};
use crate::{Context, Hint, Question, Result, observed::GROUP_WORDS};
use std::collections::HashSet;

const PLACES: &str = "place city town village stop site location label title customer store ort stadt ville ciudad";
const PRIVATE: &str = "phone tel telephone telefon mobile email mail note notes comment comments remark remarks memo \
                       instructions contact password pin access info bemerkung notiz kommentar remarque notas";

/// `free` are the columns that hold no coordinates.
pub(super) fn column(records: &Records, free: &[usize], context: &mut Context) -> Result<Option<usize>> {
    let given = context.names.as_ref().map(|name| name.as_ref().map(|name| records.find_column(name)).transpose());
    let chosen = given.unwrap_or_else(|| Ok(guess(records, free)))?;
    let answer = |&own: &usize| (records.table.name_of(&[own]), vec![Hint::Names(Some(records.key_of(own)))]);
    let answers = free.iter().map(answer).chain([("none".into(), vec![Hint::Names(None)])]);
    let index = free.iter().position(|&column| Some(column) == chosen).unwrap_or(free.len());
    context.questions.extend((!free.is_empty()).then(|| Question::new(Question::NAMES, answers, index)));
    Ok(chosen)
}

/// The one headed Name. Else, of those that tell many rows apart, the first with the most telling heading.
fn guess(records: &Records, free: &[usize]) -> Option<usize> {
    let sample = &records.rows[..records.rows.len().min(SAMPLE_ROWS)];
    let says_name = |column: usize| records.role(column) == Some(Role::Name);
    let is_phone = |text: &str| text.matches(char::is_numeric).count() >= 7 && !text.contains(char::is_alphabetic);
    let is_usable = |&column: &usize| {
        let contacts = sample.iter().filter(|row| is_phone(row.text(column)) || row.text(column).contains('@'));
        let is_private = records.heading(column).has_word(PRIVATE) || 2 * contacts.count() > sample.len();
        !is_private && (says_name(column) || records.profile.textual.contains(&column))
    };
    let distinct = |column: usize| sample.iter().map(|row| row.name(column)).collect::<HashSet<_>>().len();
    let is_group = |column: usize| records.heading(column).has_word(GROUP_WORDS) && distinct(column) < sample.len();
    let usable = free.iter().copied().filter(is_usable).filter(|&column| !is_group(column));
    let fewest = (usable.clone().map(distinct).max().unwrap_or(0) / 2 + 1).max(sample.len().min(2));
    // A vehicle or a day has many rows.
    let fewest = fewest.max(sample.len() / 3 + 1);
    let telling = usable.filter(|&column| distinct(column) >= fewest || (says_name(column) && distinct(column) > 1));
    let likeliest = telling.rev().max_by_key(|&column| (says_name(column), records.heading(column).has_word(PLACES)));
    free.iter().copied().find(|&column| says_name(column) && records.is_exact(column)).or(likeliest)
}
