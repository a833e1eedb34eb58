//! Cities on the Earth: a projection that fits them, great circles between them, and the land around them.
//!
//! A region gets Lambert's azimuthal projection about its centre, and the world gets Equal Earth (Šavrič, Patterson and
//! Jenny 2018). Both keep areas. The world's map is cut open along one meridian, its *seam*.

use crate::{Place, UnitSquare, distance};
use serde::{Deserialize, Serialize};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Cities that lie further than this from their centre need the whole world. All angles are in radians.
const WIDEST_REGION: f64 = 1.2;
/// The seam leaves the date line only for so wide a band without cities.
const WIDE_GAP: f64 = 1.0;
/// Great circles are drawn in pieces of this length.
const PIECE: f64 = 0.04;
const RADIUS_KM: f64 = 6371.0;
/// The side of the map around a single place: about 130 km.
const LONE_SIDE: f64 = 0.02;

/// Each ring of a country's outline, as steps in hundredths of a degree: to the north, and to the east.
pub type Outlines = Vec<Vec<[i32; 2]>>;

/// A latitude and a longitude.
type Angles = [f64; 2];
type Vector = [f64; 3];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Projection {
    Region { centre: Angles },
    World { meridian: f64 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Earth {
    projection: Projection,
    square: UnitSquare,
    cities: Vec<Angles>,
}

impl Earth {
    /// From latitudes and longitudes in degrees.
    pub fn new(degrees: &[[f64; 2]]) -> Self {
        let cities: Vec<Angles> = degrees.iter().map(|city| angles(vector(city.map(f64::to_radians)))).collect();
        let projection = Projection::fitting(&cities);
        let square = UnitSquare::around(cities.iter().map(|&city| projection.of(projection.turned(city))), LONE_SIDE);
        Self { projection, square, cities }
    }

    pub fn places(&self) -> Vec<Place> {
        self.cities.iter().map(|&city| self.place(self.projection.turned(city))).collect()
    }

    pub(crate) fn place_of(&self, degrees: [f64; 2]) -> Place {
        self.place(self.projection.turned(degrees.map(f64::to_radians)))
    }

    /// The latitude and longitude of a place on the figure, unless it is off the map.
    pub(crate) fn degrees_at(&self, place: Place) -> Option<[f64; 2]> {
        Some(self.projection.inverse(self.square.original(place))?.map(f64::to_degrees))
    }

    pub(crate) fn move_city(&mut self, city: usize, degrees: [f64; 2]) {
        self.cities[city] = degrees.map(f64::to_radians);
    }

    /// The rough length on the ground of one unit of the figure.
    pub(crate) fn unit_km(&self) -> f64 {
        RADIUS_KM * self.square.side
    }

    fn place(&self, turned: Angles) -> Place {
        self.square.place(self.projection.of(turned))
    }

    /// The great circle between two cities, in two parts if it crosses the seam. `None` where a straight line will do.
    pub(crate) fn arc(&self, u: usize, v: usize) -> Option<Vec<Vec<Place>>> {
        let [from, to] = [u, v].map(|city| self.projection.turned(self.cities[city]));
        if distance(from, to) < PIECE {
            return None;
        }
        let (p, q) = (vector(from), vector(to));
        let angle = dot(p, q).clamp(-1.0, 1.0).acos();
        let pieces = (angle / PIECE) as usize + 1;
        let on_the_way = |piece: usize| {
            let [a, b] = [pieces - piece, piece].map(|share| (angle * share as f64 / pieces as f64).sin());
            angles([0, 1, 2].map(|axis| a * p[axis] + b * q[axis]))
        };
        let (mut parts, mut part, mut last) = (Vec::new(), vec![self.place(from)], from);
        for next in (1..pieces).map(on_the_way).chain([to]) {
            if matches!(self.projection, Projection::World { .. }) && (next[1] - last[1]).abs() > PI {
                let seam = PI.copysign(last[1]);
                let share = (seam - last[1]) / within_half_turn(next[1] - last[1]);
                let north = last[0] + if share.is_finite() { share * (next[0] - last[0]) } else { 0.0 };
                part.push(self.place([north, seam]));
                parts.push(std::mem::replace(&mut part, vec![self.place([north, -seam])]));
            }
            part.push(self.place(next));
            last = next;
        }
        parts.push(part);
        Some(parts)
    }

    /// The edge of the world's map. A region's has none.
    pub(crate) fn rim(&self) -> Option<Vec<Place>> {
        const STEPS: i32 = 45;
        let Projection::World { .. } = self.projection else { return None };
        let side = |sign: f64| {
            (-STEPS..=STEPS)
                .map(move |step| self.place([sign * FRAC_PI_2 * f64::from(step) / f64::from(STEPS), sign * PI]))
        };
        Some(side(1.0).chain(side(-1.0)).collect())
    }

    /// The countries as polygons on the figure.
    pub fn land(&self, outlines: &Outlines) -> Vec<Vec<Place>> {
        let mut polygons = Vec::new();
        for steps in outlines {
            let mut ring: Vec<Angles> = Vec::new();
            let mut corner = [0.0; 2];
            for step in steps {
                corner = [0, 1].map(|axis| corner[axis] + (f64::from(step[axis]) / 100.0).to_radians());
                ring.push(self.projection.turned(corner));
            }
            match self.projection {
                Projection::World { .. } => polygons.extend(self.on_both_sides_of_the_seam(ring)),
                // A ring around the far side of the Earth would be turned inside out.
                Projection::Region { centre } => {
                    let centre = vector([centre[0], 0.0]);
                    if ring.iter().any(|&corner| dot(vector(corner), centre) > 0.0) {
                        polygons.push(ring.into_iter().map(|corner| self.place(corner)).collect());
                    }
                }
            }
        }
        polygons
    }

    /// What lies beyond the seam is pressed against it, and drawn again on the other side.
    fn on_both_sides_of_the_seam(&self, mut ring: Vec<Angles>) -> Vec<Vec<Place>> {
        for index in 1..ring.len() {
            ring[index][1] = ring[index - 1][1] + within_half_turn(ring[index][1] - ring[index - 1][1]);
        }
        if let [first, .., last] = ring[..]
            && (last[1] - first[1]).abs() > PI
        {
            // It goes round a pole. Three turns cover the map from seam to seam.
            let (pole, turn) = (FRAC_PI_2.copysign(first[0]), last[1] - first[1]);
            let turns = [-turn, 0.0, turn].map(|by| ring.iter().map(move |&[north, east]| [north, east + by]));
            let around = turns.into_iter().flatten().chain([[pole, 2.0 * turn], [pole, -2.0 * turn]]);
            return vec![around.map(|corner| self.pressed(corner, 0.0)).collect()];
        }
        let shows = |shift: &f64| ring.iter().any(|corner| (corner[1] + shift).abs() < PI);
        let shifted = |shift: f64| ring.iter().map(|&corner| self.pressed(corner, shift)).collect();
        [-TAU, 0.0, TAU].into_iter().filter(shows).map(shifted).collect()
    }

    fn pressed(&self, [north, east]: Angles, shift: f64) -> Place {
        self.place([north, (east + shift).clamp(-PI, PI)])
    }
}

impl Projection {
    fn fitting(cities: &[Angles]) -> Self {
        let vectors = || cities.iter().map(|&city| vector(city));
        let middle = |axis: usize| {
            let (low, high) =
                vectors().fold((1.0_f64, -1.0_f64), |(low, high), v| (low.min(v[axis]), high.max(v[axis])));
            low.midpoint(high)
        };
        let centre = angles([0, 1, 2].map(middle));
        if vectors().all(|city| dot(city, vector(centre)) > WIDEST_REGION.cos()) {
            return Self::Region { centre };
        }
        let mut longitudes: Vec<f64> = cities.iter().map(|city| city[1]).collect();
        longitudes.sort_unstable_by(f64::total_cmp);
        let at_date_line = TAU - (longitudes[longitudes.len() - 1] - longitudes[0]);
        let widest = longitudes.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        let gap = widest.filter(|gap| gap[1] - gap[0] > WIDE_GAP.max(at_date_line));
        Self::World { meridian: gap.map_or(0.0, |gap| gap[0].midpoint(gap[1]) + PI) }
    }

    /// With the longitude counted from the middle of the map.
    fn turned(self, [north, east]: Angles) -> Angles {
        let (Self::Region { centre: [_, meridian] } | Self::World { meridian }) = self;
        [north, within_half_turn(east - meridian)]
    }

    /// Undoes `turned` and `of`.
    fn inverse(self, [x, y]: Place) -> Option<Angles> {
        /// They find a latitude to well under a metre.
        const HALVINGS: usize = 40;
        let ([north, east], meridian) = match self {
            Self::Region { centre } => {
                let (square, (sine, cosine)) = (x * x + y * y, centre[0].sin_cos());
                let (ahead, shrink) = (1.0 - square / 2.0, (1.0 - square / 4.0).sqrt());
                let up = -y * shrink;
                (angles([cosine * ahead - sine * up, x * shrink, sine * ahead + cosine * up]), centre[1])
            }
            Self::World { meridian } => {
                let (mut north, mut step) = (0.0, FRAC_PI_2);
                for _ in 0..HALVINGS {
                    step /= 2.0;
                    north += if self.of([north, 0.0])[1] > y { step } else { -step };
                }
                ([north, x / self.of([north, 1.0])[0]], meridian)
            }
        };
        (east.abs() <= PI).then_some([north, within_half_turn(east + meridian)])
    }

    /// In radii of the Earth, with y pointing down.
    fn of(self, [north, east]: Angles) -> Place {
        match self {
            Self::Region { centre } => {
                let ([x, y, z], (sine, cosine)) = (vector([north, east]), centre[0].sin_cos());
                let stretch = (2.0 / (1.0 + sine * z + cosine * x).max(1e-9)).sqrt();
                [stretch * y, -stretch * (cosine * z - sine * x)]
            }
            Self::World { .. } => {
                const TERMS: [(f64, i32); 4] = [(1.340264, 1), (-0.081106, 3), (0.000893, 7), (0.003796, 9)];
                let flattening = 3_f64.sqrt() / 2.0;
                let angle = (flattening * north.sin()).asin();
                let height: f64 = TERMS.iter().map(|&(factor, power)| factor * angle.powi(power)).sum();
                let slope: f64 =
                    TERMS.iter().map(|&(factor, power)| factor * f64::from(power) * angle.powi(power - 1)).sum();
                [east * angle.cos() / (flattening * slope), -height]
            }
        }
    }
}

fn vector([north, east]: Angles) -> Vector {
    [north.cos() * east.cos(), north.cos() * east.sin(), north.sin()]
}

fn angles([x, y, z]: Vector) -> Angles {
    [z.atan2((x * x + y * y).sqrt()), y.atan2(x)]
}

fn dot(p: Vector, q: Vector) -> f64 {
    p[0] * q[0] + p[1] * q[1] + p[2] * q[2]
}

fn within_half_turn(angle: f64) -> f64 {
    angle - TAU * (angle / TAU).round()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn longest_piece(parts: &[Vec<Place>]) -> f64 {
        parts.iter().flat_map(|part| part.windows(2)).map(|pair| distance(pair[0], pair[1])).fold(0.0, f64::max)
    }

    #[test]
    fn a_leg_across_the_date_line_leaves_at_one_edge_and_enters_at_the_other() {
        let mut cities = vec![[-18.0, 178.0], [-14.0, -172.0]];
        cities.extend((-4..=4).map(|step| [30.0, 40.0 * f64::from(step)]));
        let earth = Earth::new(&cities);
        let (parts, places) = (earth.arc(0, 1).unwrap(), earth.places());
        assert_eq!((parts.len(), parts[0][0], *parts[1].last().unwrap()), (2, places[0], places[1]));
        assert!(longest_piece(&parts) < 0.02 && distance(places[0], places[1]) > 0.9);
    }

    #[test]
    fn a_region_on_the_date_line_stays_in_one_piece_with_north_up() {
        let earth = Earth::new(&[[-18.0, 178.0], [-18.0, -172.0], [-8.0, 179.0]]);
        let [west, east, north] = earth.places()[..] else { panic!() };
        assert!(west[0] < east[0] && north[1] < west[1] && earth.rim().is_none());
        assert!(earth.arc(0, 1).is_none_or(|parts| parts.len() == 1));
        assert!((distance(west, east) * earth.unit_km() - 1057.0).abs() < 5.0);
    }

    #[test]
    fn a_place_on_either_kind_of_map_gives_its_degrees_back() {
        let world = (-4..=4).map(|step| [15.0 * f64::from(step), 40.0 * f64::from(step)]).collect();
        for cities in [vec![[-18.0, 178.0], [-25.0, -172.0], [-8.0, 179.0]], vec![[52.5, 13.4]], world] {
            let earth = Earth::new(&cities);
            for (city, place) in cities.iter().zip(earth.places()) {
                assert!(distance(earth.degrees_at(place).unwrap(), *city) < 1e-7, "{city:?}");
            }
            assert_eq!(earth.degrees_at([1e4, 0.5]), None);
        }
    }

    #[test]
    fn an_island_on_the_seam_is_drawn_on_both_sides() {
        let earth = Earth::new(&(-4..=4).map(|step| [0.0, 40.0 * f64::from(step)]).collect::<Vec<_>>());
        let land = earth.land(&vec![vec![[0, 17_900], [0, 200], [100, 0], [0, -200]]]);
        assert!(land.len() == 2 && longest_piece(&land) < 0.01);
    }
}
