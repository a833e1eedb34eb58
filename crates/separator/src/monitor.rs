//! How a caller watches a separation, and stops it.

use domino_jobs::{Helpers, Job, Sharing};

/// The separator's only view of the outside world. `()` is a monitor that never stops it and has no clock.
pub trait Monitor: Sync {
    /// Polled often, from any thread. Once true, the separator returns the best cuts found so far.
    fn should_stop(&self) -> bool {
        false
    }

    /// Seconds since any fixed moment, for the times in [`StageReport`](crate::StageReport).
    fn seconds(&self) -> f64 {
        0.0
    }

    /// Called from any thread when a stage begins; `done` is the rough share of all work, from 0 to 1.
    fn progress(&self, _stage: Stage, _done: f64) {}

    #[doc(hidden)]
    fn helpers(&self) -> Option<&dyn Helpers> {
        None
    }
}

impl Monitor for () {}

/// A step of the separation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Stage {
    /// Safe shrinking. Its size is the shrunk graph's.
    Shrink,
    /// Minimum cuts. Its size is the shrunk graph's.
    Subtours,
    /// Its size is the planar graph's, or 0 where the graph is too far from planar to make one.
    Planarise,
    /// Its size is the dual's faces, and the dominoes found.
    Dominoes,
    /// Its size is the dual's faces, and the odd cycles found.
    OddCycles,
    /// Its size is the original graph's.
    Tighten,
    /// Dominoes without planarity. Its size is the shrunk graph's nodes, and the dominoes found.
    Contraction,
    /// Its size is the dominoes that were tried, and the odd sets of them that were found.
    Elimination,
}

impl Stage {
    /// A short name for people.
    pub fn name(self) -> &'static str {
        [
            "shrinking",
            "subtour cuts",
            "making it planar",
            "dominoes",
            "odd cycles",
            "tightening",
            "contraction",
            "elimination",
        ][self as usize]
    }

    /// What the `nodes` and `edges` of a [`StageReport`](crate::StageReport) count at this stage.
    pub fn units(self) -> [&'static str; 2] {
        match self {
            Self::Dominoes => ["faces", "dominoes"],
            Self::OddCycles => ["faces", "cycles"],
            Self::Contraction => ["nodes", "dominoes"],
            Self::Elimination => ["dominoes", "odd sets"],
            _ => ["nodes", "edges"],
        }
    }
}

/// The answers of all parts of a job, in order. The monitor may stop it, and may know machines that help.
pub fn run_job<J: Job>(job: &J, setting: &J::Setting, monitor: &dyn Monitor) -> Vec<J::Answer> {
    Sharing { helpers: monitor.helpers(), should_stop: &|| monitor.should_stop() }.run(job, setting)
}
