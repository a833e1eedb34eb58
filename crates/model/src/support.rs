//! The support graph of a point: a simple graph with a value on each edge.

use crate::{DisjointSets, Groups};

/// An edge of a point, with `u < v`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    /// The smaller end.
    pub u: usize,
    /// The larger end.
    pub v: usize,
    /// The value of the edge's variable.
    pub x: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Arc {
    to: u32,
    edge: u32,
    pub x: f64,
}

impl Arc {
    #[inline]
    pub fn to(&self) -> usize {
        self.to as usize
    }

    #[inline]
    pub fn edge(&self) -> usize {
        self.edge as usize
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Graph {
    pub nodes: usize,
    pub edges: Vec<Edge>,
    arcs: Groups<Arc>,
}

impl Graph {
    /// Adds up parallel edges, and drops loops and zeros.
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = Edge>) -> Self {
        Self::of_list(nodes, edges.into_iter().collect())
    }

    /// Not generic, so that the page downloads and optimises it once.
    fn of_list(nodes: usize, mut given: Vec<Edge>) -> Self {
        given.retain(|e| e.u != e.v && e.x != 0.0);
        let mut rows = Groups::new(nodes, given.iter().map(|e| (e.u.min(e.v), (e.u.max(e.v), e.x))));
        rows.sort_each_by_key(|&(v, _)| v);
        let mut edges = Vec::with_capacity(given.len());
        for u in 0..nodes {
            let runs = rows.of(u).chunk_by(|a, b| a.0 == b.0);
            edges.extend(runs.map(|run| Edge { u, v: run[0].0, x: run.iter().map(|&(_, x)| x).sum() }));
        }
        let both_ways = edges.iter().enumerate().flat_map(|(index, e)| {
            let arc = |to: usize| Arc { to: to as u32, edge: index as u32, x: e.x };
            [(e.u, arc(e.v)), (e.v, arc(e.u))]
        });
        Self { nodes, arcs: Groups::new(nodes, both_ways), edges }
    }

    #[inline]
    pub fn around(&self, node: usize) -> &[Arc] {
        self.arcs.of(node)
    }

    pub fn ends(&self) -> Vec<[usize; 2]> {
        self.edges.iter().map(|e| [e.u, e.v]).collect()
    }

    pub fn components(&self) -> Groups<usize> {
        let mut sets = DisjointSets::new(self.nodes);
        for edge in &self.edges {
            sets.join(edge.u, edge.v);
        }
        sets.into_groups().1
    }
}
