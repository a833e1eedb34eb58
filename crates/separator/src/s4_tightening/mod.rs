//! Local search on the node sets of a cut (section 4 of the paper).
//!
//! A move takes one node into or out of the handle, to another part of one domino, or both. The best improving move
//! goes first. When none is left, zero-valued moves go in phases: those that enlarge the sets, those that keep their
//! size (once for each node), and those that shrink them. Only a new best violation restarts the phases, and other
//! improving moves are rationed, so the search cannot cycle.

use crate::Cut;
use crate::tolerance::PLATEAU;
use domino_model::canonical::bits;
use domino_model::row::Row;
use domino_model::support::Graph;
use std::collections::{BinaryHeap, VecDeque};

/// Sides are bit masks over this many dominoes. Larger cuts are tightened window by window.
const WINDOW: usize = 64;
/// Zero-valued moves can each lose a rounding error that an improving move wins back, round and round.
const MOST_RECOVERIES: usize = 16;
const GROW: usize = 0;
const FLIP: usize = 1;
const SHRINK: usize = 2;

/// The part of a domino that holds a node: 0 for the rest, 1 for A and 2 for B.
type Part = u8;

/// Plain numbers rather than `Option`s, whose unset bytes the optimiser compares early and valgrind then reports.
#[derive(Clone, Copy)]
struct Move {
    flips_handle: bool,
    /// The domino within the window, or `NO_DOMINO`, and the node's new part in it.
    domino: u8,
    part: Part,
    gain: f32,
}

const NO_DOMINO: u8 = u8::MAX;

impl Default for Move {
    /// No move at all.
    fn default() -> Self {
        Self { flips_handle: false, domino: NO_DOMINO, part: 0, gain: f32::MIN }
    }
}

impl Move {
    fn exists(&self) -> bool {
        self.gain > f32::MIN
    }
}

#[derive(Clone, Copy, Default)]
struct Place {
    in_a: u64,
    in_b: u64,
    in_handle: bool,
    is_listed: bool,
}

impl Place {
    #[inline]
    fn part(&self, domino: usize) -> Part {
        (self.in_a >> domino & 1) as u8 | ((self.in_b >> domino & 1) as u8) << 1
    }

    fn set_part(&mut self, domino: usize, part: Part) {
        self.in_a = self.in_a & !(1 << domino) | u64::from(part & 1) << domino;
        self.in_b = self.in_b & !(1 << domino) | u64::from(part >> 1) << domino;
    }
}

#[derive(Clone, Copy, Default)]
struct Options {
    improving: Move,
    level: [Move; 3],
    /// The round of phases in which the node last made a move that kept the sizes.
    flipped_in: u32,
    is_known: bool,
}

pub(crate) struct Tightener<'a> {
    pub row: Row<'a>,
    graph: &'a Graph,
    places: Vec<Place>,
    options: Vec<Options>,
    in_f: Vec<bool>,
    /// The nodes whose place or options must be reset.
    listed: Vec<usize>,
    part_sizes: Vec<[usize; 3]>,
    handle_size: usize,
    improving: BinaryHeap<(u32, u32)>,
    level: [VecDeque<u32>; 3],
}

impl<'a> Tightener<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        Self {
            row: Row::new(graph),
            graph,
            places: vec![Place::default(); graph.nodes],
            options: vec![Options::default(); graph.nodes],
            in_f: vec![false; graph.edges.len()],
            listed: Vec::new(),
            part_sizes: Vec::new(),
            handle_size: 0,
            improving: BinaryHeap::new(),
            level: Default::default(),
        }
    }

    /// `wander` is how many enlarging or size-keeping zero-valued moves a phase may make for each domino.
    pub fn tighten(&mut self, mut cut: Cut, wander: usize) -> Cut {
        for first in (0..cut.dominoes.len().max(1)).step_by(WINDOW) {
            self.load(&cut, first);
            self.search(wander * (self.part_sizes.len() + 1));
            self.unload(&mut cut, first);
        }
        cut
    }

    fn place(&mut self, node: usize) -> &mut Place {
        if !std::mem::replace(&mut self.places[node].is_listed, true) {
            self.listed.push(node);
        }
        &mut self.places[node]
    }

    fn load(&mut self, cut: &Cut, first: usize) {
        self.row.load(cut);
        for &node in &cut.handle {
            self.place(node).in_handle = true;
        }
        self.handle_size = cut.handle.len();
        for (index, domino) in cut.dominoes[first..].iter().take(WINDOW).enumerate() {
            for &node in &domino.a {
                self.place(node).in_a |= 1 << index;
            }
            for &node in &domino.b {
                self.place(node).in_b |= 1 << index;
            }
            self.part_sizes.push([self.graph.nodes - domino.a.len() - domino.b.len(), domino.a.len(), domino.b.len()]);
        }
        for &edge in &self.row.edges {
            self.in_f[edge as usize] = self.row.in_f(edge as usize);
        }
        for index in 0..self.row.edges.len() {
            let edge = self.graph.edges[self.row.edges[index] as usize];
            for node in [edge.u, edge.v] {
                if !self.options[node].is_known {
                    self.update_options(node);
                }
            }
        }
    }

    fn unload(&mut self, cut: &mut Cut, first: usize) {
        let window = &mut cut.dominoes[first..first + self.part_sizes.len()];
        cut.handle.clear();
        for domino in window.iter_mut() {
            domino.a.clear();
            domino.b.clear();
        }
        for node in self.listed.drain(..) {
            let place = std::mem::take(&mut self.places[node]);
            cut.handle.extend(place.in_handle.then_some(node));
            for domino in bits(place.in_a) {
                window[domino].a.push(node);
            }
            for domino in bits(place.in_b) {
                window[domino].b.push(node);
            }
            if self.options[node].is_known {
                self.options[node] = Options::default();
                for arc in self.graph.around(node) {
                    self.in_f[arc.edge()] = false;
                }
            }
        }
        self.part_sizes.clear();
        self.improving.clear();
        for queue in &mut self.level {
            queue.clear();
        }
    }

    fn search(&mut self, wander: usize) {
        let (mut gained, mut best) = (0.0, 0.0);
        let mut since_best: Vec<(usize, Place)> = Vec::new();
        let (mut round, mut phase, mut moves_in_phase) = (1, GROW, 0);
        let mut recoveries = 0;
        while phase <= SHRINK && recoveries < MOST_RECOVERIES {
            let (node, chosen) = if let Some((gain, node)) = self.improving.pop() {
                let chosen = self.options[node as usize].improving;
                if chosen.gain.to_bits() != gain {
                    continue;
                }
                (node as usize, chosen)
            } else if (phase == SHRINK || moves_in_phase < wander)
                && let Some(node) = self.level[phase].pop_front()
            {
                let options = &mut self.options[node as usize];
                let repeats = phase == FLIP && std::mem::replace(&mut options.flipped_in, round) == round;
                if repeats || !options.level[phase].exists() {
                    continue;
                }
                moves_in_phase += 1;
                (node as usize, options.level[phase])
            } else {
                phase += 1;
                moves_in_phase = 0;
                continue;
            };
            if !self.keeps_sets_proper(node, chosen) {
                self.update_options(node);
                continue;
            }
            // Zero-valued moves may each lose a rounding error, but not pile them up for an improving move to undo.
            if gained + f64::from(chosen.gain) < best - PLATEAU {
                continue;
            }
            since_best.push((node, self.places[node]));
            self.apply(node, chosen);
            gained += f64::from(chosen.gain);
            recoveries += usize::from(chosen.gain >= PLATEAU as f32);
            if gained > best + PLATEAU {
                best = gained;
                round += 1;
                phase = GROW;
                moves_in_phase = 0;
                recoveries = 0;
                since_best.clear();
            }
        }
        // A walk on the plateau is kept only if it made the sets smaller.
        let size = |place: &Place| i64::from((place.in_a | place.in_b).count_ones()) + i64::from(place.in_handle);
        let mut growth = 0;
        for (node, place) in since_best.iter_mut().rev() {
            std::mem::swap(&mut self.places[*node], place);
            growth += size(place) - size(&self.places[*node]);
        }
        if growth < 0 {
            for (node, place) in since_best {
                self.places[node] = place;
            }
        }
    }

    fn keeps_sets_proper(&self, node: usize, chosen: Move) -> bool {
        let place = &self.places[node];
        match self.part_sizes.get(usize::from(chosen.domino)) {
            Some(sizes) => sizes[usize::from(place.part(chosen.domino.into()))] > 1,
            None if !self.part_sizes.is_empty() => true,
            None if place.in_handle => self.handle_size > 1,
            None => self.handle_size + 1 < self.graph.nodes,
        }
    }

    fn apply(&mut self, node: usize, chosen: Move) {
        let before = self.places[node];
        let place = &mut self.places[node];
        place.in_handle ^= chosen.flips_handle;
        self.handle_size = self.handle_size + usize::from(place.in_handle) - usize::from(before.in_handle);
        if chosen.domino != NO_DOMINO {
            let (domino, part) = (usize::from(chosen.domino), chosen.part);
            place.set_part(domino, part);
            self.part_sizes[domino][before.part(domino) as usize] -= 1;
            self.part_sizes[domino][part as usize] += 1;
        }
        let (to_a, to_b) = (before.in_a ^ place.in_a, before.in_b ^ place.in_b);
        for arc in self.graph.around(node) {
            let other = &self.places[arc.to()];
            self.in_f[arc.edge()] ^= chosen.flips_handle ^ (to_a & other.in_b | to_b & other.in_a != 0);
            self.update_options(arc.to());
        }
        self.update_options(node);
    }

    fn update_options(&mut self, node: usize) {
        let place = *self.place(node);
        let arcs = self.graph.around(node);
        // What is gained if an edge enters or leaves F.
        let toggled = |arc: &domino_model::support::Arc| if self.in_f[arc.edge()] { arc.x } else { -arc.x };
        let (mut handle_gain, mut bordering) = (0.0, 0);
        for arc in arcs {
            let other = &self.places[arc.to()];
            handle_gain += toggled(arc);
            bordering |= place.in_a ^ other.in_a | place.in_b ^ other.in_b;
        }
        let mut options = Options { flipped_in: self.options[node].flipped_in, is_known: true, ..Options::default() };
        let handle_growth = if place.in_handle { -1 } else { 1 };
        let mut consider = |flips_handle: bool, (domino, part), gain: f64, growth: i32| {
            if gain >= -PLATEAU {
                let candidate = Move { flips_handle, domino, part, gain: gain as f32 };
                let growth = growth + if flips_handle { handle_growth } else { 0 };
                let slot = if gain > PLATEAU {
                    &mut options.improving
                } else {
                    &mut options.level[(1 - growth.signum()) as usize]
                };
                if slot.gain < candidate.gain && self.keeps_sets_proper(node, candidate) {
                    *slot = candidate;
                }
            }
        };
        consider(true, (NO_DOMINO, 0), handle_gain, 0);
        for domino in bits(bordering) {
            let now = place.part(domino) as usize;
            if self.part_sizes[domino][now] == 1 {
                continue;
            }
            let (mut value, mut toggle) = ([0.0; 4], [0.0; 4]);
            for arc in arcs {
                let part = self.places[arc.to()].part(domino) as usize;
                value[part] += arc.x;
                toggle[part] += toggled(arc);
            }
            for new in [(now + 1) % 3, (now + 2) % 3] {
                // Edges to the opposite half leave the semicut or join it; no node has part 3.
                let semicut_gain = toggle[3 - now] + toggle[3 - new];
                let growth = i32::from(new != 0) - i32::from(now != 0);
                let (change, gain) = ((domino as u8, new as Part), value[new] - value[now]);
                consider(false, change, gain + semicut_gain, growth);
                consider(true, change, gain + handle_gain - semicut_gain, growth);
            }
        }
        if options.improving.exists() {
            self.improving.push((options.improving.gain.to_bits(), node as u32));
        }
        for (queue, level) in self.level.iter_mut().zip(options.level) {
            if level.exists() {
                queue.push_back(node as u32);
            }
        }
        self.options[node] = options;
    }
}
