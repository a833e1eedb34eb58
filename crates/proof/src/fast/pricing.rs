//! What dual values prove, by weak duality.
//!
//! Give each node any value πᵥ, and each inequality a·x ≥ b a value y ≥ 0; an equation may have either sign. With the
//! reduced costs c̄(uv) = c(uv) − πᵤ − πᵥ − Σ y·a(uv), a tour x that satisfies them all has the length
//!
//! ```text
//! c·x ≥ 2·Σ πᵥ + Σ y·b + c̄·x ≥ 2·Σ πᵥ + Σ y·b + Σ c̄ over the required edges + Σ min(0, c̄) over the others.
//! ```
//!
//! A tour that uses another edge with a positive reduced cost is longer by that much. A *ray* takes all lengths as 0,
//! so a positive result shows that there is no tour. The duals are whole multiples of a grid's unit, and lengths are
//! rounded down to it, so all sums are exact.

use super::grid::{Grid, MOST_UNITS};
use super::inequality::Inequality;
use super::memberships::Memberships;
use super::pairs::{PairSearch, Reach};
use crate::verdict::{Fault, require};
use domino_model::{Edge, Graph, edge};
use rayon::prelude::*;
use std::sync::Arc;

/// The duals at one node add up to less than this, so that no sum over the two ends of an edge overflows.
const MOST_AT_NODE: i128 = 1 << 60;
const EDGES_PER_TASK: usize = 2048;
/// Working out a length takes as long as looking at so many sets.
const STEPS_PER_LENGTH: usize = 8;
/// Stands for a length that is too far below zero for the grid. No duals bring it near the least true cost.
const TOO_NEGATIVE: i128 = -4 * MOST_UNITS;

/// Hears, from any thread, of the steps that were taken since its last call. Once it says true, the work ends early.
pub type Meter<'a> = &'a (dyn Fn(usize) -> bool + Sync);

/// One side of a branching: a tour crosses the boundary of a set either twice, or four times or more.
#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    /// The set's subtour constraint.
    pub set: Arc<Inequality>,
    pub is_tight: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Duals<T> {
    pub is_ray: bool,
    pub nodes: Vec<T>,
    pub cuts: Vec<(Arc<Inequality>, T)>,
    /// For the first so many branches on the way from the root.
    pub branches: Vec<T>,
}

impl<T> Duals<T> {
    pub fn map<U>(&self, map: impl Fn(&T) -> U) -> Duals<U> {
        Duals {
            is_ray: self.is_ray,
            nodes: self.nodes.iter().map(&map).collect(),
            cuts: self.cuts.iter().map(|(cut, dual)| (cut.clone(), map(dual))).collect(),
            branches: self.branches.iter().map(&map).collect(),
        }
    }

    /// Without the cuts whose duals come to zero.
    pub fn in_units(&self, units: impl Fn(&T) -> i64) -> Duals<i64> {
        let mut duals = self.map(units);
        duals.cuts.retain(|(_, dual)| *dual != 0);
        duals
    }
}

impl Duals<f64> {
    /// The largest sum of absolute values at a node, which a grid for these duals must hold.
    pub fn size(&self, branches: &[Branch]) -> Result<f64, Fault> {
        const MOST_SIZE: f64 = 1e100;
        let mut sizes: Vec<f64> = self.nodes.iter().map(|dual| dual.abs()).collect();
        let on_branches = branches.iter().map(|branch| &branch.set).zip(&self.branches);
        for (inequality, dual) in self.cuts.iter().map(|(cut, dual)| (cut, dual)).chain(on_branches) {
            inequality.for_each_set(|nodes, weight| {
                for &node in nodes {
                    sizes[node] += weight as f64 * dual.abs();
                }
            });
        }
        require!(sizes.iter().all(|&size| size < MOST_SIZE), "a dual is not a number of reasonable size");
        Ok(sizes.into_iter().fold(0.0, f64::max))
    }

    /// The rounded duals are a dual solution in their own right.
    pub fn rounded(&self, grid: Grid) -> Duals<i64> {
        self.in_units(|&dual| grid.nearest(dual))
    }
}

/// The edges that a tour may use, beside the required ones.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// All. The order lists the nodes, and changes only the speed: best if its neighbours share most of their sets.
    All { order: &'a [usize] },
    /// These, each listed once.
    Listed(&'a [Edge]),
}

pub struct Priced {
    /// In units of the grid.
    pub total: i128,
    /// No tour is shorter. It is infinite if there is no tour.
    pub bound: f64,
    /// The bound, raised to the next length that a tour can have.
    pub rounded_up: f64,
}

pub struct Pricer<'a> {
    graph: &'a Graph,
    grid: Grid,
    is_ray: bool,
    memberships: Memberships<'a>,
    node_duals: &'a [i64],
    /// For the cuts, and then the branches.
    row_duals: Vec<i64>,
    /// By node, its dual plus the positive duals of the sets that hold it, each times its weight.
    reach: Vec<i64>,
    constant: i128,
}

impl<'a> Pricer<'a> {
    /// The inequalities must be valid on the graph's nodes.
    pub fn new(graph: &'a Graph, grid: Grid, duals: &'a Duals<i64>, branches: &'a [Branch]) -> Result<Self, Fault> {
        let nodes = graph.nodes();
        require!(duals.nodes.len() == nodes, "there are {} node duals for {nodes} nodes", duals.nodes.len());
        require!(duals.branches.len() <= branches.len(), "there are more duals than branches");
        let mut constant: i128 = duals.nodes.iter().map(|&dual| 2 * i128::from(dual)).sum();
        let mut rows = Vec::new();
        for (cut, dual) in &duals.cuts {
            require!(*dual >= 0, "a cut has a negative dual");
            constant += cut.right_hand_side() as i128 * i128::from(*dual);
            rows.push((&**cut, *dual));
        }
        for (branch, &dual) in branches.iter().zip(&duals.branches) {
            require!(dual >= 0 || branch.is_tight, "a branch's inequality has a negative dual");
            constant += if branch.is_tight { 2 } else { 4 } * i128::from(dual);
            rows.push((&*branch.set, dual));
        }

        let memberships = Memberships::new(nodes, rows.iter().map(|row| row.0));
        let mut reach = Vec::with_capacity(nodes);
        for (node, &own) in duals.nodes.iter().enumerate() {
            let (mut size, mut sum) = (i128::from(own).abs(), i128::from(own));
            for set in memberships.of(node) {
                let dual = i128::from(set.weight) * i128::from(rows[set.inequality].1);
                size += dual.abs();
                sum += dual.max(0);
            }
            require!(size < MOST_AT_NODE, "a dual is not a number of reasonable size");
            reach.push(sum as i64);
        }
        let row_duals = rows.iter().map(|row| row.1).collect();
        Ok(Self {
            graph,
            grid,
            is_ray: duals.is_ray,
            memberships,
            node_duals: &duals.nodes,
            row_duals,
            reach,
            constant,
        })
    }

    /// `None` if it was stopped.
    pub fn price(&self, scope: Scope, meter: Meter) -> Option<Priced> {
        Some(self.price_and_visit(scope, meter, |(), _, _, _| {})?.0)
    }

    /// Also calls `visit` with each negative reduced cost and its edge, required edges aside. Each task has a `T`.
    pub fn price_and_visit<T: Default + Send>(
        &self,
        scope: Scope,
        meter: Meter,
        visit: impl Fn(&mut T, i128, usize, usize) + Sync,
    ) -> Option<(Priced, Vec<T>)> {
        let parts = self.scan(scope, 0, meter, |(sum, part): &mut (Sum, T), cost, u, v| {
            sum.add(cost);
            visit(part, cost, u, v);
        })?;
        let mut total = Sum { units: self.constant, is_too_negative: false };
        for &required in self.graph.required() {
            total.add(self.cost(required).map_or(0, |cost| self.reduced_cost(required, cost).0));
        }
        for (sum, _) in &parts {
            total.units = total.units.saturating_add(sum.units);
            total.is_too_negative |= sum.is_too_negative;
        }
        let (bound, rounded_up) = match self.is_ray {
            _ if self.graph.lacks_required_edge() => (f64::INFINITY, f64::INFINITY),
            true if total.units > 0 => (f64::INFINITY, f64::INFINITY),
            false if !total.is_too_negative => (self.grid.length(total.units), self.rounded_up(total.units)),
            _ => (f64::NEG_INFINITY, f64::NEG_INFINITY),
        };
        Some((Priced { total: total.units, bound, rounded_up }, parts.into_iter().map(|(_, part)| part).collect()))
    }

    /// Calls `visit` with each edge, beside the required ones, that a tour shorter than `target` could use. `priced` is
    /// the result of `price` in this scope. `None` if it was stopped.
    pub fn scan_edges_left<T: Default + Send>(
        &self,
        scope: Scope,
        priced: &Priced,
        target: f64,
        meter: Meter,
        visit: impl Fn(&mut T, i128, usize, usize) + Sync,
    ) -> Option<Vec<T>> {
        if priced.rounded_up >= target {
            return Some(Vec::new());
        }
        // The least reduced cost that lifts the bound to the target, by bisection. No edge has the first `enough`, so
        // all are left if nothing less will do.
        let (mut too_little, mut enough) = (0, 2 * MOST_UNITS);
        while too_little + 1 < enough && priced.bound.is_finite() {
            let middle = (too_little + enough) / 2;
            if self.rounded_up(priced.total.saturating_add(middle)) >= target {
                enough = middle;
            } else {
                too_little = middle;
            }
        }
        self.scan(scope, enough, meter, visit)
    }

    fn rounded_up(&self, total: i128) -> f64 {
        if self.graph.problem().is_integral() { self.grid.whole_length(total) } else { self.grid.length(total) }
    }

    /// Calls `visit` with each reduced cost below `limit` and its edge, required edges aside. Each task has a `T`.
    fn scan<T: Default + Send>(
        &self,
        scope: Scope,
        limit: i128,
        meter: Meter,
        visit: impl Fn(&mut T, i128, usize, usize) + Sync,
    ) -> Option<Vec<T>> {
        let look_at = |part: &mut T, u: usize, v: usize, most_taken: i64| {
            let Some(cost) = self.cost([u, v]).filter(|cost| cost - i128::from(most_taken) < limit) else {
                return STEPS_PER_LENGTH;
            };
            let (reduced, steps) = self.reduced_cost([u, v], cost);
            if reduced < limit && !self.graph.is_required(edge(u, v)) {
                visit(part, reduced, u, v);
            }
            STEPS_PER_LENGTH + steps
        };
        let edges = match (scope, self.graph.listed_edges()) {
            (Scope::Listed(edges), _) | (_, Some(edges)) => edges,
            (Scope::All { order }, None) => {
                let reach = Reach { of_nodes: &self.reach, memberships: &self.memberships, row_duals: &self.row_duals };
                let embedding = if self.is_ray { None } else { self.graph.embedding() };
                return PairSearch::new(reach, embedding, self.grid.unit(), limit).run(order, meter, look_at);
            }
        };
        let task = |edges: &[Edge]| {
            let mut part = T::default();
            let steps = edges.iter().map(|&[u, v]| look_at(&mut part, u, v, self.reach[u] + self.reach[v]));
            let steps = steps.fold(0, usize::saturating_add);
            (!meter(steps)).then_some(part)
        };
        edges.par_chunks(EDGES_PER_TASK).map(task).collect()
    }

    /// In units, or `None` for a missing edge.
    #[inline]
    fn cost(&self, [u, v]: Edge) -> Option<i128> {
        let length = self.graph.length(u, v);
        if length == f64::INFINITY {
            None
        } else if self.is_ray {
            Some(0)
        } else {
            Some(self.grid.floor(length).unwrap_or(TOO_NEGATIVE))
        }
    }

    /// With the steps that it took.
    fn reduced_cost(&self, [u, v]: Edge, cost: i128) -> (i128, usize) {
        let mut taken = self.node_duals[u] + self.node_duals[v];
        let take = |row: usize, times: i32| taken += i64::from(times) * self.row_duals[row];
        let steps = self.memberships.for_each_coefficient(u, v, take);
        (cost - i128::from(taken), steps)
    }
}

/// Of reduced costs.
#[derive(Default)]
struct Sum {
    units: i128,
    /// Whether the sum says nothing, since a length was too far below zero.
    is_too_negative: bool,
}

impl Sum {
    fn add(&mut self, cost: i128) {
        self.units = self.units.saturating_add(cost);
        self.is_too_negative |= cost < TOO_NEGATIVE / 2 || self.units < i128::MIN / 2;
    }
}
