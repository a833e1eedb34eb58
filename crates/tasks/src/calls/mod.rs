//! The calls that the Python and npm packages make. Each is a function from a [`Call`] to a [`Reply`], without I/O and
//! without state, and is tested through those packages.
//!
//! A call is a JSON object of options and sources. Files and long lists of numbers travel beside it as attachments,
//! which the JSON names by their index. Numbers there are little-endian 64-bit floats. Nodes count from 0.

mod call;
mod cuts;
mod fields;
mod showing;
mod source;
mod tours;

pub use call::{Call, Reply};
pub use cuts::{rows, separate, tighten};
pub use fields::Language;
pub use showing::{describe, distances, draw_cut, export_tour, link_cuts, link_tour};
pub use tours::{bound, holds_cuts, solve, verify};
