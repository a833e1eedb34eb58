//! A point with a place for each node.

use crate::{Place, between, bounds, distance, layout};
use domino_formats::Numbering;
use domino_separator::{Cut, Domino, Point};
use serde::{Deserialize, Serialize};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};
use std::collections::BTreeMap;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub point: Point,
    pub places: Vec<Place>,
    pub numbering: Numbering,
    /// For a contracted graph, how many original nodes each node stands for; else empty.
    pub sizes: Vec<usize>,
    /// Triangles of neighbouring nodes. Those within a set are filled, so that it looks like one region.
    pub(crate) triangles: Vec<[u32; 3]>,
}

impl Figure {
    /// `positions` have y pointing up, in any unit. Without them the graph is laid out, free of crossings if planar.
    pub fn new(point: Point, positions: Option<&[Place]>, numbering: Numbering) -> Self {
        let places = match positions.filter(|positions| positions.len() == point.nodes()) {
            Some(positions) => positions.iter().map(|&[x, y]| [x, -y]).collect(),
            None => layout::of_point(&point),
        };
        Self::at(point, into_unit_square(places), numbering)
    }

    pub(crate) fn at(point: Point, places: Vec<Place>, numbering: Numbering) -> Self {
        Self { triangles: triangles(&places), ..Self::plain(point, places, numbering) }
    }

    /// Takes the places as they are, and draws sets along their edges only.
    pub fn plain(point: Point, places: Vec<Place>, numbering: Numbering) -> Self {
        Self { point, places, numbering, sizes: Vec::new(), triangles: Vec::new() }
    }

    pub fn label(&self, node: usize) -> String {
        match self.sizes.get(node) {
            Some(size @ 2..) => format!("{}+{}", self.numbering.of(node), size - 1),
            _ => self.numbering.of(node).to_string(),
        }
    }

    pub(crate) fn named_after(mut self, original: &Self, groups: &[Vec<usize>]) -> Self {
        self.numbering = Numbering::Listed(groups.iter().map(|group| original.numbering.of(group[0])).collect());
        self.sizes = groups.iter().map(Vec::len).collect();
        self
    }

    /// The figure with each group as one node, and the cut on it. A group that the cut divides stays divided, so the
    /// cut's terms keep their values.
    pub fn contracted(&self, groups: &[Vec<usize>], cut: &Cut) -> (Self, Cut) {
        let mut sets_at = vec![Vec::new(); self.places.len()];
        for (index, set) in sets(cut).enumerate() {
            for &node in set {
                sets_at[node].push(index);
            }
        }
        let mut parts: Vec<Vec<usize>> = Vec::new();
        for group in groups {
            let mut by_sets: BTreeMap<&[usize], Vec<usize>> = BTreeMap::new();
            for &node in group {
                by_sets.entry(&sets_at[node]).or_default().push(node);
            }
            parts.extend(by_sets.into_values());
        }
        let mut label = vec![0; self.places.len()];
        for (index, part) in parts.iter().enumerate() {
            for &node in part {
                label[node] = index;
            }
        }
        let edges = self.point.edges().iter().map(|edge| (label[edge.u], label[edge.v], edge.x.max(0.0)));
        let Ok(point) = Point::new(parts.len(), edges) else { return (self.clone(), cut.clone()) };
        let map = |set: &[usize]| {
            set.iter().filter(|&&node| parts[label[node]][0] == node).map(|&node| label[node]).collect()
        };
        let dominoes = cut.dominoes.iter().map(|domino| Domino { a: map(&domino.a), b: map(&domino.b) }).collect();
        let places = parts.iter().map(|part| self.centre(part.iter().copied())).collect();
        (
            Self::plain(point, places, Numbering::default()).named_after(self, &parts),
            Cut { handle: map(&cut.handle), dominoes },
        )
    }

    pub fn centre(&self, nodes: impl Iterator<Item = usize>) -> Place {
        nodes.zip(1..).fold([0.5; 2], |mean, (node, count)| between(mean, self.places[node], 1.0 / f64::from(count)))
    }

    /// What to zoom to for a cut. Small graphs are shown whole, since zooming would only hide the rest.
    pub fn focus(&self, cut: &Cut) -> Vec<Place> {
        if self.places.len() <= 30 || cut.size() == 0 {
            return self.places.clone();
        }
        sets(cut).flatten().map(|&node| self.places[node]).collect()
    }

    pub fn node_near(&self, place: Place, within: f64) -> Option<usize> {
        nearest(self.places.iter().map(|&own| distance(own, place)).zip(0..), within)
    }

    /// The nearest of the given edges.
    pub fn edge_near(&self, edges: impl Iterator<Item = usize>, place: Place, within: f64) -> Option<usize> {
        let gap = |index: usize| {
            let edge = self.point.edges()[index];
            let (p, q) = (self.places[edge.u], self.places[edge.v]);
            let along = (0..2).map(|axis| (place[axis] - p[axis]) * (q[axis] - p[axis])).sum::<f64>()
                / distance(p, q).powi(2).max(1e-300);
            (distance(place, between(p, q, along.clamp(0.0, 1.0))), index)
        };
        nearest(edges.map(gap), within)
    }
}

fn nearest(gaps: impl Iterator<Item = (f64, usize)>, within: f64) -> Option<usize> {
    gaps.filter(|gap| gap.0 <= within).min_by(|a, b| a.0.total_cmp(&b.0)).map(|gap| gap.1)
}

/// The handle, then each domino's halves.
pub(crate) fn sets(cut: &Cut) -> impl Iterator<Item = &Vec<usize>> {
    [&cut.handle].into_iter().chain(cut.dominoes.iter().flat_map(|domino| [&domino.a, &domino.b]))
}

pub(crate) fn into_unit_square(places: Vec<Place>) -> Vec<Place> {
    let Some([low, high]) = bounds(places.iter().copied()) else { return places };
    let (centre, extent) = (between(low, high, 0.5), (high[0] - low[0]).max(high[1] - low[1]).max(f64::MIN_POSITIVE));
    places
        .into_iter()
        .map(|place| [0, 1].map(|axis| (0.5 + (place[axis] - centre[axis]) / extent).clamp(0.0, 1.0)))
        .collect()
}

struct Site(Place, u32);

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        // Moved away from zero, since the triangulation refuses tiny coordinates.
        Point2::new(self.0[0] + 1.0, self.0[1] + 1.0)
    }
}

/// Delaunay triangles, without those that span a void.
fn triangles(places: &[Place]) -> Vec<[u32; 3]> {
    let sites = places.iter().zip(0..).map(|(&place, node)| Site(place, node)).collect();
    let Ok(mesh) = DelaunayTriangulation::<Site>::bulk_load(sites) else { return Vec::new() };
    let mut spacing = vec![f64::MAX; places.len()];
    for edge in mesh.directed_edges() {
        let own = &mut spacing[edge.from().data().1 as usize];
        *own = own.min(edge.length_2().sqrt());
    }
    let is_compact = |corners: &[u32; 3]| {
        let [a, b, c] = corners.map(|node| places[node as usize]);
        distance(a, b).max(distance(b, c)).max(distance(a, c))
            <= 1.6 * corners.iter().map(|&node| spacing[node as usize]).sum::<f64>()
    };
    mesh.inner_faces().map(|face| face.vertices().map(|vertex| vertex.data().1)).filter(is_compact).collect()
}
