//! Subtour constraints of a planar graph, checked as the cycles of its dual. That is several times faster than flows.

use crate::s2_letchford::dual::Dual;
use crate::tolerance::{Weight, to_weight};
use std::cmp::Reverse;

const UNREACHED: Weight = Weight::MAX;
/// Beyond so many steps, flows are faster.
const STEPS_PER_FACE: usize = 400;

/// Whether every cut within a component weighs `threshold` or more. False also if that took too long to tell.
///
/// The faces within half of the threshold from a source must form a tree, and no edge between two of them may close a
/// light cycle. A face that is on no light cycle is left out of later searches, so the large faces go first.
pub(crate) fn has_no_light_cut(dual: &Dual, threshold: f64) -> bool {
    let mut edges = dual.faces_at.iter().zip(&dual.plane.edges);
    if edges.any(|(&[left, right], bridge)| left == right && bridge.x < threshold) {
        return false;
    }
    let threshold = to_weight(threshold);
    let mut sources: Vec<usize> = (0..dual.faces()).collect();
    sources.sort_by_key(|&face| Reverse(dual.graph.arcs.of(face).len()));

    let mut is_retired = vec![false; dual.faces()];
    // Each face's distance, and the last edge of its path.
    let mut best = vec![(UNREACHED, u32::MAX); dual.faces()];
    let mut reached = Vec::new();
    let mut steps_left = STEPS_PER_FACE * dual.faces();
    for source in sources {
        best[source] = (0, u32::MAX);
        reached.push(source);
        let mut next = 0;
        while let Some(&face) = reached.get(next) {
            next += 1;
            if next > steps_left {
                return false;
            }
            let (distance, last_edge) = best[face];
            for arc in dual.graph.arcs.of(face) {
                let (to, length) = (arc.to as usize, distance + arc.weight);
                if is_retired[to] || arc.edge == last_edge {
                    continue;
                }
                let (other_distance, _) = best[to];
                if other_distance < threshold - length {
                    return false;
                }
                if other_distance == UNREACHED && 2 * length < threshold {
                    best[to] = (length, arc.edge);
                    reached.push(to);
                }
            }
        }
        steps_left -= next;
        for face in reached.drain(..) {
            best[face] = (UNREACHED, u32::MAX);
        }
        is_retired[source] = true;
    }
    true
}
