//! The work on one subproblem: rounds of solving, pricing and cutting, until it is closed or is better split.

use super::branching::{self, Choice};
use super::evidence::{Evidence, Place};
use super::incumbent::Incumbent;
use super::rounds::Rounds;
use super::tree::Subproblem;
use crate::Watch;
use crate::cuts::{CutSource, Cuts, Found, Pool, Query, Subtours, find_cuts};
use crate::lp::{Limits, Status};
use crate::relaxation::{Costs, Relaxation};
use domino_proof::{Edge, Inequality, Scope};
use domino_separator::Point;
use domino_tours::{Candidates, Guide, Terrain, greedy_tour, improve, merged};
use std::sync::Arc;

/// The largest discount that breaks ties, where a typical edge costs some hundreds. It is small beside any gap.
pub(super) const DISCOUNT: f64 = 1e-3;
const NEARLY_ONE: f64 = 0.999;
const ROUNDS_BETWEEN_TOURS: usize = 5;
/// Solves after which an unused row or column may leave the LP.
const ROW_AGE: usize = 3;
const COLUMN_AGE: usize = 10;
const ROUNDS_BETWEEN_COLUMN_SWEEPS: usize = 10;
const PASSES_BETWEEN_PRICINGS: usize = 8;
/// The work of a round beside its pivots, for each edge of the point; and of a tour search, for each node.
const ROUND_WORK_PER_EDGE: usize = 25;
const TOUR_WORK_PER_NODE: usize = 10;
/// One solve takes no more work than this before the search looks up, so that checkpoints stay fresh.
const MOST_SOLVE_WORK: usize = 2_000_000;
/// An LP that is unfinished after so many pivots for each of its rows and columns has failed.
const MOST_PIVOTS_PER_LINE: usize = 200;

/// What all workers share during one step. None of it changes meanwhile, so the order of their work cannot matter.
pub(super) struct Context<'a> {
    pub terrain: &'a Terrain,
    pub costs: Costs,
    /// `None` for all.
    pub edges: Option<&'a [Edge]>,
    pub cuts: Cuts,
    pub pool: &'a Pool,
    pub incumbent: &'a Incumbent,
    pub watch: &'a dyn Watch,
}

pub(super) enum Outcome {
    /// It is still open, and can go on.
    Paused,
    Closed,
    Split(Choice),
}

/// What a worker has found that is of use to all.
#[derive(Default)]
pub(super) struct Harvest {
    pub cuts: Vec<Arc<Inequality>>,
    /// Those that are new to the pool.
    pub used_edges: Vec<Edge>,
    pub tour: Option<Incumbent>,
    pub guide: Option<Guide>,
    pub work: usize,
}

pub(super) struct Worker {
    pub subproblem: Subproblem,
    relaxation: Relaxation,
    seed: u64,
    /// Passes with subtour constraints alone, or `None` once they are over.
    subtour_passes: Option<usize>,
    /// Those since.
    rounds: Rounds,
    unfinished_pivots: usize,
    harvest: Harvest,
}

impl Worker {
    pub fn new(subproblem: Subproblem, seed: u64, context: &Context) -> Self {
        let graph = context.terrain.graph().clone();
        let costs = Costs { discount: DISCOUNT, ..context.costs };
        let relaxation = match &subproblem.start {
            Some(start) => Relaxation::restored(graph, costs, start, &subproblem.branches),
            None => {
                let mut relaxation = Relaxation::new(graph, costs);
                relaxation.add_first_edges(context.terrain, &context.incumbent.order);
                relaxation.add_branches(&subproblem.branches);
                relaxation
            }
        };
        let subtour_passes = subproblem.branches.is_empty().then_some(0);
        let rounds = Rounds::new(context.terrain.nodes(), subproblem.branches.len());
        Self { subproblem, relaxation, seed, subtour_passes, rounds, unfinished_pivots: 0, harvest: Harvest::default() }
    }

    /// The subproblem with its LP as it is now.
    pub fn snapshot(&self) -> Subproblem {
        Subproblem { start: Some(Arc::new(self.relaxation.warm_start())), ..self.subproblem.clone() }
    }

    pub fn advance(&mut self, budget: usize, context: &Context) -> (Outcome, Harvest) {
        let mut outcome = Outcome::Paused;
        while matches!(outcome, Outcome::Paused) && self.harvest.work < budget && !context.watch.should_stop() {
            outcome = self.round(context);
            self.harvest.work += 1 + std::mem::take(&mut self.relaxation.work);
        }
        self.harvest.cuts.extend(self.relaxation.binding_cuts());
        (outcome, std::mem::take(&mut self.harvest))
    }

    fn incumbent<'a>(&'a self, context: &Context<'a>) -> &'a Incumbent {
        self.harvest.tour.as_ref().unwrap_or(context.incumbent)
    }

    fn is_closed(&self, context: &Context) -> bool {
        self.subproblem.evidence.bound >= self.incumbent(context).target()
    }

    fn round(&mut self, context: &Context) -> Outcome {
        let pivots = MOST_SOLVE_WORK / self.relaxation.work_of(1);
        let is_sharp = self.relaxation.discount() == 0.0;
        let cutoff = if is_sharp { f64::INFINITY } else { self.incumbent(context).cutoff() };
        let status = self.relaxation.solve(Limits { pivots, cutoff, should_stop: &|| context.watch.should_stop() });
        if status == Status::Unfinished {
            let (rows, columns) = self.relaxation.size();
            self.unfinished_pivots += pivots;
            let has_failed =
                self.unfinished_pivots > MOST_PIVOTS_PER_LINE * (rows + columns) && !context.watch.should_stop();
            return if has_failed { Outcome::Closed } else { Outcome::Paused };
        }
        self.unfinished_pivots = 0;
        match self.relaxation.point() {
            Some(point) if status == Status::Optimal && self.subtour_passes.is_some() => {
                self.subtour_pass(&point, context)
            }
            Some(point) if status == Status::Optimal => self.cut(&point, context),
            _ => {
                let wanted = self.price(context);
                self.try_harder(wanted, context)
            }
        }
    }

    /// The LP says that the subproblem is done. If pricing does not agree, edges are missing or the duals are inexact.
    fn try_harder(&mut self, wanted: Vec<Edge>, context: &Context) -> Outcome {
        if self.is_closed(context) {
            return Outcome::Closed;
        }
        if !wanted.is_empty() {
            self.relaxation.add_edges(wanted, false);
        } else if !context.watch.should_stop() && !self.relaxation.sharpen() {
            return Outcome::Closed;
        }
        Outcome::Paused
    }

    /// Keeps the duals if they prove more, and returns the edges that the LP lacks.
    fn price(&mut self, context: &Context) -> Vec<Edge> {
        let place = Place {
            graph: context.terrain.graph(),
            scope: context.edges.map_or(Scope::All { order: &context.incumbent.order }, Scope::Listed),
            branches: &self.subproblem.branches,
            typical_length: context.costs.typical_length,
            should_stop: &|| context.watch.should_stop(),
        };
        let duals = self.relaxation.duals();
        let Some((mut evidence, negative)) = place.price(&duals) else { return Vec::new() };
        let target = self.incumbent(context).target();
        if evidence.bound >= target && !place.branches.is_empty() {
            evidence = place.shortened(&duals, &evidence, target).unwrap_or(evidence);
        }
        self.keep(evidence);
        self.relaxation.wanted_edges(negative)
    }

    fn keep(&mut self, evidence: Evidence) {
        if evidence.bound >= self.subproblem.evidence.bound {
            self.subproblem.evidence = Arc::new(evidence);
        }
    }

    fn query<'a>(&self, point: &'a Point, recent: &'a [Arc<Inequality>], context: &Context<'a>) -> Query<'a> {
        let count = self.subtour_passes.unwrap_or(self.rounds.count());
        Query { point, recent, seed: self.seed.wrapping_add(count as u64), monitor: context.watch }
    }

    fn subtour_pass(&mut self, point: &Point, context: &Context) -> Outcome {
        let pass = self.subtour_passes.unwrap_or(0) + 1;
        self.subtour_passes = Some(pass);
        self.harvest.work += point.edges().len();
        let cuts = Subtours.find(self.query(point, &[], context));
        let is_priced = cuts.is_empty() || pass.is_multiple_of(PASSES_BETWEEN_PRICINGS);
        let wanted = if is_priced { self.price(context) } else { Vec::new() };
        if cuts.is_empty() && wanted.is_empty() {
            self.subtour_passes = None;
        }
        self.relaxation.retire_rows(Subtours::row_age(pass));
        self.relaxation.add_edges(wanted, false);
        self.relaxation.add_cuts(cuts.into_iter().map(|found| found.cut));
        if self.is_closed(context) { Outcome::Closed } else { Outcome::Paused }
    }

    fn cut(&mut self, point: &Point, context: &Context) -> Outcome {
        self.harvest.work += ROUND_WORK_PER_EDGE * point.edges().len();
        let used_edges = point.edges().iter().map(|edge| [edge.u, edge.v]);
        self.harvest.used_edges.extend(used_edges.filter(|&edge| !context.pool.knows_edge(edge)));
        self.rounds.record(self.relaxation.value());
        let is_tour = point.is_tour();
        let is_root = self.subproblem.branches.is_empty();
        if is_tour || (is_root && self.rounds.count() % ROUNDS_BETWEEN_TOURS == 1) {
            self.look_for_tour(context);
        }
        let wanted = self.price(context);
        let is_nearly_closed = self.relaxation.length() >= self.incumbent(context).cutoff();
        if self.is_closed(context) || is_tour || (is_nearly_closed && self.relaxation.discount() > 0.0) {
            return self.try_harder(wanted, context);
        }

        let cuts = self.find_cuts(point, context);
        if context.watch.should_stop() {
            return Outcome::Paused;
        }
        if cuts.is_empty() && wanted.is_empty() {
            return self.split(point, context);
        }
        if self.rounds.count().is_multiple_of(ROUNDS_BETWEEN_COLUMN_SWEEPS) {
            self.relaxation.retire_columns(COLUMN_AGE, self.gap(context));
        }
        self.harvest.cuts.extend(self.relaxation.retire_rows(ROW_AGE));
        self.relaxation.add_edges(wanted, false);
        self.relaxation.add_cuts(cuts.into_iter().map(|found| found.cut));
        Outcome::Paused
    }

    /// How far the LP's value must rise to close the subproblem.
    fn gap(&self, context: &Context) -> f64 {
        self.incumbent(context).cutoff() - self.relaxation.value()
    }

    /// None once cutting no longer pays.
    fn find_cuts(&mut self, point: &Point, context: &Context) -> Vec<Found> {
        // Whole values that are no tour leave nothing to branch on.
        let is_whole = point.edges().iter().all(|edge| edge.x > NEARLY_ONE);
        let (recent, gap) = (self.relaxation.binding_cuts(), self.gap(context));
        let query = self.query(point, &recent, context);
        let find = |rounds: &Rounds| find_cuts(query, context.pool, context.cuts, rounds.effort(gap));
        let cuts = if self.rounds.has_tailed_off(gap) && !is_whole { Vec::new() } else { find(&self.rounds) };
        if cuts.is_empty() && context.cuts != Cuts::Domino && self.rounds.begin_local_cuts() {
            find(&self.rounds)
        } else {
            cuts
        }
    }

    fn look_for_tour(&mut self, context: &Context) {
        let Context { terrain, watch, .. } = *context;
        let should_stop = &|| watch.should_stop();
        let guide = self.relaxation.guide();
        let candidates = Candidates::guided(terrain, &guide);
        let start = greedy_tour(terrain, &guide, 0.0, self.seed);
        let fresh = improve(terrain, &candidates, &start, 0, self.seed, should_stop);
        let mut best = self.incumbent(context).clone();
        let both = merged(terrain, &candidates, [&best.order, &fresh], should_stop);
        // The start is offered too: if the point is a tour it is that tour, whatever rounding does to the others.
        for order in [both, start] {
            if best.offer(Incumbent::new(terrain, order)) {
                self.harvest.tour = Some(best.clone());
            }
        }
        self.harvest.guide = Some(guide);
        self.harvest.work += TOUR_WORK_PER_NODE * terrain.nodes();
    }

    fn split(&mut self, point: &Point, context: &Context) -> Outcome {
        self.look_for_tour(context);
        if self.is_closed(context) {
            return Outcome::Closed;
        }
        self.harvest.cuts.extend(self.relaxation.retire_rows(1));
        self.relaxation.retire_columns(1, self.gap(context));
        let (graph, cutoff) = (context.terrain.graph(), self.incumbent(context).cutoff());
        match branching::choose(graph, &mut self.relaxation, point, cutoff, context.watch) {
            _ if context.watch.should_stop() => Outcome::Paused,
            Some(choice) => {
                self.harvest.work += choice.work;
                Outcome::Split(choice)
            }
            None => self.try_harder(Vec::new(), context),
        }
    }
}
