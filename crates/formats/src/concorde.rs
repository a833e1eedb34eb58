//! A point exactly as Concorde writes it: the numbers of nodes and edges, then the edges.
//!
//! This is all that the page's first download reads of tables. Whatever differs from it is left to the table reader.

use crate::context::Context;
use crate::edge_list::{EdgeList, Entry, LARGEST_TYPICAL_DEGREE};
use crate::error::Result;
use crate::{FileKind, Found, text};

pub(crate) fn read(text: &str, context: &mut Context) -> Option<Result<Found>> {
    let has_other_hints = context.layout.is_some() || context.header.is_some() || !context.columns.is_empty();
    if has_other_hints
        || context.decimal_comma == Some(true)
        || context.expect.is_some_and(|kind| kind != FileKind::Point)
    {
        return None;
    }
    let whole = |word: &str| word.parse::<u32>().ok().map(|number| number as usize);
    let mut lines = text::lines(text);
    let [nodes, edges] = words(lines.next()?.1)?.map(whole);
    let entry = |(line, row)| {
        let [u, v, value] = words(row)?;
        Some(Entry { line, ends: [whole(u)?, whole(v)?], value: value.parse().ok().filter(|x: &f64| x.is_finite())? })
    };
    let entries: Vec<Entry> =
        lines.map(entry).collect::<Option<_>>().filter(|all: &Vec<_>| Some(all.len()) == edges)?;
    let list = EdgeList::new(entries, Some(nodes?), context).ok()?;
    let is_point =
        list.has_degree_two() || (!list.could_be_complete() && list.typical_degree() <= LARGEST_TYPICAL_DEGREE);
    is_point.then(|| list.into_point("point", context))
}

/// `None` unless the line has just so many.
fn words<const COUNT: usize>(line: &str) -> Option<[&str; COUNT]> {
    let mut words = line.split_ascii_whitespace();
    let found = [(); COUNT].map(|()| words.next().unwrap_or_default());
    (!found.contains(&"") && words.next().is_none()).then_some(found)
}
