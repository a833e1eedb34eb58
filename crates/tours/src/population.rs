//! A population of tours that breed by edge-assembly crossover.
//!
//! Each tour is replaced by its child with the most gain for the variety that it costs. Variety is the entropy of the
//! population's edges (Nagata and Kobayashi 2013), here with fourth roots for logarithms, since roots round alike everywhere.

use crate::crossover::{Child, Links, children};
use crate::{Candidates, NeighbourGraph};
use domino_jobs::{Job, Sharing};
use domino_model::random::shuffle;
use domino_model::{Edge, ShouldStop};
use fastrand::Rng;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// As in Nagata and Kobayashi (2013).
const CHILDREN_PER_PAIR: usize = 30;
/// A population is spent after so many generations in which no tour changed, or so many more without a new best.
const MOST_IDLE_GENERATIONS: usize = 3;
const MOST_STALE_GENERATIONS: usize = 50;

#[derive(Clone, Serialize, Deserialize)]
struct Member {
    links: Links,
    length: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Population {
    members: Vec<Member>,
    /// For each node, its later neighbours in any tour, and in how many.
    counts: Vec<Vec<(usize, usize)>>,
    least_gain: f64,
    idle_generations: usize,
    stale_generations: usize,
    seed: u64,
}

impl Population {
    pub fn new(nodes: usize, seed: u64) -> Self {
        Self {
            members: Vec::new(),
            counts: vec![Vec::new(); nodes],
            least_gain: 0.0,
            idle_generations: 0,
            stale_generations: 0,
            seed,
        }
    }

    pub fn size(&self) -> usize {
        self.members.len()
    }

    pub fn add(&mut self, neighbour_graph: &NeighbourGraph, tour: &[usize]) {
        let links = Links::new(tour);
        for edge in links.edges() {
            *self.count_mut(edge) += 1;
        }
        self.least_gain = self.least_gain.max(neighbour_graph.least_gain(tour));
        self.members.push(Member { links, length: neighbour_graph.tour_length(tour) });
    }

    pub fn best(&self) -> Option<Vec<usize>> {
        self.members.iter().min_by(|a, b| a.length.total_cmp(&b.length)).map(|member| member.links.to_tour())
    }

    pub fn is_spent(&self) -> bool {
        self.idle_generations >= MOST_IDLE_GENERATIONS || self.stale_generations >= MOST_STALE_GENERATIONS
    }

    /// One generation: each tour is crossed with the next in a random order.
    pub fn breed(&mut self, neighbour_graph: &NeighbourGraph, candidates: &Candidates, sharing: Sharing) {
        let mut rng = Rng::with_seed(self.seed);
        shuffle(&mut self.members, &mut rng);
        let seed = rng.u64(..);
        self.seed = rng.get_seed();
        let generation = Generation { population: Cow::Borrowed(self), candidates: Cow::Borrowed(candidates), seed };
        let chosen = sharing.run(&generation, neighbour_graph);

        let shortest = self.members.iter().map(|member| member.length).fold(f64::INFINITY, f64::min);
        self.idle_generations += 1;
        self.stale_generations += 1;
        for (index, child) in chosen.into_iter().enumerate() {
            let Some(child) = child else { continue };
            self.replace(index, &child);
            self.idle_generations = 0;
            if self.members[index].length < shortest - self.least_gain {
                self.stale_generations = 0;
            }
        }
    }

    fn replace(&mut self, index: usize, child: &Child) {
        self.members[index].links.exchange(&child.removed, &child.added);
        self.members[index].length -= child.gain;
        for &edge in &child.removed {
            *self.count_mut(edge) -= 1;
        }
        for &edge in &child.added {
            *self.count_mut(edge) += 1;
        }
    }

    fn score(&self, child: &Child) -> f64 {
        /// What a child is charged if it costs no variety.
        const LEAST_LOSS: f64 = 1e-6;
        let count = |&[u, v]: &Edge| self.counts[u].iter().find(|entry| entry.0 == v).map_or(0, |entry| entry.1);
        let rarity = |count: usize| (count as f64 + 0.5).sqrt().sqrt();
        let made_common: f64 = child.added.iter().map(|edge| rarity(count(edge))).sum();
        let made_rare: f64 = child.removed.iter().map(|edge| rarity(count(edge).saturating_sub(1))).sum();
        child.gain / (made_common - made_rare).max(LEAST_LOSS)
    }

    fn count_mut(&mut self, [u, v]: Edge) -> &mut usize {
        let counts = &mut self.counts[u];
        let index = counts.iter().position(|entry| entry.0 == v).unwrap_or_else(|| {
            counts.push((v, 0));
            counts.len() - 1
        });
        &mut counts[index].1
    }
}

/// Each part finds the best child of one tour.
#[derive(Serialize, Deserialize)]
pub struct Generation<'a> {
    population: Cow<'a, Population>,
    candidates: Cow<'a, Candidates>,
    seed: u64,
}

impl Job for Generation<'_> {
    const NAME: &'static str = "crossover";
    type Setting = NeighbourGraph;
    type Answer = Option<Child>;

    fn parts(&self) -> usize {
        self.population.size()
    }

    fn runner(&self, neighbour_graph: &NeighbourGraph) -> impl FnMut(usize, ShouldStop) -> Self::Answer {
        let population = &*self.population;
        move |index, should_stop| {
            if should_stop() {
                return None;
            }
            let parents = [index, (index + 1) % population.size()].map(|index| &population.members[index].links);
            let mut rng = Rng::with_seed(self.seed.wrapping_add(index as u64));
            let children = children(neighbour_graph, &self.candidates, parents, CHILDREN_PER_PAIR, &mut rng);
            let scored = children
                .into_iter()
                .filter(|child| child.gain > population.least_gain)
                .map(|child| (population.score(&child), child));
            scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, child)| child)
        }
    }
}

/// The shorter tour, with every part of the other that makes it shorter still.
pub fn merged(
    neighbour_graph: &NeighbourGraph,
    candidates: &Candidates,
    mut tours: [&[usize]; 2],
    should_stop: ShouldStop,
) -> Vec<usize> {
    const MOST_CHILDREN: usize = 1000;
    const MOST_PASSES: usize = 50;
    tours.sort_by(|a, b| neighbour_graph.tour_length(a).total_cmp(&neighbour_graph.tour_length(b)));
    let [first, second] = tours;
    let (mut links, other) = (Links::new(first), Links::new(second));
    let least_gain = neighbour_graph.least_gain(first);
    let mut rng = Rng::with_seed(1);
    for _ in (0..MOST_PASSES).take_while(|_| !should_stop()) {
        let children = children(neighbour_graph, candidates, [&links, &other], MOST_CHILDREN, &mut rng);
        match children.iter().max_by(|a, b| a.gain.total_cmp(&b.gain)) {
            Some(child) if child.gain > least_gain => links.exchange(&child.removed, &child.added),
            _ => break,
        }
    }
    links.to_tour()
}
