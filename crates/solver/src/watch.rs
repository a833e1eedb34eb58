//! What a driver needs from its surroundings.

use crate::RemoteWorkers;
use domino_separator::Monitor;

/// Why a run must stop early.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    Interrupted,
    TimeLimit,
    OutOfMemory,
}

/// The separator's [`Monitor`] has the clock and the order to stop, and this adds what longer runs need. Nothing that
/// it says changes a result, unless it cuts the run short.
pub trait Watch: Monitor {
    /// Why `should_stop` is true, if it is.
    fn halt(&self) -> Option<Halt> {
        self.should_stop().then_some(Halt::Interrupted)
    }

    fn seconds_left(&self) -> f64 {
        f64::INFINITY
    }

    /// Hears of certified bounds within a long step.
    fn bound_rose(&self, _bound: f64) {}

    /// Machines that do a search's work in place of this one's threads: the same ones in all its steps.
    fn remote_workers(&self) -> Option<&dyn RemoteWorkers> {
        None
    }
}

impl Watch for () {}
