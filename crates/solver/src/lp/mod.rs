//! A dual simplex method for the LPs of this problem. Nothing that it returns is trusted: bounds come from pricing.
//!
//! Each row has a *logical* variable, which is minus its activity, and every variable has two finite bounds. So any
//! basis is dual feasible once the other variables sit at the right bounds, and there is no first phase. Rows, columns
//! and costs can change without losing the basis or its steepest-edge weights, and a copy is cheap.

mod elimination;
mod factor;
mod pivoting;
mod ratio_test;
mod simplex;
mod sparse;
#[cfg(test)]
mod tests;
mod tolerance;
mod triangle;

pub(crate) use sparse::Lines;
pub(crate) use tolerance::DUAL as DUAL_TOLERANCE;

use serde::{Deserialize, Serialize};
use simplex::Simplex;
use std::sync::Arc;

/// Whole numbers, which `f32` holds exactly in half the room.
pub(crate) type Coefficient = f32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Status {
    Optimal,
    /// The row duals are a ray.
    Infeasible,
    /// The objective has passed the cutoff.
    CutOff,
    /// It ran out of pivots or was stopped, and can go on.
    Unfinished,
}

#[derive(Clone, Copy)]
pub(crate) struct Limits<'a> {
    pub pivots: usize,
    pub cutoff: f64,
    pub should_stop: &'a (dyn Fn() -> bool + Sync),
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Variable {
    cost: f64,
    lower: f64,
    upper: f64,
    pub is_basic: bool,
    /// Its steepest-edge weight while it is basic, or NaN until that is needed.
    pub weight: f64,
    pub value: f64,
    pub reduced_cost: f64,
}

impl Variable {
    fn new(cost: f64, [lower, upper]: [f64; 2], is_basic: bool) -> Self {
        Self { cost, lower, upper, is_basic, weight: f64::NAN, value: lower, reduced_cost: 0.0 }
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(into = "Rows", from = "Rows")]
struct Matrix {
    rows: Lines<Coefficient>,
    columns: Lines<Coefficient>,
}

/// A matrix in half the room, with the number of its columns.
#[derive(Serialize, Deserialize)]
struct Rows(Lines<Coefficient>, usize);

impl From<Matrix> for Rows {
    fn from(matrix: Matrix) -> Self {
        Self(matrix.rows, matrix.columns.len())
    }
}

impl From<Rows> for Matrix {
    fn from(Rows(rows, columns): Rows) -> Self {
        Self { columns: rows.transposed(columns), rows }
    }
}

/// Minimises the cost of the columns, within their bounds and those of the rows.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Lp {
    matrix: Arc<Matrix>,
    columns: Vec<Variable>,
    logicals: Vec<Variable>,
    /// The factored basis, until the matrix or the costs change.
    #[serde(skip)]
    simplex: Option<Box<Simplex>>,
    ray: Option<Vec<f64>>,
}

impl Lp {
    pub fn new() -> Self {
        Self { matrix: Arc::default(), columns: Vec::new(), logicals: Vec::new(), simplex: None, ray: None }
    }

    /// Each column has a cost, bounds, and a line of `entries`.
    pub fn add_columns(&mut self, columns: impl Iterator<Item = (f64, [f64; 2])>, entries: &Lines<Coefficient>) {
        self.columns.extend(columns.map(|(cost, bounds)| Variable::new(cost, bounds, false)));
        let mut lines = self.matrix.columns.clone();
        for line in 0..entries.len() {
            lines.push(entries.line(line).iter().copied());
        }
        self.set_columns(lines);
    }

    /// Each row has bounds, which may be infinite, and a line of `entries`.
    pub fn add_rows(&mut self, bounds: impl Iterator<Item = [f64; 2]>, entries: &Lines<Coefficient>) {
        self.logicals.extend(bounds.map(|[lower, upper]| Variable::new(0.0, [-upper, -lower], true)));
        let mut lines = self.matrix.rows.clone();
        for line in 0..entries.len() {
            lines.push(entries.line(line).iter().copied());
        }
        self.set_rows(lines);
    }

    /// The basis stays optimal if those that go are not basic and are zero.
    pub fn keep_columns(&mut self, keep: &[bool]) {
        self.columns = kept(&self.columns, keep);
        self.set_columns(self.matrix.columns.kept(keep));
    }

    /// The basis stays optimal if the logicals of those that go are basic.
    pub fn keep_rows(&mut self, keep: &[bool]) {
        self.logicals = kept(&self.logicals, keep);
        self.set_rows(self.matrix.rows.kept(keep));
    }

    pub fn set_costs(&mut self, costs: impl Iterator<Item = f64>) {
        for (column, cost) in self.columns.iter_mut().zip(costs) {
            column.cost = cost;
        }
        self.simplex = None;
    }

    /// Has each row's activity cost so much for each unit, beside what its columns cost.
    pub fn set_row_costs(&mut self, costs: impl Iterator<Item = f64>) {
        for (logical, cost) in self.logicals.iter_mut().zip(costs) {
            logical.cost = -cost;
        }
        self.simplex = None;
    }

    /// A column's rows, with its coefficients.
    pub fn entries(&self, column: usize) -> &[(u32, Coefficient)] {
        self.matrix.columns.line(column)
    }

    /// Keeps the factors, so that a probe of strong branching costs only its pivots.
    pub fn set_row_bounds(&mut self, row: usize, [lower, upper]: [f64; 2]) {
        let logical = &mut self.logicals[row];
        logical.lower = -upper;
        logical.upper = -lower;
        if let Some(simplex) = &mut self.simplex {
            simplex.set_logical_bounds(row, logical);
        }
    }

    /// Says which columns, and then which logicals, are basic, and the weights of the first that are. Any choice is mended
    /// into a basis.
    pub fn set_basis(&mut self, is_basic: &[bool], weights: &[f32]) {
        let mut weights = weights.iter();
        for (variable, &is_basic) in self.columns.iter_mut().chain(&mut self.logicals).zip(is_basic) {
            variable.is_basic = is_basic;
            variable.weight = is_basic.then(|| weights.next()).flatten().map_or(f64::NAN, |&weight| weight.into());
        }
        self.simplex = None;
    }

    /// Returns how it ended, and the pivots that it took.
    pub fn solve(&mut self, limits: Limits) -> (Status, usize) {
        let mut simplex = self.simplex.take().unwrap_or_else(|| Box::new(Simplex::new(self)));
        let (status, pivots) = simplex.run(limits);
        simplex.write_back(&mut self.columns, &mut self.logicals);
        self.ray = (status == Status::Infeasible).then(|| simplex.ray());
        self.simplex = Some(simplex);
        (status, pivots)
    }

    /// The values are those of the last solve.
    pub fn columns(&self) -> &[Variable] {
        &self.columns
    }

    pub fn logical(&self, row: usize) -> &Variable {
        &self.logicals[row]
    }

    pub fn row_dual(&self, row: usize) -> f64 {
        match &self.ray {
            Some(ray) => ray[row],
            None => self.logicals[row].cost - self.logicals[row].reduced_cost,
        }
    }

    /// The cost of the last solve's values: the optimum, or on the way there a lower estimate of it.
    pub fn objective(&self) -> f64 {
        self.columns.iter().chain(&self.logicals).map(|variable| variable.cost * variable.value).sum()
    }

    fn set_columns(&mut self, columns: Lines<Coefficient>) {
        self.matrix = Arc::new(Matrix { rows: columns.transposed(self.logicals.len()), columns });
        self.simplex = None;
        self.ray = None;
    }

    fn set_rows(&mut self, rows: Lines<Coefficient>) {
        self.matrix = Arc::new(Rows(rows, self.columns.len()).into());
        self.simplex = None;
        self.ray = None;
    }
}

fn kept(variables: &[Variable], keep: &[bool]) -> Vec<Variable> {
    variables.iter().zip(keep).filter(|(_, keep)| **keep).map(|(variable, _)| *variable).collect()
}
