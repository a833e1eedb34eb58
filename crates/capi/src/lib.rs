//! `libdomino`. The comments on public items become those of `include/domino.h`.

mod boundary;
mod concorde;
mod plain;

pub use concorde::{DPfindBadEdge, DPfindBadEdgeK, DPseparator};
pub use plain::*;
