//! An executor on another machine than the search.

use super::catalogue::{Catalogue, Enclosure};
use super::wire::{WireNews, WireOrder, WireReport, find_all};
use crate::Watch;
use crate::cuts::Chunks;
use crate::incumbent::Incumbent;
use crate::relaxation::Probes;
use crate::search::executor::{Executor, News, PoolUpdate};
use crate::search::tour_search::Founders;
use domino_jobs::{ReceivedJob, pack, receive_job, unpack};
use domino_model::Graph;
use domino_separator::internals::receive_domino_search;
use domino_tours::{Generation, NeighbourGraph};
use std::sync::Arc;

/// Each method gives `None` for bytes that it cannot read.
#[derive(Default)]
pub struct RemoteExecutor {
    /// `None` until the first news.
    executor: Option<Executor>,
    catalogue: Catalogue,
}

impl RemoteExecutor {
    pub fn hear(&mut self, news: &[u8]) -> Option<()> {
        let wire: WireNews = unpack(news)?;
        if let Some(setup) = wire.setup {
            let graph = Graph::new(Arc::new(setup.problem), setup.route).ok()?;
            let neighbour_graph = Arc::new(NeighbourGraph::new(Arc::new(graph)));
            let incumbent = Incumbent::new(&neighbour_graph, wire.tour.clone()?);
            self.executor = Some(Executor::new(neighbour_graph, setup.settings, setup.costs, incumbent));
        }
        let executor = self.executor.as_mut()?;
        self.catalogue.amend(wire.amendment);
        let find = &|mention| self.catalogue.cut(mention, &[]);
        let cuts = find_all(wire.cuts, find)?;
        let tour = wire.tour.map(|order| Incumbent::new(&executor.neighbour_graph, order));
        executor.hear(News {
            pool_update: PoolUpdate { cuts, used_edges: wire.used_edges },
            trials: wire.trials.open(find)?,
            incumbent: tour.unwrap_or_else(|| executor.incumbent.clone()),
            edges: wire.edges.unwrap_or_else(|| executor.edges.clone()),
            continuing: wire.continuing,
            share: wire.share,
        });
        Some(())
    }

    /// Returns the report. Several threads may each carry out an order.
    pub fn carry_out(&self, order: &[u8], watch: &dyn Watch) -> Option<Vec<u8>> {
        let order = unpack::<WireOrder>(order)?.open(&|mention| self.catalogue.cut(mention, &[]))?;
        let report = self.executor.as_ref()?.carry_out(order, watch)?;
        let mut enclosure = Enclosure::default();
        let wire = WireReport::new(report, &mut |cut| enclosure.mention(cut, &self.catalogue));
        Some(pack(&(enclosure.cuts, wire)))
    }

    /// Another machine's job. Those about tours must wait for the first news.
    pub fn receive_job(&self, name: &str, description: &[u8]) -> Option<ReceivedJob> {
        let neighbour_graph = self.executor.as_ref().map(|executor| &executor.neighbour_graph);
        receive_domino_search(name, description)
            .or_else(|| receive_job::<Chunks>(name, description, &Arc::new(())))
            .or_else(|| receive_job::<Probes>(name, description, &Arc::new(())))
            .or_else(|| receive_job::<Founders>(name, description, neighbour_graph?))
            .or_else(|| receive_job::<Generation>(name, description, neighbour_graph?))
    }
}
