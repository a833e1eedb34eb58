//! Where the LP's point has lately been, which tells the cuts that will raise the bound from those that will not.
//!
//! Where many points are about equally good, the LP steps round a cut at no cost, but with many pivots. A cut that the
//! earlier points violated too lies where the LP has no such way out. And only cuts that are nearly tight at the best
//! tour can hold the bound up at its length.

use crate::incumbent::edges_of;
use domino_model::Edge;
use domino_proof::Memberships;
use domino_separator::Point;
use foldhash::HashMap;
use std::collections::VecDeque;

/// With the tour, they fill a vector register.
const MOST_POINTS: usize = 7;
/// A cut that all earlier points violated as much is worth so many times one that they satisfied with as much to spare.
const WORTH_OF_LASTING: f64 = 5.0;

/// A number for each earlier point, and last one for the tour.
type Lanes = [f32; MOST_POINTS + 1];
const TOUR: usize = MOST_POINTS;

/// The points of the last rounds.
#[derive(Default)]
pub(crate) struct Trail(VecDeque<Vec<domino_separator::Edge>>);

/// How the earlier points and the best tour differ from the present point.
pub(crate) struct Hindsight {
    /// The present value less each other one, or zero if that is unknown. Edges without a change are left out.
    changes: Vec<(Edge, Lanes)>,
    points: usize,
}

/// By how much more a cut is violated at each earlier point and at the tour.
#[derive(Clone, Copy, Default)]
pub(super) struct Excess(Lanes);

impl Trail {
    pub fn step_to(&mut self, point: &Point, tour: Option<&[usize]>) -> Hindsight {
        let mut changes: Vec<(Edge, Lanes)> = Vec::new();
        let mut index_of = HashMap::default();
        let mut add = |edge: Edge, lanes: std::ops::Range<usize>, x: f64| {
            let index = *index_of.entry(edge).or_insert(changes.len());
            if index == changes.len() {
                changes.push((edge, Lanes::default()));
            }
            for change in &mut changes[index].1[lanes] {
                *change += x as f32;
            }
        };
        for edge in point.edges() {
            add([edge.u, edge.v], 0..self.0.len(), edge.x);
        }
        for (lane, earlier) in self.0.iter().enumerate() {
            for edge in earlier {
                add([edge.u, edge.v], lane..lane + 1, -edge.x);
            }
        }
        if let Some(tour) = tour {
            let present = point.edges().iter().map(|edge| ([edge.u, edge.v], edge.x));
            for (edge, x) in present.chain(edges_of(tour).map(|edge| (edge, -1.0))) {
                add(edge, TOUR..TOUR + 1, x);
            }
        }
        changes.retain(|(_, lanes)| *lanes != Lanes::default());

        let hindsight = Hindsight { changes, points: self.0.len() };
        self.0.push_front(point.edges().to_vec());
        self.0.truncate(MOST_POINTS);
        hindsight
    }
}

impl Hindsight {
    /// It knows of no earlier point and no tour.
    pub const NONE: &Self = &Self { changes: Vec::new(), points: 0 };

    /// Of each of so many cuts.
    pub(super) fn excesses(&self, memberships: &Memberships, cuts: usize) -> Vec<Excess> {
        let mut excesses = vec![Excess::default(); cuts];
        for &([u, v], changes) in &self.changes {
            memberships.for_each_coefficient(u, v, |cut, coefficient| {
                for (excess, change) in excesses[cut].0.iter_mut().zip(changes) {
                    *excess += coefficient as f32 * change;
                }
            });
        }
        excesses
    }

    /// The factor on a cut's depth. `violation` is the present one, divided by the cut's `scale`.
    pub(super) fn worth(&self, Excess(excesses): Excess, violation: f64, scale: f64) -> f64 {
        let violation_at = |lane: usize| violation + f64::from(excesses[lane]) / scale;
        let shares = (0..self.points).map(|lane| (violation_at(lane) / violation).clamp(-1.0, 1.0));
        let lasting = shares.sum::<f64>() / self.points.max(1) as f64;
        let slack_at_tour = (-violation_at(TOUR)).max(0.0);
        // It runs from 1 to the whole worth. A power would differ in its last digit between machines.
        let root = 1.0 + (WORTH_OF_LASTING.sqrt() - 1.0) * (1.0 + lasting) / 2.0;
        root * root / (1.0 + slack_at_tour).sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cuts::{Found, select};
    use domino_proof::Inequality;
    use domino_separator::Cut;
    use std::sync::Arc;

    const NODES: usize = 12;

    fn cycles(cycles: &[&[usize]]) -> Point {
        let legs = cycles.iter().flat_map(|cycle| cycle.iter().zip(cycle.iter().cycle().skip(1)));
        Point::new(NODES, legs.map(|(&u, &v)| (u, v, 1.0))).unwrap()
    }

    fn triangles() -> Point {
        cycles(&[&[0, 1, 2], &[3, 4, 5], &[6, 7, 8], &[9, 10, 11]])
    }

    /// The first nodes of three of the triangles, as their subtour constraints are chosen.
    fn ranking(hindsight: &Hindsight) -> Vec<usize> {
        let cut = |first| Arc::new(Inequality::Parity(Cut { handle: (first..first + 3).collect(), dominoes: vec![] }));
        let firsts = [0, 3, 6];
        let found = firsts.map(|first| Found { cut: cut(first), kind: None, violation: 0.0, source: None });
        let chosen = select(&triangles(), hindsight, found.into());
        chosen.iter().map(|found| firsts.into_iter().find(|&first| cut(first) == found.cut).unwrap()).collect()
    }

    #[test]
    fn a_cut_that_earlier_points_violated_comes_first_until_they_are_forgotten() {
        let mut trail = Trail::default();
        assert_eq!(ranking(&trail.step_to(&triangles(), None)), [0, 3, 6]);
        trail.step_to(&cycles(&[&[0, 1, 2, 3, 4, 5], &[6, 7, 8], &[9, 10, 11]]), None);
        for _ in 0..MOST_POINTS {
            assert_eq!(ranking(&trail.step_to(&triangles(), None)), [6, 0, 3]);
        }
        assert_eq!(ranking(&trail.step_to(&triangles(), None)), [0, 3, 6]);
    }

    #[test]
    fn a_cut_comes_later_the_more_slack_it_has_at_the_tour() {
        let tour = [0, 3, 4, 1, 5, 2, 6, 7, 8, 9, 10, 11];
        assert_eq!(ranking(&Trail::default().step_to(&triangles(), Some(&tour))), [6, 3, 0]);
    }
}
