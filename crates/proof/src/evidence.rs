//! Which checkers a proof's evidence goes through.

use crate::fast::budget::Budget;
use crate::file::{Bounds, CutSets, Proof, StoredDuals, TreeNode};
use crate::verdict::Fault;
use crate::{fast, reference};
use domino_model::Graph;

/// The reference checker takes up to three nanoseconds for each unit of its work.
const MOST_REFERENCE_WORK: f64 = 4e8;

/// Who made a proof.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// This process's solver, from nothing but the instance.
    Solver,
    /// Anyone else. It gets a budget, and must pass the reference checker too if that is quick.
    Outside,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Checked {
    pub leaves: usize,
    /// Whether the reference checker has agreed, beside the fast one.
    pub by_reference: bool,
}

/// Checks that each part of the evidence reaches its bound. The proof's own claims are not looked at.
pub fn check_evidence(graph: &Graph, proof: &Proof, bounds: &Bounds, origin: Origin) -> Result<Checked, Fault> {
    let budget = if origin == Origin::Solver { Budget::unlimited() } else { Budget::for_proof(graph, proof) };
    fast::check(graph, proof, bounds, &budget)?;
    let by_reference = origin == Origin::Outside && check_by_reference(graph, proof, bounds, budget.states.spent())?;
    Ok(Checked { leaves: bounds.leaves.len(), by_reference })
}

/// For evidence that the fast checker has accepted, and whose local cuts took so many states. False if it would take
/// too long.
pub(crate) fn check_by_reference(graph: &Graph, proof: &Proof, bounds: &Bounds, states: u64) -> Result<bool, Fault> {
    if reference_work(graph, proof, states) > MOST_REFERENCE_WORK {
        return Ok(false);
    }
    let outcome = reference::check(graph, proof, bounds);
    outcome.map(|()| true).map_err(|cause| Fault(format!("the reference checker finds that {cause}")))
}

fn reference_work(graph: &Graph, proof: &Proof, states: u64) -> f64 {
    const PER_STATE: f64 = 300.0;
    const PER_LENGTH: f64 = 30.0;
    const PER_ROW: f64 = 3.0;
    /// More than its time, since each set holds a byte for each node.
    const PER_NODE_OF_SET: f64 = 5.0;
    const PER_STEP_IN_SUBSETS: f64 = 4.0;
    if proof.subsets.is_some() {
        return PER_STEP_IN_SUBSETS * (graph.stops().pow(2) << graph.stops()) as f64;
    }
    let nodes = graph.nodes() as f64;
    let sets_in = |cut: &CutSets| if let CutSets::Local(_) = cut { 1.0 } else { cut.set_count() as f64 };
    let per_edge = |duals: &StoredDuals| {
        let of_cuts: f64 = duals.cuts.iter().map(|&(index, _)| PER_ROW + sets_in(&proof.cuts[index])).sum();
        PER_LENGTH + of_cuts + (PER_ROW + 1.0) * duals.branches.len() as f64
    };
    let sets_scanned = |cut: &CutSets| match cut {
        CutSets::Star(star) => star.handles.len() as f64 * star.teeth.len() as f64,
        // Its distances take a step for each three atoms.
        CutSets::Local(local) => {
            local.atoms.len() as f64 * (1.0 + local.atoms.len().pow(2) as f64 / (nodes + PER_LENGTH) / PER_NODE_OF_SET)
        }
        CutSets::Parity(sets) => sets.len() as f64,
    };
    let (pairs, required) = (nodes * nodes / 2.0, graph.required().len() as f64);
    let (of_elimination, edges) = match &proof.elimination {
        Some(kept) => (2.0 * pairs * per_edge(&kept.duals), kept.edges.len() as f64 + required),
        None => (0.0, pairs),
    };
    let sets =
        proof.sets.len() as f64 + proof.cuts.iter().map(sets_scanned).sum::<f64>() + branches_above_leaves(proof);
    let of_leaves: f64 = proof.leaves().map(|duals| edges * per_edge(duals)).sum();
    of_elimination + of_leaves + PER_NODE_OF_SET * sets * (nodes + PER_LENGTH) + PER_STATE * states as f64
}

fn branches_above_leaves(proof: &Proof) -> f64 {
    let (mut depths, mut sum) = (vec![0.0], 0.0);
    for node in &proof.tree {
        let depth = depths.pop().unwrap_or(0.0);
        match node {
            TreeNode::Branch(_) => depths.extend([depth + 1.0; 2]),
            TreeNode::Leaf(_) => sum += depth,
        }
    }
    sum
}
