//! From lengths to the LP's costs, so that its tolerances suit any unit and any offset.

use crate::incumbent::edges_of;
use domino_model::{Edge, Graph, edge};
use domino_tours::NeighbourGraph;

/// The simplex method's tolerances are chosen for costs of this size.
pub(super) const TYPICAL_COST: f64 = 512.0;
/// Beyond this, the rounding of a dual would exceed the LP's tolerances.
const LARGEST_COST: f64 = 1e9;
/// An edge that is dearer still is of no use, and its true cost would only spread rounding.
const PROHIBITIVE_COST: f64 = 1e13;
/// Keeps the scale finite where lengths are tiny.
pub(super) const LARGEST_SCALE: f64 = 1e300;

#[derive(Clone, Copy, serde::Serialize, serde::Deserialize)]
pub(crate) struct Costs {
    /// A power of two.
    pub scale: f64,
    /// The scale that suits a typical edge. It is larger where a huge edge has forced the other down.
    pub fine_scale: f64,
    /// The shortest edge. Every tour has the same number of edges, so it is taken off them all.
    pub offset: f64,
    /// The size of a long edge of a tour, or of a required or a negative edge if that is larger.
    pub typical_length: f64,
    /// Each edge's cost is lowered by an amount of its own, up to this much.
    ///
    /// Where many tours are equally long, the LP escapes each round's cuts to another optimum, and never settles. With
    /// a fixed perturbation it stays put. Lower costs keep the duals feasible, so a bound loses only what was taken off.
    pub perturbation: f64,
}

impl Costs {
    /// A typical edge of the tour costs some hundreds, unless that would make the longest one huge.
    pub fn new(neighbour_graph: &NeighbourGraph, tour: &[usize]) -> Self {
        let graph = neighbour_graph.graph();
        let is_ordinary = |&[u, v]: &Edge| !graph.is_extra(u) && !graph.is_extra(v) && !graph.is_required([u, v]);
        let lengths = |edges: Vec<Edge>| -> Vec<f64> {
            edges
                .into_iter()
                .filter(is_ordinary)
                .map(|[u, v]| graph.length(u, v))
                .filter(|length| length.is_finite())
                .collect()
        };
        let near = lengths(
            (0..graph.nodes()).flat_map(|u| neighbour_graph.neighbours(u).iter().map(move |&v| edge(u, v))).collect(),
        );
        let offset = near.iter().copied().reduce(f64::min).unwrap_or(0.0);

        let mut above = lengths(edges_of(tour).collect());
        if above.iter().all(|&length| length <= offset) {
            above = near;
        }
        let mut above: Vec<f64> =
            above.into_iter().map(|length| length - offset).filter(|&excess| excess > 0.0).collect();
        above.sort_by(f64::total_cmp);
        let longest = above.last().copied().unwrap_or(0.0);
        let fine_scale = above.get(above.len() / 2).map_or(1.0, |median| TYPICAL_COST / median);
        let [scale, fine_scale] = [fine_scale.min(LARGEST_COST / longest), fine_scale]
            .map(|scale| power_of_two_below(scale.clamp(f64::MIN_POSITIVE, LARGEST_SCALE)));
        let required = graph.required().iter().map(|&[u, v]| graph.length(u, v).abs()).filter(|size| size.is_finite());
        Self {
            scale,
            fine_scale,
            offset,
            typical_length: required.fold(offset.abs() + longest, f64::max),
            perturbation: 0.0,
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
        (self.excess(graph, [u, v]) * self.scale).min(PROHIBITIVE_COST) - self.perturbation_of([u, v])
    }

    pub fn perturbation_of(&self, [u, v]: Edge) -> f64 {
        self.perturbation * fastrand::Rng::with_seed((u as u64) << 32 | v as u64).f64()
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

/// Of a positive normal number: the largest power of two that is no larger.
pub(super) fn power_of_two_below(value: f64) -> f64 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    f64::from_bits(value.to_bits() >> FRACTION_BITS << FRACTION_BITS)
}
