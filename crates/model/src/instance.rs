//! The plain kind of problem, which cuts and bounds are for.

use crate::{LengthSum, Numbering, Problem};

/// A symmetric travelling salesman problem of at least three cities.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    /// It has every edge, no negative one and no required one.
    problem: Problem,
    fixed_edges: usize,
}

impl Instance {
    /// `None` unless the problem has three cities or more, and for each pair one distance that is not negative. Its
    /// required edges are dropped; `fixed_edges` says how many the user gave.
    #[doc(hidden)]
    pub fn new(mut problem: Problem, fixed_edges: usize) -> Option<Self> {
        problem.required_edges.clear();
        (problem.nodes() >= 3 && problem.distances().are_plain()).then_some(Self { problem, fixed_edges })
    }

    /// The same cities and distances, without the fixed edges.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The name in the file, or else the file's. It is one line of printable text.
    pub fn name(&self) -> &str {
        self.problem.name()
    }

    /// The number of cities.
    pub fn nodes(&self) -> usize {
        self.problem.nodes()
    }

    /// The cities' own numbers.
    pub fn numbering(&self) -> &Numbering {
        self.problem.numbering()
    }

    /// How many edges the file fixes in the tour. Distances do not reflect them.
    pub fn fixed_edges(&self) -> usize {
        self.fixed_edges
    }

    /// The distance between two cities: finite, not negative, and 0 from a city to itself.
    ///
    /// # Panics
    /// If a city does not exist.
    #[inline]
    pub fn distance(&self, u: usize, v: usize) -> f64 {
        self.problem.distance(u, v)
    }

    /// The length of the closed tour through these cities.
    ///
    /// # Panics
    /// If a city does not exist.
    pub fn tour_length(&self, tour: &[usize]) -> f64 {
        LengthSum::of(tour.iter().zip(tour.iter().cycle().skip(1)).map(|(&u, &v)| self.distance(u, v)))
    }

    /// Whether every distance is a whole number.
    pub fn is_integral(&self) -> bool {
        self.problem.is_integral()
    }

    /// Where to draw the cities, with y pointing up, if the file says.
    pub fn positions(&self) -> Option<Vec<[f64; 2]>> {
        self.problem.positions()
    }

    /// The numbers and positions of a point's nodes, which may count the cities as Concorde does.
    pub fn labels(&self, in_file_order: bool) -> (Numbering, Option<Vec<[f64; 2]>>) {
        let (Some(order), true) = (self.problem.file_order(), in_file_order) else {
            return (self.numbering().clone(), self.positions());
        };
        let numbers = order.cities().iter().map(|&city| self.numbering().of(city)).collect();
        let positions = self.positions().map(|all| order.cities().iter().map(|&city| all[city]).collect());
        (Numbering::Listed(numbers), positions)
    }

    /// Whether these numbers, from a link, show that its nodes count the cities as Concorde does and not by their ids.
    pub fn is_file_order(&self, numbering: &Numbering) -> bool {
        self.problem.file_order().is_some() && self.labels(true).0 == *numbering
    }

    /// Places in space, and a slack, such that no distance is below the straight line between places less the slack.
    /// They let a search skip far pairs. `None` for a matrix.
    pub fn embedding(&self) -> Option<(Vec<[f64; 3]>, f64)> {
        self.problem.embedding()
    }
}
