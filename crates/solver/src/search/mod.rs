//! Branch and cut, one step at a time.

mod branching;
mod candidates;
mod checkpoint;
mod elimination;
mod examining;
mod executor;
mod network;
mod pseudocosts;
#[cfg(feature = "remote")]
mod remote;
mod steps;
mod subproblem_solver;
mod subsets;
mod tour_search;
mod tree;
mod weights;
mod writing;

pub use checkpoint::CheckpointError;
pub use examining::Examination;
#[cfg(feature = "remote")]
pub use remote::RemoteExecutor;
pub use steps::DEFAULT_WIDTH;
pub use weights::Weights;

use crate::cuts::{Cuts, Pool};
use crate::evidence::Evidence;
use crate::incumbent::Incumbent;
use crate::relaxation::Costs;
use crate::{Activity, Ledger, Refusal, Watch};
use domino_model::{End, Graph};
use domino_proof::{Origin, SOLUTION_FORMAT, Solution, rounding_margin};
use domino_tours::{Guide, NeighbourGraph, greedy_tour, improve};
use elimination::Elimination;
use executor::{Executor, PoolUpdate, TourInput};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use tree::{Subproblem, Tree};

/// Each round looks at the whole pool, and older cuts than these are seldom violated again.
const POOL_CAPACITY: usize = 20_000;
/// The LP soon guides the search to better tours, and the sooner the smaller it is. So the first tour's kicks grow with
/// the square of the nodes up to so many, where there is one for each.
const NODES_AT_MOST_FIRST_KICKS: usize = 2_000;
/// Work by hand starts from the first tour, which on a few dozen cities should seldom be beaten.
const FEWEST_FIRST_KICKS: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub seed: u64,
    /// The search ends once the bound is within this share of the tour's length.
    pub gap: f64,
    pub cuts: Cuts,
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: domino_separator::Options::default().seed, gap: 0.0, cuts: Cuts::All }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub tour_length: Option<f64>,
    /// Proved. `None` if there is no tour.
    pub bound: Option<f64>,
    /// The difference, as a share of the tour's length.
    pub gap: Option<f64>,
    /// The difference itself, rounded up: no tour is shorter than the best by more than this.
    #[serde(skip)]
    pub most_saved: Option<f64>,
    pub subproblems: usize,
    pub open: usize,
}

/// Of this run alone, if it was resumed.
pub struct Statistics {
    pub ledger: Ledger,
    /// When the root was split or closed, or else now.
    pub root_bound: Option<f64>,
    /// `None` before the root is split, or if too many are left to list.
    pub edges_left: Option<usize>,
}

pub struct Search {
    neighbour_graph: Arc<NeighbourGraph>,
    settings: Settings,
    costs: Costs,
    incumbent: Incumbent,
    tree: Tree,
    elimination: Option<Elimination>,
    /// It takes the tree's place.
    settled: Option<subsets::Settled>,
    network: network::NetworkStage,
    work_done: u64,
    ledger: Ledger,
    /// Whether some of the evidence may have come from a file.
    origin: Origin,
    width: usize,
    /// The open nodes whose LPs an executor holds.
    begun: Vec<usize>,
    /// It tells which cuts are new, and goes into checkpoints. Executors search their own copies.
    pool: Pool,
    /// For the next step.
    pool_update: PoolUpdate,
    trials: Vec<pseudocosts::Trial>,
    tour_input: TourInput,
    executor: Executor,
    #[cfg(feature = "remote")]
    coordinator: remote::Coordinator,
}

impl Search {
    /// Starts with a quick tour, and the bound from nearest neighbours.
    pub fn new(graph: Arc<Graph>, settings: Settings, watch: &dyn Watch) -> Result<Self, Refusal> {
        crate::refusal::check_size(&graph)?;
        let started = watch.seconds();
        let neighbour_graph = NeighbourGraph::new(graph);
        let start = greedy_tour(&neighbour_graph, &Guide::default(), 0.0, settings.seed);
        let evidence = Arc::new(Evidence::first(
            &neighbour_graph,
            &start,
            Costs::new(&neighbour_graph, &start).typical_length,
            &|| watch.should_stop(),
        ));
        let kicks = neighbour_graph.nodes().min(NODES_AT_MOST_FIRST_KICKS).pow(2) / NODES_AT_MOST_FIRST_KICKS;
        let kicks = kicks.max(FEWEST_FIRST_KICKS);
        let order = improve(&neighbour_graph, neighbour_graph.candidates(), &start, kicks, settings.seed, &|| {
            watch.should_stop()
        });
        let incumbent = Incumbent::new(&neighbour_graph, order);
        let root = Subproblem::new(Vec::new(), evidence, None);
        let mut search = Self::assemble(neighbour_graph, settings, incumbent, Tree::new(root))?;
        search.ledger.book(Activity::Start, started, watch);
        Ok(search)
    }

    fn assemble(
        neighbour_graph: NeighbourGraph,
        settings: Settings,
        incumbent: Incumbent,
        mut tree: Tree,
    ) -> Result<Self, Refusal> {
        crate::refusal::check_scale(incumbent.measure.map_or(0.0, |measure| measure.size))?;
        tree.close_all_reaching(incumbent.target());
        let costs = Costs::new(&neighbour_graph, &incumbent.order);
        let neighbour_graph = Arc::new(neighbour_graph);
        Ok(Self {
            executor: Executor::new(neighbour_graph.clone(), settings, costs, incumbent.clone()),
            neighbour_graph,
            settings,
            costs,
            incumbent,
            tree,
            elimination: None,
            settled: None,
            network: network::NetworkStage::default(),
            work_done: 0,
            ledger: Ledger::default(),
            origin: Origin::Solver,
            width: DEFAULT_WIDTH,
            begun: Vec::new(),
            pool: Pool::new(POOL_CAPACITY),
            pool_update: PoolUpdate::default(),
            trials: Vec::new(),
            tour_input: TourInput::default(),
            #[cfg(feature = "remote")]
            coordinator: remote::Coordinator::default(),
        })
    }

    /// Takes a tour of the user's, as cities, if it is one and is shorter.
    pub fn offer_tour(&mut self, cities: &[usize]) {
        let graph = self.neighbour_graph.graph();
        if domino_proof::measure(graph, cities).is_ok() {
            self.incumbent.offer(Incumbent::new(&self.neighbour_graph, graph.nodes_of(cities)));
        }
    }

    /// A few seconds' work at most. Returns why the search is over, unless it can go on or the watch has stopped it.
    pub fn step(&mut self, watch: &dyn Watch) -> Option<End> {
        if !self.is_over() && !watch.should_stop() {
            let reports = self.work(watch);
            self.merge(reports, watch);
        }
        if self.are_subsets_due() {
            self.settle_by_subsets(watch);
        }
        self.try_network(watch);
        self.end()
    }

    /// Why the search is over, if it is. This checks the whole proof.
    pub fn end(&self) -> Option<End> {
        self.is_over().then(|| self.conclude())
    }

    pub fn graph(&self) -> &Arc<Graph> {
        self.neighbour_graph.graph()
    }

    pub fn statistics(&self) -> Statistics {
        let at_split = self.elimination.as_ref().map(|elimination| &*elimination.evidence);
        let root_bound = at_split.or(self.tree.nodes[0].evidence()).map(|evidence| evidence.unrounded_bound);
        Statistics {
            ledger: self.ledger.clone(),
            root_bound: root_bound.map(|bound| bound.min(self.incumbent.length())).filter(|bound| bound.is_finite()),
            edges_left: self.elimination.as_ref().and_then(|elimination| Some(elimination.edges.as_ref()?.len())),
        }
    }

    fn open_count(&self) -> usize {
        if self.settled.is_some() { 0 } else { self.tree.open_count() }
    }

    pub fn progress(&self) -> Progress {
        self.progress_at(self.settled.map_or_else(|| self.tree.bound(), |settled| settled.bound))
    }

    fn progress_at(&self, bound: f64) -> Progress {
        let measure = self.incumbent.measure;
        let mut bound = bound.min(self.incumbent.length());
        if bound.is_finite() && !self.neighbour_graph.graph().problem().is_integral() {
            bound -= rounding_margin(self.graph().problem()) * measure.map_or(bound.abs(), |measure| measure.size);
        }
        Progress {
            tour_length: measure.map(|measure| measure.length),
            bound: (bound < f64::INFINITY).then_some(bound.max(f64::MIN)),
            gap: measure.map(|measure| (measure.length - bound) / measure.length.abs().max(f64::MIN_POSITIVE)),
            most_saved: measure.map(|measure| measure.most_saved(bound)),
            subproblems: self.tree.nodes.len(),
            open: self.open_count(),
        }
    }

    /// The cities in the direction of travel.
    pub fn tour(&self) -> Option<Vec<usize>> {
        self.incumbent.measure.map(|_| self.neighbour_graph.graph().cities_of(&self.incumbent.order))
    }

    pub fn solution(&self, end: End) -> Solution {
        let (graph, progress) = (self.neighbour_graph.graph(), self.progress());
        let others = [
            ("stopped", serde_json::json!(end)),
            ("subproblems", progress.subproblems.into()),
            ("tolerance", progress.most_saved.filter(|_| end == End::Optimal).into()),
        ];
        Solution {
            format: SOLUTION_FORMAT.into(),
            nodes: graph.problem().nodes(),
            route: graph.route(),
            tour: self.tour(),
            tour_length: progress.tour_length,
            bound: progress.bound,
            optimal: end == End::Optimal,
            other_fields: others.into_iter().map(|(name, value)| (name.into(), value)).collect(),
        }
    }

    fn is_tour_proved(&self) -> bool {
        self.incumbent
            .measure
            .zip(self.progress().bound)
            .is_some_and(|(measure, bound)| measure.is_proved_optimal_by(bound))
    }

    fn is_within_gap(&self) -> bool {
        self.settings.gap > 0.0 && self.progress().gap.is_some_and(|gap| gap <= self.settings.gap)
    }

    fn is_over(&self) -> bool {
        self.open_count() == 0 || self.is_within_gap()
    }

    /// Neither "optimal" nor "infeasible" is said unless the checker accepts the whole proof.
    fn conclude(&self) -> End {
        let claim = if self.progress().bound.is_none() {
            End::Infeasible
        } else if self.is_tour_proved() {
            End::Optimal
        } else if self.is_within_gap() || self.settled.is_some() || self.tree.bound() >= self.incumbent.target() {
            return End::Gap;
        } else {
            return End::SolverFailed;
        };
        if self.proof().check(self.neighbour_graph.graph(), self.origin).is_ok() { claim } else { End::SolverFailed }
    }
}
