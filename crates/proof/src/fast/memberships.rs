//! The coefficients of many inequalities on any edge, from the sets that hold each of its ends.

use super::inequality::Inequality;
use super::local::{Local, Skeleton};
use domino_model::canonical::bits;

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
    of_nodes: Vec<Block>,
}

/// Which of 64 consecutive sets hold a node. The ends of a short edge share most sets, and whole blocks cancel at once.
#[derive(Clone, Copy, Default)]
struct Block {
    number: usize,
    members: u64,
}

const BLOCK_SIZE: usize = u64::BITS as usize;
/// The bits of the first set of each pair.
const FIRST_HALVES: u64 = u64::MAX / 3;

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
        let mut members = vec![0; self.starts.len()];
        let mut touched = vec![0; self.starts.len() + 1];
        let mut blocks = Vec::new();
        for (number, sets) in self.sets.chunks(BLOCK_SIZE).enumerate() {
            let mut count = 0;
            for (bit, set) in sets.iter().enumerate() {
                // Without a branch, which could not be predicted: each is written, and overwritten unless it is new.
                for &node in set.nodes {
                    touched[count] = node;
                    count += usize::from(members[node] == 0);
                    members[node] |= 1 << bit;
                }
            }
            for &node in &touched[..count] {
                self.starts[node] += 1;
                blocks.push((node, Block { number, members: std::mem::take(&mut members[node]) }));
            }
        }
        for node in 1..self.starts.len() {
            self.starts[node] += self.starts[node - 1];
        }
        self.of_nodes = vec![Block::default(); blocks.len()];
        for (node, block) in blocks.into_iter().rev() {
            self.starts[node] -= 1;
            self.of_nodes[self.starts[node]] = block;
        }
    }

    fn blocks(&self, node: usize) -> &[Block] {
        &self.of_nodes[self.starts[node]..self.starts[node + 1]]
    }

    /// The sets that hold a node.
    pub(crate) fn of(&self, node: usize) -> impl Iterator<Item = Set<'a>> {
        let indices = |block: &Block| {
            let first = BLOCK_SIZE * block.number;
            bits(block.members).map(move |bit| first + bit)
        };
        self.blocks(node).iter().flat_map(indices).map(|index| self.sets[index])
    }

    /// Calls `visit` with each set that holds just one of two nodes, and whether that is the second. Without a first
    /// node, these are the second's sets. Returns the steps that it took.
    pub(crate) fn for_each_change(
        &self,
        from: Option<usize>,
        to: usize,
        mut visit: impl FnMut(Set<'a>, bool),
    ) -> usize {
        let (left, right) = (from.map_or(&[][..], |from| self.blocks(from)), self.blocks(to));
        for_each_difference(left, right, |first, old, new| {
            for bit in bits(old ^ new) {
                visit(self.sets[first + bit], new >> bit & 1 == 1);
            }
        })
    }

    /// Calls `visit` with each inequality that has a non-zero coefficient on the edge, in order, and that coefficient.
    /// Returns the steps that it took.
    pub fn for_each_coefficient(&self, u: usize, v: usize, mut visit: impl FnMut(usize, i32)) -> usize {
        let (mut current, mut crossed, mut in_f, mut first_atom) = (0, 0, false, 0);
        let mut finish = |inequality: u32, crossed: u32, in_f: bool| {
            if crossed > 0 || in_f {
                visit(inequality as usize, crossed as i32 + i32::from(in_f));
            }
        };
        let steps = for_each_difference(self.blocks(u), self.blocks(v), |first, at_u, at_v| {
            // The sets of a pair are disjoint, so if both tell the ends apart, they hold one end each.
            let differing = at_u ^ at_v;
            let (in_either, in_both) = (differing | differing >> 1, differing & differing >> 1);
            for bit in bits(in_either & FIRST_HALVES) {
                let Pair { inequality, crossings, is_parity_handle, atom } = self.pairs[(first + bit) / 2];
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
                in_f ^= is_parity_handle | (in_both >> bit & 1 == 1);
            }
        });
        finish(current, crossed, in_f);
        steps
    }
}

/// Visits each block in which two nodes differ, rising, with the index of its first set and the members for each node.
/// Returns the number of blocks or of differing sets, whichever is larger, which is no more than the nodes have sets.
#[inline(always)]
fn for_each_difference(mut left: &[Block], mut right: &[Block], mut visit: impl FnMut(usize, u64, u64)) -> usize {
    const END: Block = Block { number: usize::MAX, members: 0 };
    let (mut blocks, mut differing) = (0_usize, 0);
    while !left.is_empty() || !right.is_empty() {
        let [a, b] = [left, right].map(|blocks| blocks.first().copied().unwrap_or(END));
        let number = a.number.min(b.number);
        let [in_left, in_right] = [a, b].map(|block| if block.number == number { block.members } else { 0 });
        left = &left[usize::from(a.number == number)..];
        right = &right[usize::from(b.number == number)..];
        blocks += 1;
        if in_left != in_right {
            differing += (in_left ^ in_right).count_ones() as usize;
            visit(BLOCK_SIZE * number, in_left, in_right);
        }
    }
    blocks.max(differing)
}
