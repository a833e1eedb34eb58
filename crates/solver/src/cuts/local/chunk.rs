//! A small part of the point, with all the rest as one atom.

use super::ordering::narrow_order;
use domino_separator::Point;
use domino_separator::internals::shrunk_groups;
use std::collections::BTreeMap;

/// An edge counts as a distance of a half to 1, and a value of 1 draws a group nearer by up to this much.
const MOST_PULL: f64 = 2.0;

/// The point after safe shrinking.
#[derive(serde::Serialize, serde::Deserialize)]
pub(super) struct Shrunk {
    pub groups: Vec<Vec<usize>>,
    around: Vec<Vec<(usize, f64)>>,
}

impl Shrunk {
    pub fn new(point: &Point) -> Self {
        let groups = shrunk_groups(point);
        let mut group_of = vec![0; point.nodes()];
        for (group, nodes) in groups.iter().enumerate() {
            for &node in nodes {
                group_of[node] = group;
            }
        }
        let edges = point.edges().iter().map(|edge| ([group_of[edge.u], group_of[edge.v]], edge.x));
        let mut around = vec![Vec::new(); groups.len()];
        for ([a, b], x) in summed(edges) {
            around[a].push((b, x));
            around[b].push((a, x));
        }
        Self { groups, around }
    }

    /// Up to so many groups around a centre, never all. Near ones come first, and those that are firmly attached.
    pub fn ball(&self, centre: usize, size: usize, rng: &mut fastrand::Rng) -> Vec<usize> {
        struct Candidate {
            group: usize,
            attachment: f64,
            distance: f64,
        }
        let pull = MOST_PULL * rng.f64();
        let mut ball = Vec::new();
        let mut candidates = vec![Candidate { group: centre, attachment: 0.0, distance: 0.0 }];
        while ball.len() < size.min(self.groups.len() - 1) {
            let remoteness = |place: usize| candidates[place].distance - pull * candidates[place].attachment;
            let best = (0..candidates.len()).min_by(|&a, &b| remoteness(a).total_cmp(&remoteness(b)));
            let Some(best) = best else { break };
            let Candidate { group, distance, .. } = candidates.swap_remove(best);
            ball.push(group);
            for &(other, x) in self.around[group].iter().filter(|(other, _)| !ball.contains(other)) {
                let distance = distance + (1.0 + rng.f64()) / 2.0;
                match candidates.iter_mut().find(|candidate| candidate.group == other) {
                    Some(candidate) => candidate.attachment += x,
                    None => candidates.push(Candidate { group: other, attachment: x, distance }),
                }
            }
        }
        ball
    }

    /// The groups become atoms 1, 2 and so on.
    pub fn chunk(&self, groups: &[usize]) -> Chunk {
        let atom_of = |group: usize| groups.iter().position(|&other| other == group).map_or(0, |place| place + 1);
        let mut edges = Vec::new();
        for (atom, &group) in (1..).zip(groups) {
            let arcs = self.around[group].iter().map(|&(other, x)| ([atom_of(other), atom], x));
            edges.extend(arcs.filter(|&([other, _], _)| other < atom));
        }
        Chunk::new(groups.len() + 1, edges)
    }
}

pub(super) struct Chunk {
    /// In a narrow order.
    pub links: Vec<[usize; 2]>,
    pub values: Vec<f64>,
    /// By atom.
    pub degrees: Vec<f64>,
}

impl Chunk {
    pub fn new(atoms: usize, edges: impl IntoIterator<Item = ([usize; 2], f64)>) -> Self {
        let (links, values): (Vec<[usize; 2]>, Vec<f64>) = summed(edges).into_iter().unzip();
        let mut degrees = vec![0.0; atoms];
        for (&[a, b], x) in links.iter().zip(&values) {
            degrees[a] += x;
            degrees[b] += x;
        }
        let (links, values) = narrow_order(atoms, &links).into_iter().map(|link| (links[link], values[link])).unzip();
        Self { links, values, degrees }
    }
}

/// Without loops, and with one value for each pair.
fn summed(edges: impl IntoIterator<Item = ([usize; 2], f64)>) -> BTreeMap<[usize; 2], f64> {
    let mut sums = BTreeMap::new();
    for ([a, b], x) in edges.into_iter().filter(|([a, b], _)| a != b) {
        *sums.entry(domino_model::edge(a, b)).or_default() += x;
    }
    sums
}
