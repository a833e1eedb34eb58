//! The steps from files to results that the command and the packages share, so that they give the same answers.
//!
//! It does no I/O. Its interface is not covered by the compatibility promise.
#![forbid(unsafe_code)]

mod bounding;
mod drawing;
mod export;
mod file;
mod report;
mod solving;
mod verifying;

pub use bounding::{drive_bounding, point_text};
pub use drawing::cut_picture;
pub use export::Export;
pub use file::{File, Voice, placed};
pub use report::{Report, progress_line};
pub use solving::{Keeper, Task, find_city};
pub use verifying::{Subject, verdict_json, verify};

use domino_solver::Watch;

/// Why a run must stop early.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    Interrupted,
    TimeLimit,
    OutOfMemory,
}

/// A watch that can say why it stops a run.
pub trait Supervisor: Watch {
    fn halt(&self) -> Option<Halt>;
}
