//! The instances that are beyond the solver.

use domino_model::Graph;

/// Far beyond this, one LP solve takes longer than anyone waits.
const MOST_CITIES: usize = 200_000;
/// Below this, a proof's grid has too few digits left.
const SHORTEST_TOUR: f64 = 1e-270;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("{0} cities are more than the limit of {MOST_CITIES} for bounds and tours")]
    TooLarge(usize),
    #[error("the distances are too small to compute with: a tour is only {0:e} long. Scale them up")]
    TooSmall(f64),
}

pub(crate) fn check_size(graph: &Graph) -> Result<(), Refusal> {
    let cities = graph.problem().nodes();
    if cities > MOST_CITIES { Err(Refusal::TooLarge(cities)) } else { Ok(()) }
}

pub(crate) fn check_scale(tour_size: f64) -> Result<(), Refusal> {
    if tour_size > 0.0 && tour_size < SHORTEST_TOUR { Err(Refusal::TooSmall(tour_size)) } else { Ok(()) }
}
