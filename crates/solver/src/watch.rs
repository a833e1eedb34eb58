//! What a driver needs from its surroundings.

use crate::Crew;
use domino_separator::Monitor;

/// Nothing that it says changes a result, unless it cuts the run short.
pub trait Watch: Monitor {
    fn seconds_left(&self) -> f64 {
        f64::INFINITY
    }

    /// Hears of certified bounds within a long step.
    fn bound_rose(&self, _bound: f64) {}

    /// Machines that do a search's work in place of this one's threads: the same ones in all its steps.
    fn crew(&self) -> Option<&dyn Crew> {
        None
    }
}

impl Watch for () {}
