//! The sets that strong branching tries.
//!
//! An edge is the set of its two ends: a tour crosses its boundary twice if it uses the edge, and else four times.

use super::pseudocosts::{Pseudocosts, moves, score};
use crate::cuts::{Layout, Merged};
use crate::relaxation::Relaxation;
use domino_model::random::scatter;
use domino_model::{Edge, Graph};
use domino_proof::{Inequality, Memberships};
use domino_separator::{Cut, Point};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// A set whose boundary weighs this near to 2 or 4 would leave one side as it is.
const LEAST_CHANGE: f64 = 1e-5;
/// How far from 3 the boundary of a larger set may be.
const WIDEST_OFFSET: f64 = 0.7;

/// The most candidates of each kind.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    /// Those that gained most when they were tried before. The other two kinds share the places that they leave.
    pub known: usize,
    /// Those that have not been tried lately.
    pub edges: usize,
    pub sets: usize,
}

pub(super) struct Candidate {
    pub set: Arc<Inequality>,
    /// Of its boundary.
    pub weight: f64,
    /// The same for boundaries with the same fractional edges, which would split the point alike.
    mark: u64,
}

/// There are none only if the point has no fractional edge.
pub(super) fn candidates(
    relaxation: &Relaxation,
    point: &Point,
    layout: &Layout,
    pseudocosts: &Pseudocosts,
    counts: Counts,
) -> Vec<Candidate> {
    let mut seen = HashSet::new();
    let mut chosen = known_sets(pseudocosts, point);
    chosen.retain(|candidate| seen.insert(candidate.mark));
    chosen.truncate(counts.known);
    let spare = (counts.known - chosen.len()) / 2;
    for (sets, count) in
        [(edge_sets(relaxation.graph(), point, layout), counts.edges), (sets_of_cuts(relaxation, point), counts.sets)]
    {
        chosen.extend(sets.into_iter().filter(|candidate| seen.insert(candidate.mark)).take(count + spare));
    }
    chosen
}

fn weighed(sets: Vec<Arc<Inequality>>, point: &Point) -> Vec<Candidate> {
    let mut boundaries = vec![(0.0, 0_u64); sets.len()];
    let memberships = Memberships::new(point.nodes(), sets.iter().map(|set| &**set));
    for (index, edge) in point.edges().iter().enumerate() {
        let mark = if edge.x < 1.0 - LEAST_CHANGE { scatter(index as u32) } else { 0 };
        memberships.for_each_coefficient(edge.u, edge.v, |set, _| {
            boundaries[set].0 += edge.x;
            boundaries[set].1 ^= mark;
        });
    }
    sets.into_iter().zip(boundaries).map(|(set, (weight, mark))| Candidate { set, weight, mark }).collect()
}

/// Those that split this point, the most promising first.
fn known_sets(pseudocosts: &Pseudocosts, point: &Point) -> Vec<Candidate> {
    let trials = pseudocosts.trials();
    let sets = weighed(trials.iter().map(|trial| trial.set.clone()).collect(), point);
    let scored = trials.iter().zip(sets).filter_map(|(trial, set)| Some((score(trial.gains_at(set.weight)?), set)));
    best_first(scored.collect())
}

fn best_first(mut scored: Vec<(f64, Candidate)>) -> Vec<Candidate> {
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|(_, set)| set).collect()
}

fn subtour(mut handle: Vec<usize>) -> Arc<Inequality> {
    handle.sort_unstable();
    Arc::new(Inequality::Parity(Cut { handle, dominoes: Vec::new() }))
}

/// Where there are twins, the ways between their places come first.
fn edge_sets(graph: &Graph, point: &Point, layout: &Layout) -> Vec<Candidate> {
    let mut sets = Vec::new();
    if let Some(merged) = Merged::new(point, layout) {
        let length = |u: usize, v: usize| graph.length(merged.members(u)[0], merged.members(v)[0]);
        sets.extend(ranked_edges(&merged.point, length).iter().map(|ends| merged.expanded(ends)));
    }
    if sets.is_empty() {
        sets.extend(ranked_edges(point, |u, v| graph.length(u, v)).into_iter().map(Vec::from));
    }
    weighed(sets.into_iter().map(subtour).collect(), point)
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

/// The sets of the cuts that bind: first those whose boundary weighs about 3, and is shared by many of them.
fn sets_of_cuts(relaxation: &Relaxation, point: &Point) -> Vec<Candidate> {
    let mut sets = Vec::new();
    for (cut, _) in relaxation.cuts().filter(|(_, dual)| *dual > 0.0) {
        cut.for_each_set(|nodes, _| sets.push(subtour(nodes.to_vec())));
        if let Inequality::Parity(cut) = &**cut {
            sets.extend(cut.dominoes.iter().map(|domino| subtour([&domino.a[..], &domino.b].concat())));
        }
    }
    sets.retain(|set| (3..point.nodes().saturating_sub(2)).contains(&set.size()));
    let mut ranked = weighed(sets, point);
    ranked.retain(|set| (set.weight - 3.0).abs() < WIDEST_OFFSET);
    let mut uses: HashMap<u64, f64> = HashMap::new();
    for set in &ranked {
        *uses.entry(set.mark).or_default() += 1.0;
    }
    let with_merit = |set: Candidate| {
        let balance: f64 = moves(set.weight).iter().product();
        (uses[&set.mark] * balance * balance * balance, set)
    };
    best_first(ranked.into_iter().map(with_merit).collect())
}
