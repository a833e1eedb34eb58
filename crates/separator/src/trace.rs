//! The separator's intermediate values, for the page to show.
#![allow(missing_docs)]

use crate::driver::attempt::SearchInput;
use crate::driver::candidate::{Candidate, WANDER_NEW, polish};
use crate::driver::effort::Effort;
use crate::driver::report::Stopwatch;
use crate::driver::search::FirstRound;
use crate::driver::separate::Prepared;
use crate::elimination::forest::Forest;
use crate::s2_letchford::cycles::domino_of;
use crate::s3_shrinking::contraction::Contraction;
use crate::s3_shrinking::planarity::Embedding;
use crate::s4_tightening::Tightener;
use crate::tolerance::ONE;
use crate::{Cut, Domino, Method, Monitor, Options, Point, ScoredCut};
use domino_model::row::Row;

/// Longer vectors are not worth showing.
const MOST_BITS: usize = 12;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Trace {
    /// The original nodes behind each node of the shrunk graph.
    pub shrunk: Vec<Vec<usize>>,
    /// `None` for a graph that is far from planar.
    pub planar: Option<PlanarTrace>,
    /// `None` for a planar one.
    pub elimination: Option<EliminationTrace>,
}

/// The first round of elimination, with its best cut on the original point.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct EliminationTrace {
    pub dominoes: usize,
    pub cut: Option<ScoredCut>,
    /// The cut's dominoes in their order, and then the edges of F.
    pub columns: Vec<TracedColumn>,
    /// The edges outside a spanning forest, each of which has a bit.
    pub other_edges: Vec<[usize; 2]>,
    /// Each edge of the point, unless there are too many bits.
    pub edges: Vec<TracedColumn>,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TracedColumn {
    pub weight: f64,
    pub edges: Vec<[usize; 2]>,
    /// `None` where there are too many bits.
    pub vector: Option<u64>,
}

/// The intermediate values of one pass of the planar search: the one that led to the lightest odd cycle.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PlanarTrace {
    /// How many nodes fewer the planar graph has than the shrunk one.
    pub contracted: usize,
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
    let (effort, mut stopwatch) = (Effort::of(options), Stopwatch::new(monitor));
    let prepared = Prepared::new(point, options, monitor, &mut stopwatch);
    let mut input = prepared.input(options, &effort, monitor);
    let round = (!prepared.planar).then(|| FirstRound::run(&mut input, &effort, &mut stopwatch));
    let elimination = round.and_then(|FirstRound { elimination, candidates, .. }| {
        Some(trace_elimination(point, &prepared, elimination?.dominoes(), candidates.first()))
    });
    let is_near_planar = prepared.planar || input.first_aside.is_some();
    let planar = if is_near_planar { Some(trace_planar_search(point, &prepared, &input, &effort)?) } else { None };
    (planar.is_some() || !monitor.should_stop()).then(|| Trace {
        shrunk: groups(&prepared.shrunk),
        planar,
        elimination,
    })
}

/// A cut of the shrunk graph, as it is reported.
fn on_original(cut: &Cut, wander: Option<usize>, point: &Point, prepared: &Prepared) -> ScoredCut {
    let lifted = cut.map_sets(|set| prepared.shrunk.lift(set));
    let (kind, found) = polish(lifted, Method::OddCycle, wander, &mut Tightener::new(point.support()));
    ScoredCut::new(kind, found.violation, found.cut)
}

fn trace_elimination(
    point: &Point,
    prepared: &Prepared,
    dominoes: usize,
    best: Option<&Candidate>,
) -> EliminationTrace {
    let (graph, forest) = (point.support(), Forest::new(point.support()));
    let vectors = (forest.other_edges.len() <= MOST_BITS).then(|| forest.vectors(graph).1);
    let ends = |&edge: &usize| [graph.edges[edge].u, graph.edges[edge].v];
    // Loading one domino alone puts just E(A:B) into F.
    let mut row = Row::new(graph);
    let mut edges_of_f = |cut: &Cut| {
        let violation = row.load(cut).violation;
        (row.edges.iter().map(|&edge| edge as usize).filter(|&edge| row.in_f(edge)).collect::<Vec<_>>(), violation)
    };
    let column = |weight: f64, edges: &[usize]| {
        let vector = vectors.as_ref().map(|all| edges.iter().fold(0, |sum, &edge| sum ^ all[edge]));
        TracedColumn { weight, edges: edges.iter().map(ends).collect(), vector }
    };
    let cut = best.map(|best| on_original(&best.cut, None, point, prepared));
    let mut columns = Vec::new();
    if let Some(ScoredCut { cut, .. }) = &cut {
        for domino in &cut.dominoes {
            let (between, violation) = edges_of_f(&Cut { handle: Vec::new(), dominoes: vec![domino.clone()] });
            columns
                .push(column(1.0 - violation - between.iter().map(|&edge| graph.edges[edge].x).sum::<f64>(), &between));
        }
        columns.extend(edges_of_f(cut).0.into_iter().map(|edge| column(graph.edges[edge].x, &[edge])));
    }
    let shown = if vectors.is_some() { graph.edges.len() } else { 0 };
    let edges = (0..shown).map(|edge| column(graph.edges[edge].x, &[edge])).collect();
    EliminationTrace { dominoes, cut, columns, edges, other_edges: forest.other_edges.iter().map(ends).collect() }
}

fn trace_planar_search(
    point: &Point,
    prepared: &Prepared,
    input: &SearchInput,
    effort: &Effort,
) -> Option<PlanarTrace> {
    let attempts = input.attempts(input.count_attempts(effort), |attempt| attempt);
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
    let on_original = |cut: &Cut, wander| on_original(cut, wander, point, prepared);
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
    Some(PlanarTrace {
        contracted: shrunk.graph.nodes - graph.nodes,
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

pub(crate) fn groups(contraction: &Contraction) -> Vec<Vec<usize>> {
    (0..contraction.members.len()).map(|node| contraction.members.of(node).to_vec()).collect()
}

pub(crate) fn face_walks(embedding: &Embedding, ends: &[[usize; 2]]) -> Vec<Vec<usize>> {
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
