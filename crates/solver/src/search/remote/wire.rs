//! News, orders and reports as they travel: with mentions in place of cuts, and orders of nodes in place of tours.

use super::catalogue::{Amendment, Mention};
use crate::Ledger;
use crate::cuts::Allowance;
use crate::evidence::Evidence;
use crate::incumbent::Incumbent;
use crate::relaxation::{Costs, WarmStart};
use crate::search::Settings;
use crate::search::branching::Choice;
use crate::search::executor::{Order, Report, TourInput};
use crate::search::pseudocosts::Trial;
use crate::search::subproblem_solver::{Discoveries, Outcome};
use crate::search::tree::Subproblem;
use domino_formats::Problem;
use domino_model::{Edge, Route};
use domino_proof::{Branch, Duals, Grid, Inequality};
use domino_tours::{Guide, NeighbourGraph};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

type Cut = Arc<Inequality>;
type Namer<'a> = &'a mut dyn FnMut(&Cut) -> Mention;
type Finder<'a> = &'a dyn Fn(Mention) -> Option<Cut>;

#[derive(Serialize, Deserialize)]
pub(super) struct Setup {
    pub problem: Problem,
    pub route: Route,
    pub settings: Settings,
    pub costs: Costs,
}

#[derive(Serialize, Deserialize)]
pub(super) struct WireNews {
    /// Only in the first.
    pub setup: Option<Setup>,
    pub amendment: Amendment,
    pub cuts: Vec<Mention>,
    pub used_edges: Vec<Edge>,
    pub trials: WireTrials,
    /// Each only if it has changed.
    pub tour: Option<Vec<usize>>,
    pub edges: Option<Option<Arc<[Edge]>>>,
    pub continuing: Vec<usize>,
    pub share: usize,
}

#[derive(Serialize, Deserialize)]
pub(super) enum WireOrder {
    Start(usize, Box<WireSubproblem>),
    Continue(usize),
    SearchTours(TourInput),
}

impl WireOrder {
    pub fn new(order: Order, name: Namer) -> Self {
        match order {
            Order::Start(index, subproblem) => Self::Start(index, WireSubproblem::new(&subproblem, name).into()),
            Order::Continue(index) => Self::Continue(index),
            Order::SearchTours(tour_input) => Self::SearchTours(tour_input),
        }
    }

    pub fn open(self, find: Finder) -> Option<Order> {
        Some(match self {
            Self::Start(index, subproblem) => Order::Start(index, subproblem.open(find)?),
            Self::Continue(index) => Order::Continue(index),
            Self::SearchTours(tour_input) => Order::SearchTours(tour_input),
        })
    }
}

#[derive(Serialize, Deserialize)]
pub(super) enum WireReport {
    Worked { index: usize, subproblem: Box<WireSubproblem>, outcome: WireOutcome, discoveries: WireDiscoveries },
    Tour(Option<Vec<usize>>, f64),
}

impl WireReport {
    pub fn new(report: Report, name: Namer) -> Self {
        match report {
            Report::Worked { index, subproblem, outcome, discoveries } => Self::Worked {
                index,
                subproblem: Box::new(WireSubproblem::new(&subproblem, name)),
                outcome: WireOutcome::new(outcome, name),
                discoveries: WireDiscoveries::new(*discoveries, name),
            },
            Report::Tour(tour, seconds) => Self::Tour(tour.map(|tour| tour.order), seconds),
        }
    }

    pub fn open(self, neighbour_graph: &NeighbourGraph, find: Finder) -> Option<Report> {
        Some(match self {
            Self::Worked { index, subproblem, outcome, discoveries } => Report::Worked {
                index,
                subproblem: subproblem.open(find)?,
                outcome: outcome.open(find)?,
                discoveries: discoveries.open(neighbour_graph, find)?.into(),
            },
            Self::Tour(order, seconds) => {
                Report::Tour(order.map(|order| Incumbent::new(neighbour_graph, order)), seconds)
            }
        })
    }
}

#[derive(Serialize, Deserialize)]
pub(super) enum WireOutcome {
    Paused,
    Proved,
    Abandoned,
    Split { set: Mention, estimates: [f64; 2] },
}

impl WireOutcome {
    fn new(outcome: Outcome, name: Namer) -> Self {
        match outcome {
            Outcome::Paused => Self::Paused,
            Outcome::Proved => Self::Proved,
            Outcome::Abandoned => Self::Abandoned,
            Outcome::Split(Choice { set, estimates }) => Self::Split { set: name(&set), estimates },
        }
    }

    fn open(self, find: Finder) -> Option<Outcome> {
        Some(match self {
            Self::Paused => Outcome::Paused,
            Self::Proved => Outcome::Proved,
            Self::Abandoned => Outcome::Abandoned,
            Self::Split { set, estimates } => Outcome::Split(Choice { set: find(set)?, estimates }),
        })
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct WireDiscoveries {
    cuts: Vec<Mention>,
    used_edges: Vec<Edge>,
    trials: WireTrials,
    tour: Option<Vec<usize>>,
    guide: Option<Guide>,
    work: usize,
    ledger: Ledger,
}

impl WireDiscoveries {
    fn new(Discoveries { cuts, used_edges, trials, tour, guide, work, ledger }: Discoveries, name: Namer) -> Self {
        Self {
            cuts: cuts.iter().map(&mut *name).collect(),
            used_edges,
            trials: WireTrials::new(&trials, name),
            tour: tour.map(|tour| tour.order),
            guide,
            work,
            ledger,
        }
    }

    fn open(self, neighbour_graph: &NeighbourGraph, find: Finder) -> Option<Discoveries> {
        let Self { cuts, used_edges, trials, tour, guide, work, ledger } = self;
        let tour = tour.map(|order| Incumbent::new(neighbour_graph, order));
        Some(Discoveries {
            cuts: find_all(cuts, find)?,
            used_edges,
            trials: trials.open(find)?,
            tour,
            guide,
            work,
            ledger,
        })
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct WireTrials(Vec<(Mention, [f64; 2])>);

impl WireTrials {
    pub fn new(trials: &[Trial], name: Namer) -> Self {
        Self(trials.iter().map(|trial| (name(&trial.set), trial.unit_gains)).collect())
    }

    pub fn open(self, find: Finder) -> Option<Vec<Trial>> {
        self.0.into_iter().map(|(set, unit_gains)| Some(Trial { set: find(set)?, unit_gains })).collect()
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct WireSubproblem {
    branches: Vec<(Mention, bool)>,
    evidence: WireEvidence,
    estimate: f64,
    allowance: Allowance,
    start: Option<WireStart>,
}

#[derive(Serialize, Deserialize)]
struct WireStart {
    edges: Vec<Edge>,
    cuts: Vec<Mention>,
    is_basic: Vec<bool>,
    weights: Vec<f32>,
}

impl WireSubproblem {
    fn new(subproblem: &Subproblem, name: Namer) -> Self {
        Self {
            branches: subproblem.branches.iter().map(|branch| (name(&branch.set), branch.is_tight)).collect(),
            evidence: WireEvidence::new(&subproblem.evidence, name),
            estimate: subproblem.estimate,
            allowance: subproblem.allowance,
            start: subproblem.start.as_ref().map(|start| WireStart {
                edges: start.edges.clone(),
                cuts: start.cuts.iter().map(name).collect(),
                is_basic: start.is_basic.clone(),
                weights: start.weights.clone(),
            }),
        }
    }

    fn open(self, find: Finder) -> Option<Subproblem> {
        let branch = |(set, is_tight)| Some(Branch { set: find(set)?, is_tight });
        let start = match self.start {
            Some(WireStart { edges, cuts, is_basic, weights }) => {
                Some(Arc::new(WarmStart { edges, cuts: find_all(cuts, find)?, is_basic, weights }))
            }
            None => None,
        };
        Some(Subproblem {
            branches: self.branches.into_iter().map(branch).collect::<Option<_>>()?,
            evidence: Arc::new(self.evidence.open(find)?),
            estimate: self.estimate,
            allowance: self.allowance,
            start,
        })
    }
}

#[derive(Serialize, Deserialize)]
struct WireEvidence {
    exponent: i32,
    is_ray: bool,
    nodes: Vec<i64>,
    cuts: Vec<(Mention, i64)>,
    branches: Vec<i64>,
    bound: f64,
    unrounded_bound: f64,
}

impl WireEvidence {
    fn new(Evidence { grid, duals, bound, unrounded_bound }: &Evidence, name: Namer) -> Self {
        Self {
            exponent: grid.exponent(),
            is_ray: duals.is_ray,
            nodes: duals.nodes.clone(),
            cuts: duals.cuts.iter().map(|(cut, dual)| (name(cut), *dual)).collect(),
            branches: duals.branches.clone(),
            bound: *bound,
            unrounded_bound: *unrounded_bound,
        }
    }

    fn open(self, find: Finder) -> Option<Evidence> {
        let Self { exponent, is_ray, nodes, cuts, branches, bound, unrounded_bound } = self;
        let cuts = cuts.into_iter().map(|(cut, dual)| Some((find(cut)?, dual))).collect::<Option<_>>()?;
        Some(Evidence {
            grid: Grid::new(exponent)?,
            duals: Duals { is_ray, nodes, cuts, branches },
            bound,
            unrounded_bound,
        })
    }
}

pub(super) fn find_all(mentions: Vec<Mention>, find: Finder) -> Option<Vec<Cut>> {
    mentions.into_iter().map(find).collect()
}
