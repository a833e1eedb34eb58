//! The numbers of a route's stops. Each gets its own, beside its place if others are in the way.

use super::{Mark, Painter};
use crate::svg::label;
use crate::{Place, distance};
use std::f64::consts::TAU;

/// With less room for each stop, the numbers would hide the route.
const SQUARE_PIXELS_PER_STOP: f64 = 4_000.0;
/// Places without names are a research instance, whose shape says more than its order.
const MOST_NAMELESS_STOPS: usize = 60;
/// The circles around a place on which a spot for its number is sought.
const MOST_RINGS: u32 = 16;

impl Painter<'_> {
    /// The numbers and the nodes of those in sight; none if they are too many.
    pub(super) fn numbered_stops(&self) -> Vec<(usize, usize)> {
        let [width, height] = self.picture.frame.size;
        let room = (width * height / SQUARE_PIXELS_PER_STOP) as usize;
        let most = if self.picture.figure.names.is_empty() { room.min(MOST_NAMELESS_STOPS) } else { room };
        let order = self.picture.marks.iter().find_map(|mark| match mark {
            Mark::Stops(order) if self.visible_nodes <= most => Some(order),
            _ => None,
        });
        (1..).zip(order.into_iter().flatten().copied()).filter(|&(_, node)| self.is_visible(self.at[node])).collect()
    }

    /// Returns each numbered node, with the place and the radius of its number.
    pub(super) fn stops(&mut self) -> Vec<(usize, Place, f64)> {
        let (stops, theme) = (self.numbered_stops(), self.theme);
        let radius = if stops.last().is_some_and(|stop| stop.0 > 99) { 11.5 } else { 9.5 };
        let (mut numbered, mut leaders) = (Vec::new(), self.path());
        for &(_, node) in &stops {
            let place = self.spot_for(node, &stops, radius);
            if place != self.at[node] {
                leaders.add(&[self.at[node], place]);
            }
            self.taken.push((place, radius));
            numbered.push((node, place, radius));
        }
        leaders.stroke(&mut self.out, theme.ink, 0.9, "");
        for (&(number, _), &(_, place, _)) in stops.iter().zip(&numbered) {
            let mut disc = self.path();
            disc.add(&[place]);
            disc.stroke(&mut self.out, if number == 1 { theme.f_edges } else { theme.accent }, 2.0 * radius, "");
            let style = r#"font-weight="700" data-stop="""#;
            label(&mut self.out, place, &number.to_string(), 11.0, theme.paper, None, style);
        }
        numbered
    }

    fn spot_for(&self, node: usize, stops: &[(usize, usize)], radius: f64) -> Place {
        let [x, y] = self.at[node];
        let ring = |ring: u32| {
            let (spots, reach) = (8 * ring, 2.2 * radius * f64::from(ring));
            let turns = (0..spots).map(move |spot| (TAU * (f64::from(spot) + 0.5) / f64::from(spots)).sin_cos());
            turns.map(move |(sine, cosine)| [x + reach * sine, y - reach * cosine])
        };
        let is_free = |&place: &Place| {
            self.room(place) > radius
                && [-radius, radius].iter().all(|shift| self.is_visible(place.map(|c| c + shift)))
                && stops.iter().all(|&(_, other)| other == node || distance(place, self.at[other]) > radius + 3.0)
        };
        [[x, y]].into_iter().chain((1..=MOST_RINGS).flat_map(ring)).find(is_free).unwrap_or([x, y])
    }
}
