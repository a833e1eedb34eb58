//! A tour as a picture of its own.

use crate::{FILE_SIZE, Figure, Frame, Ink, Mark, Picture, Theme, View};
use domino_formats::Itinerary;
use domino_separator::Cut;

/// A file of the usual size has room to number so many stops. It grows for more of them, up to a limit.
const STOPS_IN_A_FILE: f64 = 150.0;
const MOST_NUMBERED_STOPS: usize = 500;

/// For a file that shows all places, with room for their numbers where they have names.
pub fn route_frame(figure: &Figure) -> Frame {
    let stops = if figure.names.len() <= MOST_NUMBERED_STOPS { figure.names.len() } else { 0 };
    let size = FILE_SIZE.map(|side| (side * (stops as f64 / STOPS_IN_A_FILE).sqrt().max(1.0)).round());
    Frame { view: View::around(figure.places.iter().copied(), size), size }
}

/// A whole SVG file. Cities without coordinates stand on a circle, in the order of the tour.
pub fn route_picture(itinerary: &Itinerary, caption: &str, theme: &Theme) -> Option<String> {
    let cities: Vec<usize> = itinerary.visits().iter().map(|visit| visit.city).collect();
    let mut figure = Figure::of_cities(itinerary.problem())?;
    if itinerary.problem().positions().is_none() {
        figure.put_on_circle(&cities);
    }
    let stops = cities.iter().copied().take(figure.places.len()).collect();
    let (marks, frame) = (&[Mark::Route(cities, Ink::Accent), Mark::Stops(stops)], route_frame(&figure));
    let picture =
        Picture { figure: &figure, cut: &Cut::default(), terms: &[], lit: &[], marks, land: &[], theme, frame };
    Some(picture.document(caption))
}
