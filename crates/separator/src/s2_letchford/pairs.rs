//! Which pairs of faces are searched for dominoes, and from which of the two.
//!
//! Each face has a height, its distance in the dual from some lowest faces, and a pair is searched from its lower face.
//! No edge climbs more than its weight. So a walk that goes below its source must spend as much again to reach a
//! target, and ends that much sooner.

use crate::s2_letchford::dual::DualGraph;
use crate::tolerance::{ONE, Weight};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Wider than a weight, since it adds up across the whole dual.
type Height = i64;

#[derive(Clone)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Pairs {
    heights: Vec<Height>,
    /// The heights of a pair add up to less.
    ceiling: Height,
    /// Dominoes must be lighter than this.
    pub limit: Weight,
}

impl Pairs {
    /// Heights count from the first face of each component.
    pub fn all(dual: &DualGraph, limit: Weight) -> Self {
        let mut heights = vec![Height::MAX; dual.faces()];
        for face in 0..dual.faces() {
            if heights[face] == Height::MAX {
                measure_from(&[face], dual, &mut heights);
            }
        }
        Self { heights, ceiling: Height::MAX, limit }
    }

    /// Those with a domino that could meet a changed face. Heights count from these, so most faces need no search.
    pub fn near_changes(dual: &DualGraph, changed: &[usize], limit: Weight) -> Self {
        let ceiling = Height::from(ONE + limit);
        let mut heights = vec![ceiling; dual.faces()];
        measure_from(changed, dual, &mut heights);
        Self { heights, ceiling, limit }
    }

    pub fn contains(&self, [one, other]: [u32; 2]) -> bool {
        self.heights[one as usize] + self.heights[other as usize] < self.ceiling
    }

    /// Those that are in some pair.
    pub fn faces(&self) -> Vec<usize> {
        (0..self.heights.len()).filter(|&face| self.heights[face] < self.ceiling).collect()
    }

    /// Whether the two are a pair that is searched from `source`.
    pub fn leads(&self, source: u32, target: u32) -> bool {
        let rank = |face: u32| (self.heights[face as usize], face);
        rank(source) < rank(target) && self.contains([source, target])
    }

    /// The least length of a walk from a face near the source to any of the source's targets.
    #[inline]
    pub fn climb(&self, face: u32, source: u32) -> Weight {
        (self.heights[source as usize] - self.heights[face as usize]).max(0) as Weight
    }
}

/// Lowers each face's height to its distance from the nearest of `lowest`.
fn measure_from(lowest: &[usize], dual: &DualGraph, heights: &mut [Height]) {
    let mut queue = BinaryHeap::new();
    for &face in lowest {
        heights[face] = 0;
        queue.push(Reverse((0, face)));
    }
    while let Some(Reverse((height, face))) = queue.pop() {
        if height > heights[face] {
            continue;
        }
        for arc in dual.arcs.of(face) {
            let (to, higher) = (arc.to as usize, height + Height::from(arc.weight));
            if higher < heights[to] {
                heights[to] = higher;
                queue.push(Reverse((higher, to)));
            }
        }
    }
}
