//! Dual values together with the bound that they have been found to prove.

use domino_proof::{Branch, Duals, Edge, Graph, Grid, Pricer, Scope, ShouldStop};

#[derive(Clone)]
pub(crate) struct Evidence {
    pub grid: Grid,
    pub duals: Duals<i64>,
    /// Rounded up to a length that a tour can have; infinite if there is none.
    pub bound: f64,
}

/// Where duals are priced.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub graph: &'a Graph,
    pub scope: Scope<'a>,
    pub branches: &'a [Branch],
    /// The size of the lengths that the grid must hold.
    pub typical_length: f64,
    pub should_stop: ShouldStop<'a>,
}

impl Place<'_> {
    /// Also returns negative reduced costs. `None` if it was stopped, or the duals are no numbers.
    pub fn price(&self, duals: &Duals<f64>) -> Option<(Evidence, Vec<(f64, Edge)>)> {
        let grid = duals.finest_grid(self.branches, if duals.is_ray { 0.0 } else { self.typical_length }).ok()?;
        self.price_rounded(grid, duals.rounded(grid))
    }

    pub fn price_rounded(&self, grid: Grid, duals: Duals<i64>) -> Option<(Evidence, Vec<(f64, Edge)>)> {
        let priced = Pricer::new(self.graph, grid, &duals, self.branches).ok()?.price(self.scope, self.should_stop)?;
        Some((Evidence { grid, duals, bound: self.graph.rounded_up(priced.bound) }, priced.negative))
    }

    /// The duals with few digits, if they then still reach the target. It keeps proofs small.
    pub fn shortened(&self, duals: &Duals<f64>, full: &Evidence, target: f64) -> Option<Evidence> {
        const DROPPED_BITS: [i32; 2] = [38, 24];
        let coarser = DROPPED_BITS.into_iter().filter_map(|bits| Grid::new(full.grid.exponent() + bits));
        let priced = coarser.filter_map(|grid| self.price_rounded(grid, duals.rounded(grid)));
        priced.map(|(evidence, _)| evidence).find(|evidence| evidence.bound >= target)
    }
}
