//! Which of a round's cuts go into the LP.
//!
//! The LP takes most of the time, and each dense row or near-copy of another costs pivots that raise no bound.

use crate::memberships::Memberships;
use domino_separator::{Point, ScoredCut};

/// At most `count` cuts: the deepest for their length first, and none that mostly repeats the edges of those before it.
pub(crate) fn select(point: &Point, cuts: Vec<ScoredCut>, count: usize) -> Vec<ScoredCut> {
    let memberships =
        Memberships::new(point.nodes(), cuts.iter().map(|found| (&found.cut.handle[..], &found.cut.dominoes[..])));
    let mut rows = vec![Vec::new(); cuts.len()];
    for (index, edge) in point.edges().iter().enumerate() {
        memberships.for_each_coefficient(edge.u, edge.v, |cut, _| rows[cut].push(index));
    }
    let depth = |(found, row): &(ScoredCut, Vec<usize>)| found.violation / (row.len() + 1) as f64;
    let mut ranked: Vec<(ScoredCut, Vec<usize>)> = cuts.into_iter().zip(rows).collect();
    ranked.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
    let mut used = vec![false; point.edges().len()];
    let is_fresh = |(_, row): &(ScoredCut, Vec<usize>)| {
        let fresh = 2 * row.iter().filter(|&&edge| used[edge]).count() <= row.len();
        row.iter().for_each(|&edge| used[edge] |= fresh);
        fresh
    };
    ranked.into_iter().filter(is_fresh).take(count).map(|(found, _)| found).collect()
}
