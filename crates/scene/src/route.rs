//! A tour as a picture of its own.

use crate::figure::into_unit_square;
use crate::svg::{Path, escape, label};
use crate::{Frame, Place, Theme, View, distance};
use domino_formats::Itinerary;

const SIZE: [f64; 2] = [1000.0, 750.0];
const CAPTION_HEIGHT: f64 = 40.0;
const MOST_LABELS: usize = 150;
const LABEL_SIZE: f64 = 13.0;
/// The width of an average letter, as a share of its height.
const LETTER_WIDTH: f64 = 0.56;

/// A whole SVG file. Cities without coordinates stand on a circle, in the order of the tour.
pub fn route_picture(itinerary: &Itinerary, caption: &str, theme: &Theme) -> String {
    let cities: Vec<usize> = itinerary.visits().iter().map(|visit| visit.city).collect();
    let count = itinerary.problem().nodes();
    let places = into_unit_square(match itinerary.problem().positions() {
        Some(positions) => cities.iter().map(|&city| [positions[city][0], -positions[city][1]]).collect(),
        None => (0..cities.len()).map(|stop| on_circle(stop as f64 / count as f64)).collect(),
    });
    let frame = Frame { view: View::around(places.iter().copied(), SIZE), size: SIZE };
    let at: Vec<Place> = places.iter().map(|&place| frame.to_screen(place)).collect();
    let spacing = (SIZE[0] * SIZE[1] / count as f64).sqrt();
    let (line_width, dot_width) = ((spacing / 14.0).clamp(0.4, 2.5), (spacing / 7.0).clamp(0.5, 8.0));

    let mut out = String::new();
    let [mut line, mut dots, mut start] = [(); 3].map(|()| Path::new(SIZE, 0.0));
    line.add(&at);
    line.stroke(&mut out, theme.accent, line_width, "");
    for &place in &at {
        dots.add(&[place]);
    }
    dots.stroke(&mut out, theme.ink, dot_width, "");
    start.add(&at[..1]);
    start.stroke(&mut out, theme.f_edges, dot_width + 8.0, "");
    start.stroke(&mut out, theme.paper, dot_width + 1.0, "");
    if count <= MOST_LABELS {
        let names = cities.iter().take(count).map(|&city| itinerary.label(city));
        write_names(&mut out, names, &at, theme);
    }

    let (caption, Theme { paper, ink, .. }) = (escape(caption), theme);
    let (width, height, baseline) = (SIZE[0], SIZE[1] + CAPTION_HEIGHT, SIZE[1] + CAPTION_HEIGHT / 2.0);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         role=\"img\" font-family=\"system-ui, Helvetica, Arial, sans-serif\"><title>{caption}</title>\
         <rect width=\"100%\" height=\"100%\" fill=\"{paper}\"/>\
         <g fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\" text-anchor=\"middle\">{out}</g>\
         <text x=\"16\" y=\"{baseline}\" font-size=\"16\" fill=\"{ink}\">{caption} The ring marks the start.</text></svg>\n"
    )
}

fn on_circle(turns: f64) -> Place {
    let angle = std::f64::consts::TAU * turns;
    [angle.sin(), -angle.cos()]
}

/// Above its city or else below it. A name that would cover another name or a city either way is left out.
fn write_names(out: &mut String, names: impl Iterator<Item = String>, at: &[Place], theme: &Theme) {
    let mut taken: Vec<(Place, f64)> = Vec::new();
    for (name, &[x, y]) in names.zip(at) {
        let half_width = LETTER_WIDTH * LABEL_SIZE * name.chars().count() as f64 / 2.0;
        let is_free = |&[x, y]: &Place| {
            let covers_name = |&([other_x, other_y], other): &(Place, f64)| {
                (x - other_x).abs() < half_width + other && (y - other_y).abs() < LABEL_SIZE
            };
            !taken.iter().any(covers_name) && at.iter().all(|&city| distance(city, [x, y]) > LABEL_SIZE / 2.0)
        };
        let x = x.max(half_width).min(SIZE[0] - half_width);
        if let Some(place) = [[x, y - 1.2 * LABEL_SIZE], [x, y + 1.2 * LABEL_SIZE]].into_iter().find(is_free) {
            label(out, place, &name, LABEL_SIZE, theme.ink, Some(theme.paper), "");
            taken.push((place, half_width));
        }
    }
}
