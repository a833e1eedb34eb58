//! Exact subtour separation.

use crate::s3_shrinking::contraction::Contraction;
use crate::tolerance::ZERO;
use domino_jobs::parallel;
use domino_model::DisjointSets;
use domino_model::random::shuffle;
use domino_model::support::{Edge, Graph};
use fastrand::Rng;

/// Sets inside one connected component whose cut is below `threshold`, with that cut's value; a minimum cut is among
/// them if it qualifies.
///
/// If u sends half of its degree to v, moving u to v's side never makes a cut heavier, so only the cut around u alone
/// needs the two apart (Padberg and Rinaldi). We contract matchings of such edges while that pays, and then use flows.
pub(crate) fn light_sets(graph: &Graph, threshold: f64, rng: &mut Rng) -> Vec<(f64, Vec<usize>)> {
    let degree: Vec<f64> = (0..graph.nodes).map(|node| graph.around(node).iter().map(|arc| arc.x).sum()).collect();
    let mut sets = DisjointSets::new(graph.nodes);
    let mut matched = vec![false; graph.nodes];
    let mut light = Vec::new();
    let mut pairs = 0;
    for &Edge { u, v, x } in &graph.edges {
        if !matched[u] && !matched[v] && 2.0 * x + ZERO >= degree[u].min(degree[v]) {
            matched[u] = true;
            matched[v] = true;
            pairs += 1;
            sets.join(u, v);
            light.extend(
                [u, v].into_iter().filter(|&node| degree[node] < threshold).map(|node| (degree[node], vec![node])),
            );
        }
    }
    /// With fewer pairs than one in so many nodes, another pass does not pay.
    const NODES_PER_PAIR: usize = 25;
    if NODES_PER_PAIR * pairs <= graph.nodes {
        return light_sets_by_flows(graph, threshold, rng);
    }
    let smaller = Contraction::new(&graph.edges, sets);
    light
        .extend(light_sets(&smaller.graph, threshold, rng).into_iter().map(|(value, set)| (value, smaller.lift(&set))));
    light
}

/// Each node in turn sends flow to all the nodes before it. The first node beyond a minimum cut finds that cut. In a
/// random order the k-th node is about n/k nodes from a sink, so all searches together visit O(n log n) nodes for each
/// augmenting path that a node needs.
fn light_sets_by_flows(graph: &Graph, threshold: f64, rng: &mut Rng) -> Vec<(f64, Vec<usize>)> {
    let components = graph.components();
    // Sources come in batches that double in size, and so cost about the same. A component's first node is a sink.
    let mut batches: Vec<Vec<usize>> = Vec::new();
    for component in 0..components.len() {
        let mut order = components.of(component).to_vec();
        shuffle(&mut order, rng);
        for (position, node) in order.into_iter().enumerate() {
            let batch = position.checked_ilog2().map_or(0, |log| log as usize + 1);
            batches.resize(batches.len().max(batch + 1), Vec::new());
            batches[batch].push(node);
        }
    }
    let run = |batch: usize| {
        let mut network = Network {
            graph,
            flow: vec![0.0; graph.edges.len()],
            is_sink: vec![false; graph.nodes],
            reached_from: vec![None; graph.nodes],
            reached: Vec::new(),
        };
        for &node in batches[..batch].iter().flatten() {
            network.is_sink[node] = true;
        }
        let mut sets = Vec::new();
        for &source in &batches[batch] {
            if let Some(missing) = network.shortfall(source, threshold) {
                sets.push((threshold - missing, network.reached.clone()));
            }
            network.is_sink[source] = true;
        }
        sets
    };
    parallel::map((1..batches.len()).collect(), run).into_iter().flatten().collect()
}

/// Flows stay from one source to the next: among sinks they are circulations, and change no cut.
struct Network<'a> {
    graph: &'a Graph,
    /// From the smaller end to the larger.
    flow: Vec<f64>,
    is_sink: Vec<bool>,
    reached_from: Vec<Option<(u32, u32)>>,
    reached: Vec<usize>,
}

impl Network<'_> {
    const SATURATED: f64 = 1e-11;

    fn spare(&self, from: usize, to: usize, edge: usize, capacity: f64) -> f64 {
        if from < to { capacity - self.flow[edge] } else { capacity + self.flow[edge] }
    }

    /// What cannot be sent, if anything; `reached` is then the source's side of a minimum cut.
    fn shortfall(&mut self, source: usize, mut amount: f64) -> Option<f64> {
        loop {
            let before = amount;
            for node in self.reached.drain(..) {
                self.reached_from[node] = None;
            }
            self.reached.push(source);
            self.reached_from[source] = Some((source as u32, 0));
            let (mut next, mut stop_after) = (0, usize::MAX);
            while next < self.reached.len().min(stop_after) {
                let node = self.reached[next];
                next += 1;
                for arc in self.graph.around(node) {
                    let to = arc.to();
                    if self.reached_from[to].is_some() || self.spare(node, to, arc.edge(), arc.x) <= Self::SATURATED {
                        continue;
                    }
                    if self.is_sink[to] {
                        amount -= self.augment(source, (node, to, arc.edge()), amount);
                        if amount <= Self::SATURATED {
                            return None;
                        }
                        // The tree often reaches more sinks nearby, but it is going stale.
                        stop_after = stop_after.min(2 * next + 2);
                    } else {
                        self.reached_from[to] = Some((node as u32, arc.edge() as u32));
                        self.reached.push(to);
                    }
                }
            }
            if amount == before {
                return Some(amount);
            }
        }
    }

    fn augment(&mut self, source: usize, last: (usize, usize, usize), wanted: f64) -> f64 {
        let reached_from = &self.reached_from;
        let path = std::iter::successors(Some(last), |&(node, _, _)| {
            reached_from[node].filter(|_| node != source).map(|(from, edge)| (from as usize, node, edge as usize))
        });
        let spare = path.clone().map(|(from, to, edge)| self.spare(from, to, edge, self.graph.edges[edge].x));
        let amount = spare.fold(wanted, f64::min);
        for (from, to, edge) in path {
            self.flow[edge] += if from < to { amount } else { -amount };
        }
        amount
    }
}
