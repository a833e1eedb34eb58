//! The best tour so far, and the bound that would prove it.

use domino_model::{Edge, edge};
use domino_proof::{Measure, measure};
use domino_tours::NeighbourGraph;

/// With fractional distances, a subproblem is closed within this share of the tour's tolerance. The rest is for the
/// margin of the stated bound, and for subproblems in which rounding stops the bound a little short.
const SHARE_OF_TOLERANCE: f64 = 0.2;

#[derive(Clone)]
pub(crate) struct Incumbent {
    /// The graph's nodes in order. Without a measure it is no tour, but the nearest thing that was found.
    pub order: Vec<usize>,
    pub measure: Option<Measure>,
    penalised_length: f64,
}

impl Incumbent {
    pub fn new(neighbour_graph: &NeighbourGraph, order: Vec<usize>) -> Self {
        let graph = neighbour_graph.graph();
        let cities = graph.cities_of(&order);
        let measure = measure(graph, &cities).ok();
        let order = if measure.is_some() { graph.nodes_of(&cities) } else { order };
        Self { penalised_length: neighbour_graph.tour_length(&order), order, measure }
    }

    /// Returns whether the other was better.
    pub fn offer(&mut self, other: Self) -> bool {
        let is_better = match (other.measure, self.measure) {
            (Some(new), Some(old)) => new.length < old.length,
            (None, None) => other.penalised_length < self.penalised_length,
            (new, _) => new.is_some(),
        };
        if is_better {
            *self = other;
        }
        is_better
    }

    /// Infinite without a tour.
    pub fn length(&self) -> f64 {
        self.measure.map_or(f64::INFINITY, |measure| measure.length)
    }

    /// A subproblem with this bound is closed: it holds no shorter tour, or none shorter by more than the tolerance.
    pub fn target(&self) -> f64 {
        match self.measure {
            Some(measure) if !measure.is_exact() => measure.length - SHARE_OF_TOLERANCE * measure.tolerance,
            _ => self.length(),
        }
    }

    /// An LP whose value passes this should reach the target when it is priced.
    pub fn cutoff(&self) -> f64 {
        /// With whole lengths, anything above the whole number below will do. The rest is room for rounding.
        const BELOW_WHOLE: f64 = 0.98;
        match self.measure {
            Some(measure) if measure.is_exact() => measure.length - BELOW_WHOLE,
            Some(measure) => measure.length - SHARE_OF_TOLERANCE * measure.tolerance / 2.0,
            None => f64::INFINITY,
        }
    }
}

pub(crate) fn edges_of(tour: &[usize]) -> impl Iterator<Item = Edge> {
    tour.iter().zip(tour.iter().cycle().skip(1)).map(|(&u, &v)| edge(u, v))
}
