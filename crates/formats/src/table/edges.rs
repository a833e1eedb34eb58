//! Records as edges: a point, distances, or a tour by its edges.

use super::arbiter::{Candidate, Evidence};
use super::cells::Row;
use super::edge_columns::{self, EdgeColumns, repeat_in_pairs};
use super::header;
use super::headings::{Heading, Role};
use super::profile::is_ids;
use super::records::Records;
use crate::context::Context;
use crate::edge_list::{EdgeList, LARGEST_TYPICAL_DEGREE};
use crate::error::{Error, Result};
use crate::labels::{Label, Labelled};
use crate::number::{as_whole, is_missing, node_number, not_a_number};
use crate::solution::{Families, is_edge_variable};
use crate::{FileKind, Found, Hint, Layout, Question, tour};
use std::collections::{HashMap, HashSet};

const LAYOUTS: &[Layout] = &[Layout::Edges, Layout::Point];
/// With fewer nodes, coordinates look like a graph too often.
const FEWEST_NODES_TO_SUSPECT: usize = 5;

pub(super) fn candidate<'a>(records: &'a Result<Records>, context: &Context) -> Candidate<'a> {
    let refusal = |evidence, error| Candidate::refusal(LAYOUTS, evidence, error);
    let records = match records {
        Ok(records) => records,
        Err(error) => return refusal(Evidence::None, error.clone()),
    };
    if let Some(columns) = variables(records) {
        return Candidate::new(LAYOUTS, Evidence::Law, move |context| read_variables(records, columns, context));
    }
    let columns = match edge_columns::find(records, context) {
        Ok(Some(columns)) => columns,
        Ok(None) if matches!(records.profile.numeric[..], [u, v] if is_graph(records, [u, v]) && records.profile.textual.is_empty()) =>
        {
            let cause =
                "the rows look like the edges of a graph, without lengths. Add each edge's length as a third number";
            return refusal(Evidence::Pattern, records.fault(cause).with_choices([Hint::Layout(Layout::Xy)]));
        }
        Ok(None) => return refusal(Evidence::None, records.fault("expected two nodes and a value in each row")),
        Err(error) => return refusal(Evidence::None, error),
    };
    let known = evidence_of_columns(records, &columns);
    let Some(&value) = columns.values.first() else {
        let evidence = known.filter(|&known| known == Evidence::Heading).unwrap_or(Evidence::None);
        return refusal(evidence, records.fault("the edges have no column of values. Add each edge's length"));
    };
    let [u, v] = columns.ends;
    let list = move |context: &Context| edge_list(records, [u, v, value], context);
    let edges = known.is_none().then(|| list(context));
    let evidence = known.or(edges.as_ref().map(|edges| evidence_of_triples(records, [u, v], edges, context)));
    Candidate::new(LAYOUTS, evidence.unwrap_or(Evidence::None), move |context| {
        records.claim(context);
        let is_sure = known.is_some_and(|known| known > Evidence::Shape);
        read(records, &columns, edges.unwrap_or_else(|| list(context)), is_sure, context)
    })
}

/// `None` for rows of three numbers, where only the values can tell.
fn evidence_of_columns(
    records: &Records,
    EdgeColumns { ends, values, are_ends_headed }: &EdgeColumns,
) -> Option<Evidence> {
    let names = |pair: [Role; 2], exactly: bool| {
        pair.iter().all(|&role| records.column(role).is_some_and(|column| !exactly || records.is_exact(column)))
    };
    let has_places = |exactly| names([Role::X, Role::Y], exactly) || names([Role::Latitude, Role::Longitude], exactly);
    let is_measured = values.first().is_some_and(|&value| {
        records.role(value) == Some(Role::Value) || records.is_headed(value, Heading::is_measure)
    });
    let are_names = records.profile.textual.contains(&ends[0]);
    let are_paired = || (are_names || *are_ends_headed) && repeat_in_pairs(records, *ends);
    Some(match records.profile.numeric.len() {
        _ if *are_ends_headed && (!has_places(false) || (is_measured && !has_places(true))) => Evidence::Heading,
        _ if are_paired() => Evidence::Law,
        _ if has_places(false) => Evidence::None,
        0 | 1 => Evidence::Law,
        _ if records.counts.as_ref().is_some_and(|(_, counts)| counts.len() == 2) => Evidence::Law,
        3 => return None,
        _ if is_measured => Evidence::Pattern,
        _ => Evidence::Shape,
    })
}

fn evidence_of_triples(records: &Records, ends: [usize; 2], edges: &Result<EdgeList>, context: &Context) -> Evidence {
    let has_ids = is_ids(records.rows, ends[0]);
    let is_damaged =
        || records.rows.iter().any(|row| records.profile.numeric.iter().any(|&column| !row.is_number(column)));
    match edges {
        Err(_) if !has_ids && (context.expect == Some(FileKind::Point) || is_damaged()) => Evidence::Pattern,
        Err(_) => Evidence::None,
        Ok(edges) if context.expect == Some(FileKind::Tour) && edges.as_tour().is_some() => Evidence::Law,
        Ok(edges) if is_point(records, edges, has_ids, context) => {
            if has_ids {
                Evidence::Law
            } else {
                Evidence::Pattern
            }
        }
        Ok(_) if has_ids => {
            if is_graph(records, ends) {
                Evidence::Pattern
            } else {
                Evidence::None
            }
        }
        Ok(edges) if edges.could_be_complete() || names_lengths(records) => Evidence::Pattern,
        Ok(_) => Evidence::Shape,
    }
}

/// `is_sure` says that more than their values showed the rows to be edges.
fn read(
    records: &Records,
    columns: &EdgeColumns,
    edges: Result<EdgeList>,
    is_sure: bool,
    context: &mut Context,
) -> Result<Found> {
    let (table, [u, v], value) = (records.table, columns.ends, columns.values[0]);
    if records.rows[0].has_joined_words() && [u, v].iter().any(|column| records.profile.textual.contains(column)) {
        return Err(records.fault("the names have spaces, so it is unclear where one ends. Save the table as CSV"));
    }
    choose_values(records, columns, context)?;
    if let [first, others @ ..] = records.rows
        && (records.headings.is_empty() && records.counts.is_none())
        && (first.values[..] == [0.0, 1.0, 2.0] && !is_ids(records.rows, 0) && !need_first_edge(others))
    {
        header::check_first_row(records.rows, "an edge", context)?;
    }
    let edges = edges?;
    let is_like_linkerns = is_sure
        && edges.nodes > 3
        && !context.expects_instance()
        && !names_lengths(records)
        && edges.typical_degree() > LARGEST_TYPICAL_DEGREE;
    let may_be_tour = context.layout.is_none() && (context.expect == Some(FileKind::Tour) || is_like_linkerns);
    let has_ids = || !is_sure && is_ids(records.rows, u);
    let is_point =
        context.layout.map_or_else(|| is_point(records, &edges, has_ids(), context), |own| own == Layout::Point);
    let mut found = if let Some(order) = edges.as_tour().filter(|_| may_be_tour) {
        let is_concordes = edges.is_counted && edges.first == 0;
        Found { is_concordes, ..tour::tour(order, None, "tour as a list of edges", context)? }
    } else if is_point {
        edges.into_point("point", context)?
    } else {
        let mut problem = edges.into_problem(context)?;
        problem.unit = table.unit_of([value].into_iter())?.or(records.headings.get(value).and_then(Heading::unit));
        context.observed.is_road = records.is_headed(value, |heading| heading.has_word("distance dist duration time"));
        Found::problem("edge list", problem)
    };
    let index =
        records.profile.numeric.first().copied().filter(|&first| first < u.min(v) && is_ids(records.rows, first));
    for row in records.rows.iter().filter(|row| !row.is_missing(value)) {
        row.mark_used([u, v].into_iter().chain(index).chain(columns.values.iter().copied()));
    }
    if !records.headings.is_empty() || records.profile.width > 3 {
        let (ends, values) = (table.column_names(&[u, v]), table.column_names(&[value]));
        found.understood += &format!("; ends from {ends}, values from {values}");
    }
    Ok(found)
}

/// Of several columns of values, the first is a fair guess only if some heading says what the table is.
fn choose_values(
    records: &Records,
    EdgeColumns { ends, values, are_ends_headed }: &EdgeColumns,
    context: &mut Context,
) -> Result<()> {
    let [first, others @ ..] = &values[..] else { return Ok(()) };
    let is_chosen = context.columns.len() % 2 == 1;
    let choice =
        |column: usize| records.choice_of(&[ends[0], ends[1], column][if context.columns.len() < 2 { 2 } else { 0 }..]);
    if others.is_empty() {
        return Ok(());
    }
    if !is_chosen && !are_ends_headed && !records.is_headed(*first, Heading::is_measure) {
        let cause = format!(
            "the rows join the places in {}, but any of {} could be the length",
            records.table.column_names(ends),
            records.table.column_names(values)
        );
        return Err(records
            .fault(&cause)
            .with_choices(values.iter().map(|&column| choice(column)).chain([Hint::Layout(Layout::Xy)])));
    }
    let answers = values.iter().map(|&column| (records.table.column_names(&[column]), vec![choice(column)]));
    context.questions.push(Question::new(Question::VALUES, answers, 0));
    if !is_chosen {
        let (used, unused) = (records.table.column_names(&[*first]), records.table.column_names(others));
        context
            .doubt(Question::VALUES, format!("the values are those in {used}; the numbers in {unused} were not used"));
    }
    Ok(())
}

/// A column of names such as `x[3,7]`, one of their values, and perhaps one that numbers the rows.
fn variables(records: &Records) -> Option<(usize, usize, Option<usize>)> {
    let profile = &records.profile;
    let has_variables = |&&column: &&usize| {
        records.rows.iter().take(2000).filter(|row| is_edge_variable(row.text(column))).nth(2).is_some()
    };
    let mut names = profile.textual.iter().filter(has_variables);
    let (Some(&name), None, None) = (names.next(), names.next(), records.column(Role::From)) else { return None };
    let index = profile.numeric.first().copied().filter(|&first| first < name && is_ids(records.rows, first));
    let others: Vec<usize> = profile.numeric.iter().copied().filter(|&column| Some(column) != index).collect();
    let only = others.first().copied().filter(|_| others.len() == 1);
    Some((name, records.column(Role::Value).or(records.column(Role::X)).or(only)?, index))
}

fn read_variables(
    records: &Records,
    (name, value, index): (usize, usize, Option<usize>),
    context: &mut Context,
) -> Result<Found> {
    records.claim(context);
    let mut families = Families::default();
    for row in records.rows {
        families.add(row.line, row.text(name), &row.label(value))?;
        row.mark_used([name, value].into_iter().chain(index));
    }
    families.into_point("a table", context)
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

fn edge_list(records: &Records, [u, v, value]: [usize; 3], context: &Context) -> Result<EdgeList> {
    if let Some((row, counts)) = &records.counts
        && let Some(edges) = counts.get(1).filter(|&&edges| edges != records.rows.len())
    {
        return Err(Error::at(
            row.line,
            format!("the header promises {edges} edges, but {} follow", records.rows.len()),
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
