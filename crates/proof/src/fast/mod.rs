//! The fast checker of a proof's evidence.
//!
//! A tour crosses the boundary of a set twice or at least four times, so each tour obeys the branches of exactly one
//! leaf. It either uses an eliminated edge, and is long enough by the elimination's duals, or it uses none, and is long
//! enough by that leaf's.
//!
//! Read it in this order: `inequality`, `local`, `walks`, `memberships`, `grid`, `pricing`, `pairs`, `tables`.
//! A proof for a few stops may have none of this, and rest on `subsets`.

pub(crate) mod budget;
pub(crate) mod grid;
pub(crate) mod inequality;
pub(crate) mod local;
pub(crate) mod memberships;
mod pairs;
pub(crate) mod pricing;
pub(crate) mod subsets;
pub(crate) mod tables;
pub(crate) mod walks;

use crate::file::{Bounds, Elimination, Proof};
use crate::verdict::{Fault, require};
use budget::Budget;
use domino_model::{Edge, Graph, edge};
use pricing::{Pricer, Scope};
use rayon::prelude::*;
use tables::{Leaf, Tables};

pub(crate) fn check(graph: &Graph, proof: &Proof, bounds: &Bounds, budget: &Budget) -> Result<(), Fault> {
    if let Some(subsets) = proof.subsets {
        require!(!proof.has_tables(), "it has other evidence beside the search over subsets");
        let shortest = subsets::shortest_by_subsets(graph, subsets, &|| false)?;
        let proved = shortest.map_or(f64::NEG_INFINITY, |shortest| shortest.bound);
        require!(proved >= bounds.eliminated, "the search over subsets proves only {proved}");
        return Ok(());
    }
    let tables = Tables::new(graph, proof, budget)?;
    let leaves = tables.leaves()?;
    require!(leaves.len() == bounds.leaves.len(), "a leaf has no bound");
    let meter = &|steps| budget.meter(steps);
    let mut scope = Scope::All { order: &proof.order };
    if let Some(elimination) = &proof.elimination {
        check_elimination(graph, &tables, elimination, scope, bounds.eliminated, budget)
            .map_err(|cause| Fault(format!("elimination: {cause}")))?;
        scope = Scope::Listed(&elimination.edges);
    }
    let check_leaf = |leaf: &Leaf, bound: f64| {
        let (grid, duals) = tables.duals(leaf.duals, &leaf.branches)?;
        let priced = Pricer::new(graph, grid, &duals, &leaf.branches)?.price(scope, meter);
        let proved = priced.ok_or_else(|| budget.steps.fault())?.rounded_up;
        require!(proved >= bound, "its duals prove only {proved}");
        Ok(())
    };
    // Every leaf is looked at, so that the steps add up to the same on any number of threads.
    let outcomes: Vec<_> =
        leaves.par_iter().zip(&bounds.leaves).map(|(leaf, &bound)| check_leaf(leaf, bound)).collect();
    budget.steps.spend(0)?;
    for (index, outcome) in outcomes.into_iter().enumerate() {
        outcome.map_err(|cause: Fault| Fault(format!("leaf {index}: {cause}")))?;
    }
    Ok(())
}

fn check_elimination(
    graph: &Graph,
    tables: &Tables,
    Elimination { duals, edges: kept }: &Elimination,
    all: Scope,
    bound: f64,
    budget: &Budget,
) -> Result<(), Fault> {
    require!(kept.is_sorted_by(|a, b| a < b), "the edges do not rise");
    require!(kept.iter().all(|&[u, v]| u < v && v < graph.nodes()), "an edge is not two rising nodes");
    require!(!duals.ray, "its duals are a ray");
    let meter = &|steps| budget.meter(steps);
    let (grid, duals) = tables.duals(duals, &[])?;
    let pricer = Pricer::new(graph, grid, &duals, &[])?;
    let priced = pricer.price(all, meter).ok_or_else(|| budget.steps.fault())?;
    let note_if_dropped = |dropped: &mut Option<Edge>, _, u, v| {
        if dropped.is_none() && kept.binary_search(&edge(u, v)).is_err() {
            *dropped = Some(edge(u, v));
        }
    };
    let dropped = pricer.scan_edges_left(all, &priced, bound, meter, note_if_dropped);
    match dropped.ok_or_else(|| budget.steps.fault())?.into_iter().flatten().next() {
        Some([u, v]) => Err(Fault(format!("its duals do not rule out the edge {u}-{v}"))),
        None => Ok(()),
    }
}
