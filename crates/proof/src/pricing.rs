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

use crate::grid::MOST_UNITS;
use crate::verdict::require;
use crate::{Edge, Fault, Graph, Grid, Inequality, Memberships, ShouldStop, edge};
use rayon::prelude::*;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The duals at one node add up to less than this, so that no sum over the two ends of an edge overflows.
const MOST_AT_NODE: i128 = 1 << 60;
const EDGES_PER_TASK: usize = 2048;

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

impl Duals<f64> {
    /// The finest grid that holds these duals, and lengths of the size `typical`.
    pub fn finest_grid(&self, branches: &[Branch], typical: f64) -> Result<Grid, Fault> {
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
        Ok(Grid::for_size(sizes.into_iter().fold(typical, f64::max)))
    }

    /// The rounded duals are a dual solution in their own right.
    pub fn rounded(&self, grid: Grid) -> Duals<i64> {
        let round = |duals: &[f64]| duals.iter().map(|&dual| grid.nearest(dual)).collect();
        let cuts = self.cuts.iter().map(|(cut, dual)| (cut.clone(), grid.nearest(*dual)));
        Duals {
            is_ray: self.is_ray,
            nodes: round(&self.nodes),
            cuts: cuts.filter(|(_, dual)| *dual != 0).collect(),
            branches: round(&self.branches),
        }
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
    /// Some of the most negative reduced costs at each node, with their edges.
    pub negative: Vec<(f64, Edge)>,
}

pub struct Pricer<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) grid: Grid,
    pub(crate) is_ray: bool,
    pub(crate) memberships: Memberships<'a>,
    node_duals: &'a [i64],
    /// For the cuts, and then the branches.
    pub(crate) row_duals: Vec<i64>,
    /// By node, its dual plus the positive duals of the sets that hold it, each times its weight.
    pub(crate) reach: Vec<i64>,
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
            for set in memberships.of(node).iter().map(|&index| memberships.set(index)) {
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
    pub fn price(&self, scope: Scope, should_stop: ShouldStop) -> Option<Priced> {
        let parts = self.scan(scope, 0, should_stop, Tally::default, Tally::add)?;
        let mut total = self.constant;
        let mut negative = Vec::new();
        let mut is_too_negative = false;
        for mut part in parts {
            part.trim();
            total += part.sum;
            is_too_negative |= part.is_too_negative;
            negative.extend(part.kept.into_iter().map(|(cost, u, v)| (self.grid.length(cost), edge(u, v))));
        }

        let mut lacks_required_edge = false;
        for &required in self.graph.required() {
            match self.cost(required) {
                Some(cost) => total += self.reduced_cost(required, cost),
                None => lacks_required_edge = true,
            }
            is_too_negative |= self.cost(required).is_some_and(|cost| cost < -MOST_UNITS);
        }
        let bound = match self.is_ray {
            _ if lacks_required_edge => f64::INFINITY,
            true if total > 0 => f64::INFINITY,
            false if !is_too_negative => self.grid.length(total),
            _ => f64::NEG_INFINITY,
        };
        Some(Priced { total, bound, negative })
    }

    /// The edges, beside the required ones, that a tour shorter than `target` could use, rising. `priced` is the result
    /// of `price` in this scope. `None` if it was stopped, or if there are more than `most`.
    pub fn edges_left(
        &self,
        scope: Scope,
        priced: &Priced,
        target: f64,
        most: usize,
        should_stop: ShouldStop,
    ) -> Option<Vec<Edge>> {
        if self.is_ray || priced.bound == f64::NEG_INFINITY {
            return None;
        }
        // The least reduced cost that lifts the bound to the target, by bisection. If none does, all edges are left.
        let (mut too_little, mut enough) = (-1, 2 * MOST_UNITS);
        while too_little + 1 < enough {
            let middle = (too_little + enough) / 2;
            if self.graph.rounded_up(self.grid.length(priced.total + middle)) >= target {
                enough = middle;
            } else {
                too_little = middle;
            }
        }
        if enough == 0 {
            return Some(Vec::new());
        }
        let count = AtomicUsize::new(0);
        let keep = |edges: &mut Vec<Edge>, _, u, v| {
            count.fetch_add(1, Ordering::Relaxed);
            edges.push(edge(u, v));
        };
        let is_over = || count.load(Ordering::Relaxed) > most || should_stop();
        let mut edges = self.scan(scope, enough, &is_over, Vec::new, keep)?.concat();
        edges.sort_unstable();
        (edges.len() <= most).then_some(edges)
    }

    /// Calls `visit` with each reduced cost below `limit` and its edge, required edges aside. Each task has a `T`.
    fn scan<T: Send>(
        &self,
        scope: Scope,
        limit: i128,
        should_stop: ShouldStop,
        new: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, i128, usize, usize) + Sync,
    ) -> Option<Vec<T>> {
        let look_at = |part: &mut T, u: usize, v: usize, most_taken: i64| {
            let Some(cost) = self.cost([u, v]) else { return };
            if cost - i128::from(most_taken) < limit {
                let reduced = self.reduced_cost([u, v], cost);
                if reduced < limit && !self.graph.is_required(edge(u, v)) {
                    visit(part, reduced, u, v);
                }
            }
        };
        let edges = match (scope, self.graph.listed_edges()) {
            (Scope::Listed(edges), _) | (_, Some(edges)) => edges,
            (Scope::All { order }, None) => return self.scan_pairs(order, limit, should_stop, new, look_at),
        };
        let task = |edges: &[Edge]| {
            let mut part = new();
            for &[u, v] in edges {
                look_at(&mut part, u, v, self.reach[u] + self.reach[v]);
            }
            (!should_stop()).then_some(part)
        };
        edges.par_chunks(EDGES_PER_TASK).map(task).collect()
    }

    /// In units, or `None` for a missing edge. A length too far below zero for the grid is twice the limit.
    #[inline]
    fn cost(&self, [u, v]: Edge) -> Option<i128> {
        let length = self.graph.length(u, v);
        if length == f64::INFINITY {
            None
        } else if self.is_ray {
            Some(0)
        } else {
            Some(self.grid.floor(length).unwrap_or(-2 * MOST_UNITS))
        }
    }

    fn reduced_cost(&self, [u, v]: Edge, cost: i128) -> i128 {
        let mut taken = self.node_duals[u] + self.node_duals[v];
        self.memberships.for_each_coefficient(u, v, |row, times| taken += i64::from(times) * self.row_duals[row]);
        cost - i128::from(taken)
    }
}

/// The negative reduced costs that one task has seen.
#[derive(Default)]
struct Tally {
    sum: i128,
    is_too_negative: bool,
    kept: Vec<(i128, usize, usize)>,
    /// Where the edges of the last node begin.
    last_start: usize,
}

impl Tally {
    const KEPT_PER_NODE: usize = 6;

    fn add(&mut self, cost: i128, u: usize, v: usize) {
        if self.kept.last().is_some_and(|last| last.1 != u) {
            self.trim();
        }
        self.sum += cost;
        self.is_too_negative |= cost < -MOST_UNITS;
        self.kept.push((cost, u, v));
    }

    fn trim(&mut self) {
        self.kept[self.last_start..].sort_unstable();
        self.kept.truncate(self.last_start + Self::KEPT_PER_NODE);
        self.last_start = self.kept.len();
    }
}
