//! The domino-parity separator: briefly in a search, and elsewhere thoroughly once a quick try finds little.

use super::{CutSource, Found, Query};
use domino_separator::Separation;
use domino_separator::internals::{Effort, separate_with};

/// So many cuts from the quick try keep the LP busy, and the thorough one would mostly find them again.
const PLENTY: usize = 10;

/// On points from the plane, elimination's stronger cuts did not pay for its time in whole solves. Nor did enumeration.
const THOROUGH: Effort =
    Effort { eliminates_beside_planar_search: false, further_rounds: 0, most_nodes_enumerated: 12, ..Effort::THOROUGH };
const QUICK: Effort = Effort { contractions: 6, bases: [0, 6], ..THOROUGH };

/// Where branching is there to turn to, more subproblems paid better than stronger cuts in each.
const BRIEF: Effort = Effort {
    planarisations: Some(1),
    contractions: 3,
    bases: [0, 3],
    fewest_candidates: 60,
    heaviest_domino: 0.5,
    repair_rounds: 1,
    ..THOROUGH
};
const FEWEST_BRIEF_CUTS: usize = 50;

#[derive(Clone, Copy)]
pub(crate) enum Dominoes {
    Brief,
    /// After a quick try with so many planarisations.
    Thorough {
        planarisations: usize,
    },
}

impl Dominoes {
    fn separation(self, query: Query) -> Separation {
        let Self::Thorough { planarisations } = self else {
            return separate_with(query.point, &query.options_for(FEWEST_BRIEF_CUTS), &BRIEF, query.monitor);
        };
        let separation = |effort| separate_with(query.point, &query.options(), &effort, query.monitor);
        let quick = separation(Effort { planarisations: Some(planarisations), ..QUICK });
        if quick.inexact.is_none() || quick.cuts.len() >= PLENTY { quick } else { separation(THOROUGH) }
    }
}

impl CutSource for Dominoes {
    fn find(&self, query: Query) -> Vec<Found> {
        self.separation(query).cuts.into_iter().map(Found::from).collect()
    }
}
