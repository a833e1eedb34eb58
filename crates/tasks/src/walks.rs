//! The shortest walk through all cities, as the shortest tour when each leg takes the shortest way.
//!
//! A walk may use a required leg at any visit to its ends. So each such leg gets two further stops at those cities,
//! with the leg itself required between them.

use crate::variant::Leg;
use anyhow::{Result, bail, ensure};
use domino_formats::{Numbering, Problem, check_matrix_size, city_label, limits};
use domino_model::distances::Distances;
use domino_model::metric::Metric;
use domino_model::{LengthSum, Route};
use domino_proof::Fault;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::sync::Arc;

/// Edges looked at for all shortest ways: a minute or two, which no time limit cuts short.
const MOST_STEPS: f64 = 3e10;

pub(crate) struct Walks {
    given: Arc<Problem>,
    /// The city of each stop: first each city itself, and then the ends of each required leg.
    stops: Vec<usize>,
}

impl Walks {
    /// Also returns the problem whose tours stand for the walks.
    pub fn new(given: Arc<Problem>) -> Result<(Arc<Problem>, Self)> {
        ensure!(!given.distances().has_strokes(), "travel between strokes is straight, so there is nothing to revisit");
        let stops = (0..given.nodes()).chain(given.required_edges().as_flattened().iter().copied()).collect();
        let walks = Self { given, stops };
        let solved = if walks.are_direct() { walks.given.clone() } else { Arc::new(walks.closure()?) };
        Ok((solved, walks))
    }

    /// Whether the triangle inequality makes every detour needless.
    fn are_direct(&self) -> bool {
        use Metric::{Ceiling, GreatCircle, Unrounded, UnroundedManhattan, UnroundedMaximum};
        self.given.required_edges().is_empty()
            && matches!(
                self.given.distances(),
                Distances::Computed(Unrounded | UnroundedManhattan | UnroundedMaximum | GreatCircle | Ceiling, _)
            )
    }

    fn closure(&self) -> Result<Problem> {
        let (given, count, is_directed) = (&self.given, self.stops.len(), self.given.is_directed());
        check_matrix_size(count, is_directed, "passing cities again")?;
        let edges = given.listed_edges().map_or(given.nodes().pow(2), |arcs| arcs.iter().map(Vec::len).sum());
        ensure!(
            count as f64 * edges as f64 <= MOST_STEPS,
            "{} cities have too many edges to find the shortest way between each pair. List only the real roads",
            given.nodes()
        );
        for from in 0..given.nodes() {
            if let Some((to, _)) = self.edges_from(from).find(|edge| edge.1 < 0.0) {
                let [from, to] = [from, to].map(|city| city_label(given, city));
                bail!("a walk needs distances that are not negative, but the one from {from} to {to} is");
            }
        }
        let row = |stop: usize| {
            let (lengths, _) = self.shortest_ways(self.stops[stop], None);
            let length = |other: usize| match [self.stops[stop], self.stops[other]] {
                [from, to] if self.is_required([stop, other]) => given.distance(from, to),
                [_, to] => lengths[to],
            };
            (0..if is_directed { count } else { stop }).map(length).collect::<Vec<f64>>()
        };
        let rows: Vec<Vec<f64>> = (0..count).into_par_iter().map(row).collect();
        let is_usable = |length: &f64| *length <= limits::MAGNITUDE || *length == f64::INFINITY;
        ensure!(rows.iter().flatten().all(is_usable), "a way between two cities is over {:e} long", limits::MAGNITUDE);

        let distances = if is_directed { Distances::Square(rows) } else { Distances::Triangle(rows.concat()) };
        let numbering = Numbering::of_ids(self.stops.iter().map(|&city| given.numbering().of(city)).collect());
        let mut problem = Problem::new(count, numbering, distances);
        problem.name.clone_from(&given.name);
        problem.required_edges = (given.nodes()..count).step_by(2).map(|stop| [stop, stop + 1]).collect();
        Ok(problem)
    }

    /// Whether the step between these stops is a required leg.
    fn is_required(&self, [from, to]: Leg) -> bool {
        let is_forward =
            |from: usize, to| from.checked_sub(self.given.nodes()).is_some_and(|k| k % 2 == 0) && to == from + 1;
        is_forward(from, to) || (!self.given.is_directed() && is_forward(to, from))
    }

    fn edges_from(&self, city: usize) -> impl Iterator<Item = (usize, f64)> {
        let listed = self.given.listed_edges().map(|arcs| &arcs[city]);
        let others = 0..if listed.is_some() { 0 } else { self.given.nodes() };
        listed.into_iter().flatten().copied().chain(others.map(move |to| (to, self.given.distance(city, to))))
    }

    /// Dijkstra's method: the length of the way to each city, and the city before it. It may stop at a goal.
    fn shortest_ways(&self, from: usize, goal: Option<usize>) -> (Vec<f64>, Vec<usize>) {
        let (mut lengths, mut before) = (vec![f64::INFINITY; self.given.nodes()], vec![from; self.given.nodes()]);
        lengths[from] = 0.0;
        // Floats that are not negative have the order of their bits.
        let mut queue = BinaryHeap::from([Reverse((0, from))]);
        while let Some(Reverse((bits, city))) = queue.pop().filter(|entry| Some(entry.0.1) != goal) {
            if bits != lengths[city].to_bits() {
                continue;
            }
            for (next, length) in self.edges_from(city) {
                if lengths[city] + length < lengths[next] {
                    (lengths[next], before[next]) = (lengths[city] + length, city);
                    queue.push(Reverse((lengths[next].to_bits(), next)));
                }
            }
        }
        (lengths, before)
    }

    /// Every city on the way of a tour of the stops. A round trip ends with its first city again.
    pub fn walk(&self, tour: &[usize], is_path: bool) -> Vec<usize> {
        let mut walk: Vec<usize> = tour.first().map(|&stop| self.stops[stop]).into_iter().collect();
        let next_stops = tour.iter().skip(1).chain(tour.first().filter(|_| !is_path));
        for (&stop, &next) in tour.iter().zip(next_stops) {
            let (from, to) = (self.stops[stop], self.stops[next]);
            if self.are_direct() || self.is_required([stop, next]) {
                walk.extend((from != to).then_some(to));
                continue;
            }
            let (_, before) = self.shortest_ways(from, Some(to));
            let backwards = std::iter::successors(Some(to), |&city| Some(before[city]));
            let way: Vec<usize> = backwards.take_while(|&city| city != from).collect();
            walk.extend(way.into_iter().rev());
        }
        walk
    }

    /// A tour of the stops that takes the cities in this order.
    pub fn with_further_stops(&self, mut tour: Vec<usize>) -> Vec<usize> {
        for stop in (self.given.nodes()..self.stops.len()).step_by(2) {
            let after = tour.iter().position(|&own| own == self.stops[stop]).map_or(0, |index| index + 1);
            // A path's last city must stay last.
            let index = if after == tour.len() { after.saturating_sub(1) } else { after };
            tour.splice(index..index, [stop, stop + 1]);
        }
        tour
    }

    /// Checks a walk step by step on the user's own edges. `tour` must list each city once, at one of its visits.
    pub fn check(&self, walk: &[usize], tour: &[usize], route: Route, stated: f64) -> Result<(), Fault> {
        /// Sums in another order round differently.
        const SUMMING_ERROR: f64 = 1e-12;
        let (given, mut visits) = (&self.given, walk.iter());
        let require = |holds: bool, cause: &str| if holds { Ok(()) } else { Err(Fault(cause.into())) };
        require(walk.iter().all(|&city| city < given.nodes()), "the walk has a city that does not exist")?;
        let is_whole = tour.len() == given.nodes() && tour.iter().collect::<HashSet<_>>().len() == tour.len();
        let is_on_walk = tour.iter().all(|city| visits.any(|own| own == city));
        require(is_whole && is_on_walk, "the walk does not pass every city, in the order of the tour")?;
        let keeps_ends = match route {
            Route::RoundTrip => walk.first() == walk.last(),
            Route::Path { start, end } => {
                start.is_none_or(|city| walk.first() == Some(&city))
                    && end.is_none_or(|city| walk.last() == Some(&city))
            }
        };
        require(keeps_ends, "the walk does not start and end where it should")?;
        let legs: HashSet<&[usize]> = walk.windows(2).collect();
        let is_used = |&[from, to]: &Leg| {
            legs.contains(&[from, to][..]) || (!given.is_directed() && legs.contains(&[to, from][..]))
        };
        require(given.required_edges().iter().all(is_used), "the walk leaves out a required leg")?;
        let lengths = || walk.windows(2).map(|leg| given.distance(leg[0], leg[1]));
        require(lengths().all(f64::is_finite), "the walk has a leg that does not exist, or is forbidden")?;
        let length = LengthSum::of(lengths());
        let is_exact = given.is_integral() && length < 9e15;
        let allowed = if is_exact { 0.0 } else { SUMMING_ERROR * length };
        require((stated - length).abs() <= allowed, &format!("the walk's length is {length}, not {stated}"))
    }
}
