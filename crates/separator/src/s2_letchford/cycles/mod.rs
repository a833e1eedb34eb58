//! Odd cycles of weight below 1 in the graph M* of the paper: the dual's edges are even, and dominoes are odd.

mod random_walk;
mod shortest;

pub(crate) use random_walk::random_cycles;
pub(crate) use shortest::{lightest_cycles, nearby_cycles};

use crate::s2_letchford::dominoes::Theta;
use crate::s2_letchford::dual::{Dual, Signature};
use crate::tolerance::{Weight, to_weight};
use crate::{Cut, Domino};
use domino_model::Groups;
use domino_model::canonical::cancel_pairs;
use domino_model::random::scatter;
use std::sync::OnceLock;

/// An edge of M*. The dominoes come first, then the dual's edges.
pub(crate) type Link = u32;

#[derive(Clone, Copy, Default)]
struct ParityArc {
    to: u32,
    link: Link,
    weight: Weight,
    odd: bool,
    signature: Signature,
}

pub(crate) struct ParityGraph<'a> {
    dual: &'a Dual,
    thetas: &'a [Theta],
    /// By link, on the point as given.
    weights: Vec<Weight>,
    /// Cycles must be lighter than this.
    limit: Weight,
    /// Lightest first.
    arcs: Groups<ParityArc>,
}

#[derive(Clone)]
pub(crate) struct Cycle {
    pub weight: Weight,
    /// Sorted.
    pub links: Vec<Link>,
    pub fingerprint: u64,
    pub from_random_walk: bool,
}

impl<'a> ParityGraph<'a> {
    /// `raised` tells by how much the dual overstates each edge. It is empty if no edge was raised.
    pub fn new(dual: &'a Dual, thetas: &'a [Theta], raised: &[Weight], limit: Weight) -> Self {
        let excess = |edge: usize| raised.get(edge).copied().unwrap_or(0);
        // A domino that breaks a subtour constraint can weigh less than nothing, which shortest paths cannot use.
        let of_theta = |theta: &Theta| {
            let edges = theta.paths().into_iter().flatten();
            let excess: Weight = if raised.is_empty() { 0 } else { edges.map(|&edge| raised[edge as usize]).sum() };
            (theta.weight - excess).max(0)
        };
        let of_edges = dual.plane.edges.iter().enumerate().map(|(index, edge)| to_weight(edge.x) - excess(index));
        let weights = thetas.iter().map(of_theta).chain(of_edges).collect();
        let mut graph = Self { dual, thetas, weights, limit, arcs: Groups::default() };
        let links = (0..graph.links() as Link).map(|link| (link, graph.describe(link)));
        let useful = links.filter(|&(_, ([f, g], weight, _))| f != g && weight < limit);
        let both_ways = useful.flat_map(|(link, ([f, g], weight, signature))| {
            let arc = |to| ParityArc { to, link, weight, odd: (link as usize) < thetas.len(), signature };
            [(f as usize, arc(g)), (g as usize, arc(f))]
        });
        let mut arcs = Groups::new(dual.faces(), both_ways);
        arcs.sort_each_by_key(|arc| arc.weight);
        graph.arcs = arcs;
        graph
    }

    pub fn faces(&self) -> usize {
        self.arcs.len()
    }

    pub fn links(&self) -> usize {
        self.thetas.len() + self.dual.plane.edges.len()
    }

    /// A link's faces, weight and signature.
    fn describe(&self, link: Link) -> ([u32; 2], Weight, Signature) {
        match self.thetas.get(link as usize) {
            Some(theta) => (theta.faces, self.weights[link as usize], theta.signature),
            None => {
                let edge = link as usize - self.thetas.len();
                (self.dual.faces_at[edge], self.weights[link as usize], self.dual.graph.signature[edge])
            }
        }
    }

    /// What is left of an odd closed walk without the links that it takes twice, if that is light enough.
    fn cycle(&self, mut links: Vec<Link>, from_random_walk: bool) -> Option<Cycle> {
        cancel_pairs(&mut links);
        let (mut weight, mut signature, mut fingerprint): (Weight, _, _) = (0, 0, 0);
        for &link in &links {
            let (_, link_weight, link_signature) = self.describe(link);
            weight = weight.saturating_add(link_weight);
            signature ^= link_signature;
            fingerprint ^= scatter(link);
        }
        weight = weight.saturating_add(self.dual.graph.penalty(signature));
        // An inequality with one domino is a sum of subtour constraints.
        let has_three_dominoes = links.get(2).is_some_and(|&link| (link as usize) < self.thetas.len());
        (weight < self.limit && has_three_dominoes).then_some(Cycle { weight, links, fingerprint, from_random_walk })
    }
}

/// Turns cycles into cuts. They share most of their dominoes, so each is worked out once.
///
/// A cycle's even edges and one path of each domino are closed curves, which enclose the handle.
pub(crate) fn cut_maker(dual: &Dual, thetas: &[Theta]) -> impl Fn(&Cycle) -> Cut + Sync {
    let known = vec![OnceLock::new(); thetas.len()];
    move |cycle| {
        let (odd, even) = cycle.links.split_at(cycle.links.partition_point(|&link| (link as usize) < thetas.len()));
        let mut boundary: Vec<u32> = even.iter().map(|&link| link - thetas.len() as u32).collect();
        let mut dominoes = Vec::with_capacity(odd.len());
        for index in odd.iter().map(|&link| link as usize) {
            let (domino, semicut) = &**known[index].get_or_init(|| Box::new(domino_of(dual, &thetas[index])));
            dominoes.push(domino.clone());
            boundary.extend_from_slice(semicut);
        }
        let [one, other] = dual.sides(&[&boundary]);
        Cut { handle: dual.nodes_of(if one.len() <= other.len() { &one } else { &other }), dominoes }
    }
}

/// The two smaller of the three parts, and the path between them.
pub(crate) fn domino_of<'t>(dual: &Dual, theta: &'t Theta) -> (Domino, &'t [u32]) {
    let paths = theta.paths();
    let sides = [0, 1, 2].map(|i| dual.sides(&[paths[(i + 1) % 3], paths[(i + 2) % 3]]));
    // Away from the root lie two of the parts, and their union.
    let with_root = (0..3).max_by_key(|&i| sides[i][0].len()).unwrap_or(0);
    let part = |i: usize| &sides[i % 3][usize::from(i % 3 == with_root)];
    let largest = (0..3).max_by_key(|&i| part(i).len()).unwrap_or(0);
    (Domino { a: dual.nodes_of(part(largest + 1)), b: dual.nodes_of(part(largest + 2)) }, paths[largest])
}
