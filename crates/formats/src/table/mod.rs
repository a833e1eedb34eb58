//! Plain tables: points, coordinates, matrices, edge lists and tours, told apart by their content.

mod cells;
mod columns;
mod matrix;

use crate::edge_list::{EdgeList, Entry};
use crate::error::{Error, Result};
use crate::hints::Context;
use crate::instance::City;
use crate::metric::Metric;
use crate::number::{as_whole, node_number};
use crate::{FileKind, Found, Hint, Instance, Layout, limits, tour};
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
        None if could_be_tour(&rows, context) => {
            if let Ok(tour) = read_tour(&rows) {
                return Ok(tour);
            }
        }
        _ => {}
    }
    let wants_matrix = matches!(layout, Some(Layout::Matrix | Layout::PointMatrix));
    match Matrix::find(&rows, wants_matrix) {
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
    if has_count {
        entries.remove(0);
    }
    tour::tour(
        entries,
        count.filter(|_| has_count),
        if has_count { "tour after a count of its cities" } else { "tour" },
    )
}

fn read_records(records: &Records, context: &mut Context) -> Result<Found> {
    let named = |role| records.column(role);
    let numeric = &records.numeric[..];
    let first_line = records.rows.first().map_or(1, |row| row.line);
    let unnamed_value =
        || numeric.iter().copied().find(|&column| ![named(Role::From), named(Role::To)].contains(&Some(column)));
    let edge_columns = match (named(Role::From), named(Role::To), numeric, &records.textual[..]) {
        (Some(u), Some(v), ..) => {
            let value = named(Role::Value).or(named(Role::X));
            let value = if context.expect == Some(FileKind::Instance) {
                named(Role::Length).or(value)
            } else {
                value.or(named(Role::Length))
            };
            Some([
                u,
                v,
                value.or_else(unnamed_value).ok_or(Error::at(first_line, "the edges have no column of values"))?,
            ])
        }
        (.., &[u, v, value], _) | (.., &[value], &[u, v]) => Some([u, v, value]),
        _ => None,
    };
    let edges = |context: &mut Context| {
        let columns = edge_columns.ok_or(Error::at(first_line, "expected two nodes and a value in each row"))?;
        edge_list(records, columns, context)
    };
    // Without names, coordinates follow an id if there is a column to spare.
    let unnamed = |axes: usize| {
        let columns = numeric.get(usize::from(numeric.len() > axes)..).and_then(|columns| columns.get(..axes));
        let columns = columns.ok_or(Error::at(first_line, format!("expected {axes} coordinates in each row")))?;
        Ok((numeric.first().copied().filter(|_| numeric.len() > axes), columns.to_vec()))
    };
    let by_name = |roles: &[Role]| {
        let columns = roles.iter().map(|&role| named(role)).collect::<Option<Vec<usize>>>()?;
        let id = named(Role::Id).filter(|id| numeric.contains(id));
        Some((
            id.or(numeric.first().copied().filter(|first| !columns.contains(first) && records.is_ids(*first))),
            columns,
        ))
    };
    let on_earth = by_name(&[Role::Latitude, Role::Longitude]);
    let in_space = by_name(&[Role::X, Role::Y, Role::Z]);
    let in_plane = by_name(&[Role::X, Role::Y]);
    let named_or = |named: Option<_>, axes| named.map_or_else(|| unnamed(axes), Ok);
    let (metric, (id, columns)) = match context.layout {
        Some(Layout::Point) => return edges(context)?.into_point("point", context),
        Some(Layout::Edges) => return Ok(Found::instance("edge list", edges(context)?.into_instance()?)),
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
            _ if [Role::X, Role::Y, Role::Latitude, Role::Longitude].into_iter().any(|role| named(role).is_some())
                && edge_columns.is_none() =>
            {
                return Err(Error::at(first_line, "the header names one coordinate, but not the other"));
            }
            _ if edge_columns.is_some() => match read_triples(records, edges(context), context)? {
                Some(found) => return Ok(found),
                None => (Metric::Unrounded, unnamed(2)?),
            },
            _ if numeric.len() == 2 => (Metric::Unrounded, unnamed(2)?),
            _ if numeric.len() < 2 => {
                return Err(Error::at(
                    first_line,
                    "these rows are not a point, an instance or a tour in a known format",
                ));
            }
            _ => {
                let cause = format!(
                    "{} rows of {} numbers are not a square matrix, and no header names the columns",
                    records.rows.len(),
                    numeric.len()
                );
                return Err(Error::at(first_line, cause)
                    .with_choices([Layout::Xy, Layout::Xyz, Layout::LatLon].map(Hint::Layout)));
            }
        },
    };
    read_cities(records, metric, id, &columns, context)
}

/// Rows of three: a point, distances or a tour by its edges. `None` if they are an id and two coordinates.
fn read_triples(records: &Records, edges: Result<EdgeList>, context: &mut Context) -> Result<Option<Found>> {
    let says_edges = records.column(Role::From).is_some()
        || records.numeric.len() == 1
        || records.counts.as_ref().is_some_and(|(_, counts)| counts.len() == 2);
    let has_ids = !says_edges && records.is_ids(records.numeric[0]);
    let expects = |kind| context.expect == Some(kind);
    let unclear = |layouts: &[Layout]| {
        Error::at(records.rows.first().map_or(1, |row| row.line), "rows of three numbers can be read in several ways")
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
    if let Some(order) = edges.as_tour().filter(|_| {
        expects(FileKind::Tour) || (says_edges && edges.nodes > 3 && edges.typical_degree() > LARGEST_TYPICAL_DEGREE)
    }) {
        return tour::tour(order, None, "tour as a list of edges").map(Some);
    }
    let could_be_distances = edges.could_be_complete() && (expects(FileKind::Instance) || !edges.has_degree_two());
    let is_point = if has_ids {
        edges.has_degree_two() && edges.largest_value() <= 1.001 && !expects(FileKind::Instance)
    } else if could_be_distances || are_lengths {
        expects(FileKind::Point) && !are_lengths && edges.largest_value() <= 2.001
    } else {
        edges.typical_degree() <= LARGEST_TYPICAL_DEGREE
    };
    if is_point {
        edges.into_point("point", context).map(Some)
    } else if has_ids {
        Ok(None)
    } else if says_edges || edges.could_be_complete() {
        Ok(Some(Found::instance("edge list", edges.into_instance()?)))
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
    EdgeList::new(entries, records.counts.as_ref().map(|(_, counts)| counts[0]), context)
}

fn read_cities(
    records: &Records,
    metric: Metric,
    id: Option<usize>,
    columns: &[usize],
    context: &mut Context,
) -> Result<Found> {
    if let Some((line, counts)) = records.counts.as_ref().filter(|(_, counts)| counts[0] != records.rows.len()) {
        return Err(Error::at(
            *line,
            format!("the header promises {} cities, but {} follow", counts[0], records.rows.len()),
        ));
    }
    let city = |row: &Row| {
        let mut coordinates = [0.0; 3];
        for (coordinate, &column) in coordinates.iter_mut().zip(columns) {
            *coordinate = row.number(column)?;
        }
        Ok(City { line: row.line, id: id.and_then(|column| row.number(column).ok()).and_then(as_whole), coordinates })
    };
    let cities = records.rows.iter().map(city).collect::<Result<_>>()?;
    let format = if columns.len() == 3 { "table of coordinates in space" } else { "table of coordinates" };
    Ok(Found::instance(format, Instance::from_cities(cities, metric, context)?))
}
