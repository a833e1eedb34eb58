use crate::error::{Error, Result};
use crate::hints::Context;
use crate::limits;
use crate::metric::Metric;
use crate::number::{short, within_magnitude};
use serde::{Deserialize, Serialize};

/// The numbers by which people know the nodes. Node indices always run from 0.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Numbering {
    /// Consecutive numbers from this one.
    From(usize),
    /// A number for each node.
    Listed(Vec<usize>),
}

impl Default for Numbering {
    fn default() -> Self {
        Self::From(0)
    }
}

impl Numbering {
    /// The number of the node with this index.
    pub fn of(&self, node: usize) -> usize {
        match self {
            Self::From(first) => first.saturating_add(node),
            Self::Listed(numbers) => numbers.get(node).copied().unwrap_or(node),
        }
    }

    pub(crate) fn describe(&self, nodes: usize) -> String {
        match self {
            Self::From(first) => format!("numbered {first} to {}", self.of(nodes.saturating_sub(1))),
            Self::Listed(_) => "with their own numbers, in file order".into(),
        }
    }
}

/// A symmetric travelling salesman problem of at least three cities.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub(crate) name: String,
    pub(crate) nodes: usize,
    pub(crate) numbering: Numbering,
    pub(crate) distances: Distances,
    pub(crate) display: Option<Vec<[f64; 2]>>,
    pub(crate) fixed_edges: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Distances {
    Computed(Metric, Vec<[f64; 3]>),
    /// The lower triangle, row by row, without the diagonal.
    Listed(Vec<f64>),
}

/// One row of coordinates.
pub(crate) struct City {
    pub line: usize,
    pub id: Option<usize>,
    pub coordinates: [f64; 3],
}

pub(crate) fn triangle_index(u: usize, v: usize) -> usize {
    u.max(v) * (u.max(v) - 1) / 2 + u.min(v)
}

impl Instance {
    /// The name in the file, or else the file's. It is one line of printable text.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of cities.
    pub fn nodes(&self) -> usize {
        self.nodes
    }

    /// The cities' own numbers.
    pub fn numbering(&self) -> &Numbering {
        &self.numbering
    }

    /// How many edges the file fixes in the tour. Distances do not reflect them.
    pub fn fixed_edges(&self) -> usize {
        self.fixed_edges
    }

    /// The distance between two cities: finite, not negative, and 0 from a city to itself.
    ///
    /// # Panics
    /// If a city does not exist.
    #[inline]
    pub fn distance(&self, u: usize, v: usize) -> f64 {
        match &self.distances {
            _ if u == v => 0.0,
            Distances::Computed(metric, places) => metric.distance(&places[u.min(v)], &places[u.max(v)]),
            Distances::Listed(triangle) => triangle[triangle_index(u, v)],
        }
    }

    /// The length of the closed tour through these cities.
    ///
    /// # Panics
    /// If a city does not exist.
    pub fn tour_length(&self, tour: &[usize]) -> f64 {
        tour.iter().zip(tour.iter().cycle().skip(1)).map(|(&u, &v)| self.distance(u, v)).sum()
    }

    /// Whether every distance is a whole number.
    pub fn is_integral(&self) -> bool {
        match &self.distances {
            Distances::Computed(metric, _) => metric.is_integral(),
            Distances::Listed(triangle) => triangle.iter().all(|length| length.fract() == 0.0),
        }
    }

    /// Where to draw the cities, with y pointing up, if the file says.
    pub fn positions(&self) -> Option<Vec<[f64; 2]>> {
        match &self.distances {
            _ if self.display.is_some() => self.display.clone(),
            Distances::Computed(metric, places) if metric.is_geographic() => {
                let latitude = places.iter().map(|place| place[0]).sum::<f64>() / places.len() as f64;
                let squeeze = libm::cos(latitude).max(0.2);
                Some(places.iter().map(|place| [squeeze * place[1], place[0]]).collect())
            }
            Distances::Computed(_, places) => Some(places.iter().map(|place| [place[0], place[1]]).collect()),
            Distances::Listed(_) => None,
        }
    }

    /// Places in space, and a slack, such that no distance is below the straight line between places less the slack.
    /// They let a search skip far pairs. `None` for a matrix.
    pub fn embedding(&self) -> Option<(Vec<[f64; 3]>, f64)> {
        let Distances::Computed(metric, places) = &self.distances else { return None };
        let places: Vec<[f64; 3]> = places.iter().map(|&place| metric.embed(place)).collect();
        let largest = places.iter().flatten().fold(0.0, |largest, c| c.abs().max(largest));
        Some((places, if metric.is_integral() { 1.0 } else { 0.0 } + 1e-12 * largest))
    }

    pub(crate) fn describe(&self) -> String {
        let rule = match &self.distances {
            Distances::Computed(metric, _) => metric.description(),
            Distances::Listed(_) => "distances as listed",
        };
        format!("{} cities {}; {rule}", self.nodes, self.numbering.describe(self.nodes))
    }

    pub(crate) fn new(nodes: usize, numbering: Numbering, distances: Distances) -> Result<Self> {
        if nodes < 3 {
            return Err(Error::new(format!("a tour needs at least 3 cities, but there are {nodes}")));
        }
        check_node_limit(nodes)?;
        Ok(Self { name: String::new(), nodes, numbering, distances, display: None, fixed_edges: 0 })
    }

    pub(crate) fn from_cities(mut cities: Vec<City>, metric: Metric, context: &mut Context) -> Result<Self> {
        let numbering = order_by_id(&mut cities)?;
        for city in &cities {
            city.coordinates.iter().try_for_each(|&c| within_magnitude(city.line, c).map(drop))?;
        }
        if metric.is_geographic()
            && let Some(city) = cities.iter().find(|city| city.coordinates[0].abs() > 90.0)
        {
            let cause =
                format!("the latitude {} is impossible: latitudes lie between -90 and 90", short(city.coordinates[0]));
            if metric == Metric::GreatCircle {
                return Err(Error::at(city.line, cause));
            }
            context.warn(format!("line {}: {cause}. Plane coordinates need EDGE_WEIGHT_TYPE: EUC_2D", city.line));
        }
        let places = cities.iter().map(|city| metric.prepare(city.coordinates)).collect();
        let instance = Self::new(cities.len(), numbering, Distances::Computed(metric, places))?;
        let spread = |axis: usize| {
            let values = cities.iter().map(|city| city.coordinates[axis]);
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        let extent = (0..3).map(spread).fold(0.0, f64::max);
        if extent > 0.0 && extent <= 2.0 && metric.is_integral() && !metric.is_geographic() {
            context.warn(
                "the coordinates span at most 2, and TSPLIB rounds distances to whole numbers, so many round to zero or one. \
                 Scale the coordinates up, or give them as a plain table, which is not rounded",
            );
        }
        Ok(instance)
    }

    /// `entry` gives the line and the value at a row and a column; it is not asked for the diagonal.
    pub(crate) fn from_full_matrix(
        nodes: usize,
        numbering: Numbering,
        entry: impl Fn(usize, usize) -> (usize, f64),
    ) -> Result<Self> {
        let mut triangle = Vec::new();
        for row in 0..nodes {
            for column in 0..row {
                let ((line, there), (other_line, back)) = (entry(row, column), entry(column, row));
                let (there, back) = (checked_distance(line, there)?, checked_distance(other_line, back)?);
                triangle.push(symmetric_distance(line, [numbering.of(row), numbering.of(column)], there, back)?);
            }
        }
        Self::new(nodes, numbering, Distances::Listed(triangle))
    }
}

pub(crate) fn check_node_limit(nodes: usize) -> Result<()> {
    if nodes > limits::NODES {
        return Err(Error::new(format!("{nodes} nodes are more than the limit of {}", limits::NODES)));
    }
    Ok(())
}

pub(crate) fn checked_distance(line: usize, length: f64) -> Result<f64> {
    if length < 0.0 {
        return Err(Error::at(line, format!("the distance {} is negative", short(length))));
    }
    within_magnitude(line, length)
}

/// Fractions that were computed twice may differ in their last digits; the lesser keeps bounds valid.
pub(crate) fn symmetric_distance(line: usize, [u, v]: [usize; 2], there: f64, back: f64) -> Result<f64> {
    if there == back || (there.fract() != 0.0 && (there - back).abs() <= 1e-12 * there) {
        return Ok(there.min(back));
    }
    let cause = format!(
        "the distances are not symmetric: from city {u} to {v} it is {there}, but from {v} to {u} it is {back}. \
         Only symmetric instances are supported"
    );
    Err(Error::at(line, cause))
}

/// Consecutive ids decide the order of the cities, since points and tours refer to them.
pub(crate) fn order_by_id(cities: &mut [City]) -> Result<Numbering> {
    let Some(ids) = cities.iter().map(|city| city.id).collect::<Option<Vec<usize>>>() else {
        return Ok(Numbering::From(1));
    };
    let mut sorted: Vec<(usize, usize)> = ids.iter().zip(cities.iter()).map(|(&id, city)| (id, city.line)).collect();
    sorted.sort_unstable();
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(Error::at(pair[1].1, format!("city {} was already listed on line {}", pair[1].0, pair[0].1)));
    }
    match (sorted.first(), sorted.last()) {
        (Some(first), Some(last)) if last.0 - first.0 == sorted.len() - 1 => {
            cities.sort_by_key(|city| city.id);
            Ok(Numbering::From(first.0))
        }
        _ => Ok(Numbering::Listed(ids)),
    }
}
