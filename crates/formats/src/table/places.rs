//! Records as cities: which columns are the coordinates, and what they measure.

use super::arbiter::{Candidate, Evidence};
use super::cells::Row;
use super::earth::{self, Axis};
use super::headings::{Heading, Role};
use super::profile::is_ids;
use super::records::Records;
use super::{header, names, parts, summary};
use crate::cities::{self, City, Source};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::number::as_whole;
use crate::observed::Plane;
use crate::{Found, Hint, Layout, Question};
use domino_model::metric::Metric;

const LAYOUTS: &[Layout] = &[Layout::Xy, Layout::Xyz, Layout::LatLon, Layout::LonLat];
const MOST_CHOICES: usize = 6;

struct Plan {
    metric: Metric,
    id: Option<usize>,
    /// On Earth, the latitude first.
    columns: Vec<usize>,
}

pub(super) fn candidate<'a>(records: &'a Result<Records>) -> Candidate<'a> {
    let records = match records {
        Ok(records) => records,
        Err(error) => return Candidate::refusal(LAYOUTS, Evidence::None, error.clone()),
    };
    let has = |role| records.column(role).is_some();
    let numeric = &records.profile.numeric[..];
    let has_degrees =
        records.table.marks.iter().any(|marks| marks.may_be_degrees) || earth::lettered(records).is_some();
    let evidence = match numeric {
        _ if (has(Role::X) && has(Role::Y)) || has(Role::Latitude) || has_degrees => Evidence::Heading,
        [] | [_] => Evidence::None,
        &[first, _, _] if is_ids(records.rows, first) => Evidence::Pattern,
        _ => Evidence::Shape,
    };
    let offered = if numeric.len() > 2 && evidence < Evidence::Heading { 3 } else { 1 };
    Candidate { offered, ..Candidate::new(LAYOUTS, evidence, |context| read(records, context)) }
}

fn read(records: &Records, context: &mut Context) -> Result<Found> {
    records.claim(context);
    let Plan { metric, id, columns } = plan(records, context)?;
    if let Some((row, counts)) = &records.counts
        && counts[0] != records.rows.len()
    {
        let cause = format!("the header promises {} cities, but {} follow", counts[0], records.rows.len());
        return Err(Error::at(row.line, cause));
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
    let headed_name = records.column(Role::Name).filter(|&column| records.is_exact(column));
    let groups = parts::groups(records, &taken.iter().copied().chain(headed_name).collect::<Vec<_>>());
    let grouping = groups.as_ref().map(|(column, _)| *column);
    let name_column = names::column(records, &taken, grouping, context)?;
    let fault = |row: &Row| {
        let name = name_column.map(|column| row.name(column)).filter(|name| !name.is_empty());
        format!(
            "the coordinates of \"{}\" are missing. Fill them in, or delete the row",
            name.unwrap_or_else(|| row.excerpt())
        )
    };
    let mut rows = records.complete_rows(&columns, fault, context)?;
    if let Some(groups) = &groups {
        parts::keep_group(rows.to_mut(), groups, records.table, context);
    }
    let id = id.filter(|&id| rows.iter().all(|row| row.values.get(id).copied().and_then(as_whole).is_some()));
    let city = |row: &Row| {
        let mut coordinates = [0.0; 3];
        for (coordinate, axis) in coordinates.iter_mut().zip(&axes) {
            *coordinate = axis.read(row)?;
        }
        row.mark_used(taken.iter().copied().chain(id).chain(name_column).chain(grouping));
        let name = name_column.map(|column| row.name(column)).unwrap_or_default();
        Ok(City { line: row.line, id: id.and_then(|column| as_whole(row.values[column])), name, coordinates })
    };
    let cities: Vec<City> = rows.iter().map(city).collect::<Result<_>>()?;
    context.questions.extend(other_coordinates(records, &columns, metric == Metric::GreatCircle, &cities));
    let plane = if records.role(columns[0]).is_none() { Plane::Guessed } else { Plane::Headed };
    context.observed.plane = context.layout.is_none().then_some(plane);
    summary::warn_of_look_alikes(&rows, context);
    let mut problem = cities::problem(cities, metric, Source::Table, context)?;
    problem.unit = problem.unit.or(records.table.unit_of(columns.iter().copied())?);
    if problem.unit == Some("min") {
        return Err(records.fault("the coordinates are times. Format their cells as numbers"));
    }
    let format = if columns.len() == 3 { "table of coordinates in space" } else { "table of coordinates" };
    let mut found = Found::problem(format, problem);
    let nouns = if metric == Metric::GreatCircle { ["latitude", "longitude", ""] } else { ["x", "y", "z"] };
    let used =
        nouns.into_iter().zip(columns).chain(id.map(|id| ("ids", id))).chain(name_column.map(|name| ("names", name)));
    let used: Vec<String> =
        used.map(|(noun, column)| format!("{noun} from {}", records.table.column_names(&[column]))).collect();
    found.understood += &format!("; {}", used.join(", "));
    let is_spare = |column: &usize| !taken.contains(column) && Some(*column) != name_column;
    let spare: Vec<usize> = records.profile.textual.iter().copied().filter(is_spare).collect();
    if !spare.is_empty() {
        found.understood += &format!("; not used: {}", records.table.column_names(&spare));
    }
    Ok(found)
}

/// `columns` are as the cities' coordinates have them: on Earth, the latitude first. `None` if they cannot be degrees.
fn other_coordinates(records: &Records, columns: &[usize], is_on_earth: bool, cities: &[City]) -> Option<Question> {
    let &[first, second] = columns else { return None };
    let are_within = |axis: usize, most: f64| cities.iter().all(|city| city.coordinates[axis].abs() <= most);
    let in_plane = if is_on_earth { [second, first] } else { [first, second] };
    let mut answers =
        vec![("x and y in the plane".into(), vec![records.choice_of(&in_plane), Hint::Layout(Layout::Xy)])];
    let mut chosen = 0;
    for north in if (first < second) == (records.role(first) != Some(Role::X)) { [0, 1] } else { [1, 0] } {
        if are_within(north, 90.0) && (is_on_earth || are_within(1 - north, 360.0)) {
            if is_on_earth && north == 0 {
                chosen = answers.len();
            }
            let (latitude, longitude) = (columns[north], columns[1 - north]);
            let name = format!("degrees, latitude in column {}", records.table.column_name(latitude));
            answers.push((name, vec![records.choice_of(&[latitude, longitude]), Hint::Layout(Layout::LatLon)]));
        }
    }
    (answers.len() > 1).then(|| Question::new(Question::COORDINATES, answers, chosen))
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
    records
        .fault("the coordinates may be degrees, but no header says which is the latitude")
        .with_choices(Layout::PAIRS.map(Hint::Layout))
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

/// For a table that names no pair of coordinates.
fn unnamed(records: &Records, context: &mut Context) -> Result<Plan> {
    let numeric = records.profile.numeric.len();
    let is_named = |role| records.column(role).is_some_and(|column| records.is_exact(column));
    let names_degrees = [Role::Latitude, Role::Longitude].into_iter().any(|role| records.column(role).is_some());
    if names_degrees || (numeric != 3 && (is_named(Role::X) || is_named(Role::Y))) {
        let cause = "the header names one coordinate, but not the other. Call them lat and lon, or x and y";
        return Err(records
            .fault(cause)
            .with_choices(Layout::PAIRS.map(Hint::Layout).into_iter().filter(|_| numeric >= 2)));
    }
    let plan = match numeric {
        0 | 1 => {
            let cause =
                "the rows have too few numbers. A city needs two coordinates, and an edge two ends and a length";
            return Err(records.fault(cause));
        }
        2 => by_position(records, 2)?,
        3 if is_ids(records.rows, records.profile.numeric[0]) => by_position(records, 2)?,
        width => {
            let cause = format!(
                "rows of {width} numbers can be read in several ways: they are not a square matrix, and no header names the columns. Call them lat and lon, or x and y"
            );
            return Err(records
                .fault(&cause)
                .with_choices([Layout::Xy, Layout::Xyz, Layout::LatLon].map(Hint::Layout)));
        }
    };
    if let Some(&column) = plan.columns.iter().find(|&&column| records.role(column) == Some(Role::Length)) {
        let cause = format!(
            "column {} holds lengths, but no columns say from where to where. Call them from and to",
            records.table.column_name(column)
        );
        return Err(records.fault(&cause).with_choices([Layout::Edges, Layout::Xy].map(Hint::Layout)));
    }
    // Headings such as "V1" and "0" say nothing that we could have failed to understand.
    let says_something = |heading: &Heading| !heading.text.is_empty() && !heading.text.contains(char::is_numeric);
    if plan.columns.iter().all(|&column| records.is_headed(column, says_something)) {
        context.observed.unknown_headings = Some(records.table.column_names(&plan.columns));
    }
    Ok(plan)
}
