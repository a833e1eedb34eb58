//! Plain tables: points, coordinates, matrices, edge lists and tours, told apart by their content.

mod cells;
mod columns;
mod matrix;

use crate::cities::{self, City, Source};
use crate::edge_list::{EdgeList, Entry};
use crate::error::{Error, Result, excerpt};
use crate::hints::Context;
use crate::metric::Metric;
use crate::number::{as_whole, node_number};
use crate::{FileKind, Found, Hint, Layout, limits, tour};
use cells::{Cells, Row};
use columns::{Records, Role};
use matrix::Matrix;
use std::collections::HashMap;

/// No point has a typical degree above this, and few edge lists of distances have one below.
const LARGEST_TYPICAL_DEGREE: f64 = 8.0;

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Found> {
    let cells = Cells::split(text, context)?;
    let (rows, comments) = columns::split_comments(cells.rows());
    let layout = context.layout;
    match layout {
        Some(Layout::Tour) => return read_tour(&rows),
        None if has_tour_shape(&rows) => return read_tour(&rows),
        None if !context.takes_any_problem && could_be_tour(&rows, context) => {
            if let Ok(tour) = read_tour(&rows) {
                return Ok(tour);
            }
        }
        _ => {}
    }
    let wants_matrix = matches!(layout, Some(Layout::Matrix | Layout::PointMatrix));
    match Matrix::find(&rows, wants_matrix, if context.takes_any_problem { 2 } else { 3 }) {
        Some(matrix) if wants_matrix || layout.is_none() => matrix.read(context),
        None if wants_matrix => Err(Error::new("the rows do not form a square matrix")),
        _ => read_records(&Records::new(&rows, &comments, context)?, context),
    }
}

/// The rows from the first to the last that is all numbers.
fn numeric_rows<'a>(rows: &'a [Row<'a>]) -> &'a [Row<'a>] {
    let is_numeric = |row: &Row| row.numbers() == row.width();
    match (rows.iter().position(is_numeric), rows.iter().rposition(is_numeric)) {
        (Some(first), Some(last)) => &rows[first..=last],
        _ => &[],
    }
}

/// One column or one row of numbers can be nothing else, so its faults are reported as a tour's.
fn has_tour_shape(rows: &[Row]) -> bool {
    let body = numeric_rows(rows);
    let only_text_around = rows.iter().filter(|row| row.numbers() >= 2).count() <= body.len().min(1);
    let is_one_row = matches!(body, [row] | [Row { values: [_], .. }, row] if row.width() > 3);
    only_text_around && (is_one_row || (body.len() >= 3 && body.iter().all(|row| row.width() == 1)))
}

/// Rows of two or three could be cities that happen to use each number once, unless a count or the caller says tour.
fn could_be_tour(rows: &[Row], context: &Context) -> bool {
    let body = numeric_rows(rows);
    let is_table = body.len() > 2 && body.iter().all(|row| row.width() == body[0].width() && row.width() <= 3);
    !body.is_empty() && (!is_table || context.expect == Some(FileKind::Tour))
}

fn read_tour(rows: &[Row]) -> Result<Found> {
    let body = numeric_rows(rows);
    let entries = body.iter().flat_map(|row| (0..row.width()).map(|column| Ok((row.line, row.number(column)?))));
    let mut entries: Vec<(usize, f64)> = entries.take(limits::NODES + 4).collect::<Result<_>>()?;
    // Concorde writes the number of cities first: on a line of its own, or else as one more than any city.
    let count = entries.first().and_then(|&(line, value)| Some((line, as_whole(value)?)));
    let has_count = count.is_some_and(|(_, count)| {
        let alone = body[0].width() == 1 && body.get(1).is_some_and(|row| row.width() > 1);
        let repeated = entries[1..entries.len().max(2) - 1].iter().any(|entry| entry.1 == count as f64);
        alone
            || (count + 1 == entries.len()
                && (repeated || body[0].width() == 1 && entries.iter().any(|entry| entry.1 == 0.0)))
    });
    if !has_count {
        return tour::tour(entries, None, "tour");
    }
    entries.remove(0);
    let is_concordes = entries.iter().any(|entry| entry.1 == 0.0);
    Ok(Found { is_concordes, ..tour::tour(entries, count, "tour after a count of its cities")? })
}

/// The column of ids, if there is one, and those of the coordinates.
type Columns = (Option<usize>, Vec<usize>);

fn read_records(records: &Records, context: &mut Context) -> Result<Found> {
    let edge_columns = edge_columns(records, context)?;
    let edges = |context: &mut Context| {
        edge_list(records, edge_columns.ok_or(records.fault("expected two nodes and a value in each row"))?, context)
    };
    let on_earth = named_columns(records, &[Role::Latitude, Role::Longitude]);
    let in_space = named_columns(records, &[Role::X, Role::Y, Role::Z]);
    let in_plane = named_columns(records, &[Role::X, Role::Y]);
    let named_or = |named: Option<Columns>, axes| named.map_or_else(|| unnamed_columns(records, axes), Ok);
    let (metric, (id, columns)) = match context.layout {
        Some(Layout::Point) => return edges(context)?.into_point("point", context),
        Some(Layout::Edges) => return Found::problem("edge list", edges(context)?.into_problem(context)?, context),
        Some(Layout::Xy) => (Metric::Unrounded, named_or(in_plane, 2)?),
        Some(Layout::Xyz) => (Metric::Unrounded, named_or(in_space, 3)?),
        Some(layout) => {
            let (id, mut columns) = named_or(in_plane, 2)?;
            columns.rotate_left(usize::from(layout == Layout::LonLat));
            (Metric::GreatCircle, (id, columns))
        }
        None => match (on_earth, in_space.or(in_plane)) {
            (Some(found), _) => (Metric::GreatCircle, found),
            (_, Some(found)) => (Metric::Unrounded, found),
            _ if edge_columns.is_some() => match read_triples(records, edges(context), context)? {
                Some(found) => return Ok(found),
                None => (Metric::Unrounded, unnamed_columns(records, 2)?),
            },
            _ => (Metric::Unrounded, only_two_columns(records)?),
        },
    };
    read_cities(records, metric, id, &columns, context)
}

/// Two nodes and a value.
fn edge_columns(records: &Records, context: &Context) -> Result<Option<[usize; 3]>> {
    let named = |role| records.column(role);
    Ok(match (named(Role::From), named(Role::To), &records.numeric[..], &records.textual[..]) {
        (Some(u), Some(v), numeric, _) => {
            let (value, length) = (named(Role::Value).or(named(Role::X)), named(Role::Length));
            let named = if context.expect == Some(FileKind::Instance) { length.or(value) } else { value.or(length) };
            let unnamed = numeric.iter().copied().find(|&column| column != u && column != v);
            Some([u, v, named.or(unnamed).ok_or(records.fault("the edges have no column of values"))?])
        }
        (.., &[u, v, value], _) | (.., &[value], &[u, v]) => Some([u, v, value]),
        _ => None,
    })
}

fn named_columns(records: &Records, roles: &[Role]) -> Option<Columns> {
    let columns = roles.iter().map(|&role| records.column(role)).collect::<Option<Vec<usize>>>()?;
    let named_id = records.column(Role::Id).filter(|id| records.numeric.contains(id));
    let first_id =
        || records.numeric.first().copied().filter(|first| !columns.contains(first) && records.is_ids(*first));
    Some((named_id.or_else(first_id), columns))
}

/// Without names, coordinates follow an id if there is a column to spare.
fn unnamed_columns(records: &Records, axes: usize) -> Result<Columns> {
    match &records.numeric[..] {
        [id, rest @ ..] if rest.len() >= axes => Ok((Some(*id), rest[..axes].to_vec())),
        all if all.len() == axes => Ok((None, all.to_vec())),
        _ => Err(records.fault(&format!("expected {axes} coordinates in each row"))),
    }
}

/// All that is left for a table whose header names no pair of coordinates, and that has no edges.
fn only_two_columns(records: &Records) -> Result<Columns> {
    if [Role::X, Role::Y, Role::Latitude, Role::Longitude].into_iter().any(|role| records.column(role).is_some()) {
        return Err(records.fault("the header names one coordinate, but not the other"));
    }
    match records.numeric.len() {
        0 | 1 => Err(records.fault("these rows are not a point, an instance or a tour in a known format")),
        2 => unnamed_columns(records, 2),
        width => {
            let rows = records.rows.len();
            let cause =
                format!("{rows} rows of {width} numbers are not a square matrix, and no header names the columns");
            Err(records.fault(&cause).with_choices([Layout::Xy, Layout::Xyz, Layout::LatLon].map(Hint::Layout)))
        }
    }
}

/// Rows of three: a point, distances or a tour by its edges. `None` if they are an id and two coordinates.
fn read_triples(records: &Records, edges: Result<EdgeList>, context: &mut Context) -> Result<Option<Found>> {
    let says_edges = records.column(Role::From).is_some()
        || records.numeric.len() == 1
        || records.counts.as_ref().is_some_and(|(_, counts)| counts.len() == 2);
    let has_ids = !says_edges && records.is_ids(records.numeric[0]);
    let expects = |kind| context.expect == Some(kind);
    let unclear = |layouts: &[Layout]| {
        records
            .fault("rows of three numbers can be read in several ways")
            .with_choices(layouts.iter().copied().map(Hint::Layout))
    };
    let edges = match edges {
        Ok(edges) => edges,
        Err(_) if has_ids => return Ok(None),
        Err(error)
            if says_edges
                || expects(FileKind::Point)
                || records.rows.iter().any(|row| records.numeric.iter().any(|&c| !row.is_number(c))) =>
        {
            return Err(error);
        }
        Err(_) => return Err(unclear(&[Layout::Xy, Layout::Xyz, Layout::LatLon])),
    };
    let are_lengths =
        records.column(Role::Length).is_some() && records.column(Role::Value).or(records.column(Role::X)).is_none();
    let is_like_linkerns =
        says_edges && edges.nodes > 3 && edges.typical_degree() > LARGEST_TYPICAL_DEGREE && !context.takes_any_problem;
    if (expects(FileKind::Tour) || is_like_linkerns)
        && let Some(order) = edges.as_tour()
    {
        let is_concordes = edges.is_counted && edges.first == 0;
        return Ok(Some(Found { is_concordes, ..tour::tour(order, None, "tour as a list of edges")? }));
    }
    let could_be_distances = edges.could_be_complete() && (expects(FileKind::Instance) || !edges.has_degree_two());
    let is_point = if has_ids {
        edges.has_degree_two() && edges.largest_value() <= 1.001 && !expects(FileKind::Instance)
    } else if could_be_distances || are_lengths {
        expects(FileKind::Point) && !are_lengths && edges.largest_value() <= 2.001
    } else if context.takes_any_problem {
        edges.has_degree_two()
    } else {
        edges.typical_degree() <= LARGEST_TYPICAL_DEGREE
    };
    if is_point {
        edges.into_point("point", context).map(Some)
    } else if has_ids {
        Ok(None)
    } else if says_edges || edges.could_be_complete() {
        Found::problem("edge list", edges.into_problem(context)?, context).map(Some)
    } else {
        Err(unclear(&[Layout::Xy, Layout::Xyz, Layout::Edges]))
    }
}

fn edge_list(records: &Records, [u, v, value]: [usize; 3], context: &mut Context) -> Result<EdgeList> {
    let mut names: HashMap<&str, usize> = HashMap::new();
    let mut entries = Vec::with_capacity(records.rows.len());
    for row in records.rows {
        let mut node = |column: usize| {
            let next = names.len();
            match row.text(column) {
                name if !name.is_empty() && records.textual.contains(&column) => Ok(*names.entry(name).or_insert(next)),
                _ => node_number(row.line, row.number(column)?),
            }
        };
        entries.push(Entry { line: row.line, ends: [node(u)?, node(v)?], value: row.number(value)? });
    }
    if let Some((line, counts)) = &records.counts
        && counts.get(1).is_some_and(|&edges| edges != entries.len())
    {
        return Err(Error::at(*line, format!("the header promises {} edges, but {} follow", counts[1], entries.len())));
    }
    let mut list = EdgeList::new(entries, records.counts.as_ref().map(|(_, counts)| counts[0]), context)?;
    if names.len() == list.nodes {
        list.names = vec![String::new(); list.nodes];
        for (name, node) in names {
            list.names[node] = excerpt(name);
        }
    }
    Ok(list)
}

fn read_cities(
    records: &Records,
    metric: Metric,
    id: Option<usize>,
    columns: &[usize],
    context: &mut Context,
) -> Result<Found> {
    if let Some((line, counts)) = &records.counts
        && counts[0] != records.rows.len()
    {
        return Err(Error::at(
            *line,
            format!("the header promises {} cities, but {} follow", counts[0], records.rows.len()),
        ));
    }
    let name_column = records.name_column();
    let city = |row: &Row| {
        let mut coordinates = [0.0; 3];
        for (coordinate, &column) in coordinates.iter_mut().zip(columns) {
            *coordinate = row.number(column)?;
        }
        let id = id.and_then(|column| row.number(column).ok()).and_then(as_whole);
        let name = name_column.map(|column| row.label(column)).unwrap_or_default();
        Ok(City { line: row.line, id, name, coordinates })
    };
    let cities = records.rows.iter().map(city).collect::<Result<_>>()?;
    let format = if columns.len() == 3 { "table of coordinates in space" } else { "table of coordinates" };
    Found::problem(format, cities::problem(cities, metric, Source::Table, context)?, context)
}
