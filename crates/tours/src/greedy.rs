//! A first tour: take edges in order while they form paths, then chain the paths by their nearest ends.

use crate::{Guide, NeighbourGraph};
use domino_model::KdTree;
use fastrand::Rng;

/// Values that agree to so many parts count as equal, and the shorter edge goes first.
const VALUE_STEPS: f64 = 1e6;
/// Chaining weighs only so many pairs of ends in all, which bounds the time where few edges could be taken.
const MOST_WEIGHED: usize = 20_000_000;
/// Chaining is quadratic, and takes some hundredths of a second for so many ends.
const MOST_CHAINED_ENDS: usize = 2_000;
/// One of them may be the other end of the same path.
const NEIGHBOURS_OF_END: usize = 5;

/// Takes the required edges, the guide's by their values, and then the shortest. With `noise` above 0, each value is
/// raised at random by up to that much, so that each seed gives another tour. Edges without a value get only the noise
/// beyond 1.
pub fn greedy_tour(neighbour_graph: &NeighbourGraph, guide: &Guide, noise: f64, seed: u64) -> Vec<usize> {
    let mut rng = Rng::with_seed(seed);
    let mut ranked = Vec::new();
    let mut rank = |value: f64, [u, v]: [usize; 2]| {
        let length = neighbour_graph.length(u, v);
        let value = value + if value > 0.0 { noise } else { (noise - 1.0).max(0.0) } * rng.f64();
        ranked.push((-((VALUE_STEPS * value).round() as i64), length + noise * rng.f64() * length.abs(), u, v));
    };
    for &(edge, value, _) in &guide.edges {
        rank(value, edge);
    }
    for u in 0..neighbour_graph.nodes() {
        for &v in
            neighbour_graph.neighbours(u).iter().filter(|&&v| u < v || !neighbour_graph.neighbours(v).contains(&u))
        {
            rank(0.0, [u, v]);
        }
    }
    ranked.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

    let mut paths = Paths::new(neighbour_graph.nodes());
    for &[u, v] in neighbour_graph.graph().required() {
        paths.join(u, v);
    }
    for (_, _, u, v) in ranked {
        paths.join(u, v);
    }
    paths.join_near_ends(neighbour_graph);
    paths.chain(neighbour_graph)
}

struct Paths {
    links: Vec<Vec<usize>>,
    /// For the end of a path.
    other_end: Vec<usize>,
}

impl Paths {
    fn new(nodes: usize) -> Self {
        Self { links: vec![Vec::new(); nodes], other_end: (0..nodes).collect() }
    }

    /// Unless that would make a fork or a cycle.
    fn join(&mut self, u: usize, v: usize) {
        if self.links[u].len() < 2 && self.links[v].len() < 2 && self.other_end[u] != v {
            let (a, b) = (self.other_end[u], self.other_end[v]);
            self.other_end[a] = b;
            self.other_end[b] = a;
            self.links[u].push(v);
            self.links[v].push(u);
        }
    }

    /// Goes on greedily among the ends' own nearest neighbours, until few paths are left. Only for cities with places.
    fn join_near_ends(&mut self, neighbour_graph: &NeighbourGraph) {
        let graph = neighbour_graph.graph();
        if graph.nodes() <= MOST_CHAINED_ENDS || graph.listed_edges().is_some() {
            return;
        }
        let Some((places, _)) = graph.embedding() else { return };
        let mut ends: Vec<usize> = (0..places.len()).collect();
        loop {
            ends.retain(|&end| self.links[end].len() < 2);
            if ends.len() <= MOST_CHAINED_ENDS {
                return;
            }
            let tree = KdTree::new(ends.iter().map(|&end| places[end]).collect());
            let mut pairs = Vec::new();
            for (entry, &(_, own)) in tree.entries().iter().enumerate() {
                for other in tree.nearest(entry, NEIGHBOURS_OF_END) {
                    pairs.push((neighbour_graph.length(ends[own], ends[other]), ends[own], ends[other]));
                }
            }
            pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (_, u, v) in pairs {
                self.join(u, v);
            }
        }
    }

    fn chain(&self, neighbour_graph: &NeighbourGraph) -> Vec<usize> {
        let is_first_end = |&u: &usize| self.links[u].len() < 2 && u <= self.other_end[u];
        let mut left: Vec<[usize; 2]> =
            (0..neighbour_graph.nodes()).filter(is_first_end).map(|u| [u, self.other_end[u]]).collect();
        let weighed = (MOST_WEIGHED / left.len().max(1)).max(1);
        let mut tour: Vec<usize> = Vec::with_capacity(neighbour_graph.nodes());
        loop {
            let length_to = |end: usize| tour.last().map_or(0.0, |&here| neighbour_graph.length(here, end));
            let ends = left.iter().enumerate().take(weighed).flat_map(|(index, ends)| ends.map(|end| (index, end)));
            let nearest = ends.map(|(index, end)| (length_to(end), index, end)).min_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, index, start)) = nearest else { return tour };
            left.swap_remove(index);
            let (mut previous, mut next) = (usize::MAX, Some(start));
            while let Some(node) = next {
                tour.push(node);
                next = self.links[node].iter().copied().find(|&other| other != previous);
                previous = node;
            }
        }
    }
}
