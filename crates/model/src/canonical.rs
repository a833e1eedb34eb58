//! One spelling for each inequality.
//!
//! A domino splits the nodes into A, B and the rest C. Exchanging B and C while H becomes H Δ A leaves every
//! coefficient as it is, and so does complementing H. We leave out the largest part, unless another choice shows that
//! the cut is a comb without making it many times larger.

use crate::{Cut, Domino, Kind};

/// A comb is spelt as one if that makes it at most so many times larger, or leaves it small.
const MOST_GROWTH: usize = 4;
const SMALL_SIZE: usize = 500;
/// Scanning the bits of so many nodes takes as long as sorting one member.
const NODES_PER_COMPARISON: usize = 512;
const SHORT_SET: usize = 16;

pub fn canonical(mut cut: Cut, nodes: usize) -> (Cut, Kind) {
    sort_set(&mut cut.handle, nodes);
    for index in 0..cut.dominoes.len() {
        let Domino { a, b } = &mut cut.dominoes[index];
        sort_set(a, nodes);
        sort_set(b, nodes);
        if (a.len(), &*a) > (b.len(), &*b) {
            std::mem::swap(a, b);
        }
        if b.len() > nodes - a.len() - b.len() {
            exchange_b_with_rest(&mut cut, index, nodes);
        }
    }
    let comb = is_comb(&cut, nodes) || reveal_comb(&mut cut, nodes);
    if (2 * cut.handle.len(), cut.handle.first() != Some(&0)) > (nodes, false) {
        cut.handle = complement(&cut.handle, nodes);
    }
    for Domino { a, b } in &mut cut.dominoes {
        let outside = |half: &[usize]| cut.handle.binary_search(&half[0]).is_err();
        if (outside(a), a[0]) > (outside(b), b[0]) {
            std::mem::swap(a, b);
        }
    }
    cut.dominoes.sort_unstable();
    let kind = match comb {
        _ if cut.dominoes.is_empty() => Kind::Subtour,
        true if cut.dominoes.iter().all(|d| d.a.len() + d.b.len() == 2) => Kind::Blossom,
        true => Kind::Comb,
        false => Kind::DominoParity,
    };
    (cut, kind)
}

/// The sets must be sorted, and stay so.
pub fn exchange_b_with_rest(cut: &mut Cut, index: usize, nodes: usize) {
    let Domino { a, b } = &mut cut.dominoes[index];
    *b = complement(&symmetric_difference(a, b), nodes);
    cut.handle = symmetric_difference(&cut.handle, a);
}

/// Only a tooth with more than half of the nodes is hidden by leaving out its largest part. What is left of it then
/// holds all other teeth, so it is the largest domino.
fn reveal_comb(cut: &mut Cut, nodes: usize) -> bool {
    let size = |index: usize| cut.dominoes[index].a.len() + cut.dominoes[index].b.len();
    let Some(largest) = (0..cut.dominoes.len()).max_by_key(|&index| size(index)) else { return false };
    if 2 * size(largest) <= (0..cut.dominoes.len()).map(size).sum() {
        return false;
    }
    let handle = NodeSet::of(&cut.handle, nodes);
    let others = || cut.dominoes.iter().enumerate().filter(|&(index, _)| index != largest).map(|(_, domino)| domino);
    if cut.dominoes.len() < 3 || !are_teeth(others(), &handle, nodes) {
        return false;
    }
    let Domino { a, b } = &cut.dominoes[largest];
    let inside = |set: &[usize]| set.iter().filter(|&&node| handle.contains(node)).count();
    let (rest, rest_inside) = (nodes - a.len() - b.len(), cut.handle.len() - inside(a) - inside(b));
    // The exchange takes the kept half to the other side of the handle, so it must begin on the side of the rest.
    let reveals = |kept: &[usize], left_out: &[usize]| {
        let left_out = NodeSet::of(left_out, nodes);
        [0, rest + kept.len()].contains(&(rest_inside + inside(kept)))
            && others().flat_map(|domino| domino.a.iter().chain(&domino.b)).all(|&node| left_out.contains(node))
    };
    let Some((kept, left_out)) = [(a, b), (b, a)].into_iter().find(|(kept, left_out)| reveals(kept, left_out)) else {
        return false;
    };
    let new_size = cut.size() + rest + kept.len() - left_out.len() - 2 * inside(kept);
    if new_size <= MOST_GROWTH * cut.size() + SMALL_SIZE {
        cut.dominoes[largest] = Domino { a: kept.clone(), b: left_out.clone() };
        exchange_b_with_rest(cut, largest, nodes);
    }
    true
}

fn is_comb(cut: &Cut, nodes: usize) -> bool {
    cut.dominoes.len() >= 3 && are_teeth(cut.dominoes.iter(), &NodeSet::of(&cut.handle, nodes), nodes)
}

/// Whether the dominoes are disjoint, each with one half inside the handle and one outside.
fn are_teeth<'a>(dominoes: impl Iterator<Item = &'a Domino>, handle: &NodeSet, nodes: usize) -> bool {
    let mut in_a_tooth = NodeSet::of(&[], nodes);
    for Domino { a, b } in dominoes {
        let side = handle.contains(a[0]);
        for (half, side) in [(a, side), (b, !side)] {
            for &node in half {
                if handle.contains(node) != side || in_a_tooth.contains(node) {
                    return false;
                }
                in_a_tooth.insert(node);
            }
        }
    }
    true
}

/// A bit for each node.
struct NodeSet(Vec<u64>);

impl NodeSet {
    fn of(set: &[usize], nodes: usize) -> Self {
        let mut this = Self(vec![0; nodes.div_ceil(64)]);
        for &node in set {
            this.insert(node);
        }
        this
    }

    fn insert(&mut self, node: usize) {
        self.0[node / 64] |= 1 << (node % 64);
    }

    fn contains(&self, node: usize) -> bool {
        self.0[node / 64] >> (node % 64) & 1 == 1
    }
}

/// Large sets sort faster through a bit for each node.
fn sort_set(set: &mut Vec<usize>, nodes: usize) {
    if set.len() < SHORT_SET + nodes / NODES_PER_COMPARISON {
        return set.sort_unstable();
    }
    let NodeSet(words) = NodeSet::of(set, nodes);
    set.clear();
    for (index, word) in words.into_iter().enumerate() {
        set.extend(bits(word).map(|bit| 64 * index + bit));
    }
}

/// The positions of the set bits, lowest first.
#[inline]
pub fn bits(mask: u64) -> impl Iterator<Item = usize> {
    let masks = std::iter::successors(Some(mask), |mask| Some(mask & mask.wrapping_sub(1)));
    masks.take_while(|&mask| mask != 0).map(|mask| mask.trailing_zeros() as usize)
}

pub fn complement(set: &[usize], nodes: usize) -> Vec<usize> {
    let NodeSet(words) = NodeSet::of(set, nodes);
    let mut others = Vec::with_capacity(nodes.saturating_sub(set.len()));
    for (index, word) in words.into_iter().enumerate() {
        others.extend(bits(!word).map(|bit| 64 * index + bit).filter(|&node| node < nodes));
    }
    others
}

fn symmetric_difference(left: &[usize], right: &[usize]) -> Vec<usize> {
    let mut both = [left, right].concat();
    cancel_pairs(&mut both);
    both
}

/// Sorts the items, and keeps those that occur an odd number of times.
pub fn cancel_pairs<T: Copy + Ord>(items: &mut Vec<T>) {
    items.sort();
    let mut kept = 0;
    for index in 0..items.len() {
        if kept > 0 && items[kept - 1] == items[index] {
            kept -= 1;
        } else {
            items[kept] = items[index];
            kept += 1;
        }
    }
    items.truncate(kept);
}
