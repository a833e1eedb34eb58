//! From lengths to the LP's costs, so that its tolerances suit any unit and any offset.

use domino_proof::{Edge, Graph, edge, power_of_two_below};
use domino_tours::Terrain;

const TYPICAL_COST: f64 = 512.0;
/// Beyond this, the rounding of a dual would exceed the LP's tolerances.
const LARGEST_COST: f64 = 1e9;
/// An edge that is dearer still is of no use, and its true cost would only spread rounding.
const PROHIBITIVE_COST: f64 = 1e13;
const LARGEST_SCALE: f64 = 1e300;

#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub(crate) struct Costs {
    /// A power of two.
    pub scale: f64,
    /// The shortest edge. Every tour has the same number of edges, so it is taken off them all.
    pub offset: f64,
    /// The size of a long edge of a tour, or of a required or a negative edge if that is larger.
    pub typical_length: f64,
    /// Each edge gets a discount of its own, up to this much.
    ///
    /// Where many tours are equally long, the LP escapes each round's cuts to another optimum, and never settles. With
    /// fixed discounts it stays put. Lower costs keep the duals feasible, so a bound loses only the discounts.
    pub discount: f64,
}

impl Costs {
    /// A typical edge of the tour costs some hundreds, unless that would make the longest one huge.
    pub fn new(terrain: &Terrain, tour: &[usize]) -> Self {
        let graph = terrain.graph();
        let is_ordinary = |&[u, v]: &Edge| !graph.is_extra(u) && !graph.is_extra(v) && !graph.is_required([u, v]);
        let lengths = |edges: Vec<Edge>| -> Vec<f64> {
            edges
                .into_iter()
                .filter(is_ordinary)
                .map(|[u, v]| graph.length(u, v))
                .filter(|length| length.is_finite())
                .collect()
        };
        let near =
            lengths((0..graph.nodes()).flat_map(|u| terrain.neighbours(u).iter().map(move |&v| edge(u, v))).collect());
        let offset = near.iter().copied().reduce(f64::min).unwrap_or(0.0);

        let mut above = lengths(super::edges_of(tour).collect());
        if above.iter().all(|&length| length <= offset) {
            above = near;
        }
        let mut above: Vec<f64> =
            above.into_iter().map(|length| length - offset).filter(|&excess| excess > 0.0).collect();
        above.sort_by(f64::total_cmp);
        let longest = above.last().copied().unwrap_or(0.0);
        let scale =
            above.get(above.len() / 2).map_or(1.0, |median| (TYPICAL_COST / median).min(LARGEST_COST / longest));
        let required = graph.required().iter().map(|&[u, v]| graph.length(u, v).abs()).filter(|size| size.is_finite());
        Self {
            scale: power_of_two_below(scale.min(LARGEST_SCALE)),
            offset,
            typical_length: required.fold(offset.abs() + longest, f64::max),
            discount: 0.0,
        }
    }

    /// What is taken off every edge at a node. The edges at the extra stop of a path have length 0, and keep it.
    pub fn potential(&self, graph: &Graph, node: usize) -> f64 {
        if graph.is_extra(node) { -self.offset / 2.0 } else { self.offset / 2.0 }
    }

    /// A required edge costs nothing, since its length is a constant.
    pub fn of(&self, graph: &Graph, [u, v]: Edge) -> f64 {
        if graph.is_required([u, v]) {
            return 0.0;
        }
        let share = fastrand::Rng::with_seed((u as u64) << 32 | v as u64).f64();
        (self.excess(graph, [u, v]) * self.scale).min(PROHIBITIVE_COST) - self.discount * share
    }

    /// The length of a tour whose edges cost nothing.
    pub fn constant(&self, graph: &Graph) -> f64 {
        let potentials: f64 = (0..graph.nodes()).map(|node| 2.0 * self.potential(graph, node)).sum();
        potentials + graph.required().iter().map(|&edge| self.excess(graph, edge)).sum::<f64>()
    }

    fn excess(&self, graph: &Graph, [u, v]: Edge) -> f64 {
        graph.length(u, v) - (self.potential(graph, u) + self.potential(graph, v))
    }
}
