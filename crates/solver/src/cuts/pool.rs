//! Cuts that have been of use. They hold for all tours, so one pool serves every subproblem.

use super::{CutSource, Found, Query};
use domino_model::Edge;
use domino_proof::{Inequality, Memberships};
use foldhash::{HashMap, HashSet};
use std::collections::VecDeque;
use std::sync::Arc;

/// Nodes in all sets together for each cut that the pool may hold, which bounds the memory.
const SIZE_PER_CUT: usize = 1_000;
const LEAST_VIOLATION: f64 = 1e-3;
const MOST_FOUND: usize = 500;
/// Going through all cuts for new edges waits until there is one for so many nodes.
const NODES_PER_NEW_EDGE: usize = 100;

struct Entry {
    cut: Arc<Inequality>,
    /// Its coefficients on the indexed edges, or `None` until `index` is called.
    row: Option<Vec<(u32, f32)>>,
}

pub(crate) struct Pool {
    entries: VecDeque<Entry>,
    members: HashSet<Arc<Inequality>>,
    size: usize,
    capacity: usize,
    /// The few edges that points have used so far, and each one's index.
    edges: Vec<Edge>,
    index_of: HashMap<Edge, usize>,
    indexed_edges: usize,
}

impl Pool {
    pub fn new(capacity: usize) -> Self {
        Self {
            entries: VecDeque::new(),
            members: HashSet::default(),
            size: 0,
            capacity,
            edges: Vec::new(),
            index_of: HashMap::default(),
            indexed_edges: 0,
        }
    }

    /// Returns the cuts that were new. The oldest make room.
    pub fn extend(&mut self, cuts: impl IntoIterator<Item = Arc<Inequality>>) -> Vec<Arc<Inequality>> {
        let mut new = Vec::new();
        for cut in cuts {
            if self.members.insert(cut.clone()) {
                self.size += cut.size();
                new.push(cut.clone());
                self.entries.push_back(Entry { cut, row: None });
            }
        }
        while self.entries.len() > self.capacity || self.size > SIZE_PER_CUT * self.capacity {
            let Some(oldest) = self.entries.pop_front() else { break };
            self.size -= oldest.cut.size();
            self.members.remove(&oldest.cut);
        }
        new
    }

    pub fn knows_edge(&self, edge: Edge) -> bool {
        self.index_of.contains_key(&edge)
    }

    /// Oldest first.
    pub fn cuts(&self) -> impl DoubleEndedIterator<Item = &Arc<Inequality>> {
        self.entries.iter().map(|entry| &entry.cut)
    }

    /// Prepares for `find`, on points that mostly use these edges and earlier ones.
    pub fn index(&mut self, nodes: usize, used: impl IntoIterator<Item = Edge>) {
        for edge in used {
            self.index_of.entry(edge).or_insert_with(|| {
                self.edges.push(edge);
                self.edges.len() - 1
            });
        }
        let first_new = self.entries.partition_point(|entry| entry.row.is_some());
        if self.edges.len() - self.indexed_edges > nodes / NODES_PER_NEW_EDGE {
            self.extend_rows(nodes, 0..first_new, self.indexed_edges..self.edges.len());
            self.indexed_edges = self.edges.len();
        }
        self.extend_rows(nodes, first_new..self.entries.len(), 0..self.indexed_edges);
    }

    fn extend_rows(&mut self, nodes: usize, entries: std::ops::Range<usize>, edges: std::ops::Range<usize>) {
        let (cuts, mut rows): (Vec<&Inequality>, Vec<_>) =
            self.entries.range_mut(entries).map(|entry| (&*entry.cut, entry.row.get_or_insert_default())).unzip();
        let memberships = Memberships::new(nodes, cuts);
        for index in edges {
            let [u, v] = self.edges[index];
            memberships
                .for_each_coefficient(u, v, |cut, coefficient| rows[cut].push((index as u32, coefficient as f32)));
        }
    }
}

/// An edge that is not indexed counts as zero, which can only overstate a violation.
impl CutSource for Pool {
    fn find(&self, query: Query) -> Vec<Found> {
        let mut values = vec![0.0; self.edges.len()];
        for edge in query.point.edges() {
            if let Some(&index) = self.index_of.get(&[edge.u, edge.v]) {
                values[index] = edge.x;
            }
        }
        let violated = |entry: &Entry| {
            let terms =
                entry.row.as_ref()?.iter().map(|&(edge, coefficient)| f64::from(coefficient) * values[edge as usize]);
            let violation = entry.cut.right_hand_side() as f64 - terms.sum::<f64>();
            (violation > LEAST_VIOLATION).then(|| Found { cut: entry.cut.clone(), kind: None, violation, source: None })
        };
        let mut found: Vec<Found> = self.entries.iter().filter_map(violated).collect();
        found.sort_by(|a, b| b.violation.total_cmp(&a.violation));
        found.truncate(MOST_FOUND);
        found
    }
}
