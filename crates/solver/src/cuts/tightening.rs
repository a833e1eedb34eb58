//! Recent domino-parity cuts, with their sets adjusted to the point.

use super::{CutSource, Found, Query};
use domino_proof::Inequality;
use domino_separator::{Cut, tighten};

pub(crate) struct Tightening;

impl CutSource for Tightening {
    fn find(&self, query: Query) -> Vec<Found> {
        let parity = |cut: &Inequality| match cut {
            Inequality::Parity(cut) => Some(cut.clone()),
            _ => None,
        };
        let old: Vec<Cut> = query.recent.iter().filter_map(|cut| parity(cut)).collect();
        let tightened = tighten(query.point, &old, &query.options(), query.monitor).unwrap_or_default();
        tightened.into_iter().map(Found::from).collect()
    }
}
