//! Other machines, as a search sees them. They get and give bytes, and need not know what those mean.

use domino_model::ShouldStop;
use serde::{Deserialize, Serialize};

/// What an order is about. While steps go on naming it, it must go to the same machine, which holds its state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Assignment {
    Tours,
    Subproblem(usize),
}

pub struct RemoteStep {
    /// For every machine, before any order.
    pub news: Vec<u8>,
    /// The most urgent first.
    pub orders: Vec<(Assignment, Vec<u8>)>,
}

pub trait RemoteWorkers: Sync {
    /// Has each order carried out by a `RemoteExecutor`, and passes on each report with its order's place in the step.
    /// `receive` says whether it could read the report.
    fn work(&self, step: RemoteStep, should_stop: ShouldStop, receive: &mut dyn FnMut(usize, &[u8]) -> bool);
}
