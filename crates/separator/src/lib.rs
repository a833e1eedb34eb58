#![doc = include_str!("../README.md")]
#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod attempt;
mod candidate;
mod canonical;
mod cut;
mod cycles;
mod dominoes;
mod dual;
mod error;
mod graph;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod options;
mod planarise;
mod planarity;
mod point;
mod report;
mod row;
mod separate;
mod shrink;
mod small;
mod subtour;
mod tighten;
mod tolerance;
mod variety;

pub use cut::{Cut, Domino, Kind, ScoredCut};
pub use error::Error;
pub use graph::Edge;
pub use options::Options;
pub use point::Point;
pub use report::{Inexact, Monitor, Separation, Stage, StageReport};
pub use separate::{separate, separate_subtours, tighten};
