//! Records as edges: a point, distances, or a tour by its edges.

use super::cells::Row;
use super::headings::Role;
use super::records::{Records, is_ids};
use super::{header, places};
use crate::context::Context;
use crate::edge_list::EdgeList;
use crate::error::{Error, Result};
use crate::labels::{Label, Labelled};
use crate::number::{as_whole, is_missing, node_number, not_a_number};
use crate::solution::{Families, is_edge_variable};
use crate::{FileKind, Found, Hint, Layout, tour};
use std::collections::{HashMap, HashSet};

/// No point has a typical degree above this, and few edge lists of distances have one below.
const LARGEST_TYPICAL_DEGREE: f64 = 8.0;
/// With fewer nodes, coordinates look like a graph too often.
const FEWEST_NODES_TO_SUSPECT: usize = 5;

/// `None` if the records are cities.
pub(super) fn read(records: &Records, context: &mut Context) -> Result<Option<Found>> {
    let wants_edges = matches!(context.layout, Some(Layout::Point | Layout::Edges));
    if !wants_edges {
        let has_ends = records.column(Role::From).is_some() && records.column(Role::To).is_some();
        let has_values = context.columns.len() == 1
            || [Role::Length, Role::Value].into_iter().any(|role| records.column(role).is_some());
        if context.layout.is_some() || context.columns.len() > 1 || places::are_named(records, has_ends && has_values) {
            return Ok(None);
        }
    }
    if let Some(found) = variables(records, context)? {
        return Ok(Some(found));
    }
    let Some(columns) = edge_columns(records, context)? else {
        if wants_edges {
            return Err(records.fault("expected two nodes and a value in each row"));
        }
        if matches!(records.profile.numeric[..], [u, v] if is_graph(records, [u, v]) && records.profile.textual.is_empty())
        {
            let cause =
                "the rows look like the edges of a graph, without lengths. Add each edge's length as a third number";
            return Err(records.fault(cause).with_choices([Hint::Layout(Layout::Xy)]));
        }
        return Ok(None);
    };
    if records.rows[0].has_joined_words() && columns.iter().any(|column| records.profile.textual.contains(column)) {
        return Err(records.fault("the names have spaces, so it is unclear where one ends. Save the table as CSV"));
    }
    let edges = edge_list(records, columns, context);
    let mut found = match context.layout {
        Some(Layout::Point) => edges?.into_point("point", context)?,
        Some(_) => as_distances(records, edges?, columns, context)?,
        None => match read_triples(records, edges, columns, context)? {
            Some(found) => found,
            None => return Ok(None),
        },
    };
    let index = records
        .profile
        .numeric
        .first()
        .copied()
        .filter(|&first| !columns.contains(&first) && is_ids(records.rows, first));
    for row in records.rows.iter().filter(|row| !row.is_missing(columns[2])) {
        row.mark_used(columns.into_iter().chain(index));
    }
    if records.profile.numeric.iter().filter(|&&column| !columns.contains(&column) && Some(column) != index).count() > 0
    {
        found.understood += &format!("; values from column {}", records.table.column_name(columns[2]));
    }
    Ok(Some(found))
}

/// A column of names such as `x[3,7]`, and one of their values.
fn variables(records: &Records, context: &mut Context) -> Result<Option<Found>> {
    let profile = &records.profile;
    let has_variables = |&&column: &&usize| {
        records.rows.iter().take(2000).filter(|row| is_edge_variable(row.text(column))).nth(2).is_some()
    };
    let mut names = profile.textual.iter().filter(has_variables);
    let (Some(&name), None, None) = (names.next(), names.next(), records.column(Role::From)) else { return Ok(None) };
    let index = profile.numeric.first().copied().filter(|&first| first < name && is_ids(records.rows, first));
    let others: Vec<usize> = profile.numeric.iter().copied().filter(|&column| Some(column) != index).collect();
    let only = others.first().copied().filter(|_| others.len() == 1);
    let Some(value) = records.column(Role::Value).or(records.column(Role::X)).or(only) else { return Ok(None) };
    let mut families = Families::default();
    for row in records.rows {
        families.add(row.line, row.text(name), &row.label(value))?;
        row.mark_used([name, value].into_iter().chain(index));
    }
    families.into_point("a table", context).map(Some)
}

/// Two nodes and a value.
fn edge_columns(records: &Records, context: &Context) -> Result<Option<[usize; 3]>> {
    let named = |role| records.column(role);
    let chosen = records.chosen_columns(context)?;
    if let [u, v, value] = chosen[..] {
        return Ok(Some([u, v, value]));
    }
    let (numeric, textual) = (&records.profile.numeric[..], &records.profile.textual[..]);
    let (Some(u), Some(v)) = (named(Role::From), named(Role::To)) else {
        return Ok(match (numeric, textual) {
            (&[u, v, value], _) | (&[value], &[u, v]) => Some([u, v, value]),
            _ => None,
        });
    };
    let (value, length) = (named(Role::Value).or(named(Role::X)), named(Role::Length));
    let named = if context.expects_instance() { length.or(value) } else { value.or(length) };
    // A first column without a heading numbers the rows.
    let is_index = |column: usize| column < u.min(v) && is_ids(records.rows, column);
    let unnamed: Vec<usize> = numeric.iter().copied().filter(|&column| column != u && column != v).collect();
    let weight = unnamed.iter().copied().find(|&column| records.headings[column].has_word(&["weight"]));
    let first = unnamed
        .iter()
        .copied()
        .find(|&column| !is_index(column))
        .or(unnamed.first().copied().filter(|&column| !records.headings[column].text.is_empty()));
    match chosen.first().copied().or(named).or(weight).or(first) {
        Some(value) => Ok(Some([u, v, value])),
        None => Err(records.fault("the edges have no column of values. Add each edge's length")),
    }
}

/// Whether two columns are the ends of distinct edges, which meet each of the nodes 0, 1, 2, … at least twice.
fn is_graph(records: &Records, columns: [usize; 2]) -> bool {
    if !records.headings.is_empty() {
        return false;
    }
    let mut degrees = vec![0; records.rows.len() + 1];
    let mut edges = HashSet::new();
    for row in records.rows {
        let node = |column: usize| as_whole(*row.values.get(column)?).filter(|&node| node < degrees.len());
        let (Some(u), Some(v)) = (node(columns[0]), node(columns[1])) else { return false };
        if u == v || !edges.insert([u.min(v), u.max(v)]) {
            return false;
        }
        degrees[u] += 1;
        degrees[v] += 1;
    }
    let nodes = &degrees[usize::from(degrees[0] == 0)..=degrees.iter().rposition(|&degree| degree > 0).unwrap_or(0)];
    nodes.len() >= FEWEST_NODES_TO_SUSPECT && nodes.iter().all(|&degree| degree >= 2)
}

fn as_distances(records: &Records, edges: EdgeList, [.., value]: [usize; 3], context: &mut Context) -> Result<Found> {
    let mut problem = edges.into_problem(context)?;
    problem.unit = records.table.unit_of([value].into_iter())?;
    Ok(Found::problem("edge list", problem))
}

/// Rows of three: a point, distances or a tour by its edges. `None` if they are an id and two coordinates.
fn read_triples(
    records: &Records,
    edges: Result<EdgeList>,
    columns: [usize; 3],
    context: &mut Context,
) -> Result<Option<Found>> {
    let numeric = &records.profile.numeric;
    let says_edges = records.column(Role::From).is_some()
        || numeric.len() <= 1
        || records.counts.as_ref().is_some_and(|(_, counts)| counts.len() == 2);
    let has_ids = !says_edges && is_ids(records.rows, numeric[0]);
    let expects = |kind| context.expect == Some(kind);
    let unclear = |layouts: &[Layout]| {
        let cause = "rows of three numbers can be read in several ways. A header such as \"id x y\" or \"from to distance\" would tell";
        records.fault(cause).with_choices(layouts.iter().copied().map(Hint::Layout))
    };
    let is_damaged = || records.rows.iter().any(|row| numeric.iter().any(|&column| !row.is_number(column)));
    let edges = match edges {
        Ok(edges) => edges,
        Err(_) if has_ids => return Ok(None),
        Err(error) if says_edges || expects(FileKind::Point) || is_damaged() => return Err(error),
        Err(_) => return Err(unclear(&[Layout::Xy, Layout::Xyz, Layout::LatLon])),
    };
    let is_like_linkerns = says_edges
        && edges.nodes > 3
        && edges.typical_degree() > LARGEST_TYPICAL_DEGREE
        && !context.expects_instance()
        && !names_lengths(records);
    if (expects(FileKind::Tour) || is_like_linkerns)
        && let Some(order) = edges.as_tour()
    {
        let is_concordes = edges.is_counted && edges.first == 0;
        return Ok(Some(Found { is_concordes, ..tour::tour(order, None, "tour as a list of edges", context)? }));
    }
    if is_point(records, &edges, has_ids, context) {
        edges.into_point("point", context).map(Some)
    } else if has_ids && !is_graph(records, [columns[0], columns[1]]) {
        Ok(None)
    } else if says_edges || (edges.could_be_complete() && !has_ids) {
        as_distances(records, edges, columns, context).map(Some)
    } else {
        Err(unclear(&[Layout::Xy, Layout::Xyz, Layout::Edges]))
    }
}

fn names_lengths(records: &Records) -> bool {
    records.column(Role::Length).is_some() && records.column(Role::Value).or(records.column(Role::X)).is_none()
}

fn is_point(records: &Records, edges: &EdgeList, has_ids: bool, context: &Context) -> bool {
    let expects = |kind| context.expect == Some(kind);
    let could_be_distances = edges.could_be_complete() && (expects(FileKind::Instance) || !edges.has_degree_two());
    if has_ids {
        edges.has_degree_two() && edges.largest_value() <= 1.001 && !expects(FileKind::Instance)
    } else if could_be_distances || names_lengths(records) {
        expects(FileKind::Point) && !names_lengths(records) && edges.largest_value() <= 2.001
    } else if context.expects_instance() || !edges.own_numbers.is_empty() {
        edges.has_degree_two()
    } else {
        edges.typical_degree() <= LARGEST_TYPICAL_DEGREE
    }
}

fn edge_list(records: &Records, [u, v, value]: [usize; 3], context: &mut Context) -> Result<EdgeList> {
    if let Some((line, counts)) = &records.counts
        && counts.get(1).is_some_and(|&edges| edges != records.rows.len())
    {
        return Err(Error::at(
            *line,
            format!("the header promises {} edges, but {} follow", counts[1], records.rows.len()),
        ));
    }
    let fault = |row: &Row| {
        if names_lengths(records) {
            "this edge's length is missing. Fill it in, or delete the row".into()
        } else {
            not_a_number(row.line, row.text(value)).cause
        }
    };
    let rows = records.complete_rows(&[value], fault, context)?;
    if let [first, others @ ..] = &rows[..]
        && records.headings.is_empty()
        && records.counts.is_none()
        && first.values[..] == [0.0, 1.0, 2.0]
        && !is_ids(&rows, 0)
        && !need_first_edge(others)
    {
        header::check_first_row(&rows, "an edge", context)?;
    }
    // Among numbers, a word that stands only once is a mistake rather than a name.
    let mut mentions: HashMap<&str, usize> = HashMap::new();
    for column in [u, v].into_iter().filter(|column| !records.profile.textual.contains(column)) {
        for row in rows.iter().filter(|row| !row.is_number(column)) {
            *mentions.entry(row.text(column)).or_default() += 1;
        }
    }
    let mut labelled = Labelled::default();
    for row in rows.iter() {
        let label = |column: usize| match (row.text(column), row.values.get(column)) {
            ("", Some(&large)) if large > f64::from(u32::MAX) && large.fract() == 0.0 => {
                Ok(Label::Name(row.label(column).into()))
            }
            ("", _) => node_number(row.line, row.number(column)?).map(Label::Number),
            (name, _) if records.profile.textual.contains(&column) => Ok(Label::Name(name.into())),
            (name, _)
                if !is_missing(name) && (mentions[name] > 1 || records.profile.textual.contains(&(u + v - column))) =>
            {
                Ok(Label::Name(name.into()))
            }
            (word, _) => Err(not_a_number(row.line, word)),
        };
        labelled.push(row.line, [label(u)?, label(v)?], row.number(value)?);
    }
    labelled.into_edges(records.counts.as_ref().map(|(_, counts)| counts[0]), context)
}

/// After a first row `0,1,2`: whether the others need it as an edge, since they use node 0 and lack that pair.
fn need_first_edge(others: &[Row]) -> bool {
    let ends = |row: &Row| row.values.first_chunk::<2>().copied();
    let mut at_zero = others.iter().filter_map(ends).filter(|ends| ends.contains(&0.0));
    at_zero.clone().next().is_some() && at_zero.all(|ends| ends != [0.0, 1.0])
}
