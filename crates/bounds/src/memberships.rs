//! The coefficients of many cuts on any edge, from the sets that hold each of its ends.

use domino_separator::Domino;

pub(crate) struct Memberships<'a> {
    /// Sets come in pairs: a handle and nothing, or the halves of a domino. Each has its cut and its nodes.
    pub sets: Vec<(usize, &'a [usize])>,
    is_handle: Vec<bool>,
    starts: Vec<usize>,
    of_nodes: Vec<u32>,
}

impl<'a> Memberships<'a> {
    /// The cuts, as handles and dominoes, must be valid on so many nodes.
    pub fn new(nodes: usize, cuts: impl Iterator<Item = (&'a [usize], &'a [Domino])>) -> Self {
        let (mut sets, mut is_handle) = (Vec::new(), Vec::new());
        for (cut, (handle, dominoes)) in cuts.enumerate() {
            sets.extend([(cut, handle), (cut, &[][..])]);
            sets.extend(dominoes.iter().flat_map(|domino| [(cut, &domino.a[..]), (cut, &domino.b[..])]));
            is_handle.push(true);
            is_handle.resize(sets.len() / 2, false);
        }
        let mut starts = vec![0; nodes + 1];
        sets.iter().flat_map(|set| set.1).for_each(|&node| starts[node] += 1);
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let mut of_nodes = vec![0; starts[nodes]];
        for (set, (_, members)) in sets.iter().enumerate().rev() {
            for &node in *members {
                starts[node] -= 1;
                of_nodes[starts[node]] = set as u32;
            }
        }
        Self { sets, is_handle, starts, of_nodes }
    }

    /// The sets that hold a node, rising.
    pub fn of(&self, node: usize) -> &[u32] {
        &self.of_nodes[self.starts[node]..self.starts[node + 1]]
    }

    /// Calls `visit` with each cut that has a non-zero coefficient on the edge, in order, and that coefficient.
    pub fn for_each_coefficient(&self, u: usize, v: usize, mut visit: impl FnMut(usize, i32)) {
        let (mut cut, mut crossed, mut in_f) = (0, 0, false);
        let mut finish = |cut, crossed: i32, in_f: bool| {
            if crossed > 0 || in_f {
                visit(cut, crossed + i32::from(in_f));
            }
        };
        for_each_difference(self.of(u), self.of(v), |set, other| {
            let own = self.sets[set as usize].0;
            if own != cut {
                finish(cut, crossed, in_f);
                (cut, crossed, in_f) = (own, 0, false);
            }
            let is_handle = self.is_handle[set as usize / 2];
            crossed += i32::from(!is_handle);
            in_f ^= is_handle || other;
        });
        finish(cut, crossed, in_f);
    }
}

/// Visits each pair of sets that tells two nodes apart, with one of its sets and whether both sets hold one node each.
fn for_each_difference(mut left: &[u32], mut right: &[u32], mut visit: impl FnMut(u32, bool)) {
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
        if a != b {
            visit(*a.min(b), a / 2 == b / 2);
        }
        if a / 2 <= b / 2 {
            left = after_a;
        }
        if b / 2 <= a / 2 {
            right = after_b;
        }
    }
    left.iter().chain(right).for_each(|&set| visit(set, false));
}
