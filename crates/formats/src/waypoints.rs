//! Places from GPX and KML.
//!
//! Both are read from the XML itself, since only coordinates and names matter here: a reader of the whole format
//! refuses a file for a date or a style that it does not know, and cannot name the line.

use crate::cities::{self, City, Source};
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::number::{self, not_a_number};
use crate::problem::check_node_limit;
use crate::xml::{self, Node};
use crate::{Found, Hint};
use domino_model::metric::Metric;

/// More of a name is never shown.
const LONGEST_NAME: usize = 400;
const MOST_RANGES: usize = 20;

fn place(line: usize, latitude: &str, longitude: &str) -> Result<City> {
    let degrees = |text: &str| number::parse(text, false).ok_or_else(|| not_a_number(line, text));
    Ok(City { line, id: None, name: String::new(), coordinates: [degrees(latitude)?, degrees(longitude)?, 0.0] })
}

fn add(cities: &mut Vec<City>, city: City) -> Result<()> {
    cities.push(city);
    check_node_limit(cities.len())
}

fn extend_name(name: &mut String, text: &str) {
    if name.len() < LONGEST_NAME {
        *name += crate::text::start_of(text, LONGEST_NAME);
    }
}

/// The first kind that the file has: places that were set on purpose come before the points along a line.
fn first_kind(format: &str, kinds: Vec<(&str, Vec<City>)>, context: &mut Context) -> Result<Found> {
    let mut kinds = kinds.into_iter().filter(|(_, cities)| !cities.is_empty());
    let (noun, mut cities) =
        kinds.next().ok_or(Error::at(1, format!("this {format} file has no places. Add each stop as a point")))?;
    for (others, list) in kinds {
        context.warn_at(list[0].line, format!("the file's {others} were left out, since it has {noun}"));
    }
    if let [first, .., last] = &cities[..]
        && first.coordinates == last.coordinates
        && first.name == last.name
    {
        context.warn_at(last.line, "this place repeats the first, and was left out");
        cities.pop();
    }
    for city in &mut cities {
        city.name = excerpt(&city.name);
    }
    let problem = cities::problem(cities, Metric::GreatCircle, Source::Table, context)?;
    Ok(Found::problem(&format!("{noun} in {format}"), problem))
}

pub(crate) fn read_gpx(text: &str, context: &mut Context) -> Result<Found> {
    const TAGS: [&str; 3] = ["wpt", "rtept", "trkpt"];
    let mut kinds: [Vec<City>; 3] = Default::default();
    let (mut open, mut is_in_name) = (None, false);
    xml::walk(text, |line, node| {
        match node {
            Node::Open(tag) => {
                is_in_name = tag.is("name");
                if let Some(kind) = TAGS.iter().position(|name| tag.is(name)) {
                    let [latitude, longitude] =
                        [tag.attribute("lat")?, tag.attribute("lon")?].map(Option::unwrap_or_default);
                    add(&mut kinds[kind], place(line, &latitude, &longitude)?)?;
                    open = Some(kind);
                }
            }
            Node::Text(text) => {
                if let Some(city) = open.filter(|_| is_in_name).and_then(|kind| kinds[kind].last_mut()) {
                    extend_name(&mut city.name, text);
                }
            }
            // A place's own name comes before those in its extensions.
            Node::Close(name) => {
                if is_in_name || TAGS.iter().any(|tag| name.eq_ignore_ascii_case(tag.as_bytes())) {
                    open = None;
                }
                is_in_name = false;
            }
        }
        Ok(true)
    })?;
    first_kind("GPX", ["waypoints", "route points", "track points"].into_iter().zip(kinds).collect(), context)
}

#[derive(Default)]
struct Placemark {
    line: usize,
    name: String,
    first_point: usize,
    has_shape: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Within {
    #[default]
    Nothing,
    Name,
    Coordinates,
}

#[derive(Default)]
struct Kml {
    points: Vec<City>,
    along_lines: Vec<City>,
    /// The lines of placemarks that are neither points nor lines.
    areas: Vec<usize>,
    /// Whether the open shape is a point or a line.
    is_point: Option<bool>,
    placemark: Option<Placemark>,
    within: Within,
    coordinates: String,
}

pub(crate) fn read_kml(text: &str, context: &mut Context) -> Result<Found> {
    let mut kml = Kml::default();
    xml::walk(text, |line, node| kml.visit(line, node, context).map(|()| true))?;
    if !kml.areas.is_empty() {
        kml.areas.dedup();
        context
            .warn(format!("placemarks that are not points were left out: {}", context.places(&kml.areas, MOST_RANGES)));
    }
    first_kind("KML", vec![("points", kml.points), ("corners of lines", kml.along_lines)], context)
}

impl Kml {
    fn visit(&mut self, line: usize, node: Node, context: &Context) -> Result<()> {
        match (node, &mut self.placemark) {
            (Node::Open(tag), _) if tag.is("Placemark") => {
                self.placemark = Some(Placemark { line, first_point: self.points.len(), ..Placemark::default() });
            }
            (Node::Open(tag), Some(placemark)) => {
                if tag.is("Point") || tag.is("LineString") {
                    self.is_point = Some(tag.is("Point"));
                } else if ["Polygon", "LinearRing", "Track", "Model"].iter().any(|shape| tag.is(shape)) {
                    self.is_point = None;
                    placemark.has_shape = true;
                    self.areas.extend(Some(placemark.line).filter(|line| self.areas.last() != Some(line)));
                }
                self.within = if tag.is("name") && placemark.name.is_empty() {
                    Within::Name
                } else if tag.is("coordinates") {
                    Within::Coordinates
                } else {
                    Within::Nothing
                };
            }
            (Node::Text(text), Some(placemark)) if self.within == Within::Name => {
                extend_name(&mut placemark.name, text);
            }
            (Node::Text(text), Some(_)) if self.within == Within::Coordinates => self.coordinates += text,
            (Node::Close(name), Some(_)) if name.eq_ignore_ascii_case(b"Placemark") => self.close_placemark(context)?,
            (Node::Close(_), Some(placemark)) => {
                self.within = Within::Nothing;
                let coordinates = std::mem::take(&mut self.coordinates).replace(", ", ",");
                let Some(is_point) = self.is_point else { return Ok(()) };
                for corner in coordinates.split_whitespace() {
                    let mut parts = corner.split(',');
                    let [longitude, latitude] = [parts.next(), parts.next()].map(Option::unwrap_or_default);
                    add(
                        if is_point { &mut self.points } else { &mut self.along_lines },
                        place(line, latitude, longitude)?,
                    )?;
                    placemark.has_shape = true;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close_placemark(&mut self, context: &Context) -> Result<()> {
        let Some(Placemark { line, name, first_point, has_shape }) = self.placemark.take() else { return Ok(()) };
        if !has_shape && !context.skips_incomplete_rows {
            let cause = format!(
                "the placemark \"{}\" has no coordinates, and addresses are not looked up. Pin it on the map",
                excerpt(&name)
            );
            return Err(Error::at(line, cause).with_choices([Hint::SkipIncompleteRows]));
        }
        self.areas.extend((!has_shape).then_some(line));
        for city in &mut self.points[first_point..] {
            city.name = excerpt(&name);
        }
        Ok(())
    }
}
