//! Choosing edges to set aside, so that the rest of a graph is planar.
//!
//! Obstructions are mostly small. We look for them in overlapping patches of growing size, so that few of the many
//! planarity tests see the whole graph.

use crate::s3_shrinking::planarity::{KuratowskiEdges, Tester, first_breaking_edge};
use domino_model::random::shuffle;
use domino_model::support::Graph;
use fastrand::Rng;

/// Which edge of a Kuratowski subgraph goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Choice {
    Lightest,
    /// The lightest whose removal alone makes the patch planar: usually one of two edges that really cross.
    Decisive,
}

const FIRST_PATCH: usize = 48;
/// Weighing candidates costs a binary search each, which pays in small patches only.
const LARGEST_WEIGHED_PATCH: usize = 200;
const CANDIDATES: usize = 10;

/// What decides which edges go.
#[derive(Clone, Copy)]
pub(crate) struct Preference<'a> {
    pub choice: Choice,
    /// Between 0 and 1. It perturbs the values that decide what is light.
    pub noise: f64,
    /// Edges that count as heavier than all others.
    pub kept: &'a [u32],
    /// The most that the values of the edges may add up to.
    pub budget: f64,
}

impl Preference<'_> {
    pub fn new(choice: Choice, noise: f64) -> Self {
        Self { choice, noise, kept: &[], budget: f64::INFINITY }
    }
}

/// `None` if asked to stop, or beyond the budget.
pub(crate) fn edges_to_set_aside(
    graph: &Graph,
    Preference { choice, noise, kept, budget }: Preference,
    rng: &mut Rng,
    should_stop: &dyn Fn() -> bool,
) -> Option<Vec<bool>> {
    let perturbed = |x: f64, rng: &mut Rng| x * (1.0 - noise * rng.f64()) + 1e-4 * rng.f64();
    let mut planariser = Planariser {
        graph,
        choice,
        budget,
        value: graph.edges.iter().map(|edge| perturbed(edge.x, rng)).collect(),
        aside: vec![false; graph.edges.len()],
        local: vec![usize::MAX; graph.nodes],
        tester: Tester::default(),
    };
    for &edge in kept {
        planariser.value[edge as usize] += 1.0;
    }
    let mut seeds: Vec<usize> = (0..graph.nodes).collect();
    let mut size = FIRST_PATCH;
    while 2 * size < graph.nodes {
        shuffle(&mut seeds, rng);
        let mut covered = vec![false; graph.nodes];
        for &seed in &seeds {
            if !covered[seed] {
                let patch = planariser.ball(seed, size);
                let core = if patch.len() < size { size } else { size / 2 };
                for &node in patch.iter().take(core) {
                    covered[node] = true;
                }
                planariser.make_planar(&patch, should_stop)?;
            }
        }
        size *= 3;
    }
    planariser.make_planar(&seeds, should_stop)?;
    Some(planariser.aside)
}

struct Planariser<'a> {
    graph: &'a Graph,
    choice: Choice,
    budget: f64,
    value: Vec<f64>,
    aside: Vec<bool>,
    /// A node's number within the current patch.
    local: Vec<usize>,
    tester: Tester,
}

impl Planariser<'_> {
    fn ball(&mut self, centre: usize, size: usize) -> Vec<usize> {
        let mut ball = Vec::with_capacity(2 * size);
        ball.push(centre);
        self.local[centre] = 0;
        let mut next = 0;
        while next < ball.len() && ball.len() < size {
            for arc in self.graph.around(ball[next]) {
                if !self.aside[arc.edge()] && self.local[arc.to()] == usize::MAX {
                    self.local[arc.to()] = ball.len();
                    ball.push(arc.to());
                }
            }
            next += 1;
        }
        ball
    }

    fn make_planar(&mut self, patch: &[usize], should_stop: &dyn Fn() -> bool) -> Option<()> {
        for (index, &node) in patch.iter().enumerate() {
            self.local[node] = index;
        }
        let mut edges: Vec<(usize, [usize; 2])> = Vec::with_capacity(2 * patch.len());
        for (index, &node) in patch.iter().enumerate() {
            let arcs = self.graph.around(node).iter().filter(|arc| !self.aside[arc.edge()]);
            let inward = arcs.filter(|arc| self.local[arc.to()] < index);
            edges.extend(inward.map(|arc| (arc.edge(), [self.local[arc.to()], index])));
        }
        for &node in patch {
            self.local[node] = usize::MAX;
        }
        // Most patches are planar, and need no sorting.
        if self.tester.is_planar(patch.len(), &edges.iter().map(|edge| edge.1).collect::<Vec<_>>()) {
            return Some(());
        }
        edges.sort_by(|a, b| self.value[b.0].total_cmp(&self.value[a.0]));
        let (mut edges, mut ends): (Vec<usize>, Vec<[usize; 2]>) = edges.into_iter().unzip();
        // A dense patch cannot keep its lightest edges anyway, and a test for each would take too long.
        ends.truncate(4 * patch.len());
        edges.drain(ends.len()..).try_for_each(|edge| self.set_aside(edge))?;
        // The edges before one that went are planar without it too, so no search begins afresh.
        let mut planar = 0;
        loop {
            let (lightest, index) = self.choose(patch.len(), &ends, planar);
            self.set_aside(edges.remove(index)).filter(|()| !should_stop())?;
            ends.remove(index);
            planar = lightest.saturating_sub(usize::from(index < lightest));
            if planar == ends.len() || self.tester.is_planar(patch.len(), &ends) {
                return Some(());
            }
        }
    }

    fn set_aside(&mut self, edge: usize) -> Option<()> {
        self.aside[edge] = true;
        self.budget -= self.graph.edges[edge].x;
        (self.budget >= 0.0).then_some(())
    }

    /// For edges that are not planar, though the first so many are: the first that breaks planarity, and the one to go.
    fn choose(&mut self, nodes: usize, ends: &[[usize; 2]], planar: usize) -> (usize, usize) {
        let lightest = first_breaking_edge(&mut self.tester, nodes, ends, planar);
        if self.choice == Choice::Lightest || nodes > LARGEST_WEIGHED_PATCH {
            return (lightest, lightest);
        }
        let mut tester = Tester::default();
        let is_decisive = |&index: &usize| tester.is_planar(nodes, &[&ends[..index], &ends[index + 1..]].concat());
        let heavier = KuratowskiEdges::after(lightest, &mut self.tester, nodes, ends);
        (lightest, std::iter::once(lightest).chain(heavier).take(CANDIDATES).find(is_decisive).unwrap_or(lightest))
    }
}
