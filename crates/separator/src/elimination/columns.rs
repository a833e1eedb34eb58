//! The edges and dominoes of one region, of which cuts are made.

use super::forest::Forest;
use crate::{Cut, Domino};
use domino_model::canonical::cancel_pairs;
use domino_model::random::scatter;
use domino_model::row::Row;
use domino_model::support::Graph;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::ops::Range;
use std::sync::Arc;

/// Dominoes for each place in a basis. Real points have about 6, but where all are light they could be any number.
const MOST_FOR_A_SLOT: usize = 16;

#[derive(Clone)]
pub(super) struct Column {
    pub weight: f32,
    /// E(A:B), or the one edge.
    pub edges: Box<[u32]>,
    /// Equal for edge sets that differ by a cut, which can stand in for one another.
    pub key: u64,
    /// `None` for an edge.
    pub halves: Option<Halves>,
}

/// A list of nodes, which many dominoes may share, and the two halves' places in it.
type Halves = (Arc<[u32]>, [Range<u32>; 2]);

pub(super) struct Columns {
    /// The edges come first, in their order.
    pub all: Vec<Column>,
    pub forest: Arc<Forest>,
    pub limit: f32,
    edges: usize,
    /// Good cuts that are known already, as the edges of F and the keys of the dominoes.
    given: Vec<(Vec<u32>, Vec<u64>)>,
    /// The domino with each key.
    by_key: HashMap<u64, usize, BuildHasherDefault<Unchanged>>,
}

/// Keys are random already, and hashing them again would be most of a contraction's time.
#[derive(Default)]
pub(super) struct Unchanged(u64);

impl Hasher for Unchanged {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.try_into().map_or(0, u64::from_ne_bytes);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

impl Column {
    fn size(&self) -> usize {
        self.halves.iter().flat_map(|(_, places)| places).map(Range::len).sum()
    }
}

impl Columns {
    pub fn new(graph: &Graph, limit: f32) -> Self {
        let forest = Forest::new(graph);
        let mut keys: Vec<u64> = (0..graph.edges.len() as u32).map(scatter).collect();
        forest.complete(graph, &mut keys, 1);
        let column = |(edge, key): (usize, u64)| Column {
            weight: graph.edges[edge].x as f32,
            edges: [edge as u32].into(),
            key,
            halves: None,
        };
        let all = keys.into_iter().enumerate().map(column).collect();
        Self {
            all,
            forest: forest.into(),
            limit,
            edges: graph.edges.len(),
            given: Vec::new(),
            by_key: HashMap::default(),
        }
    }

    pub fn without_dominoes(&self) -> Self {
        Self {
            all: self.all[..self.edges].to_vec(),
            forest: self.forest.clone(),
            given: Vec::new(),
            by_key: HashMap::default(),
            ..*self
        }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn is_domino(&self, column: usize) -> bool {
        column >= self.edges
    }

    pub fn dominoes(&self) -> usize {
        self.all.len() - self.edges
    }

    /// Whether a domino is lighter than the one that is known for its key, or as light and smaller.
    pub fn wants(&self, key: u64, weight: f32, size: usize) -> bool {
        const SAME_WEIGHT: f32 = 1e-6;
        let beats = |known: &Column| {
            weight < known.weight - SAME_WEIGHT || (weight < known.weight + SAME_WEIGHT && size < known.size())
        };
        weight < self.limit && self.by_key.get(&key).is_none_or(|&index| beats(&self.all[index]))
    }

    pub fn add(&mut self, domino: Column) {
        if self.wants(domino.key, domino.weight, domino.size()) {
            match *self.by_key.entry(domino.key).or_insert(self.all.len()) {
                index if index == self.all.len() => self.all.push(domino),
                index => self.all[index] = domino,
            }
        }
    }

    pub fn merge(&mut self, other: Self) {
        for domino in other.all.into_iter().skip(other.edges) {
            self.add(domino);
        }
    }

    /// Adds a cut as an odd set to start from. `side` is scratch space, all zero.
    pub fn add_cut(&mut self, cut: &Cut, row: &mut Row, side: &mut [u8]) {
        row.load(cut);
        let in_f = row.edges.iter().copied().filter(|&edge| row.in_f(edge as usize)).collect();
        let keys = cut.dominoes.iter().map(|domino| self.add_domino(row.graph, domino, side)).collect();
        self.given.push((in_f, keys));
    }

    /// Each domino of a cut that was added gives way to the lightest with its key, which changes only the handle.
    pub fn given_sets(&self) -> impl Iterator<Item = Vec<u32>> {
        self.given.iter().filter_map(|(in_f, keys)| {
            let dominoes = keys.iter().map(|key| Some(*self.by_key.get(key)? as u32));
            let mut members = in_f.iter().copied().map(Some).chain(dominoes).collect::<Option<Vec<u32>>>()?;
            cancel_pairs(&mut members);
            Some(members)
        })
    }

    /// Returns its key.
    pub fn add_domino(&mut self, graph: &Graph, Domino { a, b }: &Domino, side: &mut [u8]) -> u64 {
        let sides = || a.iter().map(|&node| (node, 1)).chain(b.iter().map(|&node| (node, 2)));
        for (node, own) in sides() {
            side[node] = own;
        }
        let (mut weight, mut edges) = (-3.0, Vec::new());
        for (node, own) in sides() {
            for arc in graph.around(node).iter().filter(|arc| side[arc.to()] < own) {
                weight += arc.x;
                edges.extend((side[arc.to()] == 1).then_some(arc.edge() as u32));
            }
        }
        for (node, _) in sides() {
            side[node] = 0;
        }
        let key = edges.iter().fold(0, |key, &edge| key ^ self.all[edge as usize].key);
        let (middle, end) = (a.len() as u32, (a.len() + b.len()) as u32);
        let halves = Some((sides().map(|(node, _)| node as u32).collect(), [0..middle, middle..end]));
        self.add(Column { weight: weight.max(0.0) as f32, edges: edges.into(), key, halves });
        key
    }

    /// Sorts the dominoes by weight, and drops the heaviest if there are far more than a basis has places.
    pub fn keep_lightest(&mut self) {
        self.all[self.edges..].sort_by_key(|domino| domino.weight.to_bits());
        self.all.truncate(self.edges + MOST_FOR_A_SLOT * self.forest.other_edges.len());
        self.by_key = self.all.iter().enumerate().skip(self.edges).map(|(index, domino)| (domino.key, index)).collect();
    }

    /// The columns must sum to a cut, which is then the handle's. No root of the forest is in the handle.
    pub fn cut_of(&self, graph: &Graph, members: &[u32]) -> Cut {
        let members = || members.iter().map(|&member| &self.all[member as usize]);
        let mut is_crossed = vec![false; self.edges];
        for &edge in members().flat_map(|member| &member.edges) {
            is_crossed[edge as usize] ^= true;
        }
        let mut is_inside = vec![false; graph.nodes];
        for &(node, parent, edge) in &self.forest.branches {
            is_inside[node] = is_inside[parent] ^ is_crossed[edge];
        }
        let domino = |(nodes, places): &(Arc<[u32]>, [Range<u32>; 2])| {
            let [a, b] = places.clone().map(|place| place.map(|index| nodes[index as usize] as usize).collect());
            Domino { a, b }
        };
        let dominoes = members().filter_map(|member| member.halves.as_ref()).map(domino).collect();
        Cut { handle: (0..graph.nodes).filter(|&node| is_inside[node]).collect(), dominoes }
    }
}
