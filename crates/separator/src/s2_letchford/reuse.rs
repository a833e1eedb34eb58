//! The dominoes of one dual, from those of another that differs from it in a few faces.
//!
//! Each path of a domino is shorter than 1 + W. So if the distances from its two faces to the nearest change add up to
//! that, it meets no changed face, and is a domino of both duals. Only the other pairs of faces are searched again.

use crate::s2_letchford::dominoes::Theta;
use crate::s2_letchford::dual::Dual;
use crate::s2_letchford::pairs::Pairs;
use crate::s3_shrinking::contraction::Contraction;
use crate::tolerance::Weight;
use domino_model::Groups;

/// A dual and all its dominoes.
#[derive(Clone, Copy)]
pub(crate) struct Searched<'a> {
    pub dual: &'a Dual,
    pub thetas: &'a [Theta],
}

/// The pairs of faces that must be searched again, and the dominoes of the others.
///
/// `contraction` leads from the nodes of the known dual's graph to those of the new one's.
pub(crate) fn carry_over(
    known: Searched,
    dual: &Dual,
    contraction: Option<&Contraction>,
    limit: Weight,
) -> (Pairs, Vec<Theta>) {
    let mut edges = same_edges(known.dual, dual, contraction);
    let faces = same_faces(known.dual, dual, &edges);
    for (edge, sides) in edges.iter_mut().zip(&known.dual.faces_at) {
        *edge = edge.filter(|_| sides.iter().all(|&face| faces[face as usize].is_some()));
    }
    let pairs = Pairs::near_changes(&dual.graph, &changed_faces(dual, &faces), limit);
    let moved = |theta: &Theta| {
        let ends = [faces[theta.faces[0] as usize]?, faces[theta.faces[1] as usize]?];
        if pairs.contains(ends) { None } else { theta.moved(ends, &edges, &dual.graph) }
    };
    let kept = known.thetas.iter().filter_map(moved).collect();
    (pairs, kept)
}

/// For each old edge, the new one with the same ends and value.
fn same_edges(old: &Dual, new: &Dual, contraction: Option<&Contraction>) -> Vec<Option<u32>> {
    let old_node = |node: usize| match contraction.map(|contraction| contraction.members.of(node)) {
        None => Some(node),
        Some(&[only]) => Some(only),
        Some(_) => None,
    };
    let mut same = vec![None; old.plane.edges.len()];
    for (edge, number) in new.plane.edges.iter().zip(0..) {
        let (Some(u), Some(v)) = (old_node(edge.u), old_node(edge.v)) else { continue };
        if let Some(arc) = old.plane.around(u).iter().find(|arc| arc.to() == v && arc.x == edge.x) {
            same[arc.edge()] = Some(number);
        }
    }
    same
}

/// For each old face, the new one with the same edges. Their order cannot tell, since an embedding may be mirrored.
fn same_faces(old: &Dual, new: &Dual, same_edges: &[Option<u32>]) -> Vec<Option<u32>> {
    let old_borders = borders(old, |edge| same_edges[edge]);
    let new_borders = borders(new, |edge| Some(edge as u32));
    // The two faces of a lone cycle have the same edges.
    let mut is_taken = vec![false; new.faces()];
    let same_face = |face: usize| {
        let border = old_borders.of(face);
        let sides = new.faces_at[(*border.first()?)? as usize];
        let same =
            sides.into_iter().find(|&side| !is_taken[side as usize] && new_borders.of(side as usize) == border)?;
        is_taken[same as usize] = true;
        Some(same)
    };
    (0..old.faces()).map(same_face).collect()
}

/// The names of the edges around each face. Both duals list their edges by their ends, and so in the same order.
fn borders(dual: &Dual, name: impl Fn(usize) -> Option<u32>) -> Groups<Option<u32>> {
    let name = &name;
    let sides =
        dual.faces_at.iter().enumerate().flat_map(|(edge, sides)| sides.map(|face| (face as usize, name(edge))));
    Groups::new(dual.faces(), sides)
}

/// The faces that the old dual lacks.
fn changed_faces(dual: &Dual, same_faces: &[Option<u32>]) -> Vec<usize> {
    let mut is_changed = vec![true; dual.faces()];
    for &face in same_faces.iter().flatten() {
        is_changed[face as usize] = false;
    }
    (0..dual.faces()).filter(|&face| is_changed[face]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::s2_letchford::dominoes::{Effort, find_dominoes};
    use crate::s3_shrinking::planarise::{Choice, Preference, edges_to_set_aside};
    use crate::tolerance::ONE;
    use domino_model::DisjointSets;
    use domino_model::support::{Edge, Graph};
    use fastrand::Rng;
    use std::collections::BTreeMap;

    const SIDE: usize = 14;
    const LIMIT: Weight = ONE - ONE / 1000;

    /// A grid in which every cut weighs 2 or more, with both diagonals in three squares.
    fn crossed_grid(rng: &mut Rng) -> Graph {
        let mut edges = Vec::new();
        for (line, step) in (0..SIDE).flat_map(|line| (0..SIDE - 1).map(move |step| (line, step))) {
            let least = if line % (SIDE - 1) == 0 { 1.0 } else { 0.5 };
            edges.push(Edge { u: SIDE * line + step, v: SIDE * line + step + 1, x: least + 0.1 * rng.f64() });
            edges.push(Edge { u: SIDE * step + line, v: SIDE * (step + 1) + line, x: least + 0.1 * rng.f64() });
        }
        for _ in 0..3 {
            let corner = SIDE * rng.usize(..SIDE - 1) + rng.usize(..SIDE - 1);
            edges.push(Edge { u: corner, v: corner + SIDE + 1, x: 0.05 + 0.02 * rng.f64() });
            edges.push(Edge { u: corner + 1, v: corner + SIDE, x: 0.05 + 0.02 * rng.f64() });
        }
        Graph::new(SIDE * SIDE, edges)
    }

    fn dual_of(graph: &Graph, rng: &mut Rng) -> Dual {
        Dual::new(graph, &edges_to_set_aside(graph, Preference::new(Choice::Lightest, 0.9), rng, &|| false).unwrap())
            .unwrap()
    }

    fn searched(dual: &Dual) -> Vec<Theta> {
        find_dominoes(&dual.graph, &Pairs::all(&dual.graph, LIMIT), Effort::Full, &()).0
    }

    fn by_faces(thetas: &[Theta]) -> BTreeMap<[u32; 2], (Weight, u64, Vec<u32>)> {
        let entry = |theta: &Theta| {
            let (mut faces, mut edges) = (theta.faces, theta.paths().concat());
            faces.sort_unstable();
            edges.sort_unstable();
            (faces, (theta.weight, theta.signature, edges))
        };
        thetas.iter().map(entry).collect()
    }

    #[test]
    fn heights_lose_no_domino() {
        for seed in 0..40 {
            let mut rng = Rng::with_seed(seed);
            let dual = dual_of(&crossed_grid(&mut rng), &mut rng);
            let level = Pairs::near_changes(&dual.graph, &(0..dual.faces()).collect::<Vec<_>>(), LIMIT);
            let without_heights = find_dominoes(&dual.graph, &level, Effort::Full, &()).0;
            assert!(without_heights.len() > 100);
            assert_eq!(by_faces(&searched(&dual)), by_faces(&without_heights), "seed {seed}");
        }
    }

    #[test]
    fn reuse_finds_what_a_whole_search_finds() {
        let (mut kept_faces, mut all_faces) = (0, 0);
        for seed in 0..40 {
            let mut rng = Rng::with_seed(seed);
            let graph = crossed_grid(&mut rng);
            let old = dual_of(&graph, &mut rng);
            let mut sets = DisjointSets::new(graph.nodes);
            let edge = graph.edges[rng.usize(..graph.edges.len())];
            sets.join(edge.u, edge.v);
            let contraction = (seed % 2 == 1).then(|| Contraction::new(&graph.edges, sets));
            let new = dual_of(contraction.as_ref().map_or(&graph, |contraction| &contraction.graph), &mut rng);

            let known = Searched { dual: &old, thetas: &searched(&old) };
            let (pairs, mut reused) = carry_over(known, &new, contraction.as_ref(), LIMIT);
            reused.extend(find_dominoes(&new.graph, &pairs, Effort::Full, &()).0);
            let whole = searched(&new);
            assert!(whole.len() > 100);
            assert_eq!((reused.len(), by_faces(&reused)), (whole.len(), by_faces(&whole)), "seed {seed}");

            let faces = same_faces(&old, &new, &same_edges(&old, &new, contraction.as_ref()));
            kept_faces += faces.iter().flatten().count();
            all_faces += faces.len();
        }
        assert!((all_faces * 9 / 10..all_faces).contains(&kept_faces));
    }
}
