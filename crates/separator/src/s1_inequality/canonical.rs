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

pub(crate) fn canonical(mut cut: Cut, nodes: usize) -> (Cut, Kind) {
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
pub(crate) fn exchange_b_with_rest(cut: &mut Cut, index: usize, nodes: usize) {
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
    for swap_halves in [false, true] {
        let mut other = cut.clone();
        if swap_halves {
            let Domino { a, b } = &mut other.dominoes[largest];
            std::mem::swap(a, b);
        }
        exchange_b_with_rest(&mut other, largest, nodes);
        if is_comb(&other, nodes) {
            if other.size() <= MOST_GROWTH * cut.size() + SMALL_SIZE {
                *cut = other;
            }
            return true;
        }
    }
    false
}

fn is_comb(cut: &Cut, nodes: usize) -> bool {
    let (mut inside, mut in_a_tooth) = (vec![false; nodes], vec![false; nodes]);
    for &node in &cut.handle {
        inside[node] = true;
    }
    let mut claim = |half: &[usize], side: bool| {
        half.iter().all(|&node| inside[node] == side && !std::mem::replace(&mut in_a_tooth[node], true))
    };
    cut.dominoes.len() >= 3
        && cut.dominoes.iter().all(|Domino { a, b }| claim(a, inside[a[0]]) && claim(b, !inside[a[0]]))
}

/// Large sets sort faster through a bit for each node.
fn sort_set(set: &mut Vec<usize>, nodes: usize) {
    if set.len() < SHORT_SET + nodes / NODES_PER_COMPARISON {
        return set.sort_unstable();
    }
    let mut words = vec![0_u64; nodes.div_ceil(64)];
    for node in set.drain(..) {
        words[node / 64] |= 1 << (node % 64);
    }
    for (index, word) in words.into_iter().enumerate() {
        set.extend(bits(word).map(|bit| 64 * index + bit));
    }
}

/// The positions of the set bits, lowest first.
pub(crate) fn bits(mask: u64) -> impl Iterator<Item = usize> {
    let masks = std::iter::successors(Some(mask), |mask| Some(mask & mask.wrapping_sub(1)));
    masks.take_while(|&mask| mask != 0).map(|mask| mask.trailing_zeros() as usize)
}

pub(crate) fn complement(set: &[usize], nodes: usize) -> Vec<usize> {
    let mut inside = vec![false; nodes];
    for &node in set {
        inside[node] = true;
    }
    (0..nodes).filter(|&node| !inside[node]).collect()
}

fn symmetric_difference(left: &[usize], right: &[usize]) -> Vec<usize> {
    let mut both = [left, right].concat();
    cancel_pairs(&mut both);
    both
}

/// Sorts the items, and keeps those that occur an odd number of times.
pub(crate) fn cancel_pairs<T: Copy + Ord>(items: &mut Vec<T>) {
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
