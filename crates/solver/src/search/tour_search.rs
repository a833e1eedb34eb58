//! The search for better tours that goes on beside the tree, in ever larger populations that the LP guides.

use crate::incumbent::Incumbent;
use domino_jobs::{Job, Sharing};
use domino_model::ShouldStop;
use domino_separator::Monitor;
use domino_separator::internals::run_job;
use domino_tours::{Candidates, Guide, NeighbourGraph, Population, greedy_tour, improve, merged};
use std::borrow::Cow;

/// The first population is small, so that a good tour comes early. Later ones are larger.
const FIRST_SIZE: usize = 24;
/// Nodes in all tours of a population, which bounds its memory.
const MOST_NODES: usize = 20_000_000;
const LARGEST_SIZE: usize = 400;
const FOUNDERS_AT_ONCE: usize = 4;
/// So much is added at random to the LP's values, so that the founders differ. The first population stays near the LP's
/// point, and is soon done. What it misses is mostly far from there, so later ones begin almost at random.
const NOISES: [f64; 2] = [1.0, 10.0];
/// Work, for each node of a new tour and of a tour that breeds, and for each tour that breeds.
const FOUNDING_WORK_PER_NODE: usize = 10;
const NODES_PER_BREEDING_WORK: usize = 4;
const BREEDING_WORK: usize = 100;
/// Founders are of no use before they breed, and many a search is over by then. So a population begins only once it has
/// so much credit, and so much more for each node.
const CREDIT_TO_BEGIN: usize = 50_000;
const CREDIT_TO_BEGIN_PER_NODE: usize = 300;
/// Tours get half the work of the tree, halved after each population that was in vain, up to so many times.
const MOST_HALVINGS: u32 = 4;
/// Beyond this size a proof is far off and a good tour matters most, so tours get up to so many times more.
const NODES_WITHOUT_BOOST: f64 = 2_000.0;
const MOST_BOOST: f64 = 6.0;
/// The rest of the credit waits for the next step, so that checkpoints stay fresh.
const MOST_WORK_AT_ONCE: usize = 6_000_000;

/// On a large instance the LP takes long to guide anything, so kicks come first: one for each node at this size, and
/// more or fewer by its square, up to a limit. They come in batches of a few seconds.
const NODES_AT_ONE_KICK_EACH: f64 = 3_300.0;
const MOST_KICKS_PER_NODE: f64 = 5.0;
const FEWEST_KICKS: usize = 3_000;
const MOST_KICKS_AT_ONCE: usize = 40_000;

struct GuidedPopulation {
    guide: Guide,
    candidates: Candidates,
    population: Population,
    has_improved: bool,
}

pub(super) struct TourSearch {
    seed: u64,
    kicks_left: usize,
    /// From the latest subproblem that gave one.
    pub guide: Option<Guide>,
    guided: Option<GuidedPopulation>,
    size: usize,
    noise: f64,
    halvings: u32,
    credit: usize,
    /// Of the tree's work.
    share: f64,
}

impl TourSearch {
    pub fn new(nodes: usize, seed: u64) -> Self {
        let size_ratio = nodes as f64 / NODES_WITHOUT_BOOST;
        let boost = (size_ratio * size_ratio).clamp(1.0, MOST_BOOST);
        let size = if boost < 2.0 { FIRST_SIZE } else { 2 * FIRST_SIZE };
        let size_ratio = nodes as f64 / NODES_AT_ONE_KICK_EACH;
        let kicks = ((size_ratio * size_ratio).min(MOST_KICKS_PER_NODE) * nodes as f64) as usize;
        let kicks_left = if kicks < FEWEST_KICKS { 0 } else { kicks };
        Self {
            seed,
            kicks_left,
            guide: None,
            guided: None,
            size,
            noise: NOISES[0],
            halvings: 0,
            credit: 0,
            share: boost / 2.0,
        }
    }

    /// Tells of the work that the tree has taken.
    pub fn earn(&mut self, work: usize) {
        self.credit += ((work as f64 * self.share) as usize) >> self.halvings.min(MOST_HALVINGS);
    }

    /// Spends what it has earned, and returns a better tour if it has found one.
    pub fn work(
        &mut self,
        neighbour_graph: &NeighbourGraph,
        incumbent: &Incumbent,
        monitor: &dyn Monitor,
    ) -> Option<Incumbent> {
        let should_stop = &|| monitor.should_stop();
        if self.kicks_left > 0 {
            return self.kick(neighbour_graph, incumbent, should_stop);
        }
        let nodes = neighbour_graph.nodes();
        self.size = self.size.min(MOST_NODES / nodes).min(LARGEST_SIZE);
        let mut guided = self.guided.take().or_else(|| self.new_population(neighbour_graph))?;
        let mut spent = 0;
        while spent < MOST_WORK_AT_ONCE && !guided.population.is_spent() && !should_stop() {
            let is_founding = guided.population.size() < self.size;
            let work = if is_founding {
                FOUNDERS_AT_ONCE * FOUNDING_WORK_PER_NODE * nodes
            } else {
                self.size * (BREEDING_WORK + nodes / NODES_PER_BREEDING_WORK)
            };
            let Some(credit) = self.credit.checked_sub(work) else { break };
            self.credit = credit;
            spent += work;
            if is_founding {
                self.add_founders(&mut guided, neighbour_graph, monitor);
            } else {
                guided.population.breed(
                    neighbour_graph,
                    &guided.candidates,
                    Sharing { helpers: monitor.helpers(), should_stop },
                );
            }
        }

        let mut best = incumbent.clone();
        let mut is_better = false;
        if spent > 0
            && let Some(tour) = guided.population.best()
        {
            let both = merged(neighbour_graph, &guided.candidates, [&incumbent.order, &tour], should_stop);
            is_better = best.offer(Incumbent::new(neighbour_graph, both));
        }
        guided.has_improved |= is_better;
        if guided.population.is_spent() {
            self.halvings += self.halvings_after(&guided, neighbour_graph, best.length());
            self.size *= 2;
            self.noise = NOISES[1];
        } else {
            self.guided = Some(guided);
        }
        is_better.then_some(best)
    }

    /// A population that began almost at random and ends at the best length shows that a shorter tour is unlikely.
    fn halvings_after(&self, spent: &GuidedPopulation, neighbour_graph: &NeighbourGraph, best_length: f64) -> u32 {
        let is_as_short = |tour: Vec<usize>| neighbour_graph.tour_length(&tour) <= best_length;
        match (spent.has_improved, self.noise == NOISES[1] && spent.population.best().is_some_and(is_as_short)) {
            (true, _) => 0,
            (false, false) => 1,
            (false, true) => 2,
        }
    }

    fn kick(
        &mut self,
        neighbour_graph: &NeighbourGraph,
        incumbent: &Incumbent,
        should_stop: ShouldStop,
    ) -> Option<Incumbent> {
        let kicks = self.kicks_left.min(MOST_KICKS_AT_ONCE);
        self.kicks_left -= kicks;
        let order = improve(
            neighbour_graph,
            neighbour_graph.candidates(),
            &incumbent.order,
            kicks,
            self.next_seed(),
            should_stop,
        );
        let mut best = incumbent.clone();
        best.offer(Incumbent::new(neighbour_graph, order)).then_some(best)
    }

    fn new_population(&mut self, neighbour_graph: &NeighbourGraph) -> Option<GuidedPopulation> {
        if self.credit < CREDIT_TO_BEGIN + CREDIT_TO_BEGIN_PER_NODE * neighbour_graph.nodes() {
            return None;
        }
        let guide = self.guide.clone()?;
        let population = Population::new(neighbour_graph.nodes(), self.next_seed());
        Some(GuidedPopulation {
            candidates: Candidates::guided(neighbour_graph, &guide),
            guide,
            population,
            has_improved: false,
        })
    }

    fn add_founders(&mut self, guided: &mut GuidedPopulation, neighbour_graph: &NeighbourGraph, monitor: &dyn Monitor) {
        let founders = Founders {
            guide: Cow::Borrowed(&guided.guide),
            candidates: Cow::Borrowed(&guided.candidates),
            noise: self.noise,
            seeds: std::array::from_fn(|_| self.next_seed()),
        };
        for tour in run_job(&founders, neighbour_graph, monitor) {
            guided.population.add(neighbour_graph, &tour);
        }
    }

    fn next_seed(&mut self) -> u64 {
        self.seed = fastrand::Rng::with_seed(self.seed).u64(..);
        self.seed
    }
}

/// Each part makes one new tour.
#[derive(serde::Serialize, serde::Deserialize)]
pub(super) struct Founders<'a> {
    guide: Cow<'a, Guide>,
    candidates: Cow<'a, Candidates>,
    noise: f64,
    seeds: [u64; FOUNDERS_AT_ONCE],
}

impl Job for Founders<'_> {
    const NAME: &'static str = "new tours";
    type Setting = NeighbourGraph;
    type Answer = Vec<usize>;

    fn parts(&self) -> usize {
        self.seeds.len()
    }

    fn runner(&self, neighbour_graph: &NeighbourGraph) -> impl FnMut(usize, ShouldStop) -> Self::Answer {
        |part, should_stop| {
            let start = greedy_tour(neighbour_graph, &self.guide, self.noise, self.seeds[part]);
            improve(neighbour_graph, &self.candidates, &start, 0, self.seeds[part], should_stop)
        }
    }
}
