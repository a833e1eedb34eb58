//! What a package or the page lends to a call.

use domino_formats::{Converted, Error, Hint};
use domino_solver::Watch;

/// As [`domino_formats::convert`]: it takes a file's name, bytes and hints. `None` if the host has no converter at hand.
pub type Converter<'a> = &'a dyn Fn(&str, &[u8], &[Hint]) -> Option<Result<Converted, Error>>;

#[derive(Clone, Copy)]
pub struct Host<'a> {
    /// The clock, and the order to stop.
    pub watch: &'a dyn Watch,
    /// Hears of progress: as JSON in a package, and as words in the page.
    pub report: &'a dyn Fn(&str),
    /// For a build whose own readers take no workbooks.
    pub convert: Converter<'a>,
}
