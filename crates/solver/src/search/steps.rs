//! What a step works on, and what becomes of the results.
//!
//! In a step, some open subproblems and the search for tours each do a share of work, side by side. They see the pool
//! and the best tour as those were when the step began, and their results are merged in order. Shares are counted in
//! pivots and rounds, and their number follows from the tree alone. So the result is the same on any number of threads
//! or machines.

use super::Search;
use super::elimination::Elimination;
use super::executor::{News, Order, Report};
use super::subproblem_solver::Outcome;
use super::tree::{Node, Subproblem};
use crate::{Activity, Watch};
use std::mem::take;

/// A step works on one in so many open subproblems, within limits. More would branch on some that a better tour closes.
const OPEN_PER_WORKER: usize = 2;
const FEWEST_WORKERS: usize = 4;
pub const DEFAULT_WIDTH: usize = 32;
/// Fewer than the width work on a larger instance, so that a step stays short and checkpoints fresh.
const NODES_AT_FULL_WIDTH: usize = 1_000;
/// A worker's share of a step. Alone it gets about a round, for each node, so that the pool and the tours keep up.
const SHARE_OF_WORK: usize = 500_000;
const LONE_SHARE_PER_NODE: usize = 60;

impl Search {
    /// The most subproblems in a step. Like the seed, it changes the course of the search.
    pub fn set_width(&mut self, width: usize) {
        self.width = width.max(1);
    }

    pub(super) fn work(&mut self, watch: &dyn Watch) -> Vec<Report> {
        let (news, orders) = self.plan();
        #[cfg(feature = "remote")]
        if let Some(remote_workers) = watch.remote_workers() {
            return self.coordinator.work(&self.executor, (news, orders), remote_workers, &|| watch.should_stop());
        }
        self.executor.work(news, orders, watch)
    }

    fn plan(&mut self) -> (News, Vec<Order>) {
        let nodes = self.neighbour_graph.nodes();
        let wanted = (self.tree.open_count() / OPEN_PER_WORKER).max(FEWEST_WORKERS).min(self.width);
        let wanted = wanted.min((self.width * NODES_AT_FULL_WIDTH / nodes).max(2));
        let continuing = self.begun.clone();
        let mut waiting = self.tree.best_first();
        waiting.retain(|(index, _)| !continuing.contains(index));
        waiting.truncate(wanted.saturating_sub(continuing.len()));

        let mut orders = vec![Order::SearchTours(take(&mut self.tour_input))];
        orders.extend(continuing.iter().map(|&index| Order::Continue(index)));
        for (index, subproblem) in waiting {
            orders.push(Order::Start(index, subproblem.clone()));
            self.begun.push(index);
        }
        let news = News {
            pool_update: take(&mut self.pool_update),
            trials: take(&mut self.trials),
            incumbent: self.incumbent.clone(),
            edges: self.elimination.as_ref().and_then(|elimination| elimination.edges.clone()),
            continuing,
            share: if self.begun.len() == 1 { LONE_SHARE_PER_NODE * nodes } else { SHARE_OF_WORK },
        };
        (news, orders)
    }

    pub(super) fn merge(&mut self, reports: Vec<Report>, watch: &dyn Watch) {
        let mut cuts = Vec::new();
        for report in reports {
            let tour = match report {
                Report::Tour(tour, seconds) => {
                    let account = self.ledger.of(Activity::Tours);
                    account.calls += 1;
                    account.seconds += seconds;
                    tour
                }
                Report::Worked { index, subproblem, outcome, discoveries } => {
                    self.settle(index, subproblem, outcome);
                    self.ledger.absorb(&discoveries.ledger);
                    self.work_done += discoveries.work as u64;
                    cuts.extend(discoveries.cuts);
                    self.pool_update.used_edges.extend(discoveries.used_edges);
                    self.trials.extend(discoveries.trials);
                    self.tour_input.work.push(discoveries.work);
                    self.tour_input.guide = discoveries.guide.or(self.tour_input.guide.take());
                    discoveries.tour
                }
            };
            if let Some(tour) = tour {
                let before = self.incumbent.length();
                self.incumbent.offer(tour);
                self.ledger.credit(Activity::Tours, before - self.incumbent.length());
            }
        }
        self.pool_update.cuts = self.pool.extend(cuts);
        self.tree.close_all_reaching(self.incumbent.target());
        self.release_closed();
        if self.is_over() || watch.should_stop() {
            return;
        }
        if let Some(elimination) = &mut self.elimination {
            let (graph, tour) = (self.neighbour_graph.graph(), &self.incumbent);
            let update = || elimination.update(graph, &tour.order, tour.length(), &|_| watch.should_stop());
            self.ledger.timed(Activity::Elimination, watch, update);
        }
    }

    fn settle(&mut self, index: usize, subproblem: Subproblem, outcome: Outcome) {
        // Work by hand is out of date once the search has gone on from it.
        self.tree.records.remove(&index);
        match outcome {
            Outcome::Paused => self.tree.update(index, subproblem),
            Outcome::Proved | Outcome::Abandoned => self.tree.close(index, subproblem.evidence),
            Outcome::Split(choice) => {
                if self.elimination.is_none() && subproblem.branches.is_empty() {
                    self.elimination = Some(Elimination::new(subproblem.evidence.clone()));
                }
                self.tree.split(index, &subproblem, choice.set, choice.estimates);
            }
        }
    }

    pub(super) fn release_closed(&mut self) {
        self.begun.retain(|&index| matches!(self.tree.nodes[index], Node::Open(_)));
    }
}
