//! A good tour, to show the gap that a bound leaves.

mod greedy;
mod local_search;

use crate::neighbours::closest;
use domino_formats::Instance;
use domino_separator::Point;

/// Builds a tour from the shortest edges, or with a guide from its point's heaviest, and improves it. The second half
/// of the kicks goes to the guide's own tour if that is still shorter.
pub(crate) fn search(
    instance: &Instance,
    neighbours: &[Vec<usize>],
    guide: Option<(&Point, &[usize])>,
    kicks: usize,
    seed: u64,
    should_stop: &dyn Fn() -> bool,
) -> Vec<usize> {
    const NEAR_CANDIDATES: usize = 5;
    let guided = guide.map(|(point, _)| point.edges()).unwrap_or_default();
    let near = neighbours.iter().enumerate().flat_map(|(u, list)| list.iter().map(move |&v| (0.0, u, v)));
    let start = greedy::tour(instance, guided.iter().map(|edge| (edge.x, edge.u, edge.v)).chain(near));

    // The point knows the long edges between clusters that no list of neighbours has.
    let near_count = if guide.is_some() { NEAR_CANDIDATES } else { usize::MAX };
    let mut candidates: Vec<Vec<usize>> =
        neighbours.iter().map(|list| list.iter().copied().take(near_count).collect()).collect();
    for edge in guided {
        candidates[edge.u].push(edge.v);
        candidates[edge.v].push(edge.u);
    }
    let with_lengths =
        |(u, list)| closest(instance, u, list, 12).into_iter().map(|v| (v, instance.distance(u, v))).collect();
    let candidates: Vec<Vec<(usize, f64)>> = candidates.into_iter().enumerate().map(with_lengths).collect();
    let improve = |tour, kicks| local_search::improve(instance, &candidates, tour, kicks, seed, should_stop);
    let fresh = improve(start, kicks / 2);
    match guide {
        Some((_, best)) if instance.tour_length(best) < instance.tour_length(&fresh) => {
            improve(best.to_vec(), kicks / 2)
        }
        Some(_) => improve(fresh, kicks / 2),
        None => fresh,
    }
}
