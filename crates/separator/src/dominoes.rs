//! Candidate dominoes: three disjoint paths between two faces, of total weight below 3 + W, for some W ≤ 1.
//!
//! The paper solves a flow problem for each pair of faces. We need none. Every cycle of the dual is a cut, and weighs
//! at least 2, so for paths of lengths p₁ ≤ p₂ ≤ p₃:
//!
//! - p₃ < 1 + W and p₂ < 1 + W/2, because p₁ + p₂ ≥ 2.
//! - A walk shorter than 2 that never turns straight back is a path. Such walks are few, and are listed without a heap.
//! - Two of them with different first edges and different last edges are disjoint, or they would hold two cycles.
//! - A face at length l along the third path, at distance d from the source, has l + d ≤ p₁ + p₃ < 2 + W.

use crate::dual::{Dual, Signature};
use crate::tolerance::{ONE, ROUNDING, UNIT, Weight, to_weight};
use rayon::prelude::*;

const NONE: u32 = u32::MAX;
const SOURCES_PER_TASK: usize = 64;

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
    parent: u32,
    /// The previous walk that ended at the same face.
    sibling: u32,
    /// How many of the face's arcs have extended this walk.
    used_arcs: u32,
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
    reached: Vec<u32>,
    walks: Vec<(Weight, u32)>,
    mark: u32,
}

impl<'a> Search<'a> {
    fn new(dual: &'a Dual, limit: Weight) -> Self {
        let at = vec![UNREACHED; dual.faces()];
        Self { dual, limit, steps: Vec::new(), at, reached: Vec::new(), walks: Vec::new(), mark: 0 }
    }

    fn run(&mut self, source: u32, found: &mut Vec<Theta>) -> bool {
        self.reached.drain(..).for_each(|face| self.at[face as usize] = UNREACHED);
        self.steps.clear();
        self.mark = 0;
        let start = Step { face: source, edge: NONE, first_edge: NONE, length: 0, parent: NONE, sibling: NONE, used_arcs: 0 };
        self.steps.push(start);
        let margin = to_weight(2.0 * ROUNDING);
        let mut complete = self.extend_walks(source, ONE + self.limit / 2 + margin, Weight::MAX);
        let is_target = |face: u32, at: &[Arrivals], walks: u32| face > source && at[face as usize].count >= walks;
        if self.reached.iter().any(|&face| is_target(face, &self.at, 2)) {
            complete &= self.extend_walks(source, ONE + self.limit + margin, 2 * ONE + self.limit + margin);
        }
        for index in 0..self.reached.len() {
            let target = self.reached[index];
            if is_target(target, &self.at, 3) {
                found.extend(self.lightest_theta(source, target));
            }
        }
        complete
    }

    /// Lists walks shorter than `reach` whose length and distance add up to less than `round_trip`.
    fn extend_walks(&mut self, source: u32, reach: Weight, round_trip: Weight) -> bool {
        // Only a dual with short cycles, from a point far from the subtour polytope, comes near this.
        let most_steps = 20_000 + 32 * self.dual.plane.edges.len();
        let mut index = 0;
        while let Some(&step) = self.steps.get(index) {
            if self.steps.len() > most_steps {
                return false;
            }
            let mut used_arcs = step.used_arcs;
            for arc in &self.dual.arcs.of(step.face as usize)[used_arcs as usize..] {
                let length = step.length + arc.weight;
                if length >= reach {
                    break;
                }
                used_arcs += 1;
                let at = &mut self.at[arc.to as usize];
                if length + at.distance >= round_trip || arc.edge == step.edge || arc.to == source {
                    continue;
                }
                if at.count == 0 {
                    self.reached.push(arc.to);
                } else if at.distance < step.length && walk(&self.steps, step.parent).any(|s| s.face == arc.to) {
                    continue;
                }
                let first_edge = if index == 0 { arc.edge } else { step.first_edge };
                let sibling = std::mem::replace(&mut at.latest, self.steps.len() as u32);
                (at.distance, at.count) = (at.distance.min(length), at.count + 1);
                let parent = index as u32;
                self.steps.push(Step { face: arc.to, edge: arc.edge, first_edge, length, parent, sibling, used_arcs: 0 });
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
            walks.push((step.length, index));
            index = step.sibling;
        }
        walks.sort_unstable();
        let best = self.lightest_triple(&walks);
        self.walks = walks;
        let (total, triple, signature) = best?;
        let paths = triple.map(|end| walk(&self.steps, end).map(|step| step.edge));
        let [first, second, _] = paths.clone().map(|path| path.count() as u32);
        let weight = Some(total - 3 * ONE).filter(|&weight| weight > to_weight(UNIT)).unwrap_or(0);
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
                if !self.diverge(a, b) {
                    continue;
                }
                for &(p3, c) in &walks[j + 1..] {
                    if p1 + p2 + p3 >= bound {
                        break;
                    }
                    if !self.diverge(a, c) || !self.diverge(b, c) {
                        continue;
                    }
                    let Some([x, y, z]) = self.signatures_if_disjoint([a, b, c]) else { continue };
                    let total = p1 + p2 + p3 + self.dual.penalty((x ^ y) | (x ^ z));
                    if total < bound {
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
    fn signatures_if_disjoint(&mut self, ends: [u32; 3]) -> Option<[Signature; 3]> {
        self.mark += 1;
        let mut signatures = [0; 3];
        for (end, signature) in ends.into_iter().zip(&mut signatures) {
            for (hops, step) in walk(&self.steps, end).enumerate() {
                if hops > 0 && std::mem::replace(&mut self.at[step.face as usize].mark, self.mark) == self.mark {
                    return None;
                }
                *signature ^= self.dual.signature[step.edge as usize];
            }
        }
        Some(signatures)
    }
}

/// The steps of a walk, from its end back to the source.
fn walk(steps: &[Step], end: u32) -> impl Iterator<Item = &Step> + Clone {
    std::iter::successors(steps.get(end as usize), |step| steps.get(step.parent as usize)).take_while(|s| s.edge != NONE)
}
