//! Records as edges: a point, distances, or a tour by its edges.

use super::arbiter::{Candidate, Evidence, Read};
use super::edge_columns::{self, EdgeColumns, repeat_in_pairs};
use super::{cells::Row, header, headings::Role, profile::is_ids, records::Records};
use crate::edge_list::{EdgeList, LARGEST_TYPICAL_DEGREE};
use crate::labels::{Label, Labelled};
use crate::number::{is_missing, node_number, not_a_number};
use crate::solution::{Families, is_edge_variable};
use crate::{Context, Error, FileKind, Found, Hint, Layout, Question, Result, tour};
use std::collections::{HashMap, HashSet};

/// With fewer nodes, coordinates look like a graph too often.
const FEWEST_NODES_TO_SUSPECT: usize = 5;
const QUALIFIERS: &str = "unit units oneway way direction directed bidirectional";

pub(super) fn candidate<'a>(records: &'a Result<Records>, context: &Context) -> Candidate<'a> {
    let judged = records.as_ref().map_err(|error| (Evidence::None, error.clone())).and_then(|own| judge(own, context));
    let (evidence, read) = judged.unwrap_or_else(|(evidence, error)| (evidence, Box::new(|_| Err(error))));
    Candidate { layouts: (&[Layout::Edges, Layout::Point], 1), evidence, read }
}

/// Rows may well be edges, and yet lack what it takes to read them.
fn judge<'a>(records: &'a Records, context: &Context) -> Result<(Evidence, Read<'a>), (Evidence, Error)> {
    if let Some(read) = variables(records) {
        return Ok((Evidence::Law, read));
    }
    let Some(columns) = edge_columns::find(records, context).map_err(|error| (Evidence::None, error))? else {
        let cause = "the rows look like the edges of a graph, without lengths. Add each length as a third number";
        let question = records.fault(cause).with_layouts(&[Layout::Xy]);
        return Err(match (&records.profile.numeric[..], records.profile.textual.len()) {
            (&[u, v], 0) if is_graph(records, [u, v]) => (Evidence::Pattern, question),
            _ => (Evidence::None, records.fault("expected two nodes and a value in each row")),
        });
    };
    let known = evidence_of_columns(records, &columns);
    if columns.values.is_empty() {
        let evidence = known.filter(|&known| known == Evidence::Heading).unwrap_or(Evidence::None);
        return Err((evidence, records.fault("the edges have no column of values. Add each edge's length")));
    }
    let evidence = known.unwrap_or_else(|| evidence_of_triples(records, &columns, context));
    Ok((evidence, Box::new(move |context| read(records, &columns, known > Some(Evidence::Shape), context))))
}

/// `None` for rows of three numbers, where only the values can tell.
fn evidence_of_columns(records: &Records, columns: &EdgeColumns) -> Option<Evidence> {
    let has = |role, exactly: bool| records.column(role).is_some_and(|column| !exactly || records.is_exact(column));
    let pairs = [[Role::X, Role::Y], [Role::Latitude, Role::Longitude]];
    let has_places = |exactly| pairs.iter().any(|&[one, other]| has(one, exactly) && has(other, exactly));
    let is_measure = |&own: &usize| records.role(own) == Some(Role::Value) || records.heading(own).is_measure();
    let (is_measured, are_headed) = (columns.values.first().is_some_and(is_measure), columns.are_ends_headed);
    let are_names = records.profile.textual.contains(&columns.ends[0]);
    Some(match records.profile.numeric.len() {
        _ if are_headed && (!has_places(false) || (is_measured && !has_places(true))) => Evidence::Heading,
        _ if (are_names || are_headed) && repeat_in_pairs(records.rows, columns.ends) => Evidence::Law,
        _ if has_places(false) => Evidence::None,
        count if count < 2 || records.counts.as_ref().is_some_and(|(_, counts)| counts.len() == 2) => Evidence::Law,
        3 => return None,
        _ if is_measured => Evidence::Pattern,
        _ => Evidence::Shape,
    })
}

fn evidence_of_triples(records: &Records, columns: &EdgeColumns, context: &Context) -> Evidence {
    let (has_ids, expects) = (is_ids(records.rows, columns.ends[0]), |kind| context.expect == Some(kind));
    let is_damaged = || records.rows.iter().any(|row| records.profile.filled(row) < records.profile.numeric.len());
    match edge_list(records, columns, context) {
        Err(_) if !has_ids && (expects(FileKind::Point) || is_damaged()) => Evidence::Pattern,
        Err(_) => Evidence::None,
        Ok(edges) if expects(FileKind::Tour) && edges.as_tour().is_some() => Evidence::Law,
        Ok(edges) if is_point(records, &edges, has_ids, context) => Evidence::Law,
        Ok(_) if has_ids && !is_graph(records, columns.ends) => Evidence::None,
        Ok(edges) if has_ids || edges.could_be_complete() || names_lengths(records) => Evidence::Pattern,
        Ok(_) => Evidence::Shape,
    }
}

/// `is_sure` says that more than their values showed the rows to be edges.
fn read(records: &Records, columns: &EdgeColumns, is_sure: bool, context: &mut Context) -> Result<Found> {
    records.claim(context);
    let (table, rows, ends, value) = (records.table, records.rows, columns.ends, columns.values[0]);
    if rows[0].cells.has_joined_words && ends.iter().any(|column| records.profile.textual.contains(column)) {
        return Err(records.fault("the names have spaces, so it is unclear where one ends. Save the table as CSV"));
    }
    if columns.values.len() > 1 {
        choose_values(records, columns, context)?;
    }
    // A first row `0,1,2` is an edge if the others use node 0 and lack that pair.
    let mut at_zero = rows[1..].iter().filter_map(|row| row.values.first_chunk()).filter(|ends| ends.contains(&0.0));
    let is_needed = at_zero.clone().next().is_some() && at_zero.all(|ends| *ends != [0.0, 1.0]);
    let is_bare = records.headings.is_empty() && records.counts.is_none();
    if is_bare && rows[0].values == [0.0, 1.0, 2.0] && !is_needed && !is_ids(rows, 0) {
        header::check_first_row(rows, "an edge", context)?;
    }
    let edges = edge_list(records, columns, context)?;
    let may_be_linkerns = is_sure && edges.nodes > 3 && !context.expects_instance() && !names_lengths(records);
    let is_linkerns = may_be_linkerns && edges.typical_degree() > LARGEST_TYPICAL_DEGREE;
    let may_be_tour = context.layout.is_none() && (is_linkerns || context.expect == Some(FileKind::Tour));
    let seems_point = || is_point(records, &edges, !is_sure && is_ids(rows, ends[0]), context);
    let mut found = if let Some(order) = edges.as_tour().filter(|_| may_be_tour) {
        let is_concordes = edges.is_counted && edges.first == 0;
        Found { is_concordes, ..tour::tour(order, None, "tour as a list of edges", context)? }
    } else if context.layout.map_or_else(seems_point, |layout| layout == Layout::Point) {
        edges.into_point("point", context)?
    } else {
        let mut problem = edges.into_problem(context)?;
        problem.unit = table.unit_of([value])?.or(records.heading(value).unit());
        context.observed.is_road = records.heading(value).has_word("distance dist duration time");
        Found::problem("edge list", problem)
    };
    let used: Vec<usize> = [&ends, records.index().as_slice(), &columns.values].concat();
    for row in rows.iter().filter(|row| !row.is_missing(value)) {
        row.mark_used(used.iter().copied());
    }
    if !records.headings.is_empty() || records.profile.width > 3 {
        found.understood += &format!("; ends from {}, values from {}", table.name_of(&ends), table.name_of(&[value]));
    }
    let free: Vec<usize> = records.profile.textual.iter().copied().filter(|column| !used.contains(column)).collect();
    found.understood.extend((!free.is_empty()).then(|| format!("; not used: {}", table.name_of(&free))));
    let varies = |column: usize| rows.iter().any(|row| row.text(column) != rows[0].text(column));
    let qualifier = free.iter().find(|&&column| records.heading(column).has_word(QUALIFIERS) && varies(column));
    context.observed.qualifier = qualifier.map(|&column| table.name_of(&[column]));
    Ok(found)
}

/// Of several columns of values, the first is a fair guess only if some heading says what the table is.
fn choose_values(records: &Records, columns: &EdgeColumns, context: &mut Context) -> Result<()> {
    let (&EdgeColumns { ends: [u, v], ref values, are_ends_headed }, table) = (columns, records.table);
    let (is_chosen, are_ends_chosen) = (context.columns.len() % 2 == 1, context.columns.len() > 1);
    let choice = |&own: &usize| records.choice_of(&[u, v, own][if are_ends_chosen { 0 } else { 2 }..]);
    let [used, others] = [&values[..1], &values[1..]].map(|columns| table.name_of(columns));
    if !is_chosen && !are_ends_headed && context.layout.is_none() && !records.heading(values[0]).is_measure() {
        let cause = format!("the rows join places in pairs, but the length could be in {used} or in {others}");
        return Err(records.fault(cause).with_choices(values.iter().map(choice).chain([Hint::Layout(Layout::Xy)])));
    }
    let answers = values.iter().map(|column| (table.name_of(&[*column]), vec![choice(column)]));
    context.questions.push(Question::new(Question::VALUES, answers, 0));
    if !is_chosen {
        context.doubt(Question::VALUES, format!("the values are from {used}; the numbers in {others} were not used"));
    }
    Ok(())
}

/// For a column of names such as `x[3,7]`, and one of their values.
fn variables<'a>(records: &'a Records) -> Option<Read<'a>> {
    let count = |column: usize| records.rows.iter().take(2000).filter(|row| is_edge_variable(row.text(column))).count();
    let mut names = records.profile.textual.iter().copied().filter(|&column| count(column) > 2);
    let (Some(name), None, None) = (names.next(), names.next(), records.column(Role::From)) else { return None };
    let index = records.index().filter(|&first| first < name);
    let others = &records.profile.numeric[index.iter().count()..];
    let value = records.column(Role::Value).or(records.column(Role::X)).or((others.len() == 1).then(|| others[0]))?;
    Some(Box::new(move |context| {
        records.claim(context);
        let mut families = Families::default();
        for row in records.rows {
            families.add(row.line, row.text(name), &row.label(value))?;
            row.mark_used([name, value].into_iter().chain(index));
        }
        families.into_point("a table", context)
    }))
}

/// Whether two columns are the ends of distinct edges, which meet each of the nodes 0, 1, 2, … at least twice.
fn is_graph(records: &Records, ends: [usize; 2]) -> bool {
    let (mut degrees, mut edges) = (vec![0; records.rows.len() + 1], HashSet::new());
    for row in records.rows {
        let [Some(u), Some(v)] = ends.map(|column| row.whole(column)) else { return false };
        if u == v || u.max(v) >= degrees.len() || !edges.insert([u.min(v), u.max(v)]) {
            return false;
        }
        [degrees[u], degrees[v]] = [degrees[u] + 1, degrees[v] + 1];
    }
    let nodes = &degrees[usize::from(degrees[0] == 0)..=degrees.iter().rposition(|&degree| degree > 0).unwrap_or(0)];
    records.headings.is_empty() && nodes.len() >= FEWEST_NODES_TO_SUSPECT && nodes.iter().all(|&degree| degree >= 2)
}

fn names_lengths(records: &Records) -> bool {
    records.column(Role::Length).is_some() && records.column(Role::Value).or(records.column(Role::X)).is_none()
}

fn is_point(records: &Records, edges: &EdgeList, has_ids: bool, context: &Context) -> bool {
    let may_be_distances = edges.could_be_complete() && (context.expects_instance() || !edges.has_degree_two());
    if has_ids {
        edges.has_degree_two() && edges.largest_value() <= 1.001 && !context.expects_instance()
    } else if names_lengths(records) || may_be_distances {
        context.expect == Some(FileKind::Point) && !names_lengths(records) && edges.largest_value() <= 2.001
    } else if context.expects_instance() || !edges.own_numbers.is_empty() {
        edges.has_degree_two()
    } else {
        edges.typical_degree() <= LARGEST_TYPICAL_DEGREE
    }
}

fn edge_list(records: &Records, columns: &EdgeColumns, context: &Context) -> Result<EdgeList> {
    let (ends, value, count) = (columns.ends, columns.values[0], records.rows.len());
    if let Some((row, counts)) = records.counts.as_ref().filter(|own| own.1.len() == 2 && own.1[1] != count) {
        return Err(Error::at(row.line, format!("the header promises {} edges, but {count} follow", counts[1])));
    }
    let gap = |row: &Row| match names_lengths(records) {
        true => "this edge's length is missing. Fill it in, or delete the row".into(),
        false => not_a_number(row.line, row.text(value)).cause,
    };
    records.check_gaps(&[value], gap, context)?;
    let rows = records.rows.iter().filter(|row| !row.is_missing(value));
    // Among numbers, a word that stands only once is a mistake rather than a name.
    let has_names = ends.iter().any(|column| records.profile.textual.contains(column));
    let mut mentions: HashMap<&str, usize> = HashMap::new();
    let words = rows.clone().filter(|_| !has_names).flat_map(|row| ends.map(|column| row.text(column)));
    for word in words.filter(|word| !word.is_empty()) {
        *mentions.entry(word).or_default() += 1;
    }
    let mut labelled = Labelled::default();
    for row in rows {
        let label = |column: usize| match (row.text(column), row.values.get(column)) {
            ("", Some(&id)) if id > u32::MAX.into() && id.fract() == 0.0 => Ok(Label::Name(row.label(column).into())),
            ("", _) => node_number(row.line, row.number(column)?).map(Label::Number),
            (name, _) if records.profile.textual.contains(&column) => Ok(Label::Name(name.into())),
            (name, _) if !is_missing(name) && (has_names || mentions[name] > 1) => Ok(Label::Name(name.into())),
            (word, _) => Err(not_a_number(row.line, word)),
        };
        labelled.push(row.line, [label(ends[0])?, label(ends[1])?], row.number(value)?);
    }
    labelled.into_edges(records.counts.as_ref().map(|(_, counts)| counts[0]), context)
}
