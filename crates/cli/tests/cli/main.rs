//! The command as its users run it. `published` needs `../shared`, and `python` runs the Python checker.

mod claims;
mod commands;
mod common;
mod generated;
mod outputs;
mod proofs;
mod published;
mod python;
mod solving;
#[path = "../../../solver/tests/common/variants.rs"]
mod variants;
