#![doc = include_str!("../README.md")]
#![warn(missing_docs)]
#![forbid(unsafe_code)]

// The numbered folders follow the sections of the paper.
mod s1_inequality;
mod s2_letchford;
mod s3_shrinking;
mod s4_tightening;

mod driver;
mod error;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod parallel;
mod tolerance;

pub use driver::options::Options;
pub use driver::report::{Inexact, Monitor, Separation, Stage, StageReport};
pub use driver::separate::{separate, separate_subtours, tighten};
pub use error::Error;
pub use s1_inequality::cut::{Cut, Domino, Kind, ScoredCut};
pub use s1_inequality::graph::Edge;
pub use s1_inequality::point::Point;
