//! Checks on listed distances, and full matrices of them.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::number::{short, within_magnitude};
use crate::problem::{ONLY_FOR_SOLVING, new_problem};
use crate::{Numbering, Problem, limits};
use domino_model::distances::Distances;

/// Fractions that were computed twice may differ by this much, relative to their size.
const LAST_DIGITS: f64 = 1e-12;

/// `line` is asked only for a message, since finding a line may cost a search.
pub(crate) fn checked_distance(line: impl Fn() -> usize, length: f64, context: &mut Context) -> Result<f64> {
    if length < 0.0 || length == f64::INFINITY {
        let fault = if length < 0.0 { "is negative" } else { "stands for a missing edge" };
        let cause = || format!("the distance {} {fault}. {ONLY_FOR_SOLVING}", short(length));
        context.caveats.is_not_plain(|| Error::at(line(), cause()));
    }
    if length == f64::INFINITY || length.abs() <= limits::MAGNITUDE {
        Ok(length)
    } else {
        within_magnitude(line(), length)
    }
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
         {ONLY_FOR_SOLVING}, as distances that lead one way"
    );
    Error::at(line, cause)
}

/// `entry` and `line` tell of a row and a column; they are not asked for the diagonal.
pub(crate) fn full_matrix(
    nodes: usize,
    numbering: Numbering,
    entry: impl Fn(usize, usize) -> f64,
    line: impl Fn(usize, usize) -> usize,
    mut is_directed: bool,
    context: &mut Context,
) -> Result<Problem> {
    let mut triangle = Vec::new();
    for row in 0..nodes {
        for column in 0..row {
            let there = checked_distance(|| line(row, column), entry(row, column), context)?;
            let back = checked_distance(|| line(column, row), entry(column, row), context)?;
            if !are_alike(there, back) {
                let cities = [row, column].map(|city| numbering.of(city));
                context.caveats.is_not_plain(|| not_symmetric(line(row, column), cities, there, back));
                is_directed = true;
            }
            triangle.push(there.min(back));
        }
    }
    let distances = if is_directed {
        let row = |from: usize| (0..nodes).map(|to| if from == to { 0.0 } else { entry(from, to) }).collect();
        Distances::Square((0..nodes).map(row).collect())
    } else {
        Distances::Triangle(triangle)
    };
    new_problem(nodes, numbering, distances)
}
