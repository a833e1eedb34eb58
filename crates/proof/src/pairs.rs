//! Looking at all pairs of nodes, while skipping nearly all of them.
//!
//! An inequality's coefficient on an edge is at most the weight of its sets that hold just one end. So the duals take at
//! most reach(u) + reach(v) − 2·(the duals of the sets that hold both) off an edge. No edge is shorter than the straight
//! line between its ends' places, less a slack, and nearly all pairs are further apart than the duals can take.

use crate::grid::MOST_UNITS;
use crate::{Pricer, ShouldStop};
use rayon::prelude::*;

const NODES_PER_TASK: usize = 512;
/// Covers the rounding in a radius and in a squared distance, millions of times over.
const RADIUS_MARGIN: f64 = 1.0 + 1e-9;

struct Site {
    place: [f64; 3],
    reach: i64,
    node: usize,
}

/// The nodes that have places, by their first coordinate.
struct Sites {
    sorted: Vec<Site>,
    /// By node. Those without a place share the rank after the last.
    rank: Vec<usize>,
    slack: f64,
}

/// By rank, the duals of the sets that a node shares with the one at hand.
struct Shared<'a> {
    duals: Vec<i64>,
    held: &'a [u32],
}

impl Pricer<'_> {
    /// Calls `look_at` once with each pair whose reduced cost may be below `limit`, and the most that is taken off it.
    pub(crate) fn scan_pairs<T: Send>(
        &self,
        order: &[usize],
        limit: i128,
        should_stop: ShouldStop,
        new: impl Fn() -> T + Sync,
        look_at: impl Fn(&mut T, usize, usize, i64) + Sync,
    ) -> Option<Vec<T>> {
        let sites = self.sites();
        let unit = self.grid.unit();
        // A cost is capped, so a long edge proves nothing beyond the cap.
        let limit = if limit > MOST_UNITS / 2 { f64::INFINITY } else { limit as f64 * unit * RADIUS_MARGIN };
        let slack = sites.slack * RADIUS_MARGIN;
        // Where nothing is known of the lengths, the slack is infinite.
        let radius = |taken: i64| taken.max(0) as f64 * unit * RADIUS_MARGIN + limit + slack;

        let task = |nodes: &[usize]| {
            let mut part = new();
            let mut shared = Shared { duals: vec![0; sites.sorted.len() + 1], held: &[] };
            for &u in nodes {
                if should_stop() {
                    return None;
                }
                let Some(here) = sites.sorted.get(sites.rank[u]) else {
                    for site in &sites.sorted {
                        look_at(&mut part, u, site.node, self.reach[u] + site.reach);
                    }
                    continue;
                };
                self.share_with(u, &sites, &mut shared);
                // Each pair is taken from the end with the larger reach.
                let widest = radius(2 * here.reach);
                let first = sites.sorted.partition_point(|site| here.place[0] - site.place[0] > widest);
                let last = sites.sorted.partition_point(|site| site.place[0] - here.place[0] <= widest);
                for (there, &shared) in sites.sorted[first..last].iter().zip(&shared.duals[first..last]) {
                    let most_taken = here.reach + there.reach - 2 * shared;
                    let [dx, dy, dz] = [0, 1, 2].map(|axis| here.place[axis] - there.place[axis]);
                    let radius = radius(most_taken);
                    if dx * dx + dy * dy + dz * dz <= radius * radius && (there.reach, there.node) < (here.reach, u) {
                        look_at(&mut part, u, there.node, most_taken);
                    }
                }
            }
            Some(part)
        };
        order.par_chunks(NODES_PER_TASK).map(task).collect()
    }

    /// At most one node, the extra stop of a path, has no place.
    fn sites(&self) -> Sites {
        let nodes = self.graph.nodes();
        let embedding = if self.is_ray { None } else { self.graph.embedding() };
        let (places, slack) = embedding.unwrap_or_else(|| (vec![[0.0; 3]; nodes], f64::INFINITY));
        let site = |(node, place)| Site { place, node, reach: self.reach[node] };
        let mut sorted: Vec<Site> = places.into_iter().enumerate().map(site).collect();
        sorted.sort_by(|a, b| a.place[0].total_cmp(&b.place[0]));
        let mut rank = vec![sorted.len(); nodes];
        for (index, site) in sorted.iter().enumerate() {
            rank[site.node] = index;
        }
        Sites { sorted, rank, slack }
    }

    /// Changes only the sets in which this node differs from the one before.
    fn share_with<'a>(&'a self, node: usize, sites: &Sites, shared: &mut Shared<'a>) {
        let sets = self.memberships.of(node);
        for (these, others, sign) in [(shared.held, sets, -1), (sets, shared.held, 1)] {
            let mut others = others.iter().peekable();
            for index in these {
                while others.next_if(|&other| other < index).is_some() {}
                if others.peek() != Some(&index) {
                    let set = self.memberships.set(*index);
                    let change = sign * i64::from(set.weight) * self.row_duals[set.inequality].max(0);
                    for &member in set.nodes {
                        shared.duals[sites.rank[member]] += change;
                    }
                }
            }
        }
        shared.held = sets;
    }
}
