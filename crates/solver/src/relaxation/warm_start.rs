//! An LP as a plain value, from which any thread can build it again.

use super::rows::Role;
use super::{Costs, Relaxation};
use domino_model::{Edge, Graph};
use domino_proof::{Branch, Inequality};
use std::sync::Arc;

pub(crate) struct WarmStart {
    pub edges: Vec<Edge>,
    pub cuts: Vec<Arc<Inequality>>,
    /// For the edges, the degree equations, the cuts and the branches so far. Any values will do.
    pub is_basic: Vec<bool>,
    /// The steepest-edge weights of those that are basic, as far as they are known. Each would take a solve.
    pub weights: Vec<f32>,
}

impl Relaxation {
    pub fn warm_start(&self) -> WarmStart {
        let nodes = self.graph.nodes();
        let (cuts, branches): (Vec<usize>, Vec<usize>) =
            (0..self.rows.len()).partition(|&row| self.rows[row].role == Role::Cut);
        let rows = (0..nodes).chain(cuts.iter().chain(&branches).map(|row| nodes + row));
        let variables = self.lp.columns().iter().chain(rows.map(|row| self.lp.logical(row)));
        WarmStart {
            edges: self.edges.clone(),
            cuts: cuts.iter().map(|&row| self.rows[row].cut.clone()).collect(),
            is_basic: variables.clone().map(|variable| variable.is_basic).collect(),
            weights: variables.filter(|variable| variable.is_basic).map(|variable| variable.weight as f32).collect(),
        }
    }

    /// There may be more branches than there were.
    pub fn restored(graph: Arc<Graph>, costs: Costs, start: &WarmStart, branches: &[Branch]) -> Self {
        let mut relaxation = Self::new(graph.clone(), costs);
        relaxation.add_edges(start.edges.clone(), false);
        for (column, &edge) in relaxation.columns.iter_mut().zip(&relaxation.edges) {
            column.is_permanent = graph.is_required(edge);
        }
        relaxation.add_cuts(start.cuts.iter().cloned());
        relaxation.add_branches(branches);
        relaxation.lp.set_basis(&start.is_basic, &start.weights);
        // A start from a checkpoint may lack them.
        relaxation.add_edges(graph.required().to_vec(), true);
        relaxation
    }
}
