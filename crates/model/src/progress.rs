//! How far a search or a bound has come. The solver reports these, and the page shows and stores them.

use serde::{Deserialize, Serialize};

/// Why a search is over. The first four are its own reasons, and the others its caller's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum End {
    Optimal,
    Infeasible,
    Gap,
    SolverFailed,
    TimeLimit,
    Interrupted,
}

/// What has become of a subproblem.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Fate {
    Open,
    /// The tight side comes first.
    Split([usize; 2]),
    /// Its bound has reached the best tour.
    Bounded,
    /// No tour obeys its branches.
    Empty,
    /// The LP solver could raise its bound no further.
    Abandoned,
    /// The search over subsets has made it needless.
    Superseded,
}

/// The families of cuts as a class meets them, each with all those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Toolbox {
    /// No cuts at all.
    Degrees,
    #[default]
    Subtours,
    Combs,
    Dominoes,
}

/// Why the cutting loop of a bound ended.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stop {
    /// No cut and no edge was found that would change the bound.
    Converged,
    /// Cuts still turn up, but the bound has stopped rising.
    Stalled,
    TimeLimit,
    Interrupted,
    SolverFailed,
}

impl Stop {
    pub fn description(self) -> &'static str {
        match self {
            Self::Converged => "no further cut would raise the bound",
            Self::Stalled => "the bound has stopped rising",
            Self::TimeLimit => "the time limit was reached",
            Self::Interrupted => "it was interrupted",
            Self::SolverFailed => "the LP solver failed",
        }
    }
}

/// The state after a round. Round 0 is the subtour bound.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Round {
    /// The best certified bound so far.
    pub bound: f64,
    /// Cuts added in this round, in the order of `Kind::ALL`.
    pub added: [usize; 4],
    /// The rise over the subtour bound so far, by kind. A round's rise is split among its new cuts in proportion to
    /// dual value times violation.
    pub gain: [f64; 4],
    pub rows: usize,
    pub columns: usize,
}
