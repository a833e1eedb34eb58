//! Gaussian elimination over GF(2), from one basis of light columns to the next.
//!
//! Each edge has a bit set that names the columns of the basis whose sum it is, modulo cuts. A domino's is the sum of
//! its edges'. A column that is lighter than the heaviest in its circuit takes that one's place, and as with spanning
//! trees, one such pass over all columns leaves the lightest basis. Each pass perturbs the weights anew, and changes
//! only a part of the basis, which costs far less than eliminating afresh.
//!
//! A circuit shows only if the basis holds all its columns but one, which is rare for a long one. But the sum of an odd
//! set and an even circuit is odd again. So each pass also takes a good odd set as its *anchor*, and adds to that every
//! even circuit that does not make it heavier.

use super::columns::{Columns, Unchanged};
use domino_model::canonical::{bits, cancel_pairs};
use domino_model::random::scatter;
use domino_model::support::Graph;
use fastrand::Rng;
use std::collections::HashSet;
use std::hash::BuildHasherDefault;

/// From breaking ties alone to reordering much of the basis.
const NOISES: [f32; 3] = [0.01, 0.1, 0.3];
/// With more, the heavier half goes.
const MOST_SETS: usize = 4000;
/// An anchor's rank among the known sets is their count times so many random shares, so mostly near the top.
const SHARES_IN_RANK: usize = 5;
/// Sums of weights that differ by less are equal.
const LEVEL: f32 = 1e-5;

/// Columns that sum to a cut, with an odd number of dominoes.
pub(super) struct OddSet {
    pub weight: f32,
    pub members: Vec<u32>,
    pub key: u64,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    column: u32,
    weight: f32,
    perturbed: f32,
    /// What adding it would do to the anchor's weight: minus its own if it is a member.
    change: f32,
}

pub(super) struct Tableau<'a> {
    columns: &'a Columns,
    words: usize,
    /// By edge.
    vectors: Vec<u64>,
    basis: Vec<Slot>,
    /// The slots that hold dominoes.
    odd_slots: Vec<u64>,
    is_basic: Vec<bool>,
    anchor: Vec<u32>,
    is_in_anchor: Vec<bool>,
    /// Odd sets must be lighter.
    limit: f32,
    found: Vec<OddSet>,
    seen: HashSet<u64, BuildHasherDefault<Unchanged>>,
}

impl<'a> Tableau<'a> {
    /// Its first basis is the edges outside the forest, and it knows the odd sets that the columns were given.
    /// It also keeps those that miss the columns' limit by less than `reach`.
    pub fn new(graph: &Graph, columns: &'a Columns, reach: f32) -> Self {
        let (words, vectors) = columns.forest.vectors(graph);
        let slot = |&edge: &usize| Slot { column: edge as u32, ..Slot::default() };
        let mut tableau = Self {
            columns,
            words,
            vectors,
            basis: columns.forest.other_edges.iter().map(slot).collect(),
            odd_slots: vec![0; words],
            is_basic: vec![false; columns.len()],
            anchor: Vec::new(),
            is_in_anchor: vec![false; columns.len()],
            limit: columns.limit + reach,
            found: Vec::new(),
            seen: HashSet::default(),
        };
        for &edge in &columns.forest.other_edges {
            tableau.is_basic[edge] = true;
        }
        for members in columns.given_sets() {
            tableau.keep(members);
        }
        tableau
    }

    pub fn into_sets(self) -> Vec<OddSet> {
        self.found
    }

    /// Keeps the light odd sets that it meets on the way.
    pub fn next_basis(&mut self, rng: &mut Rng) {
        let noise = NOISES[rng.u32(..NOISES.len() as u32) as usize];
        self.choose_anchor(rng);
        for slot in 0..self.basis.len() {
            self.basis[slot] = self.slot_for(self.basis[slot].column as usize, noise * rng.f32());
        }
        let mut vector = vec![0; self.words];
        for (index, column) in self.columns.all.iter().enumerate() {
            if self.is_basic[index] || column.weight >= self.limit {
                continue;
            }
            vector.fill(0);
            for &edge in &column.edges {
                add(&mut vector, &self.vectors[edge as usize * self.words..][..self.words]);
            }
            let mut own = self.slot_for(index, noise * rng.f32());
            let (mut weight, mut change, mut heaviest, mut most) = (own.weight, own.change, None, own.perturbed);
            for slot in slots(&vector) {
                let member = &self.basis[slot];
                weight += member.weight;
                change += member.change;
                if member.perturbed > most {
                    (heaviest, most) = (Some(slot), member.perturbed);
                }
            }
            // A circuit that does not meet the anchor would only add to it, even at no weight.
            let helps_anchor = change < LEVEL && change < weight - LEVEL;
            match (weight < self.limit || helps_anchor).then(|| self.is_odd(index, &vector)) {
                Some(true) if weight < self.limit => self.keep(self.circuit(index, &vector)),
                Some(false) if helps_anchor => self.add_to_anchor(&mut own, &vector),
                _ => {}
            }
            if let Some(slot) = heaviest {
                self.exchange(slot, own, &mut vector);
            }
        }
    }

    fn slot_for(&self, column: usize, noise: f32) -> Slot {
        let weight = self.columns.all[column].weight;
        let change = if self.is_in_anchor[column] { -weight } else { weight };
        Slot { column: column as u32, weight, perturbed: weight + noise, change }
    }

    fn is_odd(&self, column: usize, vector: &[u64]) -> bool {
        let in_basis = vector.iter().zip(&self.odd_slots).fold(0, |sum, (word, odd)| sum ^ (word & odd));
        (in_basis.count_ones() % 2 == 1) != self.columns.is_domino(column)
    }

    fn circuit(&self, column: usize, vector: &[u64]) -> Vec<u32> {
        slots(vector).map(|slot| self.basis[slot].column).chain([column as u32]).collect()
    }

    fn choose_anchor(&mut self, rng: &mut Rng) {
        for member in self.anchor.drain(..) {
            self.is_in_anchor[member as usize] = false;
        }
        self.found.sort_by_key(|set| set.weight.to_bits());
        let rank = (0..SHARES_IN_RANK).fold(self.found.len() as f64, |rank, _| rank * rng.f64());
        self.anchor.extend(self.found.get(rank as usize).into_iter().flat_map(|set| &set.members));
        for &member in &self.anchor {
            self.is_in_anchor[member as usize] = true;
        }
    }

    fn add_to_anchor(&mut self, own: &mut Slot, vector: &[u64]) {
        own.change = -own.change;
        for slot in slots(vector) {
            self.basis[slot].change *= -1.0;
        }
        for member in self.circuit(own.column as usize, vector) {
            self.is_in_anchor[member as usize] ^= true;
            self.anchor.push(member);
        }
        cancel_pairs(&mut self.anchor);
        self.keep(self.anchor.clone());
    }

    fn keep(&mut self, members: Vec<u32>) {
        let weight: f32 = members.iter().map(|&member| self.columns.all[member as usize].weight).sum();
        let key = members.iter().fold(0, |key, &member| key ^ scatter(member));
        // An inequality with one domino is a sum of subtour constraints.
        let dominoes = members.iter().filter(|&&member| self.columns.is_domino(member as usize)).count();
        if weight < self.limit && dominoes > 1 && self.seen.insert(key) {
            self.found.push(OddSet { weight, members, key });
        }
        if self.found.len() > MOST_SETS {
            self.found.sort_by_key(|set| set.weight.to_bits());
            self.found.truncate(MOST_SETS / 2);
            self.limit = self.found[MOST_SETS / 2 - 1].weight;
        }
    }

    /// The column that leaves is the sum of the one that enters and the rest of its circuit.
    fn exchange(&mut self, slot: usize, entering: Slot, vector: &mut [u64]) {
        let (word, bit) = (slot / 64, 1 << (slot % 64));
        vector[word] ^= bit;
        for own in self.vectors.chunks_exact_mut(self.words).filter(|own| own[word] & bit != 0) {
            add(own, vector);
        }
        let is_domino = self.columns.is_domino(entering.column as usize);
        self.odd_slots[word] = self.odd_slots[word] & !bit | if is_domino { bit } else { 0 };
        self.is_basic[self.basis[slot].column as usize] = false;
        self.is_basic[entering.column as usize] = true;
        self.basis[slot] = entering;
    }
}

fn add(sum: &mut [u64], vector: &[u64]) {
    for (own, other) in sum.iter_mut().zip(vector) {
        *own ^= other;
    }
}

fn slots(vector: &[u64]) -> impl Iterator<Item = usize> {
    vector.iter().enumerate().flat_map(|(word, &own)| bits(own).map(move |bit| 64 * word + bit))
}
