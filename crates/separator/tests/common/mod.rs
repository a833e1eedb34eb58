//! Random points, and the definitions written out plainly.

use domino_separator::{Cut, Point};
use fastrand::Rng;
use std::collections::BTreeMap;

pub fn coefficient(cut: &Cut, u: usize, v: usize) -> usize {
    let mut in_f = cut.handle.contains(&u) != cut.handle.contains(&v);
    let mut total = 0;
    for domino in &cut.dominoes {
        let part = |node| usize::from(domino.a.contains(&node)) + 2 * usize::from(domino.b.contains(&node));
        total += usize::from(part(u) != part(v));
        in_f ^= part(u) * part(v) == 2;
    }
    total + usize::from(in_f)
}

pub fn violation(cut: &Cut, point: &Point) -> f64 {
    cut.right_hand_side() as f64 - point.edges().iter().map(|e| e.x * coefficient(cut, e.u, e.v) as f64).sum::<f64>()
}

pub fn minimum_cut(point: &Point) -> f64 {
    let value = |set: usize| point.edges().iter().filter(|e| (set >> e.u ^ set >> e.v) & 1 == 1).map(|e| e.x).sum();
    (1..1 << (point.nodes() - 1)).map(value).fold(f64::MAX, f64::min)
}

/// A mixture of a few sets of disjoint cycles that differ little, so that all degrees are 2.
pub fn mixed_cycles(nodes: usize, rng: &mut Rng) -> Point {
    let weights: Vec<f64> = (0..rng.usize(2..4)).map(|_| rng.usize(1..4) as f64).collect();
    let total: f64 = weights.iter().sum();
    let mut order: Vec<usize> = (0..nodes).collect();
    let mut edges = Vec::new();
    for weight in weights {
        for _ in 0..2 {
            order.swap(rng.usize(..nodes), rng.usize(..nodes));
        }
        let (left, right) = order.split_at(rng.usize(3..=nodes - 3));
        for cycle in [left, right] {
            edges.extend((0..cycle.len()).map(|i| (cycle[i], cycle[(i + 1) % cycle.len()], weight / total)));
        }
    }
    Point::new(nodes, edges).unwrap()
}

/// Two odd rings of half edges joined by paths, blended with a tour. Mostly it violates some cut, and no subtour's.
pub fn blended_prism(nodes: usize, rng: &mut Rng) -> Point {
    let ring = if nodes >= 10 && rng.bool() { 5 } else { 3 };
    let mut paths: Vec<Vec<usize>> = (0..ring).map(|i| vec![i, ring + i]).collect();
    for node in 2 * ring..nodes {
        paths[rng.usize(..ring)].insert(1, node);
    }
    let share = [0.0, 0.1, 0.25, 0.5, rng.f64()][rng.usize(..5)];
    let rings = (0..2 * ring).map(|i| (i, i / ring * ring + (i + 1) % ring, 0.5));
    let prism = rings.chain(paths.iter().flat_map(|path| path.windows(2).map(|pair| (pair[0], pair[1], 1.0))));
    let mut edges: Vec<_> = prism.map(|(u, v, x)| (u, v, x * (1.0 - share))).collect();
    for path in paths.iter_mut().skip(1).step_by(2) {
        path.reverse();
    }
    let mut tour = paths.concat();
    for _ in 0..rng.usize(..3) {
        let start = rng.usize(..nodes);
        tour[start..rng.usize(start..nodes)].reverse();
    }
    edges.extend((0..nodes).map(|i| (tour[i], tour[(i + 1) % nodes], share)));
    let mut label: Vec<usize> = (0..nodes).collect();
    rng.shuffle(&mut label);
    Point::new(nodes, edges.into_iter().map(|(u, v, x)| (label[u], label[v], x))).unwrap()
}

/// A prism with a share of a random tour, which mostly makes it non-planar.
pub fn tangled_prism(nodes: usize, rng: &mut Rng) -> Point {
    let share = 0.02 + 0.08 * rng.f64();
    let prism = blended_prism(nodes, rng);
    let mut tour: Vec<usize> = (0..nodes).collect();
    rng.shuffle(&mut tour);
    let toured = (0..nodes).map(|i| (tour[i], tour[(i + 1) % nodes], share));
    Point::new(nodes, prism.edges().iter().map(|e| (e.u, e.v, e.x * (1.0 - share))).chain(toured)).unwrap()
}

/// The largest violation by enumeration: of all dominoes, then of all sums of them and of edges that weigh less than 1.
pub fn largest_violation(point: &Point) -> f64 {
    let (nodes, edges) = (point.nodes(), point.edges());
    let leaving = |set: usize| (0..edges.len()).filter(move |&e| (set >> edges[e].u ^ set >> edges[e].v) & 1 == 1);
    let sets = 1_usize << (nodes - 1);
    let boundary: Vec<f64> = (0..sets).map(|set| leaving(set).map(|e| edges[e].x).sum()).collect();
    let mask: Vec<u64> = (0..sets).map(|set| leaving(set).map(|e| 1 << e).sum()).collect();
    let reduced = |basis: &[u64], mask: u64| basis.iter().fold(mask, |mask, cut| mask.min(mask ^ cut));
    let mut cuts = Vec::new();
    for node in 0..nodes - 1 {
        cuts.push(reduced(&cuts, mask[1 << node]));
    }

    let mut columns: Vec<_> = (0..edges.len()).map(|e| (edges[e].x, reduced(&cuts, 1 << e), false)).collect();
    for union in (1..sets).filter(|&union| boundary[union] < 4.0) {
        let halves = std::iter::successors(Some(union), |&a| (a > 0).then(|| (a - 1) & union));
        for (a, b) in halves.map(|a| (a, union ^ a)).filter(|&(a, b)| a > b && b > 0) {
            let weight = (boundary[a] + boundary[b] + boundary[union]) / 2.0 - 3.0;
            if weight < 1.0 {
                columns.push((weight.max(0.0), reduced(&cuts, mask[a] & mask[b]), true));
            }
        }
    }
    columns.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut lightest, mut best) = (BTreeMap::from([((0, false), 0.0)]), 1.0);
    for (weight, vector, is_domino) in columns {
        // Most columns are sums of earlier ones that weigh no more.
        if weight >= best || lightest.get(&(vector, is_domino)).is_some_and(|&known| known <= weight) {
            continue;
        }
        let sums = lightest.iter().map(|(&(sum, odd), before)| ((sum ^ vector, odd ^ is_domino), before + weight));
        for (sum, total) in sums.filter(|(_, total)| *total < best).collect::<Vec<_>>() {
            let known = lightest.entry(sum).or_insert(total);
            *known = f64::min(*known, total);
        }
        best = lightest.get(&(0, true)).copied().unwrap_or(best);
    }
    1.0 - best
}
