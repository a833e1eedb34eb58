//! The best tour so far, and the bound that would prove it.

use domino_proof::{Measure, measure};
use domino_tours::Terrain;

/// With fractional distances, a subproblem is closed this near to the tour: a fifth of what `optimal` allows.
const RELATIVE_GAP: f64 = 2e-8;

#[derive(Clone)]
pub(crate) struct Incumbent {
    /// The graph's nodes in order. Without a measure it is no tour, but the nearest thing that was found.
    pub order: Vec<usize>,
    pub measure: Option<Measure>,
    penalised_length: f64,
}

impl Incumbent {
    pub fn new(terrain: &Terrain, order: Vec<usize>) -> Self {
        let graph = terrain.graph();
        let cities = graph.cities_of(&order);
        let measure = measure(graph, &cities).ok();
        let order = if measure.is_some() { graph.nodes_of(&cities) } else { order };
        Self { penalised_length: terrain.tour_length(&order), order, measure }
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

    /// A subproblem with this bound holds no tour that counts as shorter.
    pub fn target(&self) -> f64 {
        match self.measure {
            Some(measure) if !measure.is_exact() => measure.length - RELATIVE_GAP * measure.size,
            _ => self.length(),
        }
    }

    /// An LP whose value passes this should reach the target when it is priced.
    pub fn cutoff(&self) -> f64 {
        /// With whole lengths, anything above the whole number below will do. The rest is room for rounding.
        const BELOW_WHOLE: f64 = 0.98;
        match self.measure {
            Some(measure) if measure.is_exact() => measure.length - BELOW_WHOLE,
            Some(measure) => measure.length - RELATIVE_GAP * measure.size / 2.0,
            None => f64::INFINITY,
        }
    }
}
