//! The two ends of a search across machines: the search's `Coordinator`, and a `RemoteExecutor` on each other machine.
//!
//! They only turn news, orders and reports into bytes and back. All machines run the same program and are trusted as
//! threads are; "optimal" still needs the checker to accept the whole proof.

mod catalogue;
mod coordinator;
mod remote_executor;
mod wire;

pub(super) use coordinator::Coordinator;
pub use remote_executor::RemoteExecutor;
