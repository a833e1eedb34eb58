//! The inverse of the basis, as LU factors with Forrest and Tomlin's updates.
//!
//! Everything is indexed by *slots*: the k-th pivot's row and column both have slot k, so the factors are plainly
//! triangular. An update retires the slot p of the leaving column and opens a new last slot. With z = U⁻ᵀeₚ, the row
//! zᵀU is zero outside column p, so it can stand last in place of row p, and the entering column stands last in place
//! of column p. A retired slot keeps its entries, and an inverse diagonal of zero that cancels whatever reaches it.

use super::elimination::eliminate;
use super::sparse::{Lines, Vector};
use super::tolerance::DROPPED;
use std::sync::Arc;

/// What stays the same between two factorisations, and is shared by copies of an LP.
#[derive(Default)]
struct Triangles {
    lower_columns: Lines<f64>,
    lower_rows: Lines<f64>,
    upper_columns: Lines<f64>,
    upper_rows: Lines<f64>,
    ones: Vec<f64>,
    slot_of_row: Vec<u32>,
    row_of_slot: Vec<u32>,
}

#[derive(Clone, Default)]
pub(super) struct Factor {
    triangles: Arc<Triangles>,
    inverse_diagonal: Vec<f64>,
    /// For each update: the retired slot, its z, and the new column of U.
    retired: Vec<u32>,
    combinations: Lines<f64>,
    spikes: Lines<f64>,
    /// What the last solves for a pivot left for its update.
    next_combination: Vec<(u32, f64)>,
    next_spike: Vec<(u32, f64)>,
}

impl Factor {
    /// Also returns each slot's column. Dependent columns are left out, and `None` is the unit column of the slot's row.
    pub fn new(columns: &Lines<f64>, rows: usize) -> (Self, Vec<Option<u32>>) {
        let done = eliminate(columns, rows);
        let mut row_of_slot: Vec<u32> = done.pivots.iter().map(|pivot| pivot.row).collect();
        let mut slot_of_row = vec![u32::MAX; rows];
        let mut slot_of_column = vec![u32::MAX; columns.len()];
        for (slot, pivot) in done.pivots.iter().enumerate() {
            slot_of_row[pivot.row as usize] = slot as u32;
            slot_of_column[pivot.column as usize] = slot as u32;
        }
        for (row, slot) in slot_of_row.iter_mut().enumerate().filter(|(_, slot)| **slot == u32::MAX) {
            *slot = row_of_slot.len() as u32;
            row_of_slot.push(row as u32);
        }

        let mut lower_columns = Lines::default();
        for slot in 0..rows {
            let line = if slot < done.lower.len() { done.lower.line(slot) } else { &[] };
            lower_columns.push(line.iter().map(|&(row, value)| (slot_of_row[row as usize], value)));
        }
        let in_slots = |&(column, row, value): &(u32, u32, f64)| {
            (slot_of_column[column as usize], slot_of_row[row as usize], value)
        };
        let upper_columns = Lines::gather(rows, done.upper.iter().map(in_slots).filter(|entry| entry.0 != u32::MAX));
        let triangles = Triangles {
            lower_rows: lower_columns.transposed(rows),
            upper_rows: upper_columns.transposed(rows),
            lower_columns,
            upper_columns,
            ones: vec![1.0; rows],
            slot_of_row,
            row_of_slot,
        };

        let mut inverse_diagonal: Vec<f64> = done.pivots.iter().map(|pivot| 1.0 / pivot.value).collect();
        inverse_diagonal.resize(rows, 1.0);
        let mut column_of_slot: Vec<Option<u32>> = done.pivots.iter().map(|pivot| Some(pivot.column)).collect();
        column_of_slot.resize(rows, None);
        (Self { triangles: Arc::new(triangles), inverse_diagonal, ..Self::default() }, column_of_slot)
    }

    #[inline]
    pub fn slot_of_row(&self, row: usize) -> usize {
        self.triangles.slot_of_row[row] as usize
    }

    #[inline]
    pub fn row_of_slot(&self, slot: usize) -> usize {
        self.triangles.row_of_slot[slot] as usize
    }

    pub fn updates(&self) -> usize {
        self.retired.len()
    }

    /// Whether the updates have made solves so slow that new factors pay.
    pub fn is_bloated(&self) -> bool {
        const UPDATE_ENTRIES_PER_FACTOR_ENTRY: usize = 2;
        let Triangles { lower_columns, upper_columns, ones, .. } = &*self.triangles;
        let size = lower_columns.entry_count() + upper_columns.entry_count() + ones.len();
        self.combinations.entry_count() + self.spikes.entry_count() > UPDATE_ENTRIES_PER_FACTOR_ENTRY * size
    }

    /// x ← B⁻¹x, from the slots of rows to the slots of columns.
    pub fn solve(&self, x: &mut Vector) {
        self.solve_lower(x);
        self.solve_upper(x);
    }

    /// Likewise, for the column that is about to enter.
    pub fn solve_entering(&mut self, x: &mut Vector) {
        self.solve_lower(x);
        keep_entries(x, &mut self.next_spike);
        self.solve_upper(x);
    }

    /// x ← B⁻ᵀx, from the slots of columns to the slots of rows.
    pub fn solve_transposed(&self, x: &mut Vector) {
        self.solve_upper_transposed(x);
        self.solve_lower_transposed(x);
    }

    /// Likewise, for the unit vector of the slot that is about to be retired.
    pub fn solve_leaving(&mut self, x: &mut Vector) {
        self.solve_upper_transposed(x);
        keep_entries(x, &mut self.next_combination);
        self.solve_lower_transposed(x);
    }

    /// Exchanges the columns of the last `solve_leaving` and `solve_entering`. `pivot` is the latter's value at `slot`.
    pub fn update(&mut self, slot: usize, pivot: f64) {
        self.inverse_diagonal[slot] = 0.0;
        self.inverse_diagonal.push(1.0 / pivot);
        self.retired.push(slot as u32);
        self.combinations.push(self.next_combination.drain(..));
        self.spikes.push(self.next_spike.drain(..));
    }

    fn rows(&self) -> usize {
        self.triangles.ones.len()
    }

    fn solve_lower(&self, x: &mut Vector) {
        substitute::<true>(&self.triangles.lower_columns, &self.triangles.ones, x);
        for (update, &retired) in self.retired.iter().enumerate() {
            let value = x.dot(self.combinations.line(update));
            x.values[retired as usize] = 0.0;
            if value.abs() > DROPPED {
                x.add(self.rows() + update, value);
            }
        }
    }

    fn solve_upper(&self, x: &mut Vector) {
        for update in (0..self.updates()).rev() {
            let slot = self.rows() + update;
            settle(slot, self.inverse_diagonal[slot], self.spikes.line(update), x);
        }
        substitute::<false>(&self.triangles.upper_columns, &self.inverse_diagonal, x);
    }

    fn solve_upper_transposed(&self, x: &mut Vector) {
        substitute::<true>(&self.triangles.upper_rows, &self.inverse_diagonal, x);
        for update in 0..self.updates() {
            let slot = self.rows() + update;
            let value = (x.values[slot] - x.dot(self.spikes.line(update))) * self.inverse_diagonal[slot];
            x.values[slot] = 0.0;
            if value.abs() > DROPPED {
                x.add(slot, value);
            }
        }
    }

    fn solve_lower_transposed(&self, x: &mut Vector) {
        for update in (0..self.updates()).rev() {
            let slot = self.rows() + update;
            let value = std::mem::take(&mut x.values[slot]);
            x.support.set(slot, false);
            if value.abs() > DROPPED {
                for &(other, entry) in self.combinations.line(update) {
                    x.add(other as usize, value * entry);
                }
            }
        }
        substitute::<false>(&self.triangles.lower_rows, &self.triangles.ones, x);
    }
}

fn keep_entries(x: &Vector, kept: &mut Vec<(u32, f64)>) {
    kept.clear();
    kept.extend(x.entries().filter(|entry| entry.1 != 0.0).map(|(slot, value)| (slot as u32, value)));
}

/// Gives a slot its final value, and takes its line from the slots that are still to come.
#[inline(always)]
fn settle(slot: usize, inverse_diagonal: f64, line: &[(u32, f64)], x: &mut Vector) {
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

/// Forward or back substitution. It visits only the slots that fill in, by following the support's bits, until so many
/// have that it is cheaper to look at all.
fn substitute<const FORWARD: bool>(lines: &Lines<f64>, inverse_diagonal: &[f64], x: &mut Vector) {
    const SLOTS_PER_SPARSE_ENTRY: usize = 4;
    let words = lines.len().div_ceil(64);
    let mut entries = 0;
    for step in 0..words {
        let word = if FORWARD { step } else { words - 1 - step };
        let mut to_come = u64::MAX >> (64 * (word + 1)).saturating_sub(lines.len());
        if SLOTS_PER_SPARSE_ENTRY * entries > lines.len() {
            let found = substitute_densely::<FORWARD>(word, lines, inverse_diagonal, &mut x.values);
            x.support.0[word] = (x.support.0[word] & !to_come) | found;
            continue;
        }
        while x.support.0[word] & to_come != 0 {
            let pending = x.support.0[word] & to_come;
            let bit = if FORWARD { pending.trailing_zeros() } else { pending.ilog2() };
            to_come &= if FORWARD { !1 << bit } else { (1 << bit) - 1 };
            let slot = 64 * word + bit as usize;
            settle(slot, inverse_diagonal[slot], lines.line(slot), x);
            entries += lines.line(slot).len();
        }
    }
}

/// The slots of one word of the support, without tracking fill. Returns the bits of those that are not zero.
#[inline(always)]
fn substitute_densely<const FORWARD: bool>(
    word: usize,
    lines: &Lines<f64>,
    inverse_diagonal: &[f64],
    x: &mut [f64],
) -> u64 {
    let count = (lines.len() - 64 * word).min(64);
    let mut found = 0;
    for step in 0..count {
        let bit = if FORWARD { step } else { count - 1 - step };
        let slot = 64 * word + bit;
        let value = std::mem::take(&mut x[slot]) * inverse_diagonal[slot];
        if value.abs() > DROPPED {
            x[slot] = value;
            found |= 1 << bit;
            for &(other, entry) in lines.line(slot) {
                x[other as usize] -= value * entry;
            }
        }
    }
    found
}
