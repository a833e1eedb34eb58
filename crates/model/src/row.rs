//! A cut's coefficients on the edges of a graph, in time proportional to the size of the cut.

use crate::Cut;
use crate::random::scatter;
use crate::support::Graph;

/// Scratch space that holds one cut at a time.
pub struct Row<'a> {
    pub graph: &'a Graph,
    side: Vec<u8>,
    entries: Vec<Entry>,
    /// The edges with non-zero coefficients.
    pub edges: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    crossed: u32,
    in_f: bool,
}

#[derive(Clone, Copy)]
pub struct Measure {
    pub violation: f64,
    /// Equal for cuts with the same coefficients on this graph.
    pub fingerprint: u64,
}

impl<'a> Row<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let entries = vec![Entry::default(); graph.edges.len()];
        Self { graph, side: vec![0; graph.nodes], entries, edges: Vec::new() }
    }

    pub fn load(&mut self, cut: &Cut) -> Measure {
        for edge in self.edges.drain(..) {
            self.entries[edge as usize] = Entry::default();
        }
        self.add_boundaries(&cut.handle, &[], |entry, _| entry.in_f = true);
        for domino in &cut.dominoes {
            self.add_boundaries(&domino.a, &domino.b, |entry, between_halves| {
                entry.crossed += 1;
                entry.in_f ^= between_halves;
            });
        }
        let mut measure = Measure { violation: cut.right_hand_side() as f64, fingerprint: 0 };
        for &edge in &self.edges {
            let coefficient = self.coefficient(edge as usize);
            measure.violation -= f64::from(coefficient) * self.graph.edges[edge as usize].x;
            measure.fingerprint = measure.fingerprint.wrapping_add(scatter(edge).wrapping_mul(coefficient.into()));
        }
        measure
    }

    #[inline]
    pub fn coefficient(&self, edge: usize) -> u32 {
        self.entries[edge].crossed + u32::from(self.entries[edge].in_f)
    }

    #[inline]
    pub fn in_f(&self, edge: usize) -> bool {
        self.entries[edge].in_f
    }

    /// Visits each edge that joins two of `a`, `b` and the rest.
    fn add_boundaries(&mut self, a: &[usize], b: &[usize], visit: impl Fn(&mut Entry, bool)) {
        for &node in a {
            self.side[node] = 1;
        }
        for &node in b {
            self.side[node] = 2;
        }
        for (half, mine) in [(a, 1), (b, 2)] {
            for &node in half {
                for arc in self.graph.around(node) {
                    let theirs = self.side[arc.to()];
                    if theirs < mine {
                        let entry = &mut self.entries[arc.edge()];
                        if entry.crossed == 0 && !entry.in_f {
                            self.edges.push(arc.edge() as u32);
                        }
                        visit(entry, theirs == 1);
                    }
                }
            }
        }
        for &node in a.iter().chain(b) {
            self.side[node] = 0;
        }
    }
}
