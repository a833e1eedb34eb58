//! For a narrow [`Network`]: its shortest walk, once branch and cut has had about as much time as that takes.

use super::Search;
use crate::cuts::Network;
use crate::evidence::Pricing;
use crate::incumbent::Incumbent;
use crate::{Activity, Cuts, Watch};
use domino_proof::Scope;
use std::sync::Arc;

/// In the units of [`crate::relaxation::Relaxation::work_of`]: about what finding a narrow order takes.
const WORK_OF_ORDERING: u64 = 30_000;
const STATES_PER_WORK: f64 = 20.0;

#[derive(Default)]
pub(super) enum NetworkStage {
    #[default]
    Unknown,
    Waiting(Network),
    /// Also if there is none.
    Done,
}

impl Search {
    pub(super) fn try_network(&mut self, watch: &dyn Watch) {
        if self.is_over() || self.settings.cuts != Cuts::All || self.work_done < WORK_OF_ORDERING || watch.should_stop()
        {
            return;
        }
        let started = watch.seconds();
        self.network = match std::mem::replace(&mut self.network, NetworkStage::Done) {
            NetworkStage::Unknown => Network::of(self.graph()).map_or(NetworkStage::Done, NetworkStage::Waiting),
            NetworkStage::Waiting(network) if network.states <= STATES_PER_WORK * self.work_done as f64 => {
                self.close_by_walk(&network, watch);
                NetworkStage::Done
            }
            unchanged => return self.network = unchanged,
        };
        self.ledger.book(Activity::Network, started, watch);
    }

    /// Nothing changes unless the walk leads to a better tour, or closes every subproblem.
    fn close_by_walk(&mut self, network: &Network, watch: &dyn Watch) -> Option<()> {
        let (cut, graph) = (network.cut()?, self.graph().clone());
        let order = self.incumbent.order.clone();
        let (scope, typical_length) = (Scope::All { order: &order }, self.costs.typical_length);
        let pricing = Pricing { graph: &graph, scope, branches: &[], typical_length, meter: &|_| watch.should_stop() };
        let priced = network.duals(&cut).into_iter().filter_map(|duals| pricing.price(&duals.map(|&dual| dual.into())));
        let evidence = Arc::new(priced.map(|(evidence, _)| evidence).max_by(|a, b| a.bound.total_cmp(&b.bound))?);
        if evidence.bound < self.incumbent.target() {
            self.incumbent.offer(Incumbent::new(&self.neighbour_graph, network.tour()?));
        }
        if evidence.bound >= self.incumbent.target() {
            self.ledger.credit(Activity::Network, evidence.bound - self.tree.bound());
            for index in self.tree.open().map(|(index, _)| index).collect::<Vec<_>>() {
                self.tree.close(index, evidence.clone());
            }
        }
        self.tree.close_all_reaching(self.incumbent.target());
        self.release_closed();
        Some(())
    }
}
