//! After any reader: signs that the file holds another problem than the one that was read. Each is a warning.

use crate::context::Context;
use crate::number::short;
use crate::observed::{LEAST_BARRIER, MOST_PARTS, Observed, Plane};
use crate::obstacle::{city_label, obstacle};
use crate::{Problem, Question};
use domino_model::distances::Distances;
use std::collections::HashSet;

pub(crate) fn check(problem: &Problem, context: &mut Context) {
    let observed = std::mem::take(&mut context.observed);
    let lengths = Lengths::of(problem);
    check_diagonal(&observed, lengths.longest, context);
    check_lengths(problem, &observed, &lengths, context);
    check_plane(problem, &observed, context);
    check_names(problem, context);
    if let Some(cell) = observed.may_be_thousands.filter(|_| lengths.longest >= 100.0 && lengths.longest.fract() == 0.0)
    {
        context.questions.push(Question::about_thousands());
        context.doubt(
            Question::POINT,
            format!("the point in {cell} was read as a decimal mark, but may separate thousands"),
        );
    }
    if let Some(column) = &observed.qualifier {
        context.warn(format!("{column} was not used: all rows count in one unit, and in the same directions"));
    }
    if let Some(layout) = observed.rival {
        context.doubt(Question::LAYOUT, format!("the rows could also be {layout}"));
    }
    if observed.may_be_one_way {
        context
            .doubt(Question::DIRECTION, "each row was taken to hold both ways, but the rows could lead one way".into());
    }
    if let Some(tables) = observed.several_tables {
        context.doubt(Question::TABLE, format!("{tables}; they were read as one"));
    }
    if let Some(groups) = observed.groups {
        context.doubt(Question::GROUP, format!("{groups}; one tour visits them all"));
    }
    if !observed.hidden_rows.is_empty() {
        let lines = context.places(&observed.hidden_rows, MOST_PARTS);
        context.doubt(Question::ROWS, format!("{lines}: hidden in the sheet, and read all the same"));
    }
    if let Some(obstacle) = (lengths.has_gaps && !context.may_revisit).then(|| obstacle(problem, false)).flatten() {
        context.warn(format!("there is no round trip: {obstacle}"));
    }
}

/// What stands out among listed distances. The pairs are the first with such a length.
#[derive(Default)]
struct Lengths {
    longest: f64,
    has_gaps: bool,
    zero: Option<[usize; 2]>,
    minus_one: Option<[usize; 2]>,
    other_negative: Option<[usize; 2]>,
}

impl Lengths {
    fn of(problem: &Problem) -> Self {
        let mut found = Self { has_gaps: problem.listed_edges().is_some(), ..Self::default() };
        let mut note = |pair: [usize; 2], length: f64| match length {
            f64::INFINITY => found.has_gaps = true,
            0.0 => found.zero = found.zero.or(Some(pair)),
            -1.0 => found.minus_one = found.minus_one.or(Some(pair)),
            ..0.0 => found.other_negative = found.other_negative.or(Some(pair)),
            _ => found.longest = found.longest.max(length),
        };
        for from in 0..problem.nodes() {
            match problem.distances() {
                Distances::Computed(..) | Distances::Amended { .. } => break,
                Distances::Sparse { arcs, .. } => {
                    for &(to, length) in &arcs[from] {
                        note([from, to], length);
                    }
                }
                Distances::Triangle(_) => {
                    for to in 0..from {
                        note([to, from], problem.distance(from, to));
                    }
                }
                Distances::Square(rows) => {
                    for to in (0..rows.len()).filter(|&to| to != from) {
                        note([from, to], rows[from][to]);
                    }
                }
            }
        }
        found
    }
}

/// Similarities have 1 there, and a table from some places to others has ordinary distances.
fn check_diagonal(observed: &Observed, longest: f64, context: &mut Context) {
    let is_unused = |value: f64| value == 0.0 || value == -1.0 || value >= longest.max(LEAST_BARRIER);
    let odd = observed.diagonal.iter().find(|entry| !is_unused(entry.1) && Some(Some(entry.1)) != context.missing);
    if let Some(&(line, value)) = odd {
        let warning = format!(
            "the diagonal has {}, where the distance from a city to itself is 0. It was not used; are these distances, \
             and are the rows the same places as the columns?",
            short(value)
        );
        // Numbers in memory have no lines.
        if line == 0 { context.warn(warning) } else { context.warn_at(line, warning) }
    }
}

fn check_lengths(problem: &Problem, observed: &Observed, lengths: &Lengths, context: &mut Context) {
    let describe = |[from, to]: [usize; 2]| {
        let (length, from, to) =
            (short(problem.distance(from, to)), city_label(problem, from), city_label(problem, to));
        format!("the distance from {from} to {to} is {length}")
    };
    let minus_one = lengths.minus_one.filter(|_| lengths.other_negative.is_none());
    let zero = lengths.zero.filter(|_| observed.may_mark_gaps);
    let is_road = observed.is_road || problem.unit().is_some_and(|unit| unit.is_ascii() && unit != "$");
    for (pair, mark) in [(zero, 0.0), (minus_one.filter(|_| observed.may_mark_gaps || is_road), -1.0)] {
        if let Some(pair) = pair.filter(|_| context.missing.is_none()) {
            context.questions.push(Question::about_no_way(mark, false));
            let warning = format!("{}, and counts as that; where there is no way, write inf", describe(pair));
            context.doubt(Question::NO_WAY, warning);
        }
    }
    let negative = lengths.other_negative.or(minus_one.filter(|_| context.missing.is_some()));
    if let Some(pair) = negative.filter(|_| is_road) {
        context.warn(format!("{}, but no road has a negative length. It counts as given; correct it", describe(pair)));
    }
}

fn check_plane(problem: &Problem, observed: &Observed, context: &mut Context) {
    let (Some(plane), Distances::Computed(_, places), None) = (observed.plane, problem.distances(), problem.degrees())
    else {
        return;
    };
    let is_place_name = |name: &String| name.chars().count() > 2 && !name.contains(char::is_numeric);
    let are_named = !problem.city_names.is_empty() && problem.city_names.iter().all(is_place_name);
    if !look_like_degrees(places, plane, are_named) {
        if let Some(columns) = &observed.unknown_headings {
            context.doubt(Question::COORDINATES, format!("{columns} were read as x and y in the plane"));
        }
    } else if plane == Plane::Tsplib {
        context.warn(
            "the coordinates look like degrees, but EDGE_WEIGHT_TYPE puts them in the plane; GEOM is for the Earth",
        );
    } else {
        let warning =
            "the coordinates look like degrees of latitude and longitude, but were read as x and y in the plane";
        context.doubt(Question::COORDINATES, warning.into());
    }
}

/// Fractions in the range of degrees. Made-up cities fill the unit square, or another at or around the origin, and
/// that outweighs the look if the file says that they lie in the plane, and gives them no real names.
fn look_like_degrees(places: &[[f64; 3]], plane: Plane, are_named: bool) -> bool {
    let range = |axis: usize| {
        let values = places.iter().map(|place| place[axis]);
        (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max))
    };
    let [(left, right), (bottom, top)] = [0, 1].map(range);
    let [width, height] = [left.abs().max(right.abs()), bottom.abs().max(top.abs())];
    let fractions = places.iter().flat_map(|place| &place[..2]).filter(|&value| (2.0 * value).fract() != 0.0).count();
    let extent = (right - left).max(top - bottom);
    let is_square = (left - bottom).abs().max((right - top).abs()) <= 0.4 * extent;
    let is_made_up = is_square && left.min(bottom) <= 0.3 * extent;
    let most_longitude = if are_named { 360.0 } else { 180.0 };
    (width.min(height) <= 90.0 && width.max(height) <= most_longitude && width.max(height) > 1.0)
        && (range(2) == (0.0, 0.0) && 2 * fractions >= places.len())
        && (plane == Plane::Guessed || are_named || !is_made_up)
}

/// Rows such as `Aachen-Bonn,91,65` are legs, if the same words stand on both sides of the mark.
fn check_names(problem: &Problem, context: &mut Context) {
    let names = &problem.city_names;
    let are_pairs = |mark: &&str| {
        let ends: Option<Vec<_>> = names.iter().map(|name| name.split_once(mark)).collect();
        let (from, to): (HashSet<_>, HashSet<_>) =
            ends.into_iter().flatten().map(|(u, v)| (u.trim(), v.trim())).unzip();
        names.len() > 2 && 3 * from.intersection(&to).count() >= from.union(&to).count().max(1)
    };
    if matches!(problem.distances(), Distances::Computed(..)) && ["->", "→", "–", "-", " to "].iter().any(are_pairs)
    {
        let advice = "if each row is a leg, give its two ends columns of their own, called from and to";
        context.warn(format!(
            "names such as {} join places in pairs, but were read as places; {advice}",
            city_label(problem, 0)
        ));
    }
}
