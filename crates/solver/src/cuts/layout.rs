//! What the distances say about how the cities lie. Both patterns here let the LP escape ordinary cuts at almost no cost.

use domino_model::DisjointSets;
use domino_tours::NeighbourGraph;

/// A pattern that fewer of the nodes are part of is not worth a search of its own.
const LEAST_SHARE_OF_TWINS: f64 = 0.02;
const LEAST_SHARE_IN_ROWS: f64 = 0.1;
/// A node is in a row if it lies between its two nearest neighbours, up to this share of the way, and the next is so
/// many times further off.
const STRAIGHTNESS: f64 = 0.95;
const ISOLATION: f64 = 1.3;

#[derive(Default)]
pub(crate) struct Layout {
    /// By node, the number of its place, which twins share.
    pub place_of: Option<Vec<usize>>,
    /// By node.
    pub is_in_row: Option<Vec<bool>>,
}

impl Layout {
    pub fn of(neighbour_graph: &NeighbourGraph) -> Self {
        let nodes = neighbour_graph.nodes();
        let (place_of, places) = twins(neighbour_graph).into_groups();
        let is_in_row: Vec<bool> = (0..nodes).map(|node| is_in_row(neighbour_graph, node)).collect();
        let share = |count: usize| count as f64 / nodes as f64;
        let has_rows = share(is_in_row.iter().filter(|&&is_in| is_in).count()) >= LEAST_SHARE_IN_ROWS;
        Self {
            place_of: (share(nodes - places.len()) >= LEAST_SHARE_OF_TWINS).then_some(place_of),
            is_in_row: has_rows.then_some(is_in_row),
        }
    }
}

/// Twins are at distance 0 from each other, and equally far from their neighbours.
fn twins(neighbour_graph: &NeighbourGraph) -> DisjointSets {
    let graph = neighbour_graph.graph();
    let mut twins = DisjointSets::new(graph.nodes());
    for u in (0..graph.nodes()).filter(|&u| !graph.is_extra(u)) {
        let near = neighbour_graph.neighbours(u);
        let is_alike = |v: usize| near.iter().all(|&w| w == v || graph.length(u, w) == graph.length(v, w));
        for &v in near.iter().filter(|&&v| graph.length(u, v) == 0.0 && !graph.is_extra(v) && is_alike(v)) {
            twins.join(u, v);
        }
    }
    twins
}

fn is_in_row(neighbour_graph: &NeighbourGraph, node: usize) -> bool {
    let graph = neighbour_graph.graph();
    let mut near = neighbour_graph.neighbours(node).iter().copied().filter(|&other| !graph.is_extra(other));
    let (Some(a), Some(b), Some(next)) = (near.next(), near.next(), near.next()) else { return false };
    let [to_a, to_b, to_next] = [a, b, next].map(|other| graph.length(node, other));
    let across = graph.length(a, b);
    to_a > 0.0 && across.is_finite() && across >= STRAIGHTNESS * (to_a + to_b) && to_next >= ISOLATION * to_b
}
