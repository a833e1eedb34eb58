//! How hard to look for cuts in a subproblem, and when to give up, judged by what its last rounds have gained.

use crate::cuts::{Dominoes, Effort};

/// Cutting has tailed off when so many rounds close less than this share of the gap.
#[derive(Clone, Copy)]
struct Tail {
    rounds: usize,
    share: f64,
}

/// The tail without local cuts and with them, and the sizes of their chunks.
struct Plan {
    tails: [Tail; 2],
    chunk_sizes: &'static [usize],
}

// A gain at the root serves every subproblem, so the root cuts until five rounds gain a twentieth of the gap. Below it, a
// split costs only a few rounds, so two rounds must gain three tenths. Local cuts take several times as long as the others,
// and more so on larger chunks, so they are given up sooner unless the instance is hard.
const ROOT_TAIL: Tail = Tail { rounds: 5, share: 0.05 };
const TREE_TAIL: Tail = Tail { rounds: 2, share: 0.3 };
const EASY_ROOT: Plan = Plan { tails: [ROOT_TAIL, Tail { rounds: 4, share: 0.1 }], chunk_sizes: &[15] };
const HARD_ROOT: Plan = Plan { tails: [ROOT_TAIL, Tail { rounds: 8, share: 0.02 }], chunk_sizes: &[20] };
const EASY_TREE: Plan = Plan { tails: [TREE_TAIL; 2], chunk_sizes: &[] };
const HARD_TREE: Plan = Plan { tails: [TREE_TAIL; 2], chunk_sizes: &[15] };
/// From this size or this depth on, cutting longer is cheaper than branching.
const HARD_NODES: usize = 1_500;
const HARD_DEPTH: usize = 8;
/// From this depth on the pool often has enough, since other subproblems have split on the same sets.
const DEPTH_OF_FULL_POOL: usize = 4;

/// On so many nodes, branching cannot close a gap of this share of the value. The LP may stand still for some rounds
/// between two clusters and then jump, so the root waits so many times longer.
const LARGE_NODES: usize = 1_000;
const WIDE_GAP: f64 = 0.002;
const PATIENCE_WHILE_WIDE: usize = 4;

/// Where the gap is so many times what a split gains, the tree would be huge, and each of its leaves would have to find
/// again what the root leaves out. So the root then goes on until its last rounds together gain only a share of one split.
const SPLITS_IN_HUGE_TREE: f64 = 15.0;
const EXTENDED_TAIL: Tail = Tail { rounds: 8, share: 0.25 };

#[derive(Clone, Copy)]
struct Extension {
    first_round: usize,
    split_gain: f64,
}

pub(super) struct Schedule {
    is_large: bool,
    depth: usize,
    plan: Plan,
    /// The LP's value in each.
    values: Vec<f64>,
    /// Local cuts are dear, so they begin only in the round in which the others have tailed off.
    first_with_local_cuts: Option<usize>,
    extension: Option<Extension>,
}

impl Schedule {
    pub fn new(nodes: usize, depth: usize) -> Self {
        let plan = match (depth, nodes >= HARD_NODES || depth >= HARD_DEPTH) {
            (0, false) => EASY_ROOT,
            (0, true) => HARD_ROOT,
            (_, false) => EASY_TREE,
            (_, true) => HARD_TREE,
        };
        Self {
            is_large: nodes >= LARGE_NODES,
            depth,
            plan,
            values: Vec::new(),
            first_with_local_cuts: None,
            extension: None,
        }
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    pub fn record(&mut self, value: f64) {
        self.values.push(value);
    }

    /// `gap` is how far the value must rise to close the subproblem.
    pub fn has_tailed_off(&self, gap: f64) -> bool {
        if let Some(Extension { split_gain, .. }) = self.extension {
            return !self.is_newly_extended() && !self.keeps_up_with(split_gain);
        }
        let mut tail = self.tail();
        if self.is_root() && self.is_large && self.values.last().is_some_and(|value| gap > WIDE_GAP * value.abs()) {
            tail.rounds *= PATIENCE_WHILE_WIDE;
        }
        let is_too_early = self.first_with_local_cuts.is_some_and(|first| self.count() < first + tail.rounds);
        !is_too_early && self.has_closed_less_than(tail, gap)
    }

    /// Once strong branching has shown what a split would gain. False if the split is better than further rounds.
    pub fn extend(&mut self, split_gain: f64, gap: f64) -> bool {
        let has_huge_tree = self.is_root() && gap > SPLITS_IN_HUGE_TREE * split_gain;
        // If it has just been extended, it has run out of cuts.
        let goes_on = has_huge_tree && !self.is_newly_extended() && self.keeps_up_with(split_gain);
        if goes_on {
            self.extension = Some(Extension { first_round: self.count(), split_gain });
        }
        goes_on
    }

    fn is_newly_extended(&self) -> bool {
        self.extension.is_some_and(|extension| self.count() < extension.first_round + EXTENDED_TAIL.rounds)
    }

    fn keeps_up_with(&self, split_gain: f64) -> bool {
        self.gain_in_last(EXTENDED_TAIL.rounds).is_some_and(|gain| gain > EXTENDED_TAIL.share * split_gain)
    }

    /// False if they have begun already, or are not planned.
    pub fn begin_local_cuts(&mut self) -> bool {
        let begins = self.first_with_local_cuts.is_none() && !self.plan.chunk_sizes.is_empty();
        if begins {
            self.first_with_local_cuts = Some(self.count());
        }
        begins
    }

    /// Near the root, all sources get their turn well before cutting is given up.
    pub fn effort(&self, gap: f64) -> Effort {
        let is_slow = || self.has_closed_less_than(Tail { rounds: 1, share: self.tail().share / 2.0 }, gap);
        let chunk_sizes = if self.first_with_local_cuts.is_some() { self.plan.chunk_sizes } else { &[] };
        let asks_all =
            (self.depth < DEPTH_OF_FULL_POOL && is_slow()) || self.first_with_local_cuts == Some(self.count());
        Effort { asks_all, dominoes: Dominoes::Brief, chunk_sizes }
    }

    fn is_root(&self) -> bool {
        self.depth == 0
    }

    fn tail(&self) -> Tail {
        self.plan.tails[usize::from(self.first_with_local_cuts.is_some())]
    }

    fn has_closed_less_than(&self, Tail { rounds, share }: Tail, gap: f64) -> bool {
        let (Some(gain), Some(last)) = (self.gain_in_last(rounds), self.values.last()) else { return false };
        // Without a good tour the gap says little, and what the cuts have gained so far stands in for it.
        let gap = if self.is_root() { gap.min(last - self.values[0]) } else { gap };
        gain <= share * gap
    }

    /// `None` if there have not been so many.
    fn gain_in_last(&self, rounds: usize) -> Option<f64> {
        Some(self.values.last()? - self.values.iter().rev().nth(rounds)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_rounds(schedule: &mut Schedule, rounds: usize, gain: f64) {
        for _ in 0..rounds {
            schedule.record(schedule.values.last().map_or(0.0, |last| last + gain));
        }
    }

    #[test]
    fn the_root_goes_on_while_its_rounds_keep_up_with_splits_that_gain_little() {
        let [mut root, mut child] = [0, 1].map(|depth| Schedule::new(100, depth));
        for schedule in [&mut root, &mut child] {
            after_rounds(schedule, 5, 100.0);
            after_rounds(schedule, 10, 0.1);
            assert!(schedule.has_tailed_off(50.0));
        }
        assert!(!child.extend(1.0, 50.0));
        assert!(!root.extend(1.0, 5.0), "a few splits close this gap");
        assert!(root.extend(1.0, 50.0) && !root.has_tailed_off(50.0));
        assert!(!root.extend(1.0, 50.0), "without a new round it would never end");
        after_rounds(&mut root, 20, 0.1);
        assert!(!root.has_tailed_off(48.0));
        after_rounds(&mut root, 8, 0.01);
        assert!(root.has_tailed_off(48.0) && !root.extend(1.0, 48.0));
    }
}
