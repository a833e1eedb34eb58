//! What the loop has reached.

use domino_formats::Certificate;
use domino_proof::proof::Proof;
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

#[derive(Serialize)]
#[serde(untagged)]
pub enum Evidence {
    /// In `domino-bound/1`, which has only domino-parity cuts.
    Certificate(Certificate),
    /// In `domino-bound/2`.
    Proof(Box<Proof>),
}

/// The JSON of `domino bound`.
#[derive(Serialize)]
pub struct Report {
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
    pub tour: Vec<usize>,
    pub certificate: Evidence,
}

impl Report {
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}

/// A bound for people, with about ten digits. What is shown is still true: it is rounded down, unless all tours have
/// whole lengths, in which case anything up to the next whole number is a bound.
pub fn shown_length(value: f64, tour_length: f64, integral: bool) -> String {
    const DIGITS: i32 = 10;
    const FEWEST_DECIMALS: usize = 3;
    /// Smaller lengths get an exponent.
    const LEAST_PLAIN: f64 = 1e-9;
    /// Enough that rounding the last one cannot reach those that are shown.
    const SPARE_DECIMALS: usize = 30;
    let trimmed = |digits: &str| digits.trim_end_matches('0').trim_end_matches('.').to_owned();
    if integral || !value.is_finite() {
        return trimmed(&format!("{value:.FEWEST_DECIMALS$}"));
    }
    // Cutting off digits would raise a negative number.
    let size = tour_length.abs().max(value.abs());
    let value = if value < 0.0 { value - size * 10_f64.powi(1 - DIGITS) } else { value };
    if size > 0.0 && size < LEAST_PLAIN {
        let text = format!("{value:.*e}", DIGITS as usize + SPARE_DECIMALS);
        let (digits, exponent) = text.split_once('e').unwrap_or_default();
        return format!("{}e{exponent}", trimmed(&digits[..digits.len() - SPARE_DECIMALS]));
    }
    let decimals = (DIGITS - 1 - size.max(LEAST_PLAIN).log10() as i32).max(FEWEST_DECIMALS as i32) as usize;
    let text = format!("{value:.*}", decimals + SPARE_DECIMALS);
    trimmed(&text[..text.len() - SPARE_DECIMALS])
}
