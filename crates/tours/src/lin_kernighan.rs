//! Lin-Kernighan chains whose steps exchange three edges (Helsgaun 2000), restarted by local double bridges.
//!
//! A step removes t1-t2, t3-t4 and t5-t6, and adds t2-t3, t4-t5 and t6-t1. It includes moving a stretch without turning
//! it round, which is the only kind of move that works where direction matters.

use crate::neighbour_graph::Lengths;
use crate::segments::SegmentedTour;
use crate::{Candidates, NeighbourGraph};
use domino_model::ShouldStop;
use fastrand::Rng;
use std::collections::VecDeque;

/// Most chains find no gain, and each of their steps must be undone, so they are kept short.
const MOST_STEPS: usize = 5;
/// The steps of the random walk between two of a kick's edges.
const KICK_WALK: usize = 20;
/// Long edges are the likeliest to be wrong, so a kick begins at the longest of a few. A small tour has too few of them.
const NODES_PER_DRAW: usize = 150;
const MOST_DRAWS: usize = 32;
/// Smaller tours have no room for a kick.
const FEWEST_KICKED_NODES: usize = 8;
const NODES_BETWEEN_POLLS: usize = 64;

/// Searches to a local optimum, and then again after each kick, keeping what is no longer.
pub fn improve(
    neighbour_graph: &NeighbourGraph,
    candidates: &Candidates,
    tour: &[usize],
    kicks: usize,
    seed: u64,
    should_stop: ShouldStop,
) -> Vec<usize> {
    let mut search = Search {
        neighbour_graph,
        candidates,
        least_gain: neighbour_graph.least_gain(tour),
        tour: SegmentedTour::new(tour),
        lengths: Lengths::new(neighbour_graph),
        queue: tour.iter().copied().collect(),
        is_queued: vec![true; tour.len()],
        added: Vec::new(),
    };
    search.descend(should_stop);
    let mut rng = Rng::with_seed(seed);
    for _ in (0..kicks).take_while(|_| tour.len() >= FEWEST_KICKED_NODES && !should_stop()) {
        search.tour.flips.clear();
        if search.kick(&mut rng) + search.descend(should_stop) < 0.0 {
            search.tour.undo_to(0);
        }
    }
    search.tour.to_tour()
}

struct Search<'a> {
    neighbour_graph: &'a NeighbourGraph,
    candidates: &'a Candidates,
    least_gain: f64,
    tour: SegmentedTour,
    lengths: Lengths<'a>,
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
    /// The edges that the present chain has added, and may not remove.
    added: Vec<[usize; 2]>,
}

#[derive(Clone, Copy)]
enum Shape {
    /// Only t1 to t4.
    OneFlip,
    TwoFlips,
    /// The two stretches between t2 and t3 are each turned round in place.
    TurnBoth,
    /// They change places.
    Exchange,
}

#[derive(Clone, Copy)]
struct Move {
    shape: Shape,
    nodes: [usize; 6],
    /// Before the edge back to t1 is added.
    open_gain: f64,
    /// After it, if the tour is then shorter.
    gain: Option<f64>,
}

impl Search<'_> {
    fn descend(&mut self, should_stop: ShouldStop) -> f64 {
        let mut gained = 0.0;
        let mut looked_at = 0;
        while let Some(node) = self.queue.pop_front() {
            self.is_queued[node] = false;
            looked_at += 1;
            if looked_at % NODES_BETWEEN_POLLS == 0 && should_stop() {
                break;
            }
            let first_flip = self.tour.flips.len();
            gained += self.chain(node, true).or_else(|| self.chain(node, false)).unwrap_or(0.0);
            self.wake_since(first_flip);
        }
        gained
    }

    fn wake_since(&mut self, first_flip: usize) {
        for &node in self.tour.flips[first_flip..].iter().flatten() {
            if !self.is_queued[node] {
                self.is_queued[node] = true;
                self.queue.push_back(node);
            }
        }
    }

    /// Returns the gain, or leaves the tour as it was.
    fn chain(&mut self, t1: usize, forward: bool) -> Option<f64> {
        let mut t2 = self.tour.step(t1, forward);
        if self.neighbour_graph.is_required(t1, t2) {
            return None;
        }
        let first_flip = self.tour.flips.len();
        let mut open_gain = self.lengths.of(t1, t2);
        self.added.clear();
        for steps in 1..=MOST_STEPS {
            let Some(step) = self.best_step(t1, t2, open_gain) else { break };
            if step.gain.is_some() {
                self.take(step);
                return step.gain;
            }
            if steps < MOST_STEPS {
                self.take(step);
                let [_, old_t2, t3, t4, t5, t6] = step.nodes;
                self.added.extend([[old_t2, t3], [t4, t5]]);
                t2 = t6;
                open_gain = step.open_gain;
            }
        }
        self.tour.undo_to(first_flip);
        None
    }

    /// The first step that shortens the tour, or else the one with the most gain in hand.
    fn best_step(&self, t1: usize, t2: usize, open_gain: f64) -> Option<Move> {
        let forward = self.tour.step(t1, true) == t2;
        let mut best: Option<Move> = None;
        for (t3, gain) in self.joins(t2, open_gain) {
            for closes in [true, false] {
                let t4 = self.tour.step(t3, forward != closes);
                if t4 == t1 || !self.may_remove(t3, t4) {
                    continue;
                }
                let gain = gain + self.lengths.of(t3, t4);
                if closes && let Some(closed) = self.closed_gain(t1, t4, gain) {
                    let nodes = [t1, t2, t3, t4, t4, t4];
                    return Some(Move { shape: Shape::OneFlip, nodes, open_gain: gain, gain: Some(closed) });
                }
                self.third_exchange([t1, t2, t3, t4], forward, closes, gain, &mut best);
                if best.is_some_and(|step| step.gain.is_some()) {
                    return best;
                }
            }
        }
        best
    }

    /// `closes` says whether joining t4 to t1 would give a tour; otherwise t2 to t3 is a cycle that t5 must open.
    fn third_exchange(
        &self,
        [t1, t2, t3, t4]: [usize; 4],
        forward: bool,
        closes: bool,
        gain: f64,
        best: &mut Option<Move>,
    ) {
        let steps_to_t3 = self.tour.remoteness(t2, t3, forward);
        for (t5, gain) in self.joins(t4, gain) {
            let steps_to_t5 = self.tour.remoteness(t2, t5, forward);
            let ways: &[(Shape, bool)] = match (closes, steps_to_t5 < steps_to_t3) {
                (true, is_before) => &[(Shape::TwoFlips, is_before)],
                (false, true) => &[(Shape::Exchange, true), (Shape::TurnBoth, false)],
                (false, false) => &[],
            };
            for &(shape, is_ahead) in ways {
                let t6 = self.tour.step(t5, forward == is_ahead);
                if t5 == t1 || t6 == t1 || !self.may_remove(t5, t6) {
                    continue;
                }
                let open_gain = gain + self.lengths.of(t5, t6);
                // Neither closing nor going on can pay without an edge at t6 that is shorter than the gain.
                if self.candidates.at(t6).first().is_some_and(|nearest| nearest.1 >= open_gain) {
                    continue;
                }
                let step = Move {
                    shape,
                    nodes: [t1, t2, t3, t4, t5, t6],
                    open_gain,
                    gain: self.closed_gain(t1, t6, open_gain),
                };
                if step.gain.is_some() {
                    *best = Some(step);
                    return;
                }
                if best.is_none_or(|best| open_gain > best.open_gain) {
                    *best = Some(step);
                }
            }
        }
    }

    /// The candidates that are not yet next to a node, each with the gain that is left after joining it.
    fn joins(&self, node: usize, gain: f64) -> impl Iterator<Item = (usize, f64)> {
        let beside = self.tour.neighbours(node);
        let affordable = self.candidates.at(node).iter().take_while(move |candidate| candidate.1 < gain);
        affordable.filter(move |candidate| !beside.contains(&candidate.0)).map(move |&(to, length)| (to, gain - length))
    }

    fn may_remove(&self, u: usize, v: usize) -> bool {
        !self.neighbour_graph.is_required(u, v) && !self.added.iter().any(|&added| added == [u, v] || added == [v, u])
    }

    fn closed_gain(&self, t1: usize, last: usize, open_gain: f64) -> Option<f64> {
        let gain = open_gain - self.lengths.of(last, t1);
        (gain > self.least_gain).then_some(gain)
    }

    fn take(&mut self, Move { shape, nodes: [t1, t2, t3, t4, t5, t6], .. }: Move) {
        let flips: &[[usize; 4]] = match shape {
            Shape::OneFlip => &[[t1, t2, t4, t3]],
            Shape::TwoFlips => &[[t1, t2, t4, t3], [t1, t4, t6, t5]],
            Shape::TurnBoth => &[[t1, t2, t6, t5], [t2, t5, t3, t4]],
            Shape::Exchange => &[[t1, t2, t3, t4], [t1, t3, t6, t5], [t3, t5, t2, t4]],
        };
        for &flip in flips {
            self.tour.flip(flip);
        }
    }

    /// A double bridge at four nodes that a random walk on the candidates passes. Returns the gain.
    fn kick(&mut self, rng: &mut Rng) -> f64 {
        let nodes = self.is_queued.len();
        let with_excess = |node: usize| {
            let nearest = self.candidates.at(node).first().map_or(0.0, |to| to.1);
            (self.lengths.of(node, self.tour.step(node, true)) - nearest, node)
        };
        let drawn = (0..(nodes / NODES_PER_DRAW).clamp(1, MOST_DRAWS)).map(|_| rng.u32(..nodes as u32) as usize);
        let mut node = drawn.map(with_excess).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |longest| longest.1);
        let mut ends = [[0; 2]; 4];
        for edge in &mut ends {
            // Where every other edge is required, the next one is free.
            let next = self.tour.step(node, true);
            let first = if self.neighbour_graph.is_required(node, next) { next } else { node };
            *edge = [first, self.tour.step(first, true)];
            for _ in 0..KICK_WALK {
                // A step along the tour leads out of a cluster that no candidate leaves.
                let near = self.candidates.at(node);
                node = near.get(rng.u32(..=near.len() as u32) as usize).map_or(self.tour.step(node, true), |to| to.0);
            }
        }
        let start = ends[0][0];
        ends.sort_by_key(|edge| self.tour.remoteness(start, edge[0], true));
        if !ends.windows(2).all(|pair| pair[0] != pair[1])
            || ends.iter().any(|&[u, v]| self.neighbour_graph.is_required(u, v))
        {
            return 0.0;
        }
        let [[a, b], [c, d], [e, f], [g, h]] = ends;
        for flip in [[a, b, g, h], [a, g, f, e], [g, e, d, c], [e, c, b, h]] {
            self.tour.flip(flip);
        }
        self.wake_since(0);
        let total = |edges: [[usize; 2]; 4]| edges.iter().map(|&[u, v]| self.lengths.of(u, v)).sum::<f64>();
        total(ends) - total([[a, f], [g, d], [e, b], [c, h]])
    }
}
