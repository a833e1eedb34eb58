//! Trying out branches on copies of the LP.

use super::Relaxation;
use super::rows::Role;
use crate::lp::{Limits, Status};
use domino_proof::{Inequality, ShouldStop};
use std::sync::Arc;

/// The relaxation with a free row for each candidate set, solved. Dropping it removes those rows.
pub(crate) struct Prober<'a> {
    relaxation: &'a mut Relaxation,
    first_row: usize,
}

impl Relaxation {
    pub fn prober(&mut self, sets: &[Arc<Inequality>], should_stop: ShouldStop) -> Prober<'_> {
        /// New factors can show a few small infeasibilities.
        const MOST_PIVOTS: usize = 100;
        let first_row = self.rows.len();
        self.add_rows(sets.iter().map(|set| (set.clone(), Role::Candidate)).collect());
        self.lp.solve(Limits { pivots: MOST_PIVOTS, cutoff: f64::INFINITY, should_stop });
        Prober { relaxation: self, first_row }
    }
}

impl Prober<'_> {
    /// A low estimate of one side's bound, at most `cutoff`, and the work that it took. Once stopped, it means nothing.
    pub fn probe(&self, set: usize, is_tight: bool, limits: Limits) -> (f64, usize) {
        let relaxation = &*self.relaxation;
        // On a huge LP even the copies take time.
        if (limits.should_stop)() {
            return (limits.cutoff, 0);
        }
        let row = self.first_row + set;
        let mut lp = relaxation.lp.clone();
        lp.set_row_bounds(relaxation.graph.nodes() + row, relaxation.rows[row].bounds(Role::Branch { is_tight }));
        let (status, pivots) = lp.solve(relaxation.in_costs(limits));
        let estimate = match status {
            Status::Infeasible | Status::CutOff => limits.cutoff,
            Status::Optimal | Status::Unfinished => relaxation.as_length(lp.objective()).min(limits.cutoff),
        };
        (estimate, relaxation.work_of(pivots))
    }
}

impl Drop for Prober<'_> {
    fn drop(&mut self) {
        self.relaxation.remove_rows(|row| row.role == Role::Candidate);
    }
}
