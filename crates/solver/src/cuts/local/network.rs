//! The whole instance as one local cut, where its distances are those of a narrow network.
//!
//! That is so for a sparse list of edges, for shortest paths along few roads, and for most instances that are built to
//! have a large gap. The shortest closed walk of the network is then the shortest tour, and the cut says just that.

use super::chunk::Chunk;
use super::diagram::{Diagram, Walks};
use super::ordering::{NarrowOrder, thorough_order};
use domino_model::{Edge, Graph};
use domino_proof::{Duals, Inequality, Local, Skeleton};
use std::sync::Arc;

/// A network with more links for each node is not narrow.
const MOST_LINKS_PER_NODE: usize = 3;

/// The estimate can be twenty times too high, but beyond this the walks would exceed the checkers' limit.
const HOPELESS_STATES: f64 = 5e7;

pub(crate) struct Network {
    nodes: usize,
    /// In a narrow order. Each is two nodes and a whole length.
    links: Vec<[usize; 3]>,
    /// A link's length is its edge's, in these units, plus the toll.
    unit: f64,
    toll: f64,
    /// An estimate of those that the search for the shortest walk goes through.
    pub states: f64,
}

impl Network {
    /// `None` unless the lengths are small multiples of one unit, and few edges are shorter than every way round. With
    /// `ignores_lengths` all count as 0, and the walk tells only whether there is a tour.
    pub fn of(graph: &Graph, ignores_lengths: bool) -> Option<Self> {
        let nodes = graph.nodes();
        if nodes > Skeleton::MOST_ATOMS || nodes != graph.problem().nodes() {
            return None;
        }
        let table: Vec<Vec<f64>> = (0..nodes).map(|u| (0..nodes).map(|v| graph.length(u, v)).collect()).collect();
        let is_direct = |&[u, v]: &Edge| {
            let length = table[u][v];
            let is_detour = |legs: [f64; 2]| legs[0] + legs[1] <= length && legs[0].max(legs[1]) < length;
            length.is_finite() && !table[u].iter().zip(&table[v]).any(|(&there, &back)| is_detour([there, back]))
        };
        let pairs = || (0..nodes).flat_map(|v| (0..v).map(move |u| [u, v]));
        let most = MOST_LINKS_PER_NODE * nodes;
        let is_complete = pairs().all(|[u, v]| table[u][v].is_finite());
        let is_link = |edge: &Edge| if is_complete { is_direct(edge) } else { table[edge[0]][edge[1]].is_finite() };
        let edges: Vec<Edge> = pairs().filter(is_link).take(most + 1).collect();
        if edges.len() > most {
            return None;
        }

        let lengths: Vec<f64> = edges.iter().map(|&[u, v]| if ignores_lengths { 0.0 } else { table[u][v] }).collect();
        let divisor = lengths.iter().fold(0.0, |divisor, length| common_divisor(divisor, length.abs()));
        let unit = if divisor > 0.0 { divisor } else { 1.0 };
        let [least, longest] =
            [f64::min, f64::max].map(|pick| lengths.iter().copied().reduce(pick).unwrap_or(0.0) / unit);
        // Where edges are missing, a walk that passes a node twice is no tour. A toll on each link keeps it from that.
        let longest_link = Skeleton::LONGEST_LINK as f64;
        let toll = if is_complete { 0.0 } else { longest_link - longest };
        if least + toll < 0.0 || longest + toll > longest_link {
            return None;
        }
        let NarrowOrder { links, states } = thorough_order(nodes, &edges);
        if states > HOPELESS_STATES {
            return None;
        }
        let link = |index: usize| [edges[index][0], edges[index][1], (lengths[index] / unit + toll) as usize];
        Some(Self { nodes, links: links.into_iter().map(link).collect(), unit, toll, states })
    }

    /// `None` if its walks take more states than a checker allows.
    pub fn cut(&self) -> Option<Arc<Inequality>> {
        let skeleton = Arc::new(Skeleton::new(self.nodes, self.links.clone()).ok()?);
        let atoms = (1..self.nodes).map(|node| vec![node]).collect();
        Some(Arc::new(Inequality::Local(Local::new(atoms, skeleton, self.nodes).ok()?)))
    }

    /// Those that show no tour to be shorter than the walk; and a ray, which holds if the walk has too many links.
    pub fn duals(&self, cut: &Arc<Inequality>) -> [Duals<f64>; 2] {
        let duals = |is_ray, at_node: f64, of_cut| Duals {
            is_ray,
            nodes: vec![at_node; self.nodes],
            cuts: vec![(cut.clone(), of_cut)],
            branches: Vec::new(),
        };
        [
            duals(false, -self.toll * self.unit / 2.0, self.unit),
            duals(true, -(Skeleton::LONGEST_LINK as f64) / 2.0, 1.0),
        ]
    }

    /// The nodes in the order in which a shortest walk first comes to them. Only if there is a [`Self::cut`].
    pub fn tour(&self) -> Option<Vec<usize>> {
        let links: Vec<Edge> = self.links.iter().map(|&[u, v, _]| [u, v]).collect();
        let lengths: Vec<f64> = self.links.iter().map(|link| link[2] as f64).collect();
        let chunk = Chunk { values: vec![0.0; links.len()], degrees: vec![0.0; self.nodes], links };
        let mut uses = vec![0; lengths.len()];
        Diagram::new(&chunk, Walks::All, usize::MAX)?.shortest(&lengths, &mut uses);

        // Hierholzer's method.
        let (mut trail, mut tour) = (vec![0], Vec::new());
        while let Some(&node) = trail.last() {
            match chunk.links.iter().zip(&mut uses).find(|(ends, left)| **left > 0 && ends.contains(&node)) {
                Some((&[u, v], left)) => {
                    *left -= 1;
                    trail.push(u + v - node);
                }
                None => tour.extend(trail.pop().filter(|node| !tour.contains(node))),
            }
        }
        (tour.len() == self.nodes).then_some(tour)
    }
}

/// A remainder of floats is exact, so halves and quarters have one too.
fn common_divisor(a: f64, b: f64) -> f64 {
    if b == 0.0 { a } else { common_divisor(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evidence::Pricing;
    use domino_model::Route;
    use domino_proof::{Scope, Subsets, measure, shortest_by_subsets};

    /// A tree and some more edges, as a matrix of those edges or of the shortest paths along them.
    fn random_network(nodes: usize, is_closed: bool, rng: &mut fastrand::Rng) -> Graph {
        let mut lengths = vec![vec![f64::INFINITY; nodes]; nodes];
        let unit = f64::from(rng.u32(1..500));
        for step in 1..2 * nodes + rng.usize(..nodes) {
            let u = if step < nodes { step } else { step % nodes };
            let v = if step < nodes { rng.usize(..u) } else { (u + rng.usize(1..nodes)) % nodes };
            lengths[u][v] = unit * f64::from(rng.u32(1..30));
            lengths[v][u] = lengths[u][v];
        }
        for index in 0..if is_closed { nodes.pow(3) } else { 0 } {
            let [via, u, v] = [index / nodes / nodes, index / nodes % nodes, index % nodes];
            lengths[u][v] = lengths[u][v].min(lengths[u][via] + lengths[via][v]);
        }
        let entry = |u: usize, v: usize| if u == v { "0".into() } else { lengths[u][v].to_string() };
        let text: String =
            (0..nodes).map(|u| (0..nodes).map(|v| entry(u, v)).collect::<Vec<_>>().join(",") + "\n").collect();
        let problem = domino_formats::read_problem("", text.as_bytes(), &[]).unwrap().problem;
        Graph::new(Arc::new(problem), Route::RoundTrip).unwrap()
    }

    #[test]
    fn its_walk_settles_small_networks_as_dynamic_programming_does() {
        let mut without_tour = 0;
        for seed in 0..40 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let graph = random_network(rng.usize(6..12), seed % 2 == 0, &mut rng);
            let best = shortest_by_subsets(&graph, Subsets { exponent: 0 }, &|| false).unwrap().unwrap().bound;
            let network = Network::of(&graph, false).unwrap();
            let order: Vec<usize> = (0..graph.nodes()).collect();
            let scope = Scope::All { order: &order };
            let pricing = Pricing { graph: &graph, scope, branches: &[], typical_length: 1e6, meter: &|_| false };
            let bound_of = |duals: Duals<f64>| pricing.price(&duals.map(|&dual| dual.into())).unwrap().0.bound;
            let [bound, of_ray] = network.duals(&network.cut().unwrap()).map(bound_of);
            assert_eq!(bound.max(of_ray), best, "seed {seed}");
            let length = measure(&graph, &network.tour().unwrap()).map_or(f64::INFINITY, |tour| tour.length);
            assert_eq!(length, best, "seed {seed}");
            without_tour += usize::from(best.is_infinite());
        }
        assert!((3..18).contains(&without_tour), "{without_tour}");
    }
}
