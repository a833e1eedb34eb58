//! Weighted simple graphs, and their contractions.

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

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Groups<T> {
    start: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// A stable counting sort of `(group, item)` pairs.
    pub fn new(groups: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut this = Self { start: Vec::new(), items: Vec::new() };
        this.refill(groups, pairs);
        this
    }

    pub fn refill(&mut self, groups: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) {
        let Self { start, items } = self;
        start.clear();
        start.resize(groups + 2, 0);
        for (group, _) in pairs.clone() {
            start[group + 2] += 1;
        }
        for group in 2..groups + 2 {
            start[group] += start[group - 1];
        }
        items.resize(start[groups + 1] as usize, T::default());
        for (group, item) in pairs {
            items[start[group + 1] as usize] = item;
            start[group + 1] += 1;
        }
        start.pop();
    }

    pub fn len(&self) -> usize {
        self.start.len() - 1
    }

    #[inline]
    pub fn of(&self, group: usize) -> &[T] {
        &self.items[self.start[group] as usize..self.start[group + 1] as usize]
    }

    pub fn all(&self) -> &[T] {
        &self.items
    }

    pub fn sort_each_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        for range in self.start.windows(2) {
            self.items[range[0] as usize..range[1] as usize].sort_by_key(&key);
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Arc {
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
pub(crate) struct Graph {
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

pub(crate) struct DisjointSets {
    parent: Vec<u32>,
}

impl DisjointSets {
    pub fn new(size: usize) -> Self {
        Self { parent: (0..size as u32).collect() }
    }

    pub fn find(&mut self, mut item: usize) -> usize {
        while self.parent[item] as usize != item {
            self.parent[item] = self.parent[self.parent[item] as usize];
            item = self.parent[item] as usize;
        }
        item
    }

    /// The set of `kept` keeps its representative. False if the two were one set already.
    pub fn join(&mut self, kept: usize, absorbed: usize) -> bool {
        let (kept, absorbed) = (self.find(kept), self.find(absorbed));
        self.parent[absorbed] = kept as u32;
        kept != absorbed
    }

    /// The number of each item's set, and the items of each set.
    fn into_groups(mut self) -> (Vec<usize>, Groups<usize>) {
        let mut label = vec![usize::MAX; self.parent.len()];
        let mut count = 0;
        for item in 0..label.len() {
            let root = self.find(item);
            if label[root] == usize::MAX {
                label[root] = count;
                count += 1;
            }
            label[item] = label[root];
        }
        let groups = Groups::new(count, label.iter().copied().zip(0..));
        (label, groups)
    }
}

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
