//! Whether cities in order are a tour, how long it is, and when a bound proves it optimal.

use crate::verdict::require;
use crate::{Fault, Graph, Route, edge};

/// With fractional distances, a tour is optimal if no other is shorter by this share of its legs' total size.
const RELATIVE_GAP: f64 = 1e-7;
/// Below this, sums of whole numbers are exact in floating point.
const LARGEST_EXACT: f64 = 9e15;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub length: f64,
    /// The sum of the legs' absolute values, which is the length unless some are negative.
    pub size: f64,
    is_whole: bool,
}

impl Measure {
    pub fn is_exact(&self) -> bool {
        self.is_whole && self.size < LARGEST_EXACT
    }

    pub fn is_proved_optimal_by(&self, bound: f64) -> bool {
        if self.is_whole {
            self.is_exact() && bound.ceil() >= self.length
        } else {
            self.length - bound <= RELATIVE_GAP * self.size
        }
    }

    pub(crate) fn check_stated(&self, stated: f64) -> Result<(), Fault> {
        /// Sums in another order round differently.
        const SUMMING_ERROR: f64 = 1e-12;
        let allowed = if self.is_exact() { 0.0 } else { SUMMING_ERROR * self.size };
        require!((stated - self.length).abs() <= allowed, "the tour's length is {}, not {stated}", self.length);
        Ok(())
    }
}

/// Checks that cities in the order of travel are what the graph asks for.
pub fn measure(graph: &Graph, cities: &[usize]) -> Result<Measure, Fault> {
    let mut sorted = cities.to_vec();
    sorted.sort_unstable();
    require!(sorted.into_iter().eq(0..graph.problem().nodes()), "the tour does not visit each city once");
    if let Route::Path { start, end } = graph.route() {
        require!(start.is_none_or(|start| cities[0] == start), "the path does not begin at its start");
        require!(end.is_none_or(|end| cities[cities.len() - 1] == end), "the path does not finish at its end");
    }

    let nodes = graph.nodes_of(cities);
    let mut measure = Measure { length: 0.0, size: 0.0, is_whole: graph.problem().is_integral() };
    let mut required_count = 0;
    for (&u, &v) in nodes.iter().zip(nodes.iter().cycle().skip(1)) {
        let length = graph.length(u, v);
        require!(length.is_finite(), "the tour uses an edge that does not exist");
        measure.length += length;
        measure.size += length.abs();
        required_count += usize::from(graph.is_required(edge(u, v)));
    }
    require!(required_count == graph.required().len(), "the tour leaves out a required edge");
    Ok(measure)
}
