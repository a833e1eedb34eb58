//! The work on one subproblem: the cutting loop, with tours from its points, until it is closed or is better split.

use super::branching::{self, Choice, Probed};
use super::pseudocosts::{Pseudocosts, Trial};
use super::subsets;
use super::tree::Subproblem;
use crate::cuts::{Cuts, Layout, Pool};
use crate::cutting::{CuttingLoop, Event, Policy, Surroundings};
use crate::incumbent::Incumbent;
use crate::relaxation::{Costs, Relaxation};
use crate::{Activity, Ledger, Watch};
use domino_model::Edge;
use domino_proof::{Branch, Inequality, Scope};
use domino_tours::{Candidates, Guide, NeighbourGraph, greedy_tour, improve, merged};
use std::mem::take;
use std::sync::Arc;

/// At the root. One round's point differs too little from the last to lead to another tour.
const ROUNDS_BETWEEN_TOURS: usize = 5;
/// The work of a tour search for each node, in the units of [`Relaxation::work_of`].
const TOUR_WORK_PER_NODE: usize = 10;

/// What all subproblems share during one step. None of it changes meanwhile, so the order of their work cannot matter.
pub(super) struct Context<'a> {
    pub neighbour_graph: &'a NeighbourGraph,
    pub costs: Costs,
    /// Those that are not eliminated; `None` for all.
    pub edges: Option<&'a [Edge]>,
    pub cuts: Cuts,
    pub pool: &'a Pool,
    pub pseudocosts: &'a Pseudocosts,
    pub layout: &'a Layout,
    pub incumbent: &'a Incumbent,
    pub watch: &'a dyn Watch,
}

impl<'a> Context<'a> {
    /// `own_tour` is a better one than the step began with.
    fn around(&self, branches: &'a [Branch], own_tour: &'a Option<Incumbent>) -> Surroundings<'a> {
        Surroundings {
            scope: self.edges.map_or(Scope::All { order: &self.incumbent.order }, Scope::Listed),
            branches,
            incumbent: Some(own_tour.as_ref().unwrap_or(self.incumbent)),
            pool: self.pool,
            layout: self.layout,
            monitor: self.watch,
        }
    }
}

pub(super) enum Outcome {
    /// It is still open, and can go on.
    Paused,
    /// It holds no better tour.
    Proved,
    /// The LP solver could raise its bound no further.
    Abandoned,
    Split(Choice),
}

/// What the work on a subproblem has found that is of use to all.
#[derive(Default)]
pub(super) struct Discoveries {
    pub cuts: Vec<Arc<Inequality>>,
    /// The edges of its points that are new to the pool.
    pub used_edges: Vec<Edge>,
    pub trials: Vec<Trial>,
    pub tour: Option<Incumbent>,
    pub guide: Option<Guide>,
    pub work: usize,
    pub ledger: Ledger,
}

pub(super) struct SubproblemSolver {
    /// As it was when the work began.
    subproblem: Subproblem,
    cutting: CuttingLoop,
    seed: u64,
    has_restarted: bool,
    /// In earlier steps.
    earlier_work: usize,
    discoveries: Discoveries,
}

impl SubproblemSolver {
    pub fn new(subproblem: Subproblem, seed: u64, context: &Context) -> Self {
        let mut discoveries = Discoveries::default();
        let cutting =
            discoveries.ledger.timed(Activity::LpChanges, context.watch, || new_loop(&subproblem, seed, context));
        Self { subproblem, cutting, seed, has_restarted: false, earlier_work: 0, discoveries }
    }

    /// With its evidence as it is now, and without a warm start.
    pub fn subproblem(&self) -> Subproblem {
        let (evidence, allowance) = (self.cutting.evidence.clone(), self.cutting.books.allowance.unwrap_or_default());
        Subproblem { evidence, allowance, start: None, ..self.subproblem.clone() }
    }

    /// With its LP too.
    pub fn snapshot(&self) -> Subproblem {
        Subproblem { start: Some(Arc::new(self.cutting.relaxation.warm_start())), ..self.subproblem() }
    }

    pub fn advance(&mut self, budget: usize, context: &Context) -> (Outcome, Discoveries) {
        let mut outcome = Outcome::Paused;
        while matches!(outcome, Outcome::Paused) && self.discoveries.work < budget && !context.watch.should_stop() {
            let event = self.cutting.advance(context.around(&self.subproblem.branches, &self.discoveries.tour));
            self.discoveries.ledger.absorb(&take(&mut self.cutting.books.ledger));
            outcome = self.handle(event, context);
            self.discoveries.work += 1 + self.cutting.take_work();
        }
        if context.watch.should_stop() {
            self.cutting.catch_up_with_pricing(context.around(&self.subproblem.branches, &self.discoveries.tour));
        }
        self.discoveries.ledger.absorb(&take(&mut self.cutting.books.ledger));
        self.discoveries.cuts.append(&mut self.cutting.retired);
        self.discoveries.cuts.extend(self.cutting.relaxation.binding_cuts());
        self.earlier_work = self.earlier_work.saturating_add(self.discoveries.work);
        (outcome, take(&mut self.discoveries))
    }

    fn handle(&mut self, event: Event, context: &Context) -> Outcome {
        match event {
            Event::Continuing => Outcome::Paused,
            Event::Solved => {
                self.use_point(context);
                // Cutting follows at once, so that a pause never falls between a point and its cuts.
                let event = self.cutting.advance(context.around(&self.subproblem.branches, &self.discoveries.tour));
                self.handle(event, context)
            }
            Event::Proved => self.close(context),
            Event::OutOfCuts => self.split(context),
            // A bad basis, from a checkpoint or from rounding, should cost only time. So it gets one cold start, with
            // the costs that suit the best tour.
            Event::Failed if !self.has_restarted => {
                let incumbent = &self.incumbent(context).clone();
                let costs = Costs::new(context.neighbour_graph, &incumbent.order);
                self.cutting = new_loop(&self.subproblem(), self.seed, &Context { costs, incumbent, ..*context });
                self.has_restarted = true;
                Outcome::Paused
            }
            Event::Failed => Outcome::Abandoned,
        }
    }

    fn incumbent<'a>(&'a self, context: &Context<'a>) -> &'a Incumbent {
        self.discoveries.tour.as_ref().unwrap_or(context.incumbent)
    }

    fn use_point(&mut self, context: &Context) {
        let Some(point) = self.cutting.point() else { return };
        let used_edges = point.edges().iter().map(|edge| [edge.u, edge.v]);
        self.discoveries.used_edges.extend(used_edges.filter(|&edge| !context.pool.knows_edge(edge)));
        let is_root = self.subproblem.branches.is_empty();
        if point.is_tour() || (is_root && self.cutting.rounds() % ROUNDS_BETWEEN_TOURS == 1) {
            self.look_for_tour(context);
        }
    }

    fn look_for_tour(&mut self, context: &Context) {
        let Context { neighbour_graph, watch, .. } = *context;
        let (should_stop, started) = (&|| watch.should_stop(), watch.seconds());
        let guide = self.cutting.relaxation.guide();
        let candidates = Candidates::guided(neighbour_graph, &guide);
        let start = greedy_tour(neighbour_graph, &guide, 0.0, self.seed);
        let fresh = improve(neighbour_graph, &candidates, &start, 0, self.seed, should_stop);
        let mut best = self.incumbent(context).clone();
        let both = merged(neighbour_graph, &candidates, [&best.order, &fresh], should_stop);
        // The start is offered too: if the point is a tour it is that tour, whatever rounding does to the others.
        for order in [both, start] {
            if best.offer(Incumbent::new(neighbour_graph, order)) {
                self.discoveries.tour = Some(best.clone());
            }
        }
        self.discoveries.guide = Some(guide);
        self.discoveries.ledger.book(Activity::Tours, started, watch);
        self.discoveries.work += TOUR_WORK_PER_NODE * neighbour_graph.nodes();
    }

    fn close(&mut self, context: &Context) -> Outcome {
        if !self.subproblem.branches.is_empty() {
            let around = context.around(&self.subproblem.branches, &self.discoveries.tour);
            let meter = |_| context.watch.should_stop();
            let pricing = self.cutting.pricing(around, &meter);
            if let Some(short) = pricing.shortened(&self.cutting.evidence, self.incumbent(context).target()) {
                self.cutting.evidence = Arc::new(short);
            }
        }
        Outcome::Proved
    }

    fn split(&mut self, context: &Context) -> Outcome {
        self.look_for_tour(context);
        if self.cutting.evidence.bound >= self.incumbent(context).target() {
            return self.close(context);
        }
        let Some(point) = self.cutting.point().cloned() else { return Outcome::Abandoned };
        let (cutoff, relaxation) = (self.incumbent(context).cutoff(), &mut self.cutting.relaxation);
        self.cutting.retired.extend(relaxation.retire_rows(1));
        relaxation.retire_columns(1, cutoff - relaxation.value());
        let (value, work) = (relaxation.value(), self.earlier_work.saturating_add(self.discoveries.work));
        let choose = || branching::choose(relaxation, &point, cutoff, work, context);
        match self.discoveries.ledger.timed(Activity::Branching, context.watch, choose) {
            _ if context.watch.should_stop() => Outcome::Paused,
            Some(Probed { choice, gain, trials, work }) => {
                self.discoveries.work += work;
                self.discoveries.trials.extend(trials);
                if self.cutting.extend(gain, cutoff - value) {
                    return Outcome::Paused;
                }
                self.discoveries
                    .ledger
                    .credit(Activity::Branching, choice.estimates[0].midpoint(choice.estimates[1]) - value);
                Outcome::Split(choice)
            }
            None => {
                let event =
                    self.cutting.try_to_close(context.around(&self.subproblem.branches, &self.discoveries.tour));
                self.handle(event, context)
            }
        }
    }
}

fn new_loop(subproblem: &Subproblem, seed: u64, context: &Context) -> CuttingLoop {
    let Subproblem { branches, evidence, start, .. } = subproblem;
    let relaxation = match start {
        Some(start) => Relaxation::restored(context.neighbour_graph.graph().clone(), context.costs, start, branches),
        None => {
            let mut relaxation =
                Relaxation::around_tour(context.neighbour_graph, context.costs, &context.incumbent.order);
            relaxation.add_branches(branches);
            relaxation
        }
    };
    // On so few stops, one round of local cuts can take longer than the search over subsets.
    let cuts = if subsets::apply(relaxation.graph(), context.cuts) { Cuts::Domino } else { context.cuts };
    let policy = Policy::for_search(cuts, relaxation.graph().nodes(), branches.is_empty());
    let mut cutting = CuttingLoop::new(relaxation, evidence.clone(), policy, branches.len(), seed);
    cutting.books.allowance = Some(subproblem.allowance);
    cutting
}
