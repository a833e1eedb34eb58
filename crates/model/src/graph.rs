//! Every variant of the problem as one: the shortest closed tour of an undirected graph, with some edges required.
//!
//! - An open path gets one more *stop*, at distance 0 from every city. A given end is a required edge to that stop.
//! - Where direction matters, each stop becomes an entry and an exit, joined by a required edge of length 0. The only
//!   other edges join one stop's exit to another's entry, so a tour passes through each stop from entry to exit.
//!
//! With m stops, stop s is node s; or else its entry is node s and its exit is node m + s. One city counts as a path,
//! and two stops as directed, so that a graph has at least three nodes.

use crate::{Instance, Problem};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Two nodes, the lesser first.
pub type Edge = [usize; 2];

#[inline]
pub fn edge(u: usize, v: usize) -> Edge {
    [u.min(v), u.max(v)]
}

/// What is asked for. Cities count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Route {
    #[default]
    RoundTrip,
    Path {
        start: Option<usize>,
        end: Option<usize>,
    },
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum RouteError {
    #[error("the path should end at a city that does not exist")]
    UnknownCity,
    #[error("a path cannot start and end at the same city; that is a round trip")]
    SameEnds,
}

#[derive(Debug)]
pub struct Graph {
    problem: Arc<Problem>,
    route: Route,
    stops: usize,
    is_split: bool,
    /// Rising.
    required: Vec<Edge>,
    lacks_required_edge: bool,
    /// All edges, where the problem lists them.
    listed: Option<Vec<Edge>>,
}

impl Graph {
    pub fn new(problem: Arc<Problem>, route: Route) -> Result<Self, RouteError> {
        let cities = problem.nodes();
        let mut required_legs = problem.required_edges().to_vec();
        if let Route::Path { start, end } = route {
            if start.max(end).is_some_and(|city| city >= cities) {
                return Err(RouteError::UnknownCity);
            }
            if start.is_some() && start == end && cities > 1 {
                return Err(RouteError::SameEnds);
            }
            required_legs.extend(start.map(|city| [cities, city]));
            required_legs.extend(end.map(|city| [city, cities]));
        }
        let mut graph = Self::without_required_edges(problem, route);
        for [from, to] in required_legs {
            graph.required.push(graph.edge_of_leg(from, to));
        }
        graph.required.sort_unstable();
        graph.required.dedup();
        graph.lacks_required_edge = graph.required.iter().any(|&[u, v]| graph.length(u, v) == f64::INFINITY);
        Ok(graph)
    }

    /// The round trips of a plain instance.
    pub fn of_instance(instance: &Instance) -> Self {
        Self::without_required_edges(Arc::new(instance.problem().clone()), Route::RoundTrip)
    }

    fn without_required_edges(problem: Arc<Problem>, route: Route) -> Self {
        let stops = problem.nodes() + usize::from(route != Route::RoundTrip || problem.nodes() == 1);
        let is_split = problem.is_directed() || stops < 3;
        let required = if is_split { (0..stops).map(|stop| [stop, stops + stop]).collect() } else { Vec::new() };
        let mut graph = Self { problem, route, stops, is_split, required, lacks_required_edge: false, listed: None };
        graph.listed = graph.problem.listed_edges().map(|arcs| graph.list_edges(arcs));
        graph
    }

    fn list_edges(&self, arcs: &[Vec<(usize, f64)>]) -> Vec<Edge> {
        let mut edges = self.required.clone();
        for (from, arcs) in arcs.iter().enumerate() {
            edges.extend(arcs.iter().map(|&(to, _)| self.edge_of_leg(from, to)));
            if let Some(extra) = self.extra_stop() {
                edges.extend([self.edge_of_leg(from, extra), self.edge_of_leg(extra, from)]);
            }
        }
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn route(&self) -> Route {
        self.route
    }

    /// The cities, and the extra stop of a path.
    pub fn stops(&self) -> usize {
        self.stops
    }

    pub fn nodes(&self) -> usize {
        if self.is_split { 2 * self.stops } else { self.stops }
    }

    /// Of the edge between two different nodes; infinite if there is none.
    #[inline]
    pub fn length(&self, u: usize, v: usize) -> f64 {
        let [to, mut from] = edge(u, v);
        if self.is_split {
            if to >= self.stops || from < self.stops {
                return f64::INFINITY;
            }
            from -= self.stops;
        }
        if from.max(to) == self.problem.nodes() { 0.0 } else { self.problem.distance(from, to) }
    }

    /// Some of them may be missing, in which case there is no tour.
    pub fn required(&self) -> &[Edge] {
        &self.required
    }

    /// If so, there is no tour.
    pub fn lacks_required_edge(&self) -> bool {
        self.lacks_required_edge
    }

    #[inline]
    pub fn is_required(&self, edge: Edge) -> bool {
        self.required.binary_search(&edge).is_ok()
    }

    /// `None` if any pair of nodes may be an edge.
    pub fn listed_edges(&self) -> Option<&[Edge]> {
        self.listed.as_deref()
    }

    /// As [`Problem::embedding`]. The extra stop of a path has no place.
    pub fn embedding(&self) -> Option<(Vec<[f64; 3]>, f64)> {
        if self.is_split { None } else { self.problem.embedding() }
    }

    /// Whether a node belongs to the extra stop of a path.
    pub fn is_extra(&self, node: usize) -> bool {
        Some(node % self.stops) == self.extra_stop()
    }

    /// `None` for the extra stop.
    pub fn city_of(&self, node: usize) -> Option<usize> {
        (!self.is_extra(node)).then_some(node % self.stops)
    }

    /// The nodes of a tour that visits these cities in order.
    pub fn nodes_of(&self, cities: &[usize]) -> Vec<usize> {
        let stops = cities.iter().copied().chain(self.extra_stop());
        if self.is_split { stops.flat_map(|stop| [stop, self.stops + stop]).collect() } else { stops.collect() }
    }

    /// The cities of a tour of this graph, in the direction of travel. A round trip starts at city 0.
    pub fn cities_of(&self, tour: &[usize]) -> Vec<usize> {
        let first = self.extra_stop().unwrap_or(0);
        let mut nodes = tour.to_vec();
        nodes.rotate_left(tour.iter().position(|&node| node == first).unwrap_or(0));
        let (second, last) = (nodes[1], nodes[nodes.len() - 1]);
        let is_backwards = match self.route {
            _ if self.is_split => second != self.stops + first,
            Route::Path { start: Some(start), .. } => second != start,
            Route::Path { end: Some(end), .. } => last != end,
            _ => second > last,
        };
        if is_backwards {
            nodes[1..].reverse();
        }
        nodes.retain(|&node| node < self.problem.nodes());
        nodes
    }

    fn extra_stop(&self) -> Option<usize> {
        (self.stops > self.problem.nodes()).then_some(self.problem.nodes())
    }

    /// From one stop to another.
    pub fn edge_of_leg(&self, from: usize, to: usize) -> Edge {
        if self.is_split { edge(self.stops + from, to) } else { edge(from, to) }
    }
}
