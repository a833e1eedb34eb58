//! Ruling out edges by the root's reduced costs, so that pricing in the tree is a scan of a short list.

use crate::evidence::Evidence;
use domino_model::{Edge, Graph, edge};
use domino_proof::{Meter, Pricer, Scope};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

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
    pub fn update(&mut self, graph: &Graph, order: &[usize], length: f64, meter: Meter) {
        if length >= self.length {
            return;
        }
        let Ok(pricer) = Pricer::new(graph, self.evidence.grid, &self.evidence.duals, &[]) else { return };
        // All edges with negative reduced costs are on any list, so the bound is the same in both scopes.
        let scope = self.edges.as_deref().map_or(Scope::All { order }, Scope::Listed);
        let edges = edges_left(&pricer, scope, length, MOST_EDGES_PER_NODE * graph.nodes(), meter);
        if edges.is_some() || (self.edges.is_none() && !meter(0)) {
            self.edges = edges.map(Arc::from);
            self.length = length;
        }
    }
}

/// Those that a tour shorter than `length` could use, rising. `None` if it was stopped, or if there are more than `most`.
fn edges_left(pricer: &Pricer, scope: Scope, length: f64, most: usize, meter: Meter) -> Option<Vec<Edge>> {
    // A ray, or a bound without end, rules nothing out that a proof could rely on.
    let priced = pricer.price(scope, meter).filter(|priced| priced.bound.is_finite())?;
    let count = AtomicUsize::new(0);
    let keep = |edges: &mut Vec<Edge>, _, u, v| {
        count.fetch_add(1, Ordering::Relaxed);
        edges.push(edge(u, v));
    };
    let is_over = |steps| count.load(Ordering::Relaxed) > most || meter(steps);
    let mut edges = pricer.scan_edges_left(scope, &priced, length, &is_over, keep)?.concat();
    edges.sort_unstable();
    (edges.len() <= most).then_some(edges)
}
