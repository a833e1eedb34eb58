//! What Domino's other crates need beyond the public interface. It may change in any release.
#![allow(missing_docs)]

use crate::driver::candidate::polish;
use crate::driver::report::Stopwatch;
use crate::driver::separate::{Prepared, WANDER_GIVEN, WANDER_NEW};
use crate::s2_letchford::cycles::domino_of;
use crate::s3_shrinking::contraction::Contraction;
use crate::s3_shrinking::planarise::{Choice, edges_to_set_aside};
use crate::s3_shrinking::planarity::{Embedding, KuratowskiEdges, Tester};
use crate::s3_shrinking::shrink;
use crate::s4_tightening::Tightener;
use crate::tolerance::ONE;
use crate::{Cut, Domino, Error, Monitor, Options, Point, ScoredCut};
use domino_model::canonical::{canonical, exchange_b_with_rest};

pub use crate::monitor::run_job;

/// The separator's own job from another machine: the dominoes of some source faces. `None` if it is another job.
#[cfg(feature = "remote")]
pub fn receive_domino_search(name: &str, description: &[u8]) -> Option<domino_jobs::ReceivedJob> {
    domino_jobs::receive_job::<crate::s2_letchford::dominoes::Sources>(name, description, &().into())
}

/// The intermediate values of one pass of the separator: the one that led to the lightest odd cycle.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Trace {
    /// The original nodes behind each node of the shrunk graph.
    pub shrunk: Vec<Vec<usize>>,
    pub was_planar: bool,
    /// Whether values were raised to satisfy the subtour constraints.
    pub was_repaired: bool,
    /// The planar graph, and the original nodes behind each of its nodes.
    pub plane: Point,
    pub members: Vec<Vec<usize>>,
    pub set_aside: Vec<[usize; 2]>,
    /// The nodes around each face, and the faces beside each edge of `plane`.
    pub faces: Vec<Vec<usize>>,
    pub faces_at: Vec<[usize; 2]>,
    pub dominoes: usize,
    /// The lightest odd cycle's dominoes, or if there is no cycle the lightest domino.
    pub thetas: Vec<TracedDomino>,
    pub cycle: Option<TracedCycle>,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TracedDomino {
    pub faces: [usize; 2],
    /// The edges of `plane` that each path crosses.
    pub paths: [Vec<usize>; 3],
    pub weight: f64,
    pub domino: Domino,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TracedCycle {
    pub even_edges: Vec<usize>,
    pub weight: f64,
    /// On the original point, before and after tightening.
    pub cut: ScoredCut,
    pub tightened: ScoredCut,
}

/// `None` if stopped first.
pub fn trace(point: &Point, options: &Options, monitor: &dyn Monitor) -> Option<Trace> {
    let prepared = Prepared::new(point, options, monitor, &mut Stopwatch::new(monitor));
    let input = prepared.input(options, monitor);
    let attempts = input.attempts(prepared.attempts(options), |attempt| attempt);
    let attempt = attempts.min_by_key(|attempt| attempt.cycles.first().map_or(ONE, |cycle| cycle.weight))?;
    let (dual, shrunk) = (&attempt.dual, &prepared.shrunk);
    let unit = |weight| f64::from(weight) / f64::from(ONE);
    let indices = |edges: &[u32]| edges.iter().map(|&edge| edge as usize).collect();
    let traced = |theta: &crate::s2_letchford::dominoes::Theta| TracedDomino {
        faces: theta.faces.map(|face| face as usize),
        paths: theta.paths().map(indices),
        weight: unit(theta.weight),
        domino: domino_of(dual, theta).0,
    };
    let best = attempt.cycles.first();
    let thetas = match best {
        Some(cycle) => cycle.links.iter().filter_map(|&link| attempt.thetas.get(link as usize)).map(traced).collect(),
        None => attempt.thetas.iter().min_by_key(|theta| theta.weight).map(traced).into_iter().collect(),
    };
    let on_original = |cut: &Cut, wander| {
        let (kind, found) =
            polish(cut.map_sets(|set| shrunk.lift(set)), false, wander, &mut Tightener::new(point.support()));
        ScoredCut::new(kind, found.violation, found.cut)
    };
    let cut_of = attempt.cut_maker();
    let cycle = best.map(|cycle| TracedCycle {
        even_edges: cycle.links.iter().filter_map(|&link| (link as usize).checked_sub(attempt.thetas.len())).collect(),
        weight: unit(cycle.weight),
        cut: on_original(&cut_of(cycle), None),
        tightened: on_original(&Tightener::new(&shrunk.graph).tighten(cut_of(cycle), WANDER_NEW), Some(0)),
    });
    let (graph, members) = match &attempt.contraction {
        Some(further) => (&further.graph, groups(further).iter().map(|group| shrunk.lift(group)).collect()),
        None => (&shrunk.graph, groups(shrunk)),
    };
    let is_kept = |&[u, v]: &[usize; 2]| dual.plane.around(u).iter().any(|arc| arc.to() == v);
    Some(Trace {
        shrunk: groups(shrunk),
        was_planar: prepared.planar,
        was_repaired: input.repair.is_some(),
        plane: Point::of_support(dual.plane.clone()),
        members,
        set_aside: graph.ends().into_iter().filter(|ends| !is_kept(ends)).collect(),
        faces: face_walks(&dual.embedding, &dual.plane.ends()),
        faces_at: dual.faces_at.iter().map(|faces| faces.map(|face| face as usize)).collect(),
        dominoes: attempt.thetas.len(),
        thetas,
        cycle,
    })
}

/// The sets that safe shrinking contracts.
pub fn shrunk_groups(point: &Point) -> Vec<Vec<usize>> {
    groups(&shrink::shrink_safely(point.support()))
}

fn groups(contraction: &Contraction) -> Vec<Vec<usize>> {
    (0..contraction.members.len()).map(|node| contraction.members.of(node).to_vec()).collect()
}

/// The nodes around each face of a drawing of the point, less the light edges that would have to cross.
pub fn planar_faces(point: &Point) -> Vec<Vec<usize>> {
    let graph = point.support();
    let aside = edges_to_set_aside(graph, Choice::Decisive, 0.0, &mut fastrand::Rng::with_seed(1), &|| false)
        .unwrap_or_default();
    let ends: Vec<[usize; 2]> =
        graph.ends().into_iter().zip(aside).filter(|(_, aside)| !aside).map(|(ends, _)| ends).collect();
    Tester::default().embed(graph.nodes, &ends).map(|embedding| face_walks(&embedding, &ends)).unwrap_or_default()
}

fn face_walks(embedding: &Embedding, ends: &[[usize; 2]]) -> Vec<Vec<usize>> {
    let (count, face_of) = embedding.faces();
    let mut walks = vec![Vec::new(); count];
    for (first, &face) in face_of.iter().enumerate() {
        if walks[face as usize].is_empty() {
            let darts = std::iter::successors(Some(first), |&dart| {
                let next = embedding.next_in_face(dart);
                (next != first).then_some(next)
            });
            walks[face as usize] = darts.map(|dart| ends[dart / 2][dart % 2]).collect();
        }
    }
    walks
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
