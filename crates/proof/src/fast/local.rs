//! Local cuts (Applegate, Bixby, Chvátal and Cook 2001): inequalities that follow no template.
//!
//! The nodes are divided into a few *atoms*, and some pairs of atoms are joined by *links* with whole lengths. Let
//! d(a, b) be the distance along links, and r the length of the shortest closed walk through all atoms. Then
//!
//! ```text
//! Σ d(a, b)·x(a:b) ≥ r.
//! ```
//!
//! Replace each edge of a tour by a shortest path between its ends' atoms. That gives a closed walk through all atoms,
//! whose length is the left side.

use super::walks::shortest_walk;
use crate::verdict::{Fault, require};
use std::sync::Arc;

/// The links of a local cut, and what follows from them alone.
#[derive(Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub struct Skeleton {
    atoms: usize,
    links: Vec<[usize; 3]>,
    distances: Vec<u32>,
    shortest_walk: usize,
    states: usize,
}

impl Skeleton {
    pub const MOST_ATOMS: usize = 256;
    pub const MOST_LINKS: usize = 1024;
    pub const LONGEST_LINK: usize = 1000;

    /// Each link is two atoms and a length. Their order changes only the time that this takes.
    pub fn new(atoms: usize, links: Vec<[usize; 3]>) -> Result<Self, Fault> {
        require!((2..=Self::MOST_ATOMS).contains(&atoms), "a local cut has 2 to {} atoms", Self::MOST_ATOMS);
        require!(links.len() <= Self::MOST_LINKS, "a local cut has at most {} links", Self::MOST_LINKS);
        let mut distances = vec![u32::MAX; atoms * atoms];
        for atom in 0..atoms {
            distances[atom * atoms + atom] = 0;
        }
        for &[a, b, length] in &links {
            require!(a != b && a.max(b) < atoms, "a link does not join two different atoms");
            require!(length <= Self::LONGEST_LINK, "a link is longer than {}", Self::LONGEST_LINK);
            for pair in [a * atoms + b, b * atoms + a] {
                distances[pair] = distances[pair].min(length as u32);
            }
        }
        for via in 0..atoms {
            for a in 0..atoms {
                for b in 0..atoms {
                    let detour = distances[a * atoms + via].saturating_add(distances[via * atoms + b]);
                    distances[a * atoms + b] = distances[a * atoms + b].min(detour);
                }
            }
        }
        require!(!distances.contains(&u32::MAX), "the links do not join all atoms");
        let (shortest_walk, states) = shortest_walk(&links)?;
        Ok(Self { atoms, links, distances, shortest_walk, states })
    }

    /// How many the search for the shortest walk went through.
    pub(crate) fn states(&self) -> usize {
        self.states
    }

    /// Whether it is beyond the limits of those checkers that know only `domino-proof/1`.
    pub fn is_large(&self) -> bool {
        self.atoms > 64 || self.links.len() > 256 || self.states > 1_000_000
    }

    pub fn links(&self) -> &[[usize; 3]] {
        &self.links
    }

    #[inline]
    pub fn distance(&self, a: usize, b: usize) -> usize {
        self.distances[a * self.atoms + b] as usize
    }

    pub fn right_hand_side(&self) -> usize {
        self.shortest_walk
    }
}

/// Only a valid one can be made.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub struct Local {
    sets: Vec<Vec<usize>>,
    skeleton: Arc<Skeleton>,
}

impl Local {
    /// The sets are atoms 1, 2 and so on. Atom 0 is the rest.
    pub fn new(sets: Vec<Vec<usize>>, skeleton: Arc<Skeleton>, nodes: usize) -> Result<Self, Fault> {
        require!(sets.len() + 1 == skeleton.atoms, "the links are for another number of atoms");
        let mut members = sets.concat();
        members.sort_unstable();
        require!(members.is_sorted_by(|a, b| a < b), "the atoms overlap");
        require!(members.iter().all(|&node| node < nodes), "a node does not exist");
        require!(members.len() < nodes && !sets.iter().any(Vec::is_empty), "an atom is empty");
        Ok(Self { sets, skeleton })
    }

    /// Each atom but the rest, with its number.
    pub fn atoms(&self) -> impl Iterator<Item = (usize, &[usize])> {
        (1..).zip(self.sets.iter().map(Vec::as_slice))
    }

    pub fn skeleton(&self) -> &Arc<Skeleton> {
        &self.skeleton
    }
}
