//! Cuts that have left the LP, kept for tightening against later points.

use domino_separator::Cut;
use std::collections::VecDeque;

#[derive(Default)]
pub(crate) struct Pool {
    cuts: VecDeque<Cut>,
    size: usize,
}

impl Pool {
    const MOST_CUTS: usize = 4_000;
    /// Nodes in all sets together, which bounds the memory.
    const MOST_SIZE: usize = 4_000_000;

    /// The oldest cuts make room.
    pub fn extend(&mut self, cuts: Vec<Cut>) {
        for cut in cuts {
            self.size += cut.size();
            self.cuts.push_back(cut);
        }
        while self.cuts.len() > Self::MOST_CUTS || self.size > Self::MOST_SIZE {
            self.size -= self.cuts.pop_front().map_or(0, |cut| cut.size());
        }
    }

    /// One of `parts` interleaved parts, another in each round.
    pub fn part(&self, round: usize, parts: usize) -> impl Iterator<Item = &Cut> {
        self.cuts.iter().skip(round % parts).step_by(parts)
    }
}
