//! Exact separation on graphs of at most 16 nodes, planar or not.
//!
//! Modulo cuts, an edge set is a bit vector over the edges outside a spanning tree. We look for the lightest odd set
//! of dominoes, together with tree edges, and pay for the bits that remain as edges of F. That is a shortest path over
//! (vector, parity), guided by exact distances in the projection onto the heaviest few bits.

use crate::tolerance::{ONE, ROUNDING, Weight, to_weight};
use crate::{Cut, Domino};
use domino_model::DisjointSets;
use domino_model::row::Row;
use domino_model::support::Graph;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap};

pub(crate) const MOST_NODES: usize = 16;
const GUIDE_BITS: u32 = 16;
/// Keeps the search within about 200 MB.
const MOST_STATES: usize = 2_000_000;

/// Bit 0 is the parity; the edges outside the tree follow, heaviest first.
type State = u64;

pub(crate) struct GaveUp;

/// Up to 12 nodes it always can. More may have too many edges for a state's bits.
pub(crate) fn can_search(graph: &Graph) -> bool {
    graph.nodes <= MOST_NODES && graph.edges.len() + graph.components().len() < graph.nodes + State::BITS as usize
}

/// A most violated cut, if its violation exceeds `1 - limit`. Subtour constraints must hold.
pub(crate) fn best_cut(graph: &Graph, limit: Weight, should_stop: &dyn Fn() -> bool) -> Result<Option<Cut>, GaveUp> {
    let (vectors, bit_weights) = edge_vectors(graph);
    let mut moves = light_dominoes(graph, &vectors, limit);
    for (edge, &vector) in graph.edges.iter().zip(&vectors) {
        let lightest = moves.entry(vector).or_insert((limit, None));
        lightest.0 = lightest.0.min(to_weight(edge.x));
    }
    let mut steps: Vec<(Weight, State)> = moves.iter().map(|(&vector, &(weight, _))| (weight, vector)).collect();
    steps.sort_unstable();
    let guide = guide(&steps, limit);
    steps.retain(|&(weight, vector)| {
        !vector.is_power_of_two() || vector == 1 || weight < bit_weights[vector.ilog2() as usize]
    });

    let estimate = |state: State| guide[(state ^ 1) as usize & (guide.len() - 1)];
    let mut reached: HashMap<State, (Weight, State)> = HashMap::from([(0, (0, 0))]);
    let mut queue = BinaryHeap::from([Reverse((estimate(0), 0))]);
    let (mut bound, mut best) = (limit, None);
    while let Some(Reverse((promise, state))) = queue.pop().filter(|entry| entry.0.0 < bound) {
        let weight = reached[&state].0;
        if weight + estimate(state) < promise {
            continue;
        }
        if reached.len() > MOST_STATES || should_stop() {
            return Err(GaveUp);
        }
        let in_f = bit_weights.iter().enumerate().filter(|&(bit, _)| state >> bit & 1 == 1);
        let total = in_f.fold(weight, |total, (_, &weight)| total.saturating_add(weight));
        if state & 1 == 1 && total < bound {
            bound = total;
            best = Some(state);
        }
        for &(extra, vector) in steps.iter().take_while(|step| weight + step.0 < bound) {
            let (next, weight) = (state ^ vector, weight + extra);
            if weight + estimate(next) < bound && reached.get(&next).is_none_or(|known| weight < known.0) {
                reached.insert(next, (weight, vector));
                queue.push(Reverse((weight + estimate(next), next)));
            }
        }
    }
    let Some(mut state) = best else { return Ok(None) };
    let mut dominoes = Vec::new();
    while state != 0 {
        let vector = reached[&state].1;
        dominoes.extend(moves[&vector].1.clone());
        state ^= vector;
    }
    Ok(with_best_handle(graph, dominoes))
}

/// Each edge modulo cuts, and the weight of the edge behind each bit.
fn edge_vectors(graph: &Graph) -> (Vec<State>, Vec<Weight>) {
    let mut order: Vec<usize> = (0..graph.edges.len()).collect();
    order.sort_by(|&a, &b| graph.edges[b].x.total_cmp(&graph.edges[a].x));
    let mut sets = DisjointSets::new(graph.nodes);
    let (tree, others): (Vec<usize>, Vec<usize>) =
        order.iter().partition(|&&e| sets.join(graph.edges[e].u, graph.edges[e].v));
    let mut vectors = vec![0; graph.edges.len()];
    for (&edge, bit) in others.iter().zip(1..) {
        vectors[edge] = 1 << bit;
    }
    for &removed in &tree {
        let mut sides = DisjointSets::new(graph.nodes);
        for edge in tree.iter().filter(|&&edge| edge != removed).map(|&edge| graph.edges[edge]) {
            sides.join(edge.u, edge.v);
        }
        let crossing =
            others.iter().filter(|&&edge| sides.find(graph.edges[edge].u) != sides.find(graph.edges[edge].v));
        vectors[removed] = crossing.fold(0, |vector, &edge| vector ^ vectors[edge]);
    }
    (vectors, [0].into_iter().chain(others.iter().map(|&edge| to_weight(graph.edges[edge].x))).collect())
}

/// The lightest domino for each vector. The last node stays outside, which the symmetry of the parts allows.
fn light_dominoes(graph: &Graph, vectors: &[State], limit: Weight) -> BTreeMap<State, (Weight, Option<Domino>)> {
    let holds = |set: usize, node: usize| set >> node & 1 == 1;
    let sets = 1_usize << graph.nodes.saturating_sub(1);
    let boundary = |set| graph.edges.iter().filter(|e| holds(set, e.u) != holds(set, e.v)).map(|e| e.x).sum();
    let boundary: Vec<f64> = (0..sets).map(boundary).collect();
    // A domino weighs at least half the slack of each part.
    let light: Vec<usize> =
        (1..sets).filter(|&set| boundary[set] < 2.0 + 2.0 * (f64::from(limit) / f64::from(ONE) + ROUNDING)).collect();
    let mut found = BTreeMap::new();
    for (index, &a) in light.iter().enumerate() {
        for &b in light[..index].iter().filter(|&&b| a & b == 0) {
            // One unit for each domino prefers few of them.
            let weight = to_weight((boundary[a] + boundary[b] + boundary[a | b]) / 2.0 - 3.0).clamp(0, ONE) + 1;
            if weight >= limit {
                continue;
            }
            let joins = |u, v| holds(a, u) && holds(b, v);
            let semicut = graph.edges.iter().zip(vectors).filter(|(e, _)| joins(e.u, e.v) || joins(e.v, e.u));
            let known = found.entry(semicut.fold(1, |sum, (_, vector)| sum ^ vector)).or_insert((limit, None));
            if weight < known.0 {
                *known = (weight, Some(Domino { a: members(a), b: members(b) }));
            }
        }
    }
    found
}

/// Distances from zero when only the low bits count, clipped at `limit`.
fn guide(steps: &[(Weight, State)], limit: Weight) -> Vec<Weight> {
    let bits = steps.iter().map(|step| State::BITS - step.1.leading_zeros()).max().unwrap_or(0).clamp(1, GUIDE_BITS);
    let mut distance = vec![limit; 1 << bits];
    distance[0] = 0;
    // Steps commute and none is needed twice, so one sweep for each is enough, and none if earlier ones make it.
    for &(weight, vector) in steps {
        let vector = vector as usize & (distance.len() - 1);
        if distance[vector] <= weight {
            continue;
        }
        for state in 0..distance.len() {
            distance[state] = distance[state].min(distance[state ^ vector] + weight);
        }
    }
    distance
}

fn with_best_handle(graph: &Graph, dominoes: Vec<Domino>) -> Option<Cut> {
    let mut row = Row::new(graph);
    let cuts = (0..1 << (graph.nodes - 1)).map(|handle| Cut { handle: members(handle), dominoes: dominoes.clone() });
    cuts.map(|cut| (row.load(&cut).violation, cut)).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cut)| cut)
}

fn members(set: usize) -> Vec<usize> {
    (0..MOST_NODES).filter(|node| set >> node & 1 == 1).collect()
}
