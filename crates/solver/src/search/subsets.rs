//! For a few stops: dynamic programming over subsets, once branch and cut has had about as much time as that takes.
//!
//! Most small instances are closed long before, and get a proof that is quicker to check and shows the cuts.

use super::Search;
use crate::incumbent::Incumbent;
use crate::{Activity, Cuts, Watch};
use domino_model::Graph;
use domino_proof::{Grid, Proof, Subsets, WIDER_PROOF_FORMAT, shortest_by_subsets};

/// In the units of [`crate::relaxation::Relaxation::work_of`]: what branch and cut gets anyway, and how many steps of
/// the dynamic programme make one more.
const LEAST_WORK: u64 = 10_000;
const STEPS_PER_WORK: u64 = 2_000;

/// What the search has proved of all tours.
#[derive(Clone, Copy)]
pub(super) struct Settled {
    subsets: Subsets,
    pub bound: f64,
}

/// The other choices of cuts are there to measure what those are worth.
pub(super) fn apply(graph: &Graph, cuts: Cuts) -> bool {
    graph.stops() <= Subsets::MOST_STOPS && cuts == Cuts::All
}

impl Search {
    /// Also where rounding has defeated the LP solver.
    pub(super) fn are_subsets_due(&self) -> bool {
        let stops = self.graph().stops() as u64;
        let has_failed = self.tree.open_count() == 0 && self.tree.bound() < self.incumbent.target();
        (apply(self.graph(), self.settings.cuts) && self.settled.is_none() && !self.is_within_gap())
            && (has_failed
                || (!self.is_over() && self.work_done >= LEAST_WORK + (stops.pow(2) << stops) / STEPS_PER_WORK))
    }

    /// Without the memory for it, nothing changes.
    pub(super) fn settle_by_subsets(&mut self, watch: &dyn Watch) {
        let (started, bound_before) = (watch.seconds(), self.tree.bound());
        self.work_done = 0;
        // The units suit the best tour so far, and a far shorter one may need finer ones.
        loop {
            let subsets = self.suitable_units();
            let Ok(Some(shortest)) = shortest_by_subsets(self.graph(), subsets, &|| watch.should_stop()) else { break };
            let tour = shortest.tour.map(|order| Incumbent::new(&self.neighbour_graph, order));
            let is_better = tour.is_some_and(|tour| self.incumbent.offer(tour));
            if shortest.bound >= self.incumbent.target() {
                self.settled = Some(Settled { subsets, bound: shortest.bound });
                self.ledger.credit(Activity::Subsets, shortest.bound - bound_before);
            }
            if self.settled.is_some() || !is_better {
                break;
            }
        }
        self.ledger.book(Activity::Subsets, started, watch);
    }

    /// So fine that rounding hardly matters, while the legs of any tour that could be the best fit into 96 bits.
    fn suitable_units(&self) -> Subsets {
        const MORE_BITS: i32 = 30;
        let (graph, nodes) = (self.graph(), self.graph().nodes());
        let lengths =
            (0..nodes).flat_map(|u| (0..u).map(move |v| graph.length(u, v))).filter(|length| length.is_finite());
        let size = match self.incumbent.measure {
            Some(measure) => lengths.fold(measure.size, |size, length| size.max(-length)),
            None => lengths.map(f64::abs).fold(0.0, f64::max),
        };
        Subsets { exponent: (Grid::for_size(size).exponent() - MORE_BITS).max(*Grid::EXPONENTS.start()) }
    }
}

impl Settled {
    /// Without its claims.
    pub fn proof(self, graph: &Graph) -> Proof {
        Proof { format: WIDER_PROOF_FORMAT.into(), subsets: Some(self.subsets), ..Proof::empty(graph) }
    }
}
