//! The sets, cuts and tree of a proof, spelt out and found valid.

use super::budget::Budget;
use super::grid::Grid;
use super::inequality::{Inequality, Star};
use super::local::{Local, Skeleton};
use super::pricing::{Branch, Duals};
use crate::file::{CutSets, LocalSets, Proof, StarSets, StoredDuals, TreeNode};
use crate::verdict::{Fault, require};
use domino_model::{Cut, Domino, Graph};
use std::sync::Arc;

const MOST_DEPTH: usize = 10_000;
/// Beside its members, a set takes the memory of so many; and so does each branch above a leaf.
const MEMBERS_PER_SET: usize = 12;
const MEMBERS_PER_BRANCH: usize = 2;
/// Sorting a member, or indexing it for pricing, takes as long as so many steps.
const STEPS_PER_MEMBER: usize = 4;

pub struct Tables<'a> {
    proof: &'a Proof,
    budget: &'a Budget,
    pub cuts: Vec<Arc<Inequality>>,
}

pub struct Leaf<'a> {
    /// From the root down.
    pub branches: Vec<Branch>,
    pub duals: &'a StoredDuals,
}

impl<'a> Tables<'a> {
    pub fn new(graph: &Graph, proof: &'a Proof, budget: &'a Budget) -> Result<Self, Fault> {
        let nodes = graph.nodes();
        let mut sorted = proof.order.clone();
        sorted.sort_unstable();
        require!(sorted.into_iter().eq(0..nodes), "the order does not list each of the {nodes} nodes once");
        for (index, runs) in proof.sets.iter().enumerate() {
            let span = runs.iter().fold(0_usize, |span, &run| span.saturating_add(run));
            require!(runs.len().is_multiple_of(2) && span <= nodes, "set {index} is not runs of the order");
        }

        let mut tables = Self { proof, budget, cuts: Vec::new() };
        for (index, cut) in proof.cuts.iter().enumerate() {
            let cut = tables.inequality(cut).map_err(|cause| Fault(format!("cut {index}: {cause}")))?;
            tables.cuts.push(Arc::new(cut));
        }
        Ok(tables)
    }

    /// Fails unless each branching has both its sides, and nothing follows the last.
    pub fn leaves(&self) -> Result<Vec<Leaf<'a>>, Fault> {
        let mut leaves = Vec::new();
        let mut path: Vec<Branch> = Vec::new();
        for (index, node) in self.proof.tree.iter().enumerate() {
            match node {
                &TreeNode::Branch(set) => {
                    require!(path.len() < MOST_DEPTH, "the tree is deeper than the limit of {MOST_DEPTH}");
                    let cut = Cut { handle: self.set(set)?, dominoes: Vec::new() };
                    let subtour = Inequality::parity(cut, self.proof.order.len());
                    let subtour = subtour.map_err(|_| Fault(format!("set {set} cannot be branched on")))?;
                    path.push(Branch { set: Arc::new(subtour), is_tight: true });
                }
                TreeNode::Leaf(duals) => {
                    self.budget.members.spend(MEMBERS_PER_BRANCH * path.len())?;
                    leaves.push(Leaf { branches: path.clone(), duals });
                    while path.pop_if(|branch| !branch.is_tight).is_some() {}
                    let Some(branch) = path.last_mut() else {
                        require!(index + 1 == self.proof.tree.len(), "the tree goes on after its last leaf");
                        return Ok(leaves);
                    };
                    branch.is_tight = false;
                }
            }
        }
        Err(Fault("a leaf of the tree is missing".into()))
    }

    /// Also pays for the index that pricing will make of their sets.
    pub fn duals(&self, stored: &StoredDuals, branches: &[Branch]) -> Result<(Grid, Duals<i64>), Fault> {
        let grid = Grid::new(stored.exponent).ok_or(Fault("an exponent is out of range".into()))?;
        require!(stored.cuts.is_sorted_by(|a, b| a.0 < b.0), "the indices of the cuts do not rise");
        let mut cuts = Vec::new();
        for &(index, dual) in &stored.cuts {
            require!(index < self.cuts.len(), "cut {index} does not exist");
            cuts.push((self.cuts[index].clone(), dual));
        }
        let on_branches = branches.iter().take(stored.branches.len()).map(|branch| &branch.set);
        let members: usize = cuts.iter().map(|(cut, _)| cut).chain(on_branches).map(|cut| cut.size()).sum();
        self.budget.steps.spend(members.saturating_mul(STEPS_PER_MEMBER))?;
        Ok((grid, Duals { is_ray: stored.ray, nodes: stored.nodes.clone(), cuts, branches: stored.branches.clone() }))
    }

    fn set(&self, index: usize) -> Result<Vec<usize>, Fault> {
        let runs = self.proof.sets.get(index).ok_or_else(|| Fault(format!("set {index} does not exist")))?;
        let size = runs.iter().skip(1).step_by(2).sum();
        self.budget.members.spend(MEMBERS_PER_SET + size)?;
        self.budget.steps.spend(runs.len())?;
        let (mut set, mut end) = (Vec::with_capacity(size), 0);
        for &[skipped, taken] in runs.as_chunks().0 {
            end += skipped + taken;
            set.extend_from_slice(&self.proof.order[end - taken..end]);
        }
        Ok(set)
    }

    fn inequality(&self, cut: &CutSets) -> Result<Inequality, Fault> {
        let nodes = self.proof.order.len();
        let sets = |indices: &[usize]| indices.iter().map(|&index| self.set(index)).collect::<Result<Vec<_>, Fault>>();
        match cut {
            CutSets::Star(StarSets { handles, teeth }) => {
                Star::new(sets(handles)?, sets(teeth)?, nodes).map(Inequality::Star)
            }
            CutSets::Local(LocalSets { atoms, links }) => {
                let skeleton = Skeleton::new(atoms.len() + 1, links.clone())?;
                self.budget.states.spend(skeleton.states())?;
                self.budget.steps.spend((atoms.len() + 1).pow(3))?;
                Local::new(sets(atoms)?, Arc::new(skeleton), nodes).map(Inequality::Local)
            }
            CutSets::Parity(indices) => {
                require!(indices.len() % 2 == 1, "it needs a handle, and two halves for each domino");
                let mut sets = sets(indices)?.into_iter();
                let mut cut = Cut { handle: sets.next().unwrap_or_default(), dominoes: Vec::new() };
                while let (Some(a), Some(b)) = (sets.next(), sets.next()) {
                    cut.dominoes.push(Domino { a, b });
                }
                Inequality::parity(cut, nodes)
            }
        }
    }
}
