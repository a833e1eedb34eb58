//! Distance rules. Trigonometry comes from `libm`, so that every platform rounds alike.

use libm::{acos, asin, atan2, cos, hypot, sin};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

const TSPLIB_EARTH_KM: f64 = 6378.388;
const MEAN_EARTH_KM: f64 = 6371.0;
/// The squares of shorter lengths lose digits, or vanish.
const TINY: f64 = 1e-150;

/// How a distance follows from two cities' coordinates. A missing third coordinate is zero.
///
/// Links hold it by its place in this list, so a new rule goes to the end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Metric {
    Rounded,
    Ceiling,
    Floor,
    Att,
    Manhattan,
    Maximum,
    Geo,
    Geom,
    /// The speeds of a diffractometer's three motors.
    Xray([f64; 3]),
    Unrounded,
    GreatCircle,
    UnroundedManhattan,
    UnroundedMaximum,
}

impl Metric {
    /// The rule and the number of coordinates for a TSPLIB `EDGE_WEIGHT_TYPE`.
    pub fn from_tsplib(name: &str) -> Option<(Self, usize)> {
        Some(match name {
            "EUC_2D" => (Self::Rounded, 2),
            "EUC_3D" => (Self::Rounded, 3),
            "CEIL_2D" => (Self::Ceiling, 2),
            "CEIL_3D" => (Self::Ceiling, 3),
            "FLOOR_2D" => (Self::Floor, 2),
            "FLOOR_3D" => (Self::Floor, 3),
            "EXACT_2D" => (Self::Unrounded, 2),
            "EXACT_3D" => (Self::Unrounded, 3),
            "MAN_2D" => (Self::Manhattan, 2),
            "MAN_3D" => (Self::Manhattan, 3),
            "MAX_2D" => (Self::Maximum, 2),
            "MAX_3D" => (Self::Maximum, 3),
            "ATT" => (Self::Att, 2),
            "GEO" => (Self::Geo, 2),
            "GEOM" => (Self::Geom, 2),
            "XRAY1" => (Self::Xray([1.0; 3]), 3),
            "XRAY2" => (Self::Xray([1.25, 1.5, 1.15]), 3),
            _ => return None,
        })
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Rounded => "Euclidean distances rounded to the nearest whole number",
            Self::Ceiling => "Euclidean distances rounded up",
            Self::Floor => "Euclidean distances rounded down",
            Self::Att => "pseudo-Euclidean distances (ATT)",
            Self::Manhattan => "rounded Manhattan distances",
            Self::Maximum => "rounded maximum-norm distances",
            Self::Geo => "whole kilometres on Earth, from degrees and minutes (GEO)",
            Self::Geom => "whole metres on Earth, from decimal degrees (GEOM)",
            Self::Xray(_) => "crystallography distances (XRAY)",
            Self::Unrounded => "Euclidean distances, not rounded",
            Self::GreatCircle => "great-circle kilometres from latitude and longitude, not rounded",
            Self::UnroundedManhattan => "Manhattan distances, not rounded",
            Self::UnroundedMaximum => "Chebyshev distances, not rounded",
        }
    }

    pub fn is_geographic(self) -> bool {
        matches!(self, Self::Geo | Self::Geom | Self::GreatCircle)
    }

    pub fn is_integral(self) -> bool {
        !matches!(self, Self::Unrounded | Self::GreatCircle | Self::UnroundedManhattan | Self::UnroundedMaximum)
    }

    /// Whether all distances between these places are whole.
    pub fn is_integral_on(self, places: &[[f64; 3]]) -> bool {
        let keeps_whole = matches!(self, Self::UnroundedManhattan | Self::UnroundedMaximum);
        self.is_integral() || (keeps_whole && places.as_flattened().iter().all(|c| *c == c.trunc()))
    }

    pub fn unit(self) -> Option<&'static str> {
        match self {
            Self::Geo | Self::GreatCircle => Some("km"),
            Self::Geom => Some("m"),
            _ => None,
        }
    }

    /// The latitude and longitude of a city's coordinates in the file.
    pub fn decimal_degrees(self, [north, east, _]: [f64; 3]) -> Option<[f64; 2]> {
        match self {
            Self::Geo => Some([north, east].map(from_minutes)),
            Self::Geom | Self::GreatCircle => Some([north, east]),
            _ => None,
        }
    }

    /// Turns degrees into radians, once for each city.
    pub fn prepare(self, coordinates: [f64; 3]) -> [f64; 3] {
        self.prepare_decimal(if self == Self::Geo { coordinates.map(from_minutes) } else { coordinates })
    }

    /// Likewise, where any degrees are decimal.
    pub fn prepare_decimal(self, coordinates: [f64; 3]) -> [f64; 3] {
        // TSPLIB defines GEO with this shortened π, and its optima depend on it.
        #[allow(clippy::approx_constant)]
        const TSPLIB_PI: f64 = 3.141592;
        match self {
            Self::Geo => coordinates.map(|c| TSPLIB_PI * c / 180.0),
            Self::Geom | Self::GreatCircle => coordinates.map(|c| PI * c / 180.0),
            _ => coordinates,
        }
    }

    #[inline]
    pub fn distance(self, p: &[f64; 3], q: &[f64; 3]) -> f64 {
        let (dx, dy, dz) = ((p[0] - q[0]).abs(), (p[1] - q[1]).abs(), (p[2] - q[2]).abs());
        let square = dx * dx + dy * dy + dz * dz;
        // Truncating is rounding down here, and much faster than `floor` without SSE4.
        let nearest = |length: f64| (length + 0.5) as i64 as f64;
        let ceiling = |length: f64| (length as i64 + i64::from(length > length as i64 as f64)) as f64;
        match self {
            Self::Rounded => nearest(square.sqrt()),
            Self::Ceiling => ceiling(square.sqrt()),
            Self::Floor => square.sqrt() as i64 as f64,
            Self::Att => ceiling((square / 10.0).sqrt()),
            Self::Manhattan => nearest(dx + dy + dz),
            Self::Maximum => nearest(dx.max(dy).max(dz)),
            Self::Xray([sx, sy, sz]) => nearest(100.0 * (dx.min((dx - 360.0).abs()) / sx).max(dy / sy).max(dz / sz)),
            Self::Unrounded if square < TINY * TINY => hypot(hypot(dx, dy), dz),
            Self::Unrounded => square.sqrt(),
            Self::UnroundedManhattan => dx + dy + dz,
            Self::UnroundedMaximum => dx.max(dy).max(dz),
            Self::Geo => {
                let (east, north, sum) = (cos(dy), cos(dx), cos(p[0] + q[0]));
                let cosine = 0.5 * ((1.0 + east) * north - (1.0 - east) * sum);
                (TSPLIB_EARTH_KM * acos(cosine.clamp(-1.0, 1.0)) + 1.0).floor()
            }
            Self::Geom => {
                let across = cos(q[0]) * sin(dy);
                let along = cos(p[0]) * sin(q[0]) - sin(p[0]) * cos(q[0]) * cos(dy);
                let cosine = sin(p[0]) * sin(q[0]) + cos(p[0]) * cos(q[0]) * cos(dy);
                (1000.0 * TSPLIB_EARTH_KM * atan2((across * across + along * along).sqrt(), cosine) + 1.0).floor()
            }
            Self::GreatCircle => {
                let haversine = |angle: f64| sin(angle / 2.0) * sin(angle / 2.0);
                let chord = haversine(dx) + cos(p[0]) * cos(q[0]) * haversine(dy);
                if chord < TINY * TINY {
                    return MEAN_EARTH_KM * hypot(dx, (cos(p[0]) * cos(q[0])).abs().sqrt() * dy);
                }
                2.0 * MEAN_EARTH_KM * asin(chord.clamp(0.0, 1.0).sqrt())
            }
        }
    }

    /// A place in space such that, but for rounding to whole numbers, no distance is shorter than the straight line.
    pub fn embed(self, p: [f64; 3]) -> [f64; 3] {
        let on_sphere = |radius: f64| [cos(p[0]) * cos(p[1]), cos(p[0]) * sin(p[1]), sin(p[0])].map(|c| radius * c);
        match self {
            Self::Rounded
            | Self::Ceiling
            | Self::Floor
            | Self::Manhattan
            | Self::Unrounded
            | Self::UnroundedManhattan => p,
            Self::Att => p.map(|c| c / 10_f64.sqrt()),
            Self::Maximum | Self::UnroundedMaximum => p.map(|c| c / 3_f64.sqrt()),
            Self::Xray([_, sy, sz]) => [0.0, p[1] / sy, p[2] / sz].map(|c| 100.0 * c / 2_f64.sqrt()),
            Self::Geo | Self::Geom | Self::GreatCircle => on_sphere(self.radius()),
        }
    }

    /// How far a distance between two of these prepared places can fall short of the line between their embeddings.
    ///
    /// Both are computed from the same numbers, but round differently, by a few units in the last place of the largest.
    /// On Earth the largest can be an angle: the difference of two huge longitudes is off by a sizeable arc.
    pub fn slack(self, places: &[[f64; 3]]) -> f64 {
        /// Thousands of times the rounding of one operation.
        const RELATIVE_ERROR: f64 = 1e-12;
        let size = |place: [f64; 3]| place.into_iter().fold(0.0, |largest, c| c.abs().max(largest));
        let scale = |&place: &[f64; 3]| size(self.embed(place)).max(self.radius() * size(place));
        let rounding = if self.is_integral() { 1.0 } else { TINY };
        rounding + RELATIVE_ERROR * places.iter().map(scale).fold(0.0, f64::max)
    }

    /// Of the Earth, or zero.
    fn radius(self) -> f64 {
        match self {
            Self::Geo => TSPLIB_EARTH_KM,
            Self::Geom => 1000.0 * TSPLIB_EARTH_KM,
            Self::GreatCircle => MEAN_EARTH_KM,
            _ => 0.0,
        }
    }
}

/// From degrees with minutes after the point.
fn from_minutes(angle: f64) -> f64 {
    angle.trunc() + 5.0 * (angle - angle.trunc()) / 3.0
}
