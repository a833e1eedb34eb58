//! Checks on listed distances, and full matrices of them.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::number::{short, within_magnitude};
use crate::problem::{ONLY_FOR_SOLVING, new_problem};
use crate::{Numbering, Problem, Question, limits};
use domino_model::distances::Distances;

/// Fractions that were computed twice may differ by this much, relative to their size.
const LAST_DIGITS: f64 = 1e-12;

/// No distance is so large, but the largest 64-bit integer is, and programs write that for infinity.
pub(crate) const LEAST_SENTINEL: f64 = 1e18;

/// The numbers that stand for a missing edge in one table.
pub(crate) struct NoWay(Option<f64>);

impl NoWay {
    /// From the lines and the values off the diagonal. A table that has -1 all along its diagonal means no way by it.
    pub fn new(entries: impl Iterator<Item = (usize, f64)>, context: &mut Context) -> Self {
        let (mut sentinel, mut has_minus_one, mut has_other_negatives) = (None, false, false);
        for (line, value) in entries {
            sentinel = sentinel.or((LEAST_SENTINEL..f64::INFINITY).contains(&value).then_some((line, value)));
            has_minus_one |= value == -1.0;
            has_other_negatives |= value < 0.0 && value != -1.0;
        }
        if let Some((line, value)) = sentinel {
            context.warn_at(line, format!("{} is too large for a distance, and was read as no way", short(value)));
        }
        let diagonal = &context.observed.diagonal;
        let is_marked = !diagonal.is_empty() && diagonal.iter().all(|entry| entry.1 == -1.0);
        let mark = context.missing.unwrap_or((is_marked && has_minus_one && !has_other_negatives).then_some(-1.0));
        context.questions.extend(mark.map(|mark| Question::about_no_way(mark, true)));
        if mark.is_some() && context.missing.is_none() {
            context.doubt(Question::NO_WAY, "-1 stands on the diagonal, so it was read as no way elsewhere too".into());
        }
        Self(mark)
    }

    /// NaN is an empty cell.
    pub fn length(&self, value: f64) -> f64 {
        if value.is_nan() || value >= LEAST_SENTINEL || Some(value) == self.0 { f64::INFINITY } else { value }
    }
}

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
            .map_err(|error| Error { cause: format!("{}. Where there is no way, write inf", error.cause), ..error })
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

/// Whether a square has zeros all over one side of its diagonal, but not the other.
pub(crate) fn has_one_triangle_of_zeros(nodes: usize, entry: impl Fn(usize, usize) -> f64) -> bool {
    let pairs = || (0..nodes).flat_map(|u| (0..u).map(move |v| (u, v)));
    pairs().all(|(u, v)| entry(u, v) == 0.0) != pairs().all(|(u, v)| entry(v, u) == 0.0)
}
