//! The sections, put together: start at `separate`.

pub(crate) mod attempt;
pub(crate) mod candidate;
pub(crate) mod effort;
pub(crate) mod options;
pub(crate) mod report;
pub(crate) mod search;
pub(crate) mod separate;
pub(crate) mod variety;
