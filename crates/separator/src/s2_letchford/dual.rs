//! The dual of a planar subgraph, which still accounts for the edges that were set aside.
//!
//! Each edge set aside gets a bit, and that bit is set on the spanning-tree path between its ends. A closed curve in
//! the dual separates those ends exactly when it crosses the path an odd number of times. So the XOR of the
//! *signatures* along a curve tells which of the missing edges it cuts, and what they cost.

use crate::s3_shrinking::planarity::{Embedding, Tester};
use crate::tolerance::{ONE, Weight, to_weight};
use domino_model::Groups;
use domino_model::canonical::cancel_pairs;
use domino_model::support::Graph;

pub(crate) type Signature = u64;

#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct DualArc {
    pub to: u32,
    pub edge: u32,
    pub weight: Weight,
}

/// All that the search for dominoes needs of the dual.
#[derive(Clone)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct DualGraph {
    /// Lightest first.
    pub arcs: Groups<DualArc>,
    /// By edge.
    pub signature: Vec<Signature>,
    bit_weight: Vec<Weight>,
}

impl DualGraph {
    pub fn faces(&self) -> usize {
        self.arcs.len()
    }

    pub fn edges(&self) -> usize {
        self.signature.len()
    }

    /// The value of the set-aside edges in a signature, clipped at 4.
    #[inline]
    pub fn penalty(&self, mut signature: Signature) -> Weight {
        let mut total = 0;
        while signature != 0 {
            total = (total + self.bit_weight[signature.trailing_zeros() as usize]).min(4 * ONE);
            signature &= signature - 1;
        }
        total
    }
}

pub(crate) struct Dual {
    /// The planar subgraph, whose edges are the dual's too.
    pub plane: Graph,
    #[cfg_attr(not(feature = "internals"), allow(dead_code))]
    pub embedding: Embedding,
    /// The faces on the two sides of each edge.
    pub faces_at: Vec<[u32; 2]>,
    pub graph: DualGraph,
    forest: Forest,
}

impl Dual {
    /// `None` if the edges that are not set aside are not planar.
    pub fn new(graph: &Graph, aside: &[bool]) -> Option<Self> {
        let edges = |wanted: bool| graph.edges.iter().zip(aside).filter(move |(_, a)| **a == wanted).map(|(e, _)| *e);
        let plane = Graph::new(graph.nodes, edges(false));
        let embedding = Tester::default().embed(plane.nodes, &plane.ends())?;
        let (faces, face_of) = embedding.faces();
        let faces_at: Vec<[u32; 2]> = face_of.chunks_exact(2).map(|sides| [sides[0], sides[1]]).collect();

        // With more edges than bits, edges of similar value share one. That can only mislead the search.
        let mut missing: Vec<_> = edges(true).collect();
        missing.sort_by(|a, b| b.x.total_cmp(&a.x));
        let mut bit_weight = vec![0; Signature::BITS as usize];
        let mut bits_at = vec![0; plane.nodes];
        for (bit, sharing) in missing.chunks(missing.len().div_ceil(bit_weight.len()).max(1)).enumerate() {
            bit_weight[bit] = to_weight(sharing[sharing.len() / 2].x);
            for node in sharing.iter().flat_map(|edge| [edge.u, edge.v]) {
                bits_at[node] ^= 1 << bit;
            }
        }
        let forest = Forest::new(&plane);
        let mut signature = vec![0; plane.edges.len()];
        for &node in forest.order.iter().rev() {
            if let Some((parent, edge)) = forest.parent[node] {
                signature[edge] = bits_at[node];
                bits_at[parent] ^= bits_at[node];
            }
        }
        let arcs = useful_arcs(&plane, faces, &faces_at);
        Some(Self { plane, embedding, faces_at, graph: DualGraph { arcs, signature, bit_weight }, forest })
    }

    pub fn faces(&self) -> usize {
        self.graph.faces()
    }

    /// The two sides, within their component, of closed curves that cross these edges; the root's side is second.
    pub fn sides(&self, crossed: &[&[u32]]) -> [Side; 2] {
        let mut bounds = Vec::with_capacity(crossed.iter().map(|edges| 2 * edges.len()).sum());
        for subtree in crossed.iter().copied().flatten().filter_map(|&edge| self.forest.below[edge as usize]) {
            bounds.extend(subtree);
        }
        cancel_pairs(&mut bounds);
        let mut others = Vec::new();
        if let Some(&inside) = bounds.first() {
            let starts = &self.forest.component_starts;
            let next = starts.partition_point(|&start| start <= inside);
            others = [&[starts[next - 1]], &bounds[..], &[starts[next]]].concat();
            cancel_pairs(&mut others);
        }
        [Side(bounds), Side(others)]
    }

    pub fn nodes_of(&self, side: &Side) -> Vec<usize> {
        let mut nodes = Vec::with_capacity(side.len());
        for range in side.0.chunks_exact(2) {
            nodes.extend_from_slice(&self.forest.order[range[0] as usize..range[1] as usize]);
        }
        nodes
    }
}

/// A node set, as the bounds of ranges in the forest's preorder.
pub(crate) struct Side(Vec<u32>);

impl Side {
    pub fn len(&self) -> usize {
        self.0.chunks_exact(2).map(|range| (range[1] - range[0]) as usize).sum()
    }
}

/// Three paths use no loop, and at most the three lightest of parallel edges.
fn useful_arcs(plane: &Graph, faces: usize, faces_at: &[[u32; 2]]) -> Groups<DualArc> {
    let mut edges: Vec<([u32; 2], Weight, u32)> = (faces_at.iter().zip(&plane.edges).zip(0..))
        .filter(|((sides, _), _)| sides[0] != sides[1])
        .map(|((&[f, g], edge), index)| ([f.min(g), f.max(g)], to_weight(edge.x), index))
        .collect();
    edges.sort_unstable();
    let kept = edges.chunk_by(|a, b| a.0 == b.0).flat_map(|parallel| parallel.iter().take(3));
    let both_ways = kept.flat_map(|&([f, g], weight, edge)| {
        [(f as usize, DualArc { to: g, edge, weight }), (g as usize, DualArc { to: f, edge, weight })]
    });
    let mut arcs = Groups::new(faces, both_ways);
    arcs.sort_each_by_key(|arc| arc.weight);
    arcs
}

/// A spanning forest in preorder. One side of a cut is the XOR of the subtrees below its tree edges.
struct Forest {
    order: Vec<usize>,
    parent: Vec<Option<(usize, usize)>>,
    /// For each tree edge, its subtree's range in `order`.
    below: Vec<Option<[u32; 2]>>,
    component_starts: Vec<u32>,
}

impl Forest {
    fn new(graph: &Graph) -> Self {
        let (mut order, mut component_starts) = (Vec::with_capacity(graph.nodes), Vec::new());
        let mut parent = vec![None; graph.nodes];
        let mut seen = vec![false; graph.nodes];
        let mut stack = Vec::new();
        for root in 0..graph.nodes {
            if !std::mem::replace(&mut seen[root], true) {
                component_starts.push(order.len() as u32);
                stack.push(root);
            }
            while let Some(node) = stack.pop() {
                order.push(node);
                for arc in graph.around(node) {
                    if !std::mem::replace(&mut seen[arc.to()], true) {
                        parent[arc.to()] = Some((node, arc.edge()));
                        stack.push(arc.to());
                    }
                }
            }
        }
        component_starts.push(order.len() as u32);
        let mut size = vec![1; graph.nodes];
        let mut below = vec![None; graph.edges.len()];
        for (position, &node) in order.iter().enumerate().rev() {
            if let Some((above, edge)) = parent[node] {
                size[above] += size[node];
                below[edge] = Some([position as u32, position as u32 + size[node]]);
            }
        }
        Self { order, parent, below, component_starts }
    }
}
