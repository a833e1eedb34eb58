//! Which columns of a list of edges are the ends, and which the values.

use super::{cells::Row, headings::Role, records::Records};
use crate::{Context, Result};
use std::collections::{HashMap, HashSet};

const SAMPLE_ROWS: usize = 100_000;
const MOST_COLUMNS_PAIRED: usize = 6;

pub(super) struct EdgeColumns {
    pub ends: [usize; 2],
    pub are_ends_headed: bool,
    /// Those that could be the values, the likeliest first.
    pub values: Vec<usize>,
}

/// A cell as the name of a node.
fn node<'a>(row: &Row<'a>, column: usize) -> (&'a str, Option<u64>) {
    (row.text(column), row.is_number(column).then(|| row.values[column].to_bits()))
}

/// Whether the same labels stand in two columns, and meet again and again, as the ends of edges do. A city and its
/// country never do.
pub(super) fn repeat_in_pairs(rows: &[Row], ends: [usize; 2]) -> bool {
    let all = rows.iter().take(SAMPLE_ROWS).map(|row| ends.map(|column| node(row, column)));
    let pairs: HashSet<_> = all.filter(|[u, v]| u != v).collect();
    let mut counts: HashMap<_, [usize; 2]> = HashMap::new();
    for (side, node) in pairs.iter().flat_map(|pair| pair.iter().enumerate()) {
        counts.entry(node).or_default()[side] += 1;
    }
    let on_both_sides = counts.values().filter(|sides| !sides.contains(&0)).count();
    let repeated = counts.values().filter(|[one, other]| one + other >= 2).count();
    let are_shared = 3 * on_both_sides >= counts.len() || (pairs.len() >= 2 * counts.len() && on_both_sides > 1);
    let are_enough = pairs.len() >= 3.max(rows.len().min(SAMPLE_ROWS) / 4) && pairs.len() + 1 >= counts.len();
    are_shared && are_enough && 3 * (repeated + 1) > 2 * counts.len()
}

/// `None` if no two columns can be the ends.
pub(super) fn find(records: &Records, context: &Context) -> Result<Option<EdgeColumns>> {
    let chosen = context.columns.iter().map(|name| records.find_column(name)).collect::<Result<Vec<_>>>()?;
    let (numeric, textual) = (&records.profile.numeric[..], &records.profile.textual[..]);
    let headed = records.column(Role::From).zip(records.column(Role::To)).map(<[usize; 2]>::from);
    let paired = |all: &[usize]| {
        let pairs = |last: usize| all[..last].iter().map(move |&first| [first, all[last]]);
        (0..all.len().min(MOST_COLUMNS_PAIRED)).flat_map(pairs).find(|&ends| repeat_in_pairs(records.rows, ends))
    };
    let may_be_end = |&column: &usize| {
        let is_other = records.heading(column).is_measure() || records.role(column).is_some_and(Role::is_coordinate);
        !is_other && records.rows.iter().take(SAMPLE_ROWS).all(|row| row.whole(column).is_some())
    };
    let by_position = || match (numeric, textual) {
        (&[u, v, _], _) | (&[_], &[u, v]) => Some([u, v]),
        ([_, _, _, _, ..], _) => paired(&numeric.iter().copied().filter(may_be_end).collect::<Vec<_>>()),
        _ => None,
    };
    let forced = textual.first_chunk().or(numeric.first_chunk()).copied().filter(|_| context.wants_edges());
    let ends = chosen.first_chunk().copied().or(headed).or_else(|| paired(textual)).or_else(by_position).or(forced);
    let Some(ends) = ends else { return Ok(None) };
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
    let index = records.index().filter(|&index| index < ends[0].min(ends[1]));
    let is_value = |column: usize| records.profile.numeric.contains(&column) && Some(column) != index;
    let mut columns: Vec<usize> = (0..records.profile.width.max(records.headings.len())).collect();
    columns.retain(|&column| !ends.contains(&column) && (is_named(column) || is_value(column)));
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
    columns.sort_by_key(|&column| {
        let (is_value, is_length) = (says(column, &[Role::Value, Role::X]), says(column, &[Role::Length]));
        let (is_wanted, own) = (if context.expects_instance() { is_length } else { is_value }, records.heading(column));
        let by_words = [own.has_word("weight"), own.is_measure(), own.has_word("total")];
        std::cmp::Reverse((is_wanted, is_value || is_length, is_named(column), by_words))
    });
    columns
}
