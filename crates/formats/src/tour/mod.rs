//! A list of cities as a tour.

mod written;

pub(crate) use written::{find as find_written, of_labels};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::number::{node_number, short};
use crate::roster::Roster;
use crate::{Content, FileKind, Found, Numbering, Problem, limits};
use std::collections::HashMap;

/// `entries` are lines and values. The cities count from 0 or 1, or else have the instance's own numbers.
pub(crate) fn tour(
    entries: Vec<(usize, f64)>,
    declared: Option<(usize, usize)>,
    format: &str,
    context: &Context,
) -> Result<Found> {
    let has_own_numbers = |roster: &&Roster| !matches!(roster.problem.numbering(), Numbering::From(0 | 1));
    let Some(roster) = context.roster.as_ref().filter(has_own_numbers) else {
        return counted(entries, declared, format);
    };
    let labels: Vec<(usize, String)> =
        entries.iter().filter(|entry| entry.1 != -1.0).map(|&(line, id)| (line, short(id))).collect();
    counted(entries, declared, format).or_else(|_| {
        let order = on_roster(&labels.iter().map(|(line, id)| (*line, id.as_str())).collect::<Vec<_>>(), roster)?;
        let understood = format!("{format}: {} cities with their own numbers", order.len());
        Ok(Found::new(Content::Tour(order), understood))
    })
}

/// Where a tour is wanted, a list of the instance's own places is one, such as a route that was saved as GPX.
pub(crate) fn through_places(list: &Problem, context: &Context) -> Option<Found> {
    /// Finer than any file of places, and coarser than a longitude's rounding when it is turned by 360 degrees.
    const GRID: f64 = 1e9;
    let instance = context.roster.as_ref().filter(|_| context.expect == Some(FileKind::Tour))?.problem;
    let spots = |problem: &Problem| -> Option<Vec<[i64; 2]>> {
        let on_earth = |all: &[[f64; 2]]| all.iter().map(|&[north, east]| [north, east.rem_euclid(360.0)]).collect();
        let places: Vec<[f64; 2]> = problem.degrees().map(on_earth).or_else(|| problem.positions())?;
        Some(places.iter().map(|place| place.map(|value| (value * GRID).round() as i64)).collect())
    };
    let mut cities: HashMap<[i64; 2], Vec<usize>> = HashMap::new();
    for (city, spot) in spots(instance)?.into_iter().enumerate().rev() {
        cities.entry(spot).or_default().push(city);
    }
    let listed = spots(list).filter(|listed| listed.len() == instance.nodes())?;
    let in_file = |index: usize| list.file_order.get(index).copied().unwrap_or(index);
    let order: Vec<usize> =
        (0..listed.len()).map(|index| cities.get_mut(&listed[in_file(index)])?.pop()).collect::<Option<_>>()?;
    let understood = format!("tour: {} cities by their coordinates", order.len());
    Some(Found::new(Content::Tour(order), understood))
}

/// Each of the instance's cities once, and perhaps the first again.
fn on_roster(stops: &[(usize, &str)], roster: &Roster) -> Result<Vec<usize>> {
    let mut order = stops.iter().map(|&(line, label)| roster.find(line, label)).collect::<Result<Vec<usize>>>()?;
    if order.len() > 1 && order.first() == order.last() {
        order.pop();
    }
    let mut is_visited = vec![false; roster.problem.nodes()];
    for (&city, &(line, label)) in order.iter().zip(stops) {
        if std::mem::replace(&mut is_visited[city], true) {
            return Err(Error::at(
                line,
                format!("the tour visits \"{}\" twice. Keep one visit", crate::error::excerpt(label)),
            ));
        }
    }
    let Some(city) = is_visited.iter().position(|is_visited| !is_visited) else { return Ok(order) };
    let name =
        roster.problem.city_name(city).map_or_else(|| roster.problem.numbering().of(city).to_string(), String::from);
    Err(Error::at(stops.last().map_or(1, |stop| stop.0), format!("the tour leaves out \"{name}\". Add it")))
}

/// A final -1, or a return to the first city, is dropped.
fn counted(mut entries: Vec<(usize, f64)>, declared: Option<(usize, usize)>, format: &str) -> Result<Found> {
    while entries.pop_if(|entry| entry.1 == -1.0).is_some() {}
    if entries.len() > 1 && entries[0].1 == entries[entries.len() - 1].1 {
        entries.pop();
    }
    let nodes = entries.len();
    if let Some((line, declared)) = declared.filter(|&(_, declared)| declared != nodes) {
        return Err(Error::at(line, format!("the tour should have {declared} cities, but {nodes} follow")));
    }
    if nodes < 3 {
        return Err(Error::new(format!("a tour needs at least 3 cities, but there are {nodes}")));
    }
    if nodes > limits::NODES {
        return Err(Error::new(format!("the tour has more than the limit of {} cities", limits::NODES)));
    }
    let numbering = usize::from(entries.iter().all(|entry| entry.1 != 0.0));
    let mut seen = vec![false; nodes];
    let mut order = Vec::with_capacity(nodes);
    for (line, value) in entries {
        let number = node_number(line, value)?;
        let Some(seen) = seen.get_mut(number - numbering) else {
            return Err(Error::at(
                line,
                format!("city {number} cannot be in a tour of {nodes} cities counted from {numbering}"),
            ));
        };
        if std::mem::replace(seen, true) {
            return Err(Error::at(line, format!("the tour visits city {number} twice")));
        }
        order.push(number - numbering);
    }
    let understood = format!("{format}: {nodes} cities {}", Numbering::From(numbering).describe(nodes));
    Ok(Found::new(Content::Tour(order), understood))
}
