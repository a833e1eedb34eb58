//! Candidate dominoes: three disjoint paths between two faces, of total weight below 3 + W, for some W ≤ 1.
//!
//! The paper solves a flow problem for each pair of faces. We need none. Every cycle of the dual is a cut, and weighs
//! at least 2, so for paths of lengths p₁ ≤ p₂ ≤ p₃:
//!
//! - p₃ < 1 + W, because p₁ + p₂ ≥ 2.
//! - A walk shorter than 2 that never turns straight back is a path. Such walks are few, and are listed without a heap.
//! - Two of them with different first edges and different last edges are disjoint, or they would hold two cycles.
//! - So the other two paths rule out two first edges at most, and each arc needs only the three shortest walks over it
//!   that have different first edges.
//! - A face at length l along a path, at distance d from the source, has l + d ≤ p₁ + p₃ < 2 + W, and d < 1 + W/2.
//!   A first pass finds those distances, and a second extends only the walks that obey them.

use crate::s2_letchford::dual::{Dual, Signature};
use crate::tolerance::{ONE, ROUNDING, UNIT, Weight, to_weight};
use rayon::prelude::*;

const NONE: u32 = u32::MAX;
const SOURCES_PER_TASK: usize = 64;
/// A short walk may owe for set-aside edges, so it competes only with walks of its own signature.
const SIGNATURES_PER_ARC: usize = 4;
/// Walks come by their number of edges, not by length, so a contrived graph could displace them for long.
const STEPS_PER_EDGE: usize = 100;
const STEPS_ANYWAY: usize = 20_000;

pub(crate) struct Theta {
    pub faces: [u32; 2],
    /// The weight above 3, with the set-aside edges that join different parts.
    pub weight: Weight,
    /// What the domino adds to the signature of F: the bitwise majority of its three paths.
    pub signature: Signature,
    edges: Box<[u32]>,
    splits: [u32; 2],
}

impl Theta {
    /// The edges that each path crosses, from the second face back to the first.
    pub fn paths(&self) -> [&[u32]; 3] {
        let [first, second] = self.splits.map(|split| split as usize);
        [&self.edges[..first], &self.edges[first..second], &self.edges[second..]]
    }
}

/// The lightest domino for each pair of faces that has one below `limit`, and whether the search was complete.
pub(crate) fn find_dominoes(dual: &Dual, limit: Weight, should_stop: &(dyn Fn() -> bool + Sync)) -> (Vec<Theta>, bool) {
    let tasks = (0..dual.faces().div_ceil(SOURCES_PER_TASK)).into_par_iter();
    let run = |search: &mut Search, task: usize| {
        let mut found = Vec::new();
        let mut complete = !should_stop();
        if complete {
            for source in (0..dual.faces()).skip(task * SOURCES_PER_TASK).take(SOURCES_PER_TASK) {
                complete &= search.run(source as u32, &mut found);
            }
        }
        (found, complete)
    };
    let parts: Vec<(Vec<Theta>, bool)> = tasks.map_init(|| Search::new(dual, limit), run).collect();
    let complete = parts.iter().all(|part| part.1);
    (parts.into_iter().flat_map(|part| part.0).collect(), complete)
}

/// The last edge of a walk from the source.
#[derive(Clone, Copy)]
struct Step {
    face: u32,
    edge: u32,
    first_edge: u32,
    length: Weight,
    signature: Signature,
    parent: u32,
    /// The previous walk that ended at the same face.
    sibling: u32,
    /// How many of the face's arcs have extended this walk, or `NONE` once shorter walks have displaced it.
    used_arcs: u32,
}

/// The shortest walks with one signature over one arc.
#[derive(Clone, Copy)]
struct Carried {
    signature: Signature,
    arc: u32,
    /// The arc's record for another signature.
    next: u32,
    walks: [Held; 3],
}

#[derive(Clone, Copy)]
struct Held {
    first_edge: u32,
    length: Weight,
    step: u32,
}

const NOTHING_HELD: Held = Held { first_edge: NONE, length: Weight::MAX, step: NONE };

struct Traffic {
    /// By twice the edge, plus one if the arc leads to the face with the higher number.
    first: Vec<u32>,
    records: Vec<Carried>,
}

impl Traffic {
    /// The place that a new walk competes for: that of the same first edge, or else the longest.
    #[inline]
    fn rival(&mut self, arc: usize, signature: Signature, first_edge: u32) -> Option<&mut Held> {
        let (mut index, mut passed) = (self.first[arc] as usize, 0);
        while let Some(other) = self.records.get(index).filter(|record| record.signature != signature) {
            index = other.next as usize;
            passed += 1;
        }
        if index >= self.records.len() {
            if passed == SIGNATURES_PER_ARC {
                return None;
            }
            index = self.records.len();
            let next = std::mem::replace(&mut self.first[arc], index as u32);
            self.records.push(Carried { signature, arc: arc as u32, next, walks: [NOTHING_HELD; 3] });
            return Some(&mut self.records[index].walks[0]);
        }
        let rank = |held: &&mut Held| if held.first_edge == first_edge { u32::MAX } else { held.length as u32 };
        self.records[index].walks.iter_mut().max_by_key(rank)
    }

    fn clear(&mut self) {
        for record in self.records.drain(..) {
            self.first[record.arc as usize] = NONE;
        }
    }
}

#[derive(Clone, Copy)]
struct Arrivals {
    distance: Weight,
    latest: u32,
    count: u32,
    mark: u32,
}

const UNREACHED: Arrivals = Arrivals { distance: 8 * ONE, latest: NONE, count: 0, mark: 0 };

struct Search<'a> {
    dual: &'a Dual,
    limit: Weight,
    steps: Vec<Step>,
    at: Vec<Arrivals>,
    traffic: Traffic,
    reached: Vec<u32>,
    walks: Vec<(Weight, u32)>,
    mark: u32,
}

impl<'a> Search<'a> {
    fn new(dual: &'a Dual, limit: Weight) -> Self {
        let at = vec![UNREACHED; dual.faces()];
        let traffic = Traffic { first: vec![NONE; 2 * dual.plane.edges.len()], records: Vec::new() };
        Self { dual, limit, steps: Vec::new(), at, traffic, reached: Vec::new(), walks: Vec::new(), mark: 0 }
    }

    fn run(&mut self, source: u32, found: &mut Vec<Theta>) -> bool {
        for face in self.reached.drain(..) {
            self.at[face as usize] = UNREACHED;
        }
        self.steps.clear();
        self.traffic.clear();
        self.mark = 0;
        let start = Step {
            face: source,
            edge: NONE,
            first_edge: NONE,
            length: 0,
            signature: 0,
            parent: NONE,
            sibling: NONE,
            used_arcs: 0,
        };
        self.steps.push(start);
        let margin = to_weight(2.0 * ROUNDING);
        let mut complete = self.extend_walks(source, ONE + self.limit / 2 + margin, Weight::MAX);
        let is_target = |&&face: &&u32| face > source && 3 * self.at[face as usize].distance < 3 * ONE + self.limit;
        let mut targets: Vec<u32> = self.reached.iter().filter(is_target).copied().collect();
        if !targets.is_empty() {
            complete &= self.extend_walks(source, ONE + self.limit + margin, 2 * ONE + self.limit + margin);
        }
        targets.retain(|&face| self.at[face as usize].count >= 3);
        found.extend(targets.into_iter().filter_map(|target| self.lightest_theta(source, target)));
        complete
    }

    /// Lists walks shorter than `reach` whose length and distance add up to less than `round_trip`.
    fn extend_walks(&mut self, source: u32, reach: Weight, round_trip: Weight) -> bool {
        let most_steps = STEPS_ANYWAY + STEPS_PER_EDGE * self.dual.plane.edges.len();
        let mut index = 0;
        while let Some(&step) = self.steps.get(index) {
            if self.steps.len() > most_steps {
                return false;
            }
            let mut used_arcs = step.used_arcs;
            for arc in self.dual.arcs.of(step.face as usize).get(used_arcs as usize..).unwrap_or_default() {
                let length = step.length + arc.weight;
                if length >= reach {
                    break;
                }
                used_arcs += 1;
                let at = &mut self.at[arc.to as usize];
                if length + at.distance >= round_trip || arc.edge == step.edge || arc.to == source {
                    continue;
                }
                let first_edge = if index == 0 { arc.edge } else { step.first_edge };
                let signature = step.signature ^ self.dual.signature[arc.edge as usize];
                let directed = 2 * arc.edge as usize + usize::from(arc.to > step.face);
                let Some(held) =
                    self.traffic.rival(directed, signature, first_edge).filter(|held| length < held.length)
                else {
                    continue;
                };
                let new = self.steps.len() as u32;
                if let Some(displaced) = self.steps.get_mut(held.step as usize) {
                    displaced.used_arcs = NONE;
                }
                *held = Held { first_edge, length, step: new };
                if at.count == 0 {
                    self.reached.push(arc.to);
                }
                let sibling = std::mem::replace(&mut at.latest, new);
                at.distance = at.distance.min(length);
                at.count += 1;
                let parent = index as u32;
                self.steps.push(Step {
                    face: arc.to,
                    edge: arc.edge,
                    first_edge,
                    length,
                    signature,
                    parent,
                    sibling,
                    used_arcs: 0,
                });
            }
            self.steps[index].used_arcs = used_arcs;
            index += 1;
        }
        true
    }

    fn lightest_theta(&mut self, source: u32, target: u32) -> Option<Theta> {
        let mut walks = std::mem::take(&mut self.walks);
        walks.clear();
        let mut index = self.at[target as usize].latest;
        while let Some(step) = self.steps.get(index as usize) {
            walks.extend((step.used_arcs != NONE).then_some((step.length, index)));
            index = step.sibling;
        }
        walks.sort_unstable();
        let best = self.lightest_triple(&walks);
        self.walks = walks;
        let (total, triple, signature) = best?;
        let paths = triple.map(|end| walk(&self.steps, end).map(|step| step.edge));
        let [first, second, _] = paths.clone().map(|path| path.count() as u32);
        let excess = total - 3 * ONE;
        let weight = if excess > to_weight(UNIT) { excess } else { 0 };
        let edges = paths.into_iter().flatten().collect();
        Some(Theta { faces: [source, target], weight, signature, edges, splits: [first, first + second] })
    }

    fn lightest_triple(&mut self, walks: &[(Weight, u32)]) -> Option<(Weight, [u32; 3], Signature)> {
        let mut bound = 3 * ONE + self.limit;
        let mut best = None;
        for (i, &(p1, a)) in walks.iter().enumerate() {
            for (j, &(p2, b)) in walks.iter().enumerate().skip(i + 1) {
                if p1 + 2 * p2 >= bound {
                    break;
                }
                let [x, y] = [a, b].map(|end| self.steps[end as usize].signature);
                if !self.diverge(a, b) || p1 + 2 * p2 + self.dual.penalty(x ^ y) >= bound {
                    continue;
                }
                for &(p3, c) in &walks[j + 1..] {
                    if p1 + p2 + p3 >= bound {
                        break;
                    }
                    if !self.diverge(a, c) || !self.diverge(b, c) {
                        continue;
                    }
                    let z = self.steps[c as usize].signature;
                    let total = p1 + p2 + p3 + self.dual.penalty((x ^ y) | (x ^ z));
                    if total < bound && self.are_disjoint([a, b, c]) {
                        bound = total;
                        best = Some((total, [a, b, c], (x & y) | (x & z) | (y & z)));
                    }
                }
            }
        }
        best
    }

    fn diverge(&self, a: u32, b: u32) -> bool {
        let (a, b) = (&self.steps[a as usize], &self.steps[b as usize]);
        a.first_edge != b.first_edge && a.edge != b.edge
    }

    /// With edges set aside, cycles can be lighter than 2, and diverging paths can still meet.
    fn are_disjoint(&mut self, ends: [u32; 3]) -> bool {
        self.mark += 1;
        self.at[self.steps[ends[0] as usize].face as usize].mark = self.mark;
        let mut inner = ends.into_iter().flat_map(|end| walk(&self.steps, end).skip(1));
        inner.all(|step| std::mem::replace(&mut self.at[step.face as usize].mark, self.mark) != self.mark)
    }
}

/// The steps of a walk, from its end back to the source.
fn walk(steps: &[Step], end: u32) -> impl Iterator<Item = &Step> + Clone {
    std::iter::successors(steps.get(end as usize), |step| steps.get(step.parent as usize))
        .take_while(|s| s.edge != NONE)
}
