//! Changing the places of a problem, for the page. All other places keep their names.

use crate::error::{Error, Result, excerpt};
use crate::problem::new_problem;
use crate::{Hint, Layout, Numbering, Problem, limits, read_problem};
use domino_model::distances::Distances;
use domino_model::metric::Metric;

const LISTED: &str = "these distances come from a table, so places can only be renamed and removed";

/// A latitude and a longitude, or else x and y, for each place. `None` unless the distances follow from those.
pub fn coordinates(problem: &Problem) -> Option<Vec<[f64; 2]>> {
    let (metric, places) = problem.distances().rule().filter(|_| !problem.distances().has_strokes())?;
    if metric.is_geographic() {
        return problem.degrees.clone();
    }
    places.iter().map(|&[x, y, z]| (z == 0.0).then_some([x, y])).collect()
}

/// Neither required nor forbidden. Listed distances do not keep the length of a forbidden leg, and strokes stay.
pub fn with_free_leg(problem: &Problem, free: [usize; 2]) -> Problem {
    let is_it = |leg: &[usize; 2]| problem.distances().is_same_leg(*leg, free);
    let mut freed = problem.clone();
    freed.required_edges.retain(|leg| !is_it(leg) || problem.distances().is_stroke(free));
    if let Distances::Amended { metric, places, mut missing, has_strokes } = problem.distances().clone() {
        missing.retain(|leg| !is_it(leg));
        freed.replace_distances(if missing.is_empty() && !has_strokes {
            Distances::Computed(metric, places)
        } else {
            Distances::Amended { metric, places, missing, has_strokes }
        });
    }
    freed
}

pub fn renamed(problem: &Problem, city: usize, name: &str) -> Result<Problem> {
    let mut problem = problem.clone();
    problem.city_names.resize(problem.nodes(), String::new());
    *problem.city_names.get_mut(city).ok_or_else(no_such_place)? = excerpt(name);
    Ok(problem)
}

pub fn moved(problem: &Problem, city: usize, to: [f64; 2]) -> Result<Problem> {
    let mut places = coordinates(problem).ok_or(Error::new(LISTED))?;
    *places.get_mut(city).ok_or_else(no_such_place)? = to;
    let moved = at_places(problem, problem.numbering.clone(), places)?;
    Ok(with_labels(moved, problem, problem.city_names.clone()))
}

/// They get the next numbers.
pub fn with_added(problem: &Problem, added: &[(String, [f64; 2])]) -> Result<Problem> {
    let mut places = coordinates(problem).ok_or(Error::new(LISTED))?;
    places.extend(added.iter().map(|(_, place)| place));
    let mut numbers: Vec<usize> = (0..problem.nodes()).map(|city| problem.numbering.of(city)).collect();
    let last = numbers.iter().copied().max().unwrap_or(0);
    numbers.extend((1..=added.len()).map(|step| last.saturating_add(step)));
    let mut names = problem.city_names.clone();
    names.resize(problem.nodes(), String::new());
    names.extend(added.iter().map(|(name, _)| excerpt(name)));
    Ok(with_labels(at_places(problem, Numbering::of_ids(numbers), places)?, problem, names))
}

/// The places after it move up by one index. They keep their numbers, unless all have names and the numbers only count.
pub fn without(problem: &Problem, city: usize) -> Result<Problem> {
    if city >= problem.nodes() {
        return Err(no_such_place());
    }
    if problem.nodes() == 1 {
        return Err(Error::new("this is the last place. To be rid of the list, delete it from your work"));
    }
    if problem.distances().has_strokes() {
        return Err(Error::new("this is one end of a stroke. To be rid of the stroke, delete its row from the file"));
    }
    let kept: Vec<usize> = (0..problem.nodes()).filter(|&other| other != city).collect();
    let are_named = kept.iter().all(|&other| problem.city_name(other).is_some());
    let numbering = match problem.numbering {
        Numbering::From(first) if are_named => Numbering::From(first),
        _ => Numbering::of_ids(kept.iter().map(|&other| problem.numbering.of(other)).collect()),
    };
    let mut smaller = new_problem(kept.len(), numbering, distances_without(problem, city, &kept))?;
    smaller.degrees = problem.degrees.as_deref().map(|all| all_but(all, city));
    smaller.display = problem.display.as_deref().map(|all| all_but(all, city));
    let mut smaller = with_labels(smaller, problem, all_but(&problem.city_names, city));
    smaller.required_edges.retain(|edge| !edge.contains(&city));
    for end in smaller.required_edges.iter_mut().flatten() {
        *end -= usize::from(*end > city);
    }
    Ok(smaller)
}

/// More places for a problem.
pub struct Rows {
    pub places: Vec<(String, [f64; 2])>,
    /// Whether they have no header, and were read with the longitude first.
    pub are_swapped: bool,
}

/// Without a header, x is first. So is the latitude, unless the other order puts the rows far nearer to the places.
pub fn read_rows(problem: &Problem, text: &str) -> Result<Rows> {
    let known = coordinates(problem).ok_or(Error::new(LISTED))?;
    let is_on_earth = problem.degrees.is_some();
    let read = |hints: &[Hint]| read_problem("the added rows", text.as_bytes(), hints).map(|read| read.problem);
    let (rows, is_bare) = match read(&[]) {
        Ok(rows) if rows.degrees.is_some() || (!is_on_earth && coordinates(&rows).is_some()) => (rows, false),
        _ => (read(&[Hint::Layout(Layout::Xy), Hint::Header(false)])?, true),
    };
    let places = coordinates(&rows).filter(|_| is_bare || rows.degrees.is_some() == is_on_earth);
    let mut places =
        places.ok_or(Error::new("the added rows do not have the same kind of coordinates as these places"))?;
    let are_swapped = is_bare && is_on_earth && has_longitude_first(&places, &known);
    if are_swapped {
        places = places.into_iter().map(|[east, north]| [north, east]).collect();
    }
    let name = |city: usize| rows.city_name(city).unwrap_or_default().to_owned();
    Ok(Rows { places: (0..rows.nodes()).map(name).zip(places).collect(), are_swapped })
}

fn has_longitude_first(rows: &[[f64; 2]], known: &[[f64; 2]]) -> bool {
    /// Enough to tell where a list lies.
    const MOST_COMPARED: usize = 200;
    const TIMES_NEARER: f64 = 10.0;
    let remoteness = |north: usize| -> f64 {
        let apart =
            |row: &[f64; 2], place: &[f64; 2]| (row[north] - place[0]).abs() + (row[1 - north] - place[1]).abs();
        let nearest = |row| known.iter().map(|place| apart(row, place)).fold(f64::INFINITY, f64::min);
        rows.iter().take(MOST_COMPARED).map(nearest).sum()
    };
    rows.iter().all(|row| row[1].abs() <= 90.0) && TIMES_NEARER * remoteness(1) < remoteness(0)
}

fn no_such_place() -> Error {
    Error::new("there is no such place")
}

fn all_but<T: Clone>(all: &[T], index: usize) -> Vec<T> {
    all.iter().enumerate().filter(|(own, _)| *own != index).map(|(_, item)| item.clone()).collect()
}

/// The problem must have no strokes.
fn distances_without(problem: &Problem, city: usize, kept: &[usize]) -> Distances {
    match problem.distances() {
        Distances::Computed(metric, places) => Distances::Computed(*metric, all_but(places, city)),
        Distances::Amended { metric, places, missing, .. } => {
            let mut distances = Distances::Computed(*metric, all_but(places, city));
            for leg in missing.iter().filter(|leg| !leg.contains(&city)) {
                distances.remove(leg.map(|end| end - usize::from(end > city)));
            }
            distances
        }
        Distances::Square(rows) => Distances::Square(kept.iter().map(|&from| all_but(&rows[from], city)).collect()),
        Distances::Triangle(_) => Distances::triangle(kept.len(), |u, v| problem.distance(kept[u], kept[v])),
        Distances::Sparse { arcs, is_directed } => {
            let renumbered = |&(to, length): &(usize, f64)| (to != city).then(|| (to - usize::from(to > city), length));
            let arcs = kept.iter().map(|&from| arcs[from].iter().filter_map(renumbered).collect()).collect();
            Distances::Sparse { arcs, is_directed: *is_directed }
        }
    }
}

/// A problem with the same rule for distances.
fn at_places(problem: &Problem, numbering: Numbering, places: Vec<[f64; 2]>) -> Result<Problem> {
    let (metric, _) = problem.distances().rule().ok_or(Error::new(LISTED))?;
    if !places.iter().flatten().all(|coordinate| coordinate.abs() <= limits::MAGNITUDE) {
        return Err(Error::new("a coordinate must be a number, and no larger than 10¹⁵"));
    }
    if metric == Metric::GreatCircle && places.iter().any(|place| place[0].abs() > 90.0) {
        return Err(Error::new("a latitude must lie between -90 and 90"));
    }
    let prepared = places.iter().map(|&[first, second]| metric.prepare_decimal([first, second, 0.0])).collect();
    let mut placed = new_problem(places.len(), numbering, Distances::Computed(metric, prepared))?;
    placed.remove_edges(problem.distances().missing());
    placed.degrees = metric.is_geographic().then_some(places);
    Ok(placed)
}

fn with_labels(mut problem: Problem, original: &Problem, names: Vec<String>) -> Problem {
    problem.name.clone_from(&original.name);
    problem.unit = original.unit;
    problem.required_edges.clone_from(&original.required_edges);
    if names.iter().any(|name| !name.is_empty()) {
        problem.city_names = names;
    }
    problem
}
