//! Which edges the LP has.

use super::{Costs, NOISE, Relaxation};
use crate::incumbent::edges_of;
use crate::lp::{Coefficient, DUAL_TOLERANCE, Lines};
use domino_model::{Edge, edge};
use domino_proof::Memberships;
use domino_tours::NeighbourGraph;
use std::collections::BTreeMap;

/// These hold nearly all edges of the first optimum, and pricing finds the others.
const FIRST_NEIGHBOURS: usize = 4;
/// Edges between the same two clusters are all wanted at once, and a few of them will do.
const MOST_NEW_AT_NODE: usize = 3;
/// More new edges at once would mostly stay at zero, and slow every pivot.
const NODES_PER_NEW_EDGE: usize = 4;
const NEW_ANYWAY: usize = 200;
/// An edge is wanted if its reduced cost is so many of the LP's tolerances below zero.
const WANTED_TOLERANCES: f64 = 20.0;
/// A column with a smaller reduced cost would soon be wanted again.
const LEAST_RETIRED_COST: f64 = 1e-3;

pub(super) struct Column {
    /// Solves since it last had a positive value.
    pub idle: usize,
    pub is_permanent: bool,
}

impl Relaxation {
    /// With the required edges, those of a tour, which keep the LP feasible, and each node's nearest.
    pub fn around_tour(neighbour_graph: &NeighbourGraph, costs: Costs, tour: &[usize]) -> Self {
        let graph = neighbour_graph.graph();
        let mut relaxation = Self::new(graph.clone(), costs);
        relaxation.add_edges(graph.required().to_vec(), true);
        relaxation.add_edges(edges_of(tour).collect(), true);
        let near = |u: usize| neighbour_graph.neighbours(u).iter().take(FIRST_NEIGHBOURS).map(move |&v| edge(u, v));
        let longest = costs.typical_length * graph.nodes() as f64;
        let near = (0..graph.nodes()).flat_map(near).filter(|&[u, v]| graph.length(u, v) <= longest);
        relaxation.add_edges(near.collect(), false);
        relaxation
    }

    /// Adds those that exist and are new.
    pub fn add_edges(&mut self, mut edges: Vec<Edge>, is_permanent: bool) {
        edges.retain(|&[u, v]| self.graph.length(u, v).is_finite() && self.in_lp.insert([u, v]));
        if edges.is_empty() {
            return;
        }
        let nodes = self.graph.nodes();
        let memberships = Memberships::new(nodes, self.rows.iter().map(|row| &*row.cut));
        let mut multipliers_at = vec![Vec::new(); nodes];
        for (index, row) in self.rows.iter().enumerate() {
            for &(node, times) in &row.multipliers {
                multipliers_at[node].push((index, times));
            }
        }
        let mut lines = Lines::default();
        for &[u, v] in &edges {
            let mut entries: BTreeMap<usize, i32> = BTreeMap::new();
            memberships.for_each_coefficient(u, v, |row, coefficient| *entries.entry(row).or_default() += coefficient);
            for &(row, times) in multipliers_at[u].iter().chain(&multipliers_at[v]) {
                *entries.entry(row).or_default() -= times;
            }
            let in_cuts = entries.into_iter().filter(|entry| entry.1 != 0).map(|(row, value)| (nodes + row, value));
            lines.push(
                [(u, 1), (v, 1)].into_iter().chain(in_cuts).map(|(row, value)| (row as u32, value as Coefficient)),
            );
        }
        let column =
            |&edge: &Edge| (self.costs.of(&self.graph, edge), [f64::from(u8::from(self.graph.is_required(edge))), 1.0]);
        self.lp.add_columns(edges.iter().map(column), &lines);
        self.columns.extend(edges.iter().map(|_| Column { idle: 0, is_permanent }));
        self.edges.extend(edges);
        if self.node_base.is_some() {
            self.update_costs();
        }
    }

    /// Of the edges that pricing found, with their reduced costs, those to add next.
    pub fn wanted_edges(&self, mut negative: Vec<(f64, Edge)>) -> Vec<Edge> {
        let most = NEW_ANYWAY + self.graph.nodes() / NODES_PER_NEW_EDGE;
        let least_cost = WANTED_TOLERANCES * DUAL_TOLERANCE / self.finest_scale();
        negative.retain(|(cost, edge)| *cost < -least_cost && !self.in_lp.contains(edge));
        negative.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let mut uses = vec![0; self.graph.nodes()];
        let mut wanted = Vec::new();
        for (_, [u, v]) in negative {
            if uses[u].max(uses[v]) < MOST_NEW_AT_NODE && wanted.len() < most {
                uses[u] += 1;
                uses[v] += 1;
                wanted.push([u, v]);
            }
        }
        wanted
    }

    /// Removes columns that have been idle for so many solves, the dearest first, until a few for each node are left.
    /// Those whose reduced cost exceeds `gap`, a length, go anyway. Pricing brings back any that are missed.
    pub fn retire_columns(&mut self, age: usize, gap: f64) {
        /// A point uses under two edges for each node; the rest are those that it is about to use.
        const KEPT_PER_NODE: f64 = 2.4;
        const KEPT_ANYWAY: usize = 200;
        let kept = (KEPT_PER_NODE * self.graph.nodes() as f64) as usize + KEPT_ANYWAY;
        let cost = |index: usize| self.lp.columns()[index].reduced_cost;
        let is_old = |&index: &usize| {
            let column = &self.columns[index];
            let is_idle = column.idle >= age && self.lp.columns()[index].value <= NOISE;
            is_idle && !column.is_permanent && cost(index) > LEAST_RETIRED_COST
        };
        let mut old: Vec<usize> = (0..self.columns.len()).filter(is_old).collect();
        old.sort_by(|&a, &b| cost(b).total_cmp(&cost(a)));
        let hopeless = old.partition_point(|&index| cost(index) > gap * self.scale);
        old.truncate(self.columns.len().saturating_sub(kept).max(hopeless));
        if old.is_empty() {
            return;
        }
        let mut keep = vec![true; self.columns.len()];
        for index in old {
            keep[index] = false;
            self.in_lp.remove(&self.edges[index]);
        }
        self.lp.keep_columns(&keep);
        super::retain(&mut self.columns, &keep);
        super::retain(&mut self.edges, &keep);
    }
}
