//! GeoJSON, as a JSON list of places.

use super::Converted;
use crate::error::{Error, Result, excerpt};
use crate::limits;
use geojson::{Feature, GeoJson, Geometry, GeometryValue, Position};
use serde_json::{Value, json};

/// The library holds the whole file as a tree, at some hundred bytes for each value.
const MOST_VALUES: usize = 3_000_000;
const KEYS_OF_NAMES: [&str; 6] = ["name", "title", "label", "city", "place", "id"];

#[derive(Default)]
struct Places {
    /// Each point's name, and its position unless its feature has no geometry.
    points: Vec<(String, Option<Position>)>,
    corners: Vec<Position>,
    lines: usize,
    areas: usize,
}

pub(super) fn convert(text: &str) -> Result<Converted> {
    if text.bytes().filter(|byte| b",[{".contains(byte)).count() > MOST_VALUES {
        return Err(Error::new(format!(
            "the GeoJSON has more values than the limit of {MOST_VALUES}. Save the places as CSV"
        )));
    }
    let file: GeoJson = serde_json::from_str(&crate::json::tidy(text)?).map_err(|error| {
        Error::at(
            error.line().max(1),
            format!("the GeoJSON is cut off or not as expected: {}", excerpt(&error.to_string())),
        )
    })?;
    let mut places = Places::default();
    let members = match &file {
        GeoJson::Geometry(geometry) => {
            places.add("", geometry);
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
    // Files from before 2016 may name a projection.
    let system = members.as_ref().and_then(|members| members.get("crs")?.pointer("/properties/name")?.as_str());
    let is_projected =
        system.is_some_and(|name| !["CRS84", "4326", "4258", "4269"].iter().any(|degrees| name.ends_with(degrees)));
    places.into_list(is_projected)
}

impl Places {
    fn add_feature(&mut self, feature: &Feature) {
        let labels = || feature.properties_iter().filter(|(_, value)| value.is_string() || value.is_number());
        let named = |wanted: &&str| labels().find(|(key, _)| key.eq_ignore_ascii_case(wanted));
        let any_name = || labels().find(|(key, _)| key.to_lowercase().contains("name"));
        let name = KEYS_OF_NAMES.iter().find_map(named).or_else(any_name).map(|(_, name)| name);
        let name = name.map(|name| name.as_str().map_or_else(|| name.to_string(), excerpt)).unwrap_or_default();
        match &feature.geometry {
            Some(geometry) => self.add(&name, geometry),
            None => self.points.push((name, None)),
        }
    }

    fn add(&mut self, name: &str, geometry: &Geometry) {
        match &geometry.value {
            GeometryValue::Point { coordinates } => self.points.push((name.into(), Some(coordinates.clone()))),
            GeometryValue::MultiPoint { coordinates } => {
                self.points.extend(coordinates.iter().map(|position| (name.into(), Some(position.clone()))));
            }
            GeometryValue::LineString { coordinates } => {
                self.lines += 1;
                self.corners = coordinates.clone();
            }
            GeometryValue::GeometryCollection { geometries } => {
                for geometry in geometries {
                    self.add(name, geometry);
                }
            }
            _ => self.areas += 1,
        }
    }

    fn into_list(mut self, is_projected: bool) -> Result<Converted> {
        let mut origin = "points in GeoJSON";
        if self.points.is_empty() && self.lines == 1 {
            if self.corners.len() > 1 && self.corners.first() == self.corners.last() {
                self.corners.pop();
            }
            self.points = self.corners.into_iter().map(|corner| (String::new(), Some(corner))).collect();
            self.lines = 0;
            origin = "corners of a line in GeoJSON";
        }
        if self.points.is_empty() {
            return Err(Error::at(1, "the GeoJSON has no points. Give each stop as a Point"));
        }
        crate::problem::check_node_limit(self.points.len())?;
        let [east, north] = if is_projected { ["x", "y"] } else { ["lon", "lat"] };
        let entry = |(name, position): &(String, Option<Position>)| {
            let axis = |axis: usize| position.as_ref().and_then(|position| position.as_slice().get(axis).copied());
            json!({"name": name, east: axis(0), north: axis(1)})
        };
        let entries: Vec<String> = self.points.iter().map(|point| Value::to_string(&entry(point))).collect();
        let text = format!("[{}]", entries.join(","));
        if text.len() > limits::BYTES {
            return Err(Error::new("the GeoJSON has too many points. Save the places as CSV"));
        }
        let others = self.lines + self.areas;
        let warnings = (others > 0).then(|| format!("the file's lines and areas ({others}) were left out"));
        Ok(Converted { text, origin: origin.into(), warnings: warnings.into_iter().collect() })
    }
}
