//! Overlapping parts of a graph, each with all other nodes contracted to one.
//!
//! A cut of a contracted graph is a cut of the whole, with the same violation. So a region loses only the cuts that do
//! not fit into it, and the work grows with the number of regions.

use crate::{Cut, Domino};
use domino_model::random::shuffle;
use domino_model::support::{Edge, Graph};
use fastrand::Rng;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// Independent cycles, which are the bits of a vector. Parts overlap, so they pay only well beyond their own size.
const CYCLES_IN_A_PART: usize = 512;
const MOST_CYCLES_IN_ONE: usize = 3 * CYCLES_IN_A_PART;
/// A smaller component holds no three disjoint dominoes.
const FEWEST_NODES: usize = 6;

pub(super) struct Region {
    /// If it is only a part, its last node stands for the rest.
    pub graph: Graph,
    /// The whole graph's number for each other node.
    nodes: Vec<usize>,
    local: HashMap<usize, usize>,
}

/// Every node lies in the inner three quarters of some region.
pub(super) fn cover(graph: &Graph, rng: &mut Rng) -> Vec<Region> {
    if (graph.edges.len() + 1).saturating_sub(graph.nodes) <= MOST_CYCLES_IN_ONE {
        return vec![Region::new(graph, (0..graph.nodes).collect())];
    }
    let mut centres: Vec<usize> = (0..graph.nodes).collect();
    shuffle(&mut centres, rng);
    let (mut is_covered, mut is_inside) = (vec![false; graph.nodes], vec![false; graph.nodes]);
    let mut regions = Vec::new();
    for centre in centres {
        if !is_covered[centre] {
            let (ball, is_full) = ball(graph, centre, &mut is_inside);
            let core = if is_full { ball.len() - ball.len() / 4 } else { ball.len() };
            for &node in &ball[..core] {
                is_covered[node] = true;
            }
            regions.extend((ball.len() >= FEWEST_NODES).then(|| Region::new(graph, ball)));
        }
    }
    regions
}

/// The nodes nearest to a centre, until they close enough cycles, and whether they did. Small values count as far.
fn ball(graph: &Graph, centre: usize, is_inside: &mut [bool]) -> (Vec<usize>, bool) {
    let mut queue = BinaryHeap::from([Reverse((0_u64, centre))]);
    let (mut ball, mut edges) = (Vec::new(), 0);
    while let Some(Reverse((distance, node))) = queue.pop().filter(|_| edges < CYCLES_IN_A_PART + ball.len()) {
        if !std::mem::replace(&mut is_inside[node], true) {
            ball.push(node);
            for arc in graph.around(node).iter().filter(|arc| !is_inside[arc.to()]) {
                queue.push(Reverse((distance + (100.0 / (arc.x + 0.2)) as u64, arc.to())));
                edges += 1;
            }
        }
    }
    for &node in &ball {
        is_inside[node] = false;
    }
    let is_full = edges >= CYCLES_IN_A_PART + ball.len();
    (ball, is_full)
}

impl Region {
    fn new(whole: &Graph, nodes: Vec<usize>) -> Self {
        let local: HashMap<usize, usize> = nodes.iter().copied().zip(0..).collect();
        let mut edges = Vec::new();
        for (u, &node) in nodes.iter().enumerate() {
            let own =
                whole.around(node).iter().map(|arc| (local.get(&arc.to()).copied().unwrap_or(nodes.len()), arc.x));
            edges.extend(own.filter(|&(v, _)| u < v).map(|(v, x)| Edge { u, v, x }));
        }
        Self { graph: Graph::new(nodes.len() + usize::from(nodes.len() < whole.nodes), edges), nodes, local }
    }

    /// How many nodes stand for themselves.
    pub fn inner_nodes(&self) -> usize {
        self.nodes.len()
    }

    /// `None` unless both halves lie within.
    pub fn restrict(&self, Domino { a, b }: &Domino) -> Option<Domino> {
        let local = |half: &[usize]| half.iter().map(|node| self.local.get(node).copied()).collect::<Option<_>>();
        Some(Domino { a: local(a)?, b: local(b)? })
    }

    /// `None` unless all dominoes lie within. The handle loses what lies outside.
    pub fn restrict_cut(&self, cut: &Cut) -> Option<Cut> {
        let dominoes = cut.dominoes.iter().map(|domino| self.restrict(domino)).collect::<Option<_>>()?;
        Some(Cut { handle: cut.handle.iter().filter_map(|node| self.local.get(node).copied()).collect(), dominoes })
    }

    /// The node for the rest must be in none of the cut's sets.
    pub fn lift(&self, cut: Cut) -> Cut {
        cut.map_sets(|set| set.iter().map(|&node| self.nodes[node]).collect())
    }
}
