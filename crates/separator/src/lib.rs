#![doc = include_str!("../README.md")]
#![warn(missing_docs)]
#![forbid(unsafe_code)]

// The numbered folders follow the sections of the paper. The definitions of section 1 are in `domino-model`.
mod s2_letchford;
mod s3_shrinking;
mod s4_tightening;

mod driver;
mod elimination;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod monitor;
mod tolerance;
#[cfg(feature = "internals")]
mod trace;

pub use domino_model::support::Edge;
pub use domino_model::{Cut, Domino, Error, Kind, Point, ScoredCut};
pub use driver::options::Options;
pub use driver::report::{Inexact, Method, Separation, StageReport};
pub use driver::separate::{separate, separate_subtours, tighten};
pub use monitor::{Monitor, Stage};
