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
use crate::{Found, Hint, Question};
use domino_model::metric::Metric;

/// More of a name is never shown.
const LONGEST_NAME: usize = 400;
const MOST_RANGES: usize = 20;

fn place(line: usize, latitude: &str, longitude: &str) -> Result<City> {
    let degrees = |text: &str| number::parse(text, false).ok_or_else(|| not_a_number(line, text));
    Ok(City { line, id: None, name: String::new(), coordinates: [degrees(latitude)?, degrees(longitude)?, 0.0] })
}

/// The places of one kind.
#[derive(Default)]
struct Places {
    cities: Vec<City>,
    /// Where each route, track or line begins.
    starts: Vec<usize>,
}

impl Places {
    fn add(&mut self, city: City) -> Result<()> {
        self.cities.push(city);
        check_node_limit(self.cities.len())
    }

    fn begin_line(&mut self) {
        self.starts.extend(Some(self.cities.len()).filter(|start| self.starts.last() != Some(start)));
    }

    /// Those of the line that the user has chosen, or all.
    fn of_one_line(mut self, context: &mut Context) -> Vec<City> {
        self.begin_line();
        let lines = self.starts.len() - 1;
        let names = ["all lines".into()].into_iter().chain((1..=lines).map(|number| format!("line {number}")));
        match (lines > 1).then(|| context.part_among(Question::GROUP, names.collect(), 0)) {
            Some(None) => context.observed.groups = Some(format!("the places lie on {lines} separate lines")),
            Some(Some(number @ 1..)) => {
                return self.cities.drain(self.starts[number - 1]..self.starts[number]).collect();
            }
            _ => {}
        }
        self.cities
    }
}

fn extend_name(name: &mut String, text: &str) {
    if name.len() < LONGEST_NAME {
        *name += crate::text::start_of(text, LONGEST_NAME);
    }
}

/// The first kind with enough places for a tour: those that were set on purpose come before the points along a line.
fn first_kind(format: &str, mut kinds: Vec<(&str, Places)>, context: &mut Context) -> Result<Found> {
    kinds.retain(|(_, places)| !places.cities.is_empty());
    if kinds.is_empty() {
        return Err(Error::at(1, format!("this {format} file has no places. Add each stop as a point")));
    }
    let usual = kinds.iter().position(|(_, places)| places.cities.len() >= 3).unwrap_or(0);
    let nouns = kinds.iter().map(|(noun, _)| noun.to_string()).collect();
    let chosen = if kinds.len() > 1 { context.part_among(Question::TABLE, nouns, usual) } else { Some(0) };
    let (noun, places) = kinds.remove(chosen.unwrap_or(usual));
    if chosen.is_none() {
        let others: Vec<&str> = kinds.iter().map(|(noun, _)| *noun).collect();
        context
            .doubt(Question::TABLE, format!("the file's {} were left out, since it has {noun}", others.join(" and ")));
    }
    let mut cities = places.of_one_line(context);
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
    let mut kinds: [Places; 3] = Default::default();
    let (mut open, mut is_in_name) = (None, false);
    xml::walk(text, |line, node| {
        match node {
            Node::Open(tag) => {
                is_in_name = tag.is("name");
                if let Some(kind) = TAGS.iter().position(|name| tag.is(name)) {
                    let [latitude, longitude] =
                        [tag.attribute("lat")?, tag.attribute("lon")?].map(Option::unwrap_or_default);
                    kinds[kind].add(place(line, &latitude, &longitude)?)?;
                    open = Some(kind);
                } else if let Some(kind) = ["rte", "trk"].iter().position(|name| tag.is(name)) {
                    kinds[kind + 1].begin_line();
                }
            }
            Node::Text(text) => {
                if let Some(city) = open.filter(|_| is_in_name).and_then(|kind| kinds[kind].cities.last_mut()) {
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
    /// One position, with spaces where the others have commas.
    TrackPoint,
}

#[derive(Default)]
struct Kml {
    points: Places,
    along_lines: Places,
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
                self.placemark =
                    Some(Placemark { line, first_point: self.points.cities.len(), ..Placemark::default() });
                self.along_lines.begin_line();
            }
            (Node::Open(tag), Some(placemark)) => {
                if tag.is("Point") || tag.is("LineString") || tag.is("Track") {
                    self.is_point = Some(tag.is("Point"));
                } else if ["Polygon", "LinearRing", "Model"].iter().any(|shape| tag.is(shape)) {
                    self.is_point = None;
                    placemark.has_shape = true;
                    self.areas.extend(Some(placemark.line).filter(|line| self.areas.last() != Some(line)));
                }
                self.within = if tag.is("name") && placemark.name.is_empty() {
                    Within::Name
                } else if tag.is("coordinates") {
                    Within::Coordinates
                } else if tag.is("coord") {
                    Within::TrackPoint
                } else {
                    Within::Nothing
                };
            }
            (Node::Text(text), Some(placemark)) if self.within == Within::Name => {
                extend_name(&mut placemark.name, text);
            }
            (Node::Text(text), Some(_)) if self.within != Within::Nothing => self.coordinates += text,
            (Node::Close(name), Some(_)) if name.eq_ignore_ascii_case(b"Placemark") => self.close_placemark(context)?,
            (Node::Close(_), Some(placemark)) => {
                let written = std::mem::take(&mut self.coordinates);
                let coordinates = match std::mem::take(&mut self.within) {
                    Within::TrackPoint => written.split_whitespace().collect::<Vec<_>>().join(","),
                    _ => written.replace(", ", ","),
                };
                let Some(is_point) = self.is_point else { return Ok(()) };
                for corner in coordinates.split_whitespace() {
                    let mut parts = corner.split(',');
                    let [longitude, latitude] = [parts.next(), parts.next()].map(Option::unwrap_or_default);
                    let places = if is_point { &mut self.points } else { &mut self.along_lines };
                    places.add(place(line, latitude, longitude)?)?;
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
        for city in &mut self.points.cities[first_point..] {
            city.name = excerpt(&name);
        }
        Ok(())
    }
}
