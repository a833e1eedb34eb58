//! The best bound so far, with its certificate.

use domino_formats::{Certificate, DualCut};
use domino_proof::{Duals, Edge, Graph, Inequality, Pricer, Scope};

pub(super) struct Certified {
    pub bound: f64,
    duals: Duals<f64>,
}

impl Certified {
    /// No distance is negative, so no tour is.
    pub fn zero(nodes: usize) -> Self {
        Self { bound: 0.0, duals: Duals { nodes: vec![0.0; nodes], ..Duals::default() } }
    }

    /// Prices the duals as the checker will, and keeps them if they prove more. Returns negative reduced costs.
    pub fn offer(&mut self, graph: &Graph, duals: Duals<f64>, tour: &[usize]) -> Vec<(f64, Edge)> {
        let priced = duals.finest_grid(&[], 0.0).ok().filter(|_| !duals.is_ray).and_then(|grid| {
            Pricer::new(graph, grid, &duals.rounded(grid), &[]).ok()?.price(Scope::All { order: tour }, &|| false)
        });
        let Some(priced) = priced else { return Vec::new() };
        if priced.bound > self.bound {
            *self = Self { bound: priced.bound, duals };
        }
        priced.negative
    }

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
