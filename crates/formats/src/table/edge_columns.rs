//! Which columns of a list of edges are the ends, and which the values.

use super::cells::Row;
use super::headings::{Heading, Role};
use super::profile::is_ids;
use super::records::Records;
use crate::context::Context;
use crate::error::Result;
use std::collections::{HashMap, HashSet};

const SAMPLE_ROWS: usize = 100_000;
const MOST_COLUMNS_PAIRED: usize = 6;

pub(super) struct EdgeColumns {
    pub ends: [usize; 2],
    /// Those that could be the values, the likeliest first.
    pub values: Vec<usize>,
    pub are_ends_headed: bool,
}

/// A cell as the name of a node.
fn node<'a>(row: &Row<'a>, column: usize) -> (&'a str, Option<u64>) {
    (row.text(column), row.is_number(column).then(|| row.values[column].to_bits()))
}

/// Whether the same labels stand in two columns, and meet again and again, as the ends of edges do. A city and its
/// country never do.
pub(super) fn repeat_in_pairs(records: &Records, ends: [usize; 2]) -> bool {
    let mut counts: HashMap<_, [usize; 2]> = HashMap::new();
    let mut pairs = HashSet::new();
    let sample = &records.rows[..records.rows.len().min(SAMPLE_ROWS)];
    for [u, v] in sample.iter().map(|row| ends.map(|column| node(row, column))).filter(|[u, v]| u != v) {
        if pairs.insert([u, v]) {
            counts.entry(u).or_default()[0] += 1;
            counts.entry(v).or_default()[1] += 1;
        }
    }
    let on_both_sides = counts.values().filter(|[one, other]| one * other > 0).count();
    let repeated = counts.values().filter(|[one, other]| one + other >= 2).count();
    let is_dense = pairs.len() >= 2 * counts.len() && on_both_sides > 1;
    pairs.len() >= 3.max(sample.len() / 4)
        && pairs.len() + 1 >= counts.len()
        && (3 * on_both_sides >= counts.len() || is_dense)
        && 3 * (repeated + 1) > 2 * counts.len()
}

/// `None` if no two columns can be the ends.
pub(super) fn find(records: &Records, context: &Context) -> Result<Option<EdgeColumns>> {
    let chosen = records.chosen_columns(context)?;
    let (numeric, textual) = (&records.profile.numeric[..], &records.profile.textual[..]);
    let headed = records.column(Role::From).zip(records.column(Role::To)).map(<[usize; 2]>::from);
    let paired = |columns: &[usize]| {
        let columns = &columns[..columns.len().min(MOST_COLUMNS_PAIRED)];
        let mut pairs =
            (0..columns.len()).flat_map(|second| (0..second).map(move |first| [columns[first], columns[second]]));
        pairs.find(|&ends| repeat_in_pairs(records, ends))
    };
    let may_be_end = |&column: &usize| {
        !records.is_headed(column, |heading| heading.is_measure() || heading.role.is_some_and(Role::is_coordinate))
            && records
                .rows
                .iter()
                .take(SAMPLE_ROWS)
                .all(|row| row.is_number(column) && row.values[column].fract() == 0.0)
    };
    let by_position = || match (numeric, textual) {
        (&[u, v, _], _) | (&[_], &[u, v]) => Some([u, v]),
        ([_, _, _, _, ..], _) => paired(&numeric.iter().copied().filter(may_be_end).collect::<Vec<_>>()),
        _ => None,
    };
    let given = chosen.first_chunk().copied();
    let forced = || {
        [textual, numeric].iter().find_map(|columns| columns.first_chunk().copied()).filter(|_| context.wants_edges())
    };
    let Some(ends) = given.or(headed).or_else(|| paired(textual)).or_else(by_position).or_else(forced) else {
        return Ok(None);
    };
    let mut values = values(records, ends, context);
    if let [value] | [_, _, value] = chosen[..] {
        values.retain(|&other| other != value);
        values.insert(0, value);
    }
    Ok(Some(EdgeColumns { ends, values, are_ends_headed: headed == Some(ends) }))
}

fn values(records: &Records, ends: [usize; 2], context: &Context) -> Vec<usize> {
    let says = |column: usize, roles: &[Role]| records.role(column).is_some_and(|role| roles.contains(&role));
    let is_named = |column: usize| records.is_exact(column) && says(column, &[Role::Length, Role::Value]);
    let is_index = |column: usize| column < ends[0].min(ends[1]) && !is_named(column) && is_ids(records.rows, column);
    let is_free =
        |column: &usize| !ends.contains(column) && (records.profile.numeric.contains(column) || is_named(*column));
    let mut columns: Vec<usize> = (0..records.profile.width.max(records.headings.len())).filter(is_free).collect();
    columns.retain(|&column| !is_index(column));
    // A node's own id or latitude is the same in all its rows.
    let belongs_to = |column: usize, end: usize| {
        let (mut seen, sample) = (HashMap::new(), &records.rows[..records.rows.len().min(SAMPLE_ROWS)]);
        sample.iter().all(|row| *seen.entry(node(row, end)).or_insert(node(row, column)) == node(row, column))
            && 2 * seen.len() <= sample.len()
    };
    let is_of_edges = |&column: &usize| is_named(column) || !ends.iter().any(|&end| belongs_to(column, end));
    if columns.len() > 1 && columns.iter().any(is_of_edges) {
        columns.retain(is_of_edges);
    }
    let rank = |&column: &usize| {
        let (is_value, is_length) = (says(column, &[Role::Value, Role::X]), says(column, &[Role::Length]));
        let is_wanted = if context.expects_instance() { is_length } else { is_value };
        let has = |words| records.is_headed(column, |heading| heading.has_word(words));
        let is_measure = records.is_headed(column, Heading::is_measure);
        std::cmp::Reverse([is_wanted, is_value || is_length, is_named(column), has("weight"), is_measure, has("total")])
    };
    columns.sort_by_key(rank);
    columns
}
