//! From an instance to a certified bound, or to the shortest tour and its proof.
//!
//! [`Bounding`] and [`Search`] are the two drivers. A front end makes one and calls `step` until it reports a stop.
//! Neither does I/O, and every bound comes from `domino-proof`, never from the LP solver. This crate serves the `domino`
//! command and page. Its interface is not covered by the compatibility promise.
#![forbid(unsafe_code)]

mod bound;
mod crew;
mod cuts;
mod lp;
mod relaxation;
mod search;
mod watch;
mod writer;

pub use bound::{Bounding, Evidence, Report, Round, Stop, shown_length};
pub use crew::{Assignment, Crew, Step};
pub use cuts::{Cuts, Toolbox};
#[cfg(feature = "remote")]
pub use search::Outpost;
pub use search::{CheckpointError, DEFAULT_WIDTH, End, Examination, Fate, Progress, Search, Settings};
pub use watch::Watch;

use domino_proof::Graph;

/// Pricing looks at strips of pairs, which takes too long far beyond this.
const MOST_CITIES: usize = 200_000;
/// Below this, a proof's grid has too few digits left.
const SHORTEST_TOUR: f64 = 1e-270;

/// Why an instance is beyond the solver.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("{0} cities are more than the limit of {MOST_CITIES} for bounds and tours")]
    TooLarge(usize),
    #[error("the distances are too small to compute with: a tour is only {0:e} long. Scale them up")]
    TooSmall(f64),
}

/// A fractional bound is stated this much lower, since another checker's trigonometry may differ in the last digits.
const ROUNDING_MARGIN: f64 = 1e-12;

fn check_size(graph: &Graph) -> Result<(), Refusal> {
    let cities = graph.problem().nodes();
    if cities > MOST_CITIES { Err(Refusal::TooLarge(cities)) } else { Ok(()) }
}

fn check_scale(tour_size: f64) -> Result<(), Refusal> {
    if tour_size > 0.0 && tour_size < SHORTEST_TOUR { Err(Refusal::TooSmall(tour_size)) } else { Ok(()) }
}
