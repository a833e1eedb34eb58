//! The plain values that Domino's crates share: a problem with its distances, a point and a cut. Nothing here parses
//! a file or searches for a result.
//!
//! `domino-separator` and `domino-formats` re-export the types that belong to their interfaces. Items that are hidden
//! from these pages, and everything that those two do not re-export, may change in any release.
#![forbid(unsafe_code)]

// Problems.
pub mod distances;
mod file_order;
mod graph;
mod instance;
mod length_sum;
pub mod metric;
mod numbering;
mod problem;

// Points and cuts.
pub mod canonical;
mod cut;
mod error;
mod point;
pub mod row;
pub mod support;

// What files claim, and how far a run has come.
mod progress;
mod results;

// Small tools that several crates need.
mod disjoint_sets;
mod groups;
mod kd_tree;
pub mod random;

pub use cut::{Cut, Domino, Kind, ScoredCut};
pub use disjoint_sets::DisjointSets;
pub use error::Error;
pub use file_order::FileOrder;
pub use graph::{Edge, Graph, Route, RouteError, edge};
pub use groups::Groups;
pub use instance::Instance;
pub use kd_tree::KdTree;
pub use length_sum::LengthSum;
pub use numbering::Numbering;
pub use point::{Point, UNIT_TOLERANCE};
pub use problem::Problem;
pub use progress::{End, Fate, Round, Stop, Toolbox};
pub use results::{BoundFile, Certificate, ClaimedCut, CutsFile, DualCut};

/// Polled from any thread. Once it is true, the work ends early.
pub type ShouldStop<'a> = &'a (dyn Fn() -> bool + Sync);
