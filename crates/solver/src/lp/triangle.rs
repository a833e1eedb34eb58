//! Forward and back substitution, for sparse and for dense vectors.

use super::sparse::{Lines, Vector};
use super::tolerance::DROPPED;
use std::ops::Range;
use std::sync::OnceLock;

/// A vector that has met one in so many slots and entries will meet most others, and tracking them is slow.
const ENTRIES_PER_SPARSE_STEP: usize = 20;

#[derive(Clone, Copy, Default)]
struct Entry {
    source: u32,
    target: u32,
    value: f64,
}

/// Each slot's line has entries only in later slots if `FORWARD`, and else only in earlier ones.
#[derive(Default)]
pub(super) struct Triangle<const FORWARD: bool> {
    lines: Lines<f64>,
    /// The same entries, by the longest chain of others that each must wait for. So neighbours rarely wait for each other.
    schedule: OnceLock<Vec<Entry>>,
}

impl<const FORWARD: bool> Triangle<FORWARD> {
    pub fn new(lines: Lines<f64>) -> Self {
        Self { lines, schedule: OnceLock::new() }
    }

    pub fn entry_count(&self) -> usize {
        self.lines.entry_count()
    }

    /// Dense vectors share one pass over the entries, which takes hardly longer than for one.
    pub fn substitute<const N: usize>(&self, inverse_diagonal: &[f64], vectors: &mut [&mut Vector; N]) {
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
            let unscaled = lanes[rest.clone()].iter().zip(&inverse_diagonal[rest.clone()]);
            for (value, (lanes, inverse)) in x.values[rest.clone()].iter_mut().zip(unscaled) {
                let scaled = lanes[lane] * inverse;
                *value = if scaled.abs() > DROPPED { scaled } else { 0.0 };
            }
            x.find_support(rest.start / 64..rest.end.div_ceil(64));
        }
    }

    /// Visits only the slots that fill in, by following the support's bits, until it is cheaper to take all entries.
    /// Returns the slots that are left.
    fn substitute_sparsely(&self, inverse_diagonal: &[f64], x: &mut Vector) -> Range<usize> {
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
                settle(slot, inverse_diagonal[slot], self.lines.line(slot), x);
                work += 1 + self.lines.line(slot).len();
            }
        }
        0..0
    }

    /// Without a branch on any value, since the processor could not predict it. Leaves the diagonal to the caller.
    #[inline(never)]
    fn substitute_densely<const N: usize>(&self, inverse_diagonal: &[f64], lanes: &mut [[f64; N]]) {
        let inverse_diagonal = &inverse_diagonal[..lanes.len()];
        for &Entry { source, target, value } in self.schedule.get_or_init(|| self.scheduled()) {
            let (sources, times) = (lanes[source as usize], value * inverse_diagonal[source as usize]);
            let targets = &mut lanes[target as usize];
            *targets = std::array::from_fn(|lane| targets[lane] - times * sources[lane]);
        }
    }

    fn scheduled(&self) -> Vec<Entry> {
        let slots = self.lines.len();
        let mut levels = vec![0_u32; slots];
        let mut starts = vec![0; slots + 1];
        for step in 0..slots {
            let slot = if FORWARD { step } else { slots - 1 - step };
            starts[levels[slot] as usize + 1] += self.lines.line(slot).len();
            for &(target, _) in self.lines.line(slot) {
                levels[target as usize] = levels[target as usize].max(levels[slot] + 1);
            }
        }
        for level in 0..slots {
            starts[level + 1] += starts[level];
        }
        let mut schedule = vec![Entry::default(); self.entry_count()];
        for (source, &level) in (0..).zip(&levels) {
            for &(target, value) in self.lines.line(source as usize) {
                schedule[starts[level as usize]] = Entry { source, target, value };
                starts[level as usize] += 1;
            }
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
