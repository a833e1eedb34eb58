//! Sharing work between threads, and between machines, with the same result however it is shared.
//!
//! This crate serves Domino's other crates. Its interface is not covered by the compatibility promise.
#![forbid(unsafe_code)]

mod job;
pub mod parallel;
#[cfg(feature = "remote")]
mod remote;
mod sharing;

pub use job::{Helpers, Job, PackedJob, PackedRunner, Portable, ShouldStop};
#[cfg(feature = "remote")]
pub use remote::{ReceivedJob, pack, receive_job, unpack};
pub use sharing::Sharing;
