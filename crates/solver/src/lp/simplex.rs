//! The state of the simplex method, and how it is computed afresh from a basis.

use super::factor::Factor;
use super::ratio_test::Breakpoint;
use super::sparse::{Bits, Lines, Vector};
use super::tolerance::{DUAL, PRIMAL, SHIFTED_TOLERANCES};
use super::{Coefficient, Lp, Matrix, Variable};
use std::sync::Arc;

/// New factors are due after so many updates, and on a large basis, where they cost more, after more.
const FEWEST_UPDATES: usize = 180;
const ROWS_PER_UPDATE: usize = 40;

/// A basic variable, in its slot of the factors.
#[derive(Clone, Copy)]
pub(super) struct Basic {
    pub variable: u32,
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
    pub weight: f64,
}

impl Basic {
    #[inline]
    pub fn infeasibility(&self) -> f64 {
        (self.lower - self.value).max(self.value - self.upper)
    }
}

/// Variables are the columns, followed by the logicals.
#[derive(Clone)]
pub(super) struct Simplex {
    pub matrix: Arc<Matrix>,
    /// With the small shifts that keep reduced costs on the right side.
    pub costs: Vec<f64>,
    pub bounds: Vec<[f64; 2]>,
    pub reduced_costs: Vec<f64>,
    /// The way that a variable can move: 1 from its lower bound, −1 from its upper, and 0 if it is basic or fixed.
    pub directions: Vec<f64>,
    pub slots: Vec<Option<u32>>,
    /// Once needed, all columns that are not basic, and a few that are. Sorted by length, so that loops are predictable.
    pub outside_basis: Option<Vec<u32>>,
    /// By slot. Retired slots are never infeasible.
    pub basics: Vec<Basic>,
    pub infeasible: Bits,
    pub factor: Factor,
    pub most_updates: usize,
    pub objective: f64,
    pub rng: fastrand::Rng,
    pub work: Workspace,
}

#[derive(Clone, Default)]
pub(super) struct Workspace {
    /// The leaving row of the inverse, signed so that the duals move along it. Later, the inverse times that row.
    pub inverse_row: Vector,
    /// That row times the matrix, by variable.
    pub pivot_row: Vector,
    pub column: Vector,
    pub other: Vector,
    pub breakpoints: Vec<Breakpoint>,
}

impl Simplex {
    pub fn new(lp: &Lp) -> Self {
        let variables = || lp.columns.iter().chain(&lp.logicals);
        let count = variables().count();
        let most_updates = FEWEST_UPDATES.max(lp.logicals.len() / ROWS_PER_UPDATE);
        let by_slot = Vector::new(lp.logicals.len() + most_updates);
        let logical_bounds =
            lp.logicals.iter().enumerate().map(|(row, own)| finite_bounds(own, lp.matrix.rows.line(row)));
        let mut simplex = Self {
            matrix: lp.matrix.clone(),
            costs: variables().map(|variable| variable.cost).collect(),
            bounds: lp.columns.iter().map(|column| [column.lower, column.upper]).chain(logical_bounds).collect(),
            reduced_costs: vec![0.0; count],
            directions: vec![0.0; count],
            slots: vec![None; count],
            outside_basis: None,
            basics: Vec::new(),
            infeasible: Bits::default(),
            factor: Factor::default(),
            most_updates,
            objective: 0.0,
            rng: fastrand::Rng::with_seed(1),
            work: Workspace {
                inverse_row: by_slot.clone(),
                column: by_slot.clone(),
                other: by_slot,
                pivot_row: Vector::new(count),
                breakpoints: Vec::new(),
            },
        };
        let mut basis = Vec::new();
        for (index, variable) in variables().enumerate() {
            if variable.is_basic {
                basis.push((index as u32, variable.weight));
            } else {
                simplex.put_at_bound_near(index, variable.value);
            }
        }
        simplex.start_from(&basis);
        simplex
    }

    pub fn column_count(&self) -> usize {
        self.matrix.columns.len()
    }

    pub fn put_at_bound_near(&mut self, variable: usize, value: f64) {
        let [lower, upper] = self.bounds[variable];
        self.slots[variable] = None;
        self.directions[variable] = if lower == upper {
            0.0
        } else if value - lower <= upper - value {
            1.0
        } else {
            -1.0
        };
    }

    pub fn value(&self, variable: usize) -> f64 {
        match self.slots[variable] {
            Some(slot) => self.basics[slot as usize].value,
            None => self.bounds[variable][usize::from(self.directions[variable] < 0.0)],
        }
    }

    pub fn set_logical_bounds(&mut self, row: usize, logical: &Variable) {
        let variable = self.column_count() + row;
        let [lower, upper] = finite_bounds(logical, self.matrix.rows.line(row));
        self.bounds[variable] = [lower, upper];
        if let Some(slot) = self.slots[variable] {
            let basic = &mut self.basics[slot as usize];
            basic.lower = lower;
            basic.upper = upper;
            self.infeasible.set(slot as usize, basic.infeasibility() > PRIMAL);
        } else {
            self.put_at_bound_near(variable, logical.value);
            self.mend_signs();
            self.compute_values();
        }
    }

    /// Factors the present basis anew, which also clears the errors that updates have gathered.
    pub fn refresh(&mut self) {
        let weight = |slot: u32| self.basics[slot as usize].weight;
        let basis: Vec<(u32, f64)> =
            (0..).zip(&self.slots).filter_map(|(variable, slot)| Some((variable, weight((*slot)?)))).collect();
        self.start_from(&basis);
    }

    /// `basis` has variables with their weights.
    fn start_from(&mut self, basis: &[(u32, f64)]) {
        let (columns, rows) = (self.column_count(), self.matrix.rows.len());
        let mut lines = Lines::default();
        for &(variable, _) in basis {
            match (variable as usize).checked_sub(columns) {
                Some(row) => lines.push([(row as u32, 1.0)]),
                None => lines.push(self.matrix.columns.line(variable as usize).iter().map(|&(row, a)| (row, a.into()))),
            }
            // Where it stays if it turns out to be dependent.
            self.put_at_bound_near(variable as usize, 0.0);
        }
        let (factor, chosen) = Factor::new(&lines, rows);
        self.factor = factor;
        self.outside_basis = None;
        self.basics.clear();
        for (slot, index) in chosen.into_iter().enumerate() {
            let logical = (columns + self.factor.row_of_slot(slot)) as u32;
            let (variable, weight) = index.map_or((logical, f64::NAN), |index| basis[index as usize]);
            let [lower, upper] = self.bounds[variable as usize];
            self.basics.push(Basic { variable, value: 0.0, lower, upper, weight });
            self.slots[variable as usize] = Some(slot as u32);
            self.directions[variable as usize] = 0.0;
        }
        self.compute_reduced_costs();
        self.mend_signs();
        self.compute_values();
    }

    fn compute_reduced_costs(&mut self) {
        let duals = &mut self.work.other;
        duals.clear();
        for (slot, basic) in self.basics.iter().enumerate() {
            duals.add(slot, self.costs[basic.variable as usize]);
        }
        self.factor.solve_transposed(duals);
        self.reduced_costs.copy_from_slice(&self.costs);
        for (slot, dual) in duals.entries() {
            let row = self.factor.row_of_slot(slot);
            self.reduced_costs[self.matrix.columns.len() + row] -= dual;
            for &(column, coefficient) in self.matrix.rows.line(row) {
                self.reduced_costs[column as usize] -= dual * f64::from(coefficient);
            }
        }
        for basic in &self.basics {
            self.reduced_costs[basic.variable as usize] = 0.0;
        }
    }

    /// Makes the basis dual feasible: by a shift of the cost where that is tiny, and else by going to the other bound.
    fn mend_signs(&mut self) {
        for variable in 0..self.costs.len() {
            let excess = -self.directions[variable] * self.reduced_costs[variable];
            let most_shifted = if variable < self.column_count() { 2.0 } else { SHIFTED_TOLERANCES } * DUAL;
            if excess > most_shifted {
                self.directions[variable] = -self.directions[variable];
            } else if excess > DUAL {
                self.costs[variable] -= std::mem::take(&mut self.reduced_costs[variable]);
            }
        }
    }

    fn compute_values(&mut self) {
        let mut values = std::mem::take(&mut self.work.other);
        values.clear();
        for variable in (0..self.costs.len()).filter(|&variable| self.slots[variable].is_none()) {
            let value = self.value(variable);
            if value != 0.0 {
                self.add_column(variable, -value, &mut values);
            }
        }
        self.factor.solve(&mut values);
        self.infeasible = Bits::new(values.values.len());
        for (slot, basic) in self.basics.iter_mut().enumerate() {
            basic.value = values.values[slot];
            self.infeasible.set(slot, basic.infeasibility() > PRIMAL);
        }
        self.work.other = values;
        self.objective = (0..self.costs.len()).map(|variable| self.costs[variable] * self.value(variable)).sum();
    }

    pub fn add_column(&self, variable: usize, times: f64, sum: &mut Vector) {
        match variable.checked_sub(self.column_count()) {
            Some(row) => sum.add(self.factor.slot_of_row(row), times),
            None => {
                for &(row, coefficient) in self.matrix.columns.line(variable) {
                    sum.add(self.factor.slot_of_row(row as usize), times * f64::from(coefficient));
                }
            }
        }
    }

    pub fn write_back(&self, columns: &mut [Variable], logicals: &mut [Variable]) {
        for (index, variable) in columns.iter_mut().chain(logicals).enumerate() {
            let slot = self.slots[index];
            variable.is_basic = slot.is_some();
            variable.weight = slot.map_or(f64::NAN, |slot| self.basics[slot as usize].weight);
            variable.value = self.value(index);
            // Without its own shift, so that the duals of the rows belong together.
            variable.reduced_cost = self.reduced_costs[index] - (self.costs[index] - variable.cost);
        }
    }

    /// By row, after the ratio test has found no end to the dual step.
    pub fn ray(&self) -> Vec<f64> {
        (0..self.matrix.rows.len()).map(|row| self.work.inverse_row.values[self.factor.slot_of_row(row)]).collect()
    }
}

/// An infinite bound becomes one that columns between 0 and 1 cannot reach.
fn finite_bounds(logical: &Variable, row: &[(u32, Coefficient)]) -> [f64; 2] {
    let beyond = 1.0 + row.iter().map(|entry| f64::from(entry.1.abs())).sum::<f64>();
    let lower = if logical.lower.is_finite() { logical.lower } else { (-beyond).min(logical.upper - 1.0) };
    let upper = if logical.upper.is_finite() { logical.upper } else { beyond.max(lower + 1.0) };
    [lower, upper]
}
