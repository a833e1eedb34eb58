//! Dual values together with the bound that they have been found to prove.

use domino_model::{Edge, Graph, LengthSum, ShouldStop, edge};
use domino_proof::{Branch, Duals, Grid, Meter, Pricer, Scope};
use domino_tours::NeighbourGraph;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Pricing offers the LP so many edges at each node. More would be alike, and the LP takes only a few of them.
const OFFERED_PER_NODE: usize = 6;
/// The steps, about half a second's, that pricing may still take after a stop, so that the run keeps its last gain.
const STEPS_OF_GRACE: usize = 200_000_000;

#[derive(Clone)]
pub(crate) struct Evidence {
    pub grid: Grid,
    pub duals: Duals<i64>,
    /// Rounded up to a length that a tour can have; infinite if there is none.
    pub bound: f64,
    pub unrounded_bound: f64,
}

/// The edges and branches under which duals are priced.
#[derive(Clone, Copy)]
pub(crate) struct Pricing<'a> {
    pub graph: &'a Graph,
    pub scope: Scope<'a>,
    pub branches: &'a [Branch],
    /// The size of the lengths that the grid must hold.
    pub typical_length: f64,
    pub meter: Meter<'a>,
}

/// Some of the most negative reduced costs at each node, with their edges.
pub(crate) type NegativeEdges = Vec<(f64, Edge)>;

impl Pricing<'_> {
    /// `None` if it was stopped, or the duals are no numbers.
    pub fn price(&self, duals: &Duals<LengthSum>) -> Option<(Evidence, NegativeEdges)> {
        /// A certificate holds the rounded duals, and its checker must not then choose a coarser grid than this one.
        const ROOM_FOR_ROUNDING: f64 = 1.0 + 1e-9;
        let size = duals.map(|dual| dual.total()).size(self.branches).ok()?;
        let grid = Grid::for_size(ROOM_FOR_ROUNDING * if duals.is_ray { size } else { size.max(self.typical_length) });
        let units =
            |dual: &LengthSum| dual.parts().into_iter().map(|part| grid.nearest(part)).fold(0, i64::saturating_add);
        self.price_rounded(grid, duals.in_units(units))
    }

    pub fn price_rounded(&self, grid: Grid, duals: Duals<i64>) -> Option<(Evidence, NegativeEdges)> {
        let pricer = Pricer::new(self.graph, grid, &duals, self.branches).ok()?;
        let (priced, parts) = pricer.price_and_visit(self.scope, self.meter, Cheapest::add)?;
        let negative = parts.into_iter().flat_map(Cheapest::finish).map(|(cost, u, v)| (grid.length(cost), edge(u, v)));
        let evidence = Evidence { grid, duals, bound: priced.rounded_up, unrounded_bound: priced.bound };
        Some((evidence, negative.collect()))
    }

    /// The same duals with fewer digits, if they then still reach the target. It keeps proofs small.
    pub fn shortened(&self, full: &Evidence, target: f64) -> Option<Evidence> {
        /// Of 59 bits, these leave six digits and ten. Whole lengths seldom need more.
        const DROPPED_BITS: [i32; 2] = [38, 24];
        let duals = full.lengths();
        let coarser = DROPPED_BITS.into_iter().filter_map(|bits| Grid::new(full.grid.exponent() + bits));
        let priced = coarser.filter_map(|grid| self.price_rounded(grid, duals.rounded(grid)));
        priced.map(|(evidence, _)| evidence).find(|evidence| evidence.bound >= target)
    }
}

impl Evidence {
    /// Half of each node's shortest edge: a first bound, without an LP. If the run is stopped before that is priced,
    /// all duals are zero, so that there is always a bound.
    pub fn first(
        neighbour_graph: &NeighbourGraph,
        order: &[usize],
        typical_length: f64,
        should_stop: ShouldStop,
    ) -> Self {
        let graph = neighbour_graph.graph();
        let shortest = |u: usize| {
            let ordinary = neighbour_graph.neighbours(u).iter().find(|&&v| !graph.is_extra(v));
            ordinary.map_or(0.0, |&v| graph.length(u, v) / 2.0)
        };
        let mut nodes: Vec<f64> = (0..graph.nodes()).map(shortest).collect();
        let largest = nodes.iter().copied().fold(0.0, f64::max);
        for (_, dual) in nodes.iter_mut().enumerate().filter(|(node, _)| graph.is_extra(*node)) {
            *dual = -largest;
        }
        let meter = &with_grace(should_stop);
        let pricing = Pricing { graph, scope: Scope::All { order }, branches: &[], typical_length, meter };
        let none = Self::none(graph.nodes());
        let zeros = || {
            Pricing { meter: &|_| false, ..pricing }.price_rounded(Grid::for_size(typical_length), none.duals.clone())
        };
        let priced = pricing.price(&Duals { nodes, ..Duals::default() }.map(|&dual| dual.into())).or_else(zeros);
        priced.map_or(none, |(evidence, _)| evidence)
    }

    /// It proves nothing.
    pub fn none(nodes: usize) -> Self {
        let duals = Duals { nodes: vec![0; nodes], ..Duals::default() };
        Self { grid: Grid::for_size(1.0), duals, bound: f64::NEG_INFINITY, unrounded_bound: f64::NEG_INFINITY }
    }

    /// The duals as lengths. They are exact if they were rounded from floats.
    pub fn lengths(&self) -> Duals<f64> {
        self.duals.map(|&units| units as f64 * self.grid.unit())
    }
}

/// A meter that lets pricing go on for a moment after the order to stop.
pub(crate) fn with_grace(should_stop: ShouldStop<'_>) -> impl Fn(usize) -> bool + Sync {
    let late_steps = AtomicUsize::new(0);
    move |steps| should_stop() && late_steps.fetch_add(steps.min(STEPS_OF_GRACE), Ordering::Relaxed) > STEPS_OF_GRACE
}

/// The most negative reduced costs at each node that one task of pricing has seen. A node's edges come together.
#[derive(Default)]
struct Cheapest {
    kept: Vec<(i128, usize, usize)>,
    /// Where the edges of the last node begin.
    last_start: usize,
}

impl Cheapest {
    fn add(&mut self, cost: i128, u: usize, v: usize) {
        if self.kept.last().is_some_and(|last| last.1 != u) {
            self.trim();
        }
        self.kept.push((cost, u, v));
    }

    fn trim(&mut self) {
        self.kept[self.last_start..].sort_unstable();
        self.kept.truncate(self.last_start + OFFERED_PER_NODE);
        self.last_start = self.kept.len();
    }

    fn finish(mut self) -> Vec<(i128, usize, usize)> {
        self.trim();
        self.kept
    }
}
