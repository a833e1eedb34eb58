//! Records as cities: which columns are the coordinates, and what they measure.

use super::cells::Row;
use super::earth::{self, Axis};
use super::headings::Role;
use super::records::{Records, is_ids};
use super::{alternatives, header, summary};
use crate::cities::{self, City, Source};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::number::as_whole;
use crate::{Found, Hint, Layout};
use domino_model::metric::Metric;

const MOST_CHOICES: usize = 6;

struct Plan {
    metric: Metric,
    id: Option<usize>,
    /// On Earth, the latitude first.
    columns: Vec<usize>,
}

pub(super) fn layouts() -> [Hint; 3] {
    [Layout::Xy, Layout::LatLon, Layout::LonLat].map(Hint::Layout)
}

/// Whether the header or the cells say that there are coordinates; with `exactly`, in so many words.
pub(super) fn are_named(records: &Records, exactly: bool) -> bool {
    let has = |role| records.column(role).is_some_and(|column| !exactly || records.is_exact(column));
    let may_be_degrees =
        || records.table.marks.iter().any(|marks| marks.may_be_degrees) || earth::lettered(records).is_some();
    (has(Role::X) && has(Role::Y))
        || (has(Role::Latitude) && has(Role::Longitude))
        || (!exactly && (has(Role::Latitude) || may_be_degrees()))
}

pub(super) fn read(records: &Records, context: &mut Context) -> Result<Found> {
    let Plan { metric, id, columns } = plan(records, context)?;
    if let Some((line, counts)) = &records.counts
        && counts[0] != records.rows.len()
    {
        let cause = format!("the header promises {} cities, but {} follow", counts[0], records.rows.len());
        return Err(Error::at(*line, cause));
    }
    if records.headings.is_empty() && records.counts.is_none() && records.rows.len() > 2 {
        header::check_first_row(records.rows, "a city", context)?;
    }
    let axes = if metric == Metric::GreatCircle {
        earth::axes(records, &columns, context)
    } else {
        columns.iter().map(|&column| Axis::plain(column)).collect()
    };
    let taken: Vec<usize> = axes.iter().flat_map(Axis::columns).collect();
    let name_column = match context.name_column {
        Some(number) => number.and_then(|number| number.checked_sub(1 + records.table.margin)),
        None => records.name_column(&taken),
    };
    let fault = |row: &Row| {
        let name = name_column.map(|column| row.label(column)).filter(|name| !name.is_empty());
        format!(
            "the coordinates of \"{}\" are missing. Fill them in, or delete the row",
            name.unwrap_or_else(|| row.excerpt())
        )
    };
    let rows = records.complete_rows(&columns, fault, context)?;
    let id = id.filter(|&id| rows.iter().all(|row| row.values.get(id).copied().and_then(as_whole).is_some()));
    let city = |row: &Row| {
        let mut coordinates = [0.0; 3];
        for (coordinate, axis) in coordinates.iter_mut().zip(&axes) {
            *coordinate = axis.read(row)?;
        }
        row.mark_used(taken.iter().copied().chain(id).chain(name_column));
        let name = name_column.map(|column| row.label(column)).unwrap_or_default();
        Ok(City { line: row.line, id: id.and_then(|column| as_whole(row.values[column])), name, coordinates })
    };
    let cities: Vec<City> = rows.iter().map(city).collect::<Result<_>>()?;
    context.questions.extend(alternatives::of_coordinates(records, &columns, metric == Metric::GreatCircle, &cities));
    context.questions.extend(alternatives::of_names(records, &taken, name_column));
    summary::warn_of_look_alikes(&rows, context);
    let mut problem = cities::problem(cities, metric, Source::Table, context)?;
    problem.unit = problem.unit.or(records.table.unit_of(columns.iter().copied())?);
    let format = if columns.len() == 3 { "table of coordinates in space" } else { "table of coordinates" };
    Ok(Found::problem(format, problem))
}

fn plan(records: &Records, context: &mut Context) -> Result<Plan> {
    let chosen = records.chosen_columns(context)?;
    if !chosen.is_empty() && !(2..=3).contains(&chosen.len()) {
        return Err(records.fault("coordinates need two or three columns"));
    }
    let named = if chosen.is_empty() { named_columns(records)? } else { Some(chosen) };
    let with_id = |metric, columns: Vec<usize>| Plan { metric, id: id_beside(records, &columns), columns };
    let Some(layout) = context.layout else {
        let Some(mut columns) = named else { return unnamed(records, context) };
        let is_lettered = earth::lettered(records).is_some_and(|lettered| lettered[..] == columns[..]);
        return Ok(match (records.role(columns[0]), records.role(columns[1])) {
            _ if columns.len() == 3 => with_id(Metric::Unrounded, columns),
            (Some(Role::Longitude), Some(Role::Latitude)) => {
                columns.reverse();
                with_id(Metric::GreatCircle, columns)
            }
            (Some(Role::Latitude), Some(Role::Longitude)) => with_id(Metric::GreatCircle, columns),
            _ if is_lettered => with_id(Metric::GreatCircle, columns),
            _ if may_be_degrees(records, &columns) => return Err(ask_about_degrees(records)),
            _ => with_id(Metric::Unrounded, columns),
        });
    };
    let axes = if layout == Layout::Xyz { 3 } else { 2 };
    let in_plane =
        records.column(Role::X).zip(records.column(Role::Y)).filter(|_| context.columns.is_empty() && axes == 2);
    let mut plan = match (in_plane, named.filter(|columns| columns.len() >= axes)) {
        (Some((x, y)), _) => with_id(Metric::Unrounded, vec![x, y]),
        (_, Some(mut columns)) => {
            if axes == 2 && context.columns.is_empty() {
                columns.sort_unstable();
            }
            with_id(Metric::Unrounded, columns[..axes].to_vec())
        }
        _ => by_position(records, axes)?,
    };
    if matches!(layout, Layout::LatLon | Layout::LonLat) {
        plan.metric = Metric::GreatCircle;
        plan.columns.rotate_left(usize::from(layout == Layout::LonLat));
    }
    Ok(plan)
}

/// The columns that headings or marks single out. Plain names go before those such as `dropoff_lat`.
fn named_columns(records: &Records) -> Result<Option<Vec<usize>>> {
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for exactly in [true, false] {
        for [one, other] in [[Role::Latitude, Role::Longitude], [Role::X, Role::Y]] {
            let pairs = records.columns(one).into_iter().zip(records.columns(other));
            let fitting = pairs.filter(|&(a, b)| !exactly || (records.is_exact(a) && records.is_exact(b)));
            if sets.is_empty() {
                sets.extend(fitting.map(|(a, b)| vec![a, b]));
            }
        }
    }
    if sets.len() > 1 && !records.is_exact(sets[0][0]) {
        let choices = sets.iter().take(MOST_CHOICES).map(|columns| records.choice_of(columns));
        return Err(records.fault("each row has several pairs of coordinates").with_choices(choices));
    }
    let Some(mut columns) = sets.into_iter().next() else {
        let degrees: Vec<usize> =
            (0..records.profile.width).filter(|&column| may_be_degrees(records, &[column])).collect();
        return Ok(earth::lettered(records).map(Vec::from).or((degrees.len() == 2).then_some(degrees)));
    };
    if records.role(columns[0]) == Some(Role::X) {
        columns.extend(records.column(Role::Z).filter(|&z| records.is_exact(z) == records.is_exact(columns[0])));
    }
    Ok(Some(columns))
}

fn may_be_degrees(records: &Records, columns: &[usize]) -> bool {
    columns.iter().all(|&column| records.table.marks.get(column).is_some_and(|marks| marks.may_be_degrees))
}

fn ask_about_degrees(records: &Records) -> Error {
    records.fault("the coordinates may be degrees, but no header says which is the latitude").with_choices(layouts())
}

fn id_beside(records: &Records, columns: &[usize]) -> Option<usize> {
    let numeric = &records.profile.numeric;
    let is_part = |column| matches!(records.role(column), Some(Role::Minutes | Role::Seconds));
    let named = records.column(Role::Id).filter(|id| numeric.contains(id));
    let first = || numeric.first().copied().filter(|&first| !is_part(first) && is_ids(records.rows, first));
    named.or_else(first).filter(|id| !columns.contains(id))
}

/// Without names, coordinates follow an id if there is a column to spare.
fn by_position(records: &Records, axes: usize) -> Result<Plan> {
    let (id, columns) = match &records.profile.numeric[..] {
        [id, rest @ ..] if rest.len() >= axes => (Some(*id), &rest[..axes]),
        all if all.len() == axes => (None, all),
        _ => return Err(records.fault(&format!("expected {axes} coordinates in each row"))),
    };
    Ok(Plan { metric: Metric::Unrounded, id, columns: columns.to_vec() })
}

/// All that is left for a table that names no pair of coordinates, and has no edges.
fn unnamed(records: &Records, context: &mut Context) -> Result<Plan> {
    let numeric = records.profile.numeric.len();
    let is_named = |role| records.column(role).is_some_and(|column| records.is_exact(column));
    let names_degrees = [Role::Latitude, Role::Longitude].into_iter().any(|role| records.column(role).is_some());
    if names_degrees || (numeric != 3 && (is_named(Role::X) || is_named(Role::Y))) {
        let cause = "the header names one coordinate, but not the other. Call them lat and lon, or x and y";
        return Err(records.fault(cause).with_choices(layouts().into_iter().filter(|_| numeric >= 2)));
    }
    let plan = match numeric {
        0 | 1 => {
            let cause =
                "the rows have too few numbers. A city needs two coordinates, and an edge two ends and a length";
            return Err(records.fault(cause));
        }
        // With three, `edges` has found that the first are ids.
        2 | 3 => by_position(records, 2)?,
        width => {
            let rows = records.rows.len();
            let cause = format!(
                "{rows} rows of {width} numbers are not a square matrix, and no header names the columns. Call them lat and lon, or x and y"
            );
            return Err(records
                .fault(&cause)
                .with_choices([Layout::Xy, Layout::Xyz, Layout::LatLon].map(Hint::Layout)));
        }
    };
    // Headings such as "V1" and "0" say nothing that we could have failed to understand.
    let says_something = |&column: &usize| {
        records
            .headings
            .get(column)
            .is_some_and(|heading| !heading.text.is_empty() && !heading.text.contains(char::is_numeric))
    };
    if plan.columns.iter().all(says_something) {
        let [x, y] = [0, 1].map(|axis| records.table.column_name(plan.columns[axis]));
        context
            .warn(format!("{x} and {y} were read as x and y in the plane; if they are degrees, call them lat and lon"));
    }
    Ok(plan)
}
