//! The best bound so far, with its certificate.

use crate::writer::Writer;
use domino_formats::{Certificate, DualCut};
use domino_proof::proof::{Proof, TreeNode};
use domino_proof::{Duals, Edge, Graph, Grid, Inequality, Pricer, Scope};

pub(super) struct Certified {
    pub bound: f64,
    duals: Duals<f64>,
    /// On which they were priced.
    grid: Grid,
}

impl Certified {
    /// No distance is negative, so no tour is.
    pub fn zero(nodes: usize) -> Self {
        Self { bound: 0.0, duals: Duals { nodes: vec![0.0; nodes], ..Duals::default() }, grid: Grid::for_size(1.0) }
    }

    /// Prices the duals as the checker will, and keeps them if they prove more. Returns negative reduced costs.
    pub fn offer(&mut self, graph: &Graph, duals: Duals<f64>, tour: &[usize]) -> Vec<(f64, Edge)> {
        let price = |grid: Grid| {
            let rounded = duals.rounded(grid);
            let priced = Pricer::new(graph, grid, &rounded, &[]).ok()?.price(Scope::All { order: tour }, &|| false)?;
            Some((grid, priced))
        };
        let grid = if duals.is_ray { None } else { duals.finest_grid(&[], 0.0).ok() };
        let Some((grid, priced)) = grid.and_then(price) else { return Vec::new() };
        if priced.bound > self.bound {
            *self = Self { bound: priced.bound, duals, grid };
        }
        priced.negative
    }

    /// A tree of one leaf. `bound` is at most the certified one.
    pub fn proof(&self, graph: &Graph, tour: &[usize], bound: f64) -> Proof {
        let mut writer = Writer::new(tour);
        let leaf = writer.duals(self.grid, &self.duals.rounded(self.grid));
        writer.proof(graph, Some(bound), vec![TreeNode::Leaf(leaf)])
    }

    /// For a loop that uses domino-parity cuts alone.
    pub fn certificate(&self) -> Certificate {
        let mut cuts = Vec::new();
        for (cut, dual) in &self.duals.cuts {
            if let Inequality::Parity(cut) = &**cut {
                cuts.push(DualCut { dual: *dual, handle: cut.handle.clone(), dominoes: cut.dominoes.clone() });
            }
        }
        Certificate { node_duals: self.duals.nodes.clone(), cuts }
    }
}
