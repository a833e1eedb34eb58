//! Looking into a subproblem, and working on one by hand.
//!
//! The tree keeps no points, since they would outweigh it. A subproblem's LP is solved again from the cuts that prove
//! its bound.

use super::Search;
use super::cutting::DISCOUNT;
use super::elimination::Elimination;
use super::evidence::{Evidence, Place};
use super::incumbent::Incumbent;
use super::tree::{Node, Subproblem};
use crate::Watch;
use crate::cuts::{Query, Toolbox};
use crate::lp::{Limits, Status};
use crate::relaxation::{Costs, Relaxation};
use domino_proof::{Branch, Fault, Inequality, Scope};
use domino_separator::{Cut, Point};
use domino_tours::greedy_tour;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::sync::Arc;

const MOST_PIVOTS_PER_LINE: usize = 200;
/// On a large instance the last cuts gain next to nothing, so from this round on only subtour constraints are added.
const MOST_CUTTING_ROUNDS: usize = 60;
/// A subproblem that was split before a checkpoint borrows the cuts of so many leaves below it.
const LENDING_LEAVES: usize = 4;

/// What has become of a subproblem.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Fate {
    Open,
    /// The tight side comes first.
    Split([usize; 2]),
    /// Its bound has reached the best tour.
    Bounded,
    /// No tour obeys its branches.
    Empty,
    /// The LP solver could raise its bound no further.
    Abandoned,
}

/// A subproblem's LP at its optimum, on the graph's nodes.
pub struct Examination {
    pub branches: Vec<Branch>,
    /// `None` if the LP has no solution.
    pub point: Option<Point>,
    /// Proved, for the tours that obey the branches and beat the best one.
    pub bound: f64,
    /// Those that hold the bound up, largest dual value first.
    pub cuts: Vec<Arc<Inequality>>,
}

struct Solved {
    relaxation: Relaxation,
    point: Option<Point>,
    evidence: Evidence,
}

impl Solved {
    fn examination(self, branches: Vec<Branch>, bound: f64) -> Examination {
        let mut cuts = self.evidence.duals.cuts;
        cuts.sort_by_key(|(_, dual)| std::cmp::Reverse(*dual));
        Examination { branches, point: self.point, bound, cuts: cuts.into_iter().map(|(cut, _)| cut).collect() }
    }
}

impl Search {
    /// Of each subproblem, starting with the root. The sides of a split come after it.
    pub fn fates(&self) -> impl Iterator<Item = Fate> {
        self.tree.nodes.iter().map(|node| match node {
            Node::Open(_) => Fate::Open,
            Node::Split { sides, .. } => Fate::Split(*sides),
            Node::Closed(evidence) if evidence.bound == f64::INFINITY => Fate::Empty,
            Node::Closed(evidence) if evidence.bound >= self.incumbent.target() => Fate::Bounded,
            Node::Closed(_) => Fate::Abandoned,
        })
    }

    /// The set that a subproblem was split on.
    pub fn branching_set(&self, index: usize) -> Option<&Inequality> {
        match self.tree.nodes.get(index)? {
            Node::Split { set, .. } => Some(set),
            _ => None,
        }
    }

    /// It changes nothing. `None` if there is no such subproblem, or the watch has stopped it.
    pub fn examine(&self, index: usize, watch: &dyn Watch) -> Option<Examination> {
        let own = self.tree.nodes.get(index)?.evidence();
        let below = self.tree.preorder_from(index).into_iter().filter_map(|other| self.tree.nodes[other].evidence());
        let lenders = below.take(if own.is_some() { 1 } else { LENDING_LEAVES });
        let mut seen = HashSet::new();
        let cuts = lenders.flat_map(|evidence| &evidence.duals.cuts).map(|(cut, _)| cut.clone());
        let cuts = cuts.filter(|cut| seen.insert(Arc::as_ptr(cut))).collect();

        let branches = self.tree.branches_of(index);
        let solved = self.solve_lp(&branches, cuts, Toolbox::Subtours, watch)?;
        let bound = own.map_or(solved.evidence.bound, |evidence| evidence.bound);
        Some(solved.examination(branches, bound))
    }

    /// Cuts an open subproblem with these tools alone, and closes it if that is enough.
    pub fn cut_by_hand(&mut self, index: usize, toolbox: Toolbox, watch: &dyn Watch) -> Option<Examination> {
        let mut subproblem = self.take_over(index)?;
        let cuts = subproblem.evidence.duals.cuts.iter().map(|(cut, _)| cut.clone()).collect();
        let solved = self.solve_lp(&subproblem.branches, cuts, toolbox, watch)?;
        if solved.point.as_ref().is_some_and(Point::is_tour) {
            let order = greedy_tour(&self.terrain, &solved.relaxation.guide(), 0.0, self.settings.seed);
            self.incumbent.offer(Incumbent::new(&self.terrain, order));
        }
        if solved.evidence.bound >= subproblem.evidence.bound {
            subproblem.evidence = Arc::new(solved.evidence.clone());
            subproblem.start = Some(Arc::new(solved.relaxation.warm_start()));
        }
        let examination = solved.examination(subproblem.branches.clone(), subproblem.evidence.bound);
        self.tree.update(index, subproblem);
        self.tree.close_all_reaching(self.incumbent.target());
        self.release_closed();
        Some(examination)
    }

    /// Splits an open subproblem by whether a tour enters this set of nodes once or more often. Returns the two sides.
    pub fn branch_by_hand(&mut self, index: usize, mut nodes: Vec<usize>) -> Result<[usize; 2], Fault> {
        nodes.sort_unstable();
        nodes.dedup();
        if nodes.len() < 2 || nodes.len() + 2 > self.terrain.nodes() {
            return Err(Fault("A set to branch on needs at least two cities inside it, and two outside.".into()));
        }
        let set = Inequality::parity(Cut { handle: nodes, dominoes: Vec::new() }, self.terrain.nodes())?;
        if self.tree.branches_of(index).iter().any(|branch| *branch.set == set) {
            return Err(Fault("That has been decided already, further up in the tree.".into()));
        }
        let parent = self.take_over(index).ok_or(Fault("Only an open subproblem can be split.".into()))?;
        if parent.branches.is_empty() {
            self.elimination = Some(Elimination::new(parent.evidence.clone()));
        }
        Ok(self.tree.split(index, &parent, Arc::new(set), [parent.evidence.bound; 2]))
    }

    /// An open subproblem, which no worker has from now on.
    fn take_over(&mut self, index: usize) -> Option<Subproblem> {
        let Node::Open(subproblem) = self.tree.nodes.get(index)? else { return None };
        self.begun.retain(|&begun| begun != index);
        Some(subproblem.clone())
    }

    fn solve_lp(
        &self,
        branches: &[Branch],
        cuts: Vec<Arc<Inequality>>,
        toolbox: Toolbox,
        watch: &dyn Watch,
    ) -> Option<Solved> {
        let (graph, order) = (self.terrain.graph(), &self.incumbent.order);
        let edges = self.elimination.as_ref().and_then(|elimination| elimination.edges.as_deref());
        let scope = edges.map_or(Scope::All { order }, Scope::Listed);
        let should_stop = &|| watch.should_stop();
        let place = Place { graph, scope, branches, typical_length: self.costs.typical_length, should_stop };

        let mut relaxation = Relaxation::new(graph.clone(), Costs { discount: DISCOUNT, ..self.costs });
        relaxation.add_first_edges(&self.terrain, order);
        relaxation.add_cuts(cuts);
        relaxation.add_branches(branches);
        let mut round = 0;
        loop {
            round += 1;
            let (rows, columns) = relaxation.size();
            let pivots = MOST_PIVOTS_PER_LINE * (rows + columns + graph.nodes());
            let point = match relaxation.solve(Limits { pivots, cutoff: f64::INFINITY, should_stop }) {
                Status::Optimal => Some(relaxation.point()?),
                Status::Infeasible => None,
                _ => return None,
            };
            let (evidence, negative) = place.price(&relaxation.duals())?;
            let wanted = relaxation.wanted_edges(negative);
            let tools = if round < MOST_CUTTING_ROUNDS { toolbox } else { toolbox.min(Toolbox::Subtours) };
            let find = |point| tools.find(Query { point, recent: &[], seed: round as u64, monitor: watch });
            let found = point.as_ref().map(find).unwrap_or_default();
            if watch.should_stop() {
                return None;
            }
            if wanted.is_empty() && found.is_empty() {
                // Where the LP says that the subproblem is done and pricing does not, the duals are inexact.
                let is_done =
                    point.as_ref().is_none_or(Point::is_tour) || relaxation.length() >= self.incumbent.cutoff();
                if !is_done || evidence.bound >= self.incumbent.target() || !relaxation.sharpen() {
                    return Some(Solved { relaxation, point, evidence });
                }
            }
            relaxation.add_edges(wanted, false);
            relaxation.add_cuts(found.into_iter().map(|found| found.cut));
        }
    }
}
