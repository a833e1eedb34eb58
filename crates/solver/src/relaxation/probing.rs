//! Trying out branches on copies of the LP.

use super::Relaxation;
use super::rows::Role;
use crate::lp::{Limits, Lp, Status};
use domino_jobs::Job;
use domino_model::ShouldStop;
use domino_proof::Inequality;
use domino_separator::Monitor;
use domino_separator::internals::run_job;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// The relaxation with a free row for each candidate set. Dropping it removes those rows.
pub(crate) struct Prober<'a> {
    relaxation: &'a mut Relaxation,
    first_row: usize,
    probes: Probes,
}

/// Each part bounds one row of the LP.
#[derive(Serialize, Deserialize)]
pub(crate) struct Probes {
    /// Without factors, which are large. Every machine makes the same ones from it.
    unsolved: Lp,
    #[serde(skip)]
    solved: OnceLock<Lp>,
    rows: Vec<(usize, [f64; 2])>,
    pivots: usize,
    cutoff: f64,
}

impl Job for Probes {
    const NAME: &'static str = "strong branching";
    type Setting = ();
    /// The objective unless it has passed the cutoff, and the pivots.
    type Answer = (Option<f64>, usize);

    fn parts(&self) -> usize {
        self.rows.len()
    }

    fn runner(&self, (): &()) -> impl FnMut(usize, ShouldStop) -> Self::Answer {
        |part, should_stop| {
            // On a huge LP even the copies take time.
            if should_stop() {
                return (None, 0);
            }
            let mut lp = self.solved.get_or_init(|| solved(self.unsolved.clone(), &|| false)).clone();
            let (row, bounds) = self.rows[part];
            lp.set_row_bounds(row, bounds);
            let (status, pivots) = lp.solve(Limits { pivots: self.pivots, cutoff: self.cutoff, should_stop });
            (matches!(status, Status::Optimal | Status::Unfinished).then(|| lp.objective()), pivots)
        }
    }
}

fn solved(mut lp: Lp, should_stop: ShouldStop) -> Lp {
    /// New factors can show a few small infeasibilities.
    const MOST_PIVOTS: usize = 100;
    lp.solve(Limits { pivots: MOST_PIVOTS, cutoff: f64::INFINITY, should_stop });
    lp
}

impl Relaxation {
    pub fn prober(&mut self, sets: &[Arc<Inequality>], should_stop: ShouldStop) -> Prober<'_> {
        let first_row = self.rows.len();
        self.add_rows(sets.iter().map(|set| (set.clone(), Role::Candidate)).collect());
        let unsolved = self.lp.clone();
        self.lp = solved(unsolved.clone(), should_stop);
        let probes = Probes { unsolved, solved: self.lp.clone().into(), rows: Vec::new(), pivots: 0, cutoff: 0.0 };
        Prober { relaxation: self, first_row, probes }
    }
}

impl Prober<'_> {
    /// For each set, low estimates of its tight side's bound and the other's, at most `cutoff`; and the work that they
    /// took. Once stopped, they mean nothing.
    pub fn probe(
        &mut self,
        sets: &[usize],
        pivots: usize,
        cutoff: f64,
        monitor: &dyn Monitor,
    ) -> (Vec<[f64; 2]>, usize) {
        let relaxation = &*self.relaxation;
        let sides = |&set: &usize| {
            let row = self.first_row + set;
            let bounds = |is_tight| relaxation.rows[row].bounds(Role::Branch { is_tight });
            [true, false].map(|is_tight| (relaxation.graph.nodes() + row, bounds(is_tight)))
        };
        self.probes.rows = sets.iter().flat_map(sides).collect();
        self.probes.pivots = pivots;
        self.probes.cutoff = relaxation.as_cost(cutoff);

        let answers = run_job(&self.probes, &(), monitor);
        let estimate = |(objective, _): (Option<f64>, usize)| {
            objective.map_or(cutoff, |objective| relaxation.as_length(objective).min(cutoff))
        };
        let estimates = answers.as_chunks::<2>().0.iter().map(|sides| sides.map(estimate)).collect();
        (estimates, answers.iter().map(|&(_, pivots)| relaxation.work_of(pivots)).sum())
    }
}

impl Drop for Prober<'_> {
    fn drop(&mut self) {
        self.relaxation.remove_rows(|row| row.role == Role::Candidate);
    }
}
