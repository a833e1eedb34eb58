//! Cuts with dominoes in the shrunk graph: by the planar search, and where that is not exact by elimination too.
//!
//! The two feed each other. Elimination goes first, and some planarisations keep the edges of its best cut. Then it
//! goes again, with the dominoes of all cuts so far, and starts from the best of those.

use crate::driver::attempt::{Attempt, SearchInput};
use crate::driver::candidate::{Candidate, choose, with_tightened};
use crate::driver::effort::Effort;
use crate::driver::report::Stopwatch;
use crate::elimination::Elimination;
use crate::s2_letchford::cycles::Cycle;
use crate::s3_shrinking::planarise::{Choice, Preference, edges_to_set_aside};
use crate::tolerance::ONE;
use crate::{Cut, Method, Stage};
use domino_jobs::parallel::{Pieces, map_with_scratch};
use domino_model::row::Row;
use std::sync::atomic::{AtomicUsize, Ordering};

/// So many cuts of the first round are tightened, for the dominoes that this makes.
const FIRST_CUTS: usize = 100;
/// The violation below which the search persists, and the slack of the cuts that it then starts from.
const WEAK: f64 = 0.2;
const REACH: f64 = 0.2;
/// The cuts that the first rounds miss mostly need a rare domino, so a further round contracts so many times as often.
const MORE_CONTRACTIONS: usize = 5;

/// Also returns whether a planar graph was searched completely.
pub(crate) fn search(input: &mut SearchInput, effort: &Effort, stopwatch: &mut Stopwatch) -> (Vec<Candidate>, bool) {
    if input.dual.is_some() {
        return planar_search(input, input.count_attempts(effort), stopwatch);
    }
    let FirstRound { effort, mut elimination, mut candidates } = FirstRound::run(input, effort, stopwatch);
    if input.first_aside.is_some() {
        candidates.extend(planar_search(input, input.count_attempts(&effort), stopwatch).0);
    }
    if let Some(elimination) = elimination.as_mut().filter(|_| effort.bases[1] > 0 && !input.monitor.should_stop()) {
        input.monitor.progress(Stage::Elimination, 0.7);
        candidates = choose(candidates, 0.0, usize::MAX, input.graph);
        elimination.learn_from(&candidates.iter().map(|candidate| &candidate.cut).collect::<Vec<&Cut>>());
        candidates.extend(eliminate(elimination, effort.bases[1], input.wanted, input, stopwatch));
        if input.first_aside.is_none() {
            candidates = persist(elimination, candidates, &effort, input, stopwatch);
        }
    }
    (candidates, false)
}

/// Where few cuts are violated, few anchors lead to the best. So cuts that are nearly violated serve too.
fn persist(
    elimination: &mut Elimination,
    mut candidates: Vec<Candidate>,
    effort: &Effort,
    input: &SearchInput,
    stopwatch: &mut Stopwatch,
) -> Vec<Candidate> {
    elimination.reach = REACH;
    let least = 1.0 - f64::from(input.limit) / f64::from(ONE);
    for enough in [WEAK, least].into_iter().flat_map(|enough| vec![enough; effort.further_rounds]) {
        if input.monitor.should_stop() || candidates.iter().any(|candidate| candidate.violation >= enough) {
            break;
        }
        elimination.contract(MORE_CONTRACTIONS * effort.contractions);
        let found = eliminate(elimination, effort.bases[1], FIRST_CUTS, input, stopwatch);
        candidates.extend(with_tightened(found, input.graph, input.monitor));
        candidates = choose(candidates, -elimination.reach, usize::MAX, input.graph);
        elimination.learn_from(&candidates.iter().map(|candidate| &candidate.cut).collect::<Vec<&Cut>>());
    }
    candidates
}

/// All that goes before the planar search on a graph that is not planar.
pub(crate) struct FirstRound<'a> {
    /// As it suits the graph.
    pub effort: Effort,
    pub elimination: Option<Elimination<'a>>,
    /// Tightened, and the best first.
    pub candidates: Vec<Candidate>,
}

impl<'a> FirstRound<'a> {
    /// Gives the input its first planarisation, unless the graph is too far from planar.
    pub fn run(input: &mut SearchInput<'a>, effort: &Effort, stopwatch: &mut Stopwatch) -> Self {
        let (graph, monitor, mut rng) = (input.graph, input.monitor, fastrand::Rng::with_seed(input.seed));
        monitor.progress(Stage::Planarise, 0.06);
        let preference =
            Preference { budget: effort.planarising_budget(graph), ..Preference::new(Choice::Lightest, 0.0) };
        input.first_aside = edges_to_set_aside(graph, preference, &mut rng, &|| monitor.should_stop());
        stopwatch.finish(Stage::Planarise, 0, 0);
        let effort = if input.first_aside.is_some() { effort.beside_planar_search(graph) } else { *effort };
        if effort.contractions == 0 {
            return Self { effort, elimination: None, candidates: Vec::new() };
        }
        monitor.progress(Stage::Contraction, 0.07);
        let mut elimination = Elimination::new(graph, f64::from(input.limit) / f64::from(ONE), input.seed, monitor);
        elimination.contract(effort.contractions);
        stopwatch.finish(Stage::Contraction, graph.nodes, elimination.dominoes());
        let mut candidates = Vec::new();
        if effort.bases[0] > 0 {
            let found = eliminate(&mut elimination, effort.bases[0], FIRST_CUTS, input, stopwatch);
            candidates = choose(with_tightened(found, graph, monitor), 0.0, usize::MAX, graph);
            stopwatch.finish(Stage::Elimination, elimination.dominoes(), candidates.len());
            input.kept = candidates.first().map(|best| best.edges.clone()).unwrap_or_default();
        }
        Self { effort, elimination: Some(elimination), candidates }
    }
}

fn eliminate(
    elimination: &mut Elimination,
    bases: usize,
    wanted: usize,
    input: &SearchInput,
    stopwatch: &mut Stopwatch,
) -> Vec<Candidate> {
    let (cuts, count) = elimination.cuts(bases, wanted);
    let measured = |row: &mut Row, cut: Cut| Candidate::new(cut, Method::Elimination, row);
    let candidates = map_with_scratch(cuts, Pieces::Few, || Row::new(input.graph), measured);
    stopwatch.finish(Stage::Elimination, elimination.dominoes(), count);
    candidates
}

/// The cuts of all attempts, and whether the first attempt searched its planar graph completely.
fn planar_search(input: &SearchInput, attempts: usize, stopwatch: &mut Stopwatch) -> (Vec<Candidate>, bool) {
    input.monitor.progress(Stage::Dominoes, 0.1);
    let finished = AtomicUsize::new(0);
    let digest = |attempt: Attempt| {
        let cut_of = attempt.cut_maker();
        let measured = |row: &mut Row, cycle: &Cycle| {
            let method = if cycle.from_random_walk { Method::RandomWalk } else { Method::OddCycle };
            Candidate::new(cut_of(cycle), method, row)
        };
        let candidates =
            map_with_scratch(attempt.cycles.iter().collect(), Pieces::Few, || Row::new(input.graph), measured);
        let done = (finished.fetch_add(1, Ordering::Relaxed) + 1) as f64 / attempts as f64;
        input.monitor.progress(Stage::OddCycles, 0.1 + 0.6 * done);
        (candidates, attempt.complete, attempt.reports.clone())
    };
    let results: Vec<_> = input.attempts(attempts, digest).collect();
    stopwatch.finish_parallel(&results.iter().map(|result| &result.2[..]).collect::<Vec<_>>());
    let complete = results.first().is_some_and(|result| result.1);
    (results.into_iter().flat_map(|result| result.0).collect(), complete)
}
