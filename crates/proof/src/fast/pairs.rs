//! Looking at all pairs of nodes, while skipping nearly all of them.
//!
//! An inequality's coefficient on an edge is at most the weight of its sets that hold just one end. So the duals take at
//! most reach(u) + reach(v) − 2·(the duals of the sets that hold both) off an edge. No edge is shorter than the straight
//! line between its ends' places, less a slack, and nearly all pairs are further apart than the duals can take.

use super::grid::MOST_UNITS;
use super::memberships::Memberships;
use domino_model::KdTree;
use rayon::prelude::*;

const NODES_PER_TASK: usize = 512;
/// Covers the rounding in a radius and in a squared distance, millions of times over.
const RADIUS_MARGIN: f64 = 1.0 + 1e-9;

/// What the duals can take off the edges.
#[derive(Clone, Copy)]
pub(super) struct Reach<'a> {
    /// By node, its dual plus the positive duals of the sets that hold it, each times its weight.
    pub of_nodes: &'a [i64],
    pub memberships: &'a Memberships<'a>,
    pub row_duals: &'a [i64],
}

/// A search for the pairs whose reduced cost may be below a limit.
pub(super) struct PairSearch<'a> {
    reach: Reach<'a>,
    /// At most one node, the extra stop of a path, has no place in it.
    tree: KdTree,
    /// By node, its entry in the tree. A node without a place has the one after the last.
    entry_of: Vec<usize>,
    reach_of_entries: Vec<i64>,
    unit: f64,
    limit: i128,
    /// `None` where nothing is known of the lengths.
    slack: Option<f64>,
}

/// By entry, the duals of the sets that a node shares with the one at hand.
struct Shared {
    duals: Vec<i64>,
    node: Option<usize>,
}

impl<'a> PairSearch<'a> {
    /// `embedding` is the graph's. Where there is one, no length is negative.
    pub fn new(reach: Reach<'a>, embedding: Option<(Vec<[f64; 3]>, f64)>, unit: f64, limit: i128) -> Self {
        let nodes = reach.of_nodes.len();
        // A long edge costs no more than the cap, so its length shows nothing about a limit near that.
        let (places, slack) = embedding.filter(|_| limit <= MOST_UNITS / 2).unzip();
        let tree = KdTree::new(places.unwrap_or_else(|| vec![[0.0; 3]; nodes]));
        let mut entry_of = vec![tree.entries().len(); nodes];
        for (entry, &(_, node)) in tree.entries().iter().enumerate() {
            entry_of[node] = entry;
        }
        let reach_of_entries = tree.entries().iter().map(|&(_, node)| reach.of_nodes[node]).collect();
        Self { reach, tree, entry_of, reach_of_entries, unit, limit, slack }
    }

    /// Calls `look_at` once with each such pair, and the most that is taken off it; it returns the steps that it took.
    /// Each task has a `T`. `None` if the meter has stopped it.
    pub fn run<T: Default + Send>(
        &self,
        order: &[usize],
        meter: &(dyn Fn(usize) -> bool + Sync),
        look_at: impl Fn(&mut T, usize, usize, i64) -> usize + Sync,
    ) -> Option<Vec<T>> {
        let task = |nodes: &[usize]| {
            let mut part = T::default();
            let mut shared = Shared { duals: vec![0; self.tree.entries().len() + 1], node: None };
            for &u in nodes {
                let steps = self.pairs_at(u, &mut shared, |v, most_taken| look_at(&mut part, u, v, most_taken));
                if meter(steps) {
                    return None;
                }
            }
            Some(part)
        };
        order.par_chunks(NODES_PER_TASK).map(task).collect()
    }

    /// Each pair is taken from the end with the larger reach. Returns the steps.
    fn pairs_at(&self, u: usize, shared: &mut Shared, mut look_at: impl FnMut(usize, i64) -> usize) -> usize {
        let (entries, reach) = (self.tree.entries(), self.reach.of_nodes[u]);
        let Some(&(place, _)) = entries.get(self.entry_of[u]) else {
            return entries
                .iter()
                .map(|&(_, v)| look_at(v, reach + self.reach.of_nodes[v]))
                .fold(0, usize::saturating_add);
        };
        let slack = match self.slack {
            // No cost is below zero, which spares a crowd of cities at one place.
            Some(_) if 2 * i128::from(reach) + self.limit <= 0 => return 1,
            Some(slack) => slack,
            None => f64::INFINITY,
        };
        let beyond_taken = self.limit as f64 * self.unit + slack;
        let squared_radius = |taken: i64| {
            let radius = (taken.max(0) as f64 * self.unit + beyond_taken) * RADIUS_MARGIN;
            radius * radius
        };
        let mut steps = self.share_with(u, shared);
        self.tree.for_each_leaf_within(place, squared_radius(2 * reach), |leaf| {
            steps += leaf.len();
            let others =
                entries[leaf.clone()].iter().zip(&self.reach_of_entries[leaf.clone()]).zip(&shared.duals[leaf]);
            for ((&(other_place, v), &other_reach), &shared) in others {
                let most_taken = reach + other_reach - 2 * shared;
                let [dx, dy, dz] = [0, 1, 2].map(|axis| place[axis] - other_place[axis]);
                if dx * dx + dy * dy + dz * dz <= squared_radius(most_taken) && (other_reach, v) < (reach, u) {
                    steps = steps.saturating_add(look_at(v, most_taken));
                }
            }
        });
        steps
    }

    /// Changes only the sets in which this node differs from the one before. Returns the steps.
    fn share_with(&self, node: usize, shared: &mut Shared) -> usize {
        let Reach { memberships, row_duals, .. } = self.reach;
        let mut changed = 0;
        let steps = memberships.for_each_change(shared.node.replace(node), node, |set, is_new| {
            let change = if is_new { 1 } else { -1 } * i64::from(set.weight) * row_duals[set.inequality].max(0);
            for &member in set.nodes {
                shared.duals[self.entry_of[member]] += change;
            }
            changed += set.nodes.len();
        });
        steps + changed
    }
}
