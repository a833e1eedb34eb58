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
//! - A first pass lists the walks that could reach a target within 1 + W/2. That gives p₁ and a lower bound on p₂,
//!   which settle most targets and leave the others a budget for p₃. A second pass extends only the walks that can
//!   arrive within it.

use crate::Monitor;
use crate::monitor::run_job;
use crate::s2_letchford::dual::{DualGraph, Signature};
use crate::s2_letchford::pairs::Pairs;
use crate::tolerance::{ONE, ROUNDING, UNIT, Weight, to_weight};
use domino_jobs::{Job, ShouldStop};
use std::borrow::Cow;

const NONE: u32 = u32::MAX;
const SOURCES_PER_PART: usize = 64;
/// A short walk may owe for set-aside edges, so it competes only with walks of its own signature.
const SIGNATURES_PER_ARC: usize = 4;
/// Walks come by their number of edges, not by length, so a contrived graph could displace them for long.
const STEPS_PER_EDGE: usize = 100;
const STEPS_ANYWAY: usize = 20_000;
const STEPS_AT_A_GLANCE: usize = 40;

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Effort {
    /// Only the first few walks from each face, which finds the dominoes with few edges.
    Glance,
    Full,
}

#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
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

    /// The same paths in another dual, if it has all their edges.
    pub fn moved(&self, faces: [u32; 2], same_edges: &[Option<u32>], dual: &DualGraph) -> Option<Self> {
        let mut moved = Self { faces, edges: self.edges.clone(), ..*self };
        for edge in &mut moved.edges {
            *edge = same_edges[*edge as usize]?;
        }
        let signature = |path: &[u32]| path.iter().fold(0, |sum, &edge| sum ^ dual.signature[edge as usize]);
        moved.signature = majority(moved.paths().map(signature));
        Some(moved)
    }
}

fn majority([x, y, z]: [Signature; 3]) -> Signature {
    (x & y) | (x & z) | (y & z)
}

/// The lightest domino for each of the pairs that has one, and whether the search was complete.
pub(crate) fn find_dominoes(
    dual: &DualGraph,
    pairs: &Pairs,
    effort: Effort,
    monitor: &dyn Monitor,
) -> (Vec<Theta>, bool) {
    let parts = run_job(&Sources { dual: Cow::Borrowed(dual), pairs: Cow::Borrowed(pairs), effort }, &(), monitor);
    let complete = parts.iter().all(|part| part.1);
    (parts.into_iter().flat_map(|part| part.0).collect(), complete)
}

/// Each part searches from some source faces.
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Sources<'a> {
    dual: Cow<'a, DualGraph>,
    pairs: Cow<'a, Pairs>,
    effort: Effort,
}

impl Job for Sources<'_> {
    const NAME: &'static str = "dominoes";
    type Setting = ();
    type Answer = (Vec<Theta>, bool);

    fn parts(&self) -> usize {
        self.dual.faces().div_ceil(SOURCES_PER_PART)
    }

    fn runner(&self, (): &()) -> impl FnMut(usize, ShouldStop) -> Self::Answer {
        let mut search = Search::new(&self.dual, &self.pairs, self.effort);
        move |part, should_stop| {
            let mut found = Vec::new();
            let mut complete = !should_stop();
            if complete {
                let faces = (0..self.dual.faces() as u32).skip(part * SOURCES_PER_PART).take(SOURCES_PER_PART);
                for source in faces.filter(|&face| self.pairs.contains([face, face])) {
                    complete &= search.run(source, &mut found);
                }
            }
            (found, complete)
        }
    }
}

/// The last edge of a walk from the source.
#[derive(Clone, Copy)]
struct WalkStep {
    face: u32,
    edge: u32,
    first_edge: u32,
    length: Weight,
    signature: Signature,
    parent: u32,
    /// The previous walk that ended at the same face.
    sibling: u32,
    /// So many of the face's first arcs have extended this walk, or `NONE` once shorter walks have displaced it.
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
    /// A walk that is this long here cannot reach a target within its budget.
    budget: Weight,
    mark: u32,
}

const UNREACHED: Arrivals = Arrivals { distance: 8 * ONE, latest: NONE, budget: 0, mark: 0 };

/// Three disjoint walks to one face.
#[derive(Clone, Copy)]
struct Triple {
    total: Weight,
    ends: [u32; 3],
    signature: Signature,
}

struct Search<'a> {
    dual: &'a DualGraph,
    pairs: &'a Pairs,
    limit: Weight,
    most_steps: usize,
    steps: Vec<WalkStep>,
    at: Vec<Arrivals>,
    traffic: Traffic,
    reached: Vec<u32>,
    /// The faces with a budget, and each value that it rose to.
    funded: Vec<(u32, Weight)>,
    open_targets: Vec<u32>,
    walks: Vec<(Weight, u32)>,
    mark: u32,
}

impl<'a> Search<'a> {
    fn new(dual: &'a DualGraph, pairs: &'a Pairs, effort: Effort) -> Self {
        let most_steps = match effort {
            Effort::Glance => STEPS_AT_A_GLANCE,
            Effort::Full => STEPS_ANYWAY + STEPS_PER_EDGE * dual.edges(),
        };
        let at = vec![UNREACHED; dual.faces()];
        let traffic = Traffic { first: vec![NONE; 2 * dual.edges()], records: Vec::new() };
        Self {
            dual,
            pairs,
            limit: pairs.limit,
            most_steps,
            steps: Vec::new(),
            at,
            traffic,
            reached: Vec::new(),
            funded: Vec::new(),
            open_targets: Vec::new(),
            walks: Vec::new(),
            mark: 0,
        }
    }

    fn run(&mut self, source: u32, found: &mut Vec<Theta>) -> bool {
        for face in self.reached.drain(..).chain(self.funded.drain(..).map(|(face, _)| face)) {
            self.at[face as usize] = UNREACHED;
        }
        self.steps.clear();
        self.traffic.clear();
        self.mark = 0;
        let start = WalkStep {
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
        let reach = ONE + (self.limit + 1) / 2;
        let pairs = self.pairs;
        let listed = move |face: u32| reach - pairs.climb(face, source);
        let mut complete = self.extend_walks(source, reach, |face, _| listed(face));
        for index in 0..self.reached.len() {
            let target = self.reached[index];
            if 3 * self.at[target as usize].distance < 3 * ONE + self.limit && self.pairs.leads(source, target) {
                found.extend(self.settle_or_fund(source, target, reach));
            }
        }
        if complete && !self.funded.is_empty() {
            let longest = self.funded.iter().map(|&(_, budget)| budget).max().unwrap_or(0);
            self.spread_budgets(source, listed);
            complete = self.extend_walks(source, longest, |_, at| at.budget);
        }
        while let Some(target) = self.open_targets.pop() {
            self.collect_walks(target);
            found.extend(self.lightest_triple().map(|triple| self.theta([source, target], triple)));
        }
        complete
    }

    /// The target's domino, if walks of `reach` or longer cannot improve on it. If they may, the target gets a budget.
    fn settle_or_fund(&mut self, source: u32, target: u32, reach: Weight) -> Option<Theta> {
        self.collect_walks(target);
        let &(shortest, end) = self.walks.first()?;
        let best = &self.steps[end as usize];
        let shortest_other = |differs: &dyn Fn(&WalkStep) -> bool| {
            self.walks.iter().find(|walk| differs(&self.steps[walk.1 as usize])).map_or(reach, |walk| walk.0)
        };
        // One of the two shorter paths differs from the shortest walk at each end, and so closes a cycle with it.
        let second = shortest_other(&|step| step.first_edge != best.first_edge)
            .max(shortest_other(&|step| step.edge != best.edge))
            .max(to_weight(2.0 - 2.0 * ROUNDING) - shortest);
        if shortest + 2 * second >= 3 * ONE + self.limit {
            return None;
        }
        let triple = self.lightest_triple();
        let to_beat = triple.map_or(3 * ONE + self.limit, |triple| triple.total);
        let budget = to_beat - shortest - second;
        if budget <= reach {
            return triple.map(|triple| self.theta([source, target], triple));
        }
        self.at[target as usize].budget = budget;
        self.funded.push((target, budget));
        self.open_targets.push(target);
        None
    }

    /// Hands the targets' budgets back along the arcs, to the faces that a walk can reach in time.
    ///
    /// The walks to a face that are shorter than `listed` are known, and need no budget.
    fn spread_budgets(&mut self, source: u32, listed: impl Fn(u32) -> Weight) {
        let mut index = 0;
        while let Some(&(face, budget)) = self.funded.get(index) {
            index += 1;
            let has_risen = budget < self.at[face as usize].budget;
            if has_risen || budget <= listed(face) || face == source {
                continue;
            }
            for arc in self.dual.arcs.of(face as usize) {
                let left = budget - arc.weight;
                if left <= 0 {
                    break;
                }
                let at = &mut self.at[arc.to as usize];
                if left > at.budget && (left > at.distance.min(listed(arc.to)) || arc.to == source) {
                    at.budget = left;
                    self.funded.push((arc.to, left));
                }
            }
        }
    }

    /// Lists the walks that are shorter, at each of their faces, than what it allows. None allows more than `longest`.
    fn extend_walks(&mut self, source: u32, longest: Weight, allowed: impl Fn(u32, &Arrivals) -> Weight) -> bool {
        let mut index = 0;
        while let Some(&step) = self.steps.get(index) {
            if self.steps.len() > self.most_steps {
                return false;
            }
            if step.length >= allowed(step.face, &self.at[step.face as usize]) {
                index += 1;
                continue;
            }
            let (mut used_arcs, mut has_used_all) = (step.used_arcs, true);
            for arc in self.dual.arcs.of(step.face as usize).get(used_arcs as usize..).unwrap_or_default() {
                let length = step.length + arc.weight;
                if length >= longest {
                    break;
                }
                let at = &mut self.at[arc.to as usize];
                let is_allowed = length < allowed(arc.to, at);
                has_used_all &= is_allowed;
                used_arcs += u32::from(has_used_all);
                if !is_allowed || arc.edge == step.edge || arc.to == source {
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
                if at.latest == NONE {
                    self.reached.push(arc.to);
                }
                let sibling = std::mem::replace(&mut at.latest, new);
                at.distance = at.distance.min(length);
                let parent = index as u32;
                self.steps.push(WalkStep {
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

    /// Fills `walks` with those that end at the target, shortest first.
    fn collect_walks(&mut self, target: u32) {
        self.walks.clear();
        let mut index = self.at[target as usize].latest;
        while let Some(step) = self.steps.get(index as usize) {
            if step.used_arcs != NONE {
                self.walks.push((step.length, index));
            }
            index = step.sibling;
        }
        self.walks.sort_unstable();
    }

    fn theta(&self, faces: [u32; 2], triple: Triple) -> Theta {
        let paths = triple.ends.map(|end| walk(&self.steps, end).map(|step| step.edge));
        let [first, second, third] = paths.clone().map(|path| path.count() as u32);
        let excess = triple.total - 3 * ONE;
        let weight = if excess > to_weight(UNIT) { excess } else { 0 };
        let mut edges = Vec::with_capacity((first + second + third) as usize);
        for path in paths {
            edges.extend(path);
        }
        Theta { faces, weight, signature: triple.signature, edges: edges.into(), splits: [first, first + second] }
    }

    fn lightest_triple(&mut self) -> Option<Triple> {
        let walks = std::mem::take(&mut self.walks);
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
                        best = Some(Triple { total, ends: [a, b, c], signature: majority([x, y, z]) });
                    }
                }
            }
        }
        self.walks = walks;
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
fn walk(steps: &[WalkStep], end: u32) -> impl Iterator<Item = &WalkStep> + Clone {
    std::iter::successors(steps.get(end as usize), |step| steps.get(step.parent as usize))
        .take_while(|s| s.edge != NONE)
}
