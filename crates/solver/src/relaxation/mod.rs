//! The LP over a sparse set of edges: degree equations first, then one row for each cut or branch.

mod columns;
mod costs;
mod probing;
mod rows;
mod thinning;
mod warm_start;

pub(crate) use costs::Costs;
#[cfg(feature = "remote")]
pub(crate) use probing::Probes;
pub(crate) use warm_start::WarmStart;

use crate::lp::{DUAL_TOLERANCE, Limits, Lines, Lp, Status};
use columns::Column;
use domino_proof::{Duals, Edge, Graph, edge};
use domino_separator::Point;
use domino_tours::Guide;
use rows::{Role, Row};
use std::collections::HashSet;
use std::sync::Arc;

/// Smaller values are the solver's noise.
const NOISE: f64 = 1e-9;
/// Snapping values to so many steps turns 0.49999999999 into a half, and hides the last digits from the separator.
const VALUE_STEPS: f64 = 1e10;

pub(crate) struct Relaxation {
    graph: Arc<Graph>,
    lp: Lp,
    costs: Costs,
    constant: f64,
    tolerance: f64,
    edges: Vec<Edge>,
    columns: Vec<Column>,
    in_lp: HashSet<Edge>,
    rows: Vec<Row>,
    status: Status,
    /// All that its solves have taken, in the units of `work_of`.
    pub work: usize,
}

impl Relaxation {
    pub fn new(graph: Arc<Graph>, costs: Costs) -> Self {
        let mut lp = Lp::new();
        let mut empty = Lines::default();
        for _ in 0..graph.nodes() {
            empty.push([]);
        }
        lp.add_rows(std::iter::repeat_n([2.0, 2.0], graph.nodes()), &empty);
        Self {
            constant: costs.constant(&graph),
            graph,
            lp,
            costs,
            tolerance: DUAL_TOLERANCE,
            edges: Vec::new(),
            columns: Vec::new(),
            in_lp: HashSet::new(),
            rows: Vec::new(),
            status: Status::Unfinished,
            work: 0,
        }
    }

    /// Rows beside the degree equations, and columns.
    pub fn size(&self) -> (usize, usize) {
        (self.rows.len(), self.columns.len())
    }

    pub fn discount(&self) -> f64 {
        self.costs.discount
    }

    pub fn set_discount(&mut self, discount: f64) {
        self.costs.discount = discount;
        self.lp.set_costs(self.edges.iter().map(|&edge| self.costs.of(&self.graph, edge)));
    }

    /// Makes the next solve's duals more exact: first without discounts, and then with a lower tolerance. False once
    /// rounding allows no more.
    pub fn sharpen(&mut self) -> bool {
        const STEP: f64 = 1e-2;
        const LEAST_TOLERANCE: f64 = 5e-13;
        if self.costs.discount > 0.0 {
            self.set_discount(0.0);
        } else if self.tolerance * STEP >= LEAST_TOLERANCE {
            self.tolerance *= STEP;
            self.lp.set_dual_tolerance(self.tolerance);
        } else {
            return false;
        }
        true
    }

    /// The cutoff is a length. However it ends, the duals are worth pricing.
    pub fn solve(&mut self, limits: Limits) -> Status {
        let (status, pivots) = self.lp.solve(Limits { cutoff: self.as_cost(limits.cutoff), ..limits });
        self.status = status;
        self.work += self.work_of(pivots);
        let nodes = self.graph.nodes();
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.idle = if self.lp.row_is_basic(nodes + index) { row.idle + 1 } else { 0 };
        }
        for (column, variable) in self.columns.iter_mut().zip(self.lp.columns()) {
            column.idle = if variable.value > NOISE { 0 } else { column.idle + 1 };
        }
        status
    }

    /// Roughly microseconds, but the same on every machine.
    pub fn work_of(&self, pivots: usize) -> usize {
        const NODES_PER_UNIT: usize = 100;
        const ROWS_PER_UNIT: usize = 8;
        pivots * (1 + self.graph.nodes() / NODES_PER_UNIT + self.rows.len() / ROWS_PER_UNIT)
    }

    fn as_cost(&self, length: f64) -> f64 {
        (length - self.constant) * self.costs.scale
    }

    fn as_length(&self, cost: f64) -> f64 {
        self.constant + cost / self.costs.scale
    }

    /// The optimum of the last solve as a length, with the discounts.
    pub fn value(&self) -> f64 {
        self.as_length(self.lp.objective())
    }

    /// The true length of the last solution, which no bound from these rows can exceed.
    pub fn length(&self) -> f64 {
        self.support().map(|([u, v], x)| x * self.graph.length(u, v)).sum()
    }

    fn support(&self) -> impl Iterator<Item = (Edge, f64)> {
        let values =
            self.lp.columns().iter().map(|column| (column.value.clamp(0.0, 1.0) * VALUE_STEPS).round() / VALUE_STEPS);
        self.edges.iter().copied().zip(values).filter(|&(_, x)| x > NOISE)
    }

    /// Of the last solve.
    pub fn point(&self) -> Option<Point> {
        Point::new(self.graph.nodes(), self.support().map(|([u, v], x)| (u, v, x))).ok()
    }

    pub fn guide(&self) -> Guide {
        let columns = self.edges.iter().zip(self.lp.columns());
        let entry = |(&edge, column): (&Edge, &crate::lp::Variable)| {
            (edge, if column.value > NOISE { column.value } else { 0.0 }, column.reduced_cost)
        };
        Guide { edges: columns.map(entry).collect() }
    }

    /// Of a row after the degree equations, as a length. A wrong sign is noise, and counts as zero.
    fn dual(&self, index: usize) -> f64 {
        let dual = self.lp.row_dual(self.graph.nodes() + index);
        let is_equation = self.rows[index].role == Role::Branch { is_tight: true };
        if is_equation || dual > self.tolerance / 10.0 { dual / self.costs.scale } else { 0.0 }
    }

    /// Of the last solve, which must be the last change too.
    pub fn duals(&self) -> Duals<f64> {
        let is_ray = self.status == Status::Infeasible;
        let of_node = |node: usize| {
            let potential = if is_ray { 0.0 } else { self.costs.potential(&self.graph, node) };
            potential + self.lp.row_dual(node) / self.costs.scale
        };
        let mut duals = Duals { is_ray, nodes: (0..self.graph.nodes()).map(of_node).collect(), ..Duals::default() };
        for (index, row) in self.rows.iter().enumerate() {
            let dual = self.dual(index);
            for &(node, times) in &row.multipliers {
                duals.nodes[node] -= f64::from(times) * dual;
            }
            match row.role {
                Role::Branch { .. } => duals.branches.push(dual),
                Role::Cut if dual > 0.0 => duals.cuts.push((row.cut.clone(), dual)),
                _ => {}
            }
        }
        duals
    }
}

/// Half of each node's shortest edge: a first bound, without an LP.
pub(crate) fn nearest_duals(terrain: &domino_tours::Terrain) -> Duals<f64> {
    let graph = terrain.graph();
    let shortest = |u: usize| {
        let ordinary = terrain.neighbours(u).iter().find(|&&v| !graph.is_extra(v));
        ordinary.map_or(0.0, |&v| graph.length(u, v) / 2.0)
    };
    let mut nodes: Vec<f64> = (0..graph.nodes()).map(shortest).collect();
    let largest = nodes.iter().copied().fold(0.0, f64::max);
    for (_, dual) in nodes.iter_mut().enumerate().filter(|(node, _)| graph.is_extra(*node)) {
        *dual = -largest;
    }
    Duals { nodes, ..Duals::default() }
}

fn edges_of(tour: &[usize]) -> impl Iterator<Item = Edge> {
    tour.iter().zip(tour.iter().cycle().skip(1)).map(|(&u, &v)| edge(u, v))
}

fn retain<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut keep = keep.iter();
    items.retain(|_| keep.next() == Some(&true));
}
