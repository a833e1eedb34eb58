//! Raising edge values until no cut inside a component is below 2, on which the domino search relies.

use crate::s3_shrinking::subtour::light_sets;
use crate::tolerance::ROUNDING;
use domino_model::support::Graph;
use fastrand::Rng;

pub(crate) struct Repair {
    pub graph: Graph,
    /// The sets whose cuts were raised, in that order.
    sets: Vec<Vec<usize>>,
}

impl Repair {
    /// `sets` are those with light cuts that one search has found.
    pub fn new(graph: &Graph, mut sets: Vec<Vec<usize>>, most_rounds: usize, rng: &mut Rng) -> Self {
        let mut repair = Self { graph: graph.clone(), sets: Vec::new() };
        for round in 1..=most_rounds {
            if sets.is_empty() {
                break;
            }
            sets.sort_by_key(Vec::len);
            repair.graph = raised(&repair.graph, &sets, rng);
            repair.sets.append(&mut sets);
            if round < most_rounds {
                sets.extend(light_sets(&repair.graph, 2.0 - ROUNDING, rng).into_iter().map(|(_, set)| set));
            }
        }
        repair
    }

    /// Raises other edges of the same cuts. That needs no flows, and a cut that stays light only misleads the search.
    pub fn varied(&self, given: &Graph, rng: &mut Rng) -> Graph {
        raised(given, &self.sets, rng)
    }
}

/// A random edge of each set's cut makes up what the cut lacks.
fn raised(graph: &Graph, sets: &[Vec<usize>], rng: &mut Rng) -> Graph {
    let mut inside = vec![false; graph.nodes];
    let mut edges = graph.edges.clone();
    for set in sets {
        for &node in set {
            inside[node] = true;
        }
        let arcs = set.iter().flat_map(|&node| graph.around(node));
        let boundary: Vec<usize> = arcs.filter(|arc| !inside[arc.to()]).map(|arc| arc.edge()).collect();
        for &node in set {
            inside[node] = false;
        }
        let deficit = 2.0 - boundary.iter().map(|&edge| edges[edge].x).sum::<f64>();
        if deficit > 0.0 && !boundary.is_empty() {
            edges[boundary[rng.u32(..boundary.len() as u32) as usize]].x += deficit;
        }
    }
    Graph::new(graph.nodes, edges)
}
