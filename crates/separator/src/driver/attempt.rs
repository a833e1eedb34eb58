//! One pass from the shrunk graph to cuts: planarise, dual, dominoes, odd cycles.

use crate::driver::effort;
use crate::driver::report::Stopwatch;
use crate::driver::variety::pick_varied;
use crate::s2_letchford::cycles::{Cycle, ParityGraph, cut_maker, lightest_cycles, nearby_cycles, random_cycles};
use crate::s2_letchford::dominoes::{Effort, Theta, find_dominoes};
use crate::s2_letchford::dual::Dual;
use crate::s2_letchford::pairs::Pairs;
use crate::s2_letchford::reuse::{Searched, carry_over};
use crate::s3_shrinking::contraction::Contraction;
use crate::s3_shrinking::planarise::{Choice, Preference, edges_to_set_aside};
use crate::s3_shrinking::repair::Repair;
use crate::tolerance::{UNIT, Weight, to_weight};
use crate::{Cut, Monitor, Stage, StageReport};
use domino_jobs::parallel;
use domino_model::DisjointSets;
use domino_model::support::{Edge, Graph};
use fastrand::Rng;
use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

/// How a graph is made planar.
#[derive(Clone, Copy)]
struct Way {
    choice: Choice,
    noise: f64,
    /// The share of the chosen edges that is contracted; what then still breaks planarity is set aside.
    contracts: f64,
}

const WAYS: [Way; 4] = [
    Way { choice: Choice::Lightest, noise: 0.0, contracts: 0.0 },
    Way { choice: Choice::Decisive, noise: 0.3, contracts: 0.0 },
    Way { choice: Choice::Lightest, noise: 0.8, contracts: 0.0 },
    Way { choice: Choice::Lightest, noise: 0.5, contracts: 0.5 },
];

/// So many attempts hold their duals at once. Each batch begins with the first way, which contracts nothing.
const BATCH: usize = 8 * WAYS.len();

/// What all attempts on one point share.
pub(crate) struct SearchInput<'a> {
    pub graph: &'a Graph,
    /// The graph's dual, if it is planar.
    pub dual: Option<&'a Arc<Dual>>,
    /// For a graph that breaks subtour constraints.
    pub repair: Option<Repair>,
    /// One minus the least violation.
    pub limit: Weight,
    /// Below the limit, it makes the search a heuristic.
    pub heaviest_domino: Weight,
    /// How many cycles to keep. With 1, only a lightest is looked for.
    pub wanted: usize,
    /// The edges that the first attempt sets aside, if that is known.
    pub first_aside: Option<Vec<bool>>,
    /// The edges of a good cut from another method. Every other attempt keeps them, to search around that cut.
    pub kept: Vec<u32>,
    pub seed: u64,
    pub monitor: &'a dyn Monitor,
}

pub(crate) struct Attempt {
    pub contraction: Option<Contraction>,
    pub dual: Arc<Dual>,
    pub thetas: Arc<Vec<Theta>>,
    /// Lightest first.
    pub cycles: Vec<Cycle>,
    /// Whether the search for its own dominoes ran to the end.
    pub complete: bool,
    pub reports: Vec<StageReport>,
}

/// An attempt that has come as far as its dual.
struct Begun {
    contraction: Option<Contraction>,
    dual: Arc<Dual>,
    walk_seed: u64,
    reports: Vec<StageReport>,
}

impl SearchInput<'_> {
    pub fn count_attempts(&self, effort: &effort::Effort) -> usize {
        if self.dual.is_some() && self.repair.is_none() {
            1
        } else {
            effort.planarisations(self.graph, self.dual.is_some())
        }
    }

    /// What `digest` makes of each attempt, in order. Those that were asked to stop early may be missing.
    pub fn attempts<T: Send>(&self, count: usize, digest: impl Fn(Attempt) -> T + Sync) -> impl Iterator<Item = T> {
        let firsts = (0..count).step_by(BATCH).take_while(|&first| first == 0 || !self.monitor.should_stop());
        firsts.flat_map(move |first| match self.wanted {
            1 => self.begin(first).map(|begun| digest(self.best_alone(begun))).into_iter().collect(),
            _ => self.batch(first..count.min(first.saturating_add(BATCH)), &digest),
        })
    }

    /// Only the first dual is searched all over. It does not wait for the others, so that a stopped run has its cuts.
    fn batch<T: Send>(&self, numbers: Range<usize>, digest: &(impl Fn(Attempt) -> T + Sync)) -> Vec<T> {
        let finish_first = || {
            let attempt = self.finish(self.begin(numbers.start)?, None);
            Some((attempt.dual.clone(), attempt.thetas.clone(), digest(attempt)))
        };
        let begin_others = || parallel::map(numbers.clone().skip(1).collect(), |number| self.begin(number));
        let (Some((dual, thetas, first)), others) = rayon::join(finish_first, begin_others) else {
            return Vec::new();
        };
        let known = Searched { dual: &dual, thetas: &thetas };
        let finish = |begun: Option<Begun>| {
            let begun = begun.filter(|_| !self.monitor.should_stop())?;
            Some(digest(self.finish(begun, Some(known))))
        };
        std::iter::once(first).chain(parallel::map(others, finish).into_iter().flatten()).collect()
    }

    /// `None` if asked to stop before the graph was planar.
    fn begin(&self, number: usize) -> Option<Begun> {
        if number > 0 && self.monitor.should_stop() {
            return None;
        }
        let mut stopwatch = Stopwatch::new(self.monitor);
        let mut rng = Rng::with_seed(self.seed ^ domino_model::random::scatter(number as u32));
        let (contraction, dual) = self.planarise(number, WAYS[number % WAYS.len()], &mut rng)?;
        stopwatch.finish(Stage::Planarise, dual.plane.nodes, dual.plane.edges.len());
        Some(Begun { contraction, dual, walk_seed: rng.u64(..), reports: stopwatch.reports })
    }

    /// What lies far from the changes against a known dual is not searched again.
    fn finish(&self, begun: Begun, known: Option<Searched>) -> Attempt {
        let Begun { contraction, dual, walk_seed, reports } = begun;
        let mut stopwatch = Stopwatch::new(self.monitor);
        stopwatch.reports = reports;
        let domino_limit = self.limit.min(self.heaviest_domino);
        let (pairs, kept) = match known {
            Some(known) => carry_over(known, &dual, contraction.as_ref(), domino_limit),
            None => (Pairs::all(&dual.graph, domino_limit), Vec::new()),
        };
        let (mut thetas, complete) = find_dominoes(&dual.graph, &pairs, Effort::Full, self.monitor);
        thetas.extend(kept);
        stopwatch.finish(Stage::Dominoes, dual.faces(), thetas.len());
        let graph = ParityGraph::new(&dual, &thetas, &self.raised(&dual, contraction.as_ref()), self.limit);
        let cycles = self.cycles(&graph, &pairs, walk_seed, &mut stopwatch);
        let complete =
            (complete && domino_limit == self.limit) || cycles.first().is_some_and(|cycle| cycle.weight == 0);
        Attempt { contraction, dual, thetas: Arc::new(thetas), cycles, complete, reports: stopwatch.reports }
    }

    /// A cycle of weight W needs no heavier domino, so for the best cut alone, a glance narrows the real search.
    fn best_alone(&self, Begun { contraction, dual, walk_seed, reports }: Begun) -> Attempt {
        let mut stopwatch = Stopwatch::new(self.monitor);
        stopwatch.reports = reports;
        let (mut effort, mut limit) = (Effort::Glance, self.limit);
        loop {
            let pairs = Pairs::all(&dual.graph, limit);
            let (thetas, complete) = find_dominoes(&dual.graph, &pairs, effort, self.monitor);
            stopwatch.finish(Stage::Dominoes, dual.faces(), thetas.len());
            let graph = ParityGraph::new(&dual, &thetas, &[], self.limit);
            let cycles = self.cycles(&graph, &pairs, walk_seed, &mut stopwatch);
            let lightest = cycles.first().map_or(self.limit, |cycle| cycle.weight);
            if effort == Effort::Full || lightest == 0 || self.monitor.should_stop() {
                let (thetas, complete) = (Arc::new(thetas), complete || lightest == 0);
                return Attempt { contraction, dual, thetas, cycles, complete, reports: stopwatch.reports };
            }
            effort = Effort::Full;
            limit = self.limit.min(lightest + to_weight(2.0 * UNIT));
        }
    }

    fn cycles(&self, graph: &ParityGraph, pairs: &Pairs, walk_seed: u64, stopwatch: &mut Stopwatch) -> Vec<Cycle> {
        let should_stop = || self.monitor.should_stop();
        let mut cycles = lightest_cycles(graph, self.wanted == 1);
        if self.wanted > 1 {
            cycles.extend(nearby_cycles(graph, &pairs.faces(), &should_stop));
            cycles.extend(random_cycles(graph, walk_seed, &should_stop));
        }
        let mut seen = HashSet::new();
        cycles.retain(|cycle| seen.insert(cycle.fingerprint));
        cycles.sort_by_key(|cycle| (cycle.weight, cycle.links.len()));
        let found = cycles.len();
        let cycles = pick_varied(cycles, self.wanted, graph.links(), |cycle| &cycle.links);
        stopwatch.finish(Stage::OddCycles, graph.faces(), found);
        cycles
    }

    /// By how much the repair raised each edge of the dual; empty without one.
    fn raised(&self, dual: &Dual, contraction: Option<&Contraction>) -> Vec<Weight> {
        if self.repair.is_none() {
            return Vec::new();
        }
        let contracted = contraction.map(|contraction| contraction.apply_to(self.graph));
        let given = contracted.as_ref().unwrap_or(self.graph);
        let raised = |edge: &Edge| {
            let arc = given.around(edge.u).iter().find(|arc| arc.to() == edge.v);
            arc.map_or(0, |arc| (to_weight(edge.x) - to_weight(arc.x)).max(0))
        };
        dual.plane.edges.iter().map(raised).collect()
    }

    fn planarise(&self, number: usize, way: Way, rng: &mut Rng) -> Option<(Option<Contraction>, Arc<Dual>)> {
        let varied;
        let graph = match (&self.repair, self.dual) {
            (None, Some(dual)) => return Some((None, dual.clone())),
            (None, None) => self.graph,
            (Some(repair), _) if number == 0 => &repair.graph,
            (Some(repair), _) => {
                varied = repair.varied(self.graph, rng);
                &varied
            }
        };
        if self.dual.is_some() {
            return Some((None, Dual::new(graph, &vec![false; graph.edges.len()])?.into()));
        }
        let should_stop = || self.monitor.should_stop();
        let preference = Preference::new(way.choice, way.noise);
        let kept = if number % 2 == 1 { &self.kept[..] } else { &[] };
        let aside = match self.first_aside.clone().filter(|_| number == 0) {
            Some(aside) => aside,
            None => edges_to_set_aside(graph, Preference { kept, ..preference }, rng, &should_stop)?,
        };
        if way.contracts == 0.0 {
            return Some((None, Dual::new(graph, &aside)?.into()));
        }
        let mut sets = DisjointSets::new(graph.nodes);
        for (edge, _) in graph.edges.iter().zip(aside).filter(|&(_, aside)| aside && rng.f64() < way.contracts) {
            sets.join(edge.u, edge.v);
        }
        let contraction = Contraction::new(&graph.edges, sets);
        let aside = edges_to_set_aside(&contraction.graph, preference, rng, &should_stop)?;
        let dual = Dual::new(&contraction.graph, &aside)?;
        Some((Some(contraction), dual.into()))
    }
}

impl Attempt {
    /// Gives a cycle's cut, on the nodes of the shrunk graph.
    pub fn cut_maker(&self) -> impl Fn(&Cycle) -> Cut + Sync {
        let cut_of = cut_maker(&self.dual, &self.thetas);
        move |cycle| match &self.contraction {
            Some(contraction) => cut_of(cycle).map_sets(|set| contraction.lift(set)),
            None => cut_of(cycle),
        }
    }
}
