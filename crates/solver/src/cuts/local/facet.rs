//! From the duals of a packing to a local cut with few atoms and small whole lengths.

use super::ordering::narrow_order;
use domino_model::{DisjointSets, edge};
use domino_proof::{Local, Skeleton};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A cut with a larger right side has large coefficients, and little use.
const LARGEST_SCALE: usize = 400;
const WHOLE: f64 = 1e-5;

/// `sets` are atoms 1, 2 and so on. `None` if the duals are no small fractions.
pub(super) fn local_cut(sets: &[&[usize]], links: &[[usize; 2]], duals: &[f64], nodes: usize) -> Option<Local> {
    let is_whole = |value: f64| (value - value.round()).abs() < WHOLE;
    let scale = (1..=LARGEST_SCALE).find(|&scale| duals.iter().all(|dual| is_whole(dual * scale as f64)))?;
    let lengths: Vec<usize> = duals.iter().map(|dual| (dual * scale as f64).round() as usize).collect();

    // Atoms at distance 0 become one.
    let mut joined = DisjointSets::new(sets.len() + 1);
    for (&[a, b], _) in links.iter().zip(&lengths).filter(|(_, length)| **length == 0) {
        joined.join(a, b);
    }
    let (new_atoms, kept) = joined.into_groups();
    let new_atom = |atom: usize| new_atoms[atom];
    let mut merged_sets = vec![Vec::new(); kept.len() - 1];
    for (atom, set) in (1..).zip(sets).filter(|&(atom, _)| new_atom(atom) > 0) {
        merged_sets[new_atom(atom) - 1].extend_from_slice(set);
    }
    for set in &mut merged_sets {
        set.sort_unstable();
    }
    let mut merged_links = BTreeMap::new();
    for (&[a, b], &length) in links.iter().zip(&lengths).filter(|([a, b], _)| new_atom(*a) != new_atom(*b)) {
        let least = merged_links.entry(edge(new_atom(a), new_atom(b))).or_insert(length);
        *least = length.min(*least);
    }
    Local::new(merged_sets, Arc::new(skeleton(kept.len(), merged_links)?), nodes).ok()
}

fn skeleton(atoms: usize, links: BTreeMap<[usize; 2], usize>) -> Option<Skeleton> {
    let (ends, lengths): (Vec<[usize; 2]>, Vec<usize>) = links.into_iter().unzip();
    let link = |index: usize| [ends[index][0], ends[index][1], lengths[index]];
    Skeleton::new(atoms, narrow_order(atoms, &ends).into_iter().map(link).collect()).ok()
}
