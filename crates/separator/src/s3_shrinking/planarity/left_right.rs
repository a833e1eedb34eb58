//! The left-right planarity test of de Fraysseix and Rosenstiehl, in linear time and without recursion.
//!
//! A depth-first search orients the edges. The graph is planar if each back edge can go left or right of the tree so
//! that conflicting ones get different sides.

use super::Embedding;
use domino_model::Groups;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Oriented {
    from: u32,
    to: u32,
    /// The lowest and second lowest heights that the edge's subtree returns to.
    low: u32,
    second_low: u32,
    lowest_edge: u32,
    stack_bottom: u32,
    /// The side is relative to this edge's, until `resolve_sides`.
    reference: u32,
    flipped: bool,
}

/// Back edges on one side, chained by `reference` from `high` down to `low`.
#[derive(Clone, Copy, PartialEq)]
struct Interval {
    low: u32,
    high: u32,
}

const EMPTY: Interval = Interval { low: NONE, high: NONE };

/// Keeps its buffers, because planarising runs thousands of small tests.
#[derive(Default)]
pub(crate) struct Tester {
    edges: Vec<Oriented>,
    height: Vec<u32>,
    parent_edge: Vec<u32>,
    neighbours: Groups<(u32, u32)>,
    by_depth: Groups<u32>,
    outgoing: Groups<u32>,
    cursor: Vec<u32>,
    conflicts: Vec<[Interval; 2]>,
}

impl Tester {
    pub fn is_planar(&mut self, nodes: usize, ends: &[[usize; 2]]) -> bool {
        ends.len() < 9 || self.test(nodes, ends)
    }

    pub fn embed(&mut self, nodes: usize, ends: &[[usize; 2]]) -> Option<Embedding> {
        self.test(nodes, ends).then(|| self.build_embedding(nodes, ends))
    }

    fn edge(&mut self, edge: u32) -> &mut Oriented {
        &mut self.edges[edge as usize]
    }

    fn low(&self, edge: u32) -> u32 {
        self.edges[edge as usize].low
    }

    fn test(&mut self, nodes: usize, ends: &[[usize; 2]]) -> bool {
        if nodes > 2 && ends.len() > 3 * nodes - 6 {
            return false;
        }
        self.orient(nodes, ends);
        self.sort_outgoing(nodes);
        self.conflicts.clear();
        (0..nodes).all(|root| self.parent_edge[root] != NONE || self.test_tree(root))
    }

    fn orient(&mut self, nodes: usize, ends: &[[usize; 2]]) {
        let darts = ends.iter().zip(0..).flat_map(|(&[u, v], edge)| [(u, (v as u32, edge)), (v, (u as u32, edge))]);
        self.neighbours.refill(nodes, darts);
        refill(&mut self.edges, ends.len(), Oriented { from: NONE, reference: NONE, ..Oriented::default() });
        refill(&mut self.height, nodes, NONE);
        refill(&mut self.parent_edge, nodes, NONE);
        refill(&mut self.cursor, nodes, 0);
        for root in 0..nodes {
            if self.height[root] != NONE {
                continue;
            }
            self.height[root] = 0;
            let mut node = root;
            loop {
                let Some(&(to, edge)) = self.neighbours.of(node).get(self.cursor[node] as usize) else {
                    let edge = self.parent_edge[node];
                    if edge == NONE {
                        break;
                    }
                    node = self.edge(edge).from as usize;
                    self.pass_lows_up(edge, self.parent_edge[node]);
                    continue;
                };
                self.cursor[node] += 1;
                let (here, there) = (self.height[node], self.height[to as usize]);
                let oriented = self.edge(edge);
                if oriented.from != NONE {
                    continue;
                }
                *oriented = Oriented { from: node as u32, to, low: here.min(there), second_low: here, ..*oriented };
                if there == NONE {
                    node = to as usize;
                    self.parent_edge[node] = edge;
                    self.height[node] = here + 1;
                } else {
                    self.pass_lows_up(edge, self.parent_edge[node]);
                }
            }
        }
    }

    fn pass_lows_up(&mut self, edge: u32, parent: u32) {
        let Oriented { low, second_low, .. } = *self.edge(edge);
        let Some(parent) = self.edges.get_mut(parent as usize) else { return };
        parent.second_low = match low.cmp(&parent.low) {
            std::cmp::Ordering::Less => parent.low.min(second_low),
            std::cmp::Ordering::Greater => parent.second_low.min(low),
            std::cmp::Ordering::Equal => parent.second_low.min(second_low),
        };
        parent.low = parent.low.min(low);
    }

    /// Orders each node's outgoing edges by nesting depth: flipped ones falling, then the others rising.
    fn sort_outgoing(&mut self, nodes: usize) {
        let depth = |e: &Oriented| 2 * e.low as usize + usize::from(e.second_low < self.height[e.from as usize]);
        self.by_depth.refill(2 * nodes, self.edges.iter().map(depth).zip(0..));
        let with_node = |&edge: &u32| (self.edges[edge as usize].from as usize, edge);
        let is_flipped = |edge: &&u32| self.edges[**edge as usize].flipped;
        let rising = self.by_depth.all().iter();
        let ordered = rising.clone().rev().filter(is_flipped).chain(rising.filter(|edge| !is_flipped(edge)));
        self.outgoing.refill(nodes, ordered.map(with_node));
        refill(&mut self.cursor, nodes, 0);
    }

    fn test_tree(&mut self, mut node: usize) -> bool {
        loop {
            let finished = if let Some(&edge) = self.outgoing.of(node).get(self.cursor[node] as usize) {
                self.edge(edge).stack_bottom = self.conflicts.len() as u32;
                let to = self.edge(edge).to as usize;
                if self.parent_edge[to] == edge {
                    node = to;
                    continue;
                }
                self.edge(edge).lowest_edge = edge;
                self.conflicts.push([EMPTY, Interval { low: edge, high: edge }]);
                edge
            } else {
                let edge = self.parent_edge[node];
                if edge == NONE {
                    return true;
                }
                node = self.edge(edge).from as usize;
                self.drop_edges_that_end_at(node as u32, edge);
                edge
            };
            if self.low(finished) < self.height[node] {
                let parent = self.parent_edge[node];
                if self.cursor[node] == 0 {
                    self.edge(parent).lowest_edge = self.edge(finished).lowest_edge;
                } else if !self.add_constraints(finished, parent) {
                    return false;
                }
            }
            self.cursor[node] += 1;
        }
    }

    fn append(&mut self, interval: &mut Interval, below: Interval) {
        if below == EMPTY {
            return;
        }
        if *interval == EMPTY {
            interval.high = below.high;
        } else {
            self.edge(interval.low).reference = below.high;
        }
        interval.low = below.low;
    }

    fn add_constraints(&mut self, edge: u32, parent: u32) -> bool {
        let [mut left, mut right] = [EMPTY; 2];
        let bottom = self.edge(edge).stack_bottom as usize;
        while self.conflicts.len() > bottom {
            let Some([EMPTY, own] | [own, EMPTY]) = self.conflicts.pop() else { return false };
            if self.low(own.low) > self.low(parent) {
                self.append(&mut right, own);
            } else {
                self.edge(own.low).reference = self.edge(parent).lowest_edge;
            }
        }
        while let Some(&pair) = self.conflicts.last() {
            let [against, beside] = match pair.map(|side| side != EMPTY && self.low(side.high) > self.low(edge)) {
                [false, false] => break,
                [true, true] => return false,
                [true, false] => pair,
                [false, true] => [pair[1], pair[0]],
            };
            self.conflicts.pop();
            self.append(&mut right, beside);
            self.append(&mut left, against);
        }
        if [left, right] != [EMPTY; 2] {
            self.conflicts.push([left, right]);
        }
        true
    }

    fn drop_edges_that_end_at(&mut self, node: u32, tree_edge: u32) {
        let height = self.height[node as usize];
        while let Some(mut pair) = self.conflicts.pop() {
            if pair.iter().all(|side| *side == EMPTY || self.low(side.low) == height) {
                if pair[0] != EMPTY {
                    self.edge(pair[0].low).flipped = true;
                }
                continue;
            }
            for side in 0..2 {
                while pair[side].high != NONE && self.edge(pair[side].high).to == node {
                    pair[side].high = self.edge(pair[side].high).reference;
                }
                if pair[side].high == NONE && pair[side].low != NONE {
                    let emptied = self.edge(pair[side].low);
                    emptied.reference = pair[1 - side].low;
                    emptied.flipped = true;
                    pair[side] = EMPTY;
                }
            }
            self.conflicts.push(pair);
            if self.low(tree_edge) < height {
                let [left, right] = pair.map(|side| side.high);
                let left_is_higher = left != NONE && (right == NONE || self.low(left) > self.low(right));
                self.edge(tree_edge).reference = if left_is_higher { left } else { right };
            }
            break;
        }
    }

    fn resolve_sides(&mut self) {
        let mut chain = Vec::new();
        for mut edge in 0..self.edges.len() as u32 {
            while self.edge(edge).reference != NONE {
                chain.push(edge);
                edge = std::mem::replace(&mut self.edge(edge).reference, NONE);
            }
            while let Some(dependent) = chain.pop() {
                self.edge(dependent).flipped ^= self.edge(edge).flipped;
                edge = dependent;
            }
        }
    }

    fn build_embedding(&mut self, nodes: usize, ends: &[[usize; 2]]) -> Embedding {
        self.resolve_sides();
        self.sort_outgoing(nodes);
        let dart = |edge: u32| 2 * edge + u32::from(self.edges[edge as usize].from as usize != ends[edge as usize][0]);
        let alone: Vec<u32> = (0..2 * ends.len() as u32).collect();
        let mut rings = Rings { next: alone.clone(), previous: alone };
        for node in 0..nodes {
            let leaving = self.outgoing.of(node).iter().map(|&edge| dart(edge));
            let parent_edge = self.parent_edge[node];
            let back_to_parent = if parent_edge == NONE { None } else { Some(dart(parent_edge) ^ 1) };
            back_to_parent.into_iter().chain(leaving).reduce(|last, dart| rings.insert_after(last, dart));
        }
        // Back edges arrive on either side of the tree edge that the search last took from their end.
        let mut beside = vec![[NONE; 2]; nodes];
        for mut node in (0..nodes).filter(|&root| self.parent_edge[root] == NONE) {
            loop {
                let Some(&edge) = self.outgoing.of(node).get(self.cursor[node] as usize) else {
                    let Some(parent) = self.edges.get(self.parent_edge[node] as usize) else { break };
                    node = parent.from as usize;
                    continue;
                };
                self.cursor[node] += 1;
                let to = self.edges[edge as usize].to as usize;
                if self.parent_edge[to] == edge {
                    beside[node] = [dart(edge); 2];
                    node = to;
                } else if self.edges[edge as usize].flipped {
                    beside[to][0] = rings.insert_after(rings.previous[beside[to][0] as usize], dart(edge) ^ 1);
                } else {
                    rings.insert_after(beside[to][1], dart(edge) ^ 1);
                }
            }
        }
        Embedding { next_around: rings.next }
    }
}

struct Rings {
    next: Vec<u32>,
    previous: Vec<u32>,
}

impl Rings {
    fn insert_after(&mut self, anchor: u32, dart: u32) -> u32 {
        let after = std::mem::replace(&mut self.next[anchor as usize], dart);
        self.previous[dart as usize] = anchor;
        self.next[dart as usize] = after;
        self.previous[after as usize] = dart;
        dart
    }
}

fn refill<T: Clone>(buffer: &mut Vec<T>, length: usize, value: T) {
    buffer.clear();
    buffer.resize(length, value);
}
