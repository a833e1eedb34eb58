//! GeoJSON, as a JSON list of places.

use super::Converted;
use crate::error::{Error, Result, excerpt};
use crate::observed::GROUP_WORDS;
use crate::{Context, Layout, limits};
use geojson::{Feature, GeoJson, Geometry, GeometryValue, Position};
use serde_json::{Value, json};

/// The library holds the whole file as a tree, at some hundred bytes for each value.
const MOST_VALUES: usize = 3_000_000;
const KEYS_OF_NAMES: [&str; 6] = ["name", "title", "label", "city", "place", "id"];

#[derive(Clone, Default)]
struct Place {
    name: String,
    /// The key and the value of a property such as a vehicle.
    group: Option<(String, String)>,
    /// `None` if its feature has no geometry.
    position: Option<Position>,
}

/// What the two numbers of a position are.
#[derive(Clone, Copy, PartialEq)]
enum System {
    Degrees,
    /// The old French datum, which counts grads from Paris.
    GradsFromParis,
    WebMercator,
    Projected,
}

impl System {
    /// Files from before 2016 may name their system. There are hundreds of datums, but no map in metres is so small
    /// that it could pass for one.
    fn of(crs: Option<&Value>, positions: &[Place]) -> Self {
        let properties = crs.map(|crs| &crs["properties"]);
        let Some(name) = properties.and_then(|own| own.get("name").or(own.get("code"))) else { return Self::Degrees };
        let name = name.as_str().map_or_else(|| name.to_string(), String::from);
        let is_in_degrees = |position: &Position| matches!(position.as_slice(), [east, north, ..] if east.abs() <= 360.0 && north.abs() <= 90.0);
        match name.rsplit([':', '/']).next().unwrap_or_default() {
            "3857" | "3785" | "900913" | "102100" | "102113" => Self::WebMercator,
            "4807" => Self::GradsFromParis,
            "CRS84" | "4326" | "4258" | "4269" => Self::Degrees,
            _ if positions.iter().filter_map(|place| place.position.as_ref()).all(is_in_degrees) => Self::Degrees,
            _ => Self::Projected,
        }
    }

    fn decode(self, [east, north]: [f64; 2]) -> [f64; 2] {
        const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
        const PARIS: f64 = 2.337_229_17;
        match self {
            Self::Degrees | Self::Projected => [east, north],
            Self::GradsFromParis => [0.9 * east + PARIS, 0.9 * north],
            Self::WebMercator => {
                [east / EQUATORIAL_RADIUS, libm::atan(libm::sinh(north / EQUATORIAL_RADIUS))].map(f64::to_degrees)
            }
        }
    }
}

#[derive(Default)]
struct Places {
    points: Vec<Place>,
    corners: Vec<Position>,
    lines: usize,
    areas: usize,
}

pub(super) fn convert(text: &str, context: &Context) -> Result<Converted> {
    if text.bytes().filter(|byte| b",[{".contains(byte)).count() > MOST_VALUES {
        return Err(Error::new(format!(
            "the GeoJSON has more values than the limit of {MOST_VALUES}. Save the places as CSV"
        )));
    }
    // Tidying would make a number of the name "007", so it is the second try.
    let tidied = crate::json::tidy(text)?;
    let file: GeoJson = serde_json::from_str(text).or_else(|_| serde_json::from_str(&tidied)).map_err(|error| {
        Error::at(
            error.line().max(1),
            format!("the GeoJSON is cut off or not as expected: {}", excerpt(&error.to_string())),
        )
    })?;
    let mut places = Places::default();
    let members = match &file {
        GeoJson::Geometry(geometry) => {
            places.add(&Place::default(), geometry);
            &geometry.foreign_members
        }
        GeoJson::Feature(feature) => {
            places.add_feature(feature);
            &feature.foreign_members
        }
        GeoJson::FeatureCollection(collection) => {
            for feature in &collection.features {
                places.add_feature(feature);
            }
            &collection.foreign_members
        }
    };
    places.into_list(members.as_ref().and_then(|members| members.get("crs")), context.layout == Some(Layout::Xy))
}

impl Places {
    fn add_feature(&mut self, feature: &Feature) {
        let labels = || feature.properties_iter().filter(|(_, value)| value.is_string() || value.is_number());
        let named = |wanted: &&str| labels().find(|(key, _)| key.eq_ignore_ascii_case(wanted));
        let any_name = || labels().find(|(key, _)| key.to_lowercase().contains("name"));
        let name = KEYS_OF_NAMES.iter().find_map(named).or_else(any_name).map(|(_, name)| name);
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), excerpt);
        let is_group =
            |key: &str| key.to_lowercase().split('_').any(|word| GROUP_WORDS.split(' ').any(|own| own == word));
        let group = labels().find(|(key, _)| is_group(key)).map(|(key, value)| (excerpt(key), text(value)));
        let place = Place { name: name.map(text).unwrap_or_default(), group, position: None };
        match &feature.geometry {
            Some(geometry) => self.add(&place, geometry),
            None => self.points.push(place),
        }
    }

    fn add(&mut self, place: &Place, geometry: &Geometry) {
        let at = |position: &Position| Place { position: Some(position.clone()), ..place.clone() };
        match &geometry.value {
            GeometryValue::Point { coordinates } => self.points.push(at(coordinates)),
            GeometryValue::MultiPoint { coordinates } => self.points.extend(coordinates.iter().map(at)),
            GeometryValue::LineString { coordinates } => {
                self.lines += 1;
                self.corners = coordinates.clone();
            }
            GeometryValue::GeometryCollection { geometries } => {
                for geometry in geometries {
                    self.add(place, geometry);
                }
            }
            _ => self.areas += 1,
        }
    }

    fn into_list(mut self, crs: Option<&Value>, is_plane: bool) -> Result<Converted> {
        let mut origin = "points in GeoJSON";
        if self.points.is_empty() && self.lines == 1 {
            if self.corners.len() > 1 && self.corners.first() == self.corners.last() {
                self.corners.pop();
            }
            self.points =
                self.corners.into_iter().map(|corner| Place { position: Some(corner), ..Place::default() }).collect();
            self.lines = 0;
            origin = "corners of a line in GeoJSON";
        }
        if self.points.is_empty() {
            return Err(Error::at(1, "the GeoJSON has no points. Give each stop as a Point"));
        }
        crate::problem::check_node_limit(self.points.len())?;
        let system = if is_plane { System::Projected } else { System::of(crs, &self.points) };
        let [east, north] = if system == System::Projected { ["x", "y"] } else { ["lon", "lat"] };
        let entry = |Place { name, group, position }: &Place| {
            let position =
                position.as_ref().and_then(|own| own.as_slice().first_chunk().map(|&pair| system.decode(pair)));
            let mut entry = json!({"name": name, east: position.map(|own| own[0]), north: position.map(|own| own[1])});
            if let Some((key, value)) = group {
                entry[key] = json!(value);
            }
            entry
        };
        let entries: Vec<String> = self.points.iter().map(|point| Value::to_string(&entry(point))).collect();
        let text = format!("[{}]", entries.join(","));
        if text.len() > limits::BYTES {
            return Err(Error::new("the GeoJSON has too many points. Save the places as CSV"));
        }
        let others = self.lines + self.areas;
        let warnings = (others > 0).then(|| format!("the file's lines and areas ({others}) were left out"));
        let remark = match system {
            System::WebMercator => ", from Web Mercator",
            System::Projected => ", measured on their projected map",
            _ => "",
        };
        Ok(Converted { text, origin: format!("{origin}{remark}"), warnings: warnings.into_iter().collect() })
    }
}
