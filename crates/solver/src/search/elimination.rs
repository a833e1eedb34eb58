//! Ruling out edges by the root's reduced costs, so that pricing in the tree is a scan of a short list.

use super::evidence::Evidence;
use domino_proof::{Edge, Graph, Pricer, Scope, ShouldStop};
use std::sync::Arc;

/// A longer list would be no faster than pricing all pairs, and would swell the proof.
const MOST_EDGES_PER_NODE: usize = 100;

pub(super) struct Elimination {
    /// The root's. It never changes, so a shorter tour only shortens the list, and every leaf's evidence stands.
    pub evidence: Arc<Evidence>,
    /// A tour shorter than `length` uses only these and required edges; `None` if too many are left.
    pub edges: Option<Arc<[Edge]>>,
    pub length: f64,
}

impl Elimination {
    pub fn new(evidence: Arc<Evidence>) -> Self {
        Self { evidence, edges: None, length: f64::INFINITY }
    }

    /// `order` is as in [`Scope::All`].
    pub fn update(&mut self, graph: &Graph, order: &[usize], length: f64, should_stop: ShouldStop) {
        if length >= self.length {
            return;
        }
        let Ok(pricer) = Pricer::new(graph, self.evidence.grid, &self.evidence.duals, &[]) else { return };
        // All edges with negative reduced costs are on any list, so the bound is the same in both scopes.
        let scope = self.edges.as_deref().map_or(Scope::All { order }, Scope::Listed);
        let most = MOST_EDGES_PER_NODE * graph.nodes();
        let edges = pricer
            .price(scope, should_stop)
            .and_then(|priced| pricer.edges_left(scope, &priced, length, most, should_stop));
        if edges.is_some() || (self.edges.is_none() && !should_stop()) {
            self.edges = edges.map(Arc::from);
            self.length = length;
        }
    }
}
