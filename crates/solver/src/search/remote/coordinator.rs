//! The search's end of its link to other machines.

use super::catalogue::Catalogue;
use super::wire::{Setup, WireNews, WireOrder, WireReport, WireTrials};
use crate::search::executor::{Executor, News, Order, Report};
use crate::{Assignment, RemoteStep, RemoteWorkers};
use domino_jobs::{pack, unpack};
use domino_model::{Edge, ShouldStop};
use domino_proof::Inequality;
use std::sync::Arc;

/// It remembers what the executors know.
#[derive(Default)]
pub(in crate::search) struct Coordinator {
    catalogue: Catalogue,
    /// `None` until the first news.
    tour: Option<Vec<usize>>,
    edges: Option<Arc<[Edge]>>,
}

impl Coordinator {
    /// A whole step, on executors that are set up like the search's own executor.
    pub fn work(
        &mut self,
        model: &Executor,
        (news, orders): (News, Vec<Order>),
        remote_workers: &dyn RemoteWorkers,
        should_stop: ShouldStop,
    ) -> Vec<Report> {
        self.catalogue.sweep();
        let mut reports: Vec<Option<Report>> = orders.iter().map(|_| None).collect();
        // The orders come first, since the news must announce their cuts.
        let orders = orders.into_iter().map(|order| self.packed_order(order)).collect();
        let news = self.packed_news(model, news);

        remote_workers.work(RemoteStep { news, orders }, should_stop, &mut |place, bytes| {
            let Some(report) = reports.get_mut(place) else { return false };
            *report = unpack(bytes).and_then(|(enclosed, wire): (Vec<Arc<Inequality>>, WireReport)| {
                wire.open(&model.neighbour_graph, &|mention| self.catalogue.cut(mention, &enclosed))
            });
            report.is_some()
        });
        reports.into_iter().flatten().collect()
    }

    fn packed_order(&mut self, order: Order) -> (Assignment, Vec<u8>) {
        let assignment = match order {
            Order::Start(index, _) | Order::Continue(index) => Assignment::Subproblem(index),
            Order::SearchTours(_) => Assignment::Tours,
        };
        (assignment, pack(&WireOrder::new(order, &mut |cut| self.catalogue.enter(cut))))
    }

    fn packed_news(&mut self, model: &Executor, news: News) -> Vec<u8> {
        let graph = model.neighbour_graph.graph();
        let setup = self.tour.is_none().then(|| Setup {
            problem: graph.problem().clone(),
            route: graph.route(),
            settings: model.settings,
            costs: model.costs,
        });
        let cuts = news.pool_update.cuts.iter().map(|cut| self.catalogue.enter(cut)).collect();
        let trials = WireTrials::new(&news.trials, &mut |set| self.catalogue.enter(set));
        let tour = news.incumbent.order;
        let wire = WireNews {
            setup,
            amendment: self.catalogue.take_amendment(),
            cuts,
            used_edges: news.pool_update.used_edges,
            trials,
            tour: (self.tour.as_ref() != Some(&tour)).then(|| tour.clone()),
            edges: (self.edges != news.edges).then(|| news.edges.clone()),
            continuing: news.continuing,
            share: news.share,
        };
        self.tour = Some(tour);
        self.edges = news.edges;
        pack(&wire)
    }
}
