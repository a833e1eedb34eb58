//! Branch and cut, one step at a time.

mod branching;
mod breeding;
mod checkpoint;
mod cutting;
mod elimination;
mod evidence;
mod examining;
mod incumbent;
#[cfg(feature = "remote")]
mod remote;
mod rounds;
mod steps;
mod tree;
mod workshop;
mod writing;

pub use checkpoint::CheckpointError;
pub use examining::{Examination, Fate};
#[cfg(feature = "remote")]
pub use remote::Outpost;
pub use steps::DEFAULT_WIDTH;

use crate::cuts::{Cuts, Pool};
use crate::relaxation::{Costs, nearest_duals};
use crate::{Refusal, Watch};
use domino_proof::proof::{SOLUTION_FORMAT, Solution};
use domino_proof::{Duals, Graph, Grid, Scope};
use domino_tours::{Candidates, Guide, Terrain, greedy_tour, improve};
use elimination::Elimination;
use evidence::{Evidence, Place};
use incumbent::Incumbent;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use tree::{Subproblem, Tree};
use workshop::{Feed, Findings, Workshop};

const POOL_CAPACITY: usize = 20_000;
/// The first tour gets one kick for each of so many nodes, up to a limit.
const NODES_PER_FIRST_KICK: usize = 2;
const MOST_FIRST_KICKS: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub seed: u64,
    /// The search ends once the bound is within this share of the tour's length.
    pub gap: f64,
    pub cuts: Cuts,
}

/// Why a search is over. The first four are its own reasons, and the others its caller's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum End {
    Optimal,
    Infeasible,
    Gap,
    SolverFailed,
    TimeLimit,
    Interrupted,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub tour_length: Option<f64>,
    /// Proved. `None` if there is no tour.
    pub bound: Option<f64>,
    /// The difference, as a share of the tour's length.
    pub gap: Option<f64>,
    pub subproblems: usize,
    pub open: usize,
}

pub struct Search {
    terrain: Arc<Terrain>,
    settings: Settings,
    costs: Costs,
    incumbent: Incumbent,
    tree: Tree,
    elimination: Option<Elimination>,
    width: usize,
    /// The open nodes whose LPs a workshop holds.
    begun: Vec<usize>,
    /// It tells which cuts are new, and goes into checkpoints. Workshops search their own copies.
    pool: Pool,
    /// For the next step.
    findings: Findings,
    feed: Feed,
    workshop: Workshop,
    #[cfg(feature = "remote")]
    envoy: remote::Envoy,
}

impl Search {
    /// Starts with a quick tour, and the bound from nearest neighbours.
    pub fn new(graph: Arc<Graph>, settings: Settings, watch: &dyn Watch) -> Result<Self, Refusal> {
        crate::check_size(&graph)?;
        let terrain = Terrain::new(graph);
        let start = greedy_tour(&terrain, &Guide::default(), 0.0, settings.seed);
        let evidence = Arc::new(first_evidence(&terrain, &start));
        let kicks = (terrain.nodes() / NODES_PER_FIRST_KICK).min(MOST_FIRST_KICKS);
        let order =
            improve(&terrain, &Candidates::nearest(&terrain), &start, kicks, settings.seed, &|| watch.should_stop());
        let incumbent = Incumbent::new(&terrain, order);
        let root = Subproblem { branches: Vec::new(), estimate: evidence.bound, evidence, start: None };
        Self::assemble(terrain, settings, incumbent, Tree::new(root))
    }

    fn assemble(terrain: Terrain, settings: Settings, incumbent: Incumbent, mut tree: Tree) -> Result<Self, Refusal> {
        crate::check_scale(incumbent.measure.map_or(0.0, |measure| measure.size))?;
        tree.close_all_reaching(incumbent.target());
        let costs = Costs::new(&terrain, &incumbent.order);
        let terrain = Arc::new(terrain);
        Ok(Self {
            workshop: Workshop::new(terrain.clone(), settings, costs, incumbent.clone()),
            terrain,
            settings,
            costs,
            incumbent,
            tree,
            elimination: None,
            width: DEFAULT_WIDTH,
            begun: Vec::new(),
            pool: Pool::new(POOL_CAPACITY),
            findings: Findings::default(),
            feed: Feed::default(),
            #[cfg(feature = "remote")]
            envoy: remote::Envoy::default(),
        })
    }

    /// Takes a tour of the user's, as cities, if it is one and is shorter.
    pub fn offer_tour(&mut self, cities: &[usize]) {
        let graph = self.terrain.graph();
        if domino_proof::measure(graph, cities).is_ok() {
            self.incumbent.offer(Incumbent::new(&self.terrain, graph.nodes_of(cities)));
        }
    }

    /// A few seconds' work at most. Returns why the search is over, unless it can go on or the watch has stopped it.
    pub fn step(&mut self, watch: &dyn Watch) -> Option<End> {
        if !self.is_over() && !watch.should_stop() {
            let reports = self.work(watch);
            self.merge(reports, watch);
        }
        self.end()
    }

    /// Why the search is over, if it is. This checks the whole proof.
    pub fn end(&self) -> Option<End> {
        self.is_over().then(|| self.conclude())
    }

    pub fn graph(&self) -> &Arc<Graph> {
        self.terrain.graph()
    }

    pub fn progress(&self) -> Progress {
        let measure = self.incumbent.measure;
        let mut bound = self.tree.bound().min(self.incumbent.length());
        if bound.is_finite() && !self.terrain.graph().problem().is_integral() {
            bound -= crate::ROUNDING_MARGIN * measure.map_or(bound.abs(), |measure| measure.size);
        }
        Progress {
            tour_length: measure.map(|measure| measure.length),
            bound: (bound < f64::INFINITY).then_some(bound.max(f64::MIN)),
            gap: measure.map(|measure| (measure.length - bound) / measure.length.abs().max(f64::MIN_POSITIVE)),
            subproblems: self.tree.nodes.len(),
            open: self.tree.open_count(),
        }
    }

    /// The cities in the direction of travel.
    pub fn tour(&self) -> Option<Vec<usize>> {
        self.incumbent.measure.map(|_| self.terrain.graph().cities_of(&self.incumbent.order))
    }

    pub fn solution(&self, end: End) -> Solution {
        let (graph, progress) = (self.terrain.graph(), self.progress());
        let others = [("stopped", serde_json::json!(end)), ("subproblems", progress.subproblems.into())];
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
        self.tree.open_count() == 0 || self.is_within_gap()
    }

    /// Neither "optimal" nor "infeasible" is said unless the checker accepts the whole proof.
    fn conclude(&self) -> End {
        let claim = if self.progress().bound.is_none() {
            End::Infeasible
        } else if self.is_tour_proved() {
            End::Optimal
        } else if self.is_within_gap() || self.tree.bound() >= self.incumbent.target() {
            return End::Gap;
        } else {
            return End::SolverFailed;
        };
        if self.proof().check(self.terrain.graph()).is_ok() { claim } else { End::SolverFailed }
    }
}

/// It cannot be stopped, so that there is always a bound.
fn first_evidence(terrain: &Terrain, order: &[usize]) -> Evidence {
    let place = Place {
        graph: terrain.graph(),
        scope: Scope::All { order },
        branches: &[],
        typical_length: Costs::new(terrain, order).typical_length,
        should_stop: &|| false,
    };
    let nothing = || {
        let duals = Duals { nodes: vec![0; terrain.nodes()], ..Duals::default() };
        Evidence { grid: Grid::for_size(1.0), duals, bound: f64::NEG_INFINITY }
    };
    place.price(&nearest_duals(terrain)).map_or_else(nothing, |(evidence, _)| evidence)
}
