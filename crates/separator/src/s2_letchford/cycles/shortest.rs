//! Odd cycles from shortest-path trees.
//!
//! The lightest odd cycle through a face is closed by one link between two faces within half of its weight. Where
//! edges were set aside, a face keeps a few paths with different signatures, since their penalties fall due only then.

use super::{Cycle, Link, ParityArc, ParityGraph};
use crate::s2_letchford::dual::Signature;
use crate::tolerance::{ONE, Weight};
use domino_jobs::parallel::{Pieces, map_with_scratch};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const NONE: u32 = u32::MAX;
const PATHS_PER_FACE: u32 = 3;
const CYCLES_PER_SEARCH: usize = 400;
const USUAL_LINKS: usize = 16;
const NEARBY: Scope = Scope { hop: ONE / 32, most_paths: 40, keep: 3, ends_early: true };

/// A lightest odd cycle, if no edge was set aside, and unless `best_only` many that turn up on the way.
///
/// A search covers all cycles through the faces at distance zero from its source, so those faces retire. Dominoes of
/// weight zero join most faces, which leaves little for the later searches.
pub(crate) fn lightest_cycles(graph: &ParityGraph, best_only: bool) -> Vec<Cycle> {
    let keep = if best_only { 1 } else { CYCLES_PER_SEARCH };
    let mut search = Search::new(graph, Scope { hop: 1, most_paths: usize::MAX, keep, ends_early: false });
    let mut sources: Vec<usize> = (0..graph.arcs.len()).collect();
    sources.sort_by_key(|&face| Reverse(graph.arcs.of(face).len()));
    let mut cycles = Vec::new();
    for source in sources {
        if !search.retired[source] && search.limit > 0 {
            cycles.extend(search.run(source));
            for path in search.settled.iter().filter(|path| path.weight == 0) {
                search.retired[path.face as usize] = true;
            }
        }
    }
    cycles
}

/// A few light cycles near each source. Each link costs a little extra here, which favours cuts with few dominoes.
pub(crate) fn nearby_cycles(
    graph: &ParityGraph,
    sources: &[usize],
    should_stop: &(dyn Fn() -> bool + Sync),
) -> Vec<Cycle> {
    const SOURCES_PER_TASK: usize = 64;
    let tasks = sources.chunks(SOURCES_PER_TASK).collect();
    let run = |search: &mut Search, faces: &[usize]| -> Vec<Cycle> {
        if should_stop() {
            return Vec::new();
        }
        faces.iter().flat_map(|&face| search.run(face)).collect()
    };
    map_with_scratch(tasks, Pieces::OnDemand, || Search::new(graph, NEARBY), run).into_iter().flatten().collect()
}

#[derive(Clone, Copy)]
struct Scope {
    hop: Weight,
    most_paths: usize,
    /// How many cycles each search returns. With 1, later searches look only for lighter ones.
    keep: usize,
    /// Whether a search ends as soon as it has its cycles, and may leave faces at distance zero unvisited.
    ends_early: bool,
}

#[derive(Clone, Copy)]
struct Path {
    face: u32,
    odd: bool,
    weight: Weight,
    /// The weight with the cost of each hop.
    cost: Weight,
    signature: Signature,
    link: Link,
    parent: u32,
    /// The previous settled path to the same face.
    sibling: u32,
}

#[derive(Clone, Copy)]
struct Visits {
    latest: u32,
    count: u32,
    /// The cheapest path in the queue.
    offered: Option<(Weight, Signature)>,
}

const UNVISITED: Visits = Visits { latest: NONE, count: 0, offered: None };

struct Search<'a> {
    graph: &'a ParityGraph<'a>,
    scope: Scope,
    limit: Weight,
    /// A path of this cost is of no use: enough faces have cheaper ones, or enough cycles are cheaper than twice that.
    horizon: Weight,
    /// The cost of each face's first path, of those below the horizon.
    first_costs: Vec<Weight>,
    retired: Vec<bool>,
    at: Vec<Visits>,
    offered: Vec<Path>,
    settled: Vec<Path>,
    queue: BinaryHeap<Reverse<u64>>,
    /// The cost, and two paths with the link that joins them.
    closings: Vec<(Weight, u32, u32, Link)>,
    /// Enough closings are known that cost no more than this.
    dearest_kept: Weight,
}

impl<'a> Search<'a> {
    fn new(graph: &'a ParityGraph<'a>, scope: Scope) -> Self {
        Self {
            graph,
            scope,
            limit: graph.limit,
            horizon: Weight::MAX,
            first_costs: Vec::new(),
            retired: vec![false; graph.arcs.len()],
            at: vec![UNVISITED; graph.arcs.len()],
            offered: Vec::new(),
            settled: Vec::new(),
            queue: BinaryHeap::new(),
            closings: Vec::new(),
            dearest_kept: Weight::MAX,
        }
    }

    fn run(&mut self, source: usize) -> Vec<Cycle> {
        for path in self.offered.drain(..) {
            self.at[path.face as usize] = UNVISITED;
        }
        self.settled.clear();
        self.queue.clear();
        self.closings.clear();
        self.first_costs.clear();
        self.horizon = Weight::MAX;
        self.dearest_kept = Weight::MAX;
        let face = source as u32;
        self.offer(Path {
            face,
            odd: false,
            weight: 0,
            cost: 0,
            signature: 0,
            link: NONE,
            parent: NONE,
            sibling: NONE,
        });
        while let Some(Reverse(entry)) = self.queue.pop() {
            let path = self.offered[entry as u32 as usize];
            if self.settled.len() >= self.scope.most_paths || path.cost > self.horizon {
                break;
            }
            if 2 * path.weight < self.limit && !self.is_dominated(&path) {
                self.settle(path);
                if self.scope.ends_early {
                    self.drop_dear_closings();
                }
            }
        }
        self.drop_dear_closings();
        self.closings.sort_unstable();
        let cycle = |&(_, one, other, link): &(Weight, u32, u32, Link)| {
            let mut links = Vec::with_capacity(USUAL_LINKS);
            links.extend(self.links(one).chain(self.links(other)).chain([link]));
            self.graph.cycle(links, false)
        };
        self.closings.iter().filter_map(cycle).collect()
    }

    fn drop_dear_closings(&mut self) {
        if self.closings.len() > self.scope.keep {
            self.dearest_kept = self.closings.select_nth_unstable(self.scope.keep - 1).1.0;
            self.closings.truncate(self.scope.keep);
            self.horizon = self.horizon.min(self.dearest_kept / 2 + 1);
        }
    }

    fn links(&self, end: u32) -> impl Iterator<Item = Link> {
        let paths =
            std::iter::successors(self.settled.get(end as usize), |path| self.settled.get(path.parent as usize));
        paths.map(|path| path.link).filter(|&link| link != NONE)
    }

    fn is_dominated(&self, path: &Path) -> bool {
        let visits = &self.at[path.face as usize];
        let first = self.settled.get(visits.latest as usize);
        let mut others = std::iter::successors(first, |other| self.settled.get(other.sibling as usize));
        visits.count >= PATHS_PER_FACE
            || others
                .any(|other| other.cost + self.graph.dual.graph.penalty(other.signature ^ path.signature) <= path.cost)
    }

    fn offer(&mut self, path: Path) {
        if self.at[path.face as usize].offered.is_none() {
            self.draw_in_horizon(path.cost);
        }
        let best = &mut self.at[path.face as usize].offered;
        match *best {
            Some((cost, signature)) if cost <= path.cost => {
                if cost + self.graph.dual.graph.penalty(signature ^ path.signature) <= path.cost {
                    return;
                }
            }
            _ => *best = Some((path.cost, path.signature)),
        }
        self.queue.push(Reverse((path.cost as u64) << 32 | self.offered.len() as u64));
        self.offered.push(path);
    }

    fn draw_in_horizon(&mut self, first_cost: Weight) {
        let most = self.scope.most_paths;
        self.first_costs.push(first_cost);
        if self.first_costs.len() > most.saturating_add(most / 4) {
            self.horizon = self.horizon.min(*self.first_costs.select_nth_unstable(most - 1).1);
            self.first_costs.truncate(most);
        }
    }

    fn settle(&mut self, mut path: Path) {
        let index = self.settled.len() as u32;
        let visits = &mut self.at[path.face as usize];
        path.sibling = std::mem::replace(&mut visits.latest, index);
        visits.count += 1;
        self.settled.push(path);
        for &ParityArc { to, link, weight, odd, signature } in self.graph.arcs.of(path.face as usize) {
            if path.weight + weight >= self.limit || path.cost + weight >= self.dearest_kept {
                break;
            }
            if self.retired[to as usize] || link == path.link {
                continue;
            }
            let longer = Path {
                face: to,
                odd: path.odd ^ odd,
                weight: path.weight + weight,
                cost: path.cost + weight + self.scope.hop,
                signature: path.signature ^ signature,
                link,
                parent: index,
                sibling: NONE,
            };
            self.close_cycles(&longer);
            if 2 * longer.weight < self.limit && longer.cost < self.horizon {
                self.offer(longer);
            }
        }
    }

    fn close_cycles(&mut self, path: &Path) {
        let mut index = self.at[path.face as usize].latest;
        while let Some(other) = self.settled.get(index as usize) {
            if other.odd != path.odd && other.weight + path.weight < self.limit {
                let penalty = self.graph.dual.graph.penalty(other.signature ^ path.signature);
                let weight = other.weight + path.weight + penalty;
                let cost = other.cost + path.cost + penalty;
                if weight < self.limit && cost <= self.dearest_kept {
                    self.closings.push((cost, path.parent, index, path.link));
                    if self.scope.keep == 1 {
                        self.limit = weight;
                    }
                }
            }
            index = other.sibling;
        }
    }
}
