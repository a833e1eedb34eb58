//! Strong branching: many candidate sets get a few pivots on each side, and the best of them get more.
//!
//! An edge is the set of its two ends: a tour crosses its boundary twice if it uses the edge, and else four times.

use crate::cuts::{Layout, Merged};
use crate::relaxation::Relaxation;
use domino_model::{Edge, Graph};
use domino_proof::{Inequality, Memberships};
use domino_separator::{Cut, Monitor, Point};
use std::collections::HashSet;
use std::sync::Arc;

/// A set whose boundary weighs this near to 2 or 4 would leave one side as it is.
const LEAST_CHANGE: f64 = 1e-5;
/// How far from 3 the boundary of a larger set may be.
const WIDEST_OFFSET: f64 = 0.7;

struct Plan {
    edges: usize,
    sets: usize,
    /// How many candidates are tried, and with how many pivots on each side.
    stages: &'static [(usize, usize)],
}

const QUICK: Plan = Plan { edges: 5, sets: 7, stages: &[(12, 10), (3, 30)] };
const THOROUGH: Plan = Plan { edges: 24, sets: 40, stages: &[(64, 12), (12, 60), (3, 300)] };

impl Plan {
    fn pivots(&self) -> usize {
        self.stages.iter().map(|(count, pivots)| 2 * count * pivots).sum()
    }
}

pub(super) struct Choice {
    pub set: Arc<Inequality>,
    /// For the tight side, and the other.
    pub estimates: [f64; 2],
    pub work: usize,
}

/// A better choice pays only where subproblems are dear, so it may take a third of the `work` that this one has had.
/// `None` if the point has no fractional edge.
pub(super) fn choose(
    relaxation: &mut Relaxation,
    point: &Point,
    layout: &Layout,
    cutoff: f64,
    work: usize,
    monitor: &dyn Monitor,
) -> Option<Choice> {
    let plan = if 3 * relaxation.work_of(THOROUGH.pivots()) <= work { THOROUGH } else { QUICK };
    let mut sets = edge_candidates(relaxation.graph(), point, layout, plan.edges);
    sets.extend(set_candidates(relaxation, point, plan.sets));
    let value = relaxation.value();
    let mut prober = relaxation.prober(&sets, &|| monitor.should_stop());

    let mut ranked: Vec<(usize, [f64; 2])> = (0..sets.len()).map(|set| (set, [value; 2])).collect();
    let mut work = 0;
    for &(count, pivots) in plan.stages {
        ranked.truncate(count);
        let tried: Vec<usize> = ranked.iter().map(|&(set, _)| set).collect();
        let (estimates, stage_work) = prober.probe(&tried, pivots, cutoff, monitor);
        work += stage_work;
        ranked = tried.into_iter().zip(estimates).collect();
        ranked.sort_by(|a, b| score(b.1, value).total_cmp(&score(a.1, value)));
        if ranked.first().is_some_and(|best| best.1.iter().all(|&estimate| estimate >= cutoff)) {
            break;
        }
    }
    let &(best, estimates) = ranked.first()?;
    Some(Choice { set: sets[best].clone(), estimates, work })
}

/// The product of the two rises, since the tree is small only if both sides gain.
fn score(estimates: [f64; 2], value: f64) -> f64 {
    /// So much of the larger rise is added to the smaller, to tell apart sets with one side that does not rise.
    const TIE_BREAK: f64 = 1e-6;
    let [a, b] = estimates.map(|estimate| (estimate - value).max(0.0));
    // Without a tour, an infeasible side rises without end.
    let higher = a.max(b).min(f64::MAX);
    (a.min(b) + TIE_BREAK * higher).sqrt() * higher.sqrt()
}

fn subtour(mut handle: Vec<usize>) -> Inequality {
    handle.sort_unstable();
    Inequality::Parity(Cut { handle, dominoes: Vec::new() })
}

/// Where there are twins, the ways between their places come first.
fn edge_candidates(graph: &Graph, point: &Point, layout: &Layout, count: usize) -> Vec<Arc<Inequality>> {
    let mut sets = Vec::new();
    if let Some(merged) = Merged::new(point, layout) {
        let length = |u: usize, v: usize| graph.length(merged.members(u)[0], merged.members(v)[0]);
        sets.extend(ranked_edges(&merged.point, length).iter().map(|ends| merged.expanded(ends)));
    }
    if sets.is_empty() {
        sets.extend(ranked_edges(point, |u, v| graph.length(u, v)).into_iter().map(Vec::from));
    }
    sets.into_iter().take(count).map(|set| Arc::new(subtour(set))).collect()
}

/// Values near a half, and among those the long edges, which the LP finds hardest to replace.
fn ranked_edges(point: &Point, length: impl Fn(usize, usize) -> f64) -> Vec<Edge> {
    let change = |x: f64| x.min(1.0 - x);
    let mut edges: Vec<_> = point.edges().iter().filter(|edge| change(edge.x) > LEAST_CHANGE).collect();
    let shortest = edges.iter().map(|edge| length(edge.u, edge.v)).fold(0.0, f64::min);
    let merit = |edge: &domino_separator::Edge| change(edge.x).powi(2) * (length(edge.u, edge.v) - shortest).sqrt();
    edges.sort_by(|a, b| merit(b).total_cmp(&merit(a)).then(change(b.x).total_cmp(&change(a.x))));
    edges.iter().map(|edge| [edge.u, edge.v]).collect()
}

/// The sets of the cuts that bind, where the boundary weighs about 3.
fn set_candidates(relaxation: &Relaxation, point: &Point, count: usize) -> Vec<Arc<Inequality>> {
    let mut sets = Vec::new();
    for (cut, _) in relaxation.cuts().filter(|(_, dual)| *dual > 0.0) {
        cut.for_each_set(|nodes, _| sets.push(subtour(nodes.to_vec())));
        if let Inequality::Parity(cut) = &**cut {
            sets.extend(cut.dominoes.iter().map(|domino| subtour([&domino.a[..], &domino.b].concat())));
        }
    }
    sets.retain(|set| (3..point.nodes().saturating_sub(2)).contains(&set.size()));

    // The weight of each boundary, and a number that tells different boundaries apart.
    let mut boundaries = vec![(0.0, 0_u64); sets.len()];
    let memberships = Memberships::new(point.nodes(), &sets);
    for (index, edge) in point.edges().iter().enumerate() {
        let mark = if edge.x < 1.0 - LEAST_CHANGE { fastrand::Rng::with_seed(index as u64).u64(..) } else { 0 };
        memberships.for_each_coefficient(edge.u, edge.v, |set, _| {
            boundaries[set].0 += edge.x;
            boundaries[set].1 ^= mark;
        });
    }
    let offset = |weight: f64| (weight - 3.0).abs();
    let mut ranked: Vec<_> =
        boundaries.into_iter().zip(sets).filter(|((weight, _), _)| offset(*weight) < WIDEST_OFFSET).collect();
    ranked.sort_by(|a, b| offset(a.0.0).total_cmp(&offset(b.0.0)));
    let mut seen = HashSet::new();
    ranked.retain(|((_, mark), _)| seen.insert(*mark));
    ranked.into_iter().take(count).map(|(_, set)| Arc::new(set)).collect()
}
