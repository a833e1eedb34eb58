//! A first tour: take edges in order while they form paths, then chain the paths by their nearest ends.

use domino_formats::Instance;

/// Edges come as a value and two ends; higher values go first, then shorter edges.
pub(super) fn tour(instance: &Instance, edges: impl Iterator<Item = (f64, usize, usize)>) -> Vec<usize> {
    let nodes = instance.nodes();
    let mut edges: Vec<_> = edges.map(|(x, u, v)| ((-1e6 * x).round(), instance.distance(u, v), u, v)).collect();
    edges.sort_by(|a, b| (a.0 + 0.0).total_cmp(&(b.0 + 0.0)).then(a.1.total_cmp(&b.1)));
    let mut links: Vec<Vec<usize>> = vec![Vec::new(); nodes];
    let mut other_end: Vec<usize> = (0..nodes).collect();
    for (.., u, v) in edges {
        if links[u].len() < 2 && links[v].len() < 2 && other_end[u] != v {
            let (a, b) = (other_end[u], other_end[v]);
            (other_end[a], other_end[b]) = (b, a);
            links[u].push(v);
            links[v].push(u);
        }
    }
    let mut paths: Vec<[usize; 2]> =
        (0..nodes).filter(|&u| links[u].len() < 2 && u <= other_end[u]).map(|u| [u, other_end[u]]).collect();
    let mut tour: Vec<usize> = Vec::with_capacity(nodes);
    // Only so many paths are weighed, which bounds the time where few edges could be taken.
    let weighed = 200_000_000 / paths.len().max(1);
    loop {
        let here = tour.last().copied().unwrap_or(0);
        let ends = paths
            .iter()
            .enumerate()
            .take(weighed)
            .flat_map(|(index, ends)| ends.map(|end| (instance.distance(here, end), index, end)));
        let Some((_, index, start)) = ends.min_by(|a, b| a.0.total_cmp(&b.0)) else { return tour };
        paths.swap_remove(index);
        let (mut previous, mut next) = (usize::MAX, Some(start));
        while let Some(node) = next {
            tour.push(node);
            (next, previous) = (links[node].iter().copied().find(|&other| other != previous), node);
        }
    }
}
