//! The stages, put together.

use crate::driver::attempt::SearchInput;
use crate::driver::candidate::{Candidate, WANDER_GIVEN, choose, finish, polish, with_tightened};
use crate::driver::effort::Effort;
use crate::driver::report::Stopwatch;
use crate::driver::search::search;
use crate::s2_letchford::dual::Dual;
use crate::s2_letchford::girth::has_no_light_cut;
use crate::s2_letchford::small;
use crate::s3_shrinking::contraction::Contraction;
use crate::s3_shrinking::repair::Repair;
use crate::s3_shrinking::{shrink, subtour};
use crate::s4_tightening::Tightener;
use crate::tolerance::{ROUNDING, UNIT, to_weight};
use crate::{Cut, Error, Inexact, Method, Monitor, Options, Point, ScoredCut, Separation, Stage};
use domino_jobs::parallel::{Pieces, map_with_scratch};
use domino_model::canonical::complement;
use domino_model::row::Row;
use std::sync::Arc;

/// Finds subtour and domino-parity inequalities that the point violates.
///
/// Work is spread over the current rayon pool; run it inside `ThreadPool::install` to choose the threads.
pub fn separate(point: &Point, options: &Options, monitor: &dyn Monitor) -> Separation {
    separate_with(point, options, &Effort::of(options), monitor)
}

/// With another effort than the options would give.
pub fn separate_with(point: &Point, options: &Options, effort: &Effort, monitor: &dyn Monitor) -> Separation {
    let mut stopwatch = Stopwatch::new(monitor);
    let prepared = Prepared::new(point, options, monitor, &mut stopwatch);
    let graph = &prepared.shrunk.graph;
    let mut input = prepared.input(options, effort, monitor);
    let (mut candidates, complete) = search(&mut input, effort, &mut stopwatch);
    let mut inexact = match complete {
        _ if prepared.needs_repair || !prepared.connected => Some(Inexact::SubtourViolated),
        _ if !prepared.planar => Some(Inexact::NotPlanar),
        false => Some(Inexact::SearchLimit),
        true => None,
    };
    let is_small = graph.nodes <= effort.most_nodes_enumerated && small::can_search(graph);
    if is_small && matches!(inexact, Some(Inexact::NotPlanar | Inexact::SearchLimit)) {
        // Only a cut that beats the best so far is looked for, which ends most searches at once.
        let known = candidates.iter().map(|candidate| candidate.violation).fold(0.0, f64::max);
        let limit = input.limit.min(to_weight((1.0 - known - UNIT).max(0.0)));
        let best = small::best_cut(graph, limit, &|| monitor.should_stop());
        inexact = best.is_err().then_some(Inexact::SearchLimit);
        let found = best.ok().flatten().map(|cut| Candidate::new(cut, Method::Enumeration, &mut Row::new(graph)));
        candidates.extend(found);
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
        polish(cut, candidate.method, wander, tightener)
    };
    let polished = map_with_scratch(chosen, Pieces::Few, || Tightener::new(point.support()), lifted);
    let (cuts, methods) = finish(polished, threshold, options.max_cuts);
    let random_walk_cuts = methods.iter().filter(|&&method| method == Method::RandomWalk).count();
    stopwatch.finish(Stage::Tighten, point.nodes(), point.edges().len());
    Separation { cuts, planar: prepared.planar, inexact, stages: stopwatch.reports, random_walk_cuts, methods }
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
        Ok((tightener.row.load(&cut).violation >= threshold).then(|| polish(cut, Method::OddCycle, None, tightener)))
    };
    let polished = map_with_scratch(cuts.iter().collect(), Pieces::Few, || Tightener::new(point.support()), tightened);
    let polished = polished.into_iter().filter_map(Result::transpose).collect::<Result<_, Error>>()?;
    Ok(finish(polished, threshold, options.max_cuts).0)
}

/// Finds violated subtour constraints only, the most violated first.
pub fn separate_subtours(point: &Point, options: &Options) -> Vec<ScoredCut> {
    let prepared = Prepared::new(point, options, &(), &mut Stopwatch::new(&()));
    let lifted = |tightener: &mut Tightener, candidate: Candidate| {
        polish(candidate.cut.map_sets(|set| prepared.shrunk.lift(set)), candidate.method, None, tightener)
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

    pub fn input<'a>(&'a self, options: &Options, effort: &Effort, monitor: &'a dyn Monitor) -> SearchInput<'a> {
        let least_wanted = if self.planar && !self.needs_repair { 1 } else { effort.fewest_candidates };
        let mut rng = fastrand::Rng::with_seed(!options.seed);
        SearchInput {
            graph: &self.shrunk.graph,
            dual: self.dual.as_ref(),
            repair: self
                .needs_repair
                .then(|| Repair::new(&self.shrunk.graph, self.subtours.clone(), effort.repair_rounds, &mut rng)),
            limit: to_weight((1.0 + UNIT - options.threshold()).clamp(0.0, 1.0 - UNIT)).max(1),
            heaviest_domino: to_weight(effort.heaviest_domino),
            wanted: options.max_cuts.max(least_wanted),
            first_aside: None,
            kept: Vec::new(),
            seed: options.seed,
            monitor,
        }
    }

    fn subtour_candidates(&self, options: &Options) -> Vec<Candidate> {
        let graph = &self.shrunk.graph;
        let mut row = Row::new(graph);
        let smaller_side =
            |set: &Vec<usize>| if 2 * set.len() > graph.nodes { complement(set, graph.nodes) } else { set.clone() };
        let cuts = self.subtours.iter().map(|set| Cut { handle: smaller_side(set), dominoes: Vec::new() });
        choose(
            cuts.map(|cut| Candidate::new(cut, Method::MinimumCut, &mut row)).collect(),
            0.0,
            options.max_cuts,
            graph,
        )
    }
}
