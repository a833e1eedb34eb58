//! A workshop on another machine than the search.

use super::catalogue::{Catalogue, Enclosure};
use super::parcels::{NewsParcel, OrderParcel, ReportParcel, find_all};
use crate::Watch;
use crate::cuts::Chunks;
use crate::relaxation::Probes;
use crate::search::breeding::Founders;
use crate::search::incumbent::Incumbent;
use crate::search::workshop::{Findings, News, Workshop};
use domino_proof::Graph;
use domino_separator::internals::{Chore, chore, domino_chore, pack, unpack};
use domino_tours::{Generation, Terrain};
use std::sync::Arc;

/// Each method gives `None` for bytes that it cannot read.
#[derive(Default)]
pub struct Outpost {
    /// `None` until the first news.
    workshop: Option<Workshop>,
    catalogue: Catalogue,
}

impl Outpost {
    pub fn hear(&mut self, news: &[u8]) -> Option<()> {
        let parcel: NewsParcel = unpack(news)?;
        if let Some(setup) = parcel.setup {
            let graph = Graph::new(Arc::new(setup.problem), setup.route).ok()?;
            let terrain = Arc::new(Terrain::new(Arc::new(graph)));
            let incumbent = Incumbent::new(&terrain, parcel.tour.clone()?);
            self.workshop = Some(Workshop::new(terrain, setup.settings, setup.costs, incumbent));
        }
        let workshop = self.workshop.as_mut()?;
        self.catalogue.amend(parcel.amendment);
        let cuts = find_all(parcel.cuts, &|mention| self.catalogue.cut(mention, &[]))?;
        let tour = parcel.tour.map(|order| Incumbent::new(&workshop.terrain, order));
        workshop.hear(News {
            findings: Findings { cuts, used_edges: parcel.used_edges },
            incumbent: tour.unwrap_or_else(|| workshop.incumbent.clone()),
            edges: parcel.edges.unwrap_or_else(|| workshop.edges.clone()),
            continuing: parcel.continuing,
            share: parcel.share,
        });
        Some(())
    }

    /// Returns the report. Several threads may each carry out an order.
    pub fn carry_out(&self, order: &[u8], watch: &dyn Watch) -> Option<Vec<u8>> {
        let order = unpack::<OrderParcel>(order)?.open(&|mention| self.catalogue.cut(mention, &[]))?;
        let report = self.workshop.as_ref()?.carry_out(order, watch)?;
        let mut enclosure = Enclosure::default();
        let parcel = ReportParcel::new(report, &mut |cut| enclosure.mention(cut, &self.catalogue));
        Some(pack(&(enclosure.cuts, parcel)))
    }

    /// Another machine's job. Those about tours must wait for the first news.
    pub fn chore(&self, name: &str, description: &[u8]) -> Option<Chore> {
        let terrain = self.workshop.as_ref().map(|workshop| &workshop.terrain);
        domino_chore(name, description)
            .or_else(|| chore::<Chunks>(name, description, &Arc::new(())))
            .or_else(|| chore::<Probes>(name, description, &Arc::new(())))
            .or_else(|| chore::<Founders>(name, description, terrain?))
            .or_else(|| chore::<Generation>(name, description, terrain?))
    }
}
