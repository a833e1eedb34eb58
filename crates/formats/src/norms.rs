//! Distances that the user has chosen for plain coordinates, in any number of dimensions.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::problem::check_matrix_size;
use crate::{Norm, Problem};
use domino_model::distances::Distances;
use domino_model::metric::Metric;

/// Pairs of cities times axes: about a minute's work.
const MOST_DIFFERENCES: f64 = 5e10;

impl Norm {
    /// For up to three axes.
    pub(crate) fn metric(self) -> Metric {
        match self {
            Self::Euclidean => Metric::Unrounded,
            Self::Manhattan => Metric::UnroundedManhattan,
            Self::Chebyshev => Metric::UnroundedMaximum,
        }
    }

    fn distance(self, p: &[f64], q: &[f64]) -> f64 {
        let differences = p.iter().zip(q).map(|(a, b)| (a - b).abs());
        match self {
            Self::Manhattan => differences.sum(),
            Self::Chebyshev => differences.fold(0.0, f64::max),
            Self::Euclidean => match differences.clone().map(|own| own * own).sum::<f64>() {
                // The squares of tiny differences lose digits, or vanish.
                ..1e-300 => differences.fold(0.0, libm::hypot),
                square => square.sqrt(),
            },
        }
    }
}

/// Gives a problem, which was made of the first three axes of these points, the distances over all of them.
pub(crate) fn use_all_axes(problem: &mut Problem, points: &[&[f64]], norm: Norm, context: &mut Context) -> Result<()> {
    let (cities, axes) = (points.len(), points[0].len());
    if axes <= 3 {
        return Ok(());
    }
    check_matrix_size(cities, false, "more than three coordinates")?;
    if (cities as f64).powi(2) / 2.0 * axes as f64 > MOST_DIFFERENCES {
        let cause = format!("{cities} points with {axes} coordinates are too many. Work out their matrix elsewhere");
        return Err(Error::new(cause));
    }
    problem.display = problem.positions();
    problem.replace_distances(Distances::triangle(cities, |u, v| norm.distance(points[u], points[v])));
    context.has_many_axes = true;
    Ok(())
}

/// A norm that the reader had no use for must not be ignored.
pub(crate) fn check_used(problem: &Problem, context: &Context) -> Result<()> {
    let is_used = |norm: &Norm| problem.distances().rule().is_some_and(|(metric, _)| metric == norm.metric());
    match context.norm.filter(|norm| !is_used(norm) && !context.has_many_axes) {
        Some(norm) => Err(Error::new(format!(
            "the {} metric is for plain coordinates, but this has {}",
            norm.name(),
            problem.distances().description()
        ))),
        None => Ok(()),
    }
}
