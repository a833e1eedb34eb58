//! One module for each command.

pub mod info;
pub mod separate;
pub mod tighten;
pub mod verify;

pub enum Outcome {
    Done,
    CheckFailed,
}
