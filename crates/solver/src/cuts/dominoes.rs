//! The domino-parity separator: quickly while that finds plenty, and thoroughly when it does not.

use super::{CutSource, Found, Query};
use domino_separator::{Separation, separate};

/// So many cuts from the quick try keep the LP busy, and the thorough one would mostly find them again.
const PLENTY: usize = 10;

pub(crate) struct Dominoes {
    /// In the quick try.
    pub planarisations: usize,
    pub is_thorough: bool,
}

impl Dominoes {
    fn separation(&self, query: Query) -> Separation {
        let mut options = query.options();
        options.attempts = Some(self.planarisations);
        let quick = separate(query.point, &options, query.monitor);
        if quick.inexact.is_none() || quick.cuts.len() >= PLENTY || !self.is_thorough {
            return quick;
        }
        options.attempts = None;
        separate(query.point, &options, query.monitor)
    }
}

impl CutSource for Dominoes {
    fn find(&self, query: Query) -> Vec<Found> {
        self.separation(query).cuts.into_iter().map(Found::from).collect()
    }
}
