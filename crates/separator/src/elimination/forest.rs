//! Edge sets modulo cuts. A set is a cut exactly if it meets each cycle of a spanning forest an even number of times.

use domino_model::support::Graph;
use std::collections::BinaryHeap;

/// The edges outside it are a basis of all edge sets modulo cuts.
pub(crate) struct Forest {
    /// Each node but the roots, with its parent and the edge between them. Parents come first.
    pub branches: Vec<(usize, usize, usize)>,
    pub other_edges: Vec<usize>,
}

impl Forest {
    /// Of the largest values, so that the edges outside it are light.
    pub fn new(graph: &Graph) -> Self {
        let mut is_reached = vec![false; graph.nodes];
        let mut is_branch = vec![false; graph.edges.len()];
        let mut branches = Vec::new();
        for root in (0..graph.nodes).rev() {
            let mut queue = BinaryHeap::from([(0, root, root, 0)]);
            while let Some((_, node, parent, edge)) = queue.pop() {
                if std::mem::replace(&mut is_reached[node], true) {
                    continue;
                }
                if node != root {
                    branches.push((node, parent, edge));
                    is_branch[edge] = true;
                }
                let onward = graph.around(node).iter().filter(|arc| !is_reached[arc.to()]);
                queue.extend(onward.map(|arc| ((arc.x as f32).to_bits(), arc.to(), node, arc.edge())));
            }
        }
        Self { branches, other_edges: (0..graph.edges.len()).filter(|&edge| !is_branch[edge]).collect() }
    }

    /// For each edge, a bit for each other edge that closes a cycle through it; and the words in each such vector.
    pub fn vectors(&self, graph: &Graph) -> (usize, Vec<u64>) {
        let words = self.other_edges.len().div_ceil(64).max(1);
        let mut vectors = vec![0; graph.edges.len() * words];
        for (bit, &edge) in self.other_edges.iter().enumerate() {
            vectors[edge * words + bit / 64] = 1 << (bit % 64);
        }
        self.complete(graph, &mut vectors, words);
        (words, vectors)
    }

    /// Given a vector of so many words for each other edge, fills in those of the branches: a branch and the other
    /// edges that leave its subtree are a cut, so their vectors sum to 0.
    pub fn complete(&self, graph: &Graph, vectors: &mut [u64], words: usize) {
        let mut leaving = vec![0; graph.nodes * words];
        for word in 0..words {
            for &edge in &self.other_edges {
                leaving[graph.edges[edge].u * words + word] ^= vectors[edge * words + word];
                leaving[graph.edges[edge].v * words + word] ^= vectors[edge * words + word];
            }
            for &(node, parent, edge) in self.branches.iter().rev() {
                vectors[edge * words + word] = leaving[node * words + word];
                leaving[parent * words + word] ^= leaving[node * words + word];
            }
        }
    }
}
