//! Exact separation of subtour constraints.

use super::{CutSource, Found, Query};

pub(crate) struct Subtours;

impl Subtours {
    /// The solves after which a slack row goes, while only subtour constraints are added. Rows stay for good once
    /// passes get many, so that the loop must end.
    pub fn row_age(pass: usize) -> usize {
        const FIRST_AGE: usize = 5;
        const PASSES_PER_SOLVE_OF_AGE: usize = 20;
        FIRST_AGE + pass / PASSES_PER_SOLVE_OF_AGE
    }
}

impl CutSource for Subtours {
    fn find(&self, query: Query) -> Vec<Found> {
        let mut options = query.options();
        options.max_cuts = query.point.nodes();
        options.min_violation = 0.0;
        domino_separator::separate_subtours(query.point, &options).into_iter().map(Found::from).collect()
    }
}
