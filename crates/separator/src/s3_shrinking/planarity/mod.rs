//! Planarity of simple graphs, given as lists of edge ends.

mod kuratowski;
mod left_right;

pub(crate) use kuratowski::{KuratowskiEdges, first_breaking_edge};
pub(crate) use left_right::Tester;

/// A drawing without crossings. Dart 2e leaves the first end of edge e, and dart 2e + 1 the second.
pub(crate) struct Embedding {
    /// The next dart around the node that a dart leaves.
    pub next_around: Vec<u32>,
}

impl Embedding {
    pub fn next_in_face(&self, dart: usize) -> usize {
        self.next_around[dart ^ 1] as usize
    }

    /// The number of faces, and the face of each dart. Each component has its own outer face.
    pub fn faces(&self) -> (usize, Vec<u32>) {
        let mut face_of = vec![u32::MAX; self.next_around.len()];
        let mut faces = 0;
        for first in 0..face_of.len() {
            let mut dart = first;
            if face_of[dart] == u32::MAX {
                while face_of[dart] == u32::MAX {
                    face_of[dart] = faces;
                    dart = self.next_in_face(dart);
                }
                faces += 1;
            }
        }
        (faces as usize, face_of)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use domino_model::random::shuffle;
    use domino_model::support::{Edge, Graph};

    fn complete(nodes: usize) -> Vec<[usize; 2]> {
        (0..nodes).flat_map(|v| (0..v).map(move |u| [u, v])).collect()
    }

    fn assert_euler(nodes: usize, edges: &[[usize; 2]], embedding: &Embedding) {
        for (dart, &next) in embedding.next_around.iter().enumerate() {
            assert_eq!(edges[dart / 2][dart % 2], edges[next as usize / 2][next as usize % 2]);
        }
        let graph = Graph::new(nodes, edges.iter().map(|&[u, v]| Edge { u, v, x: 1.0 }));
        let isolated = (0..nodes).filter(|&node| graph.around(node).is_empty()).count();
        assert_eq!(nodes + embedding.faces().0 + isolated, edges.len() + 2 * graph.components().len());
    }

    fn assert_kuratowski(nodes: usize, subgraph: &[[usize; 2]]) {
        let degree = |node| subgraph.iter().filter(|ends| ends.contains(&node)).count();
        let branches: Vec<usize> = (0..nodes).map(degree).filter(|&d| d != 0 && d != 2).collect();
        assert!(branches == [3; 6] || branches == [4; 5], "{subgraph:?}");
    }

    #[test]
    fn complete_graphs_are_planar_up_to_four_nodes() {
        for nodes in 0..7 {
            assert_eq!(Tester::default().embed(nodes, &complete(nodes)).is_some(), nodes < 5);
        }
    }

    #[test]
    fn every_answer_has_a_certificate() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut tester = Tester::default();
        let mut planar = 0;
        for _ in 0..3000 {
            let nodes = rng.usize(2..24);
            let mut edges = complete(nodes);
            shuffle(&mut edges, &mut rng);
            edges.truncate(rng.usize(nodes..2 * nodes + 2));
            if let Some(embedding) = tester.embed(nodes, &edges) {
                assert_euler(nodes, &edges, &embedding);
                planar += 1;
            } else {
                let subgraph: Vec<_> = KuratowskiEdges::new(&mut tester, nodes, &edges).map(|e| edges[e]).collect();
                assert_kuratowski(nodes, &subgraph);
            }
        }
        assert!((500..2500).contains(&planar));
    }

    #[test]
    fn a_long_ladder_needs_no_deep_stack() {
        let nodes = 200_000;
        let rails = (2..nodes).map(|v| [v - 2, v]);
        let edges: Vec<_> = rails.chain((0..nodes / 2).map(|rung| [2 * rung, 2 * rung + 1])).collect();
        assert_euler(nodes, &edges, &Tester::default().embed(nodes, &edges).unwrap());
    }
}
