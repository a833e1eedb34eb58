//! Light dominoes from greedy contraction.
//!
//! A domino weighs (x(δ(A)) + x(δ(B)) + x(δ(A ∪ B)))/2 − 3, so all three sets must be nearly tight. Merging the two
//! neighbouring groups whose union has the lightest boundary keeps the groups so, and each pair of neighbours on the way
//! is a candidate. Noise makes each contraction go another way.

use super::columns::{Column, Columns};
use super::regions::Region;
use fastrand::Rng;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

/// From breaking ties alone to merging groups that are far from tight.
const NOISES: [f32; 4] = [0.05, 0.3, 0.8, 1.6];
/// No half of a light domino has a boundary above 4, but such a group can become lighter again as it grows.
const HEAVIEST_UNION: f32 = 5.0;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    /// The neighbour, or a group that has since gone into it.
    to: u32,
    x: f32,
    key: u64,
}

struct Group {
    /// What it has gone into, or itself.
    successor: u32,
    links: Vec<Link>,
    boundary: f32,
    /// The ends of its chain of nodes, and how many there are.
    first: u32,
    last: u32,
    size: u32,
}

struct Contraction<'a> {
    columns: &'a Columns,
    groups: Vec<Group>,
    /// By node, the next in its group.
    next: Vec<u32>,
    /// The node that stands for all outside the region, which stays alone.
    outside: u32,
    /// Pairs of groups, with their union's boundary and some noise as the bits of a positive number.
    queue: BinaryHeap<Reverse<(u32, u32, u32)>>,
    noise: f32,
    /// The two groups, the weight and the key of each domino that the columns want.
    found: Vec<([u32; 2], f32, u64)>,
}

pub(super) fn add_dominoes(region: &Region, columns: &mut Columns, rng: &mut Rng) {
    let graph = &region.graph;
    let group = |node: usize| {
        let link = |arc: &domino_model::support::Arc| Link {
            to: arc.to() as u32,
            x: arc.x as f32,
            key: columns.all[arc.edge()].key,
        };
        let (links, node): (Vec<Link>, _) = (graph.around(node).iter().map(link).collect(), node as u32);
        Group {
            successor: node,
            boundary: links.iter().map(|link| link.x).sum(),
            links,
            first: node,
            last: node,
            size: 1,
        }
    };
    let mut contraction = Contraction {
        columns,
        groups: (0..graph.nodes).map(group).collect(),
        next: vec![NONE; graph.nodes],
        outside: if region.inner_nodes() < graph.nodes { region.inner_nodes() as u32 } else { NONE },
        queue: BinaryHeap::new(),
        noise: NOISES[rng.u32(..NOISES.len() as u32) as usize],
        found: Vec::new(),
    };
    contraction.run(graph.nodes, rng);
    let Contraction { groups, next, found, .. } = contraction;

    // Merging joins chains end to end, so every group that there ever was is one stretch of the last chains.
    let chain = |group: &Group| {
        std::iter::successors(Some(group.first), |&node| Some(next[node as usize]).filter(|&next| next != NONE))
    };
    let order: Arc<[u32]> =
        (0..).zip(&groups).filter(|(own, group)| group.successor == *own).flat_map(|(_, group)| chain(group)).collect();
    let mut place = vec![0; graph.nodes];
    for (index, &node) in (0..).zip(order.iter()) {
        place[node as usize] = index;
    }
    for (pair, weight, key) in found {
        let stretch = |group: &Group| place[group.first as usize]..place[group.first as usize] + group.size;
        let mut places = pair.map(|group| stretch(&groups[group as usize]));
        places.sort_by_key(std::ops::Range::len);
        let arcs = places[0].clone().flat_map(|index| graph.around(order[index as usize] as usize));
        let edges = arcs.filter(|arc| places[1].contains(&place[arc.to()])).map(|arc| arc.edge() as u32).collect();
        columns.add(Column { weight, edges, key, halves: Some((order.clone(), places)) });
    }
}

impl Contraction<'_> {
    fn run(&mut self, nodes: usize, rng: &mut Rng) {
        for node in 0..nodes as u32 {
            self.look_around(node, rng);
        }
        // Where each neighbour stands among the links of the group that is being made.
        let mut slot = vec![NONE; 2 * nodes];
        // A domino needs a third part.
        while let Some(Reverse((_, u, v))) = self.queue.pop().filter(|_| 2 * nodes - self.groups.len() > 3) {
            if [u, v].iter().all(|&group| self.groups[group as usize].successor == group) {
                self.merge([u, v], &mut slot);
                self.look_around(self.groups.len() as u32 - 1, rng);
            }
        }
    }

    /// Considers a group with each neighbour that was there before it.
    fn look_around(&mut self, own: u32, rng: &mut Rng) {
        let group = &self.groups[own as usize];
        for link in group.links.iter().filter(|link| link.to < own && link.to != self.outside && own != self.outside) {
            let other = &self.groups[link.to as usize];
            let union = group.boundary + other.boundary - 2.0 * link.x;
            let weight = (union + link.x - 3.0).max(0.0);
            if self.columns.wants(link.key, weight, (group.size + other.size) as usize) {
                self.found.push(([own, link.to], weight, link.key));
            }
            if union < HEAVIEST_UNION {
                self.queue.push(Reverse(((union.max(0.0) + self.noise * rng.f32()).to_bits(), own, link.to)));
            }
        }
    }

    fn merge(&mut self, pair: [u32; 2], slot: &mut [u32]) {
        let own = self.groups.len() as u32;
        let [one, other] = pair.map(|group| {
            self.groups[group as usize].successor = own;
            std::mem::take(&mut self.groups[group as usize].links)
        });
        let mut links: Vec<Link> = Vec::with_capacity(one.len() + other.len());
        for link in one.into_iter().chain(other) {
            let to = self.current(link.to);
            match links.get_mut(slot[to as usize] as usize) {
                _ if to == own => {}
                Some(known) => *known = Link { to, x: known.x + link.x, key: known.key ^ link.key },
                None => {
                    slot[to as usize] = links.len() as u32;
                    links.push(Link { to, ..link });
                }
            }
        }
        for link in &links {
            slot[link.to as usize] = NONE;
        }
        let [head, tail] = pair.map(|group| &self.groups[group as usize]);
        self.next[head.last as usize] = tail.first;
        let (boundary, size) = (links.iter().map(|link| link.x).sum(), head.size + tail.size);
        self.groups.push(Group { successor: own, links, boundary, first: head.first, last: tail.last, size });
    }

    /// What a group has gone into by now, which may be the one that is being made.
    fn current(&mut self, start: u32) -> u32 {
        let mut group = start;
        while let Some(later) = self.groups.get(group as usize).map(|own| own.successor).filter(|&later| later != group)
        {
            group = later;
        }
        self.groups[start as usize].successor = group;
        group
    }
}
