//! Workbooks, archives and GeoJSON, turned into text that the other readers take.
//!
//! This is a step of its own so that the page can keep its large libraries in a module that few visitors load.

#[cfg(feature = "documents")]
mod archive;
#[cfg(feature = "documents")]
mod features;
#[cfg(feature = "documents")]
mod ods;
#[cfg(feature = "documents")]
mod sheet;
#[cfg(feature = "documents")]
mod styles;
#[cfg(feature = "documents")]
mod xlsx;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::{Hint, text};
use serde::{Deserialize, Serialize};

const ZIP: &[u8] = b"PK\x03\x04";

/// What a sheet's CSV has in a cell whose formula was never calculated.
pub(crate) const NO_VALUE: &str = "a formula without its value";
/// How the comment below a sheet's CSV begins that lists its hidden rows.
const HIDDEN_ROWS: &str = "# hidden rows:";

/// The lines that such a comment lists, rising.
pub(crate) fn hidden_rows(comment: &str) -> Option<Vec<usize>> {
    comment.strip_prefix(HIDDEN_ROWS)?.split_whitespace().map(|line| line.parse().ok()).collect()
}

/// A file as text.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Converted {
    /// For a sheet, CSV whose lines are its rows.
    pub text: String,
    /// What it was, as in `sheet "Stops" of a workbook`.
    pub origin: String,
    /// What was left out.
    pub warnings: Vec<String>,
}

/// Whether only a build with the feature `documents` can read the file.
pub fn needs_converting(bytes: &[u8]) -> bool {
    text::gunzip(bytes).is_ok_and(|unpacked| is_heavy(&unpacked))
}

/// Converts a file that [`needs_converting`].
///
/// # Errors
/// If it is damaged, ambiguous, or beyond the limits.
pub fn convert(name: &str, bytes: &[u8], hints: &[Hint]) -> Result<Converted> {
    let converted = text::gunzip(bytes).and_then(|unpacked| convert_unpacked(&unpacked, &Context::new(hints)));
    converted.map_err(|error| Error { file: name.into(), ..error })
}

pub(crate) fn is_heavy(bytes: &[u8]) -> bool {
    const SAMPLE_BYTES: usize = 4096;
    if bytes.starts_with(ZIP) {
        return true;
    }
    // Keys come in any order, so the type may be at either end.
    let start = text::characters(&bytes[..bytes.len().min(SAMPLE_BYTES)]);
    let end = String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(SAMPLE_BYTES)..]);
    let types = ["\"FeatureCollection\"", "\"Feature\"", "\"GeometryCollection\"", "\"MultiPoint\"", "\"LineString\""];
    let mut lines = start
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//") && !line.starts_with("```"));
    lines.next().is_some_and(|line| line.starts_with('{'))
        && types.iter().any(|name| start.contains(name) || end.contains(name))
}

#[cfg(feature = "documents")]
pub(crate) fn convert_unpacked(bytes: &[u8], context: &Context) -> Result<Converted> {
    if bytes.starts_with(ZIP) {
        archive::convert(bytes, context)
    } else {
        features::convert(&text::decode_unpacked(bytes)?, context)
    }
}

#[cfg(not(feature = "documents"))]
pub(crate) fn convert_unpacked(_: &[u8], _: &Context) -> Result<Converted> {
    Err(Error::new("this build reads no workbooks, archives or GeoJSON. Save the table as CSV"))
}
