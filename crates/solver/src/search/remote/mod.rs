//! The two ends of a search across machines: the search's `Envoy`, and an `Outpost` on each other machine.
//!
//! They only turn news, orders and reports into bytes and back. All machines run the same program and are trusted as
//! threads are; "optimal" still needs the checker to accept the whole proof.

mod catalogue;
mod envoy;
mod outpost;
mod parcels;

pub(super) use envoy::Envoy;
pub use outpost::Outpost;
