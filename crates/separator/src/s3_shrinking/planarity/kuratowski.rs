use super::Tester;

/// The edges of a Kuratowski subgraph, as falling indices; nothing if the graph is planar.
///
/// The first is the first edge whose addition breaks planarity. Each costs a binary search of planarity tests, so
/// callers take only as many as they need.
pub(crate) struct KuratowskiEdges<'a> {
    tester: &'a mut Tester,
    nodes: usize,
    /// The edges found so far, then the prefix that is still in question.
    edges: Vec<[usize; 2]>,
    found: usize,
}

impl<'a> KuratowskiEdges<'a> {
    /// Those that follow the first, which the caller has found.
    pub fn after(first: usize, tester: &'a mut Tester, nodes: usize, edges: &[[usize; 2]]) -> Self {
        Self { tester, nodes, edges: [&edges[first..=first], &edges[..first]].concat(), found: 1 }
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn new(tester: &'a mut Tester, nodes: usize, edges: &[[usize; 2]]) -> Self {
        let edges = if tester.is_planar(nodes, edges) { Vec::new() } else { edges.to_vec() };
        Self { tester, nodes, edges, found: 0 }
    }
}

impl Iterator for KuratowskiEdges<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        if self.edges.is_empty() || !self.tester.is_planar(self.nodes, &self.edges[..self.found]) {
            return None;
        }
        let broken = 1 + first_breaking_edge(self.tester, self.nodes, &self.edges, self.found);
        self.edges.truncate(broken);
        self.edges[self.found..].rotate_right(1);
        self.found += 1;
        Some(broken - self.found)
    }
}

/// For edges that are not planar, though the first so many are: the index of the one whose addition breaks planarity.
pub(crate) fn first_breaking_edge(tester: &mut Tester, nodes: usize, edges: &[[usize; 2]], mut planar: usize) -> usize {
    let mut broken = edges.len();
    while broken - planar > 1 {
        let middle = planar.midpoint(broken);
        if tester.is_planar(nodes, &edges[..middle]) { planar = middle } else { broken = middle }
    }
    planar
}
