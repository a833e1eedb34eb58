//! The LP over a sparse set of edges: degree equations first, then one row for each cut or branch.

mod columns;
mod costs;
mod probing;
mod refinement;
mod rows;
mod thinning;
mod warm_start;

pub(crate) use costs::Costs;
#[cfg(feature = "remote")]
pub(crate) use probing::Probes;
pub(crate) use warm_start::WarmStart;

use crate::lp::{DUAL_TOLERANCE, Limits, Lines, Lp, Status};
use columns::Column;
use domino_model::{Edge, Graph, LengthSum};
use domino_proof::Duals;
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
    /// From a length to a cost, and the length that a cost of zero stands for. Refinement changes both.
    scale: f64,
    constant: f64,
    /// The part of each node's dual that refinement has taken out of the costs; `None` until it has begun.
    node_base: Option<Vec<LengthSum>>,
    sharpenings: i32,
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
            scale: costs.scale,
            node_base: None,
            sharpenings: 0,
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

    pub fn graph(&self) -> &Arc<Graph> {
        &self.graph
    }

    pub fn perturbation(&self) -> f64 {
        self.costs.perturbation
    }

    pub fn set_perturbation(&mut self, perturbation: f64) {
        self.costs.perturbation = perturbation;
        self.update_costs();
    }

    /// The cutoff is a length. However it ends, the duals are worth pricing.
    pub fn solve(&mut self, limits: Limits) -> Status {
        /// Each gains five digits or more, unless rounding has the last word.
        const MOST_REFINEMENTS: usize = 8;
        // Refined costs are cut down, so their sum says little.
        let cutoff = if self.wants_refinement() { f64::INFINITY } else { self.as_cost(limits.cutoff) };
        for refinements in 0.. {
            let (status, pivots) = self.lp.solve(Limits { cutoff, ..limits });
            self.status = status;
            self.work += self.work_of(pivots);
            if status != Status::Optimal
                || !self.wants_refinement()
                || refinements == MOST_REFINEMENTS
                || !self.refine()
            {
                break;
            }
        }
        if self.node_base.is_some() {
            self.constant = self.length() - self.lp.objective() / self.scale;
        }
        let nodes = self.graph.nodes();
        for (index, row) in self.rows.iter_mut().enumerate() {
            row.idle = if self.lp.logical(nodes + index).is_basic { row.idle + 1 } else { 0 };
        }
        for (column, variable) in self.columns.iter_mut().zip(self.lp.columns()) {
            column.idle = if variable.value > NOISE { 0 } else { column.idle + 1 };
        }
        self.status
    }

    /// Roughly microseconds, but the same on every machine.
    pub fn work_of(&self, pivots: usize) -> usize {
        const NODES_PER_UNIT: usize = 100;
        const ROWS_PER_UNIT: usize = 8;
        pivots * (1 + self.graph.nodes() / NODES_PER_UNIT + self.rows.len() / ROWS_PER_UNIT)
    }

    fn as_cost(&self, length: f64) -> f64 {
        (length - self.constant) * self.scale
    }

    fn as_length(&self, cost: f64) -> f64 {
        self.constant + cost / self.scale
    }

    /// The optimum of the last solve as a length, with the perturbation.
    pub fn value(&self) -> f64 {
        self.as_length(self.lp.objective())
    }

    /// The true length of the last solution, which no bound from these rows can exceed.
    pub fn length(&self) -> f64 {
        LengthSum::of(self.support().map(|([u, v], x)| x * self.graph.length(u, v)))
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
    fn dual(&self, index: usize) -> LengthSum {
        let row = &self.rows[index];
        let dual = self.corrected(row.base, self.graph.nodes() + index);
        let is_noise = !row.role.is_equation() && dual.total() * self.scale <= DUAL_TOLERANCE / 10.0;
        if is_noise { LengthSum::default() } else { dual }
    }

    /// A ray has no base.
    fn corrected(&self, base: LengthSum, row: usize) -> LengthSum {
        let mut dual = if self.status == Status::Infeasible { LengthSum::default() } else { base };
        dual.add(self.lp.row_dual(row) / self.scale);
        dual
    }

    /// Of all the LP's rows as they stand, as lengths.
    fn row_duals(&self) -> Vec<LengthSum> {
        let base = |node: usize| match &self.node_base {
            Some(base) => base[node],
            None => self.costs.potential(&self.graph, node).into(),
        };
        let of_nodes = (0..self.graph.nodes()).map(|node| self.corrected(base(node), node));
        of_nodes.chain((0..self.rows.len()).map(|index| self.dual(index))).collect()
    }

    /// Of the last solve, which must be the last change too.
    pub fn duals(&self) -> Duals<LengthSum> {
        let mut nodes = self.row_duals();
        let of_rows = nodes.split_off(self.graph.nodes());
        let mut duals =
            Duals { is_ray: self.status == Status::Infeasible, nodes, cuts: Vec::new(), branches: Vec::new() };
        for (row, dual) in self.rows.iter().zip(of_rows) {
            if dual.total() != 0.0 {
                for &(node, times) in &row.multipliers {
                    duals.nodes[node].add_multiple(-f64::from(times), dual);
                }
            }
            match row.role {
                Role::Branch { .. } => duals.branches.push(dual),
                Role::Cut if dual.total() > 0.0 => duals.cuts.push((row.cut.clone(), dual)),
                _ => {}
            }
        }
        duals
    }

    /// The size of the lengths that a grid for the last solve's duals must hold.
    pub fn typical_length(&self) -> f64 {
        // The first tour may have had huge legs that these duals have no need of.
        let lengths = || self.support().map(|([u, v], _)| self.graph.length(u, v).abs());
        if self.sharpenings > 0 { lengths().fold(0.0, f64::max) } else { self.costs.typical_length }
    }
}

fn retain<T>(items: &mut Vec<T>, keep: &[bool]) {
    let mut keep = keep.iter();
    items.retain(|_| keep.next() == Some(&true));
}
