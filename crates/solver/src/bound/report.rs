//! What the loop has reached.

use domino_formats::Certificate;
use domino_model::Stop;
use domino_proof::Proof;
use serde::Serialize;

#[derive(Serialize)]
#[serde(untagged)]
pub enum BoundEvidence {
    /// In `domino-bound/1`, which has only domino-parity cuts.
    Certificate(Certificate),
    /// In `domino-bound/2`.
    Proof(Box<Proof>),
}

/// The JSON of `domino bound`.
#[derive(Serialize)]
pub struct BoundReport {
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
    pub certificate: BoundEvidence,
}

impl BoundReport {
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}
