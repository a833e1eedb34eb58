//! The route in a file that [`Itinerary`] wrote, so that opening it again gives the same route.

use crate::context::Context;
use crate::error::Result;
use crate::{FileKind, Found, Itinerary, Problem, Trip, tour};
use std::collections::HashMap;

/// Two readings of the same leg or coordinate may differ by this share, since a spreadsheet keeps few digits.
const SAME_LEG: f64 = 1e-6;

/// The order and the ends of a saved route.
pub struct SavedRoute {
    /// The places' own numbers in the order of travel. `None` where the file lists the places in that order.
    ids: Option<Vec<usize>>,
    /// From each place to the next, where the file gives them.
    legs: Vec<f64>,
    is_open: bool,
    /// Whether the file also says where the places are.
    pub has_places: bool,
}

/// Where a table is a saved route: the columns that tell the order and the legs, and say nothing of the places.
pub(crate) fn columns_of_the_route<'a>(headings: impl Iterator<Item = &'a str>) -> Vec<usize> {
    let is_own = |heading: &str| ["stop", "leg_to_next", "from_start"].iter().any(|own| heading.starts_with(own));
    let columns: Vec<usize> = headings.enumerate().filter(|(_, own)| is_own(own)).map(|(column, _)| column).collect();
    if columns.len() == 3 { columns } else { Vec::new() }
}

impl SavedRoute {
    /// A quick look, which nearly all other files fail.
    pub fn may_be_in(text: &str) -> bool {
        let start = crate::text::start_of(text, 200);
        start.contains(r#"creator="Domino""#)
            || start.contains("leg_to_next")
            || (start.starts_with('{') && text.contains(r#""from_start""#))
    }

    /// Whether a TSPLIB tour says that it does not return.
    pub fn is_open_tsplib(bytes: &[u8]) -> bool {
        bytes.split(|&byte| byte == b'\n').take(3).any(|line| line.starts_with(b"COMMENT: Open path"))
    }

    /// Whether it gives its places by their numbers, which another file's places may have too.
    pub fn has_ids(&self) -> bool {
        self.ids.is_some()
    }

    /// `None` for any other file.
    pub fn find(text: &str) -> Option<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let in_order = |is_open| Self { ids: None, legs: Vec::new(), is_open, has_places: true };
        let start = crate::text::start_of(text, 200);
        if start.contains(r#"creator="Domino""#) {
            let mut stops = text.lines().filter(|line| line.starts_with("<rtept"));
            Some(in_order(stops.next() != stops.next_back()))
        } else if start.starts_with('{') {
            let file: serde_json::Value = serde_json::from_str(text).ok()?;
            let features = file["features"].as_array()?;
            let line = &features.first()?["geometry"];
            let parts = line["coordinates"].as_array()?;
            // Each cut at the antimeridian adds two corners.
            let corners = match line["type"] == "MultiLineString" {
                true => (2 + parts.iter().filter_map(|part| part.as_array()).flatten().count())
                    .saturating_sub(2 * parts.len()),
                false => parts.len(),
            };
            Some(in_order(corners < features.len()))
        } else {
            Self::in_csv(text)
        }
    }

    /// A saved CSV is a tour where one is wanted, or where it has no coordinates.
    pub(crate) fn read_as_tour(text: &str, context: &Context) -> Option<Result<Found>> {
        let route = Self::in_csv(text).filter(|route| !route.has_places || context.expect == Some(FileKind::Tour))?;
        let stops = (2..).zip(route.ids?).map(|(line, id)| (line, id as f64));
        Some(tour::tour(stops.collect(), None, "saved route", context))
    }

    fn in_csv(text: &str) -> Option<Self> {
        let separator = text.strip_prefix("stop")?.bytes().next()?;
        let mut reader = csv::ReaderBuilder::new().delimiter(separator).flexible(true).from_reader(text.as_bytes());
        let headings = reader.headers().ok()?.clone();
        let leg_column = headings.iter().position(|heading| heading.starts_with("leg_to_next"))?;
        let mut stops: Vec<(usize, usize, Option<f64>)> = Vec::new();
        for row in reader.records() {
            let row = row.ok()?;
            let leg = row.get(leg_column).and_then(|leg| crate::number::parse(leg, separator != b','));
            stops.push((row.get(0)?.parse().ok()?, row.get(1)?.parse().ok()?, leg));
        }
        stops.sort_by_key(|stop| stop.0);
        (headings.get(1) == Some("id")).then_some(Self {
            ids: Some(stops.iter().map(|stop| stop.1).collect()),
            legs: stops.iter().map_while(|stop| stop.2).collect(),
            is_open: stops.len() > 1 && stops.last()?.2.is_none(),
            has_places: leg_column > 3,
        })
    }

    /// Whether two tours lead through the same coordinates. A user may have changed some in the file.
    pub fn has_same_places(tours: [(&Problem, &[usize]); 2]) -> bool {
        let [one, other] = tours.map(|(problem, tour)| {
            let places = problem.degrees().map(<[_]>::to_vec).or_else(|| problem.positions()).unwrap_or_default();
            tour.iter().filter_map(|&city| places.get(city).copied()).flatten().collect::<Vec<f64>>()
        });
        one.len() == other.len() && one.iter().zip(&other).all(|(a, b)| (a - b).abs() <= SAME_LEG * b.abs())
    }

    /// The route on these places, and whether they give the legs that the file states. `None` if they are others.
    pub fn on(&self, problem: &Problem) -> Option<(Trip, bool)> {
        let mut cities: HashMap<usize, usize> =
            (0..problem.nodes()).map(|city| (problem.numbering().of(city), city)).collect();
        let tour: Vec<usize> = match &self.ids {
            Some(ids) => ids.iter().map(|id| cities.remove(id)).collect::<Option<_>>()?,
            None => (0..problem.nodes()).collect(),
        };
        let visits = Itinerary::new(problem, &tour, !self.is_open).filter(|_| tour.len() == problem.nodes())?.visits();
        let is_same = |(own, stated): (f64, &f64)| (own - stated).abs() <= SAME_LEG * stated.abs();
        let has_same_legs = visits.iter().filter_map(|visit| visit.leg).zip(&self.legs).all(is_same);
        let (start, end) = (tour.first().copied(), tour.last().copied().filter(|_| self.is_open && tour.len() > 1));
        Some((Trip { is_open: self.is_open, start, end, tour, ..Trip::default() }, has_same_legs))
    }
}
