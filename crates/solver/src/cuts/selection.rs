//! Which of a round's cuts go into the LP.
//!
//! The LP takes most of the time, and each dense row or near-copy of another costs pivots that raise no bound.

use super::{Found, Hindsight};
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

/// Violated cuts: first the deepest, as hindsight weighs them, and none that mostly repeats the edges of those before it.
pub(crate) fn select(point: &Point, hindsight: &Hindsight, cuts: Vec<Found>) -> Vec<Found> {
    let mut rows = vec![Vec::new(); cuts.len()];
    let mut violations: Vec<f64> = cuts.iter().map(|found| found.cut.right_hand_side() as f64).collect();
    let memberships = Memberships::new(point.nodes(), cuts.iter().map(|found| &*found.cut));
    for (index, edge) in point.edges().iter().enumerate() {
        memberships.for_each_coefficient(edge.u, edge.v, |cut, coefficient| {
            rows[cut].push(index);
            violations[cut] -= f64::from(coefficient) * edge.x;
        });
    }
    let excesses = hindsight.excesses(&memberships, cuts.len());

    let mut ranked = Vec::new();
    for (index, (found, row)) in cuts.into_iter().zip(rows).enumerate() {
        let found = Found { violation: violations[index] / found.scale(), ..found };
        if found.violation > LEAST_VIOLATION {
            let worth = hindsight.worth(excesses[index], found.violation, found.scale());
            ranked.push((depth(&found, row.len()) * worth, found, row));
        }
    }
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let most = (point.nodes() / NODES_PER_NEW_ROW).max(SMALLEST_BATCH);
    let mut is_used = vec![false; point.edges().len()];
    let mut chosen = Vec::new();
    for (_, found, row) in ranked {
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

/// A cut's violation, set against the point's edges in its row, which slow the LP, and against its size, since every
/// later round goes through its sets again.
fn depth(found: &Found, edges: usize) -> f64 {
    // A stretched star does the work of one comb for each of its handles.
    let combs = if found.source == Some(Activity::Stretching) { found.scale() } else { 1.0 };
    combs * found.violation / (edges + 1) as f64 / (found.cut.size() as f64).sqrt()
}
