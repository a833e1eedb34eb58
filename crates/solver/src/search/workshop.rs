//! Where a step's work is done. A search has one workshop for its own threads, and each other machine has one too.
//!
//! A workshop knows only the news that it has heard and the orders that it was given. So a report is the same
//! wherever its order is carried out.

use super::breeding::Breeder;
use super::cutting::{Context, Harvest, Outcome, Worker};
use super::incumbent::Incumbent;
use super::tree::Subproblem;
use super::{POOL_CAPACITY, Settings};
use crate::Watch;
use crate::cuts::Pool;
use crate::relaxation::Costs;
use domino_proof::{Edge, Inequality};
use domino_tours::{Guide, Terrain};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What every workshop must know before a step.
pub(super) struct News {
    pub findings: Findings,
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
pub(super) struct Findings {
    pub cuts: Vec<Arc<Inequality>>,
    pub used_edges: Vec<Edge>,
}

pub(super) enum Order {
    /// With its node of the tree.
    Start(usize, Subproblem),
    /// For the workshop that has begun it.
    Continue(usize),
    /// Always for the same workshop.
    Breed(Feed),
}

/// What the tree has given the breeder since its last turn.
#[derive(Default, serde::Serialize, serde::Deserialize)]
pub(super) struct Feed {
    pub work: Vec<usize>,
    pub guide: Option<Guide>,
}

pub(super) enum Report {
    Worked { index: usize, subproblem: Subproblem, outcome: Outcome, harvest: Harvest },
    Bred(Option<Incumbent>),
}

pub(super) struct Workshop {
    pub terrain: Arc<Terrain>,
    pub settings: Settings,
    pub costs: Costs,
    pool: Pool,
    pub incumbent: Incumbent,
    pub edges: Option<Arc<[Edge]>>,
    share: usize,
    /// By node of the tree.
    paused: Mutex<BTreeMap<usize, Worker>>,
    breeder: Mutex<Breeder>,
}

impl Workshop {
    pub fn new(terrain: Arc<Terrain>, settings: Settings, costs: Costs, incumbent: Incumbent) -> Self {
        Self {
            breeder: Mutex::new(Breeder::new(terrain.nodes(), settings.seed)),
            terrain,
            settings,
            costs,
            pool: Pool::new(POOL_CAPACITY),
            incumbent,
            edges: None,
            share: 0,
            paused: Mutex::default(),
        }
    }

    /// A whole step, on this machine's threads.
    pub fn work(&mut self, news: News, orders: Vec<Order>, watch: &dyn Watch) -> Vec<Report> {
        self.hear(news);
        orders.into_par_iter().with_max_len(1).filter_map(|order| self.carry_out(order, watch)).collect()
    }

    pub fn hear(&mut self, news: News) {
        self.pool.extend(news.findings.cuts);
        self.pool.index(self.terrain.nodes(), news.findings.used_edges);
        self.incumbent = news.incumbent;
        self.edges = news.edges;
        self.share = news.share;
        locked(&self.paused).retain(|index, _| news.continuing.contains(index));
    }

    /// `None` if the order should have gone to another workshop.
    pub fn carry_out(&self, order: Order, watch: &dyn Watch) -> Option<Report> {
        let context = Context {
            terrain: &self.terrain,
            costs: self.costs,
            edges: self.edges.as_deref(),
            cuts: self.settings.cuts,
            pool: &self.pool,
            incumbent: &self.incumbent,
            watch,
        };
        let (index, mut worker) = match order {
            Order::Start(index, subproblem) => {
                let seed = self.settings.seed.wrapping_add((index as u64) << 32);
                (index, Worker::new(subproblem, seed, &context))
            }
            Order::Continue(index) => (index, locked(&self.paused).remove(&index)?),
            Order::Breed(feed) => return Some(Report::Bred(self.breed(feed, watch))),
        };
        let (outcome, harvest) = worker.advance(self.share, &context);
        let subproblem = match outcome {
            Outcome::Closed => Subproblem { start: None, ..worker.subproblem.clone() },
            Outcome::Paused | Outcome::Split(_) => worker.snapshot(),
        };
        if matches!(outcome, Outcome::Paused) {
            locked(&self.paused).insert(index, worker);
        }
        Some(Report::Worked { index, subproblem, outcome, harvest })
    }

    fn breed(&self, feed: Feed, watch: &dyn Watch) -> Option<Incumbent> {
        let mut breeder = locked(&self.breeder);
        for work in feed.work {
            breeder.earn(work);
        }
        if feed.guide.is_some() {
            breeder.guide = feed.guide;
        }
        breeder.work(&self.terrain, &self.incumbent, watch)
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
