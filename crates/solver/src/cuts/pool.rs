//! Cuts that have been of use. They hold for all tours, so one pool serves every subproblem.

use super::{CutSource, Found, Query};
use domino_model::Edge;
use domino_proof::{Inequality, Memberships};
use foldhash::{HashMap, HashSet};
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

/// Nodes in all sets together for each cut that the pool may hold, which bounds the memory.
const SIZE_PER_CUT: usize = 1_000;
const LEAST_VIOLATION: f64 = 1e-3;
const MOST_FOUND: usize = 500;
/// Going through all cuts for new edges waits until there is one for so many nodes.
const NODES_PER_NEW_EDGE: usize = 100;
/// Going through all columns for the cuts that have left waits likewise.
const INDEXED_PER_DEPARTED: usize = 8;

/// The number of a cut, and its coefficient on an edge.
type Coefficient = (u32, f32);

pub(crate) struct Pool {
    cuts: VecDeque<Arc<Inequality>>,
    members: HashSet<Arc<Inequality>>,
    size: usize,
    capacity: usize,
    /// The few edges that points have used so far, and each one's index.
    edges: Vec<Edge>,
    index_of: HashMap<Edge, usize>,
    /// For the indexed edges, which are the first. By edge, since a point uses only some of them.
    columns: Vec<Vec<Coefficient>>,
    /// The columns number the cuts from 0: first so many that have left, and then so many that are here.
    departed: usize,
    indexed: usize,
}

impl Pool {
    pub fn new(capacity: usize) -> Self {
        Self {
            cuts: VecDeque::new(),
            members: HashSet::default(),
            size: 0,
            capacity,
            edges: Vec::new(),
            index_of: HashMap::default(),
            columns: Vec::new(),
            departed: 0,
            indexed: 0,
        }
    }

    /// Returns the cuts that were new. The oldest make room.
    pub fn extend(&mut self, cuts: impl IntoIterator<Item = Arc<Inequality>>) -> Vec<Arc<Inequality>> {
        let mut new = Vec::new();
        for cut in cuts {
            if self.members.insert(cut.clone()) {
                self.size += cut.size();
                new.push(cut.clone());
                self.cuts.push_back(cut);
            }
        }
        while self.cuts.len() > self.capacity || self.size > SIZE_PER_CUT * self.capacity {
            let Some(oldest) = self.cuts.pop_front() else { break };
            self.size -= oldest.size();
            self.members.remove(&oldest);
            if self.indexed > 0 {
                self.indexed -= 1;
                self.departed += 1;
            }
        }
        new
    }

    pub fn knows_edge(&self, edge: Edge) -> bool {
        self.index_of.contains_key(&edge)
    }

    /// Oldest first.
    pub fn cuts(&self) -> impl DoubleEndedIterator<Item = &Arc<Inequality>> {
        self.cuts.iter()
    }

    /// Prepares for `find`, on points that mostly use these edges and earlier ones.
    pub fn index(&mut self, nodes: usize, used: impl IntoIterator<Item = Edge>) {
        for edge in used {
            self.index_of.entry(edge).or_insert_with(|| {
                self.edges.push(edge);
                self.edges.len() - 1
            });
        }
        if self.departed > self.indexed / INDEXED_PER_DEPARTED {
            self.forget_departed();
        }
        if self.edges.len() - self.columns.len() > nodes / NODES_PER_NEW_EDGE {
            let new_edges = self.columns.len()..self.edges.len();
            self.columns.resize(self.edges.len(), Vec::new());
            self.extend_columns(nodes, 0..self.indexed, new_edges);
        }
        self.extend_columns(nodes, self.indexed..self.cuts.len(), 0..self.columns.len());
        self.indexed = self.cuts.len();
    }

    fn forget_departed(&mut self) {
        let departed = std::mem::take(&mut self.departed) as u32;
        for column in &mut self.columns {
            column.drain(..column.partition_point(|&(number, _)| number < departed));
            for (number, _) in column {
                *number -= departed;
            }
        }
    }

    fn extend_columns(&mut self, nodes: usize, cuts: Range<usize>, edges: Range<usize>) {
        let first_number = self.departed + cuts.start;
        let memberships = Memberships::new(nodes, self.cuts.range(cuts).map(|cut| &**cut));
        for (column, &[u, v]) in self.columns[edges.clone()].iter_mut().zip(&self.edges[edges]) {
            memberships.for_each_coefficient(u, v, |cut, coefficient| {
                column.push(((first_number + cut) as u32, coefficient as f32));
            });
        }
    }
}

/// An edge that is not indexed counts as zero, which can only overstate a violation.
impl CutSource for Pool {
    fn find(&self, query: Query) -> Vec<Found> {
        let mut left_sides = vec![0.0; self.departed + self.indexed];
        for edge in query.point.edges() {
            let column = self.index_of.get(&[edge.u, edge.v]).and_then(|&index| self.columns.get(index));
            for &(number, coefficient) in column.map_or(&[][..], Vec::as_slice) {
                left_sides[number as usize] += f64::from(coefficient) * edge.x;
            }
        }
        let violated = |(cut, left_side): (&Arc<Inequality>, &f64)| {
            let violation = cut.right_hand_side() as f64 - left_side;
            (violation > LEAST_VIOLATION).then(|| Found { cut: cut.clone(), kind: None, violation, source: None })
        };
        let mut found: Vec<Found> = self.cuts.iter().zip(&left_sides[self.departed..]).filter_map(violated).collect();
        found.sort_by(|a, b| b.violation.total_cmp(&a.violation));
        found.truncate(MOST_FOUND);
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cuts::Layout;
    use domino_separator::{Cut, Point};

    #[test]
    fn it_finds_just_its_violated_cuts_as_cuts_and_edges_come_and_go() {
        const NODES: usize = 12;
        let (mut pool, mut rng) = (Pool::new(40), fastrand::Rng::with_seed(1));
        let mut found_in_all = 0;
        for _ in 0..200 {
            let subtour = |_| {
                let handle = (0..NODES - 1).filter(|&node| node == 0 || rng.u32(..4) == 0).collect();
                Arc::new(Inequality::Parity(Cut { handle, dominoes: Vec::new() }))
            };
            let count = if pool.cuts.len() == 40 { 3 } else { 50 };
            pool.extend((0..count).map(subtour));
            let point = Point::new(NODES, (1..NODES).map(|node| (rng.usize(..node), node, 0.5))).unwrap();
            pool.index(NODES, point.edges().iter().map(|edge| [edge.u, edge.v]));

            let is_violated = |cut: &&Arc<Inequality>| {
                let Inequality::Parity(Cut { handle, .. }) = &***cut else { unreachable!() };
                point.edges().iter().filter(|edge| handle.contains(&edge.u) != handle.contains(&edge.v)).count() < 4
            };
            let violated: HashSet<_> = pool.cuts().filter(is_violated).cloned().collect();
            let found = pool.find(Query::new(&point, &Layout::default(), 0, &()));
            found_in_all += found.len();
            assert_eq!(found.into_iter().map(|found| found.cut).collect::<HashSet<_>>(), violated);
        }
        assert!(found_in_all > 200 && pool.departed < 10);
    }
}
