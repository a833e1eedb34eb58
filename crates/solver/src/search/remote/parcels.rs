//! News, orders and reports as they travel: with mentions in place of cuts, and orders of nodes in place of tours.

use super::catalogue::{Amendment, Mention};
use crate::relaxation::{Costs, WarmStart};
use crate::search::Settings;
use crate::search::branching::Choice;
use crate::search::cutting::{Harvest, Outcome};
use crate::search::evidence::Evidence;
use crate::search::incumbent::Incumbent;
use crate::search::tree::Subproblem;
use crate::search::workshop::{Feed, Order, Report};
use domino_formats::Problem;
use domino_proof::{Branch, Duals, Edge, Grid, Inequality, Route};
use domino_tours::{Guide, Terrain};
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
pub(super) struct NewsParcel {
    /// Only in the first.
    pub setup: Option<Setup>,
    pub amendment: Amendment,
    pub cuts: Vec<Mention>,
    pub used_edges: Vec<Edge>,
    /// Each only if it has changed.
    pub tour: Option<Vec<usize>>,
    pub edges: Option<Option<Arc<[Edge]>>>,
    pub continuing: Vec<usize>,
    pub share: usize,
}

#[derive(Serialize, Deserialize)]
pub(super) enum OrderParcel {
    Start(usize, SubproblemParcel),
    Continue(usize),
    Breed(Feed),
}

impl OrderParcel {
    pub fn new(order: Order, name: Namer) -> Self {
        match order {
            Order::Start(index, subproblem) => Self::Start(index, SubproblemParcel::new(&subproblem, name)),
            Order::Continue(index) => Self::Continue(index),
            Order::Breed(feed) => Self::Breed(feed),
        }
    }

    pub fn open(self, find: Finder) -> Option<Order> {
        Some(match self {
            Self::Start(index, subproblem) => Order::Start(index, subproblem.open(find)?),
            Self::Continue(index) => Order::Continue(index),
            Self::Breed(feed) => Order::Breed(feed),
        })
    }
}

#[derive(Serialize, Deserialize)]
pub(super) enum ReportParcel {
    Worked { index: usize, subproblem: Box<SubproblemParcel>, outcome: OutcomeParcel, harvest: HarvestParcel },
    Bred(Option<Vec<usize>>),
}

impl ReportParcel {
    pub fn new(report: Report, name: Namer) -> Self {
        match report {
            Report::Worked { index, subproblem, outcome, harvest } => Self::Worked {
                index,
                subproblem: Box::new(SubproblemParcel::new(&subproblem, name)),
                outcome: OutcomeParcel::new(outcome, name),
                harvest: HarvestParcel::new(harvest, name),
            },
            Report::Bred(tour) => Self::Bred(tour.map(|tour| tour.order)),
        }
    }

    pub fn open(self, terrain: &Terrain, find: Finder) -> Option<Report> {
        Some(match self {
            Self::Worked { index, subproblem, outcome, harvest } => Report::Worked {
                index,
                subproblem: subproblem.open(find)?,
                outcome: outcome.open(find)?,
                harvest: harvest.open(terrain, find)?,
            },
            Self::Bred(order) => Report::Bred(order.map(|order| Incumbent::new(terrain, order))),
        })
    }
}

#[derive(Serialize, Deserialize)]
pub(super) enum OutcomeParcel {
    Paused,
    Closed,
    Split { set: Mention, estimates: [f64; 2], work: usize },
}

impl OutcomeParcel {
    fn new(outcome: Outcome, name: Namer) -> Self {
        match outcome {
            Outcome::Paused => Self::Paused,
            Outcome::Closed => Self::Closed,
            Outcome::Split(Choice { set, estimates, work }) => Self::Split { set: name(&set), estimates, work },
        }
    }

    fn open(self, find: Finder) -> Option<Outcome> {
        Some(match self {
            Self::Paused => Outcome::Paused,
            Self::Closed => Outcome::Closed,
            Self::Split { set, estimates, work } => Outcome::Split(Choice { set: find(set)?, estimates, work }),
        })
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct HarvestParcel {
    cuts: Vec<Mention>,
    used_edges: Vec<Edge>,
    tour: Option<Vec<usize>>,
    guide: Option<Guide>,
    work: usize,
}

impl HarvestParcel {
    fn new(Harvest { cuts, used_edges, tour, guide, work }: Harvest, name: Namer) -> Self {
        Self { cuts: cuts.iter().map(name).collect(), used_edges, tour: tour.map(|tour| tour.order), guide, work }
    }

    fn open(self, terrain: &Terrain, find: Finder) -> Option<Harvest> {
        let Self { cuts, used_edges, tour, guide, work } = self;
        let tour = tour.map(|order| Incumbent::new(terrain, order));
        Some(Harvest { cuts: find_all(cuts, find)?, used_edges, tour, guide, work })
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct SubproblemParcel {
    branches: Vec<(Mention, bool)>,
    evidence: EvidenceParcel,
    estimate: f64,
    start: Option<StartParcel>,
}

#[derive(Serialize, Deserialize)]
struct StartParcel {
    edges: Vec<Edge>,
    cuts: Vec<Mention>,
    is_basic: Vec<bool>,
}

impl SubproblemParcel {
    fn new(subproblem: &Subproblem, name: Namer) -> Self {
        Self {
            branches: subproblem.branches.iter().map(|branch| (name(&branch.set), branch.is_tight)).collect(),
            evidence: EvidenceParcel::new(&subproblem.evidence, name),
            estimate: subproblem.estimate,
            start: subproblem.start.as_ref().map(|start| StartParcel {
                edges: start.edges.clone(),
                cuts: start.cuts.iter().map(name).collect(),
                is_basic: start.is_basic.clone(),
            }),
        }
    }

    fn open(self, find: Finder) -> Option<Subproblem> {
        let branch = |(set, is_tight)| Some(Branch { set: find(set)?, is_tight });
        let start = match self.start {
            Some(StartParcel { edges, cuts, is_basic }) => {
                Some(Arc::new(WarmStart { edges, cuts: find_all(cuts, find)?, is_basic }))
            }
            None => None,
        };
        Some(Subproblem {
            branches: self.branches.into_iter().map(branch).collect::<Option<_>>()?,
            evidence: Arc::new(self.evidence.open(find)?),
            estimate: self.estimate,
            start,
        })
    }
}

#[derive(Serialize, Deserialize)]
struct EvidenceParcel {
    exponent: i32,
    is_ray: bool,
    nodes: Vec<i64>,
    cuts: Vec<(Mention, i64)>,
    branches: Vec<i64>,
    bound: f64,
}

impl EvidenceParcel {
    fn new(Evidence { grid, duals, bound }: &Evidence, name: Namer) -> Self {
        Self {
            exponent: grid.exponent(),
            is_ray: duals.is_ray,
            nodes: duals.nodes.clone(),
            cuts: duals.cuts.iter().map(|(cut, dual)| (name(cut), *dual)).collect(),
            branches: duals.branches.clone(),
            bound: *bound,
        }
    }

    fn open(self, find: Finder) -> Option<Evidence> {
        let Self { exponent, is_ray, nodes, cuts, branches, bound } = self;
        let cuts = cuts.into_iter().map(|(cut, dual)| Some((find(cut)?, dual))).collect::<Option<_>>()?;
        Some(Evidence { grid: Grid::new(exponent)?, duals: Duals { is_ray, nodes, cuts, branches }, bound })
    }
}

pub(super) fn find_all(mentions: Vec<Mention>, find: Finder) -> Option<Vec<Cut>> {
    mentions.into_iter().map(find).collect()
}
