//! Improving a layout one node at a time, without turning any triangle over.
//!
//! A node takes a damped Newton step on the sum over its triangles of −log(area), weak springs, and a weight times the
//! squared sides over the area. The first opens up what is crowded, and the last is least for a round face.

use super::twice_area;
use crate::Place;

/// A step may shrink a triangle to this share, and no further.
const LEAST_SHARE: f64 = 0.1;
/// Overshooting carries a change through the layout in fewer sweeps.
const OVERSHOOT: f64 = 1.8;

pub(super) struct Easing<'a> {
    /// The others lie on the unit circle.
    pub is_free: &'a [bool],
    pub triangles: &'a [[usize; 3]],
}

/// The other two corners of one of a node's triangles, and the weight of its shape.
type Side = ([usize; 2], f64);

impl Easing<'_> {
    pub fn spread(&self, places: &mut [Place]) {
        let sides = self.sides(&vec![0.0; self.triangles.len()]);
        for _ in 0..(600_000 / places.len()).clamp(2, 400) {
            for node in (0..places.len()).filter(|&node| self.is_free[node]) {
                self.step(places, node, &sides[node], 1.0);
            }
        }
    }

    /// Nodes on the circle slide along it, since even spacing there is what makes the faces beside them thin.
    pub fn round_off(&self, places: &mut [Place], weights: &[f64]) {
        let sides = self.sides(weights);
        for _ in 0..400_000 / places.len() {
            for (node, sides) in sides.iter().enumerate() {
                self.step(places, node, sides, OVERSHOOT);
            }
        }
    }

    fn sides(&self, weights: &[f64]) -> Vec<Vec<Side>> {
        let mut sides = vec![Vec::new(); self.is_free.len()];
        for (&[a, b, c], &weight) in self.triangles.iter().zip(weights) {
            for (node, corners) in [(a, [b, c]), (b, [c, a]), (c, [a, b])] {
                sides[node].push((corners, weight));
            }
        }
        sides
    }

    fn step(&self, places: &mut [Place], node: usize, sides: &[Side], stride: f64) {
        let square = |p: Place, q: Place| (p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2);
        let p = places[node];
        let (mut force, [mut xx, mut xy, mut yy]) = ([0.0; 2], [0.0; 3]);
        for &(corners, weight) in sides {
            let [q, r] = corners.map(|corner| places[corner]);
            let area = twice_area(p, q, r);
            let [gx, gy] = [(q[1] - r[1]) / area, (r[0] - q[0]) / area];
            let push = 1.0 + weight * (square(p, q) + square(q, r) + square(r, p)) / area.abs();
            let spring = 0.01 * self.triangles.len() as f64 + 2.0 * weight / area.abs();
            force =
                [0, 1].map(|axis| force[axis] + push * [gx, gy][axis] + spring * (q[axis] + r[axis] - 2.0 * p[axis]));
            [xx, xy, yy] =
                [xx + push * gx * gx + 2.0 * spring, xy + push * gx * gy, yy + push * gy * gy + 2.0 * spring];
        }
        let step = if self.is_free[node] {
            [yy * force[0] - xy * force[1], xx * force[1] - xy * force[0]].map(|c| c / (xx * yy - xy * xy))
        } else {
            let [tx, ty] = [-p[1], p[0]];
            [tx, ty].map(|c| c * (force[0] * tx + force[1] * ty) / (xx * tx * tx + 2.0 * xy * tx * ty + yy * ty * ty))
        };
        let damping = 1.0 + (step[0] * force[0] + step[1] * force[1]).sqrt();
        let mut next = [0, 1].map(|axis| p[axis] + stride * step[axis] / damping);
        if !self.is_free[node] {
            next = next.map(|c| c / square(next, [0.0; 2]).sqrt());
        }
        let keeps = |&([q, r], _): &Side| {
            twice_area(next, places[q], places[r]) / twice_area(p, places[q], places[r]) > LEAST_SHARE
        };
        if sides.iter().all(keeps) {
            places[node] = next;
        }
    }
}
