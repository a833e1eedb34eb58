//! Finding short tours: greedy starts, Lin-Kernighan search, and edge-assembly crossover.
//!
//! A tour here is the graph's nodes in order. It may use a missing edge or leave out a required one where nothing
//! better was found, so callers check it. Work is counted in steps, never in time, so results are the same everywhere.
//! This crate serves the `domino` command and page. Its interface is not covered by the compatibility promise.
#![forbid(unsafe_code)]

mod candidates;
mod crossover;
mod greedy;
mod lin_kernighan;
mod neighbour_graph;
mod population;
mod segments;

pub use candidates::{Candidates, Guide};
pub use greedy::greedy_tour;
pub use lin_kernighan::improve;
pub use neighbour_graph::NeighbourGraph;
pub use population::{Generation, Population, merged};
