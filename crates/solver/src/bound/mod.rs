//! The bound of `domino bound` and the page: the cutting loop on all tours, one round at a time.

mod comparison;
mod history;
mod report;

pub use report::{BoundEvidence, BoundReport};

use crate::cuts::{Cuts, Found, Layout, Pool};
use crate::cutting::{CuttingLoop, Event, Policy, Surroundings};
use crate::evidence::{Evidence, Pricing};
use crate::refusal::{Refusal, check_scale, check_size};
use crate::relaxation::{Costs, Relaxation};
use crate::watch::Watch;
use crate::writer::Writer;
use comparison::Comparison;
use domino_formats::BOUND_FORMAT;
use domino_model::{Certificate, DualCut, Graph, Instance, Point, Round, Stop};
use domino_proof::{
    Duals, Inequality, Proof, Scope, TreeNode, WIDER_BOUND_FORMAT, measure, proves_optimal, rounding_margin,
};
use domino_separator::ScoredCut;
use domino_tours::NeighbourGraph;
use history::History;
use std::mem::take;
use std::sync::Arc;

/// A tour search takes about as long as one solve, and few rounds change its guide much.
const ROUNDS_BETWEEN_TOURS: usize = 8;
/// The effort of a tour search during the loop, and of the last one, whose tour the user keeps.
const TOUR_EFFORT: usize = 2;
const LAST_TOUR_EFFORT: usize = 10;
/// With domino-parity cuts alone the pool is tightened, which is dear. Otherwise it is only searched.
const TIGHTENED_POOL_CAPACITY: usize = 4_000;
const SEARCHED_POOL_CAPACITY: usize = 20_000;
/// A bound within this share of the tour has met it, but for rounding.
const ROUNDING: f64 = 1e-12;

pub struct Bounding {
    neighbour_graph: NeighbourGraph,
    fixed_edges: usize,
    seed: u64,
    cuts: Cuts,
    cutting: CuttingLoop,
    pool: Pool,
    comparison: Comparison,
    history: History,
    has_settled: bool,
    /// The watch's seconds when the last round began.
    round_began: f64,
}

impl Bounding {
    /// Starts with a quick tour, or the given one, and the bound from nearest neighbours.
    pub fn new(
        instance: &Instance,
        cuts: Cuts,
        seed: u64,
        tour: Option<Vec<usize>>,
        watch: &dyn Watch,
    ) -> Result<Self, Refusal> {
        let graph = Arc::new(Graph::of_instance(instance));
        check_size(&graph)?;
        let neighbour_graph = NeighbourGraph::new(graph);
        let should_stop = &|| watch.should_stop();
        let comparison = Comparison::new(&neighbour_graph, tour, seed, should_stop);
        check_scale(neighbour_graph.tour_length(&comparison.tour))?;
        let costs = Costs::new(&neighbour_graph, &comparison.tour);
        let evidence = Evidence::first(&neighbour_graph, &comparison.tour, costs.typical_length, should_stop);
        let relaxation = Relaxation::around_tour(&neighbour_graph, costs, &comparison.tour);
        Ok(Self {
            neighbour_graph,
            fixed_edges: instance.fixed_edges(),
            seed,
            cuts,
            cutting: CuttingLoop::new(relaxation, Arc::new(evidence), Policy::for_bound(cuts), 0, seed),
            pool: Pool::new(if cuts == Cuts::Domino { TIGHTENED_POOL_CAPACITY } else { SEARCHED_POOL_CAPACITY }),
            comparison,
            history: History::default(),
            has_settled: false,
            round_began: f64::INFINITY,
        })
    }

    /// The best so far, before it is rounded up to a whole number.
    pub fn certified_bound(&self) -> f64 {
        self.cutting.evidence.unrounded_bound
    }

    pub fn tour_length(&self) -> f64 {
        self.neighbour_graph.tour_length(&self.comparison.tour)
    }

    pub fn point(&self) -> Option<&Point> {
        self.cutting.point()
    }

    /// Empty until the subtour bound is reached.
    pub fn rounds(&self) -> &[Round] {
        &self.history.rounds
    }

    pub fn report(&self, stopped: Stop) -> BoundReport {
        let (problem, mut bound) = (self.neighbour_graph.graph().problem(), self.certified_bound());
        let (format, certificate) = if self.cuts == Cuts::Domino {
            (BOUND_FORMAT, BoundEvidence::Certificate(self.certificate()))
        } else {
            if !problem.is_integral() {
                bound -= rounding_margin(problem) * bound.abs();
            }
            (WIDER_BOUND_FORMAT, BoundEvidence::Proof(Box::new(self.proof(bound))))
        };
        BoundReport {
            format,
            nodes: problem.nodes(),
            subtour_bound: self.rounds().first().map_or(bound, |round| round.bound.min(bound)),
            subtour_bound_reached: !self.rounds().is_empty(),
            bound,
            stopped,
            rounds: self.rounds().len().saturating_sub(1),
            tour_length: self.tour_length(),
            optimal: self.is_proved_by(bound),
            integral: problem.is_integral(),
            fixed_edges_ignored: self.fixed_edges,
            tour: self.comparison.tour.clone(),
            certificate,
        }
    }

    /// Has the next round choose from these cuts of the present point, in place of the separator's.
    pub fn choose_from(&mut self, cuts: Vec<ScoredCut>) {
        self.cutting.choose_from(cuts.into_iter().map(Found::from).collect());
    }

    /// Has the next round add all these cuts, which may be those of another point, if they are valid.
    pub fn impose(&mut self, cuts: Vec<ScoredCut>) {
        let nodes = self.neighbour_graph.nodes();
        let checked = |found: ScoredCut| {
            let cut = Arc::new(Inequality::parity(found.cut, nodes).ok()?);
            Some(Found { cut, kind: Some(found.kind), violation: found.violation, source: None })
        };
        self.cutting.impose(cuts.into_iter().filter_map(checked).collect());
    }

    /// Goes on from the rounds of an earlier loop, with the cuts of its certificate, whose bound is priced again.
    pub fn resume(&mut self, certificate: &Certificate, rounds: Vec<Round>) {
        let graph = self.neighbour_graph.graph();
        let valid = |cut: &DualCut| Some((Arc::new(Inequality::parity(cut.cut(), graph.nodes()).ok()?), cut.dual));
        let cuts: Vec<_> = certificate.cuts.iter().filter_map(valid).collect();
        self.cutting.relaxation.add_cuts(cuts.iter().map(|(cut, _)| cut.clone()));
        self.history.rounds = rounds;

        let duals = Duals { nodes: certificate.node_duals.clone(), cuts, ..Duals::default() };
        let (scope, typical_length) =
            (Scope::All { order: &self.comparison.tour }, self.cutting.relaxation.typical_length());
        let pricing = Pricing { graph, scope, branches: &[], typical_length, meter: &|_| false };
        if let Some((evidence, _)) = pricing.price(&duals.map(|&dual| dual.into())) {
            self.cutting.evidence = Arc::new(evidence);
        }
    }

    /// Compares the bound with this tour from now on, if it is one and is shorter.
    pub fn offer_tour(&mut self, tour: &[usize]) {
        if measure(self.neighbour_graph.graph(), tour).is_ok_and(|measure| measure.length < self.tour_length()) {
            self.comparison.tour = tour.to_vec();
        }
    }

    /// Reaches the subtour bound, and after that does one round. Returns why the loop is over, unless it can go on or
    /// the watch has stopped it.
    pub fn step(&mut self, watch: &dyn Watch) -> Option<Stop> {
        let stop = self.round(watch)?;
        if stop == Stop::SolverFailed {
            return Some(stop);
        }
        // A search that was cut short proves nothing about the cuts that are left.
        if watch.should_stop() {
            return None;
        }
        self.improve_tour(LAST_TOUR_EFFORT, watch);
        Some(stop)
    }

    fn round(&mut self, watch: &dyn Watch) -> Option<Stop> {
        let is_first = self.rounds().is_empty();
        if !is_first && self.certified_bound() >= self.tour_length() * (1.0 - ROUNDING) {
            return Some(Stop::Converged);
        }
        if !is_first && self.is_time_to_settle(watch) {
            self.cutting.settle();
        }
        match self.run_until_solved(watch) {
            Event::Solved => {}
            Event::Continuing => return None,
            Event::Proved | Event::OutOfCuts => return Some(Stop::Converged),
            Event::Failed => return Some(Stop::SolverFailed),
        }
        self.history.record(self.certified_bound(), self.cutting.added(), &self.cutting.relaxation);
        if is_first {
            self.improve_tour(TOUR_EFFORT, watch);
        }
        if !self.history.has_stalled(self.tour_length()) {
            return None;
        }
        self.cutting.settle();
        Some(if self.run_until_solved(watch) == Event::Failed { Stop::SolverFailed } else { Stop::Stalled })
    }

    /// Returns [`Event::Continuing`] only if the watch has stopped it.
    fn run_until_solved(&mut self, watch: &dyn Watch) -> Event {
        let order = self.comparison.tour.clone();
        let mut is_tour_due = self.rounds().len().is_multiple_of(ROUNDS_BETWEEN_TOURS) && !self.is_optimal();
        if let Some(point) = self.cutting.point().filter(|_| self.cuts != Cuts::Domino) {
            self.pool.index(point.nodes(), point.edges().iter().map(|edge| [edge.u, edge.v]));
        }
        while !watch.should_stop() {
            let (scope, bound_before, seed) = (Scope::All { order: &order }, self.certified_bound(), self.round_seed());
            let around = Surroundings {
                scope,
                branches: &[],
                incumbent: None,
                pool: &self.pool,
                layout: &Layout::default(),
                monitor: watch,
            };
            // The LP solver uses one thread, so now and then another looks for a better tour meanwhile.
            let event = if self.cutting.is_about_to_solve() && take(&mut is_tour_due) {
                let (guide, should_stop) = (self.cutting.relaxation.guide(), &|| watch.should_stop());
                let improve = || self.comparison.improve(&self.neighbour_graph, &guide, TOUR_EFFORT, seed, should_stop);
                rayon::join(|| self.cutting.advance(around), improve).0
            } else {
                self.cutting.advance(around)
            };
            self.pool.extend(take(&mut self.cutting.retired));
            if self.rounds().is_empty() && self.certified_bound() > bound_before {
                watch.bound_rose(self.certified_bound());
            }
            if event != Event::Continuing {
                return event;
            }
        }
        Event::Continuing
    }

    /// Settling takes about as long as two rounds, and should be done once before the time runs out.
    fn is_time_to_settle(&mut self, watch: &dyn Watch) -> bool {
        const ROUNDS_LEFT: f64 = 3.0;
        /// Rounds vary, and more so in a long run.
        const SHARE_LEFT: f64 = 0.02;
        let round_seconds = (watch.seconds() - self.round_began).max(0.0);
        self.round_began = watch.seconds();
        let is_late = watch.seconds_left() < ROUNDS_LEFT * round_seconds + SHARE_LEFT * watch.seconds();
        is_late && !std::mem::replace(&mut self.has_settled, true)
    }

    fn is_optimal(&self) -> bool {
        self.is_proved_by(self.certified_bound())
    }

    fn is_proved_by(&self, bound: f64) -> bool {
        let tour = self.comparison.measure(&self.neighbour_graph);
        tour.is_some_and(|tour| proves_optimal(bound, &tour) && tour.is_proved_optimal_by(bound))
    }

    fn round_seed(&self) -> u64 {
        self.seed.wrapping_add((self.rounds().len() as u64) << 32)
    }

    fn improve_tour(&mut self, effort: usize, watch: &dyn Watch) {
        if !self.is_optimal() {
            let (guide, seed) = (self.cutting.relaxation.guide(), self.round_seed());
            self.comparison.improve(&self.neighbour_graph, &guide, effort, seed, &|| watch.should_stop());
        }
    }

    /// A tree of one leaf. `bound` is at most the certified one.
    fn proof(&self, bound: f64) -> Proof {
        let (mut writer, evidence) = (Writer::new(&self.comparison.tour), &self.cutting.evidence);
        let leaf = writer.duals(evidence.grid, &evidence.duals);
        writer.proof(self.neighbour_graph.graph(), Some(bound), vec![TreeNode::Leaf(leaf)])
    }

    /// For a loop that uses domino-parity cuts alone.
    fn certificate(&self) -> Certificate {
        let duals = self.cutting.evidence.lengths();
        let mut cuts = Vec::new();
        for (cut, dual) in &duals.cuts {
            if let Inequality::Parity(cut) = &**cut {
                cuts.push(DualCut { dual: *dual, handle: cut.handle.clone(), dominoes: cut.dominoes.clone() });
            }
        }
        Certificate { node_duals: duals.nodes, cuts }
    }
}
