//! How much each method gets where no one search is exact.

use crate::Options;
use crate::s2_letchford::small;
use domino_model::support::Graph;

/// Of one separation.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// `None` chooses by the graph.
    pub planarisations: Option<usize>,
    /// Whether to do without them where the graph is far from planar.
    pub may_skip_planarising: bool,
    /// Whether elimination also runs where the graph is nearly planar. It finds stronger cuts there, but takes as
    /// long again as the planar search.
    pub eliminates_beside_planar_search: bool,
    /// With none, there is no elimination.
    pub contractions: usize,
    /// For each of the two rounds of elimination: before the planar search, and after it.
    pub bases: [usize; 2],
    /// The most further rounds, where elimination works alone and has found only weak cuts; twice as many for none.
    pub further_rounds: usize,
    /// A graph that is not planar is searched exactly if it has no more nodes.
    pub most_nodes_enumerated: usize,
    /// A heuristic's best cut often comes from tightening a lesser one, so it makes this many however few are wanted.
    pub fewest_candidates: usize,
    /// The planar search leaves out heavier dominoes. They take most of its time, and are in few good cuts.
    pub heaviest_domino: f64,
    /// How often violated subtour constraints are repaired and looked for again.
    pub repair_rounds: usize,
}

impl Effort {
    /// What `separate` spends by default.
    pub const THOROUGH: Self = Self {
        planarisations: None,
        may_skip_planarising: true,
        eliminates_beside_planar_search: true,
        contractions: 48,
        bases: [24, 48],
        further_rounds: 2,
        most_nodes_enumerated: small::MOST_NODES,
        fewest_candidates: 500,
        heaviest_domino: 1.0,
        repair_rounds: 30,
    };

    pub(crate) fn of(options: &Options) -> Self {
        Self { planarisations: options.attempts, may_skip_planarising: options.attempts.is_none(), ..Self::THOROUGH }
    }

    /// They come in pairs, to suit two threads. Where elimination combines their dominoes, two pairs are enough.
    /// Otherwise there are as many pairs as the graph fits into so many nodes.
    pub(crate) fn planarisations(&self, graph: &Graph, is_planar: bool) -> usize {
        const NODES_FOR_PAIRS: usize = 7000;
        let pairs =
            if is_planar || self.contractions == 0 { (NODES_FOR_PAIRS / graph.nodes.max(1)).clamp(3, 8) } else { 2 };
        self.planarisations.map_or(2 * pairs, |count| count.max(1))
    }

    /// The most that the edges set aside may weigh. On points from the plane they weigh 0.002 for each face or less,
    /// and the planar search finds the best cuts. On one-way streets and in space they weigh 0.025 or more, and it
    /// found none that elimination did not beat.
    pub(crate) fn planarising_budget(&self, graph: &Graph) -> f64 {
        const ANYWAY: f64 = 1.5;
        const FOR_EACH_FACE: f64 = 0.004;
        if self.may_skip_planarising { ANYWAY + FOR_EACH_FACE * faces(graph) as f64 } else { f64::INFINITY }
    }

    /// For a graph that is nearly planar. The larger it is, the more of the work the planar search does better.
    pub(crate) fn beside_planar_search(self, graph: &Graph) -> Self {
        const FACES_FOR_FULL_EFFORT: usize = 300;
        const LEAST_SHARE: usize = 8;
        if !self.eliminates_beside_planar_search {
            return Self { contractions: 0, ..self };
        }
        let less =
            |full: usize| (full * FACES_FOR_FULL_EFFORT / faces(graph).max(1)).clamp(full.div_ceil(LEAST_SHARE), full);
        Self { contractions: less(self.contractions), bases: self.bases.map(less), ..self }
    }
}

/// About as many as it would have if it were planar.
fn faces(graph: &Graph) -> usize {
    graph.edges.len().saturating_sub(graph.nodes)
}
