//! What Domino's other crates need beyond the public interface. It may change in any release.
#![allow(missing_docs)]

use crate::driver::candidate::WANDER_GIVEN;
use crate::s3_shrinking::planarise::{Choice, Preference, edges_to_set_aside};
use crate::s3_shrinking::planarity::{KuratowskiEdges, Tester};
use crate::s3_shrinking::shrink;
use crate::s4_tightening::Tightener;
use crate::trace::{face_walks, groups};
use crate::{Cut, Error, Point};
use domino_model::canonical::{canonical, exchange_b_with_rest};

pub use crate::driver::effort::Effort;
pub use crate::driver::separate::separate_with;
pub use crate::monitor::run_job;
pub use crate::trace::{EliminationTrace, PlanarTrace, Trace, TracedColumn, TracedCycle, TracedDomino, trace};

/// The separator's own job from another machine: the dominoes of some source faces. `None` if it is another job.
#[cfg(feature = "remote")]
pub fn receive_domino_search(name: &str, description: &[u8]) -> Option<domino_jobs::ReceivedJob> {
    domino_jobs::receive_job::<crate::s2_letchford::dominoes::Sources>(name, description, &().into())
}

/// The sets that safe shrinking contracts.
pub fn shrunk_groups(point: &Point) -> Vec<Vec<usize>> {
    groups(&shrink::shrink_safely(point.support()))
}

/// The nodes around each face of a drawing of the point, less the light edges that would have to cross.
pub fn planar_faces(point: &Point) -> Vec<Vec<usize>> {
    let graph = point.support();
    let aside =
        edges_to_set_aside(graph, Preference::new(Choice::Decisive, 0.0), &mut fastrand::Rng::with_seed(1), &|| false)
            .unwrap_or_default();
    let ends: Vec<[usize; 2]> =
        graph.ends().into_iter().zip(aside).filter(|(_, aside)| !aside).map(|(ends, _)| ends).collect();
    Tester::default().embed(graph.nodes, &ends).map(|embedding| face_walks(&embedding, &ends)).unwrap_or_default()
}

/// Up to `count` edges of one Kuratowski subgraph, as indices into `edges`; none if the graph is planar. The first is
/// the first edge whose addition breaks planarity. Loops and repeats are allowed, and nodes must exist.
pub fn kuratowski_edges(nodes: usize, edges: &[[usize; 2]], count: usize) -> Vec<usize> {
    let mut seen = std::collections::HashSet::new();
    let simple = edges.iter().enumerate().filter(|&(_, &[u, v])| u != v && seen.insert([u.min(v), u.max(v)]));
    let (indices, ends): (Vec<usize>, Vec<[usize; 2]>) = simple.unzip();
    KuratowskiEdges::new(&mut Tester::default(), nodes, &ends).take(count).map(|edge| indices[edge]).collect()
}

/// The same inequality, with a handle that is not empty. The cut must be one that the separator returned.
pub fn with_proper_handle(mut cut: Cut, nodes: usize) -> Cut {
    if cut.handle.is_empty() && !cut.dominoes.is_empty() {
        exchange_b_with_rest(&mut cut, 0, nodes);
    }
    cut
}

/// Tightens one cut, whether or not it ends up violated.
pub fn tighten_one(point: &Point, cut: Cut) -> Result<Cut, Error> {
    cut.validate(point.nodes())?;
    Ok(canonical(Tightener::new(point.support()).tighten(cut, WANDER_GIVEN), point.nodes()).0)
}
