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
        let (mut planar, mut broken) = (self.found, self.edges.len());
        while broken - planar > 1 {
            let middle = planar.midpoint(broken);
            if self.tester.is_planar(self.nodes, &self.edges[..middle]) { planar = middle } else { broken = middle }
        }
        self.edges.truncate(broken);
        self.edges[self.found..].rotate_right(1);
        self.found += 1;
        Some(broken - self.found)
    }
}
