//! A solution of an LP relaxation.

use crate::Error;
use crate::support::{Edge, Graph};

const MAX_NODES: usize = 10_000_000;
const MAX_VALUE: f64 = 1e6;
/// Solvers keep bounds to about 1e-7; anything more negative than this is a wrong file.
const MIN_VALUE: f64 = -1e-5;
/// A few values printed with six digits add up to 1 within this.
pub const UNIT_TOLERANCE: f64 = 5e-6;

/// A solution x* of an LP relaxation: a value for each edge of a complete graph, most of them zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    graph: Graph,
}

impl Point {
    /// Makes a point from `(u, v, value)` triples, with nodes counted from 0.
    ///
    /// Repeated edges add up. Zeros and loops are dropped, since no inequality counts them. Degrees need not be 2.
    ///
    /// # Errors
    /// If a node does not exist, or a value is not finite or is negative beyond rounding noise.
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Result<Self, Error> {
        if nodes > MAX_NODES {
            return Err(Error::TooManyNodes { nodes, limit: MAX_NODES });
        }
        let checked = edges.into_iter().map(|(u, v, x)| {
            if u.max(v) >= nodes {
                Err(Error::UnknownNode { node: u.max(v), nodes })
            } else if !(MIN_VALUE..=MAX_VALUE).contains(&x) {
                Err(Error::BadValue { u, v, value: x })
            } else {
                Ok(Edge { u, v, x })
            }
        });
        Ok(Self { graph: Graph::new(nodes, checked.collect::<Result<Vec<_>, _>>()?) })
    }

    #[doc(hidden)]
    pub fn of_support(graph: Graph) -> Self {
        Self { graph }
    }

    #[doc(hidden)]
    pub fn support(&self) -> &Graph {
        &self.graph
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.graph.nodes
    }

    /// The edges with non-zero values, ordered by their ends.
    pub fn edges(&self) -> &[Edge] {
        &self.graph.edges
    }

    /// Whether the point is a single tour, up to rounding.
    pub fn is_tour(&self) -> bool {
        let is_unit = |x: f64| (x - 1.0).abs() <= UNIT_TOLERANCE;
        let heavy = self.edges().iter().filter(|e| e.x > UNIT_TOLERANCE);
        let graph = Graph::new(self.nodes(), heavy.copied());
        graph.edges.iter().all(|e| is_unit(e.x))
            && (0..graph.nodes).all(|node| graph.around(node).len() == 2)
            && graph.components().len() == 1
    }
}

impl serde::Serialize for Point {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let edges: Vec<_> = self.edges().iter().map(|e| (e.u, e.v, e.x)).collect();
        (self.nodes(), edges).serialize(serializer)
    }
}

impl<'de> serde::Deserialize<'de> for Point {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (nodes, edges) = <(usize, Vec<(usize, usize, f64)>)>::deserialize(deserializer)?;
        Self::new(nodes, edges).map_err(serde::de::Error::custom)
    }
}
