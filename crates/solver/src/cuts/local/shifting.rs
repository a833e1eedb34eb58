//! Recent local cuts, with their atoms adjusted to the point. Any atoms are valid, so the costly skeleton is kept.
//!
//! As in Fiduccia and Mattheyses's method, the best move is made even if it loses, no node moves twice, and the best
//! state on the way is kept.

use crate::cuts::{CutSource, Found, Query, neighbours};
use domino_proof::{Inequality, Local, Skeleton};
use rayon::prelude::*;

/// Moves without a new best, after which the search ends.
const PATIENCE: usize = 15;
/// Smaller gains are rounding.
const NOISE: f64 = 1e-7;
const LEAST_VIOLATION: f64 = 1e-3;

pub(crate) struct Shifting;

impl CutSource for Shifting {
    fn find(&self, query: Query) -> Vec<Found> {
        let around = neighbours(query.point);
        let shifted = |board: &mut Board, cut: &std::sync::Arc<Inequality>| match &**cut {
            Inequality::Local(local) if !query.monitor.should_stop() => board.shifted(local),
            _ => None,
        };
        let cuts = query.recent.par_iter().map_init(|| Board::new(&around), shifted).flatten();
        cuts.map(|local| Found::new(Inequality::Local(local))).collect()
    }
}

#[derive(Clone, Copy)]
struct Move {
    node: usize,
    atom: usize,
    gain: f64,
}

/// Scratch space that holds one cut at a time.
struct Board<'a> {
    around: &'a [Vec<(usize, f64)>],
    atom_of: Vec<usize>,
    has_moved: Vec<bool>,
    /// The best move of each node that has one.
    moves: Vec<Move>,
}

impl<'a> Board<'a> {
    fn new(around: &'a [Vec<(usize, f64)>]) -> Self {
        Self { around, atom_of: vec![0; around.len()], has_moved: vec![false; around.len()], moves: Vec::new() }
    }

    /// `None` unless moves make it violated.
    fn shifted(&mut self, local: &Local) -> Option<Local> {
        let skeleton = local.skeleton();
        let mut sizes = vec![self.around.len() - local.atoms().map(|(_, nodes)| nodes.len()).sum::<usize>()];
        let mut members = Vec::new();
        for (atom, nodes) in local.atoms() {
            sizes.push(nodes.len());
            members.extend_from_slice(nodes);
            for &node in nodes {
                self.atom_of[node] = atom;
            }
        }
        let mut border = Vec::new();
        let mut violation = skeleton.right_hand_side() as f64;
        for &node in &members {
            for &(other, x) in self.around[node].iter().filter(|arc| self.atom_of[arc.0] < self.atom_of[node]) {
                violation -= x * skeleton.distance(self.atom_of[node], self.atom_of[other]) as f64;
                border.extend([node, other]);
            }
        }
        border.sort_unstable();
        border.dedup();
        self.moves = border.into_iter().filter_map(|node| self.best_move(node, skeleton)).collect();
        let gain = self.improve(skeleton, &mut sizes, &mut members);

        let mut sets = vec![Vec::new(); sizes.len()];
        members.sort_unstable();
        members.dedup();
        for node in members {
            self.has_moved[node] = false;
            sets[std::mem::take(&mut self.atom_of[node])].push(node);
        }
        if gain == 0.0 || violation + gain < LEAST_VIOLATION {
            return None;
        }
        Local::new(sets.split_off(1), skeleton.clone(), self.around.len()).ok()
    }

    /// Returns the gain, and adds the nodes that it has tried to `touched`.
    fn improve(&mut self, skeleton: &Skeleton, sizes: &mut [usize], touched: &mut Vec<usize>) -> f64 {
        let mut undo: Vec<(usize, usize)> = Vec::new();
        let (mut gained, mut best, mut kept) = (0.0, 0.0, 0);
        while undo.len() < kept + PATIENCE {
            // Among equals the latest wins, which carries on along a path of 1-edges.
            let allowed = self.moves.iter().filter(|made| sizes[self.atom_of[made.node]] > 1);
            let Some(&Move { node, atom, gain }) = allowed.max_by(|a, b| a.gain.total_cmp(&b.gain)) else { break };
            let old = std::mem::replace(&mut self.atom_of[node], atom);
            sizes[old] -= 1;
            sizes[atom] += 1;
            undo.push((node, old));
            touched.push(node);
            self.has_moved[node] = true;
            gained += gain;
            if gained > best + NOISE {
                best = gained;
                kept = undo.len();
            }
            let around = &self.around[node];
            self.moves.retain(|made| made.node != node && around.iter().all(|arc| arc.0 != made.node));
            for &(other, _) in around.iter().filter(|arc| !self.has_moved[arc.0]) {
                self.moves.extend(self.best_move(other, skeleton));
            }
        }
        for &(node, atom) in &undo[kept..] {
            self.atom_of[node] = atom;
        }
        best
    }

    /// Into the atom of a neighbour.
    fn best_move(&self, node: usize, skeleton: &Skeleton) -> Option<Move> {
        let arcs = || self.around[node].iter().map(|&(other, x)| (self.atom_of[other], x));
        let cost = |atom: usize| arcs().map(|(other, x)| x * skeleton.distance(atom, other) as f64).sum::<f64>();
        let (own, own_cost) = (self.atom_of[node], cost(self.atom_of[node]));
        let gain = |atom: usize| ((own_cost - cost(atom)) / NOISE).round() * NOISE;
        let moves = arcs().filter(|arc| arc.0 != own).map(|(atom, _)| Move { node, atom, gain: gain(atom) });
        moves.max_by(|a, b| a.gain.total_cmp(&b.gain))
    }
}
