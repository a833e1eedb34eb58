//! The inequalities that hold for all tours, and why.
//!
//! A **domino-parity** inequality is described at [`Cut`]. A tour needs three edges to pass through the three parts of
//! a domino, which gives 3p. By the choice of F, the left side has the parity of a sum of cuts, which is even.
//!
//! A **star** (Fleischmann 1988) has nested handles Hᵢ and disjoint teeth Tⱼ. Say that Hᵢ *splits* the tᵢ teeth that
//! have nodes on both its sides. Each tᵢ is odd, and βⱼ is the largest number of handles that split Tⱼ alike. Then
//!
//! ```text
//! Σ x(δ(Hᵢ)) + Σ βⱼ·x(δ(Tⱼ)) ≥ Σ (tᵢ + 1) + 2·Σ βⱼ.
//! ```
//!
//! Let a tour cross Hᵢ within all but uᵢ of the teeth that it splits. It crosses an even number of times, so at least
//! tᵢ + 1 − 2uᵢ times. If it passes through Tⱼ in k + 1 paths, then x(δ(Tⱼ)) = 2 + 2k. The splits of Tⱼ are nested, so
//! at most k different ones are not crossed, and Tⱼ adds at most k·βⱼ to Σ uᵢ. What the handles lose, the teeth gain.

use super::local::Local;
use crate::verdict::{Fault, require};
use domino_model::Cut;
use foldhash::HashMap;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub enum Inequality {
    /// A domino-parity inequality or a subtour constraint.
    Parity(Cut),
    Star(Star),
    Local(Local),
}

impl Inequality {
    pub fn parity(cut: Cut, nodes: usize) -> Result<Self, Fault> {
        cut.validate(nodes).map_err(|error| Fault(error.to_string()))?;
        Ok(Self::Parity(cut))
    }

    pub fn right_hand_side(&self) -> usize {
        match self {
            Self::Parity(cut) => cut.right_hand_side(),
            Self::Star(star) => star.right_hand_side,
            Self::Local(local) => local.skeleton().right_hand_side(),
        }
    }

    /// Visits each set, with the most that it adds to the coefficient of an edge with just one end in it.
    pub fn for_each_set(&self, mut visit: impl FnMut(&[usize], usize)) {
        match self {
            Self::Parity(cut) => {
                visit(&cut.handle, 1);
                for domino in &cut.dominoes {
                    visit(&domino.a, 1);
                    visit(&domino.b, 1);
                }
            }
            Self::Star(star) => {
                for handle in &star.handles {
                    visit(handle, 1);
                }
                for (tooth, &weight) in star.teeth.iter().zip(&star.tooth_weights) {
                    visit(tooth, weight);
                }
            }
            // No distance between two atoms exceeds the way through the rest.
            Self::Local(local) => {
                for (atom, nodes) in local.atoms() {
                    visit(nodes, local.skeleton().distance(0, atom));
                }
            }
        }
    }

    /// The same kind of inequality on other sets, if they make a valid one on so many nodes.
    pub fn map_sets(&self, nodes: usize, map: impl Fn(&[usize]) -> Vec<usize>) -> Result<Self, Fault> {
        let all = |sets: &[Vec<usize>]| sets.iter().map(|set| map(set)).collect();
        match self {
            Self::Parity(cut) => Self::parity(cut.map_sets(map), nodes),
            Self::Star(star) => Star::new(all(&star.handles), all(&star.teeth), nodes).map(Self::Star),
            Self::Local(local) => {
                let atoms = local.atoms().map(|(_, set)| map(set)).collect();
                Local::new(atoms, local.skeleton().clone(), nodes).map(Self::Local)
            }
        }
    }

    /// How many nodes the sets hold, counting repeats.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.for_each_set(|nodes, _| size += nodes.len());
        size
    }
}

/// Only a valid one can be made.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub struct Star {
    handles: Vec<Vec<usize>>,
    teeth: Vec<Vec<usize>>,
    tooth_weights: Vec<usize>,
    right_hand_side: usize,
}

impl Star {
    pub const MOST_HANDLES: usize = 1000;

    /// The innermost handle comes first. A handle may be repeated, which gives it weight.
    pub fn new(handles: Vec<Vec<usize>>, teeth: Vec<Vec<usize>>, nodes: usize) -> Result<Self, Fault> {
        require!((1..=Self::MOST_HANDLES).contains(&handles.len()), "a star has 1 to {} handles", Self::MOST_HANDLES);
        let mut in_teeth = teeth.concat();
        in_teeth.sort_unstable();
        require!(in_teeth.is_sorted_by(|a, b| a < b), "the teeth overlap");
        require!(in_teeth.iter().chain(handles.iter().flatten()).all(|&node| node < nodes), "a node does not exist");

        // In how many handles each node lies. Going inwards, a handle's nodes must be in all that came before.
        let mut depths: HashMap<usize, usize> = HashMap::default();
        for (outer_count, handle) in handles.iter().rev().enumerate() {
            for &node in handle {
                let depth = depths.entry(node).or_default();
                require!(*depth == outer_count, "the handles are not nested, or repeat a node");
                *depth += 1;
            }
        }

        let mut split_counts = vec![0; handles.len()];
        let mut tooth_weights = Vec::new();
        for tooth in &teeth {
            let mut own: Vec<usize> = tooth.iter().map(|node| depths.get(node).copied().unwrap_or(0)).collect();
            own.sort_unstable();
            // The handles between two successive depths split the tooth alike.
            let weight = own.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or(0);
            require!(weight > 0, "no handle splits a tooth");
            require!(tooth.len() < nodes, "a tooth holds every node");
            tooth_weights.push(weight);
            for count in &mut split_counts[own[0]..own[own.len() - 1]] {
                *count += 1;
            }
        }
        require!(split_counts.iter().all(|count| count % 2 == 1), "a handle splits an even number of teeth");
        let right_hand_side =
            split_counts.iter().sum::<usize>() + handles.len() + 2 * tooth_weights.iter().sum::<usize>();
        Ok(Self { handles, teeth, tooth_weights, right_hand_side })
    }

    pub fn handles(&self) -> &[Vec<usize>] {
        &self.handles
    }

    pub fn teeth(&self) -> &[Vec<usize>] {
        &self.teeth
    }

    pub fn tooth_weights(&self) -> &[usize] {
        &self.tooth_weights
    }
}
