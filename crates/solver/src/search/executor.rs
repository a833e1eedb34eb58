//! Where a step's work is done. A search has one executor for its own threads, and each other machine has one too.
//!
//! An executor knows only the news that it has heard and the orders that it was given. So a report is the same
//! wherever its order is carried out.

use super::pseudocosts::{Pseudocosts, Trial};
use super::subproblem_solver::{Context, Discoveries, Outcome, SubproblemSolver};
use super::tour_search::TourSearch;
use super::tree::Subproblem;
use super::{POOL_CAPACITY, Settings};
use crate::Watch;
use crate::cuts::{Layout, Pool};
use crate::incumbent::Incumbent;
use crate::relaxation::Costs;
use domino_model::Edge;
use domino_proof::Inequality;
use domino_tours::{Guide, NeighbourGraph};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What every executor must know before a step.
pub(super) struct News {
    pub pool_update: PoolUpdate,
    /// Of strong branching, since the last news.
    pub trials: Vec<Trial>,
    pub incumbent: Incumbent,
    /// Those that are not eliminated; `None` for all.
    pub edges: Option<Arc<[Edge]>>,
    /// The subproblems that go on from the last step. The others' LPs can be dropped.
    pub continuing: Vec<usize>,
    /// The work that each subproblem gets.
    pub share: usize,
}

/// What the pool has gained since the last news.
#[derive(Default)]
pub(super) struct PoolUpdate {
    pub cuts: Vec<Arc<Inequality>>,
    pub used_edges: Vec<Edge>,
}

pub(super) enum Order {
    /// With its node of the tree.
    Start(usize, Subproblem),
    /// For the executor that has begun it.
    Continue(usize),
    /// Always for the same executor.
    SearchTours(TourInput),
}

/// What the tree has given the search for tours since its last turn.
#[derive(Default, serde::Serialize, serde::Deserialize)]
pub(super) struct TourInput {
    pub work: Vec<usize>,
    pub guide: Option<Guide>,
}

pub(super) enum Report {
    Worked {
        index: usize,
        subproblem: Subproblem,
        outcome: Outcome,
        discoveries: Box<Discoveries>,
    },
    /// With the seconds that the search took.
    Tour(Option<Incumbent>, f64),
}

pub(super) struct Executor {
    pub neighbour_graph: Arc<NeighbourGraph>,
    pub settings: Settings,
    pub costs: Costs,
    pool: Pool,
    pseudocosts: Pseudocosts,
    pub layout: Layout,
    pub incumbent: Incumbent,
    pub edges: Option<Arc<[Edge]>>,
    share: usize,
    /// By node of the tree.
    paused: Mutex<BTreeMap<usize, SubproblemSolver>>,
    tour_search: Mutex<TourSearch>,
}

impl Executor {
    pub fn new(neighbour_graph: Arc<NeighbourGraph>, settings: Settings, costs: Costs, incumbent: Incumbent) -> Self {
        Self {
            tour_search: Mutex::new(TourSearch::new(neighbour_graph.nodes(), settings.seed)),
            layout: Layout::of(&neighbour_graph),
            neighbour_graph,
            settings,
            costs,
            pool: Pool::new(POOL_CAPACITY),
            pseudocosts: Pseudocosts::default(),
            incumbent,
            edges: None,
            share: 0,
            paused: Mutex::default(),
        }
    }

    /// A whole step, on this machine's threads.
    pub fn work(&mut self, news: News, orders: Vec<Order>, watch: &dyn Watch) -> Vec<Report> {
        self.hear(news);
        let mut reports: Vec<Report> =
            orders.into_par_iter().with_max_len(1).filter_map(|order| self.carry_out(order, watch)).collect();
        // The root may have paused before the stop came, with rounds that it has yet to price.
        if watch.should_stop() {
            const ROOT: usize = 0;
            reports.extend(self.carry_out(Order::Continue(ROOT), watch));
        }
        reports
    }

    pub fn hear(&mut self, news: News) {
        self.pool.extend(news.pool_update.cuts);
        self.pool.index(self.neighbour_graph.nodes(), news.pool_update.used_edges);
        self.pseudocosts.learn(news.trials);
        self.incumbent = news.incumbent;
        self.edges = news.edges;
        self.share = news.share;
        locked(&self.paused).retain(|index, _| news.continuing.contains(index));
    }

    /// `None` if the order should have gone to another executor.
    pub fn carry_out(&self, order: Order, watch: &dyn Watch) -> Option<Report> {
        let context = Context {
            neighbour_graph: &self.neighbour_graph,
            costs: self.costs,
            edges: self.edges.as_deref(),
            cuts: self.settings.cuts,
            pool: &self.pool,
            pseudocosts: &self.pseudocosts,
            layout: &self.layout,
            incumbent: &self.incumbent,
            watch,
        };
        let (index, mut solver) = match order {
            Order::Start(index, subproblem) => {
                let seed = self.settings.seed.wrapping_add((index as u64) << 32);
                (index, SubproblemSolver::new(subproblem, seed, &context))
            }
            Order::Continue(index) => (index, locked(&self.paused).remove(&index)?),
            Order::SearchTours(tour_input) => {
                let started = watch.seconds();
                return Some(Report::Tour(self.search_tours(tour_input, watch), watch.seconds() - started));
            }
        };
        let (outcome, discoveries) = solver.advance(self.share, &context);
        let subproblem = match outcome {
            Outcome::Proved | Outcome::Abandoned => solver.subproblem(),
            Outcome::Paused | Outcome::Split(_) => solver.snapshot(),
        };
        if matches!(outcome, Outcome::Paused) {
            locked(&self.paused).insert(index, solver);
        }
        Some(Report::Worked { index, subproblem, outcome, discoveries: discoveries.into() })
    }

    fn search_tours(&self, tour_input: TourInput, watch: &dyn Watch) -> Option<Incumbent> {
        let mut tour_search = locked(&self.tour_search);
        for work in tour_input.work {
            tour_search.earn(work);
        }
        if tour_input.guide.is_some() {
            tour_search.guide = tour_input.guide;
        }
        tour_search.work(&self.neighbour_graph, &self.incumbent, watch)
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
