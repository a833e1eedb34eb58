//! Safe shrinking (Theorem 3 of the paper).

use crate::s3_shrinking::contraction::Contraction;
use crate::tolerance::{DEGREE, UNIT, ZERO};
use domino_model::DisjointSets;
use domino_model::support::{Edge, Graph};

/// The support graph, with nothing contracted.
pub(crate) fn support(graph: &Graph) -> Contraction {
    Contraction::new(&positive_edges(graph), DisjointSets::new(graph.nodes))
}

/// Contracts uv while x(uv) = 1 and x(ut) + x(vt) = 1 for some t, all three of degree 2.
///
/// This also keeps the minimum cut: u sends half of its degree to v, so moving u to v's side never costs.
pub(crate) fn shrink_safely(graph: &Graph) -> Contraction {
    let arcs = |node| graph.around(node).iter().filter(|arc| arc.x > ZERO);
    let mut shrinker = Shrinker {
        sets: DisjointSets::new(graph.nodes),
        neighbours: (0..graph.nodes).map(|node| arcs(node).map(|arc| (arc.to(), arc.x)).collect()).collect(),
        degree: (0..graph.nodes).map(|node| arcs(node).map(|arc| arc.x).sum()).collect(),
        value_to: vec![0.0; graph.nodes],
    };
    let mut pending: Vec<usize> = (0..graph.nodes).rev().collect();
    let mut is_pending = vec![true; graph.nodes];
    let mut left = graph.nodes;
    while let Some(u) = pending.pop() {
        let before = left;
        while left > 4 && shrinker.absorb_a_neighbour(u) {
            left -= 1;
        }
        is_pending[u] = false;
        if left < before {
            // The larger node may now be the third node for a pair of its neighbours.
            for &(node, _) in &shrinker.neighbours[u] {
                let node = shrinker.sets.find(node);
                if !std::mem::replace(&mut is_pending[node], true) {
                    pending.push(node);
                }
            }
        }
    }
    Contraction::new(&positive_edges(graph), shrinker.sets)
}

fn positive_edges(graph: &Graph) -> Vec<Edge> {
    graph.edges.iter().copied().filter(|edge| edge.x > ZERO).collect()
}

struct Shrinker {
    sets: DisjointSets,
    /// Entries may name absorbed nodes until `refresh` runs.
    neighbours: Vec<Vec<(usize, f64)>>,
    degree: Vec<f64>,
    /// All zero between calls.
    value_to: Vec<f64>,
}

impl Shrinker {
    fn is_tight(&self, node: usize) -> bool {
        (self.degree[node] - 2.0).abs() <= DEGREE
    }

    fn refresh(&mut self, node: usize) {
        let list = &mut self.neighbours[node];
        for (other, x) in list.iter_mut() {
            *other = self.sets.find(*other);
            self.value_to[*other] += *x;
        }
        list.retain_mut(|(other, x)| {
            *x = std::mem::take(&mut self.value_to[*other]);
            *x > 0.0 && *other != node
        });
    }

    fn absorb_a_neighbour(&mut self, u: usize) -> bool {
        if !self.is_tight(u) {
            return false;
        }
        self.refresh(u);
        for index in 0..self.neighbours[u].len() {
            let (v, x) = self.neighbours[u][index];
            if (x - 1.0).abs() <= UNIT && self.is_tight(v) && self.has_third_node(u, v) {
                self.sets.join(u, v);
                self.degree[u] += self.degree[v] - 2.0 * x;
                let absorbed = std::mem::take(&mut self.neighbours[v]);
                self.neighbours[u].extend(absorbed);
                return true;
            }
        }
        false
    }

    fn has_third_node(&mut self, u: usize, v: usize) -> bool {
        self.refresh(v);
        let both = || self.neighbours[u].iter().chain(&self.neighbours[v]);
        for &(t, x) in both() {
            self.value_to[t] += x;
        }
        let found =
            both().any(|&(t, _)| t != u && t != v && (self.value_to[t] - 1.0).abs() <= UNIT && self.is_tight(t));
        for &(t, _) in both() {
            self.value_to[t] = 0.0;
        }
        found
    }
}
