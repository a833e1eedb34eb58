//! A tour as a picture of its own.

use crate::{Figure, Frame, Ink, Mark, Picture, Theme, View};
use domino_formats::Itinerary;
use domino_separator::Cut;

const SIZE: [f64; 2] = [1000.0, 750.0];

/// A whole SVG file. Cities without coordinates stand on a circle, in the order of the tour.
pub fn route_picture(itinerary: &Itinerary, caption: &str, theme: &Theme) -> Option<String> {
    let cities: Vec<usize> = itinerary.visits().iter().map(|visit| visit.city).collect();
    let mut figure = Figure::of_cities(itinerary.problem())?;
    if itinerary.problem().positions().is_none() {
        figure.put_on_circle(&cities);
    }
    let frame = Frame { view: View::around(figure.places.iter().copied(), SIZE), size: SIZE };
    let marks = &[Mark::Route(cities, Ink::Accent)];
    let picture =
        Picture { figure: &figure, cut: &Cut::default(), terms: &[], lit: &[], marks, land: &[], theme, frame };
    Some(picture.document(caption))
}
