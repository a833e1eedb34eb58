//! Which of a round's cuts go into the LP.
//!
//! The LP takes most of the time, and each dense row or near-copy of another costs pivots that raise no bound.

use super::Found;
use crate::Activity;
use domino_proof::Memberships;
use domino_separator::Point;

/// Small batches waste fewer pivots on cuts that the rest of their batch makes slack.
const NODES_PER_NEW_ROW: usize = 50;
const SMALLEST_BATCH: usize = 60;
/// The share of a cut's edges that better ones may have too.
const MOST_REPEATED: f64 = 0.9;
/// The LP keeps its rows far better than this, so a cut that is violated by more is not in it yet.
const LEAST_VIOLATION: f64 = 5e-7;

/// Violated cuts: the deepest for their length first, and none that mostly repeats the edges of those before it.
pub(crate) fn select(point: &Point, mut cuts: Vec<Found>) -> Vec<Found> {
    let mut rows = vec![Vec::new(); cuts.len()];
    let mut violations: Vec<f64> = cuts.iter().map(|found| found.cut.right_hand_side() as f64).collect();
    let memberships = Memberships::new(point.nodes(), cuts.iter().map(|found| &*found.cut));
    for (index, edge) in point.edges().iter().enumerate() {
        memberships.for_each_coefficient(edge.u, edge.v, |cut, coefficient| {
            rows[cut].push(index);
            violations[cut] -= f64::from(coefficient) * edge.x;
        });
    }
    for (found, violation) in cuts.iter_mut().zip(violations) {
        found.violation = violation / found.scale();
    }

    let depth = |(found, row): &(Found, Vec<usize>)| {
        // A stretched star does the work of one comb for each of its handles.
        let worth = if found.source == Some(Activity::Stretching) { found.scale() } else { 1.0 };
        worth * found.violation / (row.len() + 1) as f64
    };
    let mut ranked: Vec<_> =
        cuts.into_iter().zip(rows).filter(|(found, _)| found.violation > LEAST_VIOLATION).collect();
    ranked.sort_by(|a, b| depth(b).total_cmp(&depth(a)));
    let most = (point.nodes() / NODES_PER_NEW_ROW).max(SMALLEST_BATCH);
    let mut is_used = vec![false; point.edges().len()];
    let mut chosen = Vec::new();
    for (found, row) in ranked {
        let repeated = row.iter().filter(|&&edge| is_used[edge]).count();
        if repeated as f64 <= MOST_REPEATED * row.len() as f64 && chosen.len() < most {
            for edge in row {
                is_used[edge] = true;
            }
            chosen.push(found);
        }
    }
    chosen
}
