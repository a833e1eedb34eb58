//! Telling a proof or a solution from other files, and reading it.

use super::claims::{check_proof, check_solution};
use super::{PROOF_FORMAT, Proof, SOLUTION_FORMAT, Solution};
use crate::{Fault, Verdict};
use domino_formats::Problem;
use std::sync::Arc;

/// A proof can be far larger than any instance.
pub const MOST_BYTES: usize = 2047 << 20;

pub enum Solved {
    Proof(Box<Proof>),
    Solution(Solution),
}

impl Solved {
    /// `None` for a file that names neither format. `name` serves only for messages.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Option<Self>, Fault> {
        let text = match std::str::from_utf8(bytes) {
            Ok(text) if !text.contains('\0') => text.trim_start_matches('\u{feff}').into(),
            // Compressed, or in another encoding. If it is neither, the readers of other files say so.
            _ => domino_formats::decode(bytes).unwrap_or_default(),
        };
        let names = |format: &str| text.contains(&format!("\"{format}\""));
        let solved = if names(PROOF_FORMAT) {
            serde_json::from_str(&text).map(Self::Proof)
        } else if names(SOLUTION_FORMAT) {
            serde_json::from_str(&text).map(Self::Solution)
        } else {
            return Ok(None);
        };
        solved.map(Some).map_err(|error| {
            let state = if error.is_eof() { "cut off" } else { "damaged" };
            let cause: String = error.to_string().chars().filter(|c| !c.is_control()).take(300).collect();
            Fault(format!("{name} is {state}: {cause}"))
        })
    }

    pub fn check(&self, problem: Arc<Problem>) -> Verdict {
        match self {
            Self::Proof(proof) => check_proof(problem, proof),
            Self::Solution(solution) => check_solution(problem, solution),
        }
    }
}
