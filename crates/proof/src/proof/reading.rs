//! Telling this module's files from others, and reading them.

use super::{PROOF_FORMAT, Proof, SOLUTION_FORMAT, Solution, WIDER_BOUND_FORMAT};
use crate::Fault;
use domino_formats::BoundFile;

/// A proof can be far larger than any instance.
pub const MOST_BYTES: usize = 2047 << 20;

pub enum ResultFile {
    Bound(Box<BoundFile<Proof>>),
    Proof(Box<Proof>),
    Solution(Solution),
}

impl ResultFile {
    /// `None` for a file that names none of these formats. `name` serves only for messages.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Option<Self>, Fault> {
        let text = match std::str::from_utf8(bytes) {
            Ok(text) if !text.contains('\0') => text.trim_start_matches('\u{feff}').into(),
            // Compressed, or in another encoding. If it is neither, the readers of other files say so.
            _ => domino_formats::decode(bytes).unwrap_or_default(),
        };
        let names = |format: &str| text.contains(&format!("\"{format}\""));
        if names(WIDER_BOUND_FORMAT) {
            let file = domino_formats::bound_file(&text).map_err(|error| Fault(format!("{name}: {}", error.cause)))?;
            return Ok(Some(Self::Bound(Box::new(file))));
        }
        let file = if names(PROOF_FORMAT) {
            serde_json::from_str(&text).map(Self::Proof)
        } else if names(SOLUTION_FORMAT) {
            serde_json::from_str(&text).map(Self::Solution)
        } else {
            return Ok(None);
        };
        file.map(Some).map_err(|error| {
            let state = if error.is_eof() { "cut off" } else { "damaged" };
            let cause: String = error.to_string().chars().filter(|c| !c.is_control()).take(300).collect();
            Fault(format!("{name} is {state}: {cause}"))
        })
    }
}
