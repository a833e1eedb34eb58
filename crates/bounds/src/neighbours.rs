//! Each city's nearest neighbours.

use domino_formats::Instance;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// Nearest first.
pub(crate) fn nearest(instance: &Instance, count: usize) -> Vec<Vec<usize>> {
    let places = instance.embedding().map(|(places, _)| places);
    let tree = places.as_ref().map(|places| {
        RTree::bulk_load(places.iter().zip(0..).map(|(&place, node)| GeomWithData::new(place, node)).collect())
    });
    let neighbours = |u: usize| {
        let others: Vec<usize> = match tree.as_ref().zip(places.as_ref()) {
            Some((tree, places)) => {
                tree.nearest_neighbor_iter(&places[u]).map(|found| found.data).take(2 * count).collect()
            }
            None => (0..instance.nodes()).collect(),
        };
        closest(instance, u, others, count)
    };
    (0..instance.nodes()).into_par_iter().map(neighbours).collect()
}

/// The closest distinct ones among `others`. Ties go to the next numbers, so that equal distances spread out.
pub(crate) fn closest(instance: &Instance, u: usize, others: Vec<usize>, count: usize) -> Vec<usize> {
    let mut others: Vec<(f64, usize)> =
        others.into_iter().filter(|&v| v != u).map(|v| (instance.distance(u, v), v)).collect();
    others.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then((a.1.abs_diff(u), a.1).cmp(&(b.1.abs_diff(u), b.1))));
    others.dedup();
    others.iter().take(count).map(|other| other.1).collect()
}
