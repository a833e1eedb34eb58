//! The command as its users run it. `published` needs `../shared`, and `python` runs the second checker.

mod commands;
mod common;
mod proofs;
mod published;
mod python;
mod solving;
