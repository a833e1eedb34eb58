//! How much a check may cost. A few numbers in a file can stand for a huge set or a huge search, so without a budget
//! a small file could take all memory or many hours.
//!
//! Each allowance is a fixed part, and a part for each number in the proof. `docs/proofs.md` gives them, with what the
//! solver's own proofs need.

use crate::file::{CutSets, Proof, StoredDuals};
use crate::verdict::Fault;
use domino_model::Graph;
use std::sync::atomic::{AtomicU64, Ordering};

pub struct Budget {
    /// Nodes in the sets of all cuts and branches, at eight bytes each.
    pub(crate) members: Allowance,
    /// States in the shortest walks of all local cuts, at some tens of nanoseconds each.
    pub(crate) states: Allowance,
    /// Pairs and sets that pricing looks at, at a nanosecond or two each.
    pub(crate) steps: Allowance,
}

impl Budget {
    pub fn for_proof(graph: &Graph, proof: &Proof) -> Self {
        /// The solver's files hold under one number for each byte of gzip. Repeating a number buys no more work.
        const MOST_NUMBERS_PER_PACKED_BYTE: usize = 2;
        /// Over three gigabytes.
        const MOST_MEMBERS: u64 = 400_000_000;
        let most = proof.packed_bytes.map_or(usize::MAX, |bytes| bytes.saturating_mul(MOST_NUMBERS_PER_PACKED_BYTE));
        let (numbers, nodes) = (numbers_in(proof).min(most) as u64, graph.nodes() as u64);
        Self::new([
            (20_000_000 + (40 + nodes / 16) * numbers).min(MOST_MEMBERS),
            20_000_000 + 100 * numbers,
            2_000_000_000 + (1_000 + 20 * nodes) * numbers + 100 * nodes * nodes,
        ])
    }

    /// For what the solver has made itself, and so has held and priced already.
    pub fn unlimited() -> Self {
        Self::new([u64::MAX; 3])
    }

    fn new([members, states, steps]: [u64; 3]) -> Self {
        let allowance = |most, what| Allowance { most, what, spent: AtomicU64::new(0) };
        Self {
            members: allowance(members, "nodes in sets"),
            states: allowance(states, "states in local cuts"),
            steps: allowance(steps, "steps of pricing"),
        }
    }

    /// For pricing: spends the steps, and says whether to stop.
    pub fn meter(&self, steps: usize) -> bool {
        self.steps.spend(steps).is_err()
    }
}

pub(crate) struct Allowance {
    most: u64,
    what: &'static str,
    spent: AtomicU64,
}

impl Allowance {
    pub fn spend(&self, amount: usize) -> Result<(), Fault> {
        let before = self.spent.fetch_add(amount as u64, Ordering::Relaxed);
        if before.saturating_add(amount as u64) <= self.most { Ok(()) } else { Err(self.fault()) }
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Ordering::Relaxed)
    }

    pub fn fault(&self) -> Fault {
        Fault(format!(
            "its check would take more than the budget of {} {} for a proof of its size",
            self.most, self.what
        ))
    }
}

fn numbers_in(proof: &Proof) -> usize {
    let in_duals = |duals: &StoredDuals| duals.nodes.len() + 2 * duals.cuts.len() + duals.branches.len();
    let in_cut =
        |cut: &CutSets| cut.set_count() + if let CutSets::Local(local) = cut { 3 * local.links.len() } else { 0 };
    proof.order.len()
        + proof.sets.iter().map(Vec::len).sum::<usize>()
        + proof.cuts.iter().map(in_cut).sum::<usize>()
        + proof.elimination.as_ref().map_or(0, |kept| in_duals(&kept.duals) + 2 * kept.edges.len())
        + proof.leaves().map(in_duals).sum::<usize>()
}
