//! What a driver needs from its surroundings.

use domino_separator::Monitor;

/// Nothing that it says changes a result, unless it cuts the run short.
pub trait Watch: Monitor {
    fn seconds_left(&self) -> f64 {
        f64::INFINITY
    }

    /// Hears of certified bounds within a long step.
    fn bound_rose(&self, _bound: f64) {}
}

impl Watch for () {}
