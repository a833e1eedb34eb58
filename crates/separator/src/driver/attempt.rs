//! One pass from the shrunk graph to cuts: planarise, dual, dominoes, odd cycles.

use crate::driver::report::Stopwatch;
use crate::driver::variety::pick_varied;
use crate::s1_inequality::graph::{Contraction, DisjointSets, Graph};
use crate::s2_letchford::cycles::{Cycle, ParityGraph, lightest_cycles, nearby_cycles, random_cycles};
use crate::s2_letchford::dominoes::{Effort, Theta, find_dominoes};
use crate::s2_letchford::dual::Dual;
use crate::s3_shrinking::planarise::{Choice, edges_to_set_aside};
use crate::s3_shrinking::subtour::repaired;
use crate::tolerance::{UNIT, Weight, to_weight};
use crate::{Monitor, Stage, StageReport};
use fastrand::Rng;
use std::collections::HashSet;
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

/// What all attempts on one point share.
pub(crate) struct Task<'a> {
    pub graph: &'a Graph,
    /// The graph's dual, if it is planar.
    pub dual: Option<&'a Arc<Dual>>,
    pub needs_repair: bool,
    /// One minus the least violation.
    pub limit: Weight,
    /// How many cycles to keep. With 1, only a lightest is looked for.
    pub wanted: usize,
    pub seed: u64,
    pub monitor: &'a dyn Monitor,
}

pub(crate) struct Attempt {
    pub contraction: Option<Contraction>,
    pub dual: Arc<Dual>,
    pub thetas: Vec<Theta>,
    /// Lightest first.
    pub cycles: Vec<Cycle>,
    pub complete: bool,
    pub reports: Vec<StageReport>,
}

impl Task<'_> {
    /// `None` if asked to stop before the graph was planar.
    pub fn attempt(&self, number: usize) -> Option<Attempt> {
        let mut stopwatch = Stopwatch::new(self.monitor);
        let mut rng = Rng::with_seed(self.seed ^ crate::s1_inequality::row::scatter(number as u32));
        let (contraction, dual) = self.planarise(WAYS[number % WAYS.len()], &mut rng)?;
        stopwatch.finish(Stage::Planarise, dual.plane.nodes, dual.plane.edges.len());

        // A cycle of weight W needs no heavier domino, so for the best cut alone, a glance narrows the real search.
        let should_stop = || self.monitor.should_stop();
        let best_only = self.wanted == 1;
        let mut effort = if best_only { Effort::Glance } else { Effort::Full };
        let mut limit = self.limit;
        loop {
            let (thetas, complete) = find_dominoes(&dual.graph, limit, effort, self.monitor);
            stopwatch.finish(Stage::Dominoes, dual.faces(), thetas.len());
            let graph = ParityGraph::new(&dual, &thetas, self.limit);
            let mut cycles = lightest_cycles(&graph, best_only);
            if !best_only {
                cycles.extend(nearby_cycles(&graph, &should_stop));
                cycles.extend(random_cycles(&graph, rng.u64(..), &should_stop));
            }
            let mut seen = HashSet::new();
            cycles.retain(|cycle| seen.insert(cycle.fingerprint));
            cycles.sort_by_key(|cycle| (cycle.weight, cycle.links.len()));
            let found = cycles.len();
            let cycles = pick_varied(cycles, self.wanted, graph.links(), |cycle| &cycle.links);
            stopwatch.finish(Stage::OddCycles, dual.faces(), found);
            let lightest = cycles.first().map_or(self.limit, |cycle| cycle.weight);
            if effort == Effort::Full || lightest == 0 || should_stop() {
                let complete = complete || lightest == 0;
                return Some(Attempt { contraction, dual, thetas, cycles, complete, reports: stopwatch.reports });
            }
            effort = Effort::Full;
            limit = self.limit.min(lightest + to_weight(2.0 * UNIT));
        }
    }

    fn planarise(&self, way: Way, rng: &mut Rng) -> Option<(Option<Contraction>, Arc<Dual>)> {
        if let Some(dual) = self.dual.filter(|_| !self.needs_repair) {
            return Some((None, dual.clone()));
        }
        let repaired = self.needs_repair.then(|| repaired(self.graph, rng));
        let graph = repaired.as_ref().unwrap_or(self.graph);
        if self.dual.is_some() {
            return Some((None, Dual::new(graph, &vec![false; graph.edges.len()])?.into()));
        }
        let should_stop = || self.monitor.should_stop();
        let aside = edges_to_set_aside(graph, way.choice, way.noise, rng, &should_stop)?;
        if way.contracts == 0.0 {
            return Some((None, Dual::new(graph, &aside)?.into()));
        }
        let mut sets = DisjointSets::new(graph.nodes);
        for (edge, _) in graph.edges.iter().zip(aside).filter(|&(_, aside)| aside && rng.f64() < way.contracts) {
            sets.join(edge.u, edge.v);
        }
        let contraction = Contraction::new(graph.edges.iter().copied(), sets);
        let aside = edges_to_set_aside(&contraction.graph, way.choice, way.noise, rng, &should_stop)?;
        let dual = Dual::new(&contraction.graph, &aside)?;
        Some((Some(contraction), dual.into()))
    }
}

impl Attempt {
    /// The cycle's cut, on the nodes of the shrunk graph.
    pub fn cut(&self, cycle: &Cycle) -> crate::Cut {
        let cut = crate::s2_letchford::cycles::cut_of(&self.dual, &self.thetas, cycle);
        match &self.contraction {
            Some(contraction) => cut.map_sets(|set| contraction.lift(set)),
            None => cut,
        }
    }
}
