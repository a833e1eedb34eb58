//! Random points, and the definitions written out plainly.

use domino_separator::{Cut, Point};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};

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

/// The largest violation by enumeration: the lightest odd set of dominoes for each sum of semicuts, with each handle.
pub fn largest_violation(point: &Point) -> f64 {
    let (nodes, edges) = (point.nodes(), point.edges());
    let mask = |test: &dyn Fn(usize, usize) -> bool| {
        (0..edges.len()).filter(|&e| test(edges[e].u, edges[e].v)).map(|e| 1_u64 << e).sum::<u64>()
    };
    let value = |mask: u64| (0..edges.len()).filter(|e| mask >> e & 1 == 1).map(|e| edges[e].x).sum::<f64>();
    let cuts: BTreeSet<u64> =
        (0..1 << (nodes - 1)).map(|set: usize| mask(&|u, v| (set >> u ^ set >> v) & 1 == 1)).collect();
    let modulo_cuts = |mask: u64| cuts.iter().map(|cut| cut ^ mask).min().unwrap();
    let mut lightest = BTreeMap::from([((0, false), 0.0)]);
    for code in 0..3_usize.pow(nodes as u32 - 1) {
        let part = |node: usize| code / 3_usize.pow(node as u32) % 3;
        let weight = value(mask(&|u, v| part(u) != part(v))) - 3.0;
        if weight < 1.0 && [1, 2].iter().all(|&half| (0..nodes).any(|node| part(node) == half)) {
            let semicut = modulo_cuts(mask(&|u, v| part(u) * part(v) == 2));
            for ((sum, odd), before) in lightest.clone() {
                let known = lightest.entry((sum ^ semicut, !odd)).or_insert(1.0);
                *known = f64::min(*known, before + weight.max(0.0));
            }
            lightest.retain(|_, weight| *weight < 1.0);
        }
    }
    let odd = lightest.iter().filter(|((_, odd), _)| *odd);
    odd.flat_map(|(&(sum, _), weight)| cuts.iter().map(move |cut| 1.0 - weight - value(sum ^ cut))).fold(0.0, f64::max)
}
