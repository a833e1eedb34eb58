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
    /// Computed, but for some edges. A matrix could hold the same, but not for as many cities.
    Amended {
        metric: Metric,
        places: Vec<[f64; 3]>,
        /// Rising, each with its lesser city first.
        missing: Vec<[usize; 2]>,
        /// If so, cities 2k and 2k + 1 are the ends of a stroke, which costs nothing.
        has_strokes: bool,
    },
}

pub fn triangle_index(u: usize, v: usize) -> usize {
    u.max(v) * (u.max(v) - 1) / 2 + u.min(v)
}

impl Distances {
    /// `length` is asked about each pair once, with the greater city first.
    pub fn triangle(nodes: usize, length: impl Fn(usize, usize) -> f64) -> Self {
        let pairs = (0..nodes).flat_map(|u| (0..u).map(move |v| (u, v)));
        Self::Triangle(pairs.map(|(u, v)| length(u, v)).collect())
    }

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
            Self::Amended { .. } => self.amended([from.min(to), from.max(to)]),
        }
    }

    /// Out of line, so that the common kinds stay short enough to be inlined.
    #[inline(never)]
    fn amended(&self, ends @ [u, v]: [usize; 2]) -> f64 {
        match self {
            Self::Amended { missing, .. } if missing.binary_search(&ends).is_ok() => f64::INFINITY,
            _ if self.is_stroke(ends) => 0.0,
            _ => self.rule().map_or(f64::INFINITY, |(metric, places)| metric.distance(&places[u], &places[v])),
        }
    }

    /// The rule and the places, if they give all distances or nearly all.
    pub fn rule(&self) -> Option<(Metric, &[[f64; 3]])> {
        match self {
            Self::Computed(metric, places) | Self::Amended { metric, places, .. } => Some((*metric, places)),
            _ => None,
        }
    }

    pub fn has_strokes(&self) -> bool {
        matches!(self, Self::Amended { has_strokes: true, .. })
    }

    pub fn is_stroke(&self, [from, to]: [usize; 2]) -> bool {
        self.has_strokes() && from / 2 == to / 2
    }

    /// Where direction does not matter, a leg is the same either way round.
    pub fn is_same_leg(&self, leg: [usize; 2], [from, to]: [usize; 2]) -> bool {
        leg == [from, to] || (!self.are_directed() && leg == [to, from])
    }

    /// The edges that were taken out of computed distances.
    pub fn missing(&self) -> &[[usize; 2]] {
        if let Self::Amended { missing, .. } = self { missing } else { &[] }
    }

    /// Takes out the edge between two different cities; where direction matters, from the first to the second.
    pub fn remove(&mut self, [from, to]: [usize; 2]) {
        let ends = [from.min(to), from.max(to)];
        match self {
            Self::Computed(metric, places) => {
                let (metric, places) = (*metric, std::mem::take(places));
                *self = Self::Amended { metric, places, missing: vec![ends], has_strokes: false };
            }
            Self::Amended { missing, .. } => {
                if let Err(index) = missing.binary_search(&ends) {
                    missing.insert(index, ends);
                }
            }
            Self::Triangle(triangle) => triangle[triangle_index(from, to)] = f64::INFINITY,
            Self::Square(rows) => rows[from][to] = f64::INFINITY,
            Self::Sparse { arcs, is_directed } => {
                arcs[from].retain(|arc| arc.0 != to);
                if !*is_directed {
                    arcs[to].retain(|arc| arc.0 != from);
                }
            }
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
            Self::Computed(metric, places) | Self::Amended { metric, places, .. } => metric.is_integral_on(places),
            Self::Triangle(triangle) => triangle.iter().all(is_whole),
            Self::Square(rows) => rows.iter().flatten().all(is_whole),
            Self::Sparse { arcs, .. } => arcs.iter().flatten().all(|arc| is_whole(&arc.1)),
        }
    }

    pub fn description(&self) -> &'static str {
        match self {
            Self::Computed(metric, _) | Self::Amended { metric, .. } => metric.description(),
            Self::Triangle(_) => "distances as listed",
            Self::Square(_) => "distances as listed, each from its row to its column",
            Self::Sparse { is_directed: false, .. } => "only the listed edges, in both directions",
            Self::Sparse { is_directed: true, .. } => "only the listed edges, each in its own direction",
        }
    }
}
