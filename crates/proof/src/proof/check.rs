//! The lower bound of a proof.
//!
//! A tour crosses the boundary of a set twice or at least four times, so each tour obeys the branches of exactly one
//! leaf. It either uses an eliminated edge, and is long enough by the elimination's duals, or it uses none, and is long
//! enough by that leaf's.

use super::{CutSets, Elimination, Proof, StoredDuals, TreeNode};
use crate::verdict::require;
use crate::{Branch, Duals, Fault, Graph, Grid, Inequality, Local, Pricer, Scope, Skeleton, Star};
use domino_separator::{Cut, Domino};
use rayon::prelude::*;
use std::sync::Arc;

/// Runs make sets small in a file, so the nodes that they stand for are limited, which bounds the memory.
const MOST_NODES_IN_SETS: usize = 400_000_000;
const MOST_DEPTH: usize = 10_000;

/// The sets and cuts of a proof, spelt out and found valid.
pub struct Tables {
    nodes: usize,
    sets: Vec<Vec<usize>>,
    pub cuts: Vec<Arc<Inequality>>,
}

impl Tables {
    pub fn new(graph: &Graph, proof: &Proof) -> Result<Self, Fault> {
        let nodes = graph.nodes();
        let mut sorted = proof.order.clone();
        sorted.sort_unstable();
        require!(sorted.into_iter().eq(0..nodes), "the order does not list each of the {nodes} nodes once");

        let mut tables = Self { nodes, sets: Vec::new(), cuts: Vec::new() };
        let mut size = 0;
        let mut count = |more: usize| {
            size += more;
            require!(size <= MOST_NODES_IN_SETS, "the sets hold more than the limit of {MOST_NODES_IN_SETS} nodes");
            Ok(())
        };
        for (index, runs) in proof.sets.iter().enumerate() {
            let set =
                spell_out(runs, &proof.order).ok_or_else(|| Fault(format!("set {index} is not runs of the order")))?;
            count(set.len())?;
            tables.sets.push(set);
        }
        for (index, cut) in proof.cuts.iter().enumerate() {
            let cut = tables.inequality(cut, &mut count);
            tables.cuts.push(Arc::new(cut.map_err(|cause| Fault(format!("cut {index} is not valid: {cause}")))?));
        }
        Ok(tables)
    }

    fn set(&self, index: usize) -> Result<Vec<usize>, Fault> {
        self.sets.get(index).cloned().ok_or_else(|| Fault(format!("set {index} does not exist")))
    }

    fn inequality(
        &self,
        cut: &CutSets,
        count: &mut impl FnMut(usize) -> Result<(), Fault>,
    ) -> Result<Inequality, Fault> {
        let mut sets = |indices: &[usize]| {
            let counted = |&index: &usize| self.set(index).and_then(|set| count(set.len()).map(|()| set));
            indices.iter().map(counted).collect::<Result<Vec<_>, Fault>>()
        };
        match cut {
            CutSets::Star { handles, teeth } => {
                Star::new(sets(handles)?, sets(teeth)?, self.nodes).map(Inequality::Star)
            }
            CutSets::Local { atoms, links } => {
                let skeleton = Arc::new(Skeleton::new(atoms.len() + 1, links.clone())?);
                Local::new(sets(atoms)?, skeleton, self.nodes).map(Inequality::Local)
            }
            CutSets::Parity(indices) => {
                require!(indices.len() % 2 == 1, "it needs a handle, and two halves for each domino");
                let mut sets = sets(indices)?.into_iter();
                let mut cut = Cut { handle: sets.next().unwrap_or_default(), dominoes: Vec::new() };
                while let (Some(a), Some(b)) = (sets.next(), sets.next()) {
                    cut.dominoes.push(Domino { a, b });
                }
                Inequality::parity(cut, self.nodes)
            }
        }
    }

    /// The subtour constraint of a set, which is neither empty nor everything.
    pub fn branching_set(&self, index: usize) -> Result<Arc<Inequality>, Fault> {
        let cut = Cut { handle: self.set(index)?, dominoes: Vec::new() };
        let set = Inequality::parity(cut, self.nodes);
        set.map(Arc::new).map_err(|_| Fault(format!("set {index} cannot be branched on")))
    }

    pub fn duals(&self, stored: &StoredDuals) -> Result<(Grid, Duals<i64>), Fault> {
        let grid = Grid::new(stored.exponent).ok_or(Fault("an exponent is out of range".into()))?;
        require!(stored.cuts.is_sorted_by(|a, b| a.0 < b.0), "the indices of the cuts do not rise");
        let mut cuts = Vec::new();
        for &(index, dual) in &stored.cuts {
            require!(index < self.cuts.len(), "cut {index} does not exist");
            cuts.push((self.cuts[index].clone(), dual));
        }
        Ok((grid, Duals { is_ray: stored.ray, nodes: stored.nodes.clone(), cuts, branches: stored.branches.clone() }))
    }
}

fn spell_out(runs: &[usize], mut order: &[usize]) -> Option<Vec<usize>> {
    let mut set = Vec::new();
    for run in runs.chunks(2) {
        let &[skipped, taken] = run else { return None };
        let (members, rest) = order.get(skipped..)?.split_at_checked(taken)?;
        set.extend_from_slice(members);
        order = rest;
    }
    Some(set)
}

pub struct Leaf<'a> {
    /// From the root down.
    pub branches: Vec<Branch>,
    pub duals: &'a StoredDuals,
}

/// Fails unless each branching has both its sides, and nothing follows the last.
pub fn leaves_of<'a>(tree: &'a [TreeNode], tables: &Tables) -> Result<Vec<Leaf<'a>>, Fault> {
    let mut leaves = Vec::new();
    let mut path: Vec<Branch> = Vec::new();
    let mut size = 0;
    for (index, node) in tree.iter().enumerate() {
        size += path.len() + path.last().map_or(0, |branch| branch.set.size());
        require!(
            size <= MOST_NODES_IN_SETS,
            "the tree's branches hold more than the limit of {MOST_NODES_IN_SETS} nodes"
        );
        match node {
            TreeNode::Branch(set) => {
                require!(path.len() < MOST_DEPTH, "the tree is deeper than the limit of {MOST_DEPTH}");
                path.push(Branch { set: tables.branching_set(*set)?, is_tight: true });
            }
            TreeNode::Leaf(duals) => {
                leaves.push(Leaf { branches: path.clone(), duals });
                while path.pop_if(|branch| !branch.is_tight).is_some() {}
                let Some(branch) = path.last_mut() else {
                    require!(index + 1 == tree.len(), "the tree goes on after its last leaf");
                    return Ok(leaves);
                };
                branch.is_tight = false;
            }
        }
    }
    Err(Fault("a leaf of the tree is missing".into()))
}

/// Checks that no tour is shorter than `bound`, which may be infinite. Returns the number of leaves.
pub(super) fn check_bound(graph: &Graph, proof: &Proof, bound: f64) -> Result<usize, Fault> {
    let tables = Tables::new(graph, proof)?;
    let leaves = leaves_of(&proof.tree, &tables)?;
    let mut scope = Scope::All { order: &proof.order };
    if let Some(elimination) = &proof.elimination {
        check_elimination(graph, &tables, elimination, scope, bound)
            .map_err(|cause| Fault(format!("elimination: {cause}")))?;
        scope = Scope::Listed(&elimination.edges);
    }
    let check_leaf = |leaf: &Leaf| {
        let (grid, duals) = tables.duals(leaf.duals)?;
        let priced = Pricer::new(graph, grid, &duals, &leaf.branches)?.price(scope, &|| false);
        let proved = graph.rounded_up(priced.map_or(f64::NEG_INFINITY, |priced| priced.bound));
        require!(proved >= bound, "its duals prove only {proved}");
        Ok(())
    };
    let fault = |(index, leaf)| check_leaf(leaf).err().map(|cause: Fault| Fault(format!("leaf {index}: {cause}")));
    leaves.par_iter().enumerate().find_map_first(fault).map_or(Ok(leaves.len()), Err)
}

fn check_elimination(graph: &Graph, tables: &Tables, kept: &Elimination, all: Scope, bound: f64) -> Result<(), Fault> {
    require!(kept.edges.is_sorted_by(|a, b| a < b), "the edges do not rise");
    require!(kept.edges.iter().all(|&[u, v]| u < v && v < graph.nodes()), "an edge is not two rising nodes");
    let (grid, duals) = tables.duals(&kept.duals)?;
    let pricer = Pricer::new(graph, grid, &duals, &[])?;
    let priced = pricer.price(all, &|| false);
    let needed = priced.and_then(|priced| pricer.edges_left(all, &priced, bound, kept.edges.len(), &|| false));
    let needed = needed.ok_or(Fault("its duals leave more edges than it lists".into()))?;
    match needed.iter().find(|edge| kept.edges.binary_search(edge).is_err()) {
        Some([u, v]) => Err(Fault(format!("its duals do not rule out the edge {u}-{v}"))),
        None => Ok(()),
    }
}
