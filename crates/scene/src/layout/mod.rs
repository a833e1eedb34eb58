//! Places for a graph without coordinates.
//!
//! Each face is filled with triangles, the longest face of each component is pinned to a circle, and every other node
//! is a weighted mean of its neighbours. By Tutte's theorem that has no crossings, for any positive weights. Equal
//! weights crowd the nodes, so we raise the weights around large triangles and solve again.

mod easing;

use crate::{Place, between};
use domino_separator::{Point, internals};
use easing::Easing;
use std::f64::consts::TAU;

/// Above this, long paths are drawn straight, which leaves far fewer nodes to place.
const MOST_FREE_NODES: usize = 600;

/// Smaller components do well without rounder faces, and larger ones would take too long.
const ROUNDED_NODES: std::ops::Range<usize> = 100..3_000;
/// Over the square of a face's length, it weighs the face's shape. Long faces must stay free to bend.
const SHAPE_WEIGHT: f64 = 6.0;

pub(crate) struct Layout {
    pub nodes: Vec<Place>,
    pub faces: Vec<FacePlace>,
}

#[derive(Clone, Copy)]
pub(crate) enum FacePlace {
    Inner(Place),
    /// The outer face surrounds a circle.
    Outer {
        centre: Place,
        radius: f64,
    },
}

pub(crate) fn of_point(point: &Point) -> Vec<Place> {
    let mut neighbours = vec![Vec::new(); point.nodes()];
    for edge in point.edges() {
        neighbours[edge.u].push(edge.v);
        neighbours[edge.v].push(edge.u);
    }
    // A path keeps its first and last inner node, so that two paths between the same nodes stay apart.
    let on_path = |node: usize| neighbours[node].len() == 2;
    let is_skipped = |node: usize| {
        point.nodes() > MOST_FREE_NODES && on_path(node) && neighbours[node].iter().all(|&other| on_path(other))
    };
    let mut paths: Vec<Vec<usize>> = Vec::new();
    let mut skipped = vec![false; point.nodes()];
    for start in (0..point.nodes()).filter(|&node| !is_skipped(node)) {
        for &first in &neighbours[start] {
            let mut path = vec![start, first];
            while let [.., before, last] = path[..]
                && is_skipped(last)
                && !std::mem::replace(&mut skipped[last], true)
            {
                path.extend(neighbours[last].iter().find(|&&next| next != before));
            }
            paths.extend((path.len() > 2).then_some(path));
        }
    }
    let kept = point
        .edges()
        .iter()
        .filter(|edge| !skipped[edge.u] && !skipped[edge.v])
        .map(|edge| (edge.u, edge.v, 1.0 + edge.x.min(1.0)));
    let reduced = Point::new(point.nodes(), kept.chain(paths.iter().map(|path| (path[0], path[path.len() - 1], 2.0))));
    let faces = reduced.map(|reduced| internals::planar_faces(&reduced)).unwrap_or_default();
    let mut places = of_faces(&skipped, &faces).nodes;
    for path in paths {
        let (from, to) = (places[path[0]], places[path[path.len() - 1]]);
        for (index, &node) in path.iter().enumerate() {
            places[node] = between(from, to, index as f64 / (path.len() - 1) as f64);
        }
    }
    places
}

/// Lays out an embedding in about the unit square, with its components side by side. Skipped nodes get no place.
pub(crate) fn of_faces(skipped: &[bool], faces: &[Vec<usize>]) -> Layout {
    let components = components(skipped, faces);
    let mut layout =
        Layout { nodes: vec![[0.0; 2]; skipped.len()], faces: vec![FacePlace::Inner([0.0; 2]); faces.len()] };
    let side = |(nodes, _): &(Vec<usize>, Vec<usize>)| (nodes.len() as f64).sqrt();
    let width = components.iter().map(|component| side(component).powi(2)).sum::<f64>().sqrt()
        * if components.len() > 1 { 1.45 } else { 1.0 };
    let (mut x, mut y, mut row_height) = (0.0, 0.0, 0.0_f64);
    let mut local = vec![0; skipped.len()];
    for component in &components {
        let (side, (nodes, own_faces)) = (side(component), component);
        if x + side > width * 1.001 {
            x = 0.0;
            y += row_height;
            row_height = 0.0;
        }
        let (centre, radius) = ([(x + side / 2.0) / width, (y + side / 2.0) / width], 0.42 * side / width);
        x += side;
        row_height = row_height.max(side);
        for (index, &node) in nodes.iter().enumerate() {
            local[node] = index;
        }
        let walks: Vec<Vec<usize>> =
            own_faces.iter().map(|&face| faces[face].iter().map(|&node| local[node]).collect()).collect();
        let (places, centres) = in_unit_circle(nodes.len(), &walks);
        let put = |index: usize| [0, 1].map(|axis| centre[axis] + radius * places[index][axis]);
        for (index, &node) in nodes.iter().enumerate() {
            layout.nodes[node] = put(index);
        }
        for (&face, index) in own_faces.iter().zip(centres) {
            layout.faces[face] =
                index.map_or(FacePlace::Outer { centre, radius }, |index| FacePlace::Inner(put(index)));
        }
    }
    layout
}

/// The nodes and faces of each component, largest first.
fn components(skipped: &[bool], faces: &[Vec<usize>]) -> Vec<(Vec<usize>, Vec<usize>)> {
    let mut faces_at = vec![Vec::new(); skipped.len()];
    for (face, walk) in faces.iter().enumerate() {
        for &node in walk {
            faces_at[node].push(face);
        }
    }
    let (mut seen, mut seen_face) = (skipped.to_vec(), vec![false; faces.len()]);
    let mut components = Vec::new();
    for root in 0..skipped.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let (mut nodes, mut own_faces, mut next) = (vec![root], Vec::new(), 0);
        while let Some(&node) = nodes.get(next) {
            for &face in faces_at[node].iter().filter(|&&face| !std::mem::replace(&mut seen_face[face], true)) {
                own_faces.push(face);
                nodes.extend(faces[face].iter().filter(|&&other| !std::mem::replace(&mut seen[other], true)));
            }
            next += 1;
        }
        components.push((nodes, own_faces));
    }
    components.sort_by_key(|(nodes, _)| std::cmp::Reverse(nodes.len()));
    components
}

/// Places for the nodes and then for helper nodes, and each inner face's helper.
fn in_unit_circle(nodes: usize, faces: &[Vec<usize>]) -> (Vec<Place>, Vec<Option<usize>>) {
    let on_circle = |index: usize, count: usize| {
        let (sine, cosine) = (TAU * (index as f64 + 0.5) / count as f64).sin_cos();
        [sine, cosine]
    };
    if nodes < 3 {
        return ((0..nodes).map(|node| on_circle(node, nodes)).collect(), vec![None; faces.len()]);
    }
    let outer = (0..faces.len()).max_by_key(|&face| faces[face].len());
    let (mut count, mut triangles, mut centres, mut pinned) = (nodes, Vec::new(), Vec::new(), Vec::new());
    let mut shape_weights = Vec::new();
    for (face, walk) in faces.iter().enumerate() {
        let mut rim = walk.clone();
        let pairs = |length: usize| (0..length).map(move |index| (index, (index + 1) % length));
        let mut distinct = walk.clone();
        distinct.sort_unstable();
        if distinct.windows(2).any(|pair| pair[0] == pair[1]) {
            // A face that meets a node twice gets a ring of helpers, which does not.
            rim = (count..count + walk.len()).collect();
            count += walk.len();
            triangles
                .extend(pairs(walk.len()).flat_map(|(i, j)| [[walk[i], walk[j], rim[i]], [walk[j], rim[j], rim[i]]]));
        }
        shape_weights.resize(triangles.len(), 0.0);
        if Some(face) == outer {
            pinned = rim;
            centres.push(None);
        } else {
            triangles.extend(pairs(rim.len()).map(|(i, j)| [rim[i], rim[j], count]));
            shape_weights.resize(triangles.len(), SHAPE_WEIGHT / (rim.len() as f64).powi(2));
            centres.push(Some(count));
            count += 1;
        }
    }
    let (mut places, mut is_free) = (vec![[0.0; 2]; count], vec![true; count]);
    for (index, &node) in pinned.iter().enumerate() {
        places[node] = on_circle(index, pinned.len());
        is_free[node] = false;
    }
    let mut places = balanced(places, &is_free, &triangles);
    let easing = Easing { is_free: &is_free, triangles: &triangles };
    easing.spread(&mut places);
    if ROUNDED_NODES.contains(&nodes) {
        easing.round_off(&mut places, &shape_weights);
    }
    (places, centres)
}

/// Tutte's layout, with weights that even out the triangles' areas.
fn balanced(mut places: Vec<Place>, is_free: &[bool], triangles: &[[usize; 3]]) -> Vec<Place> {
    let mut best = (usize::MAX, Vec::new());
    let mut weights = vec![1.0_f64; triangles.len()];
    for _ in 0..(60_000 / places.len()).clamp(4, 24) {
        relax(&mut places, is_free, triangles, &weights);
        // In floating point, a crowded spot can still turn over; a later round with no more such triangles is better.
        let clockwise =
            triangles.iter().filter(|&&[a, b, c]| twice_area(places[a], places[b], places[c]) < 0.0).count();
        let turned = clockwise.min(triangles.len() - clockwise);
        if turned <= best.0 {
            best = (turned, places.clone());
        }
        let size = |&[a, b, c]: &[usize; 3]| twice_area(places[a], places[b], places[c]).abs();
        let mean = triangles.iter().map(size).sum::<f64>() / triangles.len() as f64;
        for (weight, triangle) in weights.iter_mut().zip(triangles) {
            *weight = (weight.powf(0.85) * (size(triangle) / mean).clamp(0.05, 20.0).sqrt()).clamp(1e-3, 1e3);
        }
    }
    best.1
}

/// Positive or negative, by the direction of the corners.
fn twice_area(p: Place, q: Place, r: Place) -> f64 {
    (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
}

/// Solves for the free places by conjugate gradients, scaled by the diagonal. Each triangle pulls its corners together.
fn relax(places: &mut [Place], is_free: &[bool], triangles: &[[usize; 3]], weights: &[f64]) {
    let mut diagonal = vec![0.0; places.len()];
    for (triangle, weight) in triangles.iter().zip(weights) {
        for &node in triangle {
            diagonal[node] += 2.0 * weight;
        }
    }
    let inverse: Vec<f64> =
        diagonal.iter().zip(is_free).map(|(own, &free)| if free { 1.0 / own } else { 0.0 }).collect();
    let pull = |places: &[Place]| {
        let mut force = vec![[0.0; 2]; places.len()];
        for (triangle, weight) in triangles.iter().zip(weights) {
            for axis in 0..2 {
                let corners = triangle.map(|node| places[node][axis]);
                let sum = corners[0] + corners[1] + corners[2];
                for (&node, own) in triangle.iter().zip(corners) {
                    force[node][axis] += weight * (sum - 3.0 * own);
                }
            }
        }
        force
    };
    let dot = |a: &[Place], b: &[Place]| a.iter().zip(b).map(|(p, q)| p[0] * q[0] + p[1] * q[1]).sum::<f64>();
    let add = |to: &mut [Place], times: f64, other: &[Place]| {
        for (p, q) in to.iter_mut().zip(other) {
            *p = [p[0] + times * q[0], p[1] + times * q[1]];
        }
    };
    let mut residual = pull(places);
    let (mut direction, mut last_error) = (vec![[0.0; 2]; places.len()], f64::INFINITY);
    for _ in 0..(40_000_000 / places.len()).clamp(100, 4_000) {
        let mut scaled: Vec<Place> =
            residual.iter().zip(&inverse).map(|(force, inverse)| force.map(|c| c * inverse)).collect();
        let error = dot(&residual, &scaled);
        if error < 1e-26 {
            break;
        }
        add(&mut scaled, error / last_error, &direction);
        direction = scaled;
        last_error = error;
        let change = pull(&direction);
        let step = -error / dot(&direction, &change);
        add(places, step, &direction);
        add(&mut residual, step, &change);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn triangles_beside_a_long_outer_face_are_not_thin() {
        // Three spokes, each of which ends in a triangle on a ring of 240 nodes.
        let ring = (0..240).map(|node| (node, (node + 1) % 240, 1.0));
        let triangles = [0, 1, 2].map(|spoke| [80 * spoke, 80 * spoke + 1, 240 + spoke]);
        let spokes = triangles.iter().flat_map(|&[a, b, tip]| [(a, tip, 0.5), (b, tip, 0.5), (tip, 243, 1.0)]);
        let places = of_point(&Point::new(244, ring.chain(spokes)).unwrap());
        for [p, q, r] in triangles.map(|corners| corners.map(|node| places[node])) {
            assert!(crate::distance(p, r) < 2.0 * crate::distance(p, q), "{:?}", [p, q, r]);
        }
    }

    #[test]
    fn planar_graphs_are_drawn_without_crossings() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..44 {
            // Random parts of a grid, with loose ends and several components; one has long paths, and the last are large.
            let (side, stretch) = (if round > 39 { 14 } else { rng.usize(1..9) }, if round == 39 { 30 } else { 0 });
            let mut nodes = side * side;
            let mut edges = Vec::new();
            for u in 0..side * side {
                for v in [(u % side + 1 < side).then_some(u + 1), (u + side < side * side).then_some(u + side)]
                    .into_iter()
                    .flatten()
                {
                    if rng.f64() < 0.8 {
                        let path: Vec<usize> = [u].into_iter().chain(nodes..nodes + stretch).chain([v]).collect();
                        edges.extend(path.windows(2).map(|pair| (pair[0], pair[1], 0.5)));
                        nodes += stretch;
                    }
                }
            }
            let places = of_point(&Point::new(nodes, edges.iter().copied()).unwrap());
            let turn = |a: usize, b: usize, c: usize| twice_area(places[a], places[b], places[c]);
            for &(a, b, _) in &edges {
                assert!(crate::distance(places[a], places[b]) > 1e-5, "round {round}: {:?}", [places[a], places[b]]);
                assert!(
                    !edges
                        .iter()
                        .any(|&(c, d, _)| turn(a, b, c) * turn(a, b, d) < -1e-24
                            && turn(c, d, a) * turn(c, d, b) < -1e-24)
                );
            }
        }
    }
}
