//! Contracting sets of nodes, and lifting results back.

use domino_model::support::{Edge, Graph};
use domino_model::{DisjointSets, Groups};

/// A graph whose nodes stand for sets of nodes of a larger one.
#[derive(Clone, Debug)]
pub(crate) struct Contraction {
    pub graph: Graph,
    pub members: Groups<usize>,
}

impl Contraction {
    pub fn new(edges: &[Edge], sets: DisjointSets) -> Self {
        let (label, members) = sets.into_groups();
        let edges = edges.iter().map(|e| Edge { u: label[e.u], v: label[e.v], x: e.x });
        Self { graph: Graph::new(members.len(), edges), members }
    }

    /// Contracts the same sets in a graph with other values.
    pub fn apply_to(&self, graph: &Graph) -> Graph {
        let mut label = vec![0; graph.nodes];
        for group in 0..self.members.len() {
            for &node in self.members.of(group) {
                label[node] = group;
            }
        }
        Graph::new(self.members.len(), graph.edges.iter().map(|e| Edge { u: label[e.u], v: label[e.v], x: e.x }))
    }

    pub fn lift(&self, set: &[usize]) -> Vec<usize> {
        let mut lifted = Vec::with_capacity(set.iter().map(|&node| self.members.of(node).len()).sum());
        for &node in set {
            lifted.extend_from_slice(self.members.of(node));
        }
        lifted
    }
}
