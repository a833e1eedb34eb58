//! Forward and back substitution, for sparse and for dense vectors.

use super::sparse::{Lines, Vector, subtract};
use super::tolerance::DROPPED;
use std::ops::Range;
use std::sync::OnceLock;

/// A vector that has met one in so many slots and entries will meet most others, and tracking them is slow.
const ENTRIES_PER_SPARSE_STEP: usize = 40;

/// A loop of its own pays for so many entries, though the processor cannot predict its end.
const LONG_LINE: usize = 24;

#[derive(Clone, Copy)]
struct Entry {
    source: u32,
    target: u32,
    value: f64,
}

#[derive(Default)]
struct Schedule {
    entries: Vec<Entry>,
    stages: Vec<Stage>,
}

/// The entries of short lines, and then some slots with long ones.
struct Stage {
    entries: Range<usize>,
    long_lines: Vec<usize>,
}

/// Each slot's line has entries only in later slots if `FORWARD`, and else only in earlier ones.
#[derive(Default)]
pub(super) struct Triangle<const FORWARD: bool> {
    lines: Lines<f64>,
    /// The same entries, by the longest chain of others that each must wait for. So neighbours rarely wait for each other.
    schedule: OnceLock<Schedule>,
}

impl<const FORWARD: bool> Triangle<FORWARD> {
    pub fn new(lines: Lines<f64>) -> Self {
        Self { lines, schedule: OnceLock::new() }
    }

    pub fn entry_count(&self) -> usize {
        self.lines.entry_count()
    }

    /// Dense vectors share one pass over the entries, which takes hardly longer than for one. Without an inverse
    /// diagonal, it is all ones.
    pub fn substitute<const N: usize>(&self, inverse_diagonal: Option<&[f64]>, vectors: &mut [&mut Vector; N]) {
        let rests = vectors.each_mut().map(|x| self.substitute_sparsely(inverse_diagonal, x));
        if rests.iter().all(Range::is_empty) {
            return;
        }
        let mut lanes = vec![[0.0; N]; self.lines.len()];
        for (lane, (x, rest)) in vectors.iter().zip(&rests).enumerate() {
            for (lanes, &value) in lanes[rest.clone()].iter_mut().zip(&x.values[rest.clone()]) {
                lanes[lane] = value;
            }
        }
        self.substitute_densely(inverse_diagonal, &mut lanes);
        for (lane, (x, rest)) in vectors.iter_mut().zip(rests).enumerate() {
            let unscaled = lanes[rest.clone()].iter().map(|lanes| lanes[lane]);
            match inverse_diagonal {
                Some(inverses) => {
                    x.fill_from(rest.clone(), unscaled.zip(&inverses[rest]).map(|(value, inverse)| value * inverse));
                }
                None => x.fill_from(rest, unscaled),
            }
        }
    }

    /// Visits only the slots that fill in, by following the support's bits, until it is cheaper to take all entries.
    /// Returns the slots that are left.
    fn substitute_sparsely(&self, inverse_diagonal: Option<&[f64]>, x: &mut Vector) -> Range<usize> {
        let (slots, words) = (self.lines.len(), self.lines.len().div_ceil(64));
        let most_work = (slots + self.entry_count()) / ENTRIES_PER_SPARSE_STEP;
        let mut work = 0;
        for step in 0..words {
            let word = if FORWARD { step } else { words - 1 - step };
            if work > most_work {
                return if FORWARD { 64 * word..slots } else { 0..64 * (word + 1) };
            }
            let mut to_come = u64::MAX >> (64 * (word + 1)).saturating_sub(slots);
            while x.support.0[word] & to_come != 0 {
                let pending = x.support.0[word] & to_come;
                let bit = if FORWARD { pending.trailing_zeros() } else { pending.ilog2() };
                to_come &= if FORWARD { !1 << bit } else { (1 << bit) - 1 };
                let slot = 64 * word + bit as usize;
                settle(slot, inverse_diagonal.map_or(1.0, |inverses| inverses[slot]), self.lines.line(slot), x);
                work += 1 + self.lines.line(slot).len();
            }
        }
        0..0
    }

    /// Short lines have no branch on any value, since the processor could not predict it. Leaves the diagonal to the caller.
    #[inline(never)]
    pub fn substitute_densely<const N: usize>(&self, inverse_diagonal: Option<&[f64]>, lanes: &mut [[f64; N]]) {
        let lanes = &mut lanes[..self.lines.len()];
        let inverse_diagonal = inverse_diagonal.map(|inverses| &inverses[..lanes.len()]);
        let Schedule { entries, stages } = self.schedule.get_or_init(|| self.scheduled());
        let scaled = |values: [f64; N], slot: usize| {
            inverse_diagonal.map_or(values, |inverses| values.map(|value| value * inverses[slot]))
        };
        for stage in stages {
            for &Entry { source, target, value } in &entries[stage.entries.clone()] {
                subtract(scaled(lanes[source as usize], source as usize), &[(target, value)], lanes);
            }
            for &source in &stage.long_lines {
                let values = scaled(lanes[source], source);
                if values != [0.0; N] {
                    subtract(values, self.lines.line(source), lanes);
                }
            }
        }
    }

    fn scheduled(&self) -> Schedule {
        let slots = self.lines.len();
        let mut levels = vec![0_u32; slots];
        for step in 0..slots {
            let slot = if FORWARD { step } else { slots - 1 - step };
            for &(target, _) in self.lines.line(slot) {
                levels[target as usize] = levels[target as usize].max(levels[slot] + 1);
            }
        }
        let sources = (0..).zip(&levels).filter(|(slot, _)| !self.lines.line(*slot as usize).is_empty());
        let depth = levels.iter().max().map_or(0, |&deepest| deepest as usize + 1);
        let by_level = Lines::gather(depth, sources.map(|(slot, &level)| (level, slot, ())));
        let mut schedule = Schedule::default();
        for level in 0..depth {
            let mut stage = match schedule.stages.pop_if(|last| last.long_lines.is_empty()) {
                Some(last) => last,
                None => Stage { entries: schedule.entries.len()..0, long_lines: Vec::new() },
            };
            for &(source, ()) in by_level.line(level) {
                match self.lines.line(source as usize) {
                    line if line.len() >= LONG_LINE => stage.long_lines.push(source as usize),
                    line => {
                        schedule.entries.extend(line.iter().map(|&(target, value)| Entry { source, target, value }));
                    }
                }
            }
            stage.entries.end = schedule.entries.len();
            schedule.stages.push(stage);
        }
        schedule
    }
}

/// Gives a slot its final value, and takes its line from the slots that are still to come.
#[inline(always)]
pub(super) fn settle(slot: usize, inverse_diagonal: f64, line: &[(u32, f64)], x: &mut Vector) {
    let value = x.values[slot] * inverse_diagonal;
    if value.abs() <= DROPPED {
        x.values[slot] = 0.0;
        x.support.set(slot, false);
        return;
    }
    x.values[slot] = value;
    for &(other, entry) in line {
        x.add(other as usize, -value * entry);
    }
}
