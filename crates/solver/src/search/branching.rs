//! Strong branching: many candidate sets get a few pivots on each side, and the best of them get more.

use super::candidates::{Candidate, Counts, candidates};
use super::pseudocosts::{Trial, score};
use super::subproblem_solver::Context;
use crate::relaxation::Relaxation;
use domino_proof::Inequality;
use domino_separator::Point;
use std::sync::Arc;

struct Plan {
    counts: Counts,
    /// The pivots on each side, for all candidates.
    first_pivots: usize,
    /// How many candidates are tried again, and with how many pivots.
    later_stages: &'static [(usize, usize)],
}

const QUICK: Plan =
    Plan { counts: Counts { known: 12, edges: 4, sets: 4 }, first_pivots: 16, later_stages: &[(3, 50)] };
const THOROUGH: Plan =
    Plan { counts: Counts { known: 12, edges: 18, sets: 34 }, first_pivots: 12, later_stages: &[(12, 60), (3, 300)] };

impl Plan {
    fn stages(&self) -> impl Iterator<Item = (usize, usize)> {
        let Counts { known, edges, sets } = self.counts;
        std::iter::once((known + edges + sets, self.first_pivots)).chain(self.later_stages.iter().copied())
    }

    fn pivots(&self) -> usize {
        self.stages().map(|(count, pivots)| 2 * count * pivots).sum()
    }
}

pub(super) struct Choice {
    pub set: Arc<Inequality>,
    /// For the tight side, and the other.
    pub estimates: [f64; 2],
}

/// What strong branching has found, and taken.
pub(super) struct Probed {
    pub choice: Choice,
    /// Of the choice, as [`score`] has it.
    pub gain: f64,
    pub trials: Vec<Trial>,
    pub work: usize,
}

/// A better choice pays only where subproblems are dear, so it may take a third of the `work` that this one has had.
/// `None` if the point has no fractional edge.
pub(super) fn choose(
    relaxation: &mut Relaxation,
    point: &Point,
    cutoff: f64,
    work: usize,
    context: &Context,
) -> Option<Probed> {
    let plan = if 3 * relaxation.work_of(THOROUGH.pivots()) <= work { THOROUGH } else { QUICK };
    let candidates = candidates(relaxation, point, context.layout, context.pseudocosts, plan.counts);
    let sets: Vec<_> = candidates.iter().map(|candidate| candidate.set.clone()).collect();
    let value = relaxation.value();
    // Without a tour, an infeasible side rises without end.
    let gains = |estimates: [f64; 2]| estimates.map(|estimate| (estimate - value).clamp(0.0, f64::MAX));
    let mut prober = relaxation.prober(&sets, &|| context.watch.should_stop());

    let mut ranked: Vec<(usize, [f64; 2])> = (0..sets.len()).map(|set| (set, [value; 2])).collect();
    let (mut trials, mut work) = (Vec::new(), 0);
    for (count, pivots) in plan.stages() {
        let tried: Vec<usize> = ranked.iter().take(count).map(|&(set, _)| set).collect();
        let (estimates, stage_work) = prober.probe(&tried, pivots, cutoff, context.watch);
        work += stage_work;
        ranked = tried.into_iter().zip(estimates).collect();
        for &(index, estimates) in &ranked {
            let Candidate { set, weight, .. } = &candidates[index];
            trials.push(Trial::new(set.clone(), *weight, gains(estimates)));
        }
        ranked.sort_by(|a, b| score(gains(b.1)).total_cmp(&score(gains(a.1))));
        if ranked.first().is_some_and(|best| best.1.iter().all(|&estimate| estimate >= cutoff)) {
            break;
        }
    }
    let &(best, estimates) = ranked.first()?;
    Some(Probed { choice: Choice { set: sets[best].clone(), estimates }, gain: score(gains(estimates)), trials, work })
}
