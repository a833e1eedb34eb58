//! The domino-parity separator: quickly while that finds plenty, and thoroughly when it does not.

use super::{CutSource, Found, Query};
use domino_separator::Separation;
use domino_separator::internals::{Effort, separate_with};

/// So many cuts from the quick try keep the LP busy, and the thorough one would mostly find them again.
const PLENTY: usize = 10;

/// On points from the plane, elimination's stronger cuts did not pay for its time in whole solves. Nor did enumeration.
const THOROUGH: Effort =
    Effort { eliminates_beside_planar_search: false, further_rounds: 0, most_nodes_enumerated: 12, ..Effort::THOROUGH };
const QUICK: Effort = Effort { contractions: 6, bases: [0, 6], ..THOROUGH };

pub(crate) struct Dominoes {
    /// In the quick try.
    pub planarisations: usize,
    pub is_thorough: bool,
}

impl Dominoes {
    fn separation(&self, query: Query) -> Separation {
        let separation = |effort| separate_with(query.point, &query.options(), &effort, query.monitor);
        let quick = separation(Effort { planarisations: Some(self.planarisations), ..QUICK });
        if quick.inexact.is_none() || quick.cuts.len() >= PLENTY || !self.is_thorough {
            return quick;
        }
        separation(THOROUGH)
    }
}

impl CutSource for Dominoes {
    fn find(&self, query: Query) -> Vec<Found> {
        self.separation(query).cuts.into_iter().map(Found::from).collect()
    }
}
