//! The search tree. Every leaf has evidence for its bound at all times, so the tree is always a proof of something.

use crate::cuts::Allowance;
use crate::evidence::Evidence;
use crate::relaxation::WarmStart;
use domino_model::Point;
use domino_proof::{Branch, Inequality};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// All that a thread, or a checkpoint, needs to work on a leaf.
#[derive(Clone)]
pub(crate) struct Subproblem {
    pub branches: Vec<Branch>,
    /// Its parent's, until it has better.
    pub evidence: Arc<Evidence>,
    /// What strong branching expects its bound to be.
    pub estimate: f64,
    /// `None` starts from the first edges.
    pub start: Option<Arc<WarmStart>>,
    pub allowance: Allowance,
}

impl Subproblem {
    pub fn new(branches: Vec<Branch>, evidence: Arc<Evidence>, start: Option<Arc<WarmStart>>) -> Self {
        Self { branches, estimate: evidence.bound, evidence, start, allowance: Allowance::default() }
    }
}

pub(super) enum Node {
    Open(Subproblem),
    /// Its bound has reached the target, or the LP solver can raise it no further.
    Closed(Arc<Evidence>),
    /// The tight side comes first.
    Split {
        set: Arc<Inequality>,
        sides: [usize; 2],
    },
}

impl Node {
    pub fn evidence(&self) -> Option<&Evidence> {
        match self {
            Self::Open(subproblem) => Some(&subproblem.evidence),
            Self::Closed(evidence) => Some(evidence),
            Self::Split { .. } => None,
        }
    }
}

/// A subproblem's LP when it was split, or when it was last cut by hand. It is for people: no proof rests on it.
#[derive(Clone)]
pub(super) struct Record {
    pub bound: f64,
    /// Those that hold the bound up, largest dual value first.
    pub cuts: Vec<Arc<Inequality>>,
    /// Only for work by hand, since the search's points would outweigh its tree.
    pub point: Option<Point>,
}

impl Record {
    pub fn of(evidence: &Evidence) -> Self {
        let mut cuts = evidence.duals.cuts.clone();
        cuts.sort_by_key(|(_, dual)| std::cmp::Reverse(*dual));
        Self { bound: evidence.bound, cuts: cuts.into_iter().map(|(cut, _)| cut).collect(), point: None }
    }
}

pub(super) struct Tree {
    /// The root is the first.
    pub nodes: Vec<Node>,
    pub records: BTreeMap<usize, Record>,
    open: BTreeSet<usize>,
    least_closed_bound: f64,
}

impl Tree {
    pub fn new(root: Subproblem) -> Self {
        Self {
            nodes: vec![Node::Open(root)],
            records: BTreeMap::new(),
            open: [0].into(),
            least_closed_bound: f64::INFINITY,
        }
    }

    pub fn open(&self) -> impl Iterator<Item = (usize, &Subproblem)> {
        self.open.iter().filter_map(|&index| match &self.nodes[index] {
            Node::Open(subproblem) => Some((index, subproblem)),
            _ => None,
        })
    }

    pub fn open_count(&self) -> usize {
        self.open.len()
    }

    /// The least of all leaves.
    pub fn bound(&self) -> f64 {
        self.open().map(|(_, subproblem)| subproblem.evidence.bound).fold(self.least_closed_bound, f64::min)
    }

    /// The open leaves, least bound first. Among equals the deepest leads, which finds a tour soonest.
    pub fn best_first(&self) -> Vec<(usize, &Subproblem)> {
        let mut open: Vec<_> = self.open().collect();
        open.sort_by(|(_, a), (_, b)| {
            let by_bound = a.evidence.bound.total_cmp(&b.evidence.bound);
            by_bound.then(b.branches.len().cmp(&a.branches.len())).then(a.estimate.total_cmp(&b.estimate))
        });
        open
    }

    pub fn update(&mut self, index: usize, subproblem: Subproblem) {
        self.nodes[index] = Node::Open(subproblem);
    }

    pub fn close(&mut self, index: usize, evidence: Arc<Evidence>) {
        self.least_closed_bound = self.least_closed_bound.min(evidence.bound);
        self.nodes[index] = Node::Closed(evidence);
        self.open.remove(&index);
    }

    pub fn close_all_reaching(&mut self, target: f64) {
        let reaching = self.open().filter(|(_, subproblem)| subproblem.evidence.bound >= target);
        let reaching: Vec<_> = reaching.map(|(index, subproblem)| (index, subproblem.evidence.clone())).collect();
        for (index, evidence) in reaching {
            self.close(index, evidence);
        }
    }

    /// Returns the two sides, which inherit the parent's evidence and warm start.
    pub fn split(
        &mut self,
        index: usize,
        parent: &Subproblem,
        set: Arc<Inequality>,
        estimates: [f64; 2],
    ) -> [usize; 2] {
        let sides = [self.nodes.len(), self.nodes.len() + 1];
        for (is_tight, estimate) in [true, false].into_iter().zip(estimates) {
            let mut side = Subproblem { estimate, ..parent.clone() };
            side.branches.push(Branch { set: set.clone(), is_tight });
            self.nodes.push(Node::Open(side));
        }
        self.nodes[index] = Node::Split { set, sides };
        self.records.entry(index).or_insert_with(|| Record::of(&parent.evidence));
        self.open.remove(&index);
        self.open.extend(sides);
        sides
    }

    /// From the root down.
    pub fn branches_of(&self, mut index: usize) -> Vec<Branch> {
        let mut branches = Vec::new();
        // A parent comes before its sides.
        for (parent, node) in self.nodes.iter().enumerate().rev() {
            if let Node::Split { set, sides, .. } = node
                && sides.contains(&index)
            {
                branches.push(Branch { set: set.clone(), is_tight: sides[0] == index });
                index = parent;
            }
        }
        branches.reverse();
        branches
    }

    pub fn preorder(&self) -> Vec<usize> {
        self.preorder_from(0)
    }

    pub fn preorder_from(&self, top: usize) -> Vec<usize> {
        let (mut order, mut pending) = (Vec::new(), vec![top]);
        while let Some(index) = pending.pop() {
            order.push(index);
            if let Node::Split { sides: [tight, loose], .. } = self.nodes[index] {
                pending.extend([loose, tight]);
            }
        }
        order
    }
}
