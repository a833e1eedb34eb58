//! The iterations of the dual simplex method, with steepest-edge pricing (Forrest and Goldfarb 1992).

use super::ratio_test::{self, Breakpoint};
use super::simplex::{Basic, Simplex, Workspace};
use super::sparse::{Vector, dot};
use super::tolerance::{DUAL, LEAST_PIVOT, LEAST_WEIGHT, PIVOT_MISMATCH, PRIMAL};
use super::{Limits, Status};

const PIVOTS_BETWEEN_POLLS: usize = 16;
/// With more rows, one pivot that computes many weights can take a tenth of a second, so each is followed by a poll.
const MOST_ROWS_FOR_RARE_POLLS: usize = 10_000;
/// Where more rows than this are infeasible, as at the start, comparing them all would take longer than a pivot.
const MOST_COMPARED: usize = 2_000;
/// After so many steps of length zero in a row, the costs are shifted at random, which ends any cycle.
const LONGEST_STALL: usize = 100;

enum PivotOutcome {
    Taken {
        has_moved: bool,
    },
    Infeasible,
    /// The factors have become too inexact for this pivot.
    Doubtful,
}

impl Simplex {
    pub fn run(&mut self, limits: Limits) -> (Status, usize) {
        let mut stalled = 0;
        for pivots in 0..limits.pivots {
            if self.factor.updates() >= self.most_updates || self.factor.is_bloated() {
                self.refresh();
            }
            if self.objective > limits.cutoff {
                return (Status::CutOff, pivots);
            }
            let is_poll_due = pivots % PIVOTS_BETWEEN_POLLS == 0 || self.basics.len() > MOST_ROWS_FOR_RARE_POLLS;
            if is_poll_due && (limits.should_stop)() {
                return (Status::Unfinished, pivots);
            }
            let Some(slot) = self.choose_leaving() else { return (Status::Optimal, pivots) };
            let mut work = std::mem::take(&mut self.work);
            let step = self.pivot(slot, &mut work);
            self.work = work;
            match step {
                PivotOutcome::Taken { has_moved: true } => stalled = 0,
                PivotOutcome::Taken { has_moved: false } => stalled += 1,
                PivotOutcome::Infeasible if self.factor.updates() == 0 => return (Status::Infeasible, pivots),
                PivotOutcome::Infeasible | PivotOutcome::Doubtful => self.refresh(),
            }
            if stalled >= LONGEST_STALL {
                self.shift_ties_apart();
                stalled = 0;
            }
        }
        (Status::Unfinished, limits.pivots)
    }

    /// The slot whose infeasibility is largest for the length of its row of the inverse.
    fn choose_leaving(&mut self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        let first_word = self.rng.u32(..self.infeasible.0.len().max(1) as u32) as usize;
        for slot in self.infeasible.round_from(first_word).take(MOST_COMPARED) {
            let basic = &mut self.basics[slot];
            if basic.weight.is_nan() {
                let row = &mut self.work.other;
                row.clear();
                row.add(slot, 1.0);
                self.factor.solve_transposed(row);
                basic.weight = row.squared_norm();
            }
            let square = basic.infeasibility() * basic.infeasibility();
            if square > best_score * basic.weight {
                best = Some(slot);
                best_score = square / basic.weight;
            }
        }
        best
    }

    fn pivot(&mut self, slot: usize, work: &mut Workspace) -> PivotOutcome {
        let leaving = self.basics[slot];
        let (sign, bound) = if leaving.value > leaving.upper { (1.0, leaving.upper) } else { (-1.0, leaving.lower) };
        self.compute_pivot_row(slot, sign, work);
        let count = self.list_breakpoints(work);
        let choice = ratio_test::choose(&mut work.breakpoints[..count], leaving.infeasibility(), DUAL);
        let Some((flips, entering)) = choice else {
            return PivotOutcome::Infeasible;
        };
        let variable = entering.variable as usize;

        work.column.clear();
        self.add_column(variable, 1.0, &mut work.column);
        let squared_norm = work.inverse_row.squared_norm();
        self.factor.solve_entering(&mut work.column, &mut work.inverse_row);
        let pivot = work.column.values[slot];
        let mismatch = (pivot - sign * work.pivot_row.values[variable]).abs();
        if mismatch > PIVOT_MISMATCH * pivot.abs() && (self.factor.updates() > 0 || pivot == 0.0) {
            return PivotOutcome::Doubtful;
        }

        self.flip(flips, work);
        let primal_step = (self.basics[slot].value - bound) / pivot;
        let dual_step = self.move_duals(entering, work);
        self.objective += primal_step * dual_step * sign * pivot;
        let weight = self.move_values(primal_step, sign * pivot, squared_norm, work);

        let [lower, upper] = self.bounds[variable];
        let value = self.value(variable) + primal_step;
        self.exchange(slot, bound, Basic { variable: entering.variable, value, lower, upper, weight });
        self.reduced_costs[leaving.variable as usize] = -sign * dual_step;
        self.factor.update(slot, pivot);
        PivotOutcome::Taken { has_moved: dual_step > DUAL / 1000.0 }
    }

    fn compute_pivot_row(&mut self, slot: usize, sign: f64, work: &mut Workspace) {
        let Workspace { inverse_row, pivot_row, .. } = work;
        inverse_row.clear();
        inverse_row.add(slot, 1.0);
        self.factor.solve_leaving(inverse_row);

        pivot_row.clear();
        let columns = self.column_count();
        let is_sparse = inverse_row.is_sparse();
        for slot in inverse_row.support.iter() {
            inverse_row.values[slot] *= sign;
            let (row, times) = (self.factor.row_of_slot(slot), inverse_row.values[slot]);
            pivot_row.add(columns + row, times);
            if is_sparse {
                for &(column, coefficient) in self.matrix.rows.line(row) {
                    pivot_row.add(column as usize, times * f64::from(coefficient));
                }
            }
        }
        if !is_sparse {
            self.multiply_by_columns(pivot_row);
        }
    }

    /// From the pivot row's part for the logicals to that for the columns, without those that are basic.
    fn multiply_by_columns(&mut self, pivot_row: &mut Vector) {
        let columns = &self.matrix.columns;
        let outside_basis = self.outside_basis.get_or_insert_with(|| {
            let mut list: Vec<u32> =
                (0..columns.len() as u32).filter(|&column| self.slots[column as usize].is_none()).collect();
            list.sort_by_key(|&column| columns.line(column as usize).len());
            list
        });
        let (by_column, by_row) = pivot_row.values.split_at_mut(columns.len());
        for &column in &*outside_basis {
            [by_column[column as usize]] = dot(columns.line(column as usize), by_row.as_chunks().0);
        }
        pivot_row.find_support(0..columns.len().div_ceil(64));
    }

    /// Lists the variables whose reduced costs move towards the wrong sign, and returns their number.
    fn list_breakpoints(&self, Workspace { pivot_row, breakpoints, .. }: &mut Workspace) -> usize {
        // Without a branch, which could not be predicted: each is written, and overwritten unless it counts.
        breakpoints.resize(self.costs.len() + 1, Breakpoint::default());
        let mut count = 0;
        for (variable, entry) in pivot_row.entries() {
            let direction = self.directions[variable];
            let [lower, upper] = self.bounds[variable];
            let (pivot, room) = (direction * entry, direction * self.reduced_costs[variable]);
            breakpoints[count] = Breakpoint { variable: variable as u32, pivot, room, range: upper - lower };
            count += usize::from(pivot > LEAST_PIVOT);
        }
        count
    }

    /// Takes the first breakpoints to their other bounds.
    fn flip(&mut self, count: usize, work: &mut Workspace) {
        if count == 0 {
            return;
        }
        work.other.clear();
        for point in &work.breakpoints[..count] {
            let variable = point.variable as usize;
            self.add_column(variable, self.directions[variable] * point.range, &mut work.other);
            self.directions[variable] = -self.directions[variable];
            self.objective += point.room * point.range;
        }
        self.factor.solve(&mut work.other);
        for (slot, change) in work.other.entries() {
            let basic = &mut self.basics[slot];
            basic.value -= change;
            self.infeasible.set(slot, basic.infeasibility() > PRIMAL);
        }
    }

    /// Returns the length of the step.
    fn move_duals(&mut self, entering: Breakpoint, work: &Workspace) -> f64 {
        let variable = entering.variable as usize;
        let step = entering.room.max(0.0) / entering.pivot;
        if step > 0.0 {
            for (other, entry) in work.pivot_row.entries() {
                self.reduced_costs[other] -= step * entry;
            }
        } else {
            self.costs[variable] -= self.reduced_costs[variable];
        }
        self.reduced_costs[variable] = 0.0;
        step
    }

    /// Also updates the weights, and returns that of the entering variable.
    fn move_values(&mut self, step: f64, signed_pivot: f64, squared_norm: f64, work: &Workspace) -> f64 {
        let weight = squared_norm / (signed_pivot * signed_pivot);
        let cross = -2.0 / signed_pivot;
        for (slot, entry) in work.column.entries() {
            let basic = &mut self.basics[slot];
            basic.value -= step * entry;
            basic.weight += entry * (entry * weight + cross * work.inverse_row.values[slot]);
            // Not `max`, since an unknown weight must stay unknown.
            if basic.weight < LEAST_WEIGHT {
                basic.weight = LEAST_WEIGHT;
            }
            self.infeasible.set(slot, basic.infeasibility() > PRIMAL);
        }
        weight.max(LEAST_WEIGHT)
    }

    fn exchange(&mut self, slot: usize, bound: f64, entering: Basic) {
        let leaving = &mut self.basics[slot];
        leaving.lower = f64::NEG_INFINITY;
        leaving.upper = f64::INFINITY;
        let variable = leaving.variable as usize;
        self.infeasible.set(slot, false);
        self.put_at_bound_near(variable, bound);
        if variable < self.column_count()
            && let Some(list) = &mut self.outside_basis
        {
            list.push(variable as u32);
        }

        self.slots[entering.variable as usize] = Some(self.basics.len() as u32);
        self.directions[entering.variable as usize] = 0.0;
        self.infeasible.set(self.basics.len(), entering.infeasibility() > PRIMAL);
        self.basics.push(entering);
    }

    fn shift_ties_apart(&mut self) {
        for variable in 0..self.costs.len() {
            let direction = self.directions[variable];
            if direction != 0.0 && direction * self.reduced_costs[variable] < DUAL {
                let shift = direction * DUAL * (2.0 + 8.0 * self.rng.f64());
                self.costs[variable] += shift;
                self.reduced_costs[variable] += shift;
            }
        }
    }
}
