//! The inverse of the basis, as LU factors with Forrest and Tomlin's updates.
//!
//! Everything is indexed by *slots*: the k-th pivot's row and column both have slot k, so the factors are plainly
//! triangular. An update retires the slot p of the leaving column and opens a new last slot. With z = U⁻ᵀeₚ, the row
//! zᵀU is zero outside column p, so it can stand last in place of row p, and the entering column stands last in place
//! of column p. A retired slot keeps its entries, and an inverse diagonal of zero that cancels whatever reaches it.

use super::elimination::eliminate;
use super::sparse::{Lines, Vector};
use super::tolerance::DROPPED;
use super::triangle::{Triangle, settle};
use std::sync::Arc;

/// What stays the same between two factorisations, and is shared by copies of an LP.
#[derive(Default)]
struct Triangles {
    lower_columns: Triangle<true>,
    lower_rows: Triangle<false>,
    upper_columns: Triangle<false>,
    upper_rows: Triangle<true>,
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
            lower_rows: Triangle::new(lower_columns.transposed(rows)),
            upper_rows: Triangle::new(upper_columns.transposed(rows)),
            lower_columns: Triangle::new(lower_columns),
            upper_columns: Triangle::new(upper_columns),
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
        self.solve_lower(&mut [x]);
        self.solve_upper(&mut [x]);
    }

    /// Likewise, for the column that is about to enter, and one more vector.
    pub fn solve_entering(&mut self, column: &mut Vector, other: &mut Vector) {
        self.solve_lower(&mut [column, other]);
        keep_entries(column, &mut self.next_spike);
        self.solve_upper(&mut [column, other]);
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

    fn solve_lower<const N: usize>(&self, vectors: &mut [&mut Vector; N]) {
        self.triangles.lower_columns.substitute(&self.triangles.ones, vectors);
        for (update, &retired) in self.retired.iter().enumerate() {
            let mut sums = [0.0; N];
            for &(slot, entry) in self.combinations.line(update) {
                sums = std::array::from_fn(|lane| sums[lane] + entry * vectors[lane].values[slot as usize]);
            }
            for (x, value) in vectors.iter_mut().zip(sums) {
                x.values[retired as usize] = 0.0;
                if value.abs() > DROPPED {
                    x.add(self.rows() + update, value);
                }
            }
        }
    }

    fn solve_upper<const N: usize>(&self, vectors: &mut [&mut Vector; N]) {
        for update in (0..self.updates()).rev() {
            let slot = self.rows() + update;
            for x in &mut *vectors {
                settle(slot, self.inverse_diagonal[slot], self.spikes.line(update), x);
            }
        }
        self.triangles.upper_columns.substitute(&self.inverse_diagonal, vectors);
    }

    fn solve_upper_transposed(&self, x: &mut Vector) {
        self.triangles.upper_rows.substitute(&self.inverse_diagonal, &mut [x]);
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
        self.triangles.lower_rows.substitute(&self.triangles.ones, &mut [x]);
    }
}

fn keep_entries(x: &Vector, kept: &mut Vec<(u32, f64)>) {
    kept.clear();
    kept.extend(x.entries().filter(|entry| entry.1 != 0.0).map(|(slot, value)| (slot as u32, value)));
}
