//! The coefficients of many inequalities on any edge, from the sets that hold each of its ends.

use super::inequality::Inequality;
use super::local::{Local, Skeleton};

/// One of the node sets of an inequality.
#[derive(Clone, Copy)]
pub(crate) struct Set<'a> {
    pub inequality: usize,
    pub nodes: &'a [usize],
    /// The most that it adds to the coefficient of an edge with just one end in it.
    pub weight: u32,
}

/// What an edge gets for having its ends in different parts of a pair of sets.
#[derive(Clone, Copy)]
struct Pair {
    inequality: u32,
    crossings: u32,
    is_parity_handle: bool,
    /// Its number if it is an atom of a local cut, and else 0.
    atom: u8,
}

pub struct Memberships<'a> {
    /// Sets come in pairs: the halves of a domino, or any other set and nothing.
    sets: Vec<Set<'a>>,
    pairs: Vec<Pair>,
    /// By inequality, for the local cuts.
    skeletons: Vec<Option<&'a Skeleton>>,
    starts: Vec<usize>,
    of_nodes: Vec<u32>,
}

impl<'a> Memberships<'a> {
    /// The inequalities must be valid on so many nodes.
    pub fn new(nodes: usize, inequalities: impl IntoIterator<Item = &'a Inequality>) -> Self {
        let mut all = Self {
            sets: Vec::new(),
            pairs: Vec::new(),
            skeletons: Vec::new(),
            starts: vec![0; nodes + 1],
            of_nodes: Vec::new(),
        };
        for (index, inequality) in inequalities.into_iter().enumerate() {
            all.skeletons.push(None);
            match inequality {
                Inequality::Parity(cut) => {
                    all.push_pair(index, [&cut.handle, &[]], None);
                    for domino in &cut.dominoes {
                        all.push_pair(index, [&domino.a, &domino.b], Some(1));
                    }
                }
                Inequality::Star(star) => {
                    for handle in star.handles() {
                        all.push_pair(index, [handle, &[]], Some(1));
                    }
                    for (tooth, &weight) in star.teeth().iter().zip(star.tooth_weights()) {
                        all.push_pair(index, [tooth, &[]], Some(weight as u32));
                    }
                }
                Inequality::Local(local) => all.push_atoms(index, local),
            }
        }
        all.index_by_node();
        all
    }

    /// The handle of a parity inequality has no `crossings`: it counts only through F.
    fn push_pair(&mut self, inequality: usize, halves: [&'a [usize]; 2], crossings: Option<u32>) {
        self.sets.extend(halves.map(|nodes| Set { inequality, nodes, weight: crossings.unwrap_or(1) }));
        let is_parity_handle = crossings.is_none();
        let crossings = crossings.unwrap_or(0);
        self.pairs.push(Pair { inequality: inequality as u32, crossings, is_parity_handle, atom: 0 });
    }

    fn push_atoms(&mut self, inequality: usize, local: &'a Local) {
        self.skeletons[inequality] = Some(local.skeleton());
        for (atom, nodes) in local.atoms() {
            let weight = local.skeleton().distance(0, atom) as u32;
            self.sets.extend([nodes, &[]].map(|nodes| Set { inequality, nodes, weight }));
            let (inequality, atom) = (inequality as u32, atom as u8);
            self.pairs.push(Pair { inequality, crossings: weight, is_parity_handle: false, atom });
        }
    }

    fn index_by_node(&mut self) {
        for &node in self.sets.iter().flat_map(|set| set.nodes) {
            self.starts[node] += 1;
        }
        for node in 1..self.starts.len() {
            self.starts[node] += self.starts[node - 1];
        }
        self.of_nodes = vec![0; self.starts[self.starts.len() - 1]];
        for (index, set) in self.sets.iter().enumerate().rev() {
            for &node in set.nodes {
                self.starts[node] -= 1;
                self.of_nodes[self.starts[node]] = index as u32;
            }
        }
    }

    /// The sets that hold a node, rising.
    pub(crate) fn of(&self, node: usize) -> &[u32] {
        &self.of_nodes[self.starts[node]..self.starts[node + 1]]
    }

    pub(crate) fn set(&self, index: u32) -> Set<'a> {
        self.sets[index as usize]
    }

    /// Calls `visit` with each inequality that has a non-zero coefficient on the edge, in order, and that coefficient.
    pub fn for_each_coefficient(&self, u: usize, v: usize, mut visit: impl FnMut(usize, i32)) {
        let (mut current, mut crossed, mut in_f, mut first_atom) = (0, 0, false, 0);
        let mut finish = |inequality: u32, crossed: u32, in_f: bool| {
            if crossed > 0 || in_f {
                visit(inequality as usize, crossed as i32 + i32::from(in_f));
            }
        };
        for_each_difference(self.of(u), self.of(v), |pair, joins_halves| {
            let Pair { inequality, crossings, is_parity_handle, atom } = self.pairs[pair as usize];
            if inequality != current {
                finish(current, crossed, in_f);
                current = inequality;
                crossed = 0;
                in_f = false;
                first_atom = 0;
            }
            crossed += crossings;
            // An edge between two atoms does not go through the rest.
            if first_atom > 0
                && let Some(skeleton) = self.skeletons[inequality as usize]
            {
                crossed = skeleton.distance(first_atom.into(), atom.into()) as u32;
            }
            first_atom = atom;
            in_f ^= is_parity_handle || joins_halves;
        });
        finish(current, crossed, in_f);
    }
}

/// Visits each pair of sets that tells two nodes apart, and says whether its two sets hold one node each.
fn for_each_difference(mut left: &[u32], mut right: &[u32], mut visit: impl FnMut(u32, bool)) {
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
        if a != b {
            visit(a.min(b) / 2, a / 2 == b / 2);
        }
        if a / 2 <= b / 2 {
            left = after_a;
        }
        if b / 2 <= a / 2 {
            right = after_b;
        }
    }
    for &set in left.iter().chain(right) {
        visit(set / 2, false);
    }
}
