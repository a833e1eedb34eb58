//! Iterative refinement (Gleixner, Steffy and Wolter 2016), for lengths that span more digits than the LP solver has.
//!
//! The duals found so far become a *base*. The LP then gets the reduced costs under that base, worked out to twice a
//! float's digits and scaled up until what is still wrong has the size of a typical cost. Its duals correct the base.
//! A cost far above what is still wrong is cut down, since all that matters is that it is large.

use super::costs::{LARGEST_SCALE, TYPICAL_COST, power_of_two_below};
use super::{NOISE, Relaxation};
use crate::lp::DUAL_TOLERANCE;
use domino_model::LengthSum;

/// Costs up to this round to less than the LP solver's tolerance.
const LARGEST_REFINED_COST: f64 = 1e6;
/// Each sharpening asks for six more digits, and five of them use up the digits of a [`LengthSum`].
const SHARPENING: f64 = (1 << 20) as f64;
const MOST_SHARPENINGS: i32 = 5;

impl Relaxation {
    /// Makes the next solve's duals more exact: first without the perturbation, and then by refinement. False once
    /// rounding allows no more.
    pub fn sharpen(&mut self) -> bool {
        if self.costs.perturbation > 0.0 {
            self.set_perturbation(0.0);
        } else if self.sharpenings < MOST_SHARPENINGS {
            self.sharpenings += 1;
        } else {
            return false;
        }
        true
    }

    /// Whether the LP's inaccuracy, of which each node has a share, hides whether the gap can be closed. Cuts would
    /// then only chase noise.
    pub fn is_too_coarse_for(&self, gap: f64) -> bool {
        /// The errors at the nodes mostly cancel.
        const SHARE_OF_ERRORS: f64 = 0.1;
        let error = SHARE_OF_ERRORS * self.graph.nodes() as f64 * self.accepted_error();
        self.sharpenings < MOST_SHARPENINGS && gap.abs() < error
    }

    /// As a length: what even a solve at the finest scale would leave wrong in a reduced cost.
    fn accepted_error(&self) -> f64 {
        (2.0 * self.costs.perturbation + 10.0 * DUAL_TOLERANCE) / self.finest_scale()
    }

    /// Most instances never need it.
    pub(super) fn wants_refinement(&self) -> bool {
        self.sharpenings > 0 || self.costs.scale < self.costs.fine_scale
    }

    /// The scale at which the LP solver's tolerance stands for the accuracy that is wanted.
    pub(super) fn finest_scale(&self) -> f64 {
        (0..self.sharpenings).fold(self.costs.fine_scale, |scale, _| (scale * SHARPENING).min(LARGEST_SCALE))
    }

    /// After an optimal solve. False if its duals are exact enough; otherwise the LP must be solved again.
    pub(super) fn refine(&mut self) -> bool {
        let finest = self.finest_scale();
        let duals = self.row_duals();
        let error = self.largest_error(&duals);
        if error <= self.accepted_error() {
            return false;
        }
        self.scale = power_of_two_below((TYPICAL_COST / error).min(finest).max(f64::MIN_POSITIVE));
        let (of_nodes, of_rows) = duals.split_at(self.graph.nodes());
        for (row, &base) in self.rows.iter_mut().zip(of_rows) {
            row.base = base;
        }
        self.node_base = Some(of_nodes.to_vec());
        self.update_costs();
        true
    }

    /// Gives the LP the costs that follow from the lengths, the perturbation and any base.
    pub(super) fn update_costs(&mut self) {
        let Some(node_base) = &self.node_base else {
            return self.lp.set_costs(self.edges.iter().map(|&edge| self.costs.of(&self.graph, edge)));
        };
        let base: Vec<LengthSum> = node_base.iter().copied().chain(self.rows.iter().map(|row| row.base)).collect();
        let as_cost = |length: f64| (length * self.scale).clamp(-LARGEST_REFINED_COST, LARGEST_REFINED_COST);
        let of_column = |column: usize| {
            as_cost(self.reduced_length(column, &base)) - self.costs.perturbation_of(self.edges[column])
        };
        let costs: Vec<f64> = (0..self.edges.len()).map(of_column).collect();
        // An equation's activity is a constant.
        let of_rows = self.rows.iter().map(|row| if row.role.is_equation() { 0.0 } else { as_cost(row.base.total()) });
        self.lp.set_row_costs(std::iter::repeat_n(0.0, node_base.len()).chain(of_rows));
        self.lp.set_costs(costs.into_iter());
    }

    /// As a length: how far the duals are from proving that the last solution is optimal, at the worst row or column.
    fn largest_error(&self, duals: &[LengthSum]) -> f64 {
        let of_column = |(column, variable): (usize, &crate::lp::Variable)| {
            let reduced = self.reduced_length(column, duals);
            let could_gain = if reduced > 0.0 { variable.value > NOISE } else { variable.value < 1.0 - NOISE };
            if could_gain && !self.graph.is_required(self.edges[column]) { reduced.abs() } else { 0.0 }
        };
        let nodes = self.graph.nodes();
        let is_slack = |&row: &usize| self.lp.logical(row).is_basic && !self.rows[row - nodes].role.is_equation();
        let of_rows = (nodes..duals.len()).filter(is_slack).map(|row| duals[row].total());
        self.lp.columns().iter().enumerate().map(of_column).chain(of_rows).fold(0.0, f64::max)
    }

    fn reduced_length(&self, column: usize, duals: &[LengthSum]) -> f64 {
        let [u, v] = self.edges[column];
        let mut reduced = LengthSum::from(self.graph.length(u, v));
        for &(row, coefficient) in self.lp.entries(column) {
            reduced.add_multiple(-f64::from(coefficient), duals[row as usize]);
        }
        reduced.total()
    }
}
