//! What a certificate or a proof establishes, in exact arithmetic. No LP solver and no heuristic takes part.
//!
//! To trust an answer, read this crate and the distances, in this order: `graph`, `inequality`, `local`, `walks`,
//! `memberships`, `grid`, `pricing`, `pairs`, `tour`, and then `certificate` or `proof`. Its interface serves the
//! `domino` command and page, and is not covered by the compatibility promise.
#![forbid(unsafe_code)]

mod certificate;
mod cuts;
mod graph;
mod grid;
mod inequality;
mod local;
mod memberships;
mod pairs;
mod pricing;
pub mod proof;
mod tour;
mod verdict;
mod walks;

pub use certificate::{check_certificate, check_proved_bound, proved_bound, proves_optimal};
pub use cuts::check_cuts;
pub use graph::{Graph, Route, RouteError};
pub use grid::{Grid, power_of_two_below};
pub use inequality::{Inequality, Star};
pub use local::{Local, Skeleton};
pub use memberships::Memberships;
pub use pricing::{Branch, Duals, Priced, Pricer, Scope};
pub use tour::{Measure, measure};
pub use verdict::{Fault, Verdict};
pub use walks::{Frontier, Step, shortest_walk};

/// Two nodes, the lesser first.
pub type Edge = [usize; 2];

pub fn edge(u: usize, v: usize) -> Edge {
    [u.min(v), u.max(v)]
}

/// Polled from any thread. Once it is true, the work ends early.
pub type ShouldStop<'a> = &'a (dyn Fn() -> bool + Sync);
