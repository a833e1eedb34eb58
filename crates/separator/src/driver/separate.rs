//! The stages, put together.

use crate::driver::attempt::{Attempt, SearchInput};
use crate::driver::candidate::{Candidate, choose, finish, polish};
use crate::driver::report::Stopwatch;
use crate::s2_letchford::cycles::Cycle;
use crate::s2_letchford::dual::Dual;
use crate::s2_letchford::girth::has_no_light_cut;
use crate::s2_letchford::small;
use crate::s3_shrinking::contraction::Contraction;
use crate::s3_shrinking::repair::Repair;
use crate::s3_shrinking::{shrink, subtour};
use crate::s4_tightening::Tightener;
use crate::tolerance::{ROUNDING, UNIT, to_weight};
use crate::{Cut, Error, Inexact, Monitor, Options, Point, ScoredCut, Separation, Stage};
use domino_jobs::parallel::{Pieces, map_with_scratch};
use domino_model::canonical::complement;
use domino_model::row::Row;
use domino_model::support::Graph;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Zero-valued moves for each domino and phase: on new cuts in the shrunk graph, and on cuts from another point.
pub(crate) const WANDER_NEW: usize = 1;
pub(crate) const WANDER_GIVEN: usize = 4;
/// Planarisations come in pairs, to suit two threads: as many pairs as the shrunk graph fits into so many nodes.
const NODES_FOR_ATTEMPTS: usize = 7000;
const FEWEST_PAIRS: usize = 3;
const MOST_PAIRS: usize = 8;
const FEWEST_HEURISTIC_CUTS: usize = 500;

/// Finds subtour and domino-parity inequalities that the point violates.
///
/// Work is spread over the current rayon pool; run it inside `ThreadPool::install` to choose the threads.
pub fn separate(point: &Point, options: &Options, monitor: &dyn Monitor) -> Separation {
    let mut stopwatch = Stopwatch::new(monitor);
    let prepared = Prepared::new(point, options, monitor, &mut stopwatch);
    let graph = &prepared.shrunk.graph;
    let input = prepared.input(options, monitor);
    let (mut candidates, complete) = search(&input, prepared.attempts(options), &mut stopwatch);
    let mut inexact = match complete {
        _ if prepared.needs_repair || !prepared.connected => Some(Inexact::SubtourViolated),
        _ if !prepared.planar => Some(Inexact::NotPlanar),
        false => Some(Inexact::SearchLimit),
        true => None,
    };
    if graph.nodes <= small::MOST_NODES && matches!(inexact, Some(Inexact::NotPlanar | Inexact::SearchLimit)) {
        let best = small::best_cut(graph, input.limit, &|| monitor.should_stop());
        inexact = best.is_err().then_some(Inexact::SearchLimit);
        candidates.extend(best.ok().flatten().map(|cut| Candidate::new(cut, false, &mut Row::new(graph))));
    }
    if inexact.is_some() && monitor.should_stop() {
        inexact = Some(Inexact::Stopped);
    }

    monitor.progress(Stage::Tighten, 0.8);
    let threshold = options.threshold();
    let chosen = choose(candidates, 0.0, input.wanted, graph);
    let mut chosen = choose(with_tightened(chosen, graph, monitor), threshold - UNIT, options.max_cuts, graph);
    if options.subtours {
        chosen.extend(prepared.subtour_candidates(options));
    }
    let lifted = |tightener: &mut Tightener, candidate: Candidate| {
        let cut = candidate.cut.map_sets(|set| prepared.shrunk.lift(set));
        let wander = (!cut.dominoes.is_empty() && !monitor.should_stop()).then_some(0);
        polish(cut, candidate.from_random_walk, wander, tightener)
    };
    let polished = map_with_scratch(chosen, Pieces::Few, || Tightener::new(point.support()), lifted);
    let (cuts, random_walk_cuts) = finish(polished, threshold, options.max_cuts);
    stopwatch.finish(Stage::Tighten, point.nodes(), point.edges().len());
    Separation { cuts, planar: prepared.planar, inexact, stages: stopwatch.reports, random_walk_cuts }
}

/// Adjusts the node sets of given cuts to a point, and returns the distinct ones that end up violated, most violated
/// first. Of the options, only `max_cuts` and `min_violation` apply.
///
/// # Errors
/// If a cut is not valid on the point's nodes.
pub fn tighten(point: &Point, cuts: &[Cut], options: &Options, monitor: &dyn Monitor) -> Result<Vec<ScoredCut>, Error> {
    let threshold = options.threshold();
    let tightened = |tightener: &mut Tightener, cut: &Cut| {
        cut.validate(point.nodes())?;
        let cut = if monitor.should_stop() { cut.clone() } else { tightener.tighten(cut.clone(), WANDER_GIVEN) };
        Ok((tightener.row.load(&cut).violation >= threshold).then(|| polish(cut, false, None, tightener)))
    };
    let polished = map_with_scratch(cuts.iter().collect(), Pieces::Few, || Tightener::new(point.support()), tightened);
    let polished = polished.into_iter().filter_map(Result::transpose).collect::<Result<_, Error>>()?;
    Ok(finish(polished, threshold, options.max_cuts).0)
}

/// Finds violated subtour constraints only, the most violated first.
pub fn separate_subtours(point: &Point, options: &Options) -> Vec<ScoredCut> {
    let prepared = Prepared::new(point, options, &(), &mut Stopwatch::new(&()));
    let lifted = |tightener: &mut Tightener, candidate: Candidate| {
        polish(candidate.cut.map_sets(|set| prepared.shrunk.lift(set)), false, None, tightener)
    };
    let polished =
        map_with_scratch(prepared.subtour_candidates(options), Pieces::Few, || Tightener::new(point.support()), lifted);
    finish(polished, options.threshold(), options.max_cuts).0
}

/// The shrunk graph, and what decides whether one exact search will do.
pub(crate) struct Prepared {
    pub shrunk: Contraction,
    pub planar: bool,
    dual: Option<Arc<Dual>>,
    subtours: Vec<Vec<usize>>,
    connected: bool,
    /// Whether a subtour constraint within a component is violated beyond rounding.
    needs_repair: bool,
}

impl Prepared {
    pub fn new(point: &Point, options: &Options, monitor: &dyn Monitor, stopwatch: &mut Stopwatch) -> Self {
        monitor.progress(Stage::Shrink, 0.0);
        let shrunk =
            if options.shrink { shrink::shrink_safely(point.support()) } else { shrink::support(point.support()) };
        let graph = &shrunk.graph;
        stopwatch.finish(Stage::Shrink, graph.nodes, graph.edges.len());

        monitor.progress(Stage::Subtours, 0.05);
        let lightest_allowed = 2.0 - options.threshold().min(ROUNDING);
        let dual = Dual::new(graph, &vec![false; graph.edges.len()]).map(Arc::new);
        let light = if dual.as_ref().is_some_and(|dual| has_no_light_cut(dual, lightest_allowed)) {
            Vec::new()
        } else {
            subtour::light_sets(graph, lightest_allowed, &mut fastrand::Rng::with_seed(options.seed))
        };
        let needs_repair = light.iter().any(|(weight, _)| *weight < 2.0 - ROUNDING);
        let mut subtours: Vec<Vec<usize>> = light.into_iter().map(|(_, set)| set).collect();
        let components = graph.components();
        if components.len() > 1 {
            // Two components are one constraint.
            let count = if components.len() == 2 { 1 } else { components.len() };
            subtours.extend((0..count).map(|component| components.of(component).to_vec()));
        }
        stopwatch.finish(Stage::Subtours, graph.nodes, graph.edges.len());
        Self { shrunk, planar: dual.is_some(), dual, subtours, connected: components.len() <= 1, needs_repair }
    }

    pub fn input<'a>(&'a self, options: &Options, monitor: &'a dyn Monitor) -> SearchInput<'a> {
        // A heuristic's best cut often comes from tightening a lesser one.
        let least_wanted = if self.planar && !self.needs_repair { 1 } else { FEWEST_HEURISTIC_CUTS };
        let mut rng = fastrand::Rng::with_seed(!options.seed);
        SearchInput {
            graph: &self.shrunk.graph,
            dual: self.dual.as_ref(),
            repair: self.needs_repair.then(|| Repair::new(&self.shrunk.graph, self.subtours.clone(), &mut rng)),
            limit: to_weight((1.0 + UNIT - options.threshold()).clamp(0.0, 1.0 - UNIT)).max(1),
            wanted: options.max_cuts.max(least_wanted),
            seed: options.seed,
            monitor,
        }
    }

    pub fn attempts(&self, options: &Options) -> usize {
        match options.attempts {
            _ if self.planar && !self.needs_repair => 1,
            Some(attempts) => attempts.max(1),
            None => 2 * (NODES_FOR_ATTEMPTS / self.shrunk.graph.nodes.max(1)).clamp(FEWEST_PAIRS, MOST_PAIRS),
        }
    }

    fn subtour_candidates(&self, options: &Options) -> Vec<Candidate> {
        let graph = &self.shrunk.graph;
        let mut row = Row::new(graph);
        let smaller_side =
            |set: &Vec<usize>| if 2 * set.len() > graph.nodes { complement(set, graph.nodes) } else { set.clone() };
        let cuts = self.subtours.iter().map(|set| Cut { handle: smaller_side(set), dominoes: Vec::new() });
        choose(cuts.map(|cut| Candidate::new(cut, false, &mut row)).collect(), 0.0, options.max_cuts, graph)
    }
}

/// The cuts of all attempts, and whether the first attempt searched its planar graph completely.
fn search(input: &SearchInput, attempts: usize, stopwatch: &mut Stopwatch) -> (Vec<Candidate>, bool) {
    input.monitor.progress(Stage::Dominoes, 0.1);
    let finished = AtomicUsize::new(0);
    let digest = |attempt: Attempt| {
        let cut_of = attempt.cut_maker();
        let measured = |row: &mut Row, cycle: &Cycle| Candidate::new(cut_of(cycle), cycle.from_random_walk, row);
        let candidates =
            map_with_scratch(attempt.cycles.iter().collect(), Pieces::Few, || Row::new(input.graph), measured);
        let done = (finished.fetch_add(1, Ordering::Relaxed) + 1) as f64 / attempts as f64;
        input.monitor.progress(Stage::OddCycles, 0.1 + 0.7 * done);
        (candidates, attempt.complete, attempt.reports.clone())
    };
    let results: Vec<_> = input.attempts(attempts, digest).collect();
    stopwatch.finish_parallel(&results.iter().map(|result| &result.2[..]).collect::<Vec<_>>());
    let complete = results.first().is_some_and(|result| result.1);
    (results.into_iter().flat_map(|result| result.0).collect(), complete)
}

/// Tightening takes many cuts to the same one, so the first to get there replaces its original and the others stay.
fn with_tightened(candidates: Vec<Candidate>, graph: &Graph, monitor: &dyn Monitor) -> Vec<Candidate> {
    let tightened = |tightener: &mut Tightener, old: Candidate| {
        let cut = if monitor.should_stop() { old.cut.clone() } else { tightener.tighten(old.cut.clone(), WANDER_NEW) };
        (Candidate::new(cut, old.from_random_walk, &mut tightener.row), old)
    };
    let mut seen = std::collections::HashSet::new();
    let pairs = map_with_scratch(candidates, Pieces::Few, || Tightener::new(graph), tightened);
    pairs.into_iter().map(|(new, old)| if seen.insert(new.fingerprint) { new } else { old }).collect()
}
