//! Cuts on their way to the result: measured, tightened, made distinct and chosen.

use crate::driver::variety::pick_varied;
use crate::s4_tightening::Tightener;
use crate::tolerance::{LEAST_VIOLATION, ROUNDING};
use crate::{Cut, Kind, Method, Monitor, ScoredCut};
use domino_jobs::parallel::{Pieces, map_with_scratch};
use domino_model::canonical::canonical;
use domino_model::row::Row;
use domino_model::support::Graph;
use std::cmp::Reverse;
use std::collections::HashSet;

/// Zero-valued moves for each domino and phase: on new cuts in the shrunk graph, and on cuts from another point.
pub(crate) const WANDER_NEW: usize = 1;
pub(crate) const WANDER_GIVEN: usize = 4;

#[derive(Clone)]
pub(crate) struct Candidate {
    pub cut: Cut,
    pub violation: f64,
    pub method: Method,
    pub fingerprint: u64,
    /// The edges with non-zero coefficients.
    pub edges: Vec<u32>,
}

impl Candidate {
    pub fn new(cut: Cut, method: Method, row: &mut Row) -> Self {
        let measure = row.load(&cut);
        let edges = row.edges.clone();
        Self { cut, violation: measure.violation, method, fingerprint: measure.fingerprint, edges }
    }

    /// Cuts whose violations differ by rounding alone go by size.
    fn rank(&self) -> (i64, usize) {
        ((-self.violation / LEAST_VIOLATION).round() as i64, self.edges.len())
    }
}

/// The distinct candidates that reach `threshold`, best first; at most `count`, chosen for variety.
pub(crate) fn choose(mut candidates: Vec<Candidate>, threshold: f64, count: usize, graph: &Graph) -> Vec<Candidate> {
    let mut seen = HashSet::new();
    // Sorting by origin first gives a method credit only for what no earlier one found.
    candidates.sort_by_key(|candidate| candidate.method);
    candidates.retain(|candidate| {
        // The components of a disconnected graph all have an empty row.
        candidate.violation >= threshold && (candidate.edges.is_empty() || seen.insert(candidate.fingerprint))
    });
    candidates.sort_by_cached_key(Candidate::rank);
    pick_varied(candidates, count, graph.edges.len(), |candidate| &candidate.edges)
}

/// Tightens a cut and puts it in canonical form.
pub(crate) fn polish(cut: Cut, method: Method, wander: Option<usize>, tightener: &mut Tightener) -> (Kind, Candidate) {
    let cut = match wander {
        Some(wander) => tightener.tighten(cut, wander),
        None => cut,
    };
    let (cut, kind) = canonical(cut, tightener.row.graph.nodes);
    (kind, Candidate::new(cut, method, &mut tightener.row))
}

/// The final list: distinct, most violated first, and at most `count` long. Also what found each.
///
/// The most violated subtour cut has a place, unless it is rounding noise and would take the only one. Beyond that,
/// subtour cuts get at most half of the places while cuts with dominoes want them.
pub(crate) fn finish(mut cuts: Vec<(Kind, Candidate)>, threshold: f64, count: usize) -> (Vec<ScoredCut>, Vec<Method>) {
    let mut seen = HashSet::new();
    /// Nine decimals drop the noise of summation, so that among equals the simplest cut comes first.
    const STEPS: f64 = 1e9;
    for (_, candidate) in &mut cuts {
        candidate.violation = (candidate.violation * STEPS).round() / STEPS;
    }
    cuts.sort_by_cached_key(|(kind, found)| (Reverse(found.violation.max(0.0).to_bits()), *kind, found.cut.size()));
    cuts.retain(|(kind, candidate)| {
        let component = if candidate.edges.is_empty() { candidate.cut.handle.first().copied() } else { None };
        candidate.violation >= threshold && seen.insert((candidate.fingerprint, component, *kind == Kind::Subtour))
    });
    let subtours = cuts.iter().filter(|(kind, _)| *kind == Kind::Subtour).count();
    let is_urgent = |(index, (kind, found)): (usize, &(Kind, Candidate))| {
        *kind == Kind::Subtour && (index == 0 || found.violation > ROUNDING)
    };
    let reserved = (count / 2).max(cuts.iter().enumerate().any(is_urgent).into());
    let for_subtours = count.saturating_sub(cuts.len() - subtours).max(reserved).min(subtours).min(count);
    let mut places = [count - for_subtours, for_subtours];
    cuts.retain(|(kind, _)| {
        let left = &mut places[usize::from(*kind == Kind::Subtour)];
        std::mem::replace(left, left.saturating_sub(1)) > 0
    });
    let methods = cuts.iter().map(|(_, candidate)| candidate.method).collect();
    let scored = |(kind, Candidate { cut, violation, .. })| ScoredCut::new(kind, violation, cut);
    (cuts.into_iter().map(scored).collect(), methods)
}

/// Tightening takes many cuts to the same one, so the first to get there replaces its original and the others stay.
pub(crate) fn with_tightened(candidates: Vec<Candidate>, graph: &Graph, monitor: &dyn Monitor) -> Vec<Candidate> {
    let tightened = |tightener: &mut Tightener, old: Candidate| {
        let cut = if monitor.should_stop() { old.cut.clone() } else { tightener.tighten(old.cut.clone(), WANDER_NEW) };
        (Candidate::new(cut, old.method, &mut tightener.row), old)
    };
    let mut seen = HashSet::new();
    let pairs = map_with_scratch(candidates, Pieces::Few, || Tightener::new(graph), tightened);
    pairs.into_iter().map(|(new, old)| if seen.insert(new.fingerprint) { new } else { old }).collect()
}
