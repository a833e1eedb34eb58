//! The cutting-plane loop of `domino bound` and the page, one round at a time.

mod certified;
mod comparison;
mod history;
mod report;

pub use report::{Evidence, Report, Round, Stop, shown_length};

use crate::cuts::{CutSource, Cuts, Dominoes, Effort, Found, Pool, Query, Subtours, Tightening, find_cuts, select};
use crate::lp::{Limits, Status};
use crate::relaxation::{Costs, Relaxation, nearest_duals};
use crate::{Refusal, Watch};
use certified::Certified;
use comparison::Comparison;
use domino_formats::{BOUND_FORMAT, Instance};
use domino_proof::proof::WIDER_BOUND_FORMAT;
use domino_proof::{Edge, Graph, Inequality, proves_optimal};
use domino_separator::{Cut, Point, Separation};
use domino_tours::Terrain;
use history::History;
use std::sync::Arc;

/// The largest discount that breaks ties, where a typical edge costs some hundreds.
const DISCOUNT: f64 = 0.05;
/// Small instances are done before this round, and show their bounds without discounts.
const FIRST_ROUND_WITH_DISCOUNTS: usize = 5;
/// Solves after which an unused row or column may leave the LP.
const ROW_AGE: usize = 2;
const COLUMN_AGE: usize = 20;
const ROUNDS_BETWEEN_COLUMN_SWEEPS: usize = 10;
const ROUNDS_BETWEEN_TOURS: usize = 8;
/// Early duals are wild, and would ask for edges that are of no use later.
const PASSES_BETWEEN_PRICINGS: usize = 8;
const POOL_CAPACITY: usize = 4_000;
const POOL_CAPACITY_FOR_ALL: usize = 20_000;
const EFFORT: Effort = Effort { asks_all: false, planarisations: 2, is_thorough: true, chunk_sizes: &[24, 32, 40] };
/// Each round tightens one of so many parts of the pool.
const POOL_PARTS: usize = 4;
/// An LP that takes more pivots than this for each of its rows and columns has failed.
const MOST_PIVOTS_PER_LINE: usize = 200;

/// The LP solver has failed; the bound, its certificate and the point still stand.
struct Failed;

pub struct Bounding {
    terrain: Terrain,
    fixed_edges: usize,
    seed: u64,
    cuts: Cuts,
    relaxation: Relaxation,
    pool: Pool,
    /// The LP's last optimum, and its cuts once they have been asked for.
    point: Option<Point>,
    separation: Option<Separation>,
    offered: Vec<Arc<Inequality>>,
    /// What the last pricing asks for.
    wanted_edges: Vec<Edge>,
    certified: Certified,
    comparison: Comparison,
    history: History,
    has_dropped_discounts: bool,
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
        crate::check_size(&graph)?;
        let terrain = Terrain::new(graph.clone());
        let comparison = Comparison::new(&terrain, tour, seed, &|| watch.should_stop());
        crate::check_scale(terrain.tour_length(&comparison.tour))?;
        let mut relaxation = Relaxation::new(graph.clone(), Costs::new(&terrain, &comparison.tour));
        relaxation.add_first_edges(&terrain, &comparison.tour);
        let mut certified = Certified::zero(graph.nodes());
        certified.offer(&graph, nearest_duals(&terrain), &comparison.tour);
        Ok(Self {
            terrain,
            fixed_edges: instance.fixed_edges(),
            seed,
            cuts,
            relaxation,
            pool: Pool::new(if cuts == Cuts::Domino { POOL_CAPACITY } else { POOL_CAPACITY_FOR_ALL }),
            point: None,
            separation: None,
            offered: Vec::new(),
            wanted_edges: Vec::new(),
            certified,
            comparison,
            history: History::default(),
            has_dropped_discounts: false,
            has_settled: false,
            round_began: f64::INFINITY,
        })
    }

    /// The best certified bound so far.
    pub fn bound(&self) -> f64 {
        self.certified.bound
    }

    pub fn tour_length(&self) -> f64 {
        self.terrain.tour_length(&self.comparison.tour)
    }

    pub fn point(&self) -> Option<&Point> {
        self.point.as_ref()
    }

    /// Empty until the subtour bound is reached.
    pub fn rounds(&self) -> &[Round] {
        &self.history.rounds
    }

    pub fn report(&self, stopped: Stop) -> Report {
        let (graph, mut bound) = (self.terrain.graph(), self.bound());
        let (format, certificate) = if self.cuts == Cuts::Domino {
            (BOUND_FORMAT, Evidence::Certificate(self.certified.certificate()))
        } else {
            if !graph.problem().is_integral() {
                bound -= crate::ROUNDING_MARGIN * bound;
            }
            (WIDER_BOUND_FORMAT, Evidence::Proof(Box::new(self.certified.proof(graph, &self.comparison.tour, bound))))
        };
        Report {
            format,
            nodes: self.terrain.nodes(),
            subtour_bound: self.rounds().first().map_or(bound, |round| round.bound.min(bound)),
            subtour_bound_reached: !self.rounds().is_empty(),
            bound,
            stopped,
            rounds: self.rounds().len().saturating_sub(1),
            tour_length: self.tour_length(),
            optimal: self.is_proved_by(bound),
            integral: self.terrain.graph().problem().is_integral(),
            fixed_edges_ignored: self.fixed_edges,
            tour: self.comparison.tour.clone(),
            certificate,
        }
    }

    /// The cuts of the present point, which the next round chooses from.
    pub fn separation(&mut self, watch: &dyn Watch) -> Option<&Separation> {
        if self.separation.is_none() {
            let query = Query { point: self.point.as_ref()?, recent: &[], seed: self.round_seed(), monitor: watch };
            self.separation =
                Some(Dominoes { planarisations: EFFORT.planarisations, is_thorough: true }.separation(query));
        }
        self.separation.as_ref()
    }

    /// Has the next round tighten these cuts too, if they are valid.
    pub fn offer(&mut self, cuts: impl IntoIterator<Item = Cut>) {
        let valid = cuts.into_iter().filter_map(|cut| Inequality::parity(cut, self.terrain.nodes()).ok());
        self.offered.extend(valid.map(Arc::new));
    }

    /// Compares the bound with this tour from now on.
    pub fn compare_with(&mut self, tour: Vec<usize>) {
        self.comparison = Comparison::new(&self.terrain, Some(tour), self.seed, &|| false);
    }

    /// Reaches the subtour bound, and after that does one round. Returns why the loop is over, unless it can go on or
    /// the watch has stopped it.
    pub fn step(&mut self, watch: &dyn Watch) -> Option<Stop> {
        let outcome =
            if self.rounds().is_empty() { self.reach_subtour_bound(watch).map(|()| None) } else { self.round(watch) };
        let stop = match outcome {
            Ok(stop) => stop?,
            Err(Failed) => return Some(Stop::SolverFailed),
        };
        // A search that was cut short proves nothing about the cuts that are left.
        if watch.should_stop() {
            return None;
        }
        self.improve_tour(10, watch);
        Some(stop)
    }

    fn is_optimal(&self) -> bool {
        self.is_proved_by(self.bound())
    }

    fn is_proved_by(&self, bound: f64) -> bool {
        self.comparison.measure(&self.terrain).is_some_and(|tour| proves_optimal(bound, &tour))
    }

    fn round_seed(&self) -> u64 {
        self.seed.wrapping_add((self.rounds().len() as u64) << 32)
    }

    fn reach_subtour_bound(&mut self, watch: &dyn Watch) -> Result<(), Failed> {
        for pass in 1.. {
            let is_solved = self.solve(watch)?;
            let cuts = match &self.point {
                Some(point) if is_solved => Subtours.find(Query {
                    point,
                    recent: &[],
                    seed: self.seed.wrapping_add(pass as u64),
                    monitor: watch,
                }),
                _ => Vec::new(),
            };
            if cuts.is_empty() || pass % PASSES_BETWEEN_PRICINGS == 0 || watch.should_stop() {
                self.price();
                watch.bound_rose(self.bound());
            }
            if is_solved && cuts.is_empty() && self.wanted_edges.is_empty() {
                self.history.record(self.bound(), &[], &self.relaxation);
                self.improve_tour(2, watch);
                break;
            }
            if watch.should_stop() {
                break;
            }
            self.relaxation.retire_rows(Subtours::row_age(pass));
            self.add_wanted_edges();
            self.relaxation.add_cuts(cuts.into_iter().map(|found| found.cut));
        }
        Ok(())
    }

    fn round(&mut self, watch: &dyn Watch) -> Result<Option<Stop>, Failed> {
        self.settle_before_time_runs_out(watch)?;
        let cuts = if self.cuts == Cuts::Domino { self.choose_cuts(watch) } else { self.ask_sources(watch) };
        if watch.should_stop() {
            return Ok(None);
        }
        let is_dry = cuts.is_empty() && self.wanted_edges.is_empty();
        let has_met_tour = self.bound() >= self.tour_length() * (1.0 - 1e-12);
        if (is_dry && self.relaxation.discount() == 0.0) || has_met_tour {
            return Ok(Some(Stop::Converged));
        }
        let round = self.rounds().len();
        if is_dry {
            self.drop_discounts();
        } else if round == FIRST_ROUND_WITH_DISCOUNTS && !self.has_dropped_discounts {
            self.relaxation.set_discount(DISCOUNT);
        }

        if round.is_multiple_of(ROUNDS_BETWEEN_COLUMN_SWEEPS) {
            self.relaxation.retire_columns(COLUMN_AGE, f64::INFINITY);
        }
        self.pool.extend(self.relaxation.retire_rows(ROW_AGE));
        self.add_wanted_edges();
        self.relaxation.add_cuts(cuts.iter().map(|found| found.cut.clone()));
        let bound_before = self.bound();
        self.solve_beside_tour_search(watch)?;
        self.price();
        // New edges usually wait for the next round, but not if that would hide all that this one has gained.
        let is_early = round < FIRST_ROUND_WITH_DISCOUNTS;
        while !self.wanted_edges.is_empty() && (is_early || self.bound() <= bound_before) && !watch.should_stop() {
            self.solve_with_wanted_edges(watch)?;
        }
        self.history.record(self.bound(), &cuts, &self.relaxation);

        if !self.history.has_stalled(self.tour_length()) {
            return Ok(None);
        }
        self.settle(watch)?;
        Ok(Some(Stop::Stalled))
    }

    /// The page shows the separator's cuts in every round, so it always runs.
    fn choose_cuts(&mut self, watch: &dyn Watch) -> Vec<Found> {
        let separated = self.separation(watch).map(|found| found.cuts.clone()).unwrap_or_default();
        let Some(point) = &self.point else { return Vec::new() };
        let mut recent = std::mem::take(&mut self.offered);
        recent.extend(self.relaxation.binding_cuts());
        recent.extend(self.pool.cuts().skip(self.rounds().len() % POOL_PARTS).step_by(POOL_PARTS).cloned());
        let mut cuts = Tightening.find(Query { point, recent: &recent, seed: self.round_seed(), monitor: watch });
        cuts.extend(separated.into_iter().map(Found::from));
        select(point, cuts)
    }

    fn ask_sources(&mut self, watch: &dyn Watch) -> Vec<Found> {
        let Some(point) = &self.point else { return Vec::new() };
        self.pool.index(point.nodes(), point.edges().iter().map(|edge| [edge.u, edge.v]));
        let recent = self.relaxation.binding_cuts();
        let query = Query { point, recent: &recent, seed: self.round_seed(), monitor: watch };
        find_cuts(query, &self.pool, self.cuts, EFFORT)
    }

    /// Settling takes about as long as two rounds.
    fn settle_before_time_runs_out(&mut self, watch: &dyn Watch) -> Result<(), Failed> {
        const ROUNDS_LEFT: f64 = 3.0;
        const SHARE_LEFT: f64 = 0.02;
        let round_seconds = (watch.seconds() - self.round_began).max(0.0);
        self.round_began = watch.seconds();
        if self.has_settled || watch.seconds_left() >= ROUNDS_LEFT * round_seconds + SHARE_LEFT * watch.seconds() {
            return Ok(());
        }
        self.has_settled = true;
        self.settle(watch)
    }

    /// Gets all that the present cuts can prove: solves with the true costs, and adds edges until pricing wants none.
    fn settle(&mut self, watch: &dyn Watch) -> Result<(), Failed> {
        self.drop_discounts();
        self.solve_with_wanted_edges(watch)?;
        while !self.wanted_edges.is_empty() && !watch.should_stop() {
            self.solve_with_wanted_edges(watch)?;
        }
        Ok(())
    }

    fn drop_discounts(&mut self) {
        self.has_dropped_discounts = true;
        self.relaxation.set_discount(0.0);
    }

    fn solve_with_wanted_edges(&mut self, watch: &dyn Watch) -> Result<(), Failed> {
        self.add_wanted_edges();
        self.solve(watch)?;
        self.price();
        Ok(())
    }

    /// The LP solver uses one thread, so now and then another looks for a better tour meanwhile.
    fn solve_beside_tour_search(&mut self, watch: &dyn Watch) -> Result<bool, Failed> {
        if !self.rounds().len().is_multiple_of(ROUNDS_BETWEEN_TOURS) || self.is_optimal() {
            return self.solve(watch);
        }
        let (guide, seed) = (self.relaxation.guide(), self.round_seed());
        let (status, ()) = rayon::join(
            || solve_fully(&mut self.relaxation, watch),
            || self.comparison.improve(&self.terrain, &guide, 2, seed, &|| watch.should_stop()),
        );
        self.take_point(status, watch)
    }

    /// False if the watch has stopped it.
    fn solve(&mut self, watch: &dyn Watch) -> Result<bool, Failed> {
        let status = solve_fully(&mut self.relaxation, watch);
        self.take_point(status, watch)
    }

    fn take_point(&mut self, status: Status, watch: &dyn Watch) -> Result<bool, Failed> {
        match status {
            Status::Optimal => {
                self.point = Some(self.relaxation.point().ok_or(Failed)?);
                self.separation = None;
                Ok(true)
            }
            Status::Unfinished if watch.should_stop() => Ok(false),
            _ => Err(Failed),
        }
    }

    fn price(&mut self) {
        let negative = self.certified.offer(self.terrain.graph(), self.relaxation.duals(), &self.comparison.tour);
        self.wanted_edges = self.relaxation.wanted_edges(negative);
    }

    fn add_wanted_edges(&mut self) {
        self.relaxation.add_edges(std::mem::take(&mut self.wanted_edges), false);
    }

    fn improve_tour(&mut self, effort: usize, watch: &dyn Watch) {
        if !self.is_optimal() {
            let (guide, seed) = (self.relaxation.guide(), self.round_seed());
            self.comparison.improve(&self.terrain, &guide, effort, seed, &|| watch.should_stop());
        }
    }
}

fn solve_fully(relaxation: &mut Relaxation, watch: &dyn Watch) -> Status {
    let (rows, columns) = relaxation.size();
    let pivots = MOST_PIVOTS_PER_LINE * (rows + columns);
    relaxation.solve(Limits { pivots, cutoff: f64::INFINITY, should_stop: &|| watch.should_stop() })
}
