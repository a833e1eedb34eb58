//! From an instance to a certified lower bound: the cutting-plane loop, pricing over all pairs, and a tour.
//!
//! This crate serves the `domino` command and page. Its interface is not covered by the compatibility promise.

#[cfg(feature = "highs")]
mod highs;
mod lp;
mod memberships;
mod model;
mod neighbours;
mod pool;
mod pricing;
mod report;
mod selection;
mod solver;
mod tour;

#[cfg(feature = "highs")]
pub use highs::Highs;
pub use lp::{HIGHS_OPTIONS, Lp, LpError, Solution, Sparse, Status};
pub use pricing::{CertificateError, proved_bound};
pub use report::{Report, Round, Stop, proves_optimal, shown_length};
pub use solver::{MOST_CITIES, Solver};
