//! Checks on listed distances, and full matrices of them.

use crate::distances::Distances;
use crate::error::{Error, Result};
use crate::hints::Context;
use crate::number::{short, within_magnitude};
use crate::{Numbering, Problem};

/// Ends the refusal of what only a [`Problem`] can hold.
pub(crate) const ONLY_FOR_SOLVING: &str = "Only `domino solve` takes such an instance";

/// Fractions that were computed twice may differ by this much, relative to their size.
const LAST_DIGITS: f64 = 1e-12;

pub(crate) fn checked_distance(line: usize, length: f64, context: &Context) -> Result<f64> {
    if length < 0.0 && !context.takes_any_problem {
        return Err(Error::at(line, format!("the distance {} is negative. {ONLY_FOR_SOLVING}", short(length))));
    }
    if length == f64::INFINITY { Ok(length) } else { within_magnitude(line, length) }
}

/// Whether two distances are the same but for rounding. The lesser then stands for both, which keeps bounds valid.
pub(crate) fn are_alike(there: f64, back: f64) -> bool {
    there == back
        || ((there != there.trunc() || back != back.trunc())
            && (there - back).abs() <= LAST_DIGITS * there.abs().min(back.abs()))
}

pub(crate) fn not_symmetric(line: usize, [u, v]: [impl std::fmt::Display; 2], there: f64, back: f64) -> Error {
    let cause = format!(
        "the distances are not symmetric: from city {u} to {v} it is {there}, but from {v} to {u} it is {back}. \
         {ONLY_FOR_SOLVING}"
    );
    Error::at(line, cause)
}

/// `entry` gives the line and the value at a row and a column; it is not asked for the diagonal.
pub(crate) fn full_matrix(
    nodes: usize,
    numbering: Numbering,
    entry: impl Fn(usize, usize) -> (usize, f64),
    mut is_directed: bool,
    context: &Context,
) -> Result<Problem> {
    let mut triangle = Vec::new();
    for row in 0..nodes {
        for column in 0..row {
            let (line, there) = entry(row, column);
            let (other_line, back) = entry(column, row);
            checked_distance(line, there, context)?;
            checked_distance(other_line, back, context)?;
            if !are_alike(there, back) {
                if !context.takes_any_problem {
                    return Err(not_symmetric(line, [numbering.of(row), numbering.of(column)], there, back));
                }
                is_directed = true;
            }
            triangle.push(there.min(back));
        }
    }
    let distances = if is_directed {
        let row = |from: usize| (0..nodes).map(|to| if from == to { 0.0 } else { entry(from, to).1 }).collect();
        Distances::Square((0..nodes).map(row).collect())
    } else {
        Distances::Triangle(triangle)
    };
    Problem::new(nodes, numbering, distances)
}
