//! How the page shows lengths.

use domino_formats::Problem;
use domino_solver::Search;
use domino_tasks::Lengths;

/// Of a whole route's length, if that is fractional. They give a day's drive to the metre.
const DIGITS: i32 = 6;

pub(super) fn lengths(problem: &Problem, total: f64) -> Lengths {
    Lengths::new(problem, total, DIGITS)
}

pub(super) fn lengths_of(search: &Search) -> Lengths {
    let progress = search.progress();
    lengths(search.graph().problem(), progress.tour_length.or(progress.bound).unwrap_or(0.0))
}
