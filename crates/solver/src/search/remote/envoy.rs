//! The search's end of a crew.

use super::catalogue::Catalogue;
use super::parcels::{NewsParcel, OrderParcel, ReportParcel, Setup};
use crate::search::workshop::{News, Order, Report, Workshop};
use crate::{Assignment, Crew, Step};
use domino_proof::{Edge, Inequality, ShouldStop};
use domino_separator::internals::{pack, unpack};
use std::sync::Arc;

/// It remembers what the outposts know.
#[derive(Default)]
pub(in crate::search) struct Envoy {
    catalogue: Catalogue,
    /// `None` until the first news.
    tour: Option<Vec<usize>>,
    edges: Option<Arc<[Edge]>>,
}

impl Envoy {
    /// A whole step, on outposts that are set up like the search's own workshop.
    pub fn work(
        &mut self,
        model: &Workshop,
        (news, orders): (News, Vec<Order>),
        crew: &dyn Crew,
        should_stop: ShouldStop,
    ) -> Vec<Report> {
        self.catalogue.sweep();
        let mut reports: Vec<Option<Report>> = orders.iter().map(|_| None).collect();
        // The orders come first, since the news must announce their cuts.
        let orders = orders.into_iter().map(|order| self.packed_order(order)).collect();
        let news = self.packed_news(model, news);

        crew.work(Step { news, orders }, should_stop, &mut |place, bytes| {
            let Some(report) = reports.get_mut(place) else { return false };
            *report = unpack(bytes).and_then(|(enclosed, parcel): (Vec<Arc<Inequality>>, ReportParcel)| {
                parcel.open(&model.terrain, &|mention| self.catalogue.cut(mention, &enclosed))
            });
            report.is_some()
        });
        reports.into_iter().flatten().collect()
    }

    fn packed_order(&mut self, order: Order) -> (Assignment, Vec<u8>) {
        let assignment = match order {
            Order::Start(index, _) | Order::Continue(index) => Assignment::Subproblem(index),
            Order::Breed(_) => Assignment::Tours,
        };
        (assignment, pack(&OrderParcel::new(order, &mut |cut| self.catalogue.enter(cut))))
    }

    fn packed_news(&mut self, model: &Workshop, news: News) -> Vec<u8> {
        let graph = model.terrain.graph();
        let setup = self.tour.is_none().then(|| Setup {
            problem: graph.problem().clone(),
            route: graph.route(),
            settings: model.settings,
            costs: model.costs,
        });
        let cuts = news.findings.cuts.iter().map(|cut| self.catalogue.enter(cut)).collect();
        let tour = news.incumbent.order;
        let parcel = NewsParcel {
            setup,
            amendment: self.catalogue.take_amendment(),
            cuts,
            used_edges: news.findings.used_edges,
            tour: (self.tour.as_ref() != Some(&tour)).then(|| tour.clone()),
            edges: (self.edges != news.edges).then(|| news.edges.clone()),
            continuing: news.continuing,
            share: news.share,
        };
        self.tour = Some(tour);
        self.edges = news.edges;
        pack(&parcel)
    }
}
