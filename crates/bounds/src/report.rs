//! What the loop has reached.

use domino_formats::{Certificate, Instance};
use serde::{Deserialize, Serialize};

/// Why the loop ended.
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

/// The `domino-bound/1` JSON.
#[derive(Serialize)]
pub struct Report<'a> {
    pub(crate) format: &'static str,
    pub nodes: usize,
    /// If the loop stopped before it was reached, the same as `bound`.
    pub subtour_bound: f64,
    pub subtour_bound_reached: bool,
    pub bound: f64,
    pub stopped: Stop,
    pub rounds: usize,
    pub tour_length: f64,
    pub optimal: bool,
    /// Whether all distances are whole numbers, so that the bound may be rounded up.
    pub integral: bool,
    pub fixed_edges_ignored: usize,
    pub tour: &'a [usize],
    pub certificate: &'a Certificate,
}

impl Report<'_> {
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

/// Whether no tour is shorter than this one: exactly if lengths are whole numbers, and else to nine digits.
pub fn proves_optimal(instance: &Instance, bound: f64, tour_length: f64) -> bool {
    const LARGEST_EXACT: f64 = 9e15;
    if instance.is_integral() {
        bound.ceil() >= tour_length && tour_length < LARGEST_EXACT
    } else {
        bound >= tour_length * (1.0 - 1e-9)
    }
}

/// A bound for people, with about ten digits. What is shown is still true: it is rounded down, unless all tours have
/// whole lengths, in which case anything up to the next whole number is a bound.
pub fn shown_length(value: f64, tour_length: f64, integral: bool) -> String {
    let decimals = (9 - tour_length.max(1e-12).log10() as i32).clamp(3, 20) as usize;
    let mut text = if integral { format!("{value:.3}") } else { format!("{value:.40}") };
    text.truncate(text.len() - if integral { 0 } else { 40 - decimals });
    text.trim_end_matches('0').trim_end_matches('.').into()
}
