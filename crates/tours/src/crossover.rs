//! Edge-assembly crossover (Nagata and Kobayashi 2013), in its local form.
//!
//! The edges in which two tours differ fall into cycles that alternate between them. Exchanging one such cycle's edges
//! in the first tour leaves some subtours, which are joined where that is cheapest. Each cycle thus gives one child.

use crate::{Candidates, NeighbourGraph};
use domino_model::random::shuffle;
use domino_model::{DisjointSets, Edge, edge};
use fastrand::Rng;

/// A tour as each node's two neighbours.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub(crate) struct Links(Vec<[u32; 2]>);

const NONE: u32 = u32::MAX;

impl Links {
    pub fn new(tour: &[usize]) -> Self {
        let mut links = vec![[0; 2]; tour.len()];
        for (&u, &v) in tour.iter().zip(tour.iter().cycle().skip(1)) {
            links[u][1] = v as u32;
            links[v][0] = u as u32;
        }
        Self(links)
    }

    pub fn to_tour(&self) -> Vec<usize> {
        let mut tour = Vec::with_capacity(self.0.len());
        let (mut previous, mut node) = (self.0[0][0], 0);
        for _ in 0..self.0.len() {
            tour.push(node as usize);
            let [a, b] = self.0[node as usize];
            let next = if a == previous { b } else { a };
            previous = node;
            node = next;
        }
        tour
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        let all = self.0.iter().enumerate().flat_map(|(u, links)| links.map(|v| [u, v as usize]));
        all.filter(|[u, v]| u < v)
    }

    fn replace(&mut self, node: usize, old: u32, new: u32) {
        let links = &mut self.0[node];
        links[usize::from(links[0] != old)] = new;
    }

    pub fn exchange(&mut self, removed: &[Edge], added: &[Edge]) {
        for &[u, v] in removed {
            self.replace(u, v as u32, NONE);
            self.replace(v, u as u32, NONE);
        }
        for &[u, v] in added {
            self.replace(u, NONE, v as u32);
            self.replace(v, NONE, u as u32);
        }
    }
}

/// How a child differs from its first parent.
#[derive(Default, serde::Serialize, serde::Deserialize)]
pub struct Child {
    pub removed: Vec<Edge>,
    pub added: Vec<Edge>,
    pub gain: f64,
}

impl Child {
    fn record(&mut self, removed: &[Edge], added: &[Edge], neighbour_graph: &NeighbourGraph) {
        for &[u, v] in removed {
            self.gain += neighbour_graph.length(u, v);
            match self.added.iter().position(|&other| other == [u, v]) {
                Some(index) => drop(self.added.swap_remove(index)),
                None => self.removed.push([u, v]),
            }
        }
        self.gain -= added.iter().map(|&[u, v]| neighbour_graph.length(u, v)).sum::<f64>();
        self.added.extend(added);
    }
}

/// At most `count` children, from cycles chosen at random.
pub(crate) fn children(
    neighbour_graph: &NeighbourGraph,
    candidates: &Candidates,
    [first, second]: [&Links; 2],
    count: usize,
    rng: &mut Rng,
) -> Vec<Child> {
    let mut cycles = alternating_cycles(first, second, rng);
    if cycles.is_empty() {
        return Vec::new();
    }
    shuffle(&mut cycles, rng);
    let order = first.to_tour();
    let mut position = vec![0; order.len()];
    let mut longer_link = vec![f64::NEG_INFINITY; order.len()];
    for (index, (&node, &next)) in order.iter().zip(order.iter().cycle().skip(1)).enumerate() {
        position[node] = index;
        let length = neighbour_graph.length(node, next);
        for end in [node, next] {
            longer_link[end] = longer_link[end].max(length);
        }
    }
    let mut assembly = Assembly { neighbour_graph, candidates, links: first.clone(), order, position, longer_link };
    cycles.iter().take(count).filter_map(|cycle| assembly.child(cycle)).collect()
}

/// Each is its nodes, and starts with an edge of the first tour.
fn alternating_cycles(first: &Links, second: &Links, rng: &mut Rng) -> Vec<Vec<usize>> {
    let only_in = |own: &Links, other: &Links| {
        let differing = |(&[v, w], &[a, b]): (&[u32; 2], &[u32; 2])| {
            let unless_shared = |end: u32| if (end == a) | (end == b) { NONE } else { end };
            [unless_shared(v), unless_shared(w)]
        };
        Links(own.0.iter().zip(&other.0).map(differing).collect())
    };
    let mut unused = [only_in(first, second), only_in(second, first)];
    // Where a node stands in the walk, at an even and at an odd place.
    let mut places = vec![[NONE; 2]; first.0.len()];
    let mut cycles = Vec::new();
    for start in 0..first.0.len() {
        if unused[0].0[start] == [NONE; 2] {
            continue;
        }
        let mut walk = vec![start];
        places[start][0] = 0;
        while let Some(&node) = walk.last() {
            let parent = (walk.len() - 1) % 2;
            let next = match unused[parent].0[node] {
                [NONE, NONE] => break,
                [only, NONE] | [NONE, only] => only,
                both => both[usize::from(rng.bool())],
            } as usize;
            unused[parent].exchange(&[[node, next]], &[]);
            let place = places[next][1 - parent];
            if place == NONE {
                places[next][1 - parent] = walk.len() as u32;
                walk.push(next);
                continue;
            }
            let mut cycle = walk[place as usize..].to_vec();
            cycle.rotate_left(place as usize % 2);
            cycles.push(cycle);
            for (index, &node) in walk.iter().enumerate().skip(place as usize + 1) {
                places[node][index % 2] = NONE;
            }
            walk.truncate(place as usize + 1);
        }
        places[start][0] = NONE;
    }
    cycles
}

/// The first parent, which each child changes and restores.
struct Assembly<'a> {
    neighbour_graph: &'a NeighbourGraph,
    candidates: &'a Candidates,
    links: Links,
    order: Vec<usize>,
    position: Vec<usize>,
    /// By node, the longer of its two edges in the first parent.
    longer_link: Vec<f64>,
}

/// The first parent cut into stretches, each of which lies in one subtour.
struct Stretches {
    /// The position of each one's last node, rising. The first also holds what follows the last.
    lasts: Vec<usize>,
    subtour_of: Vec<usize>,
    /// By subtour; 0 once it has been joined to another.
    sizes: Vec<usize>,
}

impl Stretches {
    fn holding(&self, position: usize) -> usize {
        let index = self.lasts.partition_point(|&last| last < position);
        if index == self.lasts.len() { 0 } else { index }
    }

    /// Counted on beyond the end of the array, where it wraps round.
    fn positions(&self, stretch: usize, nodes: usize) -> std::ops::Range<usize> {
        match stretch {
            0 => self.lasts[self.lasts.len() - 1] + 1..self.lasts[0] + nodes + 1,
            _ => self.lasts[stretch - 1] + 1..self.lasts[stretch] + 1,
        }
    }
}

impl Assembly<'_> {
    /// `None` if some subtour has no candidate edge to another, or the last join would take all the gain.
    fn child(&mut self, cycle: &[usize]) -> Option<Child> {
        let edges = |first: usize| -> Vec<Edge> {
            (first..cycle.len()).step_by(2).map(|index| edge(cycle[index], cycle[(index + 1) % cycle.len()])).collect()
        };
        let (removed, added) = (edges(0), edges(1));
        let mut child = Child::default();
        child.record(&removed, &added, self.neighbour_graph);
        self.links.exchange(&removed, &added);
        let is_tour = self.join_subtours(self.stretches(&removed, &added), &mut child);
        self.links.exchange(&child.added, &child.removed);
        is_tour.then_some(child)
    }

    fn stretches(&self, removed: &[Edge], added: &[Edge]) -> Stretches {
        let nodes = self.order.len();
        let last_before = |&[u, v]: &Edge| {
            let [low, high] = edge(self.position[u], self.position[v]);
            if high - low == 1 { low } else { high }
        };
        let mut lasts: Vec<usize> = removed.iter().map(last_before).collect();
        lasts.sort_unstable();
        let count = lasts.len();
        let mut stretches = Stretches { lasts, subtour_of: (0..count).collect(), sizes: vec![0; count] };
        let mut subtours = DisjointSets::new(count);
        for ends in added {
            let [a, b] = ends.map(|end| stretches.holding(self.position[end]));
            subtours.join(b, a);
        }
        for stretch in 0..count {
            let subtour = subtours.find(stretch);
            stretches.subtour_of[stretch] = subtour;
            stretches.sizes[subtour] += stretches.positions(stretch, nodes).len();
        }
        stretches
    }

    fn join_subtours(&mut self, mut stretches: Stretches, child: &mut Child) -> bool {
        loop {
            let sizes = stretches.sizes.iter().enumerate().filter(|(_, size)| **size > 0);
            let Some((smallest, &size)) = sizes.min_by_key(|(_, size)| **size) else { return false };
            if size == self.order.len() {
                return true;
            }
            // The last join searches the largest subtour, and is of use only if it leaves a gain.
            let is_last = stretches.sizes.iter().filter(|&&size| size > 0).count() == 2;
            let limit = if is_last { child.gain } else { f64::INFINITY };
            let Some([a, b, c, d]) = self.cheapest_join(&stretches, smallest, limit) else { return false };
            let (removed, added) = ([edge(a, b), edge(c, d)], [edge(a, c), edge(b, d)]);
            child.record(&removed, &added, self.neighbour_graph);
            self.links.exchange(&removed, &added);

            let other = stretches.subtour_of[stretches.holding(self.position[c])];
            stretches.sizes[smallest] = 0;
            stretches.sizes[other] += size;
            for subtour in stretches.subtour_of.iter_mut().filter(|subtour| **subtour == smallest) {
                *subtour = other;
            }
        }
    }

    /// The edges ab in this subtour and cd in another, to be replaced by ac and bd for less than the limit.
    fn cheapest_join(&self, stretches: &Stretches, subtour: usize, limit: f64) -> Option<[usize; 4]> {
        let nodes = self.order.len();
        let removable = |u: usize| {
            let ends = self.links.0[u].map(|v| v as usize);
            ends.map(|v| (!self.neighbour_graph.is_required(u, v)).then(|| (v, self.neighbour_graph.length(u, v))))
        };
        let (mut best, mut least_cost) = (None, limit);
        for stretch in (0..stretches.lasts.len()).filter(|&stretch| stretches.subtour_of[stretch] == subtour) {
            let positions = stretches.positions(stretch, nodes);
            for a in positions.clone().map(|index| self.order[if index < nodes { index } else { index - nodes }]) {
                let mut at_a = None;
                for &(c, ac) in self.candidates.at(a) {
                    let place = self.position[c];
                    // The join is found from the shorter of its new edges.
                    let is_too_dear = 2.0 * ac - self.longer_link[a] - self.longer_link[c] >= least_cost;
                    if is_too_dear
                        || positions.contains(&place)
                        || stretches.subtour_of[stretches.holding(place)] == subtour
                    {
                        continue;
                    }
                    let at_c = removable(c);
                    for &(b, ab) in at_a.get_or_insert_with(|| removable(a)).iter().flatten() {
                        for &(d, cd) in at_c.iter().flatten() {
                            let cost = ac + self.neighbour_graph.length(b, d) - ab - cd;
                            if cost < least_cost {
                                best = Some([a, b, c, d]);
                                least_cost = cost;
                            }
                        }
                    }
                }
            }
        }
        best
    }
}
