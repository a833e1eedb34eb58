//! The ways in which distances are held.

use crate::metric::Metric;

/// A missing edge is infinitely long.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "remote", derive(serde::Serialize, serde::Deserialize))]
pub enum Distances {
    Computed(Metric, Vec<[f64; 3]>),
    /// The lower triangle, row by row, without the diagonal.
    Triangle(Vec<f64>),
    /// For each city, the distances from it.
    Square(Vec<Vec<f64>>),
    /// For each city, the cities that can be reached from it, rising, with their distances.
    Sparse {
        arcs: Vec<Vec<(usize, f64)>>,
        is_directed: bool,
    },
}

pub fn triangle_index(u: usize, v: usize) -> usize {
    u.max(v) * (u.max(v) - 1) / 2 + u.min(v)
}

impl Distances {
    /// Each arc or edge is listed once.
    pub fn sparse(nodes: usize, listed: impl Iterator<Item = ([usize; 2], f64)>, is_directed: bool) -> Self {
        let mut arcs = vec![Vec::new(); nodes];
        for ([from, to], length) in listed.filter(|(_, length)| length.is_finite()) {
            arcs[from].push((to, length));
            if !is_directed {
                arcs[to].push((from, length));
            }
        }
        for list in &mut arcs {
            list.sort_by_key(|arc| arc.0);
        }
        Self::Sparse { arcs, is_directed }
    }

    #[inline]
    pub fn between(&self, from: usize, to: usize) -> f64 {
        match self {
            _ if from == to => 0.0,
            Self::Computed(metric, places) => metric.distance(&places[from.min(to)], &places[from.max(to)]),
            Self::Triangle(triangle) => triangle[triangle_index(from, to)],
            Self::Square(rows) => rows[from][to],
            Self::Sparse { arcs, .. } => match arcs[from].binary_search_by_key(&to, |arc| arc.0) {
                Ok(index) => arcs[from][index].1,
                Err(_) => f64::INFINITY,
            },
        }
    }

    pub fn are_directed(&self) -> bool {
        matches!(self, Self::Square(_) | Self::Sparse { is_directed: true, .. })
    }

    /// Whether each pair has one distance, which is not negative.
    pub fn are_plain(&self) -> bool {
        match self {
            Self::Computed(..) => true,
            Self::Triangle(lengths) => lengths.iter().all(|length| (0.0..f64::INFINITY).contains(length)),
            _ => false,
        }
    }

    /// It looks at every listed distance.
    pub fn are_integral(&self) -> bool {
        let is_whole = |length: &f64| *length == length.trunc();
        match self {
            Self::Computed(metric, _) => metric.is_integral(),
            Self::Triangle(triangle) => triangle.iter().all(is_whole),
            Self::Square(rows) => rows.iter().flatten().all(is_whole),
            Self::Sparse { arcs, .. } => arcs.iter().flatten().all(|arc| is_whole(&arc.1)),
        }
    }

    pub fn description(&self) -> &'static str {
        match self {
            Self::Computed(metric, _) => metric.description(),
            Self::Triangle(_) => "distances as listed",
            Self::Square(_) => "distances as listed, each from its row to its column",
            Self::Sparse { is_directed: false, .. } => "only the listed edges, in both directions",
            Self::Sparse { is_directed: true, .. } => "only the listed edges, each in its own direction",
        }
    }
}
